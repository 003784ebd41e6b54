//! A document of Lua equals a fresh tree after every edit. The input is the first text, the source of
//! what is inserted, and the seed of the edits.

#![no_main]
#![allow(dead_code)]

#[path = "../../examples/lua"]
mod lua {
    pub mod ast;
    pub mod grammar;
    pub mod lexer;
    pub mod literal;
}

use std::hash::{DefaultHasher, Hash, Hasher};

use fastrand::Rng;
use lua::grammar::Lua;

const EDITS: usize = 8;

fn stretch(rng: &mut Rng, len: usize) -> std::ops::Range<usize> {
    let (start, most) = (rng.usize(..=len), 1 << rng.u8(..7));
    start..len.min(start + rng.usize(..most))
}

libfuzzer_sys::fuzz_target!(|source: &[u8]| {
    let mut hasher = DefaultHasher::new();
    source.hash(&mut hasher);
    let rng = &mut Rng::with_seed(hasher.finish());
    let mut document = Lua::chunk()
        .document(source)
        .__with_spacing(rng.usize(..64));
    for _ in 0..EDITS {
        let span = stretch(rng, document.text().len());
        let inserted = &source[stretch(rng, source.len())];
        document.edit(span.clone(), inserted).unwrap();
        let fresh = Lua::chunk().parse_tree(document.text());
        assert_eq!(document.dump(), fresh.dump());
        assert_eq!(document.errors(), fresh.errors());
        let completions = document.completions(span.start);
        assert!(completions.span().start <= span.start && span.start <= completions.span().end);
    }
});

lexparse_fuzz::mutate_words!("lua");
