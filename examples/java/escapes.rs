//! Unicode escapes, which Java translates before it lexes: `\u0069f` is the keyword `if`.
//!
//! The lexer itself takes them in names and literals, where nearly all are. This pass translates
//! those that could be anything else, which are the ASCII ones.

/// A text with its escapes translated.
pub struct Translated {
    pub text: String,
    /// The end of each translated escape: in `text`, and in the original.
    ends: Vec<(usize, usize)>,
}

impl Translated {
    pub fn new(source: &str) -> Self {
        let (mut text, mut ends) = (String::with_capacity(source.len()), Vec::new());
        let mut rest = source;
        while let Some(backslash) = rest.find('\\') {
            let (before, after) = rest.split_at(backslash + 1);
            if let Some((character, after)) = ascii_escape(after) {
                text += &before[..backslash];
                text.push(character);
                ends.push((text.len(), source.len() - after.len()));
                rest = after;
            } else {
                // The second of two backslashes starts no escape.
                let (kept, after) =
                    rest.split_at(before.len() + usize::from(after.starts_with('\\')));
                text += kept;
                rest = after;
            }
        }
        text += rest;
        Self { text, ends }
    }

    /// Where `offset` of the text is in the original.
    pub fn original(&self, offset: usize) -> usize {
        let earlier = &self.ends[..self.ends.partition_point(|end| end.0 <= offset)];
        let (end, original_end) = earlier.last().unwrap_or(&(0, 0));
        original_end + (offset - end)
    }
}

/// The character that `text` spells after a backslash, and what follows it. A backslash is left as
/// it is spelled, lest it seem to start another escape.
fn ascii_escape(text: &str) -> Option<(char, &str)> {
    let digits = text.strip_prefix('u')?.trim_start_matches('u');
    let (digits, rest) = digits.strip_prefix("00")?.split_at_checked(2)?;
    let code = u8::from_str_radix(digits, 16).ok()?;
    (code.is_ascii() && code != b'\\' && !digits.starts_with('+')).then_some((code.into(), rest))
}
