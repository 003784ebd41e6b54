//! What square brackets hold: an option, a class of characters, a rule's number or a remark.

use std::collections::HashSet;

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};

use super::scan::{DASHES, DEFINES};
use crate::read::cursor::is_word_part;

/// What a whole file tells of its brackets.
pub struct Style {
    /// The last word of each rule's name.
    pub heads: HashSet<String>,
    /// Whether it is in the style of the W3C, where brackets never hold an option.
    prefers_classes: bool,
}

impl Style {
    /// The style of `text`.
    pub fn of(text: &str) -> Self {
        let (mut heads, mut w3c_rules) = (HashSet::new(), 0);
        for rule in text.split(['\n', ';']) {
            let defines = DEFINES
                .iter()
                .filter_map(|define| Some((rule.find(define)?, *define)));
            if let Some((at, define)) = defines.min_by_key(|&(at, _)| at) {
                let before = rule[..at].replace(DASHES, "-");
                let mut words = before.rsplit(|c| !is_word_part(c) && c != '-');
                heads.extend(words.find(|word| !word.is_empty()).map(str::to_owned));
                w3c_rules += usize::from(define != "=");
            }
        }
        let has_braces = text.split_whitespace().any(|word| {
            word == "{" || word.starts_with('{') && word[1..].starts_with(is_word_part)
        });
        Self {
            prefers_classes: 2 * w3c_rules > heads.len() && !has_braces,
            heads,
        }
    }

    /// The class that `line` starts with, and its length.
    pub fn class(&self, line: &str) -> Option<(ClassUnicode, usize)> {
        let (inside, _) = line.strip_prefix('[')?.split_once(']')?;
        let characters: Vec<_> = inside.replace(DASHES, "-").chars().collect();
        let is_range = |three: &[char]| {
            three[1] == '-'
                && three[0] < three[2]
                && three[2].is_alphanumeric()
                && three[0].is_lowercase() == three[2].is_lowercase()
                && three[0].is_alphanumeric()
        };
        let plain = inside.trim().replace(DASHES, "-");
        let mut words = plain.split(|c| !is_word_part(c) && c != '-');
        let is_quoted = ['"', '\'', '`']
            .iter()
            .any(|&quote| inside.matches(quote).count() > 1)
            || inside.contains(['“', '”', '‘', '’'])
            || plain.len() > 2 && plain.starts_with('`') && plain.ends_with('\'');
        let is_class = if inside.starts_with('^')
            || inside.starts_with("#x") && !inside.contains(' ')
        {
            true
        } else if is_quoted
            || plain.starts_with('<') && plain.ends_with('>') && plain.len() > 2
            || self.heads.contains(&plain)
            || inside.contains([' ', '|', ',']) && words.any(|word| self.heads.contains(word))
        {
            false
        } else {
            let is_spaced =
                inside.contains(' ') && !inside.contains('\\') && plain.contains(is_word_part);
            // `[else-part]` has no range, though `e-p` would be one.
            let is_name = plain.split('-').all(|word| word.len() > 2)
                && plain
                    .chars()
                    .all(|c| c.is_lowercase() || c == '-' || c == '_')
                && plain.contains('-');
            let is_word = plain.len() > 3 && plain.chars().all(|c| c.is_uppercase() || c == '_');
            !is_spaced
                && !is_name
                && !is_word
                && (self.prefers_classes
                    || characters.windows(3).any(is_range)
                    || !plain.contains(is_word_part))
        };
        (is_class && !inside.is_empty()).then(|| (members(inside), inside.len() + 2))
    }
}

fn members(inside: &str) -> ClassUnicode {
    let mut rest = inside
        .strip_prefix('^')
        .filter(|rest| !rest.is_empty())
        .unwrap_or(inside);
    let is_negated = rest.len() < inside.len();
    let mut ranges = Vec::new();
    while let Some(first) = member(&mut rest) {
        let mut last = first;
        if let Some(mut after) = rest.strip_prefix(|c| c == '-' || DASHES.contains(&c))
            && let Some(end) = member(&mut after).filter(|&end| first <= end)
        {
            (last, rest) = (end, after);
        }
        ranges.push(ClassUnicodeRange::new(first, last));
    }
    let mut class = ClassUnicode::new(ranges);
    if is_negated {
        class.negate();
    }
    class
}

fn member(rest: &mut &str) -> Option<char> {
    let escapes = [
        (r"\n", '\n'),
        (r"\r", '\r'),
        (r"\t", '\t'),
        (r"\-", '-'),
        (r"\\", '\\'),
    ];
    let escape = escapes
        .iter()
        .find(|(written, _)| rest.starts_with(written))
        .map(|&(_, meant)| (meant, 2));
    let plain = rest
        .chars()
        .next()
        .map(|c| (if DASHES.contains(&c) { '-' } else { c }, c.len_utf8()));
    let (character, length) = code_point(rest).or(escape).or(plain)?;
    *rest = &rest[length..];
    Some(character)
}

/// The character of the `#x41` that `rest` starts with, and its length.
pub fn code_point(rest: &str) -> Option<(char, usize)> {
    let digits = rest.strip_prefix("#x")?;
    let count = digits.bytes().take_while(u8::is_ascii_hexdigit).count();
    Some((
        char::from_u32(u32::from_str_radix(&digits[..count], 16).ok()?)?,
        count + 2,
    ))
}

/// The length of the `[ WFC: … ]` or `[ VC: … ]` that `rest` starts with.
pub fn constraint_length(rest: &str) -> Option<usize> {
    let inside = rest.strip_prefix('[')?.trim_start_matches(' ');
    let kind = inside
        .get(..inside.floor_char_boundary(4))?
        .to_ascii_lowercase();
    ["wfc:", "vc:", "nsc:"]
        .iter()
        .find(|&known| kind.starts_with(known))?;
    Some(rest.find(']')? + 1)
}

/// The length of the `[12]`, `(4a)` or `3.` that `rest` starts with, if it numbers a rule: before the
/// rule's name if it `starts_line`, or else at the end of its line.
pub fn number_length(rest: &str, starts_line: bool) -> Option<usize> {
    let digits = rest
        .strip_prefix(['[', '('])
        .unwrap_or(rest)
        .trim_start_matches(' ');
    let is_bracketed = digits.len() < rest.len();
    let after = digits
        .strip_prefix(|c: char| c.is_ascii_digit())?
        .trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '.');
    let after = after
        .trim_start_matches(' ')
        .strip_prefix([']', ')'])
        .or((!is_bracketed).then_some(after))?;
    let is_name =
        |c: char| is_word_part(c) || c.is_whitespace() || "<>-".contains(c) || DASHES.contains(&c);
    let name = after.trim_start();
    let is_head = name.starts_with(|c: char| c.is_alphabetic() || c == '<')
        && (DEFINES.iter().any(|define| {
            name.trim_start_matches(is_name).starts_with(define)
                || name.split_whitespace().nth(1) == Some(define)
        }));
    let ends_line = after.trim_start_matches([' ', '\t']).starts_with('\n');
    (if starts_line {
        is_head
    } else {
        is_bracketed && ends_line
    })
    .then_some(rest.len() - after.len())
}
