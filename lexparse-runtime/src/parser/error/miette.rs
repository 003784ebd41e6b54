//! [`ParseError`] as a `miette` diagnostic. Attach the text with `Report::with_source_code`.

use alloc::boxed::Box;
use alloc::format;
use core::fmt::Display;

use miette::{Diagnostic, LabeledSpan};

use super::ParseError;

impl<E> Diagnostic for ParseError<E> {
    fn help<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        Some(Box::new(self.details().help()?))
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let fault = LabeledSpan::new_primary_with_span(Some(self.message().into()), self.span());
        let opener =
            self.details().unclosed.clone().map(|(bracket, span)| {
                LabeledSpan::at(span, format!("this {bracket} is still open"))
            });
        Some(Box::new([fault].into_iter().chain(opener)))
    }
}
