//! From the tokens of a yacc file to its declarations and rules, with names still unresolved.

use std::ops::Range;

use lexparse_core::grammar::Associativity;
use lexparse_core::lr::Algorithm;

use super::scan::{Kind, Token};
use crate::read::{Fault, code};

/// Directives that change the generated code and not the grammar.
const IGNORED: &str = "code debug defines destructor error-verbose file-prefix \
    fixed-output-files header ident initial-action language lex-param locations name-prefix \
    no-lines output param parse-param printer pure-parser require skeleton struct token-table \
    type union verbose yacc";

/// The same for grmtools, whose grammars these give away.
const GRMTOOLS: &str = "actiontype avoid-insert epp expect-unused grmtools parse-generics";

/// A token as `%token` or a precedence line declares it.
#[derive(Debug)]
pub struct Declared {
    /// Its name or literal.
    pub symbol: Token,
    /// Its string alias.
    pub alias: Option<Token>,
    /// The number by which a lexer returns it. 0 makes it the end of input.
    pub number: Option<u32>,
    /// The index of its precedence line.
    pub level: Option<usize>,
}

/// One right-hand side.
#[derive(Debug)]
pub struct Alternative {
    /// The rule's name.
    pub head: Token,
    /// Its symbols and mid-rule actions.
    pub elements: Vec<Token>,
    /// Its final action.
    pub action: Option<Range<usize>>,
    /// The symbol after `%prec`.
    pub precedence: Option<Token>,
    /// Its `%dprec`.
    pub rank: Option<(usize, Range<usize>)>,
    /// Where it is, without the final action.
    pub range: Range<usize>,
}

/// What a yacc file says.
#[derive(Debug, Default)]
pub struct Syntax {
    /// The declared tokens.
    pub tokens: Vec<Declared>,
    /// The precedence lines.
    pub levels: Vec<Associativity>,
    /// The names after `%start`.
    pub starts: Vec<Token>,
    /// The names after `%nterm`.
    pub nonterminals: Vec<Token>,
    /// Every right-hand side.
    pub alternatives: Vec<Alternative>,
    /// `%define lr.type`.
    pub algorithm: Option<Algorithm>,
    /// `%glr-parser`.
    pub is_glr: bool,
    /// Whether it is for grmtools, in which quotes hold the name of a token.
    pub is_grmtools: bool,
    /// `%define api.token.prefix`.
    pub token_prefix: String,
    /// `%expect`.
    pub expect: Option<(usize, Range<usize>)>,
    /// `%expect-rr`.
    pub expect_rr: Option<(usize, Range<usize>)>,
    /// `%no-default-prec`.
    pub no_default_precedence: bool,
    /// What was read but has no effect here.
    pub warnings: Vec<Fault>,
}

struct Parser<'a> {
    text: &'a str,
    tokens: &'a [Token],
    syntax: Syntax,
}

/// Reads `tokens`, which come from `text`.
pub fn parse(text: &str, tokens: &[Token]) -> Result<Syntax, Fault> {
    let syntax = Syntax::default();
    let mut parser = Parser {
        text,
        tokens,
        syntax,
    };
    let mut in_rules = false;
    loop {
        let at_head = parser.at_head();
        let token = parser.next();
        match token.kind {
            Kind::Semicolon | Kind::Prologue => {}
            Kind::Section => in_rules = true,
            Kind::Directive => parser.declaration(&token)?,
            Kind::Name if at_head && in_rules => parser.rule(&token)?,
            Kind::End if !parser.syntax.alternatives.is_empty() => return Ok(parser.syntax),
            Kind::End => {
                let help = "write rules such as `sum: sum '+' NUM | NUM ;` after a line with `%%`";
                return Err(Fault::new(token.range, "the grammar has no rules").help(help));
            }
            _ if in_rules => {
                return Err(Fault::new(token.range, "expected a rule's name and a `:`"));
            }
            _ => {
                let fault = Fault::new(token.range, "expected a declaration such as `%token`");
                return Err(fault.help("rules go after a line with `%%`"));
            }
        }
    }
}

impl<'a> Parser<'a> {
    fn next(&mut self) -> Token {
        let token = self.tokens[0].clone();
        self.tokens = &self.tokens[usize::from(token.kind != Kind::End)..];
        token
    }

    /// Takes the next token if it is of one of `kinds` and starts no rule.
    fn take(&mut self, kinds: &[Kind]) -> Option<Token> {
        (kinds.contains(&self.tokens[0].kind) && !self.at_head()).then(|| self.next())
    }

    fn symbol(&mut self) -> Option<Token> {
        self.take(&[Kind::Name, Kind::Character, Kind::String])
    }

    /// Takes anything that a directive may have after it.
    fn argument(&mut self) -> Option<Token> {
        self.symbol()
            .or_else(|| self.take(&[Kind::Number, Kind::Tag, Kind::Code]))
    }

    fn spelling(&self, token: &Token) -> &'a str {
        &self.text[token.range.clone()]
    }

    /// A `;` after a rule is optional, so only the colon tells a new rule from a symbol.
    fn at_head(&self) -> bool {
        let kind = |index: usize| self.tokens.get(index).map(|token| token.kind);
        let colon = 1 + usize::from(
            kind(1).is_some_and(|kind| matches!(kind, Kind::Reference | Kind::RuleType)),
        );
        kind(0) == Some(Kind::Name) && kind(colon) == Some(Kind::Colon)
    }

    fn declaration(&mut self, directive: &Token) -> Result<(), Fault> {
        let name = self.spelling(directive)[1..].replace('_', "-");
        match name.as_str() {
            "token" | "term" => self.tokens(None),
            "left" => self.tokens(Some(Associativity::Left)),
            "right" => self.tokens(Some(Associativity::Right)),
            "nonassoc" | "binary" => self.tokens(Some(Associativity::Nonassoc)),
            "precedence" => self.tokens(Some(Associativity::Unspecified)),
            "start" => {
                while let Some(name) = self.take(&[Kind::Name]) {
                    self.syntax.starts.push(name);
                }
            }
            "nterm" => {
                while let Some(name) = self.take(&[Kind::Name, Kind::Tag]) {
                    self.syntax.nonterminals.push(name);
                }
            }
            "expect" => self.syntax.expect = Some(self.number(directive)?),
            "expect-rr" => self.syntax.expect_rr = Some(self.number(directive)?),
            "define" => self.define(directive)?,
            "default-prec" => self.syntax.no_default_precedence = false,
            "no-default-prec" => self.syntax.no_default_precedence = true,
            "glr-parser" | "nondeterministic-parser" => self.syntax.is_glr = true,
            _ if GRMTOOLS.split(' ').any(|known| known == name) => {
                self.syntax.is_grmtools = true;
                while self.argument().is_some() {}
            }
            _ if IGNORED.split(' ').any(|known| known == name) => {
                while self.argument().is_some() {}
            }
            _ => return Err(self.unsupported(directive)),
        }
        Ok(())
    }

    fn unsupported(&self, directive: &Token) -> Fault {
        let message = format!("`{}` is not supported here", self.spelling(directive));
        Fault::new(directive.range.clone(), message)
            .help("check its spelling against the directives of Bison, or remove it")
    }

    fn ignore(&mut self, directive: &Token) {
        let message = format!(
            "`{}` is not supported, and is ignored",
            self.spelling(directive)
        );
        let help = "choose between two readings with `%dprec`";
        self.syntax
            .warnings
            .push(Fault::new(directive.range.clone(), message).help(help));
    }

    fn number(&mut self, directive: &Token) -> Result<(usize, Range<usize>), Fault> {
        let token = self.next();
        let message = format!("expected a number after `{}`", self.spelling(directive));
        let range = directive.range.start..token.range.end;
        match code::integer(self.spelling(&token)) {
            Some(number) => Ok((number as usize, range)),
            None => Err(Fault::new(directive.range.clone(), message)),
        }
    }

    fn tokens(&mut self, associativity: Option<Associativity>) {
        let level = associativity.map(|_| self.syntax.levels.len());
        self.syntax.levels.extend(associativity);
        loop {
            while self.take(&[Kind::Tag]).is_some() {}
            let Some(symbol) = self.symbol() else { return };
            let number = self
                .take(&[Kind::Number])
                .and_then(|number| code::integer(self.spelling(&number)));
            let may_have_alias = level.is_none() && symbol.kind != Kind::String;
            let alias = may_have_alias.then(|| self.take(&[Kind::String])).flatten();
            self.syntax.tokens.push(Declared {
                symbol,
                alias,
                number,
                level,
            });
        }
    }

    fn define(&mut self, directive: &Token) -> Result<(), Fault> {
        let unnamed = || {
            Fault::new(
                directive.range.clone(),
                "expected a variable after `%define`",
            )
        };
        let variable = self.take(&[Kind::Name, Kind::String]).ok_or_else(unnamed)?;
        let value = self.argument();
        let range = directive.range.start..value.as_ref().unwrap_or(&variable).range.end;
        let bare = |token: &Token| self.spelling(token).trim_matches(['"', '{', '}', ' ']);
        match (bare(&variable), value.as_ref().map_or("", bare)) {
            ("lr.type", "lalr") => self.syntax.algorithm = Some(Algorithm::Lalr),
            ("lr.type", "ielr") => self.syntax.algorithm = Some(Algorithm::Ielr),
            ("lr.type", "canonical-lr") => self.syntax.algorithm = Some(Algorithm::Lr1),
            ("lr.type", other) => {
                let fault = Fault::new(range, format!("`{other}` is no value of `lr.type`"));
                return Err(fault.help("write `lalr`, `ielr` or `canonical-lr`"));
            }
            ("api.token.prefix", prefix) => self.syntax.token_prefix = prefix.to_owned(),
            ("lr.keep-unreachable-state" | "lr.keep-unreachable-states", "" | "true") => {
                let message =
                    "`lr.keep-unreachable-state` is not supported: such states are dropped";
                self.syntax.warnings.push(Fault::new(range, message));
            }
            _ => {}
        }
        Ok(())
    }

    fn rule(&mut self, head: &Token) -> Result<(), Fault> {
        self.take(&[Kind::Reference]);
        self.syntax.is_grmtools |= self.take(&[Kind::RuleType]).is_some();
        let mut opener = self.next();
        loop {
            self.alternative(head, opener.range)?;
            while self.take(&[Kind::Semicolon]).is_some() {}
            match self.take(&[Kind::Bar]) {
                Some(bar) => opener = bar,
                None => return Ok(()),
            }
        }
    }

    fn alternative(&mut self, head: &Token, opener: Range<usize>) -> Result<(), Fault> {
        let (mut elements, mut precedence, mut empty) = (Vec::new(), None, None);
        let mut rank = None;
        loop {
            if let Some(element) = self.symbol().or_else(|| self.take(&[Kind::Code])) {
                elements.push(element);
            } else if let Some(directive) = self.take(&[Kind::Directive]) {
                match self.spelling(&directive) {
                    "%empty" => empty = Some(directive.range),
                    "%prec" => {
                        let missing =
                            || Fault::new(directive.range, "expected a token after `%prec`");
                        precedence = Some(self.symbol().ok_or_else(missing)?);
                    }
                    "%dprec" => rank = Some(self.number(&directive)?),
                    "%merge" | "%?" => {
                        self.ignore(&directive);
                        self.argument();
                    }
                    // The counts for the whole grammar are what is compared.
                    "%expect" | "%expect-rr" => _ = self.number(&directive)?,
                    _ => {
                        self.declaration(&directive)?;
                        break;
                    }
                }
            } else if self.take(&[Kind::Tag, Kind::Reference]).is_none() {
                break;
            }
        }
        let action = elements
            .pop_if(|last| last.kind == Kind::Code)
            .map(|code| code.range);
        let range = match (elements.first().zip(elements.last()), empty) {
            (Some(_), Some(empty)) => {
                return Err(Fault::new(
                    empty,
                    "`%empty` is on an alternative that has symbols",
                ));
            }
            (Some((first, last)), None) => first.range.start..last.range.end,
            (None, empty) => empty.unwrap_or(opener),
        };
        let head = head.clone();
        self.syntax.alternatives.push(Alternative {
            head,
            elements,
            action,
            precedence,
            rank,
            range,
        });
        Ok(())
    }
}
