//! A generated lexer gives the same tokens for a stream as for whole input, wherever it is cut.

#![no_main]

use lexparse::{ChunkScanner, LexErrorKind, Lexer, LineIndex, ReadScanner};
use lexparse_fuzz::chunks::Chunks;

/// Low enough for short input to pass it.
const MODE_DEPTH: usize = 6;

#[rustfmt::skip]
#[derive(Lexer, Debug, PartialEq)]
#[lexer(extras = usize, skip = r"[ \t]+", skip(r"\r?\n", |s| s.extras += 1), skip = "//.*")]
#[lexer(skip(r"/\*", mode(Main, Comment), push = Comment))]
#[lexer(skip(r"\*/", mode = Comment, pop), skip("(?s:.)", mode = Comment))]
enum Text {
    #[token("if")] If,
    #[token("in")] In,
    #[token("int")] Int,
    #[token("interface")] Interface,
    #[token("implements_a_long_keyword")] Long,
    #[token("größe")] Size,
    #[token("select", ignore(case))] Select,
    #[regex(r"\p{XID_Start}\p{XID_Continue}*")] Name(String),
    #[regex("[a-z]+", followed_by = r" *\(", priority = 1)] Call,
    #[regex("[0-9]+")] Byte(u8),
    #[regex(r"[0-9]+\.[0-9]*(e[+-]?[0-9]+)?", not_followed_by = r"\.")] Float,
    #[token(".")] #[token("..")] #[token("....")] Dots,
    #[regex("^#[a-z]*")] Directive,
    #[regex(r"\\$")] Continuation,
    #[regex(r"@\b")] #[regex(r"!\z")] Anchored,
    #[regex("<!--(?s:.*?)-->")] Lazy,
    #[regex("(<>)+=")] #[token("<")] #[token(">")] BacksUp,
    #[regex("-+", |s| s.truncate(1))] Dash,
    #[regex(r"'([^'\\\n]|\\.)*'")] Quoted(String),
    #[token("(")] #[token(")")] Bracket,
    #[token("\"", push = Template)] #[token("\"", mode = Template, pop)] Quote,
    #[regex(r#"[^"$]+"#, mode = Template)] Chars(String),
    #[token("${", mode = Template, push = Main)] Open,
    #[token("}", pop)] Close,
    #[token("%%", switch = Raw)] #[regex("^%%", mode = Raw, switch = Main)] Section,
    #[regex(r"[^%]+|%", mode = Raw)] Raw,
}

#[rustfmt::skip]
#[derive(Lexer, Debug, PartialEq)]
#[lexer(utf8 = false, extras = usize, skip(b"[ \n\0]", |s| s.extras += 1))]
enum Bytes {
    #[token("if")] If,
    #[token("in")] In,
    #[token("interface")] Interface,
    #[token("select", ignore(case))] Select,
    #[regex("[A-Za-z_][A-Za-z0-9_]*")] Name(Vec<u8>),
    #[regex("[α-ω]+")] Greek,
    #[regex(b"\"[^\"]*\"")] Quoted(Vec<u8>),
    #[regex("'[^']*'")] Utf8,
    #[regex(b"\xFF(?s:.){3}")] Record,
    #[regex("[0-9]{1,50};")] #[regex("[0-9]")] Digits,
    #[regex(b"[\x80-\xBF]+", followed_by = "[0-9]*;")] Tail,
    #[token("(", mode(Main, Inner), push = Inner)] Open,
    #[token(")", mode(Main, Inner), pop)] Close,
    #[regex(b"[^()]+", mode = Inner)] Inner,
}

/// Lexes `$chunks` as a stream in both ways, and gives the tokens with their spans, and the extras.
macro_rules! lex_stream {
    ($token:ty, $chunks:expr) => {{
        let mut scanner = ChunkScanner::<$token>::new().max_mode_depth(MODE_DEPTH);
        let mut tokens = Vec::new();
        for chunk in $chunks.map(Some).chain([None]) {
            match chunk {
                Some(chunk) => scanner.push(chunk),
                None => scanner.finish(),
            }
            while let Some(token) = scanner.next() {
                tokens.push((token, scanner.span()));
            }
        }
        let reader = ReadScanner::<$token, _>::new($chunks).max_mode_depth(MODE_DEPTH);
        assert_eq!(Vec::from_iter(reader.spanned()), tokens);
        (tokens, *scanner.extras())
    }};
}

/// The same, by the direct code.
macro_rules! lex_whole {
    ($token:ty, $source:expr) => {{
        let mut scanner = <$token>::lexer($source)
            .max_mode_depth(MODE_DEPTH)
            .spanned();
        (Vec::from_iter(&mut scanner), scanner.extras)
    }};
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| check(Chunks::new(data)));

lexparse_fuzz::mutate_words!("lexers");

fn check(chunks: Chunks) {
    assert_eq!(lex_stream!(Bytes, chunks), lex_whole!(Bytes, chunks.text));
    let streamed = lex_stream!(Text, chunks);
    let Ok(text) = str::from_utf8(chunks.text) else {
        let error = streamed.0.last().and_then(|last| last.0.as_ref().err());
        assert_eq!(error.map(|it| it.kind()), Some(LexErrorKind::Encoding));
        return;
    };
    assert_eq!(streamed, lex_whole!(Text, text));
    let lines = LineIndex::new(text);
    let positions = streamed
        .0
        .iter()
        .filter(|it| it.0.is_ok())
        .map(|it| lines.position(it.1.start));
    assert!(positions.map(|it| it.line).is_sorted());
}
