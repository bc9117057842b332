//! The zones of one cell.
//!
//! A cell is the set of pairs (t, t') that hold the same events. Each configuration gives a zone for
//! each exit that it can take there, and a zone that lies inside another of the cell is dropped.

use super::configurations::{Configuration, NOT_RESET};
use crate::model::{Guard, Interval, Zone};

impl Configuration<'_> {
    /// The pairs (t, t') with t' in `end` and t' − t in `duration` for which `guard` holds at t'.
    /// This is the paper's solConstr.
    #[inline(always)]
    pub(crate) fn solve(
        &self,
        guard: &Guard,
        mut end: Interval,
        mut duration: Interval,
    ) -> Option<Zone> {
        for &(clock, range) in guard {
            match self.resets[clock.index()] {
                NOT_RESET => duration = duration.intersect(range),
                reset => end = end.intersect(range.after(reset)),
            }
        }
        Zone::new(self.start, end, duration)
    }
}

/// Of the zones from `first` on, keeps those that lie in no other.
#[inline(always)]
pub(super) fn drop_included(zones: &mut Vec<Zone>, first: usize) {
    if zones.len() > first + 1 {
        keep_largest(zones, first);
    }
}

fn keep_largest(zones: &mut Vec<Zone>, first: usize) {
    // In this order a zone comes after all that include it.
    let widest_first = |interval: Interval| (interval.low, std::cmp::Reverse(interval.high));
    zones[first..]
        .sort_unstable_by_key(|zone| [zone.start(), zone.end(), zone.duration()].map(widest_first));
    let (mut kept, mut overlapping) = (first, first);
    for at in first..zones.len() {
        let zone = zones[at];
        while overlapping < kept && zones[overlapping].start().high < zone.start().low {
            overlapping += 1;
        }
        if !zones[overlapping..kept]
            .iter()
            .any(|larger| larger.includes(&zone))
        {
            zones[kept] = zone;
            kept += 1;
        }
    }
    zones.truncate(kept);
}
