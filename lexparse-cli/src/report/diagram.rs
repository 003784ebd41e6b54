//! The railroad diagram of a rule.

use lexparse_core::grammar::{Grammar, RuleId, Symbol};
use lexparse_core::id::Id;
use railroad::{
    Choice, Diagram, Empty, Link, Node, NonTerminal, Optional, Repeat, Sequence, SimpleEnd,
    SimpleStart, Stack, Terminal,
};

/// A longer alternative goes on to another row.
const ROW_SYMBOLS: usize = 8;

type Part = Box<dyn Node>;

/// The diagram as an `<svg>` element, in which each rule links to its own.
pub fn svg(grammar: &Grammar, rule: RuleId) -> String {
    let bodies = grammar.rules[rule]
        .productions
        .iter()
        .map(|&id| &grammar.productions[id].symbols[..]);
    let itself = Symbol::Rule(rule);
    // `list -> item | list "," item` reads best as a loop. `e -> e "+" e` does not.
    let loops = |body: &&[Symbol]| matches!(body, [first, rest @ ..] if *first == itself && !rest.contains(&itself));
    let (again, once): (Vec<_>, Vec<_>) = bodies.clone().partition(loops);
    let choice = |bodies: &[&[Symbol]], skip: usize| {
        Box::new(Choice::new(
            bodies
                .iter()
                .map(|body| row(grammar, &body[skip..]))
                .collect(),
        ))
    };
    let middle: Vec<Part> = match (&once[..], &again[..]) {
        ([item @ [_, ..]], [longer]) if longer[1..].ends_with(item) => {
            let separator = longer[1..longer.len() - item.len()]
                .iter()
                .rev()
                .copied()
                .collect::<Vec<_>>();
            vec![Box::new(Repeat::new(
                row(grammar, item),
                row(grammar, &separator),
            ))]
        }
        ([[]], [_, ..]) => vec![Box::new(Optional::new(Repeat::new(
            choice(&again, 1),
            Empty,
        )))],
        _ => vec![choice(&bodies.collect::<Vec<_>>(), 0)],
    };
    let ends: [Part; 2] = [Box::new(SimpleStart), Box::new(SimpleEnd)];
    let mut parts = Vec::from(ends);
    parts.splice(1..1, middle);
    let mut diagram = Diagram::new(Sequence::new(parts));
    let width = diagram.width().to_string();
    diagram.attr("width".to_owned()).or_insert(width);
    diagram.to_string()
}

fn row(grammar: &Grammar, symbols: &[Symbol]) -> Part {
    let part = |&symbol: &Symbol| -> Part {
        let name = grammar.name(symbol).to_owned();
        match symbol {
            Symbol::Terminal(_) => Box::new(Terminal::new(name)),
            Symbol::Rule(rule) => Box::new(Link::new(
                NonTerminal::new(name),
                format!("#r{}", rule.index()),
            )),
        }
    };
    let sequence = |symbols: &[Symbol]| Sequence::new(symbols.iter().map(part).collect());
    match symbols.len() {
        0 => Box::new(Empty),
        1..=ROW_SYMBOLS => Box::new(sequence(symbols)),
        _ => Box::new(Stack::new(
            symbols.chunks(ROW_SYMBOLS).map(sequence).collect(),
        )),
    }
}
