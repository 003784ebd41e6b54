//! The parser's own memory: against the length and the depth of its input, and on a long stream.

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::{self, Read};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use anyhow::{Context, Error, Result, ensure};
use bench_common::{Input, Language, Task};
use bench_measure::{Table, timed, verdict};

const STREAM_BYTES: usize = 1_000_000_000;

static LIVE: AtomicUsize = AtomicUsize::new(0);
static PEAK: AtomicUsize = AtomicUsize::new(0);

struct Counting;

#[global_allocator]
static ALLOCATOR: Counting = Counting;

// SAFETY: every call goes to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        PEAK.fetch_max(
            LIVE.fetch_add(layout.size(), Relaxed) + layout.size(),
            Relaxed,
        );
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        LIVE.fetch_sub(layout.size(), Relaxed);
        unsafe { System.dealloc(pointer, layout) }
    }
}

/// The most heap that counting the nodes of `json` holds at once.
fn peak_heap(json: String) -> Result<usize> {
    let mut sides = bench_ours::sides().into_iter();
    let side = sides.find(|side| side.language == Language::Json && side.task == Task::Count);
    let (side, input) = (side.context("no JSON counter")?, Input::new(json));
    let before = LIVE.load(Relaxed);
    PEAK.store(before, Relaxed);
    (side.run)(&input).map_err(Error::msg)?;
    Ok(PEAK.load(Relaxed) - before)
}

/// Reads as a block of text, repeated.
struct Repeated<'b> {
    block: &'b [u8],
    unread: &'b [u8],
    repeats: usize,
}

impl Read for Repeated<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.unread.is_empty() && self.repeats > 0 {
            self.repeats -= 1;
            self.unread = self.block;
        }
        self.unread.read(buffer)
    }
}

/// Folds the stream, and returns the seconds that took and the process's peak resident megabytes.
fn stream() -> Result<(f64, f64)> {
    let block: String = (0..1000)
        .map(|n| format!("sensor_reading = ({n}, ({n}, 7));\n"))
        .collect();
    let block_total: u64 = (0..1000).map(|n| 2 * n + 7).sum();
    let repeats = STREAM_BYTES.div_ceil(block.len());
    let records = Repeated {
        block: block.as_bytes(),
        unread: &[],
        repeats,
    };
    let (total, time) = timed(|| bench_ours::stream::total(records));
    ensure!(
        total == Ok(block_total * repeats as u64),
        "the stream's total is wrong: {total:?}"
    );

    let status = std::fs::read_to_string("/proc/self/status")?;
    let peak = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:")?.strip_suffix("kB"));
    let kibibytes: f64 = peak
        .context("the kernel gives no peak memory")?
        .trim()
        .parse()?;
    Ok((time.as_secs_f64(), kibibytes * 1024.0 / 1e6))
}

fn main() -> Result<()> {
    // First, while the process's peak is still its own.
    let (seconds, megabytes) = stream()?;
    let records = |count| format!("[{}]", vec![r#"{"a": [1, 2]}"#; count].join(","));
    let nested = |depth| "[".repeat(depth) + &"]".repeat(depth);
    let (short, long) = (peak_heap(records(100_000))?, peak_heap(records(1_000_000))?);
    let (shallow, deep) = (peak_heap(nested(300))?, peak_heap(nested(3000))?);

    let mut table = Table::new(["Input", "Peak memory", "Target"]);
    let heap = |bytes| format!("{bytes} bytes of heap");
    table.row(["100,000 JSON records", &heap(short), ""]);
    table.row([
        "1,000,000 JSON records",
        &heap(long),
        &verdict("no more", long <= short),
    ]);
    table.row(["300 nested arrays", &heap(shallow), ""]);
    table.row(["3,000 nested arrays", &heap(deep), ""]);
    table.row([
        &format!("1 GB through `parse_reader`, in {seconds:.1} s"),
        &format!("{megabytes:.1} MB for the whole process"),
        &verdict("< 16 MB", megabytes < 16.0),
    ]);
    print!("{table}");
    Ok(())
}
