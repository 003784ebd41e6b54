//! Measures lexparse beside its peers, and prints the Markdown tables of `docs/performance.md`.

mod antlr;
mod builds;
mod chart;
mod large;
mod options;
mod page;
mod process;
mod race;
mod rebuilds;
#[cfg(feature = "all")]
mod recovery;
mod scaling;
mod scratch;
mod sides;
mod size;
mod speed;
mod ways;
mod workloads;

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::Result;
use options::Options;

/// Measures one thing, and returns Markdown.
type Section = fn(&Options) -> Result<String>;

const SECTIONS: &[(&str, Section)] = &[
    ("machine", page::machine),
    // Early, because the peak memory of a child process is never less than this one's so far.
    ("large", large::section),
    ("speed", speed::section),
    ("ways", ways::section),
    ("antlr", antlr::section),
    ("scaling", scaling::section),
    ("memory", scaling::memory),
    #[cfg(feature = "all")]
    ("recovery", recovery::section),
    ("mistakes", |_| process::package("bench-mistakes")),
    ("editing", |_| process::package("bench-editing")),
    ("builds", builds::section),
    ("rebuilds", rebuilds::section),
    ("size", size::section),
    ("keywords", builds::keywords),
];

/// A path from the root of the checkout.
fn project(path: &str) -> PathBuf {
    let benches = Path::new(env!("CARGO_MANIFEST_DIR"));
    benches.parent().unwrap_or(benches).join(path)
}

fn main() -> Result<()> {
    let options = Options::from_arguments()?;
    for &(name, measure) in SECTIONS {
        if options.runs(name) {
            let start = Instant::now();
            let markdown = measure(&options)?;
            println!("## {name}\n\n{markdown}");
            eprintln!("({name} took {:.0?})\n", start.elapsed());
            if options.publish {
                page::publish(name, &markdown)?;
            }
        }
    }
    Ok(())
}
