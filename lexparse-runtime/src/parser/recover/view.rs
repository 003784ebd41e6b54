//! The tokens ahead, as a search sees them. This is a trait object, so that the searches are
//! compiled once and not for each grammar.

use crate::parser::input::{Lookahead, PlaceId, TokenSource};
use crate::parser::tables::{Grammar, Terminal};

/// What is at a place.
#[derive(Clone, Copy)]
pub(super) struct Sight {
    /// Nothing for a lexical error.
    pub terminal: Option<Terminal>,
    pub next: PlaceId,
    /// The steps that looking took.
    pub cost: usize,
}

/// Looks ahead without taking anything.
pub(super) trait View {
    /// Where the parser stands.
    fn here(&self) -> PlaceId;
    fn peek(&mut self, place: PlaceId, accepts: &mut dyn FnMut(Terminal) -> bool) -> Sight;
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
            next: self.lookahead[id].next,
            cost: self.lookahead.relexed - relexed,
        }
    }
}
