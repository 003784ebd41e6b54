//! Fields that a pattern's groups fill.

use lexparse::{LexErrorKind, Lexer};
use regex_automata::nfa::thompson::pikevm::PikeVM;

#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip = " ", subpattern word = r"\p{L}+")]
enum Token<'s> {
    #[regex(r"(?<minor>[0-9]+)\.(?<major>[0-9]+)(-(?<tag>[a-z]+))?")]
    Version {
        major: u32,
        minor: u8,
        tag: Option<&'s str>,
    },
    #[regex(r"((?&word))=((?&word))?", ignore(case))]
    Setting(String, Option<Box<str>>),
    #[regex("#(?<value>[0-9]+)")]
    Issue { value: u16 },
    #[regex("%([0-9]+)")]
    Whole(&'s str),
    #[regex(r"\B!(a+?)(a*)\b")]
    Inside(&'s str, &'s str),
}

fn lex(text: &str) -> Token<'_> {
    Token::lexer(text).last().unwrap().unwrap()
}

#[test]
fn groups_fill_fields_by_name_or_in_order() {
    let version = |tag| Token::Version {
        major: 2,
        minor: 1,
        tag,
    };
    assert_eq!(lex("1.2"), version(None));
    assert_eq!(lex("1.2-rc"), version(Some("rc")));
    assert_eq!(
        lex("größe=Ω"),
        Token::Setting("größe".into(), Some("Ω".into()))
    );
    assert_eq!(lex("a="), Token::Setting("a".into(), None));
    assert_eq!(lex("#12"), Token::Issue { value: 12 });
    assert_eq!(lex("%12"), Token::Whole("%12"));
}

#[test]
fn a_group_that_does_not_convert_is_an_error_on_its_token() {
    let error = Token::lexer(" 256.1").next().unwrap().unwrap_err();
    assert_eq!(
        (error.kind(), error.span()),
        (LexErrorKind::InvalidValue, 1..6)
    );
    assert!(error.message().contains("`256`"), "{error}");
}

#[test]
fn an_assertion_that_needs_the_text_around_the_token_loses_no_group() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(skip = "x")]
    enum Suffix {
        #[regex(r"\B([0-9])([0-9])")]
        Digits(u8, u8),
    }
    assert_eq!(Suffix::lexer("x12").next(), Some(Ok(Suffix::Digits(1, 2))));
    assert_eq!(lex("!aaa"), Token::Inside("a", "aa"));
}

#[test]
fn bytes_and_streams_have_groups_too() {
    #[derive(Lexer, Debug, PartialEq)]
    #[lexer(utf8 = false)]
    enum Frame {
        #[regex(br"([0-9]+):([\x80-\xFF]*);")]
        Data(u8, Vec<u8>),
    }
    let mut scanner = lexparse::ChunkScanner::<Frame>::new();
    scanner.push(b"7:\xFF\x80;");
    scanner.finish();
    assert_eq!(scanner.next(), Some(Ok(Frame::Data(7, vec![0xFF, 0x80]))));
}

/// The oracle reads each pattern as the user wrote it, where the derive writes it out again.
#[test]
fn groups_are_those_of_the_regex_crate_on_every_short_text() {
    macro_rules! compare {
        ($($pattern:literal)*) => {$({
            #[derive(Lexer)]
            enum Token<'s> {
                #[regex($pattern)]
                Pair(Option<&'s str>, Option<&'s str>),
            }
            agree($pattern, |scanned| {
                let mut scanner = Token::lexer(scanned);
                let Token::Pair(first, second) = scanner.next()?.ok()?;
                Some((scanner.slice(), [first, second]))
            });
        })*};
    }
    compare!("(a|ab)(b*)" "(?:(a+))?(?:b+)?(é)" "(?:(a)|(b))+" "(a{1,2}?)([^a]{2,})" "(?i)(A*)(É|b)$");
}

fn agree(pattern: &str, lex: impl Fn(&str) -> Option<(&str, [Option<&str>; 2])>) {
    let oracle = PikeVM::new(&format!(r"\A(?:{pattern})\z")).unwrap();
    let (mut cache, mut groups) = (oracle.create_cache(), oracle.create_captures());
    let mut compared = 0;
    for number in 0..4_usize.pow(5) {
        let letters = (0..5).map(|at| ["", "a", "b", "é"][(number >> (2 * at)) & 3]);
        let text: String = letters.collect();
        if let Some((token, found)) = lex(&text) {
            oracle.captures(&mut cache, token, &mut groups);
            let expected = [1, 2].map(|it| groups.get_group(it).map(|it| &token[it.range()]));
            assert_eq!(found, expected, "{pattern} on {token}");
            compared += 1;
        }
    }
    assert!(compared > 20, "{pattern}");
}
