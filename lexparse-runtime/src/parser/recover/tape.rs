//! The tokens around an error, numbered, with the stack before each that the parser has passed.
//!
//! The engine keeps no history. The stack says where each of its symbols starts, though, so the past
//! is had by lexing again from there and following the patches of earlier repairs.

use alloc::vec;
use alloc::vec::Vec;

use super::patch::Patch;
use super::view::View;
use crate::lexer::Span;
use crate::parser::input::PlaceId;
use crate::parser::stack::{StackId, Taken, TrialStacks};
use crate::parser::tables::{State, Terminal};

const USUAL_LEN: usize = 128;

/// A token on the tape.
#[derive(Clone)]
pub(super) struct Item {
    /// Nothing for text that is no token.
    pub terminal: Option<Terminal>,
    pub span: Span,
    /// Its column, if it is the first on its line.
    pub indent: Option<usize>,
    /// Whether a repair left out text just before it.
    pub follows_patch: bool,
    /// Where it is lexed from, unless a repair put it there.
    place: Option<PlaceId>,
}

impl Item {
    pub fn is_written(&self) -> bool {
        self.place.is_some()
    }
}

/// What a token does to a stack.
#[derive(Clone, Copy)]
pub(super) enum Move {
    Shifted(Shift),
    Accepted,
    Refused,
}

#[derive(Clone, Copy)]
pub(super) struct Shift {
    /// The height of the stack that the token went on, and the state that it led to.
    pub onto: usize,
    pub state: State,
    /// The stack after the reductions that it forced.
    pub stack: StackId,
}

impl Move {
    pub fn of(stacks: &mut TrialStacks, stack: StackId, terminal: Terminal) -> Self {
        let Some(taken) = stacks.take(stack, terminal) else {
            return Self::Refused;
        };
        let (onto, state) = match taken {
            Taken::Shift(onto, state) => (stacks.height(onto), state),
            Taken::Forked(after, state) => (stacks.height(after) - 1, state),
            Taken::Accept(_) => return Self::Accepted,
        };
        let stack = stacks.after(taken).unwrap_or(stack);
        Self::Shifted(Shift { onto, state, stack })
    }

    pub fn stack(self) -> Option<StackId> {
        match self {
            Self::Shifted(shift) => Some(shift.stack),
            _ => None,
        }
    }
}

pub(super) struct Tape<'a> {
    pub stacks: TrialStacks<'a>,
    pub view: &'a mut dyn View,
    items: Vec<Item>,
    /// For each item, what it did to the first stack that it was given, and to the latest. Those are
    /// the parser's own and the winner's, whose layout is then read.
    moves: Vec<[Option<(StackId, Move)>; 2]>,
    /// The stack before each token, up to the one that was refused.
    pub before: Vec<StackId>,
    /// Where a token before the first would go, if one may.
    pub start: Option<usize>,
    next: PlaceId,
    is_after_patch: bool,
}

impl<'a> Tape<'a> {
    /// A tape whose first token is the next in `view`, and meets `stack`.
    pub fn new(
        stacks: TrialStacks<'a>,
        view: &'a mut dyn View,
        stack: StackId,
        start: Option<usize>,
    ) -> Self {
        Self {
            next: view.here(),
            is_after_patch: false,
            stacks,
            view,
            items: Vec::with_capacity(USUAL_LEN),
            moves: Vec::with_capacity(USUAL_LEN),
            before: vec![stack],
            start,
        }
    }

    /// The number of the refused token.
    pub fn error(&self) -> usize {
        self.before.len() - 1
    }

    /// Parses up to the token at the offset `error` with `patches`, and says whether that worked.
    pub fn replay(&mut self, mut patches: &[Patch], error: usize) -> bool {
        let forks = !self.stacks.tables.automaton.forks.is_empty();
        loop {
            let stack = self.before[self.error()];
            // With forks, `shift` follows every way to lex a contextual token.
            let accepts = &mut |terminal| forks || self.stacks.take(stack, terminal).is_some();
            let sight = self.view.peek(self.next, accepts);
            if let Some((patch, rest)) = patches.split_first()
                && patch.span.start <= sight.span.start
            {
                (patches, self.is_after_patch) = (rest, true);
                if patch.removes() {
                    let next = (sight.span == patch.span).then_some(sight.next);
                    match next.or_else(|| self.view.cut(self.next, patch.span.clone())) {
                        Some(next) => self.next = next,
                        None => return false,
                    }
                }
                if patch.inserted.is_none() {
                    continue;
                }
                self.push(patch.inserted, patch.span.clone(), None);
            } else if sight.span.start >= error || sight.span.end > error {
                return sight.span.start >= error;
            } else {
                let place = core::mem::replace(&mut self.next, sight.next);
                self.push(sight.terminal, sight.span, Some(place));
            }
            match self.shift(stack, self.error()).stack() {
                Some(stack) => self.before.push(stack),
                None => return false,
            }
        }
    }

    fn push(&mut self, terminal: Option<Terminal>, span: Span, place: Option<PlaceId>) {
        let text = self.view.text().filter(|_| !span.is_empty());
        self.moves.push([None; 2]);
        self.items.push(Item {
            terminal,
            indent: text.and_then(|text| text.indent(span.start)),
            follows_patch: core::mem::take(&mut self.is_after_patch),
            span,
            place,
        });
    }

    #[inline]
    pub fn item(&mut self, index: usize) -> Item {
        if self.items.len() <= index {
            self.read_through(index);
        }
        self.items[index].clone()
    }

    fn read_through(&mut self, index: usize) {
        while self.items.len() <= index {
            let sight = self.view.peek(self.next, &mut |_| true);
            let place = core::mem::replace(&mut self.next, sight.next);
            self.push(sight.terminal, sight.span, Some(place));
        }
    }

    /// The text of a token that has been read. It is empty if the text is not known.
    pub fn written(&self, index: usize) -> &[u8] {
        let (text, item) = (self.view.text(), &self.items[index]);
        text.filter(|_| item.is_written())
            .map_or(&[], |text| text.slice(&item.span))
    }

    /// The last token that starts a line, up to `index` and at most `reach` tokens before it.
    pub fn line_start(&self, index: usize, reach: usize) -> Option<(usize, usize)> {
        let mut earlier = (index.saturating_sub(reach)..=index).rev();
        earlier.find_map(|it| Some((it, self.items[it].indent?)))
    }

    /// Whether a patch, which has only offsets, can refer to the token at `index`. It cannot if
    /// the lexer put an empty token there.
    pub fn is_editable(&self, index: usize) -> bool {
        let is_empty = |it: &Item| it.is_written() && it.span.is_empty();
        let around = &self.items[index.saturating_sub(1)..=index];
        self.items[index].is_written() && (index == self.error() || !around.iter().any(is_empty))
    }

    /// Where a token before the one at `index` would go, if one may.
    pub fn gap(&mut self, index: usize) -> Option<usize> {
        let Some(previous) = index.checked_sub(1).map(|it| self.item(it)) else {
            return self.start;
        };
        self.item(index);
        let is_clear = previous.is_written() && self.is_editable(index);
        (is_clear || index == self.error()).then_some(previous.span.end)
    }

    pub fn feed(&mut self, stack: StackId, terminal: Terminal) -> Move {
        Move::of(&mut self.stacks, stack, terminal)
    }

    /// Gives the token at `index` to `stack`. A contextual one may be several there.
    pub fn shift(&mut self, stack: StackId, index: usize) -> Move {
        let mut known = self.moves.get(index).into_iter().flatten().flatten();
        if let Some(&(_, known)) = known.find(|it| it.0 == stack) {
            self.stacks.steps += 1;
            return known;
        }
        let made = self.shift_anew(stack, index);
        let moves = &mut self.moves[index];
        moves[usize::from(moves[0].is_some())] = Some((stack, made));
        made
    }

    fn shift_anew(&mut self, stack: StackId, index: usize) -> Move {
        let (item, tables) = (self.item(index), self.stacks.tables);
        let Some(terminal) = item.terminal else {
            return Move::Refused;
        };
        let whole = self.feed(stack, terminal);
        let is_settled = whole.stack().is_some() && tables.automaton.forks.is_empty();
        let Some(place) = (item.place).filter(|_| tables.is_contextual(terminal) && !is_settled)
        else {
            return whole;
        };
        match (
            whole,
            self.shift_pieces(stack, place, terminal, item.span.end),
        ) {
            (Move::Shifted(shift), Some(other)) => Move::Shifted(Shift {
                stack: self.stacks.either(shift.stack, other.stack),
                ..shift
            }),
            (_, Some(other)) => Move::Shifted(other),
            (_, None) => whole,
        }
    }

    /// Shifts what the text from `place` to `end` is when `terminal` gives way.
    fn shift_pieces(
        &mut self,
        mut stack: StackId,
        mut place: PlaceId,
        terminal: Terminal,
        end: usize,
    ) -> Option<Shift> {
        loop {
            let accepts = &mut |it| it != terminal && self.stacks.take(stack, it).is_some();
            let sight = self.view.peek(place, accepts);
            self.stacks.steps += sight.cost;
            let piece = (sight.terminal).filter(|&it| it != terminal && sight.span.end <= end)?;
            match self.feed(stack, piece) {
                Move::Shifted(shift) if sight.span.end == end => return Some(shift),
                other => (stack, place) = (other.stack()?, sight.next),
            }
        }
    }
}
