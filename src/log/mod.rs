//! Logs to timed words.

mod hints;
mod options;

pub use hints::hints;
pub use options::{Options, Rule, Signal, TimeUnit};

use crate::error::{Error, Result};
use crate::model::{Decimal, Time, Word};
use serde::{Deserialize, Serialize};

/// What a reader has to say about a log.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Report {
    pub notes: Vec<String>,
    pub dates: bool,
    pub clean: bool,
}

impl Report {
    /// A time as the log would write it.
    pub fn show(&self, time: Time) -> String {
        time.to_string()
    }
}

/// The line of each event.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SourceLines(Vec<usize>);

impl SourceLines {
    /// The line, from 1, of the event at `index`.
    pub fn line_of(&self, index: usize) -> usize {
        self.0[index]
    }
}

/// A push parser for plain words.
#[derive(Debug, Default)]
pub struct Reader {
    pending: Vec<u8>,
    line: usize,
    start: Time,
    shift: i32,
    started: bool,
    keep: bool,
    lines: SourceLines,
}

impl Reader {
    pub fn new(options: &Options, _alphabet: &[String]) -> Result<Reader> {
        Ok(Reader {
            start: options.start.as_deref().unwrap_or("0").parse()?,
            shift: options.time_unit.unwrap_or_default().shift(),
            ..Reader::default()
        })
    }

    pub fn keep_lines(self) -> Reader {
        Reader { keep: true, ..self }
    }

    pub fn feed(&mut self, bytes: &[u8], word: &mut Word) -> Result<()> {
        if !std::mem::replace(&mut self.started, true) {
            *word = Word::starting_at(self.start);
        }
        for piece in bytes.split_inclusive(|&byte| byte == b'\n') {
            self.pending.extend_from_slice(piece);
            if piece.ends_with(b"\n") {
                self.line += 1;
                self.take_line(word).map_err(|e| e.at(self.line, 1))?;
            }
        }
        Ok(())
    }

    fn take_line(&mut self, word: &mut Word) -> Result<()> {
        let text = decode(&std::mem::take(&mut self.pending))?;
        let (name, time) = match text.split_whitespace().collect::<Vec<_>>()[..] {
            [] => return Ok(()),
            [count] if self.line == 1 && count.parse::<u64>().is_ok() => return Ok(()),
            [name, time] if Decimal::parse(time, self.shift).is_ok() => (name, time),
            [time, name] => (name, time),
            _ => return Err(Error::invalid("expected an event and its time")),
        };
        self.lines.0.extend(self.keep.then_some(self.line));
        word.push(name, Decimal::parse(time, self.shift)?.time)
    }

    pub fn flush(&mut self, word: &mut Word) -> Result<()> {
        self.feed(b"", word)
    }

    pub fn finish(&mut self, word: &mut Word) -> Result<()> {
        self.feed(b"\n", word)
    }

    pub fn report(&self) -> Report {
        Report {
            clean: true,
            ..Report::default()
        }
    }

    pub fn source_lines(&self) -> &SourceLines {
        &self.lines
    }
}

/// Reads a whole log.
pub fn read(bytes: &[u8], options: &Options, alphabet: &[String]) -> Result<(Word, Report)> {
    let (mut reader, mut word) = (Reader::new(options, alphabet)?, Word::default());
    reader.feed(bytes, &mut word)?;
    reader.finish(&mut word)?;
    Ok((word, reader.report()))
}

/// The text of a file.
pub fn decode(bytes: &[u8]) -> Result<String> {
    String::from_utf8(bytes.to_vec()).map_err(|_| Error::invalid("the file is not UTF-8"))
}
