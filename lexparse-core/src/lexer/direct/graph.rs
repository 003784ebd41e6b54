//! From states over classes to nodes over bytes. Every jump to a node is still [`Jump::Inline`].

use super::keywords::Reduced;
use super::{ByteSet, Edge, Input, Jump, Lookahead, Node, NodeId};
use crate::id::IdVec;
use crate::lexer::{Automaton, ClassId, Dfa, EntryId, Match, ModeId, Neighbour};
use crate::lexer::{RuleId, Spec, StateId};

/// More nodes, or nodes further from a start, would cost rustc too much time and stack.
const MAX_NODES: usize = 256;
const MAX_DEPTH: usize = 40;

/// Streams rely on this: it bounds how far past a match the code may have looked.
const MAX_TAIL_LEN: usize = 40;

/// The last match on the ways into a state.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fallback {
    Unreached,
    /// On every way it is a match of this rule, at the last mark.
    Rule(RuleId),
    /// There may be none, or it depends on the way.
    Unknown,
}

struct Builder<'a> {
    spec: &'a Spec,
    automaton: &'a Automaton,
    reduced: &'a Reduced,
    /// The bytes that are symbols by themselves, by class.
    bytes: IdVec<ClassId, ByteSet>,
    /// The classes with characters beyond ASCII.
    wide: Vec<ClassId>,
    fallbacks: IdVec<StateId, Fallback>,
    node_of: IdVec<StateId, Option<NodeId>>,
    /// The state of each node, and its distance from a start.
    queue: IdVec<NodeId, (StateId, usize)>,
    /// Whether bytes beyond ASCII lead to more nodes. If those cannot all fit, none are made.
    follows_utf8: bool,
}

/// The nodes, and where each mode starts by the neighbour before.
pub(super) fn build(
    spec: &Spec,
    automaton: &Automaton,
    reduced: &Reduced,
) -> (IdVec<NodeId, Node>, IdVec<ModeId, [Jump; 5]>) {
    let (alphabet, dfa) = (&automaton.alphabet, &reduced.dfa);
    let mut bytes = IdVec::filled(ByteSet::default(), alphabet.classes.len());
    for byte in 0..=if spec.utf8 { 0x7F } else { 0xFF } {
        bytes[alphabet.class(byte.into())].insert(byte);
    }
    let is_wide = |&class: &ClassId| alphabet.classes[class].last().is_some_and(|r| r.1 > 0x7F);
    let mut builder = Builder {
        spec,
        automaton,
        reduced,
        bytes,
        wide: alphabet
            .classes
            .ids()
            .filter(|class| spec.utf8 && is_wide(class))
            .collect(),
        fallbacks: fallbacks(spec, dfa),
        node_of: IdVec::filled(None, dfa.states.len()),
        queue: IdVec::default(),
        follows_utf8: spec.utf8 || dfa.states.len() <= MAX_NODES,
    };
    let starts = spec.modes.ids().map(|mode| dfa.mode_starts(mode));
    let starts = starts
        .map(|starts| starts.map(|start| builder.jump(start, 0)))
        .collect();
    let mut nodes = IdVec::default();
    while let Some(&(state, depth)) = builder.queue.get(nodes.len()) {
        nodes.push(builder.node(state, depth));
    }
    (nodes, starts)
}

fn fallbacks(spec: &Spec, dfa: &Dfa) -> IdVec<StateId, Fallback> {
    let mut fallbacks = IdVec::filled(Fallback::Unreached, dfa.states.len());
    let mut pending: Vec<_> = spec
        .modes
        .ids()
        .flat_map(|mode| dfa.mode_starts(mode))
        .collect();
    pending
        .iter()
        .for_each(|&start| fallbacks[start] = Fallback::Unknown);
    while let Some(state) = pending.pop() {
        let after = match dfa.states[state].matches.first() {
            Some(found) if found.is_certain(spec) => Fallback::Rule(found.rule),
            Some(_) => Fallback::Unknown,
            None => fallbacks[state],
        };
        for next in dfa.states[state].successors() {
            let joined = match fallbacks[next] {
                Fallback::Unreached => after,
                same if same == after => same,
                _ => Fallback::Unknown,
            };
            if std::mem::replace(&mut fallbacks[next], joined) != joined {
                pending.push(next);
            }
        }
    }
    fallbacks
}

impl Builder<'_> {
    /// The jump to `state`, which gets a node if it needs one and there is room.
    fn jump(&mut self, id: StateId, depth: usize) -> Jump {
        let state = &self.reduced.dfa.states[id];
        if let Some(node) = self.node_of[id] {
            return Jump::Inline(node);
        }
        if let [only] = state.matches[..]
            && only.is_certain(self.spec)
            && state.successors().next().is_none()
        {
            return Jump::Accept(only.rule);
        }
        if self.queue.len() >= MAX_NODES || depth > MAX_DEPTH {
            return Jump::GiveUp;
        }
        let node = self.queue.push((id, depth));
        self.node_of[id] = Some(node);
        Jump::Inline(node)
    }

    /// The inputs of `id`, by the state that they lead to. `None` means giving up.
    fn inputs(&self, id: StateId) -> Vec<(Option<StateId>, Input)> {
        let next = &self.reduced.dfa.states[id].next;
        let is_exotic = |class| self.reduced.exotic.binary_search(&(id, class)).is_ok();
        let mut bytes: Vec<(Option<StateId>, ByteSet)> = Vec::new();
        for (class, &set) in self.bytes.entries().filter(|(_, set)| !set.is_empty()) {
            let is_utf8 = || set.union(ByteSet::WIDE) == ByteSet::WIDE;
            let target = match next[class] {
                _ if !self.spec.utf8 && is_exotic(class) => None,
                Some(target) if target != id && !self.follows_utf8 && is_utf8() => None,
                Some(target) => Some(target),
                None => continue,
            };
            match bytes.iter_mut().find(|group| group.0 == target) {
                Some((_, group)) => *group = group.union(set),
                None => bytes.push((target, set)),
            }
        }
        let mut wide: Vec<(Option<StateId>, Vec<ClassId>)> = Vec::new();
        for &class in self
            .wide
            .iter()
            .filter(|&&c| next[c].is_some() || is_exotic(c))
        {
            let target = next[class].filter(|_| !is_exotic(class));
            match wide.iter_mut().find(|group| group.0 == target) {
                Some((_, group)) => group.push(class),
                None => wide.push((target, vec![class])),
            }
        }
        let bytes = bytes
            .into_iter()
            .map(|(to, set)| (to, Input::Bytes(set, Vec::new())));
        let wide = wide
            .into_iter()
            .map(|(to, classes)| match classes == self.wide {
                true => (to, Input::AnyWide),
                false => (to, Input::Wide(classes)),
            });
        bytes.chain(wide).collect()
    }

    /// Follows `state` while one byte alone leads on and nothing matches, adding those to `tail`.
    fn skip_literal(&self, mut state: StateId, tail: &mut Vec<u8>) -> StateId {
        while self.reduced.dfa.states[state].matches.is_empty()
            && tail.len() < MAX_TAIL_LEN
            && let [(Some(next), Input::Bytes(set, _))] = &self.inputs(state)[..]
            && set.len() == 1
        {
            tail.push(set.ranges()[0].0);
            state = *next;
        }
        state
    }

    fn node(&mut self, id: StateId, depth: usize) -> Node {
        let states = &self.reduced.dfa.states;
        let (mut run, mut edges) = (ByteSet::default(), Vec::new());
        for (mut target, mut input) in self.inputs(id) {
            match (&mut input, target) {
                (Input::Bytes(set, _), Some(same)) if same == id => run = run.union(*set),
                (Input::AnyWide, Some(same)) if same == id => run = run.union(ByteSet::WIDE),
                (input, _) => {
                    if let (Input::Bytes(_, tail), Some(state)) = (&mut *input, target) {
                        target = Some(self.skip_literal(state, tail));
                    }
                    let may_return = |next: StateId| {
                        matches!(self.fallbacks[next], Fallback::Rule(_))
                            && states[next].certain_match(self.spec).is_none()
                    };
                    edges.push(Edge {
                        input: input.clone(),
                        marks: !states[id].matches.is_empty() && target.is_some_and(may_return),
                        jump: target.map_or(Jump::GiveUp, |target| self.jump(target, depth + 1)),
                    });
                }
            }
        }
        let (guarded, exit) = self.exit(id);
        Node {
            run,
            edges,
            guarded,
            exit,
            is_loop: false,
            merges: Vec::new(),
        }
    }

    fn exit(&self, id: StateId) -> (Vec<(Lookahead, RuleId)>, Jump) {
        let mut guarded = Vec::new();
        for &found in &self.reduced.dfa.states[id].matches {
            if found.is_certain(self.spec) {
                return (guarded, Jump::Accept(found.rule));
            }
            match self.lookahead(found) {
                Some(lookahead) => guarded.push((lookahead, found.rule)),
                None => return (guarded, Jump::GiveUp),
            }
        }
        match self.fallbacks[id] {
            Fallback::Rule(rule) => (guarded, Jump::Backtrack(rule)),
            Fallback::Unreached | Fallback::Unknown => (guarded, Jump::GiveUp),
        }
    }

    /// The conditions of `found`, if the next byte decides them all.
    fn lookahead(&self, found: Match) -> Option<Lookahead> {
        let contexts = self.automaton.nfa.contexts[found.rule];
        let passes = |byte: Option<u8>| {
            let mut passes = found.next.contains(Neighbour::of(byte.map(u32::from)));
            for (entry, wanted) in contexts.into_iter().zip([true, false]) {
                passes &= entry.map_or(Some(wanted), |entry| self.decides(entry, byte))? == wanted;
            }
            Some(passes)
        };
        let bytes = (0..=255)
            .map(|byte| passes(Some(byte)))
            .collect::<Option<Vec<_>>>()?;
        Some(Lookahead {
            bytes: ByteSet::from_fn(|byte| bytes[usize::from(byte)]),
            at_end: passes(None)?,
        })
    }

    /// Whether the trailing context `entry` matches where `byte` is next, if that decides it.
    fn decides(&self, entry: EntryId, byte: Option<u8>) -> Option<bool> {
        let dfa = &self.automaton.dfa;
        let [start, others @ ..] = dfa.starts[entry];
        let start = &dfa.states[(others == [start; 4]).then_some(start)?];
        let after = Neighbour::of(byte.map(u32::from));
        if start.matches.iter().any(|found| found.next.contains(after)) {
            return Some(true);
        }
        let on_class = |class: ClassId| match start.next[class] {
            Some(next) => dfa.states[next].certain_match(self.spec).map(|_| true),
            None => Some(false),
        };
        match byte {
            None => Some(false),
            Some(0x80..) if self.spec.utf8 => {
                let answer = on_class(self.wide[0]);
                self.wide
                    .iter()
                    .all(|&class| on_class(class) == answer)
                    .then_some(answer?)
            }
            Some(byte) => on_class(self.automaton.alphabet.class(byte.into())),
        }
    }
}
