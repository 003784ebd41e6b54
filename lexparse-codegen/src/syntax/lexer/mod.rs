//! Reads an enum with `#[derive(Lexer)]`.
//!
//! Faults are collected rather than returned, so that the derive can report them all and still
//! emit enough for the code around it to compile.

mod captures;
mod rule;
mod settings;

use lexparse_core::diagnostic::Diagnostic;
use lexparse_core::id::{Id, IdVec};
use lexparse_core::lexer::{self, Automaton, KindId, RuleId, Spec, Subpatterns, direct};
use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;
use syn::{Attribute, Data, DeriveInput, Expr, Generics, Ident, Member, Type, Visibility};

use super::cfg;
use super::concrete::require_concrete;
use super::locations::{Extent, Locations};
use super::vocabulary::{Variant, Vocabulary};
pub use captures::{Captures, FieldGroup};
pub(crate) use rule::quoted;
use rule::{Form, RuleSyntax, Text};
pub use settings::{Settings, SourceLifetime};

/// Rules and variants are numbered in 16 bits, and a few numbers have other meanings.
const MAX_RULES: usize = 65_000;

/// A token enum.
#[derive(Clone)]
pub struct TokenEnum {
    /// Its name.
    pub ident: Ident,
    /// Its visibility.
    pub vis: Visibility,
    /// Its parameters.
    pub generics: Generics,
    /// What `#[lexer(...)]` sets.
    pub settings: Settings,
    /// Its variants.
    pub variants: IdVec<KindId, TokenVariant>,
    /// Its rules, the skips first.
    pub spec: Spec,
    /// The Rust side of each rule.
    pub actions: IdVec<RuleId, RuleAction>,
    /// Resolves the locations in `spec`.
    pub locations: Locations,
    /// What is wrong with the attributes. A faulty rule is missing from `spec`.
    pub errors: Vec<syn::Error>,
}

/// One kind of token.
#[derive(Clone)]
pub struct TokenVariant {
    /// Its name.
    pub ident: Ident,
    /// Its fields.
    pub fields: Vec<(Member, Type)>,
    /// The text of each of its `#[token]`s.
    pub texts: Vec<String>,
    /// The first `name` among its rules.
    pub name: Option<String>,
}

impl TokenVariant {
    /// The type of its value: that of its field, or the tuple of several.
    pub fn value_type(&self) -> Option<TokenStream> {
        match &self.fields[..] {
            [] => None,
            [(_, only)] => Some(quote!(#only)),
            several => {
                let types = several.iter().map(|(_, ty)| ty);
                Some(quote!((#(#types),*)))
            }
        }
    }
}

/// What a rule does beyond matching.
#[derive(Clone)]
pub struct RuleAction {
    /// Its callback.
    pub callback: Option<Expr>,
    /// How its groups fill the variant's fields, if they do.
    pub captures: Option<Captures>,
    /// Its `name`.
    pub name: Option<String>,
    /// Its text in backticks, if it matches only that.
    pub quoted: Option<String>,
}

impl TokenEnum {
    /// Reads `input`, unless it is no enum.
    pub fn parse(input: &DeriveInput) -> syn::Result<Self> {
        let Data::Enum(data) = &input.data else {
            let message = "`Lexer` can be derived only for an enum, with a variant for each token";
            return Err(syn::Error::new(input.ident.span(), message));
        };
        let (mut errors, mut locations) = (Vec::new(), Locations::default());
        let (settings, definitions) = Settings::parse(input, &mut errors);
        let mut tokens = Self {
            ident: input.ident.clone(),
            vis: input.vis.clone(),
            generics: input.generics.clone(),
            spec: Spec::new(settings.utf8, locations.add(input.ident.span())),
            settings,
            variants: IdVec::default(),
            actions: IdVec::default(),
            locations,
            errors,
        };
        let mut subpatterns = Subpatterns::default();
        for (name, text) in &definitions.subpatterns {
            let defined = tokens.define(&mut subpatterns, name, text);
            tokens.errors.extend(defined.err());
        }
        for skip in definitions.skips {
            tokens.add_rule(skip, None, &subpatterns);
        }
        for variant in data.variants.iter().filter(|it| cfg::is_on(&it.attrs)) {
            tokens.add_variant(variant, &subpatterns);
        }
        if tokens.variants.len().max(tokens.spec.rules.len()) > MAX_RULES {
            let message = format!("a lexer may have at most {MAX_RULES} variants and rules");
            return Err(syn::Error::new(input.ident.span(), message));
        }
        Ok(tokens)
    }

    /// The automaton, or all that is wrong with the rules that were read.
    pub fn compile(&self) -> Result<Automaton, Vec<Diagnostic>> {
        let automaton = Automaton::new(&self.spec).map_err(|error| vec![error])?;
        let errors = lexer::check(&self.spec, &automaton);
        errors.is_empty().then_some(automaton).ok_or(errors)
    }

    /// Whether all that `rule` does is yield a variant with no field, or skip.
    pub fn is_plain(&self, id: RuleId) -> bool {
        let rule = &self.spec.rules[id];
        self.actions[id].callback.is_none()
            && rule.change.is_none()
            && rule
                .kind
                .is_none_or(|kind| self.variants[kind].fields.is_empty())
    }

    /// The kind of token that `rule` yields, if it is plain and no skip.
    pub fn plain_kind(&self, rule: RuleId) -> Option<KindId> {
        self.spec.rules[rule].kind.filter(|_| self.is_plain(rule))
    }

    /// What a grammar needs to know. Without the automaton, no variant has a sole byte.
    pub fn vocabulary(&self, automaton: Option<&Automaton>) -> Vocabulary {
        let (mut types, mut variants) = (Vec::<(String, usize)>::new(), Vec::new());
        for (kind, variant) in self.variants.entries() {
            let value = variant.value_type().map(|ty| {
                let text = ty.to_string();
                let first = types
                    .iter()
                    .find(|known| known.0 == text)
                    .map(|known| known.1);
                types.extend(first.is_none().then_some((text, kind.index())));
                first.unwrap_or(kind.index())
            });
            let text = || variant.texts.first().map(|text| quoted(text));
            let display = variant.name.clone().or_else(text);
            variants.push(Variant {
                ident: variant.ident.clone(),
                display: display.unwrap_or_else(|| variant.ident.unraw().to_string()),
                texts: variant.texts.clone(),
                value,
                sole_byte: None,
            });
        }
        for (byte, rule) in automaton.map_or_else(Vec::new, |a| direct::sole_bytes(&self.spec, a)) {
            if let Some(kind) = self.plain_kind(rule) {
                variants[kind.index()].sole_byte.get_or_insert(byte);
            }
        }
        let source_lifetime = self.settings.source_parameter(&self.generics);
        Vocabulary {
            lifetimes: self.generics.lifetimes().count(),
            source_lifetime,
            variants,
        }
    }

    fn define(&mut self, known: &mut Subpatterns, name: &Ident, text: &Text) -> syn::Result<()> {
        let key = name.unraw().to_string();
        if known.contains(&key) {
            let message = format!("the subpattern `{key}` is defined twice");
            return Err(syn::Error::new(name.span(), message));
        }
        let defined = known.define(&key, &text.regex(), text.flags(self.spec.utf8, false));
        defined.map_err(|error| text.error(&error, &mut self.locations))
    }

    fn add_variant(&mut self, variant: &syn::Variant, subpatterns: &Subpatterns) {
        let refuse = |field: &syn::Field| require_concrete(&field.ty, "a token's field").err();
        self.errors.extend(variant.fields.iter().filter_map(refuse));
        let fields = variant.fields.members().zip(&variant.fields);
        let kind = self.variants.push(TokenVariant {
            ident: variant.ident.clone(),
            fields: (fields.map(|(member, field)| (member, field.ty.clone()))).collect(),
            texts: Vec::new(),
            name: None,
        });
        for attribute in &variant.attrs {
            match parse_rule(attribute) {
                Ok(Some(syntax)) => self.add_rule(syntax, Some(kind), subpatterns),
                Ok(None) => {}
                Err(error) => self.errors.push(error),
            }
        }
    }

    fn add_rule(&mut self, syntax: RuleSyntax, kind: Option<KindId>, subpatterns: &Subpatterns) {
        let variant = kind.map(|kind| &mut self.variants[kind]);
        let name = syntax.describe(variant.as_ref().map(|variant| &variant.ident));
        if let Some(variant) = variant {
            variant.texts.extend(syntax.token_text());
            variant.name = variant.name.take().or_else(|| syntax.name.clone());
        }
        let rule = syntax.lower(name, kind, &mut self.spec, subpatterns, &mut self.locations);
        let filled = kind.filter(|_| syntax.callback.is_none());
        let fields = filled.map_or(&[][..], |kind| &self.variants[kind].fields);
        match rule.and_then(|rule| Ok((Captures::new(&rule.pattern, fields, syntax.span())?, rule)))
        {
            Ok((captures, rule)) => {
                self.actions.push(RuleAction {
                    captures,
                    quoted: rule.pattern.text().map(quoted),
                    callback: syntax.callback,
                    name: syntax.name,
                });
                self.spec.rules.push(rule);
            }
            Err(error) => self.errors.push(error),
        }
    }
}

/// The rule in `attribute`, if it is one of ours.
fn parse_rule(attribute: &Attribute) -> syn::Result<Option<RuleSyntax>> {
    let form = match attribute.path().get_ident() {
        Some(name) if name == "token" => Form::Token,
        Some(name) if name == "regex" => Form::Regex,
        Some(name) if name == "lexer" => {
            let message =
                "`#[lexer]` belongs on the enum; a variant takes `#[token]` or `#[regex]`";
            return Err(Extent::of(attribute).error(message));
        }
        _ => return Ok(None),
    };
    let parse = |input: syn::parse::ParseStream| RuleSyntax::parse(input, form);
    attribute.parse_args_with(parse).map(Some)
}
