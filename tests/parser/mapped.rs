//! Tokens from any lexer: mapped enums, and `Tokens` as input.

use std::fmt;
use std::rc::Rc;

use lexparse::{LexError, Lexer, NodeKind, ParseErrorKind, Span, Tokens, grammar};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Keyword {
    If,
    Else,
}

#[derive(Clone, Debug, PartialEq)]
enum Tok<'s> {
    Mark(char),
    Keyword(Keyword),
    Name(&'s str),
    Number { value: u64, radix: u8 },
}

#[derive(Debug, PartialEq)]
struct Stray(char);

impl fmt::Display for Stray {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "stray {}", self.0)
    }
}

/// Each word between spaces is a token.
fn lex(source: &str) -> impl Iterator<Item = (Result<Tok<'_>, Stray>, Span)> {
    source.split_whitespace().map(|word| {
        let start = word.as_ptr().addr() - source.as_ptr().addr();
        let token = match (word, word.parse(), word.chars().next().unwrap()) {
            ("if", ..) => Ok(Tok::Keyword(Keyword::If)),
            ("else", ..) => Ok(Tok::Keyword(Keyword::Else)),
            (_, Ok(value), _) => Ok(Tok::Number { value, radix: 10 }),
            (.., first) if first.is_alphabetic() => Ok(Tok::Name(word)),
            (.., first) if first.is_ascii() => Ok(Tok::Mark(first)),
            (.., first) => Err(Stray(first)),
        };
        (token, start..start + word.len())
    })
}

fn tokens(source: &str) -> Tokens<'_, str, impl Iterator<Item = (Result<Tok<'_>, Stray>, Span)>> {
    Tokens::new(source, lex(source))
}

grammar! {
    parser P<'s>;
    tokens Tok<'s> {
        "(" => Tok::Mark('(' | '['),
        ")" => Tok::Mark(')') | Tok::Mark(']'),
        "if" => Tok::Keyword(Keyword::If),
        #[cfg(not(test))] "else" => Tok::Missing,
        "async" => Tok::Name("async"),
        Constant(text: &str) => Tok::Name(text) if text.starts_with(char::is_uppercase),
        #[name = "a name"] Name(text: &'s str) => Tok::Name(text),
        Number(value: u64, radix: u8) => Tok::Number { value, radix },
    }
    error Stray;

    pub item -> String {
        "if" "(" inner:item ")" => format!("if {inner}"),
        "async" name:Name => format!("async {name}"),
        name:Constant => format!("const {name}"),
        (value, radix):Number => format!("{value}/{radix} at {:?}", span!()),
    }
}

#[test]
fn the_first_pattern_that_matches_gives_the_terminal_and_its_value() {
    let parse = |source| P::item().parse(tokens(source));
    assert_eq!(parse("if [ 12 )").unwrap(), "if 12/10 at 5..7");
    assert_eq!(parse("async f").unwrap(), "async f");
    assert_eq!(parse("Max").unwrap(), "const Max");
    let error = parse("async async").unwrap_err();
    assert_eq!(error.message(), "expected a name, found `async`");
    assert_eq!(P::item().parse_tokens(lex("Max")).unwrap(), "const Max");
}

#[test]
fn a_token_that_matches_no_pattern_is_a_syntax_error() {
    let error = P::item().parse(tokens("if else")).unwrap_err();
    assert_eq!(
        (error.kind(), error.span()),
        (ParseErrorKind::UnexpectedToken, 3..7)
    );
    let recovered = P::item().parse_recover(tokens("async ; f"));
    assert_eq!(
        (recovered.value.unwrap(), recovered.errors.len()),
        ("async f".into(), 1)
    );
}

#[test]
fn repairs_insert_mapped_tokens() {
    let recover = |source| P::item().parse_recover(tokens(source)).value.unwrap();
    assert_eq!(recover("if Max )"), "if const Max");
    assert_eq!(recover("if ( async )"), "if async ");
}

#[test]
fn the_input_ends_where_the_source_does() {
    let error = P::item().parse(tokens("if  ")).unwrap_err();
    assert_eq!((error.span(), error.is_incomplete()), (4..4, true));
    let next: Vec<_> = P::item().expected_after(tokens("if ( 1")).collect();
    assert_eq!(next, ["`)`"]);
}

#[test]
fn a_tree_has_the_gaps_as_trivia() {
    let source = String::from(" async  f ");
    let tree = P::item().parse_tree(Tokens::new(&source, lex(&source)));
    let children = tree
        .root()
        .children()
        .map(|it| (it.kind(), it.name(), it.text()));
    let gap = |text| (NodeKind::Trivia, "trivia", text);
    let words = [
        (NodeKind::Token, "async", "async"),
        (NodeKind::Token, "Name", "f"),
    ];
    assert_eq!(
        Vec::from_iter(children),
        [gap(" "), words[0], gap("  "), words[1], gap(" ")]
    );
}

#[test]
fn a_tree_holds_every_byte_whatever_the_spans_are() {
    let source = "if ( é ) § é";
    let kinds: Vec<_> = lex("if ( A ) ; § 1").map(|(token, _)| token.ok()).collect();
    let mut seed = 1_u64;
    let mut below = |limit: usize| {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 33) as usize % limit
    };
    for _ in 0..500 {
        let items = (0..below(8)).map(|_| {
            (
                kinds[below(kinds.len())].clone().ok_or(()),
                below(20)..below(20),
            )
        });
        let tree = P::item().parse_tree(Tokens::new(source, items));
        let leaves = tree
            .root()
            .descendants()
            .filter(|it| it.children().next().is_none());
        assert_eq!(
            leaves.map(|it| it.text()).collect::<String>(),
            source,
            "{}",
            tree.dump()
        );
    }
}

#[test]
fn a_push_parser_takes_mapped_tokens() {
    let mut parser = P::item().push();
    parser.feed(Tok::Name("async"), 0..5).unwrap();
    assert!(parser.feed(Tok::Mark(';'), 5..6).is_err());
    parser.feed(Tok::Name("f"), 6..7).unwrap();
    assert_eq!(parser.finish().unwrap(), "async f");
}

#[test]
fn a_lexers_error_is_put_in_the_best_words_there_are() {
    struct OnlyDisplay<'s>(&'s str);
    impl fmt::Display for OnlyDisplay<'_> {
        fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
            f.write_str(self.0)
        }
    }
    grammar! { parser Any; tokens char { A => 'a' } pub a { A } }
    grammar! { parser Named<'s>; tokens Tok<'s> { type Error = OnlyDisplay<'s>; A => _ } pub a { A } }
    fn message(error: impl fmt::Debug) -> String {
        let error = Any::a()
            .parse(Tokens::new("?", [(Err(error), 0..1)]))
            .unwrap_err();
        assert_eq!(
            (error.kind(), error.span()),
            (ParseErrorKind::Lexical, 0..1)
        );
        error.message().to_owned()
    }

    let error = P::item().parse(tokens("if §")).unwrap_err();
    assert_eq!(
        (error.message(), error.cause()),
        ("stray §", Some(&Stray('§')))
    );
    assert_eq!(message(()), "invalid token");
    assert_eq!(message(Keyword::If), "If");
    assert_eq!(
        message(&String::from(r#"no "\" here"#)[..]),
        r#"no "\" here"#
    );
    assert_eq!(message(LexError::new(0..1, "odd")), "odd");
    let error = Named::a().parse_tokens([(Err(OnlyDisplay("shown")), 0..1)]);
    assert_eq!(error.unwrap_err().message(), "shown");
}

#[test]
fn every_token_is_dropped_once() {
    type Owned = Result<Rc<()>, Rc<()>>;
    grammar! {
        parser Owning;
        tokens Owned { Kept(it: Rc<()>) => Ok(it), "x" => Err(_) }
        pub all -> Vec<Rc<()>> { ("x" "x" Kept)* }
    }
    let counter = Rc::new(());
    let items = || {
        let token = |is_kept| {
            if is_kept {
                Ok(counter.clone())
            } else {
                Err(counter.clone())
            }
        };
        [false, false, true, true, false, true].map(|it| (Ok::<_, ()>(token(it)), 0..0))
    };
    assert!(Owning::all().parse_tokens(items()).is_err());
    drop(Owning::all().parse_recover(Tokens::new("", items())));
    drop(Owning::all().parse_tree(Tokens::new(b"", items())));
    assert_eq!(Rc::strong_count(&counter), 1);
}

#[derive(lexparse::Parser, Debug, PartialEq)]
#[parser(tokens = Tok<'s> { Name(text: &'s str) => Tok::Name(text), "," => Tok::Mark(',') })]
#[rule(sep<Name, ",">)]
struct Names<'s>(Vec<&'s str>);

#[lexparse::syntax(tokens = Tok<'_> { Number(value: u64) => Tok::Number { value, .. } })]
mod ast {
    use super::Tok;

    #[rule(Number Number)]
    pub struct Point(pub u64, pub u64);
}

#[lexparse::syntax(tokens = Keyword { "if" => Keyword::If })]
mod beside {
    #[rule("if")]
    pub struct If;
}

#[test]
fn rules_on_types_take_mapped_tokens() {
    assert_eq!(
        Names::parser().parse(tokens("a , b")),
        Ok(Names(vec!["a", "b"]))
    );
    let ast::Point(x, y) = ast::Point::parser().parse(tokens("1 2")).unwrap();
    assert_eq!((x, y), (1, 2));
    assert!(
        beside::If::parser()
            .parse_tokens([(Ok::<_, ()>(Keyword::If), 0..2)])
            .is_ok()
    );
}

#[test]
fn tokens_of_a_derived_enum_give_what_its_text_does() {
    use crate::calc::Token;

    grammar! { parser Sum; tokens Token; pub sum -> Vec<i64> { "(" sep<Int, "+"> ")" } }
    for source in ["(1 + 2) ", "(1 2", " 1 + $ 2)", ""] {
        let tokens = || Tokens::new(source, Token::lexer(source).spanned());
        assert_eq!(Sum::sum().parse(tokens()), Sum::sum().parse(source));
        assert_eq!(
            Sum::sum().parse_recover(tokens()),
            Sum::sum().parse_recover(source)
        );
        assert_eq!(
            Sum::sum().parse_tree(tokens()).dump(),
            Sum::sum().parse_tree(source).dump()
        );
    }
    assert!(Sum::sum().parse_tokens([]).is_err());
    assert!(
        Sum::sum()
            .parse_tokens::<Token>(std::iter::empty())
            .is_err()
    );
}

#[test]
fn a_terminal_may_be_named_as_a_keyword() {
    grammar! {
        parser Words;
        tokens Keyword { if => Keyword::If, self => Keyword::Else }
        nodes cst;
        pub both { if self }
    }
    let tokens = [(Ok::<_, ()>(Keyword::If), 0..2), (Ok(Keyword::Else), 2..6)];
    let tree = Words::both().parse_tree(Tokens::new("ifself", tokens));
    let kinds = [1, 3].map(|offset| cst::TokenKind::of(tree.leaf_at(offset).unwrap()));
    assert_eq!(
        kinds,
        [cst::TokenKind::r#if, cst::TokenKind::self_].map(Some)
    );
    assert!(tree.errors().is_empty());
}
