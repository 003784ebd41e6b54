//! Inputs on which plain longest match is quadratic. Steps are counted at `n` and at `10 n`.

use lexparse::__private::TokenKind;
use lexparse::{ChunkScanner, Lexer, StreamLexer};

const N: usize = 2_000;

fn assert_linear(steps: impl Fn(usize) -> usize) {
    let (small, large) = (steps(N), steps(10 * N));
    assert!(
        small >= N && large <= 11 * small,
        "{small} steps, then {large}"
    );
}

/// Checks `unit` repeated, both whole and pushed a byte at a time.
fn assert_linear_on<T>(unit: &str, tokens_per_unit: usize)
where
    T: StreamLexer<StreamExtras = (), StreamSource = str>,
{
    assert_linear(|n| {
        let source = unit.repeat(n);
        let mut scanner = T::lexer(&source);
        assert_eq!(scanner.by_ref().flatten().count(), n * tokens_per_unit);
        scanner.__steps()
    });
    assert_linear(|n| {
        let (mut scanner, mut count) = (ChunkScanner::<T>::new(), 0);
        for byte in unit.repeat(n).bytes() {
            scanner.push([byte]);
            count += scanner.by_ref().flatten().count();
        }
        scanner.finish();
        assert_eq!(
            count + scanner.by_ref().flatten().count(),
            n * tokens_per_unit
        );
        scanner.__steps()
    });
}

#[rustfmt::skip]
#[derive(Lexer)]
enum Run { #[token("a")] A, #[regex("a*b")] B }

#[test]
fn a_run_that_never_gets_its_ending() {
    assert_linear_on::<Run>("a", 1);
    assert_eq!(
        Run::lexer(&"a".repeat(1_000_000)).flatten().count(),
        1_000_000
    );
}

#[test]
fn a_run_whose_scans_are_out_of_step() {
    #[rustfmt::skip]
    #[derive(Lexer)]
    enum T { #[token("é")] A, #[regex("(ééé)*b")] B }
    assert_linear_on::<T>("é", 1);
}

#[test]
fn a_cycle_with_two_ways_in() {
    #[rustfmt::skip]
    #[derive(Lexer)]
    enum T { #[regex("[ab]")] One, #[regex("(a[ab]|b[ab]b)(ab)*c|a(ba)*d|b(ab)*e")] Many }
    assert_linear_on::<T>("ab", 2);
}

#[test]
fn many_unclosed_comments() {
    #[rustfmt::skip]
    #[derive(Lexer)]
    #[lexer(skip = r"/\*(?s:.*?)\*/", skip = " ")]
    enum T { #[token("/")] Slash, #[token("*")] Star }
    assert_linear_on::<T>("/* ", 2);
}

#[test]
fn trailing_context_that_reads_to_the_end() {
    #[rustfmt::skip]
    #[derive(Lexer)]
    enum Fails { #[regex("a+", followed_by = "a*b")] Before, #[regex("a")] A }
    #[rustfmt::skip]
    #[derive(Lexer)]
    enum Holds { #[token("a", followed_by = r"a*\z")] A }
    assert_linear_on::<Fails>("a", 1);
    assert_linear_on::<Holds>("a", 1);
}

#[test]
fn a_long_match_that_the_parser_keeps_refusing() {
    #[rustfmt::skip]
    #[derive(Lexer)]
    enum T { #[token(">")] One, #[regex(">>+")] Many }
    assert_linear(|n| {
        let source = ">".repeat(n);
        let mut scanner = T::lexer(&source);
        let pieces = std::iter::from_fn(|| scanner.__next_piece(Some(&mut |k| k == TokenKind(0))));
        assert_eq!(pieces.count(), n);
        scanner.__steps()
    });
}

#[test]
fn only_automata_that_can_rescan_get_the_memo() {
    #[rustfmt::skip]
    #[derive(Lexer)]
    enum Json { #[regex(r"[0-9]+(\.[0-9]+)?")] Number, #[regex(r#""[^"]*""#)] Text }
    assert!(Run::__tables().rescans);
    assert!(!Json::__tables().rescans);
}
