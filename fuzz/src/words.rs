//! Mutates whole words and bracketed groups.
//!
//! Changing single bytes mostly breaks a name or unbalances a bracket, and such input stops at the
//! first check. These edits keep it close enough to valid to reach the later passes.

use std::ops::Range;

use fastrand::Rng;

/// Makes [`mutate`] the target's mutator, with the words in `dictionaries/<name>.txt`.
#[macro_export]
macro_rules! mutate_words {
    ($name:literal) => {
        libfuzzer_sys::fuzz_mutator!(|data: &mut [u8], len: usize, max_len: usize, seed: u32| {
            let words = include_str!(concat!("../dictionaries/", $name, ".txt"));
            $crate::words::mutate(data, len, max_len, seed, words)
        });
    };
}

/// Edits the first `len` bytes of `data`, and gives their new number. Each line of `dictionary` is
/// a word to insert, in which `⏎` is a line break.
pub fn mutate(data: &mut [u8], len: usize, max_len: usize, seed: u32, dictionary: &str) -> usize {
    let mut rng = Rng::with_seed(seed.into());
    if len == 0 || rng.u8(..4) == 0 {
        return libfuzzer_sys::fuzzer_mutate(data, len, max_len);
    }
    let mut text = data[..len].to_vec();
    let words = words(&text);
    let [place, other] = [(); 2].map(|()| words[rng.usize(..words.len())].clone());
    let new = match rng.u8(..16) {
        0..3 => Vec::new(),
        3..9 => text[other].to_vec(),
        9 => text[other].repeat(rng.usize(2..40)),
        _ => {
            let word = rng.choice(Vec::from_iter(dictionary.lines()));
            word.unwrap_or_default().replace('⏎', "\n").into_bytes()
        }
    };
    match rng.u8(..4) {
        0 => text.splice(place.start..place.start, [&new[..], b" "].concat()),
        1 => text.splice(place.end..place.end, new),
        _ => text.splice(place, new),
    };
    let len = text.len().min(max_len).min(data.len());
    data[..len].copy_from_slice(&text[..len]);
    len
}

/// Each name, quoted string, bracketed group, line and other byte. There is at least one.
fn words(text: &[u8]) -> Vec<Range<usize>> {
    let is_name = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_' || !byte.is_ascii();
    let (mut words, mut brackets, mut quote, mut line) = (Vec::new(), Vec::new(), None, 0);
    let mut end = 0;
    for run in text.chunk_by(|a, b| is_name(a) && is_name(b)) {
        let start = end;
        end += run.len();
        match run {
            b" " => {}
            b"\n" => words.push(std::mem::replace(&mut line, end)..end),
            b"(" | b"[" | b"{" => brackets.push(start),
            b")" | b"]" | b"}" => words.push(brackets.pop().unwrap_or(start)..end),
            b"\"" => match quote.take() {
                Some(open) => words.push(open..end),
                None => quote = Some(start),
            },
            _ => words.push(start..end),
        }
    }
    words.push(line..end);
    words
}
