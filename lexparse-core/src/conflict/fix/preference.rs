//! A `#[prefer]` that would settle an ambiguity.

use super::{Case, Edit};
use crate::conflict::Dialect;
use crate::ebnf::extend_preferences_to_lists;
use crate::grammar::{Grammar, Preference, RuleKind};
use crate::sorted::SortedSet;

/// Puts `#[prefer]` on the alternative that the report is on, and on its like in the same cause.
pub(super) fn edit(
    grammar: &Grammar,
    Case {
        cause,
        clash,
        example,
    }: Case,
    dialect: Dialect,
) -> Option<Edit> {
    if !dialect.is_macro() || clash.is_duplicate(grammar) || clash.is_with_itself(grammar) {
        return None;
    }
    // The longest match is what users expect, but for operators, which they expect to group left.
    let (preference, word, reading) = match cause.operators || clash.rival.is_some() {
        true => (Preference::Reduce, "reduce", "first"),
        false => (Preference::Shift, "shift", "second"),
    };
    let shown_rule = grammar.productions[clash.reduce].rule;
    let mut alternatives =
        SortedSet::from_iter([example.readings[0].as_ref()?.location(grammar)?]);
    for other in &cause.clashes {
        let sides = [other.reduce].into_iter().chain(other.rival);
        let mut sides = sides.map(|production| &grammar.productions[production]);
        let production = sides.find(|side| other.rival.is_none() || side.rule == shown_rule)?;
        if grammar.rules[production.rule].kind != RuleKind::List {
            alternatives.insert(production.location);
        }
    }
    let mut grammar = grammar.clone();
    for production in grammar.productions.iter_mut() {
        if alternatives.contains(&production.location)
            && production
                .preference
                .replace((preference, production.location))
                .is_some()
        {
            return None;
        }
    }
    extend_preferences_to_lists(&mut grammar);
    let mut advice =
        format!("to take the {reading} reading, put `#[prefer({word})]` on this alternative");
    if alternatives.len() > 1 {
        advice += &format!(
            "\nand on the {} more with the same conflict",
            alternatives.len() - 1
        );
    }
    Some(Edit { grammar, advice })
}
