//! What a `.g4` file says.

use lexparse_core::diagnostic::Location;

use crate::read::extended::Repeat;

/// The mode in which a lexer starts.
pub const DEFAULT_MODE: &str = "DEFAULT_MODE";

/// A name and its place.
#[derive(Clone, Debug)]
pub struct Name {
    /// The name.
    pub text: String,
    /// Where it is.
    pub location: Location,
}

/// A part of an alternative.
#[derive(Clone, Debug)]
pub enum Element {
    /// A rule, a token or `EOF`.
    Name(Name),
    /// Text in quotes, without its escapes.
    Literal(Name),
    /// `[a-z]` or `'a'..'z'`, as the inside of a class of the `regex` crate.
    Set(String),
    /// `.`.
    Any,
    /// `~x`.
    Not(Box<Element>),
    /// `(a b | c)`.
    Group(Vec<Vec<Element>>),
    /// `x*`, and whether it is greedy.
    Repeat(Box<Element>, Repeat, bool),
}

/// One way to match a rule.
#[derive(Clone, Debug)]
pub struct Alternative {
    /// What it matches.
    pub elements: Vec<Element>,
    /// Where it is.
    pub location: Location,
    /// `<assoc=right>`.
    pub groups_right: bool,
    /// What follows `->`: each command with its argument, which may be empty.
    pub commands: Vec<(Name, String)>,
    /// Its label and its code.
    pub comment: String,
}

/// A rule of the parser or of the lexer.
#[derive(Clone, Debug)]
pub struct Rule {
    /// Its name, whose first letter says which.
    pub name: Name,
    /// Whether it is only a part of other tokens.
    pub is_fragment: bool,
    /// The mode in which it is active.
    pub mode: String,
    /// Its own `caseInsensitive`.
    pub ignores_case: Option<bool>,
    /// Its alternatives.
    pub alternatives: Vec<Alternative>,
    /// The comment before it.
    pub comment: String,
}

/// A grammar.
#[derive(Debug, Default)]
pub struct File {
    /// Whether it is a `parser grammar`, whose literals must be those of its lexer.
    pub is_parser_only: bool,
    /// The grammars that it imports.
    pub imports: Vec<Name>,
    /// Its `tokenVocab`.
    pub vocabulary: Option<Name>,
    /// Its `caseInsensitive`.
    pub ignores_case: bool,
    /// The names in `tokens { … }`.
    pub tokens: Vec<String>,
    /// Its rules.
    pub rules: Vec<Rule>,
}

/// Whether `name` is that of a token, and not of a parser rule.
pub fn is_token(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}
