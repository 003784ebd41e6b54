//! Text for a sequence of tokens: the lexer's automaton, run backwards from what it should yield.

use std::collections::{HashMap, VecDeque};

use fastrand::Rng;
use lexparse_core::grammar::TerminalId;
use lexparse_core::id::IdVec;
use lexparse_core::lexer::{ModeId, Neighbour, RuleId, StateId};

use super::{Lexicon, Modes, Token, Yield};
use crate::theory::recogniser::Recogniser;
use crate::theory::sentences::up_to;

/// How many texts and separators are tried for one token.
const ATTEMPTS: usize = 12;
/// The most symbols in a token beyond what its pattern needs.
const EXTRA_SYMBOLS: usize = 4;

/// Writes tokens as text.
#[derive(Debug)]
pub struct Speller<'a> {
    lexicon: &'a Lexicon,
    predecessors: IdVec<StateId, Vec<StateId>>,
    /// For each rule so far, how far each state is from one in which the rule wins.
    distances: HashMap<RuleId, IdVec<StateId, Option<u32>>>,
}

impl<'a> Speller<'a> {
    /// A speller for the tokens of `lexicon`.
    pub fn new(lexicon: &'a Lexicon) -> Self {
        let states = &lexicon.automaton.dfa.states;
        let mut predecessors = IdVec::<StateId, Vec<_>>::filled(Vec::new(), states.len());
        for (id, state) in states.entries() {
            for target in state.successors() {
                if predecessors[target].last() != Some(&id) {
                    predecessors[target].push(id);
                }
            }
        }
        Self {
            lexicon,
            predecessors,
            distances: HashMap::new(),
        }
    }

    /// Whether some rule yields `terminal`.
    pub fn can_spell(&self, terminal: TerminalId) -> bool {
        self.lexicon
            .effects
            .iter()
            .any(|effect| effect.0 == Yield::Token(terminal))
    }

    /// A text that lexes as just `terminals`, for a contextual `parser` if there is one.
    pub fn spell(
        &mut self,
        terminals: &[TerminalId],
        parser: Option<&Recogniser>,
        rng: &mut Rng,
    ) -> Option<String> {
        let lexicon = self.lexicon;
        let reads_as = |tokens: Vec<Token>, wanted: &[TerminalId]| {
            tokens
                .iter()
                .map(Token::terminal)
                .eq(wanted.iter().copied().map(Some))
        };
        let (mut text, mut modes) = (Vec::new(), Modes::new());
        // Where the last token's text starts. The next one must not run into it.
        let mut last = (0, Modes::new());
        for (index, &terminal) in terminals.iter().enumerate() {
            let (end, before) = (text.len(), modes.clone());
            // If none reads back here, context or what follows may yet make the first one right.
            for attempt in (0..ATTEMPTS).chain([0]).enumerate() {
                text.truncate(end);
                modes = before.clone();
                match attempt.1 % 4 {
                    0 if index > 0 => text.push(b' '),
                    2 => text.push(b'\n'),
                    3 => _ = self.append(Yield::Skip, false, &mut text, &mut modes, rng),
                    _ => {}
                }
                let written = self.append_token(terminal, &mut text, &mut modes, rng);
                let tokens = lexicon.tokens_from(&text, last.0, last.1.clone());
                if written
                    && (attempt.0 == ATTEMPTS
                        || reads_as(tokens, &terminals[index.saturating_sub(1)..=index]))
                {
                    break;
                }
            }
            last = (end, before);
        }
        ["", "\n", " "].into_iter().find_map(|ending| {
            let text = String::from_utf8(text.clone()).ok()? + ending;
            reads_as(lexicon.tokens(text.as_bytes(), parser.cloned()), terminals).then_some(text)
        })
    }

    /// A flex lexer often builds one token from several matches, of which only the last yields it.
    fn append_token(
        &mut self,
        terminal: TerminalId,
        text: &mut Vec<u8>,
        modes: &mut Modes,
        rng: &mut Rng,
    ) -> bool {
        for _ in 0..3 {
            if self
                .append(Yield::Token(terminal), false, text, modes, rng)
                .is_some()
            {
                return true;
            }
            self.append(Yield::Skip, true, text, modes, rng);
        }
        false
    }

    /// Appends a match of some active rule that yields `wanted`. A skip changes mode only if `moves`.
    fn append(
        &mut self,
        wanted: Yield,
        moves: bool,
        text: &mut Vec<u8>,
        modes: &mut Modes,
        rng: &mut Rng,
    ) -> Option<()> {
        let lexicon = self.lexicon;
        let rules = lexicon.spec.rules.entries().filter(|(id, rule)| {
            lexicon.effects[*id].0 == wanted
                && rule.modes.contains(&modes.current)
                && (wanted != Yield::Skip || rule.change.is_some() == moves)
        });
        let mut rules: Vec<_> = rules.collect();
        let is_plain = |(id, _): &(RuleId, _)| !lexicon.callbacks.contains(id);
        if wanted == Yield::Skip || rules.iter().any(is_plain) {
            rules.retain(is_plain);
        }
        let (id, rule) = rules[up_to(rules.len().checked_sub(1)?, rng)];
        let matched = self.sample(
            id,
            modes.current,
            Neighbour::of(text.last().map(|&byte| byte.into())),
            rng,
        )?;
        text.extend(&matched[..lexicon.kept(id, &matched)]);
        modes.change(rule.change, 0..0).then_some(())
    }

    /// A short random match of `rule`, in printable ASCII as far as the pattern allows.
    fn sample(
        &mut self,
        rule: RuleId,
        mode: ModeId,
        before: Neighbour,
        rng: &mut Rng,
    ) -> Option<Vec<u8>> {
        let automaton = &self.lexicon.automaton;
        let distances = self
            .distances
            .entry(rule)
            .or_insert_with(|| distances(self.lexicon, &self.predecessors, rule));
        let mut state = automaton.dfa.mode_starts(mode)[before as usize];
        let (mut text, mut room) = (
            Vec::new(),
            distances[state]? + up_to(EXTRA_SYMBOLS, rng) as u32,
        );
        loop {
            let next = |symbol| automaton.dfa.states[state].next[automaton.alphabet.class(symbol)];
            let fits = |&symbol: &u32| {
                next(symbol)
                    .and_then(|next| distances[next])
                    .is_some_and(|distance| distance < room)
            };
            let mut symbols: Vec<_> = (0x20..0x7F).filter(fits).collect();
            // Two digits fit every integer type that the token's field may have.
            let is_number = text.len() > 1 && text.iter().all(u8::is_ascii_digit);
            if distances[state] == Some(0) && (symbols.is_empty() || is_number) {
                return Some(text);
            } else if symbols.is_empty() {
                symbols.extend(
                    automaton
                        .alphabet
                        .classes
                        .ids()
                        .map(|class| automaton.alphabet.example(class))
                        .filter(fits),
                );
            }
            let symbol = symbols[up_to(symbols.len().checked_sub(1)?, rng)];
            (state, room) = (next(symbol)?, room - 1);
            match self.lexicon.spec.utf8 {
                true => text.extend(char::from_u32(symbol)?.to_string().bytes()),
                false => text.push(symbol as u8),
            }
        }
    }
}

fn distances(
    lexicon: &Lexicon,
    predecessors: &IdVec<StateId, Vec<StateId>>,
    rule: RuleId,
) -> IdVec<StateId, Option<u32>> {
    let states = &lexicon.automaton.dfa.states;
    let matching = || {
        states.entries().filter(|(_, state)| {
            state
                .matches
                .iter()
                .any(|found| found.rule == rule && !found.is_context)
        })
    };
    let mut goals: VecDeque<_> = matching()
        .filter(|(_, state)| state.matches[0].rule == rule)
        .map(|(id, _)| (id, 0))
        .collect();
    if goals.is_empty() {
        // It wins only where context rules the others out.
        goals.extend(matching().map(|(id, _)| (id, 0)));
    }
    let mut distances = IdVec::filled(None, states.len());
    while let Some((state, distance)) = goals.pop_front() {
        if distances[state].is_none() {
            distances[state] = Some(distance);
            goals.extend(predecessors[state].iter().map(|&from| (from, distance + 1)));
        }
    }
    distances
}
