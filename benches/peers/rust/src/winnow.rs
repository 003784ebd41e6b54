//! JSON in winnow, in the form that its guide gives for speed: on bytes, dispatching on the next
//! one, with the cheapest error type.

use std::borrow::Cow;

use bench_common::failure;
use bench_common::json::ast::Value;
use bench_common::json::escape::unescape;
use winnow::ascii::{digit0, digit1, multispace0};
use winnow::combinator::{
    alt, delimited, dispatch, empty, fail, opt, peek, repeat, separated, separated_pair, terminated,
};
use winnow::error::EmptyError;
use winnow::prelude::*;
use winnow::stream::{Accumulate, AsChar};
use winnow::token::{any, one_of, take_while};

type Parsed<T> = Result<T, EmptyError>;

pub fn count(text: &str) -> Result<u64, String> {
    (multispace0, nodes)
        .map(|(_, count)| count)
        .parse(text.as_bytes())
        .map_err(failure)
}

pub fn tree(text: &str) -> Result<Value<'_>, String> {
    (multispace0, value)
        .map(|(_, value)| value)
        .parse(text.as_bytes())
        .map_err(failure)
}

fn value<'s>(input: &mut &'s [u8]) -> Parsed<Value<'s>> {
    let member = separated_pair(string, (multispace0, b':', multispace0), value);
    let mut object = list(b'{', member, b'}').map(Value::Object);
    let value = dispatch! { peek(any);
        b'n' => "null".map(|_| Value::Null),
        b't' => "true".map(|_| Value::Bool(true)),
        b'f' => "false".map(|_| Value::Bool(false)),
        b'"' => string.map(Value::String),
        b'[' => list(b'[', value, b']').map(Value::Array),
        b'{' => object.by_ref(),
        _ => number.verify_map(|digits| text(digits).parse().ok()).map(Value::Number),
    };
    terminated(value, multispace0).parse_next(input)
}

fn nodes(input: &mut &[u8]) -> Parsed<u64> {
    let member = (raw_string, multispace0, b':', multispace0, nodes).map(|parts| parts.4 + 1);
    let mut object = list(b'{', member, b'}').map(|Total(total)| total + 1);
    let nodes = dispatch! { peek(any);
        b'n' => "null".value(1),
        b't' => "true".value(1),
        b'f' => "false".value(1),
        b'"' => raw_string.value(1),
        b'[' => list(b'[', nodes, b']').map(|Total(total)| total + 1),
        b'{' => object.by_ref(),
        _ => number.value(1),
    };
    terminated(nodes, multispace0).parse_next(input)
}

struct Total(u64);

impl Accumulate<u64> for Total {
    fn initial(_capacity: Option<usize>) -> Self {
        Self(0)
    }

    fn accumulate(&mut self, count: u64) {
        self.0 += count;
    }
}

fn list<'s, T, All: Accumulate<T>>(
    open: u8,
    item: impl Parser<&'s [u8], T, EmptyError>,
    close: u8,
) -> impl Parser<&'s [u8], All, EmptyError> {
    delimited(
        (open, multispace0),
        separated(0.., item, (b',', multispace0)),
        close,
    )
}

fn number<'s>(input: &mut &'s [u8]) -> Parsed<&'s [u8]> {
    let whole = alt((b'0'.void(), (one_of(b'1'..=b'9'), digit0).void()));
    let exponent = (one_of([b'e', b'E']), opt(one_of([b'+', b'-'])), digit1);
    (opt(b'-'), whole, opt((b'.', digit1)), opt(exponent))
        .take()
        .parse_next(input)
}

fn string<'s>(input: &mut &'s [u8]) -> Parsed<Cow<'s, str>> {
    let decode = |(escapes, body): (usize, &'s [u8])| match escapes {
        0 => Some(Cow::Borrowed(text(body))),
        _ => unescape(text(body)).ok().map(Cow::Owned),
    };
    raw_string.verify_map(decode).parse_next(input)
}

/// The number of escapes in a string, and what stands between its quotes.
fn raw_string<'s>(input: &mut &'s [u8]) -> Parsed<(usize, &'s [u8])> {
    let plain = || take_while(0.., |byte| byte >= b' ' && byte != b'"' && byte != b'\\');
    let escape = dispatch! { any;
        b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't' => empty,
        b'u' => take_while(4, AsChar::is_hex_digit).void(),
        _ => fail,
    };
    let body = (plain(), repeat(0.., (b'\\', escape, plain()))).map(|(_, escapes)| escapes);
    delimited(b'"', body.with_taken(), b'"').parse_next(input)
}

fn text(bytes: &[u8]) -> &str {
    // SAFETY: the input is a `str`, and this part of it was cut next to ASCII characters.
    unsafe { str::from_utf8_unchecked(bytes) }
}
