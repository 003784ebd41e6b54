//! Drawing an error beside the input.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Display;

use super::excerpt::printable;
use super::{Details, ParseError};
use crate::lexer::{LineIndex, Position, Span};
use crate::text::Text;

impl<E> ParseError<E> {
    /// The error as rustc would draw it, with no colour. `source` is the text or the bytes
    /// that were parsed.
    ///
    /// Long lines are cut around the error, and control characters are escaped. Without the default
    /// feature `render`, the result has the message and the position but no snippet.
    ///
    /// ```
    #[doc = include_str!("../calc.doctest")]
    /// let source = "1 + * 2";
    /// let error = Calc::expr().parse(source).unwrap_err();
    /// assert_eq!(
    ///     error.render("sum.txt", source),
    ///     "\
    /// error: expected `(` or Int, found `*`
    ///  --> sum.txt:1:5
    ///   |
    /// 1 | 1 + * 2
    ///   |     ^"
    /// );
    /// ```
    pub fn render(&self, file_name: impl Display, source: &(impl Text + ?Sized)) -> String {
        (self.details()).render(&printable(&file_name.to_string()), source.text_bytes())
    }
}

/// `span` within `source`. The end of a file is shown on its last line, not on an empty one after.
pub(super) fn visible(span: &Span, source: &[u8]) -> Span {
    let text = source.strip_suffix(b"\n").unwrap_or(source);
    let len = text.strip_suffix(b"\r").unwrap_or(text).len();
    let start = span.start.min(len);
    start..span.end.clamp(start, len)
}

fn position(source: &[u8], offset: usize) -> Position {
    // Text past the character at `offset` cannot change its position, and there may be a lot.
    LineIndex::new(&source[..source.len().min(offset + 4)]).position(offset)
}

#[cfg(not(feature = "render"))]
impl Details {
    fn render(&self, file_name: &str, source: &[u8]) -> String {
        let place = |span| {
            format!(
                "{file_name}:{}",
                position(source, visible(span, source).start)
            )
        };
        let mut text = format!(
            "error: {}\n --> {}",
            printable(&self.message),
            place(&self.span)
        );
        if let Some((bracket, span)) = &self.unclosed.0 {
            text += &format!("\n  = note: the {bracket} at {} is still open", place(span));
        }
        if let Some(help) = &self.help.0 {
            text += &format!("\n  = help: {help}");
        }
        text
    }
}

#[cfg(feature = "render")]
impl Details {
    fn render(&self, file_name: &str, source: &[u8]) -> String {
        use annotate_snippets::{AnnotationKind, Group, Level, Origin, Patch, Renderer, Snippet};

        use super::excerpt::Excerpt;

        let snippet = |excerpt: &Excerpt, span: &Span| {
            let line = position(source, span.start).line;
            // An empty source would be drawn as no line at all.
            Snippet::source(excerpt.text() + "\n").line_start(line)
        };
        let span = visible(&self.span, source);
        let Position { line, column, .. } = position(source, span.start);
        let mut group = Group::with_title(Level::ERROR.primary_title(printable(&self.message)))
            .element(Origin::path(file_name).line(line).char_column(column));

        let excerpt = Excerpt::around(source, &span);
        let fault = AnnotationKind::Primary.span(excerpt.locate(&span));
        let mut main = snippet(&excerpt, &span).annotation(fault);
        if let Some((bracket, opener)) = &self.unclosed.0 {
            let opener = visible(opener, source);
            let mark = |excerpt: &Excerpt| {
                let mark = AnnotationKind::Context.span(excerpt.locate(&opener));
                mark.label(format!("this {bracket} is still open"))
            };
            if excerpt.shows(&opener) {
                main = main.annotation(mark(&excerpt));
            } else {
                let earlier = Excerpt::around(source, &opener);
                group = group.element(snippet(&earlier, &opener).annotation(mark(&earlier)));
            }
        }
        let mut groups = alloc::vec![group.element(main)];
        let help = self.help.0.as_deref().map(printable);
        let edits = self.fix.as_deref().unwrap_or_default();
        let spans = edits.iter().map(|it| visible(&it.span, source));
        let first = spans.clone().next();
        let fixed = first.map(|first| (Excerpt::around(source, &first), first));
        match (
            help,
            fixed.filter(|it| spans.clone().all(|span| it.0.holds(&span))),
        ) {
            (Some(help), Some((excerpt, first))) => {
                let patch = |(span, edit): (Span, &super::TextEdit)| {
                    let lines: alloc::vec::Vec<_> = edit.text.lines().map(printable).collect();
                    Patch::new(excerpt.locate(&span), lines.join("\n"))
                };
                let line = position(source, first.start).line;
                let suggestion = Snippet::source(excerpt.text() + "\n").line_start(line);
                let title = Level::HELP.secondary_title(help);
                groups.push(title.element(suggestion.patches(spans.zip(edits).map(patch))));
            }
            (help, _) => {
                groups = alloc::vec![
                    groups
                        .remove(0)
                        .elements(help.map(|it| Level::HELP.message(it)))
                ]
            }
        }
        let renderer = Renderer::plain().term_width(usize::from(u16::MAX));
        let drawn = renderer.render(&groups);
        // The true position is in the origin above. A snippet without one gets an empty `:::`.
        let lines = drawn.lines().filter(|line| line.trim() != ":::");
        lines.collect::<alloc::vec::Vec<_>>().join("\n")
    }
}
