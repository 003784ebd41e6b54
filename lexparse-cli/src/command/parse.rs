//! Reads an input, splits it into tokens and parses it, for `trace` and for `graph`'s tree.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::HashMap;
use std::io::IsTerminal;
use std::path::Path;

use lexparse_core::diagnostic::Diagnostic;
use lexparse_core::grammar::{Grammar, Sets, TerminalId};
use lexparse_core::lr::Table;

use super::{Session, build, remark};
use crate::args::{Choice, Files, Input, Method};
use crate::failure::{Failure, Outcome};
use crate::language::Language;
use crate::lexicon::{Token, TokenKind};
use crate::read::Subject;
use crate::source::{self, Problem, Sources};
use crate::text::{self, printable};
use crate::theory::left_recursion::left_recursive;
use crate::theory::ll1;
use crate::theory::recogniser::Recogniser;
use crate::theory::trace::{Tracer, Verdict};
use crate::theory::tree::{Derivation, Node};

/// The most terminals that a message lists as expected.
const EXPECTED: usize = 30;

/// The text to parse.
pub struct Text {
    name: String,
    pub bytes: Vec<u8>,
}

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

impl Text {
    /// Reads the text that `input` names. A lexer of bytes gets them as they are.
    pub fn read(input: &Input, files: &Files, raw: bool) -> Outcome<Self> {
        let path = match (&input.text, &input.input) {
            (Some(text), _) if text.strip_prefix("--").is_some_and(is_flag_name) => {
                return Err(Failure::Usage(format!(
                    "unexpected argument '{text}'; to parse it as text, pass it with --input"
                )));
            }
            (Some(text), _) if text != "-" => {
                return Ok(Self {
                    name: "<input>".into(),
                    bytes: text.clone().into(),
                });
            }
            (None, None) if std::io::stdin().is_terminal() => {
                return Err(Failure::Usage(
                    "there is nothing to parse: give the text after the grammar, or --input FILE"
                        .into(),
                ));
            }
            (_, path) => path.as_deref().unwrap_or(Path::new("-")),
        };
        if source::is_dash(path)
            && files
                .lexer
                .iter()
                .chain([&files.file])
                .any(|file| source::is_dash(file))
        {
            return Err(Failure::Usage("standard input holds the grammar, so give the text as an argument or with --input FILE".into()));
        }
        let advised = |failure| match failure {
            Failure::Usage(message) if !path.exists() && !source::is_dash(path) => Failure::Usage(
                message + "; --input takes a file, and text goes straight after the grammar",
            ),
            other => other,
        };
        let (name, mut bytes) = (
            source::display_name(path),
            source::read_bytes(path).map_err(|error| advised(error.into()))?,
        );
        if !raw || source::has_wide_mark(&bytes) {
            bytes = source::decode(&bytes)
                .map_err(|why| Failure::Usage(format!("cannot read {name}: {why}")))?
                .into();
        }
        Ok(Self { name, bytes })
    }

    /// The text of `token`.
    pub fn of(&self, token: &Token) -> Cow<'_, str> {
        String::from_utf8_lossy(&self.bytes[token.range.clone()])
    }

    /// An error at `token`, or else just after the last thing in the text.
    pub fn error(
        &self,
        sources: &mut Sources,
        token: Option<&Token>,
        message: String,
    ) -> Diagnostic {
        let end = self.bytes.trim_ascii_end().len();
        let range = token.map_or(end..end, |token| token.range.clone());
        let [start, end] =
            [range.start, range.end].map(|at| String::from_utf8_lossy(&self.bytes[..at]).len());
        let file = sources.add(
            &self.name,
            String::from_utf8_lossy(&self.bytes).into_owned(),
        );
        let error = sources.error(file, start..end, message);
        match str::from_utf8(&self.bytes) {
            Ok(path) if Path::new(path).is_file() => error.note(format!(
                "To parse the file of this name, write `--input {path}`."
            )),
            _ => error,
        }
    }
}

fn is_flag_name(name: &str) -> bool {
    name.len() > 2 && name.chars().all(|c| c.is_ascii_lowercase() || c == '-')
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
    let mut table = algorithm
        .or(language.contextual.then_some(language.algorithm))
        .map(|algorithm| build(language, algorithm))
        .transpose()?;
    let tokens = match lexicon {
        Some(lexicon) => {
            let context = table.as_ref().filter(|_| language.contextual);
            lexicon.tokens(
                &text.bytes,
                context.map(|table| Recogniser::new(grammar, &table.automaton)),
            )
        }
        None => named_terminals(language, &String::from_utf8_lossy(&text.bytes)),
    };
    table = table.filter(|_| algorithm.is_some());
    let mut tracer = Tracer::new(
        grammar,
        tokens.iter().map(Token::terminal).collect(),
        input.max_steps,
    );
    let verdict = match &table {
        Some(table) => {
            if !table.conflicts.is_empty() && !language.expects(table) {
                remark(
                    "warning: the table has conflicts, in which the parser shifts, or else reduces the earliest production; `lexparse check` explains them\n",
                );
            }
            tracer.lr(&table.automaton)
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
    let result = match verdict {
        Verdict::Accepted(derivation) => Ok(derivation),
        Verdict::Rejected(position, mut expected) => {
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
        Verdict::OutOfSteps => {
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

/// Splits `text` into the names and literals of terminals, the longest first, so `id*id` is three.
fn named_terminals(language: &Language, text: &str) -> Vec<Token> {
    let grammar = &language.grammar;
    let terminals = || grammar.terminals.ids().skip(1);
    let mut known = HashMap::new();
    for id in terminals() {
        let spelling = &language.spellings[id];
        known.extend(
            spelling
                .literal
                .iter()
                .chain(&spelling.identifier)
                .map(|word| (word.as_str(), id)),
        );
    }
    known.extend(terminals().map(|id| (grammar.terminals[id].name.as_str(), id)));
    known.extend(terminals().map(|id| (language.word(id), id)));
    let mut lengths: Vec<_> = known
        .keys()
        .map(|word| word.len())
        .filter(|&length| length > 0)
        .collect();
    lengths.sort_unstable_by_key(|&length| Reverse(length));
    lengths.dedup();

    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    // Textbooks write `$` after an input, and `ε` for an empty one.
    while !rest.is_empty()
        && (known.contains_key(rest.trim_end()) || !["$", "ε"].contains(&rest.trim_end()))
    {
        let found = lengths.iter().find_map(|&length| {
            Some((
                length,
                TokenKind::Terminal(*known.get(rest.get(..length)?)?),
            ))
        });
        let (length, kind) = found.unwrap_or_else(|| {
            let word = rest.split_whitespace().next().unwrap_or(rest);
            (
                word.len(),
                TokenKind::Error(format!(
                    "`{}` is not a terminal of the grammar",
                    printable(word)
                )),
            )
        });
        let start = text.len() - rest.len();
        tokens.push(Token {
            kind,
            range: start..start + length,
        });
        rest = rest[length..].trim_start();
    }
    tokens
}
