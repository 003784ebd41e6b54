//! `ParseError`, and recovery.

use std::error::Error;

use lexparse::{Edit, ParseError, ParseErrorKind, Recovered, Recovery, Span, grammar};

use crate::sums::{Sums, Token};

#[test]
fn an_error_has_a_kind_and_a_place() {
    let fault = |source| {
        let error = Sums::sum().parse(source).unwrap_err();
        (error.kind(), error.span(), error.is_incomplete())
    };
    assert_eq!(
        fault("1 23"),
        (ParseErrorKind::UnexpectedToken, 2..4, false)
    );
    assert_eq!(fault("1 +"), (ParseErrorKind::UnexpectedEnd, 3..3, true));
    assert_eq!(fault("1 + ?"), (ParseErrorKind::Lexical, 4..5, false));
}

#[test]
fn an_error_outlives_its_input_and_describes_itself() {
    let error: ParseError = Sums::sum().parse(&String::from("1 + (2")).unwrap_err();
    assert!(error.expected().eq(["`+`", "`)`"]));
    assert_eq!(error.unclosed(), Some(4..5));
    assert!(error.recovery().is_none() && error.repair().is_empty() && error.cause().is_none());

    let message = error.message().to_owned();
    assert_eq!(message.lines().count(), 1);
    let rendered: String = error.render("sum.txt", "1 + (2");
    assert!(rendered.contains("sum.txt") && rendered.contains(&message));
    #[cfg(feature = "render")]
    assert!(rendered.contains("1 + (2"));
    assert_eq!(error.render("sum.txt", b"1 + (2"), rendered);
    assert_eq!(error.render("sum.txt", &String::from("1 + (2")), rendered);

    let boxed: Box<dyn Error + Send + Sync> = error.into();
    assert!(boxed.to_string().contains(&message));
}

#[test]
fn an_action_fails_with_the_declared_error() {
    use std::num::TryFromIntError;
    grammar! {
        parser P;
        tokens Token;
        error TryFromIntError;
        pub bytes -> Vec<u8> { byte* }
        byte -> u8 { "+" n:Int => u8::try_from(n)? }
    }
    let cause = u8::try_from(256_i64).unwrap_err();
    let error: ParseError<TryFromIntError> = P::bytes().parse("+1 +256").unwrap_err();
    assert_eq!((error.kind(), error.span()), (ParseErrorKind::Action, 3..7));
    assert_eq!(error.message(), cause.to_string());
    assert_eq!(error.cause(), Some(&cause));
    assert_eq!(error.into_cause(), Some(cause));

    let recovered: Recovered<Vec<u8>, TryFromIntError> = P::bytes().parse_recover("+256 +1 +257");
    assert_eq!((recovered.value, recovered.errors.len()), (None, 2));
}

#[test]
fn a_repair_lists_its_edits() {
    let Recovered { value, errors } = Sums::sum().parse_recover("(1 + 2");
    assert_eq!(
        (value, errors[0].recovery()),
        (Some(3), Some(Recovery::Repair))
    );
    assert!(matches!(
        errors[0].repair(),
        [Edit::Insert {
            token: "`)`",
            at: 6,
            ..
        }]
    ));
    assert!(errors[0].repair()[0].to_string().contains(')'));

    let errors = Sums::sum().parse_recover("1 + 2 )").errors;
    assert!(
        matches!(errors[0].repair(), [Edit::Delete { token: "`)`", span, .. }] if *span == (6..7))
    );

    // An inserted number is its type's default.
    assert_eq!(Sums::sum().parse_recover("1 +").value, Some(1));
    assert_eq!(
        Sums::sum().parse_recover("1"),
        Recovered {
            value: Some(1),
            errors: vec![]
        }
    );
}

#[test]
fn an_error_production_stands_for_the_damage() {
    grammar! {
        parser P;
        tokens Token;
        pub all -> Vec<Result<i64, Span>> { item* }
        item -> Result<i64, Span> { "(" n:Int ")" => Ok(n), "(" lost:error ")" => Err(span!(lost)) }
    }
    let recovered = P::all().parse_recover("(1) (++) (3)");
    assert_eq!(recovered.value, Some(vec![Ok(1), Err(5..7), Ok(3)]));
    assert_eq!(
        recovered.errors[0].recovery(),
        Some(Recovery::ErrorProduction)
    );
    assert!(P::all().parse("(++)").is_err());
}

#[test]
fn panic_mode_gets_past_what_no_repair_can() {
    grammar! {
        parser P;
        tokens Token;
        sync "+";
        pub all -> Vec<i64> { (Int "+")* }
    }
    let source = format!("1 + {} + 2 +", ")".repeat(1_000));
    let recovered = P::all().parse_recover(&source);
    assert_eq!(recovered.value, Some(vec![1, 2]));
    assert_eq!(recovered.errors[0].recovery(), Some(Recovery::Panic));
}

#[test]
fn repairs_can_be_turned_off() {
    let recovered = Sums::sum().without_repairs().parse_recover("1 + + 2 +");
    assert_eq!((recovered.value, recovered.errors.len()), (None, 1));
}
