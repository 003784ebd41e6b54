//! Lexers whose tokens depend on more than their own text.

use lexparse::{Filter, Lexer, Scanner, grammar};

use crate::editing::check_edits;

#[rustfmt::skip]
#[derive(Lexer)]
#[lexer(skip(r"[ \n]+", mode(Main, Shouting)))]
#[lexer(skip(r"/\*", mode(Main, Comment), push = Comment))]
#[lexer(skip(r"\*/", mode = Comment, pop), skip(r"[^/*]+|[/*]", mode = Comment))]
enum Token<'s> {
    #[regex("[a-z]+")] Name(&'s str),
    #[regex("[a-z]+", followed_by = "[ a-z]*:", priority = 10)] Key,
    #[regex("(?m:^)%", priority = 1)] Directive,
    #[token("%")] Percent,
    #[token(":")] Colon,
    #[token("(")] Open,
    #[token(")")] Close,
    #[token(">")] Greater,
    #[token(">>")] Shift,
    #[token("0")] Zero,
    #[regex("[0-9]")] Digit,
    #[regex(r"[0-9]\.+!")] Dots,
    #[token(".")] Dot,
    #[token("^", switch = Shouting)] #[token("^", mode = Shouting, switch = Main)] Caret,
    #[regex(r"[^ \n^]+", mode = Shouting)] Shout,
    #[token("?", answered)] Question,
    #[token("@", quoted)] Quoted,
    #[token("&", |s| s.source()[..s.span().start].matches('&').count() % 2 == 0)] Even,
    #[regex("=[a-z ]*=?", |s| if !s.slice()[1..].ends_with('=') { s.truncate(1) })] Equal,
}

/// A question counts only if there is a `!` anywhere after it.
fn answered<'s>(scanner: &mut Scanner<'s, Token<'s>>) -> Filter<()> {
    match scanner.remainder().contains('!') {
        true => Filter::Emit(()),
        false => Filter::Skip,
    }
}

fn quoted<'s>(scanner: &mut Scanner<'s, Token<'s>>) {
    scanner.bump(scanner.remainder().find('@').map_or(0, |it| it + 1));
}

grammar! {
    parser Mixed<'s>;
    tokens Token<'s>;
    contextual ">>" "0";

    pub file { lead item* }
    lead { () }
    item {
        lead Key+ ":" item, Name, Directive, Percent, "?", "@", "&", Equal, Digit, Dots, ".",
        "^" Shout* "^", "(" lead item* ")", "(" error ")" ">", ">" "0" ">>"?,
    }
}

#[test]
fn modes_contexts_and_callbacks_that_look_around_are_followed() {
    let long = format!(
        "7{} = {} ( {} )",
        ".".repeat(150),
        "ab ".repeat(50),
        "cd ".repeat(60)
    );
    let line = "\n% a b: (x /* c /* d */ */ 0 % ?) ^A (^ @ q ) @ >0>> >0 =e f= ((k: 1.!) y) ";
    let text = [line, "&", line, &long, line, line, line].concat();
    let snippets = [
        "", " ", "\n", "!", ":", "=", "^", "@", "&", "?", "/*", "*/", "(", ")", ">", "0", "%",
        "w ", "\u{feff}",
    ];
    let open = |text: &str| Mixed::file().document(text);
    check_edits(
        open,
        |it| Mixed::file().parse_tree(it),
        (&text, &snippets),
        30,
    );
}

#[test]
fn an_edit_at_the_far_end_of_what_a_token_looked_at_changes_the_token() {
    let dots = ".".repeat(3000);
    let words = "ab ".repeat(1000);
    for (start, last, name) in [
        (format!("7{dots}"), "!", "Dots"),
        (words.clone(), ":", "Key"),
        (format!("?{words}"), "1.!", "Question"),
        (format!("@{words}"), "@", "Quoted"),
        (format!("={words}"), "=", "Equal"),
    ] {
        let mut document = Mixed::file().document(&start);
        document.edit(start.len()..start.len(), last).unwrap();
        assert_eq!(document.leaf_at(0).unwrap().name(), name);
        assert!(document.dump() == Mixed::file().parse_tree(document.text()).dump());
    }
}

#[derive(Lexer)]
#[lexer(extras = usize, skip = " +")]
enum Counted {
    #[token("x", |s| { s.extras += 1; if s.extras % 2 == 0 { Counted::Even } else { Counted::Odd } })]
    Odd,
    #[token("y")]
    Even,
}

grammar! {
    parser Pairs;
    tokens Counted;
    pub pairs { pair* }
    pair { Odd Even }
}

#[test]
fn callbacks_that_keep_extras_are_followed() {
    let open = |text: &str| Pairs::pairs().document(text);
    let text = "x x ".repeat(60);
    check_edits(
        open,
        |it| Pairs::pairs().parse_tree(it),
        (&text, &["", "x", "y", " "]),
        10,
    );
}
