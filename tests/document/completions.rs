//! What a document offers at a place.

use crate::languages::json::grammar::Json;
use crate::languages::lua::grammar::Lua;

/// The text to replace, the tokens and the rules at the `|` of `marked`.
fn at_bar(marked: &str) -> (String, Vec<&'static str>, Vec<&'static str>) {
    let (offset, text) = (marked.find('|').unwrap(), marked.replace('|', ""));
    let document = Lua::chunk().document(text.as_str());
    let completions = document.completions(offset);
    let rules = completions.rules().map(|it| it.name()).collect();
    (
        text[completions.span()].into(),
        completions.tokens().collect(),
        rules,
    )
}

#[test]
fn a_word_is_replaced_whole_from_any_place_in_it() {
    for marked in ["for i = 1, 2 d|one end", "for i = 1, 2 done| end"] {
        let (word, tokens, _) = at_bar(marked);
        assert_eq!(word, "done");
        assert!(
            tokens.contains(&"`do`") && !tokens.contains(&"a name"),
            "{tokens:?}"
        );
    }
}

#[test]
fn errors_before_the_place_do_not_switch_completion_off() {
    for before in [
        "x = = 1\n",
        "f(1,, 2) $ y = 2\n",
        "if x y() end\n",
        "x = (1 + 2\n",
    ] {
        let (word, tokens, _) = at_bar(&format!("{before}local function |"));
        assert_eq!((word.as_str(), tokens), ("", vec!["a name"]), "{before}");
    }
}

#[test]
fn a_repair_of_what_is_being_typed_does_not_hide_it() {
    assert_eq!(at_bar("do\n  x = t.|\nend").1, ["a name"]);
    assert_eq!(at_bar("do\n  goto |\nend").1, ["a name"]);
    assert_eq!(at_bar("for a, b |").1, ["`in`", "`,`"]);
}

#[test]
fn the_rules_around_the_place_come_innermost_first() {
    let outer = ["statement", "block", "chunk"];
    assert_eq!(
        at_bar("x = {1, | 2}").2,
        [&["table", "expr"], &outer[..]].concat()
    );
    assert_eq!(at_bar("goto la|bel").2, [&["name"], &outer[..]].concat());
    assert_eq!(at_bar("do f() |").2, [&["do_block"], &outer[..]].concat());
    assert_eq!(at_bar("|").2, ["chunk"]);
}

#[test]
fn nothing_fits_inside_a_comment() {
    for marked in ["x = 1 -- no|te\n", "x = 1 -- note|\n", "--[[ a | ]] x = 1"] {
        assert_eq!(at_bar(marked).1, [""; 0], "{marked}");
    }
    assert!(at_bar("-- note\n|").1.contains(&"`local`"));
}

#[test]
fn in_valid_text_the_tokens_are_those_expected_after_the_prefix() {
    let text = format!("[{}0]", r#"{"é": [1, true], "b": {}} , "#.repeat(8));
    let document = Json::value().document(&text).__with_spacing(16);
    for offset in 0..text.len() + 2 {
        let completions = document.completions(offset);
        let prefix = &text[..completions.span().start];
        assert_eq!(
            completions.tokens(),
            Json::value().expected_after(prefix),
            "{prefix}"
        );
    }
}
