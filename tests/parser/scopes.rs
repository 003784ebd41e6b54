//! Generated code works wherever users put it, and whatever they have named.

#![deny(
    clippy::pedantic,
    missing_docs,
    unreachable_pub,
    unused_qualifications,
    unused_results
)]

mod hidden {
    use lexparse::{Lexer, grammar};

    grammar! {
        /// Comes before its tokens, which are private.
        pub(super) parser Sum;
        tokens Token;
        /// A sum.
        pub(super) sum -> u32 { digits:Digit+ => digits.iter().map(|it| it.0).sum() }
    }

    struct Digit(u32);

    #[derive(Lexer)]
    enum Token {
        #[regex("[0-9]", |lexer| lexer.slice().parse().map(Digit).ok())]
        Digit(Digit),
    }
}

#[test]
fn a_visible_parser_can_have_private_tokens() {
    assert_eq!(hidden::Sum::sum().parse("123"), Ok(6));
    assert_eq!(hidden::Sum::sum().parse_reader(&b"123"[..]), Ok(6));
    assert_eq!(hidden::Sum::sum().parse_recover("1x3").value, Some(4));
    assert_eq!(
        hidden::Sum::sum()
            .parse_tree("12")
            .root()
            .children()
            .count(),
        2
    );
}

#[test]
fn tokens_can_be_imported_renamed_or_named_by_path() {
    mod renamed {
        use crate::calc::Token as Word;
        lexparse::grammar! { pub(super) parser P; tokens Word; pub(super) int -> i64 { Int } }
    }
    mod glob {
        #[allow(clippy::wildcard_imports)]
        use crate::calc::*;
        lexparse::grammar! { pub(super) parser P; tokens Token; pub(super) int -> i64 { Int } }
    }
    lexparse::grammar! { parser P; tokens super::calc::Token; pub int -> i64 { Int } }
    assert_eq!(renamed::P::int().parse("1"), Ok(1));
    assert_eq!(glob::P::int().parse("2"), Ok(2));
    assert_eq!(P::int().parse("3"), Ok(3));
}

#[test]
fn tokens_and_grammar_can_both_be_inside_a_function() {
    lexparse::grammar! { parser P; tokens Local; pub count -> usize { all:A* => all.len() } }
    #[derive(lexparse::Lexer)]
    enum Local {
        #[token("a")]
        A,
    }
    assert_eq!(P::count().parse("aaa"), Ok(3));
}

#[test]
fn the_preludes_names_can_be_shadowed() {
    #[allow(dead_code, non_upper_case_globals)]
    mod shadowed {
        struct Result;
        struct Option;
        struct Vec;
        struct Box;
        struct Some;
        struct None;
        struct Ok;
        struct Err;
        struct Default;
        struct Into;
        mod core {}
        mod std {}
        const state: u8 = 0;
        lexparse::grammar! {
            pub(super) parser P;
            tokens crate::calc::Token;
            error ::std::num::TryFromIntError;
            pub(super) count -> u8 {
                first:Int? rest:("+" Int)* => u8::try_from(first.unwrap_or(0) + rest[0])?
            }
        }
    }
    assert_eq!(shadowed::P::count().parse("1 + 2"), Ok(3));
    assert!(shadowed::P::count().parse("1 + 255").is_err());
}

#[test]
fn a_lexers_extras_and_error_reach_the_caller() {
    use lexparse::{LexError, Lexer};

    #[derive(Debug, PartialEq)]
    struct Bad(usize);
    impl From<LexError> for Bad {
        fn from(error: LexError) -> Self {
            Self(error.span().start)
        }
    }
    struct Count(usize);
    #[derive(Lexer)]
    #[lexer(extras = Count, error = Bad, utf8 = false)]
    enum Token {
        #[token("a", |lexer| lexer.extras.0 += 1)]
        A,
    }
    lexparse::grammar! { parser P; tokens Token; error Bad; pub all { A A } }

    let mut lexer = Token::lexer_with_extras(b"aaa", Count(0));
    assert_eq!(P::all().parse(&mut lexer).unwrap_err().span(), 2..3);
    assert_eq!(lexer.extras.0, 3, "an error lexes nothing twice");
    let error = P::all().parse(Token::lexer_with_extras(b"a\xff", Count(0)));
    assert_eq!(error.unwrap_err().into_cause(), Some(Bad(1)));
}

#[test]
fn the_inputs_lifetime_may_be_left_out_or_come_second() {
    use lexparse::{Lexer, grammar};

    #[derive(Lexer)]
    #[lexer(lifetime = 's, extras = &'table str)]
    enum Token<'table, 's> {
        #[regex("[a-z]+")]
        Name(&'s str),
        #[token("?", |lexer| lexer.extras)]
        Entry(&'table str),
    }
    grammar! { parser Both<'t, 's>; tokens Token<'t, 's>; pub pair -> (&'s str, &'t str) { Name Entry } }
    grammar! { parser Bare; tokens Token; pub length -> usize { name:Name => name.len() } }

    let lexer = Token::lexer_with_extras("a?", "entry");
    assert_eq!(Both::pair().parse(lexer), Ok(("a", "entry")));
    assert_eq!(Bare::length().parse(&String::from("abc")), Ok(3));
}

#[test]
fn a_tree_in_an_arena_can_borrow_the_input_with_no_bounds_written() {
    struct Chain<'a, 's>(&'s str, Option<&'a Chain<'a, 's>>);
    struct Leaks;
    impl Leaks {
        #[allow(clippy::unused_self)]
        fn keep<T>(&self, value: T) -> &T {
            Box::leak(Box::new(value))
        }
    }
    lexparse::grammar! {
        parser P<'a, 's>;
        tokens crate::language::Token<'s>;
        context arena: &'a Leaks;
        pub second -> Option<&'s str> { all:chain => all.1.map(|rest| rest.0) }
        chain -> &'a Chain<'a, 's> { name:Name rest:chain? => arena.keep(Chain(name, rest)) }
    }
    assert_eq!(P::second(&mut &Leaks).parse("a b c"), Ok(Some("b")));
}
