//! A log on its way in: bytes to batches of events.

use super::request::{Detail, End, Question, Request};
use crate::error::{Error, Result, cause};
use crate::limits;
use crate::log::{self, Details, Reader, Report, Wanted};
use crate::model::{Time, Word, latest_time};
use crate::remedy::Note;
use std::ops::Range;

/// Bytes are read in pieces of this size, so that a log past the limit is refused early.
const PIECE_BYTES: usize = 1 << 20;

/// How to read a log: what the user has said, and the format if one is stored.
#[derive(Clone, Copy, Debug)]
pub struct Reading<'a> {
    pub options: &'a log::Options,
    pub format: Option<&'a log::Format>,
}

impl<'a> Reading<'a> {
    pub fn new(options: &'a log::Options) -> Reading<'a> {
        Reading {
            options,
            format: None,
        }
    }
}

/// What a question needs of a log.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Needs {
    /// The event names that it mentions. They help to detect the format, and are the ones that
    /// `ignore_others` keeps.
    pub names: Vec<String>,
    pub details: Wanted,
}

impl Request {
    pub(crate) fn needs(&self) -> Needs {
        let mut fields = Vec::new();
        let keys = self.sentences().iter().flat_map(|own| self.key_of(own));
        for field in keys.chain(self.per.iter().cloned()) {
            if !fields.contains(&field) {
                fields.push(field);
            }
        }
        let has_rows = !matches!(self.question, Question::Zones(..));
        Needs {
            names: self.names(),
            details: Wanted {
                lines: (has_rows && self.detail > Detail::Count) || !fields.is_empty(),
                texts: has_rows && self.detail == Detail::Lines,
                fields,
            },
        }
    }
}

/// Consecutive events of a log.
#[derive(Clone, Debug)]
pub struct Batch<'a> {
    pub word: &'a Word,
    /// The part of the word that is meant.
    pub events: Range<usize>,
    pub details: &'a Details,
    /// Which details were kept.
    pub kept: &'a Wanted,
}

/// What is known of a log as a whole.
#[derive(Clone, Debug)]
pub struct Facts {
    pub report: Report,
    /// The time of its last event, even if that was ignored.
    pub last: Option<Time>,
    /// Names that it has, and that `ignore_others` dropped.
    pub dropped: Vec<String>,
}

/// Those of a word that was built event by event.
impl Default for Facts {
    fn default() -> Facts {
        let mut report = Report::default();
        report.bare_numbers = true;
        Facts {
            report,
            last: None,
            dropped: Vec::new(),
        }
    }
}

impl Facts {
    /// Every name of the log of which `batch` is the last part.
    pub(super) fn names<'a>(&'a self, batch: &Batch<'a>) -> Vec<&'a str> {
        let names = batch.word.names().iter().chain(&self.dropped);
        names.map(String::as_str).collect()
    }
}

/// Reads a log from pieces of any size. It holds the events until it is told to slide.
#[derive(Debug)]
pub struct Input {
    reader: Reader,
    word: Word,
    kept: Wanted,
}

impl Input {
    /// An input that keeps every name apart, so that it can serve other questions too.
    pub fn new(reading: Reading<'_>, needs: &Needs) -> Result<Input> {
        let mut reader = Reader::new(reading.options, &needs.names)?.wanting(needs.details.clone());
        if let Some(format) = reading.format {
            reader = reader.with_format(format.clone());
        }
        if reading.options.ignore_others {
            reader = reader.keeping_only(&needs.names);
        }
        Ok(Input {
            reader,
            word: Word::default(),
            kept: needs.details.clone(),
        })
    }

    /// Lets the names that are not in `keep` share one id once there are many, so that a stream can
    /// have any number of them.
    pub(super) fn folding(self, keep: &[String]) -> Input {
        Input {
            reader: self.reader.folding(keep),
            ..self
        }
    }

    /// Reads on. After an error it holds the events before the bad line.
    pub fn feed(&mut self, bytes: &[u8]) -> Result<()> {
        for piece in bytes.chunks(PIECE_BYTES) {
            self.reader.feed(piece, &mut self.word)?;
            check_held(self.word.len())?;
        }
        Ok(())
    }

    /// Says that a live log has paused, so that its first lines need not wait for more.
    pub(super) fn pause(&mut self) -> Result<()> {
        self.reader.flush(&mut self.word)
    }

    pub fn finish(&mut self) -> Result<()> {
        self.reader.finish(&mut self.word)?;
        check_held(self.word.len())
    }

    /// Forgets the events so far.
    pub(super) fn slide(&mut self) {
        self.reader.slide(&mut self.word);
    }

    /// Makes room for exactly so many more events.
    pub fn reserve(&mut self, events: usize) {
        self.word.reserve(events);
    }

    pub fn word(&self) -> &Word {
        &self.word
    }

    /// The events that it holds.
    pub fn batch(&self) -> Batch<'_> {
        Batch {
            word: &self.word,
            events: 0..self.word.len(),
            details: self.reader.details(),
            kept: &self.kept,
        }
    }

    pub fn facts(&self) -> Facts {
        let dropped = self.reader.dropped_names().into_iter();
        Facts {
            report: self.reader.report(),
            last: self.last_time(),
            dropped: dropped.map(|(name, _)| name.to_owned()).collect(),
        }
    }

    pub(super) fn last_time(&self) -> Option<Time> {
        self.reader.last_time()
    }

    /// What was guessed about the format.
    pub(super) fn guesses(&self) -> &[Note] {
        self.reader.detection_notes()
    }

    /// Reads `last`, or a time that is written as the log's times are. The first event must have
    /// been read, if there is one.
    pub fn end(&self, text: &str) -> Result<End> {
        let end = match text.trim() {
            "" => Ok(End::Unsaid),
            text if text.eq_ignore_ascii_case("last") => Ok(End::Last),
            text => self.reader.read_time(text).map(End::At).map_err(|error| {
                let cause = cause(&error);
                let message = format!("the end must be `last`, or a time like the log's: {cause}");
                Error::new(error.kind(), message)
            }),
        }?;
        check_end(end, self.word.start(), &self.reader.report()).map(|()| end)
    }

    pub(crate) fn into_parts(mut self) -> (Word, Details) {
        (self.word, self.reader.take_details())
    }
}

/// Refuses to hold so many events at once, if that is past the limit.
pub(crate) fn check_held(events: usize) -> Result<()> {
    if events > limits::HELD_EVENTS {
        let limit = limits::HELD_EVENTS;
        return Err(Error::limit(format!(
            "at most {limit} events can be held at once; the algorithms that stream have no limit"
        )));
    }
    Ok(())
}

pub(super) fn check_end(end: End, start: Time, report: &Report) -> Result<()> {
    match end {
        End::At(end) if end < start => {
            let (end, start) = (report.show(end), report.show(start));
            Err(Error::invalid(format!(
                "the end, {end}, is before the start, {start}"
            )))
        }
        End::At(end) if end > latest_time(start) => Err(Error::limit(format!(
            "the end, {end}, is too far from the start: a log spans at most {}",
            Time::MAX
        ))),
        _ => Ok(()),
    }
}
