//! Small jobs on raw tokens.

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};

/// How deeply brackets may nest, and how many operators may come in a row. Reading recurses on both.
const MAX_NESTING: usize = 128;

/// How many operators one expression or type may have. Each can be another level of recursion.
const MAX_CHAIN: usize = 1_000;
const PREFIXES: [&str; 7] = ["return", "break", "yield", "become", "if", "match", "while"];

/// Refuses input that could overflow the stack of whatever reads it.
pub fn check_nesting(tokens: &TokenStream) -> syn::Result<()> {
    // Each open group, with the length of the chain that leads to it.
    let mut open = vec![(tokens.clone().into_iter(), 0)];
    let (mut in_a_row, mut chain) = (0, 0);
    while let Some((innermost, outer)) = open.last_mut() {
        let Some(tree) = innermost.next() else {
            chain = *outer;
            open.pop();
            continue;
        };
        let is_operator = matches!(tree, TokenTree::Punct(_));
        in_a_row = if is_operator { in_a_row + 1 } else { 0 };
        chain = match &tree {
            TokenTree::Punct(punct) if ",;#".contains(punct.as_char()) => *outer,
            TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => *outer,
            TokenTree::Ident(word) => chain + usize::from(PREFIXES.contains(&&*word.to_string())),
            _ => chain + usize::from(is_operator),
        };
        if let TokenTree::Group(group) = &tree {
            open.push((group.stream().into_iter(), chain));
        }
        let message = if open.len() > MAX_NESTING || in_a_row > MAX_NESTING {
            format!("this nests more than {MAX_NESTING} deep, which is the limit")
        } else if chain > MAX_CHAIN {
            format!("this has more than {MAX_CHAIN} operators with no comma, which is the limit")
        } else {
            continue;
        };
        return Err(syn::Error::new(tree.span(), message));
    }
    Ok(())
}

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
