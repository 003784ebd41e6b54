//! Says on standard error what the command is doing, once that has taken a while.

use std::io::{IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

/// Runs `work`. A terminal gets one line that counts the seconds; a log gets a line now and then.
pub fn during<T>(task: &str, work: impl FnOnce() -> T) -> T {
    let (working, finished) = mpsc::channel::<()>();
    let report = move || {
        let (start, mut stderr) = (Instant::now(), std::io::stderr());
        let on_terminal = stderr.is_terminal();
        let interval = Duration::from_secs(if on_terminal { 1 } else { 5 });
        let mut width = 0;
        while finished.recv_timeout(interval) == Err(RecvTimeoutError::Timeout) {
            let line = format!("{task}... {} s", start.elapsed().as_secs());
            let _ = write!(stderr, "{line}{}", if on_terminal { '\r' } else { '\n' });
            width = line.len();
        }
        if on_terminal && width > 0 {
            let _ = write!(stderr, "{:width$}\r", "");
        }
    };
    std::thread::scope(|scope| {
        let _ = std::thread::Builder::new().spawn_scoped(scope, report);
        let _working = working;
        work()
    })
}
