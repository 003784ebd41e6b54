//! Typed nodes.

use lexparse::{Lexer, Node, NodeKind, grammar};

#[rustfmt::skip]
#[derive(Lexer)]
#[lexer(skip = " +")]
pub enum Token {
    #[token("let")] Let,
    #[token("pub")] Pub,
    #[token("mut")] Mut,
    #[token("nil")] Nil,
    #[token("=")] Assign,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("*")] Star,
    #[token(",")] Comma,
    #[token(":")] Colon,
    #[token(";")] Semicolon,
    #[token("(")] Open,
    #[token(")")] Close,
    #[regex("[a-z]+")] Name,
    #[regex("[0-9]+")] Number,
}

grammar! {
    parser Lang;
    tokens Token;
    nodes cst;

    pub file { statements:statement* }

    statement {
        /// A new variable.
        #[kind(Let)] "let" names:sep1<Name, ","> value:("=" expr)? ";",
        #[kind(Call)] _callee:Name "(" _arguments:sep_end<(expr | "nil"), ","> ")" ";" => (),
        #[kind(Path)] ":" first:Name* last:Name ";",
        // More spellings than are written out, so that some are in a tail.
        #[kind(Options)] "*" a:"pub"? b:"mut"? c:"nil"? d:Name? r#type:Number? f:"+"? g:"-"* ";",
        both:pair<Number, nodes> ";",
        #[cfg(any())] "=",
        lost:error ";",
    }

    pair<A, B> { left:A ":" right:B }
    nodes { kind }
    kind { Name }

    #[transparent]
    pub expr { sum }
    #[transparent]
    sum { product, #[kind(Binary)] left:sum op:("+" | "-") right:product }
    #[transparent]
    product { atom, #[kind(Binary)] left:product op:"*" right:atom }
    atom { value:(Number | Name), #[kind(Group)] "(" inner:expr ")" }
}

fn evaluate(expr: Node) -> Option<i32> {
    match cst::Kind::of(expr)? {
        cst::Kind::Binary => {
            let binary: cst::Binary = expr.view()?;
            let (left, right) = (evaluate(*binary.left()?)?, evaluate(*binary.right()?)?);
            match cst::TokenKind::of(binary.op()?)? {
                cst::TokenKind::Plus => Some(left + right),
                cst::TokenKind::Minus => Some(left - right),
                _ => Some(left * right),
            }
        }
        cst::Kind::Group => evaluate(*expr.view::<cst::Group>()?.inner()?),
        _ => expr.view::<cst::Atom>()?.value()?.text().parse().ok(),
    }
}

/// The texts of the nodes that an accessor gives on the first statement of `$text`.
macro_rules! read {
    ($text:expr, |$view:ident: $type:ident| $read:expr) => {{
        let tree = Lang::file().parse_tree($text);
        let file: cst::File = tree.root().view().unwrap();
        let $view: cst::$type = file.statements().next().unwrap().view().unwrap();
        let texts = $read.into_iter().map(|it| it.text());
        texts.collect::<Vec<_>>().join("|")
    }};
}

#[test]
fn a_transparent_rule_leaves_no_node_where_it_is_just_another_rule() {
    let tree = Lang::file().parse_tree("let x = 1;");
    let names: Vec<_> = tree
        .root()
        .descendants()
        .filter(|it| it.kind() == NodeKind::Rule)
        .collect();
    assert_eq!(format!("{names:?}"), "[file 0..10, Let 0..10, atom 8..9]");
    assert_eq!(Lang::expr().parse_tree(" 1 ").root().name(), "atom");
}

#[test]
fn kinds_and_accessors_are_enough_to_evaluate() {
    let tree = Lang::expr().parse_tree("2 * (3 + 4) - 5 * 6 - 1");
    assert_eq!(evaluate(tree.root()), Some(-17));
    let expr: cst::Expr = tree.root().view().unwrap();
    assert_eq!(expr.left().unwrap().text(), "2 * (3 + 4) - 5 * 6");
    assert!(expr.inner().is_none() && expr.view::<cst::Atom>().is_none());
}

#[test]
fn a_binding_has_its_items_without_the_punctuation() {
    assert_eq!(read!("let a, b, c = 1 + 2;", |it: Let| it.names()), "a|b|c");
    assert_eq!(read!("let a, b, c = 1 + 2;", |it: Let| it.value()), "1 + 2");
    assert_eq!(read!("let a;", |it: Statement| it.value()), "");
    assert_eq!(
        read!("f(1, nil, (2),);", |it: Call| it.arguments()),
        "1|nil|(2)"
    );
    assert_eq!(read!("f();", |it: Call| it.callee()), "f");
}

#[test]
fn bindings_of_the_same_symbol_are_told_apart() {
    assert_eq!(read!(": a b c;", |it: Path| it.first()), "a|b");
    assert_eq!(read!(": a b c;", |it: Path| it.last()), "c");
    assert_eq!(
        read!("7: x;", |it: Statement| it.both().unwrap().left()),
        "7"
    );
    assert_eq!(
        read!("7: x;", |it: Statement| it.both().unwrap().right()),
        "x"
    );
}

#[test]
fn each_of_many_optional_parts_is_found_in_every_spelling() {
    let parts = ["pub", "mut", "nil", "x", "1", "+", "- -"];
    for present in 0..1 << parts.len() {
        let is_present = |index: &usize| present >> index & 1 == 1;
        let words: Vec<_> = (0..parts.len())
            .filter(is_present)
            .map(|it| parts[it])
            .collect();
        let text = format!("* {};", words.join(" "));
        let tree = Lang::file().parse_tree(&text);
        let it: cst::Options = tree.root().children().next().unwrap().view().unwrap();
        let found = [it.a(), it.b(), it.c(), it.d(), it.r#type(), it.f()];
        for (index, node) in found.iter().enumerate() {
            assert_eq!(
                node.map(Node::text),
                is_present(&index).then_some(parts[index])
            );
        }
        assert_eq!(it.g().len(), 2 * usize::from(is_present(&6)));
    }
}

#[test]
fn accessors_cope_with_damaged_trees() {
    assert_eq!(read!("let let;", |it: Statement| it.lost()), "let let");
    for (text, value) in [("2 * (3 + 4", Some(14)), ("2 + $ 3", Some(5))] {
        let tree = Lang::expr().parse_tree(text);
        assert_eq!(
            (evaluate(tree.root()), tree.errors().len()),
            (value, 1),
            "{text}"
        );
    }
    let tree = Lang::expr().parse_tree("");
    assert!(tree.root().view::<cst::Expr>().unwrap().value().is_none());
    let tree = Lang::expr().max_depth(2).parse_tree("(((1)))");
    assert_eq!(cst::Kind::of(tree.root()), Some(cst::Kind::Expr));
    assert!(tree.root().view::<cst::Expr>().unwrap().inner().is_none());
}

#[test]
fn typed_nodes_work_on_a_document_and_rules_may_have_the_names_of_the_module() {
    let mut document = Lang::file().document("1: x;");
    document.edit(3..4, "yz").unwrap();
    let kind = document.leaf_at(3).unwrap().parent().unwrap();
    assert_eq!(kind.view::<cst::KindNode>().unwrap().text(), "yz");
    assert_eq!(
        cst::Kind::of(kind.parent().unwrap()),
        Some(cst::Kind::Nodes)
    );
}

#[derive(lexparse::Parser)]
#[parser(tokens = Token, nodes = derived)]
#[allow(dead_code)]
enum Nested {
    #[kind(Leaf)]
    #[rule(Name)]
    Leaf,
    #[rule("(" inner:Self ")")]
    Around { inner: Box<Nested> },
}

#[lexparse::syntax(tokens = Token, nodes = cst)]
#[allow(dead_code)]
mod module {
    #[transparent]
    pub enum Sum {
        #[rule(Term)]
        Term(Term),
        #[kind(Add)]
        #[rule(left:Sum "+" right:Term)]
        Add { left: Box<Sum>, right: Term },
    }

    #[rule(Number)]
    pub struct Term;
}

#[test]
fn the_attribute_forms_have_typed_nodes_too_and_no_view_takes_another_grammar() {
    let tree = Nested::parser().parse_tree("(x)");
    let inner = tree
        .root()
        .view::<derived::Nested>()
        .unwrap()
        .inner()
        .unwrap();
    assert_eq!(derived::Kind::of(*inner), Some(derived::Kind::Leaf));
    assert!(tree.root().view::<cst::File>().is_none());

    let tree = module::Sum::parser().parse_tree("1 + 2");
    let left = tree
        .root()
        .view::<module::cst::Add>()
        .unwrap()
        .left()
        .unwrap();
    assert_eq!((left.name(), left.text()), ("Term", "1"));
}

#[test]
fn a_grammar_in_a_function_may_have_mapped_tokens() {
    enum Foreign {
        Word,
        Dot,
    }
    grammar! {
        parser Local;
        tokens Foreign { Word => Foreign::Word, "." => Foreign::Dot }
        nodes local;
        pub path { words:sep1<Word, "."> }
    }
    let tokens = [
        (Foreign::Word, 0..1),
        (Foreign::Dot, 1..2),
        (Foreign::Word, 2..3),
    ];
    let tokens = tokens.map(|(token, span)| (Ok::<_, String>(token), span));
    let tree = Local::path().parse_tree(lexparse::Tokens::new("a.b", tokens));
    let words = tree.root().view::<local::Path>().unwrap().words();
    assert_eq!(
        words.map(local::TokenKind::of).collect::<Vec<_>>(),
        [Some(local::TokenKind::Word); 2]
    );
}
