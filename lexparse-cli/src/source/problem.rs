//! Errors and warnings as rustc-style snippets, and as JSON.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Renderer, Snippet};
use lexparse_core::diagnostic::{Diagnostic, Location};
use serde_json::{Value, json};

use super::Sources;
use crate::text::printable;

/// How much of a line, and of a long stretch, a snippet shows around a place.
const CONTEXT_BYTES: usize = 400;

/// An error or a warning. The command has warnings that are none of the core's lints.
#[derive(Clone, Debug)]
pub struct Problem {
    /// Whether it makes the command fail.
    pub is_error: bool,
    /// What, where and what to do.
    pub detail: Diagnostic,
}

impl From<Diagnostic> for Problem {
    fn from(detail: Diagnostic) -> Self {
        let is_error = detail.is_error();
        Self { is_error, detail }
    }
}

impl Problem {
    /// `detail` as a warning.
    pub fn warning(detail: Diagnostic) -> Self {
        let is_error = false;
        Self { is_error, detail }
    }

    /// `error` or `warning`.
    pub fn severity(&self) -> &'static str {
        if self.is_error { "error" } else { "warning" }
    }

    /// The problem for a person, with colour codes that the output stream may strip.
    pub fn render(&self, sources: &Sources) -> String {
        let detail = &self.detail;
        let level = if self.is_error {
            Level::ERROR
        } else {
            Level::WARNING
        };
        let primary = snippet(sources, detail.location, AnnotationKind::Primary, None);
        let mut group = Group::with_title(level.primary_title(&detail.message)).element(primary);
        for (location, label) in &detail.related {
            group = group.element(snippet(
                sources,
                *location,
                AnnotationKind::Context,
                Some(label),
            ));
        }
        if !detail.notes.is_empty() {
            group = group.element(Level::NOTE.message(printable_lines(&detail.notes.join("\n"))));
        }
        if let Some(help) = &detail.help {
            group = group.element(Level::HELP.message(printable_lines(help)));
        }
        Renderer::styled().render(&[group])
    }

    /// The problem for a script.
    pub fn json(&self, sources: &Sources) -> Value {
        let placed = |location, message: &str| {
            let at = sources.position(location);
            json!({"message": message, "file": at.file, "line": at.line, "column": at.column})
        };
        let detail = &self.detail;
        let mut object = placed(detail.location, &detail.message);
        object["severity"] = self.severity().into();
        object["related"] = detail
            .related
            .iter()
            .map(|(at, label)| placed(*at, label))
            .collect();
        object["notes"] = json!(detail.notes);
        object["help"] = json!(detail.help);
        object
    }
}

fn printable_lines(text: &str) -> String {
    text.lines().map(printable).collect::<Vec<_>>().join("\n")
}

/// Only the lines of the place go to the renderer, whose time grows with the text it is given.
fn snippet<'a>(
    sources: &'a Sources,
    location: Location,
    kind: AnnotationKind,
    label: Option<&'a String>,
) -> Snippet<'a, Annotation<'a>> {
    let (file, range) = &sources.places[location];
    let file = &sources.files[*file];
    let text = &file.text;
    let line = file.line_of(range.start);
    let end = range
        .end
        .min(text.floor_char_boundary(range.start + CONTEXT_BYTES));
    let from = file.line_starts[line - 1];
    let line_end = file
        .line_starts
        .get(file.line_of(end))
        .copied()
        .unwrap_or(text.len());
    let to = line_end.min(text.floor_char_boundary(end + CONTEXT_BYTES));
    let annotation = kind
        .span(range.start - from..end - from)
        .label(label.map(String::as_str));
    let snippet = Snippet::source(&text[from..to]).line_start(line);
    snippet.path(&file.name).annotation(annotation)
}
