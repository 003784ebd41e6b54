//! What `import` makes of LALRPOP's grammars compiles, and gives the values that LALRPOP 0.23 does.

use std::collections::HashMap;

use lalrpop_util::ParseError;

use crate::support::{bracketed, lexparse};

#[rustfmt::skip]
#[path = "../data/ledger.rs"]
mod ledger;
#[rustfmt::skip]
#[path = "../data/settings.rs"]
mod settings;

#[derive(Clone, Debug, PartialEq)]
pub enum Word<'s> {
    Mark(char),
    Name(&'s str),
    Range { low: u8, high: u8 },
}

#[derive(Debug, PartialEq)]
pub enum Problem {
    Backwards,
    Unreadable,
}

/// The words of `text`, which has one space after each.
fn words(text: &str) -> impl Iterator<Item = Result<(usize, Word<'_>, usize), Problem>> {
    text.split(' ').map(|word| {
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        let token = match *word.as_bytes() {
            [b'?'] => return Err(Problem::Unreadable),
            [low, b'-', high] => Word::Range { low, high },
            [mark] if mark.is_ascii_punctuation() => Word::Mark(mark.into()),
            _ => Word::Name(word),
        };
        Ok((start, token, start + word.len()))
    })
}

#[test]
fn the_compiled_files_are_what_import_writes() {
    for name in ["ledger", "settings"] {
        let [from, to] =
            ["lalrpop", "rs"].map(|extension| format!("tests/data/{name}.{extension}"));
        let source = lexparse(&["import", &from], "").ok();
        assert!(
            source == std::fs::read_to_string(&to).unwrap(),
            "to update it: cargo run -- import {from} -o {to}"
        );
    }
}

#[test]
fn parameters_macros_levels_and_the_built_in_lexer_carry_over() {
    let (parser, mut names) = (ledger::LedgerParser::new(), HashMap::new());
    let text = "LET x = 1 - 2 - 3; let y = 2 ^ 3 ^ 2 # a comment\n; y + (y);";
    assert_eq!(parser.parse(1, &mut names, text), Ok(vec![0, 512, 1024]));
    assert_eq!(names, HashMap::from([("y".to_owned(), 512)]));
    assert_eq!(parser.parse(10, &mut names, "y + 1"), Ok(vec![522]));
    assert!(parser.parse(1, &mut names, "1 * 2").is_err());
}

#[test]
fn places_beside_what_matches_nothing_are_those_of_lalrpop() {
    for (text, places) in [
        ("@1  ;", [2, 4]),
        ("@1  7  ;", [4, 5]),
        ("@2  ;", [2, 2]),
        ("@3  ;", [2, 4]),
        ("@3  !  ;", [2, 5]),
        ("@4  ;", [4, 4]),
    ] {
        let found = ledger::PlacesParser::new().parse(1, &mut HashMap::new(), text);
        assert_eq!(found, Ok(places.to_vec()), "{text}");
    }
}

#[test]
fn the_users_lexer_its_errors_and_recovery_carry_over() {
    let (parser, mut lost) = (settings::SettingsParser::new(), Vec::new());
    let settings = parser
        .parse(&mut lost, words("a = 1-4 ; + * ; b c ;"))
        .unwrap();
    assert_eq!(
        settings,
        ["a Mark('=') 3", "[Mark('+'), Mark('*')]", "lost at 16"]
    );
    assert!(
        matches!(&lost[..], [only] if matches!(only.error, ParseError::UnrecognizedToken { token: (18, Word::Name("c"), 19), .. }))
    );
    for (text, error) in [
        ("a = 4-1 ;", Problem::Backwards),
        ("a = ? ;", Problem::Unreadable),
    ] {
        assert_eq!(
            parser.parse(&mut lost, words(text)),
            Err(ParseError::User { error })
        );
    }
}

#[test]
fn the_other_commands_read_it_with_no_feature_on() {
    let ledger = "tests/data/ledger.lalrpop";
    assert_eq!(
        bracketed(ledger, "1 - 2 - 3 ^ 4").unwrap(),
        "[[1 - 2] - [3 ^ 4]]"
    );
    assert_eq!(bracketed(ledger, "1 % 2"), None);
    lexparse(&["check", "tests/data/settings.lalrpop"], "").ok();
}

#[test]
fn what_is_wrong_or_not_supported_is_named_with_its_line() {
    for (items, message) in [
        ("pub A = Lost;", "no rule or terminal is called `Lost`"),
        ("pub A = \"a\" => 1;", "cannot infer the type of `A`"),
        ("pub A = M<\"a\">; M<T> = M<(T T)>;", "past the limit"),
        ("pub A = M; M<T> = T;", "`M` takes 1 argument"),
        ("match { \"a\" } pub A = \"b\";", "is not declared"),
        ("extern { type Location = Place; }", "only `usize`"),
        ("pub A = r\"(\";", "unclosed group"),
        (&format!("A = {}", "(".repeat(9999)), "limit"),
    ] {
        lexparse(&["import", "-"], format!("grammar;\n{items}")).says(1, &[message, ":2:"]);
    }
}
