//! Applying every fix gives input that parses, whenever each error has one.

use lexparse::ParseError;

use crate::languages::{braces_errors, json_errors};
use crate::rng::Rng;

const NOISE: &[&str] = &[
    "{", "}", "[", "]", "(", ")", ",", ":", ";", "=", "\"", "'", "“", "”", "\\", "/*", "*/", "//",
    "/", "*", "-", "1", "x", "if", "true", "ture", "$", "\n", " ", "\u{a0}", "，", "é", "\t",
];

fn damage(text: &str, rng: &mut Rng) -> String {
    let mut characters: Vec<String> = text.chars().map(String::from).collect();
    for _ in 0..if rng.one_in(2) { 1 } else { 2 + rng.below(3) } {
        let at = rng.below(characters.len());
        match rng.below(4) {
            0 => drop(characters.remove(at)),
            1 => drop(characters.drain(at..characters.len().min(at + 6))),
            2 => characters[at] = rng.pick(NOISE).to_owned(),
            _ => characters.insert(at, rng.pick(NOISE).to_owned()),
        }
    }
    characters.concat()
}

fn check(right: &str, errors: fn(&str) -> Vec<ParseError>) {
    let cases = std::env::var("LEXPARSE_CASES").map_or(400, |it| it.parse().unwrap());
    let mut mended = 0;
    for seed in 0..cases {
        let source = damage(right, &mut Rng::new(seed));
        let found = errors(&source);
        if let Some(fixed) = crate::fixed(&source, &found).filter(|_| !found.is_empty()) {
            assert_eq!(
                errors(&fixed),
                [],
                "{source:?} became {fixed:?} by {found:#?}"
            );
            mended += 1;
        }
        for error in found {
            assert!(error.render("file", &source).starts_with("error"));
        }
    }
    assert!(mended > cases / 3, "only {mended} had fixes");
}

#[test]
fn in_json() {
    check(
        "{\n  \"a\": [1, -2, true],\n  \"b\": {\n    \"c\": \"x\\ny\"\n  },\n  \"d\": [{}, null]\n}\n",
        json_errors,
    );
}

#[test]
fn in_minified_json() {
    check(
        r#"{"a":[1,-2,true],"b":{"c":"x y"},"d":[{},null,"e"]}"#,
        json_errors,
    );
}

#[test]
fn in_a_language_with_keywords_and_comments() {
    let right = "public fn f(a, b) {\n  let c = a/b*(2-1); // why\n  if c == 1 {\n    g(\"s\", c);\n  } else {\n    return 0;\n  }\n}\n/* so */ fn g() {}\n";
    check(right, braces_errors);
}
