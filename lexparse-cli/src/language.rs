//! What every reader makes of its file: a grammar, and what the commands need beside it.

use std::collections::HashSet;

use lexparse_codegen::syntax::parser::Backend;
use lexparse_core::conflict::Dialect;
use lexparse_core::diagnostic::{Diagnostic, Location};
use lexparse_core::ebnf::Label;
use lexparse_core::grammar::{self, Grammar, RuleId, RuleKind, Sets, TerminalId};
use lexparse_core::id::{Id, IdVec};
use lexparse_core::lr::{Algorithm, ConflictCounts, Table};

use crate::source::Problem;
use crate::text::printable;

/// The ways to write a terminal.
#[derive(Clone, Debug, Default)]
pub struct Spelling {
    /// Its name in code: a yacc token or an enum's variant.
    pub identifier: Option<String>,
    /// Its literal or alias, without quotes.
    pub literal: Option<String>,
    /// Whether the literal is a yacc character, which a lexer returns as that character's code.
    pub is_character: bool,
}

/// What a grammar says about reporting and mending errors in its input.
#[derive(Debug, Default)]
pub struct Hints {
    /// The `#[name]`s of its rules.
    pub labels: Vec<Label>,
    /// How messages call each terminal after the end of input, if the lexer says.
    pub displays: Vec<String>,
    /// The `sync` terminals.
    pub sync: Vec<TerminalId>,
}

/// A grammar with its settings.
#[derive(Debug)]
pub struct Language {
    /// The grammar.
    pub grammar: Grammar,
    /// The notation that it was written in.
    pub dialect: Dialect,
    /// The algorithm that the file asks for, or the default of its notation.
    pub algorithm: Algorithm,
    /// How each terminal is written.
    pub spellings: IdVec<TerminalId, Spelling>,
    /// The conflicts that `%expect` and `%expect-rr` allow.
    pub expected: Option<(ConflictCounts, Location)>,
    /// The places at which `#[allow]` silences warnings.
    pub silenced: HashSet<Location>,
    /// The terminals that give way where the parser cannot take them.
    pub contextual: Vec<TerminalId>,
    /// How a macro generates `parse`, if that was asked and the grammar builds.
    pub backend: Option<Backend>,
    /// What it says about errors in its input.
    pub hints: Hints,
}

impl Language {
    /// A language with no settings.
    pub fn new(grammar: Grammar, dialect: Dialect, spellings: IdVec<TerminalId, Spelling>) -> Self {
        Self {
            grammar,
            dialect,
            algorithm: Algorithm::default(),
            spellings,
            expected: None,
            silenced: HashSet::new(),
            contextual: Vec::new(),
            backend: None,
            hints: Hints::default(),
        }
    }

    /// The rules that the user wrote or implied, without the added `S' -> S`.
    pub fn rules(&self) -> impl Iterator<Item = RuleId> {
        let rules = self.grammar.rules.entries();
        rules
            .filter(|(_, rule)| rule.kind != RuleKind::Start)
            .map(|(id, _)| id)
    }

    /// Every terminal, with the end of input last as in the textbooks.
    pub fn terminals(&self) -> impl Iterator<Item = TerminalId> {
        self.grammar
            .terminals
            .ids()
            .skip(1)
            .chain([TerminalId::END])
    }

    /// The rule called `name`.
    pub fn rule_called(&self, name: &str) -> Option<RuleId> {
        self.rules()
            .find(|&rule| self.grammar.rules[rule].name == name)
    }

    /// Makes `rule` the only entry point.
    pub fn start_at(&mut self, rule: RuleId) {
        self.grammar.entries = vec![self.grammar.add_entry(rule)];
        // Most rules are then unused, on purpose.
        self.silenced
            .extend(self.grammar.rules.iter().map(|rule| rule.location));
    }

    /// Adds primes to each `S'` that is also the name of one of the user's symbols.
    pub fn name_entries_apart(&mut self) {
        let grammar = &mut self.grammar;
        for &entry in &grammar.entries {
            let start = grammar.productions[entry].rule;
            loop {
                let name = &grammar.rules[start].name;
                let mut rules = grammar
                    .rules
                    .iter()
                    .filter(|rule| rule.kind != RuleKind::Start);
                if !rules.any(|rule| rule.name == *name)
                    && grammar.terminals.iter().all(|t| t.name != *name)
                {
                    break;
                }
                grammar.rules[start].name.push('\'');
            }
        }
    }

    /// How a terminal is typed and printed where there is no lexer.
    pub fn word(&self, terminal: TerminalId) -> &str {
        let Spelling {
            identifier,
            literal,
            ..
        } = &self.spellings[terminal];
        let name = &self.grammar.terminals[terminal].name;
        let is_blank = |c: char| c.is_whitespace() || c.is_control();
        let literal = literal
            .as_ref()
            .filter(|text| !text.is_empty() && !text.contains(is_blank));
        // The alias "number" describes its token, while "+" is its text.
        let is_word = literal.is_some_and(|text| text.contains(char::is_alphanumeric));
        let identifier = identifier.as_ref();
        let word = if is_word {
            identifier.or(literal)
        } else {
            literal.or(identifier)
        };
        word.unwrap_or(name)
    }

    /// How an error in the input calls `terminal`.
    pub fn display(&self, terminal: TerminalId) -> String {
        let Some(index) = terminal.index().checked_sub(1) else {
            return "end of input".to_owned();
        };
        let quoted = || format!("`{}`", printable(self.word(terminal)));
        self.hints
            .displays
            .get(index)
            .cloned()
            .unwrap_or_else(quoted)
    }

    /// The faults that show without an automaton.
    pub fn faults(&self) -> Vec<Problem> {
        // Bison only warns of rules that derive nothing, and builds a parser with cycles.
        let sets = Sets::new(&self.grammar);
        let mut entries = self
            .grammar
            .entries
            .iter()
            .map(|&id| self.grammar.productions[id].rule);
        let tolerated =
            self.dialect == Dialect::Yacc && entries.all(|rule| !sets.productive(rule).is_empty());
        let problem = if tolerated {
            Problem::warning
        } else {
            Problem::from
        };
        self.unsilenced(grammar::check(&self.grammar))
            .map(problem)
            .collect()
    }

    /// `diagnostics` without those that `#[allow]` silences.
    pub fn unsilenced(&self, diagnostics: Vec<Diagnostic>) -> impl Iterator<Item = Diagnostic> {
        diagnostics.into_iter().filter(|diagnostic| {
            diagnostic.is_error() || !self.silenced.contains(&diagnostic.location)
        })
    }

    /// Whether `table` has just the conflicts that the file expects, which are none by default.
    pub fn expects(&self, table: &Table) -> bool {
        table.conflict_counts() == self.expected.map(|(counts, _)| counts).unwrap_or_default()
    }
}
