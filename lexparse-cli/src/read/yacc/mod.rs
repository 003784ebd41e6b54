//! Yacc and Bison grammars: tokens, then syntax, then here the grammar that Bison would build.

mod parse;
mod scan;

use std::collections::HashMap;
use std::ops::Range;

use lexparse_core::conflict::Dialect;
use lexparse_core::diagnostic::Diagnostic;
use lexparse_core::grammar::{
    Grammar, LevelId, Precedence, ProductionId, RuleId, RuleKind, Symbol, TerminalId,
};
use lexparse_core::id::{Id, IdVec};
use lexparse_core::lr::{self, Algorithm, ConflictCounts};

use self::parse::{Alternative, Syntax};
use self::scan::{Kind, Token};
use super::{Fault, Place, code};
use crate::language::{Language, Spelling};
use crate::source::Problem;
use crate::text::printable;

/// What only `import` and the flex reader need of a yacc file.
#[derive(Debug, Default)]
pub struct Extras {
    /// The code of each production that has some.
    pub actions: HashMap<ProductionId, String>,
    /// What `api.token.prefix` puts before each token's name in the lexer.
    pub token_prefix: String,
    /// The tokens that were given a number, by that number.
    pub numbers: HashMap<u32, TerminalId>,
}

/// A terminal by the way it is written, so that `'\n'` and `'\012'` are one.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Key {
    Name(String),
    Character(String),
    String(String),
}

struct Lowering<'a, 's> {
    text: &'a str,
    place: &'a mut Place<'s>,
    grammar: Grammar,
    spellings: IdVec<TerminalId, Spelling>,
    terminals: HashMap<Key, TerminalId>,
    rules: HashMap<&'a str, RuleId>,
    actions: HashMap<ProductionId, String>,
    numbers: HashMap<u32, TerminalId>,
    mid_rules: usize,
    is_grmtools: bool,
}

/// Reads the file of `place`.
pub fn read(place: &mut Place) -> Result<(Language, Extras, Vec<Problem>), Diagnostic> {
    let text = place.text().to_owned();
    let syntax = scan::scan(&text).and_then(|tokens| parse::parse(&text, &tokens));
    let mut syntax = syntax.map_err(|fault| place.diagnostic(fault))?;
    let mut lowering = Lowering {
        text: &text,
        place,
        grammar: Grammar::new("$end"),
        spellings: vec![Spelling::default()].into(),
        terminals: HashMap::from([(Key::Name("YYEOF".into()), TerminalId::END)]),
        rules: HashMap::new(),
        actions: HashMap::new(),
        numbers: HashMap::new(),
        mid_rules: 0,
        is_grmtools: syntax.is_grmtools,
    };
    let lowered = lowering.lower(&syntax);
    let Lowering {
        grammar,
        spellings,
        actions,
        numbers,
        ..
    } = lowering;
    lowered.map_err(|fault| place.diagnostic(fault))?;

    let mut language = Language::new(grammar, Dialect::Yacc, spellings);
    language.algorithm = syntax.algorithm.unwrap_or(Algorithm::Lalr);
    let number =
        |expect: &Option<(usize, Range<usize>)>| expect.as_ref().map_or(0, |(number, _)| *number);
    let counts = ConflictCounts {
        shift_reduce: number(&syntax.expect),
        reduce_reduce: number(&syntax.expect_rr),
    };
    language.expected = syntax
        .expect
        .or(syntax.expect_rr)
        .map(|(_, range)| (counts, place.locate(&range)));
    if syntax.is_glr {
        fork_at_conflicts(&mut language)?;
    } else {
        let ranks = syntax
            .alternatives
            .into_iter()
            .filter_map(|alternative| alternative.rank);
        syntax.warnings.extend(
            ranks.map(|(_, range)| {
                Fault::new(range, "`%dprec` has no effect without `%glr-parser`")
            }),
        );
    }
    let warnings = syntax
        .warnings
        .into_iter()
        .map(|fault| place.warning(fault))
        .collect();
    let token_prefix = syntax.token_prefix;
    Ok((
        language,
        Extras {
            actions,
            token_prefix,
            numbers,
        },
        warnings,
    ))
}

/// `%expect` counts in Bison's table, and that for `glr` may split a state with a conflict in two.
fn fork_at_conflicts(language: &mut Language) -> Result<(), Diagnostic> {
    let counts =
        |algorithm| lr::build(&language.grammar, algorithm).map(|table| table.conflict_counts());
    if let Some((expected, _)) = &mut language.expected
        && *expected == counts(language.algorithm)?
    {
        *expected = counts(Algorithm::Glr)?;
    }
    language.algorithm = Algorithm::Glr;
    Ok(())
}

impl<'a> Lowering<'a, '_> {
    fn written(&self, token: &Token) -> &'a str {
        &self.text[token.range.clone()]
    }

    fn fault(&self, token: &Token, complaint: &str) -> Fault {
        Fault::new(
            token.range.clone(),
            format!("`{}` {complaint}", self.written(token)),
        )
    }

    fn key(&self, token: &Token) -> Key {
        let written = self.written(token);
        match token.kind {
            Kind::Character | Kind::String if self.is_grmtools => {
                let name = written[1..written.len() - 1].to_owned();
                if name.starts_with(char::is_alphabetic) {
                    Key::Name(name)
                } else {
                    Key::String(name)
                }
            }
            Kind::Character => Key::Character(code::unquote(written)),
            Kind::String => Key::String(code::unquote(written)),
            _ if written == "YYerror" => Key::Name("error".to_owned()),
            _ => Key::Name(written.to_owned()),
        }
    }

    /// Makes `token` a way to write `terminal`.
    fn bind(&mut self, token: &Token, terminal: TerminalId) {
        let (key, spelling) = (self.key(token), &mut self.spellings[terminal]);
        match key.clone() {
            Key::Name(name) => spelling.identifier = Some(name),
            Key::Character(text) => (spelling.literal, spelling.is_character) = (Some(text), true),
            Key::String(text) => _ = spelling.literal.get_or_insert(text),
        }
        self.terminals.entry(key).or_insert(terminal);
    }

    /// The terminal that `token` stands for, which this may declare.
    fn terminal(&mut self, token: &Token) -> TerminalId {
        if let Some(&terminal) = self.terminals.get(&self.key(token)) {
            return terminal;
        }
        let terminal = self.grammar.add_terminal(printable(self.written(token)));
        self.spellings.push(Spelling::default());
        self.bind(token, terminal);
        terminal
    }

    fn lower(&mut self, syntax: &Syntax) -> Result<(), Fault> {
        self.declare_tokens(syntax)?;
        let nonterminals = syntax
            .nonterminals
            .iter()
            .filter(|token| token.kind == Kind::Name);
        for head in syntax
            .alternatives
            .iter()
            .map(|alternative| &alternative.head)
            .chain(nonterminals)
        {
            let name = self.written(head);
            if name == "error" || !self.is_grmtools && self.terminals.contains_key(&self.key(head))
            {
                return Err(self.fault(head, "is a token, so it cannot have rules"));
            }
            let add = || {
                self.grammar
                    .add_rule(name, RuleKind::Named, self.place.locate(&head.range))
            };
            self.rules.entry(name).or_insert_with(add);
        }
        for name in syntax
            .alternatives
            .iter()
            .filter_map(|alternative| alternative.precedence.as_ref())
        {
            if self.rules.contains_key(self.written(name)) {
                return Err(self.fault(name, "is a rule, but `%prec` needs a token"));
            }
            self.terminal(name);
        }
        for alternative in &syntax.alternatives {
            let production = self.alternative(alternative)?;
            self.grammar.productions[production].inherits_precedence &=
                !syntax.no_default_precedence;
            if let Some((rank, _)) = alternative.rank.as_ref().filter(|_| syntax.is_glr) {
                self.grammar.productions[production].rank =
                    i32::try_from(*rank).unwrap_or(i32::MAX);
            }
        }
        let first = std::slice::from_ref(&syntax.alternatives[0].head);
        for start in if syntax.starts.is_empty() {
            first
        } else {
            &syntax.starts
        } {
            let rule = self.rules.get(self.written(start));
            self.grammar.add_entry(
                *rule
                    .ok_or_else(|| self.fault(start, "has no rules, so it cannot be the start"))?,
            );
        }
        Ok(())
    }

    fn declare_tokens(&mut self, syntax: &Syntax) -> Result<(), Fault> {
        // `%left "+"` may come before `%token PLUS "+"`, so aliases go first.
        let (named, rest): (Vec<_>, Vec<_>) = syntax
            .tokens
            .iter()
            .partition(|declared| declared.symbol.kind != Kind::String);
        for declared in named.iter().filter(|declared| declared.number == Some(0)) {
            self.bind(&declared.symbol, TerminalId::END);
        }
        for declared in named.into_iter().chain(rest) {
            let terminal = self.terminal(&declared.symbol);
            self.numbers
                .extend(declared.number.map(|number| (number, terminal)));
            if let Some(alias) = &declared.alias {
                self.bind(alias, terminal);
            }
            if let Some(level) = declared.level.map(LevelId::new) {
                let location = self.place.locate(&declared.symbol.range);
                if self.grammar.terminals[terminal]
                    .precedence
                    .replace(Precedence { level, location })
                    .is_some()
                {
                    return Err(self.fault(&declared.symbol, "is given a precedence twice"));
                }
            }
        }
        self.grammar.levels = syntax.levels.clone().into();
        Ok(())
    }

    fn alternative(&mut self, alternative: &Alternative) -> Result<ProductionId, Fault> {
        let symbols = alternative
            .elements
            .iter()
            .map(|element| self.symbol(element));
        let symbols = symbols.collect::<Result<_, _>>()?;
        let rule = self.rules[self.written(&alternative.head)];
        let id = self
            .grammar
            .add_production(rule, symbols, self.place.locate(&alternative.range));
        if let Some(name) = &alternative.precedence {
            let (terminal, location) = (self.terminal(name), self.place.locate(&name.range));
            let level = self.grammar.terminals[terminal]
                .precedence
                .map(|precedence| precedence.level);
            self.grammar.productions[id].precedence =
                level.map(|level| Precedence { level, location });
            self.grammar.productions[id].inherits_precedence = false;
        }
        self.actions.extend(
            alternative
                .action
                .clone()
                .map(|range| (id, self.text[range].to_owned())),
        );
        Ok(id)
    }

    fn symbol(&mut self, token: &Token) -> Result<Symbol, Fault> {
        let (written, key) = (self.written(token), self.key(token));
        if token.kind == Kind::Code {
            return Ok(Symbol::Rule(self.mid_rule(token)));
        } else if let Some(&rule) = self.rules.get(written) {
            return Ok(Symbol::Rule(rule));
        }
        let is_error = matches!(&key, Key::Name(name) if name == "error");
        match &key {
            Key::Character(text) if text.chars().count() != 1 => {
                return Err(self
                    .fault(token, "is not one character")
                    .help("write a string in double quotes"));
            }
            Key::Name(name)
                if token.kind == Kind::Name
                    && !is_error
                    && name != "YYUNDEF"
                    && !self.terminals.contains_key(&key) =>
            {
                let fault = self.fault(token, "is not a token and has no rules");
                return Err(fault.help(format!(
                    "write a rule for it, or declare it with `%token {name}`"
                )));
            }
            _ => {}
        }
        let terminal = self.terminal(token);
        if is_error {
            self.grammar.error = Some(terminal);
        } else if terminal != TerminalId::END {
            // Messages call a token what the rules call it, be that its name or its alias.
            self.grammar.terminals[terminal].name = printable(written).into_owned();
        }
        Ok(Symbol::Terminal(terminal))
    }

    /// An action between symbols is an empty rule of its own, and can cause conflicts.
    fn mid_rule(&mut self, action: &Token) -> RuleId {
        self.mid_rules += 1;
        let location = self.place.locate(&action.range);
        let rule =
            self.grammar
                .add_rule(format!("$@{}", self.mid_rules), RuleKind::Named, location);
        let production = self.grammar.add_production(rule, Vec::new(), location);
        self.actions
            .insert(production, self.written(action).to_owned());
        rule
    }
}
