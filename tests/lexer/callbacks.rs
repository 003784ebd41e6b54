//! Values, callbacks, extras and error types.

use std::borrow::Cow;
use std::num::ParseIntError;

use lexparse::{Filter, FilterResult, LexError, LexErrorKind, Lexer, Scanner, Skip};

use crate::support::{first_error, lex, on_small_stack, tokens};

#[rustfmt::skip]
#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip " +")]
enum Value<'a> {
    #[regex("[a-z]+")] Text(&'a str),
    #[regex("[A-Z]+")] Owned(String),
    #[regex("#+")] Bytes(&'a [u8]),
    #[regex("%+")] Either(Cow<'a, str>),
    #[regex("[0-9]+")] Small { value: u8 },
    #[token("true")] #[token("false")] Bool(bool),
    #[allow(dead_code)] Supplied(u8, u8),
}

#[test]
fn a_field_without_a_callback_gets_the_text_or_parses_it() {
    let expected = [
        Value::Text("ab"),
        Value::Owned("CD".into()),
        Value::Bytes(b"##"),
        Value::Either("%".into()),
        Value::Small { value: 255 },
        Value::Bool(false),
    ];
    assert_eq!(tokens::<Value>("ab CD ## % 255 false"), expected);
}

#[test]
fn a_failed_conversion_says_why_and_lexing_goes_on() {
    let error = first_error::<Value>("a 256");
    let message = "invalid value `256`: number too large to fit in target type";
    assert_eq!((error.message(), error.span()), (message, 2..5));
    assert_eq!(lex::<Value>("256 a"), ["error 0..3", "Text(\"a\") 4..5"]);
}

#[test]
fn byte_input_needs_utf8_only_where_a_value_does() {
    #[rustfmt::skip]
    #[derive(Lexer, Debug)]
    #[lexer(utf8 = false)]
    #[allow(dead_code)]
    enum T<'s> {
        #[token(b"\xFF\x00")] Magic,
        #[regex(b"<[^>]*>")] Raw(Vec<u8>),
        #[regex(b"'.'")] Text(&'s str),
        #[regex("[0-9]+")] Int(u32),
        #[regex("é.")] Wide,
    }
    let expected = [
        "Magic 0..2",
        "Raw([60, 128, 62]) 2..5",
        "Int(12) 5..7",
        "error 7..8",
    ];
    assert_eq!(lex::<T>(b"\xFF\x00<\x80>12\x80"), expected);
    assert_eq!(lex::<T>(b"'a''\xE9'"), ["Text(\"'a'\") 0..3", "error 3..6"]);
    assert_eq!(lex::<T>("é😀".as_bytes()), ["Wide 0..6"]);
    assert_eq!(
        first_error::<T>(b"\x80").message(),
        "unexpected byte `\\x80`"
    );
    assert_eq!(
        first_error::<T>(b"\xFE\xFF\0a").kind(),
        LexErrorKind::Encoding
    );
}

fn digit(scanner: &Scanner<Form>) -> u8 {
    scanner.slice().as_bytes()[1] - b'0'
}

fn filter<T>(scanner: &Scanner<Form>, value: T) -> Filter<T> {
    if digit(scanner) == 0 {
        Filter::Skip
    } else {
        Filter::Emit(value)
    }
}

fn fallible<T>(scanner: &Scanner<Form>, value: T) -> FilterResult<T, &'static str> {
    match digit(scanner) {
        0 => FilterResult::Skip,
        1 => FilterResult::Emit(value),
        _ => FilterResult::Error("too big"),
    }
}

#[rustfmt::skip]
#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip("s.", |s| if digit(s) == 0 { Ok(Skip) } else { Err("not zero") }))]
#[lexer(skip("t.", |_| ()))]
enum Form {
    #[regex("a.", digit)]
    #[regex("b.", |s| s.slice()[1..].parse().ok())]
    #[regex("c.", callback = |s| s.slice()[1..].parse())]
    #[regex("d.", |s| filter(s, 7))]
    #[regex("e.", |s| fallible(s, 7))]
    #[regex("f.", |s| { let digit = digit(s).checked_sub(1)?; Some(digit) })]
    Valued(u8),
    #[regex("g.", |s| digit(s) != 0)]
    #[regex("h.", lexparse::skip)]
    #[regex("i.", |s| filter(s, ()))]
    #[regex("j.", |s| Self::Valued(digit(s)))]
    #[regex("k.", |s| s.slice()[1..].parse().map(Form::Valued))]
    #[regex("l.", |s| filter(s, Form::Valued(8)))]
    #[regex("m.", |s| fallible(s, Form::Valued(9)))]
    #[regex("n.", |s| Err::<(), _>(LexError::new(s.span().start + 1..s.span().end, "here")))]
    Unit,
}

#[test]
fn every_form_of_result_is_understood() {
    use Form::{Unit, Valued};
    let valued = [
        Valued(1),
        Valued(2),
        Valued(3),
        Valued(7),
        Valued(7),
        Valued(0),
    ];
    assert_eq!(tokens::<Form>("a1b2c3d0d1e0e1f1"), valued);
    let unit = [Unit, Unit, Valued(4), Valued(5), Valued(8), Valued(9)];
    assert_eq!(tokens::<Form>("g1h1i0i1j4k5l0l1m0m1s0t0"), unit);
}

#[test]
fn every_form_of_failure_has_a_message_and_a_span() {
    for (source, message, span) in [
        ("t0bx", "invalid token `bx`", 2..4),
        ("t0cx", "invalid digit found in string", 2..4),
        ("t0e2", "too big", 2..4),
        ("t0g0", "invalid token `g0`", 2..4),
        ("t0s1", "not zero", 2..4),
        ("t0n1", "here", 3..4),
    ] {
        let error = first_error::<Form>(source);
        assert_eq!((error.message(), error.span()), (message, span));
    }
}

#[derive(Debug, PartialEq)]
enum Mine {
    Lexical(LexErrorKind),
    Number,
    Odd(char),
}

impl From<LexError> for Mine {
    fn from(error: LexError) -> Self {
        Self::Lexical(error.kind())
    }
}

impl From<ParseIntError> for Mine {
    fn from(_: ParseIntError) -> Self {
        Self::Number
    }
}

#[test]
fn a_user_error_type_takes_both_kinds_of_error() {
    #[rustfmt::skip]
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(error = Mine)]
    enum T { #[regex("[0-9]+", |s| s.slice().parse())] Int(u8) }
    #[rustfmt::skip]
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(error(Mine, |s| Mine::Odd(s.slice().chars().next().unwrap())))]
    enum Made { #[token("a")] A }

    let expected = [
        Err(Mine::Number),
        Err(Mine::Lexical(LexErrorKind::NoMatch)),
        Ok(T::Int(1)),
    ];
    assert_eq!(T::lexer("999?1").collect::<Vec<_>>(), expected);
    assert_eq!(first_error::<Made>("a?"), Mine::Odd('?'));
    assert_eq!(T::__describe(&Mine::Number).message, "Number");
}

#[rustfmt::skip]
#[derive(Lexer, Debug, PartialEq, Clone)]
#[lexer(extras = usize, skip(r"\n", |s| s.extras += 1))]
enum Outer<'s> {
    #[token("\"")] Quote,
    #[regex("[0-9]:", |s| { s.bump(s.slice()[..1].parse().unwrap()); s.slice() })] Counted(&'s str),
    #[regex("x+y", |s| s.truncate(1))] First,
    #[token("y")] Last,
}

#[rustfmt::skip]
#[derive(Lexer, Debug, PartialEq)]
#[lexer(extras = usize)]
enum Inner { #[regex("[^\"]+")] Text, #[token("\"")] Quote }

#[test]
fn extras_and_the_position_survive_a_morph() {
    let mut outer = Outer::lexer_with_extras("\n\"a b\"\n\"", 10);
    assert_eq!(outer.next(), Some(Ok(Outer::Quote)));
    let mut inner = outer.morph::<Inner>();
    assert_eq!(
        (inner.next(), inner.slice()),
        (Some(Ok(Inner::Text)), "a b")
    );
    assert_eq!(
        (inner.next(), inner.remainder()),
        (Some(Ok(Inner::Quote)), "\n\"")
    );
    let mut outer = inner.morph::<Outer>();
    assert_eq!(outer.clone().count(), 1);
    assert_eq!((outer.next(), outer.extras), (Some(Ok(Outer::Quote)), 12));
    assert_eq!(
        (outer.next(), outer.span(), outer.next()),
        (None, 8..8, None)
    );
}

#[test]
fn a_callback_can_lengthen_or_shorten_its_token() {
    assert_eq!(
        lex::<Outer>("2:\"\"\""),
        ["Counted(\"2:\\\"\\\"\") 0..4", "Quote 4..5"]
    );
    assert_eq!(
        lex::<Outer>("xxy"),
        ["First 0..1", "First 1..2", "Last 2..3"]
    );
}

#[test]
#[should_panic(expected = "between characters")]
fn bumping_into_a_character_panics() {
    Outer::lexer("1:é").next();
}

#[test]
fn a_lexer_with_many_callbacks_runs_each_on_a_small_stack() {
    macro_rules! letters {
        ($($text:literal)*) => {
            #[derive(Lexer, Debug, PartialEq)]
            #[lexer(skip(" ", |_| ()))]
            enum T { $(#[token($text, |_| $text.repeat(2))])* Twice(String) }
        };
    }
    letters!(
        "a" "b" "c" "d" "e" "f" "g" "h" "i" "j" "k" "l" "m" "n" "o" "p" "q" "r" "s" "t" "u" "v" "w"
        "x" "y" "z" "A" "B" "C" "D" "E" "F" "G" "H" "I" "J" "K" "L" "M" "N" "O" "P" "Q" "R" "S" "T"
        "U" "V" "W" "X" "Y" "Z"
    );
    on_small_stack(|| {
        assert_eq!(
            tokens::<T>("a Z"),
            [T::Twice("aa".into()), T::Twice("ZZ".into())]
        );
    });
}
