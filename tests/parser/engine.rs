//! Where the inner loop halts and the engine takes over, on both back ends.

use lexparse::{Lexer, NodeKind, grammar};

#[rustfmt::skip]
#[derive(Lexer, Clone, Debug, PartialEq)]
#[lexer(skip = " +")]
enum Token {
    #[token("(")] Open,
    #[token(")")] Close,
    #[token("[")] OpenSquare,
    #[token("]")] CloseSquare,
    #[token("+")] Plus,
    #[token("*")] Star,
    #[token("!")] Bang,
    #[token(";")] Semi,
    #[token("<")] Less,
    #[token(">")] Greater,
    #[token(">>")] Shift,
    #[token("type")] Type,
    #[token("if")] If,
    #[regex("[a-z]+")] Name,
    #[regex("[0-9]+")] Int(u32),
}

macro_rules! tests {
    ($backend:ident) => {
        mod $backend {
            use super::*;

            grammar! {
                parser Levels;
                tokens Token;
                backend $backend;
                context log: Vec<u32>;

                pub all -> Vec<u32> { (sum ";")* }
                sum -> u32 { p:product => p, a:sum "+" b:product => { log.push(a + b); a + b } }
                product -> u32 { unary, a:product "*" b:unary => a * b }
                unary -> u32 { atom, a:unary marks "!" => a }
                marks { () }
                atom -> u32 { Int, "(" sum ")", "[" sum "]" }
            }

            grammar! {
                parser Soft;
                tokens Token;
                backend $backend;
                contextual "type" ">>";

                pub items -> usize { all:(item ";")* => all.iter().sum() }
                item -> usize { "type" ty => 1, Name ">>" Name => 1, "if" Name => 1 }
                ty { Name ("<" ty ">")? }
            }

            #[test]
            fn recovery_runs_no_action_for_a_refused_token() {
                // `]` may follow a sum, but not this one. Reducing for it would log 3.
                let mut log = Vec::new();
                let recovered = Levels::all(&mut log).parse_recover("(1 + 2 ] * 5); 1 + 1;");
                assert_eq!(
                    (recovered.value, recovered.errors.len()),
                    (Some(vec![11, 2]), 1)
                );
                assert_eq!(log, [11, 2]);
            }

            #[test]
            fn a_tree_has_a_node_for_each_rule_of_a_skipped_chain() {
                let tree = Levels::all(&mut Vec::new()).parse_tree("1 * 2;");
                let above = |at| {
                    tree.leaf_at(at)
                        .unwrap()
                        .ancestors()
                        .map(|it| it.name())
                        .collect::<Vec<_>>()
                };
                assert_eq!(
                    above(0),
                    ["atom", "unary", "product", "product", "sum", "all"]
                );
                assert_eq!(above(4), ["atom", "unary", "product", "sum", "all"]);
                let forwards: Vec<_> = tree.root().descendants().collect();
                assert!(
                    tree.root()
                        .descendants()
                        .rev()
                        .eq(forwards.iter().copied().rev())
                );
                assert_eq!(
                    forwards
                        .iter()
                        .filter(|it| it.kind() == NodeKind::Rule)
                        .count(),
                    8
                );
                assert_eq!(tree.root().descendants().len(), forwards.len());
            }

            #[test]
            fn the_expected_set_is_exact_however_full_the_stack_is() {
                for depth in 1..140 {
                    let (open, close) = ("(".repeat(depth), ")".repeat(depth));
                    let error = Levels::all(&mut Vec::new())
                        .parse(&format!("{open}1 + 2! ]"))
                        .unwrap_err();
                    assert!(error.expected().eq(["`)`", "`+`", "`*`", "`!`"]), "{depth}");
                    let value =
                        Levels::all(&mut Vec::new()).parse(&format!("{open}1 + 2!{close};"));
                    assert_eq!(value, Ok(vec![3]));
                }
            }

            #[test]
            fn only_the_chosen_tokens_give_way() {
                // Long enough for a reader to cut it, and to lex most of it with direct code.
                let source = "type a<b<type>>; a >> type; if type; ".repeat(2_000);
                assert_eq!(Soft::items().parse(&source), Ok(6_000));
                assert_eq!(Soft::items().parse_reader(source.as_bytes()), Ok(6_000));
                assert_eq!(Soft::items().parse_recover(&source).value, Some(6_000));
                assert_eq!(Soft::items().parse_tree(&source).errors(), []);
                let error = Soft::items().parse("if if;").unwrap_err();
                assert_eq!(error.message(), "expected Name, found `if`");
                let error = Soft::items().parse("a >> b type").unwrap_err();
                assert_eq!(error.message(), "expected `;`, found `type`");
            }
        }
    };
}

tests!(direct);
tests!(tables);

#[test]
fn a_callback_that_picks_a_refused_kind_gives_way() {
    #[derive(Lexer)]
    #[lexer(skip = " ")]
    enum Number {
        #[regex(r"[0-9]+(\.[0-9]+)?", |s| if s.slice().contains('.') { Number::Float } else { Number::Int })]
        Int,
        Float,
        #[regex(r"[0-9]+(\.[0-9]+)+")]
        Version,
        #[token("v")]
        V,
    }
    grammar! {
        parser P;
        tokens Number;
        lexing contextual;
        pub item -> &'static str { "v" Version => "version", Float => "float", Int => "int" }
    }
    for (source, value) in [
        ("v 1.2", "version"),
        ("v 1.2.3", "version"),
        ("1.2", "float"),
        ("1", "int"),
    ] {
        assert_eq!(P::item().parse(source), Ok(value));
        assert_eq!(P::item().parse_reader(source.as_bytes()), Ok(value));
        assert_eq!(P::item().parse_recover(source).value, Some(value));
    }
}

#[test]
fn a_callback_that_reads_ahead_in_the_middle_of_a_stream_is_refused() {
    #[derive(Lexer)]
    enum Peeking {
        #[token("a")]
        A,
        #[token("r", |s| _ = s.remainder())]
        Remainder,
        #[token("n", |s| _ = s.next())]
        Next,
    }
    grammar! { parser P; tokens Peeking; pub all { ("a" | "r" | "n")* } }
    for culprit in ["r", "n"] {
        let source = "a".repeat(500) + culprit + &"a".repeat(500);
        let error = P::all().parse_reader(source.as_bytes()).unwrap_err();
        assert_eq!(error.span(), 500..501);
        assert!(error.message().contains("in a stream"), "{error}");
    }
}
