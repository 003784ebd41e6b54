// Made by `lexparse import`.

use lalrpop_util::{ErrorRecovery, ParseError};
use super::{Problem, Word};

lexparse::grammar! {
    /// The parser.
    #[allow(unused, clippy::all)]
    pub parser Grammar<'s, 'e>;
    context cx: Parameters<'s, 'e>;
    error lalrpop_util::ParseError<usize, Word<'s>, Problem>;
    tokens Word<'s> {
        "=" => Word::Mark('='),
        ";" => Word::Mark(';'),
        #[name = "mark"] Mark(token: Word<'s>) => token @ Word::Mark(_),
        Name(v0: &'s str) => Word::Name(v0),
        #[name = "range"] Range(v0: u8, v1: u8) => Word::Range { low: v0, high: v1 },
    }

    pub settings -> Vec<String> {
        (setting ";")*,
    }

    setting -> String {
        name:Name equals:equals_token (low, high):Range => (|| -> core::result::Result<String, lalrpop_util::ParseError<usize, Word<'s>, Problem>> { match low <= high {
            true => Ok(format!("{name} {equals:?} {}", high - low)),
            false => Err(ParseError::User { error: Problem::Backwards }),
        } })()?,
        v0:Mark+ => format!("{:?}", v0),
        error:error => {
            let start = span!().start;
            let error: lalrpop_util::ErrorRecovery<usize, Word<'s>, Problem> = cx.reading.recovery(error!(error), span!(error));
            let lost: &mut Vec<ErrorRecovery<usize, Word<'_>, Problem>> = cx.lost;
            lost.push(error);
            format!("lost at {start}")
        },
    }

    #[inline]
    equals_token -> Word<'s> { "=" => Word::Mark('=') }
}

/// Calls [`Grammar::settings`] as LALRPOP's parser was called.
#[derive(Default)]
pub struct SettingsParser;

#[allow(dead_code, missing_docs, private_interfaces, unused_qualifications, clippy::all)]
impl SettingsParser {
    pub fn new() -> Self {
        Self
    }

    pub fn parse<'s, 'e, Item: Triple<Word<'s>, Problem>, Items: IntoIterator<Item = Item>>(&self, lost: &'e mut Vec<ErrorRecovery<usize, Word<'s>, Problem>>, tokens: Items) -> core::result::Result<Vec<String>, lalrpop_util::ParseError<usize, Word<'s>, Problem>> {
        let reading = Reading::new();
        let mut lexer_failure = None;
        let tokens = reading.feed(tokens.into_iter(), &mut lexer_failure);
        let mut cx = Parameters { lost, reading };
        let tokens: Vec<_> = tokens.collect();
        let blank_text = " ".repeat(tokens.iter().map(|token| token.1.end).max().unwrap_or(0));
        let result = Reading::<Word<'s>>::verdict(Grammar::settings(&mut cx).max_depth(usize::MAX).without_repairs().parse_recover(lexparse::Tokens::new(&*blank_text, tokens.into_iter())));
        if let Some(error) = lexer_failure.filter(|_| true) {
            return Err(lalrpop_util::ParseError::User { error });
        }
        result.map_err(|error| { let own = cx.reading.error(&error); error.into_cause().unwrap_or(own) })
    }
}

/// What actions see besides their values.
#[allow(dead_code, missing_docs, private_interfaces)]
pub struct Parameters<'s, 'e> {
    pub lost: &'e mut Vec<ErrorRecovery<usize, Word<'s>, Problem>>,
    pub reading: Reading<Word<'s>>,
}

/// The tokens of one parse, for the places and the errors that LALRPOP gave.
pub struct Reading<T> {
    tokens: std::rc::Rc<std::cell::RefCell<Vec<(usize, T, usize)>>>,
    /// The end and start of each rule that has matched nothing, or ends with one that has.
    gaps: std::collections::BTreeSet<(usize, usize)>,
}

#[allow(dead_code, unused_qualifications, clippy::all)]
impl<T: Clone> Reading<T> {
    /// For a parse that has read nothing.
    pub fn new() -> Self {
        Self { tokens: Default::default(), gaps: Default::default() }
    }

    /// The first token from `offset` on.
    fn token_from(&self, offset: usize) -> Option<(usize, T, usize)> {
        let tokens = self.tokens.borrow();
        tokens.get(tokens.partition_point(|token| token.0 < offset)).cloned()
    }

    /// Passes `tokens` on and keeps a copy of each, up to the first that is a `failure`.
    fn feed<'a, E>(
        &self,
        tokens: impl Iterator<Item = impl Triple<T, E>> + 'a,
        failure: &'a mut Option<E>,
    ) -> impl Iterator<Item = (core::result::Result<T, &'static str>, lexparse::Span)> + 'a
    where
        T: 'a,
    {
        let (kept, mut tokens, mut given) = (self.tokens.clone(), tokens.fuse(), 0);
        std::iter::from_fn(move || {
            let mut kept = kept.borrow_mut();
            while kept.len() < given + 1 && failure.is_none() {
                match tokens.next().map(Triple::into_result) {
                    Some(Ok(token)) => kept.push(token),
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

    fn error<C, E>(&self, error: &lexparse::ParseError<C>) -> lalrpop_util::ParseError<usize, T, E> {
        let names: &[(&str, &str)] = &[("mark", "\"mark\""), ("range", "\"range\"")];
        let rename = |name: &str| names.iter().find(|pair| pair.0 == name).map_or_else(|| name.replace('`', "\""), |pair| pair.1.to_owned());
        let expected = error.expected().into_iter().map(rename).collect();
        let location = error.span().start;
        let found = self.token_from(location);
        match (error.kind(), found) {
            (lexparse::ParseErrorKind::UnexpectedEnd, _) => lalrpop_util::ParseError::UnrecognizedEof { location, expected },
            (lexparse::ParseErrorKind::Lexical, _) | (_, None) => lalrpop_util::ParseError::InvalidToken { location },
            (_, Some(token)) => lalrpop_util::ParseError::UnrecognizedToken { token, expected },
        }
    }

    /// The value of a `!` that stands for `lost`. What was read before the error is not dropped.
    fn recovery<C, E>(&self, error: &lexparse::ParseError<C>, lost: lexparse::Span) -> lalrpop_util::ErrorRecovery<usize, T, E> {
        let tokens = std::iter::successors(self.token_from(error.span().start), |token| self.token_from(token.2.max(token.0 + 1)));
        let dropped_tokens = tokens.take_while(|token| token.0 < lost.end).collect();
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
pub trait Triple<T, E> {
    /// It as a `Result`.
    fn into_result(self) -> core::result::Result<(usize, T, usize), E>;
}

#[allow(unused_qualifications)]
impl<T, E> Triple<T, E> for (usize, T, usize) {
    fn into_result(self) -> core::result::Result<Self, E> {
        Ok(self)
    }
}

#[allow(unused_qualifications)]
impl<T, E> Triple<T, E> for core::result::Result<(usize, T, usize), E> {
    fn into_result(self) -> Self {
        self
    }
}
