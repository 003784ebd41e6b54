//! Runs other programs, and measures them.

use std::io::{self, Read};
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};

#[derive(Debug, Clone, Copy)]
pub struct Cost {
    /// By the wall clock.
    pub seconds: f64,
    /// The peak resident memory of the largest process.
    pub megabytes: f64,
}

/// What a command prints, if it succeeds.
pub fn output(command: &mut Command) -> Result<String> {
    let output = command
        .output()
        .with_context(|| format!("cannot run {command:?}"))?;
    ensure!(
        output.status.success(),
        "{command:?} failed:\n{}",
        String::from_utf8_lossy(&output.stderr)
    );
    Ok(String::from_utf8(output.stdout)?)
}

/// What the program of another package of the benchmarks prints.
#[allow(dead_code, reason = "for the sections that are programs of their own")]
pub fn package(name: &str) -> Result<String> {
    let mut run = Command::new("cargo");
    run.args(["run", "--quiet", "--release", "--package", name]);
    output(run.current_dir(crate::project("benches")))
}

/// Builds the `lexparse` command, and says where it is.
pub fn lexparse_command() -> Result<PathBuf> {
    let target = crate::project("benches/target/scratch/command");
    let mut build = Command::new("cargo");
    build.args([
        "build",
        "--release",
        "--package",
        "lexparse-cli",
        "--target-dir",
    ]);
    output(build.arg(&target).current_dir(crate::project("")))?;
    Ok(target.join("release/lexparse"))
}

/// What a command costs, if it succeeds.
pub fn cost(command: &mut Command) -> Result<Cost> {
    let start = Instant::now();
    let child = command.stdout(Stdio::null()).stderr(Stdio::piped()).spawn();
    let mut child = child.with_context(|| format!("cannot run {command:?}"))?;
    let mut messages = String::new();
    child
        .stderr
        .take()
        .context("no pipe")?
        .read_to_string(&mut messages)?;
    let mut status = 0;
    // SAFETY: `rusage` is plain integers, both pointers are to live locals, and nothing else waits
    // for this child.
    let usage = unsafe {
        let mut usage: libc::rusage = std::mem::zeroed();
        let waited = libc::wait4(child.id().cast_signed(), &mut status, 0, &mut usage);
        ensure!(waited > 0, io::Error::last_os_error());
        usage
    };
    ensure!(status == 0, "{command:?} failed:\n{messages}");
    Ok(Cost {
        seconds: start.elapsed().as_secs_f64(),
        megabytes: usage.ru_maxrss as f64 * 1024.0 / 1e6,
    })
}

/// Runs the `jobs` in turn, `rounds` times, and returns the quickest run of each.
pub fn best_of<const N: usize>(
    rounds: usize,
    jobs: [&dyn Fn() -> Result<Cost>; N],
) -> Result<[Cost; N]> {
    let mut best = [Cost {
        seconds: f64::INFINITY,
        megabytes: 0.0,
    }; N];
    for _ in 0..rounds {
        for (job, best) in jobs.iter().zip(&mut best) {
            let cost = job()?;
            if cost.seconds < best.seconds {
                *best = cost;
            }
        }
    }
    Ok(best)
}
