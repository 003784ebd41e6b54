// Made by `lexparse import`.

// Locations that are no offsets, and parameters that borrow with no lifetime or under an alias.
use super::{Log, Place, Word};

lexparse::grammar! {
    /// The parser.
    #[allow(unused, clippy::all)]
    pub parser Grammar<'s, 'borrow, 'borrow2, 'borrow3>;
    context cx: Parameters<'s, 'borrow, 'borrow2, 'borrow3>;
    tokens Word<'s> {
        "!" => Word::Mark('!'),
        ";" => Word::Mark(';'),
        Name(v0: &'s str) => Word::Name(v0),
    }

    pub outline -> usize {
        entry* => {
            cx.reading.note(span!());
            let count: &mut usize = cx.count;
            *count
        },
    }

    entry {
        from:start name:Name v2:stress ";" => {
            let to = cx.reading.location(cx.reading.end(span!(v2)));
            let log: Log<'_> = cx.log;
            let count: &mut usize = cx.count;
            let rename: &dyn Fn(&str) -> &str = cx.rename;
            *count += 1;
            log.push(format!("{} {from:?} {to:?}", rename(name)));
        },
        lost:error ";" => {
            let lost: lalrpop_util::ErrorRecovery<Place, Word<'s>, &'static str> = cx.reading.recovery(error!(lost), span!(lost));
            let log: Log<'_> = cx.log;
            log.extend(lost.dropped_tokens.iter().map(|token| format!("dropped {:?}", token.0)))
        },
    }

    #[inline]
    start -> Place {
        () => {
            let v0 = cx.reading.location(cx.reading.start(span!()));
            v0
        },
    }

    stress {
        () => {
            cx.reading.note(span!());
            ()
        },
        "!" => (),
    }
}

/// Calls [`Grammar::outline`] as LALRPOP's parser was called.
#[derive(Default)]
pub struct OutlineParser;

#[allow(dead_code, missing_docs, private_interfaces, unused_qualifications, clippy::all)]
impl OutlineParser {
    pub fn new() -> Self {
        Self
    }

    pub fn parse<'s, 'borrow, 'borrow2, 'borrow3, Item: Triple<Word<'s>, Place, &'static str>, Items: IntoIterator<Item = Item>>(&self, log: Log<'borrow>, count: &'borrow2 mut usize, rename: &'borrow3 dyn Fn(&str) -> &str, tokens: Items) -> core::result::Result<usize, lalrpop_util::ParseError<Place, Word<'s>, &'static str>> {
        let reading = Reading::new();
        let mut lexer_failure = None;
        let tokens = reading.feed(tokens.into_iter(), &mut lexer_failure);
        let mut cx = Parameters { log, count, rename, reading };
        let tokens: Vec<_> = tokens.collect();
        let blank_text = " ".repeat(tokens.iter().map(|token| token.1.end).max().unwrap_or(0));
        let result = Reading::<Word<'s>, Place>::verdict(Grammar::outline(&mut cx).max_depth(usize::MAX).without_repairs().parse_recover(lexparse::Tokens::new(&*blank_text, tokens.into_iter())));
        if let Some(error) = lexer_failure.filter(|_| true) {
            return Err(lalrpop_util::ParseError::User { error });
        }
        result.map_err(|error| cx.reading.error(&error))
    }
}

/// What actions see besides their values.
#[allow(dead_code, missing_docs, private_interfaces)]
pub struct Parameters<'s, 'borrow, 'borrow2, 'borrow3> {
    pub log: Log<'borrow>,
    pub count: &'borrow2 mut usize,
    pub rename: &'borrow3 dyn Fn(&str) -> &str,
    pub reading: Reading<Word<'s>, Place>,
}

/// The tokens of one parse, for the places and the errors that LALRPOP gave.
pub struct Reading<T, L> {
    tokens: std::rc::Rc<std::cell::RefCell<Vec<(usize, T, usize)>>>,
    /// The start and end of each token. The parser's spans count in this list.
    locations: std::rc::Rc<std::cell::RefCell<Vec<L>>>,
    /// The end and start of each rule that has matched nothing, or ends with one that has.
    gaps: std::collections::BTreeSet<(usize, usize)>,
}

#[allow(dead_code, unused_qualifications, clippy::all)]
impl<T: Clone, L: Clone + Default> Reading<T, L> {
    /// For a parse that has read nothing.
    pub fn new() -> Self {
        let locations = std::rc::Rc::new(std::cell::RefCell::new(vec![L::default()]));
        Self { tokens: Default::default(), locations, gaps: Default::default() }
    }

    /// What the lexer called the place at `offset`.
    fn location(&self, offset: usize) -> L {
        self.locations.borrow().get(offset).cloned().unwrap_or_default()
    }

    fn located(&self, (start, token, end): (usize, T, usize)) -> (L, T, L) {
        (self.location(start), token, self.location(end))
    }

    /// The first token from `offset` on.
    fn token_from(&self, offset: usize) -> Option<(usize, T, usize)> {
        let tokens = self.tokens.borrow();
        tokens.get(tokens.partition_point(|token| token.0 < offset)).cloned()
    }

    /// Passes `tokens` on and keeps a copy of each, up to the first that is a `failure`.
    fn feed<'a, E>(
        &self,
        tokens: impl Iterator<Item = impl Triple<T, L, E>> + 'a,
        failure: &'a mut Option<E>,
    ) -> impl Iterator<Item = (core::result::Result<T, &'static str>, lexparse::Span)> + 'a
    where
        T: 'a,
        L: 'a,
    {
        let locations = self.locations.clone();
        let (kept, mut tokens, mut given) = (self.tokens.clone(), tokens.fuse(), 0);
        std::iter::from_fn(move || {
            let mut kept = kept.borrow_mut();
            while kept.len() < given + 2 && failure.is_none() {
                match tokens.next().map(Triple::into_result) {
                    Some(Ok((start, token, end))) => {
                        let mut locations = locations.borrow_mut();
                        kept.push((locations.len(), token, locations.len() + 1));
                        locations.extend([start, end]);
                    }
                    Some(Err(error)) => *failure = Some(error),
                    None => break,
                }
            }
            given += 1;
            match kept.get(given - 1).cloned() {
                Some((start, token, end)) => Some((Ok(token), start..end)),
                None if failure.is_some() && given == kept.len() + 1 => {
                    let end = kept.last().map_or(0, |token| token.2);
                    Some((Err("the lexer failed"), end..end))
                }
                None => None,
            }
        })
    }

    fn has_gap(&self, offset: usize) -> bool {
        self.gaps.range((offset, 0)..=(offset, offset)).next().is_some()
    }

    /// Keeps the place of an alternative, if it has matched nothing or ends with what has.
    fn note(&mut self, span: lexparse::Span) {
        if span.is_empty() || self.has_gap(span.end) {
            self.gaps.insert((span.end, span.start));
        }
    }

    /// `@L`. What matches nothing is at the start of the next token.
    fn start(&self, span: lexparse::Span) -> usize {
        let next = span.is_empty().then(|| self.token_from(span.start)).flatten();
        next.map_or(span.start, |token| token.0)
    }

    /// `@R`. So is the end of what ends with a rule that matches nothing.
    fn end(&self, span: lexparse::Span) -> usize {
        if span.is_empty() || self.has_gap(span.end) { self.start(span.end..span.end) } else { span.end }
    }

    /// The same for a rule whose alternatives are noted, though a later one has matched nothing.
    fn noted_end(&self, span: lexparse::Span) -> usize {
        if self.gaps.contains(&(span.end, span.start)) { self.end(span) } else { span.end }
    }

    fn error<C, E>(&self, error: &lexparse::ParseError<C>) -> lalrpop_util::ParseError<L, T, E> {
        let names: &[(&str, &str)] = &[];
        let rename = |name: &str| names.iter().find(|pair| pair.0 == name).map_or_else(|| name.replace('`', "\""), |pair| pair.1.to_owned());
        let expected = error.expected().into_iter().map(rename).collect();
        let location = error.span().start;
        let found = self.token_from(location);
        let (location, found) = (self.location(location), found.map(|token| self.located(token)));
        match (error.kind(), found) {
            (lexparse::ParseErrorKind::UnexpectedEnd, _) => lalrpop_util::ParseError::UnrecognizedEof { location, expected },
            (lexparse::ParseErrorKind::Lexical, _) | (_, None) => lalrpop_util::ParseError::InvalidToken { location },
            (_, Some(token)) => lalrpop_util::ParseError::UnrecognizedToken { token, expected },
        }
    }

    /// The value of a `!` that stands for `lost`. What was read before the error is not dropped.
    fn recovery<C, E>(&self, error: &lexparse::ParseError<C>, lost: lexparse::Span) -> lalrpop_util::ErrorRecovery<L, T, E> {
        let tokens = std::iter::successors(self.token_from(error.span().start), |token| self.token_from(token.2.max(token.0 + 1)));
        let dropped_tokens = tokens.take_while(|token| token.0 < lost.end).map(|token| self.located(token)).collect();
        lalrpop_util::ErrorRecovery { error: self.error(error), dropped_tokens }
    }

    /// A parse fails unless each of its errors went to a `!`.
    fn verdict<V, C>(recovered: lexparse::Recovered<V, C>) -> core::result::Result<V, lexparse::ParseError<C>> {
        let mut errors = recovered.errors;
        let unhandled = errors.iter().position(|error| error.recovery() != Some(lexparse::Recovery::ErrorProduction));
        match (recovered.value, unhandled) {
            (Some(value), None) => Ok(value),
            _ => Err(errors.swap_remove(unhandled.unwrap_or(0))),
        }
    }
}

/// A token between its locations, alone or in a `Result`.
#[allow(unused_qualifications)]
pub trait Triple<T, L, E> {
    /// It as a `Result`.
    fn into_result(self) -> core::result::Result<(L, T, L), E>;
}

#[allow(unused_qualifications)]
impl<T, L, E> Triple<T, L, E> for (L, T, L) {
    fn into_result(self) -> core::result::Result<Self, E> {
        Ok(self)
    }
}

#[allow(unused_qualifications)]
impl<T, L, E> Triple<T, L, E> for core::result::Result<(L, T, L), E> {
    fn into_result(self) -> Self {
        self
    }
}
