//! From definitions to rules and productions.

use std::collections::HashMap;
use std::ops::Range;
use std::rc::Rc;

use super::expand::{Choice, MAX_INLINE_ROWS, MAX_ROWS, Sequence, parts};
use super::model::{DefinitionId, Form, Syntax};
use super::terms::{TermId, Terms, Valued};
use super::value::{Builder, Call, CallId, Value, ValueType, ValueTypeId};
use crate::bitset::BitSet;
use crate::diagnostic::{Diagnostic, Lint, Location};
use crate::grammar::{Grammar, ProductionId, RuleId, RuleKind, Symbol, TerminalId};
use crate::id::IdVec;
use crate::interner::Interner;
use crate::lr::Item;
use crate::sorted::SortedMap;

const MAX_PRODUCTIONS: usize = 30_000;
/// Bounds the symbols and value nodes that writing out may copy.
const MAX_WORK: usize = 2_000_000;

/// A plain grammar, with what each production computes.
#[derive(Clone, Debug)]
pub struct Lowered {
    /// The productions. Its entry points are in the order of their definitions.
    pub grammar: Grammar,
    /// The value of each production.
    pub values: IdVec<ProductionId, Value>,
    /// For each symbol of each production, the element of its alternative that it is from. A tail has
    /// none, and its own productions go on with the same alternative.
    pub elements: IdVec<ProductionId, Vec<Option<usize>>>,
    /// The type of each terminal that has a value.
    pub terminal_types: IdVec<TerminalId, Option<ValueTypeId>>,
    /// The type of each rule that has a value.
    pub rule_types: IdVec<RuleId, Option<ValueTypeId>>,
    /// The definition of each rule that the user wrote.
    pub definitions: IdVec<RuleId, Option<DefinitionId>>,
    /// The types that values have.
    pub types: IdVec<ValueTypeId, ValueType>,
    /// The functions that values call.
    pub calls: IdVec<CallId, Call>,
    /// The uses of rules that have a `#[name]`.
    pub labels: Vec<Label>,
    /// Where each `#[mistake]` ended up.
    pub mistakes: Vec<Mistake>,
    /// Inline and parameterised rules that nothing uses.
    pub warnings: Vec<Diagnostic>,
}

/// A `#[name]`, which outlives the inlining of its rule.
#[derive(Clone, Debug)]
pub struct Label {
    /// The name.
    pub text: String,
    /// The places where the named rule begins.
    pub items: Vec<Item>,
}

/// A `#[mistake]` in a production. That of an inlined rule covers only a part of it.
#[derive(Clone, Debug)]
pub struct Mistake {
    /// The production.
    pub production: ProductionId,
    /// The positions of the symbols that the mistaken alternative spells.
    pub symbols: Range<usize>,
    /// What to say.
    pub message: String,
}

impl Lowered {
    /// The type of `symbol`, if it has a value.
    pub fn symbol_type(&self, symbol: Symbol) -> Option<ValueTypeId> {
        match symbol {
            Symbol::Terminal(terminal) => self.terminal_types[terminal],
            Symbol::Rule(rule) => self.rule_types[rule],
        }
    }

    /// The calls that some production makes.
    pub fn used_calls(&self) -> BitSet<CallId> {
        let mut used = BitSet::new(self.calls.len());
        for value in self.values.iter() {
            value.visit(&mut |inner| {
                use Builder::{Action, FallibleAction, Identity};
                if let Value::Build(Action(call) | FallibleAction(call) | Identity(call), _) =
                    *inner
                {
                    used.insert(call);
                }
            });
        }
        used
    }

    /// Makes lists that no action reads collect nothing, so that a long stream needs no memory.
    fn drop_unread_lists(&mut self) {
        let rules = &self.grammar.rules;
        let is_list = |rule: RuleId| rules[rule].kind == RuleKind::List;
        let effects = |value: &Value| Value::tuple(value.clone().into_effects());
        let mut read = BitSet::new(rules.len());
        let mut pending = Vec::new();
        for (id, production) in self.grammar.productions.entries() {
            pending.push(match is_list(production.rule) {
                true => (id, effects(&self.values[id])),
                false => (id, self.values[id].clone()),
            });
        }
        while let Some((id, value)) = pending.pop() {
            value.visit(&mut |inner| {
                if let Value::Symbol(position) = *inner
                    && let Symbol::Rule(rule) = self.grammar.productions[id].symbols[position]
                    && is_list(rule)
                    && read.insert(rule)
                {
                    let own = rules[rule].productions.iter();
                    pending.extend(own.map(|&id| (id, self.values[id].clone())));
                }
            });
        }
        for rule in rules.ids().filter(|&it| is_list(it) && !read.contains(it)) {
            self.rule_types[rule] = None;
            for &id in &rules[rule].productions {
                self.values[id] = effects(&self.values[id]);
            }
        }
    }
}

/// Expands parameters, operators and inline rules.
pub fn lower(syntax: &Syntax) -> Result<Lowered, Vec<Diagnostic>> {
    let (lowered, errors) = lower_partly(syntax);
    errors.is_empty().then_some(lowered).ok_or(errors)
}

/// As [`lower`]. If there are errors, only the types and the calls of the result are of any use.
pub fn lower_partly(syntax: &Syntax) -> (Lowered, Vec<Diagnostic>) {
    let (mut lowering, mut entries) = define_all(syntax, MAX_INLINE_ROWS);
    if !lowering.is_within_limits() {
        (lowering, entries) = define_all(syntax, MAX_ROWS);
    }
    let errors = std::mem::take(&mut lowering.errors);
    for (term, rule) in entries {
        lowering.add_entry(term, rule);
    }
    (lowering.finish(), errors)
}

/// Gives every rule its productions, and lists the entry points.
fn define_all(syntax: &Syntax, max_inline_rows: usize) -> (Lowering<'_>, Vec<(TermId, RuleId)>) {
    let mut lowering = Lowering::new(syntax, max_inline_rows);
    let mut entries = Vec::new();
    for (id, definition) in syntax.definitions.entries() {
        if definition.is_entry || !(definition.is_parameterised || definition.is_inline) {
            let form = Form::Rule(id, Vec::new());
            let term = lowering.terms.intern(form, definition.location);
            let rule = lowering.rule(term);
            entries.extend(definition.is_entry.then_some((term, rule)));
        }
    }
    // Depth first, so that an endless expansion meets its limit soon; otherwise in source order.
    lowering.pending.reverse();
    while let Some((term, rule)) = lowering.pending.pop() {
        if let Err(fatal) = lowering.define(term, rule) {
            lowering.errors.push(fatal);
            break;
        }
    }
    (lowering, entries)
}

pub(super) struct Lowering<'a> {
    pub syntax: &'a Syntax,
    pub terms: Terms<'a>,
    pub calls: Interner<CallId, Call>,
    pub expanded: HashMap<TermId, Rc<[Choice]>>,
    pub expanding: Vec<TermId>,
    pub max_inline_rows: usize,
    out: Lowered,
    rules: HashMap<TermId, RuleId>,
    pending: Vec<(TermId, RuleId)>,
    labels: SortedMap<TermId, Vec<Item>>,
    used: BitSet<DefinitionId>,
    errors: Vec<Diagnostic>,
    work: usize,
}

impl<'a> Lowering<'a> {
    fn new(syntax: &'a Syntax, max_inline_rows: usize) -> Self {
        let mut terms = Terms::new(syntax);
        let token_type = |class: &Option<_>| Some(terms.types.intern(ValueType::Token((*class)?)));
        let out = Lowered {
            grammar: syntax.base.clone(),
            values: IdVec::default(),
            elements: IdVec::default(),
            terminal_types: syntax.token_values.iter().map(token_type).collect(),
            rule_types: IdVec::default(),
            definitions: IdVec::default(),
            types: IdVec::default(),
            calls: IdVec::default(),
            labels: Vec::new(),
            mistakes: Vec::new(),
            warnings: Vec::new(),
        };
        Self {
            syntax,
            terms,
            calls: Interner::default(),
            expanded: HashMap::new(),
            expanding: Vec::new(),
            max_inline_rows,
            out,
            rules: HashMap::new(),
            pending: Vec::new(),
            labels: SortedMap::default(),
            used: BitSet::new(syntax.definitions.len()),
            errors: Vec::new(),
            work: 0,
        }
    }

    /// The rule for a definition's instance or a list. Its productions come later.
    pub fn rule(&mut self, id: TermId) -> RuleId {
        if let Some(&rule) = self.rules.get(&id) {
            return rule;
        }
        let term = &self.terms.all[id];
        let (kind, location, definition) = match term.form {
            Form::Rule(it, _) => (
                RuleKind::Named,
                self.syntax.definitions[it].location,
                Some(it),
            ),
            _ => (RuleKind::List, term.location, None),
        };
        let value_type = (term.valued != Valued::No).then_some(term.value_type);
        let rule = self.add_rule(term.name.clone(), kind, location, value_type);
        self.out.definitions[rule] = definition;
        self.rules.insert(id, rule);
        self.pending.push((id, rule));
        rule
    }

    fn define(&mut self, term: TermId, rule: RuleId) -> Result<(), Diagnostic> {
        let location = self.out.grammar.rules[rule].location;
        let Form::List(item, separator) = self.terms.all[term].form else {
            let mut choices = self.alternatives(term)?.into_iter();
            return choices.try_for_each(|(choice, at)| self.add_production(rule, choice, at));
        };
        let longer: Vec<_> = [term].into_iter().chain(separator).chain([item]).collect();
        for (builder, elements, values) in [
            (Builder::List, &[item][..], &[0][..]),
            (Builder::Append, &longer, &[0, longer.len() - 1]),
        ] {
            for row in self.rows(&Sequence::new(elements, values, location))? {
                let choice = row.map(|elements| Value::Build(builder, parts(elements, values)));
                self.add_production(rule, choice, location)?;
            }
        }
        Ok(())
    }

    /// Every spelling of a definition's instance, with the alternative that it comes from.
    pub fn alternatives(&mut self, term: TermId) -> Result<Vec<(Choice, Location)>, Diagnostic> {
        let Form::Rule(definition, arguments) = self.terms.all[term].form.clone() else {
            unreachable!("only rules have alternatives");
        };
        (self.terms).check_growth(term, &self.syntax.definitions[definition].name)?;
        self.used.insert(definition);
        let mut all = Vec::new();
        for alternative in &self.syntax.definitions[definition].alternatives {
            let location = alternative.location;
            match self.alternative(term, alternative, &arguments) {
                Ok(choices) => {
                    let mistake = alternative.mistake.as_deref().map(Rc::<str>::from);
                    all.extend(choices.into_iter().map(|mut choice| {
                        choice.rank = choice.rank.saturating_add(alternative.rank);
                        let whole = 0..choice.symbols.len();
                        choice
                            .mistakes
                            .extend(mistake.clone().map(|it| (whole, it)));
                        (choice, location)
                    }));
                }
                // Going on is safe where expansion is plainly finite, and reports more at once.
                Err(error) if arguments.is_empty() && self.can_go_on() => {
                    if !self.errors.contains(&error) {
                        self.errors.push(error);
                    }
                }
                Err(error) => return Err(error),
            }
        }
        Ok(all)
    }

    fn can_go_on(&self) -> bool {
        self.expanding.is_empty() && self.is_within_limits()
    }

    fn is_within_limits(&self) -> bool {
        self.work <= MAX_WORK && self.out.values.len() <= MAX_PRODUCTIONS
    }

    pub fn spend(&mut self, work: usize, location: Location) -> Result<(), Diagnostic> {
        self.work += work;
        if self.is_within_limits() {
            return Ok(());
        }
        let message = format!(
            "the grammar is too large once written out: the limits are {MAX_PRODUCTIONS} \
             productions and {MAX_WORK} symbols and values"
        );
        let help = "move a group into a rule of its own, or remove an `#[inline]`";
        Err(Diagnostic::error(location, message).help(help))
    }

    pub fn label(&self, term: TermId) -> Option<&'a String> {
        match self.terms.all[term].form {
            Form::Rule(definition, _) => self.syntax.definitions[definition].label.as_ref(),
            _ => None,
        }
    }

    pub fn symbol_type(&self, symbol: Symbol) -> Option<ValueTypeId> {
        self.out.symbol_type(symbol)
    }

    pub fn add_rule(
        &mut self,
        name: String,
        kind: RuleKind,
        location: Location,
        value_type: Option<ValueTypeId>,
    ) -> RuleId {
        self.out.rule_types.push(value_type);
        self.out.definitions.push(None);
        self.out.grammar.add_rule(name, kind, location)
    }

    pub fn add_production(
        &mut self,
        rule: RuleId,
        choice: Choice,
        location: Location,
    ) -> Result<(), Diagnostic> {
        let grammar = &mut self.out.grammar;
        let production = grammar.add_production(rule, choice.symbols, location);
        grammar.productions[production].precedence = choice.annotations.precedence;
        grammar.productions[production].preference = choice.annotations.preference;
        grammar.productions[production].rank = choice.rank;
        grammar.productions[production].mistake =
            choice.mistakes.first().map(|it| it.1.to_string());
        let mistakes = choice.mistakes.into_iter().map(|(symbols, text)| Mistake {
            production,
            symbols,
            message: text.to_string(),
        });
        self.out.mistakes.extend(mistakes);
        self.out.values.push(choice.value);
        self.out.elements.push(choice.elements);
        for (position, term) in choice.labels {
            let dot = position as u32;
            let items = self.labels.get_or(term, Vec::new());
            items.push(Item { production, dot });
        }
        self.spend(1, location)
    }

    fn add_entry(&mut self, term: TermId, rule: RuleId) {
        let production = self.out.grammar.add_entry(rule);
        self.out.rule_types.push(None);
        self.out.definitions.push(None);
        self.out.values.push(Value::unit());
        self.out.elements.push(vec![None]);
        if self.label(term).is_some() {
            let items = self.labels.get_or(term, Vec::new());
            items.push(Item { production, dot: 0 });
        }
    }

    fn finish(mut self) -> Lowered {
        for (term, items) in std::mem::take(&mut self.labels) {
            let text = self.label(term).cloned().unwrap_or_default();
            self.out.labels.push(Label { text, items });
        }
        for (id, definition) in self.syntax.definitions.entries() {
            if !self.used.contains(id) {
                let message = format!("the rule `{}` is never used", definition.name);
                let warning = Diagnostic::warning(Lint::UnusedRule, definition.location, message);
                self.out.warnings.push(warning);
            }
        }
        self.out.types = self.terms.types.into_values();
        self.out.calls = self.calls.into_values();
        self.out.drop_unread_lists();
        extend_preferences_to_lists(&mut self.out.grammar);
        self.out
    }
}

/// A list has no alternative of its own to annotate, so it takes the `#[prefer]` of one that uses it.
pub(crate) fn extend_preferences_to_lists(grammar: &mut Grammar) {
    let mut pending: Vec<_> = grammar.productions.ids().rev().collect();
    while let Some(id) = pending.pop() {
        let Some(preference) = grammar.productions[id].preference else {
            continue;
        };
        for symbol in grammar.productions[id].symbols.clone() {
            let Symbol::Rule(rule) = symbol else { continue };
            let rule = &grammar.rules[rule];
            for &inner in rule
                .productions
                .iter()
                .filter(|_| rule.kind == RuleKind::List)
            {
                if grammar.productions[inner].preference.is_none() {
                    grammar.productions[inner].preference = Some(preference);
                    pending.push(inner);
                }
            }
        }
    }
}
