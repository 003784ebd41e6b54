//! `#[cfg]` in each of the three forms. `test` holds here, and `miri` does not.

#![cfg(not(miri))]

use lexparse::{Lexer, grammar};

#[derive(Lexer)]
#[lexer(skip = " ")]
enum Token {
    #[cfg(miri)]
    #[token("*")]
    Star,
    #[token("+")]
    Plus,
    #[cfg_attr(test, token("-"))]
    Minus,
    #[regex("[0-9]+")]
    Int(i64),
}

#[test]
fn rules_alternatives_and_declarations_follow_their_conditions() {
    grammar! {
        parser P<'a, 's>;
        tokens Token;
        #[cfg(test)] left "+";
        #[cfg(miri)] right "+" "*";

        pub sum -> i64 {
            a:sum "+" b:sum => 10 * a + b,
            #[cfg(miri)] a:sum "*" b:sum => missing(a, b),
            #[cfg(test)] #[cfg(not(test))] "-" => 0,
            #[cfg(all(test, not(miri)))] atom,
        }
        #[cfg(miri)]
        pub gone -> &'a Missing<'s> { "*" }
        #[cfg(miri)]
        atom -> i64 { Int => 0 }
        #[cfg(not(miri))]
        #[cfg_attr(test, name = "an atom", cfg_attr(miri, nonsense))]
        atom -> i64 { Int, "+" Int }
        pub text -> &'static str { Int => stringify!(#[cfg(miri)]) }
    }
    assert_eq!(P::sum().parse("1 + 2 + 3"), Ok(123));
    let error = P::sum().parse("-").unwrap_err();
    assert!(error.to_string().contains("an atom"), "{error}");
    assert!(P::text().parse("1").unwrap().contains("miri"));
}

#[test]
fn a_derive_follows_conditions_on_variants_and_inside_rules() {
    #[derive(lexparse::Parser, Debug, PartialEq)]
    #[parser(tokens = Token, #[cfg(miri)] left("*"))]
    enum Sign {
        #[cfg(miri)]
        #[rule("*")]
        Times,
        #[rule(#[cfg(test)] "+")]
        #[rule(#[cfg(miri)] Int)]
        Plus,
    }
    assert_eq!(Sign::parser().parse("+"), Ok(Sign::Plus));
    assert!(Sign::parser().parse("1").is_err());
}

#[lexparse::syntax(tokens = Token)]
mod ast {
    #[cfg(miri)]
    #[rule("*")]
    pub struct Number;

    #[cfg(not(miri))]
    #[cfg_attr(test, rule(Int), derive(Debug, PartialEq))]
    pub struct Number(#[cfg(miri)] pub Missing, pub i64);

    #[derive(Debug, PartialEq)]
    pub enum Term {
        #[cfg(miri)]
        #[rule("*" Missing)]
        Star(Missing),
        #[cfg_attr(miri, rule("-" Number))]
        #[rule("+" Number)]
        Plus(Number),
    }
}

#[test]
fn a_module_follows_conditions_on_types_variants_and_fields() {
    assert_eq!(
        ast::Term::parser().parse("+ 1"),
        Ok(ast::Term::Plus(ast::Number(1)))
    );
    assert!(ast::Term::parser().parse("- 1").is_err());
}
