//! Refuses input that could overflow the stack of whatever reads it.
//!
//! `syn` recurses on brackets, and on much that nests without any: `Vec<Vec<…>>`, `|a| |b| …`,
//! `a = b = …`. It reads `a + b + …` in a loop, but prints and drops it by recursion, in smaller
//! frames. So both depths are estimated from the tokens, before anything is parsed.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree, token_stream};

/// How deeply code may nest, and how many operators may come in a row.
const MAX_NESTING: usize = 128;
/// How many operators and calls one expression may chain.
const MAX_CHAIN: usize = 2_500;
/// The keywords that a whole expression, type or pattern follows.
const PREFIXES: [&str; 14] = [
    "become", "box", "break", "const", "dyn", "for", "if", "impl", "let", "match", "mut", "return",
    "while", "yield",
];

/// Parses `input`, if it is within the limits.
pub fn read<T: syn::parse::Parse>(input: TokenStream) -> syn::Result<T> {
    check_nesting(&input)?;
    syn::parse2(input)
}

/// Fails at the first token that is past a limit.
pub fn check_nesting(tokens: &TokenStream) -> syn::Result<()> {
    let mut levels = vec![Level::new(tokens.clone(), Depth::default())];
    while let Some(level) = levels.last_mut() {
        let Some(tree) = level.rest.next() else {
            levels.pop();
            continue;
        };
        level.read(&tree);
        let depth = level.depth;
        if depth.nesting.max(level.operators.len()) >= MAX_NESTING {
            let message = format!("this nests more than {MAX_NESTING} deep, which is the limit");
            return Err(syn::Error::new(tree.span(), message));
        }
        if depth.chain > MAX_CHAIN {
            let message =
                format!("this chains more than {MAX_CHAIN} operators, which is the limit");
            return Err(syn::Error::new(tree.span(), message));
        }
        if let TokenTree::Group(group) = tree {
            if group.delimiter() == Delimiter::Brace && level.is_over() {
                level.restart();
            }
            let nesting = depth.nesting + 1;
            levels.push(Level::new(group.stream(), Depth { nesting, ..depth }));
        }
    }
    Ok(())
}

#[derive(Clone, Copy, Default)]
struct Depth {
    nesting: usize,
    chain: usize,
}

/// The inside of one pair of brackets.
struct Level {
    rest: std::iter::Peekable<token_stream::IntoIter>,
    depth: Depth,
    /// The depth at which each statement or element of a list begins.
    base: Depth,
    /// The depth inside each open `<`, to which a comma returns.
    angles: Vec<Depth>,
    /// The nesting before the last `if`, to which an `else` returns.
    before_if: usize,
    /// The punctuation since the last other token.
    operators: String,
    after_operand: bool,
    in_parameters: bool,
}

impl Level {
    fn new(tokens: TokenStream, base: Depth) -> Self {
        Self {
            rest: tokens.into_iter().peekable(),
            depth: base,
            base,
            angles: Vec::new(),
            before_if: base.nesting,
            operators: String::new(),
            after_operand: false,
            in_parameters: false,
        }
    }

    fn read(&mut self, tree: &TokenTree) {
        let mut is_operand = true;
        match tree {
            TokenTree::Punct(punct) => {
                let character = punct.as_char();
                self.punctuation(character, punct.spacing());
                self.operators.push(character);
                self.after_operand = character == '?';
                return;
            }
            TokenTree::Ident(word) if word == "else" => self.depth.nesting = self.before_if,
            TokenTree::Ident(word) if word == "as" => self.depth.chain += 1,
            TokenTree::Ident(word) if word == "move" || word == "async" => is_operand = false,
            TokenTree::Ident(word) if PREFIXES.contains(&word.to_string().as_str()) => {
                if word == "if" {
                    self.before_if = self.depth.nesting;
                }
                self.depth.nesting += 1;
                is_operand = false;
            }
            // Each line of a doc comment is an attribute.
            TokenTree::Group(_) if !self.operators.contains('#') => self.depth.chain += 1,
            _ => {}
        }
        self.operators.clear();
        self.after_operand = is_operand;
    }

    fn punctuation(&mut self, character: char, spacing: Spacing) {
        let previous = self.operators.chars().next_back();
        let next = match self.rest.peek() {
            Some(TokenTree::Punct(next)) if spacing == Spacing::Joint => Some(next.as_char()),
            _ => None,
        };
        match (previous, character, next) {
            (_, ';', _) | (Some('='), '>', _) => self.restart(),
            (_, ',', _) if self.in_parameters => {}
            (_, ',', _) => self.depth = *self.angles.last().unwrap_or(&self.base),
            (_, '|', _) if self.in_parameters => self.in_parameters = false,
            (_, '|', Some('|')) if self.after_operand => {
                self.rest.next();
                self.depth.chain += 1;
            }
            (None | Some(',' | '=' | '>' | '|' | '&'), '|', _) if !self.after_operand => {
                self.in_parameters = true;
                self.depth.nesting += 1;
            }
            (Some('-'), '>', _) | (_, '@', _) | (Some('&'), '\'', _) => self.depth.nesting += 1,
            (None | Some(':'), '<', None | Some('\'' | '&' | '*' | ':')) => {
                self.depth.nesting += 1;
                self.angles.push(self.depth);
            }
            (_, '>', _) if !self.angles.is_empty() => {
                let inside = self.angles.pop().unwrap_or(self.depth);
                self.depth.nesting = inside.nesting - 1;
            }
            (Some('=' | '!' | '<' | '>'), '=', _) | (_, '=', Some('=' | '>')) => {}
            (_, '=', _) => self.depth.nesting += 1,
            (_, '#' | ':' | '!', _) => {}
            _ => self.depth.chain += 1,
        }
    }

    /// Whether the block just read ends its statement or item.
    fn is_over(&mut self) -> bool {
        match self.rest.peek() {
            Some(TokenTree::Ident(word)) => word != "else" && word != "as",
            Some(TokenTree::Punct(punct)) => punct.as_char() == '#',
            Some(TokenTree::Literal(_)) => true,
            Some(TokenTree::Group(_)) | None => false,
        }
    }

    fn restart(&mut self) {
        (self.depth, self.before_if) = (self.base, self.base.nesting);
        self.angles.clear();
        self.in_parameters = false;
    }
}
