//! Alternatives that the grammar marks as a `#[mistake]`.

use lexparse::{ParseError, ParseErrorKind, grammar};

use crate::languages::Token;

fn reports<'a>(source: &'a str, errors: &'a [ParseError]) -> Vec<(&'a str, &'a str)> {
    errors
        .iter()
        .map(|it| (it.message(), &source[it.span()]))
        .collect()
}

macro_rules! suite {
    ($name:ident, $($option:tt)*) => {
        mod $name {
            use super::*;

            grammar! {
                parser P<'s>;
                tokens Token<'s>;
                $($option)*
                pub all -> Vec<u32> { statement* }
                statement -> u32 {
                    "if" n:test ";" => n,
                    "let" assign n:Number ";" => n,
                    #[mistake("write `fn`")]
                    function => 7,
                    #[mistake("this is no statement")]
                    "{" error "}" => 0,
                }
                test -> u32 {
                    Name "==" n:Number => n,
                    #[mistake("use `==` to compare")]
                    Name "=" n:Number => n + 100,
                }
                #[inline]
                assign { "=", #[mistake("use `=` to assign")] "==" }
                function { "int" Name }
            }

            #[test]
            fn a_parse_fails_on_the_alternative() {
                let source = "if a == 1; if b = 2;";
                let error = P::all().parse(source).unwrap_err();
                assert_eq!(error.kind(), ParseErrorKind::Mistake);
                assert_eq!(reports(source, &[error]), [("use `==` to compare", "b = 2")]);
                assert_eq!(P::all().parse("if a == 1; let = 2;"), Ok(vec![1, 2]));
            }

            #[test]
            fn recovery_and_trees_report_it_and_go_on() {
                let source = "if b = 2; let == /**/ 3; int f { 1 2 } if a == 1;";
                let recovered = P::all().parse_recover(source);
                assert_eq!(recovered.value, Some(vec![102, 3, 7, 0, 1]));
                let expected = [
                    ("use `==` to compare", "b = 2"),
                    ("use `=` to assign", "=="),
                    ("write `fn`", "int f"),
                    ("this is no statement", "1"),
                ];
                assert_eq!(reports(source, &recovered.errors), expected);
                assert_eq!(P::all().parse_tree(source).errors(), recovered.errors);
            }

            #[test]
            fn it_is_neither_expected_nor_inserted() {
                let next = |prefix| P::all().expected_after(prefix).collect::<Vec<_>>();
                assert_eq!(next("if a"), ["`==`"]);
                assert_eq!(next("let"), ["`=`"]);
                assert_eq!(next(""), ["`let`", "`if`", "end of input"]);
                assert_eq!(next("if a ="), ["a number"]);
                let source = "if a 1; let 2;";
                let fixed = crate::fixed(source, &P::all().parse_recover(source).errors);
                assert_eq!(fixed.as_deref(), Some("if a== 1; let= 2;"));
            }

            #[test]
            fn it_is_reported_once_though_recovery_parses_it_again() {
                let source = "if a = 1; lte = 2; if b = 3;";
                let errors = P::all().parse_recover(source).errors;
                let marked: Vec<_> = reports(source, &errors).iter().map(|it| it.1).collect();
                assert_eq!(marked, ["a = 1", "lte", "b = 3"]);
                assert_eq!(P::all().parse_tree(source).errors(), errors);
            }
        }
    };
}

suite!(direct, backend direct;);
suite!(tables, backend tables;);
suite!(glr, algorithm glr;);

grammar! {
    parser Forking<'s>;
    tokens Token<'s>;
    algorithm glr;
    pub statement { wrong "+" "+" ";", right "+" "+" "," }
    wrong { #[mistake("not before `;`")] Name "=" }
    right { Name "=" }
}

#[test]
fn at_a_fork_it_counts_only_in_the_reading_that_wins() {
    assert_eq!(Forking::statement().parse("a = + + ,"), Ok(()));
    let source = "a = + + ;";
    let expected = [("not before `;`", "a =")];
    let error = Forking::statement().parse(source).unwrap_err();
    assert_eq!(reports(source, &[error]), expected);
    let tree = Forking::statement().parse_tree(source);
    assert_eq!(reports(source, tree.errors()), expected);
}
