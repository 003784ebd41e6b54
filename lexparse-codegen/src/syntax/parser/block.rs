//! The contents of `grammar! { … }`.

use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::token::Brace;
use syn::{Attribute, Generics, Ident, Token, Visibility, braced};

use super::alternative::alternatives;
use super::attributes::{Attributes, Target};
use super::options::set;
use super::{Declared, Entry, ParserSyntax, RuleSyntax};
use crate::syntax::cfg;
use crate::syntax::nesting::check_nesting;
use crate::syntax::tokens::{can_be_raw, is_punct, item_name};

/// How much of a grammar to read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// All but the alternatives, which is enough to find the token enum.
    Outline,
    /// Everything.
    Full,
}

/// Reads the input of `grammar!`.
pub fn read_block(input: TokenStream, detail: Detail) -> ParserSyntax {
    let mut syntax = ParserSyntax::default();
    if let Err(error) = check_nesting(&input) {
        syntax.errors.push(error);
        return syntax;
    }
    let mut visibilities = Vec::new();
    for item in split(input) {
        let read = |input: ParseStream| syntax.item(input, detail, &mut visibilities);
        let result = read.parse2(item);
        syntax.errors.extend(result.err());
    }
    if let Some(declared) = &syntax.declared {
        for (rule, visibility) in syntax.rules.iter_mut().zip(visibilities) {
            rule.entry = visibility.map(|visibility| Entry {
                visibility,
                owner: declared.name.clone(),
                generics: syntax.generics.clone(),
                method: rule.name.clone(),
            });
        }
    }
    if syntax.errors.is_empty() {
        syntax.errors.extend(syntax.first_omission());
    }
    syntax
}

/// Declarations end in `;` and rules in braces, so an error in one need not spoil the next.
fn split(input: TokenStream) -> Vec<TokenStream> {
    let (mut items, mut item) = (Vec::new(), Vec::new());
    for tree in input {
        let is_semicolon = is_punct(Some(&tree), ';');
        let is_body = is_body(&tree);
        if !(is_semicolon && item.is_empty()) {
            item.push(tree);
            items.extend((is_semicolon || is_body).then(|| item.drain(..).collect()));
        }
    }
    items.extend((!item.is_empty()).then(|| item.into_iter().collect()));
    items
}

fn is_body(tree: &TokenTree) -> bool {
    matches!(tree, TokenTree::Group(it) if it.delimiter() == Delimiter::Brace)
}

/// `type` and `enum` are natural names for rules, so a keyword is taken as if it had `r#`.
fn rule_name(input: ParseStream) -> syn::Result<Ident> {
    let word = input.fork().call(Ident::parse_any)?;
    if !can_be_raw(&word.to_string()) {
        return input.parse();
    }
    Ident::parse_any(input).map(|word| item_name(&word))
}

impl ParserSyntax {
    fn first_omission(&self) -> Option<syn::Error> {
        let Some(declared) = &self.declared else {
            let message = "the grammar needs a name: begin it with `pub parser Name;`";
            return Some(syn::Error::new(Span::call_site(), message));
        };
        let message = if self.options.tokens.is_none() {
            "the grammar needs its token enum: add `tokens Token;`"
        } else if self.rules.iter().all(|rule| rule.entry.is_none()) {
            "the grammar has no entry point: put `pub` before a rule"
        } else {
            return None;
        };
        Some(syn::Error::new(declared.name.span(), message))
    }

    fn item(
        &mut self,
        input: ParseStream,
        detail: Detail,
        visibilities: &mut Vec<Option<Visibility>>,
    ) -> syn::Result<()> {
        let attributes = Attribute::parse_outer(input)?;
        let visibility: Visibility = input.parse()?;
        let is_public = !matches!(visibility, Visibility::Inherited);
        if input.peek2(Token![->]) || input.peek2(Token![<]) || input.peek2(Brace) {
            if !cfg::is_on(&attributes) {
                return input.parse::<TokenStream>().map(drop);
            }
            let rule = self.rule(input, &attributes, detail)?;
            if is_public && !rule.parameters.is_empty() {
                let message = "an entry point cannot have parameters; remove `pub`";
                return Err(syn::Error::new(rule.name.span(), message));
            }
            self.rules.push(rule);
            visibilities.push(is_public.then_some(visibility));
            return Ok(());
        }
        let keyword = Ident::parse_any(input)?;
        let last = input.cursor().token_stream().into_iter().last();
        let has_body = last.is_some_and(|it| is_body(&it));
        if keyword == "parser" {
            let name = input.parse()?;
            let mut generics: Generics = input.parse()?;
            generics.where_clause = input.parse()?;
            set(&mut self.declared, &keyword, Declared { visibility, name })?;
            self.generics = generics;
            self.attributes = Attributes::read(&attributes, Target::Parser)?;
        } else if is_public
            || input.peek(Token![=])
            || (input.peek(Token![:]) && !input.peek(Token![::]))
        {
            let message = "expected a rule, which is `name -> Type { alternative, … }`";
            return Err(syn::Error::new(keyword.span(), message));
        } else {
            let attributes = Attributes::read(&attributes, Target::Declaration)?;
            self.options.declare(&keyword, input, &attributes)?;
            if keyword == "tokens" && has_body {
                return Ok(());
            }
        }
        if input.is_empty() {
            return Err(syn::Error::new(
                keyword.span(),
                "this declaration needs a `;` at its end",
            ));
        }
        input.parse::<Token![;]>().map(drop)
    }

    /// A rule with a wrong attribute or alternative is still returned, without that.
    fn rule(
        &mut self,
        input: ParseStream,
        attributes: &[Attribute],
        detail: Detail,
    ) -> syn::Result<RuleSyntax> {
        let name = rule_name(input)?;
        let mut parameters = Vec::new();
        if input.parse::<Option<Token![<]>>()?.is_some() {
            parameters.extend(Punctuated::<Ident, Token![,]>::parse_separated_nonempty(
                input,
            )?);
            input.parse::<Token![>]>()?;
        }
        let arrow = input.parse::<Option<Token![->]>>()?;
        let value = arrow.map(|_| input.parse()).transpose()?;
        if !input.peek(Brace) {
            return Err(input.error("expected the rule's alternatives, in braces"));
        }
        let body: TokenTree = input.parse()?;
        let read_body = |input: ParseStream| {
            let content;
            braced!(content in input);
            Ok(alternatives(&content))
        };
        let alternatives = match detail {
            Detail::Outline => Vec::new(),
            Detail::Full => {
                let (all, error) = self.or_default(read_body.parse2(body.into()));
                self.errors.extend(error);
                all
            }
        };
        Ok(RuleSyntax {
            attributes: self.or_default(Attributes::read(attributes, Target::Rule)),
            entry: None,
            name,
            parameters,
            value,
            alternatives,
        })
    }

    pub(super) fn or_default<T: Default>(&mut self, result: syn::Result<T>) -> T {
        (result.map_err(|error| self.errors.push(error))).unwrap_or_default()
    }
}
