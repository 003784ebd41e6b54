//! What can be typed at a place.
//!
//! The parser goes from the last rest over the leaves of the tree. A repair that is about the place
//! itself would hide what the user has typed, so the last tokens are taken as they are in the text,
//! from as far back as the parser accepts them.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;

use super::Document;
use super::language::{Saved, resume};
use crate::lexer::{Source, Span};
use crate::parser::engine::{Engine, Obstacle, Recogniser};
use crate::parser::error::Expected;
use crate::parser::input::{Accepts, Fault, TokenSource};
use crate::parser::tables::{Grammar, Terminal};
use crate::parser::tree::{Label, Node, NodeKind};

/// How many tokens before the place are tried without their repairs.
const MAX_UNREPAIRED: usize = 64;

/// The result of [`Document::completions`].
pub struct Completions<'d, S: ?Sized = str> {
    span: Span,
    tokens: Expected,
    /// The lowest node around the place.
    around: Node<'d, 'd, S>,
}

impl<'d, S: Source + ?Sized> Completions<'d, S> {
    /// What a completion replaces: the word that the place is in or just after, or else any other
    /// token that it is inside. Between tokens it is empty.
    pub fn span(&self) -> Span {
        self.span.clone()
    }

    /// The tokens that can come at the start of [`span`](Self::span). Inside a comment there are none.
    pub fn tokens(&self) -> Expected {
        self.tokens.clone()
    }

    /// The nodes of the rules around the place, from the innermost to the root.
    pub fn rules(&self) -> impl Iterator<Item = Node<'d, 'd, S>> + Clone + use<'d, S> {
        let nodes = [self.around].into_iter().chain(self.around.ancestors());
        nodes.filter(|node| node.kind() == NodeKind::Rule)
    }
}

impl<S: Source + ?Sized> fmt::Debug for Completions<'_, S> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Completions")
            .field("span", &self.span)
            .field("tokens", &self.tokens)
            .field("rules", &Vec::from_iter(self.rules()))
            .finish()
    }
}

/// A terminal of the tree, with its entry.
#[derive(Clone, Copy)]
pub(super) struct Word {
    terminal: Terminal,
    entry: usize,
    /// Whether it is to be passed over if it does not fit.
    is_optional: bool,
}

#[inline]
fn is_in_word(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || *byte == b'_' || !byte.is_ascii()
}

impl<S: Source + ?Sized, E> Document<S, E> {
    /// What can be typed at `offset`, whatever errors come before or after it. An offset past the end
    /// is taken as the end.
    ///
    /// ```
    #[doc = include_str!("../calc.doctest")]
    /// let document = Calc::expr().document("1 + + (23");
    /// let completions = document.completions(8);
    /// assert_eq!(completions.span(), 7..9);
    /// assert_eq!(completions.tokens().collect::<Vec<_>>(), ["`(`", "Int"]);
    /// assert_eq!(completions.rules().nth(1).unwrap().text(), "(23");
    /// ```
    pub fn completions(&self, offset: usize) -> Completions<'_, S> {
        let (text, root) = (self.text(), self.root());
        let bytes = text.as_bytes();
        let offset = (0..=offset.min(bytes.len())).rfind(|&it| text.__is_boundary(it));
        let offset = offset.unwrap_or(0);
        let before = offset.checked_sub(1).and_then(|it| self.leaf_at(it));
        let (mut span, mut around, mut is_in_comment) = (offset..offset, None, false);
        if let Some(leaf) = before {
            let (own, last) = (leaf.span(), bytes[offset - 1]);
            if leaf.kind() == NodeKind::Trivia {
                // A comment that ends with its line goes on if one types at its end.
                let is_at_line_end = matches!(bytes.get(offset), None | Some(b'\r' | b'\n'));
                is_in_comment = (offset < own.end || (is_at_line_end && last != b'\n'))
                    && !bytes[own.start..offset].trim_ascii().is_empty();
            } else if offset < own.end || is_in_word(&last) {
                (span, around) = (own, Some(leaf));
            }
        }
        let around = around.or_else(|| {
            let (entries, mut index) = (&self.nodes.entries, self.next_leaf(offset)?);
            let is_around =
                |it| entries.get(it).size > 0 && entries.end_before(entries.first(it)) < offset;
            while !is_around(index) && index + 1 < entries.len() {
                index = entries.parent(index);
            }
            Some(root.at(index).innermost())
        });
        Completions {
            tokens: match is_in_comment {
                true => Expected::none(),
                false => self.expected_at(span.start),
            },
            span,
            around: around.unwrap_or(root),
        }
    }

    /// The first leaf from `offset` on that is not trivia. Tokens that are missing before the trivia
    /// there count, since what they close is still open.
    fn next_leaf(&self, offset: usize) -> Option<usize> {
        let entries = &self.nodes.entries;
        let label = |index| entries.get(index).label();
        let is_text = |label| matches!(label, Label::Token(_) | Label::Invalid);
        let last = offset.checked_sub(1).and_then(|it| entries.leaf_at(it))?;
        let token = (0..=last).rfind(|&it| is_text(label(it)))?;
        (token + 1..entries.len())
            .find(|&it| is_text(label(it)) || matches!(label(it), Label::Missing(_)))
    }

    fn expected_at(&self, offset: usize) -> Expected {
        let entries = &self.nodes.entries;
        let rests = &self.segments.list[..self.segments.list.len() - 1];
        let segment = rests.partition_point(|it| it.end.offset <= offset);
        let (rest, mut stack) = (self.segments.rest_before(segment), Vec::new());
        self.segments.advance(&mut stack, 0..segment);
        let end = entries.leaf_at(offset).unwrap_or(entries.len());
        let is_token = |&it: &usize| matches!(entries.get(it).label(), Label::Token(_));
        let mut tokens = (rest.counts.entries..end).filter(is_token);
        let mut unrepaired = tokens.nth_back(MAX_UNREPAIRED).unwrap_or(0);
        loop {
            let words = self.words(rest.counts.entries..end, unrepaired);
            match (self.language.expected_after)((rest, &stack), self.limits.max_depth, &words) {
                Ok(expected) => return expected,
                // First with what recovery put in before that token, and then without the token.
                Err(refused) => unrepaired = refused.max(unrepaired + 1),
            }
        }
    }

    /// The terminals of `range`: as recovery left them up to `unrepaired`, and then as they are.
    fn words(&self, range: core::ops::Range<usize>, unrepaired: usize) -> Vec<Word> {
        let mut words: Vec<Word> = Vec::new();
        for entry in range {
            let is_optional = entry < unrepaired;
            let terminal = match self.nodes.entries.get(entry).label() {
                Label::Token(terminal) => Some(terminal),
                Label::Missing(terminal) if is_optional => Some(terminal),
                Label::Error { floats } if is_optional => {
                    let first = self.nodes.entries.first(entry);
                    words.truncate(words.partition_point(|it| it.entry < first));
                    self.nodes.tables.error_terminal().filter(|_| !floats)
                }
                _ => None,
            };
            words.extend(terminal.map(|terminal| Word {
                terminal,
                entry,
                is_optional,
            }));
        }
        words
    }
}

/// Gives words as tokens, each with its number as its span.
struct Words<'a> {
    words: &'a [Word],
    read: usize,
}

impl TokenSource for Words<'_> {
    type Token = ();
    type Error = core::convert::Infallible;
    type Mark = ();

    #[inline]
    fn read(&mut self, _: &mut Option<()>, _: Accepts) -> Result<Terminal, Self::Error> {
        self.read += 1;
        let word = self.words.get(self.read - 1);
        Ok(word.map_or(Terminal::END, |it| it.terminal))
    }

    #[inline]
    fn span(&self) -> Span {
        self.read.saturating_sub(1)..self.read
    }

    #[inline]
    fn describe(&self, error: &Self::Error) -> Fault {
        match *error {}
    }
}

/// The tokens that can follow `words` after `start`, or the entry of the first word that is refused.
pub(super) fn expected_after<G: Grammar + Default>(
    start: Saved,
    max_depth: usize,
    words: &[Word],
) -> Result<Expected, usize> {
    let grammar = G::default();
    let mut engine = Engine {
        grammar,
        source: &mut Words { words, read: 0 },
        sink: &mut Recogniser(PhantomData),
        progress: &mut resume(grammar, start, max_depth),
    };
    while let Err(Obstacle::Refused(token)) = engine.run() {
        match words.get(engine.token(token).span.start) {
            None => return Ok(engine.progress.expected(grammar)),
            Some(word) if word.is_optional => engine.skip(token),
            Some(word) => return Err(word.entry),
        }
    }
    Ok(Expected::none())
}
