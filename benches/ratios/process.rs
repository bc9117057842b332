//! Running programs.

use crate::Result;
use crate::report::timed;
use crate::words::Input;
use std::path::Path;
use std::process::{Command, Output};

/// The caps on a peer: some hang, or fill the memory, on some cases.
pub const PEER_SECONDS: u32 = 30;
const PEER_KILOBYTES: u32 = 8_000_000;

/// `tickmatch --count` on a case's automaton.
pub fn tickmatch(input: &Input, algorithm: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tickmatch"));
    command
        .args(["--count", "--algorithm", algorithm, "-f"])
        .arg(&input.dot);
    command
}

pub fn capped(program: &Path) -> Command {
    let mut command = Command::new("sh");
    command
        .arg("-c")
        .arg(format!(
            "ulimit -v {PEER_KILOBYTES}; exec timeout {PEER_SECONDS} \"$@\""
        ))
        .arg("sh")
        .arg(program);
    command
}

pub fn run(command: &mut Command) -> Result<Output> {
    let output = command.output()?;
    if output.status.success() {
        Ok(output)
    } else {
        Err(format!(
            "{command:?} failed: {}",
            String::from_utf8_lossy(&output.stderr)
        )
        .into())
    }
}

/// The ms from start to exit.
pub fn wall_time(command: &mut Command) -> Result<f64> {
    Ok(timed(|| run(command))?.1)
}

/// The number on the first line of `text` that has `marker`.
pub fn number_by(text: &[u8], marker: &str) -> Result<f64> {
    let text = String::from_utf8_lossy(text);
    let line = text
        .lines()
        .find(|line| line.contains(marker))
        .ok_or_else(|| format!("no `{marker}` in the output: {text}"))?;
    line.split_whitespace()
        .find_map(|word| word.parse().ok())
        .ok_or_else(|| format!("no number in `{line}`").into())
}
