//! A lexer's patterns, for asking what some text would be. No callback runs and no mode changes.

use alloc::string::String;
use alloc::vec;

use super::private::TokenKind;
use super::tables::{Candidate, Neighbour, State, Tables};

/// No string or comment has a longer closer.
const MAX_CLOSER: usize = 4;

/// The patterns of one mode.
#[derive(Clone, Copy, Debug)]
pub struct Lexicon {
    pub(super) tables: &'static Tables,
    pub(super) mode: u16,
}

/// What a pattern makes of its text.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lexeme {
    Token(TokenKind),
    Skipped,
}

/// How far the patterns get from some place.
#[derive(Clone, Copy)]
pub(crate) struct Scan {
    /// The longest match, and its end.
    pub longest: Option<(Lexeme, usize)>,
    /// Where no pattern can go on.
    pub stuck: usize,
    state: State,
}

impl Lexicon {
    /// Scans from `start`, which must be between characters.
    pub(crate) fn scan(self, bytes: &[u8], start: usize) -> Scan {
        let mut scan = Scan {
            longest: None,
            stuck: start,
            state: (self.tables).start(self.mode, Neighbour::before(bytes, start)),
        };
        while let Some((class, width)) = self.tables.class(bytes, scan.stuck)
            && let Some(next) = self.tables.next(scan.state, class)
        {
            (scan.state, scan.stuck) = (self.tables.state(next), scan.stuck + width);
            if let Some(lexeme) = self.lexeme(scan.state, Neighbour::after(bytes, scan.stuck)) {
                scan.longest = Some((lexeme, scan.stuck));
            }
        }
        scan
    }

    /// What all of `bytes` is, if one pattern matches it.
    pub(crate) fn whole(self, bytes: &[u8]) -> Option<Lexeme> {
        let (lexeme, end) = self.scan(bytes, 0).longest?;
        (end == bytes.len()).then_some(lexeme)
    }

    /// Whether `scan` would go on with the ASCII character `byte`.
    pub(crate) fn goes_on(self, scan: Scan, byte: u8) -> bool {
        self.step(scan.state, byte).is_some()
    }

    /// The shortest punctuation that makes a match of what `scan` has read.
    pub(crate) fn closer(self, scan: Scan) -> Option<(String, Lexeme)> {
        let (mut reached, mut index) = (vec![(scan.state, String::new())], 0);
        while let Some((state, text)) = reached.get(index).cloned()
            && text.len() < MAX_CLOSER
        {
            for byte in (b'!'..=b'~').filter(u8::is_ascii_punctuation) {
                if let Some(next) = self.step(state, byte)
                    && reached.iter().all(|it| it.0.id != next.id)
                {
                    let mut text = text.clone();
                    text.push(byte.into());
                    match self.lexeme(next, Neighbour::Edge) {
                        Some(lexeme) => return Some((text, lexeme)),
                        None => reached.push((next, text)),
                    }
                }
            }
            index += 1;
        }
        None
    }

    fn step(self, state: State, byte: u8) -> Option<State> {
        let next = self.tables.next(state, self.tables.class(&[byte], 0)?.0)?;
        Some(self.tables.state(next))
    }

    /// A pattern that needs trailing context is taken not to match.
    fn lexeme(self, state: State, next: Neighbour) -> Option<Lexeme> {
        let holds =
            |it: &Candidate| it.followed_by.is_none() && it.next.is_none_or(|set| next.is_in(set));
        let rule = self.tables.candidates(state.matches).find(holds)?.rule;
        Some(
            self.tables
                .kind(rule)
                .map_or(Lexeme::Skipped, Lexeme::Token),
        )
    }
}
