//! How long users' builds take.

use anyhow::Result;

use crate::options::Options;
use crate::process::best_of;
use crate::scratch::{Profile, Scratch, Uses, main_with, modules};
use bench::{Table, Target};

const BOTH: &str = "LALRPOP with logos";

const COUNT_LOGOS: &str = r#"println!("{}", <Token as logos::Logos>::lexer(&text).count());"#;

const LALRPOP_MODULE: &str = "lalrpop_util::lalrpop_mod!(grammar);\n";

pub fn section(_: &Options) -> Result<String> {
    let mut table = Table::of_times();
    clean(&mut table)?;
    rebuild(&mut table)?;
    Ok(table.to_string())
}

/// The statements that run the LALRPOP parser `parser` on `source`.
fn run_lalrpop(parser: &str, source: &str) -> String {
    format!(
        "let tokens = <Token as logos::Logos>::lexer({source}).spanned();
         let tokens = tokens.map(|(token, span)| token.map(|token| (span.start, token, span.end)));
         println!(\"{{}}\", grammar::{parser}::new().parse(tokens).is_ok());"
    )
}

fn clean(table: &mut Table<6>) -> Result<()> {
    let json = bench_grammars::json();
    let main = main_with(r#"println!("{}", Counter::start().parse(&text).is_ok());"#);
    let ours = Scratch::new("small-lexparse", Uses::Lexparse, &(json.lexparse() + &main))?;
    let logos = Scratch::new(
        "small-logos",
        Uses::Logos,
        &(json.logos_lexer() + &main_with(COUNT_LOGOS)),
    )?;
    let main =
        json.logos_lexer() + LALRPOP_MODULE + &main_with(&run_lalrpop("StartParser", "&text"));
    let both = Scratch::new("small-lalrpop", Uses::LalrpopAndLogos, &main)?;
    both.write("src/grammar.lalrpop", &json.lalrpop())?;

    let [ours, logos] = best_of(2, [&|| ours.clean_build(), &|| logos.clean_build()])?;
    let both = both.clean_build()?;
    let what = "Clean debug build of a JSON parser";
    table.times(
        what,
        ours.seconds,
        "logos alone",
        logos.seconds,
        Target::AtMost(1.3),
    );
    table.times(what, ours.seconds, BOTH, both.seconds, Target::AtMost(0.5));
    Ok(())
}

fn rebuild(table: &mut Table<6>) -> Result<()> {
    const OURS: &str = include_str!("../../examples/lua/grammar.rs");
    const THEIRS: &str = include_str!("../peers/logos/src/lua/grammar.lalrpop");
    const ACTION: &str = "Expr::Bool(true)";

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
    let both = Scratch::new("lua-lalrpop", Uses::LalrpopAndLogos, &main)?;
    both.write(
        "src/lexer.rs",
        &local(include_str!("../peers/logos/src/lua/lexer.rs")),
    )?;

    for (profile, name, limit) in [
        (Profile::Debug, "Debug", 1.0),
        (Profile::Release, "Release", 1.5),
    ] {
        let ours = || {
            ours.edit("src/grammar.rs", OURS, ACTION)
                .and_then(|()| ours.build(profile))
        };
        let both = || {
            both.edit("src/grammar.lalrpop", &local(THEIRS), ACTION)
                .and_then(|()| both.build(profile))
        };
        // The first round may also build the dependencies, and then is not the best.
        let [ours, both] = best_of(3, [&ours, &both])?;
        let what = format!("{name} rebuild after editing the Lua grammar");
        table.times(
            &what,
            ours.seconds,
            BOTH,
            both.seconds,
            Target::AtMost(limit),
        );
    }
    Ok(())
}

/// The derive on 500 case-insensitive keywords and Unicode identifiers.
pub fn keywords(_: &Options) -> Result<String> {
    let sql = bench_grammars::sql();
    let main = main_with(r#"println!("{}", <Token as lexparse::Lexer>::lexer(&text).count());"#);
    let ours = Scratch::new(
        "keywords-lexparse",
        Uses::Lexparse,
        &(sql.lexparse_lexer() + &main),
    )?;
    let [ours] = best_of(2, [&|| ours.check()])?;
    // logos takes long enough for one run, so an empty program builds its dependencies first.
    let logos = Scratch::new("keywords-logos", Uses::Logos, "fn main() {}")?;
    logos.check()?;
    logos.write(
        "src/main.rs",
        &(sql.logos_lexer() + &main_with(COUNT_LOGOS)),
    )?;
    let logos = logos.check()?;
    let mut table = Table::of_times();
    table.times(
        "`cargo check` of the SQL lexer",
        ours.seconds,
        "logos",
        logos.seconds,
        Target::AtMost(1.0),
    );
    Ok(table.to_string())
}
