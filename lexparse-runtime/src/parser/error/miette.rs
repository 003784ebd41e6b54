//! [`ParseError`] as a `miette` diagnostic. Attach the text with `Report::with_source_code`.

use alloc::boxed::Box;
use alloc::format;
use alloc::vec::Vec;
use core::fmt::Display;

use miette::{Diagnostic, LabeledSpan};

use super::ParseError;

impl<E> Diagnostic for ParseError<E> {
    fn help<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        Some(Box::new(self.details().help.0.as_ref()?))
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let (details, mut span) = (self.details(), self.span());
        let mut labels = Vec::new();
        if let Some((bracket, opener)) = details.unclosed.0.clone() {
            labels.push(LabeledSpan::at(
                opener,
                format!("this {bracket} is still open"),
            ));
        }
        if let (Some([edit, ..]), Some(help)) = (self.fix(), &details.help.0)
            && edit.span.start != span.start
            && details.last_character.0.is_none()
        {
            labels.push(LabeledSpan::at(edit.span.clone(), help.clone()));
        }
        if let Some(last) = details.last_character.0.clone() {
            // miette has no column for the very end, and counts a last line break as a line.
            if last.end == span.start {
                labels.push(LabeledSpan::at(last.clone(), "the input ends after this"));
            }
            span = last.end..last.end;
        }
        let fault = LabeledSpan::new_primary_with_span(Some(self.message().into()), span);
        Some(Box::new([fault].into_iter().chain(labels)))
    }
}
