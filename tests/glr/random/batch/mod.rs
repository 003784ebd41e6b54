//! What the compiled batch runs. The test itself uses only a part.

#![allow(dead_code, unused_imports, unused_macros)]

pub mod grammars;
pub mod oracle;
#[path = "../../../common/rng.rs"]
mod rng;

use lexparse::{
    Edit, Expected, Lexer, NodeKind, ParseError, ParseErrorKind, Recovered, Recovery, Tree,
};

use self::grammars::{LETTERS, RandomGrammar};
use self::oracle::{best_reading, expected_after};
use self::rng::Rng;

const INPUTS: usize = 40;

#[derive(Lexer, Clone, Debug, PartialEq)]
pub enum Token {
    #[token("a")]
    A,
    #[token("b")]
    B,
    #[token("c")]
    C,
}

pub type Parsed = Result<String, ParseError>;

/// Every way to run one grammar.
pub struct Ways {
    pub values: [fn(&str) -> Parsed; 4],
    pub recover: fn(&str) -> Recovered<String>,
    pub tree: fn(&str) -> Tree<'_>,
    pub expected_after: fn(&str) -> Expected,
}

macro_rules! check {
    ($tally:ident, $seed:expr, $parser:ident) => {
        $tally.compare(
            $seed,
            &$crate::batch::Ways {
                values: [
                    |text| $parser::r0().parse(text),
                    |text| {
                        $parser::r0()
                            .parse_tokens(<Token as lexparse::Lexer>::lexer(text).spanned())
                    },
                    |text| $parser::r0().parse_reader(text.as_bytes()),
                    |text| {
                        let mut parser = $parser::r0().push();
                        for (token, span) in <Token as lexparse::Lexer>::lexer(text).spanned() {
                            parser.feed(token.unwrap(), span)?;
                        }
                        parser.finish()
                    },
                ],
                recover: |text| $parser::r0().parse_recover(text),
                tree: |text| $parser::r0().parse_tree(text),
                expected_after: |text| $parser::r0().expected_after(text),
            },
        )
    };
}
pub(crate) use check;

/// How often each kind of case came up, so that none is checked only in theory.
#[derive(Debug, Default)]
pub struct Tally {
    unique: usize,
    first: usize,
    ambiguous: usize,
    invalid: usize,
    repaired: usize,
}

impl Tally {
    pub fn check(&self) {
        let counts = [
            self.unique,
            self.first,
            self.ambiguous,
            self.invalid,
            self.repaired,
        ];
        assert!(counts.iter().all(|&count| count >= 15), "{self:?}");
    }

    pub fn compare(&mut self, seed: u64, ways: &Ways) {
        let grammar = RandomGrammar::new(seed);
        for text in &inputs(seed, &grammar, INPUTS) {
            let case = format!("{text:?} in {}", grammar.source("P"));
            let next: Vec<_> = (ways.expected_after)(text).collect();
            assert_eq!(next, expected_after(&grammar, text), "{case}");
            for way in &ways.values {
                self.judge(&grammar, text, way(text));
            }

            let (recovered, tree) = ((ways.recover)(text), (ways.tree)(text));
            assert_eq!(
                (tree.errors(), &tree.to_string()),
                (&recovered.errors[..], text),
                "{case}"
            );
            match (ways.values[0])(text) {
                Ok(value) => {
                    assert_eq!(written(tree.root()), without_alternatives(&value), "{case}");
                    assert_eq!(
                        (recovered.value, recovered.errors),
                        (Some(value), vec![]),
                        "{case}"
                    );
                }
                Err(error) => {
                    let is_same = |it: &ParseError| {
                        (it.span(), it.message()) == (error.span(), error.message())
                    };
                    assert!(
                        recovered.errors.iter().any(is_same),
                        "{error:?} {recovered:?} {case}"
                    );
                    if let Some(mended) = mended(text, &recovered.errors) {
                        self.repaired += 1;
                        assert!(best_reading(&grammar, &mended).is_some(), "{mended} {case}");
                        // Actions cannot be taken back, so the value may come of a later repair.
                        let value = recovered.value.expect(&case);
                        let letters = value.replace(|c: char| !c.is_alphabetic(), "");
                        assert!(best_reading(&grammar, &letters).is_some(), "{value} {case}");
                        let edits = recovered.errors.iter().flat_map(ParseError::repair);
                        let looks_back = edits.take(1).any(|edit| match edit {
                            Edit::Insert { at, .. } => *at < error.span().start,
                            Edit::Delete { span, .. } => span.start < error.span().start,
                            _ => false,
                        });
                        if recovered.errors.len() == 1 && !looks_back {
                            assert_eq!(letters, mended, "{case}");
                        }
                    }
                }
            }
        }
    }

    /// Asserts that `parsed` is what the oracles make of `text`.
    pub fn judge(&mut self, grammar: &RandomGrammar, text: &str, parsed: Parsed) {
        let case = || format!("{text:?} in {}", grammar.source("P"));
        match (best_reading(grammar, text), parsed) {
            (Some(best), Ok(value)) if best.ties.is_empty() || grammar.first_wins => {
                *(if best.ties.is_empty() {
                    &mut self.unique
                } else {
                    &mut self.first
                }) += 1;
                assert_eq!(value, best.tree, "{}", case());
            }
            (Some(best), Err(error))
                if error.kind() == ParseErrorKind::Ambiguous && !grammar.first_wins =>
            {
                self.ambiguous += 1;
                assert!(best.ties.contains(&error.span()), "{error:?} {}", case());
            }
            // A tie may be met before the mistake is.
            (None, Err(error))
                if error.kind() == ParseErrorKind::Ambiguous && !grammar.first_wins => {}
            (None, Err(error)) => {
                self.invalid += 1;
                let at = longest_viable_prefix(grammar, text);
                let expected: Vec<_> = error.expected().collect();
                assert_eq!(error.span().start, at, "{}", case());
                assert_eq!(expected, expected_after(grammar, &text[..at]), "{}", case());
            }
            (best, parsed) => panic!(
                "{:?} but {parsed:?}: {}",
                best.map(|it| (it.tree, it.ties)),
                case()
            ),
        }
    }
}

/// How much of `text` some sentence starts with.
pub fn longest_viable_prefix(grammar: &RandomGrammar, text: &str) -> usize {
    let is_viable = |end: &usize| !expected_after(grammar, &text[..*end]).is_empty();
    (0..=text.len()).rfind(is_viable).unwrap()
}

/// Walks along what the grammar allows, with now and then a letter that it may not.
pub fn inputs(seed: u64, grammar: &RandomGrammar, count: usize) -> Vec<String> {
    let rng = &mut Rng::new(seed);
    let input = |_| {
        let (mut text, is_noisy, least) = (String::new(), rng.one_in(3), rng.below(7));
        while text.len() < 9 {
            let next = expected_after(grammar, &text);
            let letters: Vec<_> = next
                .iter()
                .filter_map(|it| it.strip_prefix('`')?.chars().next())
                .collect();
            if is_noisy && rng.one_in(4) {
                text.push(rng.pick(&LETTERS));
            } else if letters.is_empty() || text.len() >= least && letters.len() < next.len() {
                break;
            } else {
                text.push(rng.pick(&letters));
            }
        }
        text
    };
    let mut inputs: Vec<_> = (0..count).map(input).collect();
    inputs.sort_by_key(|text| (text.len(), text.clone()));
    inputs.dedup();
    inputs
}

/// `text` with the repairs of `errors`, if each has one.
fn mended(text: &str, errors: &[ParseError]) -> Option<String> {
    errors
        .iter()
        .all(|it| it.recovery() == Some(Recovery::Repair))
        .then_some(())?;
    let mut letters: Vec<_> = text
        .char_indices()
        .map(|(at, it)| (2 * at + 1, it))
        .collect();
    for edit in errors.iter().flat_map(ParseError::repair) {
        match edit {
            Edit::Insert { token, at, .. } => letters.push((2 * at, token.chars().nth(1)?)),
            Edit::Delete { span, .. } => letters.retain(|it| it.0 != 2 * span.start + 1),
            _ => return None,
        }
    }
    letters.sort_by_key(|it| it.0);
    Some(letters.into_iter().map(|it| it.1).collect())
}

/// A tree as the actions write it, less the numbers of the alternatives.
fn written(node: lexparse::Node) -> String {
    match node.kind() {
        NodeKind::Rule => {
            let children: String = node
                .children()
                .map(|it| format!(" {}", written(it)))
                .collect();
            format!("<{}{children}>", &node.name()[1..])
        }
        _ => node.text().to_owned(),
    }
}

pub fn without_alternatives(value: &str) -> String {
    let parts = value.split('.').enumerate();
    parts
        .map(|(index, part)| &part[usize::from(index > 0)..])
        .collect()
}
