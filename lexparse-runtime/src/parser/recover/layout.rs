//! Where a parse disagrees with the indentation of its text.
//!
//! Nothing here knows a language. Each symbol on the stack has an indentation: its own if it starts
//! a line, or else that of the symbol below. In text that is laid out as people do, no part of a
//! rule is left of the rule's start, its closer is right under that, and a line that is not indented
//! further does not continue the line before.

use alloc::vec::Vec;

use super::candidate::Candidate;
use super::tape::{Move, Shift, Tape};
use crate::parser::error::is_word;
use crate::parser::stack::StackId;

/// How far down the stack to look for the line that a token continues.
const MAX_LEVELS: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FlawKind {
    /// A line is left of the rule that it is part of, or a closer is not under its rule's start.
    Misplaced,
    /// A line that looks like a new item continues an old one.
    RunsOn,
    /// A block of lines is closed in the middle of a line.
    ClosedInLine,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Flaw {
    pub kind: FlawKind,
    pub token: usize,
    /// The first token of the rule, or the bracket, that it is at odds with.
    pub other: Option<usize>,
}

/// A symbol on the stack that has some text.
#[derive(Clone, Copy)]
pub(super) struct Level {
    pub indent: usize,
    pub starts_line: bool,
    /// Its first token, if that is on the tape.
    pub token: Option<usize>,
    pub is_opener: bool,
}

#[derive(Clone)]
pub(super) struct Layout {
    /// The top of the stack, above `floor` symbols.
    levels: Vec<Option<Level>>,
    floor: usize,
    stack: StackId,
    next: usize,
    /// The column that the next token has because the one before it on its line is gone.
    inherited: Option<usize>,
    pub flaws: Vec<Flaw>,
    pub lines: usize,
}

impl Layout {
    /// The layout before the first token of `tape`. `levels` are the top of the stack there.
    pub fn new(tape: &Tape, levels: Vec<Option<Level>>) -> Self {
        let stack = tape.before[0];
        Self {
            floor: (tape.stacks.height(stack) - 1).saturating_sub(levels.len()),
            levels,
            stack,
            next: 0,
            inherited: None,
            flaws: Vec::new(),
            lines: 0,
        }
    }

    /// Parses on to the token `end`, or to an error before it.
    pub fn run(&mut self, tape: &mut Tape, end: usize) {
        while self.next < end
            && let Move::Shifted(shift) = tape.shift(self.stack, self.next)
        {
            self.push(tape, shift, Some(self.next));
            self.next += 1;
        }
    }

    /// Parses on to the edit of `candidate`, and through it.
    pub fn edit(&mut self, tape: &mut Tape, candidate: &Candidate) {
        self.run(tape, candidate.replaced.start);
        // A replacement stands where the old token did.
        let token = Some(self.next).filter(|_| !candidate.replaced.is_empty());
        for &(terminal, _) in &candidate.inserted {
            if let Move::Shifted(shift) = tape.feed(self.stack, terminal) {
                self.push(tape, shift, token);
            }
        }
        if candidate.inserted.is_empty() && tape.item(candidate.replaced.end).indent.is_none() {
            self.inherited = tape.item(self.next).indent;
        }
        self.next = candidate.replaced.end;
    }

    fn push(&mut self, tape: &mut Tape, shift: Shift, token: Option<usize>) {
        self.reduce_to(shift.onto - 1);
        let column = self
            .inherited
            .take()
            .or(token.and_then(|it| tape.item(it).indent));
        let bracket = tape.stacks.tables.bracket(shift.state);
        let is_opener = bracket.is_some_and(|it| it.opens.is_some());
        let symbols = tape.stacks.height(shift.stack) - 1;
        // A keyword such as `end` closes if it completes a rule that began before it.
        let is_closer = bracket.is_some_and(|it| it.opens.is_none())
            || (symbols < shift.onto && token.is_some_and(|it| is_word(tape.written(it))));
        self.lines += usize::from(column.is_some());
        match (token, column) {
            (Some(token), _) if is_closer => self.check_closer(tape, (token, column), symbols),
            (Some(token), Some(column)) => self.check_line(tape, token, column, is_opener),
            _ => {}
        }
        let below = self.levels.iter().rev().flatten().next();
        self.levels.push(Some(Level {
            indent: column.or(below.map(|it| it.indent)).unwrap_or(0),
            starts_line: column.is_some() && !is_closer,
            token,
            is_opener,
        }));
        self.reduce_to(symbols);
        self.stack = shift.stack;
    }

    /// `token` is about to leave so many `symbols` on the stack.
    fn check_closer(
        &mut self,
        tape: &Tape,
        (token, column): (usize, Option<usize>),
        symbols: usize,
    ) {
        let first = symbols
            .saturating_sub(self.floor + 1)
            .min(self.levels.len());
        let mut parts = self.levels[first..].iter().flatten();
        let opener = parts.clone().rfind(|it| it.is_opener);
        let Some(rule) = opener
            .filter(|_| !is_word(tape.written(token)))
            .or(parts.next())
        else {
            return;
        };
        let is_block = parts.any(|it| it.starts_line && it.indent > rule.indent);
        let kind = match column {
            Some(column) if column != rule.indent => FlawKind::Misplaced,
            None if is_block && tape.written(token) != b")" => FlawKind::ClosedInLine,
            _ => return,
        };
        let other = rule.token;
        self.flaws.push(Flaw { kind, token, other });
    }

    fn check_line(&mut self, tape: &mut Tape, token: usize, column: usize, is_opener: bool) {
        let mut solid = self
            .levels
            .iter()
            .rev()
            .flatten()
            .take(MAX_LEVELS)
            .enumerate();
        let Some((above, line)) = solid.find(|it| it.1.starts_line) else {
            return;
        };
        let top = self.levels.iter().rev().flatten().next();
        let is_separator = |it: usize| matches!(tape.written(it), b"," | b";");
        let follows_separator =
            above == 1 && top.is_some_and(|it| it.token.is_none_or(is_separator));
        if column > line.indent || (follows_separator && column == line.indent) {
            return;
        }
        let written = tape.written(token);
        let is_mark = written.iter().all(u8::is_ascii_punctuation);
        let runs_on = if is_opener {
            // An opener may have a line of its own, under its heading.
            above > 0 && line.token.is_some_and(|it| tape.written(it) == written)
        } else if above == 0 {
            // The symbol on top may be a list of items, unless it is one bare name or value.
            let is_bare = |it: usize| {
                let terminal = tape.item(it).terminal;
                it + 1 == token
                    && terminal.is_some_and(|it| tape.stacks.tables.spelling(it).is_none())
            };
            column == line.indent && line.token.is_some_and(is_bare)
        } else {
            // A word such as `else` could not start an item there.
            let stack = line.token.and_then(|it| tape.before.get(it).copied());
            stack.map_or(!is_mark, |stack| tape.shift(stack, token).stack().is_some())
        };
        if runs_on {
            let (kind, other) = (FlawKind::RunsOn, line.token);
            self.flaws.push(Flaw { kind, token, other });
        }
    }

    /// Makes the stack so many `symbols` high, by joining those on top or by adding empty ones.
    fn reduce_to(&mut self, symbols: usize) {
        if symbols <= self.floor {
            self.floor = symbols.saturating_sub(1);
            self.levels.clear();
        }
        let len = symbols - self.floor;
        if (1..self.levels.len()).contains(&len) {
            let mut parts = self.levels.drain(len - 1..).flatten();
            let mut rule = parts.next();
            for part in parts {
                if let (Some(rule), Some(token)) = (&mut rule, part.token)
                    && part.starts_line
                    && part.indent < rule.indent
                {
                    let (kind, other) = (FlawKind::Misplaced, rule.token);
                    self.flaws.push(Flaw { kind, token, other });
                    // One slip is one flaw, however many lines follow it.
                    rule.indent = part.indent;
                }
            }
            self.levels.push(rule.map(|it| Level {
                is_opener: false,
                ..it
            }));
        }
        self.levels.resize(len, None);
    }
}
