//! What holds of every parser holds of one that forks.

use std::io::Read;

use lexparse::{Lexer, Span, grammar};

use crate::lookahead::Lambdas;
use crate::stack::on_small_stack;
use crate::tokens::Token;

/// A value that cannot be cloned.
#[derive(Debug, PartialEq)]
struct Unique(Span);

grammar! {
    parser Logged;
    tokens Token;
    context log: Vec<String>;
    algorithm glr;

    pub all -> Vec<Unique> { statement* }
    statement -> Unique {
        sep1<value, ","> ";" => { log.push("values".into()); Unique(span!()) }
        sep1<target, ","> "=>" => { log.push("targets".into()); Unique(span!()) }
    }
    value -> Unique { name:Name => { log.push(format!("value {name}")); Unique(span!()) } }
    target -> Unique { name:Name => { log.push(format!("target {name}")); Unique(span!()) } }
}

#[test]
fn actions_run_once_in_order_and_only_for_the_winner() {
    let mut log = Vec::new();
    let values = Logged::all(&mut log).parse("a, b => c, d;");
    assert_eq!(values, Ok(vec![Unique(0..7), Unique(8..13)]));
    assert_eq!(
        log,
        [
            "target a", "target b", "targets", "value c", "value d", "values"
        ]
    );
}

#[test]
fn a_refused_token_leaves_a_forked_push_parser_as_it_was() {
    let mut parser = Lambdas::e().push();
    for (token, span) in Token::lexer("(a, b) => c").spanned() {
        assert!(parser.feed(Token::Star, span.clone()).is_err());
        parser.feed(token.unwrap(), span).unwrap();
    }
    assert_eq!(parser.finish().unwrap(), "lambda[a b: c]");
}

#[test]
fn recovery_repairs_either_reading() {
    for (input, value) in [
        ("(a, b c) => a", "lambda[a b c: a]"),
        ("(a, b (c))", "tuple[a b tuple[c]]"),
    ] {
        let recovered = Lambdas::e().parse_recover(input);
        assert_eq!(
            (recovered.value.as_deref(), recovered.errors.len()),
            (Some(value), 1)
        );
    }
}

#[test]
fn a_reader_is_not_read_far_past_what_is_decided() {
    let mut endless = b"a, b; c, d => ;".chain(std::io::repeat(b'*'));
    let mut log = Vec::new();
    let error = Logged::all(&mut log)
        .parse_reader(&mut endless)
        .unwrap_err();
    assert_eq!(error.span(), 14..15);
}

#[test]
fn neither_a_long_fork_nor_a_deep_one_recurses() {
    on_small_stack(|| {
        let mut log = Vec::new();
        let long = "a, ".repeat(50_000) + "a =>";
        assert_eq!(Logged::all(&mut log).parse(&long).unwrap().len(), 1);
        let deep = "(a, ".repeat(20_000) + "a" + &")".repeat(20_000);
        let tree = Lambdas::e().max_depth(usize::MAX).parse_tree(&deep);
        assert_eq!(tree.errors(), []);
    });
}

/// The token of some other lexer.
#[derive(Debug)]
enum Foreign {
    Word(Box<str>),
    Sign(char),
}

grammar! {
    parser Mapped;
    tokens Foreign {
        ";" => Foreign::Sign(';'),
        "=" => Foreign::Sign('='),
        Word(text: Box<str>) => Foreign::Word(text),
    }
    algorithm glr;

    pub line -> String {
        words:value+ ";" => words.concat(),
        words:Word+ "=" => words.join("="),
    }
    value -> String { word:Word => word.to_uppercase() }
}

#[test]
fn mapped_tokens_keep_their_values_through_a_fork() {
    for (sign, value) in [(';', "AB"), ('=', "a=b")] {
        let tokens = [
            Foreign::Word("a".into()),
            Foreign::Word("b".into()),
            Foreign::Sign(sign),
        ];
        let spanned = tokens
            .into_iter()
            .zip(0..)
            .map(|(token, at)| (Ok::<_, String>(token), at..at + 1));
        assert_eq!(Mapped::line().parse_tokens(spanned).unwrap(), value);
    }
}
