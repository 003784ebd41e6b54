//! A lexer that the command can run: the core's automaton, and what each of its rules yields.
//!
//! No user code runs here. A Rust callback is passed over, and a flex action counts for as much of
//! it as the flex reader understood.

mod speller;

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

/// The current mode, and those that were pushed with the place of each push.
#[derive(Clone, Debug)]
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

    /// The tokens of `text`. With a `parser`, only those that it can take next compete.
    pub fn tokens(&self, text: &[u8], parser: Option<Recogniser>) -> Vec<Token> {
        let mut modes = Modes::new();
        let mut tokens = self.tokens_from(text, 0, &mut modes, parser);
        let kind = TokenKind::Error("the input ends inside what this opens".to_owned());
        tokens.extend(modes.pushed.pop().map(|(_, range)| Token { kind, range }));
        tokens
    }

    fn tokens_from(
        &self,
        text: &[u8],
        mut start: usize,
        modes: &mut Modes,
        mut parser: Option<Recogniser>,
    ) -> Vec<Token> {
        let mut tokens = Vec::new();
        while start < text.len() {
            let fits = |rule| match (self.effects[rule].0, &parser) {
                (Yield::Token(token), Some(parser)) => parser.accepts(token),
                _ => true,
            };
            let found =
                (self.automaton).contextual_match(&self.spec, modes.current, text, start, fits);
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
            start = range.end;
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
            if let (TokenKind::Terminal(token), Some(parser)) = (&kind, &mut parser) {
                parser.feed(*token);
            }
            tokens.push(Token { kind, range });
        }
        tokens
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
