//! Flex lexers: sections, patterns and actions, and then here a lexer that the core accepts.
//!
//! Flex puts up with rules that never match and start conditions that nothing enters. The derive
//! does not, so both are dropped with a warning.

mod action;
mod context;
mod parse;
pub mod pattern;
mod regex;
mod tokens;
mod translate;

use std::ops::Range;

use lexparse_core::diagnostic::Diagnostic;
use lexparse_core::grammar::TerminalId;
use lexparse_core::id::{Id, IdVec};
use lexparse_core::lexer::{
    self, Automaton, Flags, KindId, Mode, ModeChange, ModeId, RuleId, Spec, Subpatterns,
};

use self::pattern::{Pattern, Spelling as PatternSpelling};
pub use self::tokens::Tokens;
use super::{Fault, Place};
use crate::language::Spelling;
use crate::lexicon::{Keep, Lexicon, Yield};
use crate::names::{Names, camel_case};
use crate::source::Problem;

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
    /// The flex rule as it was written, and what is left to do.
    pub source: String,
    range: Range<usize>,
    /// Whether the translation made it up, so that it may never match without anyone caring.
    is_implied: bool,
}

/// What only `import` needs of a flex file.
#[derive(Debug)]
pub struct Extras {
    /// The rules, in step with those of the lexicon.
    pub entries: IdVec<RuleId, Entry>,
    /// The name of each definition.
    pub definitions: Vec<String>,
    /// How each token is written.
    pub spellings: IdVec<TerminalId, Spelling>,
    /// The rules that were dropped, as they were written.
    pub dropped: Vec<String>,
}

impl Entry {
    /// The whole pattern in the `regex` crate's syntax.
    pub fn regex(&self, spelling: PatternSpelling) -> String {
        match self.line_start {
            true => format!("^{}", self.pattern.operand(spelling, false)),
            false => self.pattern.spell(spelling),
        }
    }

    /// Whether it tells bytes past ASCII apart, which a lexer of characters cannot.
    fn needs_bytes(&self) -> bool {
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

/// Reads the file of `place` as a lexer of `tokens`, over `bytes` even if text would do.
pub fn read(
    place: &mut Place,
    mut tokens: Tokens,
    bytes: bool,
) -> Result<(Lexicon, Extras, Vec<Problem>), Diagnostic> {
    let text = place.text().to_owned();
    let syntax = parse::parse(&text).map_err(|fault| place.diagnostic(fault))?;
    let terminals = if tokens.has_grammar {
        tokens.spellings.len()
    } else {
        usize::MAX
    };
    let (mut entries, mut faults) = translate::translate(&text, &syntax, &mut tokens);

    let (mut taken, location) = (Names::without("Self"), place.locate(&syntax.separator));
    let names = std::iter::once("Main".to_owned()).chain(
        syntax.conditions[1..]
            .iter()
            .map(|condition| camel_case(&condition.name, "mode")),
    );
    let modes = names
        .map(|name| Mode {
            name: taken.numbered(name),
            location,
        })
        .collect();
    let mut spec = Spec::new(!bytes && !entries.iter().any(Entry::needs_bytes), location);
    spec.modes = modes;
    let mut dropped = Vec::new();
    let mut drop_entry = |entry: Entry, why: &str| {
        if !entry.is_implied {
            faults.push(Fault::new(entry.range, format!("{why}, and is left out")));
            dropped.push(entry.source);
        }
    };
    // Dropping a rule can leave a start condition with no way in.
    let automaton = loop {
        keep_reachable_modes(&mut entries);
        for entry in entries.extract_if(.., |entry| entry.modes.is_empty()) {
            drop_entry(
                entry,
                "this rule is in a start condition that no action enters",
            );
        }
        spec.rules = entries
            .iter()
            .enumerate()
            .map(|(index, entry)| core_rule(entry, index, spec.utf8, place))
            .collect::<Result<_, _>>()?;
        let automaton = Automaton::new(&spec)?;
        let mut wins = IdVec::filled(false, entries.len());
        for state in automaton.dfa.states.iter() {
            let certain = state
                .matches
                .iter()
                .position(|found| found.is_certain(&spec));
            let candidates = state
                .matches
                .iter()
                .take(certain.map_or(usize::MAX, |certain| certain + 1));
            candidates
                .filter(|found| !found.is_context)
                .for_each(|found| wins[found.rule] = true);
        }
        if !wins.contains(&false) {
            break automaton;
        }
        let mut wins = wins.into_iter();
        for entry in entries.extract_if(.., |_| wins.next() == Some(false)) {
            drop_entry(entry, "this rule can never match");
        }
    };

    let name = |spelling: &Spelling| {
        spelling.identifier.clone().unwrap_or_else(|| {
            format!(
                "'{}'",
                spelling
                    .literal
                    .as_deref()
                    .unwrap_or_default()
                    .escape_debug()
            )
        })
    };
    let effects = entries
        .iter()
        .map(|entry| (entry.yields, entry.keep))
        .collect();
    let lexicon = Lexicon {
        spec,
        automaton,
        effects,
        callbacks: Vec::new(),
        names: tokens.spellings.iter().map(name).collect(),
        terminals,
    };
    let definitions = syntax
        .definitions
        .into_iter()
        .map(|definition| definition.name)
        .collect();
    faults.sort_by_key(|fault| fault.range.start);
    let warnings = faults
        .into_iter()
        .map(|fault| place.warning(fault))
        .collect();
    Ok((
        lexicon,
        Extras {
            entries: entries.into(),
            definitions,
            spellings: tokens.spellings,
            dropped,
        },
        warnings,
    ))
}

fn keep_reachable_modes(entries: &mut [Entry]) {
    let (mut reached, mut done, mut pushes) = (vec![ModeId::new(0)], 0, false);
    while let Some(&mode) = reached.get(done) {
        for entry in entries.iter().filter(|entry| entry.modes.contains(&mode)) {
            pushes |= matches!(entry.change, Some(ModeChange::Push(_)));
            if let Some(ModeChange::Push(next) | ModeChange::Switch(next)) = entry.change
                && !reached.contains(&next)
            {
                reached.push(next);
            }
        }
        done += 1;
    }
    for entry in entries {
        entry.modes.retain(|mode| reached.contains(mode));
        entry
            .change
            .take_if(|change| *change == ModeChange::Pop && !pushes);
    }
}

fn core_rule(
    entry: &Entry,
    index: usize,
    utf8: bool,
    place: &mut Place,
) -> Result<lexer::Rule, Diagnostic> {
    let (location, spelling) = (
        place.locate(&entry.range),
        PatternSpelling {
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
