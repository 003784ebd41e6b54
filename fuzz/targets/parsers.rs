//! Every way to run a generated parser agrees, with `error` productions, `sync`, actions that fail,
//! spans, both back ends and contextual lexing.

#![no_main]

use lexparse::{Lexer, ParseError, Span, Tokens, grammar};
use lexparse_fuzz::chunks::Chunks;
use lexparse_fuzz::parse_text;
use lexparse_fuzz::parsing::{check_same, check_same_as_stream, choose};

#[rustfmt::skip]
#[derive(Lexer, Debug)]
#[lexer(skip = r"\s+", skip("#.*", name = "comment"))]
#[lexer(skip(r"/\*", mode(Main, Comment), push = Comment))]
#[lexer(skip(r"\*/", mode = Comment, pop), skip("(?s:.)", mode = Comment))]
enum Token {
    #[token("let")] Let,
    #[token("if")] If,
    #[token("else")] Else,
    #[regex("[a-zα-ω]+")] Name(String),
    #[regex("[0-9]+")] Int(u8),
    #[regex("/[a-z]+/")] Regex,
    #[regex("\"[^\"]*\"", |_| Opaque)] Quoted(Opaque),
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("/")] Slash,
    #[token("<")] Less,
    #[token(">")] Greater,
    #[token(">>")] Shift,
    #[token("=")] Equals,
    #[token(":")] Colon,
    #[token(",")] Comma,
    #[token(";")] Semi,
    #[token("(")] Open,
    #[token(")")] Close,
    #[token("{")] Begin,
    #[token("}")] End,
}

/// It has no `Default`, so no repair can insert its token.
#[derive(Debug)]
struct Opaque;

/// A value that records everything an action can see.
#[derive(Debug, PartialEq)]
struct Value(Span, Vec<Value>);

/// One language, with further declarations and further alternatives for a statement.
macro_rules! language {
    ($name:ident { $($declarations:tt)* } { $($statements:tt)* }) => {
        grammar! {
            parser $name;
            tokens Token;
            error &'static str;
            $($declarations)*

            nonassoc "<";
            left ">>";
            left "+" "-";
            left "/";
            precedence NEG;

            pub program -> Value { all:statement* => Value(span!(), all) }
            statement -> Value {
                "let" name:Name ty:(":" ty)? "=" e:expr ";" => Value(span!(name), vec![Value(span!(ty), Vec::from_iter(ty)), e]),
                #[prefer(shift)]
                "if" "(" c:expr ")" a:statement b:("else" statement)? => Value(span!(b), [c, a].into_iter().chain(b).collect()),
                "{" program "}",
                e:expr? ";" => Value(span!(e), Vec::from_iter(e)),
                $($statements)*
            }
            ty -> Value { Name of:("<" sep1<ty, ","> ">")? => Value(span!(), of.unwrap_or_default()) }
            #[name = "an expression"]
            expr -> Value {
                a:expr operator b:expr => Value(span!(), vec![a, b]),
                #[prec(NEG)] "-" e:expr => Value(span!(), vec![e]),
                "(" all:sep_end<expr, ","> ")" => Value(span!(all), all),
                n:Int => if n % 13 == 0 { return Err("unlucky") } else { Value(span!(), Vec::new()) },
                Name => |name| Value(span!(name).start..name.len(), Vec::new()),
                Quoted => |Opaque| Value(span!(), Vec::new()),
                Regex => Value(span!(), Vec::new()),
            }
            #[inline]
            operator { "<", ">>", "+", "-", "/" }
        }
    };
}

language!(Direct { backend direct; } {});
language!(Tables { backend tables; algorithm lalr; sync ";" "}"; } {
    lost:error ";" => Value(span!(lost), Vec::new()),
});
language!(Contextual { lexing contextual; sync ";"; } {
    "if" "(" error ")" statement,
});

type Outcome = Result<Value, ParseError<&'static str>>;

libfuzzer_sys::fuzz_target!(|data: &[u8]| check(Chunks::new(data), choose(data, 6)));

lexparse_fuzz::mutate_words!("parsers");

fn check(chunks: Chunks, choice: usize) {
    let Ok(source) = str::from_utf8(chunks.text) else {
        assert!(Direct::program().parse_reader(chunks).is_err());
        return;
    };
    let parsed = Direct::program().parse(source);
    check_same(&parsed, &Tables::program().parse(source));
    check_same_as_stream(&parsed, &Direct::program().parse_reader(chunks));
    // These cannot know where the input ends, so their last error may lie elsewhere.
    let from_tokens = Direct::program().parse_tokens(Token::lexer(source).spanned());
    assert_eq!(parsed.as_ref().ok(), from_tokens.as_ref().ok());
    assert_eq!(
        parsed.as_ref().ok(),
        push(source).and_then(Result::ok).as_ref()
    );

    let contextual = Contextual::program().parse(source);
    check_same_as_stream(&contextual, &Contextual::program().parse_reader(chunks));

    let shallow = Direct::program().max_depth(8);
    check_same_as_stream(&shallow.parse(source), &shallow.parse_reader(chunks));

    match choice {
        0 => drop(parse_text!(Direct::program(), source)),
        1 => drop(parse_text!(Tables::program(), source)),
        2 => drop(parse_text!(Contextual::program(), source)),
        3 => drop(parse_text!(shallow, source)),
        4 => {
            let strict = Tables::program().without_repairs().parse_recover(source);
            assert_eq!(strict.errors.is_empty(), parsed.is_ok());
            assert!(strict.errors.iter().all(|it| it.repair().is_empty()));
        }
        _ => {
            let tokens = || Tokens::new(source, Token::lexer(source).spanned());
            let recovered = Direct::program().parse_recover(tokens());
            assert_eq!(recovered.errors.is_empty(), parsed.is_ok());
            assert_eq!(Direct::program().parse_tree(tokens()).to_string(), source);
        }
    }
}

/// Feeds `source` token by token, unless it has a lexical error.
fn push(source: &str) -> Option<Outcome> {
    let mut parser = Tables::program().push();
    for (token, span) in Token::lexer(source).spanned() {
        if let Err(error) = parser.feed(token.ok()?, span) {
            return Some(Err(error));
        }
    }
    Some(parser.finish())
}
