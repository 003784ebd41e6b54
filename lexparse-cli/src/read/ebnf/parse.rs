//! From the tokens of EBNF to its rules.

use std::collections::HashSet;
use std::ops::Range;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::headings::drop_headings;
use super::scan::{Kind, Token};
use crate::limits;
use crate::read::extended::Repeat;
use crate::read::{Fault, code, cursor};

/// A part of a rule.
#[derive(Clone, Debug)]
pub enum Term {
    /// A rule, or a terminal that only has a name.
    Name(String, Range<usize>),
    /// The terminal for a rule of this name, whose body is only a comment.
    Described(String),
    /// Text.
    Literal(String),
    /// One character of a set.
    Class(ClassUnicode),
    /// One of these sequences.
    Group(Vec<Vec<Term>>),
    /// A repetition or an option.
    Repeat(Box<Term>, Repeat),
    /// What the first matches and the second does not.
    Except(Box<[Term; 2]>, Range<usize>),
}

/// A sequence and its place.
type Choice = (Vec<Term>, Range<usize>);

/// A rule as it is written.
pub struct Rule {
    /// Its name.
    pub name: String,
    /// Where that is.
    pub range: Range<usize>,
    /// Its alternatives, each with its place.
    pub alternatives: Vec<Choice>,
    /// The comment before it.
    pub comment: String,
}

struct Parser<'a> {
    tokens: &'a [Token<'a>],
    /// Where the last token taken is.
    last: Range<usize>,
    depth: usize,
    /// The terms that counts have copied.
    copies: usize,
}

/// The rules in `tokens`, of which there is at least one.
pub fn parse(tokens: Vec<Token>, warnings: &mut Vec<Fault>) -> Result<Vec<Rule>, Fault> {
    let tokens = drop_headings(&join_words(tokens), warnings);
    let mut parser = Parser {
        tokens: &tokens,
        last: 0..0,
        depth: 0,
        copies: 0,
    };
    let mut rules = Vec::new();
    while !parser.tokens.is_empty() || rules.is_empty() {
        let [
            Token {
                kind: Kind::Name(name),
                range,
                gap,
            },
            Token {
                kind: Kind::Define, ..
            },
            ..,
        ] = parser.tokens
        else {
            return Err(parser.fault("expected a rule: a name, and then `::=` or `=`"));
        };
        parser.skip(2);
        let is_described = parser
            .tokens
            .first()
            .is_some_and(|next| describes_text(next.gap));
        let mut alternatives = parser.choices()?;
        if let [(only, _)] = &mut alternatives[..]
            && only.is_empty()
            && is_described
        {
            only.push(Term::Described(name.clone()));
            let message = format!("`{name}` has only a comment, so it is read as a terminal");
            let help = "write what it matches; the empty string is `ε`";
            warnings.push(Fault::new(range.clone(), message).help(help));
        }
        parser.eat(';');
        rules.push(Rule {
            name: name.clone(),
            range: range.clone(),
            alternatives,
            comment: code::comments(gap),
        });
    }
    Ok(rules)
}

/// Whether `gap` starts with a comment that stands for some text, as in `/* any letter */`.
fn describes_text(gap: &str) -> bool {
    let line = gap.lines().next().unwrap_or_default().to_lowercase();
    let says_empty = ["empty", "nothing", "epsilon", "ε"]
        .iter()
        .any(|word| line.contains(word));
    !line.trim().is_empty() && !says_empty
}

/// In ISO's style `decimal digit` is one name, as commas come between symbols.
fn join_words(tokens: Vec<Token>) -> Vec<Token> {
    let word = |token: &Token| {
        if let Kind::Name(word) = &token.kind {
            Some(word.clone())
        } else {
            None
        }
    };
    let runs: Vec<_> = tokens
        .chunk_by(|a, b| word(a).and(word(b)).is_some() && !b.gap.contains('\n'))
        .collect();
    let phrase = |run: &[Token]| run.iter().filter_map(word).collect::<Vec<_>>().join(" ");
    let starts_rule = |at: usize| {
        at == 0 || runs[at][0].gap.contains('\n') || runs[at - 1][0].kind == Kind::Mark(';')
    };
    let defined =
        (1..runs.len()).filter(|&at| runs[at][0].kind == Kind::Define && starts_rule(at - 1));
    let heads: HashSet<_> = defined.map(|at| phrase(runs[at - 1])).collect();
    let has_commas = tokens.iter().any(|token| token.kind == Kind::Mark(','));
    let mut joined = Vec::new();
    for run in &runs {
        let (phrase, is_unknown) = (
            phrase(run),
            !run.iter()
                .filter_map(word)
                .any(|word| heads.contains(&word)),
        );
        match run {
            [first, .., last] if heads.contains(&phrase) || has_commas && is_unknown => {
                joined.push(Token {
                    kind: Kind::Name(phrase),
                    range: first.range.start..last.range.end,
                    gap: first.gap,
                });
            }
            _ => joined.extend_from_slice(run),
        }
    }
    joined
}

fn character(term: &Term) -> Option<char> {
    if let Term::Literal(text) = term {
        text.parse().ok()
    } else {
        None
    }
}

fn range(first: &Term, last: &Term) -> Option<Term> {
    let (first, last) = (character(first)?, character(last)?);
    (first < last).then(|| Term::Class(ClassUnicode::new([ClassUnicodeRange::new(first, last)])))
}

impl<'a> Parser<'a> {
    fn kind(&self, ahead: usize) -> Option<&'a Kind> {
        self.tokens.get(ahead).map(|token| &token.kind)
    }

    fn skip(&mut self, count: usize) {
        self.last = self.tokens[count - 1].range.clone();
        self.tokens = &self.tokens[count..];
    }

    fn eat(&mut self, mark: char) -> bool {
        let found = self.kind(0) == Some(&Kind::Mark(mark));
        if found {
            self.skip(1);
        }
        found
    }

    fn fault(&self, message: impl Into<String>) -> Fault {
        Fault::new(
            self.tokens
                .first()
                .map_or(&self.last, |next| &next.range)
                .clone(),
            message,
        )
    }

    fn at_operand(&self) -> bool {
        match self.kind(0) {
            Some(Kind::Mark(mark)) => "([{".contains(*mark),
            Some(Kind::Name(_)) => self.kind(1) != Some(&Kind::Define),
            Some(Kind::Define | Kind::Ellipsis) | None => false,
            Some(_) => true,
        }
    }

    fn choices(&mut self) -> Result<Vec<Choice>, Fault> {
        let mut choices: Vec<Choice> = Vec::new();
        // A bar before the first of several lines is only layout.
        if self
            .tokens
            .first()
            .is_some_and(|first| first.gap.contains('\n'))
        {
            self.eat('|');
        }
        while choices.is_empty() || self.eat('|') {
            // `"a" | … | "z"`, and `"a" | "b" | … | "z"`.
            if let (Some(Kind::Ellipsis), Some(Kind::Mark('|')), Some(Kind::Literal(last))) =
                (self.kind(0), self.kind(1), self.kind(2))
                && let Some(([before], place)) = choices
                    .last_mut()
                    .map(|(terms, place)| (&mut terms[..], place))
                && let Some(class) = range(before, &Term::Literal(last.clone()))
            {
                self.skip(3);
                (*before, place.end) = (class, self.last.end);
                continue;
            }
            let start = self
                .tokens
                .first()
                .filter(|_| self.at_operand())
                .map_or(self.last.start, |first| first.range.start);
            let mut terms = Vec::new();
            while self.at_operand() {
                terms.push(self.exception()?);
                self.eat(',');
            }
            choices.push((terms, start..self.last.end));
        }
        match self.kind(0) {
            Some(Kind::Ellipsis) => Err(self
                .fault("these dots are not between two characters")
                .help("write a range as `\"a\" … \"z\"`, and a repetition as `{ x }` or `x*`")),
            _ => Ok(choices),
        }
    }

    fn exception(&mut self) -> Result<Term, Fault> {
        let depth = self.depth;
        let mut term = self.factor()?;
        while self.eat('-') {
            let dash = self.last.clone();
            self.deeper()?;
            term = match term {
                // `{ x }-` takes the empty string away.
                Term::Repeat(inner, Repeat::Any) if !self.at_operand() => {
                    Term::Repeat(inner, Repeat::Some)
                }
                term => {
                    let excluded = self.factor()?;
                    range(&term, &excluded).unwrap_or_else(|| {
                        Term::Except(Box::new([term, excluded]), dash.start..self.last.end)
                    })
                }
            };
        }
        self.depth = depth;
        Ok(term)
    }

    fn deeper(&mut self) -> Result<(), Fault> {
        self.depth += 1;
        (self.depth <= limits::GROUP_NESTING)
            .then_some(())
            .ok_or_else(|| cursor::too_deep(self.last.clone()))
    }

    fn count(&self, ahead: usize) -> Option<usize> {
        if let Kind::Name(digits) = self.kind(ahead)? {
            digits.parse().ok()
        } else {
            None
        }
    }

    fn factor(&mut self) -> Result<Term, Fault> {
        let before = self.tokens.len();
        let copied = self.copies;
        let mut times = self
            .count(0)
            .filter(|_| self.kind(1) == Some(&Kind::Mark('*')));
        if times.is_some() {
            self.skip(2);
        }
        let is_braced = self.kind(0) == Some(&Kind::Mark('{'));
        let mut term = self.atom()?;
        if let (Some(Kind::Mark('{')), Some(count), Some(Kind::Mark('}'))) =
            (self.kind(0), self.count(1), self.kind(2))
        {
            times = Some(count);
            self.skip(3);
        }
        while let Some(Kind::Mark(mark)) = self.kind(0)
            && let Some(repeat) = Repeat::of(*mark)
        {
            self.skip(1);
            self.deeper()?;
            term = match term {
                Term::Repeat(inner, _) if is_braced && repeat == Repeat::Some => {
                    Term::Repeat(inner, repeat)
                }
                term => Term::Repeat(Box::new(term), repeat),
            };
        }
        let Some(times) = times else { return Ok(term) };
        self.copies = self.copies.saturating_add(
            times.saturating_mul(before - self.tokens.len() + self.copies - copied),
        );
        if self.copies > limits::PATTERN_SIZE {
            return Err(Fault::new(
                self.last.clone(),
                format!(
                    "with its counts written out, the grammar is past the limit of {} parts",
                    limits::PATTERN_SIZE
                ),
            ));
        }
        Ok(Term::Group(vec![vec![term; times]]))
    }

    fn atom(&mut self) -> Result<Term, Fault> {
        let Some(kind) = self.kind(0).filter(|_| self.at_operand()) else {
            return Err(self.fault("expected a name, text in quotes or a bracket"));
        };
        self.skip(1);
        let (close, repeat) = match kind {
            Kind::Name(name) | Kind::Special(name) => {
                return Ok(Term::Name(name.clone(), self.last.clone()));
            }
            Kind::Class(class) => return Ok(Term::Class(class.clone())),
            Kind::Literal(text) => {
                let first = Term::Literal(text.clone());
                if let (Some(Kind::Ellipsis), Some(Kind::Literal(last))) =
                    (self.kind(0), self.kind(1))
                    && let Some(class) = range(&first, &Term::Literal(last.clone()))
                {
                    self.skip(2);
                    return Ok(class);
                }
                return Ok(first);
            }
            Kind::Mark('[') => (']', Some(Repeat::Optional)),
            Kind::Mark('{') => ('}', Some(Repeat::Any)),
            _ => (')', None),
        };
        let open = self.last.clone();
        self.deeper()?;
        let group = Term::Group(
            self.choices()?
                .into_iter()
                .map(|(terms, _)| terms)
                .collect(),
        );
        self.depth -= 1;
        if !self.eat(close) {
            return Err(Fault::new(open, format!("no `{close}` closes this")));
        }
        Ok(match repeat {
            Some(repeat) => Term::Repeat(Box::new(group), repeat),
            None => group,
        })
    }
}
