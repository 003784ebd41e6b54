//! ANTLR 4 grammars, with their imports and their lexers.
//!
//! | File | Job |
//! |---|---|
//! | `parse`, `text` | From a file to its `syntax` |
//! | `tokens` | Names and literals into terminals, and parser rules into extended ones |
//! | `pattern`, `lexer` | Lexer rules into patterns, and their commands into modes |

mod lexer;
mod parse;
mod pattern;
mod syntax;
mod text;
mod tokens;

use std::collections::HashSet;

use lexparse_core::conflict::Dialect;
use lexparse_core::diagnostic::Diagnostic;

use self::syntax::{File, Name, is_token};
use self::tokens::Tokens;
use super::extended::{Extended, Operators};
use super::{Library, Place, Refusal, Request, Subject};
use crate::limits;
use crate::source::{FileId, Problem, Sources};

struct Loader<'a> {
    sources: &'a mut Sources,
    library: Option<&'a dyn Library>,
    imported: HashSet<String>,
    warnings: Vec<Problem>,
}

/// Reads the grammar of `request`, and those that it names.
pub fn read(sources: &mut Sources, request: Request) -> Result<Subject, Refusal> {
    let location = sources.locate(request.file, 0..0);
    let mut loader = Loader {
        sources,
        library: request.library,
        imported: HashSet::new(),
        warnings: Vec::new(),
    };
    let mut file = loader.grammar(request.file)?;
    let has_lexer = file.rules.iter().any(|rule| is_token(&rule.name.text));
    let lexer = match (request.lexer, &file.vocabulary) {
        (None, Some(name)) if !has_lexer => Some(loader.find(name)?),
        (lexer, _) => lexer,
    };
    if let Some(lexer) = lexer {
        let mut lexer = loader.grammar(lexer)?;
        lexer.rules.retain(|rule| is_token(&rule.name.text));
        merge(&mut file, lexer);
    }
    let mut subject = Subject {
        warnings: loader.warnings,
        ..Subject::default()
    };
    let mut tokens = Tokens::of(&file, &mut subject.warnings);
    let (lexer_rules, parser_rules): (Vec<_>, Vec<_>) = file
        .rules
        .iter()
        .partition(|rule| is_token(&rule.name.text));
    if file.rules.is_empty() {
        return Err(Diagnostic::error(location, "the grammar has no rules").into());
    }
    if !lexer_rules.is_empty() || !file.is_parser_only {
        let (lexicon, table) =
            lexer::build(&lexer_rules, &tokens, location, &mut subject.warnings)?;
        (subject.lexicon, subject.patterns) = (Some(lexicon), Some(table));
    }
    if !parser_rules.is_empty() {
        tokens.add_rules(&parser_rules)?;
        let mut grammar = tokens.grammar;
        if !grammar.start_at(request.start)? {
            choose_entries(&mut grammar);
        }
        grammar.remove_ends();
        grammar.fork_where_needed(Operators::Ordered)?;
        subject.language = Some(grammar.language(Dialect::Bnf)?);
        subject.extended = Some(grammar);
    }
    Ok(subject)
}

/// ANTLR can start at any rule. Those meant for it end with `EOF`, and no other uses them.
fn choose_entries(grammar: &mut Extended) {
    let can_end = grammar.can_end();
    let mut entries = grammar.roots();
    entries.retain(|&rule| can_end[rule]);
    if entries.is_empty() {
        entries.push(grammar.likely_start());
    }
    entries
        .into_iter()
        .for_each(|rule| grammar.rules[rule].is_entry = true);
}

/// Adds what `other` has, and `file` has not.
fn merge(file: &mut File, other: File) {
    let own: HashSet<_> = file
        .rules
        .iter()
        .map(|rule| rule.name.text.clone())
        .collect();
    file.rules.extend(
        other
            .rules
            .into_iter()
            .filter(|rule| !own.contains(&rule.name.text)),
    );
    file.tokens.extend(other.tokens);
    file.vocabulary = file.vocabulary.take().or(other.vocabulary);
}

impl Loader<'_> {
    /// The grammar in `file` with its imports, for all of which its options hold.
    fn grammar(&mut self, file: FileId) -> Result<File, Refusal> {
        self.imported.clear();
        let mut file = self.with_imports(file)?;
        for rule in &mut file.rules {
            rule.ignores_case.get_or_insert(file.ignores_case);
        }
        Ok(file)
    }

    fn with_imports(&mut self, file: FileId) -> Result<File, Refusal> {
        let mut place = Place {
            sources: self.sources,
            file,
        };
        let text = place.text().to_owned();
        let mut file = parse::parse(&text, &mut place, &mut self.warnings)
            .map_err(|fault| place.diagnostic(fault))?;
        let mut names = HashSet::new();
        if let Some(again) = file
            .rules
            .iter()
            .find(|rule| !names.insert(&rule.name.text))
        {
            return Err(Diagnostic::error(
                again.name.location,
                format!("there is already a rule called `{}`", again.name.text),
            )
            .into());
        }
        for name in std::mem::take(&mut file.imports) {
            if self.imported.len() == limits::IMPORTS {
                return Err(Diagnostic::error(
                    name.location,
                    format!("the imports are past the limit of {}", limits::IMPORTS),
                )
                .into());
            } else if self.imported.insert(name.text.clone()) {
                let imported = self.find(&name)?;
                merge(&mut file, self.with_imports(imported)?);
            }
        }
        Ok(file)
    }

    fn find(&mut self, name: &Name) -> Result<FileId, Refusal> {
        let file = format!("{}.g4", name.text);
        let found = self
            .library
            .and_then(|library| Some((library, library.beside(&file)?)));
        let lost = || {
            Diagnostic::error(name.location, format!("cannot find `{file}`"))
                .help("put it in the same folder as this grammar")
        };
        let (library, path) = found.ok_or_else(lost)?;
        library
            .load(self.sources, &path)
            .map_err(Refusal::Unreadable)
    }
}
