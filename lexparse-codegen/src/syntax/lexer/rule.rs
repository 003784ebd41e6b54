//! The arguments of `#[token]`, `#[regex]` and `skip`.

use lexparse_core::lexer::{Flags, KindId, ModeChange, Pattern, PatternError};
use lexparse_core::lexer::{Rule, Spec, Subpatterns};
use lexparse_core::sorted::Order;
use proc_macro2::Span;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Expr, Ident, Lit, LitBool, LitInt, LitStr, Token, parenthesized, token};

use crate::syntax::locations::Locations;

const OPTIONS: &str = "`callback`, `priority`, `ignore(case)`, `mode`, `push`, `pop`, `switch`, \
    `followed_by`, `not_followed_by`, `shadowed` and `name`";

/// A string or a byte string.
#[derive(Clone)]
pub(super) struct Text {
    bytes: Vec<u8>,
    is_str: bool,
    span: Span,
}

impl Parse for Text {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        let span = input.span();
        let (bytes, is_str, span) = match input.parse() {
            Ok(Lit::Str(text)) => (text.value().into_bytes(), true, text.span()),
            Ok(Lit::ByteStr(text)) => (text.value(), false, text.span()),
            _ => return Err(syn::Error::new(span, "expected a string literal")),
        };
        Ok(Self {
            bytes,
            is_str,
            span,
        })
    }
}

impl Text {
    /// As the source of a pattern, in which a byte beyond ASCII stands for itself.
    pub fn regex(&self) -> String {
        if self.is_str {
            return String::from_utf8_lossy(&self.bytes).into_owned();
        }
        let escape = |&byte: &u8| match byte.is_ascii() {
            true => char::from(byte).to_string(),
            false => format!("\\x{byte:02X}"),
        };
        self.bytes.iter().map(escape).collect()
    }

    pub fn flags(&self, utf8: bool, ignore_case: bool) -> Flags {
        Flags {
            utf8,
            unicode: self.is_str,
            ignore_case,
        }
    }

    pub fn error(&self, error: &PatternError, locations: &mut Locations) -> syn::Error {
        let diagnostic = error.diagnostic(&self.regex(), locations.add(self.span));
        locations.error(&diagnostic)
    }
}

/// `text` in backticks, on one line.
pub fn quoted(text: &str) -> String {
    let show = |c: char| match c.is_control() {
        true => c.escape_debug().to_string(),
        false => c.to_string(),
    };
    format!("`{}`", text.chars().map(show).collect::<String>())
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    Token,
    Regex,
}

#[derive(Clone)]
enum Change {
    Push(Ident),
    Pop,
    Switch(Ident),
}

#[derive(Clone)]
pub(super) struct RuleSyntax {
    form: Form,
    text: Text,
    pub callback: Option<Expr>,
    pub name: Option<String>,
    priority: Option<i64>,
    ignore_case: bool,
    shadowed: Option<Span>,
    modes: Vec<Ident>,
    change: Option<Change>,
    followed_by: Option<Text>,
    not_followed_by: Option<Text>,
}

/// Fills `slot`, which `key` sets, unless it is full.
pub(super) fn set_once<T>(slot: &mut Option<T>, value: T, key: &Ident) -> syn::Result<()> {
    match slot.replace(value) {
        Some(_) => Err(syn::Error::new(
            key.span(),
            format!("`{key}` is given twice"),
        )),
        None => Ok(()),
    }
}

/// Parses `= value`.
pub(super) fn assigned<T: Parse>(input: ParseStream) -> syn::Result<T> {
    input.parse::<Token![=]>()?;
    input.parse()
}

impl RuleSyntax {
    pub fn new(form: Form, text: Text) -> Self {
        Self {
            form,
            text,
            callback: None,
            name: None,
            priority: None,
            ignore_case: false,
            shadowed: None,
            modes: Vec::new(),
            change: None,
            followed_by: None,
            not_followed_by: None,
        }
    }

    pub fn parse(input: ParseStream, form: Form) -> syn::Result<Self> {
        let mut rule = Self::new(form, input.parse()?);
        while !input.is_empty() {
            input.parse::<Token![,]>()?;
            if is_option(input) {
                rule.option(input)?;
            } else if !input.is_empty() {
                let key = Ident::new("callback", input.span());
                set_once(&mut rule.callback, input.parse()?, &key)?;
            }
        }
        Ok(rule)
    }

    fn option(&mut self, input: ParseStream) -> syn::Result<()> {
        let key: Ident = input.parse()?;
        let mut change = |change| match self.change.replace(change) {
            Some(_) => {
                let message = "a rule takes only one of `push`, `pop` and `switch`";
                Err(syn::Error::new(key.span(), message))
            }
            None => Ok(()),
        };
        match key.to_string().as_str() {
            "push" => change(Change::Push(assigned(input)?))?,
            "pop" => change(Change::Pop)?,
            "switch" => change(Change::Switch(assigned(input)?))?,
            "callback" => set_once(&mut self.callback, assigned(input)?, &key)?,
            "name" => set_once(&mut self.name, assigned::<LitStr>(input)?.value(), &key)?,
            "followed_by" => set_once(&mut self.followed_by, assigned(input)?, &key)?,
            "not_followed_by" => set_once(&mut self.not_followed_by, assigned(input)?, &key)?,
            "priority" => {
                let priority = assigned::<LitInt>(input)?.base10_parse()?;
                set_once(&mut self.priority, priority, &key)?;
            }
            "mode" if input.peek(token::Paren) => {
                let names;
                parenthesized!(names in input);
                self.modes.push(names.parse()?);
                if names.parse::<Option<Token![,]>>()?.is_some() {
                    self.modes
                        .extend(names.parse_terminated(Ident::parse, Token![,])?);
                }
            }
            "mode" => self.modes.push(assigned(input)?),
            "ignore" => {
                let what;
                parenthesized!(what in input);
                let what: Ident = what.parse()?;
                if what != "case" {
                    let message =
                        "expected `case`; to fold only ASCII, write the pattern in `(?i-u:...)`";
                    return Err(syn::Error::new(what.span(), message));
                }
                self.ignore_case = true;
            }
            "shadowed" => set_once(&mut self.shadowed, key.span(), &key)?,
            "allow_greedy" if input.peek(Token![=]) => _ = assigned::<LitBool>(input)?,
            "allow_greedy" => {}
            _ => {
                let message = format!("unknown option `{key}`\n\nhelp: the options are {OPTIONS}");
                return Err(syn::Error::new(key.span(), message));
            }
        }
        Ok(())
    }

    /// Where the pattern is.
    pub fn span(&self) -> Span {
        self.text.span
    }

    /// The text of a `#[token]`.
    pub fn token_text(&self) -> Option<String> {
        let text = String::from_utf8(self.text.bytes.clone());
        (self.form == Form::Token).then(|| text.unwrap_or_else(|_| self.text.regex()))
    }

    /// How messages at build time call the rule, which is on `variant` or else a skip.
    pub fn describe(&self, variant: Option<&Ident>) -> String {
        const SHOWN: usize = 40;
        let mut text = self.text.regex();
        if let Some((cut, _)) = text.char_indices().nth(SHOWN) {
            text.replace_range(cut.., "...");
        }
        match variant {
            Some(variant) => format!("the rule {} of `{}`", quoted(&text), variant.unraw()),
            None => format!("the skip rule {}", quoted(&text)),
        }
    }

    /// The rule for the core. The modes that it names are added to `spec`.
    pub fn lower(
        &self,
        name: String,
        kind: Option<KindId>,
        spec: &mut Spec,
        subpatterns: &Subpatterns,
        locations: &mut Locations,
    ) -> syn::Result<Rule> {
        let utf8 = spec.utf8;
        let mut pattern = |text: &Text, form: Form| {
            let flags = text.flags(utf8, self.ignore_case);
            let pattern = match form {
                Form::Token => Pattern::literal(&text.bytes, flags),
                Form::Regex => Pattern::regex(&text.regex(), flags, subpatterns),
            };
            pattern.map_err(|error| text.error(&error, locations))
        };
        let main = pattern(&self.text, self.form)?;
        let mut context = |text: &Option<Text>| {
            text.as_ref()
                .map(|text| pattern(text, Form::Regex))
                .transpose()
        };
        let contexts = (context(&self.followed_by)?, context(&self.not_followed_by)?);
        let mut rule = Rule::new(name, locations.add(self.text.span), main, kind);
        (rule.followed_by, rule.not_followed_by) = contexts;
        rule.priority = self.priority.unwrap_or(0);
        if let (Some(span), None) = (self.shadowed, kind) {
            let message = "a skip cannot be `shadowed`: a parser never asks for trivia";
            return Err(syn::Error::new(span, message));
        }
        rule.is_shadowed = self.shadowed.is_some();
        rule.is_literal = self.form == Form::Token;

        let mut mode = |name: &Ident| spec.mode(&name.to_string(), locations.add(name.span()));
        if !self.modes.is_empty() {
            rule.modes = self.modes.iter().map(&mut mode).collect();
            rule.modes.order();
            rule.modes.dedup();
        }
        rule.change = self.change.as_ref().map(|change| match change {
            Change::Push(name) => ModeChange::Push(mode(name)),
            Change::Pop => ModeChange::Pop,
            Change::Switch(name) => ModeChange::Switch(mode(name)),
        });
        Ok(rule)
    }
}

/// Whether an option comes next, rather than a callback.
fn is_option(input: ParseStream) -> bool {
    let Some((key, _)) = input.cursor().ident() else {
        return false;
    };
    match key.to_string().as_str() {
        _ if input.peek2(Token![=]) => true,
        "mode" | "ignore" => input.peek2(token::Paren),
        "pop" | "shadowed" | "allow_greedy" => !input.peek2(Token![::]),
        _ => false,
    }
}
