//! Finds the token enum that a grammar names, without resolving names as rustc does.
//!
//! Every enum of the right name that derives `Lexer` is a candidate: in the file, or else in its
//! crate and the crates that it depends on by path. The path and the imports choose among them.

use super::scan::{self, Contents, Form, Use};
use crate::read::{Library, Refusal};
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
    pub fn in_named_file<'a>(&self, contents: &'a Contents) -> Result<&'a Use, Refusal> {
        let lexers: Vec<_> = contents
            .uses
            .iter()
            .filter(|found| matches!(found.form, Form::Lexer))
            .collect();
        let only = lexers.first().copied().filter(|_| lexers.len() == 1);
        self.in_file(contents)
            .or(only)
            .ok_or_else(|| Refusal::LostEnum(self.name.clone(), Vec::new()))
    }

    /// Searches the files around the grammar, if it has any.
    pub fn in_crate(
        &self,
        sources: &mut Sources,
        library: Option<&dyn Library>,
    ) -> Result<(FileId, Use), Refusal> {
        let lost = |paths| Refusal::LostEnum(self.name.clone(), paths);
        let library = library.ok_or_else(|| lost(Vec::new()))?;
        let mut found = Vec::new();
        for path in library.rust_files() {
            let mut scratch = Sources::default();
            let Ok(file) = library.load(&mut scratch, &path) else {
                continue;
            };
            let text = Some(scratch.text(file))
                .filter(|text| text.contains("Lexer") && text.contains(&self.name));
            let Some(contents) = text.and_then(|text| scan::scan(text).ok()) else {
                continue;
            };
            if let Some(lexer) = self.in_file(&contents) {
                let stem = path.with_extension("");
                let shared = library
                    .origin()
                    .iter()
                    .zip(&stem)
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
        match &found[..] {
            [(_, path, lexer)] => {
                let file = library.load(sources, path).map_err(Refusal::Unreadable)?;
                Ok((file, lexer.clone()))
            }
            _ => Err(lost(
                found.into_iter().map(|candidate| candidate.1).collect(),
            )),
        }
    }
}
