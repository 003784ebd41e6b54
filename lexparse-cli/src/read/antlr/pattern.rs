//! From the elements of lexer rules to patterns.
//!
//! A rule that uses itself, as for nested comments, is no regular expression. It is written out to a
//! fixed depth, with a warning.

use std::collections::HashMap;
use std::rc::Rc;

use lexparse_core::diagnostic::{Diagnostic, Location};

use super::syntax::{Alternative, Element, Name, Rule};
use super::text;
use crate::limits;
use crate::read::extended::Repeat;
use crate::read::patterns::Pattern;

/// How many patterns one sequence may be written out as.
const MOST_PATTERNS: usize = 32;

/// Translates rules, each fragment once.
pub struct Translator<'a> {
    rules: HashMap<&'a str, &'a Rule>,
    /// The rules that others use, each with its size.
    shared: HashMap<&'a str, (Pattern, usize)>,
    /// The names of those, by the index in their [`Pattern::Defined`].
    pub definitions: Vec<String>,
    /// The rules that use themselves.
    pub recursive: Vec<&'a Name>,
    /// The rules that are being translated, outermost first.
    stack: Vec<&'a str>,
    /// How often a rule has been met inside itself.
    recursions: usize,
    size: usize,
    depth: usize,
}

#[derive(Clone, Copy)]
struct Scope {
    ignores_case: bool,
    location: Location,
}

impl<'a> Translator<'a> {
    /// A translator that follows a rule into itself `depth` times.
    pub fn new(rules: &[&'a Rule], depth: usize) -> Self {
        let rules = rules.iter().map(|&rule| (&*rule.name.text, rule)).collect();
        Self {
            rules,
            shared: HashMap::new(),
            definitions: Vec::new(),
            recursive: Vec::new(),
            stack: Vec::new(),
            recursions: 0,
            size: 0,
            depth,
        }
    }

    /// The pattern of one `alternative` of `rule`.
    pub fn token(
        &mut self,
        rule: &'a Rule,
        alternative: &'a Alternative,
    ) -> Result<Pattern, Diagnostic> {
        (self.size, self.stack) = (0, vec![&*rule.name.text]);
        self.alternative(rule, alternative)
    }

    fn alternative(
        &mut self,
        rule: &Rule,
        alternative: &'a Alternative,
    ) -> Result<Pattern, Diagnostic> {
        let scope = Scope {
            ignores_case: rule.ignores_case == Some(true),
            location: alternative.location,
        };
        self.sequence(&alternative.elements, scope)
    }

    fn sequence(&mut self, elements: &'a [Element], scope: Scope) -> Result<Pattern, Diagnostic> {
        let parts = elements.iter().map(|element| self.element(element, scope));
        Ok(Pattern::sequence(parts.collect::<Result<_, _>>()?))
    }

    fn grow(&mut self, size: usize, location: Location) -> Result<(), Diagnostic> {
        self.size += size;
        let (limit, what) = match self.stack.len() > limits::NESTING {
            true => (limits::NESTING, "levels"),
            false if self.size > limits::PATTERN_SIZE => (limits::PATTERN_SIZE, "parts"),
            false => return Ok(()),
        };
        Err(Diagnostic::error(
            location,
            format!(
                "with its fragments written out, this token is past the limit of {limit} {what}"
            ),
        ))
    }

    fn element(&mut self, element: &'a Element, scope: Scope) -> Result<Pattern, Diagnostic> {
        self.grow(1, scope.location)?;
        let class = |inside: &str, negated| {
            let unknown = |why| {
                Diagnostic::error(scope.location, format!("a set here cannot be read: {why}"))
            };
            Pattern::from_class(inside, negated, scope.ignores_case).map_err(unknown)
        };
        Ok(match element {
            Element::Name(name) if name.text == "EOF" => Pattern::End,
            Element::Name(name) => self.reference(name)?,
            Element::Literal(literal) => Pattern::from_text(&literal.text, scope.ignores_case),
            Element::Set(inside) => class(inside, false)?,
            Element::Any => class("", true)?,
            Element::Not(inner) => {
                let no_set = || {
                    Diagnostic::error(
                        scope.location,
                        "`~` needs single characters or sets after it",
                    )
                };
                class(&members(inner).ok_or_else(no_set)?, true)?
            }
            Element::Group(choices) => {
                let choices = choices.iter().map(|choice| self.sequence(choice, scope));
                Pattern::choice(choices.collect::<Result<_, _>>()?)
            }
            Element::Repeat(inner, repeat, is_greedy) => {
                let (least, most) = (
                    u32::from(*repeat == Repeat::Some),
                    (*repeat == Repeat::Optional).then_some(1),
                );
                let repeat = Pattern::Repeat(Box::new(self.element(inner, scope)?), least, most);
                if *is_greedy {
                    repeat
                } else {
                    Pattern::Lazy(Box::new(repeat))
                }
            }
        })
    }

    fn reference(&mut self, name: &'a Name) -> Result<Pattern, Diagnostic> {
        if let Some((pattern, size)) = self.shared.get(&*name.text).cloned() {
            return self.grow(size, name.location).map(|()| pattern);
        }
        let unknown = || {
            Diagnostic::error(
                name.location,
                format!("no lexer rule is called `{}`", name.text),
            )
        };
        let rule = *self.rules.get(&*name.text).ok_or_else(unknown)?;
        let (size, recursions) = (self.size, self.recursions);
        let inside = self
            .stack
            .iter()
            .filter(|&&outer| outer == name.text)
            .count();
        if inside > 0 {
            self.recursions += 1;
            if !self.recursive.iter().any(|known| known.text == name.text) {
                self.recursive.push(&rule.name);
            }
        }
        if inside >= self.depth {
            return Ok(Pattern::Choice(Vec::new()));
        }
        self.stack.push(&name.text);
        let choices = rule
            .alternatives
            .iter()
            .map(|alternative| self.alternative(rule, alternative));
        let mut pattern = Pattern::choice(choices.collect::<Result<_, _>>()?);
        self.stack.pop();
        if self.recursions == recursions {
            pattern = Pattern::Defined(self.definitions.len(), Rc::new(pattern));
            self.definitions.push(name.text.clone());
            self.shared
                .insert(&name.text, (pattern.clone(), self.size - size));
        }
        Ok(pattern)
    }
}

/// The inside of a class for `element`, if that matches single characters.
fn members(element: &Element) -> Option<String> {
    match element {
        Element::Set(inside) => Some(inside.clone()),
        Element::Literal(literal) => literal
            .text
            .parse::<char>()
            .ok()
            .map(|only| text::range(only.into(), only.into())),
        Element::Group(choices) => choices
            .iter()
            .map(|choice| {
                if let [only] = &choice[..] {
                    members(only)
                } else {
                    None
                }
            })
            .collect(),
        _ => None,
    }
}

/// `pattern` as patterns for one token. One with a lazy repeat takes the first choice that matches,
/// where ANTLR takes the longest, so its choices are kept apart.
pub fn apart(pattern: Pattern) -> Vec<Pattern> {
    let mut is_lazy = false;
    pattern.walk(&mut |part| is_lazy |= matches!(part, Pattern::Lazy(_)));
    let choices = match &pattern {
        _ if !is_lazy => Vec::new(),
        Pattern::Choice(choices) => choices.iter().cloned().flat_map(apart).collect(),
        Pattern::Defined(_, inner) => apart((**inner).clone()),
        Pattern::Sequence(parts) => {
            parts
                .iter()
                .fold(vec![Pattern::Sequence(Vec::new())], |starts, part| {
                    let mut ends = apart(part.clone());
                    if starts.len() * ends.len() > MOST_PATTERNS {
                        ends = vec![part.clone()];
                    }
                    starts
                        .iter()
                        .flat_map(|start| ends.iter().map(|end| start.clone().then(end.clone())))
                        .collect()
                })
        }
        _ => Vec::new(),
    };
    if choices.len() > 1 {
        choices
    } else {
        vec![pattern]
    }
}
