//! The headings that stand between the rules of a specification, and get pasted with them.

use std::collections::HashSet;

use super::scan::{Kind, Token};
use crate::read::Fault;

/// `tokens` without each unindented line of unknown words between two rules.
pub fn drop_headings<'a>(tokens: &[Token<'a>], warnings: &mut Vec<Fault>) -> Vec<Token<'a>> {
    let lines: Vec<_> = tokens.chunk_by(|_, it| !it.gap.contains('\n')).collect();
    let heads: HashSet<_> = tokens.windows(2).filter_map(head).collect();
    let is_unknown = |token: &Token| match &token.kind {
        Kind::Name(word) => !heads.contains(&**word),
        _ => false,
    };
    let mut kept: Vec<Token> = Vec::new();
    for (at, &line) in lines.iter().enumerate() {
        let is_heading = (at == 0 || line[0].gap.ends_with('\n'))
            && line.iter().all(is_unknown)
            && kept.last().is_none_or(|last| can_end_rule(&last.kind))
            && lines.get(at + 1).is_some_and(|next| head(next).is_some());
        if is_heading {
            let range = line[0].range.start..line[line.len() - 1].range.end;
            let fault = Fault::new(range, "this is read as a heading, and left out");
            warnings.push(fault.help("if it is the end of the rule above, indent it"));
        } else {
            kept.extend_from_slice(line);
        }
    }
    kept
}

/// The name of the rule that `tokens` start with.
fn head<'t>(tokens: &'t [Token]) -> Option<&'t str> {
    match (&tokens.first()?.kind, &tokens.get(1)?.kind) {
        (Kind::Name(name), Kind::Define) => Some(name),
        _ => None,
    }
}

fn can_end_rule(kind: &Kind) -> bool {
    !matches!(
        kind,
        Kind::Define | Kind::Ellipsis | Kind::Mark('|' | ',' | '-' | '(' | '[' | '{')
    )
}
