//! A parse tree in one flat list, so that no depth of input can overflow the call stack.

use lexparse_core::grammar::{Grammar, ProductionId, Symbol};
use lexparse_core::id::{Id, IdVec};

lexparse_core::id_type! {
    /// A node of a tree. The root is the first.
    pub struct NodeId;
}

/// Which rule of a sentential form is rewritten next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// What a top-down parser follows.
    Leftmost,
    /// What an LR parser follows, backwards.
    Rightmost,
}

/// A rule or a token in a tree.
#[derive(Clone, Debug)]
pub struct Node {
    /// What it is.
    pub symbol: Symbol,
    /// For a token, its index in the input.
    pub token: Option<usize>,
    /// For a rule, the symbols of its production.
    pub children: Vec<NodeId>,
}

/// The productions that take the start rule to a sentence.
#[derive(Clone, Debug)]
pub struct Derivation {
    /// Which rule each production rewrites.
    pub order: Order,
    /// The productions, of which there is at least one.
    pub productions: Vec<ProductionId>,
}

impl Derivation {
    /// The nodes of the tree.
    pub fn tree(&self, grammar: &Grammar) -> IdVec<NodeId, Node> {
        let leaf = |symbol| Node {
            symbol,
            token: None,
            children: Vec::new(),
        };
        let mut nodes = IdVec::<NodeId, _>::default();
        let mut open = vec![nodes.push(leaf(Symbol::Rule(
            grammar.productions[self.productions[0]].rule,
        )))];
        for &production in &self.productions {
            let Some(parent) = open.pop() else { break };
            let symbols = grammar.productions[production].symbols.iter();
            let children: Vec<_> = symbols.map(|&symbol| nodes.push(leaf(symbol))).collect();
            let rules = children
                .iter()
                .filter(|&&child| matches!(nodes[child].symbol, Symbol::Rule(_)));
            match self.order {
                Order::Leftmost => open.extend(rules.rev()),
                Order::Rightmost => open.extend(rules),
            }
            nodes[parent].children = children;
        }
        let (mut pending, mut tokens) = (vec![NodeId::new(0)], 0..);
        while let Some(id) = pending.pop() {
            if let Symbol::Terminal(_) = nodes[id].symbol {
                nodes[id].token = tokens.next();
            }
            pending.extend(nodes[id].children.iter().rev());
        }
        nodes
    }

    /// The form after each production, with up to `reach` symbols on each side of the place where
    /// the next rule is rewritten. `None` stands for symbols that are left out.
    pub fn forms<'a>(
        &'a self,
        grammar: &'a Grammar,
        reach: usize,
    ) -> impl Iterator<Item = Vec<Option<Symbol>>> + 'a {
        let (mut done, mut open) = (Vec::new(), Vec::new());
        self.productions.iter().map(move |&production| {
            let symbols = grammar.productions[production].symbols.iter().copied();
            open.pop();
            match self.order {
                Order::Leftmost => open.extend(symbols.rev()),
                Order::Rightmost => open.extend(symbols),
            }
            while let Some(terminal) = open.pop_if(|symbol| matches!(symbol, Symbol::Terminal(_))) {
                done.push(terminal);
            }
            let near = |side: &[Symbol]| {
                let cut = side.len().saturating_sub(reach);
                let shown = side[cut..].iter().map(|&symbol| Some(symbol));
                (cut > 0)
                    .then_some(None)
                    .into_iter()
                    .chain(shown)
                    .collect::<Vec<_>>()
            };
            let (left, right) = match self.order {
                Order::Leftmost => (near(&done), near(&open)),
                Order::Rightmost => (near(&open), near(&done)),
            };
            left.into_iter().chain(right.into_iter().rev()).collect()
        })
    }
}
