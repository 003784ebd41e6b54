//! Telling an error what its repair found out.

use alloc::format;
use alloc::vec::Vec;

use super::diagnose::Cause;
use super::memory::Memory;
use super::mend::Work;
use super::patch::Patch;
use crate::parser::error::{
    Change, Edit, ParseError, Recovery, SourceText, TextEdit, did_you_mean, is_line_break,
};
use crate::parser::tables::ParseTables;

/// A repair that has been made.
pub(super) struct Verdict<'a> {
    pub tables: &'static ParseTables,
    pub text: Option<SourceText<'a>>,
    /// Without this repair's patches.
    pub memory: &'a Memory,
    pub cause: &'a Cause,
    pub work: &'a Work,
}

impl Verdict<'_> {
    pub fn record<E>(&self, error: &mut ParseError<E>) {
        let edits = self.work.patches.iter().flat_map(|patch| {
            let (name, at) = (|it| self.tables.name(it), patch.span.start);
            let delete = |it| Edit::Delete {
                token: name(it),
                span: patch.span.clone(),
            };
            let insert = patch.inserted.map(|it| Edit::Insert {
                token: name(it),
                at,
            });
            insert.into_iter().chain(patch.removed.map(delete))
        });
        error.set_recovery(Recovery::Repair, edits.collect());
        let closed = self
            .work
            .closed
            .as_ref()
            .filter(|_| !matches!(self.cause, Cause::Lexical(_)));
        error.set_unclosed(closed.map(|it| (self.tables.name(it.opener), it.span.clone())));
        let Some(text) = self.text else {
            return;
        };
        let (mut fix, mut patches) = (Some(Vec::new()), &self.work.patches[..]);
        let mut help = None;
        if let Cause::Lexical(reading) = self.cause {
            error.reread(reading, text);
            if reading.terminal.is_some() || reading.is_unclosed || reading.fix.is_some() {
                (help, fix) = reading.fix.clone().unzip();
                patches = patches.get(1..).unwrap_or_default();
            }
        }
        let changes = self.changes(patches);
        let is_alone = patches.len() == self.work.patches.len();
        error.set_help(if is_alone {
            text.advice(&changes)
        } else {
            help
        });
        let edits: Option<Vec<_>> = changes.iter().map(|it| self.edit(text, it)).collect();
        let fix = fix.zip(edits).map(|(first, rest)| [first, rest].concat());
        error.set_fix(fix.filter(|_| !self.work.has_failed));
        if let ([change], Cause::Tokens | Cause::Spelling) = (&changes[..], self.cause) {
            self.reword(error, text, change);
        }
    }

    /// Patches that touch, or that have only white space between them, are one change.
    fn changes(&self, patches: &[Patch]) -> Vec<Change> {
        let mut changes: Vec<Change> = Vec::new();
        for patch in patches {
            let is_blank = |from| {
                let between = self.text.map(|it| it.slice(&(from..patch.span.start)));
                between.is_some_and(|it| it.iter().all(|&it| it == b' '))
            };
            let start = patch.span.start;
            if changes.last().is_none_or(|last| !is_blank(last.span.end)) {
                let is_after = |it: &Patch| it.span.end == start && it.span.start < start;
                changes.push(Change {
                    span: start..start,
                    tokens: Vec::new(),
                    removed: 0,
                    follows_edit: self.memory.has_patch_up_to(start)
                        || self.work.patches.iter().take(1).any(is_after),
                });
            }
            if let Some(change) = changes.last_mut() {
                if change.span.is_empty() {
                    change.span.start = start;
                }
                change.span.end = patch.span.end;
                change.tokens.extend(patch.inserted.map(|_| patch.spelling));
                change.removed += usize::from(patch.removes());
            }
        }
        changes
    }

    /// The closer of a block gets a line of its own, under the start of its opener's.
    fn edit(&self, text: SourceText, change: &Change) -> Option<TextEdit> {
        let mut edit = text.edit(change)?;
        if let Some(opener) = &self.work.closed
            && let ([_], true) = (&self.work.patches[..], change.span.is_empty())
            && text.ends_line(opener.span.end)
            && text
                .bytes
                .get(change.span.end)
                .is_some_and(|&it| is_line_break(it))
            && let Some(margin) = text.margin(opener.span.start)
            && text.skips("\n")
        {
            let is_crlf = text.bytes[change.span.end..].starts_with(b"\r\n");
            let margin = str::from_utf8(text.slice(&margin)).unwrap_or_default();
            edit.text = format!("{}\n{margin}{}", if is_crlf { "\r" } else { "" }, edit.text);
        }
        Some(edit)
    }

    /// Moves the error to a cause that is misspelt or on another line, and says no more than is so.
    fn reword<E>(&self, error: &mut ParseError<E>, text: SourceText, change: &Change) {
        let (span, found) = (change.span.clone(), error.span().start);
        let (old, first) = (text.quoted(&span), &self.work.patches[0]);
        let name = first.inserted.map(|it| self.tables.name(it));
        let is_known = change.tokens.iter().all(Option::is_some) && change.tokens.len() <= 1;
        if let (Cause::Spelling, Some(keyword)) = (self.cause, first.spelling) {
            return error.blame(span, did_you_mean(&old, keyword));
        }
        let is_at_error =
            span.start >= found || text.slice(&(span.end..found)).trim_ascii().is_empty();
        let is_cut_short = error.is_incomplete() && is_at_error && span.is_empty();
        let between = text.slice(&(span.start..found));
        if is_cut_short || !between.iter().any(|&it| is_line_break(it)) {
            if change.tokens.iter().all(Option::is_some) {
                let is_next = is_at_error && (span.is_empty() || span.start == found);
                error.narrow(name.filter(|_| is_next));
            }
            return;
        }
        let message = match (name, span.is_empty()) {
            _ if !is_known || change.removed > 1 => "this line is not finished".into(),
            (Some(name), true) => format!("expected {name}"),
            (Some(name), false) => format!("expected {name}, found {old}"),
            (None, _) => format!("unexpected {old}"),
        };
        error.blame(span, message);
    }
}
