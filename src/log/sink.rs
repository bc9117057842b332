//! Events into a word: the start, the order, ignoring and sorting.

use super::calendar::Dial;
use super::details::{Details, Origin};
use super::dropped::{self, Dropped};
use super::report::{Notes, Tally};
use super::{Options, Wanted, limits};
use crate::error::{Error, ErrorKind, Result, quote};
use crate::model::{Events, NameId, Time, Word, latest_time};
use std::collections::HashSet;

/// The name that all folded names share. No event of a log can have it.
const FOLDED: &str = "";

#[derive(Debug, Default)]
pub(super) struct Sink {
    /// How messages show times.
    pub dial: Dial,
    pub wanted: Wanted,
    pub details: Details,
    /// How many events the log has, with those that were dropped.
    pub seen: u64,
    /// The latest time of any event, with those that were dropped.
    pub latest: Option<Time>,
    pub dropped: Option<Dropped>,
    /// The names that are never folded, if the others may be.
    pub unfolded: Option<HashSet<String>>,
    /// Whether new names are being folded. All the word's names are then in `unfolded`.
    is_folding: bool,
    /// When sorting, the events so far in the log's order, and so not yet a proper word.
    unsorted: Option<(Word, Details)>,
    start: Time,
    start_given: bool,
    last: Option<Time>,
    name_bytes: usize,
    early: Tally,
    pub at_start: bool,
    moved: bool,
}

impl Sink {
    pub fn new(options: &Options, alphabet: &[String]) -> Sink {
        Sink {
            dropped: options.ignore_others.then(|| Dropped::all_but(alphabet)),
            unsorted: options.sort.then(Default::default),
            ..Sink::default()
        }
    }

    pub fn want(&mut self, wanted: Wanted) {
        self.details = Details::new(&wanted);
        if let Some((_, details)) = &mut self.unsorted {
            *details = Details::new(&wanted);
        }
        self.wanted = wanted;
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
        origin: Origin<'_>,
        word: &mut Word,
    ) -> Result<Option<NameId>> {
        if let Some(label) = self.dropped.as_mut().and_then(|d| d.label(name)) {
            self.ignore(label, time);
            return Ok(Some(label));
        }
        let line = origin.line;
        if !self.admit(time, line)? {
            return Ok(None);
        }
        let label = self.intern(name, word).map_err(|error| error.at(line, 1))?;
        let (labels, times) = (&[label], &[time]);
        self.store(Events { labels, times }, line, word)?
            .push(origin);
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
        let is_dropped = |&label: &NameId| label >= dropped::FIRST_LABEL;
        if ordinary && (self.dropped.is_none() || !events.labels.iter().any(is_dropped)) {
            self.seen += events.times.len() as u64;
            (self.last, self.latest) = (Some(last), self.latest.max(Some(last)));
            let details = self.store(events, first_line, word)?;
            details.push_lines(first_line, events.times.len());
            return Ok(());
        }
        for ((&label, &time), line) in events.labels.iter().zip(events.times).zip(first_line..) {
            if is_dropped(&label) {
                self.ignore(label, time);
            } else if self.admit(time, line)? {
                let (labels, times) = (&[label], &[time]);
                self.store(Events { labels, times }, line, word)?
                    .push_lines(line, 1);
            }
        }
        Ok(())
    }

    fn ignore(&mut self, label: NameId, time: Time) {
        self.seen += 1;
        self.latest = self.latest.max(Some(time));
        if let Some(dropped) = &mut self.dropped {
            dropped.count(label);
        }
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
        (self.last, self.latest) = (Some(time), self.latest.max(Some(time)));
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
        let word = self.unsorted.as_mut().map_or(word, |(held, _)| held);
        let known = word.names().len();
        if let Some(unfolded) = &mut self.unfolded {
            let is_full =
                known >= limits::UNFOLDED_NAMES || self.name_bytes > limits::ALL_NAME_BYTES / 2;
            if is_full && !std::mem::replace(&mut self.is_folding, true) {
                unfolded.extend(word.names().iter().cloned());
            }
            if self.is_folding && !unfolded.contains(name) {
                return word.intern(FOLDED);
            }
        }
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

    /// Appends `events`, and returns the details that the caller must add theirs to.
    #[inline]
    fn store(
        &mut self,
        events: Events<'_>,
        first_line: usize,
        word: &mut Word,
    ) -> Result<&mut Details> {
        let Some((held, details)) = &mut self.unsorted else {
            word.append(events);
            return Ok(&mut self.details);
        };
        let refuse = |what: String, line| {
            let message = format!("at most {what} can be sorted: sort the file first");
            Err(Error::limit(message).at(line, 1))
        };
        let room = limits::SORTED_EVENTS - held.len();
        if events.times.len() > room {
            return refuse(
                format!("{} events", limits::SORTED_EVENTS),
                first_line + room,
            );
        }
        if details.bytes() > limits::SORTED_BYTES {
            return refuse(
                format!("{} MB of lines", limits::SORTED_BYTES >> 20),
                first_line,
            );
        }
        held.append(events);
        Ok(details)
    }

    /// Delivers the events that were held for sorting.
    pub fn finish(&mut self, word: &mut Word) -> Result<()> {
        if let Some((mut held, details)) = self.unsorted.take() {
            held.shrink();
            let mut order: Vec<u32> = (0..held.len() as u32).collect();
            order.sort_by_key(|&index| held.times()[index as usize]);
            // Names are numbered in order of first use, which sorting changes.
            let mut labels = vec![None; held.names().len()];
            word.reserve(held.len());
            for index in order.into_iter().map(|index| index as usize) {
                let known = &mut labels[held.labels()[index] as usize];
                let label = match *known {
                    Some(label) => label,
                    None => *known.insert(word.intern(held.name(index))?),
                };
                let (labels, times) = (&[label], &held.times()[index..=index]);
                word.append(Events { labels, times });
                self.details.push_from(&details, index);
            }
        }
        // Whoever keeps the lines keeps the word too.
        if self.wanted.lines {
            word.shrink();
        }
        Ok(())
    }

    pub fn add_notes(&self, notes: &mut Notes) {
        if let Some(note) = self.dropped.as_ref().and_then(|d| d.note(self.seen)) {
            notes.tell(note);
        }
        if let Some(events) = self.early.of("event") {
            notes.tell(format!("Left out {events} before the start."));
        }
        if self.moved {
            notes.tell("The events were out of order, and have been sorted by time.");
        }
    }
}
