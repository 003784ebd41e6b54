//! Parses an input one recorded step at a time, for `trace` and for `graph`'s tree.

use lexparse_core::diagnostic::Diagnostic;
use lexparse_core::grammar::{Grammar, Sets, TerminalId};
use lexparse_core::lr::{Algorithm, Table};

use super::input::{Text, named_terminals};
use super::{Session, build, warn_of_conflicts};
use crate::args::{Choice, Files, Input, Method};
use crate::engine::{self, Engine};
use crate::failure::{Failure, Outcome};
use crate::language::Language;
use crate::lexicon::{Token, TokenKind};
use crate::read::Subject;
use crate::source::Problem;
use crate::text::{self, printable};
use crate::theory::left_recursion::left_recursive;
use crate::theory::ll1;
use crate::theory::recogniser::Recogniser;
use crate::theory::trace::{Tracer, Verdict};
use crate::theory::tree::{Derivation, Node};

/// The most terminals that a message lists as expected.
const EXPECTED: usize = 30;

/// A finished parse, good or bad.
pub struct Parse<'a> {
    pub text: Text,
    pub tokens: Vec<Token>,
    pub tracer: Tracer<'a>,
    /// The table of an LR parse.
    pub table: Option<Table>,
    /// The derivation, or why there is none.
    pub result: Result<Derivation, Diagnostic>,
    /// Whether the step limit ended it.
    pub cut_short: bool,
}

impl Parse<'_> {
    /// The symbol of `node`, then `separator` and its text if that says more, or `ε`.
    pub fn label(&self, grammar: &Grammar, node: &Node, separator: &str) -> String {
        let name = grammar.name(node.symbol);
        match node
            .token
            .and_then(|at| self.tokens.get(at))
            .map(|token| self.text.of(token))
        {
            Some(text) if name.trim_matches(['"', '\'']) != text && name != text => {
                format!("{name}{separator}{text:?}")
            }
            None if node.token.is_none() && node.children.is_empty() => {
                format!("{name}{separator}ε")
            }
            _ => name.to_owned(),
        }
    }
}

/// Parses the text that `input` names.
pub fn run<'a>(
    session: &mut Session,
    subject: &'a Subject,
    choice: &Choice,
    files: &Files,
    input: &Input,
) -> Outcome<Parse<'a>> {
    let language = subject.language()?;
    let grammar = &language.grammar;
    let lexicon = subject.text_lexer().filter(|_| !input.tokens);
    let text = Text::read(
        input,
        files,
        lexicon.is_some_and(|lexicon| !lexicon.spec.utf8),
    )?;
    let algorithm = choice
        .algorithm
        .map_or(Some(language.algorithm), Method::lr);
    let is_contextual = !language.contextual.is_empty();
    let mut table = algorithm
        .or(is_contextual.then_some(language.algorithm))
        .map(|algorithm| build(language, algorithm))
        .transpose()?;
    let mut tokens = match lexicon {
        Some(lexicon) => {
            let context = table.as_ref().filter(|_| is_contextual);
            lexicon.tokens(
                &text.bytes,
                context.map(|table| {
                    Recogniser::new(grammar, &table.automaton).steering(&language.contextual)
                }),
            )
        }
        None => named_terminals(language, &String::from_utf8_lossy(&text.bytes)),
    };
    // The engine decides at each fork, and so which tokens there are.
    let mut reading = engine::Reading::default();
    if let Some(table) = table.as_ref().filter(|it| it.algorithm == Algorithm::Glr) {
        let source = lexicon.map_or(engine::Input::Given(&tokens), engine::Input::Lexed);
        reading = Engine::new(language, table)?.reading(&text.bytes, source);
        let end = reading.tokens.last().map_or(0, |token| token.range.end);
        let is_read = |token: &Token| token.range.start < end && token.range.end <= end;
        let read = tokens.iter().take_while(|token| is_read(token)).count();
        tokens.splice(
            ..read,
            reading
                .tokens
                .drain(..)
                .filter(|it| it.terminal() != Some(TerminalId::END)),
        );
    }
    table = table.filter(|_| algorithm.is_some());
    let mut tracer = Tracer::new(
        grammar,
        tokens.iter().map(Token::terminal).collect(),
        input.max_steps,
    );
    let verdict = match &table {
        Some(table) => {
            warn_of_conflicts(language, table);
            tracer.lr(table, &reading.moves)
        }
        None if choice.algorithm == Some(Method::Descent) => tracer.top_down(None),
        None => {
            let table = ll1::Table::new(grammar);
            if table.conflict_count() > 0 {
                return Err(Failure::Problems(
                    table
                        .explain(grammar)
                        .into_iter()
                        .map(Problem::from)
                        .collect(),
                ));
            }
            tracer.top_down(Some(&table))
        }
    };
    let cut_short = matches!(verdict, Verdict::OutOfSteps);
    let engine_error = text
        .diagnostics(&mut session.sources, reading.error.as_slice())
        .pop();
    let result = match (verdict, engine_error.filter(|_| !cut_short)) {
        (_, Some(error)) => Err(error),
        (Verdict::Accepted(derivation), _) => Ok(derivation),
        (Verdict::Rejected(position, mut expected), _) => {
            grammar.error.inspect(|&error| expected.remove(error));
            let token = tokens.get(position);
            let message = match token.map(|token| (&token.kind, text.of(token))) {
                None => "unexpected end of input".to_owned(),
                Some((TokenKind::Terminal(_), found)) => {
                    format!("unexpected `{}`", printable(&found))
                }
                Some((TokenKind::Error(why), _)) => why.clone(),
            };
            let name = |id| {
                if id == TerminalId::END {
                    "end of input".to_owned()
                } else {
                    format!("`{}`", grammar.terminals[id].name)
                }
            };
            let mut names: Vec<_> = language
                .terminals()
                .filter(|&id| expected.contains(id))
                .map(name)
                .collect();
            if names.len() > EXPECTED {
                names.splice(EXPECTED.., ["…".to_owned()]);
            }
            let mut error = text.error(&mut session.sources, token, message);
            if lexicon.is_some_and(|lexicon| !lexicon.callbacks.is_empty()) {
                error = error.help("the command does not run the lexer's callbacks; if one decides the tokens here, give their names with --tokens");
            }
            Err(if names.is_empty() {
                error
            } else {
                error.note(format!("expected {}", names.join(", ")))
            })
        }
        (Verdict::OutOfSteps, _) => {
            let position = tracer.steps.last().map_or(0, |step| step.position);
            let message = format!(
                "the parser reached the limit of {} here",
                text::count(input.max_steps, "step")
            );
            Err(text
                .error(&mut session.sources, tokens.get(position), message)
                .help(advice(language, table.is_some())))
        }
    };
    Ok(Parse {
        text,
        tokens,
        tracer,
        table,
        result,
        cut_short,
    })
}

fn advice(language: &Language, is_lr: bool) -> String {
    let (sets, recursive) = (
        Sets::new(&language.grammar),
        left_recursive(&language.grammar),
    );
    match language
        .rules()
        .find(|&rule| !is_lr && recursive[rule] && sets.reachable(rule))
    {
        Some(rule) => format!(
            "`{}` is left-recursive, so recursive descent can expand it for ever; `lexparse transform` removes left recursion",
            language.grammar.rules[rule].name
        ),
        None => "raise the limit with --max-steps".to_owned(),
    }
}
