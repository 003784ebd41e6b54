// Made by `lexparse import`.

// A lexer that gives no locations, and a macro whose parameters depend on a `#[cfg]`.
use super::{Problem, Word};

lexparse::grammar! {
    /// The parser.
    #[allow(unused, clippy::all)]
    pub parser Grammar<'s>;
    tokens Word<'s> {
        "=" => Word::Mark('='),
        Name(v0: &'s str) => Word::Name(v0),
    }

    pub pair -> (&'s str, &'s str) {
        two_name,
    }

    #[cfg(all())]
    two_name -> (&'s str, &'s str) {
        Name "=" Name,
    }
}

/// Calls [`Grammar::pair`] as LALRPOP's parser was called.
#[derive(Default)]
pub struct PairParser;

#[allow(dead_code, missing_docs, private_interfaces, unused_qualifications, clippy::all)]
impl PairParser {
    pub fn new() -> Self {
        Self
    }

    pub fn parse<'s, Item: Triple<Word<'s>, (), Problem>, Items: IntoIterator<Item = Item>>(&self, tokens: Items) -> core::result::Result<(&'s str, &'s str), lalrpop_util::ParseError<(), Word<'s>, Problem>> {
        let reading = Reading::new();
        let mut lexer_failure = None;
        let tokens = reading.feed(tokens.into_iter(), &mut lexer_failure);
        let result = Grammar::pair().max_depth(usize::MAX).parse_tokens(tokens);
        if let Some(error) = lexer_failure.filter(|_| result.as_ref().is_err_and(|error| error.kind() == lexparse::ParseErrorKind::Lexical)) {
            return Err(lalrpop_util::ParseError::User { error });
        }
        result.map_err(|error| reading.error(&error))
    }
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
            while kept.len() < given + 1 && failure.is_none() {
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
}

/// A token between its locations, alone or in a `Result`.
#[allow(unused_qualifications)]
pub trait Triple<T, L, E> {
    /// It as a `Result`.
    fn into_result(self) -> core::result::Result<(L, T, L), E>;
}

#[allow(unused_qualifications)]
impl<T, E> Triple<T, (), E> for T {
    fn into_result(self) -> core::result::Result<((), T, ()), E> {
        Ok(((), self, ()))
    }
}

#[allow(unused_qualifications)]
impl<T, E> Triple<T, (), E> for core::result::Result<T, E> {
    fn into_result(self) -> core::result::Result<((), T, ()), E> {
        self.map(|token| ((), token, ()))
    }
}
