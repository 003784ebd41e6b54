//! Just enough of C, C++, Go, Java and D to find where a block of code ends and what it calls.

use std::ops::Range;

/// The pieces of `text` from `start` on: words, literals and single characters, without comments.
/// Line breaks are pieces, because a flex action ends at one.
pub fn pieces(text: &str, start: usize) -> impl Iterator<Item = Range<usize>> {
    let mut at = start;
    std::iter::from_fn(move || {
        loop {
            let rest = &text[at..];
            let first = rest.chars().next()?;
            let blank = (first.is_whitespace() && first != '\n').then(|| first.len_utf8());
            let joined_line = rest.starts_with("\\\n").then_some(2);
            if let Some(length) = blank.or(joined_line).or_else(|| comment_length(rest)) {
                at += length;
                continue;
            }
            let length =
                literal_length(rest).unwrap_or_else(|| word_length(rest).max(first.len_utf8()));
            at += length;
            return Some(at - length..at);
        }
    })
}

/// The end of the `{ ... }` block that opens at `start`, if it closes.
pub fn block_end(text: &str, start: usize) -> Option<usize> {
    let mut depth = 0usize;
    pieces(text, start).find_map(|piece| {
        match &text[piece.clone()] {
            "{" => depth += 1,
            "}" => depth = depth.saturating_sub(1),
            _ => {}
        }
        (depth == 0).then_some(piece.end)
    })
}

/// The end of the `%{ ... %}` block that opens at `start`, if it closes.
pub fn prologue_end(text: &str, start: usize) -> Option<usize> {
    let close = pieces(text, start + 2).find(|piece| text[piece.start..].starts_with("%}"))?;
    Some(close.start + 2)
}

/// The length of the comment that `rest` starts with. An unclosed one takes all that is left.
pub fn comment_length(rest: &str) -> Option<usize> {
    if let Some(inside) = rest.strip_prefix("/*") {
        Some(inside.find("*/").map_or(rest.len(), |at| at + 4))
    } else {
        rest.starts_with("//")
            .then(|| rest.find('\n').unwrap_or(rest.len()))
    }
}

/// The length of the quoted text that `rest` starts with, if it closes on its line.
pub fn quoted_length(rest: &str) -> Option<usize> {
    let bytes = rest.as_bytes();
    let mut at = 1;
    loop {
        match *bytes.get(at)? {
            b'\\' => at += 2,
            b'\n' => return None,
            byte if byte == bytes[0] => return Some(at + 1),
            _ => at += 1,
        }
    }
}

fn literal_length(rest: &str) -> Option<usize> {
    let line = || rest.find('\n').unwrap_or(rest.len());
    match rest.as_bytes() {
        [b'"', ..] => Some(quoted_length(rest).unwrap_or_else(line)),
        [b'\'', ..] => quoted_length(rest.get(..rest.floor_char_boundary(16))?),
        [b'`', ..] => rest[1..].find('`').map(|at| at + 2),
        [b'R', b'"', ..] => {
            let open = rest.bytes().take(19).position(|byte| byte == b'(')?;
            let close = format!("){}\"", &rest[2..open]);
            Some(rest.find(&close).map_or(rest.len(), |at| at + close.len()))
        }
        _ => None,
    }
}

fn word_length(rest: &str) -> usize {
    // C++ writes 1'000.
    let is_number = rest.starts_with(|c: char| c.is_ascii_digit());
    let ends = |c: char| !(c.is_alphanumeric() || c == '_' || (is_number && c == '\''));
    rest.find(ends).unwrap_or(rest.len())
}

/// The value and length of the C escape that follows a backslash at the start of `rest`.
pub fn escape(rest: &str) -> Option<(u32, usize)> {
    let number = |skip: usize, radix: u32, most: usize| {
        let digits = rest[skip..]
            .chars()
            .take(most)
            .take_while(|c| c.is_digit(radix))
            .count();
        let value = u32::from_str_radix(&rest[skip..skip + digits], radix).ok()?;
        Some((value, skip + digits))
    };
    let first = rest.chars().next()?;
    let value = match first {
        '0'..='7' => return number(0, 8, 3),
        'x' => return number(1, 16, 2).or(Some(('x'.into(), 1))),
        'a' => '\x07',
        'b' => '\x08',
        'f' => '\x0C',
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'v' => '\x0B',
        other => other,
    };
    Some((value.into(), first.len_utf8()))
}

/// The text of a C string or character literal, without its quotes and escapes.
pub fn unquote(literal: &str) -> String {
    let mut rest = literal
        .get(1..literal.len().saturating_sub(1))
        .unwrap_or_default();
    let mut text = String::new();
    while let Some((plain, after)) = rest.split_once('\\') {
        let escape = universal_escape(after).or_else(|| escape(after));
        let (value, length) = escape.unwrap_or(('\\'.into(), 0));
        text.push_str(plain);
        text.extend(char::from_u32(value));
        rest = &after[length..];
    }
    text + rest
}

/// `\u0041` and `\U00000041`, which flex does not have.
fn universal_escape(rest: &str) -> Option<(u32, usize)> {
    let length = match rest.chars().next()? {
        'u' => 5,
        'U' => 9,
        _ => return None,
    };
    Some((u32::from_str_radix(rest.get(1..length)?, 16).ok()?, length))
}

/// The value of a decimal or hexadecimal number.
pub fn integer(text: &str) -> Option<u32> {
    match text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")) {
        Some(digits) => u32::from_str_radix(digits, 16).ok(),
        None => text.parse().ok(),
    }
}

/// The text of the comments in `gap`, without their markers.
pub fn comments(gap: &str) -> String {
    fn bare(line: &str) -> &str {
        let line = line.trim().trim_end_matches("*/").trim_end_matches("*)");
        let line = line
            .strip_prefix("(*")
            .unwrap_or(line)
            .trim_start_matches(['/', '*']);
        line.strip_prefix(' ').unwrap_or(line).trim_end()
    }
    gap.lines()
        .map(bare)
        .collect::<Vec<_>>()
        .join("\n")
        .trim()
        .to_owned()
}
