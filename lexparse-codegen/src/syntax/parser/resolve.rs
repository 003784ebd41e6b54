//! From names to ids: the syntax tree and the token vocabulary become the core's model.

use std::collections::HashMap;

use lexparse_core::diagnostic::{Diagnostic, Lint, Location};
use lexparse_core::ebnf::{
    Action, ActionId, Alternative, Definition, DefinitionId, Expression, Form, Parameters, Syntax,
    TypeId,
};
use lexparse_core::grammar::{Ambiguity, Precedence, TerminalId};
use lexparse_core::id::{Id, IdVec};
use lexparse_core::lr::Algorithm;
use quote::quote;
use syn::ext::IdentExt;
use syn::{Ident, Type};

use super::action::{ActionCode, refuse_question_mark};
use super::suggest::did_you_mean;
use super::terminals::{Terminals, with_help};
use super::{
    AlternativeSyntax, ParserSyntax, RuleSyntax, SymbolForm, SymbolSyntax, Takes, TokenName,
};
use crate::syntax::locations::{Extent, Locations};
use crate::syntax::vocabulary::Vocabulary;

const LISTS: [&str; 3] = ["sep", "sep1", "sep_end"];
/// Past this many errors, the likely cause is one mistake, and each suggestion takes time.
const MAX_ERRORS: usize = 50;

type Operand = Box<Expression>;

/// A type that the user wrote, and the parameters of the rule that it is on.
pub struct WrittenType {
    /// The type.
    pub written: Type,
    /// The names in it that stand for the types of the rule's arguments.
    pub parameters: Vec<Ident>,
}

/// The core's model of a grammar, with the Rust behind its ids.
pub struct Resolved {
    /// The model. Its definitions are in the order of the rules.
    pub model: Syntax,
    /// The types.
    pub types: IdVec<TypeId, WrittenType>,
    /// The actions.
    pub actions: IdVec<ActionId, ActionCode>,
    /// The places.
    pub locations: Locations,
    /// The `sync` tokens.
    pub sync: Vec<TerminalId>,
    /// The tokens that give way where the parser cannot take them, in order and each once.
    pub contextual: Vec<TerminalId>,
    /// Levels that nothing uses.
    pub warnings: Vec<Diagnostic>,
    silenced: IdVec<Location, bool>,
}

impl Resolved {
    /// Whether `diagnostic` is a warning that an `#[allow]` covers.
    pub fn is_silenced(&self, diagnostic: &Diagnostic) -> bool {
        !diagnostic.is_error() && self.silenced[diagnostic.location]
    }
}

struct Resolver<'a> {
    syntax: &'a ParserSyntax,
    terminals: Terminals<'a>,
    rules: HashMap<String, DefinitionId>,
    types: IdVec<TypeId, WrittenType>,
    type_ids: HashMap<String, TypeId>,
    actions: IdVec<ActionId, ActionCode>,
    locations: Locations,
    silenced: IdVec<Location, bool>,
    is_silent: bool,
    errors: Vec<syn::Error>,
}

/// Resolves `syntax`, which has no errors, against its token enum.
pub fn resolve(
    syntax: &ParserSyntax,
    vocabulary: &Vocabulary,
) -> Result<Resolved, Vec<syn::Error>> {
    let mut resolver = Resolver {
        syntax,
        terminals: Terminals::new(vocabulary),
        rules: HashMap::new(),
        types: IdVec::default(),
        type_ids: HashMap::new(),
        actions: IdVec::default(),
        locations: Locations::default(),
        silenced: IdVec::default(),
        is_silent: false,
        errors: Vec::new(),
    };
    resolver.declare_levels();
    resolver.declare_rules();
    let sync = syntax.options.sync.iter();
    let sync = sync.filter_map(|name| resolver.attempt(|it| it.terminals.token(name)));
    let sync = sync.collect();
    let contextual = resolver.contextual();
    if let Some(keyword) = &syntax.options.first_reading {
        resolver.require_glr("`ambiguity first`", keyword.span().into());
        resolver.terminals.grammar.ambiguity = Ambiguity::First;
    }
    let definitions = syntax.rules.iter().map(|it| resolver.rule(it)).collect();
    if !resolver.errors.is_empty() {
        return Err(resolver.errors);
    }
    let terminals = &resolver.terminals;
    let warnings = terminals
        .named_levels
        .iter()
        .filter(|it| !it.is_used)
        .map(|level| {
            let message = format!("`{}` is no token, and no `#[prec]` uses it", level.name);
            let help = did_you_mean(&level.name, terminals.idents()).unwrap_or("remove it".into());
            Diagnostic::warning(Lint::UselessPrecedence, level.precedence.location, message)
                .help(help)
        });
    Ok(Resolved {
        warnings: warnings.collect(),
        model: Syntax {
            base: resolver.terminals.grammar,
            token_values: resolver.terminals.values,
            definitions,
        },
        types: resolver.types,
        actions: resolver.actions,
        locations: resolver.locations,
        sync,
        contextual,
        silenced: resolver.silenced,
    })
}

impl Resolver<'_> {
    fn attempt<T>(&mut self, step: impl FnOnce(&mut Self) -> syn::Result<T>) -> Option<T> {
        let result = (self.errors.len() < MAX_ERRORS).then(|| step(self))?;
        result.map_err(|error| self.errors.push(error)).ok()
    }

    fn locate(&mut self, extent: impl Into<Extent>) -> Location {
        (self.silenced).push(self.is_silent || self.syntax.attributes.silences_warnings);
        self.locations.add(extent)
    }

    fn declare_levels(&mut self) {
        for level in &self.syntax.options.levels {
            let id = self.terminals.grammar.levels.push(level.associativity);
            self.is_silent = level.silences_warnings;
            for name in &level.names {
                let location = self.locate(name.span());
                self.attempt(|it| it.terminals.rank(name, id, location));
            }
        }
    }

    fn contextual(&mut self) -> Vec<TerminalId> {
        let options = &self.syntax.options;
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
        all.sort();
        all.dedup();
        all
    }

    fn require_glr(&mut self, subject: &str, extent: Extent) {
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

    fn declare_rules(&mut self) {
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

    fn rule(&mut self, rule: &RuleSyntax) -> Definition {
        self.is_silent = rule.attributes.silences_warnings;
        let location = self.locate(rule.name.span());
        let value = rule.value.as_ref().map(|written| {
            let parameters = &rule.parameters;
            let key = quote!(#(#parameters)* -> #written).to_string();
            *self.type_ids.entry(key).or_insert_with(|| {
                self.types.push(WrittenType {
                    written: written.clone(),
                    parameters: parameters.clone(),
                })
            })
        });
        let alternatives = rule.alternatives.iter();
        let alternatives = alternatives.filter_map(|it| self.alternative(rule, it));
        Definition {
            alternatives: alternatives.collect(),
            name: rule.name.unraw().to_string(),
            location,
            label: rule.attributes.label.clone(),
            is_entry: rule.entry.is_some(),
            is_inline: rule.attributes.is_inline,
            is_parameterised: !rule.parameters.is_empty(),
            value,
        }
    }

    fn alternative(&mut self, rule: &RuleSyntax, it: &AlternativeSyntax) -> Option<Alternative> {
        self.is_silent = rule.attributes.silences_warnings || it.attributes.silences_warnings;
        let elements = it.elements.iter();
        let elements =
            elements.filter_map(|(_, symbol)| self.attempt(|it| it.symbol(rule, symbol)));
        let elements = elements.collect();
        let precedence = it
            .attributes
            .precedence
            .as_ref()
            .and_then(|(name, extent)| {
                let level = self.attempt(|resolver| resolver.terminals.level(name))?;
                let location = self.locate(*extent);
                Some(Precedence { level, location })
            });
        if let Some((_, extent)) = it.attributes.rank {
            self.require_glr("`#[rank]`", extent);
        }
        Some(Alternative {
            elements,
            rank: it.attributes.rank.map_or(0, |(rank, _)| rank),
            mistake: it.attributes.mistake.clone(),
            location: self.locate(it.extent),
            precedence,
            preference: (it.attributes.preference).map(|(choice, at)| (choice, self.locate(at))),
            action: self.attempt(|resolver| resolver.action(rule, it))?,
        })
    }

    fn action(&mut self, rule: &RuleSyntax, it: &AlternativeSyntax) -> syn::Result<Action> {
        let Some(action) = &it.action else {
            let tuple_length = match &rule.value {
                Some(Type::Tuple(tuple)) => Some(tuple.elems.len()),
                _ => None,
            };
            return Ok(Action::Default { tuple_length });
        };
        if self.syntax.options.error.is_none() {
            refuse_question_mark(&action.body, rule.value.as_ref())?;
        }
        let (parameters, patterns) = match &action.takes {
            Takes::Closure(patterns) => (Parameters::Closure(patterns.len()), patterns.clone()),
            Takes::Fields(patterns) => (Parameters::Fields(patterns.len()), patterns.clone()),
            Takes::Bindings => {
                let elements = it.elements.iter().enumerate();
                let bound = elements.filter_map(|(at, (pattern, _))| Some((at, pattern.clone()?)));
                let (positions, patterns) = bound.unzip();
                (Parameters::Bound(positions), patterns)
            }
        };
        let mut code =
            ActionCode::new(patterns, &action.body, self.syntax.options.error.is_some())?;
        let scopes = [&self.syntax.attributes, &rule.attributes, &it.attributes];
        code.lints = scopes.iter().flat_map(|it| it.lints.clone()).collect();
        Ok(Action::Code {
            location: self.locate(action.extent),
            parameters,
            spans: code.spans.clone(),
            can_fail: code.can_fail,
            id: self.actions.push(code),
        })
    }

    fn symbol(&mut self, rule: &RuleSyntax, symbol: &SymbolSyntax) -> syn::Result<Expression> {
        let location = self.locate(symbol.extent);
        let boxed = |form| Box::new(Expression { form, location });
        let mut inner = |symbol| self.symbol(rule, symbol).map(Box::new);
        let form = match &symbol.form {
            SymbolForm::Optional(item) => Form::Optional(inner(item)?),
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
            return Ok((wanted, Some(Form::Rule(id, arguments))));
        }
        if let Some(terminal) = token {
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
