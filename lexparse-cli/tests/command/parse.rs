//! `lexparse parse`, and what the other commands do under `glr`.

use serde_json::json;

use crate::support::{EXPRESSIONS, Folder, column, lexparse, strings};

const LAMBDAS: &str = "e -> n | ( es ) | ( ns ) to e; es -> e | es , e; ns -> n | ns , n";
const JAVA: &str = "../examples/java/grammar.rs";

#[test]
fn every_error_of_every_file_is_reported() {
    let folder = Folder::new();
    let grammar = folder.file("sums.bnf", EXPRESSIONS);
    let good = folder.file("good", "id * (id + id)");
    let bad = folder.file("bad", "id id + id + id\n* id + id ? + id");
    assert_eq!(lexparse(&["parse", &grammar, &good], "").ok(), "");
    let run = lexparse(&["parse", &grammar, &bad, &good], "");
    run.says(
        1,
        &[
            "bad:1:4",
            "bad:2:11",
            "`?` is not a terminal",
            "1 of 2 files",
        ],
    );

    let json = lexparse(&["parse", &grammar, &bad, &good, "--json"], "").json();
    let (bad, good) = (&json["files"][0], &json["files"][1]);
    assert_eq!([&json["ok"], &bad["ok"], &good["ok"]], [false, false, true]);
    assert_eq!(
        (&bad["errors"][0]["start"], &bad["errors"][1]["line"]),
        (&json!(3), &json!(2))
    );
    assert_eq!(
        strings(&bad["errors"][0]["expected"]),
        ["`+`", "`*`", "end of input"]
    );
}

#[test]
fn a_file_that_cannot_be_read_does_not_stop_the_others() {
    let folder = Folder::new();
    let (grammar, bad) = (
        folder.file("sums.bnf", EXPRESSIONS),
        folder.file("bad", "+"),
    );
    lexparse(&["parse", &grammar, "missing", &bad], "").says(2, &["missing", "bad:1:1"]);
    lexparse(&["parse", &grammar], "").says(2, &["INPUT"]);
    lexparse(&["parse", &grammar, &bad, "-a", "ll1"], "").says(2, &["lexparse trace"]);
}

#[test]
fn the_tree_holds_every_byte() {
    let folder = Folder::new();
    let grammar = folder.file("sums.bnf", EXPRESSIONS);
    let tree = lexparse(&["parse", &grammar, "-", "--tree", "--start", "F"], "id\n").ok();
    assert_eq!(tree, "F 0..3\n  id 0..2 \"id\"\n  trivia 2..3 \"\\n\"\n");
    let json = lexparse(&["parse", &grammar, "-", "--tree", "--json"], "id").json();
    assert_eq!(
        column(&json["files"][0]["tree"], "name"),
        ["E", "T", "F", "id"]
    );
}

#[test]
fn there_is_no_limit_on_steps_or_depth() {
    let folder = Folder::new();
    let input = "(".repeat(50_000) + "id" + &")".repeat(50_000);
    lexparse(
        &["parse", &folder.file("sums.bnf", EXPRESSIONS), "-"],
        input,
    )
    .ok();
}

#[test]
fn a_yacc_grammar_recovers_through_its_error_rules() {
    let folder = Folder::new();
    let grammar = folder.file(
        "list.y",
        "%%\nall: | all 'a' ';' | all error ';' | all 'z';",
    );
    let json = lexparse(&["parse", &grammar, "-", "--json"], "a; a a a a; z a").json();
    assert_eq!(json["files"][0]["errors"].as_array().unwrap().len(), 2);
    lexparse(&["parse", &grammar, "-"], "z a; z").ok();
}

#[test]
fn a_parser_that_would_never_stop_is_refused() {
    let folder = Folder::new();
    for (name, grammar, message) in [
        ("cycle.y", "%%\ns: s | 'a';", "cycle"),
        ("hidden.bnf", "S -> X S b | Y a; X -> ε; Y -> ε", "for ever"),
    ] {
        lexparse(&["parse", &folder.file(name, grammar), "-"], "a").says(1, &[message]);
    }
    lexparse(
        &[
            "parse",
            &folder.file("h.bnf", "S -> X S b | Y a; X -> ε; Y -> ε"),
            "-",
            "-a",
            "glr",
        ],
        "a b b",
    )
    .ok();
}

#[test]
fn glr_takes_what_the_winners_of_conflicts_refuse() {
    let folder = Folder::new();
    let grammar = folder.file("lambdas.bnf", LAMBDAS);
    lexparse(&["parse", &grammar, "-"], "(n, n) to n").says(1, &["--algorithm glr"]);
    let run = lexparse(
        &["parse", &grammar, "-", "--algorithm", "glr"],
        "(n, n) to n",
    );
    assert_eq!((run.status, &*run.err), (0, ""));
    let sums = folder.file("sums.bnf", "E -> E + E | n");
    lexparse(&["parse", &sums, "-", "-a", "glr"], "n + n + n").says(1, &["ambiguous"]);
}

#[test]
fn check_lists_the_forks_and_warns_only_of_ambiguity() {
    let json = lexparse(&["check", "-", "-a", "glr", "--json"], LAMBDAS).json();
    assert_eq!(
        (&json["ok"], &json["diagnostics"]),
        (&json!(true), &json!([]))
    );
    assert_eq!(
        strings(&json["forks"][0]["reductions"]),
        ["e -> n", "ns -> n"]
    );
    let run = lexparse(&["check", "-", "-a", "glr"], "E -> E + E | n");
    run.says(0, &["warning", "n + n • + n"]);
    assert!(run.out.contains("fork on +: shift, or reduce E -> E + E"));
}

#[test]
fn a_trace_follows_the_winner_and_says_how_the_others_end() {
    let trace = |input| lexparse(&["trace", "-", input, "-a", "glr"], LAMBDAS);
    let lambda = trace("(n) to n").ok();
    assert!(lambda.contains("reduce ns -> n  (fork: reduce e -> n fails at token 4, `to`)"));
    let tuple = trace("(n)").ok();
    assert!(tuple.contains("reduce e -> n  (fork: reduce ns -> n fails at the end of input)"));
    let wrong = trace("(n, n) n");
    wrong.says(1, &["`to`", "end of input", "1:8"]);
    assert!(wrong.out.trim_end().ends_with("error") && wrong.out.matches("shift").count() == 5);

    let json = lexparse(&["trace", "-", "(n)", "-a", "glr", "--json"], LAMBDAS).json();
    let fork = json!([{"action": "reduce", "production": "ns -> n", "fails_at": 3}]);
    assert_eq!(json["steps"][2]["fork"], fork);
}

#[test]
fn the_readings_decide_what_a_contextual_token_is() {
    let source = "class A { int to = (B<C<D>>) (a < b >> c); }";
    lexparse(&["parse", JAVA, "-"], source).ok();
    let json = lexparse(&["trace", JAVA, source, "--json"], "").json();
    let mut closers = column(&json["tokens"], "text");
    closers.retain(|text| text.starts_with('>'));
    assert_eq!(
        (&json["accepted"], closers),
        (&json!(true), vec![">", ">", ">>"])
    );
}

#[test]
fn generated_sentences_may_need_a_fork() {
    let folder = Folder::new();
    let source = "#[derive(Lexer)] enum T { #[token(\"a\")] A, #[token(\"b\")] B, #[token(\"c\")] C }
        grammar! { parser P; tokens T; algorithm glr; pub s { x \"a\" \"b\", y \"a\" \"c\" } x { () } y { () } }";
    let json = lexparse(
        &[
            "generate",
            &folder.file("p.rs", source),
            "--cover",
            "--json",
        ],
        "",
    )
    .json();
    assert_eq!(strings(&json["sentences"]).len(), 2);
    assert_eq!(json["uncovered"], json!([]));
}

#[test]
fn check_says_which_back_end_a_grammar_gets() {
    let backend = |declaration: &str| {
        let source = format!(
            "#[derive(Lexer)] enum T {{ #[token(\"a\")] A }} grammar! {{ parser P; tokens T; {declaration} pub s {{ \"a\" }} }}"
        );
        lexparse(&["check", "-", "--format", "rust", "--json"], source).json()["backend"].take()
    };
    assert_eq!(
        [backend(""), backend("backend tables;")],
        ["direct", "tables"]
    );
    assert!(
        lexparse(&["check", JAVA], "")
            .ok()
            .contains("backend: tables")
    );
}
