//! Rules and modes that cannot be what their author meant.

use super::{Automaton, Match, ModeChange, ModeId, Rule, RuleId, Spec, StateId, show_symbols};
use crate::diagnostic::Diagnostic;
use crate::id::{Id, IdVec};

/// The errors in `spec`: empty matches, rules that never win, unknown and unreachable modes.
pub fn check(spec: &Spec, automaton: &Automaton) -> Vec<Diagnostic> {
    let empty = spec
        .rules
        .iter()
        .filter(|rule| rule.pattern.matches_empty());
    let mut errors: Vec<_> = empty.map(empty_match).collect();
    if errors.is_empty() {
        errors.extend(losers(spec, automaton));
    }
    errors.extend(faulty_modes(spec));
    errors
}

fn empty_match(rule: &Rule) -> Diagnostic {
    let message = format!("{} matches the empty string", rule.name);
    let help = "a token must take at least one character: write `+` for `*`, or drop a `?`";
    Diagnostic::error(rule.location, message).help(help)
}

fn losers(spec: &Spec, automaton: &Automaton) -> Vec<Diagnostic> {
    let mut wins = IdVec::filled(false, spec.rules.len());
    // States are numbered breadth first, so the first defeat has a shortest example.
    let mut defeats: IdVec<RuleId, Option<(StateId, RuleId)>> = IdVec::filled(None, wins.len());
    for (id, state) in automaton.dfa.states.entries() {
        for (place, found) in state.matches.iter().enumerate() {
            if found.is_context || wins[found.rule] {
                continue;
            }
            match beaten_by(spec, *found, &state.matches[..place]) {
                Some(winner) => drop(defeats[found.rule].get_or_insert((id, winner))),
                None => wins[found.rule] = true,
            }
        }
    }
    let is_excused = |id, rule: &Rule| rule.is_shadowed && defeats[id].is_some();
    let losers = (spec.rules.entries()).filter(|&(id, rule)| !wins[id] && !is_excused(id, rule));
    let explain = |(id, rule): (RuleId, &Rule)| {
        let Some((state, winner)) = defeats[id] else {
            let message = format!("{} can never match", rule.name);
            let help = "look for an empty class, or a `^`, `$` or `\\b` that cannot hold there";
            return Diagnostic::error(rule.location, message).help(help);
        };
        let example = automaton.example(spec, state);
        let winner = &spec.rules[winner];
        let reason = if winner.priority > rule.priority {
            "has a higher priority"
        } else if winner.is_literal && !rule.is_literal {
            "is a `#[token]`"
        } else {
            "is declared first"
        };
        let (name, rival) = (&rule.name, &winner.name);
        let priority = winner.priority.saturating_add(1);
        let contextual = match rule.kind.and(winner.kind) {
            Some(_) => "; if contextual lexing is to pick it, mark it `shadowed`",
            None => "",
        };
        Diagnostic::error(rule.location, format!("{name} can never win"))
            .note(format!(
                "Another rule takes all that it matches. For example, \"{example}\" goes to \
                 {rival}, which {reason}."
            ))
            .help(format!(
                "remove this rule, or give it `priority = {priority}`{contextual}"
            ))
            .related(winner.location, "this is the rule that beats it")
    };
    losers.map(explain).collect()
}

impl Automaton {
    /// A shortest input that leads from a start to `state`, in lower case where that will do.
    pub fn example(&self, spec: &Spec, state: StateId) -> String {
        show_symbols(path_to(self, state), spec.utf8)
    }
}

fn path_to(automaton: &Automaton, mut state: StateId) -> Vec<u32> {
    let Automaton { alphabet, dfa, .. } = automaton;
    let mut edge_to = IdVec::filled(None, dfa.states.len());
    for (state, edge) in dfa.search(dfa.starts.iter().flatten().copied()) {
        edge_to[state] = edge;
    }
    let mut symbols = Vec::new();
    while let Some((from, class)) = edge_to[state] {
        let leads_here =
            |&symbol: &u32| dfa.states[from].next[alphabet.class(symbol)] == Some(state);
        let letter = (b'a'..=b'z').map(u32::from).find(leads_here);
        symbols.insert(0, letter.unwrap_or_else(|| alphabet.example(class)));
        state = from;
    }
    symbols
}

/// One of the `better` matches, if together they hold wherever `found` does.
fn beaten_by(spec: &Spec, found: Match, better: &[Match]) -> Option<RuleId> {
    let rule = &spec.rules[found.rule];
    let mut open = found.next.0;
    let covers = |other: &&Match| {
        let rival = &spec.rules[other.rule];
        if (rival.followed_by.is_none() || rival.followed_by == rule.followed_by)
            && (rival.not_followed_by.is_none() || rival.not_followed_by == rule.not_followed_by)
        {
            open &= !other.next.0;
        }
        open == 0
    };
    better.iter().find(covers).map(|other| other.rule)
}

fn faulty_modes(spec: &Spec) -> Vec<Diagnostic> {
    let rules_of = |mode: ModeId| spec.rules.iter().filter(move |r| r.modes.contains(&mode));
    let mut reached = vec![ModeId::new(0)];
    let mut done = 0;
    while let Some(&mode) = reached.get(done) {
        for rule in rules_of(mode) {
            if let Some(ModeChange::Push(next) | ModeChange::Switch(next)) = rule.change
                && !reached.contains(&next)
            {
                reached.push(next);
            }
        }
        done += 1;
    }
    let has_rules = |mode: ModeId| rules_of(mode).next().is_some();
    let known = spec.modes.entries().filter(|&(id, _)| has_rules(id));
    let known: Vec<_> = known.map(|(_, mode)| mode.name.as_str()).collect();
    let mut errors = Vec::new();
    for (id, mode) in spec
        .modes
        .entries()
        .skip(1)
        .filter(|&(id, _)| !has_rules(id))
    {
        let name = &mode.name;
        let message = format!("unknown mode `{name}`: no rule is active in it");
        let known = known.join("`, `");
        let help = format!("give its rules `mode = {name}`, or name one of `{known}`");
        errors.push(Diagnostic::error(spec.modes[id].location, message).help(help));
    }
    // A misspelt name also leaves the intended mode unreachable. One error is enough.
    if errors.is_empty() {
        for (_, mode) in spec.modes.entries().filter(|(id, _)| !reached.contains(id)) {
            let name = &mode.name;
            let message = format!("the mode `{name}` is unreachable: lexing never enters it");
            let help = format!(
                "lexing starts in `Main`; add `push = {name}` or `switch = {name}` to a rule"
            );
            errors.push(Diagnostic::error(mode.location, message).help(help));
        }
    }
    let pushes = spec
        .rules
        .iter()
        .any(|r| matches!(r.change, Some(ModeChange::Push(_))));
    for rule in spec
        .rules
        .iter()
        .filter(|r| !pushes && r.change == Some(ModeChange::Pop))
    {
        let message = format!("{} pops a mode, but no rule pushes one", rule.name);
        let help = "enter the mode with `push`, or leave it with `switch = Main`";
        errors.push(Diagnostic::error(rule.location, message).help(help));
    }
    errors
}
