//! Between the command line and the readers: flags become a request, and refusals name flags.

mod folder;

use clap::ValueEnum;
use clap::builder::PossibleValue;

use self::folder::Folder;
use crate::args::Files;
use crate::failure::{Failure, Outcome};
use crate::language::Language;
use crate::progress;
use crate::read::{self, Format, Library, Refusal, Request, Subject};
use crate::source::{self, Problem, Sources};

impl ValueEnum for Format {
    fn value_variants<'a>() -> &'a [Self] {
        Self::ALL
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        Some(match self {
            Self::Rust => PossibleValue::new("rust").alias("rs"),
            Self::Yacc => PossibleValue::new("yacc").aliases(["y", "bison"]),
            Self::Flex => PossibleValue::new("flex").aliases(["l", "lex"]),
            Self::Bnf => PossibleValue::new("bnf"),
            Self::Lalrpop => PossibleValue::new("lalrpop"),
            Self::Ebnf => PossibleValue::new("ebnf"),
            Self::Antlr => PossibleValue::new("antlr").aliases(["g4", "antlr4"]),
        })
    }
}

impl Subject {
    /// The grammar, for a command that needs one.
    pub fn language(&self) -> Outcome<&Language> {
        let missing = || {
            Failure::Usage("this file has only a lexer; name the grammar's file, and pass this one with --lexer".into())
        };
        self.language.as_ref().ok_or_else(missing)
    }
}

/// What a file holds.
pub enum Contents {
    /// One grammar, or one lexer.
    One(Box<Outcome<Subject>>),
    /// Several Rust parsers, or else several token enums, each with its name.
    Several(Vec<(String, Outcome<Subject>)>),
}

/// Reads `files`. A flex lexer is made for `bytes` even if text would do.
pub fn subject(sources: &mut Sources, files: &Files, bytes: bool) -> Outcome<Subject> {
    let request = Request {
        bytes,
        ..request(sources, files)?
    };
    read(sources, files, request).map_err(|refusal| failure(refusal, files))
}

/// Reads `files`, and all the parsers of a Rust file if no flag chooses one.
pub fn contents(sources: &mut Sources, files: &Files) -> Outcome<Contents> {
    let request = Request {
        wants_backend: true,
        ..request(sources, files)?
    };
    let fail = |refusal| failure(refusal, files);
    Ok(match read(sources, files, request) {
        Err(Refusal::SeveralNames(names)) if files.name.is_none() && files.start.is_none() => {
            let each = |name: String| {
                let request = Request {
                    name: Some(&name),
                    ..request
                };
                let subject = read(sources, files, request).map_err(fail);
                (name, subject)
            };
            Contents::Several(names.into_iter().map(each).collect())
        }
        other => Contents::One(Box::new(other.map_err(fail))),
    })
}

fn read(sources: &mut Sources, files: &Files, request: Request) -> Result<Subject, Refusal> {
    let folder = Folder::around(&files.file);
    let library = folder.as_ref().map(|folder| folder as &dyn Library);
    let mut subject = progress::during("reading", || {
        read::read(sources, Request { library, ..request })
    })?;
    let format = request.format;
    if files.format.is_none()
        && Format::by_extension(&files.file).is_none()
        && matches!(format, Format::Ebnf | Format::Antlr | Format::Lalrpop)
    {
        let message = format!(
            "this file looks like {}, and is read as that",
            format.name()
        );
        let help = format!(
            "say so with --format, or with the extension `.{}`",
            format.extensions()[0]
        );
        subject.warnings.insert(
            0,
            Problem::warning(sources.error(request.file, 0..0, message).help(help)),
        );
    }
    match subject.language.is_none() && request.start.is_some() {
        true => Err(Refusal::UnknownStart),
        false => Ok(subject),
    }
}

fn request<'a>(sources: &mut Sources, files: &'a Files) -> Outcome<Request<'a>> {
    let usage = |message: &str| Err(Failure::Usage(message.to_owned()));
    if source::is_dash(&files.file) && files.lexer.as_deref().is_some_and(source::is_dash) {
        return usage("standard input cannot hold both the grammar and the lexer");
    }
    let file = sources.load(&files.file)?;
    let format = files
        .format
        .unwrap_or_else(|| Format::of(&files.file, sources.text(file)));
    let mut request = Request::new(file, format);
    (request.name, request.start) = (files.name.as_deref(), files.start.as_deref());
    if let Some(path) = &files.lexer {
        let lexer = sources.load(path)?;
        let is_rust = Format::of(path, sources.text(lexer)) == Format::Rust;
        request.lexer = Some(lexer);
        match format {
            Format::Flex => {
                return usage(
                    "FILE is itself a lexer; name the grammar first, and the lexer after --lexer",
                );
            }
            Format::Lalrpop => {
                return usage("a LALRPOP grammar has its lexer in it, and takes no --lexer");
            }
            Format::Rust if !is_rust => {
                return usage(
                    "the --lexer of a Rust grammar is the Rust file that defines its token enum",
                );
            }
            Format::Yacc | Format::Bnf | Format::Ebnf if is_rust => {
                return usage("the --lexer of a yacc or BNF grammar is a flex file");
            }
            _ => {}
        }
    }
    if files.name.is_some() && format != Format::Rust {
        return usage("--name chooses among the parsers of a Rust file; --start chooses a rule");
    }
    Ok(request)
}

fn failure(refusal: Refusal, files: &Files) -> Failure {
    let file = source::display_name(&files.file);
    let advice = "pass the file that defines it with --lexer FILE";
    Failure::Usage(match refusal {
        Refusal::Problems(problems) => return Failure::Problems(problems),
        Refusal::Unreadable(unreadable) => return unreadable.into(),
        Refusal::NoMacro => format!(
            "{file} has no `grammar!`, `#[derive(Parser)]`, `#[syntax]` or `#[derive(Lexer)]`"
        ),
        Refusal::UnknownName(names) => format!("--name must be one of: {}", names.join(", ")),
        Refusal::SeveralNames(names) => format!(
            "{file} has several: choose one of {} with --name",
            names.join(", ")
        ),
        Refusal::LostEnum(name, _) if let Some(lexer) = &files.lexer => {
            let lexer = source::display_name(lexer);
            format!("{lexer} has no enum `{name}` with `#[derive(Lexer)]`")
        }
        Refusal::LostEnum(name, paths) if paths.is_empty() => {
            format!("cannot find an enum `{name}` with `#[derive(Lexer)]` in this crate; {advice}")
        }
        Refusal::LostEnum(name, paths) => {
            let paths: Vec<_> = paths
                .iter()
                .map(|path| source::display_name(path))
                .collect();
            format!(
                "`{name}` could be the enum in any of {}; {advice}",
                paths.join(", ")
            )
        }
        Refusal::UnknownStart => {
            let name = files.start.as_deref().unwrap_or_default();
            format!("--start: no rule is called `{name}`; `lexparse sets` lists the rules")
        }
    })
}
