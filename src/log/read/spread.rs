//! How many different times a log's events have. Very few are a sign of a misread time.

use crate::model::Time;

/// More different times than this are not counted.
const MANY: u64 = 100;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Spread {
    events: u64,
    times: u64,
    last: Option<Time>,
}

impl Spread {
    /// Adds the next times, which are in order.
    #[inline]
    pub fn add(&mut self, times: &[Time]) {
        if self.times <= MANY {
            self.events += times.len() as u64;
            for &time in times {
                self.times += u64::from(self.last.replace(time) != Some(time));
            }
        }
    }

    /// The numbers of events and of their times, if nearly all share a few.
    pub fn if_narrow(self) -> Option<(u64, u64)> {
        let per_time = match self.times {
            0 => return None,
            1 => 4,
            2..=5 => 10,
            6..=MANY => 100,
            _ => return None,
        };
        (self.events >= per_time * self.times).then_some((self.events, self.times))
    }
}
