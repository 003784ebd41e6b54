//! Types, and the variables that have them.

use super::{Argument, Expr, Path};

pub type Type<'a> = &'a TypeKind<'a>;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum TypeKind<'a> {
    Elementary(Elementary),
    Named(Path<'a>),
    Array(Type<'a>, Option<Expr<'a>>),
    Mapping(&'a Variable<'a>, &'a Variable<'a>),
    Function(&'a Signature<'a>),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Elementary {
    Address,
    PayableAddress,
    Bool,
    String,
    Bytes,
    FixedBytes(u16),
    Int(u16),
    Uint(u16),
    FixedPoint {
        signed: bool,
        bits: u16,
        decimals: u16,
    },
}

/// A parameter, a local variable, a field or a side of a mapping.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Variable<'a> {
    pub ty: Type<'a>,
    pub location: Option<Location>,
    pub name: Option<&'a str>,
}

pub type Variables<'a> = &'a [&'a Variable<'a>];

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Location {
    Memory,
    Storage,
    Calldata,
    /// Among the topics of an event.
    Indexed,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Signature<'a> {
    pub parameters: Variables<'a>,
    pub attributes: &'a [Attribute<'a>],
    pub returns: Variables<'a>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Attribute<'a> {
    Public,
    Private,
    Internal,
    External,
    Pure,
    View,
    Payable,
    Virtual,
    Constant,
    Immutable,
    Transient,
    Override(&'a [Path<'a>]),
    Modifier(&'a Invocation<'a>),
}

/// A modifier or a base contract, with its arguments if it has a list of them.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Invocation<'a> {
    pub path: Path<'a>,
    pub arguments: Option<&'a [Argument<'a>]>,
}
