//! Makes explicit what Bison decides in silence: shift, or else reduce the earliest production.
//!
//! `#[prefer]` says that for most productions. One that loses to a shift in one state and beats a
//! reduction in another would need both kinds, so its shifts are settled by precedence instead: it
//! gets a level below all others, and the terminals a level above. That can only ever mean "shift".

use lexparse_core::diagnostic::Diagnostic;
use lexparse_core::grammar::{
    Associativity, Grammar, LevelId, Precedence, Preference, ProductionId,
};
use lexparse_core::id::Id;
use lexparse_core::lr::{self, Algorithm, Table};

/// Annotates `grammar`, and returns its tables from before and after. The first level is then new.
pub fn settle(grammar: &mut Grammar, algorithm: Algorithm) -> Result<[Table; 2], Diagnostic> {
    let before = lr::build(grammar, algorithm)?;
    let terminals = grammar
        .terminals
        .iter_mut()
        .map(|terminal| &mut terminal.precedence);
    for precedence in terminals
        .chain(
            grammar
                .productions
                .iter_mut()
                .map(|production| &mut production.precedence),
        )
        .flatten()
    {
        precedence.level = LevelId::new(precedence.level.index() + 1);
    }
    grammar.levels = [
        &[Associativity::Unspecified],
        &*grammar.levels,
        &[Associativity::Unspecified],
    ]
    .concat()
    .into();
    let (lowest, highest) = (LevelId::new(0), LevelId::new(grammar.levels.len() - 1));

    let levelless: Vec<_> = grammar
        .productions
        .ids()
        .filter(|&id| grammar.precedence(id).is_none())
        .collect();
    let winners: Vec<_> = before
        .conflicts
        .iter()
        .filter(|conflict| !conflict.shift && algorithm != Algorithm::Glr)
        .map(|conflict| conflict.reductions[0])
        .collect();
    let mut torn = Vec::new();
    for conflict in before.conflicts.iter().filter(|conflict| conflict.shift) {
        for &production in conflict.reductions.iter().filter(|id| winners.contains(id)) {
            let location = grammar.productions[production].location;
            grammar.terminals[conflict.terminal]
                .precedence
                .get_or_insert(Precedence {
                    level: highest,
                    location,
                });
            torn.push(production);
        }
    }
    // The macros have no way to say that a production lacks the level of its last terminal.
    for id in levelless {
        grammar.productions[id].inherits_precedence = true;
        if grammar.precedence(id).is_some() || torn.contains(&id) {
            let production = &mut grammar.productions[id];
            production.precedence = Some(Precedence {
                level: lowest,
                location: production.location,
            });
        }
    }
    // Under `glr` the conflicts are meant to stay.
    let conflicts = match algorithm {
        Algorithm::Glr => Vec::new(),
        _ => lr::build(grammar, algorithm)?.conflicts,
    };
    let mut prefer = |id: ProductionId, preference| {
        let production = &mut grammar.productions[id];
        production
            .preference
            .get_or_insert((preference, production.location));
    };
    for conflict in conflicts {
        match conflict.shift {
            true => conflict
                .reductions
                .iter()
                .for_each(|&id| prefer(id, Preference::Shift)),
            false => prefer(conflict.reductions[0], Preference::Reduce),
        }
    }
    Ok([before, lr::build(grammar, algorithm)?])
}
