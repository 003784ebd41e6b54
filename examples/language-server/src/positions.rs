//! The protocol counts lines and UTF-16 units from 0, and a document counts bytes.

use lexparse::{LineIndex, Span};
use lsp_types::{Position, Range};

pub struct Positions<'t> {
    lines: LineIndex<'t>,
    len: usize,
}

impl<'t> Positions<'t> {
    pub fn new(text: &'t str) -> Self {
        Self {
            lines: LineIndex::new(text),
            len: text.len(),
        }
    }

    pub fn position(&self, offset: usize) -> Position {
        let position = self.lines.position(offset);
        Position::new(position.line as u32 - 1, position.utf16_column as u32 - 1)
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    /// A position past the end of its line or of the text means that end.
    pub fn offset(&self, position: Position) -> usize {
        let (line, column) = (position.line as usize + 1, position.character as usize + 1);
        self.lines.utf16_offset(line, column).unwrap_or(self.len)
    }

    pub fn span(&self, range: Range) -> Span {
        self.offset(range.start)..self.offset(range.end)
    }

    /// The part of `span` on each line, without the line's ending. None is empty.
    pub fn by_line(&self, span: Span) -> impl Iterator<Item = Range> {
        let [first, last] = [span.start, span.end].map(|it| self.lines.position(it).line);
        let lines = (first..=last).filter_map(|line| self.lines.line_span(line));
        let parts = lines.map(move |line| line.start.max(span.start)..line.end.min(span.end));
        parts.filter(|it| !it.is_empty()).map(|it| self.range(it))
    }
}
