//! `lexparse parse`: whole files through the engine that the macros' parsers run on.

use std::io::Write;
use std::path::Path;

use lexparse_core::lr::Algorithm;
use lexparse_runtime::{Node, NodeKind, Tree};
use serde_json::{Value, json};

use super::input::{Text, named_terminals};
use super::{Session, build, warn_of_conflicts};
use crate::args::{Method, Parse};
use crate::engine::{Engine, Input};
use crate::failure::{Failure, Outcome};
use crate::limits::SNIPPETS;
use crate::source::Problem;
use crate::text::{count, printable};

pub fn run(session: &mut Session, args: &Parse) -> Outcome {
    let subject = session.subject(&args.files)?;
    let language = subject.language()?;
    let not_lr = || {
        Failure::Usage(
            "`parse` runs an LR parser: for `ll1` and `descent`, use `lexparse trace`".into(),
        )
    };
    let algorithm = args
        .choice
        .algorithm
        .map_or(Some(language.algorithm), Method::lr);
    let algorithm: Algorithm = algorithm.ok_or_else(not_lr)?;
    let mut faults = language.faults();
    faults.retain(|fault| fault.is_error);
    if !faults.is_empty() {
        return Err(Failure::Problems(faults));
    }
    let table = build(language, algorithm)?;
    warn_of_conflicts(language, &table);
    let engine = Engine::new(language, &table)?;
    let lexicon = subject.text_lexer().filter(|_| !args.tokens);

    let (mut results, mut invalid, mut unreadable) = (Vec::new(), 0, None);
    for path in &args.inputs {
        let text = match Text::load(path, &args.files, lexicon.is_some_and(|it| !it.spec.utf8)) {
            Ok(text) => text,
            // The other files are still worth parsing.
            Err(Failure::Usage(why)) => {
                results.push(unread_json(path, &why));
                unreadable
                    .replace(why)
                    .inspect(|earlier| super::complain(earlier));
                continue;
            }
            Err(other) => return Err(other),
        };
        let tree = match lexicon {
            Some(lexicon) => engine.tree(&text.bytes, Input::Lexed(lexicon)),
            None => {
                let tokens = named_terminals(language, &String::from_utf8_lossy(&text.bytes));
                engine.tree(&text.bytes, Input::Given(&tokens))
            }
        };
        invalid += usize::from(!tree.errors().is_empty());
        match args.json.wanted {
            true => results.push(file_json(&text, &tree, args.tree)),
            false => print(session, &text, &tree, args)?,
        }
    }
    if args.json.wanted {
        let ok = invalid == 0 && unreadable.is_none();
        session.print_json(&json!({"ok": ok, "files": results}))?;
    } else if invalid > 0 && args.inputs.len() > 1 {
        super::remark(&format!(
            "{invalid} of {} not valid",
            count(args.inputs.len(), "file")
        ));
    }
    match unreadable {
        Some(why) => Err(Failure::Usage(why)),
        None => (invalid == 0).then_some(()).ok_or(Failure::Reported),
    }
}

fn print(session: &mut Session, text: &Text, tree: &Tree<[u8], ()>, args: &Parse) -> Outcome {
    let errors = tree.errors();
    let (problems, sources) = text.problems(&errors[..errors.len().min(SNIPPETS)]);
    for problem in problems {
        super::remark(&(Problem::from(problem).render(&sources) + "\n"));
    }
    if errors.len() > SNIPPETS {
        let more = errors.len() - SNIPPETS;
        super::remark(&format!(
            "error: {more} more in this file are not shown; --json lists all\n"
        ));
    }
    if args.tree && args.inputs.len() > 1 {
        writeln!(session.out, "{}:", printable(&text.name))?;
    }
    if args.tree {
        session.out.write_all(tree.dump().as_bytes())?;
    }
    Ok(())
}

fn unread_json(path: &Path, why: &str) -> Value {
    json!({"file": path.to_string_lossy(), "ok": false, "unreadable": why, "errors": [], "tree": null})
}

fn file_json(text: &Text, tree: &Tree<[u8], ()>, with_tree: bool) -> Value {
    let (problems, sources) = text.problems(tree.errors());
    let errors = problems
        .into_iter()
        .zip(tree.errors())
        .map(|(problem, error)| {
            let mut object = Problem::from(problem).json(&sources);
            (object["start"], object["end"]) = (error.span().start.into(), error.span().end.into());
            object["expected"] = error.expected().collect();
            object
        });
    json!({
        "file": text.name,
        "ok": tree.errors().is_empty(),
        "unreadable": null,
        "errors": errors.collect::<Value>(),
        "tree": with_tree.then(|| nodes_json(tree.root())),
    })
}

/// A flat list with the root first, since nested JSON would take recursion to write and to read.
fn nodes_json(root: Node<[u8]>) -> Value {
    let (mut nodes, mut objects) = (vec![root], Vec::new());
    while let Some(&node) = nodes.get(objects.len()) {
        let first_child = nodes.len();
        nodes.extend(node.children());
        let (kind, span) = (format!("{:?}", node.kind()).to_lowercase(), node.span());
        let mut object =
            json!({"kind": kind, "name": node.name(), "start": span.start, "end": span.end});
        match node.kind() {
            NodeKind::Rule | NodeKind::Error => {
                object["children"] = (first_child..nodes.len()).collect()
            }
            _ => object["text"] = String::from_utf8_lossy(node.text()).into(),
        }
        objects.push(object);
    }
    objects.into()
}
