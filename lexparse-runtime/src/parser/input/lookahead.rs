//! Tokens that have been read and not yet shifted.
//!
//! Normally they are a queue, and each is lexed once. Under contextual lexing, what a token is
//! depends on who asks, so they form a graph: a place between tokens has every token that was lexed
//! from there, and the lexer is wound back for one that is not known yet.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::ops::{Index, IndexMut, Range};

use super::{Fault, TokenSource, Trivia};
use crate::lexer::Span;
use crate::parser::error::ParseError;
use crate::parser::tables::{Grammar, Terminal};

/// A place between tokens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::parser) struct PlaceId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::parser) struct TokenId(u32);

pub(in crate::parser) struct Token<S: TokenSource> {
    /// Nothing for text that is no token.
    pub terminal: Option<Terminal>,
    pub value: Option<S::Token>,
    pub span: Span,
    /// The place after it.
    pub next: PlaceId,
    /// Whether recovery made it up.
    pub is_inserted: bool,
    /// Whether it is what the lexer finds when no terminal gives way.
    is_ordinary: bool,
    fault: Option<(S::Error, Fault)>,
    trivia: Range<usize>,
    /// Another token at the same place.
    rival: Option<TokenId>,
}

struct Place<Mark> {
    /// How to lex from here again, if that could give another token.
    mark: Option<(usize, Mark)>,
    first: Option<TokenId>,
}

pub(in crate::parser) struct Lookahead<S: TokenSource> {
    /// Where the parser stands.
    pub here: PlaceId,
    /// How many bytes were lexed only to find a token that was known.
    pub relexed: usize,
    places: Vec<Place<S::Mark>>,
    tokens: Vec<Token<S>>,
    trivia: Vec<Trivia>,
    /// Where the source stands.
    cursor: PlaceId,
    /// Places by offset, so that two ways to lex some text meet again after it. Those from `indexed`
    /// on are added only when that is needed.
    by_offset: BTreeMap<usize, PlaceId>,
    indexed: usize,
    furthest: usize,
}

impl<S: TokenSource> Index<TokenId> for Lookahead<S> {
    type Output = Token<S>;

    fn index(&self, id: TokenId) -> &Token<S> {
        &self.tokens[id.0 as usize]
    }
}

impl<S: TokenSource> IndexMut<TokenId> for Lookahead<S> {
    fn index_mut(&mut self, id: TokenId) -> &mut Token<S> {
        &mut self.tokens[id.0 as usize]
    }
}

impl<S: TokenSource> Lookahead<S> {
    #[inline]
    pub fn new() -> Self {
        Self {
            here: PlaceId(0),
            relexed: 0,
            places: Vec::new(),
            tokens: Vec::new(),
            trivia: Vec::new(),
            cursor: PlaceId(0),
            by_offset: BTreeMap::new(),
            indexed: 0,
            furthest: 0,
        }
    }

    /// Whether the source stands where the parser does, and nothing is held.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.places.is_empty()
    }

    /// Forgets everything, if no token has been read from where the parser stands.
    pub fn catch_up<G: Grammar>(&mut self, source: &mut S) {
        if self.first_at(self.here).is_some() {
            return;
        }
        if G::IS_CONTEXTUAL {
            self.go_to(source, self.here);
            source.release_marks();
            self.by_offset.clear();
        }
        self.places.clear();
        self.tokens.clear();
        self.trivia.clear();
        (self.here, self.cursor, self.indexed, self.furthest) = (PlaceId(0), PlaceId(0), 0, 0);
    }

    /// The token at `place`, for a parser that takes what `accepts` says.
    pub fn choose<G: Grammar>(
        &mut self,
        (grammar, source): (G, &mut S),
        place: PlaceId,
        accepts: &mut dyn FnMut(Terminal) -> bool,
    ) -> TokenId {
        if self.places.is_empty() {
            self.add_place::<G>(source);
        }
        let first = self.first_at(place);
        if !G::IS_CONTEXTUAL || self.places[place.0 as usize].mark.is_none() {
            return first.unwrap_or_else(|| {
                let mut value = None;
                let read = source.read(&mut value, None);
                self.add::<G>(source, place, read, value)
            });
        }
        let tables = grammar.tables();
        let mut known = core::iter::successors(first, |&id| self[id].rival);
        if let Some(ordinary) = known.find(|&id| self[id].is_ordinary)
            && (self[ordinary].terminal).is_none_or(|it| !tables.is_contextual(it) || accepts(it))
        {
            return ordinary;
        }
        let mut gave_way = false;
        let id = self.lex::<G>(source, place, &mut |terminal| {
            let competes = !tables.is_contextual(terminal) || accepts(terminal);
            gave_way |= !competes;
            competes
        });
        match self[id].terminal {
            // To give way did not help, so the ordinary token is the one to blame.
            Some(found) if gave_way && !tables.is_contextual(found) && !accepts(found) => {
                self.choose((grammar, source), place, &mut |_| true)
            }
            _ => {
                self[id].is_ordinary |= !gave_way;
                id
            }
        }
    }

    /// Fills `found` with every token that could be at `place`, the ordinary one first.
    pub fn candidates<G: Grammar>(
        &mut self,
        (grammar, source): (G, &mut S),
        place: PlaceId,
        found: &mut Vec<TokenId>,
    ) {
        found.clear();
        let (mut next, mut tried) = (
            self.choose((grammar, source), place, &mut |_| true),
            Vec::new(),
        );
        while !found.contains(&next) {
            found.push(next);
            match self[next].terminal {
                Some(last) if G::IS_CONTEXTUAL && grammar.tables().is_contextual(last) => {
                    tried.push(last)
                }
                _ => return,
            }
            next = self.choose((grammar, source), place, &mut |it| !tried.contains(&it));
        }
    }

    /// Holds what the source has just given, which no context could change, as the next token.
    pub fn put_back<G: Grammar>(
        &mut self,
        source: &mut S,
        read: Result<Terminal, S::Error>,
        value: Option<S::Token>,
    ) -> TokenId {
        if self.places.is_empty() {
            let (mark, first) = (None, None);
            self.places.push(Place { mark, first });
        }
        self.add::<G>(source, self.here, read, value)
    }

    /// A token that is not in the input, and after which the parser stands where it does now.
    pub fn invent(&mut self, terminal: Terminal, value: Option<S::Token>, span: Span) -> TokenId {
        self.tokens.push(Token {
            terminal: Some(terminal),
            value,
            span,
            next: self.here,
            is_inserted: true,
            is_ordinary: false,
            fault: None,
            trivia: 0..0,
            rival: None,
        });
        TokenId(self.tokens.len() as u32 - 1)
    }

    /// Makes the token `id` the text at `span`, which is then no token, and lexes on from its end.
    /// It may start in the trivia before the token. The source must be able to seek.
    pub fn cut<G: Grammar>(&mut self, source: &mut S, id: TokenId, span: Span) {
        source.seek(span.end);
        self.by_offset.clear();
        self.indexed = self.places.len();
        self.cursor = self.add_place::<G>(source);
        let token = &mut self.tokens[id.0 as usize];
        (token.terminal, token.value, token.is_ordinary) = (None, None, true);
        let trivia = &self.trivia[token.trivia.clone()];
        token.trivia.end = token.trivia.start + trivia.partition_point(|it| it.end <= span.start);
        (token.span, token.next) = (span, self.cursor);
    }

    /// Takes what values are left of the tokens that were read, the latest first.
    pub fn take_values(&mut self) -> impl Iterator<Item = Option<S::Token>> {
        let read = self.tokens.iter_mut().rev().filter(|it| !it.is_inserted);
        read.map(|it| it.value.take())
    }

    /// Undoes the last [`invent`](Self::invent).
    pub fn forget_last(&mut self) {
        self.tokens.pop();
    }

    /// A token, and the trivia before it.
    pub fn with_trivia(&mut self, id: TokenId) -> (&mut Token<S>, &[Trivia]) {
        let token = &mut self.tokens[id.0 as usize];
        let trivia = &self.trivia[token.trivia.clone()];
        (token, trivia)
    }

    /// The error for text that is no token, the first time that it is asked for.
    pub fn take_error<E>(
        &mut self,
        id: TokenId,
        convert: fn(S::Error) -> Option<E>,
    ) -> Option<ParseError<E>> {
        let (cause, fault) = self[id].fault.take()?;
        let error = ParseError::new(fault.kind, self[id].span.clone(), fault.message);
        Some(
            error
                .caused_by(convert(cause))
                .incomplete_if(fault.is_incomplete),
        )
    }

    /// Orders places as the input does, where there are several ways to lex it.
    pub fn offset(&self, place: PlaceId) -> usize {
        let mark = self
            .places
            .get(place.0 as usize)
            .and_then(|it| it.mark.as_ref());
        mark.map_or(0, |mark| mark.0)
    }

    fn first_at(&self, place: PlaceId) -> Option<TokenId> {
        self.places.get(place.0 as usize)?.first
    }

    fn go_to(&mut self, source: &mut S, place: PlaceId) {
        if self.cursor != place
            && let Some((_, mark)) = &self.places[place.0 as usize].mark
        {
            source.rewind(mark);
        }
    }

    fn lex<G: Grammar>(
        &mut self,
        source: &mut S,
        place: PlaceId,
        competes: &mut dyn FnMut(Terminal) -> bool,
    ) -> TokenId {
        self.go_to(source, place);
        let mut value = None;
        let read = source.read(&mut value, Some(competes));
        self.add::<G>(source, place, read, value)
    }

    /// Adds what the source has just read from `place`, unless that is known.
    fn add<G: Grammar>(
        &mut self,
        source: &mut S,
        place: PlaceId,
        read: Result<Terminal, S::Error>,
        value: Option<S::Token>,
    ) -> TokenId {
        let (terminal, span) = (read.as_ref().ok().copied(), source.span());
        let fault = read.err().map(|error| {
            let fault = source.describe(&error);
            (error, fault)
        });
        let mut known = core::iter::successors(self.first_at(place), |&id| self[id].rival);
        if let Some(id) = known.find(|&id| self[id].terminal == terminal && self[id].span == span) {
            self.cursor = self[id].next;
            self.relexed += span.end.saturating_sub(self.offset(place));
            return id;
        }
        self.cursor = self.add_place::<G>(source);
        let (id, trivia_start) = (TokenId(self.tokens.len() as u32), self.trivia.len());
        self.trivia.extend_from_slice(source.trivia());
        self.tokens.push(Token {
            terminal,
            value,
            span,
            next: self.cursor,
            is_inserted: false,
            is_ordinary: false,
            fault,
            trivia: trivia_start..self.trivia.len(),
            rival: self.places[place.0 as usize].first.replace(id),
        });
        id
    }

    /// The place where the source stands.
    fn add_place<G: Grammar>(&mut self, source: &mut S) -> PlaceId {
        let mark = if G::IS_CONTEXTUAL {
            source.mark()
        } else {
            None
        };
        if let Some((offset, _)) = mark {
            if offset <= self.furthest
                && let Some(known) = self.place_at(offset)
                && self.places[known.0 as usize].mark == mark
            {
                return known;
            }
            self.furthest = self.furthest.max(offset);
        }
        self.places.push(Place { mark, first: None });
        PlaceId(self.places.len() as u32 - 1)
    }

    fn place_at(&mut self, offset: usize) -> Option<PlaceId> {
        for index in core::mem::replace(&mut self.indexed, self.places.len())..self.places.len() {
            if let Some((offset, _)) = self.places[index].mark {
                self.by_offset.insert(offset, PlaceId(index as u32));
            }
        }
        self.by_offset.get(&offset).copied()
    }
}
