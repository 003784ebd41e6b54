//! Mistakes as people make them: where each is reported, in what words, and how it is mended.

mod drawing;
mod fixes;
mod given;
mod known;
mod languages;
mod layout;
mod lexical;
#[path = "../common/rng.rs"]
mod rng;
mod slips;

use lexparse::ParseError;

/// `source` with every fix applied, if each error has one.
fn fixed(source: &str, errors: &[ParseError]) -> Option<String> {
    let fixes: Option<Vec<_>> = errors.iter().map(ParseError::fix).collect();
    let mut edits = fixes?.concat();
    edits.sort_by_key(|it| (it.span.start, it.span.end));
    assert!(
        edits.is_sorted_by(|a, b| a.span.end <= b.span.start),
        "{edits:?} {source:?}"
    );
    let mut text = source.to_owned();
    for edit in edits.iter().rev() {
        text.replace_range(edit.span.clone(), &edit.text);
    }
    Some(text)
}

/// The one error in a source.
struct Report {
    error: ParseError,
    /// The text that it marks.
    marked: String,
    help: String,
    fixed: String,
}

impl Report {
    #[track_caller]
    fn new(source: &str, mut errors: Vec<ParseError>) -> Self {
        assert_eq!(errors.len(), 1, "{source}: {errors:#?}");
        let fixed = fixed(source, &errors).unwrap_or_default();
        let error = errors.remove(0);
        Self {
            marked: source[error.span()].to_owned(),
            help: error.advice().unwrap_or_default().to_owned(),
            fixed,
            error,
        }
    }

    fn says(&self) -> [&str; 4] {
        [self.error.message(), &self.marked, &self.help, &self.fixed]
    }
}
