//! The tokens of EBNF in any of its styles, as they come out of a specification or a word processor.

use std::collections::HashSet;
use std::ops::Range;

use regex_syntax::hir::ClassUnicode;

use super::brackets::{self, Style};
use crate::limits;
use crate::read::cursor::{Cursor, is_word_part};
use crate::read::{Fault, code};

/// What stands between a rule's name and its body, with longer ones before their prefixes.
pub const DEFINES: [&str; 9] = ["::=", "∷=", "⩴", ":=", "->", "→", "⟶", "=", ":"];
/// What typesetting makes of `-`.
pub const DASHES: [char; 6] = ['‐', '‑', '‒', '–', '—', '−'];

/// A kind of token.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A name.
    Name(String),
    /// Text in quotes, or `#x41`.
    Literal(String),
    /// `[a-z]`.
    Class(ClassUnicode),
    /// `? any text ?`.
    Special(String),
    /// One of [`DEFINES`].
    Define,
    /// `..`, `...` or `…`.
    Ellipsis,
    /// Other punctuation, in its usual spelling.
    Mark(char),
}

/// A token and its place.
#[derive(Clone, Debug)]
pub struct Token<'a> {
    /// What it is.
    pub kind: Kind,
    /// Where it is.
    pub range: Range<usize>,
    /// The blanks and comments before it.
    pub gap: &'a str,
}

fn comment_length(rest: &str) -> Option<usize> {
    let line = || rest.find('\n').unwrap_or(rest.len());
    if let Some(inside) = rest.strip_prefix("(*") {
        nested_length(rest).or_else(|| inside.find("*)").map(|at| at + 4))
    } else if rest.starts_with('#') && brackets::code_point(rest).is_none() {
        Some(line())
    } else if rest.starts_with("/*") && !rest.contains("*/") {
        None
    } else {
        brackets::constraint_length(rest).or_else(|| code::comment_length(rest))
    }
}

/// The length of the comment of ISO's that `rest` starts with, if each one inside it is closed.
fn nested_length(rest: &str) -> Option<usize> {
    let (mut at, mut depth) = (2, 1);
    while (1..=limits::NESTING).contains(&depth) {
        (at, depth) = match rest.as_bytes().get(at..at + 2)? {
            b"(*" => (at + 2, depth + 1),
            b"*)" => (at + 2, depth - 1),
            _ => (at + 1, depth),
        };
    }
    (depth == 0).then_some(at)
}

/// The tokens of `text`, without the numbers of its rules.
pub fn scan<'a>(text: &'a str, warnings: &mut Vec<Fault>) -> Result<Vec<Token<'a>>, Fault> {
    let style = Style::of(text);
    let (mut cursor, mut tokens) = (Cursor::new(text, comment_length), Vec::<Token>::new());
    let mut gap = &text[..cursor.at];
    while !cursor.rest().is_empty() {
        let (start, rest) = (cursor.at, cursor.rest());
        let starts_line = tokens.is_empty() || gap.contains('\n');
        let previous = tokens.last().map(|token| &token.kind);
        let follows_operand = matches!(
            previous,
            Some(
                Kind::Name(_)
                    | Kind::Literal(_)
                    | Kind::Class(_)
                    | Kind::Special(_)
                    | Kind::Mark(')' | ']' | '}' | '*' | '+')
            )
        );
        let may_be_numbered = starts_line
            || previous == Some(&Kind::Mark(';'))
            || follows_operand && gap.ends_with("  ");
        // Wirth's reports put a `$` before each line of syntax.
        let margin = (starts_line && rest.starts_with('$')).then_some(1);
        let number = || brackets::number_length(rest, starts_line).filter(|_| may_be_numbered);
        if let Some(length) = margin.or_else(number) {
            cursor.take(length);
            gap = if starts_line { gap } else { cursor.gap() };
            continue;
        }
        let (kind, length) =
            token(rest, &style, follows_operand).map_err(|message| cursor.fault(message))?;
        cursor.take(length);
        let range = start..start + length;
        let kind = match kind {
            Kind::Literal(text) if !rest.starts_with('#') => {
                Kind::Literal(unescape(text, &range, warnings))
            }
            other => other,
        };
        tokens.push(Token { kind, range, gap });
        gap = cursor.gap();
    }
    let has_quotes = tokens
        .iter()
        .any(|token| matches!(&token.kind, Kind::Literal(text) if !text.is_empty()));
    let is_infix = |pair: &&[Token]| {
        matches!(pair[1].kind, Kind::Mark('+' | '*'))
            && !pair[1].gap.is_empty()
            && !matches!(&pair[0].kind, Kind::Name(count) if count.starts_with(char::is_numeric))
    };
    warnings.extend(
        tokens
            .windows(2)
            .find(is_infix)
            .filter(|_| !has_quotes)
            .map(|pair| {
                let fault = Fault::new(
                    pair[1].range.clone(),
                    "this is read as a repetition of what is before it",
                );
                fault.help("put a terminal in quotes or, if the file is BNF, name it `.bnf`")
            }),
    );
    Ok(tokens)
}

fn token(rest: &str, style: &Style, follows_operand: bool) -> Result<(Kind, usize), String> {
    let first = rest.chars().next().unwrap_or_default();
    let line = &rest[..rest.floor_char_boundary(1_000)]
        .lines()
        .next()
        .unwrap_or_default();
    let inside = |close: char| line.get(1..)?.split_once(close).map(|(inside, _)| inside);
    // The second spellings of ISO 14977.
    let digraphs = [("(/", '['), ("/)", ']'), ("(:", '{'), (":)", '}')];
    let found = if let Some((_, mark)) = digraphs.iter().find(|(pair, _)| rest.starts_with(pair)) {
        (Kind::Mark(*mark), 2)
    } else if let Some(define) = DEFINES.iter().find(|&define| rest.starts_with(define)) {
        (Kind::Define, define.len())
    } else if let Some(dots) = ["...", "..", "…"]
        .iter()
        .find(|&dots| rest.starts_with(dots))
    {
        (Kind::Ellipsis, dots.len())
    } else if let Some((character, length)) = brackets::code_point(rest) {
        (Kind::Literal(character.into()), length)
    } else if "\"'`“”„‘’".contains(first) {
        quoted(line, first).ok_or("no quote closes this")?
    } else if let Some((class, length)) = style.class(line) {
        (Kind::Class(class), length)
    } else if first == '<'
        && let Some(name) = inside('>')
    {
        (Kind::Name(name.trim().to_owned()), name.len() + 2)
    } else if first == '?'
        && !follows_operand
        && let Some(words) = inside('?')
    {
        (Kind::Special(words.trim().to_owned()), words.len() + 2)
    } else if "εϵ".contains(first) && !rest[first.len_utf8()..].starts_with(is_word_part) {
        (Kind::Literal(String::new()), first.len_utf8())
    } else if is_word_part(first) {
        let length = name_length(rest, &style.heads);
        (Kind::Name(rest[..length].replace(DASHES, "-")), length)
    } else {
        let mark = match first {
            '(' if rest.starts_with("(*") => return Err("this comment is never closed".to_owned()),
            '/' if rest.starts_with("/*") => return Err("this comment is never closed".to_owned()),
            '|' | '/' | '∣' | '│' | '¦' => '|',
            '!' if follows_operand => '|',
            ';' | '.' => ';',
            '∗' => '*',
            '(' | ')' | '[' | ']' | '{' | '}' | ',' | '?' | '*' | '+' | '-' => first,
            _ if DASHES.contains(&first) => '-',
            _ => {
                return Err(format!(
                    "`{}` has no meaning in EBNF; put a terminal in quotes",
                    first.escape_debug()
                ));
            }
        };
        (Kind::Mark(mark), first.len_utf8())
    };
    Ok(found)
}

/// `if-stmt` is one name, unless `if` is a rule and it is not.
fn name_length(rest: &str, heads: &HashSet<String>) -> usize {
    let is_dash = |c| c == '-' || DASHES.contains(&c);
    let word = |from: usize| rest.len() - rest[from..].trim_start_matches(is_word_part).len();
    let (first, mut end) = (word(0), word(0));
    while let Some(after) = rest[end..]
        .strip_prefix(is_dash)
        .filter(|after| after.starts_with(is_word_part))
    {
        end = word(rest.len() - after.len());
    }
    if heads.contains(&rest[..first]) && !heads.contains(&rest[..end].replace(DASHES, "-")) {
        first
    } else {
        end
    }
}

fn quoted(line: &str, open: char) -> Option<(Kind, usize)> {
    let after = &line[open.len_utf8()..];
    let (closers, mixed): (&[char], &[char]) = match open {
        '"' => (&['"'], &['”']),
        '\'' => (&['\''], &['’']),
        '`' if closes_with_apostrophe(after) => (&['\'', '’'], &[]),
        '`' => (&['`'], &['\'', '’']),
        '‘' | '’' => (&['’', '‘'], &['\'']),
        _ => (&['”', '“'], &['"']),
    };
    let mut end = after.find(closers).or_else(|| after.find(mixed))?;
    // Both `"\""` and Wirth's `""""` or `"""` hold a quote, while `"\"` holds a backslash.
    let run = after[end..].chars().take_while(|&c| c == open).count();
    if run > 1 && open.is_ascii() && (end == 0 || after[..end].ends_with('\\')) {
        end += run - 1;
    }
    let length = open.len_utf8() + end + after[end..].chars().next()?.len_utf8();
    let text = if end == 2 && run == 3 && after.starts_with(open) {
        &after[..1]
    } else {
        &after[..end]
    };
    Some((Kind::Literal(text.to_owned()), length))
}

/// Whether the next backquote opens a terminal of its own, as in `` `if' test `then' ``.
fn closes_with_apostrophe(after: &str) -> bool {
    after.split_once('`').is_some_and(|(inside, _)| {
        inside.find(['\'', '’']).is_some_and(|at| at > 0)
            && inside.ends_with([' ', '\t', '|', ',', '(', '[', '{'])
    })
}

/// No standard has escapes or long dashes in mind, but those who write `"\n"` or paste `"–"` do.
fn unescape(text: String, range: &Range<usize>, warnings: &mut Vec<Fault>) -> String {
    let escapes = [
        (r"\n", "\n"),
        (r"\r", "\r"),
        (r"\t", "\t"),
        (r"\r\n", "\r\n"),
        (r"\\", r"\"),
        ("\\\"", "\""),
        (r"\'", "'"),
    ];
    let meant = match escapes.iter().find(|(written, _)| *written == text) {
        Some((_, meant)) => (*meant).to_owned(),
        None => text.replace(DASHES, "-"),
    };
    if meant != text {
        let points: Vec<_> = text
            .chars()
            .map(|c| format!("#x{:X}", u32::from(c)))
            .collect();
        let fault = Fault::new(range.clone(), format!("this is read as {meant:?}"));
        warnings.push(fault.help(format!(
            "for the text as it stands, write `{}`",
            points.join(" ")
        )));
    }
    meant
}
