//! What indentation and line breaks say of a mistake.

use lexparse::{NodeKind, Tree};

use crate::Report;
use crate::languages::{Braces, Json, Words, braces, json};

const FILE: &str = "\
fn first(a) {
    if a {
        if b {
            g(1);
        }
        h(2);
    }
    return a;
}

fn second() {
    let c = g(a, b);
    h(c);
}
";

/// `FILE` without the first `text` in `context`, and where that was.
fn without(context: &str, text: &str) -> (String, usize) {
    let at = FILE.find(context).unwrap() + context.find(text).unwrap();
    ([&FILE[..at], &FILE[at + text.len()..]].concat(), at)
}

/// The rules of a tree, each with its depth.
fn shape(tree: &Tree) -> Vec<(&'static str, usize)> {
    let rules = tree
        .root()
        .descendants()
        .filter(|it| it.kind() == NodeKind::Rule);
    rules
        .map(|it| (it.name(), it.ancestors().count()))
        .collect()
}

fn braces_shape(source: &str) -> Vec<(&'static str, usize)> {
    shape(&Braces::file(&mut Vec::new()).parse_tree(source))
}

#[test]
fn a_lost_terminator_is_reported_at_the_end_of_its_line() {
    let (source, at) = without("b);", ";");
    let report = braces(&source);
    assert_eq!(report.says(), ["expected `;`", "", "insert `;`", FILE]);
    assert_eq!(
        (report.error.span(), report.error.unclosed()),
        (at..at, None)
    );
}

#[test]
fn a_lost_closer_is_blamed_on_its_own_opener() {
    for (closer, opener) in [
        ("\n        }", "{\n            g"),
        ("\n    }", "{\n        if b"),
        ("\n}", "{"),
    ] {
        let (source, _) = without(closer, closer);
        let opener = FILE.find(opener).map(|it| it..it + 1);
        let report = braces(&source);
        assert_eq!(
            (report.error.unclosed(), &*report.fixed),
            (opener.clone(), FILE)
        );
        assert_eq!(braces_shape(&source), braces_shape(FILE));
        let plain = Braces::file(&mut Vec::new()).parse(&source).unwrap_err();
        assert_eq!(plain.unclosed(), opener, "{source}");
        assert!(
            Braces::file(&mut Vec::new())
                .parse_recover(&source)
                .value
                .is_some()
        );
    }
}

#[test]
fn a_lost_opener_is_inserted_where_it_was() {
    for context in ["if b {", "if a {", "second() {"] {
        let (source, at) = without(context, " {");
        let report = braces(&source);
        assert_eq!(
            (&*report.help, report.error.span().start),
            ("insert `{`", at)
        );
        assert_eq!(braces_shape(&source), braces_shape(FILE));
    }
}

#[test]
fn an_extra_closer_is_found_where_it_is_and_not_where_the_parse_fails() {
    let source = FILE.replace("g(1);", "g(1); }");
    let report = braces(&source);
    assert_eq!(Some(report.error.span().start), source.find("}"));
    assert_eq!(braces_shape(&source), braces_shape(FILE));
}

#[test]
fn keywords_that_close_are_placed_by_indentation_too() {
    let right = "fn a\n  if x then\n    f()\n  end\n  g()\nend\nfn b\n  h()\nend\n";
    let source = right.replacen("\n  end", "", 1);
    let tree = Words::block().parse_tree(&source);
    assert_eq!(shape(&tree), shape(&Words::block().parse_tree(right)));
    let report = Report::new(&source, tree.into_errors());
    assert_eq!(report.fixed, right.replacen("\n  end", " end", 1));
}

#[test]
fn a_half_typed_line_leaves_the_next_alone() {
    let source = FILE.replace("g(a, b);", "g(a,");
    let report = braces(&source);
    assert_eq!(report.says(), ["this line is not finished", "", "", ""]);
    let tree = Braces::file(&mut Vec::new()).parse_tree(&source);
    assert!(
        tree.root()
            .descendants()
            .any(|it| (it.name(), it.text()) == ("statement", "h(c);"))
    );
}

#[test]
fn a_bracket_that_is_closed_gets_no_label() {
    let source = r#"{"a": 1 "b": [2]}"#;
    assert_eq!(json(source).error.unclosed(), None);
    assert_eq!(Json::value().parse(source).unwrap_err().unclosed(), None);
    let source = r#"{"a": [1, 2 "b": 3}"#;
    assert_eq!(
        Json::value().parse(source).unwrap_err().unclosed(),
        Some(6..7)
    );
}

#[test]
fn text_with_no_layout_or_a_wild_one_still_gets_one_error() {
    let (source, _) = without("\n        }", "\n        }");
    let lines = || source.lines().map(str::trim).enumerate();
    for separator in [" ", "\n"] {
        let flat: Vec<_> = lines().map(|it| it.1).collect();
        assert_eq!(braces(&flat.join(separator)).help, "insert `}`");
    }
    let wild: Vec<_> = lines()
        .map(|(at, it)| " ".repeat(at * 7 % 5) + it)
        .collect();
    assert_eq!(braces(&wild.join("\n")).error.repair().len(), 1);
}

#[test]
fn a_cause_may_lie_before_an_earlier_error() {
    let right = "fn a\n  if x then\n    f()\n  end\n  g()\nend\nfn b\n  h()\n  i()\n  j()\nend\n";
    let source = right.replacen("\n  end", "", 1).replace("h()", "h())");
    let tree = Words::block().parse_tree(&source);
    assert_eq!(shape(&tree), shape(&Words::block().parse_tree(right)));
    assert_eq!(tree.errors(), Words::block().parse_recover(&source).errors);
}
