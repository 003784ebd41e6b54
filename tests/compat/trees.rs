//! `Tree` and `Node`.

use lexparse::{Node, NodeKind, ParseError, Tree};

use crate::sums::Sums;

fn names<'t, 's: 't>(nodes: impl Iterator<Item = Node<'t, 's>>) -> Vec<&'static str> {
    nodes.map(Node::name).collect()
}

#[test]
fn a_tree_is_walked_in_every_direction() {
    let tree: Tree<'_> = Sums::sum().parse_tree("1 +(2)#c");
    assert!(tree.errors().is_empty());
    let root = tree.root();
    assert_eq!(
        (root.kind(), root.span(), root.parent()),
        (NodeKind::Rule, 0..8, None)
    );
    assert_eq!(
        names(root.children()),
        ["sum", "space", "Plus", "sum", "trivia"]
    );

    let two = tree.leaf_at(4).unwrap();
    assert_eq!(
        (two.kind(), two.name(), two.text()),
        (NodeKind::Token, "Int", "2")
    );
    assert_eq!(names(two.ancestors()), ["sum"; 3]);
    assert_eq!(two.ancestors().last(), Some(root));

    let inner = two.parent().unwrap();
    assert_eq!(inner.previous_sibling().unwrap().to_string(), "(");
    assert_eq!(inner.next_sibling().unwrap().to_string(), ")");
    assert_eq!(names(inner.descendants().rev()), ["Int", "sum"]);
    assert_eq!(inner.descendants().len(), 2);
    assert_eq!(tree.leaf_at(1).unwrap().kind(), NodeKind::Trivia);
    assert_eq!(tree.leaf_at(99), None);
}

#[test]
fn a_damaged_tree_keeps_every_byte() {
    let source = "(1 ? + 2 ";
    let tree = Sums::sum().parse_tree(source);
    assert_eq!(tree.to_string(), source);
    let errors: &[ParseError] = tree.errors();
    assert_eq!(errors[0].span(), 3..4);

    let first = |kind| {
        let node = tree
            .root()
            .descendants()
            .find(|it| it.kind() == kind)
            .unwrap();
        (node.name(), node.text())
    };
    assert_eq!(first(NodeKind::Error), ("error", "?"));
    assert_eq!(first(NodeKind::Invalid), ("invalid", "?"));
    assert_eq!(first(NodeKind::Missing), ("Close", ""));
}

#[test]
fn text_outlives_its_tree() {
    let text: &str = Sums::sum().parse_tree("1").root().text();
    assert_eq!(text, "1");
}

/// Users keep dumps as snapshots.
#[test]
fn a_dump_keeps_its_layout() {
    assert_eq!(
        Sums::sum().parse_tree("(1").dump(),
        "sum 0..2\n  Open 0..1 \"(\"\n  sum 1..2\n    Int 1..2 \"1\"\n  Close 2..2 missing\n"
    );
}
