//! What `edit` refuses, reports and leaves alone.

use std::cell::Cell;

use lexparse::{Document, EditError, Lexer, grammar};

use crate::languages::json::grammar::Json;
use crate::languages::lua::grammar::Lua;
use crate::stack::on_small_stack;

#[test]
fn a_bad_range_is_refused_and_changes_nothing() {
    let mut document = Json::value().document(r#"["é"]"#);
    let before = format!("{document:?}");
    let backwards = std::ops::Range { start: 2, end: 1 };
    for (span, message) in [
        (backwards, "the range 2..1 starts after its end"),
        (5..7, "the range 5..7 goes past the text's 6 bytes"),
        (3..4, "the offset 3 is inside a character"),
        (0..3, "the offset 3 is inside a character"),
    ] {
        let error: EditError = document.edit(span, "x").unwrap_err();
        assert_eq!(error.to_string(), message);
        assert_eq!(
            (document.text(), format!("{document:?}")),
            (r#"["é"]"#, before.clone())
        );
    }
}

#[test]
fn a_document_of_tokens_that_borrow_can_be_kept_and_sent() {
    fn keep<T: Send + Sync + 'static>(value: T) -> T {
        value
    }
    let document: Document = keep(Json::value().document(String::from("[1]").as_str()));
    let mut copy = std::thread::spawn(move || document.clone()).join().unwrap();
    copy.edit(0..3, "").unwrap();
    assert_eq!(copy.dump(), Json::value().parse_tree("").dump());
}

#[test]
fn the_changed_ranges_are_those_whose_syntax_changed() {
    let mut document = Json::value().document(format!("[{}0]", "[1, 2], ".repeat(500)));
    let mut changed = |span, text| format!("{:?}", document.edit(span, text).unwrap());
    assert_eq!(changed(2002..2002, "7"), "[2002..2003]");
    assert_eq!(changed(2002..2003, ""), "[2002..2002]");
    assert_eq!(changed(2003..2006, ""), "[2003..2003]");
    assert_eq!(changed(2001..2004, "{\"a\": 1}"), "[2001..2009]");

    let mut document = Lua::chunk().document("f() x = 1 + 2 * 3 g()");
    assert_eq!(
        format!("{:?}", document.edit(10..11, "^").unwrap()),
        "[8..17]"
    );
}

thread_local! {
    static WORDS_LEXED: Cell<usize> = const { Cell::new(0) };
}

#[rustfmt::skip]
#[derive(Lexer)]
#[lexer(skip = " +")]
enum Token {
    #[regex("[a-z]+", |_| WORDS_LEXED.set(WORDS_LEXED.get() + 1))] Word,
    #[token("(")] Open,
    #[token(")")] Close,
    #[token(";")] Semicolon,
}

grammar! {
    parser Blocks;
    tokens Token;
    pub file { header item* }
    header { () }
    item { Word Word ";", "(" item* ")" }
}

#[test]
fn an_edit_lexes_only_the_text_near_it_and_near_later_errors() {
    let items = "one two; ".repeat(10_000);
    let mut document = Blocks::file().document(format!(" {items}({items}) bad; {items}"));
    let len = document.text().len();
    for offset in [1, 45_001, 135_002, len] {
        for (at, key) in "(new item;) ".char_indices() {
            WORDS_LEXED.set(0);
            document
                .edit(offset + at..offset + at, key.to_string())
                .unwrap();
            // An open bracket may take in all that follows.
            assert!(
                WORDS_LEXED.get() < 3_000 || at < 11,
                "{}",
                WORDS_LEXED.get()
            );
        }
        assert_eq!(document.errors().len(), 1);
        WORDS_LEXED.set(0);
        document.edit(offset..offset + 12, "").unwrap();
        assert!(WORDS_LEXED.get() < 3_000, "{}", WORDS_LEXED.get());
    }
    assert!(document.dump() == Blocks::file().parse_tree(document.text()).dump());
}

#[test]
fn a_deep_document_is_edited_without_recursion() {
    on_small_stack(|| {
        let text = format!("{}{}", "(".repeat(30_000), ")".repeat(30_000));
        let mut document = Blocks::file().max_depth(usize::MAX).document(text);
        document.edit(30_000..30_000, "a b;").unwrap();
        assert_eq!(document.errors(), []);
        assert_eq!(
            document.leaf_at(30_000).unwrap().ancestors().count(),
            30_002
        );
    });
}
