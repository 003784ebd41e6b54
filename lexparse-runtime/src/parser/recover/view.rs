//! The input, as a search sees it. This is a trait object, so that the searches are compiled once
//! and not for each grammar.

use crate::lexer::Span;
use crate::parser::error::SourceText;
use crate::parser::input::{Lookahead, PlaceId, TokenSource};
use crate::parser::tables::{Grammar, Terminal};

/// What is at a place.
#[derive(Clone)]
pub(super) struct Sight {
    /// Nothing for a lexical error.
    pub terminal: Option<Terminal>,
    pub span: Span,
    pub next: PlaceId,
    /// The steps that looking took.
    pub cost: usize,
}

/// Looks ahead without taking anything.
pub(super) trait View {
    /// Where the parser stands.
    fn here(&self) -> PlaceId;
    fn peek(&mut self, place: PlaceId, accepts: &mut dyn FnMut(Terminal) -> bool) -> Sight;
    /// Makes the text at `span`, which is next after `place`, no token, and gives the place after it.
    /// Only a source that lexes can do that.
    fn cut(&mut self, place: PlaceId, span: Span) -> Option<PlaceId>;
    fn text(&self) -> Option<SourceText<'_>>;
}

pub(super) struct Ahead<'a, G, S: TokenSource> {
    pub grammar: G,
    pub source: &'a mut S,
    pub lookahead: &'a mut Lookahead<S>,
}

impl<G: Grammar, S: TokenSource> View for Ahead<'_, G, S> {
    fn here(&self) -> PlaceId {
        self.lookahead.here
    }

    fn peek(&mut self, place: PlaceId, accepts: &mut dyn FnMut(Terminal) -> bool) -> Sight {
        let relexed = self.lookahead.relexed;
        let id = (self.lookahead).choose((self.grammar, self.source), place, accepts);
        Sight {
            terminal: self.lookahead[id].terminal,
            span: self.lookahead[id].span.clone(),
            next: self.lookahead[id].next,
            cost: self.lookahead.relexed - relexed,
        }
    }

    fn cut(&mut self, place: PlaceId, span: Span) -> Option<PlaceId> {
        S::LEXES_AGAIN.then_some(())?;
        let id = (self.lookahead).choose((self.grammar, self.source), place, &mut |_| true);
        self.lookahead.cut::<G>(self.source, id, span);
        Some(self.lookahead[id].next)
    }

    fn text(&self) -> Option<SourceText<'_>> {
        self.source.text()
    }
}
