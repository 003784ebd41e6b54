//! Every declaration, symbol, attribute and form of action in `grammar!`.

use lexparse::{Lexer, Span, grammar};

#[derive(Lexer)]
#[lexer(skip = " +")]
enum Token<'s> {
    #[token(",")]
    Comma,
    #[token(":")]
    Colon,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("^")]
    Caret,
    #[token("<")]
    Less,
    #[token(">")]
    Greater,
    #[token(">>")]
    Shift,
    #[token("if")]
    If,
    #[token("else")]
    Else,
    #[regex("[a-z]+")]
    Name(&'s str),
    #[regex("[0-9]+")]
    Int(i64),
}

#[test]
fn symbols_have_their_values() {
    grammar! {
        pub(crate) parser P<'s>;
        tokens self::Token<'s>;

        pub repeats -> (Option<&'s str>, Vec<i64>, Vec<&'s str>) { Name? Token::Int* ":" Name+ }
        pub(crate) lists -> (Vec<i64>, Vec<i64>, Vec<i64>) {
            sep<Int, ","> ":" sep1<Int, ","> ":" sep_end<Int, ",">
        }
        pub groups -> Vec<Option<i64>> { ("-" Int | "*" Int | ",")* }
        pub r#type -> (&'s str, i64) { pair<Name, Int> }
        pub nothing { () }
        pair<K, V> -> (K, V) { K ":" V }
        #[allow(unused)]
        spare { "^" }
    }
    assert_eq!(
        P::repeats().parse("1 2 : a"),
        Ok((None, vec![1, 2], vec!["a"]))
    );
    assert_eq!(
        P::lists().parse(": 1, 2 : 3,"),
        Ok((vec![], vec![1, 2], vec![3]))
    );
    assert!(P::lists().parse("::").is_err());
    assert_eq!(
        P::groups().parse("-1, *2"),
        Ok(vec![Some(1), None, Some(2)])
    );
    assert_eq!(P::r#type().parse("a: 1"), Ok(("a", 1)));
    assert_eq!(P::nothing().parse(" "), Ok(()));
}

#[test]
fn actions_take_every_form() {
    grammar! {
        parser P;
        tokens Token<'_>;

        pub value -> i64 {
            (a, b):(Int "," Int) mut rest:Int* => { rest.extend([a, b]); rest.iter().sum() }
            Int "*" Int => |a, b| a * b,
            ":" minus:"-"? n:Int => if minus.is_some() { -n } else { n },
            "^" "-"* Int => |dashes, n| n + dashes.len() as i64,
        }
        pub spans -> (Span, Span) { key:Name ":" Int => (span!(), span!(key)) }
        pub last -> Span { Int Int => |_a, _b| span!(_b) }
    }
    let values = ["1, 2 3", "2 * 4", ": -1", "^ -- 1"].map(|it| P::value().parse(it).unwrap());
    assert_eq!(values, [6, 8, -1, 3]);
    assert_eq!(P::spans().parse(" key: 1 "), Ok((1..7, 1..4)));
    assert_eq!(P::last().parse("1 23"), Ok(2..4));
}

#[test]
fn actions_share_a_context_bottom_up_and_left_to_right() {
    grammar! {
        parser P;
        tokens Token<'_>;
        context log: Vec<i64>;

        pub all { item* => log.push(0) }
        item { n:Int => log.push(n) }
    }
    let mut log = Vec::new();
    assert_eq!(P::all(&mut log).parse("1 2"), Ok(()));
    assert_eq!(log, [1, 2, 0]);
}

#[test]
fn precedence_settles_operators() {
    grammar! {
        parser P;
        tokens Token<'_>;
        nonassoc "<";
        left "-";
        left Star;
        precedence NEG;
        right "^";

        #[name = "an expression"]
        pub expr -> i64 {
            a:expr apply:operator b:expr => apply(a, b),
            a:expr "<" b:expr => i64::from(a < b),
            a:expr "^" b:expr => a.pow(b as u32),
            #[prec(NEG)] "-" e:expr => -e,
            Int,
        }
        #[inline]
        operator -> fn(i64, i64) -> i64 { "-" => i64::wrapping_sub, "*" => i64::wrapping_mul }
    }
    let values = ["9 - 2 - 3 * 2", "2 ^ 3 ^ 2", "-2 ^ 2", "-1 - 1", "1 < 2"];
    assert_eq!(
        values.map(|it| P::expr().parse(it).unwrap()),
        [1, 512, -4, -2, 1]
    );
    assert!(P::expr().parse("1 < 2 < 3").is_err());
    assert!(
        P::expr()
            .parse("1 -")
            .unwrap_err()
            .message()
            .contains("an expression")
    );
}

#[test]
fn preferences_settle_the_rest() {
    grammar! {
        parser P;
        tokens Token<'_>;

        pub nearest -> String {
            #[prefer(shift)] "if" a:nearest b:("else" Int)? => format!("({a} {b:?})"),
            n:Int => n.to_string(),
        }
        pub leftmost -> i64 { #[prefer(reduce)] a:leftmost "-" b:leftmost => a - b, Int }
    }
    assert_eq!(
        P::nearest().parse("if if 1 else 2").unwrap(),
        "((1 Some(2)) None)"
    );
    assert_eq!(P::leftmost().parse("5 - 2 - 1"), Ok(2));
}

#[test]
fn every_algorithm_and_backend_is_declared() {
    macro_rules! depth_with {
        ($($declaration:tt)*) => {{
            grammar! {
                parser P;
                tokens Token<'_>;
                $($declaration)*;
                pub depth -> i64 { "<" n:depth ">" => n + 1, Int }
            }
            P::depth().parse("< <1> >").unwrap()
        }};
    }
    let depths = [
        depth_with!(algorithm lr0),
        depth_with!(algorithm slr),
        depth_with!(algorithm lalr),
        depth_with!(algorithm ielr),
        depth_with!(algorithm lr1),
        depth_with!(backend direct),
        depth_with!(backend tables),
    ];
    assert_eq!(depths, [3; 7]);
}

#[test]
fn contextual_lexing_softens_keywords_and_splits_operators() {
    grammar! {
        parser P;
        tokens Token<'_>;
        lexing contextual;

        pub item { "if" ty, Int ">>" Name }
        ty { Name ("<" ty ">")? }
    }
    assert_eq!(P::item().parse("if list<list<if>>"), Ok(()));
    assert_eq!(P::item().parse("1 >> else"), Ok(()));
}

#[test]
fn tokens_come_under_any_name() {
    use crate::sums::Token as Renamed;
    grammar! { parser ByName; tokens Renamed; pub int -> i64 { "+" Int } }
    grammar! { parser ByPath; tokens crate::sums::Token; pub int -> i64 { "+" Int } }
    assert_eq!(
        (ByName::int().parse("+1"), ByPath::int().parse("+1")),
        (Ok(1), Ok(1))
    );
}
