//! Subpatterns, case folding, anchors, lazy repeats and trailing context.

use lexparse::Lexer;

use crate::support::lex;

#[test]
fn subpatterns_nest_and_are_plain_text_in_classes_and_after_escapes() {
    #[rustfmt::skip]
    #[derive(Lexer, Debug)]
    #[lexer(subpattern digit = "(?x) [0-9] # a comment", subpattern pair = "(?&digit){2}|x")]
    enum T {
        #[regex("(?&pair):(?&pair)")] Time,
        #[regex(r"\(?&digit\)")] Escaped,
        #[regex("[](?&z)]")] Class,
    }
    assert_eq!(
        lex::<T>("12:x&digit)z"),
        ["Time 0..4", "Escaped 4..11", "Class 11..12"]
    );
}

#[test]
fn case_is_ignored_by_unicode_folding() {
    #[rustfmt::skip]
    #[derive(Lexer, Debug)]
    #[lexer(skip = " ")]
    enum T {
        #[token("σας", ignore(case))] Greek,
        #[token("ask", ignore(case))] Ask,
        #[token("a.", ignore(case))] Dot,
        #[regex("0x[a-f]+", ignore(case), allow_greedy = true)] Hex,
    }
    let expected = ["Greek 0..6", "Ask 7..13", "Dot 14..16", "Hex 17..21"];
    assert_eq!(lex::<T>("ΣΑΣ Aſ\u{212A} A. 0XaF"), expected);
}

#[test]
fn anchors_hold_at_lf_crlf_and_the_ends_of_the_input() {
    #[rustfmt::skip]
    #[derive(Lexer, Debug)]
    #[lexer(skip = r"\s")]
    enum T { #[regex("^#.*$")] Line, #[regex("x$")] Last, #[regex("[x#]")] Other }
    let expected = [
        "Line 0..2",
        "Other 4..5",
        "Other 5..6",
        "Last 6..7",
        "Line 8..9",
    ];
    assert_eq!(lex::<T>("#x\r\nx#x\n#"), expected);
    assert_eq!(lex::<T>("\u{feff}#"), ["Line 3..4"]);
}

#[test]
fn word_boundaries_are_ascii_and_see_the_previous_token() {
    #[rustfmt::skip]
    #[derive(Lexer, Debug)]
    enum T { #[regex(r"\bif\b")] If, #[regex(".")] Any }
    assert_eq!(lex::<T>("éif"), ["Any 0..2", "If 2..4"]);
    assert_eq!(lex::<T>("xif"), ["Any 0..1", "Any 1..2", "Any 2..3"]);
    assert_eq!(lex::<T>("if_"), ["Any 0..1", "Any 1..2", "Any 2..3"]);
}

#[test]
fn a_lazy_repeat_ends_at_the_first_closer() {
    #[rustfmt::skip]
    #[derive(Lexer, Debug)]
    enum T { #[regex(r"/\*.*?\*/")] Comment, #[regex("[a-z]+")] Name }
    assert_eq!(
        lex::<T>("/*a*/x/*b*/"),
        ["Comment 0..5", "Name 5..6", "Comment 6..11"]
    );
}

#[test]
fn a_range_after_an_integer_is_not_a_float() {
    #[rustfmt::skip]
    #[derive(Lexer, Debug)]
    enum T {
        #[regex("[0-9]+")] Int,
        #[token("..")] Range,
        #[regex(r"[0-9]+\.", not_followed_by = r"\.")] Float,
    }
    assert_eq!(lex::<T>("1..2"), ["Int 0..1", "Range 1..3", "Int 3..4"]);
    assert_eq!(lex::<T>("1.2."), ["Float 0..2", "Float 2..4"]);
}

#[test]
fn trailing_context_does_not_count_towards_the_length() {
    #[rustfmt::skip]
    #[derive(Lexer, Debug)]
    #[lexer(skip = " ")]
    enum T {
        #[regex("[a-z]+", followed_by = r" *\(")] Call,
        #[regex("[a-z]+")] Name,
        #[token("f(")] Special,
        #[token("(")] Open,
    }
    assert_eq!(
        lex::<T>("g  (f(h"),
        ["Call 0..1", "Open 3..4", "Special 4..6", "Name 6..7"]
    );
}
