//! Counts the lines, words and bytes of standard input, in constant memory.
//!
//! ```text
//! cargo run --release --example wc < README.md
//! ```

use std::io::{self, Read};
use std::process::ExitCode;

use lexparse::{LexError, Lexer, ReadScanner};

// A stream holds its longest token in memory, so even an endless word comes in pieces.
#[rustfmt::skip]
#[derive(Lexer)]
#[lexer(utf8 = false)]
enum Token {
    #[token("\n")] Newline,
    #[regex(br"[ \t\x0B\x0C\r]{1,32}")] Blanks,
    #[regex(br"[^ \t-\r]{1,32}")] PieceOfWord,
}

#[derive(Debug, Default, PartialEq)]
struct Counts {
    lines: usize,
    words: usize,
    bytes: usize,
}

fn count(input: impl Read) -> Result<Counts, LexError> {
    let (mut counts, mut in_word) = (Counts::default(), false);
    for (token, span) in ReadScanner::new(input).spanned() {
        let token = token?;
        let is_word = matches!(token, Token::PieceOfWord);
        counts.lines += usize::from(matches!(token, Token::Newline));
        counts.words += usize::from(is_word && !in_word);
        counts.bytes = span.end;
        in_word = is_word;
    }
    Ok(counts)
}

fn main() -> ExitCode {
    match count(io::stdin().lock()) {
        Ok(counts) => {
            println!("{} {} {}", counts.lines, counts.words, counts.bytes);
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("wc: {error}");
            ExitCode::from(2)
        }
    }
}

#[test]
fn words_of_any_length_and_encoding_count_once() {
    let input = b"a \xFF\r\n\n\t".chain(io::repeat(b'x').take(100_000));
    let (lines, words, bytes) = (2, 3, 100_007);
    assert_eq!(
        count(input),
        Ok(Counts {
            lines,
            words,
            bytes
        })
    );
}
