//! Time and memory on longer words.

use crate::Result;
use crate::process::{number_by, run, tickmatch, wall_time};
use crate::report::{heading, least_of, megabytes, ratio, row};
use crate::words::{self, Input};
use std::io::Write;
use std::process::{Command, Stdio};
use tickmatch::internals::samples::Case;

pub fn report(inputs: &[Input]) -> Result<()> {
    heading(
        "Ten times the events",
        &[
            "Case",
            "Zones",
            "Time, `auto`",
            "Time, `bm`",
            "Memory, `auto`",
            "Memory, `bm`",
        ],
    );
    for input in inputs {
        let events = input.word.len();
        let long = words::file(input.case, 10 * events, "")?;
        let zones = number_by(&run(tickmatch(input, "auto").arg(&long))?.stdout, "")?;
        let time = |algorithm: &str| -> Result<String> {
            let times = least_of(vec![
                Box::new(|| wall_time(tickmatch(input, algorithm).arg(&long))),
                Box::new(|| wall_time(tickmatch(input, algorithm).arg(&input.log))),
            ])?;
            Ok(ratio(times[0], times[1]))
        };
        let memory = |algorithm: &str| -> Result<String> {
            let (short, long) = (
                peak_memory(input, algorithm, events)?,
                peak_memory(input, algorithm, 10 * events)?,
            );
            Ok(format!("{} → {}", megabytes(short), megabytes(long)))
        };
        row(&[
            input.name(),
            ratio(zones, input.zones as f64),
            time("auto")?,
            time("bm")?,
            memory("auto")?,
            memory("bm")?,
        ]);
        std::fs::remove_file(long)?;
    }
    for input in inputs.iter().filter(|input| input.case == Case::Four) {
        println!(
            "\nOn 100 million events of Case 4 from a pipe, `auto` peaks at {}.",
            megabytes(peak_memory(input, "auto", 100_000_000)?)
        );
    }
    Ok(())
}

fn peak_memory(input: &Input, algorithm: &str, events: usize) -> Result<f64> {
    peak_memory_of(&mut tickmatch(input, algorithm), |pipe| {
        words::write(input.case, events, pipe)
    })
}

/// The most bytes that were ever resident, as last seen in Linux's `/proc` before the exit.
/// `write` gives the command its log.
pub fn peak_memory_of(
    command: &mut Command,
    write: impl FnOnce(&mut dyn Write) -> Result<()>,
) -> Result<f64> {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()?;
    let status = format!("/proc/{}/status", child.id());
    let look = || number_by(&std::fs::read(&status)?, "VmHWM");
    let mut pipe = child.stdin.take().ok_or("no pipe")?;
    write(&mut pipe)?;
    let mut kilobytes = look()?;
    drop(pipe);
    while let Ok(now) = look() {
        kilobytes = now;
    }
    // The status is 1 where a requirement fails.
    if matches!(child.wait()?.code(), Some(0 | 1)) {
        Ok(kilobytes * 1024.0)
    } else {
        Err("tickmatch failed".into())
    }
}
