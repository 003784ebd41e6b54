//! Plans the direct code of a lexer, as plain data that the generator only has to spell.
//!
//! The code need not cover the whole automaton. Wherever it would be rare, large or subtle, it
//! *gives up*, and the runtime matches that one token again on the tables. So errors, unbounded
//! backtracking and long trailing context have one implementation, and the code has bounded size.
//!
//! The passes: `keywords` takes keywords out of the automaton, `graph` turns its states into
//! nodes over bytes, and `layout` arranges those as nested blocks and loops.

mod graph;
mod hash;
mod keywords;
mod layout;
mod sets;

pub use hash::{HashedKeyword, KeywordTable};
pub use sets::{ByteSet, Lookahead};

use super::{Automaton, ClassId, ModeId, RuleId, Spec};
use crate::id::{Id, IdVec};

crate::id_type! {
    /// A [`Node`].
    pub struct NodeId;
}

/// Where control goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Jump {
    /// To a node whose code is placed right here, as nothing else leads to it.
    Inline(NodeId),
    /// Forwards, out of the block that the node's code follows.
    Break(NodeId),
    /// Backwards, to the start of a node that is a loop.
    Continue(NodeId),
    /// Through the outer loop to this index of [`Plan::roots`], for a cycle with two ways in.
    Dispatch(usize),
    /// The rule has matched up to here.
    Accept(RuleId),
    /// The rule has matched up to the last mark.
    Backtrack(RuleId),
    /// The tables take over.
    GiveUp,
}

/// A way on from a node.
#[derive(Clone, Debug)]
pub struct Edge {
    /// What it reads.
    pub input: Input,
    /// Whether to mark the position first, since a later node may backtrack to it.
    pub marks: bool,
    /// Where it leads.
    pub jump: Jump,
}

/// What an [`Edge`] reads.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Input {
    /// One of the bytes, and then exactly the tail.
    Bytes(ByteSet, Vec<u8>),
    /// Any character beyond ASCII.
    AnyWide,
    /// A character beyond ASCII of one of these classes.
    Wide(Vec<ClassId>),
}

/// The code of one state.
#[derive(Clone, Debug)]
pub struct Node {
    /// The bytes on which the state loops, to be skipped first.
    pub run: ByteSet,
    /// The ways on, which exclude each other.
    pub edges: Vec<Edge>,
    /// If no edge applies, the first of these rules whose lookahead holds has matched.
    pub guarded: Vec<(Lookahead, RuleId)>,
    /// What happens failing that. It does not lead to a node.
    pub exit: Jump,
    /// Whether some jump continues here.
    pub is_loop: bool,
    /// The nodes that several jumps from this one's code break to, in the order of their code.
    pub merges: Vec<NodeId>,
}

/// The direct code of a lexer.
#[derive(Clone, Debug)]
pub struct Plan {
    /// The nodes.
    pub nodes: IdVec<NodeId, Node>,
    /// The ways in.
    pub roots: Vec<Jump>,
    /// The nodes that several roots lead to, in the order of their code.
    pub merges: Vec<NodeId>,
    /// The index in `roots` for each mode, by the neighbour before the token.
    pub starts: IdVec<ModeId, [usize; 5]>,
    /// The keywords to look for when certain rules have matched.
    pub keywords: Vec<KeywordTable>,
    /// Whether to keep out of stretches that the runtime has memoised, and to give up rather
    /// than backtrack far.
    pub rescans: bool,
}

impl Plan {
    /// The plan for `automaton`.
    pub fn new(spec: &Spec, automaton: &Automaton) -> Self {
        let reduced = keywords::extract(spec, automaton);
        let (nodes, starts) = graph::build(spec, automaton, &reduced);
        let mut plan = Self {
            nodes,
            roots: Vec::new(),
            merges: Vec::new(),
            starts: IdVec::default(),
            keywords: reduced.tables,
            rescans: automaton.rescans(spec),
        };
        plan.lay_out(&starts);
        plan
    }
}

/// Each ASCII byte that is always a whole match of one rule, with that rule.
pub fn sole_bytes(spec: &Spec, automaton: &Automaton) -> Vec<(u8, RuleId)> {
    let Automaton { alphabet, dfa, .. } = automaton;
    let sole_rule = |byte: u8| {
        let targets = dfa.mode_starts(ModeId::new(0));
        let targets = targets.map(|start| dfa.states[start].next[alphabet.class(byte.into())]);
        let state = &dfa.states[targets[0].filter(|_| targets == [targets[0]; 5])?];
        let is_sole = state.matches.len() == 1 && state.successors().next().is_none();
        Some((byte, state.certain_match(spec).filter(|_| is_sole)?))
    };
    let bytes = (0..0x80).filter(|_| spec.modes.len() == 1);
    bytes.filter_map(sole_rule).collect()
}
