//! Seeded edits, each checked against a fresh tree.

use std::fmt::Debug;

use lexparse::{Document, Node, Source, Span, Tree, Visit};

use crate::rng::Rng;

/// Text as the lexer under test takes it.
pub trait Text: Source + AsRef<Self> {
    fn of(text: &str) -> &Self;
}

impl Text for str {
    fn of(text: &str) -> &Self {
        text
    }
}

impl Text for [u8] {
    fn of(text: &str) -> &Self {
        text.as_bytes()
    }
}

/// Makes `edits` edits to a document of `text` for each of some spacings of its saved stacks. They
/// type `snippets` key by key, paste them, move text and delete it, and most are undone again.
///
/// The variable `LEXPARSE_EDITS` multiplies their number, for an optimised build.
pub fn check_edits<S: Text + ?Sized, E: PartialEq + Clone + Debug>(
    open: impl Fn(&str) -> Document<S, E>,
    parse: impl Fn(&S) -> Tree<'_, S, E>,
    (text, snippets): (&str, &[&str]),
    edits: usize,
) {
    let scale = std::env::var("LEXPARSE_EDITS").map_or(1, |it| it.parse().unwrap());
    for spacing in [2, 40, 512] {
        let rng = &mut Rng::new(spacing as u64);
        let (mut document, mut text) = (open(text).__with_spacing(spacing), text.to_owned());
        let (mut keys, mut undo) = (Vec::new(), Vec::new());
        let mut before = paths(document.root());
        for _ in 0..edits * scale {
            if keys.is_empty() {
                keys = match undo.pop_if(|_| !rng.one_in(4)) {
                    Some(edit) => vec![edit],
                    None => plan(rng, &text, snippets, &mut undo),
                };
            }
            let (span, new) = keys.remove(0);
            let case = format!("spacing {spacing}: {new:?} for {span:?} in {text:?}");
            text.replace_range(span.clone(), &new);
            let changed = document.edit(span.clone(), S::of(&new)).unwrap();
            let fresh = parse(S::of(&text));
            assert_eq!(document.text().as_bytes(), text.as_bytes());
            let (dump, expected) = (document.dump(), fresh.dump());
            let wrong = dump.lines().zip(expected.lines()).find(|(a, b)| a != b);
            assert!(dump == expected, "{wrong:?} {case}");
            assert_eq!(document.errors(), fresh.errors(), "{case}");
            let offset = rng.below(text.len() + 1);
            let leaves = [document.leaf_at(offset), fresh.leaf_at(offset)];
            assert_eq!(
                format!("{:?}", leaves[0]),
                format!("{:?}", leaves[1]),
                "{case}"
            );

            let after = paths(document.root());
            before.splice(span, new.bytes().map(|_| 0));
            assert!(
                changed.windows(2).all(|it| it[0].end < it[1].start),
                "{case}"
            );
            for offset in (0..text.len()).filter(|&it| before[it] != after[it]) {
                let is_reported = changed.iter().any(|it| it.contains(&offset));
                assert!(is_reported, "{offset} is not in {changed:?}: {case}");
            }
            before = after;
        }
    }
}

type Edit = (Span, String);

/// The next few edits. One that undoes them all goes on `undo`.
fn plan(rng: &mut Rng, text: &str, snippets: &[&str], undo: &mut Vec<Edit>) -> Vec<Edit> {
    let stretch = |rng: &mut Rng| {
        let start = match rng.below(12) {
            0 => rng.pick(&[0, text.len()]),
            _ => text.floor_char_boundary(rng.below(text.len() + 1)),
        };
        start..text.floor_char_boundary(start + rng.pick(&[0, 0, 0, 1, 1, 7, 60]))
    };
    let span = stretch(rng);
    let new = match rng.below(5) {
        0 => &text[stretch(rng)],
        _ => rng.pick(snippets),
    };
    undo.push((
        span.start..span.start + new.len(),
        text[span.clone()].to_owned(),
    ));
    let keys = (new.char_indices()).map(|(at, key)| (span.start + at..span.start + at, key.into()));
    match rng.one_in(4) {
        true => [(span.clone(), String::new())]
            .into_iter()
            .chain(keys)
            .collect(),
        false => vec![(span, new.to_owned())],
    }
}

/// For each byte, a hash of the names of its leaf and all around that.
fn paths<S: Source + ?Sized>(root: Node<S>) -> Vec<u64> {
    let (mut paths, mut open) = (Vec::new(), vec![1u64]);
    for visit in root.walk() {
        match visit {
            Visit::Enter(node) => {
                let mix =
                    |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01B3);
                open.push(node.name().bytes().fold(open[open.len() - 1], mix));
            }
            Visit::Leave(node) => paths.resize(node.span().end, open.pop().unwrap()),
        }
    }
    paths
}
