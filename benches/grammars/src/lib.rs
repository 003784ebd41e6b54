//! The grammars of the lexing and counting tasks, each written once and translated for every
//! generator, so that all sides get the same patterns, rules and actions.

mod actions;
mod bnf;
mod large;
mod lexers;
mod parsers;
mod sentences;
mod yacc;

pub use actions::Actions;
pub use bnf::Grammar;
pub use large::Size;
pub use parsers::Lalrpop;

/// How a grammar tells its operators apart.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operators {
    /// By precedence declarations.
    Precedence,
    /// By one rule a level, as LALRPOP needs.
    Tiers,
}

const SQL_TOKENS: &str = include_str!("../bnf/sql-tokens.bnf");

/// 500 keywords of PostgreSQL, PL/pgSQL and standard SQL, quoted.
fn sql_keywords() -> Vec<String> {
    let words = include_str!("../bnf/sql-keywords.txt").split_whitespace();
    words.map(|word| format!("{word:?}")).collect()
}

pub fn json() -> Grammar {
    Grammar::read(include_str!("../bnf/json.bnf"))
}

pub fn lua(operators: Operators) -> Grammar {
    let operators = match operators {
        Operators::Precedence => include_str!("../bnf/lua-precedence.bnf"),
        Operators::Tiers => include_str!("../bnf/lua-tiers.bnf"),
    };
    Grammar::read(&[include_str!("../bnf/lua.bnf"), operators].concat())
}

pub fn go() -> Grammar {
    Grammar::read(include_str!("../bnf/go.bnf"))
}

pub fn sql() -> Grammar {
    let (rules, keywords) = (include_str!("../bnf/sql.bnf"), sql_keywords().join(" | "));
    Grammar::read(&format!("{SQL_TOKENS}{rules}keyword = {keywords}"))
}

pub fn solidity() -> Grammar {
    Grammar::read(include_str!("../bnf/solidity.bnf"))
}

const JAVA: &str = include_str!("../bnf/java.bnf");

/// As much of Java 8 as is LR(1).
pub fn java() -> Grammar {
    Grammar::read(&[JAVA, include_str!("../bnf/java-lr.bnf")].concat())
}

/// Java 8 with conflicts, but no ambiguity.
pub fn java_glr() -> Grammar {
    Grammar::read(&[JAVA, include_str!("../bnf/java-glr.bnf")].concat())
}

/// A generated grammar in the style of SQL. The same size always gives the same grammar.
pub fn large(size: Size) -> Grammar {
    Grammar::read(&format!(
        "{SQL_TOKENS}{}",
        large::rules(size, sql_keywords())
    ))
}

/// The grammar of that name, in the form that suits a generator. Only Lua has a choice of `operators`.
pub fn named(name: &str, operators: Operators) -> Option<Grammar> {
    Some(match name {
        "json" => json(),
        "lua" => lua(operators),
        "go" => go(),
        "sql" => sql(),
        "generated" => large(Size::LALRPOP),
        "large" => large(Size::POSTGRESQL),
        "solidity" => solidity(),
        "java" => java(),
        "java_glr" => java_glr(),
        _ => return None,
    })
}

/// Writes a file to a build script's output directory, and returns its path.
pub fn write_out(name: &str, text: &str) -> std::path::PathBuf {
    let path = std::path::Path::new(&std::env::var_os("OUT_DIR").expect("run by cargo")).join(name);
    std::fs::write(&path, text).expect("the output directory is writable");
    path
}
