//! Typing into a document, against tree-sitter's incremental parse.
//!
//! With arguments, only the rows that have each of them are measured: `Lua "1 MB"`, or `growth`.

mod subjects;

use std::time::Duration;

use anyhow::{Context, Result, ensure};
use bench_measure::{Table, Target, timed};
use bench_tree_sitter::tree_sitter::{InputEdit, Point};
use lexparse::Source;

use subjects::{JAVA, JSON, LUA, Subject};

/// Each size, and in how many places the statement is typed.
const SIZES: [(&str, usize, usize); 3] = [
    ("100 KB", 100_000, 20),
    ("1 MB", 1_000_000, 10),
    ("10 MB", 10_000_000, 4),
];
const EDITS: usize = 100_000;

struct Tables {
    keys: Table<7>,
    memory: Table<5>,
    growth: Table<6>,
}

/// The bytes that `malloc` has given out, to Rust and to C alike.
fn heap() -> usize {
    // SAFETY: it takes nothing, and returns plain integers.
    let info = unsafe { libc::mallinfo2() };
    info.uordblks + info.hblkhd
}

fn megabytes(bytes: usize) -> String {
    format!("{:.2} MB", bytes as f64 / 1e6)
}

/// The median and the 99th percentile, in microseconds.
fn percentiles(mut times: Vec<Duration>) -> [f64; 2] {
    times.sort();
    [50, 99].map(|it| times[times.len() * it / 100].as_secs_f64() * 1e6)
}

fn is_wanted(row: &str) -> bool {
    std::env::args().skip(1).all(|word| row.contains(&word))
}

fn point(before: &str) -> Point {
    let start = before.rfind('\n').map_or(0, |it| it + 1);
    Point::new(before.matches('\n').count(), before.len() - start)
}

impl<S: Source + ?Sized, E> Subject<S, E>
where
    str: AsRef<S>,
{
    fn measure(&self, tables: &mut Tables) -> Result<()> {
        for (size, len, places) in SIZES {
            let row = format!("{}, {size}", self.name);
            if is_wanted(&format!("{row} keys")) {
                self.type_into(&row, self.file(len)?, places, tables)?;
            }
        }
        let row = format!("{}, {}", self.name, SIZES[0].0);
        if is_wanted(&format!("{row} growth")) {
            self.edit_for_long(&row, &self.file(SIZES[0].1)?, tables)?;
        }
        Ok(())
    }

    fn type_into(
        &self,
        row: &str,
        mut text: String,
        places: usize,
        tables: &mut Tables,
    ) -> Result<()> {
        let mut parser = bench_tree_sitter::parser(self.language).context("no grammar")?;
        let empty = heap();
        let mut document = (self.open)(&text);
        let our_memory = heap() - empty - text.len();
        let mut tree = parser.parse(&text, None).context("no tree")?;
        let their_memory = heap() - empty - text.len() - our_memory;

        let (rng, mut ours, mut theirs) =
            (&mut fastrand::Rng::with_seed(2), Vec::new(), Vec::new());
        for _ in 0..places {
            let start = self.place(&document, rng);
            let margin = text[..start].rsplit('\n').next().unwrap_or_default();
            let margin = &margin[..margin.len() - margin.trim_start().len()];
            let new_line = format!("\n{margin}");
            let letters = (self.statement.split_inclusive(|_| true)).zip(start..);
            let keys = Vec::from_iter([(&*new_line, start)].into_iter().chain(letters));
            // Each side types the whole statement in turn, so neither empties the other's caches.
            for &(key, offset) in &keys {
                let (result, time) = timed(|| document.edit(offset..offset, key));
                result?;
                ours.push(time);
            }
            let first = point(&text[..start]);
            for &(key, offset) in &keys {
                text.insert_str(offset, key);
                let before = Point::new(first.row, first.column + offset - start);
                let after = match key.strip_prefix('\n') {
                    Some(margin) => Point::new(before.row + 1, margin.len()),
                    None => Point::new(before.row, before.column + 1),
                };
                let edit = InputEdit {
                    start_byte: offset,
                    old_end_byte: offset,
                    new_end_byte: offset + key.len(),
                    start_position: before,
                    old_end_position: before,
                    new_end_position: after,
                };
                let (new, time) = timed(|| {
                    tree.edit(&edit);
                    parser.parse(&text, Some(&tree))
                });
                tree = new.context("no tree")?;
                theirs.push(time);
            }
            ensure!(document.errors().is_empty(), "{row}: lexparse has an error");
            ensure!(
                !tree.root_node().has_error(),
                "{row}: tree-sitter has an error"
            );
        }
        ensure!(document.text().as_bytes() == text.as_bytes());

        let (ours, theirs) = (percentiles(ours), percentiles(theirs));
        let [ratio, verdict] = Target::AtLeast(2.0).judge(theirs[0] / ours[0]);
        let [a, b, c, d] = [ours[0], ours[1], theirs[0], theirs[1]].map(|it| format!("{it:.0} µs"));
        tables.keys.row([row, &a, &b, &c, &d, &ratio, &verdict]);
        let [ratio, verdict] = Target::AtMost(0.33).judge(our_memory as f64 / their_memory as f64);
        let [ours, theirs] = [our_memory, their_memory].map(megabytes);
        tables.memory.row([row, &ours, &theirs, &ratio, &verdict]);
        Ok(())
    }

    /// Types a word of the statement at a time, in one place after another, and deletes it again.
    fn edit_for_long(&self, row: &str, text: &str, tables: &mut Tables) -> Result<()> {
        let (rng, empty) = (&mut fastrand::Rng::with_seed(3), heap());
        let mut document = (self.open)(text);
        let (mut sizes, mut edits) = ([heap() - empty; 3], 0);
        while edits < EDITS {
            let start = self.place(&document, rng);
            let mut end = start;
            for word in self.statement.split_inclusive(' ') {
                document.edit(end..end, word)?;
                (end, edits) = (end + word.len(), edits + 1);
            }
            document.edit(start..end, "")?;
            edits += 1;
            sizes[if edits <= EDITS / 10 { 1 } else { 2 }] = heap() - empty;
        }
        let [ratio, verdict] = Target::AtMost(1.05).judge(sizes[2] as f64 / sizes[1] as f64);
        let [opened, early, late] = sizes.map(megabytes);
        tables
            .growth
            .row([row, &opened, &early, &late, &ratio, &verdict]);
        Ok(())
    }
}

fn main() -> Result<()> {
    let mut tables = Tables {
        keys: Table::new([
            "File",
            "Median key",
            "99th percentile",
            "tree-sitter's median",
            "Its 99th percentile",
            "Speed at the median",
            "Target",
        ]),
        memory: Table::new(["File", "Memory", "tree-sitter's", "Ratio", "Target"]),
        growth: Table::new([
            "File",
            "When opened",
            "After 10,000 edits",
            "After 100,000",
            "Ratio",
            "Target",
        ]),
    };
    JAVA.measure(&mut tables)?;
    LUA.measure(&mut tables)?;
    JSON.measure(&mut tables)?;
    print!("{}\n{}\n{}", tables.keys, tables.memory, tables.growth);
    Ok(())
}
