//! Inline assembly.

use super::Node;

pub type YulExpr<'a> = &'a Node<YulExprKind<'a>>;
pub type YulStatement<'a> = &'a Node<YulStatementKind<'a>>;
pub type YulBlock<'a> = &'a [YulStatement<'a>];

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum YulExprKind<'a> {
    Name(&'a str),
    /// `x.slot`
    Member(YulExpr<'a>, &'a str),
    Bool(bool),
    Number(&'a str),
    Text(&'a str),
    Call(&'a str, &'a [YulExpr<'a>]),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum YulStatementKind<'a> {
    Block(YulBlock<'a>),
    Let(&'a [&'a str], Option<YulExpr<'a>>),
    Assign(&'a [YulExpr<'a>], YulExpr<'a>),
    Call(YulExpr<'a>),
    If(YulExpr<'a>, YulBlock<'a>),
    Switch(YulExpr<'a>, &'a [&'a YulCase<'a>]),
    For(&'a YulFor<'a>),
    Function(&'a YulFunction<'a>),
    Leave,
    Break,
    Continue,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct YulCase<'a> {
    /// `default` has none.
    pub value: Option<YulExpr<'a>>,
    pub body: YulBlock<'a>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct YulFor<'a> {
    pub init: YulBlock<'a>,
    pub condition: YulExpr<'a>,
    pub step: YulBlock<'a>,
    pub body: YulBlock<'a>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct YulFunction<'a> {
    pub name: &'a str,
    pub parameters: &'a [&'a str],
    pub returns: &'a [&'a str],
    pub body: YulBlock<'a>,
}
