//! The languages, their files and what is typed into them.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use bench_common::Language;
use lexparse::{Document, LexError, Source};

#[allow(dead_code)]
#[path = "../../../examples"]
mod examples {
    pub mod java {
        pub mod grammar;
        pub mod lexer;
        pub mod outline;
    }
    pub mod json {
        pub mod ast;
        pub mod escape;
        pub mod grammar;
        pub mod lexer;
    }
    pub mod lua {
        pub mod ast;
        pub mod grammar;
        pub mod lexer;
        pub mod literal;
    }
}

pub struct Subject<S: Source + ?Sized, E> {
    pub name: &'static str,
    pub language: Language,
    pub open: fn(&str) -> Document<S, E>,
    /// Pieces of valid text that can follow each other, and what goes around them all.
    pieces: fn() -> Result<Vec<String>>,
    around: [&'static str; 2],
    /// What is typed, and the rule before which it can stand.
    pub statement: &'static str,
    pub rule: &'static str,
}

pub const JAVA: Subject<str, LexError> = Subject {
    name: "Java",
    language: Language::FullJava,
    open: |text| {
        examples::java::grammar::Java::compilation_unit(&mut Default::default()).document(text)
    },
    pieces: || {
        let is_header = |line: &str| line.starts_with("package ") || line.starts_with("import ");
        let body = |text: String| {
            text.split_inclusive('\n')
                .filter(|it| !is_header(it))
                .collect()
        };
        Ok(corpus("java")?.map(body).collect())
    },
    around: ["", ""],
    statement: "total += items.get(i).weigh(\"kg\");",
    rule: "block_statement",
};

pub const LUA: Subject<[u8], &str> = Subject {
    name: "Lua",
    language: Language::Lua,
    open: |text| examples::lua::grammar::Lua::chunk().document(text),
    pieces: || {
        Ok(corpus("lua")?
            .map(|text| format!("do\n{text}\nend\n"))
            .collect())
    },
    around: ["", ""],
    statement: "total = total + items[i]:weigh(\"kg\");",
    rule: "statement",
};

pub const JSON: Subject<str, LexError> = Subject {
    name: "JSON, one flat array",
    language: Language::Json,
    open: |text| examples::json::grammar::Json::value().document(text),
    pieces: || {
        let item = |index: usize| match index % 4 {
            0 => format!("\"item {index}\",\n"),
            1 => format!("{},\n", index.is_multiple_of(3)),
            _ => format!("{},\n", index * 37),
        };
        Ok((0..1000).map(item).collect())
    },
    around: ["[\n", "null]\n"],
    statement: "{\"id\": 17, \"tags\": [\"a\", 2]},",
    rule: "value",
};

/// The files of a corpus that are UTF-8, in a seeded order.
fn corpus(name: &str) -> Result<impl Iterator<Item = String>> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../target/corpus");
    let files = fs::read_dir(folder.join(name)).context("run benches/fetch-corpus lua java")?;
    let mut paths = files.map(|it| Ok(it?.path())).collect::<Result<Vec<_>>>()?;
    paths.sort();
    fastrand::Rng::with_seed(1).shuffle(&mut paths);
    Ok(paths
        .into_iter()
        .filter_map(|it| fs::read_to_string(it).ok()))
}

impl<S: Source + ?Sized, E> Subject<S, E> {
    /// A file of about `len` bytes, in which neither parser finds an error.
    pub fn file(&self, len: usize) -> Result<String> {
        let mut peer = bench_tree_sitter::parser(self.language).context("no grammar")?;
        let [start, end] = self.around;
        let is_valid = |piece: &&String| {
            let text = format!("{start}{piece}{end}");
            piece.len() < len / 4
                && (self.open)(&text).errors().is_empty()
                && (peer.parse(&text, None)).is_some_and(|it| !it.root_node().has_error())
        };
        let (pieces, mut text) = ((self.pieces)()?, start.to_owned());
        let mut valid = Vec::new();
        for piece in pieces.iter().filter(is_valid) {
            text += piece;
            valid.push(piece);
            if text.len() >= len {
                break;
            }
        }
        ensure!(!valid.is_empty(), "the corpus of {} is empty", self.name);
        for piece in valid.iter().cycle() {
            if text.len() >= len {
                break;
            }
            text += piece;
        }
        Ok(text + end)
    }

    /// The start of a random statement in `document`.
    pub fn place(&self, document: &Document<S, E>, rng: &mut fastrand::Rng) -> usize {
        loop {
            let leaf = document.leaf_at(rng.usize(..document.text().as_bytes().len()));
            let node = leaf.and_then(|it| it.ancestors().find(|it| it.name() == self.rule));
            // In JSON, the statements are the items of the root.
            let is_item = |it: &lexparse::Node<S>| it.parent() == Some(document.root());
            // tree-sitter's Java has no statement before the call of a constructor.
            let is_call = |it: &[u8]| it.starts_with(b"super(") || it.starts_with(b"this(");
            let node = node.filter(|it| !is_call(it.text().as_bytes()));
            if let Some(node) = node.filter(|it| self.language != Language::Json || is_item(it)) {
                return node.span().start;
            }
        }
    }
}
