//! `Scanner`, `SpannedIter`, `LexError` and `LineIndex`.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

use lexparse::{
    LexError, LexErrorKind, Lexer, LineIndex, Position, Scanner, Source, Span, SpannedIter,
};

use crate::sums::Token;

#[derive(Lexer, Debug, PartialEq)]
#[lexer(extras = u8)]
enum Outer {
    #[token("<<")]
    Open,
}

#[derive(Lexer, Debug, PartialEq)]
#[lexer(extras = u32)]
enum Inner {
    #[regex(".+")]
    Text,
}

#[test]
fn a_scanner_says_where_it_is() {
    let mut scanner: Scanner<'_, Token> = Scanner::new(" 12 + 3");
    assert_eq!(scanner.next(), Some(Ok(Token::Int(12))));
    let span: Span = scanner.span();
    assert_eq!(
        span,
        std::ops::Range {
            start: 1_usize,
            end: 3
        }
    );
    assert_eq!(
        (scanner.slice(), scanner.remainder(), scanner.source()),
        ("12", " + 3", " 12 + 3")
    );
    assert_eq!(scanner.clone().count(), 2);

    let mut spanned: SpannedIter<'_, Token> = scanner.spanned();
    assert_eq!(spanned.next(), Some((Ok(Token::Plus), 4..5)));
    assert_eq!(spanned.slice(), "+");
    spanned.bump(2);
    assert_eq!(spanned.next(), None);
}

#[test]
fn a_scanner_morphs_with_any_extras() {
    let opened = || {
        let mut scanner = Scanner::<Outer>::with_extras("<<a", 7);
        assert_eq!(scanner.next(), Some(Ok(Outer::Open)));
        scanner
    };
    let mut inner = opened().morph::<Inner>();
    assert_eq!(
        (inner.next(), inner.span(), inner.extras),
        (Some(Ok(Inner::Text)), 2..3, 7)
    );
    assert_eq!(opened().morph_with_extras::<Inner>(1).extras, 1);
    assert_eq!(opened().morph_default_extras::<Inner>().extras, 0);
    assert_eq!(
        opened()
            .morph_map_extras::<Inner>(|n| u32::from(n) * 2)
            .extras,
        14
    );
}

#[test]
fn lexing_goes_on_after_an_error() {
    let seen: Vec<_> = Outer::lexer("é<<<")
        .map(|it| it.map_err(|it| (it.kind(), it.span(), it.is_incomplete())))
        .collect();
    assert_eq!(
        seen,
        [
            Err((LexErrorKind::NoMatch, 0..2, false)),
            Ok(Outer::Open),
            Err((LexErrorKind::UnexpectedEnd, 4..5, true))
        ]
    );
}

#[test]
fn an_error_of_ones_own_keeps_its_text() {
    let error = LexError::new(1..2, "mine");
    assert_eq!(
        (error.span(), error.message(), error.kind()),
        (1..2, "mine", LexErrorKind::InvalidValue)
    );
    assert!(error.to_string().contains("mine"));
    assert_eq!(String::from(error), "mine");
}

#[test]
fn code_may_be_generic_over_lexers() {
    fn first<'s, T: Lexer<'s>>(
        source: &'s T::Source,
        extras: T::Extras,
    ) -> Result<&'s [u8], T::Error> {
        let mut scanner = T::lexer_with_extras(source, extras);
        scanner
            .next()
            .ok_or_else(|| LexError::new(0..0, "empty"))??;
        Ok(Source::as_bytes(scanner.slice()))
    }
    assert_eq!(first::<Token>("12+", ()), Ok(&b"12"[..]));
    assert!(first::<Token>("", ()).is_err());
}

#[test]
fn offsets_and_positions_convert_both_ways() {
    let index: LineIndex<'_> = LineIndex::new("one\r\n😀 two\r");
    let position = index.position(10);
    let Position {
        line,
        column,
        utf16_column,
        ..
    } = position;
    assert_eq!((line, column, utf16_column), (2, 3, 4));
    assert_eq!(position.to_string(), "2:3");
    assert!(index.position(0) < position);
    assert_eq!(
        (
            index.offset(2, 3),
            index.utf16_offset(2, 4),
            index.offset(9, 1)
        ),
        (Some(10), Some(10), None)
    );
    assert_eq!((index.line_span(1), index.line_count()), (Some(0..3), 3));
}

#[test]
fn an_index_takes_text_in_any_container() {
    let text = "a\nb";
    let counts = [
        LineIndex::new(b"a\nb").line_count(),
        LineIndex::new(text.as_bytes()).line_count(),
        LineIndex::new(&Vec::from(text)).line_count(),
        LineIndex::new(&String::from(text)).line_count(),
        LineIndex::new(&Cow::from(text)).line_count(),
        LineIndex::new(&Box::<str>::from(text)).line_count(),
        LineIndex::new(&Rc::<str>::from(text)).line_count(),
        LineIndex::new(&Arc::<str>::from(text)).line_count(),
    ];
    assert_eq!(counts, [2; 8]);
}
