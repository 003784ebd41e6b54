//! Which bracket was left open, if any, by the text around an error.
//!
//! The stack knows only the bracket that is open at the error. That may be closed further on, or be
//! open only because one inside it took its closer, which the indentation gives away.

use alloc::vec::Vec;

use super::text::{SourceText, is_quote};
use crate::lexer::{Lexeme, Span};
use crate::parser::stack::Frame;
use crate::parser::tables::{ParseTables, State, Terminal};

/// How far down the stack to look for an open bracket, so that many errors stay linear.
pub(in crate::parser) const MAX_BRACKET_SEARCH: usize = 1000;

#[derive(Clone, Debug)]
pub(in crate::parser) struct OpenBracket {
    pub opener: Terminal,
    pub span: Span,
    pub closer: Terminal,
}

/// What the text says of a bracket that is open at an error.
pub(super) enum Fate {
    Closed,
    NeverClosed,
    /// The indentation shows that this one, which is it or is inside it, lost its closer.
    Lost(OpenBracket),
    Unknown,
}

/// The open brackets among `symbols`, which are the stack from the top down, as far as any that a
/// repair inserted.
pub(in crate::parser) fn open_brackets(
    tables: &'static ParseTables,
    symbols: &[(State, Frame)],
) -> impl Iterator<Item = OpenBracket> {
    let mut closed = 0;
    let open = symbols.iter().filter_map(move |&(state, frame)| {
        match tables.bracket(state)?.opens {
            None => closed += 1,
            Some(_) if closed > 0 => closed -= 1,
            Some(opens) => return Some((state, frame, opens)),
        }
        None
    });
    open.map_while(|(state, frame, (closer, len))| {
        let start = frame.start().filter(|_| !frame.is_inserted())?;
        Some(OpenBracket {
            opener: Terminal(tables.automaton.symbol(state).0),
            span: start..start.saturating_add(len),
            closer: Terminal(closer),
        })
    })
}

struct Block {
    bracket: OpenBracket,
    /// The indentation of its line, of its first line inside, and of the least indented after that.
    outer: usize,
    body: Option<usize>,
    least: usize,
    /// Whether its opener ends a line.
    is_laid_out: bool,
}

impl Block {
    /// Whether a closer that starts a line at `column` belongs to a block around this one.
    fn is_left_by(&self, column: usize) -> bool {
        let has_dedent = self
            .body
            .is_some_and(|body| self.least < body && column < self.least);
        let is_indented = self.body.is_none_or(|body| body > self.outer);
        self.is_laid_out && (has_dedent || (is_indented && column < self.outer))
    }
}

impl SourceText<'_> {
    /// The terminal at `at` unless that is skipped, its end, and how far that took reading. Without
    /// patterns, only strings and tokens of one character are told apart, and the rest pass as `END`.
    fn piece(self, at: usize, tables: &ParseTables) -> (Option<Terminal>, usize, usize) {
        let next = self.character(at).1;
        if let Some(lexicon) = self.lexicon {
            let scan = lexicon.scan(self.bytes, at);
            return match scan.longest {
                Some((Lexeme::Token(kind), end)) => (Some(kind.into()), end, scan.stuck),
                other => (None, other.map_or(next, |it| it.1), scan.stuck),
            };
        }
        let (byte, mut end) = (self.bytes[at], next);
        let read = if is_quote(byte) {
            self.line_end(at)
        } else {
            next
        };
        if let Some(closer) =
            (next..read).find(|&it| self.bytes[it] == byte && self.bytes[it - 1] != b'\\')
        {
            end = closer + 1;
        }
        let spelt = tables.spellings().find(|it| it.1.as_bytes() == [byte]);
        let terminal = spelt.map_or(Terminal::END, |it| it.0);
        ((!byte.is_ascii_whitespace()).then_some(terminal), end, end)
    }

    /// Follows `bracket`, which is open at the offset `error`, for at most `reach` bytes.
    pub(super) fn fate(
        self,
        tables: &ParseTables,
        bracket: &OpenBracket,
        error: usize,
        mut reach: usize,
    ) -> Fate {
        let mut pairs = Vec::new();
        for it in tables.brackets {
            let opener = Terminal(tables.automaton.symbol(State(it.state)).0);
            // A `<` may as well compare.
            let is_sure = !tables.name(opener).contains('<') || opener == bracket.opener;
            let pair = it.opens.map(|(closer, _)| (opener, Terminal(closer)));
            pairs.extend(pair.filter(|it| is_sure && !pairs.contains(it)));
        }
        let (text, mut at) = (self, bracket.span.start);
        let (mut blocks, mut indent) = (Vec::<Block>::new(), text.line_indent(at).unwrap_or(0));
        let mut follows_opener = false;
        while at < text.bytes.len() {
            let (terminal, end, read) = self.piece(at, tables);
            let (span, cost) = (at..end, read.max(end) - at);
            if cost > reach {
                return Fate::Unknown;
            }
            (at, reach) = (end, reach - cost);
            let Some(terminal) = terminal else {
                continue;
            };
            let column = text.indent(span.start);
            indent = column.unwrap_or(indent);
            let is_closer = pairs.iter().any(|it| it.1 == terminal);
            if let Some(block) = blocks.last_mut() {
                block.is_laid_out |= follows_opener && column.is_some();
                let is_before = block.bracket.span.start < error;
                if is_closer && is_before && column.is_some_and(|it| block.is_left_by(it)) {
                    return Fate::Lost(block.bracket.clone());
                } else if is_closer && block.bracket.closer == terminal {
                    indent = block.outer;
                    blocks.pop();
                } else if is_closer {
                    return if blocks.len() == 1 {
                        Fate::NeverClosed
                    } else {
                        Fate::Unknown
                    };
                } else if let Some(column) = column {
                    block.body.get_or_insert(column);
                    block.least = block.least.min(column);
                }
            }
            let pair = pairs.iter().find(|it| it.0 == terminal);
            follows_opener = pair.is_some();
            blocks.extend(pair.map(|&(opener, closer)| Block {
                bracket: OpenBracket {
                    opener,
                    span,
                    closer,
                },
                outer: indent,
                body: None,
                least: usize::MAX,
                is_laid_out: false,
            }));
            if blocks.is_empty() {
                // The patterns alone can misread what callbacks and modes lexed.
                return if at > error {
                    Fate::Closed
                } else {
                    Fate::Unknown
                };
            }
        }
        Fate::NeverClosed
    }
}
