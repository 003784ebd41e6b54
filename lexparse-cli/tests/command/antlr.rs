//! ANTLR 4 grammars, and what `import` makes of them.

use crate::support::{Folder, bracketed, column, lexparse};

const CALCULATOR: &str = r"grammar Calc;
/** The start. */
file: e EOF;
e: <assoc=right> e '^' e # Power
 | '-' e                 # Negate
 | left=e op=('*' | '/') right=e # Product
 | e ('+' | '-') e       # Sum
 | e '!'                 # Factorial
 | INT                   # Number
 ;
INT: DIGIT+;
fragment DIGIT: '0'..'9';
WS: [ \t\r\n]+ -> skip;";

/// The tree of each text, which is the same from `grammar` and from its import.
#[track_caller]
fn trees(grammar: &str, texts: &[&str]) -> Vec<String> {
    let folder = Folder::new();
    let file = folder.file("G.g4", grammar);
    let imported = folder.file("g.rs", lexparse(&["import", &file], "").ok());
    let tree = |text: &&str| {
        let tree = bracketed(&file, text);
        assert_eq!(tree, bracketed(&imported, text));
        tree.unwrap_or_else(|| "refused".to_owned())
    };
    texts.iter().map(tree).collect()
}

#[track_caller]
fn tokens(rules: &str, text: &str) -> String {
    let json = lexparse(
        &["trace", "-", text, "--json"],
        format!("lexer grammar L; {rules}"),
    )
    .json();
    let pairs = column(&json["tokens"], "terminal")
        .into_iter()
        .zip(column(&json["tokens"], "text"));
    pairs
        .map(|(name, text)| format!("{name}:{text}"))
        .collect::<Vec<_>>()
        .join(" ")
}

#[test]
fn the_order_of_alternatives_is_precedence_and_needs_no_glr() {
    assert_eq!(
        trees(
            CALCULATOR,
            &["1+2*3", "1-2-3", "1^2^3", "-1^2*3", "1+2!*3", "1+"]
        ),
        [
            "[1 + [2 * 3]]",
            "[[1 - 2] - 3]",
            "[1 ^ [2 ^ 3]]",
            "[[- [1 ^ 2]] * 3]",
            "[[[1 + 2] !] * 3]",
            "refused"
        ]
    );
    let source = lexparse(&["import", "-"], CALCULATOR).ok();
    for part in [
        "// The start.\n    pub file {",
        "e (\"*\" | \"/\") e, // Product",
        "subpattern digit",
    ] {
        assert!(source.contains(part) && !source.contains("glr"), "{source}");
    }
    assert_eq!(
        lexparse(&["check", "-", "--format", "antlr"], CALCULATOR).err,
        ""
    );
}

#[test]
fn the_end_of_input_counts_only_at_the_end() {
    let grammar = "grammar G; file: line* EOF; line: 'a' 'b'? (';' | EOF);";
    let accepted = trees(grammar, &["a;ab", "a;a;", "", "aa", "aba;"]);
    assert_eq!(
        accepted
            .iter()
            .map(|tree| tree != "refused")
            .collect::<Vec<_>>(),
        [true, true, true, false, false]
    );
}

#[test]
fn a_wildcard_and_a_complement_are_sets_of_tokens() {
    let grammar = "grammar G; s: ~('a' | B) . 'a'; B: 'b'; C: 'c';";
    assert_eq!(trees(grammar, &["cba", "bba"]), ["[c b a]", "refused"]);
}

#[test]
fn tokens_are_chosen_as_antlr_chooses_them() {
    assert_eq!(
        tokens("ID: [a-z]+; IF: 'if'; N: [0-9]*;", "if1"),
        "ID:if N:1"
    );
    assert_eq!(
        tokens(
            r"C: '/*' .*? '*/'; L: '#' .*? ('\n' | EOF); X: ~[/#];",
            "/*a*/*/*é*/#b"
        ),
        "C:/*a*/ X:* C:/*é*/ L:#b"
    );
    assert_eq!(
        tokens(
            r"C: '(' (C | ~[()])* ')'; U: [\p{Lu}] '\u{1F600}';",
            "(a(b))É😀"
        ),
        "C:(a(b)) U:É😀"
    );
    assert_eq!(
        tokens("S: '~' ('<' | '<<' .*? '>');", "~<<a>~<"),
        "S:~<<a> S:~<"
    );
    assert_eq!(
        tokens(
            r"X: '#' [\p{XDigit}]+; A: [\p{Alnum}\p{Cs}]+; B: [\p{Blank}] -> skip; O: [\P{Alnum}];",
            "#fg1\té!"
        ),
        "X:#f A:g1 A:é O:!"
    );
    let cases = "options { caseInsensitive = true; } K: 'key'; Q options { caseInsensitive = false; }: 'q'; N: ~'k';";
    assert_eq!(tokens(cases, "KeYqQK"), "K:KeY Q:q N:Q -:K");
}

#[test]
fn modes_channels_and_types_apply_and_input_may_end_in_a_mode() {
    let rules = "channels { NOTES } OPEN: '<' -> pushMode(TAG); TEXT: ~'<'+; mode TAG; CLOSE: '>' -> popMode; S: ' ' -> channel(NOTES); NAME: [a-z]+ -> type(TEXT);";
    assert_eq!(
        tokens(rules, "a b<c d>e<f"),
        "TEXT:a b OPEN:< TEXT:c TEXT:d CLOSE:> TEXT:e OPEN:< TEXT:f"
    );
}

#[test]
fn the_lexer_and_the_imports_are_found_beside_the_grammar() {
    let folder = Folder::new();
    folder.file(
        "Digits.g4",
        "lexer grammar Digits; INT: [0-9]+; PLUS: 'plus';",
    );
    folder.file("L.g4", "lexer grammar L; import Digits; PLUS: '+';");
    let file = folder.file(
        "P.g4",
        "parser grammar P; options { tokenVocab = L; } import Atoms; sum: atom '+' atom EOF;",
    );
    folder.file("Atoms.g4", "parser grammar Atoms; atom: INT;");
    assert_eq!(bracketed(&file, "1+23").unwrap(), "[1 + 23]");
    lexparse(&["trace", &file, "4", "--start", "atom"], "").ok();
}

#[test]
fn what_is_wrong_or_not_carried_over_is_named_with_its_line() {
    for (rules, status, message) in [
        ("s: 'a' { count('}'); };", 0, "code in the target language"),
        ("s: { ready() }? 'a';", 0, "predicate"),
        (
            "@members { int n; } s: 'a';",
            0,
            "code in the target language",
        ),
        ("s returns [int v]: 'a';", 0, "code in the target language"),
        ("s: A; A: '(' A? ')';", 0, "followed only 5 deep"),
        ("s: B; A: 'a' -> more; B: 'b';", 0, "`more`"),
        ("s: 'a' LOST?;", 0, "no lexer rule makes `LOST`"),
        ("s: lost;", 1, "no rule is called `lost`"),
        ("import Lost; s: 'a';", 1, "cannot find `Lost.g4`"),
        ("s: 'a' t: 'b';", 1, "ends with `;`"),
        (&format!("s: {}", "(".repeat(9999)), 1, "limit"),
    ] {
        lexparse(&["sets", "-"], format!("grammar G;\n{rules}")).says(status, &[message, ":2:"]);
    }
}
