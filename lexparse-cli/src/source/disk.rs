//! Files by their paths.

use std::fmt::Display;
use std::io::Read;
use std::path::Path;

use crate::limits;

/// A message that says which file cannot be read, and why.
#[derive(Debug)]
pub struct Unreadable(pub String);

impl Unreadable {
    pub(super) fn new(name: &str, why: impl Display) -> Self {
        Self(format!("cannot read {name}: {why}"))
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
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Unreadable> {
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
        Ok(_) => {
            let limit = limits::FILE_BYTES >> 20;
            let why = format!("it is larger than the limit of {limit} MiB");
            Err(Unreadable::new(&name, why))
        }
        Err(error) => Err(Unreadable::new(&name, error)),
    }
}
