//! Input that comes bit by bit: `push`, `expected_after` and `parse_reader`.

use std::io::{self, Read};

use lexparse::{ParseErrorKind, PushParser};

use crate::calc::{Calc, Token};

#[test]
fn a_refused_token_changes_nothing() {
    let mut parser: PushParser<Calc, Token, i64> = Calc::expr().max_depth(3).push();
    for token in [Token::Int(2), Token::Star, Token::Open, Token::Int(3)] {
        let before: Vec<_> = parser.expected().collect();
        let refused = parser.feed(Token::Close, 0..0).unwrap_err();
        assert_eq!(refused.expected().collect::<Vec<_>>(), before);
        parser.feed(token, 0..0).unwrap();
    }
    assert_eq!(
        parser.feed(Token::Plus, 0..0).unwrap_err().kind(),
        ParseErrorKind::TooDeep
    );
    parser.feed(Token::Close, 0..0).unwrap();
    assert_eq!(
        std::thread::spawn(|| parser.finish()).join().unwrap(),
        Ok(6)
    );
}

#[test]
fn finishing_too_soon_is_incomplete() {
    let mut parser = Calc::expr().push();
    parser.feed(Token::Minus, 3..4).unwrap();
    let error = parser.finish().unwrap_err();
    assert_eq!((error.is_incomplete(), error.span()), (true, 4..4));
}

#[test]
fn completion_follows_the_prefix() {
    let after = |prefix| Calc::expr().expected_after(prefix).collect::<Vec<_>>();
    assert_eq!(after(""), ["`-`", "`(`", "Int"]);
    assert_eq!(after("(1 < 2"), ["`+`", "`-`", "`*`", "`^`", "`)`"]);
    assert_eq!(after("1 )"), [""; 0]);
}

/// Gives one byte at a time, and then ends or fails.
struct Trickle<'a>(&'a [u8], Option<io::ErrorKind>);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.1 {
            Some(kind) if self.0.is_empty() => Err(kind.into()),
            _ => self.0.read(&mut buffer[..1]),
        }
    }
}

#[test]
fn a_reader_gives_what_the_text_gives() {
    for source in ["12 + 345 * 2", "(12 + ", "1 é 2", "1 2", ""] {
        let from_reader = Calc::expr().parse_reader(Trickle(source.as_bytes(), None));
        assert_eq!(from_reader, Calc::expr().parse(source));
    }
}

#[test]
fn a_failing_reader_is_an_io_error_with_its_offset() {
    let reader = Trickle(b"1 + 2", Some(io::ErrorKind::ConnectionReset));
    let error = Calc::expr().parse_reader(reader).unwrap_err();
    assert_eq!((error.kind(), error.span().end), (ParseErrorKind::Io, 5));
    assert!(error.message().contains("connection reset"), "{error}");
}
