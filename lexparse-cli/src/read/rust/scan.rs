//! Finds the uses of the macros in a Rust file.
//!
//! This walks token trees and leaves the rest of the file unparsed, so it finds a grammar inside a
//! function, and in a file that does not compile for other reasons.

use proc_macro2::{Delimiter, TokenStream, TokenTree};

use crate::limits;
use crate::read::Fault;

/// Which macro is used.
#[derive(Clone, Debug)]
pub enum Form {
    /// `#[derive(Lexer)]` on the item.
    Lexer,
    /// `grammar!` around the tokens.
    Grammar,
    /// `#[derive(Parser)]` on the item.
    Derive,
    /// `#[syntax]` with these arguments on the item.
    Syntax(TokenStream),
}

/// A use of a macro.
#[derive(Clone, Debug)]
pub struct Use {
    /// Which macro.
    pub form: Form,
    /// The name of the enum, module or parser.
    pub name: String,
    /// What the macro gets.
    pub tokens: TokenStream,
    /// The blocks around it, outermost first, each by its name and place.
    pub scope: Vec<(String, usize)>,
}

impl Use {
    /// Its name, after those of the modules and functions around it.
    pub fn path(&self) -> String {
        let names = self.scope.iter().map(|block| &block.0).chain([&self.name]);
        names
            .filter(|name| !name.is_empty())
            .cloned()
            .collect::<Vec<_>>()
            .join("::")
    }
}

/// What a file has.
#[derive(Debug, Default)]
pub struct Contents {
    /// The uses of the macros.
    pub uses: Vec<Use>,
    /// The words of each `use` declaration.
    pub imports: Vec<Vec<String>>,
}

/// Scans `text`.
pub fn scan(text: &str) -> Result<Contents, Fault> {
    let shebang = text
        .lines()
        .next()
        .filter(|line| line.starts_with("#!/"))
        .map_or(0, str::len);
    let tokens = (" ".repeat(shebang) + &text[shebang..]).parse().map_err(
        |error: proc_macro2::LexError| {
            let start = error.span().byte_range().start;
            Fault::new(start..start + 1, "this is not valid Rust")
                .help("look for a bracket, quote or comment that is not closed")
        },
    )?;
    let mut contents = Contents::default();
    contents.block(tokens, &mut Vec::new())?;
    contents
        .uses
        .iter()
        .try_for_each(|found| check_chains(found.tokens.clone()))?;
    Ok(contents)
}

/// `syn` recurses on chains such as `|a| |b| x`, which nest without any bracket.
fn check_chains(tokens: TokenStream) -> Result<(), Fault> {
    let mut pending = vec![(tokens, 0)];
    while let Some((tokens, outer)) = pending.pop() {
        let mut length = outer;
        for tree in tokens {
            length += 1;
            if length > limits::EXPRESSION_TOKENS {
                let message = format!(
                    "this expression is past the limit of {} tokens",
                    limits::EXPRESSION_TOKENS
                );
                return Err(
                    Fault::new(tree.span().byte_range(), message).help("move it into a function")
                );
            }
            if let TokenTree::Group(group) = &tree {
                pending.push((group.stream(), length));
            }
            // Each line of a doc comment is an attribute.
            if is(&tree, ",") || is(&tree, ";") || is(&tree, "#") || braces(&tree) {
                length = outer;
            }
        }
    }
    Ok(())
}

fn is(tree: &TokenTree, text: &str) -> bool {
    match tree {
        TokenTree::Ident(ident) => ident == text,
        TokenTree::Punct(punct) => text.chars().eq([punct.as_char()]),
        _ => false,
    }
}

fn braces(tree: &TokenTree) -> bool {
    matches!(tree, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace)
}

/// Every identifier in `trees`, at any depth.
fn words(trees: &[TokenTree]) -> Vec<String> {
    let (mut words, mut pending): (_, Vec<_>) = (Vec::new(), trees.iter().rev().cloned().collect());
    while let Some(tree) = pending.pop() {
        match tree {
            TokenTree::Ident(ident) => words.push(ident.to_string()),
            TokenTree::Group(group) => {
                pending.extend(Vec::from_iter(group.stream()).into_iter().rev())
            }
            _ => {}
        }
    }
    words
}

/// The word after the first of `keywords` among `trees`.
fn name_after(trees: &[TokenTree], keywords: &[&str]) -> Option<String> {
    let pair = trees
        .windows(2)
        .find(|pair| keywords.iter().any(|keyword| is(&pair[0], keyword)))?;
    matches!(pair[1], TokenTree::Ident(_)).then(|| pair[1].to_string())
}

impl Contents {
    fn block(
        &mut self,
        tokens: TokenStream,
        scope: &mut Vec<(String, usize)>,
    ) -> Result<(), Fault> {
        let trees = Vec::from_iter(tokens);
        for statement in trees.split_inclusive(|tree| is(tree, ";")) {
            if let Some(at) = statement.iter().position(|tree| is(tree, "use")) {
                self.imports.push(words(&statement[at + 1..]));
            }
        }
        for item in trees.split_inclusive(|tree| is(tree, ";") || braces(tree)) {
            self.item(item, scope);
            for (at, tree) in item.iter().enumerate() {
                let TokenTree::Group(group) = tree else {
                    continue;
                };
                if let [.., name, bang] = &item[..at]
                    && is(name, "grammar")
                    && is(bang, "!")
                {
                    let name = name_after(&Vec::from_iter(group.stream()), &["parser"])
                        .unwrap_or_default();
                    self.uses.push(Use {
                        form: Form::Grammar,
                        name,
                        tokens: group.stream(),
                        scope: scope.clone(),
                    });
                } else if scope.len() >= limits::NESTING {
                    let message = format!(
                        "brackets nest deeper here than the limit of {}",
                        limits::NESTING
                    );
                    return Err(Fault::new(group.span_open().byte_range(), message));
                } else if !item[at.saturating_sub(3)..at].iter().any(|tree| {
                    ["macro_rules", "quote", "stringify"]
                        .iter()
                        .any(|name| is(tree, name))
                }) {
                    let name = name_after(item, &["mod", "fn"])
                        .filter(|_| braces(tree))
                        .unwrap_or_default();
                    scope.push((name, group.span().byte_range().start));
                    self.block(group.stream(), scope)?;
                    scope.pop();
                }
            }
        }
        Ok(())
    }

    /// Records `item` if one of its attributes is ours.
    fn item(&mut self, mut item: &[TokenTree], scope: &[(String, usize)]) {
        while let [hash, bang, _, rest @ ..] = item
            && is(hash, "#")
            && is(bang, "!")
        {
            item = rest;
        }
        let Some(name) = name_after(item, &["enum", "struct", "mod"]) else {
            return;
        };
        let attributes = item.as_chunks().0.iter().map_while(|pair| match pair {
            [hash, TokenTree::Group(group)] if is(hash, "#") => {
                Some(Vec::from_iter(group.stream()))
            }
            _ => None,
        });
        let attributes: Vec<_> = attributes.collect();
        let mut add = |form, tokens| {
            self.uses.push(Use {
                form,
                name: name.clone(),
                tokens,
                scope: scope.to_vec(),
            })
        };
        for (index, attribute) in attributes.iter().enumerate() {
            let [.., last, TokenTree::Group(arguments)] = &attribute[..] else {
                continue;
            };
            let derives =
                |name: &str| is(last, "derive") && words(attribute).iter().any(|word| word == name);
            if derives("Lexer") {
                add(Form::Lexer, item.iter().cloned().collect());
            }
            // Other crates have a `Parser` derive too, and ours needs its `#[parser]`.
            if derives("Parser")
                && attributes
                    .iter()
                    .any(|other| other.first().is_some_and(|first| is(first, "parser")))
            {
                add(Form::Derive, item.iter().cloned().collect());
            }
            if is(last, "syntax") {
                add(
                    Form::Syntax(arguments.stream()),
                    item[..2 * index]
                        .iter()
                        .chain(&item[2 * index + 2..])
                        .cloned()
                        .collect(),
                );
            }
        }
    }
}
