//! What a flex action does to the token stream, as far as its text tells.
//!
//! Nearly all actions are a `return`, a `BEGIN` and code that sets a value. Anything else that
//! steers the scanner is listed as a doubt, so that nothing is dropped in silence.

use super::context::{Context, Pieces, Reports, arguments, reports};
use super::flow;

/// Calls that move through the input, or that change which rules are active.
const MOVES: [&str; 7] = [
    "yymore",
    "unput",
    "yyunput",
    "input",
    "yyinput",
    "yypush_buffer_state",
    "yy_switch_to_buffer",
];
const STEERS: [&str; 4] = ["BEGIN", "yy_push_state", "yy_pop_state", "yyless"];
/// Parts of the names that macros have which hide a `return`.
const RETURNS: [&str; 5] = ["RET", "TOK", "KEYWORD", "EMIT", "YIELD"];

/// A call that changes the start condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Switch<'a> {
    /// `BEGIN`.
    Begin(&'a str),
    /// `yy_push_state`.
    Push(&'a str),
    /// `yy_pop_state`.
    Pop,
}

/// The parts of an action that matter to the tokens.
#[derive(Debug, Default)]
pub struct Action<'a> {
    /// What each `return` returns, and whether its branch has just reported an error.
    pub returns: Vec<(Pieces<'a>, bool)>,
    /// Whether it may also end with no `return`, though it has one.
    pub may_go_on: bool,
    /// The change of start condition.
    pub switch: Option<Switch<'a>>,
    /// The argument of a `yyless` that is always called.
    pub less: Option<Pieces<'a>>,
    /// Whether it always reports an error.
    pub fails: bool,
    /// What it does that cannot be carried over.
    pub doubts: Vec<String>,
}

/// Reads the action `text`.
pub fn read<'a>(text: &'a str, context: &Context<'a>) -> Action<'a> {
    let pieces = context.expanded(text);
    let flow = flow::follow(&pieces);
    let mut action = Action::default();
    // The calls that report an error: each with its branch, and whether it is sure to run.
    let mut failures = Vec::new();
    let places = flow.steps.iter().flat_map(|step| {
        let guard = step
            .range
            .clone()
            .find(|&at| matches!(pieces[at..], ["?", ..] | ["&", "&", ..] | ["|", "|", ..]));
        step.range.clone().map(move |at| {
            (
                at,
                step.branch,
                step.is_sure && guard.is_none_or(|guard| at < guard),
            )
        })
    });
    for (at, branch, is_sure) in places {
        let (piece, rest) = (pieces[at], &pieces[at + 1..]);
        let first_argument = || arguments(rest).map(|(mut all, _)| all.swap_remove(0));
        let name = || {
            rest.iter()
                .copied()
                .find(|&piece| piece != "(")
                .unwrap_or_default()
        };
        let is_call = rest.first() == Some(&"(");
        let mut switch = None;
        match piece {
            "return" | "yyterminate" => {
                let value = if piece == "return" {
                    statement(rest)
                } else {
                    vec!["0"]
                };
                action
                    .doubts
                    .extend(value.iter().filter_map(|name| steering(name, context)));
                let has_failed = failures.iter().any(|&(_, other, _)| other == branch);
                let origins = origins(value, &pieces[..at], context).into_iter();
                action
                    .returns
                    .extend(origins.map(|value| (value, has_failed)));
            }
            "BEGIN" => switch = Some(Switch::Begin(name())),
            "yy_push_state" => switch = Some(Switch::Push(name())),
            "yy_pop_state" => switch = Some(Switch::Pop),
            "yyless" if is_sure && action.less.is_none() => action.less = first_argument(),
            "REJECT" => action.doubts.push("`REJECT` is not supported".to_owned()),
            "yyless" => action
                .doubts
                .push("`yyless` under a condition is not supported".to_owned()),
            _ if is_call && MOVES.contains(&piece) => {
                action.doubts.push(format!("`{piece}` is not supported"));
            }
            _ if (is_call || piece == "throw") && reports(piece) != Reports::No => {
                failures.push((piece, branch, is_sure))
            }
            _ => action.doubts.extend(steering(piece, context)),
        }
        if switch.is_some() {
            if !is_sure || action.switch.is_some() {
                action.doubts.push(
                    "the start condition is chosen at run time, and the last change is taken"
                        .to_owned(),
                );
            }
            action.switch = switch;
        }
    }
    action.may_go_on = flow.may_go_on && !action.returns.is_empty();
    let failure = failures
        .iter()
        .max_by_key(|&&(name, _, is_sure)| (is_sure, reports(name) == Reports::Yes));
    action.fails = failure.is_some_and(|&(.., is_sure)| is_sure);
    action.doubts.extend(match failure.filter(|_| action.returns.is_empty()) {
        Some((name, _, false)) => Some(format!("`{name}` is called under a condition, and the match is taken for a skip")),
        Some((name, ..)) if reports(name) == Reports::Perhaps => Some(format!("`{name}` is taken to report a lexical error, by its name; call `yyerror` to make that sure, or rename it")),
        _ => None,
    });
    let statements = flow.steps.iter().filter(|_| action.returns.is_empty());
    let mut firsts = statements.filter_map(|step| match pieces[step.range.clone()] {
        [name] | [name, "(", ..] => Some(name),
        _ => None,
    });
    if let Some(name) = firsts.find(|name| RETURNS.iter().any(|part| name.contains(part))) {
        action.doubts.push(format!(
            "`{name}` may return a token, but is not defined in this file, and the match is taken for a skip"
        ));
    }
    if flow.is_lost {
        action.doubts.push(
            "this action jumps, with `goto` or the like, and that is not followed".to_owned(),
        );
    }
    action.doubts.dedup();
    action
}

/// A doubt if `name` is a function of this file that steers the scanner.
fn steering(name: &str, context: &Context) -> Option<String> {
    let mut body = context.functions.get(name)?.windows(2);
    let call =
        body.find(|call| STEERS.contains(&call[0]) || MOVES.contains(&call[0]) && call[1] == "(")?;
    Some(format!(
        "`{name}` calls `{}`, which is not supported in a function",
        call[0]
    ))
}

fn statement<'a>(pieces: &[&'a str]) -> Pieces<'a> {
    pieces
        .iter()
        .copied()
        .take_while(|&piece| piece != ";")
        .collect()
}

/// What `value` stands for: the returns of the function that it calls, or what the code `before`
/// assigned to it. A value that names a token or a character stands for itself.
fn origins<'a>(value: Pieces<'a>, before: &[&'a str], context: &Context<'a>) -> Vec<Pieces<'a>> {
    let is_telling = |piece: &&str| {
        piece.starts_with(|c: char| c.is_uppercase() || matches!(c, '\'' | '[' | '*'))
    };
    let mut names = value
        .iter()
        .copied()
        .filter(|piece| piece.starts_with(char::is_alphabetic));
    let after = |code: &[&'a str], start: &[&str]| -> Vec<_> {
        let places = (0..code.len()).filter(|&at| {
            code[at..].starts_with(start) && code.get(at + start.len()) != Some(&"=")
        });
        places
            .map(|at| statement(&code[at + start.len()..]))
            .collect()
    };
    let origins = match names.clone().find_map(|name| context.functions.get(name)) {
        _ if value.iter().any(is_telling) => Vec::new(),
        Some(body) => after(body, &["return"]),
        None => names
            .next_back()
            .map_or_else(Vec::new, |name| after(before, &[name, "="])),
    };
    if origins.is_empty() {
        vec![value]
    } else {
        origins
    }
}
