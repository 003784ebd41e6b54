//! EBNF, as it is written and as it is pasted.

use crate::support::{Folder, bracketed, lexparse};

/// The productions of `grammar`, which must be read without a warning.
#[track_caller]
fn productions(grammar: &str) -> serde_json::Value {
    let run = lexparse(&["table", "-", "--json", "--format", "ebnf"], grammar);
    assert_eq!(run.err, "", "{grammar}");
    run.json()["productions"].clone()
}

/// Which of `texts` the grammar accepts, as `y` and `n`.
#[track_caller]
fn verdicts(grammar: &str, texts: &[&str]) -> String {
    let folder = Folder::new();
    let file = folder.file("x.ebnf", grammar);
    texts
        .iter()
        .map(|text| {
            if bracketed(&file, text).is_some() {
                'y'
            } else {
                'n'
            }
        })
        .collect()
}

#[test]
fn every_style_gives_the_same_productions() {
    let expected = productions("sum ::= term ('-' term)*\nterm ::= '+'? num");
    assert_eq!(expected.as_array().unwrap().len(), 7);
    for grammar in [
        "(* ISO *) sum = term, {'-', term}; term = ['+'], num;",
        "sum = term, (: \"-\", term :). term = (/ \"+\" /), ? num ?.",
        "sum = term { \"-\" term } .\nterm = [ `+` ] num .",
        "[1]\tsum\t::=\tterm (“-” term)*\t[ WFC: No Overflow ]\n[2a]\tterm\t::=\t‘+’? num /* sign */",
        "1. <sum> ::= <term> { #x2D <term> }\n2. <term> ::= [\"+\"] <num>",
        "sum → term\u{A0}{’-’ term}   (1)\nterm → [’+’] num   (2)",
        "$ sum = term { `-' term } .\n$ term = [ `+' ] num . (* a (* nested *) comment *)",
        "# Python's\nsum: term ('-' term)*\nterm:\n  | ['+'] num",
    ] {
        assert_eq!(productions(grammar), expected, "{grammar}");
    }
}

#[test]
fn iso_has_names_of_several_words_counts_and_non_empty_repetition() {
    let grammar = "long code = 2 * short-part, {one bit}–; short-part = 'a'; one bit = '0' | '1';";
    assert_eq!(verdicts(grammar, &["a a 0", "aa101", "a 0", "a a"]), "yynn");
}

#[test]
fn classes_overlap_and_exceptions_narrow_them() {
    let grammar = "list ::= int (',' int)*\nint ::= [1–9] digit* | '0x' (hex − 'f')\ndigit ::= [#x30-#x39]\nhex ::= digit | [a-f]";
    assert_eq!(
        verdicts(grammar, &["10, 0xe", "0x0", "01", "0xf", "1,"]),
        "yynnn"
    );
    for digits in [
        "'0' … '9'",
        "'0' | '1' | ... | '9'",
        "'0'..'9'",
        "[^#x0-#x2F#x3A-#x10FFFF]",
    ] {
        assert_eq!(
            verdicts(&format!("d = {digits} ."), &["0", "5", "9", "a"]),
            "yyyn",
            "{digits}"
        );
    }
}

#[test]
fn blanks_count_only_where_the_grammar_has_them() {
    assert_eq!(
        verdicts("s ::= [a-z] #x20 [a-z]", &["a b", "ab", "a  b"]),
        "ynn"
    );
    assert_eq!(
        verdicts("s ::= [a-z] '\"' \"\\\"", &["a \" \\", "a\"\\"]),
        "yy"
    );
}

#[test]
fn a_backquote_is_closed_by_its_like_or_by_an_apostrophe() {
    for grammar in [
        "s = `if' [ `then' ] `;' .",
        "s = `if` [ `then` ] ( `;` | `'` ) .",
    ] {
        assert_eq!(verdicts(grammar, &["if then ;", "if ;", "if"]), "yyn");
    }
}

#[test]
fn headings_are_left_out_with_a_warning() {
    let grammar = "Whole Lists\n[1] list ::= item+\nIts Items\n[2] item ::= 'a' |\nB\n[3] unused ::= item\n  C";
    assert_eq!(verdicts(grammar, &["a B", "a Its Items"]), "yn");
    let run = lexparse(&["sets", "-", "--format", "ebnf"], grammar);
    assert_eq!(run.err.matches("read as a heading").count(), 2);
}

#[test]
fn a_rule_that_is_only_described_is_a_terminal_unless_it_is_called_empty() {
    let grammar =
        "s = '<' { letter } rest '>' .\nletter = /* any letter */ .\nrest = /* empty */ .";
    assert_eq!(
        verdicts(grammar, &["< >", "< letter letter >", "< rest >"]),
        "yyn"
    );
}

#[test]
fn the_start_is_the_rule_that_leads_to_the_others() {
    let folder = Folder::new();
    let file = folder.file("x.ebnf", "bit = '0' | '1'; pair = bit, bit;");
    assert_eq!(bracketed(&file, "01").unwrap(), "[0 1]");
    lexparse(&["trace", &file, "0", "--start", "bit"], "").ok();
}

#[test]
fn what_is_wrong_or_not_read_as_written_is_named() {
    for (grammar, status, message) in [
        ("name ::= [a-z]+ - 'if'", 0, "exception is ignored"),
        ("sum = trem, term; term = 'x';", 0, "did you mean `term`"),
        ("sum = '–';", 0, "read as \"-\""),
        ("letter = /* any letter */ .", 0, "only a comment"),
        ("id ::= [a-z] Digit", 0, "matches only its own name"),
        ("E -> E + T | T", 0, "if the file is BNF"),
        ("a = ( 'x' ;", 1, "no `)` closes this"),
        ("a = 'x ;", 1, "no quote closes this"),
        ("a = b & c ;", 1, "`&` has no meaning"),
        ("a = 999 * (999 * 'x') ;", 1, "limit"),
        (&format!("a = {}", "(".repeat(9999)), 1, "limit"),
    ] {
        lexparse(&["sets", "-", "--format", "ebnf"], grammar).says(status, &[message, ":1:"]);
    }
}

/// Each kernel item inherits from most of the others, so without the limit this takes gigabytes.
#[test]
fn many_lists_in_a_row_are_refused_at_the_limit() {
    let lists = ", {'-', term}".repeat(26);
    let grammar = format!("sum = term, {{'-', term}}; term = ['['+, ']'], num{lists};");
    lexparse(&["check", "-", "--format", "ebnf"], &grammar).says(1, &["`ielr`", "past the limit"]);
}

#[test]
fn a_file_in_another_notation_is_named_as_such() {
    for (text, format, name) in [
        ("a = 'x', {b};", "bnf", "EBNF"),
        ("grammar G; a: 'x';", "yacc", "ANTLR"),
        ("grammar G; a: 'x';", "rust", "ANTLR"),
        ("%token A\n%%\na: A;", "antlr", "yacc"),
    ] {
        lexparse(&["check", "-", "--format", format], text)
            .says(1, &[&format!("looks like {name}")]);
    }
    lexparse(&["check", "-"], "a = 'x', {b};").says(0, &["looks like EBNF, and is read as that"]);
}

#[test]
fn an_import_keeps_the_operators_and_the_language() {
    let source = lexparse(
        &["import", "-", "--format", "ebnf"],
        "/* A sum. */\nSum ::= Int ('+' Int)*\nInt ::= [1-9] [0-9]*",
    )
    .ok();
    assert!(
        source.contains("// A sum.\n    pub sum {\n        int (\"+\" int)*,"),
        "{source}"
    );
    let folder = Folder::new();
    let file = folder.file("x.rs", source);
    assert!(bracketed(&file, "10 + 2").is_some() && bracketed(&file, "01").is_none());
}
