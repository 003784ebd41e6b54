//! A calculator with variables: `cargo run --example repl`.
//!
//! An unfinished line continues on the next. End a line with `?` to see what may come next, after
//! a space, or to complete the name before it.

use std::collections::BTreeMap;
use std::io::{self, BufRead, Write};

use lexparse::{Lexer, grammar};

const NAME: &str = "a name";

#[derive(Lexer)]
#[lexer(skip = r"\s+")]
enum Token<'s> {
    #[token("=")]
    Assign,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("/")]
    Slash,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[regex("[a-zA-Z_]+", name = "a name")]
    Name(&'s str),
    #[regex(r"[0-9]+(\.[0-9]+)?", name = "a number")]
    Number(f64),
}

type Variables = BTreeMap<String, f64>;

grammar! {
    parser Calc;
    tokens Token<'_>;
    context variables: Variables;
    error String;

    left "+" "-";
    left "*" "/";
    precedence NEG;

    pub line -> f64 {
        name:Name "=" value:expr => { variables.insert(name.into(), value); value }
        expr,
    }

    #[name = "an expression"]
    expr -> f64 {
        a:expr "+" b:expr => a + b,
        a:expr "-" b:expr => a - b,
        a:expr "*" b:expr => a * b,
        a:expr "/" b:expr => a / b,
        #[prec(NEG)] "-" e:expr => -e,
        "(" expr ")",
        Number,
        name:Name => *variables.get(name).ok_or(format!("`{name}` has no value"))?,
    }
}

fn completions(text: &str, variables: &mut Variables) -> Vec<String> {
    let before = text.trim_end_matches(|it: char| it.is_ascii_alphabetic() || it == '_');
    let partial = &text[before.len()..];
    let expected = Calc::line(variables).expected_after(before);
    let names = variables
        .keys()
        .filter(|name| expected.contains(NAME) && name.starts_with(partial));
    let others = expected
        .clone()
        .filter(|&it| it != NAME && partial.is_empty());
    names.cloned().chain(others.map(String::from)).collect()
}

fn run(input: impl BufRead, mut output: impl Write) -> io::Result<()> {
    let (mut variables, mut pending) = (Variables::new(), String::new());
    let mut lines = input.split(b'\n');
    loop {
        write!(output, "{}", if pending.is_empty() { "> " } else { ". " })?;
        output.flush()?;
        let line = lines.next().transpose()?;
        let text = pending.clone() + &String::from_utf8_lossy(line.as_deref().unwrap_or_default());
        if let Some(prefix) = text.trim_end().strip_suffix('?') {
            writeln!(output, "{}", completions(prefix, &mut variables).join("  "))?;
        } else if !text.trim().is_empty() {
            pending.clear();
            // A line that fails assigns nothing.
            let mut changed = variables.clone();
            match Calc::line(&mut changed).parse(&text) {
                Ok(value) => {
                    variables = changed;
                    writeln!(output, "{value}")?;
                }
                Err(error) if error.is_incomplete() && line.is_some() => pending = text + "\n",
                Err(error) => writeln!(output, "{}", error.render("input", &text))?,
            }
        }
        if line.is_none() {
            return writeln!(output);
        }
    }
}

fn main() -> io::Result<()> {
    match run(io::stdin().lock(), io::stdout()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result,
    }
}

#[cfg(test)]
mod tests {
    fn session(input: &str) -> String {
        let mut output = Vec::new();
        super::run(input.as_bytes(), &mut output).unwrap();
        String::from_utf8(output).unwrap()
    }

    #[test]
    fn an_unfinished_line_continues() {
        assert_eq!(session("x = (1 +\r\n2)\nx * 2"), "> . 3\n> 6\n> \n");
        assert!(session("1 +").contains("expected an expression, found end of input"));
    }

    #[test]
    fn completes_names_and_lists_tokens() {
        let output = session("width = 1\nheight = 2\n2 * wi?\n(2 ?\n");
        assert!(
            output.contains("> width\n> `+`  `-`  `*`  `/`  `)`\n"),
            "{output}"
        );
    }
}
