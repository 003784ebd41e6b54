//! The grammar language: operators, parameters, inlining, context and failing actions.

use std::collections::HashMap;

use lexparse::{Lexer, ParseErrorKind, grammar};

#[derive(Lexer, Debug, Clone, PartialEq)]
#[lexer(skip = r"\s+")]
pub enum Token<'s> {
    #[token(",")]
    Comma,
    #[token(";")]
    Semi,
    #[token(":")]
    Colon,
    #[token("=")]
    Equals,
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("/")]
    Slash,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("if")]
    If,
    #[token("else")]
    Else,
    #[token("fn")]
    Fn,
    #[token("pub")]
    Pub,
    #[regex("[a-z]+")]
    Name(&'s str),
    #[regex("[0-9]+")]
    Int(i64),
}

#[test]
fn operators_give_options_and_vectors() {
    grammar! {
        parser P<'s>;
        tokens Token<'s>;
        pub all -> (Option<i64>, Vec<&'s str>, Vec<i64>) { Int? Name* ":" Int+ }
        pub groups -> Vec<(&'s str, i64)> { (Name "=" Int | Name ":" Int)* }
        pub partial -> Vec<Option<i64>> { (Int | ";")+ }
    }
    assert_eq!(P::all().parse(": 1"), Ok((None, vec![], vec![1])));
    assert_eq!(
        P::all().parse("7 a b : 1 2"),
        Ok((Some(7), vec!["a", "b"], vec![1, 2]))
    );
    assert_eq!(
        P::groups().parse("a = 1 b : 2"),
        Ok(vec![("a", 1), ("b", 2)])
    );
    assert_eq!(
        P::partial().parse("1 ; 2"),
        Ok(vec![Some(1), None, Some(2)])
    );
}

#[test]
fn built_in_lists_differ_at_their_ends() {
    grammar! {
        parser P;
        tokens Token<'_>;
        pub any -> Vec<i64> { sep<Int, ","> }
        pub some -> Vec<i64> { sep1<Int, ","> }
        pub trailing -> Vec<i64> { sep_end<Int, ("," | ";")> }
    }
    for (source, any, some, trailing) in [
        ("", Some(vec![]), None, Some(vec![])),
        ("1, 2", Some(vec![1, 2]), Some(vec![1, 2]), Some(vec![1, 2])),
        ("1, 2,", None, None, Some(vec![1, 2])),
        ("1; 2;", None, None, Some(vec![1, 2])),
        (",", None, None, None),
    ] {
        assert_eq!(P::any().parse(source).ok(), any, "{source}");
        assert_eq!(P::some().parse(source).ok(), some, "{source}");
        assert_eq!(P::trailing().parse(source).ok(), trailing, "{source}");
    }
}

#[test]
fn an_optional_token_has_a_value_only_when_asked() {
    grammar! {
        parser P;
        tokens Token<'_>;
        pub ignored -> i64 { Int ";"? }
        pub closure_without -> i64 { "-"? Int => |n| n }
        pub closure_with -> i64 { "-"? Int => |minus, n| if minus.is_some() { -n } else { n } }
        pub bound -> usize { all:"+"* => all.len() }
        pub alone -> Option<()> { "-"? }
        pub tuple -> (Option<()>, i64) { "-"? Int }
    }
    assert_eq!(P::ignored().parse("1;"), Ok(1));
    assert_eq!(P::closure_without().parse("-1"), Ok(1));
    assert_eq!(P::closure_with().parse("-1"), Ok(-1));
    assert_eq!(P::bound().parse("+++"), Ok(3));
    assert_eq!(P::alone().parse("-"), Ok(Some(())));
    assert_eq!(P::tuple().parse("1"), Ok((None, 1)));
}

#[test]
fn parameterised_rules_take_the_types_of_their_arguments() {
    grammar! {
        parser P<'s>;
        tokens Token<'s>;
        pair<A, B> -> (A, B) { A ":" B }
        within<L, X, R> -> X { L X R }
        stack<X> -> Vec<X> { () => Vec::new(), x:X mut rest:stack<X> => { rest.push(x); rest } }
        pub map -> HashMap<&'s str, (i64, i64)> {
            entries:within<"{", sep<pair<Name, pair<Int, Int>>, ",">, "}"> => entries.into_iter().collect()
        }
        pub swapped -> (i64, &'s str) { (k, v):pair<Name, Int> => (v, k) }
        pub reversed -> Vec<i64> { stack<"+" Int> }
    }
    assert_eq!(
        P::map().parse("{a: 1: 2}"),
        Ok(HashMap::from([("a", (1, 2))]))
    );
    assert_eq!(P::swapped().parse("a: 1"), Ok((1, "a")));
    assert_eq!(P::reversed().parse("+1 +2 +3"), Ok(vec![3, 2, 1]));
}

#[test]
fn optional_parts_cause_no_conflict_of_their_own() {
    grammar! {
        parser P;
        tokens Token<'_>;
        pub item { modifiers visibility "fn" }
        modifiers { (Name+)? }
        visibility { "pub", () }
        pub braces -> (usize, usize) { "{" a:Name* Int b:Name* "}" => (a.len(), b.len()) }
        pub shared_prefix -> bool { Name? Name ":" => true, Name "=" => false }
    }
    assert_eq!(P::item().parse("fn"), Ok(()));
    assert_eq!(P::braces().parse("{1}"), Ok((0, 0)));
    assert_eq!(P::braces().parse("{t 1}"), Ok((1, 0)));
    assert_eq!(P::braces().parse("{1 t}"), Ok((0, 1)));
    assert_eq!(P::shared_prefix().parse("a :"), Ok(true));
}

#[test]
fn sixteen_optional_parts_each_reach_the_action() {
    grammar! {
        parser P;
        tokens Token<'_>;
        pub all -> [bool; 16] {
            a:","? b:";"? c:":"? d:"="? e:"+"? f:"-"? g:"/"? h:"("?
            i:")"? j:"{"? k:"}"? l:"if"? m:"else"? n:"fn"? o:"pub"? p:Int?
                => [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p.map(drop)].map(|it| it.is_some()),
            "," ":" Name => [true; 16],
        }
    }
    let words = ", ; : = + - / ( ) { } if else fn pub 1";
    for mask in (0..1u32 << 16).step_by(251).chain([0xffff]) {
        let present: [bool; 16] = std::array::from_fn(|bit| mask >> bit & 1 == 1);
        let chosen = words.split(' ').zip(present).filter(|it| it.1);
        let source: Vec<_> = chosen.map(|it| it.0).collect();
        assert_eq!(P::all().parse(&source.join(" ")), Ok(present), "{source:?}");
    }
}

#[test]
fn an_inline_rule_with_many_spellings_leaves_nothing_to_reduce() {
    grammar! {
        parser P;
        tokens Token<'_>;
        pub item -> usize { it:marks Name ";" => it, "-" "/" Name "=" => 0 }
        #[inline]
        marks -> usize {
            a:","? b:";"? c:":"? d:"+"? e:"-"? f:"/"? g:"("? => [a, b, c, d, e, f, g].iter().flatten().count(),
        }
    }
    assert_eq!(P::item().parse("- / a ;"), Ok(2));
    assert_eq!(P::item().parse("- / a ="), Ok(0));
    assert_eq!(P::item().parse(", ; : + - / ( a ;"), Ok(7));
}

#[test]
fn an_inline_operator_lends_its_precedence() {
    grammar! {
        parser P;
        tokens Token<'_>;
        left "+" "-";
        left "/";
        pub expr -> i64 { a:expr f:operator b:expr => f(a, b), Int }
        #[inline]
        operator -> fn(i64, i64) -> i64 {
            "+" => i64::wrapping_add,
            "-" => i64::wrapping_sub,
            "/" => i64::wrapping_div,
        }
    }
    assert_eq!(P::expr().parse("9 - 1 - 6 / 2"), Ok(5));
}

#[test]
fn actions_run_left_to_right_even_when_inlined_and_unused() {
    grammar! {
        parser P;
        tokens Token<'_>;
        context log: Vec<i64>;
        pub all { noted kept:noted noted? (":" noted)* => log.push(kept * 100) }
        #[inline]
        noted -> i64 { n:Int => { log.push(n); n } }
    }
    let mut log = Vec::new();
    assert_eq!(P::all(&mut log).parse("1 2 3"), Ok(()));
    assert_eq!(log, [1, 2, 3, 200]);
    log.clear();
    assert_eq!(P::all(&mut log).parse("1 2 : 4"), Ok(()));
    assert!(log.contains(&4), "{log:?}");
}

#[test]
fn prefer_settles_a_dangling_else_either_way() {
    grammar! {
        parser P;
        tokens Token<'_>;
        pub near -> String {
            #[prefer(shift)] "if" a:near b:("else" near)? => format!("({a} {b:?})"),
            n:Int => n.to_string(),
        }
        pub far -> String {
            #[prefer(reduce)] "if" a:far => format!("({a})"),
            "if" a:far "else" b:far => format!("({a} {b})"),
            n:Int => n.to_string(),
        }
    }
    assert_eq!(
        P::near().parse("if if 1 else 2").unwrap(),
        r#"((1 Some("2")) None)"#
    );
    assert_eq!(P::far().parse("if if 1 else 2").unwrap(), "((1) 2)");
}

#[test]
fn prefer_reaches_the_lists_of_its_alternative() {
    grammar! {
        parser P;
        tokens Token<'_>;
        left "+";
        pub expr -> i64 {
            a:expr "+" b:expr => a + b,
            #[prefer(shift)] "fn" all:sep1<expr, ","> => all.into_iter().product(),
            Int,
        }
    }
    assert_eq!(P::expr().parse("fn 2, 3 + 4"), Ok(14));
}

#[derive(Debug, PartialEq)]
enum Fault {
    Unknown(String),
    DivisionByZero,
}

macro_rules! give_up {
    ($fault:expr) => {
        return Err($fault)
    };
}

grammar! {
    parser Script;
    tokens Token<'s>;
    context variables: HashMap<String, i64>;
    error Fault;
    left "/";
    pub script { (Name "=" Int ";")? statement* }
    statement { "pub" name:Name "=" value:expr ";" => variables.insert(name.into(), value) }
    expr -> i64 {
        a:expr "/" b:expr => if b == 0 { give_up!(Fault::DivisionByZero) } else { a / b },
        name:Name => *variables.get(name).ok_or_else(|| Fault::Unknown(name.into()))?,
        Int,
    }
}

#[test]
fn a_failing_action_gives_its_error_and_its_alternatives_span() {
    let mut variables = HashMap::new();
    let error = Script::script(&mut variables)
        .parse("pub a = 6; pub b = a / 2 /  0 ;")
        .unwrap_err();
    assert_eq!(
        (error.kind(), error.span()),
        (ParseErrorKind::Action, 19..29)
    );
    assert_eq!(
        (error.message(), error.cause()),
        ("DivisionByZero", Some(&Fault::DivisionByZero))
    );
    assert_eq!(variables["a"], 6);

    let error = Script::script(&mut variables)
        .parse("pub c = d;")
        .unwrap_err();
    assert_eq!(error.into_cause(), Some(Fault::Unknown("d".into())));
}

#[test]
fn recovery_collects_every_action_error_and_runs_the_other_actions() {
    let mut variables = HashMap::new();
    let source = "pub a = x / 1; pub b = 4; pub c = b / 0; pub d = b / 2;";
    let recovered = Script::script(&mut variables).parse_recover(source);
    let spans: Vec<_> = recovered
        .errors
        .iter()
        .map(|it| &source[it.span()])
        .collect();
    assert_eq!(spans, ["x", "b / 0"]);
    assert_eq!(recovered.value, None);
    assert_eq!(variables, HashMap::from([("b".into(), 4), ("d".into(), 2)]));
}

#[test]
fn an_invented_value_causes_no_second_error() {
    let recovered = Script::script(&mut HashMap::new()).parse_recover("pub a = 1 / ;");
    let kinds: Vec<_> = recovered.errors.iter().map(|it| it.kind()).collect();
    assert_eq!(kinds, [ParseErrorKind::UnexpectedToken]);
}

#[test]
fn a_list_that_fails_midway_or_is_huge_leaves_its_neighbours_alone() {
    grammar! {
        parser P;
        tokens Token<'_>;
        error &'static str;
        pub all -> (i64, Vec<i64>, i64) { Int ":" positive* ":" Int }
        pub nested -> Vec<Vec<i64>> { ("(" Int* ")")* }
        #[inline]
        positive -> i64 { n:Int => Some(n).filter(|&n| n > 0).ok_or("zero")? }
    }
    let (first, list, last) = P::all()
        .parse(&format!("7: {}: 8", "1 ".repeat(200_000)))
        .unwrap();
    assert_eq!((first, list == [1; 200_000], last), (7, true, 8));
    assert_eq!(P::all().parse_recover("7: 1 2 0 3: 8").errors.len(), 1);
    assert_eq!(
        P::nested().parse("(1 2) () (3)"),
        Ok(vec![vec![1, 2], vec![], vec![3]])
    );
}

#[test]
fn a_push_parser_stops_for_good_when_an_action_fails() {
    let mut variables = HashMap::new();
    let mut parser = Script::script(&mut variables).push();
    let mut tokens = Token::lexer("pub a = b ;").spanned();
    let mut feed = || {
        tokens
            .next()
            .map(|(token, span)| parser.feed(token.unwrap(), span))
    };
    let results: Vec<_> = std::iter::from_fn(&mut feed).map(|it| it.is_ok()).collect();
    assert_eq!(results, [true, true, true, false, false]);
    assert_eq!(parser.finish().unwrap_err().span(), 8..9);
}

#[test]
fn values_can_borrow_from_an_arena_and_from_the_input() {
    struct Arena<'a>(&'a [i64]);
    grammar! {
        parser P<'a, 's>;
        tokens Token<'s>;
        context arena: Arena<'a>;
        pub r#ref -> (&'s str, &'a i64) { r#type:Name index:r#in => (r#type, &arena.0[index]) }
        r#in -> usize { n:fn => n as usize }
        fn -> i64 { Int }
    }
    let slots = [10, 20];
    assert_eq!(P::r#ref(&mut Arena(&slots)).parse("a 1"), Ok(("a", &20)));
}

#[test]
fn one_parser_serves_inputs_that_it_outlives() {
    grammar! {
        parser P<'s>;
        tokens Token<'s>;
        pub name -> &'s str { Name }
    }
    let parser = P::name();
    for length in 1..4 {
        let source = "a".repeat(length);
        assert_eq!(parser.parse(&source).map(str::len), Ok(length));
    }
}

#[test]
fn every_algorithm_parses_alike() {
    macro_rules! check {
        ($($algorithm:ident)*) => {$({
            grammar! {
                parser P;
                tokens Token<'_>;
                algorithm $algorithm;
                pub sum -> i64 { a:sum "+" b:term => a + b, term }
                term -> i64 { Int, "(" sum ")" }
            }
            assert_eq!(P::sum().parse("1 + (2 + 3)"), Ok(6));
            let expected: Vec<_> = P::sum().parse("(1 2").unwrap_err().expected().collect();
            assert_eq!(expected, ["`+`", "`)`"]);
        })*};
    }
    check!(lr0 slr lalr ielr lr1);
}

#[test]
fn the_default_algorithm_splits_states_that_lalr_would_confuse() {
    grammar! {
        parser P;
        tokens Token<'_>;
        pub s -> char { t ";", u ";" }
        t -> char { "+" x, "+" y "," }
        u -> char { "-" y, "-" x "," }
        x -> char { Int => 'x' }
        y -> char { Int => 'y' }
    }
    let values = ["+1;", "+1,;", "-1;", "-1,;"].map(|source| P::s().parse(source).unwrap());
    assert_eq!(values, ['x', 'y', 'y', 'x']);
}
