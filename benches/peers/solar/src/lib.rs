//! solar-parse, a hand-written parser of Solidity.

use bench_common::{Input, Language, Outcome, Output, Side, Task, Tool};
use solar_parse::ast::{Arena, Item, ItemKind};
use solar_parse::interface::Session;
use solar_parse::{Lexer, Parser};

thread_local! {
    /// One for all runs, so that neither starting it nor growing its table of names is timed.
    static SESSION: Session = Session::builder().with_silent_emitter(None).single_threaded().build();
}

pub fn sides() -> Vec<Side> {
    vec![Tool::Solar.side(Language::Solidity, Task::Arena, |input| {
        SESSION.with(|session| session.enter_sequential(|| parse(session, input)))
    })]
}

fn parse(session: &Session, input: &Input) -> Outcome<'static> {
    let arena = Arena::new();
    // From the text itself: the usual way would copy it into a source map and index its lines.
    let parsed = Parser::from_lexer(&arena, Lexer::new(session, input.text())).parse_file();
    match parsed.map_err(|error| error.emit()) {
        Ok(file) if session.dcx.has_errors().is_ok() => {
            Ok(Output::Number(outline(&file.items.raw)))
        }
        _ => Err("syntax error".to_owned()),
    }
}

/// Counts the items, the members of contracts, and the outermost statements of functions.
fn outline(items: &[Item]) -> u64 {
    let inside = |item: &Item| match &item.kind {
        ItemKind::Contract(contract) => outline(contract.body),
        ItemKind::Function(function) => function.body.as_ref().map_or(0, |body| body.len() as u64),
        _ => 0,
    };
    items.iter().map(|item| 1 + inside(item)).sum()
}
