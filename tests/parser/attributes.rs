//! `#[derive(Parser)]` and `#[syntax]`.

use crate::language::Token;

#[derive(lexparse::Parser, Debug, PartialEq)]
#[parser(tokens = Token<'_>, left("+", "-"), left("/"), precedence(NEG))]
#[rule("(" Self ")")]
#[rule("+" e:Self ";" => Self::Negate(Box::new(Self::Negate(Box::new(e)))))]
#[name = "an expression"]
enum Expr {
    #[rule(Int)]
    Number(i64),
    #[rule(Name)]
    Variable(String),
    #[rule(Self "+" Self)]
    Add(Box<Expr>, Box<Expr>),
    #[rule(Expr "/" Expr)]
    Divide {
        top: Box<Self>,
        bottom: std::rc::Rc<Self>,
    },
    #[rule("-" Self)]
    #[prec(NEG)]
    Negate(Box<Expr>),
    #[rule("if")]
    #[rule("else")]
    Keyword,
    #[allow(dead_code)]
    NeverParsed,
}

#[test]
fn values_fill_the_fields_and_are_boxed_where_asked() {
    let number = |n| Box::new(Expr::Number(n));
    let quotient = Expr::Divide {
        top: Box::new(Expr::Negate(number(2))),
        bottom: Expr::Variable("x".into()).into(),
    };
    assert_eq!(
        Expr::parser().parse("1 + -(2) / x"),
        Ok(Expr::Add(number(1), Box::new(quotient)))
    );
    assert_eq!(Expr::parser().parse("else"), Ok(Expr::Keyword));
    assert_eq!(Expr::parser().parse("+1;"), Expr::parser().parse("--1"));
    let error = Expr::parser().parse("1 /").unwrap_err();
    assert_eq!(
        error.message(),
        "expected an expression, found end of input"
    );
}

#[lexparse::syntax(tokens = super::Token<'s>)]
mod ast {
    use lexparse::Span;

    #[derive(Debug, PartialEq)]
    #[rule(Item*)]
    pub struct File<'s>(pub Vec<Item<'s>>);

    #[derive(Debug, PartialEq)]
    pub enum Item<'s> {
        #[rule(is_public:"pub"? "fn" name:Name "(" defaults:sep<(Name "=" Sign), ","> ")" ";"?)]
        Function {
            name: Name<'s>,
            is_public: bool,
            defaults: Vec<(Name<'s>, Box<Sign>)>,
        },
        #[rule("if" Self ("else" Self)?)]
        #[prefer(shift)]
        If(Box<Item<'s>>, Option<Box<Item<'s>>>),
        #[rule("{" File "}")]
        Block(File<'s>),
    }

    #[derive(Debug, PartialEq)]
    #[rule(Name)]
    pub struct Name<'s> {
        pub text: &'s str,
        #[span]
        pub span: Span,
    }

    #[derive(Debug, PartialEq)]
    pub enum Sign {
        #[rule("+")]
        Plus,
        #[rule("-")]
        Minus,
    }

    pub fn empty() -> Item<'static> {
        Item::Block(File(Vec::new()))
    }
}

#[test]
fn the_types_of_a_module_refer_to_each_other() {
    use ast::{File, Item, Name, Sign, empty};

    let function = Item::Function {
        name: Name {
            text: "f",
            span: 7..8,
        },
        is_public: true,
        defaults: vec![(
            Name {
                text: "a",
                span: 9..10,
            },
            Box::new(Sign::Minus),
        )],
    };
    let inner = Item::If(Box::new(empty()), Some(Box::new(empty())));
    let file = File(vec![function, Item::If(Box::new(inner), None)]);
    assert_eq!(
        File::parser().parse("pub fn f(a = -); if if {} else {}"),
        Ok(file)
    );
    assert_eq!(Sign::parser().parse("+"), Ok(Sign::Plus));
    assert_eq!(Item::parser().parse_tree("{}").root().name(), "Item");
}

#[test]
fn lists_fill_any_collection_and_an_absent_one_is_empty() {
    use std::collections::{BTreeMap, VecDeque};

    // `If` is also a keyword's variant, which does not hide the type.
    #[derive(lexparse::Parser, Debug, Default, PartialEq)]
    #[parser(tokens = Token<'_>)]
    #[rule("if" ("(" Int+ ")")? "{" (Name ":" If)* "}")]
    struct If(VecDeque<i64>, BTreeMap<String, Box<If>>);

    let entries = BTreeMap::from([("a".into(), Box::default())]);
    assert_eq!(
        If::parser().parse("if (1 2) { a: if {} }"),
        Ok(If([1, 2].into(), entries))
    );
}

#[lexparse::syntax(tokens = Token)]
mod imports_nothing {
    #[rule(Int)]
    pub struct Number(pub i64);
}

#[test]
fn the_tokens_may_be_named_as_they_are_beside_the_module() {
    assert_eq!(imports_nothing::Number::parser().parse("7").unwrap().0, 7);
}
