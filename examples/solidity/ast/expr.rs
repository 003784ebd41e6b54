//! Expressions.

use super::{Elementary, Node, Type};

pub type Expr<'a> = &'a Node<ExprKind<'a>>;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ExprKind<'a> {
    Name(&'a str),
    Bool(bool),
    Number(&'a str, Option<Unit>),
    /// Adjacent literals, each with its quotes and prefix.
    Text(&'a [&'a str]),
    Elementary(Elementary),
    /// `type(T)`
    TypeInfo(Type<'a>),
    New(Type<'a>),
    Payable(Expr<'a>),
    /// With one item, only parentheses.
    Tuple(&'a [Option<Expr<'a>>]),
    Array(&'a [Expr<'a>]),
    Member(Expr<'a>, &'a str),
    Index(Expr<'a>, Option<Expr<'a>>),
    Slice(Expr<'a>, Option<Expr<'a>>, Option<Expr<'a>>),
    Call(Expr<'a>, &'a [Argument<'a>]),
    /// `f{value: 1}`
    CallOptions(Expr<'a>, &'a [Argument<'a>]),
    Unary(UnaryOp, Expr<'a>),
    Binary(Expr<'a>, BinaryOp, Expr<'a>),
    Assign(Expr<'a>, Option<BinaryOp>, Expr<'a>),
    Conditional(Expr<'a>, Expr<'a>, Expr<'a>),
}

/// Either all the arguments of a call have names, or none has.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Argument<'a> {
    pub name: Option<&'a str>,
    pub value: Expr<'a>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Unit {
    Wei,
    Gwei,
    Ether,
    Seconds,
    Minutes,
    Hours,
    Days,
    Weeks,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum UnaryOp {
    Negate,
    Not,
    BitNot,
    Delete,
    PreIncrement,
    PreDecrement,
    PostIncrement,
    PostDecrement,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum BinaryOp {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Power,
}
