//! A fix, drawn as a suggestion.

#[cfg(feature = "render")]
#[test]
fn render_shows_the_line_as_mended() {
    let source = "fn f() {\n    g(1)\n    h(2);\n}\n";
    let drawn = crate::languages::braces(source)
        .error
        .render("f.txt", source);
    let expected = "\
error: expected `;`
 --> f.txt:2:9
  |
2 |     g(1)
  |         ^
  |
help: insert `;`
  |
2 |     g(1);
  |         +";
    assert_eq!(drawn, expected);
}

#[cfg(feature = "miette")]
mod miette {
    use miette::Diagnostic;

    use crate::languages::{Json, json};

    fn labels(error: &dyn Diagnostic) -> Vec<(usize, usize)> {
        error
            .labels()
            .unwrap()
            .map(|it| (it.offset(), it.len()))
            .collect()
    }

    #[test]
    fn the_end_of_input_is_marked_on_the_last_line() {
        let at_end = |source| labels(&Json::value().parse(source).unwrap_err());
        assert_eq!(at_end("[1,\n"), [(3, 0), (0, 1)]);
        // A mark past the last character is not drawn, so that character has one too.
        assert_eq!(at_end("[1,"), [(3, 0), (0, 1), (2, 1)]);
    }

    #[test]
    fn the_fix_is_marked_where_it_applies() {
        let error = json("[1,2,]").error;
        assert_eq!(labels(&error), [(5, 1), (4, 1)]);
        assert_eq!(error.help().unwrap().to_string(), "remove the `,`");
    }
}
