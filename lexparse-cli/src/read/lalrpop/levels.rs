//! `#[precedence]` and `#[assoc]`, which in LALRPOP stand for a rule for each level.

use std::collections::BTreeMap;

use lexparse_core::diagnostic::Diagnostic;

use super::syntax::{About, Alternative, Attributes, Binding, Definition, Item, Side, Symbol};

/// `definition` as a rule for each of its levels, the loosest first and under its own name.
pub fn split(definition: Definition<Symbol>) -> Result<Vec<Definition<Symbol>>, Diagnostic> {
    let Definition { head, alternatives } = definition;
    let mut levels = BTreeMap::<u32, Vec<_>>::new();
    let (mut level, mut side) = (0, Side::All);
    for alternative in alternatives {
        let attributes = &alternative.about.attributes;
        side = attributes
            .side
            .or(attributes.level.and(Some(Side::All)))
            .unwrap_or(side);
        level = attributes.level.unwrap_or(level);
        levels.entry(level).or_default().push((side, alternative));
    }
    let loosest = levels.keys().next_back().copied();
    let (mut rules, mut tighter) = (Vec::new(), None::<String>);
    for (level, members) in levels {
        let mut rule = Definition {
            head: head.clone(),
            alternatives: Vec::new(),
        };
        if Some(level) != loosest {
            rule.head.name = format!("{} {level}", head.name);
            rule.head.visibility.clear();
            rule.head.attributes.comment.clear();
        }
        for (side, mut alternative) in members {
            let mut uses = Vec::new();
            alternative
                .items
                .iter_mut()
                .for_each(|item| find(&mut item.symbol, &head.name, &mut uses));
            let count = uses.len();
            for (index, name) in uses.into_iter().enumerate() {
                let is_own = side == Side::All
                    || side == Side::Left && index == 0
                    || side == Side::Right && index + 1 == count;
                let no_operand = || {
                    Diagnostic::error(
                        alternative.about.location,
                        "the tightest level cannot have `#[assoc]`",
                    )
                };
                name.clone_from(if is_own {
                    &rule.head.name
                } else {
                    tighter.as_ref().ok_or_else(no_operand)?
                });
            }
            rule.alternatives.push(alternative);
        }
        if let Some(name) = tighter.replace(rule.head.name.clone()) {
            let arguments = head
                .parameters
                .iter()
                .map(|name| Symbol::Name(name.clone(), Vec::new()));
            let item = Item {
                symbol: Symbol::Name(name, arguments.collect()),
                binding: Binding::None,
            };
            let about = About {
                location: head.location,
                action: None,
                can_fail: false,
                condition: None,
                attributes: Attributes::default(),
            };
            rule.alternatives.push(Alternative {
                items: vec![item],
                about,
            });
        }
        rules.push(rule);
    }
    rules.reverse();
    if rules.is_empty() {
        rules.push(Definition {
            head,
            alternatives: Vec::new(),
        });
    }
    Ok(rules)
}

/// Collects each use of the rule `wanted` in `symbol`, from left to right.
fn find<'a>(symbol: &'a mut Symbol, wanted: &str, uses: &mut Vec<&'a mut String>) {
    match symbol {
        Symbol::Name(name, arguments) => {
            uses.extend((name == wanted).then_some(name));
            arguments
                .iter_mut()
                .for_each(|argument| find(argument, wanted, uses));
        }
        Symbol::Group(items) => items
            .iter_mut()
            .for_each(|item| find(&mut item.symbol, wanted, uses)),
        Symbol::Repeat(inner, _) => find(inner, wanted, uses),
        Symbol::Quoted(_) | Symbol::Special(_) => {}
    }
}
