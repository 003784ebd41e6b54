//! What `import` makes of LALRPOP's grammars compiles, and gives the values that LALRPOP 0.23 does.

use std::collections::HashMap;

use lalrpop_util::ParseError;

use crate::support::{bracketed, lexparse};

#[rustfmt::skip]
#[path = "../data/bare.rs"]
mod bare;
#[rustfmt::skip]
#[path = "../data/ledger.rs"]
mod ledger;
#[rustfmt::skip]
#[path = "../data/settings.rs"]
mod settings;
#[rustfmt::skip]
#[path = "../data/outline.rs"]
mod outline;
#[rustfmt::skip]
#[path = "../data/sums.rs"]
mod sums;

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

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Place {
    #[default]
    Nowhere,
    Before(usize),
    After(usize),
}

pub type Log<'a> = &'a mut Vec<String>;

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
    for name in ["bare", "ledger", "outline", "settings", "sums"] {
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
fn locations_of_any_type_carry_over_with_borrowed_parameters() {
    let parse = |text: &str, log: Log| {
        // They count down, as no offsets could.
        let tokens = words(text)
            .map(Result::unwrap)
            .map(|(start, word, _)| (Place::Before(9 - start), word, Place::After(9 - start)));
        let result = outline::OutlineParser::new().parse(log, &mut 0, &|name| name, tokens);
        result.map_err(|error| error.map_token(drop))
    };
    let mut log = Vec::new();
    assert_eq!(parse("a ! ; b ;", &mut log), Ok(2));
    assert_eq!(log, ["a Before(9) After(7)", "b Before(3) Before(1)"]);
    log.clear();
    assert_eq!(parse("a b c ;", &mut log), Ok(0));
    assert_eq!(log, ["dropped Before(7)", "dropped Before(5)"]);
    let error = parse("a !", &mut log).unwrap_err();
    assert!(
        matches!(error, ParseError::UnrecognizedEof { location, .. } if location == Place::After(7))
    );
}

#[test]
fn a_lexer_with_no_locations_gives_bare_tokens() {
    let (parser, name) = (bare::PairParser::new(), Word::Name("a"));
    let tokens = [name.clone(), Word::Mark('='), Word::Name("b")];
    assert_eq!(parser.parse::<_, _>(tokens), Ok(("a", "b")));
    let error = Problem::Unreadable;
    let failed = parser.parse([Ok(name), Err(Problem::Unreadable)]);
    assert_eq!(failed, Err(ParseError::User { error }));
}

#[test]
fn recovery_with_the_built_in_lexer_gives_the_errors_of_lalrpop() {
    let (parser, mut lost) = (sums::SumsParser::new(), Vec::new());
    assert_eq!(parser.parse(&mut lost, "1 + 2; 3 + + 4;"), Ok(vec![3, 0]));
    let dropped = lost[0].dropped_tokens.iter();
    let dropped: Vec<_> = dropped
        .map(|(start, sums::Token(_, text), _)| (*start, *text))
        .collect();
    assert_eq!(dropped, [(11, "+"), (13, "4")]);
    assert!(
        matches!(&lost[0].error, ParseError::UnrecognizedToken { expected, .. } if *expected == [r##"r#"[0-9]+"#"##])
    );
    let unreadable = parser.parse(&mut lost, "1 ? 2;");
    assert_eq!(unreadable, Err(ParseError::InvalidToken { location: 2 }));
    assert_eq!(lost.len(), 1);
    let unfinished = parser.parse(&mut lost, "1 +  ");
    assert!(matches!(
        unfinished,
        Err(ParseError::UnrecognizedEof { location: 3, .. })
    ));
}

#[test]
fn several_gaps_for_one_value_each_stand_for_it() {
    let grammar = r#"grammar; pub A: u8 = <B> "!" => <>.0 + <>.1; B: (u8, u8) = "b" => (1, 2);"#;
    let source = lexparse(&["import", "-"], grammar).ok();
    assert!(source.contains("=> v0.0 + v0.1,"), "{source}");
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
        (
            "pub A = M<\"a\">; M<T>: () = { T if T == \"b\" };",
            "`M<\"a\">` has no alternatives",
        ),
        ("pub A = M; M<T> = T;", "`M` takes 1 argument"),
        ("match { \"a\" } pub A = \"b\";", "is not declared"),
        ("extern { type Place = usize; }", "`Location` or `Error`"),
        ("pub A = r\"(\";", "unclosed group"),
        (&format!("A = {}", "(".repeat(9999)), "limit"),
    ] {
        lexparse(&["import", "-"], format!("grammar;\n{items}")).says(1, &[message, ":2:"]);
    }
}
