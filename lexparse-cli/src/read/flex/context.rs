//! The macros and functions of a flex file, through which an action may return or steer.

use std::collections::HashMap;

use crate::names::snake_case;
use crate::read::code;

/// How deep macros are expanded, and to how many pieces.
const MACRO_DEPTH: usize = 3;
const MACRO_PIECES: usize = 5_000;

/// Words, literals and single characters of code.
pub type Pieces<'a> = Vec<&'a str>;

/// What the code of a file defines.
#[derive(Debug, Default)]
pub struct Context<'a> {
    /// The parameters of each macro, if it has any, and its body.
    macros: HashMap<&'a str, (Option<Pieces<'a>>, Pieces<'a>)>,
    /// The body of each function.
    pub functions: HashMap<&'a str, Pieces<'a>>,
}

/// The pieces of `text`, without line breaks.
pub fn pieces(text: &str) -> Pieces<'_> {
    let pieces = code::pieces(text, 0).map(|piece| &text[piece]);
    pieces.filter(|&piece| piece != "\n").collect()
}

/// The comma-separated arguments in the brackets that `pieces` starts with, and their length in all.
pub fn arguments<'a>(pieces: &[&'a str]) -> Option<(Vec<Pieces<'a>>, usize)> {
    let (mut arguments, mut depth) = (vec![Vec::new()], 0);
    for (index, &piece) in pieces
        .strip_prefix(&["("])?
        .iter()
        .enumerate()
        .take(MACRO_PIECES)
    {
        match (piece, depth) {
            (")", 0) => return Some((arguments, index + 2)),
            (",", 0) => arguments.push(Vec::new()),
            _ => arguments.last_mut()?.push(piece),
        }
        depth += i32::from(piece == "(") - i32::from(piece == ")");
    }
    None
}

/// Whether a call reports an error, as far as its name tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reports {
    /// It does not.
    No,
    /// It has `error` in its name, with words that could mean anything.
    Perhaps,
    /// It does.
    Yes,
}

/// Whether `function` reports an error.
pub fn reports(function: &str) -> Reports {
    const UNDOING: &str = "clear clr reset forget ignore suppress silence discard dismiss cancel \
        recover init free pop get has had is no not non last prev save restore strerror ferror";
    const RAISING: &str = "error fatal yy yyerror lex lexer lexical lexerror scan scanner parse \
        parser syntax report raise throw print show emit signal issue perror";
    let name = snake_case(function, "");
    let is_in = |list: &str, word: &str| list.split(' ').any(|known| known == word);
    let mut words = name.split('_');
    if is_in("exit abort throw ereport", function) || name.ends_with("yyerror") {
        Reports::Yes
    } else if !name.ends_with("error") && !name.contains("fatal")
        || words.clone().any(|word| {
            is_in(UNDOING, word.strip_suffix("error").unwrap_or(word)) || is_in(UNDOING, word)
        })
    {
        Reports::No
    } else if words.all(|word| is_in(RAISING, word)) {
        Reports::Yes
    } else {
        Reports::Perhaps
    }
}

/// The pieces of `action`, with the preprocessor's conditions as those of C.
fn conditional_pieces(action: &str) -> Pieces<'_> {
    let all: Vec<_> = code::pieces(action, 0)
        .map(|piece| &action[piece])
        .collect();
    let lines = all
        .split(|&piece| piece == "\n")
        .flat_map(|line| match line {
            ["#", "if" | "ifdef" | "ifndef", ..] => &["if", "(", ")", "{"],
            ["#", "elif" | "elifdef" | "elifndef", ..] => &["}", "else", "if", "(", ")", "{"][..],
            ["#", "else", ..] => &["}", "else", "{"],
            ["#", "endif", ..] => &["}"],
            ["#", ..] => &[],
            _ => line,
        });
    lines.copied().collect()
}

fn steers(body: &[&str]) -> bool {
    let words = [
        "return",
        "BEGIN",
        "REJECT",
        "yyterminate",
        "yyless",
        "yymore",
        "yy_push_state",
        "yy_pop_state",
        "goto",
    ];
    body.iter().any(|piece| words.contains(piece))
}

impl<'a> Context<'a> {
    /// The macros in all of `text`, and the functions in its `blocks` of code.
    pub fn of(text: &'a str, blocks: impl Iterator<Item = &'a str>) -> Self {
        let define = |(at, _)| {
            let rest: &'a str = text[at + 1..]
                .trim_start_matches([' ', '\t'])
                .strip_prefix("define")?;
            let mut pieces = code::pieces(rest, 0);
            let name = pieces.next()?;
            let body: Vec<_> = pieces
                .map(|piece| &rest[piece])
                .take_while(|&piece| piece != "\n")
                .take(MACRO_PIECES)
                .collect();
            let parameters = arguments(&body).filter(|_| rest[name.end..].starts_with('('));
            let body = body[parameters.as_ref().map_or(0, |(_, length)| *length)..].to_vec();
            Some((
                &rest[name],
                (parameters.map(|(names, _)| names.concat()), body),
            ))
        };
        let starts_line =
            |&(at, _): &(usize, &str)| text[..at].trim_end_matches([' ', '\t']).ends_with('\n');
        let mut functions = HashMap::new();
        for pieces in blocks.map(pieces) {
            // The name of a function is what stands before the last outermost `(` before its body.
            let (mut name, mut depth, mut start) = ("", 0usize, 0);
            for (at, &piece) in pieces.iter().enumerate().skip(1) {
                match (piece, depth) {
                    ("(", 0) => name = pieces[at - 1],
                    ("{", 0) => start = at,
                    ("}", 1) if !name.is_empty() => {
                        _ = functions.insert(std::mem::take(&mut name), pieces[start..at].to_vec())
                    }
                    _ => {}
                }
                depth = (depth + usize::from(matches!(piece, "(" | "{")))
                    .saturating_sub(usize::from(matches!(piece, ")" | "}")));
            }
        }
        let mut macros = HashMap::<_, (_, Pieces)>::new();
        for (name, (parameters, mut body)) in text
            .match_indices('#')
            .filter(starts_line)
            .filter_map(define)
        {
            // Which of two definitions holds is up to the preprocessor.
            if let Some((_, earlier)) = macros.get(name)
                && *earlier != body
                && (steers(earlier) || steers(&body))
            {
                body = [
                    &["if", "(", ")", "{"],
                    &earlier[..],
                    &[";", "}", "else", "{"],
                    &body,
                    &[";", "}"],
                ]
                .concat();
                body.truncate(MACRO_PIECES);
            }
            macros.insert(name, (parameters, body));
        }
        Self { macros, functions }
    }

    /// The pieces of `action`, with the macros that may matter written out.
    pub fn expanded(&self, action: &'a str) -> Pieces<'a> {
        (0..MACRO_DEPTH).fold(conditional_pieces(action), |pieces, _| self.expand(&pieces))
    }

    fn expand(&self, pieces: &[&'a str]) -> Pieces<'a> {
        let (mut expanded, mut at) = (Vec::new(), 0);
        while let Some(&piece) = pieces.get(at) {
            at += 1;
            let definition = self
                .macros
                .get(piece)
                .filter(|_| expanded.len() < MACRO_PIECES && reports(piece) != Reports::Yes);
            match (
                definition,
                definition.and_then(|_| arguments(&pieces[at..])),
            ) {
                // Any other macro without parameters may well be a token's name.
                (Some((None, body)), _) if steers(body) => expanded.extend(body),
                (Some((Some(parameters), body)), Some((arguments, length))) => {
                    at += length;
                    for piece in body {
                        let argument = parameters
                            .iter()
                            .zip(&arguments)
                            .find(|(name, _)| *name == piece);
                        expanded.extend(
                            argument
                                .map_or(std::slice::from_ref(piece), |(_, argument)| argument)
                                .iter()
                                .take(100),
                        );
                    }
                }
                _ => expanded.push(piece),
            }
        }
        expanded.truncate(4 * MACRO_PIECES);
        expanded
    }
}
