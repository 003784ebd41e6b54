//! `#[lexer(...)]` on the enum.

use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::{DeriveInput, Expr, Generics, Ident, Lifetime, LitBool, Path, Token, Type};
use syn::{GenericParam, parenthesized, parse_quote, token};

use super::rule::{Form, RuleSyntax, Text, assigned, set_once};
use crate::syntax::concrete::ErrorType;
use crate::syntax::locations::Extent;
use crate::syntax::tokens::{each_level, is_punct};

/// The lifetime of the input.
#[derive(Clone)]
pub enum SourceLifetime {
    /// A parameter of the enum.
    Declared(Lifetime),
    /// One that the enum does not mention.
    Fresh,
}

/// The settings of a lexer.
#[derive(Clone)]
pub struct Settings {
    /// Whether the input is `str` rather than `[u8]`.
    pub utf8: bool,
    /// The path of the `lexparse` crate.
    pub krate: Path,
    /// The type of the user's state.
    pub extras: Option<Type>,
    /// The user's error type.
    pub error: Option<Type>,
    /// Makes the error for text that no rule takes.
    pub error_callback: Option<Expr>,
    /// The lifetime of the input.
    pub lifetime: SourceLifetime,
    /// The type parameters that the lexer is for only one value of.
    pub types: Vec<(Ident, Type)>,
}

/// What `#[lexer(...)]` holds beside settings.
#[derive(Default)]
pub(super) struct Definitions {
    pub subpatterns: Vec<(Ident, Text)>,
    pub skips: Vec<RuleSyntax>,
}

#[derive(Default)]
struct Reader {
    utf8: Option<bool>,
    krate: Option<Path>,
    extras: Option<Type>,
    error: Option<Type>,
    error_callback: Option<Expr>,
    lifetime: Option<SourceLifetime>,
    types: Vec<(Ident, Type)>,
    definitions: Definitions,
}

impl Settings {
    pub(super) fn parse(input: &DeriveInput, errors: &mut Vec<syn::Error>) -> (Self, Definitions) {
        let mut reader = Reader::default();
        for attribute in &input.attrs {
            let path = attribute.path();
            if path.is_ident("lexer") {
                let parse = |list: ParseStream| reader.list(list, &input.generics);
                errors.extend(attribute.parse_args_with(parse).err());
            } else if path.is_ident("token") || path.is_ident("regex") {
                let message =
                    "this belongs on a variant; for trivia, use `#[lexer(skip = \"...\")]`";
                errors.push(Extent::of(attribute).error(message));
            }
        }
        let first = input.generics.lifetimes().next();
        let first = first.map(|first| SourceLifetime::Declared(first.lifetime.clone()));
        let settings = Self {
            utf8: reader.utf8.unwrap_or(true),
            krate: reader.krate.unwrap_or_else(|| parse_quote!(::lexparse)),
            extras: reader.extras,
            error: reader.error,
            error_callback: reader.error_callback,
            lifetime: reader.lifetime.or(first).unwrap_or(SourceLifetime::Fresh),
            types: reader.types,
        };
        (settings, reader.definitions)
    }

    /// Which of the enum's `generics` holds the input's lifetime: that lifetime itself, or a type
    /// parameter that `type T = &str` fixes to something that borrows.
    pub(super) fn source_parameter(&self, generics: &Generics) -> Option<usize> {
        let borrows = |ty: &Type| {
            let mut found = false;
            each_level(ty.to_token_stream(), &mut |trees| {
                let marks = |mark| {
                    trees
                        .windows(2)
                        .filter(move |it| is_punct(it.first(), mark))
                };
                found |= marks('&').any(|it| !is_punct(it.last(), '\''))
                    || marks('\'').any(|it| it[1].to_string() != "static");
            });
            found
        };
        (generics.params.iter()).position(|parameter| match (parameter, &self.lifetime) {
            (GenericParam::Lifetime(it), SourceLifetime::Declared(source)) => {
                it.lifetime == *source
            }
            (GenericParam::Type(it), SourceLifetime::Fresh) => {
                (self.types.iter()).any(|(name, ty)| *name == it.ident && borrows(ty))
            }
            _ => false,
        })
    }
}

impl Reader {
    fn list(&mut self, input: ParseStream, generics: &Generics) -> syn::Result<()> {
        while !input.is_empty() {
            self.item(input, generics)?;
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        Ok(())
    }

    fn item(&mut self, input: ParseStream, generics: &Generics) -> syn::Result<()> {
        let key = input.call(Ident::parse_any)?;
        match key.to_string().as_str() {
            "skip" => self.definitions.skips.push(skip(input)?),
            "subpattern" => {
                let name = input.call(Ident::parse_any)?;
                self.definitions.subpatterns.push((name, assigned(input)?));
            }
            "extras" => set_once(&mut self.extras, assigned(input)?, &key)?,
            "error" if input.peek(token::Paren) => self.error_with_callback(input, &key)?,
            "error" => set_once(&mut self.error, assigned::<ErrorType>(input)?.0, &key)?,
            "utf8" => set_once(&mut self.utf8, assigned::<LitBool>(input)?.value, &key)?,
            "crate" => set_once(&mut self.krate, library_path(input)?, &key)?,
            "lifetime" => set_once(&mut self.lifetime, lifetime(input, generics)?, &key)?,
            "type" => {
                let name: Ident = input.parse()?;
                if generics.type_params().all(|param| param.ident != name) {
                    let message = format!("the enum has no type parameter `{name}`");
                    return Err(syn::Error::new(name.span(), message));
                }
                self.types.push((name, assigned(input)?));
            }
            unknown => {
                let help = match unknown {
                    "export_dir" => "to draw the automaton, run `lexparse graph`",
                    "source" => "to lex bytes, write `utf8 = false`",
                    _ => {
                        "the settings are `skip`, `subpattern`, `extras`, `error`, `utf8`, \
                         `crate`, `lifetime` and `type`"
                    }
                };
                let message = format!("unknown setting `{key}`\n\nhelp: {help}");
                return Err(syn::Error::new(key.span(), message));
            }
        }
        Ok(())
    }

    /// Parses `(Type)`, `(Type, f)` or `(Type, callback = f)`.
    fn error_with_callback(&mut self, input: ParseStream, key: &Ident) -> syn::Result<()> {
        let content;
        parenthesized!(content in input);
        set_once(&mut self.error, content.parse::<ErrorType>()?.0, key)?;
        if content.parse::<Option<Token![,]>>()?.is_some() && !content.is_empty() {
            let is_named = content
                .cursor()
                .ident()
                .is_some_and(|(key, _)| key == "callback");
            self.error_callback = Some(match is_named && content.peek2(Token![=]) {
                true => content.parse::<Ident>().and_then(|_| assigned(&content))?,
                false => content.parse()?,
            });
            content.parse::<Option<Token![,]>>()?;
        }
        Ok(())
    }
}

/// Parses `= path`. It goes into a `use`, in which there is no `Self` or `try`.
fn library_path(input: ParseStream) -> syn::Result<Path> {
    let path: Path = assigned(input)?;
    let mut names = path.segments.iter().map(|it| &it.ident);
    if let Some(name) = names.find(|it| *it == "Self" || *it == "try") {
        let message = format!("the path to lexparse cannot have `{name}` in it");
        return Err(syn::Error::new(name.span(), message));
    }
    Ok(path)
}

/// Parses `= "re"`, `"re"` or `("re", options)`.
fn skip(input: ParseStream) -> syn::Result<RuleSyntax> {
    if input.peek(token::Paren) {
        let content;
        parenthesized!(content in input);
        return RuleSyntax::parse(&content, Form::Regex);
    }
    input.parse::<Option<Token![=]>>()?;
    Ok(RuleSyntax::new(Form::Regex, input.parse()?))
}

/// Parses `= 'a` or `= none`.
fn lifetime(input: ParseStream, generics: &Generics) -> syn::Result<SourceLifetime> {
    input.parse::<Token![=]>()?;
    if input
        .cursor()
        .ident()
        .is_some_and(|(word, _)| word == "none")
    {
        return input.parse::<Ident>().map(|_| SourceLifetime::Fresh);
    }
    let lifetime: Lifetime = input.parse()?;
    if generics.lifetimes().all(|param| param.lifetime != lifetime) {
        let message = format!("the enum has no lifetime `{lifetime}`");
        return Err(Extent::of(&lifetime).error(message));
    }
    Ok(SourceLifetime::Declared(lifetime))
}
