//! A stretch of a word.

use crate::model::{Interval, NameId, Time, Word};
use std::ops::Range;

/// Consecutive events, and the time of the one before them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Window<'a> {
    pub labels: &'a [NameId],
    pub times: &'a [Time],
    pub before: Time,
}

impl<'a> Window<'a> {
    pub fn of(word: &'a Word) -> Self {
        Window {
            labels: word.labels(),
            times: word.times(),
            before: word.start(),
        }
    }

    pub fn part(self, events: Range<usize>) -> Self {
        let before = self.time_before(events.start);
        Window {
            labels: &self.labels[events.clone()],
            times: &self.times[events],
            before,
        }
    }

    #[inline(always)]
    pub fn time_before(self, index: usize) -> Time {
        index
            .checked_sub(1)
            .map_or(self.before, |before| self.times[before])
    }

    pub fn last_time(self) -> Time {
        self.time_before(self.times.len())
    }

    #[inline(always)]
    pub fn start_gap(self, index: usize) -> Interval {
        Interval::start_gap(self.time_before(index), self.times.get(index).copied())
    }
}
