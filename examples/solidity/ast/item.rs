//! What a file or a contract declares.

use super::{Attribute, Block, Expr, Invocation, Node, Path, Signature, Type, Variables};

pub type Item<'a> = &'a Node<ItemKind<'a>>;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ItemKind<'a> {
    /// The text between `pragma` and `;`.
    Pragma(&'a str),
    Import(&'a str, Imported<'a>),
    Contract(&'a Contract<'a>),
    Function(&'a Function<'a>),
    Variable {
        ty: Type<'a>,
        attributes: &'a [Attribute<'a>],
        name: &'a str,
        value: Option<Expr<'a>>,
    },
    Struct(&'a str, Variables<'a>),
    Enum(&'a str, &'a [&'a str]),
    /// `type Price is uint128;`
    ValueType(&'a str, Type<'a>),
    Event {
        name: &'a str,
        parameters: Variables<'a>,
        anonymous: bool,
    },
    Error(&'a str, Variables<'a>),
    /// There is no target in `using L for *;`.
    Using {
        attached: Attached<'a>,
        target: Option<Type<'a>>,
        global: bool,
    },
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Imported<'a> {
    All,
    AllAs(&'a str),
    /// Each with its alias, if it has one.
    Names(&'a [(&'a str, Option<&'a str>)]),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Attached<'a> {
    Library(Path<'a>),
    /// Each with the operator that it defines, if any.
    Functions(&'a [(Path<'a>, Option<&'a str>)]),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Contract<'a> {
    pub kind: ContractKind,
    pub name: &'a str,
    pub bases: &'a [&'a Invocation<'a>],
    /// The slot after `layout at`.
    pub layout: Option<Expr<'a>>,
    pub members: &'a [Item<'a>],
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum ContractKind {
    Contract,
    Abstract,
    Interface,
    Library,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Function<'a> {
    pub kind: FunctionKind<'a>,
    pub signature: &'a Signature<'a>,
    pub body: Option<Block<'a>>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum FunctionKind<'a> {
    Named(&'a str),
    Modifier(&'a str),
    Constructor,
    Fallback,
    Receive,
}
