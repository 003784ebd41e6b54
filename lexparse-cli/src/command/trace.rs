//! `lexparse trace`: each step of a parse, then the derivation and the tree.
//!
//! Stacks, inputs and forms are cut to what is near the action, so the output grows linearly.

use std::io::{self, Write};

use lexparse_core::grammar::{Grammar, Symbol, TerminalId};
use lexparse_core::id::Id;
use serde_json::{Value, json};

use super::Session;
use super::input::Text;
use super::stepwise::{self, Parse};
use crate::args::Trace;
use crate::cells;
use crate::failure::{Failure, Outcome};
use crate::lexicon::{Lexicon, Token, TokenKind};
use crate::source::Problem;
use crate::text::{self, BOLD, printable};
use crate::theory::forks::Fate;
use crate::theory::trace::{Move, Step};
use crate::theory::tree::{Derivation, NodeId, Order};

/// How many entries of a stack, an input or each side of a form are shown.
const REACH: usize = 20;
/// How many levels of a tree are shown by indentation.
const INDENTS: usize = 60;
/// How many steps are shown of a parse that ran out of them.
const STEPS_BEFORE_LIMIT: usize = 50;

pub fn run(session: &mut Session, args: &Trace) -> Outcome {
    let subject = session.subject(&args.files)?;
    let language = match (&subject.language, &subject.lexicon) {
        (None, Some(lexicon)) => return list_tokens(session, lexicon, args),
        _ => subject.language()?,
    };
    let mut parse = stepwise::run(session, &subject, &args.choice, &args.files, &args.input)?;
    if parse.cut_short {
        parse.tracer.steps.truncate(STEPS_BEFORE_LIMIT);
    }
    let view = View {
        grammar: &language.grammar,
        parse: &parse,
    };
    if args.json.wanted {
        let mut object = view.json();
        object["error"] = parse
            .result
            .as_ref()
            .err()
            .map(|error| Problem::from(error.clone()).json(&session.sources))
            .into();
        session.print_json(&object)?;
        return parse.result.map(drop).map_err(|_| Failure::Reported);
    }
    view.steps(&mut session.out)?;
    let derivation = parse.result.as_ref().map_err(Clone::clone)?;
    view.derivation(&mut session.out, derivation)?;
    Ok(view.tree(&mut session.out, derivation)?)
}

fn token_json(name: Option<&str>, text: &Text, token: &Token) -> Value {
    json!({"terminal": name, "text": text.of(token), "start": token.range.start, "end": token.range.end})
}

fn list_tokens(session: &mut Session, lexicon: &Lexicon, args: &Trace) -> Outcome {
    let text = Text::read(&args.input, &args.files, !lexicon.spec.utf8)?;
    let tokens = lexicon.tokens(&text.bytes, None);
    let name = |token: &Token| {
        token
            .terminal()
            .map(|terminal| lexicon.names[terminal].as_str())
    };
    let error = tokens.iter().find_map(|token| match &token.kind {
        TokenKind::Error(why) => Some(text.error(&mut session.sources, Some(token), why.clone())),
        TokenKind::Terminal(_) => None,
    });
    if args.json.wanted {
        let tokens: Value = tokens
            .iter()
            .map(|token| token_json(name(token), &text, token))
            .collect();
        let problem = error
            .clone()
            .map(|error| Problem::from(error).json(&session.sources));
        session.print_json(
            &json!({"accepted": error.is_none(), "tokens": tokens, "error": problem}),
        )?;
        return error.map_or(Ok(()), |_| Err(Failure::Reported));
    }
    let mut rows = vec![["Span", "Token", "Text"].map(str::to_owned).to_vec()];
    rows.extend(tokens.iter().map(|token| {
        vec![
            format!("{:?}", token.range),
            name(token).unwrap_or("(error)").to_owned(),
            format!("{:?}", text.of(token)),
        ]
    }));
    text::write_columns(&mut session.out, &rows)?;
    error.map_or(Ok(()), |error| Err(error.into()))
}

struct View<'a> {
    grammar: &'a Grammar,
    parse: &'a Parse<'a>,
}

impl View<'_> {
    fn token_name(&self, token: &Token) -> Option<&str> {
        token
            .terminal()
            .map(|terminal| self.grammar.terminals[terminal].name.as_str())
    }

    /// An LR stack grows to the right, and a top-down one to the left, towards the input it predicts.
    fn stack(&self, step: &Step) -> String {
        let mut cells = self.parse.tracer.cells(step.stack);
        let entries = cells
            .by_ref()
            .take(REACH)
            .map(|cell| match (cell.state, cell.below) {
                (Some(state), None) => state.index().to_string(),
                (Some(state), Some(_)) => {
                    format!("{} {}", self.grammar.name(cell.symbol), state.index())
                }
                (None, _) => self.grammar.name(cell.symbol).to_owned(),
            });
        let mut entries: Vec<_> = entries.collect();
        entries.extend(cells.next().map(|_| "…".to_owned()));
        if self.parse.table.is_some() {
            entries.reverse();
        }
        entries.join(" ")
    }

    fn input(&self, step: &Step) -> String {
        let rest = &self.parse.tokens[step.position..];
        let name = |token| {
            self.token_name(token).map_or_else(
                || {
                    printable(&self.parse.text.of(token))
                        .chars()
                        .take(REACH)
                        .collect()
                },
                str::to_owned,
            )
        };
        let end = if rest.len() > REACH {
            "…"
        } else {
            &self.grammar.terminals[TerminalId::END].name
        };
        rest.iter()
            .take(REACH)
            .map(name)
            .chain([end.to_owned()])
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// The action's name, and what it acts on.
    fn action(&self, action: Move) -> (&'static str, String) {
        match action {
            Move::Shift(state) => ("shift", state.index().to_string()),
            Move::Reduce(production) => ("reduce", text::production(self.grammar, production)),
            Move::Expand(production) => ("expand", text::production(self.grammar, production)),
            Move::Match(terminal) => ("match", self.grammar.terminals[terminal].name.clone()),
            Move::Backtrack => ("backtrack", String::new()),
            Move::Accept => ("accept", String::new()),
            Move::Error => ("error", String::new()),
        }
    }

    fn branches(&self, step: &Step) -> Vec<(Move, Fate)> {
        let Parse { tracer, table, .. } = self.parse;
        table
            .as_ref()
            .map_or(Vec::new(), |table| tracer.branches(table, step))
    }

    fn branch(&self, (action, fate): (Move, Fate)) -> String {
        let ending = match fate {
            Fate::Fails(position) => match self.parse.tokens.get(position) {
                Some(token) => format!(
                    "fails at token {}, `{}`",
                    position + 1,
                    printable(&self.parse.text.of(token))
                ),
                None => "fails at the end of input".to_owned(),
            },
            Fate::Accepts => "parses too".to_owned(),
            Fate::Open => "is not followed here".to_owned(),
        };
        let (action, object) = self.action(action);
        format!("{} {ending}", format!("{action} {object}").trim_end())
    }

    /// The fork, conflict or decision behind an LR step.
    fn remark(&self, step: &Step) -> Option<String> {
        let branches: Vec<_> = self
            .branches(step)
            .into_iter()
            .map(|it| self.branch(it))
            .collect();
        if !branches.is_empty() {
            return Some(format!("  (fork: {})", branches.join("; ")));
        }
        let state = self.parse.tracer.cells(step.stack).next()?.state?;
        let next = self
            .parse
            .tokens
            .get(step.position)
            .map_or(Some(TerminalId::END), Token::terminal)?;
        let cell = cells::at(self.parse.table.as_ref()?, state, next);
        (!cell.is_plain()).then(|| format!("  ({})", cell.remark(self.grammar)))
    }

    fn steps(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut rows = vec![
            ["Step", "Stack", "Input", "Action"]
                .map(str::to_owned)
                .to_vec(),
        ];
        for (step, number) in self.parse.tracer.steps.iter().zip(1..) {
            let (action, object) = self.action(step.action);
            let action = format!("{action} {object}{}", self.remark(step).unwrap_or_default());
            rows.push(vec![
                format!("{number}"),
                self.stack(step),
                self.input(step),
                action,
            ]);
        }
        text::write_columns(out, &rows)?;
        writeln!(out, "{}", if self.parse.cut_short { "…\n" } else { "" })
    }

    fn derivation(&self, out: &mut dyn Write, derivation: &Derivation) -> io::Result<()> {
        let grammar = self.grammar;
        let order = if derivation.order == Order::Leftmost {
            "Leftmost"
        } else {
            "Rightmost"
        };
        let start = &grammar.rules[grammar.productions[derivation.productions[0]].rule].name;
        writeln!(out, "{BOLD}{order} derivation{BOLD:#}\n   {start}")?;
        for form in derivation.forms(grammar, REACH) {
            let names: Vec<_> = form
                .iter()
                .map(|symbol| symbol.map_or("…", |symbol| grammar.name(symbol)))
                .collect();
            writeln!(
                out,
                "=> {}",
                if names.is_empty() {
                    "ε".to_owned()
                } else {
                    names.join(" ")
                }
            )?;
        }
        writeln!(out)
    }

    fn tree(&self, out: &mut dyn Write, derivation: &Derivation) -> io::Result<()> {
        writeln!(out, "{BOLD}Tree{BOLD:#}")?;
        let nodes = derivation.tree(self.grammar);
        // For each level above the current node, whether more siblings follow there.
        let (mut pending, mut more) = (vec![(NodeId::new(0), 0, false)], Vec::new());
        while let Some((id, depth, has_next)) = pending.pop() {
            more.truncate(depth);
            more.push(has_next);
            if depth > INDENTS {
                write!(out, "(depth {depth}) ")?;
            } else if let [_, above @ .., _] = &more[..] {
                above
                    .iter()
                    .try_for_each(|&more| write!(out, "{}", if more { "│  " } else { "   " }))?;
                write!(out, "{}", if has_next { "├─ " } else { "└─ " })?;
            }
            writeln!(out, "{}", self.parse.label(self.grammar, &nodes[id], " "))?;
            pending.extend(
                nodes[id]
                    .children
                    .iter()
                    .rev()
                    .enumerate()
                    .map(|(from_end, &child)| (child, depth + 1, from_end > 0)),
            );
        }
        Ok(())
    }

    fn json(&self) -> Value {
        let (grammar, parse) = (self.grammar, self.parse);
        let action = |action: Move| {
            let (name, production) = self.action(action);
            let production =
                matches!(action, Move::Reduce(_) | Move::Expand(_)).then_some(production);
            json!({"action": name, "production": production})
        };
        let branch = |(not_taken, fate)| {
            let mut object = action(not_taken);
            object["fails_at"] = match fate {
                Fate::Fails(position) => position.into(),
                Fate::Accepts | Fate::Open => Value::Null,
            };
            object
        };
        let step = |step: &Step| {
            let mut object = action(step.action);
            (object["stack"], object["position"]) = (self.stack(step).into(), step.position.into());
            let branches: Vec<_> = self.branches(step).into_iter().map(branch).collect();
            if !branches.is_empty() {
                object["fork"] = branches.into();
            }
            object
        };
        let mut object =
            json!({"accepted": parse.result.is_ok(), "derivation": null, "tree": null});
        object["tokens"] = parse
            .tokens
            .iter()
            .map(|token| token_json(self.token_name(token), &parse.text, token))
            .collect();
        object["steps"] = parse.tracer.steps.iter().map(step).collect();
        if let Ok(derivation) = &parse.result {
            object["derivation"] = derivation
                .productions
                .iter()
                .map(|&id| text::production(grammar, id))
                .collect();
            let nodes = derivation.tree(grammar).into_iter().map(|node| match node.symbol {
                Symbol::Terminal(_) => json!({"symbol": grammar.name(node.symbol), "token": node.token.filter(|&at| at < parse.tokens.len())}),
                Symbol::Rule(_) => json!({"symbol": grammar.name(node.symbol), "children": node.children.iter().map(|id| id.index()).collect::<Value>()}),
            });
            object["tree"] = nodes.collect();
        }
        object
    }
}
