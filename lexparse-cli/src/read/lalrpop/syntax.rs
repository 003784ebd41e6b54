//! What a `.lalrpop` file says. Rust code and types stay as text.

use lexparse_core::diagnostic::Location;

use crate::read::extended::Repeat;

/// How a terminal is written.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Terminal {
    /// `"+"`, without its quotes and escapes.
    Literal(String),
    /// `r"[0-9]+"`, without its quotes.
    Regex(String),
    /// `NUMBER`.
    Name(String),
}

/// A symbol with its operators.
#[derive(Clone, Debug)]
pub enum Symbol {
    /// A literal or a regular expression.
    Quoted(Terminal),
    /// A rule, a terminal or a macro's parameter, with any arguments.
    Name(String, Vec<Symbol>),
    /// `(a <b>)`.
    Group(Vec<Item<Symbol>>),
    /// `x*`.
    Repeat(Box<Symbol>, Repeat),
    /// `@L`, `@R` or `!`.
    Special(Special),
}

/// A symbol that is neither a token nor a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Special {
    /// `@L`.
    Left,
    /// `@R`.
    Right,
    /// `!`.
    Error,
}

/// What is done with a symbol's value.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Binding {
    /// Nothing is said.
    None,
    /// `<x>`.
    Chosen,
    /// `<pattern:x>`.
    Pattern(String),
}

/// A symbol in a sequence.
#[derive(Clone, Debug)]
pub struct Item<S> {
    /// The symbol.
    pub symbol: S,
    /// What is done with its value.
    pub binding: Binding,
}

/// `if Parameter == "text"`.
#[derive(Clone, Debug)]
pub struct Condition {
    /// The macro's parameter.
    pub parameter: String,
    /// `==`, `!=`, `~~` or `!~`.
    pub operator: &'static str,
    /// The text or the regular expression.
    pub operand: String,
}

/// One way to match a rule.
#[derive(Clone, Debug)]
pub struct Alternative<S> {
    /// What it matches.
    pub items: Vec<Item<S>>,
    /// What is the same in every instance of a macro.
    pub about: About,
}

/// What an alternative has besides its symbols.
#[derive(Clone, Debug)]
pub struct About {
    /// Where it is.
    pub location: Location,
    /// The code after `=>` or `=>?`.
    pub action: Option<String>,
    /// Whether that was `=>?`.
    pub can_fail: bool,
    /// When a macro has it.
    pub condition: Option<Condition>,
    /// Its attributes.
    pub attributes: Attributes,
}

/// What stands before a rule, an alternative or a terminal.
#[derive(Clone, Debug, Default)]
pub struct Attributes {
    /// The predicate of each `#[cfg]`.
    pub cfgs: Vec<String>,
    /// `#[inline]`.
    pub is_inline: bool,
    /// `#[precedence(level = "1")]`.
    pub level: Option<u32>,
    /// `#[assoc(side = "left")]`.
    pub side: Option<Side>,
    /// The comments since the last such thing.
    pub comment: String,
}

/// Which operands of an operator may be on its own level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The first.
    Left,
    /// The last.
    Right,
    /// None.
    None,
    /// All.
    All,
}

/// A rule or a macro. One name may have several, each under its own `#[cfg]`.
#[derive(Clone, Debug)]
pub struct Definition<S> {
    /// What is the same in every instance of a macro.
    pub head: Head,
    /// Its alternatives.
    pub alternatives: Vec<Alternative<S>>,
}

/// What a definition has besides its alternatives.
#[derive(Clone, Debug)]
pub struct Head {
    /// Its name.
    pub name: String,
    /// Where that is.
    pub location: Location,
    /// `pub` or the like, or nothing.
    pub visibility: String,
    /// The parameters of a macro.
    pub parameters: Vec<String>,
    /// Its type, if that is written.
    pub value: Option<String>,
    /// Its attributes.
    pub attributes: Attributes,
}

/// A terminal of the user's own lexer.
#[derive(Clone, Debug)]
pub struct Conversion {
    /// How rules write it.
    pub terminal: Terminal,
    /// The pattern around its values, which is one piece more than there are `values`.
    pub pattern: Vec<String>,
    /// The type of each `<…>` in the pattern.
    pub values: Vec<String>,
    /// Its attributes.
    pub attributes: Attributes,
}

/// An entry of `match`.
#[derive(Clone, Debug)]
pub struct Match {
    /// The literal or regular expression, or `None` for `_`.
    pub pattern: Option<Terminal>,
    /// How rules write it, or `None` for a skip.
    pub terminal: Option<Terminal>,
    /// The comments before it and beside it.
    pub comment: String,
    /// How many `else` come before it.
    pub tier: usize,
    /// Where it is.
    pub location: Location,
}

/// What a lexer gives with each token.
#[derive(Debug, Default, PartialEq, Eq)]
pub enum Locations {
    /// Two of `usize`.
    Offsets,
    /// Two of another `type Location`.
    Typed(String),
    /// Nothing, as no `type Location` is declared.
    #[default]
    Absent,
}

impl Locations {
    /// The type of `@L` and `@R`.
    pub fn type_name(&self) -> &str {
        match self {
            Self::Offsets => "usize",
            Self::Typed(name) => name,
            Self::Absent => "()",
        }
    }
}

/// What a file says besides its rules.
#[derive(Debug, Default)]
pub struct Header {
    /// The `use` items, with the comments among them.
    pub prelude: String,
    /// The comments at the end.
    pub comment: String,
    /// The lifetimes and type parameters of `grammar`.
    pub generics: Vec<String>,
    /// Its parameters, each with its type.
    pub parameters: Vec<(String, String)>,
    /// Its `where` clause, or nothing.
    pub bounds: String,
    /// What the lexer says of where its tokens are.
    pub locations: Locations,
    /// `type Error`.
    pub error: Option<String>,
    /// The type of the user's own tokens.
    pub token: Option<String>,
    /// The terminals among those.
    pub conversions: Vec<Conversion>,
    /// The entries of `match`.
    pub matches: Vec<Match>,
}
