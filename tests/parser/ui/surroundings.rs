//! Misuse of `#[cfg]` and `_:`, and ways of naming things that cannot work.

use lexparse::grammar;

mod lexer {
    #[derive(lexparse::Lexer)]
    pub enum Token<'s> {
        #[regex("[a-z]+")]
        Name(&'s str),
    }
}

use lexer::Token::{self};

grammar! { parser Hidden; tokens Token<'_>; pub a { Name } }
grammar! { #[cfg(all())] parser Whole; tokens lexer::Token; pub a { Name } }
grammar! { parser Empty; tokens lexer::Token; pub a { #[cfg()] Name } }
grammar! { parser Both; tokens lexer::Token; pub a { name:_:Name } }
grammar! { parser Off; tokens lexer::Token; pub a { b } #[cfg(any())] b { Name } }
grammar! { parser Pattern; tokens lexer::Token; pub a { r"[0-9]+" } }
grammar! { parser Elided; tokens lexer::Token; pub a -> &str { Name } }

fn main() {}
