//! Where tokens come from.
//!
//! The engine reads one token at a time from a [`TokenSource`]. Where it has to look further, for
//! recovery or at a fork, the tokens wait in a [`Lookahead`].

mod given;
mod lookahead;
#[cfg(feature = "std")]
mod reader;
mod recorded;
mod text;

use alloc::string::String;

pub(super) use self::given::{Classifier, Fed, Given};
pub(super) use self::lookahead::{Lookahead, PlaceId, Token, TokenId};
#[cfg(feature = "std")]
pub(super) use self::reader::Reader;
pub(super) use self::recorded::Recorded;
pub(super) use self::text::WithTrivia;
use super::error::{ParseErrorKind, SourceText};
use super::tables::Terminal;
use crate::lexer::private::Description;
use crate::lexer::{IoCause, Span};

/// Under contextual lexing, says whether a terminal competes for the next match.
pub type Accepts<'a> = Option<&'a mut dyn FnMut(Terminal) -> bool>;

/// A stretch of skipped text, which starts where the one before it or the last token ends.
#[derive(Clone, Copy, Debug)]
pub struct Trivia {
    /// Where it ends.
    pub end: usize,
    /// The lexer's rule for it.
    pub rule: u16,
}

impl Trivia {
    /// The `rule` of text that no rule skipped, such as the gap between two given tokens.
    pub const NO_RULE: u16 = u16::MAX;
}

/// Why [`TokenSource::advance`] gave no token.
#[derive(Debug)]
pub enum Unread<E> {
    /// The text is no token.
    Invalid(E),
    /// The next token is left for [`TokenSource::read`].
    Deferred,
}

/// A source's error, in words.
#[derive(Clone, Debug)]
pub struct Fault {
    /// `Lexical`, unless reading failed.
    pub kind: ParseErrorKind,
    /// What is wrong.
    pub message: String,
    /// Whether more input might mend it.
    pub is_incomplete: bool,
}

impl Fault {
    /// A lexical error. `ended_early` says that the input ended inside a token or a mode.
    pub fn lexical(description: Description, ended_early: bool) -> Self {
        Self {
            kind: ParseErrorKind::Lexical,
            message: description.message,
            is_incomplete: ended_early || description.incomplete,
        }
    }
}

/// The parser's say in which token is lexed.
pub trait Steering {
    /// Whether it has any.
    const IS_ACTIVE: bool;
    /// Whether a match for `terminal` is sure to stand. If it `may_change`, its callback can make
    /// it another terminal.
    fn admits(&self, terminal: Terminal, may_change: bool) -> bool;
}

/// No contextual lexing.
impl Steering for () {
    const IS_ACTIVE: bool = false;

    #[inline(always)]
    fn admits(&self, _: Terminal, _: bool) -> bool {
        true
    }
}

/// A supply of tokens. After the last, it gives [`Terminal::END`] for ever.
pub trait TokenSource {
    /// The user's token.
    type Token;
    /// The lexer's error.
    type Error;
    /// A place to lex from again.
    type Mark: PartialEq;
    /// Whether a [`seek`](Self::seek) lexes anew, from any offset and with values. If not, it only
    /// repeats tokens.
    const LEXES_AGAIN: bool = true;

    /// The next terminal. If its token has a value, that is left in `slot`, which was empty.
    /// With `accepts`, only the terminals that it accepts compete, unless none of them matches.
    fn read(
        &mut self,
        slot: &mut Option<Self::Token>,
        accepts: Accepts,
    ) -> Result<Terminal, Self::Error>;

    /// As [`read`](Self::read), for the engine's inner loop. It may defer any token, and must defer
    /// one that `steering` does not admit, if it can lex in context at all.
    #[inline(always)]
    fn advance(
        &mut self,
        slot: &mut Option<Self::Token>,
        _steering: &impl Steering,
    ) -> Result<Terminal, Unread<Self::Error>> {
        self.read(slot, None).map_err(Unread::Invalid)
    }

    /// Whether the engine is to stop as if it had accepted, and be run again later. It asks when no
    /// token is held, as after a deferral.
    #[inline(always)]
    fn pauses(&mut self) -> bool {
        false
    }

    /// If the next byte is `byte`, which is always a whole token, makes it the current token.
    #[inline(always)]
    fn take_byte(&mut self, _byte: u8) -> bool {
        false
    }

    /// Where the current token or error is.
    fn span(&self) -> Span;

    /// What was skipped just before it, if this source keeps that.
    #[inline(always)]
    fn trivia(&self) -> &[Trivia] {
        &[]
    }

    /// The error that was just returned, in words.
    fn describe(&self, error: &Self::Error) -> Fault;

    /// The failure of a reader that is behind the error just returned.
    fn io_cause(&self) -> IoCause {
        IoCause::default()
    }

    /// The whole input, if it is at hand.
    fn text(&self) -> Option<SourceText<'_>> {
        None
    }

    /// Whether text can be read again with no effect, and the lexer is in its first mode. A source
    /// that ever says so must also [`begin_trial`](Self::begin_trial).
    fn can_seek(&self) -> bool {
        false
    }

    /// Whether it can seek to `offset`, at which a token starts or ends.
    fn is_boundary(&self, _offset: usize) -> bool {
        true
    }

    /// Goes to `offset`, in the first mode.
    fn seek(&mut self, _offset: usize) {}

    /// Takes back the unused values of the last tokens, the latest first, before a seek.
    fn give_back(&mut self, _values: impl Iterator<Item = Option<Self::Token>>) {}

    /// Starts to read what will be read again after a [`rewind`](Self::rewind) to the result. Until
    /// then tokens may come without their values.
    fn begin_trial(&mut self) -> Option<Self::Mark> {
        self.mark().map(|it| it.1)
    }

    /// The present place and its offset, if this source can lex in context.
    fn mark(&mut self) -> Option<(usize, Self::Mark)> {
        None
    }

    /// Goes back or forward to `mark`.
    fn rewind(&mut self, _mark: &Self::Mark) {}

    /// Says that no mark so far will be needed again.
    fn release_marks(&mut self) {}
}
