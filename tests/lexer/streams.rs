//! Readers and pushed chunks. That cuts never change the tokens is tested on random lexers.

use std::io::{self, ErrorKind, Read};

use lexparse::{ChunkScanner, LexError, LexErrorKind, Lexer, ReadScanner, Span};

#[rustfmt::skip]
#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip = r"\s", extras = Vec<Span>)]
enum T {
    #[regex(r"\w+", |s| { s.extras.push(s.span()); s.slice().to_owned() })] Word(String),
    #[regex("^#")] Hash,
    #[token(";")] End,
    #[token("<", |s| s.bump(1))] #[token("?", |s| s.remainder().is_empty())] Peeks,
    #[regex("-+", |s| s.truncate(1))] Dash,
}

/// The results for `input`, which must be the same at every size of chunk.
fn at_every_cut(input: &[u8], limit: usize) -> Vec<Result<T, LexError>> {
    let lex = |size: usize| {
        let (mut scanner, mut results) =
            (ChunkScanner::<T>::new().max_token_len(limit), Vec::new());
        for chunk in input.chunks(size) {
            scanner.push(chunk);
            results.extend(&mut scanner);
        }
        scanner.finish();
        results.extend(scanner);
        results
    };
    for size in 1..input.len() {
        assert_eq!(lex(size), lex(input.len()), "in chunks of {size}");
    }
    lex(input.len())
}

/// The number of tokens before the error that ends `input`, and that error.
fn ending(input: &[u8], limit: usize) -> (usize, LexErrorKind, Span) {
    let mut results = at_every_cut(input, limit);
    let error = results.pop().unwrap().unwrap_err();
    (results.len(), error.kind(), error.span())
}

#[test]
fn a_token_is_yielded_as_soon_as_it_is_certain() {
    let mut scanner = ChunkScanner::<T>::new();
    scanner.push("ab");
    assert_eq!(scanner.next(), None);
    scanner.push("c;");
    assert_eq!(scanner.next(), Some(Ok(T::Word("abc".into()))));
    assert_eq!((scanner.next(), scanner.slice()), (Some(Ok(T::End)), ";"));
    assert!(scanner.next().is_none() && !scanner.is_done());
}

#[test]
fn spans_and_anchors_stay_right_as_the_buffer_moves() {
    let source = "é𝐀 #\n# --;".repeat(20_000);
    let mut whole = T::lexer(&source).spanned();
    let mut read = ReadScanner::<T, _>::new(source.as_bytes());
    while let Some(token) = read.next() {
        assert_eq!(Some((token, read.span())), whole.next());
        assert_eq!(read.slice(), whole.slice());
    }
    assert_eq!((whole.next(), read.extras()), (None, &whole.extras));
}

#[test]
fn invalid_utf8_ends_the_stream_at_its_offset() {
    assert_eq!(ending(b"a b\xFFc d", 99), (1, LexErrorKind::Encoding, 3..4));
    assert_eq!(
        ending(b"a;\xE2\x82;", 99),
        (2, LexErrorKind::Encoding, 2..4)
    );
    assert_eq!(ending(b"a;\xF0\x9F", 99), (2, LexErrorKind::Encoding, 2..4));
}

#[test]
fn utf16_is_named_and_a_utf8_mark_is_skipped() {
    for input in [b"\xFF\xFEa\0", b"\xFE\xFF\0a"] {
        let [Err(error)] = &at_every_cut(input, 99)[..] else {
            panic!()
        };
        assert!(error.message().contains("UTF-16"), "{error}");
    }
    assert_eq!(at_every_cut("\u{feff}#".as_bytes(), 99), [Ok(T::Hash)]);
}

#[test]
fn the_length_of_a_token_is_limited() {
    assert_eq!(at_every_cut(b"abcd efgh", 4).len(), 2);
    assert_eq!(
        ending("abcd efgé;".as_bytes(), 4),
        (1, LexErrorKind::TooLong, 5..5)
    );
    let mut endless = ReadScanner::<T, _>::new(io::repeat(b'a')).max_token_len(100_000);
    assert!(
        endless
            .next()
            .unwrap()
            .unwrap_err()
            .message()
            .contains("max_token_len")
    );
    assert_eq!(endless.next(), None);
}

#[test]
fn a_callback_that_reads_ahead_is_an_error_however_much_has_arrived() {
    assert_eq!(ending(b"a <b c", 99), (1, LexErrorKind::ReadAhead, 2..3));
    assert_eq!(ending(b"a ?b c", 99), (1, LexErrorKind::ReadAhead, 2..3));
}

/// Is interrupted once, and then fails.
struct Broken(bool);

impl Read for Broken {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        match std::mem::replace(&mut self.0, true) {
            false => Err(ErrorKind::Interrupted.into()),
            true => Err(io::Error::other("unplugged")),
        }
    }
}

#[test]
fn an_io_error_has_its_offset_and_cuts_no_token() {
    let results = Vec::from_iter(ReadScanner::<T, _>::new(b"; ab".chain(Broken(false))).spanned());
    let [(Ok(T::End), _), (Err(error), span)] = &results[..] else {
        panic!("{results:?}")
    };
    assert_eq!((error.kind(), span), (LexErrorKind::Io, &(4..4)));
    assert_eq!(error.message(), "cannot read the input: unplugged");
}
