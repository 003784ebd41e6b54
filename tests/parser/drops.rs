//! Every value is dropped exactly once, however a parse ends.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;

use lexparse::{Lexer, grammar};

/// Each live value holds one count.
#[derive(Clone, Default)]
struct Counted(Rc<()>);

#[derive(Lexer)]
#[lexer(extras = Counted)]
enum Token {
    #[token("x", |lexer| lexer.extras.clone())]
    X(Counted),
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("!")]
    Panic,
    #[token("?")]
    Fail,
}

macro_rules! nested {
    ($name:ident, $backend:ident) => {
        grammar! {
            parser $name;
            tokens Token;
            error &'static str;
            backend $backend;
            pub list -> Vec<Counted> { lists:item* => lists.concat() }
            item -> Vec<Counted> {
                x:X => vec![x],
                "(" list ")",
                "(" X "!" => panic!("in an action"),
                "(" X "?" => Err("in an action")?,
            }
        }
    };
}

nested!(Direct, direct);
nested!(Tables, tables);

#[test]
fn no_value_outlives_its_parse() {
    let ways: [fn(lexparse::Scanner<Token>) -> usize; 5] = [
        |lexer| {
            Direct::list()
                .max_depth(12)
                .parse(lexer)
                .map_or(0, |it| it.len())
        },
        |lexer| {
            Tables::list()
                .max_depth(12)
                .parse(lexer)
                .map_or(0, |it| it.len())
        },
        |lexer| {
            Direct::list()
                .parse_tokens(lexer.spanned())
                .map_or(0, |it| it.len())
        },
        |lexer| {
            Direct::list()
                .parse_recover(lexer)
                .value
                .map_or(0, |it| it.len())
        },
        |lexer| {
            Direct::list()
                .parse_tree(lexer)
                .root()
                .descendants()
                .filter(|it| it.name() == "X")
                .count()
        },
    ];
    let deep = "x(".repeat(20);
    for (source, is_valid) in [
        ("x(x(xx)x)", true),
        ("x(xx", false),
        ("x(x))x", false),
        ("x(x$x)", false),
        ("xx(x(x!x))", false),
        ("xx(x(x?x))", false),
        ("x(xx!!!!!!!!!!!!!!!!!!!!x", false),
        (&deep, false),
    ] {
        for way in ways {
            let counted = Counted::default();
            let lexer = Token::lexer_with_extras(source, counted.clone());
            let count = catch_unwind(AssertUnwindSafe(|| way(lexer)));
            assert!(!is_valid || count.ok() == Some(5), "{source}");
            assert_eq!(Rc::strong_count(&counted.0), 1, "{source}");
        }
    }
}
