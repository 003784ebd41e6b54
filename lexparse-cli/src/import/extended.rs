//! Writes the `grammar!` block for rules with groups and repetition.

use std::fmt::Write;

use lexparse_core::grammar::{Associativity, LevelId};
use lexparse_core::id::IdVec;
use lexparse_core::lr::Algorithm;

use super::{Vocabulary, comment, rule_name};
use crate::names::Names;
use crate::read::extended::{Alternative, Expression, Extended, Rule, RuleId};

struct Writer<'a> {
    grammar: &'a Extended,
    vocabulary: &'a Vocabulary,
    rules: IdVec<RuleId, String>,
    /// What `#[prec]` calls each level that it is needed for.
    levels: IdVec<LevelId, Option<String>>,
}

/// The block for `grammar`.
pub fn write(grammar: &Extended, vocabulary: &mut Vocabulary) -> String {
    let mut taken = Names::without(super::RESERVED);
    let name = |rule: &Rule| rule_name(&(rule.name.clone() + rule.suffix), &mut taken);
    let rules: IdVec<RuleId, _> = grammar.rules.iter().map(name).collect();
    let mut levels = IdVec::filled(None, grammar.base.levels.len());
    for (id, rule) in grammar.rules.entries() {
        for alternative in &rule.alternatives {
            if let Some(level) = alternative
                .level
                .filter(|&level| !inherits(grammar, alternative, level))
            {
                levels[level] = Some(
                    vocabulary
                        .taken
                        .numbered(rules[id].to_uppercase() + "_LEVEL"),
                );
            }
        }
    }
    let writer = Writer {
        grammar,
        vocabulary,
        rules,
        levels,
    };
    let mut text = String::from(
        "\ngrammar! {\n    #[allow(unused)]\n    pub parser Grammar;\n    tokens Token;\n",
    );
    if grammar.algorithm == Algorithm::Glr {
        text += "    algorithm glr;\n    ambiguity first;\n";
    }
    text += &writer.precedence();
    let written = grammar
        .rules
        .entries()
        .filter(|(_, rule)| !rule.alternatives.is_empty());
    text.extend(written.map(|(id, rule)| writer.rule(id, rule)));
    text + "}\n"
}

/// Whether `alternative` is an operator between two operands, whose every token is on `level`.
fn inherits(grammar: &Extended, alternative: &Alternative, level: LevelId) -> bool {
    let is_on_level = |symbol: &Expression| matches!(*symbol, Expression::Terminal(terminal) if grammar.base.terminals[terminal].precedence.is_some_and(|own| own.level == level));
    match &alternative.elements[..] {
        [
            Expression::Rule(_),
            Expression::Group(choices),
            Expression::Rule(_),
        ] => choices
            .iter()
            .all(|choice| matches!(&choice[..], [only] if is_on_level(only))),
        [Expression::Rule(_), only, Expression::Rule(_)] => is_on_level(only),
        _ => false,
    }
}

impl Writer<'_> {
    fn precedence(&self) -> String {
        let (base, mut text) = (&self.grammar.base, String::new());
        for (level, &associativity) in base.levels.entries() {
            let members = base
                .terminals
                .entries()
                .filter(|(_, terminal)| terminal.precedence.is_some_and(|own| own.level == level));
            let members: Vec<_> = members
                .map(|(id, _)| self.vocabulary.symbol(id))
                .chain(self.levels[level].clone())
                .collect();
            let keyword = if associativity == Associativity::Right {
                "right"
            } else {
                "left"
            };
            if !members.is_empty() {
                let _ = writeln!(text, "    {keyword} {};", members.join(" "));
            }
        }
        if text.is_empty() {
            text
        } else {
            format!("\n{text}")
        }
    }

    fn rule(&self, id: RuleId, rule: &Rule) -> String {
        let visibility = if rule.is_entry { "pub " } else { "" };
        let mut text = format!(
            "\n{}    {visibility}{} {{\n",
            comment(&rule.comment, "    "),
            self.rules[id]
        );
        for alternative in &rule.alternatives {
            let level = alternative
                .level
                .and_then(|level| self.levels[level].as_ref());
            let level = level.map_or(String::new(), |name| format!("#[prec({name})] "));
            text += &super::alternative(
                &(level + &self.sequence(&alternative.elements)),
                &alternative.comment,
            );
        }
        text + "    }\n"
    }

    fn sequence(&self, elements: &[Expression]) -> String {
        let words: Vec<_> = elements
            .iter()
            .map(|element| self.expression(element))
            .collect();
        if words.is_empty() {
            "()".to_owned()
        } else {
            words.join(" ")
        }
    }

    fn expression(&self, expression: &Expression) -> String {
        match expression {
            Expression::Terminal(terminal) => self.vocabulary.symbol(*terminal),
            Expression::Rule(rule) => self.rules[*rule].clone(),
            Expression::Repeat(inner, repeat) => {
                format!("{}{}", self.expression(inner), repeat.operator())
            }
            Expression::Group(choices) => format!(
                "({})",
                choices
                    .iter()
                    .map(|choice| self.sequence(choice))
                    .collect::<Vec<_>>()
                    .join(" | ")
            ),
        }
    }
}
