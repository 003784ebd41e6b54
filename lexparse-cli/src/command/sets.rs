//! `lexparse sets`: nullable, FIRST and FOLLOW.

use lexparse_core::grammar::Sets;
use serde_json::{Value, json};

use super::Session;
use crate::args;
use crate::failure::Outcome;
use crate::source::Problem;
use crate::text::{self, terminals};

pub fn run(session: &mut Session, args: &args::Sets) -> Outcome {
    let subject = session.subject(&args.files)?;
    let language = subject.language()?;
    // An unused or endless rule has emptier sets than its text suggests, so say why.
    let faults = language
        .faults()
        .into_iter()
        .map(|fault| Problem::warning(fault.detail));
    session.show(&faults.collect::<Vec<_>>());
    let (grammar, sets) = (&language.grammar, Sets::new(&language.grammar));
    let facts = language.rules().map(|rule| {
        let [first, follow] =
            [sets.first(rule), sets.follow(rule)].map(|set| terminals(grammar, set));
        (
            &grammar.rules[rule].name,
            sets.nullable(rule),
            first,
            follow,
        )
    });
    if args.json.wanted {
        let rules = facts.map(|(name, nullable, first, follow)| json!({"name": name, "nullable": nullable, "first": first, "follow": follow}));
        return session.print_json(&json!({"rules": rules.collect::<Value>()}));
    }
    let mut rows = vec![
        ["Rule", "Nullable", "FIRST", "FOLLOW"]
            .map(str::to_owned)
            .to_vec(),
    ];
    rows.extend(facts.map(|(name, nullable, first, follow)| {
        let [first, follow] = [first, follow].map(|names| format!("{{ {} }}", names.join(" ")));
        vec![
            name.clone(),
            if nullable { "yes" } else { "no" }.to_owned(),
            first,
            follow,
        ]
    }));
    Ok(text::write_columns(&mut session.out, &rows)?)
}
