//! Reads each kind of file into the one model that every command works on.

pub mod bnf;
mod code;
pub mod flex;
mod rust;
pub mod yacc;

use std::ops::Range;
use std::path::Path;

use lexparse_core::diagnostic::{Diagnostic, Location};
use lexparse_core::grammar::Grammar;

use crate::args::Files;
use crate::failure::{Failure, Outcome};
use crate::language::Language;
use crate::lexicon::Lexicon;
use crate::source::{self, FileId, Problem, Sources};
use crate::{limits, progress};

/// A notation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    #[value(alias = "rs")]
    Rust,
    #[value(alias = "y", alias = "bison")]
    Yacc,
    #[value(alias = "l", alias = "lex")]
    Flex,
    Bnf,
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
    /// The rest of a yacc file.
    pub yacc: Option<yacc::Extras>,
    /// The rest of a flex file.
    pub flex: Option<flex::Extras>,
}

impl Subject {
    /// The grammar, for a command that needs one.
    pub fn language(&self) -> Outcome<&Language> {
        let missing = || {
            Failure::Usage("this file has only a lexer; name the grammar's file, and pass this one with --lexer".into())
        };
        self.language.as_ref().ok_or_else(missing)
    }

    /// The lexer, unless it has no patterns and so cannot read text.
    pub fn text_lexer(&self) -> Option<&Lexicon> {
        self.lexicon
            .as_ref()
            .filter(|lexicon| !lexicon.spec.rules.is_empty())
    }
}

/// A problem that a reader has found at some bytes of its text.
#[derive(Debug)]
pub struct Fault {
    range: Range<usize>,
    message: String,
    help: Option<String>,
}

impl Fault {
    fn new(range: Range<usize>, message: impl Into<String>) -> Self {
        Self {
            range,
            message: message.into(),
            help: None,
        }
    }

    fn help(self, help: impl Into<String>) -> Self {
        Self {
            help: Some(help.into()),
            ..self
        }
    }
}

/// The file that a reader is reading.
#[derive(Debug)]
pub struct Place<'a> {
    sources: &'a mut Sources,
    file: FileId,
}

impl Place<'_> {
    fn text(&self) -> &str {
        self.sources.text(self.file)
    }

    fn locate(&mut self, range: &Range<usize>) -> Location {
        self.sources.locate(self.file, range.clone())
    }

    fn diagnostic(&mut self, fault: Fault) -> Diagnostic {
        Diagnostic {
            help: fault.help,
            ..self.sources.error(self.file, fault.range, fault.message)
        }
    }

    fn warning(&mut self, fault: Fault) -> Problem {
        Problem::warning(self.diagnostic(fault))
    }
}

/// Reads `files`. A flex lexer is made for `bytes` even if text would do.
pub fn load(sources: &mut Sources, files: &Files, bytes: bool) -> Outcome<Subject> {
    if source::is_dash(&files.file) && files.lexer.as_deref().is_some_and(source::is_dash) {
        return Err(Failure::Usage(
            "standard input cannot hold both the grammar and the lexer".into(),
        ));
    }
    let file = sources.load(&files.file)?;
    let format = files
        .format
        .unwrap_or_else(|| Format::of(&files.file, sources.text(file)));
    let lexer = files
        .lexer
        .as_deref()
        .map(|path| {
            sources
                .load(path)
                .map(|file| (file, Format::of(path, sources.text(file))))
        })
        .transpose()?;
    let usage = |message: &str| Err(Failure::Usage(message.to_owned()));
    match (format, lexer) {
        (Format::Flex, Some(_)) => {
            return usage(
                "FILE is itself a lexer; name the grammar first, and the lexer after --lexer",
            );
        }
        (Format::Rust, Some((_, Format::Yacc | Format::Flex | Format::Bnf))) => {
            return usage(
                "the --lexer of a Rust grammar is the Rust file that defines its token enum",
            );
        }
        (Format::Yacc | Format::Bnf, Some((_, Format::Rust))) => {
            return usage("the --lexer of a yacc or BNF grammar is a flex file");
        }
        _ if files.name.is_some() && format != Format::Rust => {
            return usage(
                "--name chooses among the parsers of a Rust file; --start chooses a rule",
            );
        }
        _ => {}
    }
    let lexer = lexer.map(|(file, _)| file);
    let mut subject = progress::during("reading", || match format {
        Format::Rust => rust::read(sources, file, lexer, Some(files)),
        _ => read(sources, file, format, lexer, bytes),
    })?;
    if let Some(start) = &files.start {
        subject.language()?;
        subject
            .language
            .iter_mut()
            .try_for_each(|language| language.start_at(start))?;
    }
    if let Some(language) = &mut subject.language {
        language.name_entries_apart();
        check_size(&language.grammar)?;
    }
    Ok(subject)
}

fn check_size(grammar: &Grammar) -> Outcome {
    let longest = grammar
        .productions
        .iter()
        .max_by_key(|production| production.symbols.len());
    let (terminals, start) = (
        grammar.terminals.len() - 1,
        &grammar.productions[grammar.entries[0]],
    );
    let longest = longest.unwrap_or(start);
    let sizes = [
        (
            "the number of terminals",
            terminals,
            limits::TERMINALS,
            start,
        ),
        (
            "terminals times rules",
            terminals.saturating_mul(grammar.rules.len()),
            limits::TERMINALS_TIMES_RULES,
            start,
        ),
        (
            "the length of this alternative",
            longest.symbols.len(),
            limits::PRODUCTION_SYMBOLS,
            longest,
        ),
    ];
    for (what, size, limit, production) in sizes {
        if size > limit {
            let message = format!("{what} is {size}, which is past the limit of {limit}");
            return Err(Diagnostic::error(production.location, message)
                .help("divide it into parts")
                .into());
        }
    }
    Ok(())
}

/// Reads `file` with the flex file `lexer`, and looks at no others.
pub fn read(
    sources: &mut Sources,
    file: FileId,
    format: Format,
    mut lexer: Option<FileId>,
    bytes: bool,
) -> Outcome<Subject> {
    let mut subject = Subject::default();
    match format {
        Format::Rust => return rust::read(sources, file, None, None),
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
        let prefix = subject.yacc.as_ref().map_or("", |yacc| &yacc.token_prefix);
        let tokens = subject
            .language
            .as_ref()
            .map_or_else(flex::Tokens::open, |language| {
                flex::Tokens::of_grammar(&language.spellings, prefix)
            });
        let (lexicon, extras, warnings) = flex::read(&mut Place { sources, file }, tokens, bytes)?;
        (subject.lexicon, subject.flex) = (Some(lexicon), Some(extras));
        subject.warnings.extend(warnings);
    }
    Ok(subject)
}

impl Format {
    /// The notation of the file at `path`, by its extension or else by its `text`.
    fn of(path: &Path, text: &str) -> Self {
        let extension = path
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_ascii_lowercase();
        let has_rule = |rules: &str| {
            let pieces: Vec<_> = code::pieces(rules, 0)
                .map(|piece| &rules[piece])
                .filter(|&piece| piece != "\n")
                .take(3)
                .collect();
            matches!(pieces[..], [name, ":", ..] if name.starts_with(|c: char| c.is_alphabetic() || c == '_'))
        };
        let declares = || {
            text.lines().any(|line| {
                ["%token", "%left", "%right", "%type", "%define"]
                    .iter()
                    .any(|word| line.starts_with(word))
            })
        };
        let rules = text
            .strip_prefix("%%")
            .or_else(|| Some(text.split_once("\n%%")?.1));
        match (extension.as_str(), rules) {
            ("rs", _) => Self::Rust,
            ("y" | "yy" | "ypp" | "y++" | "yxx" | "yacc", _) => Self::Yacc,
            ("l" | "ll" | "lpp" | "l++" | "lxx" | "lex" | "flex", _) => Self::Flex,
            ("bnf", _) => Self::Bnf,
            (_, Some(rules)) if declares() || has_rule(rules) => Self::Yacc,
            (_, Some(_)) => Self::Flex,
            _ if text.contains("grammar!") || text.contains("#[") => Self::Rust,
            _ if text.contains("%%") => Self::Yacc,
            _ => Self::Bnf,
        }
    }
}
