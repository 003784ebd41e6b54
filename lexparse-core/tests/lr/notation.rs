//! A terse notation for the grammars of these tests.
//!
//! Statements end at a lone `;` or a line end, and words are separated by spaces:
//!
//! ```text
//! left + - ; right NEG
//! E -> E + E | - E %prec NEG | if E %shift | x %reduce |
//! ```
//!
//! The first rule is an entry point, as is any after `pub`. A word that heads no rule is a terminal.
//! A rule named like `x+` is a list, and one named like `@1` is a tail.

use lexparse_core::diagnostic::Location;
use lexparse_core::grammar::{
    Associativity, Grammar, Precedence, Preference, RuleId, RuleKind, Symbol, TerminalId,
};
use lexparse_core::id::Id;

/// The grammar in `text`. A location is the number of the word that it points at.
pub fn grammar(text: &str) -> Grammar {
    let text = text.replace('\n', " ; ");
    let words = text.split_whitespace().enumerate();
    let words: Vec<_> = words.map(|(n, word)| (word, Location::new(n))).collect();
    let statements = words.split(|word| word.0 == ";");
    let mut grammar = Grammar::new("end of input");
    let (mut levels, mut bodies, mut entries) = (Vec::new(), Vec::new(), vec![RuleId::new(0)]);
    for mut statement in statements.filter(|statement| !statement.is_empty()) {
        if statement[0].0 == "pub" {
            entries.push(grammar.rules.next_id());
            statement = &statement[1..];
        }
        let (head, at) = statement[0];
        let associativity = match head {
            "left" => Associativity::Left,
            "right" => Associativity::Right,
            "nonassoc" => Associativity::Nonassoc,
            "precedence" => Associativity::Unspecified,
            _ => {
                let kind = match head {
                    _ if head.ends_with('+') => RuleKind::List,
                    _ if head.starts_with('@') => RuleKind::Tail,
                    _ => RuleKind::Named,
                };
                bodies.push((grammar.add_rule(head, kind, at), &statement[1..]));
                continue;
            }
        };
        let level = grammar.levels.push(associativity);
        let names = statement[1..].iter();
        levels.extend(names.map(|&(name, location)| (name, Precedence { level, location })));
    }
    let level = |name: &str| levels.iter().find(|level| level.0 == name).map(|l| l.1);
    for (rule, body) in bodies {
        for alternative in body.chunk_by(|_, next| next.0 != "|") {
            let at = alternative.get(1).unwrap_or(&alternative[0]).1;
            let id = grammar.add_production(rule, Vec::new(), at);
            let mut words = alternative[1..].iter();
            while let Some(&(word, location)) = words.next() {
                let production = &mut grammar.productions[id];
                match word {
                    "%shift" => production.preference = Some((Preference::Shift, location)),
                    "%reduce" => production.preference = Some((Preference::Reduce, location)),
                    "%rank" => production.rank = words.next().unwrap().0.parse().unwrap(),
                    "%prec" => {
                        let level = level(words.next().unwrap().0).unwrap().level;
                        production.precedence = Some(Precedence { level, location });
                    }
                    _ => {
                        let symbol = find(&grammar, word).unwrap_or_else(|| {
                            let terminal = grammar.add_terminal(word);
                            grammar.terminals[terminal].precedence = level(word);
                            Symbol::Terminal(terminal)
                        });
                        grammar.productions[id].symbols.push(symbol);
                    }
                }
            }
        }
    }
    for id in grammar.productions.ids() {
        let rule = grammar.productions[id].rule;
        let host = grammar
            .productions
            .iter()
            .find(|host| host.symbols.contains(&Symbol::Rule(rule)));
        if let Some(host) = host.filter(|_| grammar.rules[rule].kind == RuleKind::Tail) {
            grammar.productions[id].location = host.location;
        }
    }
    entries.dedup();
    for entry in entries {
        grammar.add_entry(entry);
    }
    grammar
}

/// The symbol called `name`.
pub fn find(grammar: &Grammar, name: &str) -> Option<Symbol> {
    let rules = grammar.rules.ids().map(Symbol::Rule);
    let mut symbols = rules.chain(grammar.terminals.ids().map(Symbol::Terminal));
    symbols.find(|&symbol| grammar.name(symbol) == name)
}

/// The terminals named in `text`.
pub fn input(grammar: &Grammar, text: &str) -> Vec<TerminalId> {
    let terminal = |name| match find(grammar, name) {
        Some(Symbol::Terminal(terminal)) => terminal,
        _ => panic!("`{name}` is not a terminal"),
    };
    text.split_whitespace().map(terminal).collect()
}
