//! The side of a scanner that generated code, parsers and streams drive.

use alloc::vec::Vec;
use core::sync::atomic::AtomicBool;

use super::{Context, Rare, Scanner};
use crate::lexer::direct::MAX_OVERSHOOT;
use crate::lexer::matcher::{Competes, Found, Input, What};
use crate::lexer::modes::Frame;
use crate::lexer::private::{
    Action, Hit, Keyword, Lexicon, Outlet, Piece, Stop, Tables, TokenKind,
};
use crate::lexer::{LexError, Lexer, Source};

/// A position in the input, with the modes that are open there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Checkpoint {
    pub(in crate::lexer) offset: usize,
    mode: u16,
    frames: Vec<Frame>,
}

impl Checkpoint {
    pub(crate) fn in_first_mode(offset: usize) -> Self {
        let (mode, frames) = (0, Vec::new());
        Self {
            offset,
            mode,
            frames,
        }
    }
}

impl Context {
    pub fn checkpoint(&self, offset: usize) -> Checkpoint {
        let frames = self.rare.as_ref().map(|rare| rare.modes.frames.clone());
        Checkpoint {
            offset,
            mode: self.mode,
            frames: frames.unwrap_or_default(),
        }
    }

    pub fn restore(&mut self, checkpoint: &Checkpoint) {
        self.mode = checkpoint.mode;
        let rare = self.rare();
        rare.modes.frames.clone_from(&checkpoint.frames);
        (rare.ended_early, rare.unclosed) = (false, None);
    }
}

/// Which rules compete for a match.
pub(in crate::lexer) struct Contest<'a, 'f> {
    /// Under contextual lexing, says whether a kind of token does.
    accepts: Option<&'a mut (dyn FnMut(TokenKind) -> bool + 'f)>,
    /// The rules whose callbacks have picked a kind that does not.
    losers: Vec<u16>,
}

impl<'a, 'f> Contest<'a, 'f> {
    #[inline]
    pub fn new(accepts: Option<&'a mut (dyn FnMut(TokenKind) -> bool + 'f)>) -> Self {
        let losers = Vec::new();
        Self { accepts, losers }
    }

    /// Whether only running the callback of what was `found` will tell if it competes.
    #[inline]
    pub fn is_open<'s, T: Lexer<'s>>(&self, found: Found) -> bool {
        matches!(found.what, What::Rule(rule) if self.accepts.is_some()
            && !self.losers.contains(&rule)
            && matches!(T::__act(rule, None), Action::Skip(_))
            && T::__tables().kind(rule).is_some())
    }

    /// Whether the callback of what was `found` has lost, by making `piece`.
    pub fn is_lost<'s, T: Lexer<'s>>(&mut self, found: Found, piece: &Piece<T, T::Error>) -> bool {
        let (What::Rule(rule), Piece::Token(token), Some(accepts)) =
            (found.what, piece, &mut self.accepts)
        else {
            return false;
        };
        let is_lost = !accepts(token.__kind());
        self.losers.extend(is_lost.then_some(rule));
        is_lost
    }
}

impl Rare {
    /// The winning match at `start`, among the rules in `contest`. Unless the input `is_whole`, the
    /// matcher notes whether more of it could change the result.
    #[inline]
    pub(in crate::lexer) fn find<'s, T: Lexer<'s>>(
        &mut self,
        (bytes, is_whole): (&[u8], bool),
        mode: u16,
        start: usize,
        contest: &mut Contest,
    ) -> Found {
        let (tables, is_contextual) = (T::__tables(), contest.accepts.is_some());
        let mut competes = |rule| match (&mut contest.accepts, tables.kind(rule)) {
            _ if contest.losers.contains(&rule) => false,
            // Only running a callback that may skip or choose its token would tell its kind.
            (Some(accepts), Some(kind)) => {
                matches!(T::__act(rule, None), Action::Skip(_)) || accepts(kind)
            }
            _ => true,
        };
        let margin = if is_whole { 0 } else { MAX_OVERSHOOT };
        if start >= self.matcher.memo.horizon && start + margin <= bytes.len() {
            let Stop { end, hit, .. } = T::__match::<true>(bytes, start, mode, 0);
            self.matcher.steps += end - start;
            if let Hit::Rule(rule) | Hit::Plain(rule, _) | Hit::Keyword(&Keyword { rule, .. }) = hit
                && end + margin <= bytes.len()
                && competes(rule)
            {
                self.matcher.starved = None;
                let what = What::Rule(rule);
                return Found { what, end };
            }
        }
        let competes = is_contextual.then_some(&mut competes as Competes);
        (self.matcher).find(Input { tables, bytes }, mode, start, competes)
    }

    #[cold]
    #[inline(never)]
    fn take_over(
        &mut self,
        tables: &Tables,
        bytes: &[u8],
        mode: u16,
        start: usize,
        reached: usize,
    ) -> Found {
        self.matcher.steps += reached - start;
        (self.matcher).find(Input { tables, bytes }, mode, start, None)
    }

    /// The error for a mode that is open at the end of the input.
    pub(in crate::lexer) fn finish(&mut self) -> Option<LexError> {
        let error = self.modes.finish();
        self.ended_early |= error.is_some();
        self.unclosed = error.as_ref().map(LexError::span);
        error
    }
}

#[doc(hidden)]
impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// The number that [`__take_over`](Self::__take_over) gives for a byte-order mark.
    pub const __SKIPPED: u16 = u16::MAX;

    /// A scanner over one `token` of a stream, which starts at `base`.
    #[inline]
    pub(in crate::lexer) fn over_token(
        token: &'s T::Source,
        base: usize,
        read_ahead: &'s AtomicBool,
        extras: T::Extras,
        context: Context,
    ) -> Self {
        Self {
            end: token.as_bytes().len(),
            base,
            read_ahead: Some(read_ahead),
            context,
            ..Self::with_extras(token, extras)
        }
    }

    #[inline(always)]
    pub fn __bytes(&self) -> &'s [u8] {
        self.source.as_bytes()
    }

    /// Where the next token starts.
    #[inline(always)]
    pub fn __offset(&self) -> usize {
        self.end
    }

    /// Runs the direct code after the current token.
    #[inline(always)]
    pub fn __match<O: Outlet<'s, T>>(&self) -> Stop {
        if const { O::SEES_TRIVIA } {
            T::__match::<true>(self.__bytes(), self.end, self.context.mode, self.horizon)
        } else {
            T::__match::<false>(self.__bytes(), self.end, self.context.mode, self.horizon)
        }
    }

    /// Where the current match starts in the bytes.
    #[inline(always)]
    pub(in crate::lexer) fn match_start(&self) -> usize {
        self.start
    }

    /// Goes back to the start of the current match, whose action has not run.
    #[inline(always)]
    pub(crate) fn unread(&mut self) {
        self.end = self.start;
    }

    #[inline(always)]
    pub fn __set_span(&mut self, start: usize, end: usize) {
        (self.start, self.end) = (start, end);
    }

    /// If the next byte is `byte`, which is always a whole token, makes it the current token.
    #[inline(always)]
    pub fn __take_byte(&mut self, byte: u8) -> bool {
        let found = self.__bytes().get(self.end) == Some(&byte);
        if found {
            self.__set_span(self.end, self.end + 1);
        }
        found
    }

    /// Whether the error just returned came from input that ended inside a token or a mode.
    #[inline]
    pub fn __ended_early(&self) -> bool {
        self.context.ended_early()
    }

    /// The patterns of the present mode.
    pub(crate) fn lexicon(&self) -> Lexicon {
        let (tables, mode) = (T::__tables(), self.context.mode);
        Lexicon { tables, mode }
    }

    pub(crate) fn is_in_first_mode(&self) -> bool {
        let rare = self.context.rare.as_ref();
        self.context.mode == 0 && rare.is_none_or(|it| it.modes.frames.is_empty())
    }

    pub fn __checkpoint(&self) -> Checkpoint {
        self.context.checkpoint(self.end)
    }

    /// Moves to `checkpoint`, backwards or forwards. The extras stay as they are.
    pub fn __rewind(&mut self, checkpoint: &Checkpoint) {
        self.__set_span(checkpoint.offset, checkpoint.offset);
        self.context.restore(checkpoint);
    }

    /// How many bytes the matcher has read, and the direct code before handing over to it.
    pub fn __steps(&self) -> usize {
        let rare = self.context.rare.as_ref();
        rare.map_or(0, |rare| rare.matcher.steps)
    }

    /// Matches from `start` on the tables, after the direct code gave up at `reached`. Sets the
    /// span and returns the rule.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn __take_over(&mut self, start: usize, reached: usize) -> Result<u16, T::Error> {
        core::hint::cold_path();
        let (bytes, mode) = (self.__bytes(), self.context.mode);
        let rare = self.context.rare();
        let found = rare.take_over(T::__tables(), bytes, mode, start, reached);
        self.horizon = rare.matcher.memo.horizon;
        self.__set_span(start, found.end);
        self.rule_of(found.what, &bytes[start..])
    }

    /// The rule that matched the current span, at the start of `rest`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn rule_of(&mut self, what: What, rest: &[u8]) -> Result<u16, T::Error> {
        match what {
            What::Rule(rule) => Ok(rule),
            What::ByteOrderMark => Ok(Self::__SKIPPED),
            What::Nothing { cut_short } => {
                self.context.rare().ended_early = cut_short;
                let error = LexError::no_match(self.span(), rest, cut_short);
                Err(T::__invalid(self, error))
            }
        }
    }

    /// Runs the action for the current span, at the start of `rest`.
    #[inline]
    pub(in crate::lexer) fn act(&mut self, what: What, rest: &[u8]) -> Piece<T, T::Error> {
        match self.rule_of(what, rest) {
            Ok(Self::__SKIPPED) => Piece::Trivia(None),
            Ok(rule) => T::__act(rule, Some(self)).into_piece(),
            Err(error) => Piece::Error(error),
        }
    }

    #[inline(always)]
    fn finish(&mut self) -> Option<T::Error> {
        let len = self.__bytes().len();
        self.__set_span(len, len);
        if self.note_read_ahead() || !T::__PUSHES {
            return None;
        }
        let error = self.context.rare.as_mut()?.finish()?;
        Some(error.into())
    }

    /// Ends the input.
    #[inline(always)]
    pub fn __end<O: Outlet<'s, T>>(&mut self, outlet: O) -> O::Output {
        match self.finish() {
            Some(error) => outlet.error(error),
            None => outlet.end(),
        }
    }

    /// One token, one stretch of trivia or one error.
    ///
    /// With `accepts`, only skips and rules of the kinds that it accepts compete. If none of those
    /// matches, the result is the ordinary one. It is asked about kinds that match, best first.
    pub fn __next_piece(
        &mut self,
        accepts: Option<&mut dyn FnMut(TokenKind) -> bool>,
    ) -> Option<Piece<T, T::Error>> {
        self.next_piece(accepts).map(|(_, piece)| piece)
    }

    /// As [`__next_piece`](Self::__next_piece), with the rule that matched.
    pub(crate) fn next_piece(
        &mut self,
        accepts: Option<&mut dyn FnMut(TokenKind) -> bool>,
    ) -> Option<(u16, Piece<T, T::Error>)> {
        let (bytes, mode, start) = (self.__bytes(), self.context.mode, self.end);
        if start == bytes.len() {
            return Some((Self::__SKIPPED, Piece::Error(self.finish()?)));
        }
        let mut contest = Contest::new(accepts);
        loop {
            let found = (self.context.rare()).find::<T>((bytes, true), mode, start, &mut contest);
            let before = contest
                .is_open::<T>(found)
                .then(|| self.context.checkpoint(start));
            self.__set_span(start, found.end);
            let piece = self.act(found.what, &bytes[start..]);
            match (before, found.what) {
                (Some(before), _) if contest.is_lost(found, &piece) => self.__rewind(&before),
                (_, What::Rule(rule)) => return Some((rule, piece)),
                _ => return Some((Self::__SKIPPED, piece)),
            }
        }
    }

    /// Enters `mode`, after the opener that messages call `name` has come to `action`.
    #[inline]
    pub fn __push(
        &mut self,
        mode: u16,
        name: &'static str,
        action: Action<T, T::Error>,
    ) -> Action<T, T::Error> {
        let (outer, span) = (self.context.mode, self.span());
        match self.context.rare().modes.push(outer, span, name) {
            Ok(()) => self.__switch(mode, action),
            Err(error) => Action::Error(error.into()),
        }
    }

    #[inline]
    pub fn __pop(&mut self, action: Action<T, T::Error>) -> Action<T, T::Error> {
        let (span, text) = (self.span(), &self.__bytes()[self.start..self.end]);
        match self.context.rare().modes.pop(span, text) {
            Ok(outer) => self.__switch(outer, action),
            Err(error) => Action::Error(error.into()),
        }
    }

    #[inline(always)]
    pub fn __switch(&mut self, mode: u16, action: Action<T, T::Error>) -> Action<T, T::Error> {
        self.context.mode = mode;
        action
    }
}
