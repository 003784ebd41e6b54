//! Compares every way of running a derived lexer with the plain interpreter.
//!
//! The compiled batch includes this file too, so it uses nothing else of the tests.

#[path = "../../common/rng.rs"]
mod rng;

use std::ops::Range;

use lexparse::__private::{Piece, TokenKind};
use lexparse::{ChunkScanner, LexError, LexErrorKind, Source, StreamLexer};
use lexparse_codegen::syntax::lexer::TokenEnum;
use lexparse_core::id::Id;
use lexparse_core::lexer::{Automaton, Lexeme, ModeId, Outcome, Spec};

pub use rng::Rng;

/// The lexer that the derive would make of `source`, unless it has errors.
pub fn compile(source: &str) -> Option<(Spec, Automaton)> {
    let tokens = TokenEnum::parse(&syn::parse_str(source).unwrap()).unwrap();
    assert!(tokens.errors.is_empty(), "{:?} in {source}", tokens.errors);
    let automaton = tokens.compile().ok()?;
    Some((tokens.spec, automaton))
}

/// Walks through the automaton and noise. A piece may be repeated up to `stretch` times.
pub fn input(rng: &mut Rng, spec: &Spec, automaton: &Automaton, stretch: usize) -> Vec<u8> {
    const NOISE: &[&str] = &[
        "a", "b", "k", "0", " ", "\n", "\r", "\r\n", "é", "😀", "\u{feff}",
    ];
    let (dfa, mut input) = (&automaton.dfa, Vec::new());
    for _ in 0..rng.below(6) {
        let mut pieces = Vec::new();
        let starts = rng.pick(&dfa.starts);
        let mut state = rng.pick(&starts);
        while !rng.one_in(4 + stretch / 2)
            && let edges @ [_, ..] = &dfa.states[state].edges()[..]
        {
            let (next, classes) = &edges[rng.below(edges.len())];
            let class = rng.pick(classes);
            let (first, last) = rng.pick(&automaton.alphabet.classes[class]);
            pieces.push(match rng.pick(&[first, last]) {
                symbol if spec.utf8 => char::from_u32(symbol).unwrap_or('?').to_string().into(),
                symbol => vec![u8::try_from(symbol).unwrap()],
            });
            state = *next;
        }
        if rng.one_in(2) {
            pieces.insert(rng.below(pieces.len() + 1), rng.pick(NOISE).into());
        }
        if rng.one_in(4) && !pieces.is_empty() {
            let start = rng.below(pieces.len());
            let end = pieces.len().min(start + 1 + rng.below(3));
            pieces[start] = pieces[start..end].concat().repeat(1 + rng.below(stretch));
        }
        input.extend(pieces.concat());
    }
    input
}

/// The input types, made from bytes.
pub trait Input: Source {
    fn of(bytes: &[u8]) -> &Self;
}

impl Input for str {
    fn of(bytes: &[u8]) -> &Self {
        str::from_utf8(bytes).unwrap()
    }
}

impl Input for [u8] {
    fn of(bytes: &[u8]) -> &Self {
        bytes
    }
}

/// A token's kind or an error, with its span.
type Item = (Result<usize, Outcome>, Range<usize>);

fn expected(spec: &Spec, lexeme: Lexeme) -> Option<Item> {
    match lexeme.outcome {
        Outcome::Rule(rule) => Some((Ok(spec.rules[rule].kind?.index()), lexeme.span)),
        error => Some((Err(error), lexeme.span)),
    }
}

fn item<T: StreamLexer>(result: Result<T, LexError>, span: Range<usize>) -> Item {
    let outcome = |error: LexError| {
        assert_eq!(error.span(), span);
        match error.kind() {
            LexErrorKind::UnopenedMode => Outcome::UnopenedMode,
            LexErrorKind::UnclosedMode => Outcome::UnclosedMode,
            _ => Outcome::NoMatch,
        }
    };
    (
        result.map(|token| token.__kind().0.into()).map_err(outcome),
        span,
    )
}

fn result<T>(piece: Piece<T, LexError>) -> Option<Result<T, LexError>> {
    match piece {
        Piece::Token(token) => Some(Ok(token)),
        Piece::Error(error) => Some(Err(error)),
        Piece::Trivia(_) => None,
    }
}

/// Checks `T`, which was derived from `source`, on random inputs.
pub fn check<T>(source: &str, seed: u64)
where
    T: StreamLexer<StreamError = LexError, StreamExtras = (), StreamSource: Input>,
{
    let (spec, automaton) = compile(source).unwrap();
    let mut rng = Rng::new(seed);
    for round in 0..300 {
        let bytes = input(
            &mut rng,
            &spec,
            &automaton,
            if round % 4 == 0 { 120 } else { 12 },
        );
        let text = T::StreamSource::of(&bytes);
        let case = format_args!("on `{}` with\n{source}", bytes.escape_ascii());
        let lexemes = automaton.lex(&spec, &bytes).into_iter();
        let wanted: Vec<_> = lexemes
            .filter_map(|lexeme| expected(&spec, lexeme))
            .collect();

        let direct = T::lexer(text)
            .spanned()
            .map(|(token, span)| item(token, span));
        assert_eq!(Vec::from_iter(direct), wanted, "direct code {case}");

        let (mut scanner, mut pieces) = (T::lexer(text), Vec::new());
        while let Some(piece) = scanner.__next_piece(None) {
            pieces.extend(result(piece).map(|token| item(token, scanner.span())));
        }
        assert_eq!(pieces, wanted, "pieces {case}");

        let (mut scanner, mut streamed) = (ChunkScanner::<T>::new(), Vec::new());
        let mut chunks = bytes.chunks(rng.pick(&[1, 1, 2, 7, 50, 150, 400]));
        while !scanner.is_done() {
            match chunks.next() {
                Some(chunk) => scanner.push(chunk),
                None => scanner.finish(),
            }
            while let Some(token) = scanner.next() {
                streamed.push(item(token, scanner.span()));
            }
        }
        assert_eq!(streamed, wanted, "chunks {case}");

        if spec.modes.len() == 1 && !bytes.starts_with("\u{feff}".as_bytes()) {
            let (mut scanner, mut start) = (T::lexer(text), 0);
            while start < bytes.len() {
                let kinds = rng.below(1 << 16);
                let accepts = |kind: usize| kinds >> (kind % 16) & 1 != 0;
                let wanted = contextual(&spec, &automaton, &bytes, start, accepts);
                let piece = scanner.__next_piece(Some(&mut |TokenKind(kind)| accepts(kind.into())));
                let found = result(piece.unwrap()).map(|token| item(token, scanner.span()));
                assert_eq!(scanner.span(), wanted.span, "context {kinds:b} {case}");
                assert_eq!(found, expected(&spec, wanted), "context {kinds:b} {case}");
                start = scanner.span().end;
            }
        }
    }
}

fn contextual(
    spec: &Spec,
    automaton: &Automaton,
    bytes: &[u8],
    start: usize,
    accepts: impl Fn(usize) -> bool,
) -> Lexeme {
    let main = ModeId::new(0);
    let competes = |rule| {
        spec.rules[rule]
            .kind
            .is_none_or(|kind| accepts(kind.index()))
    };
    automaton.contextual_match(spec, main, bytes, start, competes)
}
