//! A document of Lua equals a fresh tree after some edits. The input is the first text, the source of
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

use fastrand::Rng;
use lexparse_fuzz::parsing::choose;
use lua::grammar::Lua;

const MAX_EDITS: usize = 3;

fn stretch(rng: &mut Rng, len: usize) -> std::ops::Range<usize> {
    let (start, most) = (rng.usize(..=len), 1 << rng.u8(..7));
    start..len.min(start + rng.usize(..most))
}

libfuzzer_sys::fuzz_target!(|source: &[u8]| {
    let rng = &mut Rng::with_seed(choose(source, usize::MAX) as u64);
    let mut document = Lua::chunk()
        .document(source)
        .__with_spacing(rng.usize(..64));
    let mut offset = 0;
    for _ in 0..rng.usize(1..=MAX_EDITS) {
        let span = stretch(rng, document.text().len());
        offset = span.start;
        document
            .edit(span, &source[stretch(rng, source.len())])
            .unwrap();
    }
    let fresh = Lua::chunk().parse_tree(document.text());
    assert_eq!(document.dump(), fresh.dump());
    assert_eq!(document.errors(), fresh.errors());
    let span = document.completions(offset).span();
    assert!(span.start <= offset && offset <= span.end);
});

lexparse_fuzz::mutate_words!("lua");
