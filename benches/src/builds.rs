//! How long users' first builds take.

use anyhow::Result;
use bench_grammars::Actions;

use crate::options::Options;
use crate::process::best_of;
use crate::scratch::{Scratch, Uses, main_with};
use bench_measure::{Table, Target};

pub const BOTH: &str = "LALRPOP with logos";

const COUNT_LOGOS: &str = r#"println!("{}", <Token as logos::Logos>::lexer(&text).count());"#;

pub const LALRPOP_MODULE: &str = "lalrpop_util::lalrpop_mod!(grammar);\n";

/// The statements that run the LALRPOP parser `parser` on `source`.
pub fn run_lalrpop(parser: &str, source: &str) -> String {
    format!(
        "let tokens = <Token as logos::Logos>::lexer({source}).spanned();
         let tokens = tokens.map(|(token, span)| token.map(|token| (span.start, token, span.end)));
         println!(\"{{}}\", grammar::{parser}::new().parse(tokens).is_ok());"
    )
}

pub fn section(_: &Options) -> Result<String> {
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
    both.write("src/grammar.lalrpop", &json.lalrpop(Actions::Count))?;

    let [ours, logos] = best_of(2, [&|| ours.clean_build(), &|| logos.clean_build()])?;
    let both = both.clean_build()?;
    let mut table = Table::of_times();
    let what = "Clean debug build of a JSON parser";
    table.times(
        what,
        ours.seconds,
        "logos alone",
        logos.seconds,
        Target::AtMost(1.4),
    );
    table.times(what, ours.seconds, BOTH, both.seconds, Target::AtMost(0.5));
    Ok(table.to_string())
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
