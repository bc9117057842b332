//! Zones: the convex pieces of a match set.
//!
//! A match is a pair of times (t, t'), so a match set is a part of the plane. Guards compare only t,
//! t' and t' − t with constants, so the set is a finite union of shapes that bound just those three.

use super::{Interval, Time};
use serde::{Deserialize, Serialize};

/// The matches (t, t') within three intervals. It is never empty, and all six bounds are tight.
///
/// Zones are ordered by their earliest start, then by their earliest end. With ordered ties, zones
/// of different cells can be equal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Zone {
    start: Interval,
    end: Interval,
    duration: Interval,
}

impl Zone {
    /// Sorts many zones. It is not generic, and so runs at the engine's speed wherever it is called.
    pub fn sort_all(zones: &mut [Zone]) {
        zones.sort_unstable();
    }

    /// The tight zone within the three intervals, unless it is empty.
    #[inline(always)]
    pub fn new(start: Interval, end: Interval, duration: Interval) -> Option<Zone> {
        if start.is_empty() || end.is_empty() {
            return None;
        }
        let possible = end.minus(start);
        let tight = duration.intersect(possible);
        if tight == possible {
            return Some(Zone {
                start,
                end,
                duration: tight,
            });
        }
        // There are three variables, counting zero, so no shortest path has more than two steps.
        (!tight.is_empty()).then(|| Zone {
            start: start.intersect(end.minus(duration)),
            end: end.intersect(start.plus(duration)),
            duration: tight,
        })
    }

    /// The zone of all pairs with t in `start` and t' in `end`. It does less work than
    /// [`Zone::new`], but both intervals must be bounded and not empty, with an event between them.
    #[inline(always)]
    pub(crate) fn whole_cell(start: Interval, end: Interval) -> Zone {
        debug_assert!(!start.is_empty() && !end.is_empty() && start.high <= end.low);
        let low = end.low - start.high - (end.low & start.high & 1);
        let high = end.high - start.low + (end.high & start.low & 1);
        Zone {
            start,
            end,
            duration: Interval { low, high },
        }
    }

    /// The values of t.
    pub fn start(&self) -> Interval {
        self.start
    }

    /// The values of t'.
    pub fn end(&self) -> Interval {
        self.end
    }

    /// The values of t' - t.
    pub fn duration(&self) -> Interval {
        self.duration
    }

    pub fn contains(&self, start: Time, end: Time) -> bool {
        self.start.contains(start)
            && self.end.contains(end)
            && self.duration.contains(Time(end.0.saturating_sub(start.0)))
    }

    #[inline]
    pub(crate) fn includes(&self, other: &Zone) -> bool {
        self.start.includes(other.start)
            && self.end.includes(other.end)
            && self.duration.includes(other.duration)
    }
}

impl Ord for Zone {
    #[inline]
    fn cmp(&self, other: &Zone) -> std::cmp::Ordering {
        let key = |zone: &Zone| (zone.start.low, zone.end, zone.start.high, zone.duration);
        key(self).cmp(&key(other))
    }
}

impl PartialOrd for Zone {
    #[inline]
    fn partial_cmp(&self, other: &Zone) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}
