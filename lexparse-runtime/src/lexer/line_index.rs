//! From byte offsets to lines and columns, and back.

use alloc::vec;
use alloc::vec::Vec;

use super::Span;
use super::source::BYTE_ORDER_MARK;

/// The distance between running totals, which keep queries quick on a very long line.
const STRIDE: usize = 256;

/// Turns byte offsets into lines and columns.
///
/// A line ends with LF, CRLF or a lone CR. A byte that is not UTF-8 takes one column, and a
/// leading byte-order mark takes none.
///
/// ```
/// # use lexparse::LineIndex;
/// let index = LineIndex::new("one\r\n😀 two");
/// let position = index.position(10);
/// assert_eq!((position.line, position.column, position.utf16_column), (2, 3, 4));
/// assert_eq!(position.to_string(), "2:3");
/// assert_eq!(index.offset(2, 3), Some(10));
/// assert_eq!(index.line_span(1), Some(0..3));
/// ```
#[derive(Clone, Debug)]
pub struct LineIndex<'s> {
    bytes: &'s [u8],
    line_starts: Vec<usize>,
    totals: Vec<Count>,
}

/// A place in the input. All three numbers start at 1; a language server subtracts that.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Position {
    /// The line.
    pub line: usize,
    /// The column, in characters.
    pub column: usize,
    /// The column, in UTF-16 code units.
    pub utf16_column: usize,
}

/// Writes `line:column`.
impl core::fmt::Display for Position {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        write!(f, "{}:{}", self.line, self.column)
    }
}

/// The length of a prefix of the input, in each unit.
#[derive(Clone, Copy, Debug, Default)]
struct Count {
    bytes: usize,
    chars: usize,
    utf16: usize,
}

impl Count {
    /// The count after one more character of `input`.
    #[inline]
    fn next(self, input: &[u8]) -> Option<Self> {
        let rest = &input[self.bytes..];
        let (bytes, chars, utf16) = match rest.first()? {
            ..0x80 => (1, 1, 1),
            _ if self.bytes == 0 && rest.starts_with(BYTE_ORDER_MARK) => (3, 0, 0),
            _ => {
                let chunk = rest[..rest.len().min(4)].utf8_chunks().next()?;
                let first = chunk.valid().chars().next();
                first.map_or((1, 1, 1), |c| (c.len_utf8(), 1, c.len_utf16()))
            }
        };
        Some(Self {
            bytes: self.bytes + bytes,
            chars: self.chars + chars,
            utf16: self.utf16 + utf16,
        })
    }
}

impl<'s> LineIndex<'s> {
    /// Indexes text or bytes, in one pass.
    pub fn new(source: &'s (impl crate::text::Text + ?Sized)) -> Self {
        Self::of_bytes(source.text_bytes())
    }

    fn of_bytes(bytes: &'s [u8]) -> Self {
        let mut count = Count::default();
        let (mut line_starts, mut totals) = (vec![0], vec![count]);
        while let Some(next) = count.next(bytes) {
            match bytes[count.bytes..] {
                [b'\r', b'\n', ..] => {}
                [b'\r' | b'\n', ..] => line_starts.push(next.bytes),
                _ => {}
            }
            if next.bytes >= totals.len() * STRIDE {
                totals.push(next);
            }
            count = next;
        }
        Self {
            bytes,
            line_starts,
            totals,
        }
    }

    /// The position of the character that holds the byte `offset`, or of the end if it is beyond.
    pub fn position(&self, offset: usize) -> Position {
        let line = self.line_starts.partition_point(|&start| start <= offset);
        let start = self.count_to(self.line_starts[line - 1], |count| count.bytes);
        let here = self.count_to(offset, |count| count.bytes);
        Position {
            line,
            column: here.chars - start.chars + 1,
            utf16_column: here.utf16 - start.utf16 + 1,
        }
    }

    /// The offset of a line and a column in characters, if there is such a line. A column past
    /// the end of the line means its end.
    pub fn offset(&self, line: usize, column: usize) -> Option<usize> {
        self.offset_in(line, column, |count| count.chars)
    }

    /// Like [`offset`](Self::offset), for a column in UTF-16 code units.
    pub fn utf16_offset(&self, line: usize, utf16_column: usize) -> Option<usize> {
        self.offset_in(line, utf16_column, |count| count.utf16)
    }

    /// The span of a line, without its line ending.
    pub fn line_span(&self, line: usize) -> Option<Span> {
        let start = *self.line_starts.get(line.checked_sub(1)?)?;
        let end = match self.line_starts.get(line) {
            Some(&next) if self.bytes[start..next].ends_with(b"\r\n") => next - 2,
            Some(&next) => next - 1,
            None => self.bytes.len(),
        };
        Some(start..end)
    }

    /// The number of lines: one more than the number of line endings.
    pub fn line_count(&self) -> usize {
        self.line_starts.len()
    }

    fn offset_in(&self, line: usize, column: usize, unit: fn(&Count) -> usize) -> Option<usize> {
        let span = self.line_span(line)?;
        let start = unit(&self.count_to(span.start, |count| count.bytes));
        let count = self.count_to(start.saturating_add(column.checked_sub(1)?), unit);
        Some(count.bytes.min(span.end))
    }

    /// The longest prefix of whole characters whose length in `unit` is at most `limit`.
    fn count_to(&self, limit: usize, unit: fn(&Count) -> usize) -> Count {
        let mut count = self.totals[self.totals.partition_point(|total| unit(total) <= limit) - 1];
        while let Some(next) = count.next(self.bytes).filter(|next| unit(next) <= limit) {
            count = next;
        }
        count
    }
}
