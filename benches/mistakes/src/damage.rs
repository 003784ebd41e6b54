//! Mistakes as people make them.

use fastrand::Rng;
use lexparse::Span;

use crate::languages::{Language, Parsed};
use crate::score::is_whole_lines;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Lost(&'static str),
    Extra(&'static str),
    TrailingSeparator,
    MisspeltKeyword,
    UnclosedString,
    UnclosedComment,
    WrongQuotes,
    HalfTypedLine,
}

/// Puts `text` in place of `span`.
pub struct Damage {
    pub span: Span,
    pub text: String,
}

impl Kind {
    pub fn all() -> Vec<Self> {
        let brackets = ["(", ")", "[", "]", "{", "}", "end"];
        let lost = brackets.into_iter().chain([";", ","]).map(Self::Lost);
        let others = [
            Self::TrailingSeparator,
            Self::MisspeltKeyword,
            Self::UnclosedString,
            Self::UnclosedComment,
            Self::WrongQuotes,
            Self::HalfTypedLine,
        ];
        lost.chain(brackets.map(Self::Extra))
            .chain(others)
            .collect()
    }

    pub fn name(self) -> String {
        match self {
            Self::Lost(token) => return format!("Lost `{token}`"),
            Self::Extra(token) => return format!("Extra `{token}`"),
            Self::TrailingSeparator => "Trailing `,`",
            Self::MisspeltKeyword => "Misspelt keyword",
            Self::UnclosedString => "Unclosed string",
            Self::UnclosedComment => "Unclosed comment",
            Self::WrongQuotes => "Wrong quotes",
            Self::HalfTypedLine => "Half-typed line",
        }
        .to_owned()
    }

    /// A mistake of this kind in `text`, if there is a place for one. The result may still be valid.
    pub fn seed(
        self,
        language: Language,
        text: &str,
        parsed: &Parsed,
        rng: &mut Rng,
    ) -> Option<Damage> {
        let tokens = &parsed.tokens;
        let written = |index: usize| &text[tokens[index].0.clone()];
        let is_string =
            |index: usize| written(index).starts_with('"') && !written(index).starts_with("\"\"\"");
        let is_keyword_or_mark =
            |index: usize| tokens[index].1 || !written(index).starts_with(char::is_alphabetic);
        let mut pick = |fits: &dyn Fn(usize) -> bool| {
            let fitting: Vec<_> = (1..tokens.len()).filter(|&it| fits(it)).collect();
            rng.choice(fitting).map(|it| (it, tokens[it].0.clone()))
        };
        let (span, text) = match self {
            Self::Lost(token) => {
                let (_, span) = pick(&|it| written(it) == token && is_keyword_or_mark(it))?;
                // Two words that became one would be another mistake.
                let is_word = |at: usize| {
                    text.as_bytes()
                        .get(at)
                        .is_some_and(|it| it.is_ascii_alphanumeric() || *it == b'_')
                };
                let would_join = is_word(span.start - 1) && is_word(span.end);
                (span, if would_join { " " } else { "" }.to_owned())
            }
            Self::Extra(token) => {
                let (_, double) = pick(&|it| written(it) == token && is_keyword_or_mark(it))?;
                let (_, anywhere) = pick(&|_| true)?;
                let at = if rng.bool() { double.end } else { anywhere.end };
                (
                    at..at,
                    if token == "end" {
                        " end ".to_owned()
                    } else {
                        token.to_owned()
                    },
                )
            }
            Self::TrailingSeparator => {
                let ends_list = |index: usize| {
                    let mut depth = 0;
                    let mut inside = (0..index).rev().map(written).map_while(|it| {
                        depth += i32::from(matches!(it, ")" | "]" | "}"))
                            - i32::from(matches!(it, "(" | "[" | "{"));
                        (depth >= 0 && it != ";").then_some(depth == 0 && it == ",")
                    });
                    matches!(written(index), ")" | "]" | "}") && inside.any(|it| it)
                };
                let end = tokens[pick(&ends_list)?.0 - 1].0.end;
                (end..end, ",".to_owned())
            }
            Self::MisspeltKeyword => {
                let (index, span) = pick(&|it| tokens[it].1)?;
                (span, misspell(written(index), rng))
            }
            Self::UnclosedString => {
                let (_, span) = pick(&is_string)?;
                (span.end - 1..span.end, String::new())
            }
            Self::UnclosedComment => {
                let starts_line =
                    |it: usize| text[tokens[it - 1].0.end..tokens[it].0.start].contains('\n');
                let at = pick(&starts_line)?.1.start;
                let margin = &text[text[..at].rfind('\n')?..at];
                (
                    at..at,
                    format!("{} check this later{margin}", language.comment_opener()?),
                )
            }
            Self::WrongQuotes => {
                let (_, span) = pick(&is_string)?;
                let body = &text[span.start + 1..span.end - 1];
                (
                    span,
                    if rng.bool() {
                        format!("“{body}”")
                    } else {
                        format!("'{body}'")
                    },
                )
            }
            Self::HalfTypedLine => {
                let nodes = parsed.nodes.iter().map(|it| &it.0);
                let is_line =
                    |it: &&Span| is_whole_lines(text, it) && !text[(*it).clone()].contains('\n');
                let mut lines: Vec<_> = nodes.filter(is_line).collect();
                lines.dedup();
                let line = rng.choice(lines)?;
                let ends = tokens.iter().map(|it| it.0.end);
                let cut = rng.choice(
                    ends.filter(|&it| line.start < it && it < line.end)
                        .collect::<Vec<_>>(),
                )?;
                (
                    cut..line.end + usize::from(text[line.end..].starts_with(',')),
                    String::new(),
                )
            }
        };
        Some(Damage { span, text })
    }
}

/// Swaps two letters, drops one, doubles one, or makes the first a capital.
fn misspell(word: &str, rng: &mut Rng) -> String {
    let (mut letters, at) = (word.as_bytes().to_vec(), rng.usize(..word.len() - 1));
    match rng.usize(..4) {
        0 => letters.swap(at, at + 1),
        1 => drop(letters.remove(at + 1)),
        2 => letters.insert(at, letters[at]),
        _ => letters[0].make_ascii_uppercase(),
    }
    String::from_utf8_lossy(&letters).into_owned()
}
