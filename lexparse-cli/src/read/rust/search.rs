//! Finds the token enum that a grammar names, without resolving names as rustc does.
//!
//! Every enum of the right name that derives `Lexer` is a candidate: in the file, or else in its
//! crate and the crates that it depends on by path. The path and the imports choose among them.

use std::path::{Path, PathBuf};

use super::scan::{self, Contents, Form, Use};
use crate::failure::{Failure, Outcome};
use crate::limits;
use crate::source::{FileId, Sources};

/// What a grammar says of its token enum.
#[derive(Debug)]
pub struct Wanted {
    /// The enum's own name, which an import may have changed.
    name: String,
    /// The names of modules and crates on the way to it.
    hints: Vec<String>,
    /// Where the grammar is in its file.
    scope: Vec<(String, usize)>,
}

impl Wanted {
    /// The enum at `path`, as `user` sees it in a file with `contents`.
    pub fn new(path: &syn::Path, user: &Use, contents: &Contents) -> Self {
        let mut hints: Vec<_> = path
            .segments
            .iter()
            .map(|segment| segment.ident.to_string())
            .collect();
        let (first, mut name) = (hints[0].clone(), hints.pop().unwrap_or_default());
        for import in contents
            .imports
            .iter()
            .filter(|import| import.contains(&first))
        {
            if let Some(renaming) = import
                .windows(3)
                .find(|words| words[1] == "as" && words[2] == name)
            {
                name.clone_from(&renaming[0]);
            }
            hints.extend_from_slice(import);
        }
        Self {
            name,
            hints,
            scope: user.scope.clone(),
        }
    }

    fn candidates<'a>(&self, contents: &'a Contents) -> impl Iterator<Item = &'a Use> {
        contents
            .uses
            .iter()
            .filter(|found| matches!(found.form, Form::Lexer) && found.name == self.name)
    }

    fn hint_count<'a>(&self, names: impl Iterator<Item = &'a str>) -> usize {
        names
            .filter(|name| {
                self.hints
                    .iter()
                    .any(|hint| *hint == name.replace('-', "_"))
            })
            .count()
    }

    /// The likeliest candidate in `contents`: one that a hint leads to, or else the nearest.
    pub fn in_file<'a>(&self, contents: &'a Contents) -> Option<&'a Use> {
        self.candidates(contents).max_by_key(|found| {
            let shared = found
                .scope
                .iter()
                .zip(&self.scope)
                .take_while(|(a, b)| a == b)
                .count();
            let is_here = found.scope == self.scope && self.hints.is_empty();
            (
                is_here,
                self.hint_count(found.scope.iter().map(|block| block.0.as_str())),
                shared == found.scope.len(),
                shared,
            )
        })
    }

    /// The enum in a file that the user has named for it.
    pub fn in_named_file<'a>(&self, contents: &'a Contents, file: &str) -> Outcome<&'a Use> {
        let lexers: Vec<_> = contents
            .uses
            .iter()
            .filter(|found| matches!(found.form, Form::Lexer))
            .collect();
        let only = lexers.first().copied().filter(|_| lexers.len() == 1);
        let missing = || {
            Failure::Usage(format!(
                "{file} has no enum `{}` with `#[derive(Lexer)]`",
                self.name
            ))
        };
        self.in_file(contents).or(only).ok_or_else(missing)
    }

    /// Searches around the grammar's file at `origin`, if it has one.
    pub fn in_crate(&self, sources: &mut Sources, origin: Option<&Path>) -> Outcome<(FileId, Use)> {
        let origin = origin.and_then(|path| path.canonicalize().ok());
        let mut found = Vec::new();
        for path in origin.as_deref().map(rust_files).unwrap_or_default() {
            let mut scratch = Sources::default();
            let Ok(file) = scratch.load(&path) else {
                continue;
            };
            let text = Some(scratch.text(file))
                .filter(|text| text.contains("Lexer") && text.contains(&self.name));
            let Some(contents) = text.and_then(|text| scan::scan(text).ok()) else {
                continue;
            };
            if let Some(lexer) = self.in_file(&contents) {
                let stem = path.with_extension("");
                let shared = origin
                    .iter()
                    .flat_map(|origin| origin.iter().zip(&stem))
                    .take_while(|(a, b)| a == b)
                    .count();
                let names = stem.iter().skip(shared).filter_map(|name| name.to_str());
                let hints =
                    self.hint_count(names.chain(lexer.scope.iter().map(|block| block.0.as_str())));
                found.push(((hints, shared), path, lexer.clone()));
            }
        }
        let best = found.iter().map(|candidate| candidate.0).max();
        found.retain(|candidate| Some(candidate.0) == best);
        let (name, advice) = (
            &self.name,
            "pass the file that defines it with --lexer FILE",
        );
        let here = std::env::current_dir().unwrap_or_default();
        match &found[..] {
            [(_, path, lexer)] => Ok((
                sources.load(path.strip_prefix(here).unwrap_or(path))?,
                lexer.clone(),
            )),
            [] => Err(Failure::Usage(format!(
                "cannot find an enum `{name}` with `#[derive(Lexer)]` in this crate; {advice}"
            ))),
            several => {
                let paths: Vec<_> = several
                    .iter()
                    .map(|candidate| candidate.1.display().to_string())
                    .collect();
                Err(Failure::Usage(format!(
                    "`{name}` could be the enum in any of {}; {advice}",
                    paths.join(", ")
                )))
            }
        }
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
