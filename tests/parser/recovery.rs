//! `parse_recover`: `error` productions, repairs and panic mode.

use lexparse::{Lexer, ParseError, ParseErrorKind, Recovery, Span, grammar};

use crate::calc::Calc;
use crate::language::Token;

fn advice(error: &ParseError) -> Vec<String> {
    error.repair().iter().map(ToString::to_string).collect()
}

#[test]
fn one_mistake_is_one_error_and_a_value() {
    for (source, value, repair) in [
        ("(1++2)+3", 6, &["delete `+`"][..]),
        ("7 a", 7, &[]),
        ("2 * (3 + 4", 14, &["insert `)`"]),
        ("2 3", 5, &["insert `+`"]),
        ("1 + $", 1, &["insert Int"]),
        ("((1", 1, &["insert `)`", "insert `)`"]),
        ("", 0, &["insert Int"]),
    ] {
        let recovered = Calc::expr().parse_recover(source);
        assert_eq!(recovered.value, Some(value), "{source}");
        let [error] = &recovered.errors[..] else {
            panic!("{source}: {recovered:?}")
        };
        assert_eq!(advice(error), repair, "{source}");
        assert_eq!(error.recovery(), Some(Recovery::Repair));
        assert_eq!(error.span(), Calc::expr().parse(source).unwrap_err().span());
    }
}

#[test]
fn without_repairs_only_error_productions_go_on() {
    grammar! {
        parser P;
        tokens Token<'_>;
        context seen: Vec<i64>;
        pub all { item* }
        item { "(" n:Int ")" => seen.push(n), "{" error "}" }
    }
    let run = |source| {
        let mut seen = Vec::new();
        let recovered = P::all(&mut seen).without_repairs().parse_recover(source);
        let ways: Vec<_> = recovered.errors.iter().map(ParseError::recovery).collect();
        (recovered.value, ways, seen)
    };
    let taken = Some(Recovery::ErrorProduction);
    assert_eq!(run("(1) {+} (2)"), (Some(()), vec![taken], vec![1, 2]));
    assert_eq!(run("(1) {+} () (2)"), (None, vec![taken, None], vec![1]));
    assert_eq!(run("(1) {$} (2)"), (None, vec![None], vec![1]));
}

#[test]
fn input_that_is_cut_short_is_closed_however_deep() {
    let recovered = Calc::expr().parse_recover(&("(2 * ".repeat(3) + &"(".repeat(3_000) + "5"));
    assert_eq!(recovered.value, Some(40));
    assert_eq!(advice(&recovered.errors[0]), ["insert `)`"; 3_003]);
    assert!(recovered.errors[0].to_string().ends_with("is still open"));
}

#[test]
fn a_bracket_that_a_repair_inserted_is_not_pointed_at() {
    grammar! { parser P; tokens Token<'_>; pub s { ":" "(" Int* ")" } }
    let errors = P::s().parse_recover(": 1 2 3 4").errors;
    assert_eq!(
        errors.iter().map(ParseError::unclosed).collect::<Vec<_>>(),
        [None, None]
    );
}

#[test]
fn a_long_repair_does_not_swallow_the_next_error() {
    for source in [
        "(1 + * * 2) * (3 4)",
        "1 + * * 2 * 3 4",
        "(1 2 + 3 + 4",
        "$ 1 + 2 + 3)",
    ] {
        assert_eq!(
            Calc::expr().parse_recover(source).errors.len(),
            2,
            "{source}"
        );
    }
}

#[test]
fn dense_errors_each_get_their_own_repair() {
    let recovered = Calc::expr().parse_recover(&("1 + (2 3) + ".repeat(3_000) + "1"));
    assert_eq!(recovered.errors.len(), 3_000);
    assert!(
        recovered
            .errors
            .iter()
            .all(|error| error.repair().len() == 1)
    );
}

#[test]
fn of_equally_cheap_repairs_the_one_that_parses_furthest_wins() {
    grammar! {
        parser P;
        tokens Token<'_>;
        pub s { ":" "(" Int* ")", ":" "{" Int* "}" }
    }
    let errors = P::s().parse_recover(": 1 2 3 4 5 6 7 8 }").errors;
    assert_eq!(
        errors.iter().map(advice).collect::<Vec<_>>(),
        [["insert `{`"]]
    );
    assert!(errors[0].to_string().ends_with("; insert `{`"));
}

#[test]
fn no_action_runs_for_a_repair_that_is_only_tried() {
    grammar! {
        parser P;
        tokens Token<'_>;
        context log: Vec<i64>;
        pub list { "(" sep<item, ","> ")" }
        item { n:Int => log.push(n), list => log.push(-1) }
    }
    let mut log = Vec::new();
    let recovered = P::list(&mut log).parse_recover("(1 2, 3, (4 5), 6");
    assert_eq!(recovered.errors.len(), 3);
    assert_eq!(log, [1, 2, 3, 4, 5, -1, 6]);
}

#[test]
fn a_token_without_a_default_value_is_never_inserted() {
    struct Opaque;
    #[derive(Lexer)]
    enum Word {
        #[token("x", |_| Opaque)]
        X(Opaque),
        #[token(";")]
        Semi,
    }
    grammar! { parser P; tokens Word; pub s -> usize { all:(X ";")* => all.len() } }
    let recovered = P::s().parse_recover("x;;x;");
    assert_eq!(
        (recovered.value, advice(&recovered.errors[0])),
        (Some(2), vec!["delete `;`".into()])
    );
}

#[test]
fn error_productions_come_first_and_cover_what_was_lost() {
    grammar! {
        parser P;
        tokens Token<'_>;
        pub all -> Vec<Result<i64, Span>> { statement* }
        statement -> Result<i64, Span> { Name "=" n:Int ";" => Ok(n), e:error ";" => Err(span!(e)) }
    }
    let recovered = P::all().parse_recover("a = 1; b = = $ 2; c = 3; ;");
    assert_eq!(
        recovered.value,
        Some(vec![Ok(1), Err(7..16), Ok(3), Err(25..25)])
    );
    let errors: Vec<_> = recovered
        .errors
        .iter()
        .map(|it| (it.span(), it.recovery()))
        .collect();
    let through_production = Some(Recovery::ErrorProduction);
    assert_eq!(
        errors,
        [11..12, 13..14, 25..26].map(|span| (span, through_production))
    );
    assert!(P::all().parse("a = 1; ;").is_err());

    let unfinished = P::all().parse_recover("a = 1; b = 2");
    assert_eq!(unfinished.value, Some(vec![Ok(1), Ok(2)]));
    assert_eq!(unfinished.errors[0].recovery(), Some(Recovery::Repair));
}

#[test]
fn recovery_at_the_end_of_input_ends() {
    grammar! {
        parser P;
        tokens Token<'_>;
        pub e { Int, "+" Int, e "/" Int, "(" e ")", error }
    }
    let recovered = P::e().parse_recover("(+1/");
    assert_eq!((recovered.value, recovered.errors.len()), (Some(()), 1));
}

#[test]
fn a_lexical_error_reaches_an_error_production() {
    #[derive(Lexer)]
    enum Digits {
        #[regex("[0-9]")]
        Digit(u8),
    }
    grammar! {
        parser P;
        tokens Digits;
        pub s -> Vec<Option<u8>> { d* }
        d -> Option<u8> { n:Digit => Some(n), error => None }
    }
    let recovered = P::s().parse_recover("01a4");
    assert_eq!(recovered.value, Some(vec![Some(0), Some(1), None, Some(4)]));
    assert_eq!(
        recovered
            .errors
            .iter()
            .map(ParseError::kind)
            .collect::<Vec<_>>(),
        [ParseErrorKind::Lexical]
    );
}

#[test]
fn panic_mode_resumes_at_a_sync_token() {
    macro_rules! statements {
        ($name:ident, $($sync:tt)*) => {
            grammar! {
                parser $name;
                tokens Token<'_>;
                $($sync)*
                pub all -> Vec<i64> { (Name "=" expr ";")* => |all| all.into_iter().map(|it| it.1).collect() }
                expr -> i64 { Int, "(" expr ")", "{" expr "}", "-" expr, "+" expr, "/" expr, "," expr }
            }
        };
    }
    statements!(Synced, sync ";";);
    statements!(Unsynced,);
    let source = format!("a = 1; b = {} c = 2; d = 3;", "else ".repeat(200));
    let synced = Synced::all().parse_recover(&source);
    assert_eq!(
        synced
            .errors
            .iter()
            .map(ParseError::recovery)
            .collect::<Vec<_>>(),
        [Some(Recovery::Panic)]
    );
    assert_eq!(synced.value, Some(vec![1, 3]));
    assert_eq!(
        Unsynced::all().parse_recover(&source).value,
        Some(vec![1, 2, 3])
    );
}

#[test]
fn garbage_always_ends_and_gives_the_same_errors_each_time() {
    let mut seed = 1u32;
    let garbage: String = std::iter::repeat_with(|| {
        seed = seed.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        char::from(b"+-*^<()1 $"[(seed >> 24) as usize % 10])
    })
    .take(20_000)
    .collect();
    let recovered = Calc::expr().parse_recover(&garbage);
    assert!(
        recovered
            .errors
            .is_sorted_by_key(|error| error.span().start)
    );
    let lexical = recovered
        .errors
        .iter()
        .filter(|it| it.kind() == ParseErrorKind::Lexical);
    let marked = lexical.map(|it| garbage[it.span()].matches('$').count());
    assert_eq!(marked.sum::<usize>(), garbage.matches('$').count());
    assert_eq!(Calc::expr().parse_tree(&garbage).errors(), recovered.errors);
}
