//! Which values a symbol has: those of several fields, and none after `_:`.

use lexparse::{Lexer, grammar};

#[derive(Lexer, Debug, PartialEq)]
#[lexer(skip = " ")]
enum Token<'s> {
    #[token(",")]
    Comma,
    #[regex("[0-9]+")]
    Int {
        value: i64,
    },
    #[regex("[a-z]+")]
    Name(&'s str),
    #[regex("#[a-z]+", |s| (&s.slice()[1..], s.slice().len()))]
    Tag {
        text: &'s str,
        len: usize,
    },
    Pair(u8, u8),
}

grammar! {
    parser P<'s>;
    tokens Token<'s>;
    context log: Vec<i64>;

    pub named -> (i64, (&'s str, usize)) { Int Tag }
    pub pair -> u8 { (a, b):Pair => a * 10 + b }
    pub default -> i64 { _:Name Int _:Name* }
    pub closure -> i64 { _:Name Int _:Int => |n| n + 1 }
    pub group -> Vec<i64> { (_:Name Int | "," Int _:Tag)* }
    pub list -> Vec<i64> { sep<Int, _:Name> }
    pub unread { (Int | Name)* }
    pub dropped -> &'s str { _:(Int | Tag) Name }
    pub effects -> &'s str { _:logged Name }
    #[inline]
    logged -> i64 { n:Int => { log.push(n); n } }
}

#[test]
fn a_variant_with_named_or_several_fields_has_them_as_its_value() {
    let log = &mut Vec::new();
    assert_eq!(P::named(log).parse("1 #ab"), Ok((1, ("ab", 3))));
    assert_eq!(
        P::pair(log).parse_tokens([(Ok(Token::Pair(4, 2)), 0..1)]),
        Ok(42)
    );
    assert_eq!(P::named(log).parse_recover("1").value, Some((1, ("", 0))));
}

#[test]
fn a_dropped_symbol_has_no_value_wherever_it_is() {
    let log = &mut Vec::new();
    assert_eq!(P::default(log).parse("a 1 b c"), Ok(1));
    assert_eq!(P::closure(log).parse("a 1 5"), Ok(2));
    assert_eq!(P::group(log).parse("a 1 , 2 #b"), Ok(vec![1, 2]));
    assert_eq!(P::list(log).parse("1 and 2"), Ok(vec![1, 2]));
    assert_eq!(P::effects(log).parse("7 a"), Ok("a"));
    assert_eq!(log, &[7]);
}

#[test]
fn a_dropped_symbol_fills_no_field() {
    #[derive(lexparse::Parser, Debug, PartialEq)]
    #[parser(tokens = Token)]
    #[rule(_:Name Int)]
    #[rule(_:Tag n:Int)]
    struct Second(i64);
    assert_eq!(Second::parser().parse("a 1"), Ok(Second(1)));
    assert_eq!(Second::parser().parse("#a 2"), Ok(Second(2)));
}

#[test]
fn the_choices_of_a_group_that_nothing_reads_may_differ_in_type() {
    let log = &mut Vec::new();
    assert_eq!(P::unread(log).parse("1 a 2"), Ok(()));
    assert_eq!(P::dropped(log).parse("#t a"), Ok("a"));
}

#[test]
fn an_action_can_have_the_error_that_its_error_symbol_stands_for() {
    macro_rules! error {
        ($other:ident) => {
            (0..0, format!("logged {}", $other))
        };
    }
    grammar! {
        parser Lenient;
        tokens Token;
        pub all -> Vec<(lexparse::Span, String)> { item* }
        item -> (lexparse::Span, String) {
            n:Int "," => error!(n),
            lost:error "," => (error!(lost).span(), error!(lost).message().to_owned()),
        }
    }
    let recovered = Lenient::all().parse_recover("1, 2 a $ b, 3, $ c,");
    let (items, errors) = (recovered.value.unwrap(), recovered.errors);
    assert_eq!(items[0].1, "logged 1");
    assert_eq!(items[1], (5..6, errors[0].message().to_owned()));
    assert_eq!(
        items[3],
        (15..16, errors.last().unwrap().message().to_owned())
    );
}

#[test]
fn a_parameter_of_a_closure_may_have_attributes() {
    grammar! {
        parser Second;
        tokens Token;
        pub pair -> i64 { Int "," Int => |#[allow(unused_variables)] first, second| second }
    }
    assert_eq!(Second::pair().parse("1, 2"), Ok(2));
}
