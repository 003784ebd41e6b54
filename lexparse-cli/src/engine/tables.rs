//! The tables that a macro would write as statics, as data that lives as long.

use std::collections::HashMap;

use lexparse_core::diagnostic::Diagnostic;
use lexparse_core::grammar::{Ambiguity, Grammar, RuleKind, Symbol, TerminalId};
use lexparse_core::id::{Id, IdVec};
use lexparse_core::lr::Table;
use lexparse_core::plan::{self, Bracket, Plan, Tables};
use lexparse_runtime::__private::{self as runtime, Kinds, ParseTables, Words};

use crate::language::Language;
use crate::theory::start_rule;

/// The runtime needs `error` to be the last terminal, so it changes places with the one that is.
#[derive(Clone, Copy)]
pub(super) struct Numbering {
    error: Option<TerminalId>,
    last: TerminalId,
}

impl Numbering {
    pub fn new(grammar: &Grammar) -> Self {
        let last = TerminalId::new(grammar.terminals.len() - 1);
        Self {
            error: grammar.error,
            last,
        }
    }

    /// The runtime's number for one of the grammar's, or the other way round.
    pub fn swap(self, terminal: TerminalId) -> TerminalId {
        match self.error {
            Some(error) if terminal == error => self.last,
            Some(error) if terminal == self.last => error,
            _ => terminal,
        }
    }

    /// The grammar's terminals but `error`, in the runtime's order.
    fn terminals(self) -> impl Iterator<Item = TerminalId> + Clone {
        let count = self.last.index() + usize::from(self.error.is_none());
        (0..count).map(move |index| self.swap(TerminalId::new(index)))
    }

    fn apply(self, grammar: &mut Grammar, table: &mut Table) {
        let Some(error) = self.error.filter(|&error| error != self.last) else {
            return;
        };
        grammar.terminals.swap(error.index(), self.last.index());
        grammar.error = Some(self.last);
        for symbol in grammar
            .productions
            .iter_mut()
            .flat_map(|it| &mut it.symbols)
        {
            if let Symbol::Terminal(terminal) = symbol {
                *terminal = self.swap(*terminal);
            }
        }
        for state in table.automaton.states.iter_mut() {
            state
                .shifts
                .iter_mut()
                .for_each(|shift| shift.0 = self.swap(shift.0));
            state.shifts.sort_unstable();
            state
                .forbidden
                .iter_mut()
                .for_each(|it| *it = self.swap(*it));
            state.forbidden.sort_unstable();
            for reduction in &mut state.reductions {
                let old = std::mem::replace(&mut reduction.lookahead, grammar.no_terminals());
                old.iter()
                    .for_each(|it| _ = reduction.lookahead.insert(self.swap(it)));
            }
        }
        table
            .conflicts
            .iter_mut()
            .for_each(|it| it.terminal = self.swap(it.terminal));
        table.conflicts.sort_by_key(|it| (it.state, it.terminal));
    }
}

fn keep<T>(items: impl IntoIterator<Item = T>) -> &'static [T] {
    Vec::from_iter(items).leak()
}

fn name(text: &str) -> &'static str {
    text.to_owned().leak()
}

fn ids<I: Id>(ids: impl IntoIterator<Item = I>) -> Words {
    Words::new(plan::words(ids.into_iter().map(Id::index)).leak())
}

pub(super) fn pack(
    language: &Language,
    mut table: Table,
    numbering: Numbering,
) -> Result<&'static ParseTables, Diagnostic> {
    let (mut grammar, hints) = (language.grammar.clone(), &language.hints);
    numbering.apply(&mut grammar, &mut table);
    let text = |id| language.spellings[numbering.swap(id)].literal.as_deref();
    let texts: Vec<_> = grammar.terminals.ids().map(text).collect();
    let plan = Plan::new(&grammar, &hints.labels, &table, &texts);
    let has_work = IdVec::filled(false, grammar.productions.len());
    let packed = Tables::new(&grammar, &table.automaton, &plan, &has_work).ok_or_else(|| {
        let message =
            "the parser is too large: its states and productions together must stay under 65,000";
        Diagnostic::error(grammar.productions[grammar.entries[0]].location, message)
    })?;

    let names = keep(numbering.terminals().map(|id| name(&language.display(id))));
    let mut first_with_name = HashMap::new();
    let namesakes = grammar.terminals.ids().zip(names);
    let namesakes = namesakes.map(|(id, name)| *first_with_name.entry(name).or_insert(id));
    let among = |set: &[TerminalId], id| set.contains(&numbering.swap(id));
    let flags = grammar
        .terminals
        .ids()
        .map(|id| u8::from(among(&language.contextual, id)));
    let brackets = plan
        .brackets
        .iter()
        .map(|&(state, bracket)| runtime::Bracket {
            state: state.index() as u16,
            opens: match (bracket, plan.symbols[state]) {
                (Bracket::Open(closer), Some(Symbol::Terminal(opener))) => {
                    Some((closer.index() as u16, text(opener).map_or(0, str::len)))
                }
                _ => None,
            },
        });
    let labels = plan.expectations.iter().map(|it| runtime::Label {
        text: name(&it.text),
        first: ids(it.first.iter()),
        states: ids(it.states.iter().copied()),
    });
    // A repair would sooner insert punctuation than invent a name or a number.
    let is_valued =
        |&id: &TerminalId| id != TerminalId::END && Some(id) != grammar.error && text(id).is_none();
    let spelt = grammar.terminals.ids();
    let spelt = spelt.filter_map(|id| Some((id.index() as u16, name(text(id)?))));
    let mistakes = grammar.productions.entries().filter_map(|(id, it)| {
        let is_error = |&symbol: &Symbol| Some(symbol) == grammar.error.map(Symbol::Terminal);
        Some(runtime::Mistake {
            production: id.index() as u16,
            symbols: (0, it.symbols.len() as u16),
            error: it.symbols.iter().position(is_error).map(|at| at as u16),
            message: name(it.mistake.as_ref()?),
        })
    });
    let entries = plan.mistaken_shifts.iter();
    Ok(Box::leak(Box::new(ParseTables {
        automaton: automaton(packed),
        names,
        texts: keep(spelt),
        mistakes: runtime::Mistakes {
            alternatives: keep(mistakes),
            entries: keep(entries.map(|it| (it.0.index() as u16, it.1.index() as u16))),
        },
        namesakes: ids(namesakes),
        interchangeable: ids(plan.interchangeable.iter().copied()),
        valued: ids(grammar.terminals.ids().filter(is_valued)),
        sync: ids(grammar.terminals.ids().filter(|&id| among(&hints.sync, id))),
        contextual: keep(flags.filter(|_| !language.contextual.is_empty())),
        brackets: keep(brackets),
        labels: keep(labels),
        choices: runtime::Choices {
            ranks: keep(grammar.productions.iter().map(|it| it.rank)),
            prefers_first: grammar.ambiguity == Ambiguity::First,
            rules: keep(grammar.rules.iter().map(|it| name(&it.name))),
        },
    })))
}

fn automaton(tables: Tables) -> runtime::Automaton {
    let words = |bytes: Vec<u8>| Words::new(bytes.leak());
    runtime::Automaton {
        terminals: tables.terminals,
        first_reduce: tables.first_reduce,
        first_fork: tables.first_fork,
        page_size: tables.page_size,
        pages: words(tables.pages),
        actions: words(tables.actions),
        forks: words(tables.forks),
        states: words(tables.states),
        productions: words(tables.productions),
        rules: words(tables.rules),
        gotos: words(tables.gotos),
        chain_rows: words(tables.chain_rows),
        chain_ends: words(tables.chain_ends),
        symbols: words(tables.symbols),
        chains: words(tables.chains),
        links: words(tables.links),
    }
}

pub(super) fn kinds(language: &Language, numbering: Numbering) -> &'static Kinds {
    let grammar = &language.grammar;
    let token = |id| {
        name(
            language.spellings[id]
                .identifier
                .as_ref()
                .unwrap_or(&grammar.terminals[id].name),
        )
    };
    let rules = keep(grammar.rules.iter().map(|rule| match rule.kind {
        RuleKind::Named if language.dialect.is_macro() => {
            name(rule.name.split('<').next().unwrap_or_default())
        }
        RuleKind::Named => name(&rule.name),
        _ => "",
    }));
    Box::leak(Box::new(Kinds {
        shapes: None,
        tokens: keep(numbering.terminals().skip(1).map(token)),
        rules,
        entries: keep([rules[start_rule(grammar, grammar.entries[0]).index()]]),
    }))
}
