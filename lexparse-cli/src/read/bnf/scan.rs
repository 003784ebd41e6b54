//! The words of one line of textbook notation.
//!
//! People write `E->E+T|T` as often as they space it out, so a word ends where letters give way to
//! punctuation. Whether an arrow or a `;` is notation or a terminal is left to the caller.

use std::ops::Range;

use crate::read::code;

/// The ways to write an arrow, with longer ones before their prefixes.
pub const ARROWS: [&str; 6] = ["::=", ":=", "-->", "->", "→", "⟶"];
/// The ways to write the empty string.
pub const EMPTY: [&str; 6] = ["ε", "ϵ", "𝜀", "%empty", "''", "\"\""];

/// A word and its place.
#[derive(Clone, Debug)]
pub struct Word<'a> {
    /// As it is written.
    pub text: &'a str,
    /// Where it is in the file.
    pub range: Range<usize>,
    /// Whether no space comes before it.
    pub glued: bool,
}

impl Word<'_> {
    /// Whether it is in quotes, and so a terminal.
    pub fn is_quoted(&self) -> bool {
        self.text.len() > 1 && self.text.starts_with(['"', '\''])
    }

    /// Whether it could name a rule.
    pub fn is_name(&self) -> bool {
        self.text.starts_with(is_letter) || bracketed_length(self.text).is_some()
    }
}

/// The words of `line`, which starts at `offset`.
pub fn words(line: &str, offset: usize) -> Vec<Word<'_>> {
    let mut words: Vec<Word> = Vec::new();
    let mut at = 0;
    loop {
        let rest = line[at..].trim_start();
        let start = line.len() - rest.len();
        let may_be_comment = words.is_empty()
            || (start > at + 1 || line[at..].starts_with('\t')) && rest.contains(' ');
        if rest.is_empty() || may_be_comment && (rest.starts_with('#') || rest.starts_with("//")) {
            return words;
        }
        let after_head = words.len() == 1 || words.len() > 1 && words[words.len() - 2].text == ";";
        let arrow = ARROWS
            .iter()
            .find(|&arrow| after_head && rest.starts_with(arrow));
        let length = arrow.map_or_else(|| word_length(rest), |arrow| arrow.len());
        words.push(Word {
            text: &rest[..length],
            range: offset + start..offset + start + length,
            glued: start == at && at > 0,
        });
        at = start + length;
    }
}

fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn word_length(rest: &str) -> usize {
    let run = |from: usize, within: &dyn Fn(char) -> bool| {
        from + rest[from..]
            .find(|c| !within(c))
            .unwrap_or(rest.len() - from)
    };
    let first = rest.chars().next().unwrap_or_default();
    let keywords = [
        "%empty",
        "%prec",
        "%precedence",
        "%left",
        "%right",
        "%nonassoc",
        "%start",
    ];
    if first == '%' && keywords.contains(&&rest[..run(1, &is_letter)]) {
        return run(1, &is_letter);
    }
    if let Some(length) = quoted_length(rest).or_else(|| bracketed_length(rest)) {
        return length;
    }
    if is_letter(first) {
        let is_part = |c| is_letter(c) || matches!(c, '\'' | '′' | '’');
        let mut end = run(0, &is_part);
        // `if-stmt` is one name, but `E-T` is three.
        while rest[end..].starts_with('-') && end > 1 && run(end + 1, &is_part) > end + 2 {
            end = run(end + 1, &is_part);
        }
        return end;
    }
    let stands_alone = |c: char| "()[]{},;|'\"".contains(c);
    if rest.starts_with("||") {
        2
    } else if stands_alone(first) {
        1
    } else {
        let end = run(first.len_utf8(), &|c| {
            !(c.is_whitespace() || is_letter(c) || stands_alone(c))
        });
        let before_name =
            end > 1 && rest[..end].ends_with('<') && bracketed_length(&rest[end - 1..]).is_some();
        end - usize::from(before_name)
    }
}

fn quoted_length(rest: &str) -> Option<usize> {
    let lone_backslash = ["'\\'", "\"\\\""]
        .iter()
        .find_map(|quoted| rest.strip_prefix(quoted));
    if lone_backslash.is_some_and(|after| !after.starts_with(['\'', '"'])) {
        return Some(3);
    }
    rest.starts_with(['\'', '"'])
        .then(|| code::quoted_length(rest))?
}

/// Backus wrote `<simple expression>`.
fn bracketed_length(rest: &str) -> Option<usize> {
    let inside = rest
        .strip_prefix('<')
        .filter(|inside| inside.starts_with(is_letter))?;
    let after = inside.trim_start_matches(|c| is_letter(c) || matches!(c, ' ' | '-' | '\''));
    after.starts_with('>').then(|| rest.len() - after.len() + 1)
}
