//! What the compiled batch runs. The test itself uses only a part, to choose the grammars.

#![allow(dead_code, unused_imports, unused_macros)]

pub mod grammars;
pub mod oracle;
#[path = "../../../common/rng.rs"]
mod rng;

use std::fmt;

use lexparse::{Edit, Expected, Lexer, NodeKind, ParseError, Recovered, Recovery, Tree};

use self::grammars::RandomGrammar;
use self::oracle::{Interpreter, Word, derivations};
use self::rng::Rng;

const INPUTS: usize = 80;

#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(skip = " +")]
pub enum Token {
    #[token("a")]
    A,
    #[token("b")]
    B,
    #[token("c")]
    C,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex("[0-9]")]
    Digit(u8),
}

/// A value that shows as itself inside options and vectors.
#[derive(Clone, PartialEq)]
pub struct Text(pub String);

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.0)
    }
}

pub type Parsed = Result<Text, ParseError>;

/// Every way to run one grammar. The `usize` is the depth limit.
pub struct Ways {
    pub direct: fn(&str, usize) -> Parsed,
    pub tables: fn(&str, usize) -> Parsed,
    pub others: [fn(&str) -> Parsed; 3],
    pub recover: fn(&str) -> Recovered<Text>,
    pub tree: fn(&str) -> Tree<'_>,
    pub expected_after: fn(&str) -> Expected,
}

macro_rules! check {
    ($tally:ident, $seed:expr, $direct:ident, $tables:ident) => {
        $tally.compare(
            $seed,
            &$crate::batch::Ways {
                direct: |text, depth| $direct::r0().max_depth(depth).parse(text),
                tables: |text, depth| $tables::r0().max_depth(depth).parse(text),
                others: [
                    |text| {
                        $tables::r0()
                            .parse_tokens(<Token as lexparse::Lexer>::lexer(text).spanned())
                    },
                    |text| $tables::r0().parse_reader(text.as_bytes()),
                    |text| {
                        let mut parser = $tables::r0().push();
                        for (token, span) in <Token as lexparse::Lexer>::lexer(text).spanned() {
                            parser.feed(token.unwrap(), span)?;
                        }
                        parser.finish()
                    },
                ],
                recover: |text| $tables::r0().parse_recover(text),
                tree: |text| $tables::r0().parse_tree(text),
                expected_after: |text| $tables::r0().expected_after(text),
            },
        )
    };
}
pub(crate) use check;

/// How often each kind of case came up, so that none is checked only in theory.
#[derive(Debug, Default)]
pub struct Tally {
    valid: usize,
    invalid: usize,
    repaired: usize,
    through_error: usize,
    too_deep: usize,
}

impl Tally {
    pub fn check(&self) {
        let counts = [
            self.valid,
            self.invalid,
            self.repaired,
            self.through_error,
            self.too_deep,
        ];
        assert!(counts.iter().all(|&count| count >= 50), "{self:?}");
    }

    pub fn compare(&mut self, seed: u64, ways: &Ways) {
        let grammar = RandomGrammar::new(seed);
        let interpreter = Interpreter::new(&grammar).unwrap();
        let mut rng = Rng::new(seed);
        for _ in 0..INPUTS {
            let text = input(&mut rng, &interpreter);
            let words = Word::all(&text);
            let case = format!("{text:?} in {}", grammar.source("P", ""));

            let parsed = (ways.direct)(&text, usize::MAX);
            assert_eq!((ways.tables)(&text, usize::MAX), parsed, "{case}");
            ways.others
                .iter()
                .for_each(|way| assert_eq!(way(&text), parsed, "{case}"));
            for depth in 1..5 {
                let limited = (ways.direct)(&text, depth);
                self.too_deep += usize::from(limited != parsed);
                assert_eq!(
                    (ways.tables)(&text, depth).ok(),
                    limited.ok(),
                    "{depth} {case}"
                );
            }
            let (recovered, tree) = ((ways.recover)(&text), (ways.tree)(&text));
            assert_eq!(tree.errors(), recovered.errors, "{case}");
            check_shape(&tree, &text, &case);
            let next: Vec<_> = (ways.expected_after)(&text).collect();
            assert_eq!(next, interpreter.expected_after(&words), "{case}");

            match (interpreter.parse(&words), parsed) {
                (Ok(rules), Ok(value)) => {
                    self.valid += 1;
                    assert!(
                        derivations(&grammar, &words).contains(&value.0),
                        "{value:?} {case}"
                    );
                    assert_eq!(rules_bottom_up(tree.root()), rules, "{case}");
                    assert_eq!((recovered.value, recovered.errors), (Some(value), vec![]));
                }
                (Err(at), Err(error)) => {
                    self.invalid += 1;
                    let start = words.get(at).map_or(text.len(), |word| word.offset);
                    assert_eq!(error.span().start, start, "{case}");
                    let expected = interpreter.expected_after(&words[..at]);
                    assert_eq!(error.expected().collect::<Vec<_>>(), expected, "{case}");
                    assert_eq!(recovered.errors[0].message(), error.message(), "{case}");
                    self.check_recovery(&interpreter, &words, &recovered, &case);
                }
                (oracle, parsed) => panic!("{oracle:?} but {parsed:?}: {case}"),
            }
        }
    }

    fn check_recovery(
        &mut self,
        interpreter: &Interpreter,
        words: &[Word],
        recovered: &Recovered<Text>,
        case: &str,
    ) {
        let first = &recovered.errors[0];
        self.through_error += usize::from(first.recovery() == Some(Recovery::ErrorProduction));
        if recovered
            .errors
            .iter()
            .any(|it| it.recovery() != Some(Recovery::Repair))
        {
            return;
        }
        self.repaired += 1;
        let mut mended: Vec<_> = words
            .iter()
            .map(|word| (word.offset * 2 + 1, *word))
            .collect();
        for edit in recovered.errors.iter().flat_map(ParseError::repair) {
            match edit {
                Edit::Insert { token, at, .. } => mended.push((at * 2, Word::named(token))),
                Edit::Delete { span, .. } => mended.retain(|it| it.0 != span.start * 2 + 1),
                _ => unreachable!(),
            }
        }
        mended.sort_by_key(|it| it.0);
        let mended: Vec<_> = mended.into_iter().map(|it| it.1).collect();
        assert!(interpreter.parse(&mended).is_ok(), "{recovered:?} {case}");
        assert!(recovered.value.is_some(), "{case}");
    }
}

/// A walk along what the grammar allows, with now and then a token that it may not.
fn input(rng: &mut Rng, interpreter: &Interpreter) -> String {
    let (mut text, is_noisy) = (String::new(), rng.one_in(2));
    for _ in 0..rng.below(12) {
        let next = interpreter.expected_after(&Word::all(&text));
        let name = match &next[..] {
            _ if is_noisy && rng.one_in(4) => rng.pick(&oracle::NAMES),
            [] => rng.pick(&oracle::NAMES),
            next => rng.pick(next),
        };
        if name == oracle::END {
            break;
        }
        text += rng.pick(&["", "", " "]);
        text.push(Word::named(name).character);
    }
    text
}

/// The leaves are the input, and children tile their parent.
fn check_shape(tree: &Tree, text: &str, case: &str) {
    for node in tree.root().descendants() {
        let inside: String = node.children().map(|child| child.text()).collect();
        match node.kind() {
            NodeKind::Rule | NodeKind::Error => assert_eq!(inside, node.text(), "{case}"),
            NodeKind::Trivia => assert_eq!(node.text().trim(), "", "{tree:?} {case}"),
            kind => assert_eq!(
                node.text().len(),
                usize::from(kind == NodeKind::Token),
                "{case}"
            ),
        }
        let is_trimmed = node.text().trim() == node.text();
        assert!(
            is_trimmed || node.kind() == NodeKind::Trivia || node == tree.root(),
            "{tree:?} {case}"
        );
    }
    assert_eq!(tree.to_string(), text);
}

fn rules_bottom_up(node: lexparse::Node) -> Vec<String> {
    let own = (node.kind() == NodeKind::Rule).then(|| node.name().to_owned());
    node.children()
        .flat_map(rules_bottom_up)
        .chain(own)
        .collect()
}
