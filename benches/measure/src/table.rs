//! Markdown tables of figures and their targets.

use std::fmt;

#[derive(Debug, Clone, Copy)]
pub enum Target {
    AtLeast(f64),
    AtMost(f64),
    None,
}

impl Target {
    /// Two cells: the ratio, and the target with whether it is met.
    pub fn judge(self, ratio: f64) -> [String; 2] {
        let cell = match self {
            Self::AtLeast(bound) => verdict(&format!("≥ {bound}x"), ratio >= bound),
            Self::AtMost(bound) => verdict(&format!("≤ {bound}x"), ratio <= bound),
            Self::None => String::new(),
        };
        // Rounded against us, so that a miss never reads as a hit.
        let round = if matches!(self, Self::AtMost(_)) {
            f64::ceil
        } else {
            f64::floor
        };
        [format!("{:.2}x", round(ratio * 100.0) / 100.0), cell]
    }
}

pub fn verdict(target: &str, met: bool) -> String {
    format!("{target}: {}", if met { "met" } else { "**missed**" })
}

pub struct Table<const COLUMNS: usize>(Vec<[String; COLUMNS]>);

impl<const COLUMNS: usize> Table<COLUMNS> {
    pub fn new(heading: [&str; COLUMNS]) -> Self {
        Self(vec![heading.map(str::to_owned)])
    }

    pub fn row(&mut self, cells: [&str; COLUMNS]) {
        self.0.push(cells.map(str::to_owned));
    }
}

/// A table of times, lexparse's against a peer's.
impl Table<6> {
    pub fn of_times() -> Self {
        Self::new([
            "Measured",
            "lexparse",
            "Peer",
            "Peer's time",
            "Ratio",
            "Target",
        ])
    }

    pub fn times(&mut self, what: &str, ours: f64, peer: &str, theirs: f64, target: Target) {
        let [ratio, verdict] = target.judge(ours / theirs);
        self.row([
            what,
            &format!("{ours:.2} s"),
            peer,
            &format!("{theirs:.2} s"),
            &ratio,
            &verdict,
        ]);
    }
}

impl<const COLUMNS: usize> fmt::Display for Table<COLUMNS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = |column: usize| {
            self.0
                .iter()
                .map(|row| row[column].chars().count())
                .fold(3, usize::max)
        };
        let widths: [usize; COLUMNS] = std::array::from_fn(width);
        let rule = widths.map(|width| "-".repeat(width));
        for row in [&self.0[0], &rule].into_iter().chain(&self.0[1..]) {
            for (cell, width) in row.iter().zip(widths) {
                write!(f, "| {cell:width$} ")?;
            }
            writeln!(f, "|")?;
        }
        Ok(())
    }
}
