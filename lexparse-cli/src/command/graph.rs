//! `lexparse graph`: automata and parse trees in Graphviz's DOT.

use std::fmt::Write;

use lexparse_core::grammar::Symbol;
use lexparse_core::id::Id;
use lexparse_core::lexer::{Dfa, NfaState, SymbolRange, show_symbols};
use lexparse_core::lr::Table;

use super::{Session, build, stepwise};
use crate::args::{Graph, GraphKind};
use crate::failure::{Failure, Outcome};
use crate::language::Language;
use crate::lexicon::Lexicon;
use crate::read::Subject;
use crate::text::{self, printable};
use crate::theory::items::ItemSets;

/// The most items in a state's box, terminals in a lookahead and ranges on an edge.
const LABEL_ENTRIES: usize = 16;

/// A graph being written.
struct Dot {
    text: String,
    max_nodes: usize,
}

pub fn run(session: &mut Session, args: &Graph) -> Outcome {
    let subject = session.subject(&args.files)?;
    let has_input = args.input.text.is_some() || args.input.input.is_some();
    let kind = match (args.kind, has_input) {
        (None | Some(GraphKind::Tree), true) => GraphKind::Tree,
        (Some(_), true) => {
            return Err(Failure::Usage(
                "only --kind tree takes a text to parse".into(),
            ));
        }
        (Some(kind), false) => kind,
        (None, false) => subject
            .language
            .as_ref()
            .map_or(GraphKind::MinDfa, |_| GraphKind::Lr),
    };
    let no_lexer = || {
        Failure::Usage("this grammar has no lexer to draw; pass a flex file with --lexer".into())
    };
    let lexicon = || subject.lexicon.as_ref().ok_or_else(no_lexer);
    let mut dot = Dot {
        text: String::new(),
        max_nodes: args.max_nodes,
    };
    match kind {
        GraphKind::Lr => {
            let language = subject.language()?;
            dot.lr(language, &build(language, args.choice.lr(language)?)?)?;
        }
        GraphKind::Tree => dot.tree(session, &subject, args)?,
        GraphKind::Nfa => dot.nfa(lexicon()?)?,
        GraphKind::Dfa => {
            let lexicon @ Lexicon {
                spec, automaton, ..
            } = lexicon()?;
            dot.dfa(
                lexicon,
                &Dfa::new(spec, &automaton.nfa, &automaton.alphabet)?,
            )?;
        }
        GraphKind::MinDfa => dot.dfa(lexicon()?, &lexicon()?.minimal())?,
    }
    session.deliver(&(dot.text + "}\n"), &args.output, &args.files)
}

/// `lines` as a DOT string, each followed by `ending`. Graphviz reads `\` and `&` in labels too.
fn quote(lines: &str, ending: &str) -> String {
    let escape = |line| {
        printable(line)
            .replace('\\', r"\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;")
    };
    let lines: Vec<_> = lines.split('\n').map(escape).collect();
    format!(
        "\"{}{}\"",
        lines.join(ending),
        if ending == r"\l" { ending } else { "" }
    )
}

fn shortened(mut entries: Vec<String>, separator: &str) -> String {
    if entries.len() > LABEL_ENTRIES {
        let more = format!("… {} more", entries.len() - LABEL_ENTRIES);
        entries.splice(LABEL_ENTRIES.., [more]);
    }
    entries.join(separator)
}

fn symbols(ranges: &[SymbolRange], utf8: bool) -> String {
    let show = |symbol| {
        if symbol == u32::from(b' ') {
            "␣".to_owned()
        } else {
            show_symbols([symbol], utf8)
        }
    };
    let range = |&(first, last): &SymbolRange| {
        if first == last {
            show(first)
        } else {
            format!("{}-{}", show(first), show(last))
        }
    };
    shortened(ranges.iter().map(range).collect(), " ")
}

impl Dot {
    fn begin(&mut self, nodes: usize, layout: &str, shape: &str) -> Outcome {
        if nodes > self.max_nodes {
            let limit = self.max_nodes;
            return Err(Failure::Refused(format!(
                "the graph has {nodes} nodes, which is past the limit of {limit}; raise --max-nodes, or browse the states with `lexparse report`"
            )));
        }
        self.text = format!(
            "digraph {{\n  {layout};\n  node [shape={shape}, fontname=monospace];\n  edge [fontname=monospace];\n"
        );
        Ok(())
    }

    fn node(&mut self, id: impl Id, label: &str, attributes: &str) {
        let _ = writeln!(self.text, "  {} [label={label}{attributes}];", id.index());
    }

    fn edge(&mut self, from: impl Id, to: impl Id, label: &str, attributes: &str) {
        let _ = writeln!(
            self.text,
            "  {} -> {} [label={}{attributes}];",
            from.index(),
            to.index(),
            quote(label, "")
        );
    }

    /// An arrow into `state`, from the name of a mode.
    fn start(&mut self, lexicon: &Lexicon, entry: impl Id, states: &[impl Id]) {
        let name = lexicon
            .spec
            .modes
            .get(entry.index())
            .map_or("context", |mode| &mode.name);
        let _ = writeln!(
            self.text,
            "  start{} [label={}, shape=plaintext];",
            entry.index(),
            quote(name, "")
        );
        for state in states {
            let _ = writeln!(self.text, "  start{} -> {};", entry.index(), state.index());
        }
    }

    fn lr(&mut self, language: &Language, table: &Table) -> Outcome {
        let (grammar, states) = (&language.grammar, &table.automaton.states);
        self.begin(states.len(), "rankdir=LR", "box")?;
        let item_sets = ItemSets::new(grammar, table);
        for (id, state) in states.entries() {
            let items = item_sets
                .of(id)
                .enumerate()
                .map(|(index, (item, lookahead))| {
                    let names = lookahead
                        .filter(|_| index < LABEL_ENTRIES)
                        .map(|set| text::terminals(grammar, set).into_iter().map(str::to_owned));
                    text::item(grammar, item)
                        + &names
                            .map(|names| format!("  [{}]", shortened(names.collect(), " ")))
                            .unwrap_or_default()
                });
            let has_conflict = table
                .conflicts
                .binary_search_by_key(&id, |conflict| conflict.state)
                .is_ok();
            let accepts = state
                .reductions
                .iter()
                .any(|reduction| grammar.accepts(reduction.production));
            let label = format!(
                "State {}{}\n{}",
                id.index(),
                if has_conflict { " (conflict)" } else { "" },
                shortened(items.collect(), "\n")
            );
            let attributes = [(has_conflict, ", color=red"), (accepts, ", peripheries=2")];
            self.node(
                id,
                &quote(&label, r"\l"),
                &attributes
                    .map(|(holds, text)| if holds { text } else { "" })
                    .concat(),
            );
            state.shifts.iter().for_each(|&(terminal, target)| {
                self.edge(id, target, &grammar.terminals[terminal].name, "")
            });
            state.gotos.iter().for_each(|&(rule, target)| {
                self.edge(id, target, &grammar.rules[rule].name, ", style=dashed")
            });
        }
        Ok(())
    }

    fn tree(&mut self, session: &mut Session, subject: &Subject, args: &Graph) -> Outcome {
        let parse = stepwise::run(session, subject, &args.choice, &args.files, &args.input)?;
        let grammar = &subject.language()?.grammar;
        let nodes = parse.result.as_ref().map_err(Clone::clone)?.tree(grammar);
        self.begin(nodes.len(), "ordering=out", "ellipse")?;
        for (id, node) in nodes.entries() {
            let shape = if let Symbol::Terminal(_) = node.symbol {
                ", shape=box"
            } else {
                ""
            };
            self.node(id, &quote(&parse.label(grammar, node, "\n"), r"\n"), shape);
            node.children
                .iter()
                .for_each(|&child| self.edge(id, child, "", ""));
        }
        Ok(())
    }

    fn nfa(&mut self, lexicon: &Lexicon) -> Outcome {
        let nfa = &lexicon.automaton.nfa;
        self.begin(nfa.states.len(), "rankdir=LR", "circle")?;
        nfa.entries
            .entries()
            .for_each(|(entry, &state)| self.start(lexicon, entry, &[state]));
        for (id, state) in nfa.states.entries() {
            self.state(
                id,
                if let NfaState::Accept(rule) = state {
                    vec![lexicon.label(*rule)]
                } else {
                    Vec::new()
                },
            );
            match state {
                NfaState::Step(set, next) => {
                    self.edge(id, *next, &symbols(&nfa.sets[*set], nfa.utf8), "")
                }
                NfaState::Fork(targets) => targets
                    .iter()
                    .for_each(|&next| self.edge(id, next, "ε", ", style=dashed")),
                NfaState::Look(look, next) => {
                    self.edge(id, *next, &look.to_string(), ", style=dashed")
                }
                NfaState::Accept(_) => {}
            }
        }
        Ok(())
    }

    fn dfa(&mut self, lexicon: &Lexicon, dfa: &Dfa) -> Outcome {
        self.begin(dfa.states.len(), "rankdir=LR", "circle")?;
        for (entry, states) in dfa.starts.entries() {
            let mut states = states.to_vec();
            states.sort_unstable();
            states.dedup();
            self.start(lexicon, entry, &states);
        }
        let alphabet = &lexicon.automaton.alphabet;
        for (id, state) in dfa.states.entries() {
            self.state(
                id,
                state
                    .matches
                    .iter()
                    .map(|found| lexicon.label(found.rule))
                    .collect(),
            );
            for (target, classes) in state.edges() {
                self.edge(
                    id,
                    target,
                    &symbols(&alphabet.union(classes), alphabet.utf8),
                    "",
                );
            }
        }
        Ok(())
    }

    /// A state of a lexer, with what it accepts.
    fn state(&mut self, id: impl Id, accepted: Vec<&str>) {
        let label: String = accepted.iter().flat_map(|name| ["\n", name]).collect();
        self.node(
            id,
            &quote(&format!("{}{label}", id.index()), r"\n"),
            if accepted.is_empty() {
                ""
            } else {
                ", shape=doublecircle"
            },
        );
    }
}
