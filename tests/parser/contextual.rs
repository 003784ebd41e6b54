//! `lexing contextual;`

use lexparse::{Lexer, grammar};

#[derive(Lexer, Debug)]
#[lexer(skip = r"\s+")]
enum Token {
    #[token("if")]
    If,
    #[token("then")]
    Then,
    #[token("else")]
    Else,
    #[regex("[a-z]+")]
    Name(String),
    #[regex("/[^/]+/")]
    Regex(String),
    #[token("/")]
    Slash,
    #[token("<")]
    Less,
    #[token(">")]
    Greater,
    #[token(">>")]
    Shift,
    #[token("=")]
    Equals,
    #[token(";")]
    Semi,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
}

grammar! {
    parser P;
    tokens Token;
    lexing contextual;
    algorithm lalr;
    left ">>" "/";

    pub statement -> String {
        "if" "(" c:expr ")" "then" a:assignment "else" b:assignment => format!("{c} ? {a} : {b}"),
    }
    assignment -> String { to:Name "=" from:expr ";" => format!("{to}={from}") }
    pub expr -> String {
        a:expr ">>" b:expr => format!("({a} shr {b})"),
        a:expr "/" b:expr => format!("({a} div {b})"),
        Name,
        Regex,
    }
    // LALR merges the lookaheads of `ty`, so its tables alone would take `>>` inside a generic.
    pub cast -> String { t:ty ">>" n:Name => format!("{t} shr {n}"), ty }
    ty -> String { Name, a:Name "<" b:ty ">" => format!("{a}[{b}]") }
}

/// Every way of parsing text agrees.
macro_rules! check {
    ($rule:ident, $source:expr, $value:expr) => {
        assert_eq!(P::$rule().parse($source).unwrap(), $value);
        assert_eq!(P::$rule().parse_reader($source.as_bytes()).unwrap(), $value);
        let recovered = P::$rule().parse_recover($source);
        assert_eq!(
            (recovered.value.unwrap(), recovered.errors),
            ($value.into(), vec![])
        );
        assert_eq!(P::$rule().parse_tree($source).errors(), []);
        assert!(P::$rule().expected_after($source).contains("end of input"));
    };
}

#[test]
fn a_shadowed_rule_is_there_for_the_parser_to_pick() {
    #[derive(lexparse::Lexer)]
    #[lexer(skip = " ")]
    enum Word<'s> {
        #[token("key")]
        Key,
        #[token("tag")]
        Tag,
        #[regex("[a-z]+")]
        A(&'s str),
        #[regex("[a-z]+", shadowed, |s| s.slice().len())]
        B(usize),
    }
    lexparse::grammar! {
        parser P;
        tokens Word;
        lexing contextual;
        pub item -> String { "key" a:A => a.to_owned(), "tag" b:B => b.to_string() }
    }
    assert_eq!(P::item().parse("key abc").unwrap(), "abc");
    assert_eq!(P::item().parse("tag abc").unwrap(), "3");
}

#[test]
fn keywords_are_names_where_only_names_fit() {
    check!(
        statement,
        "if (then) then then = else; else else = then;",
        "then ? then=else : else=then"
    );
}

#[test]
fn a_shift_operator_closes_two_generics() {
    check!(cast, "a<b<c>>", "a[b[c]]");
    check!(cast, "a<b>>> c", "a[b] shr c");
    check!(expr, "a >> b", "(a shr b)");
}

#[test]
fn a_slash_opens_a_regex_only_where_an_operand_is_due() {
    check!(expr, "a / b / /c/", "((a div b) div /c/)");
}

#[test]
fn a_keyword_is_not_cut_from_a_longer_word() {
    let source = "if (a) thenb = c; else d = e;";
    let error = P::statement().parse(source).unwrap_err();
    assert_eq!(&source[error.span()], "thenb");
    assert_eq!(P::statement().parse_reader(source.as_bytes()), Err(error));
}

#[test]
fn the_ordinary_lexer_names_the_offender() {
    let error = P::expr().parse("a then").unwrap_err();
    assert_eq!(error.span(), 2..6);
    assert!(error.message().ends_with("found `then`"), "{error}");
}

#[test]
fn a_repair_lexes_what_follows_in_its_own_context() {
    let source = "if (a) then else if; else then = then;";
    let recovered = P::statement().parse_recover(source);
    assert_eq!(recovered.value.unwrap(), "a ? else=if : then=then");
    assert_eq!(recovered.errors.len(), 1);
    let tree = P::statement().parse_tree(source);
    assert_eq!(tree.leaf_at(17).unwrap().name(), "Name");
    assert_eq!(
        tree.root()
            .descendants()
            .filter(|it| it.name() == "trivia")
            .count(),
        8
    );
}
