//! Statements.

use super::{Argument, Expr, Node, Path, Variable, Variables, YulBlock};

pub type Statement<'a> = &'a Node<StatementKind<'a>>;
pub type Block<'a> = &'a [Statement<'a>];

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum StatementKind<'a> {
    Block(Block<'a>),
    Unchecked(Block<'a>),
    Expr(Expr<'a>),
    Declare(&'a Variable<'a>, Option<Expr<'a>>),
    Destructure(&'a [Option<&'a Variable<'a>>], Expr<'a>),
    If(Expr<'a>, Statement<'a>, Option<Statement<'a>>),
    While(Expr<'a>, Statement<'a>),
    DoWhile(Statement<'a>, Expr<'a>),
    For {
        init: Option<Statement<'a>>,
        condition: Option<Expr<'a>>,
        step: Option<Expr<'a>>,
        body: Statement<'a>,
    },
    Continue,
    Break,
    Return(Option<Expr<'a>>),
    Emit(Path<'a>, &'a [Argument<'a>]),
    Revert(Path<'a>, &'a [Argument<'a>]),
    /// The call, what follows its success, and the `catch` clauses.
    Try(Expr<'a>, &'a Clause<'a>, &'a [&'a Clause<'a>]),
    Assembly {
        flags: &'a [&'a str],
        body: YulBlock<'a>,
    },
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Clause<'a> {
    pub name: Option<&'a str>,
    pub parameters: Variables<'a>,
    pub body: Block<'a>,
}
