//! What a syntax error says, and how it is drawn.

use lexparse::{Lexer, ParseErrorKind, grammar};

use crate::calc::Calc;
use crate::language::Token;

#[test]
fn merged_states_add_nothing_to_the_expected_set() {
    grammar! {
        parser P;
        tokens Token<'_>;
        pub s { w ";", "if" w "else", "(" w ")" }
        w { Name }
    }
    let error = P::s().parse("id").unwrap_err();
    assert_eq!(error.expected().collect::<Vec<_>>(), ["`;`"]);
    assert_eq!(error.kind(), ParseErrorKind::UnexpectedEnd);
}

#[test]
fn default_reductions_take_nothing_from_the_expected_set() {
    let expected: Vec<_> = Calc::expr()
        .parse("1 + 2 * 3 )")
        .unwrap_err()
        .expected()
        .collect();
    assert_eq!(
        expected,
        ["`+`", "`-`", "`*`", "`^`", "`<`", "end of input"]
    );
}

#[test]
fn a_lexical_error_has_its_cause_and_what_was_expected() {
    let error = Calc::expr().parse("1 + 99999999999999999999").unwrap_err();
    assert_eq!(
        (error.kind(), error.span()),
        (ParseErrorKind::Lexical, 4..24)
    );
    assert!(error.message().contains("too large"), "{error}");
    assert_eq!(error.cause().unwrap().span(), 4..24);
    assert!(error.expected().contains("Int"));
}

#[test]
fn names_stand_for_long_sets_only_where_their_rule_can_begin() {
    grammar! {
        parser P;
        tokens Token<'_>;
        left "+" "-" "/";
        pub statement { "pub" Name "=" expr ";" }
        #[name = "an expression"]
        expr { Int, atom, "(" expr ")", expr operator expr }
        #[name = "a variable"]
        atom { Name }
        #[inline]
        #[name = "an operator"]
        operator { "+", "-", "/" }
        pub many { ",", ";", ":", "=", "+", "-", "/", "(", ")", "{", "}" }
    }
    let message = |source| {
        P::statement()
            .parse(source)
            .unwrap_err()
            .message()
            .to_owned()
    };
    assert_eq!(message("pub a = ;"), "expected an expression, found `;`");
    assert_eq!(message("pub ="), "expected Name, found `=`");
    assert_eq!(
        message("pub a = (1 ;"),
        "expected `)` or an operator, found `;`"
    );
    assert_eq!(
        P::many().parse("1").unwrap_err().message(),
        "expected `,`, `;`, `:`, `=`, `+`, `-`, `/` or one of 4 others, found Int"
    );
}

#[test]
fn the_bracket_left_open_is_the_innermost_that_is_not_closed() {
    grammar! {
        parser P;
        tokens Token<'_>;
        pub block { "{" statement* "}" }
        statement { "if" "(" Int* ")" Name? block, Int ";" }
    }
    for (source, opener) in [
        ("{ if (1", Some(5..6)),
        ("{ if (1 }", Some(5..6)),
        ("{ if (1) a", Some(0..1)),
        ("{ if (1) {} 1;", Some(0..1)),
        ("{ 1 2", None),
    ] {
        assert_eq!(
            P::block().parse(source).unwrap_err().unclosed(),
            opener,
            "{source}"
        );
        let tokens = Token::lexer(source).spanned();
        assert_eq!(
            P::block().parse_tokens(tokens).unwrap_err().unclosed(),
            opener,
            "{source}"
        );
    }
}

#[test]
fn input_is_incomplete_only_if_more_could_mend_it() {
    #[derive(Lexer)]
    #[lexer(skip = " ")]
    enum Word {
        #[regex(r#""[^"]*""#)]
        Text,
        #[token("+")]
        Plus,
    }
    grammar! { parser P; tokens Word; pub sum { sep1<Text, "+"> } }
    let is_incomplete = |source| P::sum().parse(source).unwrap_err().is_incomplete();
    assert!(is_incomplete(""));
    assert!(is_incomplete(r#""a" + "#));
    assert!(is_incomplete(r#""a" + "b"#));
    assert!(!is_incomplete(r#""a" + +"#));
    assert!(!is_incomplete(r#""a" + $"#));
}

#[cfg(feature = "render")]
mod render {
    use crate::calc::Calc;

    fn render(source: &str) -> String {
        Calc::expr().parse_recover(source).errors[0].render("f.txt", source)
    }

    fn lines(lines: &[&str]) -> String {
        lines.join("\n")
    }

    #[test]
    fn shows_the_open_bracket_and_the_repair() {
        assert_eq!(
            render("1 *\r\n(2 +\r\n\r\n\t3\r\n"),
            lines(&[
                "error: expected `)`, `+`, `-`, `*`, `^` or `<`, found end of input",
                " --> f.txt:4:3",
                "  |",
                "2 | (2 +",
                "  | - this `(` is still open",
                "  |",
                "4 |     3",
                "  |      ^",
                "  |",
                "help: insert `)`",
                "  |",
                "4 |     3)",
                "  |      +",
            ])
        );
    }

    #[test]
    fn lines_up_under_wide_characters() {
        let source = "日本 1+2+3 )";
        let errors = Calc::expr().parse_recover(source).errors;
        let drawn = errors.last().unwrap().render("f.txt", source);
        assert!(drawn.contains("f.txt:1:10\n"), "{drawn}");
        assert!(
            drawn.contains("1 | 日本 1+2+3 )\n  |            ^\n"),
            "{drawn}"
        );
    }

    #[test]
    fn cuts_a_huge_line_and_keeps_the_true_column() {
        let half = "1+".repeat(1_000_000);
        let source = format!("{half})+{half}1");
        let drawn = Calc::expr()
            .parse(&source)
            .unwrap_err()
            .render("f.txt", &source);
        assert!(
            drawn.len() < 500 && drawn.contains("f.txt:1:2000001\n"),
            "{drawn}"
        );
        let [.., text, mark] = drawn.lines().collect::<Vec<_>>()[..] else {
            panic!("{drawn}")
        };
        assert_eq!(text.find(')'), mark.find('^'));
    }

    #[test]
    fn escapes_what_a_terminal_would_obey() {
        let drawn = render("1 \x1b[2J \u{9b} \u{202e} \0");
        let is_safe = |it: char| it == '\n' || !(it.is_control() || it == '\u{202e}');
        assert!(
            drawn.chars().all(is_safe) && drawn.contains(r"\u{1b}[2J"),
            "{drawn:?}"
        );
    }

    #[test]
    fn survives_any_source() {
        let error = Calc::expr().parse("(1 + 22 333").unwrap_err();
        let sources: [&[u8]; 6] = [
            b"",
            b"\n",
            b"\r\r\r\r\r\r\r\r\r\r\r\r",
            &[0xff; 20],
            &[0x80; 300],
            "😀😀😀😀".as_bytes(),
        ];
        for source in sources {
            assert!(error.render("f.txt", source).starts_with("error: expected"));
        }
        assert!(render("").contains("f.txt:1:1"));
    }
}

#[cfg(feature = "miette")]
#[test]
fn miette_gets_both_labels_and_the_repair() {
    use miette::Diagnostic;

    let error = Calc::expr().parse_recover("(1").errors.remove(0);
    let offsets: Vec<_> = error
        .labels()
        .unwrap()
        .map(|label| label.offset())
        .collect();
    assert_eq!(offsets, [2, 0, 1]);
    assert_eq!(error.help().unwrap().to_string(), "insert `)`");
}
