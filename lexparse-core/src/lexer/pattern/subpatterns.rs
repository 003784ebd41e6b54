//! Named definitions, and their expansion.

use std::ops::Range;

use super::{Flags, Pattern, PatternError};

/// Definitions that use each other can double in length at each step.
const MAX_EXPANDED_LEN: usize = 256 << 10;

/// The definitions that `(?&name)` can refer to.
#[derive(Clone, Debug, Default)]
pub struct Subpatterns {
    /// Each name, with its text as a group that is already expanded.
    definitions: Vec<(String, String)>,
}

/// A pattern with its subpatterns written out.
pub(super) struct Expansion {
    pub text: String,
    /// Where each reference is in the source, and where its expansion is in `text`.
    references: Vec<(Range<usize>, Range<usize>)>,
}

impl Expansion {
    /// Whether `offset` of the text is in a subpattern that is written out there.
    pub fn is_borrowed(&self, offset: usize) -> bool {
        (self.references.iter()).any(|(_, text)| text.contains(&offset))
    }

    /// The part of the source that `range` of the text came from.
    pub fn source_range(&self, range: Range<usize>) -> Range<usize> {
        let source = |offset: usize, is_end: bool| {
            let mut earlier = self.references.iter().rev();
            match earlier.find(|(_, text)| text.start + usize::from(is_end) <= offset) {
                Some((source, text)) if offset >= text.end => source.end + (offset - text.end),
                Some((source, _)) if is_end => source.end,
                Some((source, _)) => source.start,
                None => offset,
            }
        };
        let start = source(range.start, false);
        start..source(range.end, true).max(start)
    }
}

impl Subpatterns {
    /// Whether `name` is defined.
    pub fn contains(&self, name: &str) -> bool {
        self.get(name).is_some()
    }

    /// Defines `name`. It may use earlier definitions. A faulty one is still defined, as something
    /// harmless, so that its uses are not reported too.
    pub fn define(&mut self, name: &str, source: &str, flags: Flags) -> Result<(), PatternError> {
        let text = Pattern::regex(source, flags, self).and_then(|_| self.expand(source));
        let group = match &text {
            Ok(expansion) => {
                let unicode = if flags.unicode { "u" } else { "-u" };
                let text = &expansion.text;
                // In verbose mode a last comment would swallow the parenthesis.
                let closes = regex_syntax::ast::parse::Parser::new().parse(&format!("({text})"));
                let end = if closes.is_ok() { "" } else { "\n" };
                format!("(?{unicode}:{text}{end})")
            }
            Err(_) => "(?:x)".to_owned(),
        };
        self.definitions.push((name.to_owned(), group));
        text.map(drop)
    }

    fn get(&self, name: &str) -> Option<&str> {
        let found = self.definitions.iter().find(|(known, _)| known == name);
        found.map(|(_, text)| text.as_str())
    }

    pub(super) fn expand(&self, source: &str) -> Result<Expansion, PatternError> {
        let (mut text, mut references, mut copied) = (String::new(), Vec::new(), 0);
        for range in find_references(source) {
            let name = &source[range.start + 3..range.end - 1];
            let definition = self.get(name).ok_or_else(|| self.unknown(name, &range))?;
            text.push_str(&source[copied..range.start]);
            if text.len() + definition.len() > MAX_EXPANDED_LEN {
                let message = format!(
                    "with its subpatterns written out, this pattern is longer than \
                     {MAX_EXPANDED_LEN} bytes"
                );
                let help = "patterns cannot nest without bound; use modes or a grammar for that";
                return Err(PatternError::with_help(range, message, help));
            }
            copied = range.end;
            references.push((range, text.len()..text.len() + definition.len()));
            text.push_str(definition);
        }
        text.push_str(&source[copied..]);
        Ok(Expansion { text, references })
    }

    fn unknown(&self, name: &str, range: &Range<usize>) -> PatternError {
        let mut help = format!("define it before its use, with `subpattern {name} = \"...\"`");
        if !self.definitions.is_empty() {
            let names: Vec<_> = self.definitions.iter().map(|d| d.0.as_str()).collect();
            help += &format!("; defined so far: `{}`", names.join("`, `"));
        }
        PatternError::with_help(range.clone(), format!("unknown subpattern `{name}`"), &help)
    }
}

/// Each `(?&name)` that is neither escaped nor inside a class.
fn find_references(source: &str) -> Vec<Range<usize>> {
    let (bytes, mut found) = (source.as_bytes(), Vec::new());
    let (mut offset, mut class_depth) = (0, 0_usize);
    while offset < bytes.len() {
        offset += match bytes[offset..] {
            [b'\\', ..] => 2,
            // A `]` that comes first in a class is a member.
            [b'[', ref rest @ ..] => {
                class_depth += 1;
                match rest {
                    [b'^', b']', ..] => 3,
                    [b']', ..] => 2,
                    _ => 1,
                }
            }
            [b']', ..] => {
                class_depth = class_depth.saturating_sub(1);
                1
            }
            [b'(', b'?', b'&', ..] if class_depth == 0 => match source[offset..].find(')') {
                Some(close) => {
                    found.push(offset..offset + close + 1);
                    close + 1
                }
                None => break,
            },
            _ => 1,
        };
    }
    found
}
