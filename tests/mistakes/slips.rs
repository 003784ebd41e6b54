//! One wrong token, at the error or before it.

use crate::languages::{Json, braces, json, json_errors, statements};

#[test]
fn a_trailing_separator_is_removed() {
    let says = [
        "expected a value, found `]`",
        "]",
        "remove the `,`",
        "[1,2]",
    ];
    assert_eq!(json("[1,2,]").says(), says);
    assert_eq!(Json::value().parse_recover("[1,2,]").value, Some(3));
    let report = json(r#"{"a": {"b": 1,}, "c": 2}"#);
    assert_eq!(
        report.says()[2..],
        ["remove the `,`", r#"{"a": {"b": 1}, "c": 2}"#]
    );
    assert_eq!(json("[\n  1,\n]").says()[..2], ["unexpected `,`", ","]);
}

#[test]
fn each_of_several_close_slips_gets_its_own_fix() {
    let source = r#"{"a": [1,], "b": [2,], "c": [3 4]}"#;
    let fixed = crate::fixed(source, &json_errors(source));
    assert_eq!(
        fixed.as_deref(),
        Some(r#"{"a": [1], "b": [2], "c": [3, 4]}"#)
    );
}

#[test]
fn a_word_near_a_keyword_is_taken_for_it() {
    for (source, word, keyword) in [
        ("fn f() { retrun sum + 1; }", "retrun", "return"),
        ("pubilc int f() {}", "pubilc", "public"),
        ("fn f() { lte y = 1; }", "lte", "let"),
        ("fn f() { if a { g(); } esle { h(); } }", "esle", "else"),
        ("fn f() { Return (a) + 1; }", "Return", "return"),
    ] {
        let message = format!("unexpected `{word}`: did you mean `{keyword}`?");
        let help = format!("replace `{word}` with `{keyword}`");
        assert_eq!(
            braces(source).says(),
            [&message, word, &help, &source.replace(word, keyword)]
        );
    }
}

#[test]
fn a_token_is_replaced_by_one_like_it() {
    let report = statements("if x = 1 {}");
    assert_eq!(
        report.says()[1..],
        ["=", "replace `=` with `==`", "if x == 1 {}"]
    );
    assert_eq!(report.error.found(), Some("`=`"));
    assert_eq!(json("[1, 2}").help, "replace `}` with `]`");
}

#[test]
fn a_list_cut_short_gives_way_to_what_the_repair_knows() {
    let report = statements("let a = 1 let b = 2;");
    assert_eq!(report.error.message(), "expected `;`, found `let`");
    assert!(report.error.expected().len() > 8);
}

#[test]
fn nothing_is_made_up_for_a_fix() {
    for source in [r#"{"a": }"#, "{: 1}", ""] {
        assert_eq!(json(source).says()[2..], ["", ""], "{source}");
    }
}

#[test]
fn a_long_repair_gives_no_advice() {
    let report = json("[[[[[[1");
    assert_eq!(report.says()[2..], ["", "[[[[[[1]]]]]]"]);
}

#[test]
fn a_fix_keeps_tokens_apart() {
    assert_eq!(statements("return,a;").fixed, "return a;");
    assert_eq!(braces("f() {}").fixed.replace("int", "fn"), "fn f() {}");
}

#[test]
fn a_second_mistake_close_by_is_not_swallowed_with_the_first() {
    let source = "fn f() { lett a = b; f(c, d,); g(e); }";
    let errors = crate::languages::braces_errors(source);
    assert_eq!(errors.len(), 2);
    assert_eq!(
        crate::fixed(source, &errors).unwrap(),
        "fn f() { let a = b; f(c, d); g(e); }"
    );
}
