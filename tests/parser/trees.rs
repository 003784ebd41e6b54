//! `parse_tree`.

use lexparse::{Lexer, NodeKind, grammar};

use crate::calc::Calc;
use crate::language::Token;

#[test]
fn trivia_sits_between_nodes_and_keeps_its_name() {
    let dump = Calc::expr().parse_tree(" 1 + # one\n-2 ").dump();
    let expected = r##"expr 0..14
  trivia 0..1 " "
  expr 1..2
    Int 1..2 "1"
  trivia 2..3 " "
  Plus 3..4 "+"
  trivia 4..5 " "
  comment 5..10 "# one"
  trivia 10..11 "\n"
  expr 11..13
    Minus 11..12 "-"
    expr 12..13
      Int 12..13 "2"
  trivia 13..14 " "
"##;
    assert_eq!(dump, expected);
}

#[test]
fn helper_rules_do_not_show_and_no_action_runs() {
    grammar! {
        parser P;
        tokens Token<'_>;
        pub call { Name "(" sep_end<item<Int>, ","> ")" ";"? => unreachable!() }
        item<X> { "-"? X }
    }
    let tree = P::call().parse_tree("f(1,-2,)");
    let names: Vec<_> = tree.root().children().map(|node| node.name()).collect();
    assert_eq!(
        names,
        ["Name", "Open", "item", "Comma", "item", "Comma", "Close"]
    );
}

#[test]
fn damage_shows_as_error_nodes_and_missing_tokens() {
    let tree = Calc::expr().parse_tree("(1+*2$");
    let expected = r#"expr 0..6
  Open 0..1 "("
  expr 1..5
    expr 1..2
      Int 1..2 "1"
    Plus 2..3 "+"
    error 3..4
      Star 3..4 "*"
    expr 4..5
      Int 4..5 "2"
  Close 5..5 missing
  error 5..6
    invalid 5..6 "$"
"#;
    assert_eq!(tree.dump(), expected);
    assert_eq!(tree.errors().len(), 2);
}

#[test]
fn navigation_goes_every_way() {
    let tree = Calc::expr().parse_tree("1*(2+3)");
    let plus = tree.leaf_at(4).unwrap();
    assert_eq!((plus.kind(), plus.span()), (NodeKind::Token, 4..5));
    assert_eq!(plus.previous_sibling().unwrap().text(), "2");
    assert_eq!(plus.next_sibling().unwrap().text(), "3");
    assert_eq!(plus.next_sibling().unwrap().next_sibling(), None);
    assert_eq!(plus.previous_sibling().unwrap().previous_sibling(), None);
    let above: Vec<_> = plus.ancestors().map(|node| node.text()).collect();
    assert_eq!(above, ["2+3", "(2+3)", "1*(2+3)"]);
    assert_eq!(tree.leaf_at(7), None);
    let distinct: std::collections::HashSet<_> = plus.ancestors().chain([tree.root()]).collect();
    assert_eq!(distinct.len(), 3);
    assert_eq!(
        (tree.clone().dump(), tree.clone().into_errors()),
        (tree.dump(), vec![])
    );
}

#[test]
fn a_deep_tree_is_built_printed_and_dropped_without_recursion() {
    crate::on_small_stack(|| {
        let source = "1".to_owned() + &"+1".repeat(100_000);
        let tree = Calc::expr().parse_tree(&source);
        assert_eq!(tree.to_string(), source);
        assert_eq!(tree.leaf_at(0).unwrap().ancestors().count(), 100_001);
        assert!(tree.dump().len() < 300 * source.len());
    });
}

#[test]
fn input_past_the_depth_limit_is_still_all_there() {
    let source = "( ".repeat(100) + "$ 1";
    let tree = Calc::expr().max_depth(10).parse_tree(&source);
    let leaves = tree
        .root()
        .descendants()
        .filter(|node| node.name() == "Open");
    assert_eq!((leaves.count(), tree.errors().len()), (100, 2));
}

#[test]
fn bytes_and_unclosed_modes_are_kept_whole() {
    #[derive(Lexer)]
    #[lexer(utf8 = false)]
    enum Byte {
        #[token("<", push = Inside)]
        Open,
        #[token(">", mode = Inside, pop)]
        Close,
        #[token("a", mode = Inside)]
        A,
    }
    grammar! { parser P; tokens Byte; pub all { ("<" "a"* ">")* } }
    let source = b"<a\xff><aa";
    let tree = P::all().parse_tree(source);
    let leaves = tree
        .root()
        .descendants()
        .filter(|node| node.children().next().is_none());
    assert_eq!(
        leaves.map(|leaf| leaf.text()).collect::<Vec<_>>().concat(),
        source
    );
    assert_eq!(
        tree.errors().iter().map(|it| it.span()).collect::<Vec<_>>(),
        [2..3, 4..5]
    );
}

#[cfg(feature = "rowan")]
#[test]
fn rowan_gets_the_same_shape() {
    let tree = Calc::expr().parse_tree(" (1 + $ 2");
    let green = tree.to_rowan(|node| rowan::SyntaxKind(node.kind() as u16));
    assert_eq!(green.to_string(), " (1 + $ 2");
    let present = tree
        .root()
        .children()
        .filter(|it| it.kind() != NodeKind::Missing);
    let kinds = green.children().map(|child| child.kind().0);
    assert!(kinds.eq(present.map(|it| it.kind() as u16)));
}
