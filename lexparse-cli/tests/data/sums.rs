// Made by `lexparse import`.

// Recovery with the built-in lexer, whose `Token` needs no `use`.
use lalrpop_util::ErrorRecovery;
#[allow(unused_imports)]
pub use lalrpop_util::lexer::Token;

#[allow(missing_docs)]
#[derive(lexparse::Lexer, Clone, Copy, Debug, PartialEq, Eq)]
#[lexer(skip = r"\s+")]
pub enum Lexeme<'input> {
    #[token(";")]
    Semicolon,
    #[token("+")]
    Plus,
    #[regex("[0-9]+")]
    Pattern(&'input str),
}

lexparse::grammar! {
    /// The parser.
    #[allow(unused, clippy::all)]
    pub parser Grammar<'input, 'e>;
    context cx: Parameters<'input, 'e>;
    tokens Lexeme<'input>;

    pub sums -> Vec<u32> {
        (sum ";")*,
    }

    sum -> u32 {
        a:number "+" b:number => a + b,
        v0:error => {
            let v0: lalrpop_util::ErrorRecovery<usize, lalrpop_util::lexer::Token<'input>, &'static str> = cx.reading.recovery(error!(v0), span!(v0));
            let lost: &mut Vec<ErrorRecovery<usize, Token<'_>, &'static str>> = cx.lost;
            lost.push(v0);
            0
        },
    }

    number -> u32 {
        v0:Pattern => v0.parse().unwrap(),
    }
}

/// Calls [`Grammar::sums`] as LALRPOP's parser was called.
#[derive(Default)]
pub struct SumsParser;

#[allow(dead_code, missing_docs, private_interfaces, unused_qualifications, clippy::all)]
impl SumsParser {
    pub fn new() -> Self {
        Self
    }

    pub fn parse<'input, 'e>(&self, lost: &'e mut Vec<ErrorRecovery<usize, Token<'input>, &'static str>>, input: &'input str) -> core::result::Result<Vec<u32>, lalrpop_util::ParseError<usize, lalrpop_util::lexer::Token<'input>, &'static str>> {
        let reading = Reading::new(input);
        let mut cx = Parameters { lost, reading };
        let result = Reading::verdict(Grammar::sums(&mut cx).max_depth(usize::MAX).without_repairs().parse_recover(input));
        result.map_err(|error| cx.reading.error(&error))
    }
}

/// What actions see besides their values.
#[allow(dead_code, missing_docs, private_interfaces)]
pub struct Parameters<'input, 'e> {
    pub lost: &'e mut Vec<ErrorRecovery<usize, Token<'input>, &'static str>>,
    pub reading: Reading<'input>,
}

/// The tokens of one parse, for the places and the errors that LALRPOP gave.
pub struct Reading<'input> {
    input: &'input str,
    /// The end and start of each rule that has matched nothing, or ends with one that has.
    gaps: std::collections::BTreeSet<(usize, usize)>,
}

#[allow(dead_code, unused_qualifications, clippy::all)]
impl<'input> Reading<'input> {
    /// For a parse of `input`.
    pub fn new(input: &'input str) -> Self {
        Self { input, gaps: Default::default() }
    }

    /// The first token from `offset` on.
    fn token_from(&self, offset: usize) -> Option<(usize, lalrpop_util::lexer::Token<'input>, usize)> {
        let (_, span) = <Lexeme<'input> as lexparse::Lexer>::lexer(self.input.get(offset..)?).spanned().next()?;
        let (start, end) = (offset + span.start, offset + span.end);
        Some((start, lalrpop_util::lexer::Token(0, &self.input[start..end]), end))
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

    fn error<C, E>(&self, error: &lexparse::ParseError<C>) -> lalrpop_util::ParseError<usize, lalrpop_util::lexer::Token<'input>, E> {
        let names: &[(&str, &str)] = &[("Pattern", "r#\"[0-9]+\"#")];
        let rename = |name: &str| names.iter().find(|pair| pair.0 == name).map_or_else(|| name.replace('`', "\""), |pair| pair.1.to_owned());
        let expected = error.expected().into_iter().map(rename).collect();
        let location = match error.kind() {
            lexparse::ParseErrorKind::UnexpectedEnd => <Lexeme<'input> as lexparse::Lexer>::lexer(self.input).spanned().last().map_or(0, |token| token.1.end),
            _ => error.span().start,
        };
        let found = self.token_from(location);
        match (error.kind(), found) {
            (lexparse::ParseErrorKind::UnexpectedEnd, _) => lalrpop_util::ParseError::UnrecognizedEof { location, expected },
            (lexparse::ParseErrorKind::Lexical, _) | (_, None) => lalrpop_util::ParseError::InvalidToken { location },
            (_, Some(token)) => lalrpop_util::ParseError::UnrecognizedToken { token, expected },
        }
    }

    /// The value of a `!` that stands for `lost`. What was read before the error is not dropped.
    fn recovery<C, E>(&self, error: &lexparse::ParseError<C>, lost: lexparse::Span) -> lalrpop_util::ErrorRecovery<usize, lalrpop_util::lexer::Token<'input>, E> {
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
