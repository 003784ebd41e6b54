//! Significant indentation: a filter between the lexer and the parser.
//!
//! Reads an outline from standard input, and prints it with brackets in place of indentation.
//! After a mistake it goes on. With `--tree` it prints the lossless tree.
//!
//! ```text
//! printf 'fruit\n  apple\n  pear\nbread\n' | cargo run --example indent
//! ```

use std::collections::VecDeque;
use std::process::ExitCode;

use lexparse::{LexError, Lexer, Recovered, Scanner, Span, Tokens, Tree, grammar};

#[rustfmt::skip]
#[derive(Lexer)]
#[lexer(skip = r"\s+", skip = r"#[^\r\n]*")]
enum Token<'s> {
    #[regex(r"[^\s#]([^\r\n#]*[^\s#])?", name = "a line")] Line(&'s str),
    // No pattern yields these two. The filter does, and they have no text.
    Indent,
    Dedent,
}

type Item<'s> = (Result<Token<'s>, LexError>, Span);

/// Puts `Indent` and `Dedent` before the lines whose margin changes.
struct Layout<'s> {
    scanner: Scanner<'s, Token<'s>>,
    /// The margins of the open blocks, each a prefix of the next.
    margins: Vec<&'s str>,
    ready: VecDeque<Item<'s>>,
}

impl<'s> Layout<'s> {
    fn new(source: &'s str) -> Self {
        Self {
            scanner: Token::lexer(source),
            margins: Vec::new(),
            ready: VecDeque::new(),
        }
    }

    fn margin(&self) -> &'s str {
        self.margins.last().copied().unwrap_or_default()
    }

    /// Queues what leads from the current margin to `margin`, which is at `span`.
    fn move_to(&mut self, margin: &'s str, span: Span) {
        if margin != self.margin() && margin.starts_with(self.margin()) {
            self.margins.push(margin);
            self.ready
                .push_back((Ok(Token::Indent), span.end..span.end));
            return;
        }
        while self
            .margins
            .pop_if(|open| open.len() > margin.len())
            .is_some()
        {
            self.ready
                .push_back((Ok(Token::Dedent), span.end..span.end));
        }
        if margin != self.margin() {
            let error = LexError::new(span.clone(), "this indentation matches no outer line");
            self.ready.push_back((Err(error), span));
        }
    }
}

impl<'s> Iterator for Layout<'s> {
    type Item = Item<'s>;

    fn next(&mut self) -> Option<Item<'s>> {
        if self.ready.is_empty() {
            let (token, span) = (self.scanner.next(), self.scanner.span());
            let before = &self.scanner.source()[..span.start];
            let margin = match token {
                Some(_) => &before[before.trim_end_matches([' ', '\t']).len()..],
                None => "",
            };
            self.move_to(margin, span.start - margin.len()..span.start);
            self.ready.extend(token.map(|token| (token, span)));
        }
        self.ready.pop_front()
    }
}

grammar! {
    parser Outline<'s>;
    tokens Token<'s>;

    pub entries -> String {
        entries:entry* => entries.join(", "),
    }

    entry -> String {
        line:Line => line.to_owned(),
        line:Line Indent inner:entries Dedent => format!("{line} [{inner}]"),
    }
}

fn bracket(source: &str) -> Recovered<String> {
    Outline::entries().parse_recover(Tokens::new(source, Layout::new(source)))
}

fn tree(source: &str) -> Tree<'_> {
    Outline::entries().parse_tree(Tokens::new(source, Layout::new(source)))
}

fn main() -> ExitCode {
    let source = match std::io::read_to_string(std::io::stdin()) {
        Ok(source) => source,
        Err(error) => {
            eprintln!("cannot read standard input: {error}");
            return ExitCode::from(2);
        }
    };
    let Recovered { value, errors } = bracket(&source);
    if std::env::args().any(|argument| argument == "--tree") {
        print!("{}", tree(&source).dump());
    } else if let Some(outline) = value {
        println!("{outline}");
    }
    for error in &errors {
        eprintln!("{}", error.render("<stdin>", &source));
    }
    ExitCode::from(u8::from(!errors.is_empty()))
}

#[test]
fn blocks_follow_margins_but_not_blank_lines_or_comments() {
    let recovered = bracket("a\n  b c # note\r\n\n# note\n    d\ne\n\tf");
    assert_eq!(recovered.value.unwrap(), "a [b c [d]], e [f]");
    assert_eq!(recovered.errors, []);
}

#[test]
fn each_bad_margin_is_reported_and_the_rest_is_read() {
    let recovered = bracket("a\n    b\n  c\nd\n    e\n f");
    let spans: Vec<_> = recovered.errors.iter().map(|it| it.span()).collect();
    assert_eq!(spans, [8..10, 20..21]);
    assert_eq!(recovered.value.unwrap(), "a [b], c, d [e], f");
}

#[test]
fn the_tree_keeps_margins_and_comments() {
    let source = "a # note\n  b\nc\n";
    let tree = tree(source);
    assert_eq!(tree.to_string(), source);
    let entries = tree.root().children().filter(|it| it.name() == "entry");
    let texts: Vec<_> = entries.map(|it| it.text().trim_end()).collect();
    assert_eq!(texts, ["a # note\n  b", "c"]);
}
