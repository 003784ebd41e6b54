//! Sorts conflicts by cause, since one slip in a grammar can cause thousands.

use crate::bitset::BitSet;
use crate::grammar::{Grammar, ProductionId, RuleId, Sets, Symbol, TerminalId, TerminalSet};
use crate::id::{Id, IdVec};
use crate::lr::{Algorithm, State, StateId, Table};
use crate::sorted::Order;
use crate::word_interner::WordInterner;

/// The most reductions of one conflict to pair in every way.
const MOST_PAIRED: usize = 8;

crate::id_type! {
    /// A distinct [`Clash`].
    struct ClashId;
}
crate::id_type! {
    /// A distinct [`Cause`].
    struct CauseId;
}

/// Two actions that conflict, in whatever states they do.
#[derive(Clone)]
pub(super) struct Clash {
    pub terminal: TerminalId,
    pub reduce: ProductionId,
    /// A later production to reduce, or else the shift.
    pub rival: Option<ProductionId>,
    pub states: Vec<StateId>,
}

/// Clashes that the user would see as one problem.
pub(super) struct Cause {
    /// Whether these are operators that compete for an operand, which precedence is made for.
    pub operators: bool,
    pub clashes: Vec<Clash>,
}

/// The clashes of a table, in terms that survive editing the grammar and building it again.
pub(super) struct Signatures(WordInterner<ClashId>);

impl Clash {
    /// Whether both actions reduce the same symbols to the same rule.
    pub fn is_duplicate(&self, grammar: &Grammar) -> bool {
        let first = &grammar.productions[self.reduce];
        let second = self.rival.map(|rival| &grammar.productions[rival]);
        second.is_some_and(|second| (first.rule, &first.symbols) == (second.rule, &second.symbols))
    }

    /// Whether both actions reduce what the user wrote as one alternative or one repetition.
    pub fn is_with_itself(&self, grammar: &Grammar) -> bool {
        let [_, first, second] = self.signature(grammar);
        first == second
    }

    fn signature(&self, grammar: &Grammar) -> [u64; 3] {
        signature(grammar, self.terminal, self.reduce, self.rival)
    }
}

fn signature(
    grammar: &Grammar,
    terminal: TerminalId,
    reduce: ProductionId,
    rival: Option<ProductionId>,
) -> [u64; 3] {
    let place = |production: ProductionId| grammar.productions[production].location.index() as u64;
    let (first, second) = (place(reduce), rival.map_or(u64::MAX, place));
    [
        terminal.index() as u64,
        first.min(second),
        first.max(second),
    ]
}

/// Pairs each conflict's default winner with each of its other actions. Where IELR has merged
/// states, these are the pairs that some one input can be relied on to bring together.
/// A GLR parser takes them all, so there the next few are paired with each other too.
fn for_each_pair(
    table: &Table,
    mut visit: impl FnMut(StateId, TerminalId, ProductionId, Option<ProductionId>),
) {
    for conflict in &table.conflicts {
        let (state, terminal) = (conflict.state, conflict.terminal);
        match conflict.reductions.as_slice() {
            [first, others @ ..] if !conflict.shift => {
                others
                    .iter()
                    .for_each(|&other| visit(state, terminal, *first, Some(other)));
            }
            all => all
                .iter()
                .for_each(|&reduce| visit(state, terminal, reduce, None)),
        }
        if table.algorithm == Algorithm::Glr {
            let end = conflict.reductions.len().min(MOST_PAIRED);
            let mut losers = &conflict.reductions[usize::from(!conflict.shift)..end];
            while let [first, others @ ..] = losers {
                others
                    .iter()
                    .for_each(|&other| visit(state, terminal, *first, Some(other)));
                losers = others;
            }
        }
    }
}

impl Signatures {
    pub fn of(grammar: &Grammar, table: &Table) -> Self {
        let mut signatures = WordInterner::default();
        for_each_pair(table, |_, terminal, reduce, rival| {
            signatures.intern(&signature(grammar, terminal, reduce, rival));
        });
        Self(signatures)
    }

    /// Whether `clash`, which is of `grammar`, is among these.
    pub fn contains(&self, grammar: &Grammar, clash: &Clash) -> bool {
        self.0.get(&clash.signature(grammar)).is_some()
    }

    /// The rules that are reduced in those clashes of `table` that are not among these.
    pub fn rules_of_other_clashes(&self, grammar: &Grammar, table: &Table) -> Vec<RuleId> {
        let mut rules = Vec::new();
        for_each_pair(table, |_, terminal, reduce, rival| {
            if self
                .0
                .get(&signature(grammar, terminal, reduce, rival))
                .is_none()
            {
                rules.extend(
                    [reduce]
                        .into_iter()
                        .chain(rival)
                        .map(|id| grammar.productions[id].rule),
                );
            }
        });
        rules
    }
}

/// Every clash of `table`, in the order of the grammar.
pub(super) fn clashes(table: &Table) -> Vec<Clash> {
    let (mut ids, mut clashes) = (WordInterner::<ClashId>::default(), IdVec::default());
    for_each_pair(table, |state, terminal, reduce, rival| {
        let rival_key = rival.map_or(u64::MAX, |rival| rival.index() as u64);
        let (id, is_new) = ids.intern(&[terminal.index() as u64, reduce.index() as u64, rival_key]);
        if is_new {
            clashes.push(Clash {
                terminal,
                reduce,
                rival,
                states: Vec::new(),
            });
        }
        clashes[id].states.push(state);
    });
    let mut clashes: Vec<Clash> = clashes.into_iter().collect();
    clashes.order_by(|clash| clash.reduce.index());
    clashes
}

/// Groups the operators of one kind of operand; other shift/reduce clashes by the alternative to
/// reduce; and reduce/reduce clashes by their two rules or, within one rule, their alternatives.
pub(super) fn causes(
    grammar: &Grammar,
    sets: &Sets,
    table: &Table,
    clashes: Vec<Clash>,
) -> Vec<Cause> {
    let (mut ids, mut causes) = (WordInterner::<CauseId>::default(), IdVec::default());
    let mut forms = IdVec::filled(None, grammar.rules.len());
    let mut latest: Option<(StateId, ProductionId, TerminalSet)> = None;
    for clash in clashes {
        let (state, reduce) = (clash.states[0], &grammar.productions[clash.reduce]);
        let mut operand = None;
        if let (None, Some(&Symbol::Rule(last))) = (clash.rival, reduce.symbols.last()) {
            let forms = forms[last].get_or_insert_with(|| forms_of(grammar, last));
            latest.take_if(|known| (known.0, known.1) != (state, clash.reduce));
            let (.., operators) = latest.get_or_insert_with(|| {
                (
                    state,
                    clash.reduce,
                    operators(grammar, sets, &table.automaton.states[state], forms),
                )
            });
            operand = Some(last)
                .filter(|_| forms.contains(reduce.rule) && operators.contains(clash.terminal));
        }
        let [_, first, second] = clash.signature(grammar);
        let key = match (
            operand,
            clash.rival.map(|rival| grammar.productions[rival].rule),
        ) {
            (Some(operand), _) => vec![operand.index() as u64],
            (_, Some(other)) if other != reduce.rule => {
                vec![
                    reduce.rule.min(other).index() as u64,
                    reduce.rule.max(other).index() as u64,
                ]
            }
            _ => vec![0, first, second],
        };
        let (id, is_new) = ids.intern(&key);
        if is_new {
            causes.push(Cause {
                operators: operand.is_some(),
                clashes: Vec::new(),
            });
        }
        causes[id].clashes.push(clash);
    }
    causes.into_iter().collect()
}

/// `operand`, and the rules that can make up the whole of one.
fn forms_of(grammar: &Grammar, operand: RuleId) -> BitSet<RuleId> {
    let (mut forms, mut pending) = (BitSet::new(grammar.rules.len()), vec![operand]);
    while let Some(rule) = pending.pop() {
        if forms.insert(rule) {
            for &production in &grammar.rules[rule].productions {
                if let [Symbol::Rule(inner)] = grammar.productions[production].symbols[..] {
                    pending.push(inner);
                }
            }
        }
    }
    forms
}

/// The terminals with which `state` can extend the operand just read into a larger one.
fn operators(grammar: &Grammar, sets: &Sets, state: &State, forms: &BitSet<RuleId>) -> TerminalSet {
    let mut operators = grammar.no_terminals();
    for item in &state.kernel {
        if item.dot == 1 && forms.contains(item.rule(grammar)) {
            match item.rest(grammar).first() {
                Some(&Symbol::Terminal(terminal)) => _ = operators.insert(terminal),
                Some(&Symbol::Rule(rule)) => _ = operators.union_with(sets.first(rule)),
                None => {}
            }
        }
    }
    operators
}
