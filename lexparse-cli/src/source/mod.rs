//! The files that a command has read, and the places in them that locations stand for.

mod decode;
mod disk;
mod problem;

use std::ops::Range;
use std::path::Path;

use lexparse_core::diagnostic::{Diagnostic, Location};
use lexparse_core::id::IdVec;

pub use decode::{decode, has_wide_mark};
pub use disk::{Unreadable, display_name, is_dash, read_bytes};
pub use problem::Problem;

lexparse_core::id_type! {
    /// A file that has been read.
    pub struct FileId;
}

#[derive(Debug)]
struct File {
    name: String,
    text: String,
    line_starts: Vec<usize>,
}

/// A line and a column in characters, both from 1.
#[derive(Clone, Copy, Debug)]
pub struct Position<'a> {
    /// The file's name.
    pub file: &'a str,
    /// The line.
    pub line: usize,
    /// The column.
    pub column: usize,
}

/// Every file read, and every location handed out.
#[derive(Debug, Default)]
pub struct Sources {
    files: IdVec<FileId, File>,
    places: IdVec<Location, (FileId, Range<usize>)>,
}

impl Sources {
    /// Reads a grammar or lexer from `path`, where `-` is standard input.
    pub fn load(&mut self, path: &Path) -> Result<FileId, Unreadable> {
        self.add_bytes(&display_name(path), &read_bytes(path)?)
    }

    /// Adds a grammar or lexer, decoded and with LF line ends.
    pub fn add_bytes(&mut self, name: &str, bytes: &[u8]) -> Result<FileId, Unreadable> {
        let unreadable = |why: &str| Unreadable::new(name, why);
        let text = decode(bytes).map_err(|why| unreadable(&why))?;
        if text.contains('\0') {
            return Err(unreadable("it holds NUL bytes, so it is not a text file"));
        }
        Ok(self.add(name, decode::normalise_lines(&text)))
    }

    /// Adds `text` as it is.
    pub fn add(&mut self, name: &str, text: String) -> FileId {
        let after_breaks = text.match_indices('\n').map(|(at, _)| at + 1);
        self.files.push(File {
            name: name.to_owned(),
            line_starts: std::iter::once(0).chain(after_breaks).collect(),
            text,
        })
    }

    /// The text of `file`.
    pub fn text(&self, file: FileId) -> &str {
        &self.files[file].text
    }

    /// A new location for the bytes `range` of `file`.
    pub fn locate(&mut self, file: FileId, range: Range<usize>) -> Location {
        let text = self.text(file);
        let range = text.floor_char_boundary(range.start)..text.ceil_char_boundary(range.end);
        self.places.push((file, range))
    }

    /// An error at the bytes `range` of `file`.
    pub fn error(
        &mut self,
        file: FileId,
        range: Range<usize>,
        message: impl Into<String>,
    ) -> Diagnostic {
        Diagnostic::error(self.locate(file, range), message)
    }

    /// Where `location` starts.
    pub fn position(&self, location: Location) -> Position<'_> {
        let (file, range) = &self.places[location];
        let file = &self.files[*file];
        let line = file.line_of(range.start);
        let before = &file.text[file.line_starts[line - 1]..range.start];
        Position {
            file: &file.name,
            line,
            column: before.chars().count() + 1,
        }
    }
}

impl File {
    fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }
}

impl std::fmt::Display for Position<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}:{}:{}", self.file, self.line, self.column)
    }
}
