//! The running lexer, as users see it.

mod engine;
mod reach;

pub use engine::Checkpoint;
pub(super) use engine::Contest;

use alloc::boxed::Box;
use core::fmt;
use core::ops::{Deref, DerefMut};
use core::sync::atomic::{AtomicBool, Ordering};

use super::matcher::Matcher;
use super::modes::ModeStack;
use super::private::{Outlet, TokenKind};
use super::source::sealed::Sealed;
use super::{Lexer, Source, Span};

/// A lexer running over one input: an iterator of `Result<T, T::Error>`.
///
/// [`Lexer::lexer`] makes one, and callbacks receive it.
///
/// ```
/// # use lexparse::Lexer;
/// # #[derive(Lexer, Debug, PartialEq)]
/// # #[lexer(skip = " +")]
/// # enum Token {
/// #     #[token("+")] Plus,
/// #     #[regex("[0-9]+")] Int(u8),
/// # }
/// let mut scanner = Token::lexer(" 12 + 3");
/// assert_eq!(scanner.next(), Some(Ok(Token::Int(12))));
/// assert_eq!((scanner.span(), scanner.slice(), scanner.remainder()), (1..3, "12", " + 3"));
/// assert_eq!(scanner.spanned().last(), Some((Ok(Token::Int(3)), 6..7)));
/// ```
pub struct Scanner<'s, T: Lexer<'s>> {
    /// The state that callbacks share.
    pub extras: T::Extras,
    source: &'s T::Source,
    start: usize,
    end: usize,
    /// In a stream `source` is only the current token, and this is its offset.
    base: usize,
    /// In a stream, set when a callback looks beyond its token.
    read_ahead: Option<&'s AtomicBool>,
    /// A copy of the memo's horizon, for the direct code to check cheaply.
    horizon: usize,
    pub(super) context: Context,
}

/// What a scanner carries from token to token, apart from its position.
#[derive(Clone, Debug, Default)]
pub(super) struct Context {
    pub mode: u16,
    rare: Option<Box<Rare>>,
}

/// State that most scans never touch. On the heap, calls that use it do not force the rest of
/// the scanner out of registers.
#[derive(Clone, Debug, Default)]
pub(super) struct Rare {
    pub matcher: Matcher,
    pub modes: ModeStack,
    /// Whether the input has ended inside a token or a mode.
    pub ended_early: bool,
    /// The opener of an unclosed mode, while that is the current error.
    unclosed: Option<Span>,
    peeked: reach::Peeked,
}

impl Context {
    #[inline(always)]
    pub fn rare(&mut self) -> &mut Rare {
        #[cold]
        fn allocate() -> Box<Rare> {
            Box::default()
        }
        self.rare.get_or_insert_with(allocate)
    }

    #[inline]
    pub fn ended_early(&self) -> bool {
        self.rare.as_ref().is_some_and(|rare| rare.ended_early)
    }
}

impl<'s, T: Lexer<'s>> Scanner<'s, T> {
    /// The same as [`Lexer::lexer`].
    #[inline]
    pub fn new(source: &'s T::Source) -> Self
    where
        T::Extras: Default,
    {
        Self::with_extras(source, T::Extras::default())
    }

    /// The same as [`Lexer::lexer_with_extras`].
    #[inline]
    pub fn with_extras(source: &'s T::Source, extras: T::Extras) -> Self {
        Self {
            extras,
            source,
            start: 0,
            end: 0,
            base: 0,
            read_ahead: None,
            horizon: 0,
            context: Context::default(),
        }
    }

    /// Limits how many modes may be pushed at once. The default is 10,000.
    #[must_use]
    pub fn max_mode_depth(mut self, depth: usize) -> Self {
        self.context.rare().modes.max_depth = depth;
        self
    }

    /// Where the current token or error is. After the last, it is empty and at the end.
    #[inline(always)]
    pub fn span(&self) -> Span {
        let span = self.local_span();
        self.base + span.start..self.base + span.end
    }

    /// The text of the current token or error.
    #[inline(always)]
    pub fn slice(&self) -> &'s T::Source {
        self.source.__slice(self.local_span())
    }

    /// The input after the current token.
    #[inline]
    pub fn remainder(&self) -> &'s T::Source {
        let source = self.source();
        source.__slice(self.end..source.as_bytes().len())
    }

    /// The whole input.
    #[inline]
    pub fn source(&self) -> &'s T::Source {
        self.note_read_ahead();
        self.note_peek();
        self.source
    }

    /// Extends the current token by `len` bytes.
    ///
    /// # Panics
    ///
    /// If that passes the end of the input, or ends inside a character of a `str`.
    #[inline]
    #[track_caller]
    pub fn bump(&mut self, len: usize) {
        if len != 0 && self.note_read_ahead() {
            return;
        }
        let end = self.end.saturating_add(len);
        assert!(
            self.source.__is_boundary(end),
            "`bump` must stop between characters and within the input"
        );
        self.end = end;
    }

    /// Keeps only the first `len` bytes of the current token. The rest is lexed again.
    ///
    /// # Panics
    ///
    /// If `len` is zero or longer than the token, or ends inside a character of a `str`.
    #[inline]
    #[track_caller]
    pub fn truncate(&mut self, len: usize) {
        assert!(
            (1..=self.end - self.start).contains(&len)
                && self.source.__is_boundary(self.start + len),
            "`truncate` must keep at least one whole character, and no more than the token"
        );
        self.note_end();
        self.end = self.start + len;
    }

    /// Pairs each token or error with its span.
    #[inline]
    pub fn spanned(self) -> SpannedIter<'s, T> {
        SpannedIter(self)
    }

    /// Goes on from here with another token type, in that type's `Main` mode.
    pub fn morph<U>(self) -> Scanner<'s, U>
    where
        U: Lexer<'s, Source = T::Source>,
        T::Extras: Into<U::Extras>,
    {
        self.morph_map_extras(Into::into)
    }

    /// Like [`morph`](Self::morph), with new extras.
    pub fn morph_with_extras<U>(self, extras: U::Extras) -> Scanner<'s, U>
    where
        U: Lexer<'s, Source = T::Source>,
    {
        self.morph_map_extras(|_| extras)
    }

    /// Like [`morph`](Self::morph), with default extras.
    pub fn morph_default_extras<U>(self) -> Scanner<'s, U>
    where
        U: Lexer<'s, Source = T::Source, Extras: Default>,
    {
        self.morph_with_extras(U::Extras::default())
    }

    /// Like [`morph`](Self::morph), with extras that `convert` makes of the old ones.
    pub fn morph_map_extras<U>(
        mut self,
        convert: impl FnOnce(T::Extras) -> U::Extras,
    ) -> Scanner<'s, U>
    where
        U: Lexer<'s, Source = T::Source>,
    {
        self.context.mode = 0;
        if let Some(rare) = &mut self.context.rare {
            rare.matcher.memo.clear();
            rare.modes.frames.clear();
            rare.unclosed = None;
        }
        Scanner {
            extras: convert(self.extras),
            source: self.source,
            start: self.start,
            end: self.end,
            base: self.base,
            read_ahead: self.read_ahead,
            horizon: 0,
            context: self.context,
        }
    }

    #[inline(always)]
    fn local_span(&self) -> Span {
        if T::__PUSHES
            && let Some(rare) = &self.context.rare
            && let Some(opener) = &rare.unclosed
        {
            return opener.clone();
        }
        self.start..self.end
    }

    /// Says whether this is a stream, where looking beyond the token is an error.
    #[inline(always)]
    fn note_read_ahead(&self) -> bool {
        let flag = self.read_ahead;
        flag.inspect(|flag| flag.store(true, Ordering::Relaxed))
            .is_some()
    }
}

/// Makes the result of a scan an iterator's item.
struct Item;

impl<'s, T: Lexer<'s>> Outlet<'s, T> for Item {
    type Output = Option<Result<T, T::Error>>;
    const MAKES_PLAIN: bool = true;

    #[inline(always)]
    fn plain(self, _: &mut Scanner<'s, T>, _: TokenKind, make: impl FnOnce() -> T) -> Self::Output {
        Some(Ok(make()))
    }

    #[inline(always)]
    fn valued(self, _: TokenKind, token: T) -> Self::Output {
        Some(Ok(token))
    }

    #[inline(always)]
    fn error(self, error: T::Error) -> Self::Output {
        Some(Err(error))
    }

    #[inline(always)]
    fn end(self) -> Self::Output {
        None
    }
}

impl<'s, T: Lexer<'s>> Iterator for Scanner<'s, T> {
    type Item = Result<T, T::Error>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        T::__scan(self, Item)
    }
}

impl<'s, T: Lexer<'s>> core::iter::FusedIterator for Scanner<'s, T> {}

impl<'s, T: Lexer<'s, Extras: Clone>> Clone for Scanner<'s, T> {
    fn clone(&self) -> Self {
        Self {
            extras: self.extras.clone(),
            context: self.context.clone(),
            ..*self
        }
    }
}

impl<'s, T: Lexer<'s, Extras: fmt::Debug>> fmt::Debug for Scanner<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scanner")
            .field("span", &self.span())
            .field("slice", &self.slice())
            .field("extras", &self.extras)
            .finish_non_exhaustive()
    }
}

/// An iterator of tokens with their spans, made by [`Scanner::spanned`]. It dereferences to the
/// scanner.
pub struct SpannedIter<'s, T: Lexer<'s>>(Scanner<'s, T>);

impl<'s, T: Lexer<'s>> Iterator for SpannedIter<'s, T> {
    type Item = (Result<T, T::Error>, Span);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let token = self.0.next()?;
        Some((token, self.0.span()))
    }
}

impl<'s, T: Lexer<'s>> core::iter::FusedIterator for SpannedIter<'s, T> {}

impl<'s, T: Lexer<'s>> Deref for SpannedIter<'s, T> {
    type Target = Scanner<'s, T>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'s, T: Lexer<'s>> DerefMut for SpannedIter<'s, T> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl<'s, T: Lexer<'s, Extras: Clone>> Clone for SpannedIter<'s, T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<'s, T: Lexer<'s, Extras: fmt::Debug>> fmt::Debug for SpannedIter<'s, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("SpannedIter").field(&self.0).finish()
    }
}
