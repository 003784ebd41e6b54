//! The items under `#[syntax]` as Rust: what rustc is to see of them, and what they have in scope.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::{Attribute, Data, DeriveInput, Fields, Ident, Item, ItemMod, Meta, UseTree};

use crate::syntax::cfg;

/// The attributes that only the grammar understands.
const HELPERS: [&str; 8] = [
    "rule", "prec", "prefer", "rank", "mistake", "name", "inline", "span",
];

/// Those of typed nodes. In a grammar without them, they are left to other macros.
const NODE_HELPERS: [&str; 2] = ["kind", "transparent"];

pub(super) fn is_for_nodes(attribute: &Attribute) -> bool {
    NODE_HELPERS.iter().any(|it| attribute.path().is_ident(it))
}

/// Removes the attributes that rustc would not know from the types in `module`.
pub fn strip_module(module: &mut ItemMod, has_nodes: bool) {
    let helpers = [&HELPERS[..], if has_nodes { &NODE_HELPERS } else { &[] }].concat();
    let strip = |attributes: &mut Vec<Attribute>| {
        *attributes = (attributes.iter())
            .filter_map(|it| {
                let kept = without_helpers(it.meta.to_token_stream(), &helpers)?;
                let mut it = it.clone();
                if it.path().is_ident("cfg_attr") {
                    it.meta = syn::parse2(kept).ok()?;
                }
                Some(it)
            })
            .collect();
    };
    let strip_fields = |fields: &mut Fields| fields.iter_mut().for_each(|it| strip(&mut it.attrs));
    for item in module.content.iter_mut().flat_map(|(_, items)| items) {
        match item {
            Item::Enum(item) => {
                strip(&mut item.attrs);
                for variant in &mut item.variants {
                    strip(&mut variant.attrs);
                    strip_fields(&mut variant.fields);
                }
            }
            Item::Struct(item) => {
                strip(&mut item.attrs);
                strip_fields(&mut item.fields);
            }
            _ => {}
        }
    }
}

/// What is left of the attribute `meta`, which may be a `cfg_attr` around others.
fn without_helpers(meta: TokenStream, helpers: &[&str]) -> Option<TokenStream> {
    let path = syn::parse2::<Meta>(meta.clone()).map(|it| it.path().clone());
    if path.is_ok_and(|path| helpers.iter().any(|it| path.is_ident(it))) {
        return None;
    }
    match cfg::call(meta.clone()) {
        Some((name, mut parts)) if name == "cfg_attr" && !parts.is_empty() => {
            let kept: Vec<_> = parts
                .drain(1..)
                .filter_map(|it| without_helpers(it, helpers))
                .collect();
            (!kept.is_empty()).then(|| quote!(#name(#(#parts)*, #(#kept),*)))
        }
        _ => Some(meta),
    }
}

/// `item` without the variants and fields that a `#[cfg]` leaves out.
pub(super) fn configured(mut item: DeriveInput) -> DeriveInput {
    let configure = |fields: &mut Fields| {
        let list = match fields {
            Fields::Named(it) => &mut it.named,
            Fields::Unnamed(it) => &mut it.unnamed,
            Fields::Unit => return,
        };
        *list = (std::mem::take(list).into_iter())
            .filter(|it| cfg::is_on(&it.attrs))
            .collect();
    };
    match &mut item.data {
        Data::Enum(data) => {
            let all = std::mem::take(&mut data.variants).into_iter();
            data.variants = all.filter(|it| cfg::is_on(&it.attrs)).collect();
            data.variants
                .iter_mut()
                .for_each(|it| configure(&mut it.fields));
        }
        Data::Struct(data) => configure(&mut data.fields),
        Data::Union(_) => {}
    }
    item
}

/// Whether `module` could have `name` in its own scope.
pub(super) fn may_define(module: &ItemMod, name: &Ident) -> bool {
    fn imports(tree: &UseTree, name: &Ident) -> bool {
        match tree {
            UseTree::Path(path) => imports(&path.tree, name),
            UseTree::Name(it) => it.ident == *name,
            UseTree::Rename(it) => it.rename == *name,
            UseTree::Glob(_) => true,
            UseTree::Group(group) => group.items.iter().any(|tree| imports(tree, name)),
        }
    }
    module
        .content
        .iter()
        .flat_map(|(_, items)| items)
        .any(|item| match item {
            Item::Use(item) => imports(&item.tree, name),
            Item::Enum(item) => item.ident == *name,
            Item::Macro(_) => true,
            _ => false,
        })
}
