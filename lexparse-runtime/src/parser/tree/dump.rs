//! A tree as text, for people.

use alloc::string::String;
use core::fmt::{self, Write};

use super::{Node, Visit};
use crate::lexer::Source;
use crate::parser::error::ParseError;

/// A dump indents no further than this, or a long chain of operators would take terabytes.
const MAX_INDENT: usize = 40;

impl<S: Source + ?Sized> Node<'_, '_, S> {
    pub(in crate::parser) fn dump(self) -> String {
        let mut text = String::new();
        let mut depth = 0;
        for visit in self.walk() {
            let Visit::Enter(node) = visit else {
                depth -= 1;
                continue;
            };
            text.extend(core::iter::repeat_n("  ", depth.min(MAX_INDENT)));
            // Writing to a string cannot fail.
            let _ = match depth {
                0..=MAX_INDENT => writeln!(text, "{node:?}"),
                _ => writeln!(text, "[{depth}] {node:?}"),
            };
            depth += 1;
        }
        text
    }

    pub(in crate::parser) fn fmt_with_errors<E>(
        self,
        errors: &[ParseError<E>],
        f: &mut fmt::Formatter,
    ) -> fmt::Result {
        f.write_str(&self.dump())?;
        (errors.iter()).try_for_each(|error| writeln!(f, "error: {error}"))
    }
}
