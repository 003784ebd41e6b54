//! Resolves names, and gives each use of a macro, group or repetition a rule, as LALRPOP does.

use std::collections::HashMap;

use lexparse_core::diagnostic::{Diagnostic, Location};
use lexparse_core::grammar::TerminalId;
use lexparse_core::id::IdVec;

use super::syntax::{
    self, About, Alternative, Attributes, Binding, Condition, Definition, Head, Header, Item,
    Terminal,
};
use super::{Grammar, Rule, RuleId, Shape, Symbol};
use crate::limits;

type Arguments = [(String, Symbol)];

struct Expander<'a> {
    written: HashMap<&'a str, Vec<&'a Definition<syntax::Symbol>>>,
    grammar: Grammar,
    rules: HashMap<String, RuleId>,
    terminals: HashMap<Terminal, TerminalId>,
    pending: Vec<RuleId>,
}

/// The grammar of `definitions`.
pub fn expand(
    header: Header,
    definitions: &[Definition<syntax::Symbol>],
) -> Result<Grammar, Diagnostic> {
    let converted = header
        .conversions
        .iter()
        .map(|conversion| conversion.terminal.clone());
    let declared: Vec<_> = converted
        .chain(
            header
                .matches
                .iter()
                .filter_map(|entry| entry.terminal.clone()),
        )
        .collect();
    let grammar = Grammar {
        header,
        terminals: vec![(Terminal::Name("EOF".to_owned()), None)].into(),
        rules: IdVec::default(),
    };
    let mut expander = Expander {
        written: HashMap::new(),
        grammar,
        rules: HashMap::new(),
        terminals: HashMap::new(),
        pending: Vec::new(),
    };
    declared
        .iter()
        .for_each(|terminal| _ = expander.add_terminal(terminal, None));
    for definition in definitions {
        expander
            .written
            .entry(&definition.head.name)
            .or_default()
            .push(definition);
    }
    for Definition { head, .. } in definitions
        .iter()
        .filter(|it| it.head.parameters.is_empty())
    {
        expander.instance(&head.name, Vec::new(), head.location)?;
    }
    let mut done = 0;
    while let Some(&rule) = expander.pending.get(done) {
        expander.define(rule)?;
        done += 1;
    }
    Ok(expander.grammar)
}

impl Expander<'_> {
    fn add_terminal(&mut self, terminal: &Terminal, first_use: Option<Location>) -> TerminalId {
        *self
            .terminals
            .entry(terminal.clone())
            .or_insert_with(|| self.grammar.terminals.push((terminal.clone(), first_use)))
    }

    fn add_rule(
        &mut self,
        key: String,
        shape: Shape,
        definitions: Vec<Definition<Symbol>>,
        location: Location,
    ) -> Result<RuleId, Diagnostic> {
        if key.len() > limits::INSTANCE_BYTES || self.rules.len() > limits::INSTANCES {
            let message = format!(
                "the macros expand past the limit of {} rules, or of {} bytes in a name",
                limits::INSTANCES,
                limits::INSTANCE_BYTES
            );
            return Err(Diagnostic::error(location, message)
                .help("check that no macro uses itself with a longer argument"));
        }
        Ok(*self.rules.entry(key).or_insert_with_key(|key| {
            let is_written = matches!(shape, Shape::Written(..));
            let id = self.grammar.rules.push(Rule {
                key: key.clone(),
                shape,
                definitions,
            });
            self.pending.extend(is_written.then_some(id));
            id
        }))
    }

    fn instance(
        &mut self,
        name: &str,
        arguments: Vec<Symbol>,
        location: Location,
    ) -> Result<RuleId, Diagnostic> {
        // Under different `#[cfg]`s, one macro may take different numbers of arguments.
        let counts = || self.written[name].iter().map(|it| it.head.parameters.len());
        if !counts().any(|count| count == arguments.len()) {
            return Err(Diagnostic::error(
                location,
                format!(
                    "`{name}` takes {}",
                    crate::text::count(counts().next().unwrap_or(0), "argument")
                ),
            ));
        }
        let keys: Vec<_> = arguments
            .iter()
            .map(|&argument| self.grammar.key(argument))
            .collect();
        let key = if keys.is_empty() {
            name.to_owned()
        } else {
            format!("{name}<{}>", keys.join(", "))
        };
        self.add_rule(
            key,
            Shape::Written(name.to_owned(), arguments),
            Vec::new(),
            location,
        )
    }

    fn define(&mut self, id: RuleId) -> Result<(), Diagnostic> {
        let Shape::Written(name, arguments) = self.grammar.rules[id].shape.clone() else {
            return Ok(());
        };
        let mut definitions = self.written[&*name].clone();
        definitions.retain(|it| it.head.parameters.len() == arguments.len());
        for written in definitions {
            let arguments: Vec<_> = written
                .head
                .parameters
                .iter()
                .cloned()
                .zip(arguments.iter().copied())
                .collect();
            let mut alternatives = Vec::new();
            for Alternative { items, about } in &written.alternatives {
                if about.condition.as_ref().map_or(Ok(true), |condition| {
                    self.holds(condition, &arguments, about.location)
                })? {
                    alternatives.push(Alternative {
                        items: self.items(items, &arguments, about.location)?,
                        about: about.clone(),
                    });
                }
            }
            self.grammar.rules[id].definitions.push(Definition {
                head: written.head.clone(),
                alternatives,
            });
        }
        Ok(())
    }

    fn holds(
        &self,
        condition: &Condition,
        arguments: &Arguments,
        location: Location,
    ) -> Result<bool, Diagnostic> {
        let Condition {
            parameter,
            operator,
            operand,
        } = condition;
        let text = arguments.iter().find_map(|(name, symbol)| match symbol {
            Symbol::Token(id)
                if name == parameter
                    && let Terminal::Literal(text) = &self.grammar.terminals[*id].0 =>
            {
                Some(text)
            }
            _ => None,
        });
        let text = text.ok_or_else(|| {
            Diagnostic::error(
                location,
                format!(
                    "the condition needs `{parameter}` to be a parameter that is given a literal"
                ),
            )
        })?;
        let is_match = match operator.contains('~') {
            true => regex_lite::Regex::new(operand)
                .map_err(|error| {
                    Diagnostic::error(
                        location,
                        format!("the condition's pattern cannot be read: {error}"),
                    )
                })?
                .is_match(text),
            false => text == operand,
        };
        Ok(is_match != operator.starts_with('!'))
    }

    fn items(
        &mut self,
        items: &[Item<syntax::Symbol>],
        arguments: &Arguments,
        location: Location,
    ) -> Result<Vec<Item<Symbol>>, Diagnostic> {
        let item = |item: &Item<_>| {
            Ok(Item {
                symbol: self.symbol(&item.symbol, arguments, location)?,
                binding: item.binding.clone(),
            })
        };
        items.iter().map(item).collect()
    }

    fn symbol(
        &mut self,
        symbol: &syntax::Symbol,
        arguments: &Arguments,
        location: Location,
    ) -> Result<Symbol, Diagnostic> {
        Ok(match symbol {
            // A condition may test a literal that is no token.
            syntax::Symbol::Quoted(terminal) => {
                Symbol::Token(self.add_terminal(terminal, Some(location)))
            }
            syntax::Symbol::Special(special) => Symbol::Special(*special),
            syntax::Symbol::Name(name, _)
                if let Some((_, argument)) =
                    arguments.iter().find(|(parameter, _)| parameter == name) =>
            {
                *argument
            }
            syntax::Symbol::Name(name, inner) if self.written.contains_key(&**name) => {
                let inner = inner
                    .iter()
                    .map(|symbol| self.symbol(symbol, arguments, location))
                    .collect::<Result<_, _>>()?;
                Symbol::Rule(self.instance(name, inner, location)?)
            }
            syntax::Symbol::Name(name, _) => {
                let unknown = || {
                    Diagnostic::error(location, format!("no rule or terminal is called `{name}`"))
                };
                Symbol::Token(
                    *self
                        .terminals
                        .get(&Terminal::Name(name.clone()))
                        .ok_or_else(unknown)?,
                )
            }
            syntax::Symbol::Group(items) => {
                let items = self.items(items, arguments, location)?;
                self.group(items, location)?
            }
            syntax::Symbol::Repeat(inner, repeat) => {
                let mut inner = self.symbol(inner, arguments, location)?;
                let key = format!("{}{}", self.grammar.key(inner), repeat.operator());
                // Only an action can make the value of one of these.
                if let Symbol::Special(_) = inner {
                    inner = self.group(
                        vec![Item {
                            symbol: inner,
                            binding: Binding::None,
                        }],
                        location,
                    )?;
                }
                Symbol::Rule(self.add_rule(
                    key,
                    Shape::Repeat(inner, *repeat),
                    Vec::new(),
                    location,
                )?)
            }
        })
    }

    fn group(
        &mut self,
        items: Vec<Item<Symbol>>,
        location: Location,
    ) -> Result<Symbol, Diagnostic> {
        let key = |item: &Item<Symbol>| match (&item.binding, self.grammar.key(item.symbol)) {
            (Binding::None, key) => key,
            (Binding::Chosen, key) => format!("<{key}>"),
            (Binding::Pattern(pattern), key) => format!("{pattern}:{key}"),
        };
        let key = format!("({})", items.iter().map(key).collect::<Vec<_>>().join(" "));
        let attributes = Attributes {
            is_inline: true,
            ..Attributes::default()
        };
        let head = Head {
            name: key.clone(),
            location,
            visibility: String::new(),
            parameters: Vec::new(),
            value: None,
            attributes,
        };
        let about = About {
            location,
            action: None,
            can_fail: false,
            condition: None,
            attributes: Attributes::default(),
        };
        let definition = Definition {
            head,
            alternatives: vec![Alternative { items, about }],
        };
        self.add_rule(key, Shape::Group, vec![definition], location)
            .map(Symbol::Rule)
    }
}
