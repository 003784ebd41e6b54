//! How long users' builds take after an edit to one action.

use anyhow::Result;
use bench_grammars::Actions;
use bench_measure::{Table, Target};

use crate::builds::{BOTH, LALRPOP_MODULE, run_lalrpop};
use crate::options::Options;
use crate::process::best_of;
use crate::scratch::{Profile, Scratch, Uses, main_with, modules};

/// One program for each generator, each with the text of its grammar.
struct Programs {
    language: &'static str,
    ours: (Scratch, String),
    theirs: (Scratch, String),
    /// An expression in an action of both grammars.
    action: &'static str,
    rounds: usize,
    release_target: Target,
}

pub fn section(_: &Options) -> Result<String> {
    let mut table = Table::of_times();
    for programs in [lua()?, solidity()?] {
        for (profile, target) in [
            (Profile::Debug, Target::AtMost(1.0)),
            (Profile::Release, programs.release_target),
        ] {
            let rebuild = |(scratch, grammar): &(Scratch, String), file| {
                scratch.edit(file, grammar, programs.action)?;
                scratch.build(profile)
            };
            let ours = || rebuild(&programs.ours, "src/grammar.rs");
            let theirs = || rebuild(&programs.theirs, "src/grammar.lalrpop");
            // The first round may also build the dependencies, and then is not the best.
            let [ours, theirs] = best_of(programs.rounds, [&ours, &theirs])?;
            let what = format!("{profile:?} rebuild of {}", programs.language);
            table.times(&what, ours.seconds, BOTH, theirs.seconds, target);
        }
    }
    Ok(table.to_string())
}

fn lua() -> Result<Programs> {
    let shared = modules("examples/lua", &["ast", "literal"]);
    let main =
        main_with(r#"println!("{}", grammar::Lua::chunk().parse(text.as_bytes()).is_ok());"#);
    let main = format!(
        "{shared}{}mod grammar;\n{main}",
        modules("examples/lua", &["lexer"])
    );
    let ours = Scratch::new("lua-lexparse", Uses::Lexparse, &main)?;

    // The peer's files name the shared modules by the crate that holds them in the benchmark.
    let local = |text: &str| text.replace("bench_common::lua", "crate");
    let main = main_with(&run_lalrpop("ChunkParser", "text.as_bytes()"));
    let main = format!("{shared}mod lexer;\nuse lexer::Token;\n{LALRPOP_MODULE}{main}");
    let theirs = Scratch::new("lua-lalrpop", Uses::LalrpopAndLogos, &main)?;
    theirs.write(
        "src/lexer.rs",
        &local(include_str!("../peers/logos/src/lua/lexer.rs")),
    )?;
    Ok(Programs {
        language: "Lua",
        ours: (
            ours,
            include_str!("../../examples/lua/grammar.rs").to_owned(),
        ),
        theirs: (
            theirs,
            local(include_str!("../peers/logos/src/lua/grammar.lalrpop")),
        ),
        action: "Expr::Bool(true)",
        rounds: 3,
        release_target: Target::AtMost(1.5),
    })
}

fn solidity() -> Result<Programs> {
    let grammar = bench_grammars::solidity();
    let shared = modules("benches/common/src", &["boxed"]) + "use boxed::Node;\n";
    let main = main_with(r#"println!("{}", grammar::Boxer::start().parse(&text).is_ok());"#);
    let main = format!("{shared}{}mod grammar;\n{main}", grammar.lexparse_lexer());
    let ours = Scratch::new("solidity-lexparse", Uses::Lexparse, &main)?;
    let parser = grammar.lexparse_parser("Boxer", "", Actions::Boxed);

    let main = main_with(&run_lalrpop("StartParser", "&text"));
    let main = format!("{shared}{}{LALRPOP_MODULE}{main}", grammar.logos_lexer());
    let theirs = Scratch::new("solidity-lalrpop", Uses::LalrpopAndLogos, &main)?;
    Ok(Programs {
        language: "Solidity",
        ours: (ours, format!("use super::{{Node, Token}};\n{parser}")),
        theirs: (theirs, grammar.lalrpop(Actions::Boxed)),
        action: "Node::list(v1)",
        rounds: 2,
        release_target: Target::AtMost(1.0),
    })
}
