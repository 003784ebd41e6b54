//! The engine's supply of tokens.

use lexparse_core::grammar::TerminalId;
use lexparse_core::id::Id;
use lexparse_runtime::__private::{
    Accepts, Fault, SourceText, Steering, Terminal, TokenSource, Unread,
};
use lexparse_runtime::{ParseErrorKind, Span};

use super::tables::Numbering;
use crate::lexicon::{Cursor, Lexicon, Token, TokenKind};

/// Where the tokens of a text come from.
#[derive(Clone, Copy)]
pub enum Input<'a> {
    /// This lexer finds them.
    Lexed(&'a Lexicon),
    /// They are known.
    Given(&'a [Token]),
}

pub(super) struct Source<'a> {
    text: &'a [u8],
    input: Input<'a>,
    numbering: Numbering,
    is_contextual: bool,
    cursor: Cursor,
    span: Span,
}

impl<'a> Source<'a> {
    pub fn new(
        text: &'a [u8],
        input: Input<'a>,
        numbering: Numbering,
        is_contextual: bool,
    ) -> Self {
        Self {
            text,
            input,
            numbering,
            is_contextual: is_contextual && matches!(input, Input::Lexed(_)),
            cursor: Cursor::new(),
            span: 0..0,
        }
    }
}

impl TokenSource for Source<'_> {
    type Token = ();
    type Error = String;
    type Mark = Cursor;

    fn read(&mut self, _: &mut Option<()>, mut accepts: Accepts) -> Result<Terminal, String> {
        let terminal = |id: TerminalId| Terminal(self.numbering.swap(id).index() as u16);
        let token = match &mut self.input {
            Input::Given(tokens) => tokens.split_off_first().cloned(),
            Input::Lexed(lexicon) => {
                let competes = &mut |id| accepts.as_mut().is_none_or(|it| it(terminal(id)));
                lexicon.next(self.text, &mut self.cursor, competes)
            }
        };
        let Some(Token { kind, range }) = token else {
            self.span = self.text.len()..self.text.len();
            return Ok(Terminal::END);
        };
        self.span = range;
        match kind {
            TokenKind::Terminal(id) => Ok(terminal(id)),
            TokenKind::Error(why) => Err(why),
        }
    }

    fn advance(
        &mut self,
        slot: &mut Option<()>,
        steering: &impl Steering,
    ) -> Result<Terminal, Unread<String>> {
        let mark = self.mark();
        let terminal = self.read(slot, None).map_err(Unread::Invalid)?;
        match mark {
            Some((_, mark)) if !steering.admits(terminal, false) => {
                self.cursor = mark;
                Err(Unread::Deferred)
            }
            _ => Ok(terminal),
        }
    }

    fn span(&self) -> Span {
        self.span.clone()
    }

    fn describe(&self, error: &String) -> Fault {
        Fault {
            kind: ParseErrorKind::Lexical,
            message: error.clone(),
            is_incomplete: false,
        }
    }

    fn text(&self) -> Option<SourceText<'_>> {
        let (bytes, lexicon) = (self.text, None);
        Some(SourceText { bytes, lexicon })
    }

    fn can_seek(&self) -> bool {
        matches!(self.input, Input::Lexed(_)) && self.cursor.is_in_first_mode()
    }

    fn seek(&mut self, offset: usize) {
        self.cursor = Cursor::new();
        self.cursor.offset = offset;
    }

    fn begin_trial(&mut self) -> Option<Cursor> {
        Some(self.cursor.clone())
    }

    fn mark(&mut self) -> Option<(usize, Cursor)> {
        self.is_contextual
            .then(|| (self.cursor.offset, self.cursor.clone()))
    }

    fn rewind(&mut self, mark: &Cursor) {
        self.cursor.clone_from(mark);
    }
}
