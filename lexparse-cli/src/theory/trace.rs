//! Three parsers that record each step: LR, table-driven LL(1), and backtracking descent.

use lexparse_core::grammar::{Grammar, ProductionId, Sets, Symbol, TerminalId, TerminalSet};
use lexparse_core::id::IdVec;
use lexparse_core::lr::{Action, Algorithm, Automaton, StateId, Table};

use super::forks::{self, Fate};
use super::recogniser::Recogniser;
use super::tree::{Derivation, Order};
use super::{first, ll1, start_rule};

lexparse_core::id_type! {
    /// A stack, as its top cell. Stacks share their tails, so a step can keep its own for free.
    pub struct CellId;
}

/// One entry of a stack.
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    /// The symbol. The bottom of a stack has the end of input.
    pub symbol: Symbol,
    /// In an LR parser, the state after the symbol.
    pub state: Option<StateId>,
    /// The rest of the stack.
    pub below: Option<CellId>,
}

/// What a parser does in one step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// Pushes the next token and this state.
    Shift(StateId),
    /// Replaces the right side of a production with its rule.
    Reduce(ProductionId),
    /// Replaces a rule with the right side of a production.
    Expand(ProductionId),
    /// Pops the terminal that is also the next token.
    Match(TerminalId),
    /// Goes back to the latest rule that has an alternative left.
    Backtrack,
    /// The input is a sentence.
    Accept,
    /// It is not.
    Error,
}

/// A parser's state, and what it does next.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// The stack.
    pub stack: CellId,
    /// How many tokens have been read.
    pub position: usize,
    /// What it does.
    pub action: Move,
}

/// How a parse ends.
#[derive(Debug)]
pub enum Verdict {
    /// The input is a sentence.
    Accepted(Derivation),
    /// The token at this position cannot continue the input, while these terminals can.
    Rejected(usize, TerminalSet),
    /// The step limit came first.
    OutOfSteps,
}

/// Runs a parser on some tokens, and keeps its steps.
#[derive(Debug)]
pub struct Tracer<'a> {
    grammar: &'a Grammar,
    /// `None` is a token that the grammar does not have.
    input: Vec<Option<TerminalId>>,
    max_steps: usize,
    cells: IdVec<CellId, Cell>,
    /// The steps so far.
    pub steps: Vec<Step>,
}

impl<'a> Tracer<'a> {
    /// A tracer for the first entry point of `grammar`.
    pub fn new(grammar: &'a Grammar, input: Vec<Option<TerminalId>>, max_steps: usize) -> Self {
        Self {
            grammar,
            input,
            max_steps,
            cells: IdVec::default(),
            steps: Vec::new(),
        }
    }

    /// The cells of `stack`, from the top.
    pub fn cells(&self, stack: CellId) -> impl Iterator<Item = Cell> {
        std::iter::successors(Some(self.cells[stack]), |cell| {
            cell.below.map(|below| self.cells[below])
        })
    }

    fn next(&self, position: usize) -> Option<TerminalId> {
        self.input
            .get(position)
            .copied()
            .unwrap_or(Some(TerminalId::END))
    }

    fn push(&mut self, below: Option<CellId>, symbol: Symbol, state: Option<StateId>) -> CellId {
        self.cells.push(Cell {
            symbol,
            state,
            below,
        })
    }

    fn pop(&self, stack: CellId) -> CellId {
        self.cells[stack].below.unwrap_or(stack)
    }

    /// Parses bottom-up, with the winner of each conflict. Under `glr` it takes what `moves` has for
    /// that step, which is a production to reduce or else the shift.
    pub fn lr(&mut self, table: &Table, moves: &[Option<ProductionId>]) -> Verdict {
        let (grammar, automaton) = (self.grammar, &table.automaton);
        let mut stack = self.push(
            None,
            Symbol::Terminal(TerminalId::END),
            Some(automaton.starts[0]),
        );
        let (mut position, mut productions) = (0, Vec::new());
        let top = |cell: Cell| &automaton.states[cell.state.unwrap_or(automaton.starts[0])];
        while self.steps.len() < self.max_steps {
            let next = self.next(position);
            let mut action = next.and_then(|next| top(self.cells[stack]).action(next));
            if self.fork(table, stack, position).is_some() {
                action = match moves.get(self.steps.len()) {
                    Some(&Some(id)) => Some(Action::Reduce(id)),
                    Some(None) => action,
                    None => {
                        action.filter(|it| matches!(*it, Action::Reduce(id) if grammar.accepts(id)))
                    }
                };
            }
            let action = action.map_or(Move::Error, |action| self.move_for(action));
            self.steps.push(Step {
                stack,
                position,
                action,
            });
            match (action, next) {
                (Move::Shift(target), Some(next)) => {
                    stack = self.push(Some(stack), Symbol::Terminal(next), Some(target));
                    position = self.input.len().min(position + 1);
                }
                (Move::Reduce(id), _) => {
                    let production = &grammar.productions[id];
                    stack = production
                        .symbols
                        .iter()
                        .fold(stack, |stack, _| self.pop(stack));
                    let rule = Symbol::Rule(production.rule);
                    stack = self.push(Some(stack), rule, top(self.cells[stack]).successor(rule));
                    productions.push(id);
                }
                (Move::Accept, _) => {
                    productions.reverse();
                    return Verdict::Accepted(Derivation {
                        order: Order::Rightmost,
                        productions,
                    });
                }
                _ => return Verdict::Rejected(position, self.expected_by(automaton, position)),
            }
        }
        Verdict::OutOfSteps
    }

    /// The actions for `stack` at `position`, if a GLR parser has several.
    fn fork(&self, table: &Table, stack: CellId, position: usize) -> Option<Vec<Action>> {
        let actions = forks::actions(table, self.cells[stack].state?, self.next(position)?);
        (table.algorithm == Algorithm::Glr && actions.len() > 1).then_some(actions)
    }

    /// The other actions of the fork at `step`, if it is one, and how each would have ended.
    pub fn branches(&self, table: &Table, step: &Step) -> Vec<(Move, Fate)> {
        let actions = self
            .fork(table, step.stack, step.position)
            .unwrap_or_default();
        let branch = |action| {
            let not_taken = Some(self.move_for(action)).filter(|it| *it != step.action)?;
            let cells = self.cells(step.stack).take(forks::MOST_STATES);
            let mut stack: Vec<_> = cells.filter_map(|cell| cell.state).collect();
            stack.reverse();
            let fate = forks::fate(
                (self.grammar, table),
                &self.input,
                (stack, step.position),
                action,
            );
            Some((not_taken, fate))
        };
        actions.into_iter().filter_map(branch).collect()
    }

    fn move_for(&self, action: Action) -> Move {
        match action {
            Action::Shift(target) => Move::Shift(target),
            Action::Reduce(id) if self.grammar.accepts(id) => Move::Accept,
            Action::Reduce(id) => Move::Reduce(id),
        }
    }

    /// Reductions on the wrong token may have narrowed the last state, so this reads the input anew.
    fn expected_by(&self, automaton: &Automaton, position: usize) -> TerminalSet {
        let mut parser = Recogniser::new(self.grammar, automaton);
        for &terminal in self.input[..position].iter().flatten() {
            parser.feed(terminal);
        }
        let mut expected = self.grammar.no_terminals();
        for terminal in self
            .grammar
            .terminals
            .ids()
            .filter(|&id| parser.accepts(id))
        {
            expected.insert(terminal);
        }
        expected
    }

    /// Parses top-down. With a table, it picks each production; without, all are tried in order.
    pub fn top_down(&mut self, table: Option<&ll1::Table>) -> Verdict {
        let (grammar, sets) = (self.grammar, Sets::new(self.grammar));
        let bottom = self.push(None, Symbol::Terminal(TerminalId::END), None);
        let mut stack = self.push(
            Some(bottom),
            Symbol::Rule(start_rule(grammar, grammar.entries[0])),
            None,
        );
        let (mut position, mut alternative, mut productions) = (0, 0, Vec::new());
        let mut choices = Vec::new();
        // The stacks with which the parser got furthest into the input.
        let (mut furthest, mut arrivals) = (0, vec![stack]);
        while self.steps.len() < self.max_steps {
            let next = self.next(position);
            let action = match (self.cells[stack].symbol, table) {
                (Symbol::Terminal(wanted), _) if next != Some(wanted) => None,
                (Symbol::Terminal(_), _) if stack == bottom => Some(Move::Accept),
                (Symbol::Terminal(wanted), _) => Some(Move::Match(wanted)),
                (Symbol::Rule(rule), Some(table)) => next
                    .and_then(|next| table.rows[rule].get(&next))
                    .map(|cell| Move::Expand(cell[0])),
                (Symbol::Rule(rule), None) => {
                    let all = sets.productive(rule);
                    if alternative + 1 < all.len() {
                        choices.push((stack, position, alternative + 1, productions.len()));
                    }
                    all.get(std::mem::take(&mut alternative))
                        .map(|&id| Move::Expand(id))
                }
            };
            let action = action.unwrap_or(if choices.is_empty() {
                Move::Error
            } else {
                Move::Backtrack
            });
            self.steps.push(Step {
                stack,
                position,
                action,
            });
            match action {
                Move::Accept => {
                    return Verdict::Accepted(Derivation {
                        order: Order::Leftmost,
                        productions,
                    });
                }
                Move::Match(_) => {
                    (stack, position) = (self.pop(stack), self.input.len().min(position + 1));
                    if position > furthest {
                        (furthest, arrivals) = (position, Vec::new());
                    }
                    arrivals.extend((position == furthest).then_some(stack));
                }
                Move::Expand(id) => {
                    let symbols = grammar.productions[id].symbols.iter().rev();
                    stack = symbols.fold(self.pop(stack), |stack, &symbol| {
                        self.push(Some(stack), symbol, None)
                    });
                    productions.push(id);
                }
                _ => {
                    let Some(choice) = choices.pop() else {
                        return Verdict::Rejected(furthest, self.expected_on(&arrivals, &sets));
                    };
                    (stack, position, alternative) = (choice.0, choice.1, choice.2);
                    productions.truncate(choice.3);
                }
            }
        }
        Verdict::OutOfSteps
    }

    fn expected_on(&self, stacks: &[CellId], sets: &Sets) -> TerminalSet {
        let mut expected = self.grammar.no_terminals();
        for &stack in stacks {
            for cell in self.cells(stack) {
                expected.union_with(&first(self.grammar, sets, &[cell.symbol]));
                if !sets.all_nullable(&[cell.symbol]) {
                    break;
                }
            }
        }
        expected
    }
}
