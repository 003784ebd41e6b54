//! The stacks of values and of spans.
//!
//! There is one stack per type of value. The automaton knows which a symbol is on, so values need
//! no tag and no `unsafe`, and an error or a panic drops each exactly once.

use alloc::vec::Vec;
use core::cell::Cell;

use crate::lexer::Span;
use crate::lexer::private::Payload;
use crate::parser::stack::Shallow;

const HUGE_LIST_BYTES: usize = 1 << 20;

/// What generated code does where the automaton cannot lead.
#[cold]
#[inline(never)]
pub fn out_of_step() -> ! {
    unreachable!("the automaton asks only for values that it saved")
}

/// Adds up sizes, in a constant.
pub const fn sum(sizes: &[usize]) -> usize {
    let (mut sum, mut index) = (0usize, 0);
    while index < sizes.len() {
        (sum, index) = (sum.saturating_add(sizes[index]), index + 1);
    }
    sum
}

/// The values of one type.
#[derive(Debug)]
pub struct Stack<T>(Vec<T>);

impl<T> Default for Stack<T> {
    #[inline]
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> Stack<T> {
    /// Adds a value.
    #[inline]
    pub fn push(&mut self, value: T) {
        self.0.push(value);
    }

    /// Removes the last value.
    #[inline]
    pub fn pop(&mut self) -> T {
        self.0.pop().unwrap_or_else(|| out_of_step())
    }

    /// The last value.
    #[inline]
    pub fn top(&mut self) -> &mut T {
        self.0.last_mut().unwrap_or_else(|| out_of_step())
    }
}

/// Where each unfinished list starts.
///
/// A list's items stay on their own stack until it is complete. So adding one costs nothing, and
/// the `Vec` is allocated once, at its exact size.
#[derive(Debug, Default)]
pub struct Lists {
    starts: Shallow<usize, 16>,
    len: usize,
}

impl Lists {
    /// Begins a list with the item on top of `items`.
    #[inline(always)]
    pub fn open<T>(&mut self, items: &Stack<T>) {
        self.starts.set(self.len, items.0.len() - 1);
        self.len += 1;
    }

    /// Takes the last list off `items`.
    #[inline]
    pub fn close<T>(&mut self, items: &mut Stack<T>) -> Vec<T> {
        self.len -= 1;
        let (items, start) = (&mut items.0, self.starts.get(self.len));
        let count = items.len() - start;
        if count * size_of::<T>() > HUGE_LIST_BYTES && count > start {
            return hand_over(items, start);
        }
        items.split_off(start)
    }
}

/// Gives a huge list the stack's own buffer, so that it is never in memory twice.
#[cold]
fn hand_over<T>(items: &mut Vec<T>, start: usize) -> Vec<T> {
    let below = items.drain(..start).collect();
    core::mem::replace(items, below)
}

/// A local of the direct parser. The cell keeps `None` out of the tag of the user's enum: else the
/// optimiser moves that byte and the rest apart, and each such copy stalls the next.
type Held<T> = Option<Cell<T>>;

/// Puts `value` in a local, which is empty and so needs no drop.
#[inline(always)]
pub fn hold<T>(local: &mut Held<T>, value: T) {
    core::mem::forget(local.replace(Cell::new(value)));
}

/// Takes what [`hold`] put there.
#[inline(always)]
pub fn release<T>(local: &mut Held<T>) -> T {
    local.take().unwrap_or_else(|| out_of_step()).into_inner()
}

/// The value of a token that is known to be this variant.
#[inline]
pub fn payload<const VARIANT: usize, T: Payload<VARIANT>>(token: Option<T>) -> T::Value {
    token.and_then(T::take).unwrap_or_else(|| out_of_step())
}

/// The span of some symbols. Without any token it has no start, so that joining it to others
/// brings in none of the trivia between them.
#[derive(Clone, Copy, Debug)]
pub struct Extent {
    start: usize,
    end: usize,
}

const NO_START: usize = usize::MAX;

impl Extent {
    #[inline]
    fn nothing_at(end: usize) -> Self {
        let start = NO_START;
        Self { start, end }
    }

    /// From the start of this to the end of `next`.
    #[inline]
    #[must_use]
    pub fn join(self, next: Self) -> Self {
        let start = self.start.min(next.start);
        let end = if next.start == NO_START {
            self.end
        } else {
            next.end
        };
        Self { start, end }
    }

    /// No tokens, at the start of this.
    #[inline]
    #[must_use]
    pub fn before(self) -> Self {
        Self::nothing_at(self.range().start)
    }

    /// No tokens, at the end of this.
    #[inline]
    #[must_use]
    pub fn after(self) -> Self {
        Self::nothing_at(self.end)
    }

    /// What `span!` gives.
    #[inline]
    pub fn range(self) -> Span {
        self.start.min(self.end)..self.end
    }
}

/// The spans of the symbols that have theirs tracked.
#[derive(Debug, Default)]
pub struct Spans {
    /// The spans.
    pub stack: Stack<Extent>,
    /// The end of the last token shifted, if the grammar asks for it.
    pub last_end: usize,
}

impl Spans {
    /// Adds a token's span.
    #[inline]
    pub fn shift(&mut self, Span { start, end }: Span) {
        self.stack.push(Extent { start, end });
    }

    /// The span of an empty production.
    #[inline]
    pub fn empty(&self) -> Extent {
        Extent::nothing_at(self.last_end)
    }
}
