//! The tokens ahead of a recovering parser.
//!
//! Normally they are lexed once and queued. Under contextual lexing, what a token is depends on
//! the repair being tried, so the lexer is wound back and forth instead.

use alloc::collections::{BTreeMap, VecDeque};
use alloc::vec::Vec;

use crate::lexer::private::Checkpoint;
use crate::lexer::{Lexer, Span};
use crate::parser::tables::Terminal;
use crate::parser::tokens::{Accepts, Lexed, Text, Tokens};

/// A place between tokens. The first is where the parser stands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Place(pub u32);

/// What is at a [`Place`].
#[derive(Clone, Copy)]
pub(super) struct Sight {
    /// Nothing for a lexical error.
    pub terminal: Option<Terminal>,
    pub next: Place,
    /// The steps that looking took.
    pub cost: usize,
}

/// Looks ahead without taking anything.
pub(super) trait View {
    fn peek(&mut self, place: Place, accepts: &mut dyn FnMut(Terminal) -> bool) -> Sight;
}

pub(in crate::parser) struct Window<'a, 's, Tok: Lexer<'s>, E> {
    text: Text<'a, 's, Tok, E>,
    /// The trivia so far with its names, if that is wanted.
    pub trivia: Option<Vec<(Option<&'static str>, Span)>>,
    taken: usize,
    ahead: Ahead<Tok, E>,
}

enum Ahead<Tok, E> {
    Queued(VecDeque<Lexed<Tok, E>>),
    Rewound {
        before_last: Checkpoint,
        places: Vec<Checkpoint>,
        by_offset: BTreeMap<usize, Place>,
    },
}

impl<'a, 's, Tok: Lexer<'s>, E> Window<'a, 's, Tok, E> {
    pub fn new(text: Text<'a, 's, Tok, E>, is_contextual: bool) -> Self {
        let ahead = match is_contextual {
            false => Ahead::Queued(VecDeque::new()),
            true => Ahead::Rewound {
                before_last: text.scanner.__checkpoint(),
                places: Vec::new(),
                by_offset: BTreeMap::new(),
            },
        };
        Self {
            text,
            trivia: None,
            taken: 0,
            ahead,
        }
    }

    /// How many tokens have been taken.
    pub(super) fn taken(&self) -> usize {
        self.taken
    }

    /// Undoes the last [`next`](Tokens::next), which gave `lexed`.
    pub(super) fn put_back(&mut self, lexed: Lexed<Tok, E>) {
        self.taken -= 1;
        match &mut self.ahead {
            Ahead::Queued(queue) => queue.push_front(lexed),
            Ahead::Rewound { before_last, .. } => self.text.scanner.__rewind(before_last),
        }
    }

    pub(super) fn search<R>(&mut self, search: impl FnOnce(&mut dyn View) -> R) -> R {
        if let Ahead::Rewound { places, .. } = &mut self.ahead {
            places.push(self.text.scanner.__checkpoint());
        }
        let found = search(self);
        if let Ahead::Rewound {
            places, by_offset, ..
        } = &mut self.ahead
        {
            self.text.scanner.__rewind(&places[0]);
            places.clear();
            by_offset.clear();
        }
        found
    }
}

#[inline]
fn lex<'s, Tok: Lexer<'s>, E>(
    text: &mut Text<'_, 's, Tok, E>,
    trivia: &mut Option<Vec<(Option<&'static str>, Span)>>,
    accepts: Accepts,
) -> Lexed<Tok, E> {
    let Some(trivia) = trivia else {
        return text.next(accepts);
    };
    text.next_noting(accepts, |name, span| {
        // Text that is read again replaces what was noted of it.
        while trivia.pop_if(|(_, last)| last.end > span.start).is_some() {}
        trivia.push((name, span));
    })
}

impl<'s, Tok: Lexer<'s>, E> Tokens for Window<'_, 's, Tok, E> {
    type Token = Tok;
    type Error = E;

    #[inline]
    fn next(&mut self, accepts: Accepts) -> Lexed<Tok, E> {
        self.taken += 1;
        match &mut self.ahead {
            Ahead::Queued(queue) => {
                let queued = queue.pop_front();
                queued.unwrap_or_else(|| lex(&mut self.text, &mut self.trivia, None))
            }
            Ahead::Rewound { before_last, .. } => {
                *before_last = self.text.scanner.__checkpoint();
                // To skip is to lex as a search does where nothing is accepted.
                let mut nothing = |_| false;
                let accepts = accepts.map_or(&mut nothing as _, |accepts| accepts as _);
                lex(&mut self.text, &mut self.trivia, Some(accepts))
            }
        }
    }
}

impl<'s, Tok: Lexer<'s>, E> View for Window<'_, 's, Tok, E> {
    fn peek(&mut self, place: Place, accepts: &mut dyn FnMut(Terminal) -> bool) -> Sight {
        let index = place.0 as usize;
        match &mut self.ahead {
            Ahead::Queued(queue) => {
                while queue.len() <= index {
                    queue.push_back(lex(&mut self.text, &mut self.trivia, None));
                }
                Sight {
                    terminal: queue[index].item.terminal(),
                    next: Place(place.0 + 1),
                    cost: 0,
                }
            }
            Ahead::Rewound {
                places, by_offset, ..
            } => {
                self.text.scanner.__rewind(&places[index]);
                let start = self.text.scanner.__offset();
                let lexed = self.text.next(Some(&mut |kind| accepts(kind.into())));
                let (end, after) = (
                    self.text.scanner.__offset(),
                    self.text.scanner.__checkpoint(),
                );
                let known = by_offset
                    .get(&end)
                    .filter(|it| places[it.0 as usize] == after);
                let next = known.copied().unwrap_or(Place(places.len() as u32));
                if known.is_none() {
                    places.push(after);
                    by_offset.insert(end, next);
                }
                Sight {
                    terminal: lexed.item.terminal(),
                    next,
                    cost: end.saturating_sub(start),
                }
            }
        }
    }
}
