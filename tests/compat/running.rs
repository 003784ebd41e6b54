//! The methods of `Parser` and `PushParser`.

use lexparse::{Expected, Lexer, ParseError, ParseErrorKind, Parser, PushParser, grammar};

use crate::sums::{Sums, Token};

#[test]
fn a_parser_is_stored_and_reused() {
    let parser: Parser<Sums, i64> = Sums::sum();
    let value: Result<i64, ParseError> = parser.parse("1 + 2");
    assert_eq!(value, Ok(3));
    assert_eq!(parser.parse(&String::from("4")), Ok(4));
    assert_eq!(parser.parse(Token::lexer("5")), Ok(5));
    assert_eq!(
        std::thread::spawn(move || parser.parse("6"))
            .join()
            .unwrap(),
        Ok(6)
    );
}

#[test]
fn a_borrowed_scanner_keeps_its_extras() {
    #[derive(Lexer)]
    #[lexer(extras = usize, skip(r"\n", |s| s.extras += 1))]
    enum Lines {
        #[token("a")]
        A,
    }
    grammar! { parser P; tokens Lines; pub all { "a"* } }

    let mut scanner = Lines::lexer_with_extras("a\na\n", 1);
    assert_eq!(P::all().parse(&mut scanner), Ok(()));
    assert_eq!(scanner.extras, 3);
}

#[test]
fn tokens_come_from_a_lexer_or_from_anywhere() {
    #[derive(Lexer)]
    enum Layout {
        #[token("a")]
        A,
        End,
    }
    grammar! { parser P; tokens Layout; pub line { "a" End } }

    assert_eq!(
        Sums::sum().parse_tokens(vec![(Ok(Token::Int(7)), 0..1)]),
        Ok(7)
    );
    let filtered = Layout::lexer("a")
        .spanned()
        .chain([(Ok(Layout::End), 1..1)]);
    assert_eq!(P::line().parse_tokens(filtered), Ok(()));
}

#[test]
fn nesting_has_a_limit_that_can_be_moved() {
    let nested = |depth| format!("{}1{}", "(".repeat(depth), ")".repeat(depth));
    assert_eq!(Sums::sum().parse(&nested(1_000)), Ok(1));
    let error = Sums::sum().max_depth(10).parse(&nested(1_000)).unwrap_err();
    assert_eq!(error.kind(), ParseErrorKind::TooDeep);
    assert_eq!(
        Sums::sum().max_depth(usize::MAX).parse(&nested(20_000)),
        Ok(1)
    );
}

#[test]
fn completion_names_the_next_tokens_in_order() {
    let next: Expected = Sums::sum().expected_after("1 +");
    assert!(next.contains("`(`") && !next.contains("`)`"));
    assert_eq!(next.len(), 2);
    assert_eq!(next.collect::<Vec<&'static str>>(), ["`(`", "a number"]);
    assert!(Sums::sum().expected_after("1").eq(["`+`", "end of input"]));
    assert!(Sums::sum().expected_after(")").is_empty());
}

#[test]
fn a_push_parser_survives_a_refused_token() -> Result<(), ParseError> {
    let mut parser: PushParser<Sums, Token, i64> = Sums::sum().push();
    parser.feed(Token::Int(1), 0..1)?;
    assert_eq!(parser.feed(Token::Close, 1..2).unwrap_err().span(), 1..2);
    assert!(parser.expected().eq(["`+`", "end of input"]));
    parser.feed(Token::Plus, 2..3)?;
    parser.feed(Token::Int(2), 3..4)?;
    assert_eq!(parser.finish()?, 3);
    assert!(Sums::sum().push().finish().unwrap_err().is_incomplete());
    Ok(())
}
