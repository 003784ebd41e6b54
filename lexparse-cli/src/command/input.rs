//! The text that a command parses.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::HashMap;
use std::io::IsTerminal;
use std::path::Path;

use lexparse_core::diagnostic::Diagnostic;
use lexparse_runtime::ParseError;

use crate::args::{Files, Input};
use crate::failure::{Failure, Outcome};
use crate::language::Language;
use crate::lexicon::{Token, TokenKind};
use crate::source::{self, Sources};
use crate::text::printable;

/// The text to parse.
pub struct Text {
    pub name: String,
    pub bytes: Vec<u8>,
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
        Self::load(path, files, raw).map_err(|failure| match failure {
            Failure::Usage(message) if !path.exists() && !source::is_dash(path) => Failure::Usage(
                message + "; --input takes a file, and text goes straight after the grammar",
            ),
            other => other,
        })
    }

    /// Reads the file at `path`.
    pub fn load(path: &Path, files: &Files, raw: bool) -> Outcome<Self> {
        if source::is_dash(path)
            && files
                .lexer
                .iter()
                .chain([&files.file])
                .any(|file| source::is_dash(file))
        {
            return Err(Failure::Usage("standard input holds the grammar, so give the text as an argument or with --input FILE".into()));
        }
        let (name, mut bytes) = (source::display_name(path), source::read_bytes(path)?);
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

    /// The engine's `errors` in this text, and the sources that their locations are in.
    pub fn problems(&self, errors: &[ParseError<()>]) -> (Vec<Diagnostic>, Sources) {
        let mut sources = Sources::default();
        (self.diagnostics(&mut sources, errors), sources)
    }

    /// The engine's `errors` in this text.
    pub fn diagnostics(&self, sources: &mut Sources, errors: &[ParseError<()>]) -> Vec<Diagnostic> {
        if errors.is_empty() {
            return Vec::new();
        }
        // A `?` for each stray byte keeps the offsets as they are.
        let chunks = self.bytes.utf8_chunks();
        let text =
            chunks.map(|chunk| chunk.valid().to_owned() + &"?".repeat(chunk.invalid().len()));
        let (file, end) = (
            sources.add(&self.name, text.collect()),
            self.bytes.trim_ascii_end().len(),
        );
        let diagnostic = |error: &ParseError<()>| {
            let span = if error.span().start > end {
                end..end
            } else {
                error.span()
            };
            let mut found = sources.error(file, span, error.message());
            if let Some(opener) = error.unclosed() {
                found = found.related(sources.locate(file, opener), "this is still open");
            }
            found.help = error.advice().map(str::to_owned);
            found
        };
        errors.iter().map(diagnostic).collect()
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

/// Splits `text` into the names and literals of terminals, the longest first, so `id*id` is three.
pub fn named_terminals(language: &Language, text: &str) -> Vec<Token> {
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

    let text = text.trim_end();
    let (mut tokens, mut rest) = (Vec::new(), text.trim_start());
    // Textbooks write `$` after an input, and `ε` for an empty one.
    while !rest.is_empty() && (!["$", "ε"].contains(&rest) || known.contains_key(rest)) {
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
