//! Rules as attributes on enums and structs. Each type becomes a rule and an entry point.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::token::Paren;
use syn::{
    Attribute, Data, DeriveInput, Fields, GenericParam, Ident, Item, ItemMod, Token, parenthesized,
    parse_quote,
};

use super::alternative::alternative;
use super::attributes::{Attributes, Target};
use super::fields::constructor;
use super::module::{configured, is_for_nodes, may_define};
use super::options::set;
use super::{AlternativeSyntax, Entry, ParserSyntax, RuleSyntax};
use crate::syntax::cfg;
use crate::syntax::tokens::substitute;

/// Reads the input of `#[derive(Parser)]`.
pub fn read_derive(item: &DeriveInput) -> ParserSyntax {
    let mut syntax = ParserSyntax::default();
    for attribute in item.attrs.iter().filter(|it| it.path().is_ident("parser")) {
        let result = attribute.parse_args_with(|input: ParseStream| syntax.arguments(input));
        syntax.errors.extend(result.err());
    }
    syntax.add_type(&configured(item.clone()));
    syntax.check(&item.ident, "`#[parser(tokens = Token)]`");
    syntax
}

/// Reads the arguments of `#[syntax]`, and its module.
pub fn read_module(arguments: TokenStream, module: &ItemMod) -> ParserSyntax {
    let mut syntax = ParserSyntax::default();
    let result = (|input: ParseStream| syntax.arguments(input)).parse2(arguments);
    syntax.errors.extend(result.err());
    for item in module.content.iter().flat_map(|(_, items)| items) {
        let item: DeriveInput = match item {
            Item::Enum(item) => item.clone().into(),
            Item::Struct(item) => item.clone().into(),
            _ => continue,
        };
        let item = configured(item);
        let variants = match &item.data {
            Data::Enum(data) => data.variants.iter().collect(),
            _ => Vec::new(),
        };
        let mut attributes = item
            .attrs
            .iter()
            .chain(variants.iter().flat_map(|it| &it.attrs));
        if cfg::is_on(&item.attrs) && attributes.any(is_rule) {
            syntax.add_type(&item);
        }
    }
    if let Some(path) = &mut syntax.options.tokens
        && let [only] = &Vec::from_iter(&path.segments)[..]
        && !may_define(module, &only.ident)
    {
        // The attribute stands outside the module, so a name from there is natural.
        match syntax.options.mapping {
            Some(_) => syntax.import = Some(only.ident.clone()),
            None => (path.segments).insert(0, Ident::new("super", only.ident.span()).into()),
        }
    }
    syntax.check(&module.ident, "`#[lexparse::syntax(tokens = Token)]`");
    syntax
}

fn is_rule(attribute: &Attribute) -> bool {
    attribute.path().is_ident("rule")
}

impl ParserSyntax {
    /// `key = value` or `key(value)`, separated by commas.
    fn arguments(&mut self, input: ParseStream) -> syn::Result<()> {
        while !input.is_empty() {
            let attributes =
                Attributes::read(&Attribute::parse_outer(input)?, Target::Declaration)?;
            let keyword = Ident::parse_any(input)?;
            let content;
            let value = if input.peek(Paren) {
                parenthesized!(content in input);
                &content
            } else {
                input.parse::<Token![=]>()?;
                input
            };
            if keyword == "crate" {
                set(&mut self.options.library, &keyword, value.parse()?)?;
            } else {
                self.options.declare(&keyword, value, &attributes)?;
            }
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        Ok(())
    }

    fn check(&mut self, name: &Ident, example: &str) {
        let message = if !self.errors.is_empty() {
            return;
        } else if self.options.tokens.is_none() {
            format!("the parser needs its token enum, as in {example}")
        } else if self.rules.iter().all(|rule| rule.alternatives.is_empty()) {
            format!("`{name}` has no rules: put `#[rule(…)]` on a variant or a struct")
        } else {
            return;
        };
        self.errors.push(syn::Error::new(name.span(), message));
    }

    fn add_type(&mut self, item: &DeriveInput) {
        let name = &item.ident;
        let has_nodes = self.options.nodes.is_some();
        let ours = |all: &[Attribute]| -> Vec<_> {
            let ours = all.iter().filter(|it| has_nodes || !is_for_nodes(it));
            ours.cloned().collect()
        };
        let own = ours(&item.attrs);
        let mut alternatives = Vec::new();
        match &item.data {
            Data::Enum(data) => {
                for variant in &data.variants {
                    let variant_name = &variant.ident;
                    let built = Some((quote!(#name::#variant_name), &variant.fields));
                    alternatives.extend(self.or_default(rules(&ours(&variant.attrs), name, built)));
                }
                alternatives.extend(self.or_default(rules(&own, name, None)));
            }
            Data::Struct(data) => {
                let built = Some((name.to_token_stream(), &data.fields));
                alternatives = self.or_default(rules(&own, name, built));
            }
            Data::Union(_) => {
                let message = "a parser builds enums and structs, not unions";
                self.errors.push(syn::Error::new(name.span(), message));
            }
        }
        let mut attributes = Attributes::default();
        for attribute in &own {
            self.or_default(attributes.add(attribute, Target::Rule));
        }
        attributes.public.clear();
        self.attributes.silences_warnings |= attributes.silences_warnings;

        for parameter in &item.generics.params {
            let name = |parameter: &GenericParam| match parameter {
                GenericParam::Lifetime(it) => it.lifetime.to_string(),
                GenericParam::Type(it) => it.ident.to_string(),
                GenericParam::Const(it) => it.ident.to_string(),
            };
            if !self
                .generics
                .params
                .iter()
                .any(|it| name(it) == name(parameter))
            {
                self.generics.params.push(parameter.clone());
            }
        }
        let bounds = item
            .generics
            .where_clause
            .iter()
            .flat_map(|it| it.predicates.clone());
        self.generics.make_where_clause().predicates.extend(bounds);
        let (_, arguments, _) = item.generics.split_for_impl();
        self.rules.push(RuleSyntax {
            attributes,
            entry: Some(Entry {
                visibility: parse_quote!(pub),
                owner: name.clone(),
                generics: item.generics.clone(),
                method: Ident::new("parser", Span::call_site()),
            }),
            name: name.clone(),
            parameters: Vec::new(),
            value: Some(parse_quote!(#name #arguments)),
            alternatives,
        });
    }
}

/// The `#[rule]`s among `attributes`, on the type `owner`. They fill the fields of `built`, if there
/// is such a thing, and otherwise pass their value on.
fn rules(
    attributes: &[Attribute],
    owner: &Ident,
    built: Option<(TokenStream, &Fields)>,
) -> syn::Result<Vec<AlternativeSyntax>> {
    let mut shared = Attributes::default();
    for attribute in attributes {
        shared.add(attribute, Target::Alternative)?;
    }
    let mut all = Vec::new();
    for attribute in attributes.iter().filter(|it| is_rule(it)) {
        let (mut rule, _) = attribute.parse_args_with(alternative)?;
        if rule.attributes.is_off {
            continue;
        }
        rule.attributes.inherit(&shared);
        match (&mut rule.action, &built) {
            (Some(action), _) => {
                let name = |it: &Ident| (it == "Self").then(|| respanned(owner, it));
                action.body = substitute(action.body.clone(), name);
            }
            (None, Some((path, fields))) => rule.action = Some(constructor(&rule, path, fields)?),
            (None, None) => {}
        }
        all.push(rule);
    }
    Ok(all)
}

fn respanned(name: &Ident, place: &Ident) -> TokenStream {
    let mut name = name.clone();
    name.set_span(name.span().located_at(place.span()));
    name.into_token_stream()
}
