//! Looking back through tokens that the caller lexed.

use lexparse::{Lexer, ParseError, Span, Tokens, grammar};

use crate::fixed;
use crate::languages::{Braces, Json, JsonToken, Token, braces_errors};
use crate::rng::Rng;

const FUNCTION: &str = "\
public fn first(a, b) {
    let c = g(a, (b + 1) * 2);
    if a {
        if b == 3 {
            g(1, c);
        }
        h(2);
    } else {
        return c;
    }
    return a;
}
";

fn given_errors(source: &str) -> Vec<ParseError> {
    let tokens = || Tokens::new(source, Token::lexer(source).spanned());
    let errors = Braces::file(&mut Vec::new()).parse_recover(tokens()).errors;
    let tree = Braces::file(&mut Vec::new()).parse_tree(tokens());
    assert_eq!((tree.errors(), &*tree.to_string()), (&errors[..], source));
    errors
}

/// `text` with a few tokens lost or added. Each stays apart, so that no mistake is lexical.
fn damage(text: &str, rng: &mut Rng) -> String {
    let noise = ["{", "}", "(", ")", ",", ";", "=", "x", "7", "retrun", "if"];
    let mut text = text.to_owned();
    for _ in 0..1 + rng.below(3) {
        let spans: Vec<_> = Token::lexer(&text).spanned().map(|it| it.1).collect();
        let span = spans[rng.below(spans.len())].clone();
        match rng.below(2) {
            0 => text.replace_range(span, " "),
            _ => text.insert_str(span.end, &format!(" {} ", rng.pick(&noise))),
        }
    }
    text
}

#[test]
fn the_reports_are_those_for_text() {
    let says = |errors: Vec<ParseError>| {
        Vec::from_iter(
            errors
                .iter()
                .map(|it| (it.to_string(), it.fix().map(Vec::from))),
        )
    };
    for seed in 0..400 {
        let source = damage(&FUNCTION.repeat(2), &mut Rng::new(seed));
        assert_eq!(
            says(given_errors(&source)),
            says(braces_errors(&source)),
            "{source}"
        );
    }
}

#[test]
fn a_lost_closer_is_found_after_many_tokens() {
    let before = FUNCTION.repeat(700);
    let right = format!("{before}{FUNCTION}{FUNCTION}");
    let source = format!("{before}{}{FUNCTION}", FUNCTION.replace("\n        }", ""));
    assert_eq!(fixed(&source, &given_errors(&source)), Some(right));
}

#[test]
fn a_trailing_separator_adds_nothing_to_the_value() {
    let source = "[[1, 2,], 3]";
    let tokens = Tokens::new(source, JsonToken::lexer(source).spanned());
    let recovered = Json::value().parse_recover(tokens);
    assert_eq!(recovered.value, Some(5));
    assert_eq!(fixed(source, &recovered.errors).unwrap(), "[[1, 2], 3]");
}

grammar! {
    parser Names<'s>;
    tokens Token<'s>;
    pub file -> Vec<&'s str> { all:statement* => all.concat() }
    statement -> Vec<&'s str> {
        "let" a:Name "=" b:Name ";" => vec![a, b],
        a:Name "(" rest:sep<Name, ","> ")" ";" => [vec![a], rest].concat(),
        "{" file "}",
    }
}

#[test]
fn values_that_were_read_ahead_are_kept() {
    let source = "lett a = b; f(c, d,); g(e);";
    let tokens = Tokens::new(source, Token::lexer(source).spanned());
    let recovered = Names::file().parse_recover(tokens);
    assert_eq!(recovered.errors.len(), 2);
    assert_eq!(
        recovered.value.unwrap(),
        ["a", "b", "f", "c", "d", "g", "e"]
    );
}

#[test]
fn empty_and_disordered_spans_and_errors_lose_no_value_and_no_text() {
    let right = "let a = b;\n{\n  f(c, d);\n  let e = g;\n}\nh();\n".repeat(2);
    for seed in 0..1000 {
        let rng = &mut Rng::new(seed);
        let mut source = damage(&right, rng);
        if rng.one_in(3) {
            source.insert(rng.below(source.len()), '$');
        }
        let moved = |(token, span): (_, Span)| match rng.below(12) {
            0 => (token, span.start..span.start),
            1 => (token, span.end..span.end),
            2 if seed % 4 == 0 => (token, span.start / 2..span.end),
            _ => (token, span),
        };
        let spans: Vec<_> = Token::lexer(&source)
            .spanned()
            .map(moved)
            .map(|it| it.1)
            .collect();
        let tokens = || Tokens::new(&source, Token::lexer(&source).zip(spans.clone()));
        let recovered = Names::file().parse_recover(tokens());
        let is_valid = Names::file().parse(&source).is_ok();
        assert_eq!(recovered.errors.is_empty(), is_valid, "{source}");
        let names = recovered.value.into_iter().flatten();
        let starts = names.filter(|it| !it.is_empty()).map(|it| it.as_ptr());
        assert!(starts.is_sorted_by(|a, b| a < b), "{source}");
        assert_eq!(Names::file().parse_tree(tokens()).to_string(), source);
    }
}
