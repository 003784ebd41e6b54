//! What `import` writes compiles, and accepts the language of the files that it came from.

use lexparse::Lexer;

use crate::support::{SCRIPT_L, SCRIPT_Y, lexparse, strings};

#[rustfmt::skip]
#[path = "../data/script.rs"]
mod script;

#[test]
fn the_compiled_file_is_what_import_writes() {
    let source = lexparse(&["import", SCRIPT_Y, "--lexer", SCRIPT_L], "").ok();
    let update = "cargo run -- import tests/data/script.y --lexer tests/data/script.l -o tests/data/script.rs";
    assert!(
        source == include_str!("../data/script.rs"),
        "to update it: {update}\n{source}"
    );
}

#[test]
fn the_imported_parser_takes_generated_programs_and_refuses_others() {
    let generated = lexparse(
        &[
            "generate", SCRIPT_Y, "--lexer", SCRIPT_L, "--json", "-n", "50",
        ],
        "",
    )
    .json();
    for program in strings(&generated["sentences"])
        .into_iter()
        .chain(["if (a) if (b) x = 1; else y = 2;"])
    {
        assert!(
            script::Grammar::program().parse(program).is_ok(),
            "{program}"
        );
    }
    for program in ["x = 1 < 2 < 3;", "else", "x = @;", "x = 1; /* open"] {
        assert!(
            script::Grammar::program().parse(program).is_err(),
            "{program}"
        );
    }
}

#[test]
fn the_imported_lexer_cuts_trailing_context() {
    use script::Token::{Number, Range};
    let tokens: Vec<_> = script::Token::lexer("#x\n12..3.")
        .spanned()
        .map(|(token, span)| (token.unwrap(), span))
        .collect();
    assert_eq!(tokens, [(Number, 3..5), (Range, 5..7), (Number, 7..9)]);
}

/// Imports `grammar`, and checks the result as Rust.
#[track_caller]
fn import(grammar: &str) -> String {
    let source = lexparse(&["import", "-"], grammar).ok();
    let check = lexparse(&["check", "-", "--json", "--format", "rust"], &source);
    assert_eq!(
        check.json()["diagnostics"],
        serde_json::json!([]),
        "{source}"
    );
    source
}

#[test]
fn names_become_rust_names_that_differ() {
    let source = import(
        "%token self SELF T_1 error_ Type\n%%\ntype: self SELF T_1 '\\n' '\\'' sep a.b a_b aB; sep: error_; a.b: Type; a_b: ; aB: ;",
    );
    assert!(
        source.contains(r#"Self2 Self3 T1 "\n" "'" sep_rule a_b a_b2 a_b3,"#),
        "{source}"
    );
}

#[test]
fn what_bison_decides_in_silence_is_written_down() {
    assert!(
        import("%%\ns: x | y; x: 'a'; y: 'a';").contains("x {\n        #[prefer(reduce)] \"a\",")
    );
    assert!(import("%%\ns: 'i' s | 'i' s 'e' s | 'x';").contains("#[prefer(shift)] \"i\" s,"));
    assert!(
        import("%left '+'\n%%\ns: s '+' s %prec NONE | 'x';")
            .contains("#[prec(LOWEST)] s \"+\" s,")
    );
}

#[test]
fn what_bison_ignores_causes_no_warning_in_rust() {
    let source = import(
        "%token END 0\n%left 'a' IDLE\n%%\ns: 'a' END | endless { gone(); }; endless: endless 'b'; unused: 'c';",
    );
    assert!(
        source.contains("// No sentence uses: s -> endless  { gone(); }"),
        "{source}"
    );
}

#[test]
fn textbook_terminals_become_their_own_text() {
    let source = import(crate::support::EXPRESSIONS);
    lexparse(
        &["trace", "-", "(id + id) * id", "--format", "rust"],
        source,
    )
    .ok();
}

#[test]
fn a_cycle_is_refused() {
    lexparse(&["import", "-"], "%%\ns: s | 'a';").says(1, &["cycle"]);
}

#[test]
fn a_glr_grammar_keeps_its_conflicts_and_its_ranks() {
    let grammar =
        "%glr-parser\n%expect-rr 1\n%%\ns: x %dprec 2 | y %dprec 1; x: '\\u0041'; y: 'A';";
    let source = lexparse(&["import", "-"], grammar).ok();
    for part in [
        "algorithm glr;",
        "#[rank(2)] x,",
        "#[rank(1)] y,",
        "x {\n        \"A\",",
    ] {
        assert!(source.contains(part), "{source}");
    }
    lexparse(&["check", "-", "--format", "rust"], source).ok();
}
