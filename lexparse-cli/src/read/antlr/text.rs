//! The insides of literals, sets and blocks of code.

use std::fmt::Write;

use crate::read::code;

/// The length of what `rest` starts with, up to an unescaped `close` on the same line.
pub fn closed_length(rest: &str, close: u8) -> Option<usize> {
    let mut at = 1;
    loop {
        match *rest.as_bytes().get(at)? {
            b'\\' => at += 2,
            b'\n' => return None,
            byte if byte == close => return Some(at + 1),
            _ => at += 1,
        }
    }
}

/// The length of the code in brackets that `rest` starts with.
pub fn code_length(rest: &str, open: char, close: char) -> Option<usize> {
    let (mut at, mut depth) = (0, 0);
    loop {
        let tail = &rest[at..];
        let first = tail.chars().next()?;
        depth += i32::from(first == open) - i32::from(first == close);
        at += match first {
            '"' | '\'' => code::quoted_length(tail),
            '/' => code::comment_length(tail),
            '\\' => tail[1..].chars().next().map(|next| 1 + next.len_utf8()),
            _ => None,
        }
        .unwrap_or(first.len_utf8());
        if depth == 0 {
            return Some(at);
        }
    }
}

/// Takes one character or escape. It may be half of a surrogate pair.
fn code_point(rest: &mut &str) -> Option<u32> {
    let mut characters = rest.chars();
    let value = match (characters.next()?, characters.as_str()) {
        ('\\', after) if let Some(digits) = after.strip_prefix('u') => {
            let (digits, tail) = match digits.strip_prefix('{') {
                Some(inside) => inside.split_once('}')?,
                None => digits.split_at_checked(4)?,
            };
            *rest = tail;
            return u32::from_str_radix(digits, 16)
                .ok()
                .filter(|&value| value <= char::MAX.into());
        }
        ('\\', _) => match characters.next()? {
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'b' => '\x08',
            'f' => '\x0C',
            other => other,
        },
        (other, _) => other,
    };
    *rest = characters.as_str();
    Some(value.into())
}

/// The code points of a literal, without its quotes.
pub fn code_points(mut inside: &str) -> Option<Vec<u32>> {
    let mut all = Vec::new();
    while !inside.is_empty() {
        match (all.last_mut(), code_point(&mut inside)?) {
            (Some(high @ 0xD800..0xDC00), low @ 0xDC00..0xE000) => {
                *high = 0x10000 + ((*high - 0xD800) << 10) + low - 0xDC00
            }
            (_, next) => all.push(next),
        }
    }
    Some(all)
}

/// A range as part of a class of the `regex` crate. Surrogates are in no text, and are left out.
pub fn range(first: u32, last: u32) -> String {
    let first = char::from_u32(first).unwrap_or('\u{E000}');
    let last = char::from_u32(last).unwrap_or('\u{D7FF}');
    let show = |c: char| match c.is_ascii_alphanumeric() || c == '_' {
        true => c.to_string(),
        false => format!("\\x{{{:X}}}", u32::from(c)),
    };
    match first.cmp(&last) {
        std::cmp::Ordering::Less => format!("{}-{}", show(first), show(last)),
        std::cmp::Ordering::Equal => show(first),
        std::cmp::Ordering::Greater => String::new(),
    }
}

/// A property that ANTLR has and the `regex` crate lacks. The names from POSIX are as in UTS #18.
fn derived_property(name: &str) -> Option<&'static str> {
    Some(match &*name.to_lowercase() {
        // Surrogates are in no text.
        "cs" | "surrogate" => r"\P{Any}",
        "alnum" => r"\p{Alphabetic}\p{Nd}",
        "blank" => r"\p{Zs}\t",
        "graph" => r"[^\p{White_Space}\p{Cc}\p{Cn}]",
        "print" => r"[^\p{White_Space}\p{Cc}\p{Cn}]\p{Zs}",
        "xdigit" => r"\p{Nd}\p{Hex_Digit}",
        _ => return None,
    })
}

/// The inside of a set, as that of a class of the `regex` crate.
pub fn set(mut inside: &str) -> Option<String> {
    let mut class = String::new();
    while !inside.is_empty() {
        if inside.starts_with("\\p{") || inside.starts_with("\\P{") {
            let (property, rest) = inside.split_once('}')?;
            let negation = if property.starts_with("\\P") { "^" } else { "" };
            let _ = match derived_property(&property[3..]) {
                Some(members) => write!(class, "[{negation}{members}]"),
                None => write!(class, "{property}}}"),
            };
            inside = rest;
            continue;
        }
        let first = code_point(&mut inside)?;
        let mut last = first;
        if let Some(rest) = inside.strip_prefix('-').filter(|rest| !rest.is_empty()) {
            inside = rest;
            last = code_point(&mut inside)?;
        }
        class += &range(first, last);
    }
    Some(class)
}
