//! A short, printable piece of one line of the input.
//!
//! The input may be any bytes, a line may be megabytes long, and the caller may even pass other
//! text than was parsed. Cutting and cleaning it here means that drawing it cannot go wrong.

use alloc::string::String;

#[cfg(feature = "render")]
pub(super) use line::Excerpt;

/// `text` with nothing that a terminal would act on.
pub(super) fn printable(text: &str) -> String {
    let mut clean = String::new();
    for character in text.chars() {
        let is_bidi = matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        let is_separator = matches!(character, '\u{2028}' | '\u{2029}');
        if (character.is_control() && character != '\t') || is_bidi || is_separator {
            clean.extend(character.escape_default());
        } else {
            clean.push(character);
        }
    }
    clean
}

#[cfg(feature = "render")]
mod line {
    use alloc::string::String;

    use super::printable;
    use crate::lexer::Span;

    /// How many bytes to show on each side of what is marked, and of that itself.
    const CONTEXT: usize = 50;

    pub struct Excerpt<'a> {
        source: &'a [u8],
        shown: Span,
        is_cut_before: bool,
        is_cut_after: bool,
    }

    fn is_line_break(byte: &u8) -> bool {
        matches!(byte, b'\n' | b'\r')
    }

    /// The start of the character that holds `offset`.
    fn boundary(source: &[u8], offset: usize) -> usize {
        let is_inside = |at: &usize| source.get(*at).is_some_and(|byte| byte & 0xC0 == 0x80);
        let mut nearby = (offset.saturating_sub(3)..=offset).rev();
        nearby.find(|at| !is_inside(at)).unwrap_or(offset)
    }

    impl<'a> Excerpt<'a> {
        /// The text around `span`, on the line where that starts.
        pub fn around(source: &'a [u8], span: &Span) -> Self {
            let earliest = boundary(source, span.start.saturating_sub(2 * CONTEXT));
            let latest = span.end.min(span.start + CONTEXT) + CONTEXT;
            let latest = boundary(source, latest.min(source.len())).max(span.start);
            let before = source[earliest..span.start].iter().rposition(is_line_break);
            let after = source[span.start..latest].iter().position(is_line_break);
            let mut start = before.map_or(earliest, |at| earliest + at + 1);
            if start == 0 && source[..span.start].starts_with("\u{feff}".as_bytes()) {
                start = '\u{feff}'.len_utf8();
            }
            Self {
                source,
                shown: start..after.map_or(latest, |at| span.start + at),
                is_cut_before: before.is_none() && earliest > 0,
                is_cut_after: after.is_none() && latest < source.len(),
            }
        }

        pub fn shows(&self, span: &Span) -> bool {
            self.shown.contains(&span.start)
        }

        /// Whether all of `span` is shown.
        pub fn holds(&self, span: &Span) -> bool {
            self.shown.start <= span.start && span.end <= self.shown.end
        }

        pub fn text(&self) -> String {
            self.up_to(self.shown.end) + if self.is_cut_after { "..." } else { "" }
        }

        /// Where `span` of the source is in [`text`](Self::text).
        pub fn locate(&self, span: &Span) -> Span {
            self.up_to(span.start).len()..self.up_to(span.end).len()
        }

        fn up_to(&self, offset: usize) -> String {
            let end = boundary(self.source, offset).clamp(self.shown.start, self.shown.end);
            let text = String::from_utf8_lossy(&self.source[self.shown.start..end]);
            String::from(if self.is_cut_before { "..." } else { "" }) + &printable(&text)
        }
    }
}
