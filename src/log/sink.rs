//! Events into a word: the start, the order, ignoring and sorting.

use super::calendar::Dial;
use super::report::{Notes, Tally};
use super::{Options, SourceLines, limits};
use crate::error::{Error, ErrorKind, Result, quote};
use crate::model::{Events, NameId, Time, Word, latest_time};
use std::collections::HashSet;

/// The label of an event that is dropped because the pattern never names it.
pub(super) const IGNORED: NameId = NameId::MAX;

#[derive(Debug, Default)]
pub(super) struct Sink {
    /// How messages show times.
    pub dial: Dial,
    pub keeps_lines: bool,
    pub lines: SourceLines,
    /// How many events the log has, with those that were dropped.
    pub seen: u64,
    /// The names to keep, if the others are ignored.
    wanted: Option<HashSet<String>>,
    /// With `--sort`, the events so far in the log's order, and so not yet a proper word.
    unsorted: Option<Word>,
    start: Time,
    start_given: bool,
    last: Option<Time>,
    name_bytes: usize,
    ignored: u64,
    early: Tally,
    at_start: bool,
    moved: bool,
}

impl Sink {
    pub fn new(options: &Options, alphabet: &[String]) -> Sink {
        Sink {
            wanted: options
                .ignore_others
                .then(|| alphabet.iter().cloned().collect()),
            unsorted: options.sort.then(Word::default),
            ..Sink::default()
        }
    }

    pub fn begin(&mut self, start: Option<Time>, word: &mut Word) {
        (self.start, self.start_given) = (start.unwrap_or_default(), start.is_some());
        word.set_start(self.start);
    }

    /// Takes an event. Its label is returned if [`Sink::extend`] may be given it from now on.
    pub fn push(
        &mut self,
        name: &str,
        time: Time,
        line: usize,
        word: &mut Word,
    ) -> Result<Option<NameId>> {
        if self
            .wanted
            .as_ref()
            .is_some_and(|wanted| !wanted.contains(name))
        {
            self.ignore();
            return Ok(Some(IGNORED));
        }
        if !self.admit(time, line)? {
            return Ok(None);
        }
        let label = self.intern(name, word).map_err(|error| error.at(line, 1))?;
        self.store_one(label, time, line, word)?;
        Ok(Some(label))
    }

    /// Takes the events of consecutive lines, whose times are not negative.
    pub fn extend(&mut self, events: Events<'_>, first_line: usize, word: &mut Word) -> Result<()> {
        let (Some(&first), Some(&last)) = (events.times.first(), events.times.last()) else {
            return Ok(());
        };
        // With no branch in it, this loop becomes vector code.
        let steps = events.times.iter().zip(&events.times[1..]);
        let rising = steps.fold(0, |signs, (a, b)| signs | b.0.wrapping_sub(a.0)) >= 0;
        let ordinary = rising
            && first > self.start
            && Some(first) >= self.last
            && last <= latest_time(self.start);
        if ordinary && (self.wanted.is_none() || !events.labels.contains(&IGNORED)) {
            self.seen += events.times.len() as u64;
            self.last = Some(last);
            return self.store(events, first_line, word);
        }
        for ((&label, &time), line) in events.labels.iter().zip(events.times).zip(first_line..) {
            if label == IGNORED {
                self.ignore();
            } else if self.admit(time, line)? {
                self.store_one(label, time, line, word)?;
            }
        }
        Ok(())
    }

    fn ignore(&mut self) {
        self.seen += 1;
        self.ignored += 1;
    }

    /// Checks the time of the next event, and says whether it belongs in the word.
    fn admit(&mut self, time: Time, line: usize) -> Result<bool> {
        let show = |time| self.dial.show(time);
        let fault = |kind, message: String| Err(Error::new(kind, message).at(line, 1));
        if let Some(last) = self.last.filter(|&last| time < last) {
            if self.unsorted.is_none() {
                let (from, to) = (show(last), show(time));
                let message = format!(
                    "time goes backwards, from {from} to {to}: give --sort to put the events in order"
                );
                return fault(ErrorKind::OutOfOrder, message);
            }
            self.moved = true;
        }
        if time < self.start && !self.start_given {
            let message = format!(
                "{} is before the start, which is {}: give an earlier --start",
                show(time),
                show(self.start)
            );
            return fault(ErrorKind::Invalid, message);
        }
        if time > latest_time(self.start) {
            let message = format!(
                "{} is too far from the start: a log spans at most {}",
                show(time),
                Time::MAX
            );
            return fault(ErrorKind::Limit, message);
        }
        self.seen += 1;
        self.last = Some(time);
        self.at_start |= time == self.start;
        if time < self.start {
            self.early.add(line);
        }
        Ok(time >= self.start)
    }

    fn intern(&mut self, name: &str, word: &mut Word) -> Result<NameId> {
        const WAY_OUT: &str = "choose another --event-column, or name the events with --rule";
        if name.len() > limits::NAME_BYTES {
            let (name, most) = (quote(name), limits::NAME_BYTES);
            return Err(Error::limit(format!(
                "the event name {name} is longer than {most} bytes: {WAY_OUT}"
            )));
        }
        let word = self.unsorted.as_mut().unwrap_or(word);
        let known = word.names().len();
        let label = word
            .intern(name)
            .map_err(|error| Error::limit(format!("{}: {WAY_OUT}", error.message())))?;
        self.name_bytes += name.len() * (word.names().len() - known);
        if self.name_bytes > limits::ALL_NAME_BYTES {
            let most = limits::ALL_NAME_BYTES >> 20;
            return Err(Error::limit(format!(
                "the different event names take more than {most} MB: {WAY_OUT}"
            )));
        }
        Ok(label)
    }

    fn store_one(&mut self, label: NameId, time: Time, line: usize, word: &mut Word) -> Result<()> {
        let (labels, times) = (&[label], &[time]);
        self.store(Events { labels, times }, line, word)
    }

    #[inline]
    fn store(&mut self, events: Events<'_>, first_line: usize, word: &mut Word) -> Result<()> {
        let count = events.times.len();
        match &mut self.unsorted {
            Some(held) if held.len() + count > limits::SORTED_EVENTS => {
                let message = format!(
                    "--sort takes at most {} events: sort the file first",
                    limits::SORTED_EVENTS
                );
                return Err(
                    Error::limit(message).at(first_line + limits::SORTED_EVENTS - held.len(), 1)
                );
            }
            Some(held) => held.append(events),
            None => word.append(events),
        }
        if self.keeps_lines {
            self.lines.extend(first_line, count);
        }
        Ok(())
    }

    /// Delivers the events that were held for sorting.
    pub fn finish(&mut self, word: &mut Word) -> Result<()> {
        if let Some(mut held) = self.unsorted.take() {
            held.shrink();
            let mut order: Vec<u32> = (0..held.len() as u32).collect();
            order.sort_by_key(|&index| held.times()[index as usize]);
            let lines = std::mem::take(&mut self.lines);
            // Names are numbered in order of first use, which sorting changes.
            let mut labels = vec![None; held.names().len()];
            word.reserve(held.len());
            for index in order.into_iter().map(|index| index as usize) {
                let known = &mut labels[held.labels()[index] as usize];
                let label = match *known {
                    Some(label) => label,
                    None => *known.insert(word.intern(held.name(index))?),
                };
                self.store_one(label, held.times()[index], lines.line_of(index), word)?;
            }
        }
        // Whoever keeps the lines keeps the word too.
        if self.keeps_lines {
            word.shrink();
        }
        Ok(())
    }

    pub fn add_notes(&self, notes: &mut Notes) {
        if self.ignored > 0 {
            let (count, all) = (self.ignored, self.seen);
            notes.tell(format!(
                "Ignored {count} of {all} events, which the pattern never names."
            ));
        }
        if let Some(events) = self.early.of("event") {
            notes.tell(format!("Left out {events} before the start."));
        }
        if self.at_start {
            let start = self.dial.show(self.start);
            notes.tell(format!("An event at the start, {start}, lies in no segment. To match it, give an earlier --start."));
        }
        if self.moved {
            notes.tell("The events were out of order, and have been sorted by time.");
        }
    }
}
