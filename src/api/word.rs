//! Timed words, read from a log or built event by event.

use super::{Pattern, ReadOptions};
use crate::error::{Error, Result};
use crate::model::{self, Time};
use crate::{limits, log};

/// A log is read in pieces of this size, so that one past the limit is refused early.
const CHUNK_BYTES: usize = 1 << 20;

/// Named events in order of time.
///
/// ```
/// use tickmatch::{ReadOptions, Word};
///
/// let mut built = Word::new();
/// built.push("a", "0.5".parse()?)?;
/// let read = Word::read("a 0.5", &ReadOptions::new())?;
/// assert!(built.events().eq(read.events()));
/// # Ok::<(), tickmatch::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Word {
    pub(super) events: model::Word,
    pub(super) report: log::Report,
}

impl Word {
    /// A word with no events, whose matches start at 0 or later.
    pub fn new() -> Word {
        Word::default()
    }

    /// A word with no events, whose matches start at `start` or later.
    ///
    /// # Errors
    /// If `start` is more than 3,600,000,000 from 0.
    pub fn starting_at(start: Time) -> Result<Word> {
        Ok(Word {
            events: empty_word(start)?,
            report: log::Report::default(),
        })
    }

    /// Reads a log, given as text or as the bytes of a file.
    ///
    /// [`Pattern::read_word`] is the better choice where the pattern is known.
    ///
    /// # Errors
    /// If the log is malformed, ambiguous, out of order or too long, or an option does not fit it.
    pub fn read(log: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Word> {
        Word::read_pieces([log], options, None)
    }

    pub(crate) fn read_pieces(
        pieces: impl IntoIterator<Item = impl AsRef<[u8]>>,
        options: &ReadOptions,
        pattern: Option<&Pattern>,
    ) -> Result<Word> {
        if options.0.ignore_others && pattern.is_none() {
            return Err(Error::invalid(
                "`ignore_others` needs a pattern: read the log through one",
            ));
        }
        let alphabet = pattern.map_or(&[][..], Pattern::alphabet);
        let mut reader = log::Reader::new(&options.0, alphabet)?;
        let mut events = model::Word::default();
        for piece in pieces {
            for chunk in piece.as_ref().chunks(CHUNK_BYTES) {
                reader.feed(chunk, &mut events)?;
                check_length(events.len())?;
            }
        }
        reader.finish(&mut events)?;
        check_length(events.len())?;
        let mut report = reader.report();
        report.notes.extend(log::hints(events.names(), alphabet));
        Ok(Word { events, report })
    }

    /// Appends an event. Its time may equal the last one's.
    ///
    /// # Errors
    /// If the name is empty, the time goes backwards or is too large, or the word is full. The word
    /// is then as it was.
    pub fn push(&mut self, name: &str, time: Time) -> Result<()> {
        check_name(name)?;
        check_length(self.len() + 1)?;
        self.events.push(name, time)
    }

    /// The number of events.
    pub fn len(&self) -> usize {
        self.events.len()
    }

    /// Whether there are no events.
    pub fn is_empty(&self) -> bool {
        self.events.is_empty()
    }

    /// The earliest time at which a match may start.
    pub fn start(&self) -> Time {
        self.events.start()
    }

    /// The name and the time of the event at `index`, counted from 0.
    pub fn event(&self, index: usize) -> Option<(&str, Time)> {
        let time = *self.events.times().get(index)?;
        Some((self.events.name(index), time))
    }

    /// The name and the time of each event.
    pub fn events(&self) -> impl ExactSizeIterator<Item = (&str, Time)> {
        let times = self.events.times().iter().enumerate();
        times.map(|(index, &time)| (self.events.name(index), time))
    }

    /// What the reader guessed, skipped or rounded, as sentences to show the user.
    pub fn notes(&self) -> &[String] {
        &self.report.notes
    }
}

pub(super) fn empty_word(start: Time) -> Result<model::Word> {
    if start.ticks().unsigned_abs() > Time::MAX.ticks().unsigned_abs() {
        let most = Time::MAX;
        return Err(Error::limit(format!(
            "{start} is too large: a time is at most {most}"
        )));
    }
    Ok(model::Word::starting_at(start))
}

pub(super) fn check_name(name: &str) -> Result<()> {
    if name.is_empty() {
        return Err(Error::invalid("an event's name cannot be empty"));
    }
    Ok(())
}

fn check_length(events: usize) -> Result<()> {
    if events > limits::HELD_EVENTS {
        let limit = limits::HELD_EVENTS;
        return Err(Error::limit(format!(
            "a word holds at most {limit} events; an online matcher has no limit"
        )));
    }
    Ok(())
}
