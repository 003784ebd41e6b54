//! What holds of every generated parser on every input.

use std::fmt::Debug;
use std::hash::{DefaultHasher, Hash, Hasher};

use lexparse::{NodeKind, ParseError, ParseErrorKind, Recovered, Recovery, Source, Tree};

/// Checks `parse`, `parse_recover`, `parse_tree` and `expected_after` against each other, and gives
/// the result of `parse`.
#[macro_export]
macro_rules! parse_text {
    ($parser:expr, $source:expr) => {{
        let (parser, source) = ($parser, $source);
        let parsed = parser.parse(source);
        let tree = parser.parse_tree(source);
        $crate::parsing::check_recovery(&parsed, &parser.parse_recover(source), source.as_ref());
        $crate::parsing::check_tree(&tree, parsed.as_ref().err(), source.as_ref());
        let can_end = parser.expected_after(source).contains("end of input");
        assert!(can_end || parsed.is_err());
        parsed
    }};
}

/// A number below `count` that depends on all of `data`. Recovery is slow beside a parse, so each
/// input gets only one of the checks that need it.
pub fn choose(data: &[u8], count: usize) -> usize {
    let mut hasher = DefaultHasher::new();
    data.hash(&mut hasher);
    hasher.finish() as usize % count
}

/// Panics unless two ways to parse one input came to the same.
///
/// Actions may or may not run just before another error, so a failed one agrees with any error.
#[track_caller]
pub fn check_same<T: PartialEq + Debug, E: PartialEq>(
    a: &Result<T, ParseError<E>>,
    b: &Result<T, ParseError<E>>,
) {
    match (a, b) {
        (Err(a), Err(b)) if is_action(a) != is_action(b) => {}
        _ => assert_eq!(a, b),
    }
}

/// As [`check_same`], for a parse of `text` and one of a `stream`. Only with the text at hand is a
/// lexical mistake read as a whole.
#[track_caller]
pub fn check_same_as_stream<T: PartialEq + Debug, E: PartialEq>(
    text: &Result<T, ParseError<E>>,
    stream: &Result<T, ParseError<E>>,
) {
    match (text, stream) {
        (Err(a), Err(b)) if a.kind() == ParseErrorKind::Lexical && !is_action(b) => {
            assert_eq!(a.expected(), b.expected());
        }
        _ => check_same(text, stream),
    }
}

/// Recovery changes nothing about valid input, and finds the error at which `parse` stops.
pub fn check_recovery<T: PartialEq + Debug, E>(
    parsed: &Result<T, ParseError<E>>,
    recovered: &Recovered<T, E>,
    source: &[u8],
) {
    match parsed {
        Ok(value) => {
            assert_eq!(recovered.value.as_ref(), Some(value));
            assert!(recovered.errors.is_empty(), "{:?}", recovered.errors);
        }
        Err(error) => check_finds(&recovered.errors, error),
    }
    for error in recovered.errors.iter().chain(parsed.as_ref().err()) {
        assert!(source.get(error.span()).is_some(), "{error:?}");
        assert!(error.render("input", source).starts_with("error"));
    }
}

/// The leaves of `tree` are `source`, its nodes nest, and it has the `error` of `parse`.
pub fn check_tree<S: Source + ?Sized, E>(
    tree: &Tree<S, E>,
    error: Option<&ParseError<E>>,
    source: &[u8],
) {
    match error {
        None => assert!(tree.errors().is_empty(), "{:?}", tree.errors()),
        Some(error) if is_action(error) => {}
        Some(error) => check_finds(tree.errors(), error),
    }
    let mut leaves = Vec::new();
    for node in tree.root().descendants() {
        if !matches!(node.kind(), NodeKind::Rule | NodeKind::Error) {
            assert_eq!(node.span().start, leaves.len(), "{}", tree.dump());
            leaves.extend_from_slice(node.text().as_bytes());
        }
        let mut end = node.span().start;
        for child in node.children() {
            assert_eq!(child.span().start, end, "{}", tree.dump());
            end = child.span().end;
        }
        let is_leaf = node.children().next().is_none();
        assert!(is_leaf || end == node.span().end, "{}", tree.dump());
    }
    assert_eq!(leaves, source);
}

fn check_finds<E>(errors: &[ParseError<E>], error: &ParseError<E>) {
    let first = errors.iter().find(|it| !is_action(it));
    let place = |error: &ParseError<E>| (error.kind(), error.span());
    if is_action(error) {
        assert!(!errors.is_empty(), "{error:?}");
    } else if let Some(first) = first.filter(|it| it.recovery() == Some(Recovery::Repair)) {
        // A repair may find the cause before the token that fails.
        assert!(first.span().start <= error.span().start, "{errors:?}");
        assert!(first.expected() == error.expected(), "{errors:?}");
    } else {
        assert_eq!(first.map(place), Some(place(error)), "{errors:?}");
    }
}

fn is_action<E>(error: &ParseError<E>) -> bool {
    error.kind() == ParseErrorKind::Action
}
