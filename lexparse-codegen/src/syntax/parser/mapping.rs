//! The body of a `tokens` declaration, which maps the variants of any enum to terminals.

use std::collections::HashSet;

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::token::Paren;
use syn::{Attribute, Expr, Ident, Pat, Path, PathArguments, Token, Type, parenthesized};

use super::TokenName;
use super::attributes::{Attributes, Target};
use super::options::set;
use crate::syntax::concrete::ErrorType;
use crate::syntax::lexer::quoted;
use crate::syntax::vocabulary::{Variant, Vocabulary};

/// The terminals of an enum that has no derive.
#[derive(Default)]
pub struct Mapping {
    /// The terminals, in the order in which their patterns are tried.
    pub terminals: Vec<MappedTerminal>,
    /// The lexer's error, if `type Error = …;` names it.
    pub error: Option<Type>,
}

/// `Name(parameter: Type, …) => pattern`.
pub struct MappedTerminal {
    name: TokenName,
    /// Its attributes.
    pub attributes: Attributes,
    /// The bindings of the pattern that make its value.
    pub parameters: Vec<(Ident, Type)>,
    /// The pattern, with any guard.
    pub pattern: TokenStream,
}

impl MappedTerminal {
    /// Its name, unless it is written as text.
    pub fn ident(&self) -> Option<&Ident> {
        match &self.name {
            TokenName::Ident(ident) => Some(ident),
            TokenName::Text(..) | TokenName::Raw(..) => None,
        }
    }

    /// The type of its value: that of its parameter, or the tuple of several.
    pub fn value_type(&self) -> Option<TokenStream> {
        let types = self.parameters.iter().map(|(_, ty)| ty);
        match self.parameters.len() {
            0 => None,
            1 => Some(quote!(#(#types)*)),
            _ => Some(quote!((#(#types),*))),
        }
    }

    fn text(&self) -> Option<&String> {
        match &self.name {
            TokenName::Ident(_) => None,
            TokenName::Text(text, _) | TokenName::Raw(text, _) => Some(text),
        }
    }

    /// As a rule would write it.
    fn spelling(&self) -> String {
        let ident = self.ident().map(|it| it.unraw().to_string());
        ident.unwrap_or_else(|| format!("{:?}", self.text().map_or("", |it| it)))
    }

    fn read(input: ParseStream, attributes: Attributes) -> syn::Result<Self> {
        let (name, mut parameters) = (input.parse()?, Vec::new());
        if input.peek(Paren) {
            let content;
            parenthesized!(content in input);
            parameters.extend(content.parse_terminated(parameter, Token![,])?);
        }
        if input.parse::<Option<Token![=>]>>()?.is_none() {
            let message = "expected `=>` and a pattern, as in `\"+\" => Token::Plus`";
            return Err(input.error(message));
        }
        let mut pattern = Pat::parse_multi_with_leading_vert(input)?.into_token_stream();
        if let Some(keyword) = input.parse::<Option<Token![if]>>()? {
            let guard: Expr = input.parse()?;
            pattern.extend(quote!(#keyword #guard));
        }
        Ok(Self {
            name,
            attributes,
            parameters,
            pattern,
        })
    }
}

fn parameter(input: ParseStream) -> syn::Result<(Ident, Type)> {
    if !(input.peek(Ident) && input.peek2(Token![:])) || input.peek2(Token![::]) {
        let message = "expected a binding of the pattern and its type, as in `Int(value: i64)`";
        return Err(input.error(message));
    }
    let (name, _) = (input.parse()?, input.parse::<Token![:]>()?);
    Ok((name, input.parse()?))
}

impl Mapping {
    /// Reads what is between the braces. What comes before an error is kept.
    pub(super) fn read(&mut self, input: ParseStream) -> syn::Result<()> {
        let mut spellings = HashSet::new();
        while !input.is_empty() {
            let attributes = Attributes::read(&Attribute::parse_outer(input)?, Target::Terminal)?;
            if input.peek(Token![type]) && input.peek2(Ident) {
                let error = error_type(input)?;
                if !attributes.is_off {
                    set(&mut self.error, &error.0, error.1)?;
                }
                continue;
            }
            let terminal = MappedTerminal::read(input, attributes)?;
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
            let spelling = terminal.spelling();
            let message = if terminal.attributes.is_off {
                continue;
            } else if spelling == "error" {
                "`error` is the symbol for recovery; give this token another name".to_owned()
            } else if spelling == "Self" {
                "in a rule, `Self` is that rule; give this token another name".to_owned()
            } else if spellings.insert(spelling.clone()) {
                self.terminals.push(terminal);
                continue;
            } else {
                format!("`{spelling}` is mapped twice; join its patterns with `|`")
            };
            return Err(syn::Error::new(terminal.name.span(), message));
        }
        Ok(())
    }

    /// What the grammar knows of the enum at `path`.
    pub fn vocabulary(&self, path: Option<&Path>) -> Vocabulary {
        let types: Vec<_> = (self.terminals.iter())
            .map(|it| Some(it.value_type()?.to_string()))
            .collect();
        let variants = self.terminals.iter().enumerate().map(|(index, terminal)| {
            let display = terminal
                .attributes
                .label
                .clone()
                .or(terminal.text().map(|it| quoted(it)));
            Variant {
                ident: (terminal.ident().cloned()).unwrap_or_else(|| nameless(index)),
                display: display.unwrap_or_else(|| terminal.spelling()),
                texts: terminal.text().into_iter().cloned().collect(),
                value: types
                    .iter()
                    .position(|it| it.is_some() && *it == types[index]),
                sole_byte: None,
            }
        });
        let last = path.and_then(|it| it.segments.last());
        let has_arguments = last.is_some_and(|it| !matches!(it.arguments, PathArguments::None));
        Vocabulary {
            lifetimes: 0,
            source_lifetime: has_arguments.then_some(0),
            variants: variants.collect(),
        }
    }

    /// The terminal that comes after all of these, for a token that matches no pattern. No rule has it.
    pub fn unmatched(&self) -> Variant {
        Variant {
            ident: nameless(self.terminals.len()),
            display: "an unknown token".to_owned(),
            texts: Vec::new(),
            value: None,
            sole_byte: None,
        }
    }
}

fn nameless(index: usize) -> Ident {
    format_ident!("{}{index}", Variant::NAMELESS, span = Span::call_site())
}

/// `type Error = …;`.
fn error_type(input: ParseStream) -> syn::Result<(Ident, Type)> {
    let (_, name): (Token![type], Ident) = (input.parse()?, input.parse()?);
    if name != "Error" {
        let message = "the only type to declare here is the lexer's error: `type Error = MyError;`";
        return Err(syn::Error::new(name.span(), message));
    }
    let (_, ErrorType(written), _): (Token![=], _, Token![;]) =
        (input.parse()?, input.parse()?, input.parse()?);
    Ok((name, written))
}
