//! What each symbol of an alternative stands for.

use lexparse_core::diagnostic::Location;
use lexparse_core::ebnf::{Expression, Form};
use lexparse_core::id::Id;
use syn::Ident;
use syn::ext::IdentExt;

use super::{Reference, Resolver};
use crate::syntax::parser::suggest::did_you_mean;
use crate::syntax::parser::terminals::with_help;
use crate::syntax::parser::{RuleSyntax, SymbolForm, SymbolSyntax, TokenName};

const LISTS: [&str; 3] = ["sep", "sep1", "sep_end"];

type Operand = Box<Expression>;

impl Resolver<'_> {
    pub(super) fn symbol(
        &mut self,
        rule: &RuleSyntax,
        symbol: &SymbolSyntax,
    ) -> syn::Result<Expression> {
        let location = self.locate(symbol.extent);
        let boxed = |form| Box::new(Expression { form, location });
        let mut inner = |symbol| self.symbol(rule, symbol).map(Box::new);
        let form = match &symbol.form {
            SymbolForm::Optional(item) => Form::Optional(inner(item)?),
            SymbolForm::Dropped(item) => Form::Dropped(inner(item)?),
            SymbolForm::OneOrMore(item) => Form::List(inner(item)?, None),
            SymbolForm::ZeroOrMore(item) => Form::OrEmpty(boxed(Form::List(inner(item)?, None))),
            SymbolForm::Group(choices) => {
                let choices = choices.iter().map(|it| it.iter().map(&mut inner).collect());
                Form::Group(choices.collect::<syn::Result<_>>()?)
            }
            SymbolForm::Token(name) => Form::Terminal(self.terminals.token(name)?),
            SymbolForm::Name(name, arguments) => {
                let arguments = arguments
                    .iter()
                    .map(inner)
                    .collect::<syn::Result<Vec<_>>>()?;
                let given = arguments.len();
                let (wanted, form) = self.name(rule, name, arguments, location)?;
                form.filter(|_| wanted == given).ok_or_else(|| {
                    let plural = if wanted == 1 { "" } else { "s" };
                    let message = format!("`{name}` takes {wanted} argument{plural}, not {given}");
                    symbol.extent.error(message)
                })?
            }
        };
        Ok(Expression { form, location })
    }

    /// How many arguments `name` takes, and what it means with these.
    fn name(
        &mut self,
        rule: &RuleSyntax,
        ident: &Ident,
        arguments: Vec<Operand>,
        location: Location,
    ) -> syn::Result<(usize, Option<Form<Operand>>)> {
        let mut name = ident.unraw().to_string();
        if let Some(position) = rule.parameters.iter().position(|it| it.unraw() == name) {
            return Ok((0, Some(Form::Parameter(position))));
        }
        // In `#[rule(Name)] struct Name(String)` the token is meant, since the type is `Self`.
        // A keyword such as `Type` is not, since it has no value that the type could wrap.
        let token = self.terminals.by_ident(&name);
        let has_value = token.is_some_and(|token| self.terminals.values[token].is_some());
        let is_token = self.syntax.declared.is_none() && *ident == rule.name && has_value;
        if name == "Self" {
            name = rule.name.unraw().to_string();
        }
        if let Some(&id) = self.rules.get(&name).filter(|_| !is_token) {
            let wanted = self.syntax.rules[id.index()].parameters.len();
            (self.references)
                .extend((ident != "Self").then(|| (ident.clone(), Reference::Rule(id))));
            return Ok((wanted, Some(Form::Rule(id, arguments))));
        }
        if token.is_some() {
            let terminal = self.terminals.token(&TokenName::Ident(ident.clone()))?;
            return Ok((0, Some(Form::Terminal(terminal))));
        }
        if LISTS.contains(&&*name) {
            let boxed = |form| Box::new(Expression { form, location });
            let list = <[_; 2]>::try_from(arguments).ok().map(|[item, separator]| {
                let list = Form::List(item, Some(separator.clone()));
                match &*name {
                    "sep1" => list,
                    "sep" => Form::OrEmpty(boxed(list)),
                    _ => Form::OrEmpty(boxed(Form::Trailing(boxed(list), separator))),
                }
            });
            return Ok((2, list));
        }
        Err(self.unknown(rule, ident, &name))
    }

    fn unknown(&self, rule: &RuleSyntax, ident: &Ident, name: &str) -> syn::Error {
        let names = rule
            .parameters
            .iter()
            .chain(self.syntax.rules.iter().map(|it| &it.name));
        let names = names.map(Ident::to_string).chain(self.terminals.idents());
        let help = match self.terminals.ident_of(name) {
            Some(_) => Some(format!("did you mean `{name:?}`?")),
            None => did_you_mean(name, names.chain(LISTS.map(String::from))),
        };
        let problem =
            format!("unknown symbol `{name}`: it is neither a rule nor a token's variant");
        with_help(&TokenName::Ident(ident.clone()), &problem, help)
    }
}
