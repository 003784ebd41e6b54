//! Every setting of `#[derive(Lexer)]`, and every option of a rule.

use std::borrow::Cow;
use std::fmt::Debug;

use lexparse::{LexError, LexErrorKind, Lexer};

fn lex<'s, T: Lexer<'s, Extras: Default, Error: Debug>>(source: &'s T::Source) -> Vec<T> {
    T::lexer(source).map(Result::unwrap).collect()
}

#[test]
fn length_then_priority_then_literals_then_order_decide() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip " +", subpattern letter = "[a-z]")]
    enum Token {
        #[regex("[a-z0-9]+", priority = -1)]
        Mixed,
        #[regex("[a-f]+")]
        Hex,
        #[regex("(?&letter)+")]
        Word,
        #[token("if")]
        #[token("when", ignore(case))]
        If,
        #[regex("x+", priority = 2)]
        Crosses,
        #[regex("#.*", allow_greedy = true)]
        Comment,
    }
    use Token::*;
    assert_eq!(
        lex::<Token>("\u{feff}if WHEN iffy abc xx a1 # b"),
        [If, If, Word, Hex, Crosses, Mixed, Comment]
    );
}

#[test]
fn patterns_see_their_surroundings() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip = r"\s", skip = r"/\*(?s:.*?)\*/")]
    enum Token {
        #[regex(r"\A!")]
        First,
        #[regex(r"!\z")]
        Last,
        #[regex("^!$")]
        Alone,
        #[token("!", priority = -1)]
        Bang,
        #[regex(r"\bis\b")]
        Is,
        #[regex(r"\p{L}+", followed_by = ":")]
        Label,
        #[regex(r"\p{L}+")]
        Word,
        #[token(":")]
        Colon,
        #[regex(r"[0-9]+\.", not_followed_by = r"\.")]
        Float,
        #[regex("[0-9]+")]
        Int,
        #[token("..")]
        Range,
    }
    use Token::*;
    assert_eq!(lex::<Token>("! !\r\n!\r\n !"), [First, Bang, Alone, Last]);
    assert_eq!(
        lex::<Token>("is é:/* */ß/* */1..2."),
        [Is, Label, Colon, Word, Int, Range, Float]
    );
}

#[test]
fn the_type_of_a_field_decides_its_value() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Token<'s> {
        #[regex("a+")]
        Str(&'s str),
        #[regex("b+")]
        Slice(&'s [u8]),
        #[regex("c+")]
        Bytes(Vec<u8>),
        #[regex("d+")]
        Boxed(Box<str>),
        #[regex("e+")]
        Shared(Cow<'s, str>),
        #[regex("f+")]
        Owned(String),
        #[regex("[0-9]+")]
        Int(u8),
    }
    use Token::*;
    assert_eq!(
        lex::<Token>("abcdef7"),
        [
            Str("a"),
            Slice(b"b"),
            Bytes(vec![b'c']),
            Boxed("d".into()),
            Shared("e".into()),
            Owned("f".into()),
            Int(7)
        ]
    );
    let error = Token::lexer("a256").find_map(Result::err).unwrap();
    assert_eq!(
        (error.kind(), error.span()),
        (LexErrorKind::InvalidValue, 1..4)
    );
}

#[test]
fn a_lexer_of_bytes_takes_what_is_not_utf8() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(utf8 = false)]
    enum Token<'s> {
        #[token(b"\xFF")]
        Mark,
        #[regex(b"[^\xFF]+")]
        Data(&'s [u8]),
    }
    assert_eq!(
        lex::<Token>(b"\xFF\x80a"),
        [Token::Mark, Token::Data(b"\x80a")]
    );

    lexparse::grammar! { parser Frame<'s>; tokens Token<'s>; pub frame -> &'s [u8] { Mark Data } }
    assert_eq!(Frame::frame().parse(b"\xFF\x80").unwrap(), b"\x80");
    let tree: lexparse::Tree<'_, [u8]> = Frame::frame().parse_tree(b"\xFF\x80");
    assert_eq!(tree.root().text(), b"\xFF\x80");
}

#[test]
fn modes_nest_and_report_their_faults() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip(" ", mode(Main, Inner)))]
    enum Token {
        #[token("(", mode(Main, Inner), push = Inner)]
        Open,
        #[token(")", mode(Main, Inner), pop)]
        Close,
        #[token("!", switch = Rest)]
        Bang,
        #[token("a")]
        Outside,
        #[token("a", mode = Inner)]
        Inside,
        #[regex(".+", mode = Rest)]
        Tail,
    }
    use Token::*;
    assert_eq!(
        lex::<Token>("a( a)a!( a"),
        [Outside, Open, Inside, Close, Outside, Bang, Tail]
    );

    let fault = |source| {
        let error = Token::lexer(source)
            .max_mode_depth(2)
            .find_map(Result::err)
            .unwrap();
        (error.kind(), error.span(), error.is_incomplete())
    };
    assert_eq!(fault("a(a"), (LexErrorKind::UnclosedMode, 1..2, true));
    assert_eq!(fault("a)"), (LexErrorKind::UnopenedMode, 1..2, false));
    assert_eq!(fault("((("), (LexErrorKind::TooDeep, 2..3, false));
}

#[test]
fn errors_have_the_declared_type() {
    #[derive(Debug, PartialEq)]
    struct At(usize);
    impl From<LexError> for At {
        fn from(error: LexError) -> Self {
            Self(error.span().start)
        }
    }
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(error = At)]
    enum Converted {
        #[token("a")]
        A,
    }
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(error(At, |s| At(s.span().end)))]
    enum Made {
        #[token("a")]
        A,
    }
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(error = ())]
    enum Unit {
        #[token("a")]
        A,
    }
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(error = String)]
    enum Text {
        #[token("a")]
        A,
    }

    assert_eq!(Converted::lexer("a?").last(), Some(Err(At(1))));
    assert_eq!(Made::lexer("a?").last(), Some(Err(At(2))));
    assert_eq!(
        Unit::lexer("?a").collect::<Vec<_>>(),
        [Err(()), Ok(Unit::A)]
    );
    assert!(Text::lexer("?").any(|it| it.is_err_and(|text: String| !text.is_empty())));

    lexparse::grammar! { parser P; tokens Converted; error At; pub a { "a" } }
    assert_eq!(P::a().parse("a?").unwrap_err().into_cause(), Some(At(1)));
}

#[test]
fn tokens_may_be_generic() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(type N = u8)]
    enum Fixed<N> {
        #[regex("[0-9]+")]
        Int(N),
    }
    #[derive(Lexer, Debug, PartialEq)]
    enum Open<N: Default> {
        #[token("0", |_| N::default())]
        Zero(N),
    }
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(lifetime = 's)]
    enum Second<'a, 's> {
        #[token("a", |_| "x")]
        Other(&'a str),
        #[token("b")]
        Input(&'s str),
    }
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(lifetime = none)]
    enum Detached<'a> {
        #[token("a", |_| "x")]
        Other(&'a str),
    }

    assert_eq!(lex::<Fixed<u8>>("7"), [Fixed::Int(7)]);
    assert_eq!(lex::<Open<i32>>("0"), [Open::Zero(0)]);
    assert_eq!(
        lex::<Second>("ab"),
        [Second::Other("x"), Second::Input("b")]
    );
    let outlives_input: Vec<Detached<'static>> = lex(String::from("a").as_str());
    assert_eq!(outlives_input, [Detached::Other("x")]);
}

mod vendored {
    pub use lexparse as syntax;
}

#[test]
fn the_library_may_be_reexported() {
    #[derive(vendored::syntax::Lexer)]
    #[lexer(crate = vendored::syntax)]
    enum Token {
        #[regex("[0-9]")]
        Digit(u8),
    }
    #[derive(vendored::syntax::Parser)]
    #[parser(tokens = Token, crate = vendored::syntax)]
    #[rule(Digit)]
    struct One(u8);
    vendored::syntax::grammar! { parser P; tokens Token; pub one -> u8 { Digit } }

    assert_eq!(One::parser().parse("4").unwrap().0, 4);
    assert_eq!(P::one().parse("4"), Ok(4));
}
