//! The rules of a lexer, as a front end hands them over.

use std::cmp::Reverse;

use super::Pattern;
use crate::diagnostic::Location;
use crate::id::{Id, IdVec};

crate::id_type! {
    /// A [`Rule`], by its place in the order of declaration.
    pub struct RuleId;
}

crate::id_type! {
    /// A [`Mode`].
    pub struct ModeId;
}

crate::id_type! {
    /// A kind of token, which several rules may yield.
    pub struct KindId;
}

/// A lexer.
#[derive(Clone, Debug)]
pub struct Spec {
    /// Whether the input is text rather than bytes.
    pub utf8: bool,
    /// The modes. Lexing starts in the first.
    pub modes: IdVec<ModeId, Mode>,
    /// The rules.
    pub rules: IdVec<RuleId, Rule>,
}

/// A set of rules that are active together: flex's start condition.
#[derive(Clone, Debug)]
pub struct Mode {
    /// Its name.
    pub name: String,
    /// Where it is first named.
    pub location: Location,
}

/// What a rule does to the mode after it has matched.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeChange {
    /// Enters a mode, and remembers the current one.
    Push(ModeId),
    /// Returns to the mode that the last push left.
    Pop,
    /// Replaces the current mode.
    Switch(ModeId),
}

/// A pattern, and what its matches are.
#[derive(Clone, Debug)]
pub struct Rule {
    /// How messages at build time call the rule.
    pub name: String,
    /// Where it is declared.
    pub location: Location,
    /// What it matches.
    pub pattern: Pattern,
    /// What it yields, or `None` for trivia.
    pub kind: Option<KindId>,
    /// Breaks ties between matches of one length.
    pub priority: i64,
    /// Whether it is a `#[token]`, which breaks the remaining ties.
    pub is_literal: bool,
    /// Whether it may lose everywhere, for a contextual parser to pick.
    pub is_shadowed: bool,
    /// The modes in which it is active, in increasing order.
    pub modes: Vec<ModeId>,
    /// What it does to the mode.
    pub change: Option<ModeChange>,
    /// What must come next.
    pub followed_by: Option<Pattern>,
    /// What must not come next.
    pub not_followed_by: Option<Pattern>,
}

impl Rule {
    /// A rule of the first mode with no options.
    pub fn new(name: String, location: Location, pattern: Pattern, kind: Option<KindId>) -> Self {
        Self {
            name,
            location,
            pattern,
            kind,
            priority: 0,
            is_literal: false,
            is_shadowed: false,
            modes: vec![ModeId::new(0)],
            change: None,
            followed_by: None,
            not_followed_by: None,
        }
    }

    /// Whether it has trailing context.
    pub fn has_context(&self) -> bool {
        self.followed_by.is_some() || self.not_followed_by.is_some()
    }
}

impl Spec {
    /// A lexer with no rules and the one mode `Main`, declared at `location`.
    pub fn new(utf8: bool, location: Location) -> Self {
        let name = "Main".to_owned();
        Self {
            utf8,
            modes: vec![Mode { name, location }].into(),
            rules: IdVec::default(),
        }
    }

    /// The mode called `name`, which is added if it is new.
    pub fn mode(&mut self, name: &str, location: Location) -> ModeId {
        let known = self.modes.iter().position(|mode| mode.name == name);
        known.map(ModeId::new).unwrap_or_else(|| {
            let name = name.to_owned();
            self.modes.push(Mode { name, location })
        })
    }

    /// Orders the rules that match the same text, the winner first.
    pub(super) fn rank(&self, id: RuleId) -> impl Ord + use<> {
        let rule = &self.rules[id];
        (Reverse(rule.priority), !rule.is_literal, id)
    }
}
