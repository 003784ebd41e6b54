//! A plain context-free grammar: what every front end lowers to and every construction reads.

mod check;
mod sets;

pub use check::{check, cycles};
pub use sets::Sets;

use crate::bitset::BitSet;
use crate::diagnostic::Location;
use crate::id::IdVec;

crate::id_type! {
    /// A kind of token, as the grammar sees it.
    pub struct TerminalId;
}
crate::id_type! {
    /// A nonterminal.
    pub struct RuleId;
}
crate::id_type! {
    /// One plain right-hand side of a rule.
    pub struct ProductionId;
}
crate::id_type! {
    /// A precedence level. A greater one binds tighter.
    pub struct LevelId;
}

impl TerminalId {
    /// The end of input, which is the first terminal of every grammar.
    pub const END: Self = Self(0);
}

/// A set of terminals.
pub type TerminalSet = BitSet<TerminalId>;

/// An element of a right-hand side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A token.
    Terminal(TerminalId),
    /// A nonterminal.
    Rule(RuleId),
}

/// A kind of token.
#[derive(Clone, Debug)]
pub struct Terminal {
    /// As the user writes it in a rule: `"+"`, `Int` or `id`.
    pub name: String,
    /// Its declared precedence.
    pub precedence: Option<Precedence>,
}

/// A use of a precedence level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Precedence {
    /// The level.
    pub level: LevelId,
    /// Where the level is given to this terminal or production.
    pub location: Location,
}

/// How a level settles a conflict with itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    /// Reduce.
    Left,
    /// Shift.
    Right,
    /// Neither: the input is an error.
    Nonassoc,
    /// The conflict stays. This is the `precedence` declaration.
    Unspecified,
}

/// What `#[prefer]` asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Preference {
    /// Shift rather than reduce this production.
    Shift,
    /// Reduce this production rather than shift or reduce another.
    Reduce,
}

/// Where a rule comes from, which decides whether users may see it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleKind {
    /// Written by the user, or an instance of a parameterised rule that was.
    Named,
    /// A repetition. Its name is what the user wrote, such as `item+`.
    List,
    /// The tail of a long alternative. Messages show its symbols in its place.
    Tail,
    /// The added rule `S' -> S` of an entry point. To reduce it is to accept.
    Start,
}

/// A nonterminal.
#[derive(Clone, Debug)]
pub struct Rule {
    /// As the user writes it.
    pub name: String,
    /// Where it comes from.
    pub kind: RuleKind,
    /// Its definition or, for a helper, its first use.
    pub location: Location,
    /// Its productions, in increasing order.
    pub productions: Vec<ProductionId>,
}

/// A plain right-hand side. One alternative may lower to several.
#[derive(Clone, Debug)]
pub struct Production {
    /// The left-hand side.
    pub rule: RuleId,
    /// The right-hand side.
    pub symbols: Vec<Symbol>,
    /// The alternative that this comes from.
    pub location: Location,
    /// The level from `#[prec]`. Without one, the last terminal's applies, as in Bison.
    pub precedence: Option<Precedence>,
    /// Whether the last terminal's level does apply. Yacc's `%no-default-prec` turns it off.
    pub inherits_precedence: bool,
    /// The `#[prefer]` annotation, with its place.
    pub preference: Option<(Preference, Location)>,
    /// From `#[rank]`. Of two readings of the same text, the one whose ranks sum higher wins.
    pub rank: i32,
    /// The message of `#[mistake]`, if input that matches this is a known mistake.
    pub mistake: Option<String>,
    /// Whether it leaves no node in a tree, being just another rule in a `#[transparent]` one.
    pub is_transparent: bool,
}

/// What a GLR parser does with two readings whose ranks tie.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Ambiguity {
    /// It fails.
    #[default]
    Error,
    /// At the topmost, leftmost difference, the earlier production wins, or else the longer child.
    First,
}

/// A context-free grammar with precedence and one or more entry points.
#[derive(Clone, Debug)]
pub struct Grammar {
    /// The terminals, starting with [`TerminalId::END`].
    pub terminals: IdVec<TerminalId, Terminal>,
    /// The nonterminals.
    pub rules: IdVec<RuleId, Rule>,
    /// The productions. The earlier one wins a reduce/reduce conflict that nothing settles.
    pub productions: IdVec<ProductionId, Production>,
    /// The precedence levels, loosest first.
    pub levels: IdVec<LevelId, Associativity>,
    /// The production `S' -> S` of each entry point.
    pub entries: Vec<ProductionId>,
    /// The `error` terminal, if any production uses it.
    pub error: Option<TerminalId>,
    /// The `ambiguity` declaration.
    pub ambiguity: Ambiguity,
}

impl Grammar {
    /// A grammar with only the end-of-input terminal, shown as `end_name`.
    pub fn new(end_name: &str) -> Self {
        let mut grammar = Self {
            terminals: IdVec::default(),
            rules: IdVec::default(),
            productions: IdVec::default(),
            levels: IdVec::default(),
            entries: Vec::new(),
            error: None,
            ambiguity: Ambiguity::default(),
        };
        grammar.add_terminal(end_name);
        grammar
    }

    /// Adds a terminal with no precedence.
    pub fn add_terminal(&mut self, name: impl Into<String>) -> TerminalId {
        self.terminals.push(Terminal {
            name: name.into(),
            precedence: None,
        })
    }

    /// Adds a rule with no productions yet.
    pub fn add_rule(&mut self, name: impl Into<String>, kind: RuleKind, at: Location) -> RuleId {
        self.rules.push(Rule {
            name: name.into(),
            kind,
            location: at,
            productions: Vec::new(),
        })
    }

    /// Adds a production with no annotations.
    pub fn add_production(
        &mut self,
        rule: RuleId,
        symbols: Vec<Symbol>,
        location: Location,
    ) -> ProductionId {
        let production = self.productions.push(Production {
            rule,
            symbols,
            location,
            precedence: None,
            inherits_precedence: true,
            preference: None,
            rank: 0,
            mistake: None,
            is_transparent: false,
        });
        self.rules[rule].productions.push(production);
        production
    }

    /// Makes `rule` an entry point.
    pub fn add_entry(&mut self, rule: RuleId) -> ProductionId {
        let Rule { name, location, .. } = self.rules[rule].clone();
        let start = self.add_rule(format!("{name}'"), RuleKind::Start, location);
        let production = self.add_production(start, vec![Symbol::Rule(rule)], location);
        self.entries.push(production);
        production
    }

    /// Whether reducing `production` accepts the input.
    pub fn accepts(&self, production: ProductionId) -> bool {
        self.rules[self.productions[production].rule].kind == RuleKind::Start
    }

    /// The precedence of `production`: that of its `#[prec]`, or else of its last terminal.
    pub fn precedence(&self, production: ProductionId) -> Option<Precedence> {
        let Production {
            precedence,
            inherits_precedence,
            ..
        } = self.productions[production];
        if precedence.is_some() || !inherits_precedence {
            return precedence;
        }
        self.terminals[self.last_terminal(production)?].precedence
    }

    /// The last terminal in `production`.
    pub fn last_terminal(&self, production: ProductionId) -> Option<TerminalId> {
        let mut symbols = self.productions[production].symbols.iter().rev();
        symbols.find_map(|symbol| match *symbol {
            Symbol::Terminal(terminal) => Some(terminal),
            Symbol::Rule(_) => None,
        })
    }

    /// An empty set with room for every terminal.
    pub fn no_terminals(&self) -> TerminalSet {
        TerminalSet::new(self.terminals.len())
    }

    /// The set of every terminal.
    pub fn all_terminals(&self) -> TerminalSet {
        let mut all = self.no_terminals();
        self.terminals
            .ids()
            .for_each(|terminal| _ = all.insert(terminal));
        all
    }

    /// The name of `symbol`, as the user writes it.
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) => &self.terminals[terminal].name,
            Symbol::Rule(rule) => &self.rules[rule].name,
        }
    }
}
