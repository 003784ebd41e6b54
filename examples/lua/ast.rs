//! The abstract syntax of Lua 5.4.
//!
//! Dropping or walking a tree recurses, so its depth has to be bounded. The parser's `max_depth`
//! bounds nesting, but not a chain such as `a + b + c` or `f().x[1]`, which grows to the left
//! while the parse stack stays flat. So every left operand is a [`Left`], which is dropped in a
//! loop.

use std::borrow::Cow;
use std::mem;

/// A position in the source, in bytes.
pub type Offset = usize;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Name<'s> {
    pub text: &'s [u8],
    pub offset: Offset,
}

#[derive(Debug, Default, PartialEq)]
pub struct Block<'s> {
    pub statements: Vec<Statement<'s>>,
    /// The values of the `return` that ends the block, if one does.
    pub returns: Option<Vec<Expr<'s>>>,
}

#[derive(Debug, PartialEq)]
pub enum Statement<'s> {
    /// A lone `;`.
    Empty,
    /// Each target is an [`Expr::Name`], an [`Expr::Index`] or an [`Expr::Field`].
    Assign(Vec<Expr<'s>>, Vec<Expr<'s>>),
    Call(Box<Call<'s>>),
    Label(Name<'s>),
    Break(Offset),
    Goto(Name<'s>),
    Do(Block<'s>),
    While(Box<Guarded<'s>>),
    Repeat(Box<Guarded<'s>>),
    /// The `if` and `elseif` branches, then the `else` block.
    If(Vec<Guarded<'s>>, Option<Box<Block<'s>>>),
    NumericFor(Box<NumericFor<'s>>),
    GenericFor(Box<GenericFor<'s>>),
    Function(FunctionName<'s>, Box<Function<'s>>),
    LocalFunction(Name<'s>, Box<Function<'s>>),
    Local(Vec<Local<'s>>, Vec<Expr<'s>>),
}

/// A block, and the condition that decides whether it runs.
#[derive(Debug, PartialEq)]
pub struct Guarded<'s> {
    pub condition: Expr<'s>,
    pub body: Block<'s>,
}

#[derive(Debug, PartialEq)]
pub struct NumericFor<'s> {
    pub name: Name<'s>,
    pub start: Expr<'s>,
    pub end: Expr<'s>,
    pub step: Option<Expr<'s>>,
    pub body: Block<'s>,
}

#[derive(Debug, PartialEq)]
pub struct GenericFor<'s> {
    pub names: Vec<Name<'s>>,
    pub values: Vec<Expr<'s>>,
    pub body: Block<'s>,
}

/// `a.b.c`, or `a.b:method`.
#[derive(Debug, PartialEq)]
pub struct FunctionName<'s> {
    pub path: Vec<Name<'s>>,
    pub method: Option<Name<'s>>,
}

#[derive(Debug, PartialEq)]
pub struct Function<'s> {
    pub parameters: Vec<Name<'s>>,
    pub variadic: bool,
    pub body: Block<'s>,
}

#[derive(Debug, PartialEq)]
pub struct Local<'s> {
    pub name: Name<'s>,
    pub attribute: Option<Attribute>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Attribute {
    Const,
    Close,
}

impl Attribute {
    pub fn named(name: &[u8]) -> Result<Self, &'static str> {
        match name {
            b"const" => Ok(Self::Const),
            b"close" => Ok(Self::Close),
            _ => Err("unknown attribute: write `<const>` or `<close>`"),
        }
    }
}

#[derive(Debug, Default, PartialEq)]
pub enum Expr<'s> {
    #[default]
    Nil,
    Bool(bool),
    Number(Number),
    /// Lua's strings are bytes. They borrow from the input unless they had to be decoded.
    String(Cow<'s, [u8]>),
    /// `...`
    Varargs(Offset),
    Function(Box<Function<'s>>),
    Table(Vec<Field<'s>>),
    Name(Name<'s>),
    /// Parentheses matter: they keep only the first of several values.
    Parenthesised(Box<Expr<'s>>),
    Index(Box<(Left<'s>, Expr<'s>)>),
    Field(Box<(Left<'s>, Name<'s>)>),
    Call(Box<Call<'s>>),
    Unary(UnaryOp, Box<Expr<'s>>),
    Binary(BinaryOp, Box<(Left<'s>, Expr<'s>)>),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Number {
    Integer(i64),
    Float(f64),
}

/// Error recovery gives this value to a number that it inserts.
impl Default for Number {
    fn default() -> Self {
        Self::Integer(0)
    }
}

#[derive(Debug, PartialEq)]
pub struct Call<'s> {
    pub callee: Left<'s>,
    pub method: Option<Name<'s>>,
    pub arguments: Vec<Expr<'s>>,
}

/// An entry of a table constructor.
#[derive(Debug, PartialEq)]
pub enum Field<'s> {
    Keyed(Expr<'s>, Expr<'s>),
    Named(Name<'s>, Expr<'s>),
    Positional(Expr<'s>),
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum UnaryOp {
    Negate,
    Not,
    Length,
    BitNot,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum BinaryOp {
    Or,
    And,
    Less,
    Greater,
    LessOrEqual,
    GreaterOrEqual,
    NotEqual,
    Equal,
    BitOr,
    BitXor,
    BitAnd,
    ShiftLeft,
    ShiftRight,
    Concat,
    Add,
    Subtract,
    Multiply,
    Divide,
    FloorDivide,
    Modulo,
    Power,
}

impl<'s> Expr<'s> {
    #[inline]
    pub fn unary(op: UnaryOp, operand: Self) -> Self {
        Self::Unary(op, Box::new(operand))
    }

    #[inline]
    pub fn binary(left: Self, op: BinaryOp, right: Self) -> Self {
        Self::Binary(op, Box::new((Left(left), right)))
    }

    #[inline]
    pub fn index(table: Self, key: Self) -> Self {
        Self::Index(Box::new((Left(table), key)))
    }

    #[inline]
    pub fn field(table: Self, name: Name<'s>) -> Self {
        Self::Field(Box::new((Left(table), name)))
    }

    fn left_mut(&mut self) -> Option<&mut Left<'s>> {
        match self {
            Self::Binary(_, pair) | Self::Index(pair) => Some(&mut pair.0),
            Self::Field(pair) => Some(&mut pair.0),
            Self::Call(call) => Some(&mut call.callee),
            _ => None,
        }
    }
}

impl<'s> Call<'s> {
    #[inline]
    pub fn new(callee: Expr<'s>, method: Option<Name<'s>>, arguments: Vec<Expr<'s>>) -> Box<Self> {
        Box::new(Self {
            callee: Left(callee),
            method,
            arguments,
        })
    }
}

/// The left operand of an operator, an index or a call: a link of a chain of any length.
#[derive(Debug, PartialEq)]
pub struct Left<'s>(pub Expr<'s>);

impl Drop for Left<'_> {
    fn drop(&mut self) {
        // Each link is dropped only after the rest of the chain has been moved out of it.
        while let Some(next) = self.0.left_mut() {
            self.0 = mem::take(&mut next.0);
        }
    }
}
