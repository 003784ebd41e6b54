//! Keeps the fragments of a `macro_rules!` whole.
//!
//! `$k:expr` reaches us inside invisible brackets, which rustc ignores in what a procedural macro
//! returns: `n * $k` would become `n * 1 + 2`. So they are made real wherever a neighbour could
//! bind to a part of the fragment. Elsewhere they stay, since not all Rust takes parentheses.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::quote;
use syn::parse::Parser;
use syn::{Expr, Pat, Type};

use super::nesting::check_nesting;
use super::tokens::{each_level, is_punct, rewrite};

/// Parses `input`, if it is within the limits on nesting.
pub fn read<T: syn::parse::Parse>(input: TokenStream) -> syn::Result<T> {
    check_nesting(&input)?;
    syn::parse2(protect(input))
}

/// `tokens`, which are within the limits on nesting, with brackets where a fragment needs them.
pub fn protect(tokens: TokenStream) -> TokenStream {
    let mut has_fragment = false;
    each_level(tokens.clone(), &mut |trees| {
        has_fragment |= trees.iter().any(|it| fragment(it).is_some());
    });
    if !has_fragment {
        return tokens;
    }
    rewrite(tokens, &mut |written, rest| {
        let Some(group) = fragment(&rest[0]) else {
            return 0;
        };
        let (inside, after) = (group.stream(), &rest[1..]);
        if is_punct(after.first(), ':') && is_punct(after.get(1), ':') && has_arguments(&inside) {
            written.extend(quote!(<#group>));
        } else if can_split(&inside, written.last(), after) {
            let mut brackets = Group::new(Delimiter::Parenthesis, protect(inside));
            // They are ours, so no lint calls them needless.
            brackets.set_span(Span::mixed_site().located_at(group.span()));
            written.push(brackets.into());
        } else {
            return 0;
        }
        1
    })
}

/// `ty` without the brackets around it, visible or not.
pub fn ungrouped(ty: &Type) -> &Type {
    match ty {
        Type::Group(it) => ungrouped(&it.elem),
        Type::Paren(it) => ungrouped(&it.elem),
        other => other,
    }
}

fn fragment(tree: &TokenTree) -> Option<&Group> {
    match tree {
        TokenTree::Group(group) if group.delimiter() == Delimiter::None => Some(group),
        _ => None,
    }
}

/// Whether `inside` is a type such as `Vec<u8>` or `&str`, which cannot begin a path as it is.
fn has_arguments(inside: &TokenStream) -> bool {
    syn::parse2(inside.clone()).is_ok_and(|ty| match ungrouped(&ty) {
        Type::Path(it) => {
            it.qself.is_none() && it.path.get_ident().is_none() && {
                it.path.segments.iter().any(|it| !it.arguments.is_none())
            }
        }
        _ => true,
    })
}

fn can_split(inside: &TokenStream, before: Option<&TokenTree>, after: &[TokenTree]) -> bool {
    let is_one_of = |tree, marks: &str| marks.chars().any(|mark| is_punct(tree, mark));
    let next = after.first();
    let is_arrow = is_punct(next, '=') && is_punct(after.get(1), '>');
    let ends = next.is_none() || is_one_of(next, ",;") || is_arrow;
    let is_called =
        matches!(next, Some(TokenTree::Group(it)) if it.delimiter() != Delimiter::Brace);
    let has_suffix = is_called || is_one_of(next, ".?");
    // A `=` or a `>` may also be the end of a comparison, so these count as neighbours.
    let is_alone = ends && (before.is_none() || is_one_of(before, ",;:"));
    if is_alone {
        return false;
    }
    let Ok(mut expression) = syn::parse2::<Expr>(inside.clone()) else {
        let is_sum = |ty| matches!(ty, Type::TraitObject(it) if it.bounds.len() > 1);
        let is_choice = |pattern| matches!(pattern, Pat::Or(_));
        return syn::parse2(inside.clone()).is_ok_and(is_sum)
            || (Pat::parse_multi.parse2(inside.clone())).is_ok_and(is_choice);
    };
    while let Expr::Group(group) = expression {
        expression = *group.expr;
    }
    match expression {
        Expr::Binary(_) | Expr::Cast(_) | Expr::Range(_) | Expr::Assign(_) | Expr::Struct(_) => {
            true
        }
        Expr::Closure(_) | Expr::Return(_) | Expr::Break(_) => !ends,
        Expr::Unary(_) | Expr::Reference(_) | Expr::RawAddr(_) => has_suffix,
        Expr::Lit(_) => has_suffix && inside.to_string().starts_with('-'),
        Expr::Field(_) => is_called,
        // At the start of a statement these would end it.
        Expr::Block(_) | Expr::If(_) | Expr::Match(_) | Expr::Unsafe(_) | Expr::Loop(_) => {
            !ends && is_one_of(next, "+-*/%^&|<>=")
        }
        _ => false,
    }
}
