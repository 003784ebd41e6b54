//! Lines and columns.

use lexparse::LineIndex;

use crate::random::Rng;

#[test]
fn positions_agree_with_counting_from_the_start() {
    let mut rng = Rng::new(0);
    for _ in 0..40 {
        let breaks = 2 + rng.below(400);
        let mut piece = |_| match rng.one_in(breaks) {
            true => rng.pick(&["\n", "\r", "\r\n"]),
            false => rng.pick(&["a", "é", "€", "😀"]),
        };
        let text: String = (0..600).map(&mut piece).collect();
        let index = LineIndex::new(&text);
        let (mut line, mut column, mut utf16) = (1, 1, 1);
        for (offset, character) in text.char_indices() {
            let found = index.position(offset + character.len_utf8() - 1);
            assert_eq!(
                (found.line, found.column, found.utf16_column),
                (line, column, utf16)
            );
            if character != '\n' {
                assert_eq!(index.offset(line, column), Some(offset));
                assert_eq!(index.utf16_offset(line, utf16), Some(offset));
            }
            (column, utf16) = (column + 1, utf16 + character.len_utf16());
            if matches!(character, '\n' | '\r') && !text[offset..].starts_with("\r\n") {
                (line, column, utf16) = (line + 1, 1, 1);
            }
        }
        assert_eq!(index.line_count(), line);
        assert_eq!(
            index.position(usize::MAX).to_string(),
            format!("{line}:{column}")
        );
    }
}

#[test]
fn a_mark_takes_no_column_and_an_invalid_byte_takes_one() {
    let index = LineIndex::new(b"\xEF\xBB\xBFa\xE9\x80b");
    assert_eq!(
        [0, 3, 4, 6].map(|offset| index.position(offset).column),
        [1, 1, 2, 4]
    );
}

#[test]
fn lines_exclude_their_endings_and_bound_their_columns() {
    let index = LineIndex::new("a\r\n\rbc\n");
    let spans = [None, Some(0..1), Some(3..3), Some(4..6), Some(7..7), None];
    assert_eq!([0, 1, 2, 3, 4, 5].map(|line| index.line_span(line)), spans);
    assert_eq!(
        [0, 99].map(|column| index.offset(3, column)),
        [None, Some(6)]
    );
    assert_eq!(LineIndex::new("").position(0).to_string(), "1:1");
}
