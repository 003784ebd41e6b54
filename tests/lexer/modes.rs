//! The stack of modes.

use lexparse::{LexErrorKind, Lexer};

use crate::support::{first_error, lex, tokens};

#[rustfmt::skip]
#[derive(Lexer, Debug, PartialEq, Clone, Copy)]
#[lexer(skip = " +", skip(r"/\*", mode(Main, Comment), push = Comment))]
#[lexer(skip(r"\*/", mode = Comment, pop), skip("(?s:.)", mode = Comment))]
pub enum T {
    #[regex("[a-z]+")] Name,
    #[token("\"", push = Text)] #[token("\"", mode = Text, pop)] Quote,
    #[regex(r#"[^"{]+"#, mode = Text)] Chars,
    #[token("{", mode(Main, Text), push = Main)] Open,
    #[token("}", pop)] Close,
    #[token("%%", switch = Rest)] Mark,
    #[regex("(?s:.+)", mode = Rest)] Tail,
}

#[test]
fn interpolation_and_comments_nest() {
    use T::{Chars, Close, Name, Open, Quote};
    let expected = [
        Quote, Chars, Open, Name, Quote, Chars, Quote, Close, Chars, Quote, Name,
    ];
    assert_eq!(tokens::<T>(r#""a {b /* /* } */ " */ "c"} d" e"#), expected);
}

#[test]
fn the_input_may_end_in_a_mode_that_was_switched_to() {
    assert_eq!(tokens::<T>("a %% \"}"), [T::Name, T::Mark, T::Tail]);
}

#[test]
fn ending_in_a_pushed_mode_is_one_error_at_the_innermost_opener() {
    assert_eq!(lex::<T>("{ /* /* */"), ["Open 0..1", "error 2..4"]);
    let mut scanner = T::lexer("a /* b");
    let error = scanner.nth(1).unwrap().unwrap_err();
    assert_eq!(
        (error.message(), error.span()),
        ("`/*` is never closed", 2..4)
    );
    assert!(error.is_incomplete() && scanner.__ended_early());
    assert_eq!(
        (scanner.slice(), scanner.next(), scanner.span()),
        ("/*", None, 6..6)
    );
}

#[test]
fn a_pop_with_nothing_pushed_is_an_error() {
    assert_eq!(lex::<T>("} a"), ["error 0..1", "Name 2..3"]);
    assert_eq!(first_error::<T>("}").message(), "`}` has nothing to close");
}

#[test]
fn the_depth_is_limited_until_the_limit_is_raised() {
    let source = "/*".repeat(10_001) + &"*/".repeat(10_001);
    let error = first_error::<T>(&source);
    assert_eq!(
        (error.kind(), error.span()),
        (LexErrorKind::TooDeep, 20_000..20_002)
    );
    assert!(error.message().contains("max_mode_depth"));
    assert_eq!(T::lexer(&source).max_mode_depth(10_001).next(), None);
}

#[test]
fn rewinding_restores_the_modes() {
    let mut scanner = T::lexer("\"a\" b");
    scanner.next();
    let checkpoint = scanner.__checkpoint();
    let rest: Vec<_> = scanner.by_ref().collect();
    scanner.__rewind(&checkpoint);
    assert_eq!(rest, [Ok(T::Chars), Ok(T::Quote), Ok(T::Name)]);
    assert_eq!(scanner.collect::<Vec<_>>(), rest);
}
