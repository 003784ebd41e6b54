//! `lexparse table`: an LR table with its item sets, or the LL(1) table.

mod json;
mod text;

use lexparse_core::id::Id;
use lexparse_core::lr::StateId;

use super::{Session, build};
use crate::args::Table;
use crate::failure::{Failure, Outcome};
use crate::progress;
use crate::theory::items::ItemSets;
use crate::theory::ll1;

pub fn run(session: &mut Session, args: &Table) -> Outcome {
    let subject = session.subject(&args.files)?;
    let language = subject.language()?;
    let out = &mut session.out;
    let Some(algorithm) = args.choice.lr_or_ll1(language)? else {
        if !args.state.is_empty() {
            return Err(Failure::Usage(
                "--state needs an LR algorithm: the LL(1) table has no states".into(),
            ));
        }
        let print = if args.json.wanted {
            json::ll1
        } else {
            text::ll1
        };
        return Ok(print(out, language, &ll1::Table::new(&language.grammar))?);
    };
    let table = build(language, algorithm)?;
    let all = &table.automaton.states;
    if let Some(missing) = args.state.iter().find(|&&state| state >= all.len()) {
        return Err(Failure::Usage(format!(
            "there is no state {missing}: the last is {}",
            all.len() - 1
        )));
    }
    let chosen: Vec<_> = args
        .state
        .iter()
        .map(|&state| StateId::new(state))
        .collect();
    let items = progress::during("finding the item sets", || {
        ItemSets::new(&language.grammar, &table)
    });
    let print = if args.json.wanted { json::lr } else { text::lr };
    Ok(print(out, language, &table, &items, &chosen)?)
}
