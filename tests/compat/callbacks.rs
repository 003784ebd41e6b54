//! Every form of a callback and of its result.

use lexparse::{Filter, FilterResult, LexError, LexErrorKind, Lexer, Scanner, Skip};

#[derive(Lexer, Debug, PartialEq)]
#[lexer(extras = u8, skip(r"\n", |s| s.extras += 1), skip("~", |_| Token::Chosen))]
enum Token {
    #[token("a", one)]
    #[token("b", callback = one)]
    #[token("c", callback = |_| Some(1))]
    #[token("C", |_| None)]
    #[token("d", |_| "1".parse())]
    #[token("D", |s| Err(LexError::new(s.span(), "mine")))]
    #[token("e", |_| Filter::Emit(1))]
    #[token("_e", |_| Filter::<u8>::Skip)]
    #[token("f", |_| FilterResult::<u8, &str>::Emit(1))]
    #[token("_f", |_| FilterResult::<u8, &str>::Skip)]
    #[token("F", |_| FilterResult::<u8, &str>::Error("mine"))]
    Value(u8),
    #[token("g", |_| ())]
    #[token("h", |_| true)]
    #[token("H", |_| false)]
    #[token("_i", |_| Skip)]
    #[token("_j", lexparse::skip)]
    #[token("_k", |_| Ok::<_, ()>(Skip))]
    #[token("K", |_| Err::<Skip, _>(String::from("mine")))]
    #[token("l", |_| Token::Chosen)]
    #[token("m", |_| Ok::<_, LexError>(Token::Chosen))]
    #[token("n", |_| Filter::Emit(Token::Chosen))]
    #[token("o", |_| FilterResult::<_, ()>::Emit(Token::Chosen))]
    Plain,
    Chosen,
}

fn one(_: &mut Scanner<Token>) -> u8 {
    1
}

#[test]
fn callbacks_emit_and_choose_tokens() {
    for (sources, token) in [
        ("abcdef", Token::Value(1)),
        ("gh", Token::Plain),
        ("lmno~", Token::Chosen),
    ] {
        let count = Token::lexer(sources)
            .filter(|it| it.as_ref() == Ok(&token))
            .count();
        assert_eq!(count, sources.len(), "{sources}");
    }
}

#[test]
fn callbacks_skip_and_share_state() {
    let mut scanner = Token::lexer_with_extras("_e_f\n_i_j_k\n", 5);
    assert_eq!(scanner.next(), None);
    assert_eq!(scanner.extras, 7);
}

#[test]
fn a_failed_callback_is_an_error_at_its_token() {
    let errors: Vec<_> = Token::lexer("CHDFK").map(Result::unwrap_err).collect();
    assert_eq!(errors.len(), 5);
    for (at, error) in errors.iter().enumerate() {
        assert_eq!(
            (error.kind(), error.span()),
            (LexErrorKind::InvalidValue, at..at + 1)
        );
    }
    assert!(errors[2..].iter().all(|it| it.message().contains("mine")));
}

#[test]
fn a_callback_moves_the_end_of_its_token() {
    #[derive(Lexer, Debug, PartialEq)]
    enum Text<'s> {
        #[regex("[0-9]", counted)]
        Counted(&'s str),
        #[regex("[a-z]+", |s| { s.truncate(1); s.slice() })]
        Letter(&'s str),
    }
    fn counted<'s>(scanner: &mut Scanner<'s, Text<'s>>) -> Option<&'s str> {
        let text = scanner.remainder().get(..scanner.slice().parse().ok()?)?;
        scanner.bump(text.len());
        Some(text)
    }
    let tokens: Result<Vec<_>, _> = Text::lexer("2?!ab").collect();
    assert_eq!(
        tokens.unwrap(),
        [Text::Counted("?!"), Text::Letter("a"), Text::Letter("b")]
    );
}
