//! Runs Bison, flex and re2c on JSON, Lua and Java, and compiles each pair as one file at `-O2`, so
//! that the lexer can be inlined into the parser.

use std::path::Path;
use std::process::Command;

use bench_grammars::{Grammar, Operators, java_glr, json, lua, write_out};

const PROLOGUE: &str = include_str!("src/prologue.y");

const LALR: &str = "%define api.pure full\n";
const GLR: &str = "%glr-parser\n%define api.pure\n";

const FLEX: &[&str] = &["flex", "-Cf", "-8"];
const RE2C: &[&str] = &["re2c", "-b"];

fn main() {
    let (json, lua, java) = (json(), lua(Operators::Precedence), java_glr());
    build("json_flex", &json, LALR, FLEX, include_str!("src/json.l"));
    build("json_re2c", &json, LALR, RE2C, include_str!("src/json.re"));
    build("lua_re2c", &lua, LALR, RE2C, include_str!("src/lua.re"));
    build("java_glr", &java, GLR, RE2C, include_str!("src/java.re"));
    println!("cargo::rerun-if-changed=src");
}

/// Makes the C function `name`. In `lexer`, the line `LITERALS` stands for the fixed tokens' rules.
fn build(name: &str, grammar: &Grammar, kind: &str, generator: &[&str], lexer: &str) {
    let lexer = lexer.replace("LITERALS\n", &grammar.literal_rules());
    generate(generator, &write_out(&format!("{name}_lexer.in"), &lexer));
    let parser = format!(
        "{PROLOGUE}{kind}{}%%\n#include \"{name}_lexer.c\"\n",
        grammar.yacc_counter()
    );
    let parser = write_out(&format!("{name}.y"), &parser);
    generate(&["bison"], &parser);
    cc::Build::new()
        .file(parser.with_extension("c"))
        .include("src")
        .define("ENTRY", name)
        .define("yyparse", format!("{name}_parse").as_str())
        .opt_level(2)
        .warnings(false)
        .compile(name);
}

fn generate(command: &[&str], input: &Path) {
    let output = input.with_extension("c");
    let tool = command[0];
    let status = Command::new(tool)
        .args(&command[1..])
        .arg("-o")
        .args([&output, input])
        .status();
    let status = status.unwrap_or_else(|error| panic!("cannot run {tool}, so install it: {error}"));
    assert!(status.success(), "{tool} refused {}", input.display());
}
