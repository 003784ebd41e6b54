//! Lexers whose earlier rule wins a tie, as in flex and ANTLR, and their way into the core.
//!
//! Those tools put up with rules that never match and modes that nothing enters. The derive does
//! not, so both are dropped with a warning.

mod entry;
mod pattern;
mod regex;

use lexparse_core::diagnostic::{Diagnostic, Location};
use lexparse_core::grammar::TerminalId;
use lexparse_core::id::{Id, IdVec};
use lexparse_core::lexer::{Automaton, Mode, ModeChange, ModeId, RuleId, Spec};

pub use self::entry::Entry;
use self::entry::core_rule;
pub use self::pattern::{Pattern, Spelling, members, range};
use crate::language;
use crate::lexicon::Lexicon;
use crate::names::{Names, camel_case};
use crate::source::Problem;

/// A lexer as `import` needs it.
#[derive(Debug, Default)]
pub struct Table {
    /// The rules, in step with those of the lexicon.
    pub entries: IdVec<RuleId, Entry>,
    /// The name of each definition.
    pub definitions: Vec<String>,
    /// How each token is written.
    pub spellings: IdVec<TerminalId, language::Spelling>,
    /// The rules that were dropped, as they were written.
    pub dropped: Vec<String>,
}

/// Modes with `names` as Rust has them. The first is `Main`, whatever it was called.
pub fn modes<'a>(
    names: impl IntoIterator<Item = &'a str>,
    location: Location,
) -> IdVec<ModeId, Mode> {
    let mut taken = Names::without("Self");
    let others = names
        .into_iter()
        .skip(1)
        .map(|name| camel_case(name, "mode"));
    let names = std::iter::once("Main".to_owned()).chain(others);
    names
        .map(|name| Mode {
            name: taken.numbered(name),
            location,
        })
        .collect()
}

impl Table {
    /// Adds to `spec` the rules that can match, and drops the others. The grammar has `terminals`.
    pub fn compile(
        &mut self,
        mut spec: Spec,
        terminals: usize,
        warnings: &mut Vec<Problem>,
    ) -> Result<Lexicon, Diagnostic> {
        let mut entries: Vec<_> = std::mem::take(&mut self.entries).into_iter().collect();
        let mut drop_entry = |entry: Entry, why: &str| {
            if !entry.is_implied {
                let warning = Diagnostic::error(entry.location, format!("{why}, and is left out"));
                warnings.push(Problem::warning(warning));
                self.dropped.push(entry.source);
            }
        };
        // Dropping a rule can leave a start condition with no way in.
        let automaton = loop {
            keep_reachable_modes(&mut entries);
            for entry in entries.extract_if(.., |entry| entry.modes.is_empty()) {
                drop_entry(
                    entry,
                    "this rule is in a start condition or mode that no action enters",
                );
            }
            spec.rules = entries
                .iter()
                .enumerate()
                .map(|(index, entry)| core_rule(entry, index, spec.utf8))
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

        let name = |spelling: &language::Spelling| {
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
        self.entries = entries.into();
        Ok(Lexicon {
            spec,
            automaton,
            effects,
            callbacks: Vec::new(),
            names: self.spellings.iter().map(name).collect(),
            terminals,
        })
    }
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
