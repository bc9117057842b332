//! The five cases, on disk and in memory.

use crate::Result;
use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use tickmatch::internals::matching::{Program, find_all};
use tickmatch::internals::model::{Automaton, Machine, Word};
use tickmatch::internals::pattern::dot;
use tickmatch::internals::samples::Case;

const SEED: u64 = 1;

pub struct Input {
    pub case: Case,
    pub dot: PathBuf,
    pub log: PathBuf,
    pub automaton: Automaton,
    pub machine: Machine,
    pub word: Word,
    /// As the naive algorithm finds them. Every other count must be the same.
    pub zones: usize,
}

impl Input {
    pub fn name(&self) -> String {
        (self.case as u8).to_string()
    }

    pub fn check(&self, who: &str, zones: usize) -> Result<()> {
        if zones == self.zones {
            Ok(())
        } else {
            Err(format!(
                "case {}: {who} found {zones} zones, not {}",
                self.name(),
                self.zones
            )
            .into())
        }
    }
}

pub fn make_all() -> Result<Vec<Input>> {
    let make = |(case, events): (Case, usize)| {
        let dot = PathBuf::from(format!("tests/cases/case{}.dot", case as u8));
        let automaton = dot::parse(&fs::read_to_string(&dot)?)?.automaton;
        let (machine, word) = (Machine::new(&automaton)?, case.word(events, SEED)?);
        let zones = find_all(&Program::new(&machine), &word, None)?.0.len();
        Ok(Input {
            case,
            dot,
            log: file(case, events, "")?,
            automaton,
            machine,
            word,
            zones,
        })
    };
    Case::ALL
        .into_iter()
        .zip([1_000_000, 10_240, 2_000_000, 1_000_000, 2_000_000])
        .map(make)
        .collect()
}

/// A file with a word of the case, after `first_line`.
pub fn file(case: Case, events: usize, first_line: &str) -> Result<PathBuf> {
    let ending = if first_line.is_empty() { "txt" } else { "dat" };
    let path = Path::new(env!("CARGO_TARGET_TMPDIR"))
        .join(format!("case{}-{events}.{ending}", case as u8));
    let mut file = File::create(&path)?;
    file.write_all(first_line.as_bytes())?;
    write(case, events, &mut file)?;
    // Or the kernel writes it out while something is being timed.
    file.sync_all()?;
    Ok(path)
}

pub fn write(case: Case, events: usize, out: impl Write) -> Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, out);
    case.events(SEED)
        .take(events)
        .try_for_each(|(name, time)| writeln!(out, "{name} {time:.6}"))?;
    Ok(out.flush()?)
}
