//! Events into a word: the start, the order, ignoring and sorting.

use super::details::{Details, Origin};
use super::dropped::{self, Dropped};
use super::spread::Spread;
use crate::error::{Error, Result, quote};
use crate::log::limits;
use crate::log::notes::{Notes, Tally};
use crate::log::options::Wanted;
use crate::log::settings::Settings;
use crate::log::time::TimeParser;
use crate::model::{Events, NameId, Spacing, Time, Word, latest_time};
use crate::remedy::{Note, Remedy, Setting};
use std::collections::HashSet;
use std::ops::Range;

/// The name that all folded names share. No event of a log can have it.
const FOLDED: &str = "";

/// Why an event cannot join the word.
#[derive(Debug)]
pub(super) enum Refusal {
    Backwards {
        line: usize,
        from: Time,
        to: Time,
    },
    /// It is before the start, which the user did not give.
    Early {
        line: usize,
        time: Time,
    },
    /// It is too far from the start.
    Late {
        line: usize,
        time: Time,
    },
    Limit(Error),
}

type Admitted<T> = std::result::Result<T, Refusal>;

#[derive(Debug, Default)]
pub(crate) struct Sink {
    pub details: Details,
    /// How many events the log has, with those that were dropped.
    pub seen: u64,
    /// The latest time of any event, with those that were dropped.
    pub latest: Option<Time>,
    pub at_start: bool,
    dropped: Option<Dropped>,
    /// The names that are never folded, if the others may be.
    unfolded: Option<HashSet<String>>,
    /// Whether new names are being folded. All the word's names are then in `unfolded`.
    is_folding: bool,
    unsorted: Option<Unsorted>,
    keeps_word: bool,
    start: Time,
    start_given: bool,
    last: Option<Time>,
    name_bytes: usize,
    early: Tally,
    earliest: Time,
    spread: Spread,
    sorting_note: Option<&'static str>,
}

/// The events so far in the log's order, and so not yet a proper word.
#[derive(Debug, Default)]
struct Unsorted {
    events: Word,
    details: Details,
    /// How often the time rose and fell from one event to the next, with those that were dropped.
    rises: u64,
    falls: u64,
    last: Option<Time>,
}

impl Unsorted {
    fn pass(&mut self, times: &[Time]) {
        for &time in times {
            let last = self.last.replace(time).unwrap_or(time);
            self.rises += u64::from(time > last);
            self.falls += u64::from(time < last);
        }
    }
}

impl Sink {
    pub fn keep_only(&mut self, names: &[String]) {
        self.dropped = Some(Dropped::all_but(names));
    }

    pub fn fold_all_but(&mut self, names: &[String]) {
        self.unfolded = Some(names.iter().cloned().collect());
    }

    /// Says what to keep of the events that are about to come, and whether to sort them.
    pub fn prepare(&mut self, wanted: &Wanted, sorts: bool) {
        self.details = Details::new(wanted);
        self.unsorted = sorts.then(|| Unsorted {
            details: Details::new(wanted),
            ..Unsorted::default()
        });
        // Whoever keeps the lines may well keep the word too.
        self.keeps_word = wanted.lines;
    }

    /// Sets the word's start, which `times` reads if the user gave one.
    pub fn begin(
        &mut self,
        times: &mut TimeParser,
        settings: &Settings,
        word: &mut Word,
    ) -> Result<()> {
        let start = settings
            .options
            .start
            .as_ref()
            .map(|text| times.read_start(text));
        let start = start.transpose().map_err(|error| {
            Error::new(
                error.kind(),
                format!("in the start, {}", crate::error::cause(&error)),
            )
        })?;
        (self.start, self.start_given) = (start.unwrap_or_default(), start.is_some());
        word.set_start(self.start);
        Ok(())
    }

    pub fn dropped_names(&self) -> Vec<(&str, u64)> {
        self.dropped.as_ref().map_or(Vec::new(), Dropped::names)
    }

    /// The earliest time that was left out for being before the start, and the first such line.
    pub fn earliest_left_out(&self) -> Option<(Time, usize)> {
        self.early.first_line().map(|line| (self.earliest, line))
    }

    /// Says that the log has come as far as `time`, though perhaps with no event there.
    pub fn reach(&mut self, time: Time) {
        self.latest = self.latest.max(Some(time));
    }

    /// Takes an event. Its label is returned if [`Sink::extend`] may be given it from now on.
    pub(super) fn push(
        &mut self,
        name: &str,
        time: Time,
        origin: Origin<'_>,
        word: &mut Word,
    ) -> Admitted<Option<NameId>> {
        self.pass(&[time]);
        if let Some(label) = self.dropped.as_mut().and_then(|d| d.label(name)) {
            self.ignore(label, time);
            return Ok(Some(label));
        }
        let line = origin.line;
        if !self.admit(time, line)? {
            return Ok(None);
        }
        let label = self
            .intern(name, word)
            .map_err(|error| Refusal::Limit(error.at(line, 1)))?;
        let (labels, times) = (&[label], &[time]);
        self.store(Events { labels, times }, Spacing::Apart, line, word)?
            .push(origin);
        Ok(Some(label))
    }

    /// Takes the events of consecutive lines, whose times are not negative. `describe` adds
    /// the details, other than lines, of those at some indexes.
    #[inline(never)]
    pub(super) fn extend(
        &mut self,
        events: Events<'_>,
        first_line: usize,
        describe: impl Fn(Range<usize>, &mut Details),
        word: &mut Word,
    ) -> Admitted<()> {
        self.pass(events.times);
        let (Some(&first), Some(&last)) = (events.times.first(), events.times.last()) else {
            return Ok(());
        };
        let spacing = Spacing::of(events.times);
        let ordinary = spacing != Spacing::Backwards
            && first > self.start
            && Some(first) >= self.last
            && last <= latest_time(self.start);
        let is_dropped = |&label: &NameId| label >= dropped::FIRST_LABEL;
        if ordinary && (self.dropped.is_none() || !events.labels.iter().any(is_dropped)) {
            self.seen += events.times.len() as u64;
            (self.last, self.latest) = (Some(last), self.latest.max(Some(last)));
            let details = self.store(events, spacing, first_line, word)?;
            details.push_lines(first_line, events.times.len());
            describe(0..events.times.len(), details);
            return Ok(());
        }
        for ((&label, &time), line) in events.labels.iter().zip(events.times).zip(first_line..) {
            if is_dropped(&label) {
                self.ignore(label, time);
            } else if self.admit(time, line)? {
                let (labels, times) = (&[label], &[time]);
                let details = self.store(Events { labels, times }, Spacing::Apart, line, word)?;
                details.push_lines(line, 1);
                describe(line - first_line..line - first_line + 1, details);
            }
        }
        Ok(())
    }

    fn pass(&mut self, times: &[Time]) {
        if let Some(unsorted) = &mut self.unsorted {
            unsorted.pass(times);
        }
    }

    fn ignore(&mut self, label: NameId, time: Time) {
        self.seen += 1;
        self.reach(time);
        if let Some(dropped) = &mut self.dropped {
            dropped.count(label);
        }
    }

    /// Checks the time of the next event, and says whether it belongs in the word.
    fn admit(&mut self, time: Time, line: usize) -> Admitted<bool> {
        if let Some(from) = self
            .last
            .filter(|&last| time < last && self.unsorted.is_none())
        {
            return Err(Refusal::Backwards {
                line,
                from,
                to: time,
            });
        }
        if time < self.start && !self.start_given {
            return Err(Refusal::Early { line, time });
        }
        if time > latest_time(self.start) {
            return Err(Refusal::Late { line, time });
        }
        self.seen += 1;
        (self.last, self.latest) = (Some(time), self.latest.max(Some(time)));
        self.at_start |= time == self.start;
        if time < self.start {
            self.early.add(line);
            self.earliest = self.earliest.min(time);
        }
        Ok(time >= self.start)
    }

    fn intern(&mut self, name: &str, word: &mut Word) -> Result<NameId> {
        let refuse = |message: String| {
            let remedies = [
                Remedy::new(
                    "take the names from another column",
                    [Setting::EventColumn.chosen()],
                ),
                Remedy::new(
                    "name the events by what their lines say",
                    [Setting::Rule.chosen()],
                ),
            ];
            remedies
                .into_iter()
                .fold(Error::limit(message), Error::remedy)
        };
        if name.len() > limits::NAME_BYTES {
            let (name, most) = (quote(name), limits::NAME_BYTES);
            return Err(refuse(format!(
                "the event name {name} is longer than {most} bytes"
            )));
        }
        let word = self.unsorted.as_mut().map_or(word, |held| &mut held.events);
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
            .map_err(|error| refuse(error.message().to_owned()))?;
        self.name_bytes += name.len() * (word.names().len() - known);
        if self.name_bytes > limits::ALL_NAME_BYTES {
            let most = limits::ALL_NAME_BYTES >> 20;
            return Err(refuse(format!(
                "the different event names take more than {most} MB"
            )));
        }
        Ok(label)
    }

    /// Appends `events`, and returns the details that the caller must add theirs to.
    #[inline]
    fn store(
        &mut self,
        events: Events<'_>,
        spacing: Spacing,
        first_line: usize,
        word: &mut Word,
    ) -> Admitted<&mut Details> {
        let Some(Unsorted {
            events: held,
            details,
            ..
        }) = &mut self.unsorted
        else {
            self.spread.add(events.times);
            word.append(events, spacing);
            return Ok(&mut self.details);
        };
        let refuse = |what: String, line| {
            let message = format!("at most {what} can be sorted: sort the file first");
            Err(Refusal::Limit(Error::limit(message).at(line, 1)))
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
        held.append(events, spacing);
        Ok(details)
    }

    /// Delivers the events that were held for sorting.
    pub fn finish(&mut self, word: &mut Word) -> Result<()> {
        if let Some(Unsorted {
            events: mut held,
            details,
            rises,
            falls,
            ..
        }) = self.unsorted.take()
        {
            held.shrink();
            let mut order: Vec<u32> = (0..held.len() as u32).collect();
            // A log that is written newest first has its ties so too.
            if falls > 9 * rises {
                order.reverse();
                self.sorting_note = Some(
                    "The events were newest first, and have been reversed and sorted by time.",
                );
            } else if !held.times().is_sorted() {
                self.sorting_note =
                    Some("The events were out of order, and have been sorted by time.");
            }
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
                word.append_one(label, held.times()[index]);
                self.spread.add(&held.times()[index..=index]);
                self.details.push_from(&details, index);
            }
        }
        if self.keeps_word {
            word.shrink();
        }
        Ok(())
    }

    /// `as_gaps` is the remedy for times that are all alike because they are gaps, if they can be.
    pub fn add_notes(&self, as_gaps: Option<Remedy>, notes: &mut Notes) {
        if let Some(note) = self.dropped.as_ref().and_then(|d| d.note(self.seen)) {
            notes.tell(note);
        }
        if let Some(events) = self.early.of("event") {
            notes.tell(format!("Left out {events} before the start."));
        }
        if let Some(note) = self.sorting_note {
            notes.tell(note);
        }
        if let Some((events, times)) = self.spread.if_narrow() {
            let shared = if times == 1 {
                "one time".to_owned()
            } else {
                format!("only {times} times")
            };
            let note = Note::new(format!(
                "The {events} events share {shared}, so the time may be too coarse, or not the time at all."
            ));
            let another = Remedy::new("choose another", [Setting::TimeColumn.chosen()]);
            notes.doubt(
                as_gaps
                    .filter(|_| times == 1)
                    .into_iter()
                    .chain([another])
                    .fold(note, Note::remedy),
            );
        }
    }
}
