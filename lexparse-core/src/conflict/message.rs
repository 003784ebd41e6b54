//! Puts a clash and its example into words.

use super::Dialect;
use super::cause::Clash;
use super::derivation::{Reading, Word};
use super::diagram;
use super::example::{Example, Shared};
use super::shortest::Shortest;
use crate::diagnostic::Diagnostic;
use crate::grammar::{Grammar, RuleKind, Symbol, TerminalId};
use crate::lr::Algorithm;

/// The most tokens of an input to show on each side of the dot.
const CONTEXT: usize = 30;
/// The most names to give in a list.
const LISTED: usize = 8;

/// Describes one clash.
pub(super) struct Message<'a> {
    pub shortest: &'a Shortest<'a>,
    pub dialect: Dialect,
    pub clash: &'a Clash,
    pub example: &'a Example,
}

impl Message<'_> {
    /// The error for a conflict that every algorithm has.
    pub fn inherent(&self) -> Diagnostic {
        let error = match (self.example.shared, &self.example.readings[0]) {
            (Shared::Sentence, Some(reading)) => self
                .headline("the grammar is ambiguous")
                .note("This input can be read in two ways, which part at the •:")
                .note(format!("    {}", self.input(reading, CONTEXT))),
            (Shared::Prefix, Some(reading)) => self
                .headline("one token of lookahead is not enough")
                .note("When an input starts like this, the parser must choose at the •, too early to know:")
                .note(format!("    {}", self.input(reading, 1))),
            _ => self.headline("the parser cannot choose"),
        };
        self.add_readings(error)
    }

    /// The error for a conflict that only a weaker `algorithm` than the default has.
    pub fn merged(&self, algorithm: Algorithm) -> Diagnostic {
        let (verdict, reason) = match algorithm {
            Algorithm::Lr0 => (
                "caused by `lr0`, which has no lookahead",
                "`lr0` reduces whatever comes next",
            ),
            Algorithm::Slr => (
                "caused by `slr` merging lookaheads",
                "`slr` reduces on every token that follows the rule anywhere",
            ),
            _ => (
                "caused by `lalr` merging states",
                "`lalr` merges states that differ only in what may come next",
            ),
        };
        let note = format!(
            "The grammar is not at fault here: what comes before the • and the token after it\ndecide the matter. But {reason}."
        );
        self.add_readings(self.headline(verdict).note(note))
    }

    fn headline(&self, verdict: &str) -> Diagnostic {
        let kind = if self.clash.rival.is_some() {
            "reduce"
        } else {
            "shift"
        };
        let terminal = terminal(self.shortest.grammar, self.clash.terminal);
        let readings = self.example.readings.each_ref();
        let [first, second] =
            readings.map(|reading| reading.as_ref()?.location(self.shortest.grammar));
        let at = first.unwrap_or(self.shortest.grammar.productions[self.clash.reduce].location);
        let error = Diagnostic::error(
            at,
            format!("{kind}/reduce conflict on {terminal}: {verdict}"),
        );
        match second {
            // A macro would have to make a second error of this. The text names it in any case.
            Some(other) if other != at && !self.dialect.is_macro() => {
                error.related(other, "the other alternative")
            }
            _ => error,
        }
    }

    fn add_readings(&self, mut error: Diagnostic) -> Diagnostic {
        for (side, opening) in ["The parser could", "Or it could"].into_iter().enumerate() {
            let Some(reading) = &self.example.readings[side] else {
                error = error.note(format!("{opening} {}.", self.bare_action(side)));
                continue;
            };
            let mut text = format!("{opening} {}", self.action(side, reading));
            if self.example.shared != Shared::Sentence {
                text += &format!(",\nas in the input `{}`", self.input(reading, CONTEXT));
            }
            error = match diagram::draw(self.shortest.grammar, reading) {
                Some(diagram) => error.note(text + ":").note(diagram),
                None => error.note(text + "."),
            };
        }
        error
    }

    fn action(&self, side: usize, reading: &Reading) -> String {
        let grammar = self.shortest.grammar;
        let Some(focus) = reading.focus else {
            return self.bare_action(side);
        };
        let (phrase, shifts) = (
            &reading.phrases[focus],
            side == 1 && self.clash.rival.is_none(),
        );
        let rule = &grammar.rules[phrase.rule];
        let parts = phrase
            .parts
            .iter()
            .filter(|&&part| shifts || part != Word::Dot);
        let parts: Vec<_> = parts.map(|&part| diagram::text(grammar, part)).collect();
        let (name, parts) = (&rule.name, parts.join(" "));
        let host = &grammar.rules[reading.phrases[reading.alternative(grammar, focus)].rule].name;
        let is_first = phrase.parts[0] != Word::Symbol(Symbol::Rule(phrase.rule));
        match (rule.kind == RuleKind::List, shifts) {
            (true, true) if is_first => format!("shift, to start `{name}` in `{host}`"),
            (true, true) => format!("shift, to go on with `{name}` in `{host}`"),
            (true, false) if is_first => {
                format!("reduce, to end the first element of `{name}` in `{host}`")
            }
            (true, false) => format!("reduce, to end another element of `{name}` in `{host}`"),
            (false, true) => format!("shift, to go on with `{parts}` in `{name}`"),
            (false, false) if parts.is_empty() => format!("reduce an empty `{name}`"),
            (false, false) => format!("reduce `{parts}` to `{name}`"),
        }
    }

    /// The action on `side`, for when no reading shows it.
    fn bare_action(&self, side: usize) -> String {
        let (grammar, clash) = (self.shortest.grammar, self.clash);
        let terminal = terminal(grammar, clash.terminal);
        let Some(production) = [Some(clash.reduce), clash.rival][side] else {
            return match clash.terminal {
                TerminalId::END => "accept the input".to_owned(),
                _ => format!("shift {terminal}"),
            };
        };
        let mut rule = grammar.productions[production].rule;
        while grammar.rules[rule].kind == RuleKind::Tail
            && let Some(user) = self.shortest.uses[rule]
                .iter()
                .find(|user| user.rule(grammar) != rule)
        {
            rule = user.rule(grammar);
        }
        format!(
            "reduce, to end `{}` before {terminal}",
            grammar.rules[rule].name
        )
    }

    /// The input of `reading`, with at most `after_dot` tokens after the dot.
    fn input(&self, reading: &Reading, after_dot: usize) -> String {
        let [before, after] = reading.input(self.shortest);
        let name = |&symbol: &Symbol| self.shortest.grammar.name(symbol);
        let mut words = Vec::from_iter((before.len() > CONTEXT).then_some("…"));
        words.extend(
            before[before.len().saturating_sub(CONTEXT)..]
                .iter()
                .map(name),
        );
        words.push("•");
        words.extend(after.iter().take(after_dot).map(name));
        words.extend((after.len() > after_dot).then_some("…"));
        words.join(" ")
    }
}

/// How prose refers to `terminal`.
pub(super) fn terminal(grammar: &Grammar, terminal: TerminalId) -> String {
    match terminal {
        TerminalId::END => "end of input".to_owned(),
        _ => format!("`{}`", grammar.terminals[terminal].name),
    }
}

/// `names` as "a, b and c", cut short if there are many.
pub(super) fn list(mut names: Vec<String>) -> String {
    if names.len() > LISTED {
        let more = names.split_off(LISTED - 1).len();
        names.push(format!("{more} more"));
    }
    match names.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => names.concat(),
    }
}

/// Says how far the conflicts of `clashes` go beyond the one on `shown`, if they do.
pub(super) fn extent(grammar: &Grammar, clashes: &[Clash], shown: TerminalId) -> Option<String> {
    let mut others = grammar.no_terminals();
    clashes
        .iter()
        .for_each(|clash| _ = others.insert(clash.terminal));
    others.remove(shown);
    let names: Vec<_> = others
        .iter()
        .map(|other| terminal(grammar, other))
        .collect();
    (!names.is_empty()).then(|| format!("The same cause gives conflicts on {}.", list(names)))
}
