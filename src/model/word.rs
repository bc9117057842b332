//! Timed words: lists of named events in order of time.
//!
//! Each name is stored once, and an event is the number of its name and its time. A stream uses one
//! word as a window, which it fills, matches and slides on.

use super::{Time, latest_time};
use crate::error::{Error, ErrorKind, Result};
use crate::limits;
use crate::vectorized::vectorized;
use std::collections::HashMap;

/// The index of an event's name in [`Word::names`].
pub type NameId = u32;

/// A run of events in order of time, as two arrays of one length.
#[derive(Clone, Copy, Debug)]
pub struct Events<'a> {
    pub labels: &'a [NameId],
    pub times: &'a [Time],
}

/// The shortest gap among some times.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Spacing {
    Backwards,
    Tied,
    Apart,
}

impl Spacing {
    #[inline]
    pub fn of(times: &[Time]) -> Spacing {
        let [_, later @ ..] = times else {
            return Spacing::Apart;
        };
        // A short gap sets a sign bit. With no comparison in it, this loop becomes vector code.
        let gaps = times.iter().zip(later).map(|(a, b)| b.0 - a.0);
        match vectorized(
            #[inline(always)]
            || gaps.fold((0, 0), |signs, gap| (signs.0 | gap, signs.1 | (gap - 1))),
        ) {
            (..0, _) => Spacing::Backwards,
            (_, ..0) => Spacing::Tied,
            _ => Spacing::Apart,
        }
    }
}

/// Events in order of time, none before `start`, at 12 bytes each.
///
/// Code counts events from 0; everything that users read counts them from 1, like the paper.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Word {
    names: Vec<String>,
    ids: HashMap<String, NameId>,
    labels: Vec<NameId>,
    times: Vec<Time>,
    start: Time,
    has_ties: bool,
}

impl Word {
    /// An empty word whose matches have `start <= t`.
    pub fn starting_at(start: Time) -> Word {
        Word {
            start,
            ..Word::default()
        }
    }

    /// The lower end of t: the paper's τ_0.
    pub fn start(&self) -> Time {
        self.start
    }

    pub fn len(&self) -> usize {
        self.times.len()
    }

    pub fn is_empty(&self) -> bool {
        self.times.is_empty()
    }

    /// The different event names, in order of first use.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    pub fn labels(&self) -> &[NameId] {
        &self.labels
    }

    pub fn times(&self) -> &[Time] {
        &self.times
    }

    pub fn events(&self) -> Events<'_> {
        Events {
            labels: &self.labels,
            times: &self.times,
        }
    }

    /// The name of the event at `index`.
    pub fn name(&self, index: usize) -> &str {
        &self.names[self.labels[index] as usize]
    }

    /// Whether two events have the same time.
    pub(crate) fn has_ties(&self) -> bool {
        self.has_ties
    }

    /// The time of the event before `index`, or the start.
    #[inline]
    pub fn time_before(&self, index: usize) -> Time {
        index
            .checked_sub(1)
            .map_or(self.start, |before| self.times[before])
    }

    /// The indexes of the events with `start < τ < end`.
    pub fn segment(&self, start: Time, end: Time) -> std::ops::Range<usize> {
        let first = self.times.partition_point(|&time| time <= start);
        first..self.times.partition_point(|&time| time < end).max(first)
    }

    /// The id of `name`, which is added if it is new.
    pub(crate) fn intern(&mut self, name: &str) -> Result<NameId> {
        if let Some(&id) = self.ids.get(name) {
            return Ok(id);
        }
        if self.names.len() == limits::EVENT_NAMES {
            let limit = limits::EVENT_NAMES;
            return Err(Error::limit(format!(
                "the log has more than {limit} different event names"
            )));
        }
        let id = self.names.len() as NameId;
        self.names.push(name.to_owned());
        self.ids.insert(name.to_owned(), id);
        Ok(id)
    }

    /// Appends an event.
    pub fn push(&mut self, name: &str, time: Time) -> Result<()> {
        let previous = self.time_before(self.len());
        if time < previous {
            let message = format!("time goes backwards, from {previous} to {time}");
            return Err(Error::new(ErrorKind::OutOfOrder, message));
        }
        if self.start.0 < -Time::MAX.0 || time > latest_time(self.start) {
            let message = format!(
                "{time} is too far from the start: a word spans at most {}",
                Time::MAX
            );
            return Err(Error::limit(message));
        }
        let id = self.intern(name)?;
        self.append_one(id, time);
        Ok(())
    }

    /// Moves the start of a word that has no events.
    pub(crate) fn set_start(&mut self, start: Time) {
        debug_assert!(self.is_empty());
        self.start = start;
    }

    /// Appends an event whose name is interned, and whose time `push` would take.
    #[inline]
    pub(crate) fn append_one(&mut self, label: NameId, time: Time) {
        self.has_ties |= self.times.last() == Some(&time);
        self.labels.push(label);
        self.times.push(time);
    }

    /// As [`Word::append_one`] for each of `events`, whose times have this `spacing`.
    #[inline]
    pub(crate) fn append(&mut self, events: Events<'_>, spacing: Spacing) {
        debug_assert_eq!(
            (events.labels.len(), Spacing::of(events.times)),
            (events.times.len(), spacing)
        );
        let is_tied_on = !self.is_empty() && self.times.last() == events.times.first();
        self.has_ties |= spacing == Spacing::Tied || is_tied_on;
        self.labels.extend_from_slice(events.labels);
        self.times.extend_from_slice(events.times);
    }

    /// How many more events fit without growing.
    pub fn room(&self) -> usize {
        self.times.capacity() - self.len()
    }

    /// Makes room for exactly `more` events.
    pub fn reserve(&mut self, more: usize) {
        self.labels.reserve_exact(more);
        self.times.reserve_exact(more);
    }

    /// Gives back the room that no event uses.
    pub(crate) fn shrink(&mut self) {
        self.labels.shrink_to_fit();
        self.times.shrink_to_fit();
    }

    /// Forgets the events but not their names, and moves the start to the last of them. What is
    /// pushed next is then the next window of a stream.
    pub fn slide(&mut self) {
        self.start = self.time_before(self.len());
        self.has_ties = false;
        self.labels.clear();
        self.times.clear();
    }
}
