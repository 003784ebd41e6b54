//! The attributes of a grammar, a rule or an alternative.

use lexparse_core::grammar::Preference;
use quote::ToTokens;
use syn::parse::ParseStream;
use syn::punctuated::Punctuated;
use syn::{Attribute, Ident, LitBool, LitInt, LitStr, Path, Token};

use super::TokenName;
use crate::syntax::locations::Extent;
use crate::syntax::tokens::split_at_commas;

/// Lints under which the grammar's own warnings appear, or that a user would try.
const OUR_LINTS: [&str; 4] = ["unused", "dead_code", "deprecated", "warnings"];

/// What an attribute is on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Target {
    Parser,
    Declaration,
    /// In the body of `tokens`.
    Terminal,
    Rule,
    Alternative,
}

/// The attributes that mean something in a grammar.
#[derive(Clone, Default)]
pub struct Attributes {
    /// Doc comments and `#[deprecated]`, for the generated type or function.
    pub public: Vec<Attribute>,
    /// Lint levels, for the generated actions.
    pub lints: Vec<Attribute>,
    /// Whether an `#[allow]` covers the grammar's own warnings.
    pub silences_warnings: bool,
    /// The `#[cfg]`s that are not settled yet, as in the first stage.
    pub conditions: Vec<Attribute>,
    /// Whether a `#[cfg]` leaves it out.
    pub(super) is_off: bool,
    pub(super) is_inline: bool,
    pub(super) label: Option<String>,
    pub(super) precedence: Option<(TokenName, Extent)>,
    pub(super) preference: Option<(Preference, Extent)>,
    pub(super) rank: Option<(i32, Extent)>,
    pub(super) mistake: Option<String>,
    pub(super) kind: Option<(Ident, Extent)>,
    pub(super) transparent: Option<Extent>,
}

impl Attributes {
    /// Reads attributes that are all meant for the grammar.
    pub(super) fn read(attributes: &[Attribute], target: Target) -> syn::Result<Self> {
        let mut read = Self::default();
        for attribute in attributes {
            if !read.add(attribute, target)? {
                let known = match target {
                    Target::Parser => "the parser takes doc comments and `#[allow]`",
                    Target::Declaration => "a declaration takes `#[cfg]` and `#[allow]`",
                    Target::Terminal => "a token takes `#[name = \"…\"]` and `#[cfg]`",
                    Target::Rule => {
                        "a rule takes `#[inline]`, `#[transparent]`, `#[name = \"…\"]`, `#[cfg]` and `#[allow]`"
                    }
                    Target::Alternative => {
                        "an alternative takes `#[prec(…)]`, `#[prefer(…)]`, `#[rank(…)]`, \
                         `#[mistake(…)]`, `#[kind(…)]`, `#[cfg]` and `#[allow]`"
                    }
                };
                let message = format!("this attribute has no meaning here: {known}");
                return Err(syn::Error::new_spanned(attribute, message));
            }
        }
        Ok(read)
    }

    /// Takes in `attribute`, and says whether it is one that `target` can have.
    pub(super) fn add(&mut self, attribute: &Attribute, target: Target) -> syn::Result<bool> {
        let name = attribute.path().get_ident().map(Ident::to_string);
        let extent = Extent::of(attribute);
        let is_repeated = match (name.as_deref().unwrap_or_default(), target) {
            ("doc", _) | ("deprecated" | "must_use", Target::Parser | Target::Rule) => {
                self.public.push(attribute.clone());
                false
            }
            ("allow" | "expect", _) => {
                self.allow(attribute)?;
                false
            }
            ("cfg", Target::Parser) => {
                let message = "to leave out a whole grammar, put the `#[cfg]` before the macro";
                return Err(extent.error(message));
            }
            ("cfg" | "cfg_attr", _) => {
                let arguments = attribute.meta.require_list()?.tokens.clone();
                let count = split_at_commas(arguments).len();
                if count == 0 || (count > 1 && attribute.path().is_ident("cfg")) {
                    return Err(extent.error("expected one condition: `#[cfg(feature = \"x\")]`"));
                }
                match attribute.parse_args::<LitBool>() {
                    Ok(holds) => self.is_off |= !holds.value,
                    Err(_) if attribute.path().is_ident("cfg") => {
                        self.conditions.push(attribute.clone())
                    }
                    Err(_) => {}
                }
                false
            }
            ("inline", Target::Rule) => {
                attribute.meta.require_path_only()?;
                std::mem::replace(&mut self.is_inline, true)
            }
            ("name", Target::Rule | Target::Terminal) => {
                let value = attribute.meta.require_name_value()?.value.to_token_stream();
                let text: LitStr = syn::parse2(value).map_err(|_| {
                    extent.error("expected a string: `#[name = \"an expression\"]`")
                })?;
                self.label.replace(text.value()).is_some()
            }
            ("transparent", Target::Rule) => {
                attribute.meta.require_path_only()?;
                self.transparent.replace(extent).is_some()
            }
            ("kind", Target::Alternative) => {
                let name = (attribute.parse_args())
                    .map_err(|_| extent.error("expected a name: `#[kind(Binary)]`"))?;
                self.kind.replace((name, extent)).is_some()
            }
            ("prec", Target::Alternative) => {
                (self.precedence.replace((attribute.parse_args()?, extent))).is_some()
            }
            ("prefer", Target::Alternative) => {
                let preference = match attribute.parse_args::<Ident>() {
                    Ok(word) if word == "shift" => Preference::Shift,
                    Ok(word) if word == "reduce" => Preference::Reduce,
                    _ => {
                        let message = "expected `#[prefer(shift)]` or `#[prefer(reduce)]`";
                        return Err(extent.error(message));
                    }
                };
                self.preference.replace((preference, extent)).is_some()
            }
            ("rank", Target::Alternative) => {
                let rank = attribute.parse_args_with(signed).map_err(|_| {
                    extent.error("expected a whole number that fits an `i32`: `#[rank(1)]`")
                })?;
                self.rank.replace((rank, extent)).is_some()
            }
            ("mistake", Target::Alternative) => {
                let text = attribute.parse_args::<LitStr>().map(|it| it.value());
                let text = text
                    .ok()
                    .filter(|it| !it.trim().is_empty())
                    .ok_or_else(|| {
                        extent.error("expected a message: `#[mistake(\"use `==` to compare\")]`")
                    })?;
                self.mistake.replace(text).is_some()
            }
            _ => return Ok(false),
        };
        match is_repeated {
            true => Err(extent.error("this attribute is given twice; remove one")),
            false => Ok(true),
        }
    }

    /// Takes what these lack from `shared`, which is on the variant that has the `#[rule]`.
    pub(super) fn inherit(&mut self, shared: &Self) {
        self.precedence = self.precedence.take().or(shared.precedence.clone());
        self.preference = self.preference.or(shared.preference);
        self.rank = self.rank.or(shared.rank);
        self.kind = self.kind.take().or(shared.kind.clone());
        self.mistake = self.mistake.take().or(shared.mistake.clone());
        self.silences_warnings |= shared.silences_warnings;
        self.lints.extend(shared.lints.iter().cloned());
    }

    fn allow(&mut self, attribute: &Attribute) -> syn::Result<()> {
        let lints =
            attribute.parse_args_with(Punctuated::<syn::Meta, Token![,]>::parse_terminated)?;
        let lints: Vec<&Path> = lints
            .iter()
            .filter_map(|it| it.require_path_only().ok())
            .collect();
        let is_ours = |lint: &&Path| OUR_LINTS.contains(&&*lint.to_token_stream().to_string());
        self.silences_warnings |= lints.iter().any(is_ours);
        // Not `expect`: an action that is generated in several places need not meet it in each.
        self.lints.push(syn::parse_quote!(#[allow(#(#lints),*)]));
        Ok(())
    }
}

fn signed(input: ParseStream) -> syn::Result<i32> {
    // A literal takes its minus sign along.
    input.parse::<LitInt>()?.base10_parse()
}
