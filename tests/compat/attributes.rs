//! Rules on types: `#[derive(Parser)]` and `#[syntax]`.

use lexparse::{Lexer, Parser};

#[derive(Lexer)]
#[lexer(skip = " +")]
pub enum Token<'s> {
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("^")]
    Caret,
    #[token("=")]
    Equals,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("pub")]
    Pub,
    #[regex("[a-z]+")]
    Name(&'s str),
    #[regex("[0-9]+")]
    Int(u8),
}

#[test]
fn one_enum_is_a_parser() {
    #[derive(Parser, Debug, PartialEq)]
    #[parser(tokens = Token<'s>, nonassoc("="), left("+", "-"), precedence(NEG), right("^"))]
    #[rule("(" Self ")")]
    enum Expr<'s> {
        #[rule(Int)]
        #[rule("(" ")" => Expr::Num(0))]
        Num(u32),
        #[rule(Name)]
        Var(&'s str),
        #[rule(Self "+" Self)]
        #[rule(Self "-" Self)]
        Sum(Box<Expr<'s>>, Box<Expr<'s>>),
        #[rule(Self "=" Self)]
        Same(Box<Expr<'s>>, Box<Expr<'s>>),
        #[rule(Self "^" Self)]
        Power(Box<Expr<'s>>, Box<Expr<'s>>),
        #[rule("-" Self)]
        #[prec(NEG)]
        Minus(Box<Expr<'s>>),
        #[rule(#[prec(NEG)] "+" Self)]
        Plus(Box<Expr<'s>>),
    }
    let tree = Expr::parser().parse("-a ^ (2) + +() = 1").unwrap();
    assert_eq!(
        format!("{tree:?}"),
        r#"Same(Sum(Minus(Power(Var("a"), Num(2))), Plus(Num(0))), Num(1))"#
    );
}

#[test]
fn one_struct_is_a_parser_with_every_declaration() {
    #[derive(Parser, Debug, PartialEq)]
    #[parser(tokens = Token<'_>, context(limit: u8), error = String, sync(";"))]
    #[parser(algorithm = lalr, lexing = contextual, backend(tables))]
    #[rule(Name n:Int ";" => if n <= *limit { Small(n) } else { Err(String::from("big"))? })]
    struct Small(u8);

    assert_eq!(Small::parser(&mut 5).parse("pub 5;"), Ok(Small(5)));
    let error = Small::parser(&mut 5).parse("a 6;").unwrap_err();
    assert_eq!(error.into_cause().unwrap(), "big");
}

#[lexparse::syntax(tokens = super::Token<'_>)]
mod ast {
    use std::rc::Rc;

    #[derive(Debug, PartialEq)]
    #[rule(sep_end<Binding, ";">)]
    pub struct File(pub Vec<Binding>);

    #[derive(Debug, PartialEq)]
    #[rule(is_public:"pub"? name:Name value:("=" Value)?)]
    pub struct Binding {
        pub name: Name,
        pub value: Option<Box<Value>>,
        pub is_public: bool,
        #[span]
        pub span: lexparse::Span,
    }

    #[derive(Debug, PartialEq)]
    #[rule(Name)]
    pub struct Name(pub String);

    #[derive(Debug, PartialEq)]
    #[name = "a value"]
    pub enum Value {
        #[rule(Sign Int)]
        Number { sign: Sign, size: u64 },
        #[rule("(" sep<(Token::Name "=" Value), ","> ")")]
        Record(Vec<(String, Rc<Value>)>),
        #[rule(Self "^" Self)]
        #[prefer(shift)]
        Pair(Box<Value>, Box<Value>),
    }

    #[derive(Debug, PartialEq)]
    #[inline]
    pub enum Sign {
        #[rule("-")]
        Negative,
        #[rule(())]
        #[rule("+")]
        Positive,
    }
}

#[test]
fn the_types_of_a_module_refer_to_each_other() {
    use ast::{Binding, File, Name, Sign, Value};
    let File(bindings) = File::parser().parse("a; pub b = (c = -1);").unwrap();
    let number = Value::Number {
        sign: Sign::Negative,
        size: 1,
    };
    let record = Value::Record(vec![("c".into(), number.into())]);
    assert_eq!(
        bindings,
        [
            Binding {
                name: Name("a".into()),
                value: None,
                is_public: false,
                span: 0..1
            },
            Binding {
                name: Name("b".into()),
                value: Some(record.into()),
                is_public: true,
                span: 3..19
            },
        ]
    );
    let pair = Value::parser().parse("1 ^ 2 ^ 3").unwrap();
    assert!(matches!(pair, Value::Pair(_, rest) if matches!(*rest, Value::Pair(..))));
    assert!(
        File::parser()
            .parse("a =")
            .unwrap_err()
            .message()
            .contains("a value")
    );
}
