//! Reads each kind of file into the one model that every command works on.
//!
//! A reader takes text and gives a [`Subject`]. It opens no file, but asks a [`Library`] for those
//! that its text names, and it knows nothing of the command line.

mod antlr;
pub mod bnf;
mod code;
pub mod cursor;
mod ebnf;
pub mod extended;
pub mod flex;
mod format;
pub mod lalrpop;
mod misspelt;
pub mod patterns;
mod place;
mod rust;
mod size;
pub mod yacc;

use std::path::{Path, PathBuf};

use lexparse_core::diagnostic::Diagnostic;

pub use self::format::Format;
use self::place::{Fault, Place};
use crate::language::Language;
use crate::lexicon::Lexicon;
use crate::source::{FileId, Problem, Sources, Unreadable};

/// The files around a grammar.
pub trait Library {
    /// Where the grammar itself is.
    fn origin(&self) -> &Path;
    /// The Rust files in which its token enum may be.
    fn rust_files(&self) -> Vec<PathBuf>;
    /// The file called `name` in its folder, if there is one.
    fn beside(&self, name: &str) -> Option<PathBuf>;
    /// Adds one of these files to `sources`.
    fn load(&self, sources: &mut Sources, path: &Path) -> Result<FileId, Unreadable>;
}

/// What to read.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    /// The grammar, or a lexer alone.
    pub file: FileId,
    /// Its notation.
    pub format: Format,
    /// The file of its lexer.
    pub lexer: Option<FileId>,
    /// Which parser or token enum of a Rust file.
    pub name: Option<&'a str>,
    /// The only entry point, in place of the file's own.
    pub start: Option<&'a str>,
    /// Whether a flex lexer is made for bytes even if text would do.
    pub bytes: bool,
    /// Whether to work out which back end a Rust grammar gets, which takes building its table.
    pub wants_backend: bool,
    /// The files that it may refer to.
    pub library: Option<&'a dyn Library>,
}

impl Request<'_> {
    /// `file` by itself.
    pub fn new(file: FileId, format: Format) -> Self {
        Self {
            file,
            format,
            lexer: None,
            name: None,
            start: None,
            bytes: false,
            wants_backend: false,
            library: None,
        }
    }
}

/// Why there is no model.
#[derive(Debug)]
pub enum Refusal {
    /// The text is at fault.
    Problems(Vec<Problem>),
    /// A file that it needs cannot be read.
    Unreadable(Unreadable),
    /// The Rust file uses none of the macros.
    NoMacro,
    /// The name asked for is none of these.
    UnknownName(Vec<String>),
    /// The Rust file has all of these, and none was asked for.
    SeveralNames(Vec<String>),
    /// The token enum of this name is in none of the files, or may be in any of these.
    LostEnum(String, Vec<PathBuf>),
    /// No rule has the name of the entry point asked for.
    UnknownStart,
}

impl From<Diagnostic> for Refusal {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Problems(vec![diagnostic.into()])
    }
}

/// What the files of a command hold: a grammar, a lexer or both.
#[derive(Debug, Default)]
pub struct Subject {
    /// The grammar.
    pub language: Option<Language>,
    /// The lexer.
    pub lexicon: Option<Lexicon>,
    /// What the readers had to say.
    pub warnings: Vec<Problem>,
    /// What is worth saying only when the files are checked.
    pub advice: Vec<Problem>,
    /// The rest of a yacc file.
    pub yacc: Option<yacc::Extras>,
    /// The rules of EBNF or ANTLR, before they were lowered.
    pub extended: Option<extended::Extended>,
    /// The rules of LALRPOP, with their actions.
    pub lalrpop: Option<lalrpop::Grammar>,
    /// The patterns of a lexer that is not in Rust.
    pub patterns: Option<patterns::Table>,
}

impl Subject {
    /// The lexer, unless it has no patterns and so cannot read text.
    pub fn text_lexer(&self) -> Option<&Lexicon> {
        self.lexicon
            .as_ref()
            .filter(|lexicon| !lexicon.spec.rules.is_empty())
    }
}

/// Reads the files of `request`.
pub fn read(sources: &mut Sources, request: Request) -> Result<Subject, Refusal> {
    let mut subject = notation(sources, request)
        .map_err(|refusal| name_the_notation(refusal, sources, request))?;
    if let Some(language) = &mut subject.language {
        if let Some(name) = request.start {
            language.start_at(language.rule_called(name).ok_or(Refusal::UnknownStart)?);
        }
        language.name_entries_apart();
        size::check(&language.grammar)?;
    }
    Ok(subject)
}

/// A file that cannot be read may just be in another notation.
fn name_the_notation(mut refusal: Refusal, sources: &mut Sources, request: Request) -> Refusal {
    let likely = Format::by_signs(sources.text(request.file));
    let Some(likely) = likely.filter(|&likely| likely != request.format) else {
        return refusal;
    };
    let note = format!(
        "This file was read as {}, but it looks like {}: give it the extension `.{}`.",
        request.format.name(),
        likely.name(),
        likely.extensions()[0]
    );
    match &mut refusal {
        Refusal::Problems(problems) if !problems.is_empty() => problems[0].detail.notes.push(note),
        Refusal::NoMacro => {
            return sources
                .error(request.file, 0..0, "this is not Rust")
                .note(note)
                .into();
        }
        _ => {}
    }
    refusal
}

fn notation(sources: &mut Sources, request: Request) -> Result<Subject, Refusal> {
    let (file, mut lexer) = (request.file, request.lexer);
    let mut subject = Subject::default();
    match request.format {
        Format::Rust => return rust::read(sources, request),
        Format::Antlr => return antlr::read(sources, request),
        Format::Ebnf => subject = ebnf::read(&mut Place { sources, file }, request.start)?,
        Format::Lalrpop => return lalrpop::read(&mut Place { sources, file }, request.start),
        Format::Flex => lexer = Some(file),
        Format::Bnf => {
            let (language, warnings) = bnf::read(&mut Place { sources, file })?;
            (subject.language, subject.warnings) = (Some(language), warnings);
        }
        Format::Yacc => {
            let (language, extras, warnings) = yacc::read(&mut Place { sources, file })?;
            (subject.language, subject.yacc, subject.warnings) =
                (Some(language), Some(extras), warnings);
        }
    }
    if let Some(file) = lexer {
        let tokens = subject
            .language
            .as_ref()
            .map_or_else(flex::Tokens::open, |language| {
                flex::Tokens::of_grammar(&language.spellings, subject.yacc.as_ref())
            });
        let (lexicon, extras, warnings) =
            flex::read(&mut Place { sources, file }, tokens, request.bytes)?;
        (subject.lexicon, subject.patterns) = (Some(lexicon), Some(extras));
        subject.warnings.extend(warnings);
    }
    Ok(subject)
}
