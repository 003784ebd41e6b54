//! `algorithm glr;` in each of the three macros.

use lexparse::{Lexer, ParseErrorKind, Parser, grammar};

#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip = " ")]
pub enum Token {
    #[token("*")]
    Star,
    #[regex("[a-z]")]
    Name(char),
}

grammar! {
    #[allow(deprecated)]
    parser Tied;
    tokens Token;
    algorithm glr;

    pub product -> String { a:product "*" b:product => format!("({a}{b})"), n:Name => n.into() }
    pub ranked -> bool { #[rank(-1)] product => false, Name "*" Name => true }
}

#[derive(Parser, Debug, PartialEq)]
#[parser(tokens = Token, algorithm = glr, ambiguity = first)]
enum Statement {
    #[rule(Name "*" Name)]
    Product(char, char),
    #[rule(Name "*" Name)]
    #[rank(1)]
    Declaration(char, char),
    #[rule(Name)]
    Earlier(char),
    #[rule(Name)]
    Later(char),
}

#[lexparse::syntax(tokens = super::Token, algorithm = glr)]
mod ast {
    #[derive(Debug, PartialEq)]
    pub enum Line {
        #[rule(Value+)]
        Values(Vec<Value>),
        #[rule(Name+ "*")]
        Names(Vec<char>),
    }

    #[derive(Debug, PartialEq)]
    #[rule(Name)]
    pub struct Value(pub char);
}

#[test]
fn ranks_choose_and_a_tie_is_an_error() {
    assert_eq!(Tied::ranked().parse("a * b"), Ok(true));
    assert_eq!(Tied::product().parse("a * b").unwrap(), "(ab)");
    let error = Tied::product().parse("a * b * c").unwrap_err();
    assert_eq!(
        (error.kind(), error.span()),
        (ParseErrorKind::Ambiguous, 0..9)
    );
}

#[test]
fn rules_on_types_may_fork() {
    assert_eq!(
        Statement::parser().parse("a * b"),
        Ok(Statement::Declaration('a', 'b'))
    );
    assert_eq!(Statement::parser().parse("a"), Ok(Statement::Earlier('a')));
    assert_eq!(
        ast::Line::parser().parse("a b *"),
        Ok(ast::Line::Names(vec!['a', 'b']))
    );
    assert!(matches!(
        ast::Line::parser().parse("a b"),
        Ok(ast::Line::Values(_))
    ));
}
