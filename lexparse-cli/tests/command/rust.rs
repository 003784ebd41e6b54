//! Rust files: the three macro forms, and finding the token enum.

use crate::support::{Folder, Run, column, lexparse, strings};

const TOKENS: &str = r##"
#[derive(Debug, lexparse::Lexer)]
#[lexer(skip = " +")]
pub enum Token {
    #[token("+")] Plus,
    #[token("*")] Star,
    #[regex("[0-9]+")] Int(u8),
    #[regex("#[a-z]*", |_| Skip)] Comment,
}
"##;

const GRAMMAR: &str = r#"
grammar! {
    pub parser Calc;
    tokens Token;
    left "+";
    left "*";
    pub expr -> u8 { a:expr "+" b:expr => a + b, expr "*" expr => |a, b| a * b, Int }
}
"#;

pub fn calculator() -> String {
    format!("{TOKENS}{GRAMMAR}")
}

fn check(source: &str) -> Run {
    lexparse(&["check", "-", "--format", "rust"], source)
}

#[test]
fn the_three_forms_give_one_automaton() {
    let variants = r#"enum Expr {
        #[rule(Self "+" Self)] Add(Box<Expr>, Box<Expr>),
        #[rule(Self "*" Self)] Mul(Box<Expr>, Box<Expr>),
        #[rule(Int)] Num(u8),
    }"#;
    let options = r#"tokens = Token, left("+"), left("*")"#;
    let derived = format!("/// Sums.\n#[derive(Parser)]\n#[parser({options})]\n{variants}");
    let module = format!("#[lexparse::syntax({options})]\nmod ast {{ pub {variants} }}");
    for form in [GRAMMAR, &derived, &module] {
        let source = format!(
            "#![allow(unused)]\n{TOKENS}#[derive(clap::Parser)] struct Args {{}}\nfn main() {{ let x = 1; {form} }}"
        );
        assert_eq!(
            lexparse(&["check", "-", "--json"], &source).counts(),
            [7, 0, 0],
            "{form}"
        );
        let trace = lexparse(&["trace", "-", "1 + 2 #two * 3", "--json"], &source).json();
        assert_eq!(column(&trace["tokens"], "text"), ["1", "+", "2", "*", "3"]);
        assert!(strings(&trace["derivation"])[0].contains('+'));
    }
}

#[test]
fn the_macros_messages_point_into_the_file() {
    check(&calculator().replace("    left \"*\";\n", "")).says(1, &["conflict", "<stdin>:15:"]);
    check(&calculator().replace(", Int }", ", Imt }"))
        .says(1, &["Imt", "= help: ", "<stdin>:16:81"]);
    check(&calculator().replace("[0-9]+", "[0-9]*")).says(1, &["empty string", "<stdin>:7:"]);
    check(&calculator().replace("a + b", &"return ".repeat(500_000)))
        .says(1, &["limit of 5000 tokens"]);
    check("grammar! { (").says(1, &["not valid Rust"]);
    check(&format!(
        "fn f() {{ {}{} }}",
        "(".repeat(100_000),
        ")".repeat(100_000)
    ))
    .says(1, &["limit of 100"]);
}

#[test]
fn allow_silences_a_warning() {
    let with = |rule: &str| {
        check(&calculator().replace("    pub expr", &format!("{rule} spare {{ Int }} pub expr")))
            .err
    };
    assert!(with("").contains("`spare` is never used"));
    assert!(!with("#[allow(unused)]").contains("warning"));
}

#[test]
fn the_token_enum_is_found_by_its_path_in_the_crate_or_a_dependency() {
    let folder = Folder::new();
    folder.file(
        "app/Cargo.toml",
        "[dependencies]\nwords = { path = \"../words\" }",
    );
    folder.file("words/Cargo.toml", "");
    folder.file("words/src/lib.rs", TOKENS.replace("Plus,", "Plus, A, B,"));
    folder.file("app/src/one.rs", TOKENS);
    folder.file("app/src/two/mod.rs", TOKENS.replace("Plus,", "Plus, A,"));
    let run = |imports: &str, path: &str, more: &[&str]| {
        let file = folder.file(
            "app/src/parser.rs",
            imports.to_owned() + &GRAMMAR.replace("Token", path),
        );
        lexparse(&[&["check", &file, "--json"], more].concat(), "")
    };
    let terminals = |imports, path| {
        run(imports, path, &[]).json()["terminals"]
            .as_u64()
            .unwrap()
    };
    let base = terminals("", "crate::one::Token");
    assert_eq!(
        terminals("use crate::two::{Token as Tok};", "Tok"),
        base + 1
    );
    assert_eq!(terminals("use words::Token;", "Token"), base + 2);
    run("", "Token", &[]).says(2, &["one.rs", "mod.rs", "--lexer"]);
    run("", "Lost", &[]).says(2, &["cannot find an enum `Lost`", "--lexer"]);
    run(
        "",
        "Lost",
        &["--lexer", &folder.file("elsewhere.rs", TOKENS)],
    )
    .ok();
}

#[test]
fn several_parsers_are_all_checked_and_otherwise_need_a_name() {
    let source = format!(
        "{}mod other {{ {} }}",
        calculator(),
        GRAMMAR.replace(", Int }", ", Int, Int Int }")
    );
    lexparse(&["sets", "-"], &source).says(2, &["Calc, other::Calc", "--name"]);
    let all = lexparse(&["check", "-", "--json"], &source).json();
    assert_eq!(
        crate::support::column(&all["parsers"], "name"),
        ["Calc", "other::Calc"]
    );
    assert_eq!(
        [&all["parsers"][0]["states"], &all["parsers"][1]["states"]],
        [7, 8]
    );
    check(&source.replace("Int Int }", "Int Lost }")).says(1, &["`Lost`"]);
    let states = |name| {
        lexparse(&["check", "-", "--json", "--name", name], &source).json()["states"].clone()
    };
    assert_eq!(
        [states("Calc"), states("other::Calc"), states("Token")],
        [7.into(), 8.into(), serde_json::Value::Null]
    );
}

#[test]
fn contextual_lexing_follows_the_parser() {
    let source = |declaration| {
        format!(
            r#"#[derive(Lexer)] enum Token {{ #[token("<")] L, #[token(">")] R, #[token(">>")] Shift, #[regex("[a-z]")] Name }}
            grammar! {{ parser P; tokens Token; {declaration} pub ty {{ Name ("<" ty ">")? }} }}"#
        )
    };
    lexparse(&["trace", "-", "a<b<c>>"], source("lexing contextual;")).ok();
    lexparse(&["trace", "-", "a<b<c>>"], source("")).says(1, &["unexpected `>>`"]);
}

#[test]
fn generated_numbers_fit_their_field() {
    let text = lexparse(&["generate", "-", "-n", "30"], calculator()).ok();
    let numbers: Vec<_> = text
        .split([' ', '+', '*', '\n'])
        .filter(|word| !word.is_empty())
        .collect();
    assert!(
        numbers.len() > 60 && numbers.iter().all(|number| number.parse::<u8>().is_ok()),
        "{text}"
    );
}

#[test]
fn check_shows_where_logos_would_pick_another_winner() {
    let lexer = |option: &str| {
        format!(
            r#"#[derive(Lexer)] enum Token {{
                #[regex("[0-9a-z]+"{option})] Word, #[regex("0x[0-9a-f]+|#[0-9a-f]{{3}}")] Hex, #[token("if")] If,
            }}"#
        )
    };
    check(&lexer("")).says(0, &["\"0xa\" goes to", "`Word`, but logos", "`Hex`"]);
    let run = lexparse(&["check", "-", "--json"], lexer(", followed_by = \" \""));
    assert!(column(&run.json()["diagnostics"], "message").is_empty());
}

#[test]
fn conditions_are_read_with_every_feature_on() {
    let rules = r#"grammar! { parser P; tokens Token;
        #[cfg(feature = "sums")] pub a { Int "+" Int, #[cfg(test)] missing }
        #[cfg(not(feature = "sums"))] pub a { missing }
    }"#;
    assert!(
        check(&format!("{TOKENS}{rules}"))
            .ok()
            .contains("1 production")
    );
}

#[test]
fn a_half_typed_action_is_an_error() {
    check(&calculator().replace("a + b", "a.")).says(1, &["expected"]);
}

#[test]
fn a_grammar_of_mapped_tokens_needs_no_lexer() {
    let source = r#"grammar! { parser P;
        tokens other::Tok { "+" => Tok::Plus, Int(n: u8) => Tok::Int(n) }
        pub sum { Int "+" Int }
    }"#;
    assert!(check(source).ok().contains("2 terminals"));
    check(&source.replace("Int \"+\" Int", "sum \"+\" sum, Int")).says(1, &["conflict"]);
}
