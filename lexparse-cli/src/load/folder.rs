//! The files on disk that a grammar may refer to.

use std::path::{Path, PathBuf};

use crate::limits;
use crate::read::Library;
use crate::source::{self, FileId, Sources, Unreadable};

/// The surroundings of the grammar at a path.
pub struct Folder(PathBuf);

impl Folder {
    /// Standard input has none.
    pub fn around(path: &Path) -> Option<Self> {
        let origin = path.canonicalize().ok();
        origin.filter(|_| !source::is_dash(path)).map(Self)
    }
}

impl Library for Folder {
    fn origin(&self) -> &Path {
        &self.0
    }

    fn rust_files(&self) -> Vec<PathBuf> {
        rust_files(&self.0)
    }

    fn beside(&self, name: &str) -> Option<PathBuf> {
        let is_plain = Path::new(name).file_name().is_some_and(|last| last == name);
        Some(self.0.with_file_name(name)).filter(|path| is_plain && path.is_file())
    }

    fn load(&self, sources: &mut Sources, path: &Path) -> Result<FileId, Unreadable> {
        let here = std::env::current_dir().unwrap_or_default();
        sources.load(path.strip_prefix(here).unwrap_or(path))
    }
}

/// The Rust files of the crate of `origin` and of its path dependencies, or else those beside it.
fn rust_files(origin: &Path) -> Vec<PathBuf> {
    let manifests = origin.ancestors().filter_map(|folder| {
        Some((
            folder,
            std::fs::read_to_string(folder.join("Cargo.toml")).ok()?,
        ))
    });
    let mut pending = Vec::new();
    for (folder, manifest) in manifests {
        if pending.is_empty() {
            pending.push(folder.to_owned());
        }
        let paths = manifest.split("path").skip(1).filter_map(|rest| {
            rest.trim_start()
                .strip_prefix('=')?
                .split(['"', '\''])
                .nth(1)
        });
        pending.extend(paths.filter_map(|path| folder.join(path).canonicalize().ok()));
    }
    let in_crate = !pending.is_empty();
    pending.extend(origin.parent().filter(|_| !in_crate).map(Path::to_owned));
    let mut files = Vec::new();
    while let Some(folder) = pending.pop().filter(|_| files.len() < limits::CRATE_FILES) {
        for entry in folder.read_dir().into_iter().flatten().flatten() {
            let (path, name) = (entry.path(), entry.file_name());
            if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                let is_other = name == "target"
                    || name.to_string_lossy().starts_with('.')
                    || path.join("Cargo.toml").exists();
                pending.extend((in_crate && !is_other).then_some(path));
            } else if path.extension().is_some_and(|extension| extension == "rs")
                && path != origin
                && path.is_file()
            {
                files.push(path);
            }
        }
    }
    files.sort();
    files.dedup();
    files
}
