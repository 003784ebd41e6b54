//! Grammars that have one reading of each input, which no fixed lookahead can find.

use lexparse::grammar;

use crate::tokens::Token;

grammar! {
    pub parser Lambdas;
    tokens Token;
    algorithm glr;

    pub e -> String {
        Name,
        "(" items:sep<e, ","> ")" => format!("tuple[{}]", items.join(" ")),
        "(" names:sep<Name, ","> ")" "=>" body:e => format!("lambda[{}: {body}]", names.join(" ")),
    }
}

#[test]
fn a_tuple_and_a_lambda_start_alike() {
    for (input, value) in [
        ("(a, b)", "tuple[a b]"),
        ("(a, b) => a", "lambda[a b: a]"),
        (
            "((a) => (b), (c, ()))",
            "tuple[lambda[a: tuple[b]] tuple[c tuple[]]]",
        ),
    ] {
        assert_eq!(Lambdas::e().parse(input).as_deref(), Ok(value));
    }
}

#[test]
fn the_expected_set_is_that_of_the_readings_still_open() {
    let expected = |prefix| Lambdas::e().expected_after(prefix).collect::<Vec<_>>();
    assert_eq!(expected("(a, b)"), ["`=>`", "end of input"]);
    assert_eq!(expected("(a, ())"), ["end of input"]);
    let error = Lambdas::e().parse("(a, (b)) => a").unwrap_err();
    assert_eq!(error.span(), 9..11);
}

grammar! {
    parser Casts;
    tokens Token;
    algorithm glr;
    contextual ">>";

    pub expr -> String {
        comparison,
        lambda,
    }
    lambda -> String {
        "(" sep<Name, ","> ")" "=>" body:expr => format!("lambda[{body}]"),
        "(" ty:ty ")" value:lambda => format!("cast[{ty}: {value}]"),
    }
    comparison -> String { shift, a:comparison "<" b:shift => format!("less[{a} {b}]") }
    shift -> String { sum, a:shift ">>" b:sum => format!("shift[{a} {b}]") }
    sum -> String { unary, a:sum "+" b:unary => format!("sum[{a} {b}]") }
    unary -> String { primary, "(" ty:ty ")" value:unary => format!("cast[{ty}: {value}]") }
    primary -> String {
        Name,
        name:Name "(" ")" => format!("call[{name}]"),
        "(" expr ")",
        ty:ty "::" "new" => format!("new[{ty}]"),
    }
    ty -> String { Name, name:Name "<" of:sep1<ty, ","> ">" => format!("{name}<{}>", of.join(",")) }
}

#[test]
fn casts_generics_and_comparisons_are_told_apart() {
    for (input, value) in [
        ("(List<String>) x", "cast[List<String>: x]"),
        ("(a < b)", "less[a b]"),
        ("(Runnable) () => f()", "cast[Runnable: lambda[call[f]]]"),
        ("List<String>::new", "new[List<String>]"),
    ] {
        assert_eq!(Casts::expr().parse(input).as_deref(), Ok(value));
    }
    assert_eq!(
        Casts::expr().parse("(a + b) => c").unwrap_err().span(),
        8..10
    );
}

#[test]
fn readings_may_disagree_about_a_contextual_token() {
    for (input, value, closers) in [
        (
            "(List<List<T>>) x",
            "cast[List<List<T>>: x]",
            &[">", ">"][..],
        ),
        ("(a < b >> c)", "less[a shift[b c]]", &[">>"]),
        ("(a<b<c>>d)", "less[less[a b] shift[c d]]", &[">>"]),
        ("a<b<c<d>>>::new", "new[a<b<c<d>>>]", &[">", ">", ">"]),
    ] {
        assert_eq!(Casts::expr().parse(input).as_deref(), Ok(value));
        assert_eq!(
            Casts::expr().parse_reader(input.as_bytes()).as_deref(),
            Ok(value)
        );
        let tree = Casts::expr().parse_tree(input);
        let tokens = tree.root().descendants().map(|node| node.text());
        assert_eq!(
            tokens
                .filter(|text| text.starts_with('>'))
                .collect::<Vec<_>>(),
            closers
        );
    }
}

grammar! {
    parser Hidden;
    tokens Token;
    algorithm glr;

    pub s -> usize { x depth:s "+" => depth + 1, Name => 0 }
    x { () }
}

#[test]
fn left_recursion_may_hide_behind_an_empty_rule() {
    assert_eq!(Hidden::s().parse("a + +"), Ok(2));
    assert_eq!(Hidden::s().parse("+ a").unwrap_err().span(), 0..1);
    assert!(Hidden::s().parse("").unwrap_err().is_incomplete());
}
