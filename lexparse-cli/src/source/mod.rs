//! The files that a command has read, and the places in them that locations stand for.

mod decode;
mod problem;

use std::io::Read;
use std::ops::Range;
use std::path::Path;

use lexparse_core::diagnostic::{Diagnostic, Location};
use lexparse_core::id::IdVec;

pub use decode::{decode, has_wide_mark};
pub use problem::Problem;

use crate::failure::{Failure, Outcome};
use crate::limits;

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
    pub fn load(&mut self, path: &Path) -> Outcome<FileId> {
        self.add_bytes(&display_name(path), &read_bytes(path)?)
    }

    /// Adds a grammar or lexer, decoded and with LF line ends.
    pub fn add_bytes(&mut self, name: &str, bytes: &[u8]) -> Outcome<FileId> {
        let unreadable = |why: &str| Failure::Usage(format!("cannot read {name}: {why}"));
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

    /// The name of `file`, as the user gave it.
    pub fn name(&self, file: FileId) -> &str {
        &self.files[file].name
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

/// Whether `path` stands for standard input or output.
pub fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// How messages call the file at `path`.
pub fn display_name(path: &Path) -> String {
    if is_dash(path) {
        "<stdin>".to_owned()
    } else {
        path.display().to_string()
    }
}

/// The bytes of the file at `path`, up to the size limit.
pub fn read_bytes(path: &Path) -> Outcome<Vec<u8>> {
    let name = display_name(path);
    let mut bytes = Vec::new();
    let mut read =
        |reader: &mut dyn Read| reader.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes);
    let size = if is_dash(path) {
        read(&mut std::io::stdin())
    } else {
        std::fs::File::open(path).and_then(|mut file| read(&mut file))
    };
    match size {
        Ok(size) if size as u64 <= limits::FILE_BYTES => Ok(bytes),
        Ok(_) => Err(Failure::Usage(format!(
            "cannot read {name}: it is larger than the limit of {} MiB",
            limits::FILE_BYTES >> 20
        ))),
        Err(error) => Err(Failure::Usage(format!("cannot read {name}: {error}"))),
    }
}
