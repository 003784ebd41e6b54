//! Grammars among the user's own macros, names and types.

use lexparse::{Lexer, grammar};

use crate::calc::Token;

#[test]
fn an_expression_fragment_stays_whole() {
    macro_rules! scaled {
        ($sum:expr, $negative:expr, $choice:expr, $range:expr) => {
            #[derive(Lexer, Debug, PartialEq)]
            enum Scaled {
                #[token("x", |_| 10 * $sum)]
                X(i64),
            }
            grammar! {
                parser P;
                tokens Token;
                pub all -> Vec<i64> {
                    n:Int => vec![n * $sum, $sum * n, -$sum, $negative.abs(), $sum, $range.sum()],
                }
                pub first -> i64 { n:Int => $choice - n }
            }
            #[derive(lexparse::Parser, Debug, PartialEq)]
            #[parser(tokens = Token)]
            #[rule(n:Int => Self(n * $sum))]
            struct Derived(i64);
            #[lexparse::syntax(tokens = crate::calc::Token)]
            mod ast {
                #[rule(n:Int => Self(times(n) * $sum))]
                pub struct Number(pub i64);
                fn times(n: i64) -> i64 {
                    n * $sum
                }
            }
        };
    }
    scaled!(1 + 2, -4_i64, if true { 1 } else { 2 }, 1..4);
    assert_eq!(Scaled::lexer("x").next(), Some(Ok(Scaled::X(30))));
    assert_eq!(P::all().parse("10"), Ok(vec![30, 30, -3, 4, 3, 6]));
    assert_eq!(P::first().parse("10"), Ok(-9));
    assert_eq!(Derived::parser().parse("10"), Ok(Derived(30)));
    assert_eq!(ast::Number::parser().parse("10").unwrap().0, 90);
}

#[test]
fn types_patterns_and_literals_from_a_macro_stay_whole() {
    macro_rules! typed {
        ($tokens:ty, $object:ty, $list:ty, $pair:ty, $both:pat, $small:pat, $name:literal, $plus:literal) => {
            grammar! {
                parser P;
                tokens $tokens;
                context log: $object;
                #[name = $name]
                pair -> $pair { Int $plus? Int }
                pub sum -> $list { $both:pair => <$list>::new() }
                pub small -> (bool, $list) {
                    n:Int => {
                        let log: &mut $object = log;
                        write!(log, "{n}").unwrap();
                        (matches!(&n, &$small), $list::with_capacity(1))
                    }
                }
            }
        };
    }
    typed!(
        Token,
        dyn std::fmt::Write + Send + 'static,
        Vec<u8>,
        (i64, i64),
        (_, _),
        1 | 2,
        "a pair",
        "+"
    );
    let mut log = String::new();
    assert_eq!(P::small(&mut log).parse("2"), Ok((true, vec![])));
    assert_eq!(P::sum(&mut log).parse("1 + 2"), Ok(vec![]));
    assert_eq!(log, "2");
}

#[derive(Lexer)]
enum Shadowed {
    #[token("outer")]
    Word,
}

#[test]
fn a_token_enum_can_shadow_an_outer_one() {
    #[derive(Lexer)]
    enum Shadowed {
        #[token("x")]
        X,
        #[token("inner")]
        Word,
    }
    grammar! { parser P; tokens Shadowed; pub word { X Word } }
    assert_eq!(P::word().parse("xinner"), Ok(()));
}

mod over_a_glob {
    #[allow(unused_imports)]
    use super::*;

    #[derive(Lexer)]
    enum Shadowed {
        #[token("x")]
        X,
    }

    #[derive(lexparse::Parser)]
    #[parser(tokens = Shadowed)]
    #[rule(X)]
    struct Derived;

    #[test]
    fn a_token_enum_can_shadow_an_imported_one() {
        grammar! { parser P; tokens Shadowed; pub word { X } }
        assert_eq!(P::word().parse("x"), Ok(()));
        assert!(Derived::parser().parse("x").is_ok());
    }
}

#[test]
fn an_import_can_shadow_a_token_enum() {
    grammar! { parser Outer; tokens Shadowed; pub word { Word } }
    assert_eq!(Outer::word().parse("outer"), Ok(()));
    {
        use crate::calc::Token as Shadowed;
        grammar! { parser P; tokens Shadowed; pub int -> i64 { Int } }
        assert_eq!(P::int().parse("1"), Ok(1));
    }
}

pub(crate) mod namesake {
    #[derive(lexparse::Lexer, Debug, PartialEq)]
    pub enum Mark {
        #[token("+")]
        Plus,
    }

    /// As `syn` has `Token![+]`.
    #[macro_export]
    macro_rules! Mark {
        [+] => { $crate::Mark::Plus };
    }

    lexparse::grammar! { pub parser Beside; tokens Mark; pub plus { "+" } }
}

#[test]
fn a_macro_can_have_the_name_of_the_token_enum() {
    grammar! { parser ByPath; tokens namesake::Mark; pub plus { "+" } }
    mod by_glob {
        use super::namesake::*;
        lexparse::grammar! { pub parser P; tokens Mark; pub plus { "+" } }
    }
    assert_eq!(crate::Mark::lexer("+").next(), Some(Ok(crate::Mark![+])));
    assert_eq!(namesake::Beside::plus().parse("+"), Ok(()));
    assert_eq!(ByPath::plus().parse("+"), Ok(()));
    assert_eq!(by_glob::P::plus().parse("+"), Ok(()));
}

#[test]
fn a_macro_can_be_imported_under_the_name_of_the_token_enum() {
    use std::stringify as Quoted;

    #[derive(Lexer)]
    enum Quoted {
        #[token("+")]
        Plus,
    }
    grammar! { parser P; tokens Quoted; pub plus -> &'static str { "+" => Quoted![+] } }
    assert_eq!(P::plus().parse("+"), Ok("+"));
}

#[test]
fn the_inputs_lifetime_can_be_inside_a_type_argument() {
    #[derive(Lexer)]
    #[lexer(type S = &str)]
    enum Generic<S> {
        #[regex("[a-z]+")]
        Name(S),
    }
    grammar! { parser Named<'s>; tokens Generic<&'s str>; pub name -> &'s str { Name } }
    grammar! { parser Elided; tokens Generic<&str>; pub len -> usize { it:Name => it.len() } }
    let text = String::from("abc");
    assert_eq!(Named::name().parse(&text), Ok("abc"));
    assert_eq!(Elided::len().parse(&text), Ok(3));
}

#[test]
fn raw_names_and_macros_in_types_are_taken_as_they_are() {
    macro_rules! Operator {
        (&&) => {
            bool
        };
    }
    mod raw {
        #[derive(lexparse::Lexer)]
        pub enum r#Word {
            #[token("&&")]
            And,
        }
    }
    use raw::r#Word;
    grammar! { parser P; tokens r#Word; pub and -> Operator![&&] { "&&" => true } }
    assert_eq!(P::and().parse("&&"), Ok(true));
}

#[test]
fn a_context_can_have_references_anywhere() {
    grammar! {
        parser P<'context>;
        tokens Token;
        context cx: (usize, &mut Vec<usize>, Option<&'context str>, fn(&str) -> &str);
        pub int { Int => cx.1.push(cx.0 + cx.3(cx.2.unwrap()).len()) }
    }
    let mut all = Vec::new();
    let parsed = P::int(&mut (1, &mut all, Some(" a "), str::trim)).parse("1");
    assert_eq!((parsed, all), (Ok(()), vec![2]));
}

#[test]
fn error_types_can_come_from_other_crates() {
    use std::io::{Error, ErrorKind};

    #[derive(Lexer, Debug)]
    #[lexer(error = Box<dyn std::error::Error>)]
    enum Lexed {
        #[regex("[0-9]+", |s| s.slice().parse::<u8>())]
        Byte(u8),
    }
    #[derive(Lexer)]
    #[lexer(error = Error)]
    enum Given {
        Byte(u8),
    }
    grammar! { parser P; tokens Lexed; error Box<dyn std::error::Error>; pub byte -> u8 { Byte } }
    grammar! { parser Q; tokens Given; error Box<dyn std::error::Error>; pub byte -> u8 { Byte } }

    let cause = P::byte().parse("256").unwrap_err().into_cause();
    assert!(cause.unwrap().is::<std::num::ParseIntError>());
    assert_eq!(
        Q::byte()
            .parse_tokens([(Ok(Given::Byte(1)), 0..1)])
            .unwrap(),
        1
    );
    let failed: Result<Given, _> = Err(ErrorKind::NotFound.into());
    let error = Q::byte().parse_tokens([(failed, 0..1)]).unwrap_err();
    assert!(error.into_cause().unwrap().is::<Error>());
}
