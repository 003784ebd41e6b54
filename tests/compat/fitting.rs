//! Other lexers, several fields, `cfg`s and contextual tokens.

use lexparse::{Lexer, Span, Tokens, grammar};

use crate::sums::{Sums, Token};

enum Tok<'s> {
    Mark(char),
    Name(&'s str),
    Number { value: u64, radix: u8 },
}

grammar! {
    parser Calls<'s>;
    tokens Tok<'s> {
        ";" => Tok::Mark(';'),
        "async" => Tok::Name("async"),
        #[name = "a name"] Name(text: &'s str) => Tok::Name(text),
        Number(value: u64, radix: u8) => Tok::Number { value, radix },
    }

    pub call -> Result<(u64, u8), Span> {
        "async"? _:Name Number ";" => |number| Ok(number),
        lost:error ";" => Err(error!(lost).span()),
        #[cfg(any())] "missing",
    }
}

fn spanned<'s>(tokens: Vec<Tok<'s>>) -> impl Iterator<Item = (Result<Tok<'s>, ()>, Span)> {
    (tokens.into_iter().enumerate()).map(|(at, token)| (Ok(token), at..at + 1))
}

#[test]
fn an_enum_without_the_derive_can_be_mapped() {
    let number = Tok::Number { value: 7, radix: 8 };
    let call = spanned(vec![Tok::Name("f"), number, Tok::Mark(';')]);
    assert_eq!(
        Calls::call().parse(Tokens::new("f7;", call)),
        Ok(Ok((7, 8)))
    );
    let wrong = spanned(vec![Tok::Name("f"), Tok::Name("g"), Tok::Mark(';')]);
    let recovered = Calls::call().parse_recover(Tokens::new("fg;", wrong));
    assert_eq!(recovered.value, Some(Err(1..2)));
}

#[test]
fn a_mapping_can_name_the_lexers_error() {
    grammar! { parser P; tokens char { type Error = u8; A => 'a' } error u32; pub a { A } }
    let error = P::a().parse_tokens([(Err(3), 0..1)]).unwrap_err();
    assert_eq!(error.cause(), Some(&3));
}

#[test]
fn tokens_are_input_wherever_text_is() {
    let source = String::from("1 + (2");
    let tokens = || Tokens::new(&source, Token::lexer(&source).spanned());
    assert!(Sums::sum().parse(tokens()).is_err());
    assert_eq!(Sums::sum().parse_recover(tokens()).value, Some(3));
    assert_eq!(Sums::sum().parse_tree(tokens()).to_string(), source);
    assert!(Sums::sum().expected_after(tokens()).contains("`)`"));
}

#[test]
fn only_the_listed_tokens_give_way() {
    #[derive(Lexer)]
    #[lexer(skip = " ")]
    enum Word<'s> {
        #[token("if")]
        If,
        #[token("type")]
        Type,
        #[regex("[a-z]+")]
        Name,
        #[regex("[a-z]+", shadowed, |s| (s.slice(), s.span().start))]
        Tag { text: &'s str, at: usize },
    }
    grammar! {
        parser P<'s>;
        tokens Word<'s>;
        contextual "type" Name;
        pub item -> (&'s str, usize) { "if" Name Tag }
    }
    assert_eq!(P::item().parse("if type b"), Ok(("b", 8)));
    assert!(P::item().parse("if if b").is_err());
}

#[cfg(feature = "captures")]
#[test]
fn captures_fill_fields() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Release<'s> {
        #[regex(r"(?<major>[0-9]+)\.(?<minor>[0-9]+)(-(?<tag>[a-z]+))?")]
        Version {
            major: u32,
            minor: u32,
            tag: Option<&'s str>,
        },
    }
    let version = Release::Version {
        major: 1,
        minor: 2,
        tag: Some("rc"),
    };
    assert_eq!(Release::lexer("1.2-rc").next(), Some(Ok(version)));
}

#[test]
#[cfg(not(feature = "captures"))]
fn without_captures_one_named_field_takes_the_whole_text() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Tagged {
        #[regex("#(?<tag>[a-z]+)")]
        Tag { tag: String },
    }
    let tag = "#a".into();
    assert_eq!(Tagged::lexer("#a").next(), Some(Ok(Tagged::Tag { tag })));
}
