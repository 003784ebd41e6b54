//! Alternatives: bindings, symbols and an action.

use proc_macro2::{Delimiter, Span};
use syn::ext::IdentExt;
use syn::parse::discouraged::Speculative;
use syn::parse::{Parse, ParseStream};
use syn::token::{Brace, Bracket, Paren};
use syn::{Attribute, Ident, Lit, Pat, Token, parenthesized};

use super::attributes::{Attributes, Target};
use super::code::{self, up_to_comma};
use super::{AlternativeSyntax, SymbolForm, SymbolSyntax, TokenName};
use crate::syntax::locations::Extent;

const MAX_DEPTH: usize = 32;

impl Parse for TokenName {
    fn parse(input: ParseStream) -> syn::Result<Self> {
        if input.peek(Ident::peek_any) {
            return Ident::parse_any(input).map(Self::Ident);
        }
        let span = input.span();
        let text = match input.parse() {
            Ok(Lit::Str(text)) if text.token().to_string().starts_with('r') => {
                return Ok(Self::Raw(text.value(), span));
            }
            Ok(Lit::Str(text)) => text.value(),
            Ok(Lit::Char(character)) => character.value().into(),
            Ok(Lit::ByteStr(bytes)) => String::from_utf8_lossy(&bytes.value()).into(),
            _ => {
                let message = "expected a name, or a token's text in quotes";
                return Err(syn::Error::new(span, message));
            }
        };
        Ok(Self::Text(text, span))
    }
}

impl TokenName {
    pub fn span(&self) -> Span {
        match self {
            Self::Text(_, span) | Self::Raw(_, span) => *span,
            Self::Ident(ident) => ident.span(),
        }
    }
}

/// The contents of a rule's braces, and the first error in them. The alternatives after an error are
/// still read, so that an editor can go on working in their actions.
pub(super) fn alternatives(input: ParseStream) -> (Vec<AlternativeSyntax>, Option<syn::Error>) {
    let (mut all, mut first_error) = (Vec::new(), None);
    while !input.is_empty() {
        let ahead = input.fork();
        let error = match alternative(&ahead) {
            Ok((alternative, needs_comma)) => {
                input.advance_to(&ahead);
                all.extend((!alternative.attributes.is_off).then_some(alternative));
                (needs_comma && !input.is_empty() && !input.peek(Token![,]))
                    .then(|| input.error("expected `,` before the next alternative"))
            }
            Err(error) => Some(error),
        };
        if error.is_some() {
            up_to_comma(input);
        }
        first_error = first_error.or(error);
        let _ = input.parse::<Option<Token![,]>>();
    }
    (all, first_error)
}

/// One alternative, and whether a comma must follow it. As in `match`, a block needs none.
pub(super) fn alternative(input: ParseStream) -> syn::Result<(AlternativeSyntax, bool)> {
    let attributes = Attributes::read(&Attribute::parse_outer(input)?, Target::Alternative)?;
    let first = input.span();
    let mut elements = Vec::new();
    while !(input.is_empty() || input.peek(Token![,]) || input.peek(Token![=>])) {
        if input.peek(Token![|]) {
            let message = "separate alternatives with `,`; `|` is for a group, as in `(a | b)`";
            return Err(input.error(message));
        }
        let binding = binding(input)?;
        if binding.is_some() && is_dropped(input) {
            return Err(input.error("`_:` drops the value, so there is none to bind; remove one"));
        }
        elements.push((binding, symbol(input, 0)?));
    }
    let Some((_, last)) = elements.last() else {
        return Err(input.error("expected a symbol; the empty alternative is written `()`"));
    };
    let extent = Extent {
        first,
        last: last.extent.last,
    };
    let (mut action, mut needs_comma) = (None, true);
    if input.parse::<Option<Token![=>]>>()?.is_some() {
        let has_bindings = elements.iter().any(|(binding, _)| binding.is_some());
        let code;
        (code, needs_comma) = code::action(input, has_bindings, extent.last);
        action = Some(code);
    }
    let alternative = AlternativeSyntax {
        attributes,
        elements,
        extent,
        action,
    };
    Ok((alternative, needs_comma))
}

fn is_dropped(input: ParseStream) -> bool {
    input.peek(Token![_]) && input.peek2(Token![:])
}

/// Whether a pattern and a `:` come next, unless that is `_:`.
fn has_binding(input: ParseStream) -> bool {
    if is_dropped(input) {
        return false;
    }
    // A `$pattern:pat` is one tree, however many tokens it has.
    if let Some((_, _, after)) = input.cursor().group(Delimiter::None)
        && let Some((colon, after)) = after.punct()
    {
        return colon.as_char() == ':' && after.punct().is_none_or(|(it, _)| it.as_char() != ':');
    }
    let is_one_tree = input.peek(Ident::peek_any) || input.peek(Paren) || input.peek(Bracket);
    (is_one_tree && input.peek2(Token![:]) && !input.peek2(Token![::]))
        || (input.peek(Ident) && input.peek2(Brace) && input.peek3(Token![:]))
        || input.peek(Token![mut])
}

fn binding(input: ParseStream) -> syn::Result<Option<Pat>> {
    if !has_binding(input) {
        return Ok(None);
    }
    let pattern = Pat::parse_single(input)?;
    input.parse::<Token![:]>()?;
    Ok(Some(pattern))
}

fn symbol(input: ParseStream, mut depth: usize) -> syn::Result<SymbolSyntax> {
    let first = input.span();
    if is_dropped(input) {
        input.parse::<Token![_]>()?;
        input.parse::<Token![:]>()?;
        let inner = symbol(input, deeper(input, depth)?)?;
        let extent = Extent {
            first,
            ..inner.extent
        };
        let form = SymbolForm::Dropped(Box::new(inner));
        return Ok(SymbolSyntax { form, extent });
    }
    let (mut form, mut last) = atom(input, depth)?;
    loop {
        let extent = Extent { first, last };
        let symbol = SymbolSyntax { form, extent };
        let wrap = match input.cursor().punct().map(|(punct, _)| punct.as_char()) {
            Some('?') => SymbolForm::Optional,
            Some('*') => SymbolForm::ZeroOrMore,
            Some('+') => SymbolForm::OneOrMore,
            _ => return Ok(symbol),
        };
        depth = deeper(input, depth)?;
        last = input.parse::<proc_macro2::Punct>()?.span();
        form = wrap(Box::new(symbol));
    }
}

fn deeper(input: ParseStream, depth: usize) -> syn::Result<usize> {
    if depth == MAX_DEPTH {
        let message = format!("symbols nest more than {MAX_DEPTH} deep; move some into a rule");
        return Err(input.error(message));
    }
    Ok(depth + 1)
}

/// A symbol without its operators, and its last token.
fn atom(input: ParseStream, depth: usize) -> syn::Result<(SymbolForm, Span)> {
    if input.peek(Paren) {
        let content;
        let inner = deeper(input, depth)?;
        let last = parenthesized!(content in input).span.join();
        let mut choices = vec![sequence(&content, inner)?];
        while content.parse::<Option<Token![|]>>()?.is_some() {
            choices.push(sequence(&content, inner)?);
        }
        if content.peek(Token![=>]) {
            return Err(content.error("a group cannot have an action; make it a rule"));
        }
        if !content.is_empty() {
            return Err(content.error("expected a symbol, `|` or `)`"));
        }
        return Ok((SymbolForm::Group(choices), last));
    }
    if !(input.peek(Ident::peek_any) || input.peek(Lit)) {
        let message = "expected a rule, a variant, or a token's text in quotes";
        return Err(input.error(message));
    }
    let mut name = match input.parse()? {
        TokenName::Ident(name) => name,
        text => return Ok((SymbolForm::Token(text.clone()), text.span())),
    };
    // `Token::Name` is the variant even where a rule has the same name.
    if input.peek(Token![::]) {
        while input.parse::<Option<Token![::]>>()?.is_some() {
            name = input.parse()?;
        }
        let last = name.span();
        return Ok((SymbolForm::Token(TokenName::Ident(name)), last));
    }
    let (mut arguments, mut last) = (Vec::new(), name.span());
    if input.parse::<Option<Token![<]>>()?.is_some() {
        let inner = deeper(input, depth)?;
        while !input.peek(Token![>]) {
            arguments.push(argument(input, inner)?);
            if input.parse::<Option<Token![,]>>()?.is_none() {
                break;
            }
        }
        last = input.parse::<Token![>]>()?.span;
    }
    Ok((SymbolForm::Name(name, arguments), last))
}

/// Several symbols make one argument, as if in parentheses.
fn argument(input: ParseStream, depth: usize) -> syn::Result<SymbolSyntax> {
    let mut symbols = sequence(input, depth)?;
    match &symbols[..] {
        [] => Err(input.error("expected a symbol")),
        [_] => Ok(symbols.remove(0)),
        [first, .., last] => Ok(SymbolSyntax {
            extent: Extent {
                first: first.extent.first,
                last: last.extent.last,
            },
            form: SymbolForm::Group(vec![symbols]),
        }),
    }
}

fn sequence(input: ParseStream, depth: usize) -> syn::Result<Vec<SymbolSyntax>> {
    let mut symbols = Vec::new();
    while !input.is_empty() && input.cursor().punct().is_none() {
        if has_binding(input) {
            let message = "a binding cannot be inside a group or an argument; bind the whole of \
                           it, as in `value:(\"=\" expr)?`, and drop a value inside with `_:symbol`";
            return Err(input.error(message));
        }
        symbols.push(symbol(input, depth)?);
    }
    Ok(symbols)
}
