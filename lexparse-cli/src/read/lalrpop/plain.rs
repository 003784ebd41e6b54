//! A grammar of LALRPOP without its actions and with no feature on, and its built-in lexer.

use std::collections::{HashMap, HashSet};

use lexparse_core::diagnostic::{Diagnostic, Location};
use lexparse_core::id::{Id, IdVec};
use lexparse_core::lexer::{ModeId, Spec};

use super::syntax::{Attributes, Item, Match, Special, Terminal};
use super::{Grammar, RuleId, Shape, Symbol, rust};
use crate::lexicon::{Lexicon, Yield};
use crate::limits;
use crate::read::extended::{self, Alternative, Expression, Extended};
use crate::read::patterns::{Entry, Pattern, Table};
use crate::source::Problem;

/// Whether the predicate of a `#[cfg]` holds with no feature on.
fn holds(predicate: &str, depth: usize) -> bool {
    let Some((operator, mut rest)) = predicate
        .split_once('(')
        .filter(|_| depth < limits::NESTING)
    else {
        return false;
    };
    let mut operands = std::iter::from_fn(|| {
        let (operand, after) = rest.split_at(rust::length(rest, &[","], false));
        rest = after.trim_start().strip_prefix(',').unwrap_or_default();
        (!operand.is_empty()).then(|| holds(operand, depth + 1))
    });
    match operator.trim() {
        "all" => operands.all(|operand| operand),
        "any" => operands.any(|operand| operand),
        "not" => !operands.any(|operand| operand),
        _ => false,
    }
}

fn is_on(attributes: &Attributes) -> bool {
    attributes.cfgs.iter().all(|predicate| holds(predicate, 0))
}

struct Builder<'a> {
    from: &'a Grammar,
    plain: Extended,
    rules: HashMap<RuleId, RuleId>,
    pending: Vec<RuleId>,
}

/// The rules of `from` that are written, and the uses of macros in those.
pub fn grammar(from: &Grammar, location: Location) -> Result<Extended, Diagnostic> {
    let mut builder = Builder {
        from,
        plain: Extended::new("EOF"),
        rules: HashMap::new(),
        pending: Vec::new(),
    };
    for (id, (terminal, _)) in from.terminals.entries().skip(1) {
        let (identifier, literal) = match terminal {
            Terminal::Literal(text) => (None, Some(&**text)),
            Terminal::Regex(_) => (Some("Pattern"), None),
            Terminal::Name(name) => (Some(&**name), None),
        };
        builder
            .plain
            .add_terminal(&from.key(Symbol::Token(id)), identifier, literal);
    }
    if from.uses(Symbol::Special(Special::Error)) {
        builder.plain.base.error = Some(builder.plain.add_terminal("error", None, None));
    }
    for (id, rule) in from.rules.entries() {
        if matches!(&rule.shape, Shape::Written(_, arguments) if arguments.is_empty())
            && rule.definitions.iter().any(|it| is_on(&it.head.attributes))
        {
            builder.rule(id, location);
        }
    }
    while let Some(id) = builder.pending.pop() {
        let definitions = from.rules[id]
            .definitions
            .iter()
            .filter(|it| is_on(&it.head.attributes));
        for alternative in definitions
            .flat_map(|it| &it.alternatives)
            .filter(|it| is_on(&it.about.attributes))
        {
            let location = alternative.about.location;
            let elements = builder.sequence(&alternative.items, location)?;
            builder.plain.rules[builder.rules[&id]]
                .alternatives
                .push(Alternative::new(elements, location));
        }
    }
    Ok(builder.plain)
}

impl Builder<'_> {
    fn rule(&mut self, id: RuleId, used_at: Location) -> RuleId {
        *self.rules.entry(id).or_insert_with(|| {
            let rule = &self.from.rules[id];
            let head = rule
                .definitions
                .iter()
                .map(|it| &it.head)
                .find(|head| is_on(&head.attributes));
            self.pending.push(id);
            self.plain.rules.push(extended::Rule {
                is_entry: head
                    .is_some_and(|head| !head.visibility.is_empty() && head.parameters.is_empty()),
                is_inline: head.is_some_and(|head| head.attributes.is_inline),
                ..extended::Rule::new(&rule.key, head.map_or(used_at, |head| head.location))
            })
        })
    }

    fn sequence(
        &mut self,
        items: &[Item<Symbol>],
        location: Location,
    ) -> Result<Vec<Expression>, Diagnostic> {
        items
            .iter()
            .filter_map(|item| self.symbol(item.symbol, location).transpose())
            .collect()
    }

    fn symbol(
        &mut self,
        symbol: Symbol,
        location: Location,
    ) -> Result<Option<Expression>, Diagnostic> {
        let (from, header) = (self.from, &self.from.header);
        let is_open = || {
            header.token.is_none()
                && (header.matches.is_empty()
                    || header.matches.iter().any(|entry| entry.pattern.is_none()))
        };
        Ok(match symbol {
            Symbol::Token(id) if from.terminals[id].1.is_some() && !is_open() => {
                let error = Diagnostic::error(
                    location,
                    format!("the terminal `{}` is not declared", from.key(symbol)),
                );
                return Err(error.help("add it to the `extern` or `match` block"));
            }
            Symbol::Token(id) => Some(Expression::Terminal(id)),
            Symbol::Special(Special::Error) => self.plain.base.error.map(Expression::Terminal),
            Symbol::Special(_) => None,
            Symbol::Rule(id) => match from.rules[id].shape {
                Shape::Written(..) => Some(Expression::Rule(self.rule(id, location))),
                Shape::Repeat(inner, repeat) => self
                    .symbol(inner, location)?
                    .map(|inner| inner.repeated(repeat)),
                Shape::Group => {
                    let choices = from.rules[id]
                        .alternatives()
                        .map(|it| self.sequence(&it.items, location));
                    Some(Expression::group(choices.collect::<Result<_, _>>()?))
                }
            },
        })
    }
}

/// The built-in lexer. An earlier block of `match` wins a tie, and within one a literal does.
pub fn lexer(
    from: &Grammar,
    plain: &Extended,
    location: Location,
    warnings: &mut Vec<Problem>,
) -> Result<(Lexicon, Table), Diagnostic> {
    let mut matches = from.header.matches.clone();
    let tier = matches
        .iter()
        .find(|entry| entry.pattern.is_none())
        .map_or(0, |entry| entry.tier);
    let used: HashSet<_> = from.rules.iter().flat_map(|rule| rule.symbols()).collect();
    for (id, (terminal, first_use)) in from.terminals.entries() {
        if let Some(location) = first_use.filter(|_| used.contains(&Symbol::Token(id))) {
            matches.push(Match {
                comment: String::new(),
                pattern: Some(terminal.clone()),
                terminal: Some(terminal.clone()),
                tier,
                location,
            });
        }
    }
    matches.sort_by_key(|entry| {
        (
            entry.tier,
            matches!(entry.pattern, Some(Terminal::Regex(_))),
        )
    });
    if !matches
        .iter()
        .any(|entry| entry.pattern.is_some() && entry.terminal.is_none())
    {
        matches.insert(
            0,
            Match {
                comment: String::new(),
                pattern: Some(Terminal::Regex(r"\s+".to_owned())),
                terminal: None,
                tier,
                location,
            },
        );
    }
    let ids: HashMap<_, _> = from
        .terminals
        .entries()
        .map(|(id, (terminal, _))| (terminal, id))
        .collect();
    let mut entries = IdVec::default();
    for Match {
        pattern,
        terminal,
        location,
        comment,
        ..
    } in matches
    {
        let pattern = match pattern {
            Some(Terminal::Literal(text)) => Pattern::from_text(&text, false).non_empty(),
            Some(Terminal::Regex(source)) => Pattern::from_regex(&source).map_err(|why| {
                Diagnostic::error(location, format!("this pattern cannot be read: {why}"))
            })?,
            _ => None,
        };
        let yields = terminal.map_or(Yield::Skip, |terminal| Yield::Token(ids[&terminal]));
        if let Some(pattern) = pattern {
            entries.push(Entry {
                source: comment,
                ..Entry::new(pattern, yields, vec![ModeId::new(0)], location)
            });
        }
    }
    let mut table = Table {
        entries,
        spellings: plain.spellings.clone(),
        ..Table::default()
    };
    Ok((
        table.compile(Spec::new(true, location), usize::MAX, warnings)?,
        table,
    ))
}
