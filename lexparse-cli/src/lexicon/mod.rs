//! A lexer that the command can run: the core's automaton, and what each of its rules yields.
//!
//! No user code runs here. A Rust callback is passed over, and a flex action counts for as much of
//! it as the flex reader understood.

mod speller;

use std::cell::RefCell;
use std::ops::Range;

use lexparse_core::grammar::TerminalId;
use lexparse_core::id::{Id, IdVec};
use lexparse_core::lexer::{Automaton, Dfa, ModeChange, ModeId, Outcome, RuleId, Spec};

pub use self::speller::Speller;
use crate::text::printable;
use crate::theory::recogniser::Recogniser;

/// What a rule's match becomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Yield {
    /// A token. Ids past the grammar's are tokens that only the lexer has.
    Token(TerminalId),
    /// Trivia.
    Skip,
    /// A lexical error.
    Error,
}

/// How much of a match is the token, in characters or bytes. The rest is read again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keep {
    /// All of it.
    All,
    /// So many from the start.
    First(usize),
    /// All but so many at the end.
    AllBut(usize),
}

/// A token, or a stretch that is none.
#[derive(Clone, Debug)]
pub struct Token {
    /// What it is.
    pub kind: TokenKind,
    /// Where it is.
    pub range: Range<usize>,
}

/// What a [`Token`] is.
#[derive(Clone, Debug)]
pub enum TokenKind {
    /// A terminal.
    Terminal(TerminalId),
    /// Something that no parser takes, and why.
    Error(String),
}

impl Token {
    /// The terminal that this is, if it is one.
    pub fn terminal(&self) -> Option<TerminalId> {
        match self.kind {
            TokenKind::Terminal(terminal) => Some(terminal),
            TokenKind::Error(_) => None,
        }
    }
}

/// A lexer, ready to run.
#[derive(Debug)]
pub struct Lexicon {
    /// Its rules.
    pub spec: Spec,
    /// Its automata.
    pub automaton: Automaton,
    /// What each rule does.
    pub effects: IdVec<RuleId, (Yield, Keep)>,
    /// The rules that have a callback, which may read on or refuse the match.
    pub callbacks: Vec<RuleId>,
    /// The name of each token.
    pub names: IdVec<TerminalId, String>,
    /// How many of the tokens are terminals of the grammar, or all if there is no grammar.
    pub terminals: usize,
}

/// A place in a text, with what it takes to lex on from there.
#[derive(Clone, Debug, PartialEq)]
pub struct Cursor {
    /// In bytes.
    pub offset: usize,
    modes: Modes,
}

impl Cursor {
    /// The start of a text.
    pub fn new() -> Self {
        Self {
            offset: 0,
            modes: Modes::new(),
        }
    }

    /// Whether no mode has been entered and not left.
    pub fn is_in_first_mode(&self) -> bool {
        self.modes == Modes::new()
    }
}

/// The current mode, and those that were pushed with the place of each push.
#[derive(Clone, Debug, PartialEq)]
struct Modes {
    current: ModeId,
    pushed: Vec<(ModeId, Range<usize>)>,
}

impl Modes {
    fn new() -> Self {
        Self {
            current: ModeId::new(0),
            pushed: Vec::new(),
        }
    }

    /// Makes `change` for the match at `range`, and says whether that was possible.
    fn change(&mut self, change: Option<ModeChange>, range: Range<usize>) -> bool {
        match change {
            Some(ModeChange::Push(next)) => self
                .pushed
                .push((std::mem::replace(&mut self.current, next), range)),
            Some(ModeChange::Switch(next)) => self.current = next,
            Some(ModeChange::Pop) => {
                return self
                    .pushed
                    .pop()
                    .map(|(outer, _)| self.current = outer)
                    .is_some();
            }
            None => {}
        }
        true
    }
}

impl Lexicon {
    /// The smallest DFA that picks the same winners.
    pub fn minimal(&self) -> Dfa {
        self.automaton
            .dfa
            .clone()
            .winners_only(&self.spec)
            .minimised()
    }

    /// What a match of `rule` is called in a picture.
    pub fn label(&self, rule: RuleId) -> &str {
        match self.effects[rule].0 {
            Yield::Token(token) => &self.names[token],
            Yield::Skip => "(skip)",
            Yield::Error => "(error)",
        }
    }

    /// The tokens of `text`. With a `parser`, a contextual one competes only if that can take it.
    pub fn tokens(&self, text: &[u8], mut parser: Option<Recogniser>) -> Vec<Token> {
        let (mut tokens, mut cursor) = (Vec::new(), Cursor::new());
        while let Some(token) = self.next(text, &mut cursor, &mut |token| {
            parser.as_ref().is_none_or(|parser| parser.admits(token))
        }) {
            if let (Some(terminal), Some(parser)) = (token.terminal(), &mut parser) {
                parser.feed(terminal);
            }
            tokens.push(token);
        }
        tokens
    }

    /// The token at `cursor`, which moves past it. Only those that `compete` do, unless none matches.
    pub fn next(
        &self,
        text: &[u8],
        cursor: &mut Cursor,
        competes: &mut dyn FnMut(TerminalId) -> bool,
    ) -> Option<Token> {
        self.next_match(text, cursor, competes).or_else(|| {
            let (_, range) = std::mem::take(&mut cursor.modes.pushed).pop()?;
            let kind = TokenKind::Error("the input ends inside what this opens".to_owned());
            Some(Token { kind, range })
        })
    }

    fn tokens_from(&self, text: &[u8], offset: usize, modes: Modes) -> Vec<Token> {
        let cursor = &mut Cursor { offset, modes };
        std::iter::from_fn(|| self.next_match(text, cursor, &mut |_| true)).collect()
    }

    fn next_match(
        &self,
        text: &[u8],
        cursor: &mut Cursor,
        competes: &mut dyn FnMut(TerminalId) -> bool,
    ) -> Option<Token> {
        let (Cursor { offset, modes }, competes) = (cursor, RefCell::new(competes));
        while *offset < text.len() {
            let fits = |rule| match self.effects[rule].0 {
                Yield::Token(token) if token.index() < self.terminals => {
                    competes.borrow_mut()(token)
                }
                _ => true,
            };
            let start = *offset;
            let mut found = self.automaton.longest_match(modes.current, text, start);
            if matches!(found.outcome, Outcome::Rule(rule) if !fits(rule)) {
                found =
                    (self.automaton).contextual_match(&self.spec, modes.current, text, start, fits);
            }
            let (mut range, mut complaint) = (found.span, "matches no token");
            let mut yields = Yield::Error;
            if let Outcome::Rule(rule) = found.outcome {
                range.end = start + self.kept(rule, &text[range.clone()]);
                (yields, complaint) =
                    match modes.change(self.spec.rules[rule].change, range.clone()) {
                        true => (self.effects[rule].0, "is not allowed here"),
                        false => (Yield::Error, "closes what was never opened"),
                    };
            }
            *offset = range.end;
            let error = |complaint| {
                let excerpt =
                    String::from_utf8_lossy(&text[range.start..range.end.min(range.start + 40)]);
                TokenKind::Error(format!("`{}` {complaint}", printable(&excerpt)))
            };
            let kind = match yields {
                Yield::Skip => continue,
                Yield::Token(token) if token.index() < self.terminals => TokenKind::Terminal(token),
                Yield::Token(_) => error("is no token of the grammar"),
                Yield::Error => error(complaint),
            };
            return Some(Token { kind, range });
        }
        None
    }

    /// The length of the token in a match of `rule`.
    fn kept(&self, rule: RuleId, matched: &[u8]) -> usize {
        let is_boundary = |&at: &usize| {
            !self.spec.utf8
                || matched
                    .get(at)
                    .is_none_or(|byte| !(0x80..0xC0).contains(byte))
        };
        let mut ends = (1..=matched.len()).filter(is_boundary);
        match self.effects[rule].1 {
            Keep::All => None,
            Keep::First(count) => ends.nth(count - 1),
            Keep::AllBut(count) => ends.nth_back(count),
        }
        .unwrap_or(matched.len())
    }
}
