//! What the optional features add.

use crate::sums::Sums;

#[cfg(feature = "miette")]
#[test]
fn an_error_is_a_miette_diagnostic() {
    let error = Sums::sum().parse_recover("(1").errors.remove(0);
    let report = miette::Report::new(error).with_source_code("(1");
    let label = report.labels().unwrap().find(|it| it.primary()).unwrap();
    assert_eq!(label.offset(), 2);
    assert!(report.help().is_some());
}

#[cfg(feature = "rowan")]
#[test]
fn a_tree_converts_to_rowan() {
    let tree = Sums::sum().parse_tree("(1 + 2");
    let green: rowan::GreenNode =
        tree.to_rowan(|node| rowan::SyntaxKind(u16::from(node.name() == "sum")));
    assert_eq!((green.kind().0, green.to_string().as_str()), (1, "(1 + 2"));
}
