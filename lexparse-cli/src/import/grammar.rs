//! Writes the `grammar!` block.

use std::fmt::Write;

use lexparse_core::conflict::Dialect;
use lexparse_core::diagnostic::{Diagnostic, Lint, Severity};
use lexparse_core::grammar::{
    self, Associativity, Grammar, LevelId, Preference, ProductionId, RuleId, RuleKind, Sets,
    Symbol, TerminalId,
};
use lexparse_core::id::{Id, IdVec};
use lexparse_core::lr::{Algorithm, Conflict};

use super::settle::settle;
use super::{RESERVED, Vocabulary, alternative, comment, rule_name};
use crate::failure::{Failure, Outcome};
use crate::language::Language;
use crate::names::{Names, snake_case};
use crate::read::yacc::Extras;
use crate::source::Problem;
use crate::text;
use crate::theory::start_rule;

struct Writer<'a> {
    grammar: &'a Grammar,
    yacc: Option<&'a Extras>,
    vocabulary: &'a Vocabulary,
    rules: IdVec<RuleId, String>,
    /// What `#[prec]` calls each level that it is used with.
    levels: IdVec<LevelId, Option<String>>,
}

/// The block for `language`.
pub fn write(
    language: &Language,
    yacc: Option<&Extras>,
    vocabulary: &mut Vocabulary,
    warnings: &mut Vec<Problem>,
) -> Outcome<String> {
    let mut grammar = language.grammar.clone();
    drop_explicit_ends(&mut grammar, warnings);
    let faults = language.faults();
    if faults.iter().any(|fault| fault.is_error) {
        return Err(Failure::Problems(faults));
    }
    let (mut grammar, origins) = useful_part(&grammar);
    let faults = grammar::check(&grammar);
    if faults.iter().any(Diagnostic::is_error) {
        return Err(Failure::Problems(
            faults
                .into_iter()
                .filter(Diagnostic::is_error)
                .map(Problem::from)
                .collect(),
        ));
    }
    warnings.extend(language.faults());
    let [before, mut after] = settle(&mut grammar, language.algorithm)?;
    // Of two that prefer to reduce, the earlier wins, and here a rule's alternatives stand together.
    let is_reordered = |conflict: &Conflict| {
        let favourites = conflict.reductions.iter().filter(|&&id| {
            matches!(
                grammar.productions[id].preference,
                Some((Preference::Reduce, _))
            )
        });
        !conflict.shift
            && favourites.min_by_key(|&&id| grammar.productions[id].rule)
                != conflict.reductions.first()
    };
    if before.automaton != after.automaton
        || language.algorithm != Algorithm::Glr && before.conflicts.iter().any(is_reordered)
    {
        let at = grammar.productions[before
            .conflicts
            .first()
            .map_or(grammar.entries[0], |conflict| conflict.reductions[0])]
        .location;
        let warning = Diagnostic::error(
            at,
            "annotations cannot settle every conflict as Bison does, so the language may differ",
        );
        warnings.push(Problem::warning(
            warning.help("compare the two with `lexparse table`"),
        ));
    }
    let review = lexparse_core::review(&grammar, &mut after, Dialect::Rust);
    let is_useless = review
        .iter()
        .any(|diagnostic| diagnostic.severity == Severity::Warning(Lint::UselessPrecedence));
    warnings.extend(
        review
            .into_iter()
            .filter(Diagnostic::is_error)
            .map(|error| {
                Problem::warning(
                    error.note("The imported grammar will not compile until this is fixed."),
                )
            }),
    );

    let writer = Writer::new(&grammar, yacc, vocabulary);
    let mut text = String::from("\ngrammar! {\n");
    if is_useless {
        text += "    #[allow(unused)]\n";
    }
    text += "    pub parser Grammar;\n    tokens Token;\n";
    if language.algorithm != Algorithm::default() {
        let _ = writeln!(text, "    algorithm {};", language.algorithm.name());
    }
    text += &writer.precedence();
    text.extend(
        language
            .rules()
            .map(|rule| writer.rule(rule, &language.grammar, &origins)),
    );
    Ok(text + "}\n")
}

/// A parser always reads to the end of its input, and has no token for it.
fn drop_explicit_ends(grammar: &mut Grammar, warnings: &mut Vec<Problem>) {
    let end = Symbol::Terminal(TerminalId::END);
    let starts: Vec<_> = grammar
        .entries
        .iter()
        .map(|&entry| start_rule(grammar, entry))
        .collect();
    for production in grammar
        .productions
        .iter_mut()
        .filter(|production| production.symbols.contains(&end))
    {
        if !starts.contains(&production.rule) || production.symbols.last() != Some(&end) {
            let warning = Diagnostic::error(
                production.location,
                "a rule cannot name the end of input, so it is left out here",
            );
            warnings.push(Problem::warning(
                warning.help("check that this alternative does not now match too much"),
            ));
        }
        production.symbols.retain(|&symbol| symbol != end);
    }
}

/// `grammar` with only the productions that some sentence uses, and the old id of each.
fn useful_part(grammar: &Grammar) -> (Grammar, IdVec<ProductionId, ProductionId>) {
    let sets = Sets::new(grammar);
    let mut useful = Grammar {
        productions: IdVec::default(),
        entries: Vec::new(),
        ..grammar.clone()
    };
    useful
        .rules
        .iter_mut()
        .for_each(|rule| rule.productions.clear());
    let mut origins = IdVec::default();
    for (old, production) in grammar.productions.entries() {
        if sets.reachable(production.rule)
            && sets.productive(production.rule).binary_search(&old).is_ok()
        {
            let id = useful.productions.push(production.clone());
            useful.rules[production.rule].productions.push(id);
            useful
                .entries
                .extend(grammar.entries.contains(&old).then_some(id));
            origins.push(old);
        }
    }
    (useful, origins)
}

impl<'a> Writer<'a> {
    fn new(grammar: &'a Grammar, yacc: Option<&'a Extras>, vocabulary: &'a mut Vocabulary) -> Self {
        let mut taken = Names::without(RESERVED);
        let name = |rule: &grammar::Rule| match rule.kind {
            RuleKind::Start => String::new(),
            _ => rule_name(&rule.name, &mut taken),
        };
        let rules = grammar.rules.iter().map(name).collect();
        let mut levels = IdVec::filled(None, grammar.levels.len());
        for precedence in grammar
            .productions
            .iter()
            .filter_map(|production| production.precedence)
        {
            let on_level = |terminal: &&grammar::Terminal| {
                terminal
                    .precedence
                    .is_some_and(|own| own.level == precedence.level)
            };
            let name = grammar
                .terminals
                .iter()
                .find(on_level)
                .map_or("lowest", |terminal| &terminal.name);
            let name =
                snake_case(name, &format!("level_{}", precedence.level.index())).to_uppercase();
            levels[precedence.level].get_or_insert_with(|| vocabulary.taken.numbered(name));
        }
        Self {
            grammar,
            yacc,
            vocabulary,
            rules,
            levels,
        }
    }

    fn symbol(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Rule(rule) => self.rules[rule].clone(),
            Symbol::Terminal(terminal) if Some(terminal) == self.grammar.error => {
                "error".to_owned()
            }
            Symbol::Terminal(terminal) => self.vocabulary.symbol(terminal),
        }
    }

    fn precedence(&self) -> String {
        let grammar = self.grammar;
        let mut is_used = grammar.no_terminals();
        for &symbol in grammar
            .productions
            .iter()
            .flat_map(|production| &production.symbols)
        {
            if let Symbol::Terminal(terminal) = symbol {
                is_used.insert(terminal);
            }
        }
        let line = |(level, associativity): (LevelId, &Associativity)| {
            let members = is_used.iter().filter(|&id| {
                grammar.terminals[id]
                    .precedence
                    .is_some_and(|own| own.level == level)
            });
            let members: Vec<_> = members
                .map(|id| self.symbol(Symbol::Terminal(id)))
                .chain(self.levels[level].clone())
                .collect();
            let keyword = match associativity {
                Associativity::Left => "left",
                Associativity::Right => "right",
                Associativity::Nonassoc => "nonassoc",
                Associativity::Unspecified => "precedence",
            };
            (!members.is_empty()).then(|| format!("    {keyword} {};\n", members.join(" ")))
        };
        let lines: String = grammar.levels.entries().filter_map(line).collect();
        if lines.is_empty() {
            lines
        } else {
            format!("\n{lines}")
        }
    }

    /// The rule `id`, with what `original` has beyond its useful productions as a comment.
    fn rule(
        &self,
        id: RuleId,
        original: &Grammar,
        origins: &IdVec<ProductionId, ProductionId>,
    ) -> String {
        let grammar = self.grammar;
        let action = |old: &ProductionId| {
            self.yacc
                .and_then(|yacc| yacc.actions.get(old))
                .map_or("", String::as_str)
        };
        let mut text = String::from("\n");
        for old in original.rules[id]
            .productions
            .iter()
            .filter(|old| origins.binary_search(old).is_err())
        {
            text += &comment(
                &format!(
                    "No sentence uses: {}  {}",
                    text::production(original, *old),
                    action(old)
                ),
                "    ",
            );
        }
        if grammar.rules[id].productions.is_empty() {
            return text;
        }
        let is_entry = grammar
            .entries
            .iter()
            .any(|&entry| start_rule(grammar, entry) == id);
        let _ = writeln!(
            text,
            "    {}{} {{",
            if is_entry { "pub " } else { "" },
            self.rules[id]
        );
        for &production_id in &grammar.rules[id].productions {
            let production = &grammar.productions[production_id];
            let mut words = Vec::new();
            words.extend(
                production
                    .precedence
                    .and_then(|own| self.levels[own.level].as_ref())
                    .map(|name| format!("#[prec({name})]")),
            );
            words.extend(production.preference.map(|(side, _)| {
                if side == Preference::Shift {
                    "#[prefer(shift)]"
                } else {
                    "#[prefer(reduce)]"
                }
                .to_owned()
            }));
            words.extend((production.rank != 0).then(|| format!("#[rank({})]", production.rank)));
            words.extend(production.symbols.iter().map(|&symbol| self.symbol(symbol)));
            words.extend(production.symbols.is_empty().then(|| "()".to_owned()));
            text += &alternative(&words.join(" "), action(&origins[production_id]));
        }
        text + "    }\n"
    }
}
