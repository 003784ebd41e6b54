//! The names that declarations use, and those that rules declare.

use lexparse_core::ebnf::DefinitionId;
use lexparse_core::grammar::TerminalId;
use lexparse_core::id::Id;
use lexparse_core::lr::Algorithm;
use lexparse_core::sorted::Order;
use syn::Ident;
use syn::ext::IdentExt;

use super::Resolver;
use crate::syntax::locations::Extent;
use crate::syntax::parser::TokenName;
use crate::syntax::parser::terminals::with_help;

impl Resolver<'_> {
    pub(super) fn declare_levels(&mut self) {
        for level in &self.syntax.options.levels {
            let id = self.terminals.grammar.levels.push(level.associativity);
            self.is_silent = level.silences_warnings;
            for name in &level.names {
                let location = self.locate(name.span());
                self.attempt(|it| it.terminals.rank(name, id, location));
            }
        }
    }

    pub(super) fn contextual(&mut self) -> Vec<TerminalId> {
        let options = &self.syntax.options;
        let everywhere = options
            .lexing
            .as_ref()
            .filter(|_| options.is_contextual == Some(true));
        let first =
            (everywhere.map(Ident::span)).or(options.contextual.first().map(TokenName::span));
        if let Some(span) = first.filter(|_| options.mapping.is_some()) {
            let message = "mapped tokens come already lexed, so none can give way\n\n\
                           help: for a soft keyword, make it an alternative of your rule for names";
            self.errors.push(syn::Error::new(span, message));
        }
        let mut all = Vec::new();
        for name in &options.contextual {
            all.extend(self.attempt(|resolver| {
                let terminal = resolver.terminals.token(name)?;
                let (problem, help) = if resolver.terminals.grammar.error == Some(terminal) {
                    ("`error` is not a token, so it cannot give way", "remove it")
                } else if options.is_contextual == Some(true) {
                    (
                        "`lexing contextual` already lets every token give way",
                        "remove `lexing contextual`, so that only the listed tokens do",
                    )
                } else {
                    return Ok(terminal);
                };
                Err(with_help(name, problem, Some(help.into())))
            }));
        }
        all.order();
        all.dedup();
        all
    }

    pub(super) fn require_glr(&mut self, subject: &str, extent: Extent) {
        if self.syntax.options.algorithm != Some(Algorithm::Glr) {
            let declaration = match self.syntax.declared {
                Some(_) => "algorithm glr;",
                None => "algorithm = glr",
            };
            self.errors.push(extent.error(format!(
                "{subject} chooses between readings, and only a GLR parser has several\n\n\
                 help: declare `{declaration}`, or remove this"
            )));
        }
    }

    pub(super) fn declare_rules(&mut self) {
        for (index, rule) in self.syntax.rules.iter().enumerate() {
            let name = rule.name.unraw().to_string();
            let message = if name == "error" {
                "`error` is the symbol for recovery; give this rule another name".to_owned()
            } else if self.rules.contains_key(&name) {
                format!("the rule `{name}` is defined twice; put all its alternatives in one")
            } else {
                self.rules.insert(name.clone(), DefinitionId::new(index));
                if !rule.alternatives.is_empty() {
                    continue;
                }
                format!("the rule `{name}` has no alternatives; the empty one is written `()`")
            };
            self.errors.push(syn::Error::new(rule.name.span(), message));
        }
    }
}
