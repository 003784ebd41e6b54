//! Input that arrives in pieces.

use lexparse::{ChunkScanner, LexErrorKind, Lexer, StreamLexer};

#[derive(Lexer, Debug, PartialEq)]
#[lexer(extras = u8, skip(" ", |s| s.extras += 1))]
enum Token {
    #[regex("[a-z]+")]
    Word(String),
    #[token("(", push = Main)]
    Open,
    #[token(")", pop)]
    Close,
    #[token("?", |s| s.remainder().is_empty())]
    Peek,
}

#[test]
fn a_token_waits_for_the_chunk_that_ends_it() {
    let mut scanner = ChunkScanner::<Token>::with_extras(1);
    scanner.push(" a");
    assert_eq!((scanner.next(), scanner.is_done()), (None, false));
    scanner.push(b"b");
    scanner.finish();
    assert_eq!(scanner.next(), Some(Ok(Token::Word("ab".into()))));
    assert_eq!((scanner.span(), scanner.slice()), (1..3, "ab"));
    *scanner.extras_mut() *= 10;
    assert_eq!(*scanner.extras(), 20);
    assert_eq!((scanner.next(), scanner.is_done()), (None, true));
}

#[test]
fn faults_in_chunks_have_their_kinds() {
    fn fault<T>(mut scanner: ChunkScanner<T>, input: &[u8]) -> T::StreamError
    where
        T: StreamLexer<StreamSource = str, StreamExtras = u8>,
    {
        scanner.push(input);
        scanner.finish();
        scanner.find_map(Result::err).unwrap()
    }
    let new = ChunkScanner::<Token>::new;
    assert_eq!(
        fault(new().max_token_len(4), b"abcdefgh ").kind(),
        LexErrorKind::TooLong
    );
    assert_eq!(
        fault(new().max_mode_depth(1), b"(())").kind(),
        LexErrorKind::TooDeep
    );
    assert_eq!(fault(new(), b"? a").kind(), LexErrorKind::ReadAhead);
    assert_eq!(
        fault(ChunkScanner::<Token>::default(), b"a \xFF").kind(),
        LexErrorKind::Encoding
    );
}

#[cfg(feature = "std")]
mod readers {
    use std::io::{self, Read};

    use lexparse::{LexErrorKind, ParseErrorKind, ReadScanner};

    use super::Token;
    use crate::sums::Sums;

    struct Broken;

    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("unplugged"))
        }
    }

    #[test]
    fn a_reader_is_lexed_across_its_pieces() {
        let reader = b" a".chain(&b"b"[..]);
        let mut scanner = ReadScanner::<Token, _>::with_extras(reader, 1);
        assert_eq!(scanner.next(), Some(Ok(Token::Word("ab".into()))));
        assert_eq!((scanner.span(), scanner.slice()), (1..3, "ab"));
        *scanner.extras_mut() *= 10;
        assert_eq!((*scanner.extras(), scanner.next()), (20, None));
    }

    #[test]
    fn faults_in_a_reader_have_their_kinds() {
        let new = |text: &'static str| ReadScanner::<Token, _>::new(text.as_bytes());
        let errors = [
            new("abcdefgh ").max_token_len(4).find_map(Result::err),
            new("(())").max_mode_depth(1).find_map(Result::err),
            ReadScanner::<Token, _>::new(Broken).find_map(Result::err),
        ];
        assert_eq!(
            errors.map(|it| it.unwrap().kind()),
            [
                LexErrorKind::TooLong,
                LexErrorKind::TooDeep,
                LexErrorKind::Io
            ]
        );
    }

    #[test]
    fn a_reader_is_parsed() {
        assert_eq!(Sums::sum().parse_reader(&b"1 + 2"[..]), Ok(3));
        let tokens = ReadScanner::<crate::sums::Token, _>::new(&b"1 + 2"[..]).spanned();
        assert_eq!(Sums::sum().parse_tokens(tokens), Ok(3));
        let error = Sums::sum().parse_reader(b"1 +".chain(Broken)).unwrap_err();
        assert_eq!(error.kind(), ParseErrorKind::Io);
    }
}
