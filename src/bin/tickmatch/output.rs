//! Standard output and standard error. Neither may panic when its reader has gone.

use crate::failure::Failure;
use std::collections::HashSet;
use std::fmt::Display;
use std::io::{self, Write};
use tickmatch::internals::model::Zone;
use tickmatch::internals::report::zones::{Format, Writer};

const BUFFER_BYTES: usize = 64 << 10;

/// Prints zones, or only their number.
pub struct Output {
    writer: Option<Writer>,
    buffer: String,
    count: u64,
}

impl Output {
    pub fn new(format: Option<Format>) -> Output {
        Output {
            writer: format.map(Writer::new),
            buffer: String::new(),
            count: 0,
        }
    }

    pub fn zones(&mut self, zones: &[Zone]) -> Result<(), Failure> {
        self.count += zones.len() as u64;
        let Some(writer) = &mut self.writer else {
            return Ok(());
        };
        for zone in zones {
            writer
                .zone(zone, &mut self.buffer)
                .map_err(|error| Failure::of("standard output", error))?;
            if self.buffer.len() >= BUFFER_BYTES {
                print(&self.buffer)?;
                self.buffer.clear();
            }
        }
        Ok(())
    }

    pub fn flush(&mut self) -> Result<(), Failure> {
        print(&std::mem::take(&mut self.buffer))
    }

    /// Returns how many zones there were.
    pub fn finish(mut self) -> Result<u64, Failure> {
        match self.writer.take() {
            Some(writer) => writer
                .finish(&mut self.buffer)
                .map_err(|error| Failure::of("standard output", error))?,
            None => self.buffer = format!("{}\n", self.count),
        }
        self.flush().map(|()| self.count)
    }
}

pub fn print(text: &str) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    out.write_all(text.as_bytes())
        .and_then(|()| out.flush())
        .map_err(|error| match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => Failure::of("standard output", error),
        })
}

pub fn say(line: impl Display) {
    _ = writeln!(io::stderr(), "{line}");
}

/// Says each note once.
#[derive(Default)]
pub struct Notes(HashSet<String>);

impl Notes {
    pub fn add(&mut self, notes: impl IntoIterator<Item = String>) {
        for note in notes.into_iter().filter(|note| self.0.insert(note.clone())) {
            say(format_args!("note: {note}"));
        }
    }
}
