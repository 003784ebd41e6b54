//! The `.l` files of grmtools: a pattern of the `regex` crate, and a token's name or `;`.

use lexparse_core::diagnostic::Diagnostic;
use lexparse_core::id::Id;
use lexparse_core::lexer::{ModeChange, ModeId};

use super::Tokens;
use crate::lexicon::Yield;
use crate::read::patterns::{Entry, Pattern};
use crate::read::{Fault, Place};

/// The header, and the lines that are rules.
fn sections(text: &str) -> (&str, impl Iterator<Item = &str> + Clone) {
    let (header, rest) = text.split_once("%%").unwrap_or((text, ""));
    let lines = rest
        .lines()
        .skip(1)
        .map(str::trim_end)
        .take_while(|&line| line != "%%");
    (
        header,
        lines.filter(|line| !line.is_empty() && !line.starts_with("//")),
    )
}

/// The pattern of a rule, the change of state in its brackets, and its token.
fn parts(line: &str) -> Option<(&str, &str, Option<&str>)> {
    let (pattern, action) = line.rsplit_once([' ', '\t'])?;
    let change = action
        .strip_prefix('<')
        .and_then(|rest| rest.split_once('>'));
    let (change, name) = change.unwrap_or(("", action));
    let quoted = |quote| name.strip_prefix(quote)?.strip_suffix(quote);
    let token = quoted('"').or_else(|| quoted('\''));
    let trimmed = pattern.trim_end();
    let is_escaping = trimmed.chars().rev().take_while(|&c| c == '\\').count() % 2 == 1;
    let pattern = if is_escaping {
        &line[..line.ceil_char_boundary(trimmed.len() + 1)]
    } else {
        trimmed
    };
    (token.is_some() || name == ";").then_some((
        pattern,
        change,
        token.filter(|name| !name.is_empty()),
    ))
}

/// Whether `text` is such a file. To flex, its actions would be C that does nothing.
pub fn is_lrlex(text: &str) -> bool {
    let mut rules = sections(text).1.map(parts);
    rules.clone().flatten().any(|(.., token)| token.is_some()) && rules.all(|rule| rule.is_some())
}

/// The rules of `text`, and the names of its states.
pub fn read<'a>(
    text: &'a str,
    tokens: &mut Tokens,
    place: &mut Place,
) -> Result<(Vec<Entry>, Vec<&'a str>), Diagnostic> {
    let (header, lines) = sections(text);
    let (mut states, mut inclusive) = (vec!["INITIAL"], vec![ModeId::new(0)]);
    for line in header
        .lines()
        .filter(|line| line.starts_with("%s") || line.starts_with("%x"))
    {
        for name in line.split_whitespace().skip(1) {
            inclusive.extend(line.starts_with("%s").then(|| ModeId::new(states.len())));
            states.push(name);
        }
    }
    let ignores_case = header.contains("case_insensitive") && !header.contains("!case_insensitive");
    let dot_takes_all = !header.contains("!dot_matches_new_line");
    let mut entries = Vec::new();
    for (line, (mut source, change, token)) in lines.filter_map(|line| Some((line, parts(line)?))) {
        let start = line.as_ptr().addr() - text.as_ptr().addr();
        let range = start..start + line.len();
        let location = place.locate(&range);
        let mut error = |message: String| place.diagnostic(Fault::new(range.clone(), message));
        let mut mode = |name: &str| {
            let index = states.iter().position(|state| *state == name.trim());
            index
                .map(ModeId::new)
                .ok_or_else(|| error(format!("the start condition `{name}` is not declared")))
        };
        let mut modes = inclusive.clone();
        if let Some((names, rest)) = source
            .strip_prefix('<')
            .and_then(|rest| rest.split_once('>'))
        {
            (modes, source) = (
                names.split(',').map(&mut mode).collect::<Result<_, _>>()?,
                rest,
            );
            modes.sort_unstable();
            modes.dedup();
        }
        let change = match change.split_at_checked(1) {
            _ if change.is_empty() => None,
            Some(("+", name)) => Some(ModeChange::Push(mode(name)?)),
            Some(("-", _)) => Some(ModeChange::Pop),
            _ => Some(ModeChange::Switch(mode(change)?)),
        };
        let flags = match (ignores_case, dot_takes_all && source.contains('.')) {
            (true, true) => "(?is)",
            (true, false) => "(?i)",
            (false, true) => "(?s)",
            (false, false) => "",
        };
        // To the `regex` crate these two are word boundaries.
        let source = flags.to_owned() + &source.replace(r"\<", "<").replace(r"\>", ">");
        let pattern = Pattern::from_regex(&source)
            .map_err(|why| error(format!("this pattern cannot be read: {why}")))?;
        let yields = token.map_or(Yield::Skip, |name| Yield::Token(tokens.spelled(name)));
        entries.extend(pattern.map(|pattern| Entry {
            change,
            source: line.to_owned(),
            ..Entry::new(pattern, yields, modes, location)
        }));
    }
    Ok((entries, states))
}
