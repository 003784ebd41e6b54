//! A grammar of PostgreSQL's size: the command and the macro against Bison.

use std::process::Command;

use anyhow::{Context, Result, ensure};
use bench_grammars::Size;

use crate::options::Options;
use crate::process::{best_of, cost, lexparse_command, output};
use crate::scratch::{Scratch, Uses, main_with};
use bench_measure::{Table, Target, verdict};

pub fn section(_: &Options) -> Result<String> {
    let grammar = bench_grammars::large(Size::POSTGRESQL);
    let main = main_with(r#"println!("{}", Counter::start().parse(&text).is_ok());"#);
    let user = Scratch::new("large", Uses::Lexparse, &(grammar.lexparse() + &main))?;
    let yacc = user.write("large.y", &grammar.yacc())?;
    let parser = yacc.with_extension("c");

    let command = lexparse_command()?;
    let check = || {
        let mut check = Command::new(&command);
        check.arg("check").arg(&yacc).arg("--json");
        check
    };
    let bison = || {
        cost(
            Command::new("bison")
                .arg("-Werror=conflicts-sr,error=conflicts-rr")
                .arg("-o")
                .args([&parser, &yacc]),
        )
    };
    let [command, bison] = best_of(5, [&|| cost(&mut check()), &bison])?;
    let [rust] = best_of(2, [&|| user.check()])?;

    let states = number_after(&output(&mut check())?, "\"states\":")?;
    // Bison has one more, after the end of input.
    let bison_states = number_after(&std::fs::read_to_string(&parser)?, "#define YYNSTATES")?;
    ensure!(
        states + 1 == bison_states,
        "lexparse has {states} states and Bison {bison_states}"
    );

    eprintln!(
        "`cargo check`: {}",
        verdict("< 2 GB", rust.megabytes < 2000.0)
    );
    let mut table = Table::of_times();
    table.times(
        "`lexparse check`",
        command.seconds,
        "Bison",
        bison.seconds,
        Target::AtMost(0.5),
    );
    table.times(
        "`cargo check` as a `grammar!`",
        rust.seconds,
        "Bison",
        bison.seconds,
        Target::AtMost(10.0),
    );
    Ok(format!(
        "{table}\nThe grammar has {} productions and {states} states. Peak memory is {:.0} MB for \
         `lexparse check`, {:.0} MB for Bison and {:.0} MB for `cargo check`.\n",
        grammar.production_count(),
        command.megabytes,
        bison.megabytes,
        rust.megabytes,
    ))
}

fn number_after(text: &str, label: &str) -> Result<usize> {
    let (_, rest) = text
        .split_once(label)
        .with_context(|| format!("no `{label}` in the output"))?;
    let digits: String = rest
        .trim_start()
        .chars()
        .take_while(char::is_ascii_digit)
        .collect();
    Ok(digits.parse()?)
}
