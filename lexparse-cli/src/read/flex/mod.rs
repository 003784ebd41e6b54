//! Flex lexers: sections, patterns and actions, and then here a lexer that the core accepts.

mod action;
mod context;
mod flow;
mod lrlex;
mod parse;
mod regex;
mod tokens;
mod translate;

use lexparse_core::diagnostic::Diagnostic;
use lexparse_core::lexer::Spec;

pub use self::tokens::Tokens;
use super::Place;
use super::patterns::{self, Entry, Table};
use crate::lexicon::Lexicon;
use crate::source::Problem;

/// Reads the file of `place` as a lexer of `tokens`, over `bytes` even if text would do.
pub fn read(
    place: &mut Place,
    mut tokens: Tokens,
    bytes: bool,
) -> Result<(Lexicon, Table, Vec<Problem>), Diagnostic> {
    let text = place.text().to_owned();
    let terminals = if tokens.has_grammar {
        tokens.spellings.len()
    } else {
        usize::MAX
    };
    let location = place.locate(&(0..0));
    let mut spec = Spec::new(true, location);
    let (mut table, mut warnings) = (Table::default(), Vec::new());
    if lrlex::is_lrlex(&text) {
        let (entries, states) = lrlex::read(&text, &mut tokens, place)?;
        (table.entries, spec.modes) = (entries.into(), patterns::modes(states, location));
    } else {
        let syntax = parse::parse(&text).map_err(|fault| place.diagnostic(fault))?;
        let (entries, faults) = translate::translate(&text, &syntax, &mut tokens, place);
        warnings.extend(faults.into_iter().map(|fault| place.warning(fault)));
        spec.utf8 = !bytes && !entries.iter().any(Entry::needs_bytes);
        let conditions = syntax.conditions.iter().map(|condition| &*condition.name);
        spec.modes = patterns::modes(conditions, place.locate(&syntax.separator));
        table.entries = entries.into();
        table.definitions = syntax.definitions.into_iter().map(|it| it.name).collect();
    }
    table.spellings = tokens.spellings;
    let lexicon = table.compile(spec, terminals, &mut warnings)?;
    warnings.sort_by_key(|warning| place.sources.position(warning.detail.location).line);
    Ok((lexicon, table, warnings))
}
