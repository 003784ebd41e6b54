//! Inputs with several readings.

use lexparse::{ParseErrorKind, grammar};

use crate::tokens::Token;

grammar! {
    parser Statements;
    tokens Token;
    algorithm glr;

    pub first -> &'static str { #[rank(1)] Name "*" Name ";" => "declaration", product ";" => "product" }
    pub second -> &'static str { #[rank(-1)] Name "*" Name ";" => "declaration", product ";" => "product" }
    // The ranks of what a reading is made of count too.
    pub summed -> &'static str { #[rank(1)] Name Name => "pair", word word => "words" }
    word { #[rank(1)] Name }
    product { Name, product "*" Name }
}

#[test]
fn the_reading_whose_ranks_sum_higher_wins() {
    assert_eq!(Statements::first().parse("a * b;"), Ok("declaration"));
    assert_eq!(Statements::first().parse("a * b * c;"), Ok("product"));
    assert_eq!(Statements::second().parse("a * b;"), Ok("product"));
    assert_eq!(Statements::summed().parse("a b"), Ok("words"));
}

grammar! {
    #[allow(deprecated)]
    parser Sums;
    tokens Token;
    algorithm glr;

    pub all -> Vec<u32> { (e ";")* }
    e -> u32 { a:e "+" b:e => a + b, Int }
    // The tie is within a reading that loses.
    pub outranked -> &'static str { e => "sum", #[rank(1)] sep1<Int, "+"> => "list" }
}

#[test]
fn a_tie_is_an_error_on_its_text_that_names_both_readings() {
    assert_eq!(Sums::all().parse("1 + 2; 3;"), Ok(vec![3, 3]));
    let error = Sums::all().parse("4; 1 + 2 + 3; 5;").unwrap_err();
    assert_eq!(
        (error.kind(), error.span()),
        (ParseErrorKind::Ambiguous, 3..12)
    );
    assert!(error.message().contains("`e`"), "{error}");
    assert_eq!(Sums::outranked().parse("1 + 2 + 3"), Ok("list"));
}

#[test]
fn recovery_and_trees_report_a_tie_and_go_on() {
    let input = "1 + 2 + 3; 4; 5 + 6 + 7;";
    let (recovered, tree) = (
        Sums::all().parse_recover(input),
        Sums::all().parse_tree(input),
    );
    let spans: Vec<_> = recovered.errors.iter().map(|error| error.span()).collect();
    assert_eq!(spans, [0..9, 14..23]);
    assert_eq!(tree.errors(), recovered.errors);
    assert_eq!(tree.to_string(), input);
}

grammar! {
    parser First;
    tokens Token;
    algorithm glr;
    ambiguity first;
    left "*";

    pub s -> String { a:s b:s => format!("({a}{b})"), Name }
    pub e -> String { Name, a:e "+" b:e => format!("({a}+{b})"), a:e "*" b:e => format!("({a}*{b})") }
}

#[test]
fn the_earlier_alternative_wins_or_else_the_longer_child() {
    assert_eq!(First::e().parse("a * b + c * d").unwrap(), "((a*b)+(c*d))");
    assert_eq!(First::s().parse("a b c d").unwrap(), "(((ab)c)d)");
}

grammar! {
    parser Forms;
    tokens Token;
    algorithm glr;
    ambiguity first;

    pub dangling -> String {
        Name,
        "<" a:dangling b:(">" dangling)? => format!("[{a}{}]", b.unwrap_or_default()),
    }
    pub lists -> (usize, usize) { a:Name* b:Name* => (a.len(), b.len()) }
    pub optional -> (bool, usize) { a:Name? b:Name+ => (a.is_some(), b.len()) }
    pub items -> Vec<usize> { item* }
    item -> usize { Name => 1, Name Name => 2 }
    // With no action, the first form only passes a value on.
    pub passed { inner ("+" inner)? }
    inner { Name, inner "+" Name }
}

#[test]
fn within_an_alternative_each_part_takes_all_that_it_can() {
    assert_eq!(Forms::dangling().parse("< < a > b").unwrap(), "[[ab]]");
    assert_eq!(Forms::lists().parse("a b c"), Ok((3, 0)));
    assert_eq!(Forms::optional().parse("a b c"), Ok((true, 2)));
    assert_eq!(Forms::items().parse("a b c d e"), Ok(vec![2, 2, 1]));
    let tree = Forms::passed().parse_tree("a+b");
    assert_eq!(tree.root().children().count(), 1);
}

#[test]
fn exponentially_many_readings_take_polynomial_time() {
    let value = First::s().parse(&"a ".repeat(200)).unwrap();
    assert_eq!(value, "(".repeat(199) + "a" + &"a)".repeat(199));
}

#[test]
fn past_the_limit_on_work_the_input_is_refused() {
    let source = "a ".repeat(100_000);
    let tree = First::s().parse_tree(&source);
    let [error] = tree.errors() else {
        panic!("{:?}", tree.errors());
    };
    assert_eq!(error.kind(), ParseErrorKind::TooComplex);
    assert!(error.message().contains("limit"), "{error}");
    let leaves = tree.root().descendants().filter(|it| it.name() == "Name");
    assert_eq!(leaves.count(), 100_000);
}

#[test]
fn a_tie_that_the_build_can_prove_is_a_warning() {
    trybuild::TestCases::new().compile_fail("tests/glr/ui/*.rs");
}
