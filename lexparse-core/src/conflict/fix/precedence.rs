//! Precedence declarations that would settle a cause.

use super::{Edit, inline};
use crate::bitset::BitSet;
use crate::conflict::cause::Cause;
use crate::conflict::{Dialect, message};
use crate::diagnostic::Location;
use crate::grammar::{
    Associativity, Grammar, Precedence, ProductionId, RuleKind, Symbol, TerminalId, TerminalSet,
};
use crate::sorted::SortedSet;

/// The levels that most languages give their operators, loosest first. Any order would settle the
/// conflicts, but users paste what they are shown.
const CUSTOM: [(Associativity, &[&str]); 13] = [
    (Associativity::Right, &["=", ":=", "+=", "-=", "*=", "/="]),
    (Associativity::Right, &["?", ":"]),
    (Associativity::Left, &[]),
    (Associativity::Left, &["||", "or"]),
    (Associativity::Left, &["&&", "and"]),
    (
        Associativity::Left,
        &["==", "!=", "<>", "~=", "<", "<=", ">", ">="],
    ),
    (Associativity::Left, &["|"]),
    (Associativity::Left, &["&"]),
    (Associativity::Left, &["<<", ">>"]),
    (Associativity::Left, &["+", "-"]),
    (Associativity::Left, &["*", "/", "//", "%"]),
    (Associativity::Right, &["^", "**", "!", "~"]),
    (Associativity::Left, &["(", "[", ".", "++", "--"]),
];

/// The level in [`CUSTOM`] for tokens that it does not list.
const UNKNOWN: usize = 2;
const TIGHTEST: usize = CUSTOM.len() - 1;

/// The level for operators that have no token, such as application by juxtaposition.
const TOKENLESS: &str = "APPLY";

/// A precedence edit in the making.
struct Plan {
    grammar: Grammar,
    dialect: Dialect,
    /// The productions that could take the operand as their last symbol.
    reducing: Vec<ProductionId>,
    /// The terminals that could take it as their left operand.
    shifted: TerminalSet,
    /// What to tell the user so far.
    steps: Vec<String>,
}

/// Gives a level to each operator of `cause` that lacks one.
pub(super) fn for_operators(original: &Grammar, cause: &Cause, dialect: Dialect) -> Option<Edit> {
    if !cause.operators || dialect == Dialect::Bnf {
        return None;
    }
    let (mut shifted, mut reduced) = (
        original.no_terminals(),
        BitSet::new(original.productions.len()),
    );
    for clash in &cause.clashes {
        shifted.insert(clash.terminal);
        reduced.insert(clash.reduce);
    }
    // In `expr operator expr`, the tokens that could have a precedence are out of sight.
    let hiding = |id: ProductionId| match original.productions[id].symbols[..] {
        [.., Symbol::Rule(operator), operand] if Symbol::Rule(operator) != operand => {
            let is_simple = |&id: &ProductionId| {
                matches!(
                    original.productions[id].symbols[..],
                    [Symbol::Terminal(_), ..]
                )
            };
            let rule = &original.rules[operator];
            (original.last_terminal(id).is_none()
                && rule.kind == RuleKind::Named
                && rule.productions.iter().all(is_simple))
            .then_some(operator)
        }
        _ => None,
    };
    let hiding = Vec::from_iter(SortedSet::from_iter(reduced.iter().filter_map(hiding)));
    let grammar = inline::inline(original, &hiding)?;
    let steps =
        Vec::from_iter((!hiding.is_empty()).then(|| inline::advice(original, &hiding, dialect)));

    let alternatives: SortedSet<_> = reduced
        .iter()
        .map(|id| original.productions[id].location)
        .collect();
    let reducing = grammar.productions.entries().filter(|(_, production)| {
        matches!(production.symbols.last(), Some(Symbol::Rule(_)))
            && alternatives.contains(&production.location)
    });
    let reducing = reducing.map(|entry| entry.0).collect();
    let mut plan = Plan {
        grammar,
        dialect,
        reducing,
        shifted,
        steps,
    };
    plan.add_associativity();
    plan.add_levels(*alternatives.first()?);
    let advice = plan.steps.join(",\nthen ");
    (!advice.is_empty()).then_some(Edit {
        grammar: plan.grammar,
        advice,
    })
}

impl Plan {
    /// Makes left-associative each `precedence` level that is in conflict with itself.
    fn add_associativity(&mut self) {
        let grammar = &mut self.grammar;
        let reducing: SortedSet<_> = self
            .reducing
            .iter()
            .filter_map(|&id| Some(grammar.precedence(id)?.level))
            .collect();
        let level =
            |terminal: TerminalId| Some((terminal, grammar.terminals[terminal].precedence?.level));
        let mut tied: Vec<_> = self.shifted.iter().filter_map(level).collect();
        tied.retain(|(_, level)| {
            grammar.levels[*level] == Associativity::Unspecified && reducing.contains(level)
        });
        tied.iter()
            .for_each(|&(_, level)| grammar.levels[level] = Associativity::Left);
        if !tied.is_empty() {
            let names = message::list(
                tied.iter()
                    .map(|tied| message::terminal(grammar, tied.0))
                    .collect(),
            );
            let [old, new] =
                [Associativity::Unspecified, Associativity::Left].map(|a| keyword(a, self.dialect));
            self.steps.push(format!(
                "declare {names} with `{new}` in place of `{old}`, which gives no associativity"
            ));
        }
    }

    /// Declares the terminals that have no level, and one for the productions that have no terminal.
    fn add_levels(&mut self, location: Location) {
        let Self {
            grammar,
            dialect,
            reducing,
            shifted,
            steps,
        } = self;
        let (mut infix, mut tokenless) = (grammar.no_terminals(), Vec::new());
        for &id in reducing
            .iter()
            .filter(|&&id| grammar.precedence(id).is_none())
        {
            match grammar.last_terminal(id) {
                Some(terminal) => _ = infix.insert(terminal),
                None => tokenless.push(id),
            }
        }
        if dialect.is_macro() && tokenless.len() == reducing.len() {
            // `#[prefer]` says this more simply.
            return;
        }
        let mut levels = CUSTOM.map(|(associativity, _)| (associativity, Vec::new()));
        let mut operators = infix.clone();
        operators.union_with(shifted);
        for terminal in operators
            .iter()
            .filter(|&id| grammar.terminals[id].precedence.is_none())
        {
            let text = grammar.terminals[terminal].name.trim_matches(['"', '\'']);
            let starts_argument = !tokenless.is_empty() && !infix.contains(terminal);
            let otherwise = if starts_argument { TIGHTEST } else { UNKNOWN };
            let level = CUSTOM.iter().position(|level| level.1.contains(&text));
            levels[level.unwrap_or(otherwise)].1.push(terminal);
        }
        let mut lines = String::new();
        for (index, (associativity, terminals)) in levels.iter().enumerate() {
            let name = (index == TIGHTEST && !tokenless.is_empty()).then_some(TOKENLESS);
            if !terminals.is_empty() || name.is_some() {
                lines += &declare(grammar, *associativity, terminals, name, location, *dialect);
            }
        }
        if let (Some(level), [_, ..]) = (grammar.levels.ids().next_back(), &tokenless[..]) {
            tokenless.iter().for_each(|&id| {
                grammar.productions[id].precedence = Some(Precedence { level, location })
            });
            let annotation = if dialect.is_macro() {
                format!("#[prec({TOKENLESS})]")
            } else {
                format!("%prec {TOKENLESS}")
            };
            steps.push(format!(
                "put `{annotation}` on each operator alternative that has no token"
            ));
        }
        let order = match *grammar.levels {
            [Associativity::Right] => String::new(),
            [_] => format!(
                " (`{}` would take the second reading)",
                keyword(Associativity::Right, *dialect)
            ),
            _ => " (later lines bind tighter, so order them as your language does)".to_owned(),
        };
        let place = if *dialect == Dialect::Attributes {
            " after `tokens = …`"
        } else {
            ""
        };
        if !lines.is_empty() {
            steps.push(format!("declare precedence{place}{order}:\n{lines}"));
        }
    }
}

/// Yacc's way to prefer shifting: the alternative gets a level below that of the tokens.
pub(super) fn for_shifting(grammar: &Grammar, cause: &Cause, dialect: Dialect) -> Option<Edit> {
    let (reduce, mut terminals) = (cause.clashes[0].reduce, Vec::new());
    for clash in &cause.clashes {
        let is_free = clash.terminal != TerminalId::END
            && grammar.terminals[clash.terminal].precedence.is_none();
        if dialect != Dialect::Yacc || clash.rival.is_some() || clash.reduce != reduce || !is_free {
            return None;
        }
        terminals.push(clash.terminal);
    }
    let mut grammar = grammar.clone();
    let location = grammar.productions[reduce].location;
    let level = grammar.levels.push(Associativity::Unspecified);
    grammar.productions[reduce].precedence = Some(Precedence { level, location });
    let line = declare(
        &mut grammar,
        Associativity::Unspecified,
        &terminals,
        None,
        location,
        dialect,
    );
    let advice = format!(
        "to take the second reading, end this alternative with `%prec SHORTER`, and declare:\n\n    %precedence SHORTER{line}"
    );
    Some(Edit { grammar, advice })
}

/// Adds a tightest level for `terminals` and `name`, and returns the line that declares it.
fn declare(
    grammar: &mut Grammar,
    associativity: Associativity,
    terminals: &[TerminalId],
    name: Option<&str>,
    location: Location,
    dialect: Dialect,
) -> String {
    let level = grammar.levels.push(associativity);
    let mut names = Vec::new();
    for &terminal in terminals {
        grammar.terminals[terminal].precedence = Some(Precedence { level, location });
        names.push(grammar.terminals[terminal].name.clone());
    }
    names.extend(name.map(str::to_owned));
    let keyword = keyword(associativity, dialect);
    match dialect {
        Dialect::Rust => format!("\n    {keyword} {};", names.join(" ")),
        Dialect::Attributes => format!("\n    {keyword}({}),", names.join(", ")),
        Dialect::Yacc | Dialect::Bnf => format!("\n    {keyword} {}", names.join(" ")),
    }
}

fn keyword(associativity: Associativity, dialect: Dialect) -> String {
    let word = match associativity {
        Associativity::Left => "left",
        Associativity::Right => "right",
        Associativity::Nonassoc => "nonassoc",
        Associativity::Unspecified => "precedence",
    };
    if dialect == Dialect::Yacc {
        format!("%{word}")
    } else {
        word.to_owned()
    }
}
