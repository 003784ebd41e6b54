//! `Document`, the cursor and typed nodes.

use lexparse::{Completions, Cursor, Document, EditError, Lexer, Span, View, Visit, grammar};

use crate::sums::Sums;

#[test]
fn a_document_is_edited_and_asked() -> Result<(), EditError> {
    let mut document: Document = Sums::sum().document(String::from("1 + (2"));
    assert_eq!(document.errors().len(), 1);
    let changed: Vec<Span> = document.edit(6..6, ")")?;
    assert!(changed.iter().any(|it| it.contains(&6)));
    assert!(matches!(
        document.edit(9..9, ""),
        Err(EditError::PastTheEnd { len: 7, .. })
    ));
    assert_eq!((document.text(), document.errors()), ("1 + (2)", &[][..]));
    assert_eq!(document.dump(), Sums::sum().parse_tree("1 + (2)").dump());
    assert_eq!(document.leaf_at(5).unwrap().text(), "2");

    let completions: Completions = document.completions(6);
    assert_eq!(completions.span(), 5..6);
    assert!(completions.tokens().contains("`(`"));
    assert_eq!(completions.rules().last(), Some(document.root()));

    let mut cursor: Cursor = document.root().walk();
    assert_eq!(cursor.next(), Some(Visit::Enter(document.root())));
    cursor.skip_children();
    assert_eq!(cursor.collect::<Vec<_>>(), [Visit::Leave(document.root())]);
    Ok(())
}

#[derive(Lexer)]
enum Token {
    #[token(",")]
    Comma,
    #[regex("[a-z]")]
    Letter,
}

grammar! {
    parser Letters;
    tokens Token;
    nodes cst;

    #[transparent]
    pub letters { letter, #[kind(Several)] first:letter "," rest:sep1<letter, ","> }
    letter { Letter }
}

#[test]
fn nodes_have_kinds_and_views() {
    let tree = Letters::letters().parse_tree("a,b,c");
    assert_eq!(cst::Kind::of(tree.root()), Some(cst::Kind::Several));
    assert_eq!(
        cst::TokenKind::of(tree.leaf_at(1).unwrap()),
        Some(cst::TokenKind::Comma)
    );
    let several: cst::Several = tree.root().view().unwrap();
    let first: cst::Letter = several.first().unwrap();
    assert_eq!((first.text(), several.rest().len()), ("a", 2));
    assert!(cst::Letters::of(*first).is_some());
}
