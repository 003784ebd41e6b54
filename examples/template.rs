//! A template language, whose lexer has a mode for each of text, code, strings and comments.
//!
//! `{{ ... }}` holds names and strings, to be joined by `+` and passed through `| upper` or
//! `| lower`. A string may interpolate again, and `{# comments #}` nest.
//!
//! ```text
//! cargo run --example template -- 'Hi {{ "dear {{ name }}" | upper }}{# a {# b #} #}!' name=Ada
//! ```

use std::collections::HashMap;
use std::process::ExitCode;

use lexparse::{Lexer, grammar};

#[rustfmt::skip]
#[derive(Lexer)]
#[lexer(skip(r"\s+", mode = Code))]
#[lexer(skip(r"\{#", mode(Main, Quoted, Comment), push = Comment))]
#[lexer(skip(r"#\}", mode = Comment, pop), skip(r"[^{#]+|[{#]", mode = Comment))]
enum Token<'s> {
    #[regex(r"[^{]+|\{", name = "text")]
    #[regex(r#"[^{"\\]+|\{"#, mode = Quoted)]
    #[regex(r"\\.", |s| &s.slice()[1..], mode = Quoted)]
    Text(&'s str),

    #[token("{{", mode(Main, Quoted), push = Code)] Open,
    #[token("}}", mode = Code, pop)] Close,
    #[token("\"", mode = Code, push = Quoted)] #[token("\"", mode = Quoted, pop)] Quote,

    #[token("+", mode = Code)] Plus,
    #[token("|", mode = Code)] Pipe,
    #[token("upper", mode = Code)] Upper,
    #[token("lower", mode = Code)] Lower,
    #[regex(r"\p{XID_Start}\p{XID_Continue}*", mode = Code, name = "a name")] Name(&'s str),
}

type Variables = HashMap<String, String>;

grammar! {
    parser Template<'s>;
    tokens Token<'s>;
    context variables: Variables;
    error String;

    left "|";
    left "+";

    pub text -> String {
        () => String::new(),
        before:text more:Text => before + more,
        before:text "{{" value:value "}}" => before + &value,
    }

    value -> String {
        name:Name => variables.get(name).ok_or_else(|| format!("`{name}` is not set"))?.clone(),
        "\"" text "\"",
        a:value "+" b:value => a + &b,
        value:value "|" "upper" => value.to_uppercase(),
        value:value "|" "lower" => value.to_lowercase(),
    }
}

fn main() -> ExitCode {
    let arguments = std::env::args_os().skip(1);
    let mut arguments = arguments.map(|argument| argument.to_string_lossy().into_owned());
    let template = arguments.next();
    let variable = |text: String| {
        text.split_once('=')
            .map(|(k, v)| (k.to_owned(), v.to_owned()))
    };
    let (Some(template), Some(mut variables)) = (template, arguments.map(variable).collect())
    else {
        eprintln!("usage: template TEMPLATE [NAME=VALUE]...");
        return ExitCode::from(2);
    };
    match Template::text(&mut variables).parse(&template) {
        Ok(text) => {
            println!("{text}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.render("template", &template));
            ExitCode::FAILURE
        }
    }
}

#[test]
fn strings_interpolate_and_comments_nest() {
    let mut variables = Variables::from([("name".to_owned(), "Ada".to_owned())]);
    let mut fill = |template| Template::text(&mut variables).parse(template);
    let template = r#"{ {{ "\"{{ name + "!" }}" | upper }}{# a {# }} #} b #}."#;
    assert_eq!(fill(template).unwrap(), "{ \"ADA!.");
    assert_eq!(fill("a {# b {# c #}").unwrap_err().span(), 2..4);
    assert!(
        fill("{{ x }}")
            .unwrap_err()
            .to_string()
            .contains("`x` is not set")
    );
}
