//! Small jobs on raw tokens.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};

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
