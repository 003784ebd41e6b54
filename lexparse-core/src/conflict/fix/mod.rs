//! Proposes edits for a cause, and tries each on a copy of the grammar before suggesting it.

mod inline;
mod precedence;
mod preference;

use super::cause::{Cause, Clash, Signatures};
use super::derivation::Reading;
use super::example::{Example, Shared};
use super::shortest::Shortest;
use super::{Dialect, endless};
use crate::budget::Budget;
use crate::grammar::{Grammar, RuleId, RuleKind, TerminalId};
use crate::lr::{self, Algorithm, Table};

/// Inlining grows a chosen set of rules no further than this.
const MOST_INLINED: usize = 4;

/// An edited grammar, and how to tell the user to make the same edit.
struct Edit {
    grammar: Grammar,
    advice: String,
}

/// What to do about a cause.
pub(super) struct Fix {
    pub advice: String,
    /// The clashes left once it is done, if it was tried.
    pub remaining: Option<Signatures>,
}

impl Fix {
    fn unchecked(advice: String) -> Self {
        Self {
            advice,
            remaining: None,
        }
    }
}

/// Finds fixes for the conflicts of one table.
pub(super) struct Fixer<'a> {
    shortest: &'a Shortest<'a>,
    algorithm: Algorithm,
    dialect: Dialect,
    before: Signatures,
    budget: Budget,
}

/// A cause, with the clash and example that its report shows.
#[derive(Clone, Copy)]
pub(super) struct Case<'a> {
    pub cause: &'a Cause,
    pub clash: &'a Clash,
    pub example: &'a Example,
}

impl<'a> Fixer<'a> {
    pub fn new(
        shortest: &'a Shortest<'a>,
        table: &Table,
        dialect: Dialect,
        budget: Budget,
    ) -> Self {
        let before = Signatures::of(shortest.grammar, table);
        Self {
            shortest,
            algorithm: table.algorithm,
            dialect,
            before,
            budget,
        }
    }

    /// The first edit that proves to work, or else general advice.
    pub fn fix(&mut self, case: Case) -> Fix {
        let (grammar, dialect) = (self.shortest.grammar, self.dialect);
        let is_ambiguous = case.cause.operators || case.example.shared == Shared::Sentence;
        let found = if is_ambiguous {
            let edits = [
                precedence::for_operators(grammar, case.cause, dialect),
                preference::edit(grammar, case, dialect),
                precedence::for_shifting(grammar, case.cause, dialect),
            ];
            edits
                .into_iter()
                .flatten()
                .find_map(|edit| match self.budget.is_spent() {
                    true => Some(Fix::unchecked(format!(
                        "untried, as the grammar is large: {}",
                        edit.advice
                    ))),
                    false => self.attempt(case, edit).ok(),
                })
        } else {
            inline::candidates(grammar, case)
                .into_iter()
                .find_map(|rules| self.try_inlining(case, rules))
        };
        found.unwrap_or_else(|| Fix::unchecked(self.general_advice(case)))
    }

    /// Inlining one rule may only pass the choice on to another, which is then inlined too.
    fn try_inlining(&mut self, case: Case, mut rules: Vec<RuleId>) -> Option<Fix> {
        while !self.budget.is_spent() {
            let edit = inline::edit(self.shortest.grammar, &rules, self.dialect)?;
            let culprits = match self.attempt(case, edit) {
                Ok(fix) => return Some(fix),
                Err(culprits) => culprits,
            };
            let is_named =
                |&rule: &RuleId| self.shortest.grammar.rules[rule].kind == RuleKind::Named;
            rules.push(
                culprits
                    .into_iter()
                    .filter(is_named)
                    .find(|rule| !rules.contains(rule))?,
            );
            if rules.len() > MOST_INLINED {
                break;
            }
        }
        None
    }

    /// An edit works if it removes the cause, adds no conflict, and leaves the examples parsable.
    /// If it fails, this returns the rules that are reduced in the conflicts that it adds.
    fn attempt(&mut self, case: Case, Edit { grammar, advice }: Edit) -> Result<Fix, Vec<RuleId>> {
        let table = lr::build_within(&grammar, self.algorithm, &mut self.budget);
        self.budget
            .spend(table.as_ref().map_or(usize::MAX, build_cost));
        let table = table.map_err(|_| Vec::new())?;
        let added = self.before.rules_of_other_clashes(&grammar, &table);
        let remaining = Signatures::of(&grammar, &table);
        let is_left = |clash| remaining.contains(self.shortest.grammar, clash);
        let parses = |reading: &Reading| {
            let input = reading.terminals(self.shortest);
            input.is_none_or(|input| accepts(&grammar, &table, &input))
        };
        let works = added.is_empty()
            && !case.cause.clashes.iter().any(is_left)
            && endless::find(&grammar, &table).is_none()
            && case.example.readings.iter().flatten().all(parses);
        works
            .then_some(Fix {
                advice,
                remaining: Some(remaining),
            })
            .ok_or(added)
    }

    fn general_advice(
        &self,
        Case {
            cause,
            clash,
            example,
        }: Case,
    ) -> String {
        let grammar = self.shortest.grammar;

        let is_list = grammar.rules[grammar.productions[clash.reduce].rule].kind == RuleKind::List;
        let advice = match example.shared {
            _ if cause.operators && self.dialect == Dialect::Bnf => {
                "give each level of precedence a rule of its own, as in `E -> E + T | T`"
            }
            _ if cause.operators => {
                "declare the precedence of these operators, or give each level a rule of its own"
            }
            Shared::Sentence if is_list => {
                "make clear where the repetition ends, with a separator or a closing token"
            }
            Shared::Sentence if clash.is_with_itself(grammar) => {
                "two parts of this alternative can match the same tokens, as in `a? a?`:\nmerge them, or put a token between them"
            }
            Shared::Sentence if clash.is_duplicate(grammar) => {
                "two alternatives match these very symbols: remove one, or change it so that it does not"
            }
            Shared::Sentence => {
                "rewrite these alternatives so that only one of them matches this input"
            }
            _ => {
                "put off the choice: match the common start of both readings in the same way,\nand let the alternatives part only at the token where the inputs differ"
            }
        };
        let can_prefer = self.dialect.is_macro() && !is_list && clash.rival.is_none();
        if can_prefer && !cause.operators && example.shared != Shared::Sentence {
            return format!(
                "{advice}.\n`#[prefer(shift)]` also ends the conflict, but inputs like the first may then be refused"
            );
        }
        advice.to_owned()
    }
}

/// Roughly the work of building `table`, in transitions and kernel items.
pub(super) fn build_cost(table: &Table) -> usize {
    let states = table.automaton.states.iter();
    let size: usize = states
        .map(|state| 10 + state.shifts.len() + 3 * (state.gotos.len() + state.kernel.len()))
        .sum();
    size + 5 * (table.conflicts.len() + table.decisions.len())
}

/// Whether some entry point parses `input`.
fn accepts(grammar: &Grammar, table: &Table, input: &[TerminalId]) -> bool {
    let mut starts = table.automaton.starts.iter();
    starts.any(|&start| endless::accepts(grammar, &table.automaton, start, input))
}
