//! From lexer rules and their commands to a lexer.

use lexparse_core::diagnostic::{Diagnostic, Location};
use lexparse_core::id::{Id, IdVec};
use lexparse_core::lexer::{ModeChange, ModeId, Spec};

use super::pattern::{Translator, apart};
use super::syntax::{Alternative, DEFAULT_MODE, Rule};
use super::tokens::Tokens;
use crate::lexicon::{Lexicon, Yield};
use crate::limits;
use crate::read::patterns::{self, Entry, Pattern, Table};
use crate::source::Problem;

/// The lexer of `rules`, which come after the literals that only the parser has.
pub fn build(
    rules: &[&Rule],
    tokens: &Tokens,
    location: Location,
    warnings: &mut Vec<Problem>,
) -> Result<(Lexicon, Table), Diagnostic> {
    let mut depth = limits::TOKEN_RECURSION;
    loop {
        let (mut translator, mut found) = (Translator::new(rules, depth), Vec::new());
        let result = attempt(rules, tokens, location, &mut translator, &mut found);
        if result.is_err() && !translator.recursive.is_empty() && depth > 1 {
            depth /= 2;
            continue;
        }
        warnings.extend(found);
        warnings.extend(translator.recursive.iter().map(|name| {
            let warning = Diagnostic::error(
                name.location,
                format!(
                    "`{}` uses itself, and is followed only {depth} deep",
                    name.text
                ),
            );
            Problem::warning(warning.help("for any depth, write it with `pushMode` and `popMode`"))
        }));
        return result;
    }
}

fn attempt<'a>(
    rules: &[&'a Rule],
    tokens: &Tokens,
    location: Location,
    translator: &mut Translator<'a>,
    warnings: &mut Vec<Problem>,
) -> Result<(Lexicon, Table), Diagnostic> {
    let mut modes = vec![DEFAULT_MODE];
    for rule in rules {
        if !modes.contains(&&*rule.mode) {
            modes.push(&rule.mode);
        }
    }
    let literal = |(text, terminal, location): &(String, _, _)| {
        Entry::new(
            Pattern::from_text(text, tokens.ignores_case),
            Yield::Token(*terminal),
            vec![ModeId::new(0)],
            *location,
        )
    };
    let mut entries: Vec<_> = tokens.implicit.iter().map(literal).collect();
    for rule in rules.iter().filter(|rule| !rule.is_fragment) {
        let mode = ModeId::new(
            modes
                .iter()
                .position(|&mode| mode == rule.mode)
                .unwrap_or(0),
        );
        // ANTLR wants commands on the last alternative, and they hold for that one alone.
        let runs = rule
            .alternatives
            .chunk_by(|a, b| a.commands.is_empty() && b.commands.is_empty());
        let first = entries.len();
        for run in runs {
            let choices = run
                .iter()
                .map(|alternative| translator.token(rule, alternative));
            let patterns = apart(Pattern::choice(choices.collect::<Result<_, _>>()?));
            let yields = tokens.yields(rule, &run[0]);
            let change = change(&run[0], mode, &modes, warnings)?;
            for pattern in patterns.iter().filter_map(Pattern::non_empty) {
                let (is_implied, source) = (entries.len() > first, rule.name.text.clone());
                let source = if is_implied { String::new() } else { source };
                entries.push(Entry {
                    change,
                    is_implied,
                    source,
                    ..Entry::new(pattern, yields, vec![mode], rule.name.location)
                });
            }
        }
    }
    switch_where_possible(&mut entries, modes.len());
    let mut spec = Spec::new(true, location);
    spec.modes = patterns::modes(modes, location);
    let mut table = Table {
        entries: entries.into(),
        definitions: translator.definitions.clone(),
        spellings: tokens.grammar.spellings.clone(),
        dropped: Vec::new(),
    };
    Ok((table.compile(spec, usize::MAX, warnings)?, table))
}

/// What the commands of `alternative` do to the mode, which is `current` before them.
fn change(
    alternative: &Alternative,
    current: ModeId,
    modes: &[&str],
    warnings: &mut Vec<Problem>,
) -> Result<Option<ModeChange>, Diagnostic> {
    let mut change = None;
    for (command, argument) in &alternative.commands {
        let error = |message: String| Diagnostic::error(command.location, message);
        let mode = || {
            let index = modes
                .iter()
                .position(|mode| mode == argument)
                .or((argument == "0").then_some(0));
            index
                .map(ModeId::new)
                .ok_or_else(|| error(format!("no mode with rules is called `{argument}`")))
        };
        let next = match &*command.text {
            "skip" | "channel" | "type" => continue,
            "more" => {
                let warning = error(
                    "`more` makes this text trivia, and not the start of the next token".to_owned(),
                );
                warnings.push(Problem::warning(warning.note(
                    "The same input is accepted, but that token's span is shorter.",
                )));
                continue;
            }
            "mode" => ModeChange::Switch(mode()?),
            "pushMode" => ModeChange::Push(mode()?),
            "popMode" => ModeChange::Pop,
            other => return Err(error(format!("`{other}` is no lexer command"))),
        };
        change = match (change, next) {
            (None, next)
            | (Some(ModeChange::Switch(_)), next @ (ModeChange::Switch(_) | ModeChange::Pop)) => {
                Some(next)
            }
            (Some(ModeChange::Pop), ModeChange::Push(mode)) => Some(ModeChange::Switch(mode)),
            (Some(ModeChange::Push(_)), ModeChange::Switch(mode)) => Some(ModeChange::Push(mode)),
            (Some(ModeChange::Push(_)), ModeChange::Pop) => None,
            (Some(ModeChange::Switch(own)), ModeChange::Push(_)) if own == current => Some(next),
            _ => {
                warnings.push(Problem::warning(error("a rule can change the mode only once, so the change before this one is ignored".to_owned())));
                Some(next)
            }
        };
    }
    Ok(change)
}

/// ANTLR lets the input end in a pushed mode, and lexparse does not. So where a mode can return to
/// only one other, or never returns, a switch takes the place of its pushes and pops.
fn switch_where_possible(entries: &mut [Entry], modes: usize) {
    // Modes that switch to each other share what is below them on the stack.
    let mut family: IdVec<ModeId, _> = (0..modes).map(ModeId::new).collect();
    for entry in entries.iter() {
        if let Some(ModeChange::Switch(next)) = entry.change {
            let (kept, merged) = (family[entry.modes[0]], family[next]);
            family
                .iter_mut()
                .filter(|it| **it == merged)
                .for_each(|it| *it = kept);
        }
    }
    let (mut callers, mut pops) = (
        IdVec::<ModeId, _>::filled(Vec::new(), modes),
        IdVec::<ModeId, _>::filled(false, modes),
    );
    for entry in entries.iter() {
        match entry.change {
            Some(ModeChange::Push(next)) => callers[family[next]].push(entry.modes[0]),
            Some(ModeChange::Pop) => pops[family[entry.modes[0]]] = true,
            _ => {}
        }
    }
    let only_caller = |mode: ModeId| {
        let all = &callers[family[mode]];
        all.first()
            .copied()
            .filter(|&first| family[first] != family[mode] && all.iter().all(|&it| it == first))
    };
    for entry in entries {
        match entry.change {
            Some(ModeChange::Push(next)) if !pops[family[next]] || only_caller(next).is_some() => {
                entry.change = Some(ModeChange::Switch(next))
            }
            Some(ModeChange::Pop) if let Some(caller) = only_caller(entry.modes[0]) => {
                entry.change = Some(ModeChange::Switch(caller))
            }
            _ => {}
        }
    }
}
