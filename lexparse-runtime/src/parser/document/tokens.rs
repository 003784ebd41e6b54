//! The tokens of a document, with a record of which text each depends on.
//!
//! How far the automaton looked is known. A callback that asks for `source()` or `remainder()` may
//! have looked anywhere, so its match becomes a [`Probe`], which is lexed again after every edit.

use alloc::vec::Vec;

use crate::lexer::private::Piece;
use crate::lexer::{Lexer, Scanner, Span};
use crate::parser::error::SourceText;
use crate::parser::input::{Accepts, Fault, Steering, TokenSource, Trivia, Unread, WithTrivia};
use crate::parser::tables::Terminal;

/// A token or a stretch of trivia that was read along with one whose callback looked around.
#[derive(Clone, Copy, Debug)]
pub(super) struct Probe {
    pub start: usize,
    len: usize,
    /// Nothing if the probe before it leaves the lexer in the right mode.
    mode: Option<u16>,
    /// Nothing for trivia.
    terminal: Option<Terminal>,
}

impl Probe {
    /// Whether `scanner` still finds each of `probes`.
    pub fn all_hold<'s, T: Lexer<'s>>(probes: &[Self], scanner: &mut Scanner<'s, T>) -> bool {
        probes.iter().all(|probe| {
            (probe.mode).inspect(|&mode| scanner.resume_at(probe.start, mode));
            let terminal = match scanner.next_piece(None) {
                Some((_, Piece::Token(token))) => Some(token.__kind().into()),
                Some((_, Piece::Trivia(_))) => None,
                _ => return false,
            };
            (terminal, scanner.__offset()) == (probe.terminal, probe.start + probe.len)
        })
    }
}

/// What some tokens depend on, besides their own text.
#[derive(Debug, Default)]
pub(super) struct Dependencies {
    /// No byte from here on was looked at, except by callbacks.
    pub reach: usize,
    pub probes: Vec<Probe>,
    /// Whether a callback looked around where no probe could repeat that.
    pub is_volatile: bool,
}

/// A source that drops its tokens' values, and pauses the engine at an offset.
pub(super) struct Watched<'a, 's, T: Lexer<'s>> {
    tokens: WithTrivia<'a, 's, T>,
    pub pause_at: usize,
    pub has_paused: bool,
    dependencies: Dependencies,
}

impl<'a, 's, T: Lexer<'s>> Watched<'a, 's, T> {
    pub fn new(scanner: &'a mut Scanner<'s, T>) -> Self {
        Self {
            tokens: WithTrivia::new(scanner),
            pause_at: 0,
            has_paused: false,
            dependencies: Dependencies::default(),
        }
    }

    pub fn scanner(&self) -> &Scanner<'s, T> {
        self.tokens.scanner
    }

    /// Whether the lexer has been beyond where it stands.
    pub fn has_read_further(&self) -> bool {
        self.dependencies.reach > self.scanner().__offset()
    }

    /// Those of the tokens since the last call.
    pub fn take_dependencies(&mut self) -> Dependencies {
        let mut taken = core::mem::take(&mut self.dependencies);
        self.dependencies.reach = taken.reach;
        taken.reach = self.scanner().reach(taken.reach);
        taken
    }

    /// Notes a read from the offset and mode in `from`. It `is_plain` if it met no error and no
    /// token gave way.
    #[inline(always)]
    fn note(&mut self, from: (usize, u16), terminal: Option<Terminal>, is_plain: bool) {
        self.dependencies.reach = self.dependencies.reach.max(self.scanner().__offset());
        if self.tokens.scanner.take_peeked() {
            self.dependencies.is_volatile |= !is_plain;
            self.add_probes(from, terminal);
        }
    }

    #[cold]
    fn add_probes(&mut self, (mut start, mode): (usize, u16), terminal: Option<Terminal>) {
        let trivia = self.tokens.trivia().iter().map(|it| (it.end, None));
        let token = terminal.filter(|&it| it != Terminal::END);
        let token = token.map(|it| (self.tokens.span().end, Some(it)));
        let mut mode = Some(mode);
        for (end, terminal) in trivia.chain(token) {
            self.dependencies.probes.push(Probe {
                start,
                len: end - start,
                mode: mode.take(),
                terminal,
            });
            start = end;
        }
    }
}

impl<'a, 's, T: Lexer<'s>> TokenSource for Watched<'a, 's, T> {
    type Token = ();
    type Error = T::Error;
    type Mark = <WithTrivia<'a, 's, T> as TokenSource>::Mark;

    fn read(&mut self, _: &mut Option<()>, accepts: Accepts) -> Result<Terminal, T::Error> {
        let (from, mut gave_way) = (self.scanner().place(), false);
        let read = match accepts {
            None => self.tokens.read(&mut None, None),
            Some(accepts) => {
                let accepts = &mut |terminal| {
                    let competes = accepts(terminal);
                    gave_way |= !competes;
                    competes
                };
                self.tokens.read(&mut None, Some(accepts))
            }
        };
        self.note(from, read.as_ref().ok().copied(), read.is_ok() && !gave_way);
        read
    }

    #[inline(always)]
    fn advance(
        &mut self,
        _: &mut Option<()>,
        steering: &impl Steering,
    ) -> Result<Terminal, Unread<T::Error>> {
        let from = self.scanner().place();
        if from.0 >= self.pause_at {
            self.tokens.forget_trivia();
            return Err(Unread::Deferred);
        }
        let read = self.tokens.advance(&mut None, steering);
        let is_plain = !matches!(read, Err(Unread::Invalid(_)));
        self.note(from, read.as_ref().ok().copied(), is_plain);
        read
    }

    fn pauses(&mut self) -> bool {
        self.has_paused = self.scanner().__offset() >= self.pause_at;
        self.has_paused
    }

    #[inline(always)]
    fn span(&self) -> Span {
        self.tokens.span()
    }

    #[inline(always)]
    fn trivia(&self) -> &[Trivia] {
        self.tokens.trivia()
    }

    fn describe(&self, error: &T::Error) -> Fault {
        self.tokens.describe(error)
    }

    fn text(&self) -> Option<SourceText<'_>> {
        self.tokens.text()
    }

    fn can_seek(&self) -> bool {
        self.tokens.can_seek()
    }

    fn seek(&mut self, offset: usize) {
        self.tokens.seek(offset);
    }

    fn mark(&mut self) -> Option<(usize, Self::Mark)> {
        self.tokens.mark()
    }

    fn rewind(&mut self, mark: &Self::Mark) {
        self.tokens.rewind(mark);
    }
}
