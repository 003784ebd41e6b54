//! One tool doing one task on one language.

use std::ffi::c_char;
use std::fmt::Debug;

use crate::{json, lua};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Language {
    Json,
    Lua,
    Go,
    Sql,
    /// A generated grammar that is large enough for lexparse to use tables.
    Large,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Task {
    /// Sum the kinds and spans of the tokens.
    Lex,
    /// Parse, with actions that only count nodes.
    Count,
    /// Build the example's tree, with literals decoded.
    Tree,
}

impl Task {
    pub const ALL: [Self; 3] = [Self::Lex, Self::Count, Self::Tree];

    pub fn name(self) -> &'static str {
        match self {
            Self::Lex => "lex",
            Self::Count => "count",
            Self::Tree => "tree",
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tool {
    Lexparse,
    Logos,
    Lalrpop,
    Descent,
    Winnow,
    Pest,
    SerdeJson,
    BisonFlex,
    BisonRe2c,
}

impl Tool {
    pub fn name(self) -> &'static str {
        match self {
            Self::Lexparse => "lexparse",
            Self::Logos => "logos",
            Self::Lalrpop => "lalrpop",
            Self::Descent => "descent",
            Self::Winnow => "winnow",
            Self::Pest => "pest",
            Self::SerdeJson => "serde_json",
            Self::BisonFlex => "bison+flex",
            Self::BisonRe2c => "bison+re2c",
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
