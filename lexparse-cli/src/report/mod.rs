//! The HTML report: one page that needs no network.
//!
//! A large grammar has millions of table entries. Each rule and state is a `<details>`, which costs
//! a browser little while it is closed, and long lists are stored once and drawn on a click.

mod diagram;

use std::collections::{BTreeMap, HashMap};
use std::fmt::{self, Write};

use lexparse_core::grammar::{Grammar, RuleId, Sets, Symbol, TerminalId};
use lexparse_core::id::{Id, IdVec};
use lexparse_core::lr::{Action, Item, StateId, Table};
use railroad::svg::encode_minimal as escape;
use serde_json::json;

use crate::cells;
use crate::language::Language;
use crate::limits::SNIPPETS;
use crate::source::{Problem, Sources};
use crate::text::{self, count};
use crate::theory::as_rule;

/// A list with more entries than this waits behind a button.
const SHORT_LIST: usize = 16;
/// In a grammar with at most this many productions, every rule starts open.
const SMALL_GRAMMAR: usize = 300;
/// The most links to states that one line has.
const LINKS: usize = 40;

struct Page<'a> {
    grammar: &'a Grammar,
    table: &'a Table,
    html: String,
    lists: HashMap<String, usize>,
}

/// The report on `language`.
pub fn page(language: &Language, table: &Table, problems: &[Problem], sources: &Sources) -> String {
    let mut page = Page {
        grammar: &language.grammar,
        table,
        html: String::new(),
        lists: HashMap::new(),
    };
    // Writing to a string cannot fail.
    let _ = page.write(language, problems, sources);
    page.html
}

fn state_link(state: StateId) -> String {
    format!(r##"<a href="#s{0}">{0}</a>"##, state.index())
}

fn state_links(states: &[StateId]) -> String {
    let links: Vec<_> = states
        .iter()
        .take(LINKS)
        .map(|&state| state_link(state))
        .collect();
    let more = (states.len() > LINKS).then(|| format!(" and {} more", states.len() - LINKS));
    links.join(" ") + &more.unwrap_or_default()
}

impl Page<'_> {
    fn write(
        &mut self,
        language: &Language,
        problems: &[Problem],
        sources: &Sources,
    ) -> fmt::Result {
        let (grammar, table) = (self.grammar, self.table);
        let file = sources
            .position(grammar.productions[grammar.entries[0]].location)
            .file;
        let title = escape(file.rsplit(['/', '\\']).next().unwrap_or(file));
        let counts = table.conflict_counts();
        write!(
            self.html,
            r##"<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title><style>{style}</style></head><body>
<nav><b>lexparse</b><a href="#conflicts">Conflicts</a><a href="#rules">Rules</a><a href="#states">States</a>
<input id="filter" type="search" placeholder="Filter rules and states" aria-label="Filter rules and states"></nav>
<main><h1>{title}</h1><p class="dim">{terminals} · {rules} · {states} ({algorithm}) · {shift} shift/reduce and {reduce} reduce/reduce conflicts</p>
"##,
            style = include_str!("style.css"),
            terminals = count(grammar.terminals.len() - 1, "terminal"),
            rules = count(language.rules().count(), "rule"),
            states = count(table.automaton.states.len(), "state"),
            algorithm = table.algorithm.name(),
            shift = counts.shift_reduce,
            reduce = counts.reduce_reduce,
        )?;
        self.problems(problems, sources)?;
        self.rules(language)?;
        writeln!(self.html, r#"<h2 id="states">States</h2>"#)?;
        for (state, predecessors) in table.automaton.predecessors().entries() {
            self.state(state, predecessors)?;
        }
        let symbols = grammar
            .terminals
            .iter()
            .map(|terminal| &terminal.name)
            .chain(grammar.rules.iter().map(|rule| &rule.name));
        let lists: BTreeMap<_, _> = self
            .lists
            .iter()
            .map(|(list, index)| (index, list))
            .collect();
        let data = json!({"names": symbols.collect::<Vec<_>>(), "lists": lists.values().collect::<Vec<_>>()});
        // No name can then close the element.
        let data = data.to_string().replace('<', "\\u003c");
        let script = include_str!("script.js");
        writeln!(
            self.html,
            r#"</main><script id="data" type="application/json">{data}</script><script>{script}</script></body></html>"#
        )
    }

    fn problems(&mut self, problems: &[Problem], sources: &Sources) -> fmt::Result {
        writeln!(
            self.html,
            r#"<h2 id="conflicts">Conflicts and warnings</h2>"#
        )?;
        let mut states: Vec<_> = self
            .table
            .conflicts
            .iter()
            .map(|conflict| conflict.state)
            .collect();
        states.dedup();
        if states.is_empty() {
            writeln!(self.html, "<p>There are no conflicts.</p>")?;
        } else {
            let links: Vec<_> = states.into_iter().map(state_link).collect();
            writeln!(
                self.html,
                r#"<p class="states"><i>States with conflicts</i> {}</p>"#,
                links.join(" ")
            )?;
        }
        let (errors, warnings): (Vec<_>, Vec<_>) =
            problems.iter().partition(|problem| problem.is_error);
        let shown: Vec<_> = [errors, warnings]
            .into_iter()
            .flat_map(|kind| kind.into_iter().take(SNIPPETS))
            .collect();
        if shown.len() < problems.len() {
            writeln!(
                self.html,
                "<p>These are {} of {}; <code>lexparse check --json</code> lists all.</p>",
                shown.len(),
                problems.len()
            )?;
        }
        for (index, problem) in shown.into_iter().enumerate() {
            let text = anstream::adapter::strip_str(&problem.render(sources)).to_string();
            let (title, body) = text.split_once('\n').unwrap_or((&text, ""));
            let (open, severity) = (if index == 0 { " open" } else { "" }, problem.severity());
            writeln!(
                self.html,
                r#"<details{open}><summary>{}</summary><pre class="{severity}">{}</pre></details>"#,
                escape(title),
                escape(body)
            )?;
        }
        Ok(())
    }

    fn symbol(&self, symbol: Symbol) -> String {
        let name = escape(self.grammar.name(symbol));
        match symbol {
            Symbol::Terminal(_) => name.into_owned(),
            Symbol::Rule(rule) => format!(r##"<a href="#r{}">{name}</a>"##, rule.index()),
        }
    }

    /// Symbols, each with the state that it leads to if it has one.
    fn list(&mut self, entries: &[(Symbol, Option<StateId>)], noun: &str) -> String {
        if entries.len() <= SHORT_LIST {
            let entry = |&(symbol, state): &(Symbol, Option<StateId>)| match state {
                Some(state) => format!("{}&nbsp;{}&ensp;", self.symbol(symbol), state_link(state)),
                None => self.symbol(symbol),
            };
            return entries.iter().map(entry).collect::<Vec<_>>().join(" ");
        }
        let entry = |&(symbol, state): &(Symbol, Option<StateId>)| {
            let name = match symbol {
                Symbol::Terminal(terminal) => terminal.index(),
                Symbol::Rule(rule) => self.grammar.terminals.len() + rule.index(),
            };
            state.map_or_else(
                || name.to_string(),
                |state| format!("{name}:{}", state.index()),
            )
        };
        let (list, next) = (
            entries.iter().map(entry).collect::<Vec<_>>().join(" "),
            self.lists.len(),
        );
        format!(
            r#"<button data-list="{}">{}</button>"#,
            self.lists.entry(list).or_insert(next),
            count(entries.len(), noun)
        )
    }

    fn terminals(&mut self, terminals: impl Iterator<Item = TerminalId>) -> String {
        let mut entries: Vec<_> = terminals
            .map(|terminal| (Symbol::Terminal(terminal), None))
            .collect();
        entries.sort_by_key(|entry| entry.0 == Symbol::Terminal(TerminalId::END));
        self.list(&entries, "terminal")
    }

    fn rules(&mut self, language: &Language) -> fmt::Result {
        let (grammar, sets) = (self.grammar, Sets::new(self.grammar));
        let mut users = IdVec::<RuleId, Vec<_>>::filled(Vec::new(), grammar.rules.len());
        for user in language.rules() {
            let symbols = grammar.rules[user]
                .productions
                .iter()
                .flat_map(|&id| &grammar.productions[id].symbols);
            symbols
                .filter_map(as_rule)
                .for_each(|rule| users[rule].push(user));
        }
        let mut reducers = IdVec::<RuleId, Vec<_>>::filled(Vec::new(), grammar.rules.len());
        for (id, state) in self.table.automaton.states.entries() {
            state.reductions.iter().for_each(|reduction| {
                reducers[grammar.productions[reduction.production].rule].push(id)
            });
        }
        writeln!(self.html, r#"<h2 id="rules">Rules</h2>"#)?;
        let open = if grammar.productions.len() <= SMALL_GRAMMAR {
            " open"
        } else {
            ""
        };
        for rule in language.rules() {
            users[rule].dedup();
            reducers[rule].dedup();
            let (name, nullable) = (
                escape(&grammar.rules[rule].name),
                if sets.nullable(rule) {
                    " <i>nullable</i>"
                } else {
                    ""
                },
            );
            write!(
                self.html,
                r#"<details id="r{}"{open}><summary><b>{name}</b>{nullable}</summary><div>"#,
                rule.index()
            )?;
            write!(
                self.html,
                r#"<div class="diagram">{}</div>"#,
                diagram::svg(grammar, rule).replace('\n', "")
            )?;
            let used_by: Vec<_> = users[rule]
                .iter()
                .map(|&user| self.symbol(Symbol::Rule(user)))
                .collect();
            let facts = [
                ("FIRST", self.terminals(sets.first(rule).iter())),
                ("FOLLOW", self.terminals(sets.follow(rule).iter())),
                ("Used by", used_by.join(" ")),
                ("Reduced in", state_links(&reducers[rule])),
            ];
            self.facts(&facts)?;
        }
        Ok(())
    }

    /// Ends an entry with those of `facts` that say something.
    fn facts(&mut self, facts: &[(&str, String)]) -> fmt::Result {
        for (label, fact) in facts.iter().filter(|(_, fact)| !fact.is_empty()) {
            write!(self.html, "<p><i>{label}</i> {fact}</p>")?;
        }
        writeln!(self.html, "</div></details>")
    }

    fn item(&self, item: Item) -> String {
        let production = &self.grammar.productions[item.production];
        let mut words: Vec<_> = production
            .symbols
            .iter()
            .map(|&symbol| self.symbol(symbol))
            .collect();
        words.insert(item.dot as usize, "•".to_owned());
        let head = Symbol::Rule(production.rule);
        let head = if self.grammar.accepts(item.production) {
            escape(self.grammar.name(head)).into_owned()
        } else {
            self.symbol(head)
        };
        format!("{head} → {}", words.join(" "))
    }

    fn state(&mut self, id: StateId, predecessors: &[StateId]) -> fmt::Result {
        let (grammar, state, cells) = (
            self.grammar,
            &self.table.automaton.states[id],
            cells::of(self.table, id),
        );
        let mark = if cells.iter().any(|cell| cell.conflict.is_some()) {
            r#" <b class="bad">conflict</b>"#
        } else {
            ""
        };
        let title = text::item(grammar, state.kernel[0]).replacen("->", "→", 1);
        write!(
            self.html,
            r#"<details id="s{0}"><summary><b>State {0}</b>{mark} <i>{1}</i></summary><div>"#,
            id.index(),
            escape(&title)
        )?;
        let items: Vec<_> = state.kernel.iter().map(|&item| self.item(item)).collect();
        write!(self.html, "<p>{}</p>", items.join("<br>"))?;

        let shifts: Vec<_> = state
            .shifts
            .iter()
            .map(|&(terminal, target)| (Symbol::Terminal(terminal), Some(target)))
            .collect();
        let gotos: Vec<_> = state
            .gotos
            .iter()
            .map(|&(rule, target)| (Symbol::Rule(rule), Some(target)))
            .collect();
        let mut facts = vec![
            ("Shift", self.list(&shifts, "terminal")),
            ("Goto", self.list(&gotos, "rule")),
        ];
        for reduction in state
            .reductions
            .iter()
            .filter(|reduction| !reduction.lookahead.is_empty())
        {
            let (production, on) = (
                text::production(grammar, reduction.production).replacen("->", "→", 1),
                self.terminals(reduction.lookahead.iter()),
            );
            facts.push(match grammar.accepts(reduction.production) {
                true => ("Accept on", on),
                false => ("Reduce", format!("{} <i>on</i> {on}", escape(&production))),
            });
        }
        // Cells with one history share a line.
        let mut histories = BTreeMap::<_, Vec<_>>::new();
        for cell in cells.iter().filter(|cell| !cell.is_plain()) {
            let action = cell.action.map_or("error", |action| {
                if let Action::Shift(_) = action {
                    "shift"
                } else {
                    "reduce"
                }
            });
            histories
                .entry((cell.conflict.is_none(), action, cell.remark(grammar)))
                .or_default()
                .push(cell.terminal);
        }
        for ((is_settled, action, remark), terminals) in histories {
            let class = if is_settled { "dim" } else { "bad" };
            facts.push((
                "On",
                format!(
                    r#"{} <span class="{class}">{action}: {}</span>"#,
                    self.terminals(terminals.into_iter()),
                    escape(&remark)
                ),
            ));
        }
        facts.push(("From", state_links(predecessors)));
        self.facts(&facts)
    }
}
