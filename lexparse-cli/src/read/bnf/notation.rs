//! Punctuation that is a terminal here, but notation where the grammar was copied from.

use std::collections::HashSet;

use super::Written;
use super::doubts::literally;
use super::scan::{ARROWS, Word};
use crate::read::Fault;

const EBNF: &str = "this looks like EBNF, and BNF has no EBNF operators: name the file `.ebnf` or use the format `ebnf`";
const COMMENT: &str = "a comment starts with `#`, after two spaces or on a line of its own";
/// What else stands between a rule's name and its body.
const OTHER_ARROWS: [&str; 12] = [
    "=", ":", "::", "=>", "==>", "⇒", "⟹", "←", "<-", "–>", "—>", "➝",
];
/// How far a closing bracket is looked for.
const MOST_WORDS: usize = 1_000;

/// The first such thing in `rule`. If its file `quotes_terminals`, bare brackets are suspect. It has
/// the `lone_words` only once.
pub fn doubt(
    rule: &Written,
    text: &str,
    quotes_terminals: bool,
    lone_words: &HashSet<&str>,
) -> Option<Fault> {
    let body = &rule.body;
    (0..body.len()).find_map(|at| {
        let (before, rest) = body.split_at(at);
        let (length, help) = comment(rest, text, lone_words)
            .or_else(|| number(before, rest, text))
            .or_else(|| another_rule(rule, before, rest, text))
            .or_else(|| look_alike(&rest[0]))
            .or_else(|| is_ebnf(before, rest, quotes_terminals).then_some((1, EBNF)))?;
        let (first, last) = (&rest[0], &rest[length - 1]);
        Some(literally(
            &text[first.range.start..last.range.end],
            first,
            last,
            help,
        ))
    })
}

/// How many words are doubtful, and what to do about them.
type Doubt = Option<(usize, &'static str)>;

fn rest_of_line<'a>(word: &Word, text: &'a str) -> &'a str {
    text[word.range.end..].lines().next().unwrap_or_default()
}

fn comment(rest: &[Word], text: &str, lone_words: &HashSet<&str>) -> Doubt {
    let is_prose = || {
        let is_word = |word: &str| word.len() > 1 && word.chars().all(char::is_alphabetic);
        let mut words = rest_of_line(&rest[0], text).split_whitespace();
        match (words.next().filter(|word| is_word(word)), words.next()) {
            (Some(_), Some(second)) => is_word(second),
            (Some(only), None) => only.len() > 3 && lone_words.contains(only),
            (None, _) => false,
        }
    };
    match rest {
        [open, star, ..]
            if open.text == "("
                && star.text == "*"
                && star.glued
                && rest_of_line(star, text).contains("*)") =>
        {
            Some((2, COMMENT))
        }
        [word, ..] if word.text == "/*" || matches!(word.text, "#" | "//") && is_prose() => {
            Some((1, COMMENT))
        }
        _ => None,
    }
}

/// `(1)`, `[2a]` or `(4.1)` at the end of a line.
fn number(before: &[Word], rest: &[Word], text: &str) -> Doubt {
    let open = rest
        .first()
        .filter(|open| matches!(open.text, "(" | "[" | "{") && !open.glued && !before.is_empty())?;
    let length = rest
        .iter()
        .take(6)
        .position(|word| matches!(word.text, ")" | "]" | "}"))?
        + 1;
    let (inside, after) = (
        &rest[1..length],
        rest_of_line(&rest[length - 1], text).trim(),
    );
    let is_number = inside[0]
        .text
        .trim_start_matches(['r', 'R', 'p', 'P'])
        .starts_with(|c: char| c.is_ascii_digit());
    let is_apart = inside.iter().all(|word| word.glued) || text[..open.range.start].ends_with("  ");
    (is_number
        && is_apart
        && (after.is_empty() || after.starts_with(['#', '|']) || after.starts_with("//")))
    .then_some((
        length,
        "if this is the rule's number, remove it or make it a comment, with `#` after two spaces",
    ))
}

fn another_rule(rule: &Written, before: &[Word], rest: &[Word], text: &str) -> Doubt {
    let [name, arrow, ..] = rest else { return None };
    if !name.is_name() || !ARROWS.contains(&arrow.text) && !OTHER_ARROWS.contains(&arrow.text) {
        return None;
    }
    let previous = before.last().map_or("|", |word| word.text);
    let was_used = name.text != rule.head.text && before.iter().any(|word| word.text == name.text);
    let looks_like_rule = name
        .text
        .starts_with(|c: char| c.is_uppercase() || c == '<');
    if text[..name.range.start]
        .trim_end_matches([' ', '\t'])
        .ends_with('\n')
    {
        (previous != "|" || was_used || looks_like_rule && !before.is_empty())
            .then_some((2, "this line continues the rule above; to start a rule, use the same arrow as that one, and do not indent it"))
    } else {
        (arrow.text == rule.arrow.text
            && (matches!(previous, "," | ".") || was_used && looks_like_rule))
            .then_some((
                2,
                "to start another rule, put it on a line of its own, or after `;`",
            ))
    }
}

fn look_alike(word: &Word) -> Doubt {
    match word.text.chars().next()? {
        '‘' | '’' | '“' | '”' | '„' | '`' | '´' => {
            Some((1, "quotes are straight: `'` or `\"`"))
        }
        '∣' | '│' | '¦' | '｜' | 'ǀ' => {
            Some((1, "alternatives are separated by the ASCII bar `|`"))
        }
        _ if matches!(word.text, "..." | "…") => Some((
            1,
            "nothing stands for a range or for more of the same: write each alternative out",
        )),
        _ => None,
    }
}

fn is_ebnf(before: &[Word], rest: &[Word], quotes_terminals: bool) -> bool {
    let (word, previous) = (&rest[0], before.last().map_or("|", |word| word.text));
    let close = match word.text {
        "(" => ")",
        "[" => "]",
        "{" => "}",
        "*" | "+" | "?" => {
            let ends = rest
                .get(1)
                .is_none_or(|next| !next.glued || next.text == "|");
            return previous != "|"
                && ends
                && (word.glued
                    || quotes_terminals && rest.get(1).is_none_or(|next| next.text == "|"));
        }
        ".." => return before.last().is_some_and(Word::is_quoted),
        _ => return false,
    };
    let mut depth = 0;
    let Some(length) = rest.iter().take(MOST_WORDS).position(|next| {
        depth += i32::from(next.text == word.text) - i32::from(next.text == close);
        depth == 0
    }) else {
        return false;
    };
    let inside = &rest[1..length];
    let has_bar = inside.iter().any(|word| word.text == "|");
    // `S -> ( | )` lists two terminals.
    let is_listed = inside.first().is_some_and(|first| first.text == "|");
    match inside {
        _ if has_bar => !is_listed,
        [] => false,
        _ if quotes_terminals => true,
        _ if close == ")" => false,
        [low, dash, high, ..]
            if close == "]"
                && dash.text == "-"
                && [low, dash, high].iter().all(|word| word.glued) =>
        {
            true
        }
        [first, _, ..]
            if matches!(
                first.text,
                "," | ";" | "+" | "-" | "*" | "/" | "." | "=" | "else"
            ) =>
        {
            true
        }
        [.., last] => close == "}" && last.text == previous,
    }
}
