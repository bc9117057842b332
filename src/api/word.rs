//! Timed words, read from a log or built event by event.

use super::{Pattern, ReadOptions};
use crate::error::{Error, Result};
use crate::log::{Details, Wanted};
use crate::model::{self, Time};
use crate::pipeline::{self, Batch, Facts, Input, Needs, Reading, check_held};
use crate::remedy::Note;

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
    pub(super) facts: Facts,
    /// The fields that make an event's key.
    pub(super) per: Vec<String>,
    details: Details,
    kept: Wanted,
    notes: Vec<String>,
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
            ..Word::default()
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
        let needs = Needs {
            names: pattern.map_or(Vec::new(), |pattern| pattern.0.names().to_vec()),
            details: Wanted {
                fields: options.1.clone(),
                ..Wanted::lines()
            },
        };
        let mut word = Word::read_for(pieces, options, needs)?;
        let names = word.events.names();
        let hints = pattern.map_or_else(|| crate::log::hints(names, &[]), |own| own.0.hints(names));
        word.notes.extend(hints);
        Ok(word)
    }

    pub(super) fn read_for(
        pieces: impl IntoIterator<Item = impl AsRef<[u8]>>,
        options: &ReadOptions,
        needs: Needs,
    ) -> Result<Word> {
        let mut input = Input::new(Reading::new(&options.0), &needs)?;
        pieces
            .into_iter()
            .try_for_each(|piece| input.feed(piece.as_ref()))?;
        input.finish()?;
        let (facts, (events, details)) = (input.facts(), input.into_parts());
        let at_start = pipeline::start_note(&facts, events.start());
        let notes = facts.report.notes().iter().chain(&at_start);
        Ok(Word {
            notes: notes.map(Note::with_options).collect(),
            events,
            facts,
            per: options.1.clone(),
            details,
            kept: needs.details,
        })
    }

    pub(super) fn batch(&self) -> Batch<'_> {
        Batch {
            word: &self.events,
            events: 0..self.len(),
            details: &self.details,
            kept: &self.kept,
        }
    }

    /// Appends an event. Its time may equal the last one's.
    ///
    /// # Errors
    /// If the name is empty, the time goes backwards or is too large, or the word is full. The word
    /// is then as it was.
    pub fn push(&mut self, name: &str, time: Time) -> Result<()> {
        check_name(name)?;
        check_held(self.len() + 1)?;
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
        &self.notes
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
