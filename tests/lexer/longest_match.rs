//! Which rule wins, and what an error covers.

use lexparse::{LexErrorKind, Lexer};

use crate::support::{first_error, lex, on_small_stack, tokens};

#[rustfmt::skip]
#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip = "[ \n]+", skip = "//.*")]
enum Word {
    #[regex("[a-z]+")] Name,
    #[token("int")] Int,
    #[token("not")] Not,
    #[token("not in")] NotIn,
    #[regex(r#""([^"\\]|\\.)*""#)] Text,
}

#[test]
fn a_keyword_beats_a_name_only_of_its_own_length() {
    assert_eq!(
        tokens::<Word>("int integer in"),
        [Word::Int, Word::Name, Word::Name]
    );
}

#[test]
fn a_longer_keyword_that_fails_falls_back_to_the_shorter() {
    assert_eq!(lex::<Word>("not x"), ["Not 0..3", "Name 4..5"]);
    assert_eq!(lex::<Word>("not i"), ["Not 0..3", "Name 4..5"]);
    assert_eq!(lex::<Word>("not in"), ["NotIn 0..6"]);
}

#[test]
fn a_loop_that_finds_no_end_falls_back_to_its_first_character() {
    #[rustfmt::skip]
    #[derive(Lexer, Debug)]
    enum T { #[token("a")] A, #[token("b")] B, #[regex("[ab]*c")] C }
    assert_eq!(lex::<T>("aba"), ["A 0..1", "B 1..2", "A 2..3"]);
    assert_eq!(lex::<T>("abac"), ["C 0..4"]);
}

#[test]
fn a_prefix_without_digits_falls_back_to_the_zero() {
    #[rustfmt::skip]
    #[derive(Lexer, Debug)]
    enum T { #[token("-")] Minus, #[regex("-?(0[xob])?[0-9]+")] Int }
    assert_eq!(lex::<T>("-0x"), ["Int 0..2", "error 2..3"]);
}

#[test]
fn an_exponent_without_digits_is_not_part_of_the_float() {
    #[rustfmt::skip]
    #[derive(Lexer, Debug)]
    enum T { #[regex(r"[0-9]+\.[0-9]+([eE][+-]?[0-9]+)?")] Float(f64) }
    assert_eq!(lex::<T>("2.3e"), ["Float(2.3) 0..3", "error 3..4"]);
    assert_eq!(lex::<T>("2.3e+1"), ["Float(23.0) 0..6"]);
}

#[test]
fn ties_go_to_priority_then_token_then_order() {
    #[rustfmt::skip]
    #[derive(Lexer, Debug, PartialEq)]
    enum T {
        #[regex("[abcd]")] First,
        #[regex("[b-e]")] Second,
        #[regex("[cz]", priority = 1)] Urgent,
        #[token("d")] Literal,
        #[regex("[a-y]", priority = -1)] Last,
    }
    let expected = [
        T::First,
        T::First,
        T::Urgent,
        T::Literal,
        T::Second,
        T::Last,
    ];
    assert_eq!(tokens::<T>("abcdef"), expected);
}

#[test]
fn a_dot_and_an_error_each_take_a_whole_character() {
    #[rustfmt::skip]
    #[derive(Lexer, Debug)]
    enum Any { #[regex(".")] Any }
    assert_eq!(lex::<Any>("😀"), ["Any 0..4"]);
    assert_eq!(lex::<Word>("💩a"), ["error 0..4", "Name 4..5"]);
}

#[test]
fn an_error_covers_what_was_read_and_says_why() {
    assert_eq!(lex::<Word>("\"a\\\nb"), ["error 0..3", "Name 4..5"]);
    let error = first_error::<Word>("a $");
    assert_eq!(error.to_string(), "unexpected character `$` (at byte 2)");
    assert_eq!(
        (error.kind(), error.is_incomplete()),
        (LexErrorKind::NoMatch, false)
    );
    let error = first_error::<Word>("a \"b\u{1b}");
    assert_eq!(
        error.message(),
        "the input ends inside the token `\"b\\u{1b}`"
    );
    assert_eq!((error.span(), error.is_incomplete()), (2..5, true));
    assert!(
        first_error::<Word>(&format!("\"{}", "é".repeat(999)))
            .message()
            .len()
            < 120
    );
}

#[test]
fn a_byte_order_mark_is_skipped_only_if_leading_and_unmatched() {
    #[rustfmt::skip]
    #[derive(Lexer, Debug)]
    enum Marked { #[token("\u{feff}")] Mark }
    assert_eq!(
        lex::<Word>("\u{feff}a\u{feff}"),
        ["Name 3..4", "error 4..7"]
    );
    assert_eq!(lex::<Marked>("\u{feff}"), ["Mark 0..3"]);
}

#[test]
fn a_million_skips_take_no_stack() {
    on_small_stack(|| {
        let source = "// comment\n".repeat(1_000_000) + "x";
        assert_eq!(tokens::<Word>(&source), [Word::Name]);
    });
}

#[test]
fn a_million_wide_characters_take_no_stack() {
    on_small_stack(|| {
        let source = format!("\"{}\"", "😀".repeat(1_000_000));
        assert_eq!(lex::<Word>(&source), ["Text 0..4000002"]);
    });
}
