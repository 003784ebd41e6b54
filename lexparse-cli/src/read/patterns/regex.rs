//! Patterns from the syntax of the `regex` crate, and from characters.

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use super::{Pattern, range};
use crate::limits;

fn parse(source: &str) -> Result<Hir, String> {
    let mut parser = regex_syntax::ParserBuilder::new()
        .nest_limit(limits::NESTING as u32)
        .build();
    parser.parse(source).map_err(|error| match error {
        regex_syntax::Error::Parse(error) => error.kind().to_string(),
        regex_syntax::Error::Translate(error) => error.kind().to_string(),
        other => other.to_string(),
    })
}

impl Pattern {
    /// The matches of `source` that are not empty, spelled as it is where that can be.
    pub fn from_regex(source: &str) -> Result<Option<Self>, String> {
        let hir = parse(source)?;
        let is_solid = |hir: &Hir| hir.properties().minimum_len() != Some(0);
        Ok(match (hir.kind(), source.strip_suffix('*')) {
            _ if is_solid(&hir) => Some(Self::Verbatim(source.to_owned())),
            (HirKind::Repetition(repeat), Some(inner)) if is_solid(&repeat.sub) => {
                Some(Self::Verbatim(format!("{inner}+")))
            }
            _ => Self::from_hir(&hir)
                .ok_or("it can match the empty string")?
                .non_empty(),
        })
    }

    fn from_hir(hir: &Hir) -> Option<Self> {
        let all = |parts: &[Hir]| parts.iter().map(Self::from_hir).collect::<Option<_>>();
        Some(match hir.kind() {
            _ if hir.properties().minimum_len() != Some(0) => Self::Verbatim(hir.to_string()),
            HirKind::Empty => Self::Sequence(Vec::new()),
            HirKind::Repetition(repeat) if repeat.greedy => Self::Repeat(
                Box::new(Self::from_hir(&repeat.sub)?),
                repeat.min,
                repeat.max,
            ),
            HirKind::Capture(group) => Self::from_hir(&group.sub)?,
            HirKind::Concat(parts) => Self::Sequence(all(parts)?),
            HirKind::Alternation(parts) => Self::Choice(all(parts)?),
            _ => return None,
        })
    }

    /// One character of `set`.
    pub fn from_set(set: &ClassUnicode) -> Self {
        let mut beyond = ClassUnicode::new([ClassUnicodeRange::new('\u{80}', char::MAX)]);
        beyond.difference(set);
        let mut ascii = set.clone();
        ascii.intersect(&ClassUnicode::new([ClassUnicodeRange::new('\0', '\x7F')]));
        match ascii.to_byte_class() {
            Some(class) if set.is_ascii() => Self::Class(class),
            Some(mut class) if beyond.ranges().is_empty() => {
                class.union(&range(0x80, u8::MAX));
                Self::Class(class)
            }
            _ => Self::Character(Hir::class(Class::Unicode(set.clone())).to_string()),
        }
    }

    /// One character of the class that has `inside` in its brackets, which may be nothing.
    pub fn from_class(inside: &str, negated: bool, ignore_case: bool) -> Result<Self, String> {
        // The empty class in it keeps the brackets from being empty.
        let mut set = match parse(&format!(r"[{inside}[a&&b]]"))?.into_kind() {
            HirKind::Class(Class::Unicode(set)) => set,
            HirKind::Literal(only) => ClassUnicode::new(
                String::from_utf8_lossy(&only.0)
                    .chars()
                    .map(|c| ClassUnicodeRange::new(c, c)),
            ),
            _ => ClassUnicode::empty(),
        };
        if ignore_case {
            fold_case(&mut set);
        }
        if negated {
            set.negate();
        }
        let class = format!("[{}{inside}]", if negated { "^" } else { "" });
        Ok(match inside.contains(r"\p") || inside.contains(r"\P") {
            true if ignore_case => Self::Character(format!("(?i:{class})")),
            true => Self::Character(class),
            false => Self::from_set(&set),
        })
    }

    /// Just `text`, or with `ignore_case` its letters in either case.
    pub fn from_text(text: &str, ignore_case: bool) -> Self {
        let one = |character: char| {
            let mut set = ClassUnicode::new([ClassUnicodeRange::new(character, character)]);
            if ignore_case {
                fold_case(&mut set);
            }
            Self::from_set(&set)
        };
        Self::sequence(text.chars().map(one).collect())
    }

    /// Each of `parts` in turn.
    pub fn sequence(mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 {
            parts.remove(0)
        } else {
            Self::Sequence(parts)
        }
    }

    /// Any one of `parts`.
    pub fn choice(mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 {
            parts.remove(0)
        } else {
            Self::Choice(parts)
        }
    }
}

/// Adds the other case of each letter. ASCII stays ASCII, though Unicode folds `K` to the kelvin sign.
fn fold_case(set: &mut ClassUnicode) {
    match set.to_byte_class() {
        Some(mut ascii) => {
            ascii.case_fold_simple();
            *set = ascii.to_unicode_class().unwrap_or_else(ClassUnicode::empty);
        }
        None => set.case_fold_simple(),
    }
}
