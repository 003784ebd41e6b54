//! Where an action ends.
//!
//! In an editor, one action is usually half typed. Its tokens are passed on as they are, so that the
//! rest of the parser expands, the editor can complete it, and rustc says what is wrong with it.

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::parse::ParseStream;
use syn::parse::discouraged::Speculative;
use syn::{Expr, ExprClosure, Token};

use super::{ActionSyntax, Takes};
use crate::syntax::locations::Extent;
use crate::syntax::tokens::{each_level, is_punct};

/// The action after a `=>`, and whether a comma must follow it. `before` is the last symbol.
pub(super) fn action(input: ParseStream, has_bindings: bool, before: Span) -> (ActionSyntax, bool) {
    let ahead = input.fork();
    let code = match Expr::parse_with_earlier_boundary_rule(&ahead) {
        Ok(code) => code,
        Err(error) => return (unfinished(input, has_bindings, before, error), true),
    };
    input.advance_to(&ahead);
    let (takes, extent, body) = match code {
        Expr::Closure(closure) if !has_bindings => {
            let (takes, extent) = parameters(&closure);
            (takes, extent, *closure.body)
        }
        code => (Takes::Bindings, Extent::of(&code), code),
    };
    let needs_comma = !matches!(body, Expr::Block(_) | Expr::If(_) | Expr::Match(_));
    let (body, fault) = (body.into_token_stream(), None);
    (
        ActionSyntax {
            takes,
            body,
            extent,
            fault,
        },
        needs_comma,
    )
}

/// Takes all before the next comma.
pub(super) fn up_to_comma(input: ParseStream) -> TokenStream {
    up_to(input, |input| input.peek(Token![,]))
}

fn up_to(input: ParseStream, ends: impl Fn(ParseStream) -> bool) -> TokenStream {
    let next = || (!ends(input)).then(|| input.parse::<TokenTree>().ok())?;
    std::iter::from_fn(next).collect()
}

fn parameters(closure: &ExprClosure) -> (Takes, Extent) {
    let (first, last) = (closure.inputs_begin.span, closure.inputs_end.span);
    let patterns = closure.inputs.iter().cloned().collect();
    (Takes::Closure(patterns), Extent { first, last })
}

/// The parameters of a closure, whatever its body is.
fn header(input: ParseStream) -> Option<(Takes, Extent)> {
    let ahead = input.fork();
    let open = ahead.parse::<Token![|]>().ok()?;
    let inside = up_to(&ahead, |input| input.peek(Token![|]));
    let close = ahead.parse::<Token![|]>().ok()?;
    let closure = syn::parse2(quote!(#open #inside #close ())).ok()?;
    input.advance_to(&ahead);
    Some(parameters(&closure))
}

fn unfinished(
    input: ParseStream,
    has_bindings: bool,
    before: Span,
    error: syn::Error,
) -> ActionSyntax {
    let header = (!has_bindings).then(|| header(input)).flatten();
    // Without its comma, it is followed by the next alternative's `=>`, where the caller objects.
    let code = up_to(input, |input| {
        input.peek(Token![,]) || input.peek(Token![=>])
    });
    let own_error = match code.is_empty() {
        true => Some(syn::Error::new(
            before,
            "expected an expression after this alternative's `=>`",
        )),
        false => lalrpop_placeholder(&code),
    };
    let extent = Extent::of(&code);
    // The `;` puts rustc's complaint about a missing end on the user's last token. If rustc has no
    // complaint, the constant still fails the build; if it has, that is never evaluated.
    let passed_on = quote_spanned!(extent.last=>
        #code; const { ::core::panic!("this action is not an expression") }
    );
    let (takes, extent) = header.unwrap_or((Takes::Bindings, extent));
    ActionSyntax {
        takes,
        body: (own_error.as_ref()).map_or(passed_on, syn::Error::to_compile_error),
        extent,
        fault: own_error.or(Some(error)),
    }
}

/// An error for the first `<>` in `code`, which is how LALRPOP refers to the values.
fn lalrpop_placeholder(code: &TokenStream) -> Option<syn::Error> {
    let mut found = None;
    each_level(code.clone(), &mut |trees| {
        let is_placeholder =
            |pair: &&[_]| is_punct(pair.first(), '<') && is_punct(pair.last(), '>');
        found = found.or(trees
            .windows(2)
            .find(is_placeholder)
            .map(|pair| pair[0].span()));
    });
    let message = "`<>` has no meaning here; bind the values, as in `e:expr => Neg(e)`, or take them \
                   with a closure, as in `=> |e| Neg(e)`";
    found.map(|span| syn::Error::new(span, message))
}
