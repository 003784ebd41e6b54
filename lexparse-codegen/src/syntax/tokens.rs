//! Small jobs on raw tokens.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};
use syn::Lifetime;

/// Whether `tree` is the punctuation `character`.
pub fn is_punct(tree: Option<&TokenTree>, character: char) -> bool {
    matches!(tree, Some(TokenTree::Punct(punct)) if punct.as_char() == character)
}

/// Whether `trees` ends in `::`, so that a name after it is not looked up in scope.
pub fn ends_in_path(trees: &[TokenTree]) -> bool {
    matches!(trees, [.., first, second] if is_punct(Some(first), ':') && is_punct(Some(second), ':'))
}

/// Calls `visitor` on the contents of `tokens` and of each group inside.
pub fn each_level(tokens: TokenStream, visitor: &mut impl FnMut(&[TokenTree])) {
    let trees: Vec<_> = tokens.into_iter().collect();
    visitor(&trees);
    for tree in trees {
        if let TokenTree::Group(group) = tree {
            each_level(group.stream(), visitor);
        }
    }
}

/// Rewrites `tokens` and each group inside. `rewrite` gets what has been written at this level and
/// what is left, and says how many trees it has dealt with. It is called again after those.
pub fn rewrite(
    tokens: TokenStream,
    rewrite_at: &mut impl FnMut(&mut Vec<TokenTree>, &[TokenTree]) -> usize,
) -> TokenStream {
    let trees: Vec<_> = tokens.into_iter().collect();
    let (mut written, mut rest) = (Vec::new(), &trees[..]);
    while let Some(first) = rest.first() {
        let used = rewrite_at(&mut written, rest);
        if used == 0 {
            written.push(match first {
                TokenTree::Group(old) => {
                    let mut new = Group::new(old.delimiter(), rewrite(old.stream(), rewrite_at));
                    new.set_span(old.span());
                    new.into()
                }
                other => other.clone(),
            });
        }
        rest = &rest[used.max(1)..];
    }
    written.into_iter().collect()
}

/// Replaces each name in `tokens` that `replacement` knows, unless it follows `::` or is a lifetime.
pub fn substitute(
    tokens: TokenStream,
    mut replacement: impl FnMut(&Ident) -> Option<TokenStream>,
) -> TokenStream {
    rewrite(tokens, &mut |written, rest| match &rest[0] {
        TokenTree::Ident(name) if !ends_in_path(written) && !is_punct(written.last(), '\'') => {
            replacement(name)
                .map(|new| written.extend(new))
                .map_or(0, |()| 1)
        }
        _ => 0,
    })
}

/// The parts of `tokens` between commas, but for empty ones.
pub fn split_at_commas(tokens: TokenStream) -> Vec<TokenStream> {
    let trees = Vec::from_iter(tokens);
    let parts = trees.split(|tree| is_punct(Some(tree), ','));
    let parts = parts.filter(|part| !part.is_empty());
    parts.map(|part| part.iter().cloned().collect()).collect()
}

/// The type `tokens`, with each `'_` and each `&` that has no lifetime given the one that `name`
/// makes for that place. Those in the signature of a function are its own, and stay.
pub fn name_elided(tokens: &impl ToTokens, mut name: impl FnMut(Span) -> Lifetime) -> TokenStream {
    rewrite(tokens.to_token_stream(), &mut |written, rest| match rest {
        [TokenTree::Ident(word), TokenTree::Group(_), ..]
            if ["fn", "Fn", "FnMut", "FnOnce"].iter().any(|it| word == it) =>
        {
            let len = signature_len(rest);
            written.extend_from_slice(&rest[..len]);
            len
        }
        [mark, TokenTree::Ident(word), ..] if is_punct(Some(mark), '\'') && word == "_" => {
            written.extend(name(word.span()).into_token_stream());
            2
        }
        [mark, next, ..] if is_punct(Some(mark), '&') && !is_punct(Some(next), '\'') => {
            let lifetime = name(mark.span());
            written.extend(quote_spanned!(mark.span()=> &#lifetime));
            1
        }
        // Neither a constant nor the input of a macro is a type.
        [TokenTree::Group(it), ..]
            if it.delimiter() == Delimiter::Brace || is_punct(written.last(), '!') =>
        {
            written.push(rest[0].clone());
            1
        }
        // The length of an array is an expression.
        [mark, ..] if is_punct(Some(mark), ';') => {
            written.extend_from_slice(rest);
            rest.len()
        }
        _ => 0,
    })
}

/// How many of `trees` the `fn(…) -> …` at their start takes.
fn signature_len(trees: &[TokenTree]) -> usize {
    let mut depth = 0;
    let ends = |pair: &[TokenTree]| {
        let is = |mark| is_punct(pair.last(), mark);
        depth += i32::from(is('<')) - i32::from(is('>') && !is_punct(pair.first(), '-'));
        depth < 0 || (depth == 0 && (is(',') || is('+')))
    };
    (trees.windows(2).position(ends)).map_or(trees.len(), |before| before + 1)
}

/// Whether `r#` may go before `word`.
pub(crate) fn can_be_raw(word: &str) -> bool {
    !["self", "Self", "super", "crate", "_"].contains(&word)
}

/// `name` as an item can have it. A grammar may use a keyword, and a few of those have no raw form.
pub(crate) fn item_name(name: &Ident) -> Ident {
    let text = name.to_string();
    match &*text {
        word if !can_be_raw(word) => Ident::new(&(text + "_"), name.span()),
        _ if syn::parse2::<Ident>(name.to_token_stream()).is_ok() => name.clone(),
        _ => Ident::new_raw(&text, name.span()),
    }
}
