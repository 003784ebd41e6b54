//! The language. Its parser is wholly the attributes on these types.
//!
//! Operators of one level form a list, not a tree. So a sum of a million terms is one level deep,
//! and the parser's depth limit bounds the recursion of running and dropping a program.

use lexparse::Lexer;

#[derive(Lexer)]
#[lexer(skip = r"\s+", skip = r"//[^\r\n]*")]
pub enum Token {
    #[token("print")]
    Print,
    #[token("if")]
    If,
    #[token("else")]
    Else,
    #[token("while")]
    While,
    #[token("=")]
    Assign,
    #[token("==")]
    Equal,
    #[token("<")]
    Less,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("%")]
    Percent,
    #[token(";")]
    Semicolon,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[regex(r"[\p{XID_Start}_]\p{XID_Continue}*", name = "a name")]
    Name(String),
    #[regex("[0-9]+", name = "a number")]
    Number(i64),
}

#[lexparse::syntax(tokens = super::Token)]
pub mod ast {
    use lexparse::Span;

    #[rule(Statement*)]
    pub struct Block(pub Vec<Statement>);

    #[name = "a statement"]
    pub enum Statement {
        #[rule(Name "=" Expr ";")]
        Assign(String, Expr),
        #[rule("print" Expr ";")]
        Print(Expr),
        #[rule("if" Expr "{" Block "}" ("else" "{" Block "}")?)]
        If(Expr, Block, Option<Block>),
        #[rule("while" Expr "{" Block "}")]
        While(Expr, Block),
    }

    #[name = "an expression"]
    pub enum Expr {
        #[rule(Sum)]
        Value(Sum),
        #[rule(Sum "==" Sum)]
        Equal(Sum, Sum),
        #[rule(Sum "<" Sum)]
        Less(Sum, Sum),
    }

    #[rule(Product (Additive Product)*)]
    pub struct Sum(pub Product, pub Vec<(Additive, Product)>);

    #[rule(Atom (Multiplicative Atom)*)]
    pub struct Product(pub Atom, pub Vec<(Multiplicative, Atom)>);

    #[name = "an operator"]
    pub enum Additive {
        #[rule("+")]
        Add(#[span] Span),
        #[rule("-")]
        Subtract(#[span] Span),
    }

    #[name = "an operator"]
    pub enum Multiplicative {
        #[rule("*")]
        Multiply(#[span] Span),
        #[rule("/")]
        Divide(#[span] Span),
        #[rule("%")]
        Remainder(#[span] Span),
    }

    #[name = "an expression"]
    pub enum Atom {
        #[rule(Number)]
        Number(i64),
        #[rule(Name)]
        Variable(String, #[span] Span),
        #[rule("-" Atom)]
        Negate(Box<Atom>, #[span] Span),
        #[rule("(" Expr ")")]
        Group(Box<Expr>),
    }
}
