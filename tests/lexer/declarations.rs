//! The kinds of enum that the derive takes, and the surroundings that it must not mind.

use lexparse::Lexer;

use crate::support::{lex, tokens};

#[test]
fn type_parameters_may_stay_open_or_be_fixed() {
    #[rustfmt::skip]
    #[derive(Lexer, Debug, PartialEq)]
    enum Open<N: Copy, const BASE: usize = 10> where N: Default {
        #[regex("[0-9]+")] Number(N),
        #[token("b", |_| BASE)] Base(usize),
    }
    #[rustfmt::skip]
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(type S = &str, type N = u8)]
    enum Fixed<S, N> { #[regex("[a-z]+")] Name(S), #[regex("[0-9]+")] Number(N) }

    assert_eq!(
        tokens::<Open<f32, 2>>("1b"),
        [Open::Number(1.0), Open::Base(2)]
    );
    assert_eq!(lex::<Open<u8>>("300"), ["error 0..3"]);
    assert_eq!(
        tokens::<Fixed<_, _>>("a1"),
        [Fixed::Name("a"), Fixed::Number(1)]
    );
}

#[test]
fn the_source_lifetime_can_be_chosen() {
    #[rustfmt::skip]
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(lifetime = 'b, extras = &'a str)]
    enum Two<'a, 'b> { #[token("x", |s| s.extras)] Extra(&'a str), #[token("y")] Own(&'b str) }
    #[rustfmt::skip]
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(lifetime = none)]
    enum Unrelated<'s> { #[token("x", |_| "kept")] Fixed(&'s str) }

    let found: Vec<_> = Two::lexer_with_extras("xy", "e").flatten().collect();
    assert_eq!(found, [Two::Extra("e"), Two::Own("y")]);
    let outliving: Vec<Unrelated<'static>> = tokens(String::from("x").as_str());
    assert_eq!(outliving, [Unrelated::Fixed("kept")]);
}

#[test]
fn an_enum_needs_no_patterns_and_no_variants() {
    #[derive(Lexer, Debug)]
    enum Nothing {}
    assert_eq!(lex::<Nothing>("é"), ["error 0..2"]);
}

#[allow(dead_code, non_upper_case_globals)]
mod hostile {
    pub mod renamed {
        pub use lexparse::*;
    }
    pub struct Result;
    pub struct Option;
    pub struct Vec;
    pub struct Some;
    pub struct None;
    pub struct Ok;
    pub struct Err;
    const start: u8 = 0;
    const bytes: u8 = 0;

    #[rustfmt::skip]
    #[derive(renamed::Lexer, Debug)]
    #[lexer(crate = self::renamed, skip = " ")]
    pub enum T {
        #[regex("[0-9]+")] Source(u8),
        #[token("e", push = Main)] Error,
        #[token("x", |_| true)] Extras,
        #[token("t")] r#Type,
    }
}

#[test]
fn shadowed_names_and_a_reexported_crate_do_no_harm() {
    let expected = ["Source(1) 0..1", "Extras 2..3", "Type 3..4"];
    assert_eq!(lex::<hostile::T>("1 xt"), expected);
}

macro_rules! twin {
    ($module:ident, $callback:expr, $value:ty) => {
        pub mod $module {
            #[derive(lexparse::Lexer, Debug)]
            pub enum Token<'s> {
                #[token("+")]
                Plus,
                #[token("-", $callback, name = "a dash")]
                #[token("--", |_| 2)]
                Minus($value),
                #[regex("[a-z]+")]
                Name(&'s str),
            }
        }
    };
}

twin!(first, |_| 1, u8);
twin!(second, |_| 1, u8);

#[test]
fn identical_enums_each_carry_their_vocabulary() {
    macro_rules! text {
        ({ $($vocabulary:tt)* }) => { stringify!($($vocabulary)*).split_whitespace().collect::<String>() };
    }
    let expected =
        r#"1usize(0usize)Plus"`+`"["+"]()(43u8)Minus"adash"["-""--"](1)()Name"Name"[](2)()"#;
    assert_eq!(
        [first::Token! { (text) }, second::Token! { (text) }],
        [expected; 2]
    );
    assert!(matches!(
        tokens("-a")[..],
        [first::Token::Minus(1), first::Token::Name("a")]
    ));
    assert!(matches!(
        tokens("--a")[..],
        [second::Token::Minus(2), second::Token::Name("a")]
    ));
}

#[test]
fn every_message_points_at_its_cause() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("tests/lexer/ui/*.rs");
    if !cfg!(feature = "captures") {
        cases.compile_fail("tests/lexer/ui/features/captures.rs");
    }
}
