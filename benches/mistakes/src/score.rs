//! Judging a parse of damaged text against the text as it was.

use std::collections::HashSet;
use std::hash::Hash;

use lexparse::Span;

use crate::damage::Damage;
use crate::languages::{Language, Parsed};

/// Whether `span` has its lines to itself, but for a comma after it.
pub fn is_whole_lines(text: &str, span: &Span) -> bool {
    let before = text[..span.start].trim_end_matches([' ', '\t']);
    let after = text[span.end..].trim_start_matches([',', ' ', '\t']);
    !span.is_empty()
        && (before.is_empty() || before.ends_with('\n'))
        && (after.is_empty() || after.starts_with(['\n', '\r']))
}

/// One mistake in one file.
pub struct Case<'a> {
    pub language: Language,
    pub original: &'a str,
    pub right: &'a Parsed,
    pub damage: Damage,
    pub damaged: String,
}

impl Case<'_> {
    /// Where an offset at or after the end of the damage has moved to.
    fn moved(&self, offset: usize) -> usize {
        offset + self.damage.text.len() - self.damage.span.len()
    }

    /// Whether there is one error, and it is on the damaged line or touches the tokens next to the
    /// damage.
    pub fn has_one_error_in_place(&self, parsed: &Parsed) -> bool {
        let (Span { start, end }, tokens) = (self.damage.span.clone(), &self.right.tokens);
        let previous = tokens.iter().map(|it| it.0.end).rfind(|&it| it <= start);
        let next = tokens.iter().map(|it| it.0.start).find(|&it| it >= end);
        let line_start = self.original[..start].rfind('\n').map_or(0, |it| it + 1);
        let line_end = (self.original[end..].find('\n')).map_or(self.original.len(), |it| end + it);
        let first = line_start.min(previous.unwrap_or(0));
        // The next line is the right place only for what stood on a line of its own.
        let is_alone = is_whole_lines(self.original, &(start..end));
        let last = line_end.max(next.filter(|_| is_alone).unwrap_or(0));
        matches!(&parsed.errors[..], [only] if (first..=self.moved(last)).contains(&only.start))
    }

    /// Whether all that fills whole lines, outside the smallest such node that holds the damage, is
    /// among the `nodes` of the damaged text with the same kind and extent.
    pub fn keeps_outline<K: Copy + Eq + Hash>(
        &self,
        before: &[(Span, K)],
        nodes: &[(Span, K)],
    ) -> bool {
        let outline = before
            .iter()
            .filter(|it| is_whole_lines(self.original, &it.0));
        let Span { start, end } = self.damage.span;
        let with_comma = |it: usize| it + usize::from(self.original[it..].starts_with(','));
        let around = outline.clone().map(|it| it.0.clone());
        let around = around.filter(|it| it.start <= start && end <= with_comma(it.end));
        let statement = around.min_by_key(Span::len).unwrap_or(start..end);
        let found: HashSet<_> = nodes.iter().cloned().collect();
        outline.cloned().all(|(span, kind)| {
            let span = if span.end <= statement.start {
                span
            } else if span.start >= statement.end.max(end) {
                self.moved(span.start)..self.moved(span.end)
            } else if span.start < statement.start && span.end > statement.end.max(end) {
                span.start..self.moved(span.end)
            } else {
                return true;
            };
            found.contains(&(span, kind))
        })
    }

    /// The text with every fix applied, if each error has one.
    pub fn fixed(&self, parsed: &Parsed) -> Option<String> {
        let fixes: Option<Vec<_>> = parsed.errors.iter().map(|it| it.fix.clone()).collect();
        let mut edits = fixes?.concat();
        edits.sort_by_key(|it| (it.span.start, it.span.end));
        let mut text = self.damaged.clone();
        for edit in edits.iter().rev() {
            text.replace_range(edit.span.clone(), &edit.text);
        }
        Some(text)
    }

    /// Whether `fixed`, which parses as `parsed`, has the tokens of the original.
    pub fn is_restored(&self, fixed: &str, parsed: &Parsed) -> bool {
        let original = self
            .right
            .tokens
            .iter()
            .map(|it| &self.original[it.0.clone()]);
        original.eq(parsed.tokens.iter().map(|it| &fixed[it.0.clone()]))
    }
}
