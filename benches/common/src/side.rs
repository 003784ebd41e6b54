//! One tool doing one task on one language.

use std::ffi::c_char;
use std::fmt::{self, Debug};

use crate::{boxed, json, lua};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Json,
    Lua,
    Go,
    Sql,
    /// A generated grammar that is large enough for lexparse to use tables.
    Large,
    Solidity,
    /// As much of Java 8 as is LR(1), or all of it for the task [`Task::Glr`].
    Java,
    /// Java 17, as `examples/java` has it.
    FullJava,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Task {
    /// Sum the kinds and spans of the tokens.
    Lex,
    /// Parse, with actions that only count nodes.
    Count,
    /// Build the example's tree, with literals decoded.
    Tree,
    /// Build a tree of large boxed nodes.
    Boxed,
    /// Build a typed tree in an arena.
    Arena,
    /// Count nodes, reading the tokens of a hand-written lexer.
    Tokens,
    /// Build a tree that holds every token, as an editor needs.
    Lossless,
    /// Count nodes, with a grammar that has conflicts.
    Glr,
}

impl Task {
    pub const ALL: [Self; 8] = [
        Self::Lex,
        Self::Count,
        Self::Tree,
        Self::Boxed,
        Self::Arena,
        Self::Tokens,
        Self::Lossless,
        Self::Glr,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Lex => "lex",
            Self::Count => "count",
            Self::Tree => "tree",
            Self::Boxed => "boxed",
            Self::Arena => "arena",
            Self::Tokens => "tokens",
            Self::Lossless => "lossless",
            Self::Glr => "glr",
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tool {
    Lexparse,
    Logos,
    Lalrpop,
    Ascent,
    Descent,
    Winnow,
    Pest,
    SerdeJson,
    BisonFlex,
    BisonRe2c,
    RustyLr,
    Solar,
    TreeSitter,
}

impl Tool {
    pub fn name(self) -> &'static str {
        match self {
            Self::Lexparse => "lexparse",
            Self::Logos => "logos",
            Self::Lalrpop => "lalrpop",
            Self::Ascent => "ascent",
            Self::Descent => "descent",
            Self::Winnow => "winnow",
            Self::Pest => "pest",
            Self::SerdeJson => "serde_json",
            Self::BisonFlex => "bison+flex",
            Self::BisonRe2c => "bison+re2c",
            Self::RustyLr => "rusty_lr",
            Self::Solar => "solar",
            Self::TreeSitter => "tree-sitter",
        }
    }
}

/// A text to parse. A NUL follows it in memory, which is the sentinel that re2c works best with.
#[derive(Debug, Clone)]
pub struct Input(String);

impl Input {
    pub fn new(text: impl Into<String>) -> Self {
        Self(text.into() + "\0")
    }

    #[inline]
    pub fn text(&self) -> &str {
        &self.0[..self.0.len() - 1]
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
        self.text().as_bytes()
    }

    /// The text, then the NUL.
    pub fn as_ptr(&self) -> *const c_char {
        self.0.as_ptr().cast()
    }
}

/// What a side makes of an input. All sides of a comparison must make the same.
#[derive(Debug, PartialEq)]
pub enum Output<'s> {
    Number(u64),
    Json(json::ast::Value<'s>),
    Lua(lua::ast::Block<'s>),
    Boxed(Box<boxed::Node<'s>>),
    Summary(Summary<'s>),
}

/// A tree of a tool's own kind. It is compared by a number, which is worked out after the clock stops.
pub struct Summary<'s>(Box<dyn Fn() -> usize + 's>);

impl<'s> Output<'s> {
    pub fn summary(summarise: impl Fn() -> usize + 's) -> Self {
        Self::Summary(Summary(Box::new(summarise)))
    }

    pub fn boxed(root: boxed::Node<'s>) -> Self {
        Self::Boxed(Box::new(root))
    }
}

impl PartialEq for Summary<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.0() == other.0()
    }
}

impl Debug for Summary<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0().fmt(f)
    }
}

pub type Outcome<'s> = Result<Output<'s>, String>;

#[cold]
pub fn failure(error: impl Debug) -> String {
    format!("{error:?}")
}

#[inline]
pub fn counted<E: Debug>(result: Result<u64, E>) -> Outcome<'static> {
    result.map(Output::Number).map_err(failure)
}

#[derive(Debug, Clone, Copy)]
pub struct Side {
    pub tool: Tool,
    pub language: Language,
    pub task: Task,
    pub run: fn(&Input) -> Outcome<'_>,
}

impl Tool {
    pub fn side(self, language: Language, task: Task, run: fn(&Input) -> Outcome<'_>) -> Side {
        Side {
            tool: self,
            language,
            task,
            run,
        }
    }
}

/// How error recovery fared on one file.
#[derive(Debug, Clone, Copy)]
pub struct Recovery {
    /// The places at which an error was reported.
    pub errors: usize,
    /// Whether inserting and deleting tokens mended every one.
    pub repaired: bool,
}
