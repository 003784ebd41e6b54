//! A parser that forks: every way to run it agrees, and so does an LR(1) parser on what that takes.

#![no_main]

use lexparse::{Lexer, ParseErrorKind, grammar};
use lexparse_fuzz::chunks::Chunks;
use lexparse_fuzz::parsing::{check_same_as_stream, check_tree, choose};

#[rustfmt::skip]
#[derive(Lexer, Debug)]
#[lexer(skip = r"\s+")]
enum Token {
    #[regex("[a-z]+")] Name,
    #[token("+")] Plus, #[token("*")] Star, #[token("=>")] Arrow, #[token("!")] Bang,
    #[token("<")] Less, #[token(">")] Greater, #[token(">>")] Shift,
    #[token(",")] Comma, #[token(";")] Semi,
    #[token("(")] Open, #[token(")")] Close, #[token("{")] Begin, #[token("}")] End,
}

/// Casts, lambdas, declarations and hidden left recursion. A value counts the names.
macro_rules! forking {
    ($name:ident { $($declarations:tt)* }) => {
        grammar! {
            #[allow(deprecated)]
            parser $name;
            tokens Token;
            algorithm glr;
            contextual ">>";
            $($declarations)*

            pub program -> usize { all:statement* => all.iter().sum() }
            statement -> usize {
                #[rank(1)] ty:ty Name ";" => ty + 1,
                expr ";",
                "{" program "}",
                nothing it:statement "!" => it,
            }
            nothing { () }
            ty -> usize {
                Name => 1,
                Name "<" all:sep1<ty, ","> ">" => 1 + all.iter().sum::<usize>(),
                ty "*",
            }
            expr -> usize {
                Name => 1,
                a:expr ("+" | "*" | "<" | ">" | ">>") b:expr => a + b,
                "(" all:sep<expr, ","> ")" => all.iter().sum(),
                #[rank(1)] "(" ty:ty ")" it:expr => ty + it,
                "(" names:sep<(Name), ","> ")" "=>" it:expr => names.len() + it,
            }
        }
    };
}

forking!(Strict {});
forking!(Lenient { ambiguity first; });

grammar! {
    parser Subset;
    tokens Token;
    left "+" "*" "<" ">" ">>";
    pub program { (expr ";" | "{" program "}")* }
    expr { Name, expr ("+" | "*" | "<" | ">" | ">>") expr, "(" sep<expr, ","> ")" }
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| check(Chunks::new(data), choose(data, 8)));

lexparse_fuzz::mutate_words!("glr");

fn check(chunks: Chunks, choice: usize) {
    let Ok(source) = str::from_utf8(chunks.text) else {
        return;
    };
    let (strict, lenient) = (
        Strict::program().parse(source),
        Lenient::program().parse(source),
    );
    let names = Token::lexer(source).filter(|it| matches!(it, Ok(Token::Name)));
    match &lenient {
        Ok(count) => assert_eq!(*count, names.count()),
        Err(error) if error.kind() == ParseErrorKind::TooComplex => return,
        Err(_) => assert!(Subset::program().parse(source).is_err()),
    }
    match &strict {
        Err(it)
            if matches!(
                it.kind(),
                ParseErrorKind::Ambiguous | ParseErrorKind::TooComplex
            ) => {}
        _ => assert_eq!(strict, lenient),
    }
    match choice {
        0 => drop(lexparse_fuzz::parse_text!(Lenient::program(), source)),
        1 if strict.is_ok() => check_tree(&Strict::program().parse_tree(source), None, chunks.text),
        _ => check_same_as_stream(&lenient, &Lenient::program().parse_reader(chunks)),
    }
}
