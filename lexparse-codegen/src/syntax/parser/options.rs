//! A grammar's declarations. `left "+";` in `grammar!` and `left("+")` in an attribute are the
//! same declaration, so their values are read by the same code.

use lexparse_core::grammar::Associativity;
use lexparse_core::lr::Algorithm;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::parse::ParseStream;
use syn::token::Brace;
use syn::{Ident, Path, Token, Type, braced};

use super::suggest::did_you_mean;
use super::{Attributes, Mapping, TokenName};
use crate::syntax::concrete::ErrorType;

pub(super) const DECLARATIONS: [&str; 14] = [
    "tokens",
    "context",
    "error",
    "left",
    "right",
    "nonassoc",
    "precedence",
    "algorithm",
    "ambiguity",
    "lexing",
    "contextual",
    "sync",
    "backend",
    "nodes",
];

/// How `parse` is implemented.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backend {
    /// As code, which runs fastest.
    Direct,
    /// As tables, which build fastest.
    Tables,
}

/// What a grammar declares.
#[derive(Default)]
pub struct Options {
    /// The token enum.
    pub tokens: Option<Path>,
    /// Its terminals, if the declaration has a body.
    pub mapping: Option<Mapping>,
    /// The name and type of what actions share.
    pub context: Option<(Ident, Type)>,
    /// What actions can fail with.
    pub error: Option<Type>,
    /// The LR construction.
    pub algorithm: Option<Algorithm>,
    /// Whether the parser steers the lexer.
    pub is_contextual: Option<bool>,
    /// The back end, if the user chose one, and where.
    pub backend: Option<(Backend, Ident)>,
    /// The module of typed nodes.
    pub nodes: Option<Ident>,
    /// The path to this library, if it is not `::lexparse`.
    pub library: Option<Path>,
    pub(super) levels: Vec<Level>,
    pub(super) sync: Vec<TokenName>,
    pub(super) contextual: Vec<TokenName>,
    /// The word `lexing`, if it is declared.
    pub(super) lexing: Option<Ident>,
    /// The word `ambiguity`, if ties between readings go to the first.
    pub(super) first_reading: Option<Ident>,
}

pub(super) struct Level {
    pub associativity: Associativity,
    pub names: Vec<TokenName>,
    pub silences_warnings: bool,
}

impl Options {
    /// The token enum, if its vocabulary is to come from `#[derive(Lexer)]`.
    pub fn derived_tokens(&self) -> Option<&Path> {
        self.tokens.as_ref().filter(|_| self.mapping.is_none())
    }

    /// Reads the value of the declaration `keyword`.
    pub(super) fn declare(
        &mut self,
        keyword: &Ident,
        value: ParseStream,
        attributes: &Attributes,
    ) -> syn::Result<()> {
        if attributes.is_off {
            return Self::default().declare(keyword, value, &Attributes::default());
        }
        let mut level = |associativity| {
            self.levels.push(Level {
                associativity,
                names: names(value)?,
                silences_warnings: attributes.silences_warnings,
            });
            Ok(())
        };
        match keyword.to_string().as_str() {
            "left" => level(Associativity::Left),
            "right" => level(Associativity::Right),
            "nonassoc" => level(Associativity::Nonassoc),
            "precedence" => level(Associativity::Unspecified),
            "sync" => names(value).map(|names| self.sync.extend(names)),
            "contextual" => names(value).map(|names| self.contextual.extend(names)),
            "ambiguity" => {
                word(value, &["first"])?;
                set(&mut self.first_reading, keyword, keyword.clone())
            }
            "tokens" => {
                set(&mut self.tokens, keyword, importable_path(value)?)?;
                if !value.peek(Brace) {
                    return Ok(());
                }
                let body;
                braced!(body in value);
                self.mapping.insert(Mapping::default()).read(&body)
            }
            "nodes" => {
                let message = "expected a name for the module of typed nodes, such as `cst`";
                let name = value
                    .parse()
                    .map_err(|it| syn::Error::new(it.span(), message))?;
                set(&mut self.nodes, keyword, name)
            }
            "error" => set(&mut self.error, keyword, value.parse::<ErrorType>()?.0),
            "context" => {
                if !value.peek2(Token![:]) || value.peek2(Token![::]) {
                    return Err(value.error("expected a name and a type, as in `env: Env`"));
                }
                let (name, _) = (value.parse()?, value.parse::<Token![:]>()?);
                set(&mut self.context, keyword, (name, value.parse()?))
            }
            "algorithm" => {
                use Algorithm::{Glr, Ielr, Lalr, Lr0, Lr1, Slr};
                let choices = [Lr0, Slr, Lalr, Ielr, Lr1, Glr];
                let words = ["lr0", "slr", "lalr", "ielr", "lr1", "glr"];
                set(&mut self.algorithm, keyword, choices[word(value, &words)?])
            }
            "lexing" => {
                let is_contextual = word(value, &["contextual", "ordinary"])? == 0;
                self.lexing = Some(keyword.clone());
                set(&mut self.is_contextual, keyword, is_contextual)
            }
            "backend" => {
                let backend =
                    [Backend::Direct, Backend::Tables][word(value, &["direct", "tables"])?];
                set(&mut self.backend, keyword, (backend, keyword.clone()))
            }
            unknown => {
                let help = did_you_mean(unknown, DECLARATIONS).unwrap_or_else(|| {
                    format!("the declarations are `{}`", DECLARATIONS.join("`, `"))
                });
                let message = format!("unknown declaration `{unknown}`\n\nhelp: {help}");
                Err(syn::Error::new(keyword.span(), message))
            }
        }
    }
}

pub(super) fn set<T>(slot: &mut Option<T>, keyword: &Ident, value: T) -> syn::Result<()> {
    if slot.is_some() {
        let message = format!("`{keyword}` is declared twice; remove one");
        return Err(syn::Error::new(keyword.span(), message));
    }
    *slot = Some(value);
    Ok(())
}

/// Which of `words` comes next.
fn word(input: ParseStream, words: &[&str]) -> syn::Result<usize> {
    let span = input.span();
    let found = Ident::parse_any(input).ok();
    let index = found.and_then(|found| words.iter().position(|word| found == word));
    let lead = if words.len() == 1 { "" } else { "one of " };
    index.ok_or_else(|| syn::Error::new(span, format!("expected {lead}`{}`", words.join("`, `"))))
}

fn names(input: ParseStream) -> syn::Result<Vec<TokenName>> {
    let mut names = Vec::new();
    while names.is_empty() || !(input.is_empty() || input.peek(Token![;])) {
        names.push(input.parse()?);
        input.parse::<Option<Token![,]>>()?;
    }
    Ok(names)
}

/// The path of the token enum. It is reached by a `use`, in which there is no `Self`.
fn importable_path(input: ParseStream) -> syn::Result<Path> {
    let path: Path = input.parse()?;
    if let Some(segment) = path.segments.iter().find(|it| it.ident == "Self") {
        let message = "the path of the token enum cannot have `Self` in it; name the enum itself";
        return Err(syn::Error::new(segment.ident.span(), message));
    }
    if let Some(last) = path.segments.last().map(|it| &it.ident)
        && ["crate", "self", "super"].iter().any(|it| last == it)
    {
        let message = format!("`{last}` is a module; name the enum itself, as in `{last}::Token`");
        return Err(syn::Error::new(last.span(), message));
    }
    // A path may start with `try`, and a type may not.
    if syn::parse2::<Type>(path.to_token_stream()).is_err() {
        let message = "this is not a type; name the enum itself";
        return Err(syn::Error::new_spanned(path, message));
    }
    Ok(path)
}
