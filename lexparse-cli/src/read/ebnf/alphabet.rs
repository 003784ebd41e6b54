//! The terminals of a grammar with classes of characters, and the lexer that tells them apart.
//!
//! Such a grammar has no tokens but characters. Classes overlap, as `[0-9]` and `[1-9]` do, so each is
//! cut into blocks that no class or literal tells apart, and the blocks are the terminals.

use lexparse_core::diagnostic::Location;
use lexparse_core::grammar::TerminalId;
use lexparse_core::id::Id;
use lexparse_core::lexer::ModeId;
use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use crate::lexicon::Yield;
use crate::read::extended::Extended;
use crate::read::patterns::{Entry, Pattern, Spelling};

/// Disjoint sets of characters, each with its terminal.
#[derive(Default)]
pub struct Alphabet {
    blocks: Vec<(ClassUnicode, TerminalId)>,
    /// The blanks that the grammar leaves to the lexer.
    skipped: Option<ClassUnicode>,
}

/// The set of `characters`.
pub fn set_of(characters: impl IntoIterator<Item = char>) -> ClassUnicode {
    ClassUnicode::new(characters.into_iter().map(|c| ClassUnicodeRange::new(c, c)))
}

/// How `set` is shown.
pub fn show(set: &ClassUnicode) -> String {
    Pattern::from_set(set).spell(Spelling {
        bytes: false,
        names: &[],
    })
}

fn common(a: &ClassUnicode, b: &ClassUnicode) -> ClassUnicode {
    let mut common = a.clone();
    common.intersect(b);
    common
}

impl Alphabet {
    /// Adds to `grammar` the terminals that `sets` need.
    pub fn new(sets: &[ClassUnicode], grammar: &mut Extended) -> Self {
        // Blanks are skipped, unless the grammar has rules for them.
        let mut skipped = set_of([' ', '\t', '\r', '\n']);
        let (blanks, space) = (skipped.clone(), set_of([' ']));
        for set in sets.iter().filter(|set| common(set, &blanks) == **set) {
            skipped.difference(if common(set, &space) == space {
                &blanks
            } else {
                set
            });
        }
        let mut blocks: Vec<ClassUnicode> = Vec::new();
        for set in sets {
            let mut fresh = set.clone();
            for at in 0..blocks.len() {
                let shared = common(&blocks[at], set);
                fresh.difference(&shared);
                if !shared.ranges().is_empty() && shared != blocks[at] {
                    blocks[at].difference(&shared);
                    blocks.push(shared);
                }
            }
            blocks.extend((!fresh.ranges().is_empty()).then_some(fresh));
        }
        let terminal = |block: ClassUnicode| {
            let literal = block
                .literal()
                .and_then(|bytes| String::from_utf8(bytes).ok());
            let terminal = match &literal {
                Some(text) => grammar.add_terminal(&format!("{text:?}"), None, Some(text)),
                None => {
                    let first = block.ranges()[0].start();
                    let name = if first.is_ascii_alphanumeric() {
                        format!("from_{first}")
                    } else {
                        "others".to_owned()
                    };
                    grammar.add_terminal(&show(&block), Some(&name), None)
                }
            };
            (block, terminal)
        };
        Self {
            blocks: blocks.into_iter().map(terminal).collect(),
            skipped: (!skipped.ranges().is_empty()).then_some(skipped),
        }
    }

    /// The terminals that together are `set`, which was one of those given.
    pub fn terminals(&self, set: &ClassUnicode) -> Vec<TerminalId> {
        let inside = self
            .blocks
            .iter()
            .filter(|(block, _)| !common(block, set).ranges().is_empty());
        inside.map(|&(_, terminal)| terminal).collect()
    }

    /// The lexer's rules. The `words` are terminals that are matched whole.
    pub fn entries(&self, words: &[(String, TerminalId)], location: Location) -> Vec<Entry> {
        let skip = self
            .skipped
            .iter()
            .map(|blanks| (Pattern::from_set(blanks), Yield::Skip));
        let words = words
            .iter()
            .map(|(text, id)| (Pattern::from_text(text, false), Yield::Token(*id)));
        let blocks = self
            .blocks
            .iter()
            .map(|(block, id)| (Pattern::from_set(block), Yield::Token(*id)));
        let entry = |(pattern, yields)| Entry {
            is_implied: true,
            ..Entry::new(pattern, yields, vec![ModeId::new(0)], location)
        };
        skip.chain(words).chain(blocks).map(entry).collect()
    }
}
