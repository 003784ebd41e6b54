//! The runtime's own engine, on tables that are built here and not by a macro.

mod source;
mod tables;

use lexparse_core::diagnostic::Diagnostic;
use lexparse_core::grammar::{self, ProductionId, TerminalId};
use lexparse_core::id::Id;
use lexparse_core::lr::Table;
use lexparse_runtime::__private::{self as runtime, Kinds, ParseTables, State, TreeRequest};
use lexparse_runtime::{ParseError, Tree};

pub use self::source::Input;
use self::source::Source;
use self::tables::Numbering;
use crate::language::Language;
use crate::lexicon::{Token, TokenKind};

/// A parser for the first entry point of a language.
pub struct Engine {
    tables: &'static ParseTables,
    kinds: &'static Kinds,
    start: State,
    numbering: Numbering,
}

/// The reading that a parse settles on, as far as it gets.
#[derive(Default)]
pub struct Reading {
    /// The tokens that it shifts.
    pub tokens: Vec<Token>,
    /// Each production that it reduces, and `None` for each shift.
    pub moves: Vec<Option<ProductionId>>,
    /// The first error.
    pub error: Option<ParseError<()>>,
}

impl Engine {
    /// Unless `table` is for `glr`, the parser takes the winner of each conflict. Its tables are
    /// never freed, so make one parser for all inputs.
    pub fn new(language: &Language, table: &Table) -> Result<Self, Diagnostic> {
        let grammar = &language.grammar;
        if let Some(cycle) = grammar::cycles(grammar).into_iter().next() {
            return Err(cycle);
        }
        let mut table = table.clone();
        lexparse_core::make_runnable(grammar, &mut table)?;
        let numbering = Numbering::new(grammar);
        Ok(Self {
            start: State(table.automaton.starts[0].index() as u16),
            tables: tables::pack(language, table, numbering)?,
            kinds: tables::kinds(language, numbering),
            numbering,
        })
    }

    /// Parses all of `text`, with recovery.
    pub fn tree<'s>(&self, text: &'s [u8], input: Input) -> Tree<'s, [u8], ()> {
        let request = TreeRequest {
            source: text,
            kinds: self.kinds,
            entry: 0,
            start: self.start,
            max_depth: usize::MAX,
            trivia_name: |_| None,
            convert: |_| None,
            placeholder: |_| Some(()),
        };
        runtime::build_tree(self.tables, &mut self.source(text, input), request)
    }

    /// Parses `text` up to its first syntax error.
    pub fn reading(&self, text: &[u8], input: Input) -> Reading {
        let (mut reading, source) = (Reading::default(), &mut self.source(text, input));
        reading.error =
            runtime::list_moves(self.tables, source, self.start, &mut |step| match step {
                runtime::Move::Shift(terminal, range) => {
                    let kind = TokenKind::Terminal(
                        self.numbering.swap(TerminalId::new(terminal.0.into())),
                    );
                    reading.tokens.push(Token { kind, range });
                    reading.moves.push(None);
                }
                runtime::Move::Reduce(production) => reading
                    .moves
                    .push(Some(ProductionId::new(production.0.into()))),
            });
        reading
    }

    fn source<'a>(&self, text: &'a [u8], input: Input<'a>) -> Source<'a> {
        Source::new(
            text,
            input,
            self.numbering,
            !self.tables.contextual.is_empty(),
        )
    }
}
