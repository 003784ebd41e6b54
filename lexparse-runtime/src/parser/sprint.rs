//! What direct code does, on the tables: one pass per token, with only kept states on the stack.
//!
//! It serves every parse that stops at its first error and needs no contextual lexing.

use super::direct::Trail;
use super::error::ParseError;
use super::machine::Machine;
use super::tables::{Action, ParseTables, Production, State};
use super::tokens::Tokens;

struct Sprint<'a, M, C> {
    tables: &'static ParseTables,
    trail: Trail,
    machine: &'a mut M,
    context: &'a mut C,
}

pub(super) fn run<M: Machine<Tok, E, C>, Tok, E, C>(
    machine: &mut M,
    start: u16,
    tokens: &mut impl Tokens<Token = Tok, Error = E>,
    context: &mut C,
    max_depth: usize,
) -> Result<(), ParseError<E>> {
    let tables = M::tables();
    let mut sprint = Sprint {
        tables,
        trail: Trail::new(max_depth),
        machine,
        context,
    };
    let (mut state, mut span, mut token) = (State(start), 0..0, None);
    'deep: loop {
        // No token is in hand.
        if tables.is_kept(state) && !sprint.trail.push(state.0, span.start) {
            break;
        }
        if let Some(production) = tables.forced(state) {
            state = sprint.reduce(state, production)?;
            continue;
        }
        sprint.trail.mark(state.0);
        let terminal;
        (terminal, span) = tokens.next_into(&mut token);
        let terminal = terminal.map_err(|error| sprint.trail.with_expected(tables, error))?;
        state = loop {
            state = match tables.action(state, terminal) {
                Action::Shift(next) => break next,
                Action::Reduce(production) => sprint.reduce(state, production)?,
                Action::Accept => return Ok(()),
                Action::Error => return Err(sprint.trail.unexpected(tables, terminal.0, span)),
            };
            if tables.is_kept(state) && !sprint.trail.push_tentatively(state.0) {
                break 'deep;
            }
        };
        sprint.machine.shift(terminal.0, &mut token, span.clone());
    }
    Err(sprint.trail.too_deep(span))
}

impl<M, C> Sprint<'_, M, C> {
    #[inline(always)]
    fn reduce<Tok, E>(&mut self, state: State, id: Production) -> Result<State, ParseError<E>>
    where
        M: Machine<Tok, E, C>,
    {
        let production = self.tables.production(id);
        let own = usize::from(production.length() > 0 && self.tables.is_kept(state));
        self.trail.pop(production.kept_inside() + own);
        if production.has_action() {
            self.machine.reduce(id.0, self.context)?;
        }
        Ok(self.tables.goto(|| State(self.trail.top()), production))
    }
}
