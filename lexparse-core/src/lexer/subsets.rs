//! The subset construction, with assertions and lazy repeats.
//!
//! A DFA state is a list of *threads*: NFA states that read, accept or assert. An assertion waits
//! in the list until the next symbol is known, together with the kind of the symbol before.
//!
//! The threads of a lazy pattern stay in order of preference, and those behind one that accepts
//! are dropped. That is how the `regex` crate ends a match. All other threads are sorted.

use std::mem;

use super::{Alphabet, ClassId, Dfa, DfaState, Match, Neighbour, Neighbours};
use super::{Nfa, NfaId, NfaState, Spec, StateId};
use crate::diagnostic::Diagnostic;
use crate::id::{Id, IdVec};
use crate::sorted::Order;
use crate::word_interner::WordInterner;

/// The most states that a lexer may have before minimisation.
pub const MAX_STATES: usize = 30_000;

/// Bounds the time too, since states may have many threads or many edges each.
const MAX_WORK: usize = 20_000_000;

struct Builder<'a> {
    spec: &'a Spec,
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    /// Each state's threads, and last its neighbour before.
    keys: WordInterner<StateId>,
    count: usize,
    /// The number of the last closure that visited each NFA state.
    visited: IdVec<NfaId, usize>,
    closures: usize,
    stack: Vec<NfaId>,
    /// For each class, where the threads of the current state go on it.
    moves: IdVec<ClassId, Vec<u64>>,
    work: usize,
}

impl Dfa {
    /// The subsets of `nfa` that some input reaches.
    pub fn new(spec: &Spec, nfa: &Nfa, alphabet: &Alphabet) -> Result<Self, Diagnostic> {
        let mut builder = Builder {
            spec,
            nfa,
            alphabet,
            keys: WordInterner::default(),
            count: 0,
            visited: IdVec::filled(0, nfa.states.len()),
            closures: 0,
            stack: Vec::new(),
            moves: IdVec::filled(Vec::new(), alphabet.classes.len()),
            work: 0,
        };
        let mut starts_of =
            |entry: &NfaId| Neighbour::ALL.map(|side| builder.state(&[entry.index() as u64], side));
        let starts = nfa.entries.iter().map(&mut starts_of).collect();
        let mut states = IdVec::default();
        while states.len() < builder.count {
            if builder.count > MAX_STATES || builder.work > MAX_WORK {
                return Err(builder.too_large());
            }
            states.push(builder.expand(states.next_id()));
        }
        Ok(Self { states, starts })
    }
}

impl Builder<'_> {
    /// The state whose threads start at `seeds`, after a symbol of the kind `before`.
    fn state(&mut self, seeds: &[u64], before: Neighbour) -> StateId {
        let mut key = self.closure(seeds, None);
        let part_of = self.nfa.part_of.as_slice();
        for threads in key.chunk_by_mut(|&a, &b| part_of[a as usize] == part_of[b as usize]) {
            if threads.len() > 1 && !self.nfa.parts[part_of[threads[0] as usize]].is_lazy {
                threads.sort_unstable();
            }
        }
        let before = if self.asserts(&key) {
            before
        } else {
            Neighbour::Other
        };
        key.push(before as u64);
        let (id, is_new) = self.keys.intern(&key);
        self.count += usize::from(is_new);
        id
    }

    fn asserts(&self, threads: &[u64]) -> bool {
        let is_look =
            |&t: &u64| matches!(self.nfa.states[NfaId::new(t as usize)], NfaState::Look(..));
        threads.iter().any(is_look)
    }

    /// The threads that `seeds` reach without reading. Given both neighbours it decides the
    /// assertions; otherwise they are threads.
    fn closure(&mut self, seeds: &[u64], sides: Option<(Neighbour, Neighbour)>) -> Vec<u64> {
        let nfa = self.nfa;
        self.closures += 1;
        let mut threads = Vec::with_capacity(seeds.len() + 4);
        let mut ended_part = usize::MAX;
        for &seed in seeds {
            self.stack.push(NfaId::new(seed as usize));
            while let Some(id) = self.stack.pop() {
                self.work += 1;
                if mem::replace(&mut self.visited[id], self.closures) == self.closures {
                    continue;
                }
                match (&nfa.states[id], sides) {
                    (NfaState::Fork(targets), _) => self.stack.extend(targets.iter().rev()),
                    (&NfaState::Look(look, next), Some((before, after))) => {
                        self.stack.extend(look.holds(before, after).then_some(next));
                    }
                    (state, _) => {
                        let part = nfa.part_of.as_slice()[id.index()];
                        if part != ended_part {
                            threads.push(id.index() as u64);
                        }
                        if matches!(state, NfaState::Accept(_)) && nfa.parts[part].is_lazy {
                            ended_part = part;
                        }
                    }
                }
            }
        }
        threads
    }

    fn expand(&mut self, id: StateId) -> DfaState {
        let mut threads = self.keys.key(id).to_vec();
        let before = Neighbour::ALL[threads.pop().unwrap_or_default() as usize];
        let mut matches = Vec::new();
        if self.asserts(&threads) {
            for after in Neighbour::ALL {
                let decided = self.closure(&threads, Some((before, after)));
                self.advance(&decided, Neighbours(1 << after as u8), &mut matches);
            }
        } else {
            self.advance(&threads, Neighbours::ALL, &mut matches);
        }
        matches.order_by(|found| self.spec.rank(found.rule));
        // It is enough to know that a trailing context matches, not how far.
        let is_final = matches
            .iter()
            .any(|m| m.is_context && m.is_certain(self.spec));

        let mut moves = mem::take(&mut self.moves);
        let mut next = IdVec::filled(None, moves.len());
        // Most classes do what the last did: all letters but one, after part of a keyword.
        let mut last: Option<(&[u64], Neighbour, StateId)> = None;
        for (index, seeds) in moves.iter().enumerate() {
            if seeds.is_empty() || is_final {
                continue;
            }
            let class = ClassId::new(index);
            let side = self.alphabet.neighbour(class);
            let target = match last {
                Some((same, same_side, target)) if same_side == side && same == seeds => target,
                _ => self.state(seeds, side),
            };
            (next[class], last) = (Some(target), Some((&seeds[..], side, target)));
        }
        self.work += moves.len() * 4;
        moves.iter_mut().for_each(Vec::clear);
        self.moves = moves;
        DfaState { next, matches }
    }

    /// Adds the moves and matches of `threads`, when one of `after` comes next.
    fn advance(&mut self, threads: &[u64], after: Neighbours, matches: &mut Vec<Match>) {
        let is_any = after == Neighbours::ALL;
        for &thread in threads {
            match self.nfa.states[NfaId::new(thread as usize)] {
                NfaState::Step(set, next) => {
                    let classes = &self.alphabet.sets[set];
                    self.work += classes.len();
                    for &class in classes {
                        if is_any || after.contains(self.alphabet.neighbour(class)) {
                            self.moves[class].push(next.index() as u64);
                        }
                    }
                }
                NfaState::Accept(rule) => match matches.iter_mut().find(|m| m.rule == rule) {
                    Some(found) => found.next.0 |= after.0,
                    None => matches.push(Match {
                        rule,
                        next: after,
                        is_context: self.nfa.parts[self.nfa.part_of[thread as usize]].is_context,
                    }),
                },
                NfaState::Fork(_) | NfaState::Look(..) => {}
            }
        }
    }

    /// Blames the rule with the most threads in the newest states.
    fn too_large(&self) -> Diagnostic {
        let mut threads = IdVec::filled(0, self.spec.rules.len());
        for state in self.count.saturating_sub(100)..self.count {
            let key = self.keys.key(StateId::new(state));
            for &thread in &key[..key.len() - 1] {
                threads[self.nfa.parts[self.nfa.part_of[thread as usize]].rule] += 1;
            }
        }
        let worst = threads.entries().max_by_key(|&(_, count)| count);
        let rule = &self.spec.rules[worst.map_or(Id::new(0), |(rule, _)| rule)];
        let message = match self.count > MAX_STATES {
            true => format!("the lexer needs more than {MAX_STATES} states"),
            false => format!("the lexer takes more than {MAX_WORK} steps to build"),
        };
        Diagnostic::error(rule.location, message)
            .note(format!(
                "Most of that is for {}. A counted repeat after a loop that matches the same text, \
                 as in `[ab]*a[ab]{{30}}`, doubles the states with each count.",
                rule.name
            ))
            .help("match more loosely, and check the rest in a callback")
    }
}
