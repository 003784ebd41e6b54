// Made by `lexparse import`.

// A grammar with the built-in lexer.
use std::collections::HashMap;

#[allow(missing_docs)]
#[derive(lexparse::Lexer, Clone, Copy, Debug, PartialEq, Eq)]
#[lexer(skip = r"\s+")]
// to the end of the line
#[lexer(skip = "#[ -~]*")]
pub enum Token<'input> {
    #[regex("(?i)let")]
    Let(&'input str),
    #[token(";")]
    Semicolon,
    #[token("=")]
    Equals,
    #[token("%")]
    Percent,
    #[token("^")]
    Caret,
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("!")]
    Bang,
    #[token("@1")]
    Token1,
    #[token("@2")]
    Token2,
    #[token("@3")]
    Token3,
    #[token("@4")]
    Token4,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[regex("[a-z]+")]
    Name(&'input str),
    #[regex("[0-9]+")]
    Pattern(&'input str),
}

lexparse::grammar! {
    /// The parser.
    #[allow(unused, clippy::all)]
    pub parser Grammar<'input, 'a>;
    context cx: Parameters<'input, 'a>;
    tokens Token<'input>;

    pub ledger -> Vec<i64> {
        v0:list_entry => {
            cx.reading.note(span!());
            v0
        },
    }

    entry -> i64 {
        Let name:Name "=" value:sum => {
            let names: &mut HashMap<String, i64> = cx.names;
            if value < 0 {
                return 0;
            }
            names.insert(name.to_owned(), value);
            value
        },
        sum,
    }

    pub sum -> i64 {
        a:sum sign:sign_both b:sum_1 => if sign == "+" { a + b } else { a - b },
        #[cfg(any())]
        sum "%" sum_1 => unknown(),
        sum_1,
    }

    sum_1 -> i64 {
        v0:sum_0 "^" v2:sum_1 => i64::pow(v0, v2 as u32),
        sum_0,
    }

    sum_0 -> i64 {
        v0:Pattern => {
            let scale: i64 = cx.scale;
            v0.parse::<i64>().unwrap() * scale
        },
        v0:Name => {
            let names: &mut HashMap<String, i64> = cx.names;
            names[v0]
        },
        "(" top ")",
    }

    top -> i64 {
        sum,
    }

    blank {
        () => {
            cx.reading.note(span!());
            ()
        },
        "!" => (),
    }

    pub places -> Vec<usize> {
        v0:"@1" v2:top? v4:";" => {
            let a = if span!(v2).is_empty() { span!(v0).end } else { span!(v2).start };
            let b = if span!(v2).is_empty() { span!(v4).start } else { span!(v2).end };
            vec![a, b]
        },
        v0:"@2" v2:"!"? ";" => {
            let a = if span!(v2).is_empty() { span!(v0).end } else { span!(v2).start };
            let b = if span!(v2).is_empty() { span!(v0).end } else { span!(v2).end };
            vec![a, b]
        },
        v0:"@3" v2:blank ";" => {
            let a = span!(v0).end;
            let b = cx.reading.end(span!(v2));
            vec![a, b]
        },
        "@4" (a, b):around ";" => vec![a, b],
    }

    around -> (usize, usize) {
        "!"? => {
            let v0 = cx.reading.start(span!());
            let v2 = cx.reading.end(span!());
            cx.reading.note(span!());
            (v0, v2)
        },
    }

    // A list that may end with its separator.
    list_entry -> Vec<i64> {
        mut all:(entry ";")* last:entry? => {
            cx.reading.note(span!());
            all.extend(last);
            all
        },
    }

    sign_both -> &'input str {
        plus_token,
        minus_token,
    }

    #[inline]
    plus_token -> &'input str { "+" => "+" }

    #[inline]
    minus_token -> &'input str { "-" => "-" }
}

/// Calls [`Grammar::ledger`] as LALRPOP's parser was called.
#[derive(Default)]
pub struct LedgerParser;

#[allow(dead_code, missing_docs, private_interfaces, unused_qualifications, clippy::all)]
impl LedgerParser {
    pub fn new() -> Self {
        Self
    }

    pub fn parse<'input, 'a>(&self, scale: i64, names: &'a mut HashMap<String, i64>, input: &'input str) -> core::result::Result<Vec<i64>, lexparse::ParseError> {
        let reading = Reading::new(input);
        let mut cx = Parameters { scale, names, reading };
        Grammar::ledger(&mut cx).max_depth(usize::MAX).parse(input)
    }
}

/// Calls [`Grammar::sum`] as LALRPOP's parser was called.
#[derive(Default)]
pub struct SumParser;

#[allow(dead_code, missing_docs, private_interfaces, unused_qualifications, clippy::all)]
impl SumParser {
    pub fn new() -> Self {
        Self
    }

    pub fn parse<'input, 'a>(&self, scale: i64, names: &'a mut HashMap<String, i64>, input: &'input str) -> core::result::Result<i64, lexparse::ParseError> {
        let reading = Reading::new(input);
        let mut cx = Parameters { scale, names, reading };
        Grammar::sum(&mut cx).max_depth(usize::MAX).parse(input)
    }
}

/// Calls [`Grammar::places`] as LALRPOP's parser was called.
#[derive(Default)]
pub struct PlacesParser;

#[allow(dead_code, missing_docs, private_interfaces, unused_qualifications, clippy::all)]
impl PlacesParser {
    pub fn new() -> Self {
        Self
    }

    pub fn parse<'input, 'a>(&self, scale: i64, names: &'a mut HashMap<String, i64>, input: &'input str) -> core::result::Result<Vec<usize>, lexparse::ParseError> {
        let reading = Reading::new(input);
        let mut cx = Parameters { scale, names, reading };
        Grammar::places(&mut cx).max_depth(usize::MAX).parse(input)
    }
}

/// What actions see besides their values.
#[allow(dead_code, missing_docs, private_interfaces)]
pub struct Parameters<'input, 'a> {
    pub scale: i64,
    pub names: &'a mut HashMap<String, i64>,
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
    fn token_from(&self, offset: usize) -> Option<(usize, (), usize)> {
        let (_, span) = <Token<'input> as lexparse::Lexer>::lexer(self.input.get(offset..)?).spanned().next()?;
        let (start, end) = (offset + span.start, offset + span.end);
        Some((start, (), end))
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
}
