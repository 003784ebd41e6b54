//! The action of a `#[rule]`: fill the fields with the values, converted as each field asks.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Field, Fields, GenericArgument, Ident, Member, Pat, PathArguments, Type, parse_quote};

use super::{ActionSyntax, AlternativeSyntax, Takes};
use crate::syntax::fragments::ungrouped;

/// The action that builds `path`, which has `fields`, from the values of `rule`.
pub(super) fn constructor(
    rule: &AlternativeSyntax,
    path: &TokenStream,
    fields: &Fields,
) -> syn::Result<ActionSyntax> {
    let is_span = |field: &Field| field.attrs.iter().any(|it| it.path().is_ident("span"));
    let members = fields.members().zip(fields);
    let (spans, filled): (Vec<_>, Vec<_>) = members.partition(|(_, field)| is_span(field));

    let bindings = rule
        .elements
        .iter()
        .filter_map(|(binding, _)| binding.as_ref());
    let bindings = bindings.map(|binding| match binding {
        Pat::Ident(name) => Ok(name.ident.clone()),
        _ => Err(syn::Error::new_spanned(
            binding,
            "expected the name of a field",
        )),
    });
    let bindings = bindings.collect::<syn::Result<Vec<_>>>()?;
    let (takes, values) = if bindings.is_empty() {
        let name = |(index, (_, field)): (usize, &(Member, &Field))| {
            format_ident!(
                "__field{index}",
                span = Span::mixed_site().located_at(field.ty.span())
            )
        };
        let names: Vec<_> = filled.iter().enumerate().map(name).collect();
        let patterns = names.iter().map(|name| parse_quote!(#name));
        (Takes::Fields(patterns.collect()), names)
    } else {
        (Takes::Bindings, bound(rule, bindings, &filled)?)
    };

    let values = filled.iter().zip(values).map(|((member, field), value)| {
        let value = fill(quote!(#value), &field.ty);
        quote!(#member: #value)
    });
    let spans = spans.iter().map(|(member, field)| {
        let value = fill(quote!(span!()), &field.ty);
        quote!(#member: #value)
    });
    Ok(ActionSyntax {
        takes,
        body: quote!(#path { #(#values,)* #(#spans,)* }),
        extent: rule.extent,
        fault: None,
    })
}

/// The binding for each field: the one of its name, or for a tuple the next.
fn bound(
    rule: &AlternativeSyntax,
    mut bindings: Vec<Ident>,
    fields: &[(Member, &Field)],
) -> syn::Result<Vec<Ident>> {
    let mut values = Vec::new();
    for (member, _) in fields {
        let fits = |it: &Ident| !matches!(member, Member::Named(name) if name != it);
        let Some(index) = bindings.iter().position(fits) else {
            let message = format!(
                "no binding fills the field `{}`; bind a symbol for every field, or for none",
                quote!(#member)
            );
            return Err(rule.extent.error(message));
        };
        values.push(bindings.remove(index));
    }
    match bindings.first() {
        Some(extra) => Err(syn::Error::new(
            extra.span(),
            format!("`{extra}` fills no field"),
        )),
        None => Ok(values),
    }
}

/// `value` as a `field`. `Into` boxes it or makes it owned; containers are entered to do that inside.
fn fill(value: TokenStream, field: &Type) -> TokenStream {
    let span = Span::mixed_site().located_at(field.span());
    let item = Ident::new("__item", span);
    let map = |function, inner: &Type| {
        let (function, inner) = (Ident::new(function, span), fill(quote!(#item), inner));
        quote_spanned!(span=> __runtime::#function(#value, |#item| #inner))
    };
    let last = match ungrouped(field) {
        Type::Tuple(tuple) if tuple.elems.len() > 1 => {
            let names = (0..tuple.elems.len()).map(|at| format_ident!("__part{at}", span = span));
            let names: Vec<_> = names.collect();
            let parts = names
                .iter()
                .zip(&tuple.elems)
                .map(|(name, ty)| fill(quote!(#name), ty));
            return quote_spanned!(span=> { let (#(#names),*) = #value; (#(#parts),*) });
        }
        Type::Path(path) => path.path.segments.last(),
        _ => None,
    };
    let arguments = last
        .into_iter()
        .flat_map(|segment| match &segment.arguments {
            PathArguments::AngleBracketed(arguments) => Vec::from_iter(&arguments.args),
            _ => Vec::new(),
        });
    let arguments = arguments.filter(|argument| matches!(argument, GenericArgument::Type(_)));
    match (
        last.map(|it| it.ident.to_string()).as_deref(),
        &arguments.collect::<Vec<_>>()[..],
    ) {
        (Some("Option"), [inner]) => map("map_option", &parse_quote!(#inner)),
        (Some("Vec" | "VecDeque" | "HashSet" | "BTreeSet" | "IndexSet"), [inner, ..]) => {
            map("map_items", &parse_quote!(#inner))
        }
        (Some("HashMap" | "BTreeMap" | "IndexMap"), [key, value, ..]) => {
            map("map_items", &parse_quote!((#key, #value)))
        }
        (Some("bool"), []) => quote_spanned!(span=> __runtime::Flag::flag(#value)),
        _ => quote_spanned!(span=> ::core::convert::Into::into(#value)),
    }
}
