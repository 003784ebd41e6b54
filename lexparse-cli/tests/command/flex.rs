//! Flex files, through the list of tokens that `trace` prints for a lexer alone.

use crate::support::{Folder, SCRIPT_L, column, lexparse};

/// Each token of `text` as `NAME:text`. The lexer must be read without a warning.
#[track_caller]
fn tokens(lexer: &str, text: &str) -> String {
    let run = lexparse(&["trace", "-", text, "--format", "flex", "--json"], lexer);
    assert!(!run.err.contains("warning"), "{}", run.err);
    let json = run.json();
    let pairs = column(&json["tokens"], "terminal")
        .into_iter()
        .zip(column(&json["tokens"], "text"));
    pairs
        .map(|(name, text)| format!("{name}:{text}"))
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn definitions_conditions_anchors_and_macros_work_together() {
    let lexer = std::fs::read_to_string(SCRIPT_L).unwrap();
    assert_eq!(
        tokens(&lexer, "#skip\nIf iffy/* if */1..2. \"a\\\"\"<=#\n"),
        "T_IF:If T_NAME:iffy T_NUMBER:1 T_RANGE:.. T_NUMBER:2. T_STRING:\" T_LE:<= -:#"
    );
}

#[test]
fn the_earlier_rule_wins_a_tie_even_against_a_literal() {
    assert_eq!(
        tokens("%%\n[a-c]+ return WORD;\n\"ab\"|x return KEY;\n", "ab x"),
        "WORD:ab KEY:x"
    );
}

#[test]
fn trailing_context_counts_towards_the_longest_match() {
    assert_eq!(
        tokens(
            "%%\nab return LONG;\na/bc+ return HEAD;\n[bc] return REST;\n",
            "abc ab"
        ),
        "HEAD:a REST:b REST:c LONG:ab"
    );
    assert_eq!(
        tokens("%%\n[a-z]+ return WORD;\n[a-z]+$ return LAST;\n", "a b\nc"),
        "WORD:a LAST:b WORD:c"
    );
    assert_eq!(
        tokens("%%\na+/[^a] return A;\n. return X;\n", "aaé"),
        "A:aa X:é"
    );
    assert_eq!(
        tokens(
            "%%\n\"--\" { yyless(1); return DASH; }\n- return LAST;\n",
            "---"
        ),
        "DASH:- DASH:- LAST:-"
    );
}

#[test]
fn classes_flags_and_escapes_mean_what_they_do_in_flex() {
    let lexer = "%%\n[a-z]{-}[aeiou] return C;\n(?i:E) return E;\n(?x: 1 /* c */ 2 ) return N;\n[]\\101-] return B;\n\\x40{2,3} return AT;\n";
    assert_eq!(
        tokens(lexer, "baeE12]A-@@@@"),
        "C:b E:e E:E N:12 B:] B:A B:- AT:@@@"
    );
    assert_eq!(
        tokens("%%\n[\\xC0-\\xDF][\\x80-\\xBF] return TWO;\n", "é€"),
        "TWO:é"
    );
}

#[test]
fn inclusive_conditions_keep_the_plain_rules_and_the_stack_nests() {
    let lexer = "%s IN\n%x OUT\n%%\n\"(\" yy_push_state(IN);\n<IN>\n{\n  \")\" yy_pop_state();\n  a return INNER;\n}\na return OUTER;\n! BEGIN(OUT);\n<OUT>b return B;\n";
    assert_eq!(
        tokens(lexer, "a((a)a)a!ab"),
        "OUTER:a INNER:a INNER:a OUTER:a B:b"
    );
}

#[test]
fn returns_are_followed_through_variables_functions_and_cpp() {
    let lexer = "%%\n[+-] { int c = *yytext; return c; }\nx return name();\ny return yy::parser::make_WHY(loc);\nz return token::ZED;\n%%\nint name(void) { return NAME; }\n";
    assert_eq!(tokens(lexer, "+x-yz"), "'+':+ NAME:x '-':- WHY:y ZED:z");
}

#[test]
fn unmatched_input_is_passed_over_unless_there_is_no_default_rule() {
    assert_eq!(tokens("%%\na* return A;\n", "baab"), "A:aa");
    assert_eq!(
        tokens("%option nodefault\n%%\na* return A;\n", "baa"),
        "-:b A:aa"
    );
}

#[test]
fn what_is_wrong_or_not_supported_is_named_with_its_line() {
    for (lexer, status, message, place) in [
        (
            "%%\na ;\nb { n++; REJECT; }\n",
            0,
            "`REJECT` is not supported",
            ":3:1",
        ),
        ("%%\na yymore();\n", 0, "`yymore` is not supported", ":2:1"),
        (
            "%%\na skip();\n%%\nvoid skip() { while (input()); }\n",
            0,
            "`skip` calls `input`",
            ":2:1",
        ),
        (
            "%%\na { if (t) return A; return B; }\n",
            0,
            "chosen at run time",
            ":2:1",
        ),
        ("%%\n[a-z] ;\nq ;\n", 0, "can never match", ":3:1"),
        ("%x X\n%%\n<X>a ;\n", 0, "no action enters", ":3:4"),
        ("%%\n<<EOF>> return LAST;\n", 0, "`<<EOF>>`", ":2:1"),
        ("%%\n{nope} ;\n", 1, "`nope` is not defined", ":2:1"),
        ("%%\n<X>a ;\n", 1, "`X` is not declared", ":2:1"),
        ("a x{a}\n%%\n{a} ;\n", 1, "limit of 100", ":1:"),
        ("%%\n[ab]*a[ab]{30} ;\n", 1, "states", ":2:1"),
    ] {
        lexparse(&["check", "-", "--format", "flex"], lexer).says(status, &[message, place]);
    }
}

#[test]
fn definitions_that_double_are_refused() {
    let definitions: String = (0..60)
        .map(|n| format!("d{} {{d{n}}}{{d{n}}}\n", n + 1))
        .collect();
    let file = Folder::new();
    lexparse(
        &[
            "check",
            &file.file("x.l", format!("d0 a\n{definitions}%%\n{{d60}} ;")),
        ],
        "",
    )
    .says(1, &["limit of 100000 parts"]);
}

#[test]
fn control_flow_that_is_not_followed_gets_a_warning() {
    for (action, message) in [
        ("{ if (depth > 0) { } else { return A; } }", "`A` is taken"),
        ("{\n#ifdef KEEP\n return A;\n#endif\n}", "`A` is taken"),
        (
            "{ if (x) { if (y) return A; } else return A; }",
            "`A` is taken",
        ),
        ("{ if (x) break; return A; }", "`A` is taken"),
        ("{ for (i = 0; i < n; i++) return A; }", "`A` is taken"),
        ("{ switch (x) { case 1: return A; } }", "`A` is taken"),
        (
            "{ if (ok) return A; yyerror(\"no\"); return B; }",
            "`A` is taken",
        ),
        ("{ if (ok) return A; return LEX_ERROR; }", "`A` is taken"),
        ("{ if (bad) return T_INVALID; }", "a skip is taken"),
        ("{ if (x) goto out; return A; out: ; }", "`goto`"),
        ("{ x && (BEGIN(S)); }", "start condition is chosen"),
        ("{ if (x) yyerror(\"no\"); }", "under a condition"),
        ("{ tally_error(); }", "by its name"),
        ("{ count(); RETURN_TOKEN(A); }", "may return a token"),
        ("MAYBE;", "`A` is taken"),
    ] {
        let macros = "%{\n#if X\n#define MAYBE return A\n#else\n#define MAYBE\n#endif\n%}";
        let lexer = format!("{macros}\n%s S\n%%\na {action}\n");
        lexparse(&["check", "-", "--format", "flex"], lexer).says(0, &[message, ":10:1"]);
    }
}

#[test]
fn control_flow_with_one_outcome_gets_none() {
    let lexer = "%%\na { if (x) { return A; } else { f(); return A; } }\nb { do { return B; } while (0); }\nc {\n#if X\nlog();\n#endif\nreturn C; }\nd { clear_error(); }\ne { yyerror(\"no\"); }\n";
    assert_eq!(tokens(lexer, "abcde"), "A:a B:b C:c -:e");
}

#[test]
fn layouts_and_options_mean_what_they_do_in_flex() {
    assert_eq!(
        tokens("%%\n  int n;\na return A;\n  b return B;\n", "ab"),
        "A:a B:b"
    );
    assert_eq!(
        tokens(
            "%%\n<INITIAL>{ // letters\n[[:Alpha:]]+ return W;\n}\n",
            "ab"
        ),
        "W:ab"
    );
    let rules = "D xy\n%%\nab{2} return R;\n{D}+ return D;\n";
    let text = "abab abb xyxy xyy";
    let with = |option| tokens(&format!("%option {option}\n{rules}"), text);
    assert_eq!(with("noyywrap"), "R:abb D:xyxy D:xy");
    assert_eq!(with("posix-compat"), "R:abab D:xyxy D:xy");
    assert_eq!(with("lex-compat"), "R:abab D:xy D:xy D:xyy");
}

#[test]
fn a_token_with_a_number_is_the_character_with_that_code() {
    let folder = Folder::new();
    let lexer = folder.file("x.l", "%%\n[-+] return yytext[0];\nx return 300;\n");
    let grammar = "%token PLUS 43 MINUS 0x2D X 300\n%expect 0x0\n%%\ns: PLUS MINUS X;";
    lexparse(&["trace", "-", "+-x", "--lexer", &lexer], grammar).ok();
}

#[test]
fn the_files_of_grmtools_are_read() {
    let folder = Folder::new();
    let lexer = "%x C\n%%\n[0-9]+ \"INT\"\n\\+ '+'\n\\< \"<\"\n/\\* <+C>;\n<C>\\*/ <-C>;\n<C>. ;\n[\\t ]* ;\n";
    let grammar = "%start Sum\n%epp INT \"a number\"\n%avoid_insert \"INT\"\n%parse-param p: &mut Vec<u8>\n%%\nSum -> Result<u64, std::num::E>: Sum \"+\" 'INT' { Ok($1?) } | '<' \"INT\" { f($2) } ;\n";
    let lexer = folder.file("x.l", lexer);
    let run = |text| {
        lexparse(
            &["trace", "-", text, "--format", "yacc", "--lexer", &lexer],
            grammar,
        )
    };
    assert_eq!(run("< 12 /* +\n */ + 3").err, "");
    run("< 1 ? + 2").says(1, &["`?`"]);
}
