//! `lexparse check`: sizes, problems and, on request, the classes that the grammar is in.

use std::io::Write;

use lexparse_codegen::syntax::parser::Backend;
use lexparse_core::conflict;
use lexparse_core::diagnostic::Diagnostic;
use lexparse_core::lr::{self, Algorithm, ConflictCounts, Table};
use serde_json::{Value, json};

use super::forks::{self, Fork};
use super::{Session, build};
use crate::args::Check;
use crate::failure::{Failure, Outcome};
use crate::language::Language;
use crate::load::{self, Contents};
use crate::progress;
use crate::read::Subject;
use crate::source::Problem;
use crate::text::count;
use crate::theory::ll1;

/// What has been found so far, as lines for a person and as keys for a script.
struct Findings {
    lines: Vec<String>,
    json: Value,
    problems: Vec<Problem>,
}

pub fn run(session: &mut Session, args: &Check) -> Outcome {
    let findings = match load::contents(&mut session.sources, &args.files)? {
        Contents::One(subject) => Findings::of(*subject, args)?,
        Contents::Several(subjects) => Findings::of_several(subjects, args)?,
    };
    let ok = findings.is_ok();
    let Findings {
        lines,
        mut json,
        problems,
    } = findings;
    if args.json.wanted {
        json["ok"] = ok.into();
        json["diagnostics"] = problems
            .iter()
            .map(|problem| problem.json(&session.sources))
            .collect();
        session.print_json(&json)?;
    } else {
        session.show(&problems);
        lines
            .iter()
            .try_for_each(|line| writeln!(session.out, "{line}"))?;
    }
    ok.then_some(()).ok_or(Failure::Reported)
}

impl Findings {
    fn new() -> Self {
        let keys = [
            "algorithm",
            "terminals",
            "rules",
            "productions",
            "states",
            "shift_reduce",
            "reduce_reduce",
            "conflicts",
            "lexer",
            "classes",
            "forks",
            "backend",
            "parsers",
        ];
        let json = keys.into_iter().map(|key| (key, Value::Null)).collect();
        Self {
            lines: Vec::new(),
            json,
            problems: Vec::new(),
        }
    }

    fn of(subject: Outcome<Subject>, args: &Check) -> Outcome<Self> {
        let mut findings = Self::new();
        match subject.and_then(|subject| findings.examine(&subject, args)) {
            Err(Failure::Problems(problems)) => findings.problems.extend(problems),
            other => other?,
        }
        Ok(findings)
    }

    fn of_several(subjects: Vec<(String, Outcome<Subject>)>, args: &Check) -> Outcome<Self> {
        let (mut all, mut parsers) = (Self::new(), Vec::new());
        for (name, subject) in subjects {
            let mut one = Self::of(subject, args)?;
            all.lines.push(format!("{name}:"));
            all.lines
                .extend(one.lines.iter().map(|line| format!("  {line}")));
            (one.json["ok"], one.json["name"]) = (one.is_ok().into(), name.into());
            all.problems.extend(one.problems);
            parsers.push(one.json);
        }
        all.json["parsers"] = parsers.into();
        Ok(all)
    }

    fn is_ok(&self) -> bool {
        !self.problems.iter().any(|problem| problem.is_error)
    }

    fn examine(&mut self, subject: &Subject, args: &Check) -> Outcome {
        self.problems.extend_from_slice(&subject.warnings);
        self.problems.extend_from_slice(&subject.advice);
        if let Some(lexicon) = &subject.lexicon {
            let (patterns, states) = (lexicon.spec.rules.len(), lexicon.minimal().states.len());
            self.lines.push(format!(
                "lexer: {}, {}",
                count(patterns, "pattern"),
                count(states, "state")
            ));
            self.json["lexer"] = json!({"patterns": patterns, "states": states});
        }
        let Some(language) = &subject.language else {
            return Ok(());
        };
        let algorithm = args.choice.lr_or_ll1(language)?;
        self.json["algorithm"] = algorithm.map_or("ll1", Algorithm::name).into();
        self.problems.extend(language.faults());
        self.sizes(language);
        match algorithm {
            Some(algorithm) => self.lr(language, algorithm)?,
            None => self.ll1(language),
        }
        if args.classify {
            let classes = progress::during("classifying", || classify(language))?;
            self.json["classes"] = classes.iter().map(|&(key, _, is)| (key, is)).collect();
            let verdicts =
                classes.map(|(_, name, is)| format!("{name} {}", if is { "yes" } else { "no" }));
            let caveat = if language.grammar.levels.is_empty() {
                ""
            } else {
                " (without precedence)"
            };
            self.lines
                .push(format!("classes{caveat}: {}", verdicts.join(", ")));
        }
        Ok(())
    }

    fn sizes(&mut self, language: &Language) {
        let grammar = &language.grammar;
        let productions = language
            .rules()
            .map(|rule| grammar.rules[rule].productions.len())
            .sum();
        let sizes = [
            ("terminal", grammar.terminals.len() - 1),
            ("rule", language.rules().count()),
            ("production", productions),
        ];
        self.lines.push(format!(
            "grammar: {}",
            sizes.map(|(noun, size)| count(size, noun)).join(", ")
        ));
        for (noun, size) in sizes {
            self.json[format!("{noun}s")] = size.into();
        }
    }

    fn lr(&mut self, language: &Language, algorithm: Algorithm) -> Outcome {
        let mut table = build(language, algorithm)?;
        self.problems.extend(review(language, &mut table, false));
        let (counts, states) = (table.conflict_counts(), table.automaton.states.len());
        self.json["states"] = states.into();
        self.json["shift_reduce"] = counts.shift_reduce.into();
        self.json["reduce_reduce"] = counts.reduce_reduce.into();
        self.json["conflicts"] = (counts.shift_reduce + counts.reduce_reduce).into();
        let expected = if language.expects(&table) && !table.conflicts.is_empty() {
            ", as expected"
        } else {
            ""
        };
        self.lines.push(format!(
            "{}: {}, {}{expected}",
            algorithm.name(),
            count(states, "state"),
            describe(counts)
        ));
        if let Some(backend) = language.backend {
            let name = match backend {
                Backend::Direct => "direct",
                Backend::Tables => "tables",
            };
            self.lines.push(format!("backend: {name}"));
            self.json["backend"] = name.into();
        }
        if algorithm == Algorithm::Glr {
            let forks = forks::of(&language.grammar, &table);
            self.lines.extend(forks.iter().map(Fork::describe));
            self.json["forks"] = forks.iter().map(Fork::json).collect();
        }
        Ok(())
    }

    fn ll1(&mut self, language: &Language) {
        let table = ll1::Table::new(&language.grammar);
        self.problems.extend(
            table
                .explain(&language.grammar)
                .into_iter()
                .map(Problem::from),
        );
        self.json["conflicts"] = table.conflict_count().into();
        self.lines.push(format!(
            "ll1: {}",
            count(table.conflict_count(), "conflict")
        ));
    }
}

fn describe(counts: ConflictCounts) -> String {
    let ConflictCounts {
        shift_reduce,
        reduce_reduce,
    } = counts;
    match shift_reduce + reduce_reduce {
        0 => "no conflicts".to_owned(),
        _ => format!("{shift_reduce} shift/reduce and {reduce_reduce} reduce/reduce conflicts"),
    }
}

/// What is wrong with `table`. Conflicts that `%expect` allows are warnings, and only if `all`.
pub fn review(language: &Language, table: &mut Table, all: bool) -> Vec<Problem> {
    let (grammar, dialect) = (&language.grammar, language.dialect);
    let explain = |table: &Table| {
        progress::during("explaining conflicts", || {
            conflict::explain(grammar, table, dialect)
        })
    };
    let forks = table.algorithm == Algorithm::Glr;
    if language.expects(table) && !table.conflicts.is_empty() && !forks {
        return all
            .then(|| explain(table))
            .into_iter()
            .flatten()
            .map(Problem::warning)
            .collect();
    }
    let mut problems = Vec::new();
    if let Some((expected, location)) = language.expected.filter(|_| !language.expects(table)) {
        let message = format!(
            "expected {}, but there are {}",
            describe(expected),
            describe(table.conflict_counts())
        );
        problems.push(Diagnostic::error(location, message).into());
    }
    // The macros stop at such an error, which would explain most conflicts anyway.
    if !language.faults().iter().any(|fault| fault.is_error) {
        let diagnostics = progress::during("explaining conflicts", || {
            lexparse_core::review(grammar, table, dialect)
        });
        problems.extend(language.unsilenced(diagnostics).map(Problem::from));
    }
    problems
}

/// The key, name and membership of each class. They are classes of plain grammars.
fn classify(language: &Language) -> Outcome<[(&'static str, &'static str, bool); 5]> {
    let mut plain = language.grammar.clone();
    plain
        .terminals
        .iter_mut()
        .for_each(|terminal| terminal.precedence = None);
    plain
        .productions
        .iter_mut()
        .for_each(|production| production.preference = None);
    let counts = |algorithm| lr::build(&plain, algorithm).map(|table| table.conflict_counts());
    let is = |algorithm| counts(algorithm).map(|counts| counts == ConflictCounts::default());
    let merged = counts(Algorithm::Lalr)?;
    let lalr = merged == ConflictCounts::default();
    // Merging adds no shift/reduce conflict, and IELR has a conflict just when canonical LR(1) does.
    let lr1 = lalr || merged.shift_reduce == 0 && is(Algorithm::Ielr)?;
    Ok([
        (
            "ll1",
            "LL(1)",
            ll1::Table::new(&plain).conflict_count() == 0,
        ),
        ("lr0", "LR(0)", lalr && is(Algorithm::Lr0)?),
        ("slr", "SLR", lalr && is(Algorithm::Slr)?),
        ("lalr", "LALR", lalr),
        ("lr1", "LR(1)", lr1),
    ])
}
