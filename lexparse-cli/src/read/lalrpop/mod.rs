//! LALRPOP grammars. Unlike the others, these keep their actions and types for `import`.
//!
//! | File | Job |
//! |---|---|
//! | `parse`, `rules`, `rust` | From a file to its `syntax` |
//! | `levels` | `#[precedence]` into rules |
//! | `expand` | Names into ids, and macros into rules |
//! | `plain` | The grammar and the lexer that the other commands see |

mod expand;
mod levels;
mod parse;
mod plain;
mod rules;
pub mod rust;
pub mod syntax;

use lexparse_core::conflict::Dialect;
use lexparse_core::diagnostic::{Diagnostic, Location};
use lexparse_core::grammar::TerminalId;
use lexparse_core::id::IdVec;

use self::syntax::{Alternative, Definition, Header, Special, Terminal};
use super::extended::Repeat;
pub use super::extended::RuleId;
use super::{Place, Refusal, Subject};

/// A symbol whose name is resolved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    /// A terminal.
    Token(TerminalId),
    /// A rule, or a use of a macro, a group or a repetition.
    Rule(RuleId),
    /// `@L`, `@R` or `!`.
    Special(Special),
}

/// Where a rule comes from.
#[derive(Clone, Debug)]
pub enum Shape {
    /// The definitions of this name, with these arguments.
    Written(String, Vec<Symbol>),
    /// Parentheses, which make one definition with one alternative.
    Group,
    /// An operator, which makes no definition.
    Repeat(Symbol, Repeat),
}

/// A nonterminal of LALRPOP's.
#[derive(Debug)]
pub struct Rule {
    /// LALRPOP's name for it, such as `Comma<Expr>` or `(<Expr> ",")*`.
    pub key: String,
    /// Where it comes from.
    pub shape: Shape,
    /// Its definitions, of which a `#[cfg]` leaves one.
    pub definitions: Vec<Definition<Symbol>>,
}

/// A grammar with its macros expanded.
#[derive(Debug)]
pub struct Grammar {
    /// What is no rule.
    pub header: Header,
    /// Each terminal, and where it is first used if nothing declares it.
    pub terminals: IdVec<TerminalId, (Terminal, Option<Location>)>,
    /// The rules.
    pub rules: IdVec<RuleId, Rule>,
}

impl Rule {
    /// The alternatives of all its definitions.
    pub fn alternatives(&self) -> impl Iterator<Item = &Alternative<Symbol>> {
        self.definitions
            .iter()
            .flat_map(|definition| &definition.alternatives)
    }

    /// The symbols that it uses.
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        let repeated = if let Shape::Repeat(inner, _) = self.shape {
            Some(inner)
        } else {
            None
        };
        self.alternatives()
            .flat_map(|it| &it.items)
            .map(|item| item.symbol)
            .chain(repeated)
    }

    /// Whether LALRPOP writes it out in place.
    pub fn is_inline(&self) -> bool {
        match self.shape {
            Shape::Repeat(_, repeat) => repeat != Repeat::Some,
            _ => self
                .definitions
                .iter()
                .any(|it| it.head.attributes.is_inline),
        }
    }
}

impl Grammar {
    /// LALRPOP's name for `symbol`.
    pub fn key(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Token(id) => match &self.terminals[id].0 {
                Terminal::Literal(text) => format!("{text:?}"),
                Terminal::Regex(pattern) => format!("r#{pattern:?}#"),
                Terminal::Name(name) => name.clone(),
            },
            Symbol::Rule(id) => self.rules[id].key.clone(),
            Symbol::Special(Special::Left) => "@L".to_owned(),
            Symbol::Special(Special::Right) => "@R".to_owned(),
            Symbol::Special(Special::Error) => "error".to_owned(),
        }
    }

    /// Whether some rule uses `symbol`.
    pub fn uses(&self, symbol: Symbol) -> bool {
        self.rules
            .iter()
            .flat_map(Rule::symbols)
            .any(|used| used == symbol)
    }
}

/// Reads the file of `place`, from the rule `start` if that is given.
pub fn read(place: &mut Place, start: Option<&str>) -> Result<Subject, Refusal> {
    let text = place.text().to_owned();
    let (header, written) = parse::parse(&text, place).map_err(|fault| place.diagnostic(fault))?;
    let mut definitions = Vec::new();
    for definition in written {
        definitions.extend(levels::split(definition)?);
    }
    let (grammar, location) = (expand::expand(header, &definitions)?, place.locate(&(0..0)));
    let (mut plain, mut subject) = (plain::grammar(&grammar, location)?, Subject::default());
    if !plain.start_at(start)? && !plain.rules.iter().any(|rule| rule.is_entry) {
        return Err(
            Diagnostic::error(location, "the grammar has no entry point")
                .help("put `pub` before a rule")
                .into(),
        );
    }
    if grammar.header.token.is_none() {
        let (lexicon, table) = plain::lexer(&grammar, &plain, location, &mut subject.warnings)?;
        (subject.lexicon, subject.patterns) = (Some(lexicon), Some(table));
    }
    (subject.language, subject.lalrpop) = (Some(plain.language(Dialect::Rust)?), Some(grammar));
    Ok(subject)
}
