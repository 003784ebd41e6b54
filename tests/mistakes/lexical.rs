//! One error for one mistake in text that does not lex.

use std::error::Error;
use std::io::{self, Read};

use lexparse::{Lexer, ParseErrorKind, grammar};

use crate::languages::{Braces, Json, JsonToken, braces, json, statements};

#[test]
fn a_word_that_does_not_lex_is_taken_for_a_keyword() {
    for (word, keyword) in [
        ("True", "true"),
        ("ture", "true"),
        ("nul", "null"),
        ("nulll", "null"),
    ] {
        let (source, message) = (
            format!("[{word}]"),
            format!("unexpected `{word}`: did you mean `{keyword}`?"),
        );
        let report = json(&source);
        assert_eq!([report.error.message(), &report.marked], [&message, word]);
        assert_eq!(report.fixed, format!("[{keyword}]"));
        assert_eq!(Json::value().parse(&source).unwrap_err().message(), message);
    }
}

#[test]
fn the_wrong_quotes_are_one_mistake() {
    let says = [
        "`'my demo'` has the wrong quotes",
        "'my demo'",
        "use double quotes, `\"`",
        r#"{"a": "my demo"}"#,
    ];
    assert_eq!(json(r#"{"a": 'my demo'}"#).says(), says);
    assert_eq!(
        json("{name: 1}").says()[2..],
        ["put `name` in quotes", r#"{"name": 1}"#]
    );
}

#[test]
fn look_alikes_are_named() {
    let says = [
        "`“` (U+201C) is a curly quote, not `\"`",
        "“text”",
        "use straight quotes, `\"`",
        r#"log("text");"#,
    ];
    assert_eq!(statements("log(“text”);").says(), says);
    for (source, name, fixed) in [
        ("[1,\u{a0}2]", "a no-break space", "[1, 2]"),
        ("[1，2]", "a full-width character", "[1,2]"),
        ("[–1]", "an en dash", "[-1]"),
        ("[1\u{200b}]", "a zero-width character", "[1]"),
    ] {
        let report = json(source);
        assert!(report.error.message().contains(name), "{}", report.error);
        assert_eq!(report.fixed, fixed);
    }
}

#[test]
fn a_run_that_does_not_lex_is_one_error_in_a_parse_but_not_in_the_lexer() {
    let source = "[1, // note 2, \"x\"\n 3]";
    let report = json(source);
    assert_eq!(
        report.says()[..2],
        ["`//` does not start a comment here", "// note 2, \"x\""]
    );
    assert_eq!(report.fixed, "[1, \n 3]");
    assert_eq!(json("[1 @@ $%, 2]").marked, "@@ $%");
    assert_eq!(JsonToken::lexer("@@ $%").filter(Result::is_err).count(), 4);
}

#[test]
fn a_string_without_its_closing_quote_is_closed_where_the_rest_parses() {
    for right in [
        "{\n \"a\": \"one|,\n \"b\": 2\n}",
        "{\n \"a|: \"one\",\n \"b\": 2\n}",
        "{\n \"a|: 1,\n \"b\": 2\n}",
        r#"{"a":["x|,"y"],"b":[1,2,3]}"#,
        r#"["one|]"#,
    ] {
        let source = right.replace('|', "");
        let report = json(&source);
        assert_eq!(
            report.error.message(),
            "this string is never closed",
            "{source}"
        );
        assert_eq!(
            Some(report.error.span().start),
            right[..right.find('|').unwrap()].rfind('"')
        );
        assert_eq!(report.fixed, right.replace('|', "\""));
    }
    assert_eq!(json("[\n one\",\n 2]").fixed, "[\n \"one\",\n 2]");
}

#[test]
fn a_string_that_may_hold_line_breaks_does_not_swallow_the_next() {
    let right = "fn f() {\n  g(\"one|);\n  h(\"two\");\n  g(\"three\");\n}\n";
    assert_eq!(
        braces(&right.replace('|', "")).fixed,
        right.replace('|', "\"")
    );
}

#[test]
fn a_bad_character_in_a_string_is_reported_at_that_character() {
    let source = r#"["C:\Users\me", 1]"#;
    let says = [
        r"invalid escape `\U` in this string",
        r"\U",
        r"write `\\`",
        r#"["C:\\Users\\me", 1]"#,
    ];
    assert_eq!(json(source).says(), says);
    assert_eq!(Json::value().parse(source).unwrap_err().span(), 4..6);
    assert_eq!(
        json("[\"a\tb\"]").says()[1..],
        ["\t", r"write `\t`", r#"["a\tb"]"#]
    );
    assert_eq!(json("[\"a\u{1}b\", 2]").marked, "\u{1}");
}

#[test]
fn an_unclosed_comment_is_called_that_though_its_opener_is_tokens() {
    for source in [
        "fn f() {}\n/* never closed",
        "fn f() { let a = 1 /* never closed\n ; }",
        "fn f() {\n  /* never\n  closed, at all\n  g();\n}\n",
    ] {
        let plain = Braces::file(&mut Vec::new()).parse(source).unwrap_err();
        for error in [plain, braces(source).error] {
            assert_eq!(
                [error.message(), &source[error.span()]],
                ["this comment is never closed", "/*"]
            );
            assert!(error.kind() == ParseErrorKind::Lexical && error.is_incomplete());
        }
    }
}

#[test]
fn a_comment_that_runs_on_to_the_end_of_the_next_is_found() {
    let right = "fn f() {\n  /* first|\n  g();\n}\n/* second */\nfn h() {}\n";
    let report = braces(&right.replace('|', ""));
    let fixed = right.replace('|', "*/");
    assert_eq!(
        report.says(),
        [
            "this comment is never closed",
            "/*",
            "close it with `*/`",
            &fixed
        ]
    );
}

#[test]
fn a_token_whose_callback_fails_stands_in_for_its_kind() {
    let source = "[1, 99999999999, 3]";
    let report = json(source);
    assert!(report.error.message().contains("too large") && report.error.fix().is_none());
    assert_eq!(Json::value().parse_recover(source).value, Some(4));
}

#[test]
fn callbacks_with_extras_run_once_for_each_token() {
    #[derive(Lexer)]
    #[lexer(extras = usize, skip = " ")]
    enum Counted {
        #[regex("[0-9]", |it| it.extras += 1)]
        Digit,
        #[token(",")]
        Comma,
        #[token(";")]
        End,
    }
    grammar! { parser P; tokens Counted; pub list { sep<Digit, ","> ";" } }
    let mut scanner = Counted::lexer("1, 2 3, x y 4, 5, 6,;");
    let errors = P::list().parse_recover(&mut scanner).errors;
    assert_eq!((errors.len(), scanner.extras), (3, 6));
}

#[test]
fn the_failure_of_a_reader_is_the_source() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::TimedOut.into())
        }
    }
    let kind = |error: &dyn Error| Some(error.source()?.downcast_ref::<io::Error>()?.kind());
    let error = Json::value()
        .parse_reader(b"[1, ".chain(Broken))
        .unwrap_err();
    assert_eq!(
        (error.kind(), kind(&error)),
        (ParseErrorKind::Io, Some(io::ErrorKind::TimedOut))
    );
    assert_eq!(kind(error.cause().unwrap()), Some(io::ErrorKind::TimedOut));
    assert!(Json::value().parse("[").unwrap_err().source().is_none());
}
