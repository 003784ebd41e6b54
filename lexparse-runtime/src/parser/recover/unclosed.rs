//! Finding a string or a comment that was left open, and where it was meant to end.

use alloc::format;
use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use super::stand_in::{TOKENS_TO_BE_SURE, TOKENS_TO_SUCCEED, Trials};
use crate::lexer::{Lexeme, Span};
use crate::parser::error::{
    Proofreader, Reading, TextEdit, is_in_word, is_line_break, is_quote, noun,
};
use crate::parser::stack::StackId;

/// At how many places on its line, and on how many lines after, to try to close one.
const MAX_PLACES: usize = 64;
const MAX_LINES: usize = 100;
/// A longer match is more than an opener.
const MAX_OPENER: usize = 8;

/// The closer that a callback looks for after `opener`, by the look of that: `*)` for `(*`.
pub(super) fn mirror(opener: &[u8]) -> Option<String> {
    let is_bare =
        (2..=MAX_OPENER).contains(&opener.len()) && opener.iter().all(u8::is_ascii_punctuation);
    let bracket = opener
        .iter()
        .position(|it| b"([{/".contains(it))
        .filter(|_| is_bare)?;
    let flip = |&it: &u8| match it {
        b'(' => ')',
        b'[' => ']',
        b'{' => '}',
        other => other.into(),
    };
    let closer: String = opener[bracket..].iter().rev().map(flip).collect();
    (closer.len() > 1 && closer.as_bytes() != opener).then_some(closer)
}

pub(super) fn find(text: &[u8], part: &[u8]) -> Option<usize> {
    text.windows(part.len()).position(|it| it == part)
}

impl Trials<'_, '_> {
    /// Tries a comment in `gap`, the trivia before a token, that ran on to the end of a later one.
    pub fn look_in(&mut self, gap: &Span, stack: StackId) {
        let Proofreader { text, lexicon, .. } = self.reader;
        let (known, mut at) = (self.best.clone(), gap.start);
        while at < gap.end
            && let Some((Lexeme::Skipped, mut end)) =
                lexicon.scan(&text.bytes[..gap.end], at).longest
        {
            let mut opener = text.slice(&(at..end.min(at + 2)));
            let closer = mirror(text.slice(&(at..end)));
            if let Some(closer) = &closer {
                opener = text.slice(&(at..end));
                let found = find(text.slice(&(end..gap.end)), closer.as_bytes());
                end = found.map_or(end, |it| end + it + closer.len());
            }
            // The closer that ended it is that of another comment, or two brackets of the code.
            let is_in_code = closer.is_some() && !text.ends_line(end);
            if opener.iter().all(u8::is_ascii_punctuation)
                && end > text.line_end(at) + 2
                && (is_in_code || find(text.slice(&(at + opener.len()..end)), opener).is_some())
            {
                self.close(at, stack);
            }
            at = end;
        }
        self.stacks.steps += gap.len();
        if !self.is_sure() {
            self.best = known;
        }
    }

    /// Tries what an earlier token, among `tokens` from the error back, may have left open.
    pub fn look_for_lost_quote(&mut self, tokens: &[(Span, StackId)], has_reading: bool) {
        let (text, error) = (self.reader.text, tokens[0].0.start);
        let odd_quote = self.odd_quote(error);
        let line_start = text.margin(error).map_or(0, |it| it.start);
        let known = self.best.clone();
        if odd_quote.is_some() {
            self.horizon = text.line_end(error);
        }
        let mut is_plain = odd_quote.is_some() && !has_reading;
        for (back, (span, stack)) in tokens.iter().enumerate() {
            let written = text.slice(span);
            let is_string = written.len() > 1 && written.last().is_some_and(|&it| is_quote(it));
            // A string that took the next one's opener for its closer has that one's text after it.
            let is_suspect = span.end == error
                || (back < 8 && written.iter().any(|&it| is_line_break(it)))
                || (odd_quote.is_some() && span.start >= line_start);
            let is_opener = !is_string && written.first().is_some_and(u8::is_ascii_punctuation);
            let is_comment =
                |it: Reading| it.cover.end == text.bytes.len() && it.cover.end > span.end;
            if is_string && is_suspect {
                self.close(span.start, *stack);
            } else if is_opener
                && !has_reading
                && self.reader.unclosed(span.start).is_some_and(is_comment)
            {
                self.furthest = text.bytes.len();
                self.stacks.steps += text.bytes.len() - span.start;
                self.best = None;
                self.close(span.start, *stack);
                is_plain = false;
                if self.best.is_some() {
                    return;
                }
            }
        }
        if let Some(quote) = odd_quote {
            let on_line = tokens.iter().take_while(|it| it.0.start >= line_start);
            on_line.for_each(|(span, stack)| self.open(span.start, quote, *stack));
        }
        let enough = if is_plain {
            TOKENS_TO_SUCCEED
        } else {
            TOKENS_TO_BE_SURE
        };
        if (self.best.as_ref()).is_none_or(|it| it.0.0 < enough) {
            self.best = known;
        }
    }

    /// The quote that opens an unclosed string, from `at` to the end of its line.
    fn odd_quote(&mut self, mut at: usize) -> Option<u8> {
        let Proofreader { text, lexicon, .. } = self.reader;
        let line = &text.bytes[..text.line_end(at)];
        line.get(at..)?.iter().find(|&&it| is_quote(it))?;
        while let Some(&byte) = line.get(at) {
            let scan = lexicon.scan(line, at);
            self.stacks.steps += scan.stuck - at;
            match scan.longest {
                None if is_quote(byte) && scan.stuck == line.len() => return Some(byte),
                None => at = text.character(at).1.max(scan.stuck),
                Some((_, end)) => at = end,
            }
        }
        None
    }

    /// Tries the token from `start` with `quote` before it.
    fn open(&mut self, start: usize, quote: u8, stack: StackId) {
        let Proofreader { text, lexicon, .. } = self.reader;
        let mended = [&[quote], text.slice(&(start..text.line_end(start)))].concat();
        if let Some((lexeme, len @ 3..)) = lexicon.scan(&mended, 0).longest {
            let (quote, end) = (char::from(quote), start + len - 1);
            let edit = TextEdit::new(start..start, quote);
            let mut reading =
                Reading::new(start..end, lexeme).fixed_by(format!("insert `{quote}`"), vec![edit]);
            reading.message = Some("this string has no opening quote".into());
            self.consider(reading, stack);
        }
    }

    /// Tries each likely end of the string or comment from `start`.
    pub fn close(&mut self, start: usize, stack: StackId) {
        let text = self.reader.text;
        let line_end = text.line_end(start);
        let may_end_at = |&at: &usize| {
            let (before, next) = (text.bytes[at - 1], text.bytes[at]);
            !before.is_ascii_whitespace() && next.is_ascii() && !is_in_word(next)
        };
        let inside: Vec<_> = (start + 1..line_end)
            .filter(may_end_at)
            .take(MAX_PLACES)
            .collect();
        // A string more often ends before a separator or an operator than holds one.
        let is_before_code = |&at: &usize| match text.slice(&(at..line_end.min(at + 4))) {
            [b',' | b';' | b')' | b']' | b'}', ..] => true,
            [b' ', mark, b' ', ..] | [b' ', mark] | [b' ', mark, _, b' '] => {
                mark.is_ascii_punctuation()
            }
            _ => false,
        };
        let is_string = text
            .slice(&(start..line_end))
            .iter()
            .take(3)
            .any(|&it| is_quote(it));
        let likely = (start + 1..line_end)
            .filter(|_| is_string)
            .filter(is_before_code);
        for end in likely
            .take(MAX_PLACES)
            .chain([line_end])
            .chain(inside.into_iter().rev())
        {
            self.close_at(start..end, stack);
        }
        let longest = self.reader.lexicon.scan(text.bytes, start);
        let is_by_callback = longest
            .longest
            .is_some_and(|it| it.1 - start <= MAX_OPENER && !is_quote(text.bytes[it.1 - 1]));
        let last = if is_by_callback {
            text.bytes.len()
        } else {
            longest.stuck
        };
        self.stacks.steps += last - start;
        self.furthest = self.furthest.max(last);
        let ends = (line_end + 1..last).filter(|&it| is_line_break(text.bytes[it]));
        for end in ends
            .take(MAX_LINES)
            .chain((last > line_end).then_some(last))
        {
            self.close_at(start..end, stack);
        }
    }

    fn close_at(&mut self, cover: Span, stack: StackId) {
        let Proofreader { text, lexicon, .. } = self.reader;
        if self.is_sure() {
            return;
        }
        let (written, end) = (text.slice(&cover), cover.end);
        let scan = lexicon.scan(written, 0);
        self.stacks.steps += scan.stuck;
        let is_whole = scan.longest.is_some_and(|it| it.1 == written.len());
        let mut reading = match (lexicon.closer(scan), scan.longest) {
            (Some((closer, lexeme)), _) if scan.stuck == written.len() && !is_whole => {
                let last = written
                    .last()
                    .filter(|_| written.len() > 2 && closer.len() == 1);
                // A string that ends in the other quote was meant to end there.
                let is_mismatched = last.is_some_and(|&it| {
                    is_quote(it) && written.iter().filter(|&&other| other == it).count() == 1
                });
                let edit = TextEdit::new(end - usize::from(is_mismatched)..end, &closer);
                let mended =
                    [&written[..edit.span.start - cover.start], closer.as_bytes()].concat();
                if lexicon.whole(&mended) != Some(lexeme) {
                    return;
                }
                Reading::new(cover.clone(), lexeme)
                    .fixed_by(format!("close it with `{closer}`"), vec![edit])
            }
            // Only the opener has a pattern, and a callback knows the closer.
            (_, Some((lexeme, len))) if len <= MAX_OPENER && !is_quote(written[len - 1]) => {
                let (reading, (opener, body)) =
                    (Reading::new(cover.clone(), lexeme), written.split_at(len));
                let is_plain = find(body, opener).is_none()
                    && body.last().is_none_or(|it| !it.is_ascii_punctuation());
                let closer = mirror(opener);
                if (closer.as_ref()).is_some_and(|it| find(body, it.as_bytes()).is_some()) {
                    return;
                }
                match closer.filter(|_| is_plain) {
                    Some(closer) => reading.fixed_by(
                        format!("close it with `{closer}`"),
                        vec![TextEdit::new(end..end, closer)],
                    ),
                    None => reading,
                }
            }
            _ => return,
        };
        reading.at.end = self.reader.opener_end(&cover, reading.terminal.is_none());
        reading.message = Some(format!(
            "this {} is never closed",
            noun(written, reading.terminal.is_none())
        ));
        reading.is_unclosed = true;
        self.consider(reading, stack);
    }
}
