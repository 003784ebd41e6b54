//! What a document needs of its grammar and lexer, as functions that take text of any lifetime.

use alloc::vec::Vec;

use super::completions::{Word, expected_after};
use super::segments::{Rest, Situation, Slot};
use super::stretch::{Pause, Stretch};
use super::tokens::{Probe, Watched};
use crate::lexer::private::AnyText;
use crate::lexer::{Lexer, Scanner, Source};
use crate::parser::engine::{Engine, Progress};
use crate::parser::error::{Expected, ParseError};
use crate::parser::input::TokenSource;
use crate::parser::recover::{Hooks, Memory, Recoverer, RecoveringSink};
use crate::parser::tables::{Grammar, Terminal};
use crate::parser::tree::{Builder, Entry, Symbol};

/// A parser, with the lifetime of its input left open.
pub(in crate::parser) trait Reparser<S: ?Sized, E> {
    type Grammar: Grammar + Default;
    type LexerError;
    type Tokens: for<'s> AnyText<'s, Token: Lexer<'s, Source = S, Error = Self::LexerError, Extras: Default>>;

    fn convert(error: Self::LexerError) -> Option<E>;
    fn placeholder(terminal: Terminal) -> Option<()>;
}

type Token<'s, R, S, E> = <<R as Reparser<S, E>>::Tokens as AnyText<'s>>::Token;

/// A rest, and the stack there.
pub(super) type Saved<'a> = (&'a Rest, &'a [Slot]);
/// The entries and symbols that a builder starts with, and what recovery remembers.
type Start<'a> = (Vec<Entry>, Vec<Symbol>, &'a mut Memory);
/// The entries of a stretch, after its stubs, and its errors.
type Parsed<E> = (Vec<Entry>, Vec<ParseError<E>>);
/// Says whether some probes hold.
type Check<'a> = &'a mut dyn FnMut(&[Probe]) -> bool;
/// Has probes to check.
type Checker<'a> = &'a mut dyn FnMut(Check);

pub(super) struct Language<S: ?Sized, E> {
    pub parse: fn(&S, Limits, &mut Stretch<E>, Start) -> Parsed<E>,
    pub with_lexer: fn(&S, Checker),
    pub expected_after: fn(Saved, usize, &[Word]) -> Result<Expected, usize>,
    /// Whether callbacks have state, which cannot be saved at a rest.
    pub has_extras: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Limits {
    /// The entry point's place among them all.
    pub entry: u16,
    pub max_depth: usize,
}

impl<S: ?Sized, E> Clone for Language<S, E> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<S: Source + ?Sized, E> Language<S, E> {
    pub fn of<R: Reparser<S, E>>() -> Self {
        Self {
            parse: parse::<R, S, E>,
            with_lexer: |text, run| {
                let mut scanner = Token::<R, S, E>::lexer(text);
                run(&mut |probes| Probe::all_hold(probes, &mut scanner));
            },
            expected_after: expected_after::<R::Grammar>,
            has_extras: size_of::<<Token<'static, R, S, E> as Lexer<'static>>::Extras>() > 0,
        }
    }
}

/// A parse that has come to `rest` with `stack`.
pub(super) fn resume<T: TokenSource>(
    grammar: impl Grammar,
    (rest, stack): Saved,
    max_depth: usize,
) -> Progress<T> {
    let state = rest.situation.state;
    let mut progress = Progress::new(grammar, state, max_depth);
    (stack.iter()).for_each(|slot| progress.stack.push(slot.frame, state));
    let position = &mut progress.stack.position;
    (position.end, position.shifted) = (rest.offset, rest.counts.tokens);
    progress
}

fn parse<'s, R: Reparser<S, E>, S: Source + ?Sized, E>(
    text: &'s S,
    limits: Limits,
    stretch: &mut Stretch<E>,
    (entries, symbols, memory): Start,
) -> Parsed<E> {
    let (grammar, start, len) = (
        R::Grammar::default(),
        *stretch.rest(),
        text.as_bytes().len(),
    );
    let mut scanner: Scanner<'s, Token<'s, R, S, E>> = Scanner::new(text);
    scanner.resume_at(start.offset, start.situation.mode);
    let mut tokens = Watched::new(&mut scanner);
    let mut builder = Builder::resume(grammar, entries, symbols);
    let mut progress = resume(grammar, (&start, &stretch.stack), limits.max_depth);
    let mut offset = start.offset;
    loop {
        (tokens.pause_at, tokens.has_paused) = (stretch.next_pause(offset), false);
        let engine = Engine {
            grammar,
            source: &mut tokens,
            sink: &mut builder,
            progress: &mut progress,
        };
        let hooks = Hooks {
            convert: R::convert,
            placeholder: R::placeholder,
        };
        let mut recoverer = Recoverer::new(engine, hooks);
        core::mem::swap(&mut recoverer.memory, memory);
        if !recoverer.run() {
            recoverer.abandon();
        }
        *memory = recoverer.memory;
        let mut dependencies = tokens.take_dependencies();
        dependencies.reach = dependencies.reach.max(builder.examined.saturating_add(1));
        let mode;
        (offset, mode) = tokens.scanner().place();
        let mut pause = Pause {
            offset,
            situation: None,
            frames: &[],
            symbols: &[],
            entries: &[],
            errors: builder.errors().len(),
            tokens: progress.stack.position.shifted,
            mark: memory.mark(),
            disturbed: builder.take_disturbed(),
            dependencies,
        };
        if !tokens.has_paused {
            let (entries, errors) = builder.finish(len, limits.entry);
            pause.entries = &entries;
            stretch.finish(pause);
            return (entries, errors);
        }
        let is_at_rest = offset < len
            && !tokens.has_read_further()
            && builder.is_at_rest(offset)
            && !tokens.scanner().has_pushed()
            && !progress.owes_work();
        let state = progress.stack.position.state;
        pause.situation = is_at_rest.then_some(Situation { state, mode });
        (pause.symbols, pause.entries) = builder.progress();
        pause.frames = progress.stack.frames();
        if !stretch.goes_on(pause) {
            return builder.into_parts();
        }
    }
}
