//! `found`, `fix` and `#[mistake]`.

use lexparse::{ParseErrorKind, TextEdit, grammar};

use crate::sums::{Sums, Token};

#[test]
fn an_error_names_the_token_that_it_found() {
    let found = |source| Sums::sum().parse(source).unwrap_err().found();
    assert_eq!(found("1 + )"), Some("`)`"));
    assert_eq!(found("1 +"), Some("end of input"));
    assert_eq!(found("1 + ?"), None);
}

#[test]
fn a_fix_is_edits_of_the_source() {
    let mut source = String::from("(1 + 2");
    assert_eq!(Sums::sum().parse(&source).unwrap_err().fix(), None);
    let errors = Sums::sum().parse_recover(&source).errors;
    assert!(errors[0].advice().is_some_and(|it| it.contains(')')));
    let edits: &[TextEdit] = errors[0].fix().unwrap();
    for TextEdit { span, text } in edits.iter().rev() {
        source.replace_range(span.clone(), text);
    }
    assert_eq!(Sums::sum().parse(&source), Ok(3));
    assert_eq!(Sums::sum().parse_recover("").errors[0].fix(), None);
}

#[test]
fn a_known_mistake_is_an_error_with_a_value() {
    grammar! {
        parser P;
        tokens Token;
        pub number -> i64 { Int, #[mistake("drop the sign")] "+" n:Int => n }
    }
    let error = P::number().parse(" +1").unwrap_err();
    assert_eq!(
        (error.kind(), error.span()),
        (ParseErrorKind::Mistake, 1..3)
    );
    assert_eq!(error.message(), "drop the sign");
    let recovered = P::number().parse_recover(" +1");
    assert_eq!((recovered.value, recovered.errors), (Some(1), vec![error]));
    assert!(P::number().expected_after("").eq(["a number"]));
}
