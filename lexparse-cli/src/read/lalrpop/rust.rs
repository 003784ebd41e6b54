//! Just enough of Rust to find where an action, a pattern or a type ends.

use std::ops::Range;

use crate::read::cursor::is_word_part;

/// The length of the comment that `rest` starts with. An unclosed one takes all that is left.
pub fn comment_length(rest: &str) -> Option<usize> {
    if rest.starts_with("//") {
        return Some(rest.find('\n').unwrap_or(rest.len()));
    }
    rest.strip_prefix("/*")?;
    let (mut at, mut depth) = (2, 1);
    while depth > 0 && at < rest.len() {
        let step = match rest.as_bytes()[at..] {
            [b'/', b'*', ..] => 1,
            [b'*', b'/', ..] => -1,
            _ => 0,
        };
        depth += step;
        at += if step == 0 { 1 } else { 2 };
    }
    Some(at)
}

/// The length of the string, raw or not, that `rest` starts with. An unclosed one takes all.
pub fn string_length(rest: &str) -> Option<usize> {
    if let Some(raw) = rest.strip_prefix('r').or_else(|| rest.strip_prefix("br")) {
        let inside = raw.trim_start_matches('#').strip_prefix('"')?;
        let close = format!("\"{}", "#".repeat(raw.len() - inside.len() - 1));
        return Some(inside.find(&close).map_or(rest.len(), |at| {
            rest.len() - inside.len() + at + close.len()
        }));
    }
    rest.strip_prefix('"')?;
    let mut at = 1;
    while at < rest.len() && rest.as_bytes()[at] != b'"' {
        at += if rest.as_bytes()[at] == b'\\' { 2 } else { 1 };
    }
    Some(rest.len().min(at + 1))
}

/// The words, lifetimes, literals, comments, blanks and other characters of `code`, in turn.
pub fn pieces(code: &str) -> impl Iterator<Item = (Range<usize>, &str)> {
    let mut at = 0;
    std::iter::from_fn(move || {
        let rest = &code[at..];
        let word = |from: usize| rest.len() - rest[from..].trim_start_matches(is_word_part).len();
        let mut ahead = rest.chars();
        let first = ahead.next()?;
        let length = match (first, ahead.next(), ahead.next()) {
            ('\'', Some('\\'), Some(escaped)) => {
                let from = 2 + escaped.len_utf8();
                rest[from..]
                    .find('\'')
                    .map_or(rest.len(), |close| from + close + 1)
            }
            ('\'', Some(only), Some('\'')) => only.len_utf8() + 2,
            ('\'', ..) => word(1),
            ('-', Some('>'), _) => 2,
            _ => comment_length(rest)
                .or_else(|| string_length(rest))
                .unwrap_or_else(|| word(0).max(first.len_utf8())),
        };
        at += length;
        Some((at - length..at, &rest[..length]))
    })
}

/// Whether `piece` is a comment.
pub fn is_comment(piece: &str) -> bool {
    piece.starts_with("//") || piece.starts_with("/*")
}

/// Whether `code` has the word, lifetime or character `wanted`, outside strings and comments.
pub fn mentions(code: &str, wanted: &str) -> bool {
    pieces(code).any(|(_, piece)| piece == wanted)
}

/// The length of the code before the first of `ends`, or a closer, that is outside all brackets.
/// In a type, `<` and `>` are brackets too. Comments at the end are no part of it.
pub fn length(rest: &str, ends: &[&str], is_type: bool) -> usize {
    let (mut depth, mut length) = (0, 0);
    for (range, piece) in pieces(rest) {
        let opens = matches!(piece, "(" | "[" | "{") || is_type && piece == "<";
        let closes = matches!(piece, ")" | "]" | "}") || is_type && piece == ">";
        if depth == 0 && (closes || ends.contains(&piece)) {
            break;
        }
        depth += i32::from(opens) - i32::from(closes);
        if !is_comment(piece) && !piece.trim().is_empty() {
            length = range.end;
        }
    }
    length
}
