//! One rule of a lexer.

use lexparse_core::diagnostic::{Diagnostic, Location};
use lexparse_core::id::Id;
use lexparse_core::lexer::{self, Flags, KindId, ModeChange, ModeId, Subpatterns};

use super::{Pattern, Spelling};
use crate::lexicon::{Keep, Yield};

/// A rule of the translated lexer. The earlier one wins a tie.
#[derive(Clone, Debug)]
pub struct Entry {
    /// What it matches, which is never empty.
    pub pattern: Pattern,
    /// Whether it matches only at the start of a line.
    pub line_start: bool,
    /// Trailing context that a cut cannot express.
    pub followed_by: Option<Pattern>,
    /// How much of the match is the token.
    pub keep: Keep,
    /// What the match becomes.
    pub yields: Yield,
    /// Where it is active.
    pub modes: Vec<ModeId>,
    /// What it does to the mode.
    pub change: Option<ModeChange>,
    /// The rule as it was written, and what is left to do.
    pub source: String,
    /// Where it is.
    pub location: Location,
    /// Whether the translation made it up, so that it may never match without anyone caring.
    pub is_implied: bool,
}

impl Entry {
    /// A rule that takes all that it matches and leaves the mode alone.
    pub fn new(pattern: Pattern, yields: Yield, modes: Vec<ModeId>, location: Location) -> Self {
        Self {
            pattern,
            line_start: false,
            followed_by: None,
            keep: Keep::All,
            yields,
            modes,
            change: None,
            source: String::new(),
            location,
            is_implied: false,
        }
    }

    /// The whole pattern in the `regex` crate's syntax.
    pub fn regex(&self, spelling: Spelling) -> String {
        match self.line_start {
            true => format!("^{}", self.pattern.operand(spelling, false)),
            false => self.pattern.spell(spelling),
        }
    }

    /// Whether it tells bytes past ASCII apart, which a lexer of characters cannot.
    pub fn needs_bytes(&self) -> bool {
        let mut needs = false;
        for pattern in self.followed_by.iter().chain([&self.pattern]) {
            pattern.walk(&mut |part| {
                if let Pattern::Class(class) = part {
                    let takes_all = class
                        .ranges()
                        .last()
                        .is_some_and(|last| last.start() <= 0x80 && last.end() == u8::MAX);
                    needs |= !class.is_ascii() && !takes_all;
                }
            });
        }
        needs
    }
}

/// `entry` as the rule at `index` of a lexer.
pub(super) fn core_rule(
    entry: &Entry,
    index: usize,
    utf8: bool,
) -> Result<lexer::Rule, Diagnostic> {
    let (location, spelling) = (
        entry.location,
        Spelling {
            bytes: !utf8,
            names: &[],
        },
    );
    let compile = |source: String| {
        let pattern = lexer::Pattern::regex(
            &source,
            if utf8 { Flags::TEXT } else { Flags::BYTES },
            &Subpatterns::default(),
        );
        pattern.map_err(|error| {
            Diagnostic::error(
                location,
                format!("this pattern cannot be translated: {}", error.message),
            )
        })
    };
    let kind = (entry.yields != Yield::Skip).then(|| KindId::new(index));
    let mut rule = lexer::Rule::new(
        "this rule".to_owned(),
        location,
        compile(entry.regex(spelling))?,
        kind,
    );
    rule.followed_by = entry
        .followed_by
        .as_ref()
        .map(|tail| compile(tail.spell(spelling)))
        .transpose()?;
    (rule.modes, rule.change) = (entry.modes.clone(), entry.change);
    Ok(rule)
}
