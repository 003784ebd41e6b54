//! What the file around a macro says about a name.
//!
//! A token enum's vocabulary travels in a macro of the same name. rustc refuses to resolve that name
//! where the enum shadows another, and the user may want it for a macro of their own. No macro can
//! ask rustc about either, so the text of the file is searched. The answers are only hints: without
//! a file, or if what they lead to is not there, the name is resolved as usual.

use std::hash::{DefaultHasher, Hash, Hasher};

use proc_macro2::Ident;

/// A line and a column, both from 1.
type Position = (usize, usize);

/// The place of a name, as a number that is the same for every macro that asks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PlaceId(pub u64);

/// What is known of a name at one place.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Surroundings {
    /// The enum of that name in a block or module around the place, if nothing could hide it.
    pub declaration: Option<PlaceId>,
    /// Whether the file has an enum of that name, and a macro too: one that it exports, or that it
    /// imports beside the enum.
    pub has_namesake: bool,
}

impl Surroundings {
    /// The surroundings of `name`, if it is in a file that the compiler is reading.
    pub fn of(name: &Ident) -> Self {
        let read = || {
            let span = proc_macro::is_available().then(|| name.span().unwrap())?;
            let text = std::fs::read_to_string(span.local_file()?).ok()?;
            Some(search(
                &text,
                &name.to_string(),
                (span.line(), span.column()),
            ))
        };
        read().unwrap_or_default()
    }
}

/// A pair of brackets.
#[derive(Default)]
struct Scope {
    /// The scope whose names this one sees.
    outer: Option<usize>,
    declarations: Vec<Position>,
    /// Whether an import, a macro or another kind of type may have the name.
    may_hide: bool,
    /// Whether an import without a `cfg` has the name.
    imports: bool,
    is_in_macro: bool,
}

/// What has been seen of one name, from the start of a file.
#[derive(Default)]
struct Search<'a> {
    name: &'a str,
    scopes: Vec<Scope>,
    open: Vec<usize>,
    /// The last three words.
    before: [&'a str; 3],
    is_in_import: bool,
    is_conditional: bool,
    is_exported: bool,
    /// The last `macro_rules!`, and those that may write an enum of the name.
    last_macro: &'a str,
    writers: Vec<&'a str>,
    exports_macro: bool,
}

impl<'a> Search<'a> {
    fn current(&self) -> usize {
        self.open.last().copied().unwrap_or_default()
    }

    fn read(&mut self, word: &'a str, position: Position) {
        let (name, before, current) = (self.name, self.before, self.current());
        let scope = &mut self.scopes[current];
        let ends_name = [";", ",", "}"].contains(&word) && before[2] == name;
        scope.imports |= self.is_in_import && ends_name && !self.is_conditional;
        let ends_item = word == ";" || (word == "}" && !self.is_in_import);
        self.is_conditional = word == "cfg" || (self.is_conditional && !ends_item);
        self.is_in_import =
            (self.is_in_import && !ends_item) || (before[2] == "use" && word != "<");
        match (before, word) {
            _ if self.is_in_import => scope.may_hide |= word == name || word == "*",
            ([.., "enum"], _) if word == name || word == "$" => {
                self.writers
                    .extend(scope.is_in_macro.then_some(self.last_macro));
                scope
                    .declarations
                    .extend((word == name).then_some(position));
            }
            ([.., "struct" | "type" | "mod"], _) => scope.may_hide |= word == name,
            ([.., called], "!") => scope.may_hide |= self.writers.contains(&called),
            (_, "macro_export") => self.is_exported = true,
            ([_, "macro_rules", "!"], _) => {
                self.exports_macro |= std::mem::take(&mut self.is_exported) && word == name;
                self.last_macro = word;
            }
            (_, "(" | "[" | "{") => {
                let is_macro = before[0] == "macro_rules";
                let inner = Scope {
                    outer: (!is_macro && before[1] != "mod").then_some(current),
                    is_in_macro: is_macro || scope.is_in_macro,
                    ..Scope::default()
                };
                self.open.push(self.scopes.len());
                self.scopes.push(inner);
            }
            (_, ")" | "]" | "}") => drop(self.open.pop()),
            _ => {}
        }
        self.before = [before[1], before[2], word];
    }
}

fn search(text: &str, name: &str, place: Position) -> Surroundings {
    let mut search = Search {
        name,
        scopes: vec![Scope::default()],
        ..Search::default()
    };
    let mut start = None;
    for (word, position) in words(text) {
        start = start.or((position == place && word == name).then_some(search.current()));
        search.read(word, position);
    }
    let Search {
        scopes,
        exports_macro,
        ..
    } = search;
    let mut around =
        std::iter::successors(start, |&inner| scopes[inner].outer).map(|it| &scopes[it]);
    let nearest = around.find(|it| it.may_hide || !it.declarations.is_empty());
    // Several declarations in one scope differ by `cfg`, and only one is left.
    let declaration = nearest.and_then(|it| it.declarations.first());
    Surroundings {
        declaration: declaration.map(|position| {
            let mut hasher = DefaultHasher::new();
            (text, position).hash(&mut hasher);
            PlaceId(hasher.finish())
        }),
        has_namesake: (scopes.iter())
            .any(|it| !it.declarations.is_empty() && (exports_macro || it.imports)),
    }
}

/// The words and marks of Rust source, without its comments and literals.
fn words(text: &str) -> impl Iterator<Item = (&str, Position)> {
    let (mut rest, mut position) = (text, (1, 1));
    let pieces = std::iter::from_fn(move || {
        let (piece, start);
        ((piece, rest), start) = (rest.split_at(piece_len(rest)?), position);
        for character in piece.chars() {
            position = match character {
                '\n' => (position.0 + 1, 1),
                _ => (position.0, position.1 + 1),
            };
        }
        Some((piece, start))
    });
    pieces.filter(|(piece, _)| !piece.starts_with(|it: char| it.is_whitespace() || it == '/'))
}

/// The length of the word, mark, comment or literal at the start of `rest`.
fn piece_len(rest: &str) -> Option<usize> {
    let first = rest.chars().next()?;
    let until = |from: usize, end: &str| rest[from..].find(end).map(|at| from + at + end.len());
    let is_word = |it: char| it.is_alphanumeric() || it == '_';
    let word = rest.find(|it| !is_word(it)).unwrap_or(rest.len());
    let hashes = rest[word..].bytes().take_while(|&it| it == b'#').count();
    let len = match rest.as_bytes() {
        [b'/', b'/', ..] => until(0, "\n"),
        [b'/', b'*', ..] => comment_len(rest.as_bytes()),
        [b'\'', b'\\', next, ..] if next.is_ascii() => until(3, "'"),
        [b'\'', ..] if rest.chars().nth(2) == Some('\'') => until(1, "'"),
        [b'"', after @ ..] => {
            let mut is_escaped = false;
            let closes = |&byte: &u8| {
                let closes = byte == b'"' && !is_escaped;
                is_escaped = byte == b'\\' && !is_escaped;
                closes
            };
            after.iter().position(closes).map(|at| at + 2)
        }
        _ if ["r", "br", "cr"].contains(&&rest[..word])
            && rest[word + hashes..].starts_with('"') =>
        {
            until(word + hashes + 1, &format!("\"{}", "#".repeat(hashes)))
        }
        _ => Some(word.max(first.len_utf8())),
    };
    Some(len.unwrap_or(rest.len()))
}

fn comment_len(bytes: &[u8]) -> Option<usize> {
    let (mut depth, mut at) = (1, 2);
    while depth > 0 {
        let (change, len) = match bytes.get(at..at + 2)? {
            b"/*" => (1, 2),
            b"*/" => (-1, 2),
            _ => (0, 1),
        };
        (depth, at) = (depth + change, at + len);
    }
    Some(at)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The surroundings of each `T` in `text`.
    fn each(text: &str) -> Vec<Surroundings> {
        let places = words(text).filter(|(word, _)| *word == "T");
        places.map(|(_, place)| search(text, "T", place)).collect()
    }

    #[test]
    fn the_nearest_enum_is_found_past_comments_and_literals() {
        let all = each(
            r##"enum T {} fn f<'a>() { g! { T } /* /* */ } */ '}'; "\"}"; r#""}"#; enum T {} } g! { T }"##,
        );
        assert!(all.iter().all(|it| it.declaration.is_some()));
        assert_eq!((&all[1], &all[3]), (&all[2], &all[0]));
        assert_ne!(all[0], all[1]);
    }

    #[test]
    fn nothing_is_claimed_where_the_name_could_mean_another_type() {
        for rest in [
            "mod m { g! { T } }",
            "fn f() { use a::{b, T}; g! { T } }",
            "fn f() { use a::*; g! { T } }",
            "macro_rules! m { () => { enum $name {} } } fn f() { m!(); g! { T } }",
        ] {
            let all = each(&format!("enum T {{}} {rest}"));
            assert_eq!(all.last().unwrap().declaration, None, "{rest}");
        }
    }
}
