//! A hand-written lexer for `solidity.bnf`, which both sides of the tokens task mount as a module.

use std::ops::Range;

use super::{Token, keyword, operator};

pub struct HandLexer<'s> {
    text: &'s str,
    at: usize,
}

const WORD_BYTES: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0_u8);
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'$');
        byte += 1;
    }
    table
};

impl<'s> HandLexer<'s> {
    pub fn new(text: &'s str) -> Self {
        Self { text, at: 0 }
    }

    #[inline]
    fn skip_trivia(&mut self) {
        loop {
            self.at += match &self.text.as_bytes()[self.at..] {
                rest @ [b' ' | b'\t' | b'\r' | b'\n', ..] => {
                    run(rest, |byte| byte.is_ascii_whitespace())
                }
                rest @ [b'/', b'/', ..] => {
                    memchr::memchr2(b'\r', b'\n', rest).unwrap_or(rest.len())
                }
                [b'/', b'*', body @ ..] => {
                    let mut slashes = memchr::memchr_iter(b'/', body);
                    let last = slashes.find(|&slash| body[..slash].ends_with(b"*"));
                    last.map_or(body.len(), |slash| slash + 1) + 2
                }
                _ => return,
            };
        }
    }
}

impl<'s> Iterator for HandLexer<'s> {
    type Item = (Option<Token<'s>>, Range<usize>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.skip_trivia();
        let (start, rest) = (self.at, &self.text[self.at..]);
        let with_text = |token: fn(&'s str) -> Token<'s>, len| (token(&rest[..len]), len);
        let found = match rest.as_bytes() {
            [] => return None,
            bytes @ ([b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..]) => {
                Some(with_text(Token::Number, number_len(bytes)))
            }
            bytes @ [b'"' | b'\'', ..] => quoted_len(bytes).map(|len| with_text(Token::Text, len)),
            bytes @ [first, ..] if WORD_BYTES[usize::from(*first)] => {
                let len = run(bytes, |byte| WORD_BYTES[usize::from(byte)]);
                match (&rest[..len], &bytes[len..]) {
                    ("hex" | "unicode", literal @ [b'"' | b'\'', ..]) => {
                        quoted_len(literal).map(|quoted| with_text(Token::Text, len + quoted))
                    }
                    (text, _) => Some((word(text), len)),
                }
            }
            bytes => operator(bytes),
        };
        self.at = found
            .as_ref()
            .map_or(self.text.len(), |(_, len)| start + len);
        Some((found.map(|(token, _)| token), start..self.at))
    }
}

#[inline]
fn run(bytes: &[u8], takes: impl Fn(u8) -> bool) -> usize {
    bytes
        .iter()
        .position(|&byte| !takes(byte))
        .unwrap_or(bytes.len())
}

#[inline]
fn word(text: &str) -> Token<'_> {
    match text.as_bytes() {
        [b'u', b'i', b'n', b't', size @ ..]
        | [b'i', b'n', b't', size @ ..]
        | [b'b', b'y', b't', b'e', b's', size @ ..]
            if !size.is_empty() && size.iter().all(u8::is_ascii_digit) =>
        {
            Token::Sized(text)
        }
        _ => keyword(text).unwrap_or(Token::Name(text)),
    }
}

#[inline]
fn number_len(bytes: &[u8]) -> usize {
    if let [b'0', b'x', digits @ ..] = bytes {
        return 2 + run(digits, |byte| byte.is_ascii_hexdigit() || byte == b'_');
    }
    let mut len = 0;
    loop {
        len += match bytes[len..] {
            [b'e' | b'E', b'-', ..] => 2,
            [b'0'..=b'9' | b'_' | b'.' | b'e' | b'E', ..] => 1,
            _ => return len,
        };
    }
}

fn quoted_len(bytes: &[u8]) -> Option<usize> {
    let mut len = 1;
    loop {
        match *bytes.get(len)? {
            b'\n' => return None,
            b'\\' => len += 2,
            byte if byte == bytes[0] => return Some(len + 1),
            _ => len += 1,
        }
    }
}
