//! A stretch of a word, with all that is needed to tell the gaps around its events.

use crate::model::{Interval, NameId, Ties, Time, Word};
use std::ops::Range;

/// Consecutive events, and the time of the one before them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Window<'a> {
    pub labels: &'a [NameId],
    pub times: &'a [Time],
    pub before: Time,
    pub ties: Ties,
}

impl<'a> Window<'a> {
    pub fn of(word: &'a Word, ties: Ties) -> Self {
        Window {
            labels: word.labels(),
            times: word.times(),
            before: word.start(),
            ties,
        }
    }

    pub fn part(self, events: Range<usize>) -> Self {
        Window {
            before: self.time_before(events.start),
            labels: &self.labels[events.clone()],
            times: &self.times[events],
            ties: self.ties,
        }
    }

    #[inline(always)]
    pub fn time_before(&self, index: usize) -> Time {
        index
            .checked_sub(1)
            .map_or(self.before, |before| self.times[before])
    }

    pub fn last_time(&self) -> Time {
        self.time_before(self.times.len())
    }

    /// The values of t for a match whose first event is `event`.
    #[inline(always)]
    pub fn start_gap(&self, event: usize) -> Interval {
        let until = self.times[event];
        self.ties.start_gap(self.time_before(event), Some(until))
    }

    /// The values of t' for a match that ends just before `event`.
    #[inline(always)]
    pub fn end_gap(&self, event: usize) -> Interval {
        self.ties
            .end_gap(self.time_before(event), Some(self.times[event]))
    }
}
