//! One module for each command, and what they share: the files read and the way to end.

mod check;
mod forks;
mod generate;
mod graph;
mod input;
mod parse;
mod sets;
mod stepwise;
mod table;
mod trace;

use std::io::{BufWriter, ErrorKind, Write};
use std::process::ExitCode;

use lexparse_core::lr::{self, Algorithm, Table};
use serde_json::Value;

use crate::args::{self, Choice, Command, Files, Method, Output};
use crate::failure::{Failure, Outcome};
use crate::language::Language;
use crate::limits::SNIPPETS;
use crate::read::{self, Format, Subject};
use crate::source::{self, Problem, Sources};
use crate::text::{RED, printable};
use crate::theory::left_recursion;
use crate::theory::transform::{Rules, TooLarge};
use crate::{import, limits, load, progress, report};

/// What a running command reads from and writes to.
struct Session {
    sources: Sources,
    out: BufWriter<anstream::Stdout>,
}

/// Runs `command`, reports how it failed if it did, and gives the exit status.
pub fn run(command: &Command) -> ExitCode {
    let out = BufWriter::with_capacity(1 << 16, anstream::stdout());
    let session = &mut Session {
        sources: Sources::default(),
        out,
    };
    let outcome = match command {
        Command::Check(args) => check::run(session, args),
        Command::Sets(args) => sets::run(session, args),
        Command::Table(args) => table::run(session, args),
        Command::Trace(args) => trace::run(session, args),
        Command::Parse(args) => parse::run(session, args),
        Command::Graph(args) => graph::run(session, args),
        Command::Report(args) => report(session, args),
        Command::Transform(args) => transform(session, args),
        Command::Generate(args) => generate::run(session, args),
        Command::Import(args) => import(session, args),
    };
    let flushed = session.out.flush().map_err(Failure::Output);
    let (status, message) = match outcome.and(flushed) {
        Ok(()) => (0, None),
        Err(Failure::Output(error)) if error.kind() == ErrorKind::BrokenPipe => (0, None),
        Err(Failure::Output(error)) => (2, Some(format!("cannot write the output: {error}"))),
        Err(Failure::Usage(message)) => (2, Some(message)),
        Err(Failure::Refused(message)) => (1, Some(message)),
        Err(Failure::Reported) => (1, None),
        Err(Failure::Problems(problems)) => {
            session.show(&problems);
            (1, None)
        }
    };
    if let Some(message) = message {
        complain(&message);
    }
    ExitCode::from(status)
}

fn complain(message: &str) {
    remark(&format!("{RED}error{RED:#}: {}", printable(message)));
}

fn warn_of_conflicts(language: &Language, table: &Table) {
    if table.algorithm != Algorithm::Glr && !table.conflicts.is_empty() && !language.expects(table)
    {
        remark(
            "warning: the table has conflicts, in which the parser shifts, or else reduces the earliest production; `lexparse check` explains them, and `--algorithm glr` follows every action\n",
        );
    }
}

/// Writes a line to standard error. If that is closed there is nobody left to tell.
fn remark(line: &str) {
    let _ = writeln!(anstream::stderr(), "{line}");
}

impl Session {
    fn show(&self, problems: &[Problem]) {
        let (errors, warnings): (Vec<_>, Vec<_>) =
            problems.iter().partition(|problem| problem.is_error);
        for problems in [warnings, errors] {
            for problem in problems.iter().take(SNIPPETS) {
                remark(&(problem.render(&self.sources) + "\n"));
            }
            if let Some(next) = problems.get(SNIPPETS) {
                let (more, kind) = (problems.len() - SNIPPETS, next.severity());
                remark(&format!(
                    "{kind}: {more} more like these are not shown; `lexparse check --json` lists all\n"
                ));
            }
        }
    }

    /// Reads `files`, and shows what their readers warn of.
    fn subject(&mut self, files: &Files) -> Outcome<Subject> {
        let subject = load::subject(&mut self.sources, files, false)?;
        self.show(&subject.warnings);
        Ok(subject)
    }

    fn print_json(&mut self, value: &Value) -> Outcome {
        Ok(writeln!(self.out, "{value}")?)
    }

    /// Writes a finished `text`, so that a command that fails leaves an earlier file alone.
    fn deliver(&mut self, text: &str, output: &Output, files: &Files) -> Outcome {
        let Some(path) = output.path.as_ref().filter(|path| !source::is_dash(path)) else {
            return Ok(self.out.write_all(text.as_bytes())?);
        };
        let unwritable = |why: &dyn std::fmt::Display| {
            Failure::Usage(format!("cannot write {}: {why}", path.display()))
        };
        let mut inputs = files
            .lexer
            .iter()
            .chain([&files.file])
            .filter_map(|input| input.canonicalize().ok());
        if path
            .canonicalize()
            .is_ok_and(|path| inputs.any(|input| input == path))
        {
            return Err(unwritable(&"it is also the input; choose another name"));
        }
        std::fs::write(path, text).map_err(|error| unwritable(&error))
    }
}

impl Choice {
    /// The LR construction to use, or `None` for LL(1).
    fn lr_or_ll1(&self, language: &Language) -> Outcome<Option<Algorithm>> {
        match self.algorithm {
            None => Ok(Some(language.algorithm)),
            Some(Method::Descent) => Err(Failure::Usage(
                "`descent` has no table: use it with `lexparse trace`".into(),
            )),
            Some(method) => Ok(method.lr()),
        }
    }

    /// The LR construction to use.
    fn lr(&self, language: &Language) -> Outcome<Algorithm> {
        let not_lr = || {
            Failure::Usage(
                "`ll1` has no states to show: choose an LR algorithm, or use `lexparse table`"
                    .into(),
            )
        };
        self.lr_or_ll1(language)?.ok_or_else(not_lr)
    }
}

fn build(language: &Language, algorithm: Algorithm) -> Outcome<Table> {
    let task = format!("building the {} table", algorithm.name());
    Ok(progress::during(&task, || {
        lr::build(&language.grammar, algorithm)
    })?)
}

/// What `check` and `import` find wrong with `subject`, which was read from a file in `format`.
pub fn problems(mut subject: Subject, format: Format) -> Outcome<Vec<Problem>> {
    let mut problems = subject.warnings.clone();
    if let Some(language) = &mut subject.language {
        language.name_entries_apart();
        let mut table = build(language, language.algorithm)?;
        problems.extend(language.faults());
        problems.extend(check::review(language, &mut table, true));
    }
    if format != Format::Rust {
        match import::source(&subject) {
            Ok((_, more)) | Err(Failure::Problems(more)) => problems.extend(more),
            Err(other) => return Err(other),
        }
    }
    Ok(problems)
}

fn report(session: &mut Session, args: &args::Report) -> Outcome {
    let subject = session.subject(&args.files)?;
    let language = subject.language()?;
    let mut table = build(language, args.choice.lr(language)?)?;
    let mut problems = [subject.warnings.clone(), language.faults()].concat();
    problems.extend(check::review(language, &mut table, true));
    let page = progress::during("drawing the report", || {
        report::page(language, &table, &problems, &session.sources)
    });
    session.deliver(&page, &args.output, &args.files)
}

fn transform(session: &mut Session, args: &args::Transform) -> Outcome {
    let subject = session.subject(&args.files)?;
    let language = subject.language()?;
    let mut rules = Rules::new(&language.grammar);
    if rules
        .starts
        .iter()
        .any(|&start| rules.bodies[start].is_empty())
    {
        return Err(Failure::Problems(language.faults()));
    }
    let rewrite = || {
        if args.left_recursion || !args.left_factor {
            left_recursion::remove(&mut rules)?;
        }
        if args.left_factor || !args.left_recursion {
            rules.left_factor()?;
        }
        Ok(())
    };
    progress::during("transforming", rewrite).map_err(|TooLarge| {
        let limit = limits::TRANSFORMED_SYMBOLS;
        Failure::Refused(format!("the result is past the limit of {limit} symbols; transform a part of the grammar, with --start"))
    })?;
    if !language.grammar.levels.is_empty() {
        remark("warning: the result has no precedence declarations, so it may be ambiguous");
    }
    session.deliver(
        &read::bnf::write(language, &rules),
        &args.output,
        &args.files,
    )
}

fn import(session: &mut Session, args: &args::Import) -> Outcome {
    let subject = load::subject(&mut session.sources, &args.files, args.bytes)?;
    session.show(&subject.warnings);
    let (source, warnings) = progress::during("importing", || import::source(&subject))?;
    session.show(&warnings);
    session.deliver(&source, &args.output, &args.files)
}
