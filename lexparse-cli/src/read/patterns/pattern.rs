//! A pattern as a tree, and its spelling in the `regex` crate's syntax.

use std::fmt::Write;
use std::rc::Rc;

use regex_syntax::hir::{ClassBytes, ClassBytesRange};

/// A regular expression.
#[derive(Clone, Debug)]
pub enum Pattern {
    /// One byte out of a set.
    Class(ClassBytes),
    /// Each in turn. With none, the empty string.
    Sequence(Vec<Pattern>),
    /// Any one. With none, nothing matches.
    Choice(Vec<Pattern>),
    /// From a least to a greatest number of times.
    Repeat(Box<Pattern>, u32, Option<u32>),
    /// The use of a definition, by its index.
    Defined(usize, Rc<Pattern>),
    /// A repeat that takes as little as it can.
    Lazy(Box<Pattern>),
    /// One character out of a set, in the `regex` crate's syntax.
    Character(String),
    /// Any pattern in that syntax that cannot match the empty string.
    Verbatim(String),
    /// The end of the input.
    End,
}

/// How to spell a pattern.
#[derive(Clone, Copy, Debug)]
pub struct Spelling<'a> {
    /// Whether the input is bytes. Over text, the bytes past ASCII stand for any such character.
    pub bytes: bool,
    /// The subpattern name of each definition. With none, definitions are written out.
    pub names: &'a [String],
}

/// The bytes from `first` to `last`.
pub fn range(first: u8, last: u8) -> ClassBytes {
    ClassBytes::new([ClassBytesRange::new(first, last)])
}

/// The members of `class`.
pub fn members(class: &ClassBytes) -> impl Iterator<Item = u8> {
    class.iter().flat_map(|range| range.start()..=range.end())
}

impl Pattern {
    /// The length of the shortest match, and of the longest if there is one.
    pub fn lengths(&self) -> (usize, Option<usize>) {
        let add = |(a, b): (usize, Option<usize>), (c, d): (usize, Option<usize>)| {
            (
                a.saturating_add(c),
                b.zip(d).and_then(|(b, d)| b.checked_add(d)),
            )
        };
        let either = |(a, b): (usize, Option<usize>), (c, d): (usize, Option<usize>)| {
            (a.min(c), b.zip(d).map(|(b, d)| b.max(d)))
        };
        match self {
            Self::Class(_) => (1, Some(1)),
            Self::Sequence(parts) => parts.iter().map(Self::lengths).fold((0, Some(0)), add),
            Self::Choice(parts) => parts
                .iter()
                .map(Self::lengths)
                .reduce(either)
                .unwrap_or((1, None)),
            Self::Repeat(inner, least, most) => {
                let (shortest, longest) = inner.lengths();
                let longest = longest
                    .zip(*most)
                    .and_then(|(length, most)| length.checked_mul(most as usize));
                (shortest.saturating_mul(*least as usize), longest)
            }
            Self::Defined(_, inner) => inner.lengths(),
            Self::Lazy(inner) => inner.lengths(),
            Self::Character(_) | Self::Verbatim(_) => (1, None),
            Self::End => (0, Some(0)),
        }
    }

    /// The length of every match, if all have the same.
    pub fn fixed_length(&self) -> Option<usize> {
        let (shortest, longest) = self.lengths();
        longest.filter(|&longest| longest == shortest)
    }

    /// Calls `visit` on this pattern and on each one inside it.
    pub fn walk(&self, visit: &mut impl FnMut(&Self)) {
        visit(self);
        match self {
            Self::Class(_) | Self::Character(_) | Self::Verbatim(_) | Self::End => {}
            Self::Sequence(parts) | Self::Choice(parts) => {
                parts.iter().for_each(|part| part.walk(visit))
            }
            Self::Repeat(inner, ..) | Self::Lazy(inner) => inner.walk(visit),
            Self::Defined(_, inner) => inner.walk(visit),
        }
    }

    /// The matches that start with a byte of `first`, and so are not empty. What is in the `regex`
    /// crate's syntax is not looked into.
    pub fn starting_with(&self, first: &ClassBytes) -> Option<Self> {
        let one_of = |mut parts: Vec<Self>| match parts.len() {
            0 | 1 => parts.pop(),
            _ => Some(Self::Choice(parts)),
        };
        match self {
            Self::Class(class) => {
                let mut class = class.clone();
                class.intersect(first);
                (!class.ranges().is_empty()).then_some(Self::Class(class))
            }
            Self::Choice(parts) => one_of(
                parts
                    .iter()
                    .filter_map(|part| part.starting_with(first))
                    .collect(),
            ),
            Self::Sequence(parts) => {
                // Folded from the left, so that a run of optional parts does not grow quadratically.
                let (mut started, mut may_be_empty): (Option<Self>, _) = (None, true);
                for part in parts {
                    let longer = started.map(|started| started.then(part.clone()));
                    let fresh = may_be_empty.then(|| part.starting_with(first)).flatten();
                    started = one_of(longer.into_iter().chain(fresh).collect());
                    may_be_empty = may_be_empty && part.lengths().0 == 0;
                }
                started
            }
            Self::Repeat(_, _, Some(0)) => None,
            Self::Repeat(inner, least, most) => {
                let start = inner.starting_with(first)?;
                let rest = Self::Repeat(
                    inner.clone(),
                    least.saturating_sub(1),
                    most.map(|most| most - 1),
                );
                Some(if *most == Some(1) {
                    start
                } else {
                    start.then(rest)
                })
            }
            Self::Defined(_, inner) => inner.starting_with(first),
            Self::Lazy(repeat) => match &**repeat {
                Self::Repeat(inner, _, None) => {
                    let rest = Self::Repeat(inner.clone(), 0, None);
                    Some(inner.starting_with(first)?.then(Self::Lazy(Box::new(rest))))
                }
                other => other.starting_with(first),
            },
            Self::Character(_) | Self::Verbatim(_) => Some(self.clone()),
            Self::End => None,
        }
    }

    /// The matches that are not empty. Those are all that flex ever picks.
    pub fn non_empty(&self) -> Option<Self> {
        match self {
            _ if self.lengths().0 > 0 => Some(self.clone()),
            Self::Sequence(parts) | Self::Choice(parts) if parts.len() == 1 => parts[0].non_empty(),
            Self::Repeat(inner, _, most) if *most != Some(0) => {
                Some(Self::Repeat(Box::new(inner.non_empty()?), 1, *most))
            }
            _ => self.starting_with(&range(0, u8::MAX)),
        }
    }

    /// This pattern followed by `next`.
    pub fn then(self, next: Self) -> Self {
        match self {
            Self::Sequence(mut parts) => {
                parts.push(next);
                Self::Sequence(parts)
            }
            first => Self::Sequence(vec![first, next]),
        }
    }

    /// The ASCII text that is the only match, and whether its letters match in either case.
    pub fn literal(&self) -> Option<(String, bool)> {
        let (mut text, mut exact, mut folded, mut plain) = (String::new(), false, false, true);
        self.walk(&mut |part| match part {
            Self::Class(class) => match members(class).take(3).collect::<Vec<_>>()[..] {
                [byte] if byte.is_ascii() => {
                    exact |= byte.is_ascii_alphabetic();
                    text.push(byte.into());
                }
                [upper, lower]
                    if upper.is_ascii_uppercase() && lower == upper.to_ascii_lowercase() =>
                {
                    folded = true;
                    text.push(lower.into());
                }
                _ => plain = false,
            },
            Self::Sequence(_) | Self::Defined(..) => {}
            _ => plain = false,
        });
        (plain && !(exact && folded)).then_some((text, folded))
    }

    /// The pattern in the `regex` crate's syntax.
    pub fn spell(&self, spelling: Spelling) -> String {
        match self {
            Self::Class(class) => spell_class(class, spelling.bytes),
            Self::Choice(parts) if parts.is_empty() => "[a&&b]".to_owned(),
            Self::Choice(parts) => parts
                .iter()
                .map(|part| part.spell(spelling))
                .collect::<Vec<_>>()
                .join("|"),
            Self::Sequence(parts) => parts
                .iter()
                .map(|part| part.operand(spelling, false))
                .collect(),
            Self::Repeat(inner, least, most) => {
                let operator = match (least, most) {
                    (0, None) => "*".to_owned(),
                    (1, None) => "+".to_owned(),
                    (0, Some(1)) => "?".to_owned(),
                    (_, None) => format!("{{{least},}}"),
                    (_, Some(most)) if most == least => format!("{{{least}}}"),
                    (_, Some(most)) => format!("{{{least},{most}}}"),
                };
                inner.operand(spelling, true) + &operator
            }
            Self::Defined(index, inner) => match spelling.names.get(*index) {
                Some(name) => format!("(?&{name})"),
                None => inner.spell(spelling),
            },
            Self::Lazy(repeat) => repeat.spell(spelling) + "?",
            Self::Character(source) | Self::Verbatim(source) => source.clone(),
            Self::End => r"\z".to_owned(),
        }
    }

    /// The spelling as part of a sequence, or before a repeat operator.
    pub fn operand(&self, spelling: Spelling, repeated: bool) -> String {
        match self {
            Self::Defined(_, inner) if spelling.names.is_empty() => {
                inner.operand(spelling, repeated)
            }
            Self::Class(_) | Self::Defined(..) | Self::Character(_) => self.spell(spelling),
            Self::Sequence(_) | Self::Repeat(..) | Self::Lazy(_) | Self::End if !repeated => {
                self.spell(spelling)
            }
            _ => format!("(?:{})", self.spell(spelling)),
        }
    }
}

fn spell_class(class: &ClassBytes, bytes: bool) -> String {
    if let [only] = class.ranges()
        && only.len() == 1
        && only.start().is_ascii()
    {
        return spell_byte(only.start(), r"\.+*?()|[]{}^$");
    }
    let negated = class
        .ranges()
        .last()
        .is_some_and(|last| last.end() == u8::MAX && last.start() <= 0x80);
    let mut shown = class.clone();
    if negated {
        shown.negate();
    }
    let mut text = String::from(if negated { "[^" } else { "[" });
    for range in shown.iter() {
        let [first, last] = [range.start(), range.end()].map(|byte| spell_byte(byte, r"\[]^-&~"));
        let _ = match range.len() {
            1 => write!(text, "{first}"),
            2 => write!(text, "{first}{last}"),
            _ => write!(text, "{first}-{last}"),
        };
    }
    match (shown.ranges().is_empty(), bytes && !class.is_ascii()) {
        (true, _) if !negated => "[a&&b]".to_owned(),
        (true, true) => "(?s-u:.)".to_owned(),
        (true, false) => "(?s:.)".to_owned(),
        (false, true) => format!("(?-u:{text}])"),
        (false, false) => text + "]",
    }
}

fn spell_byte(byte: u8, special: &str) -> String {
    match char::from(byte) {
        '\n' => r"\n".to_owned(),
        '\r' => r"\r".to_owned(),
        '\t' => r"\t".to_owned(),
        c if special.contains(c) => format!("\\{c}"),
        c @ ' '..='~' => c.to_string(),
        _ => format!("\\x{byte:02X}"),
    }
}
