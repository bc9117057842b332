//! Runs followed with their true clock values and their past, neither of which the matchers keep.

use super::Inquiry;
use crate::error::{Error, Result};
use crate::matching::{Configuration, Configurations};
use crate::model::{ClockId, EdgeId, Guard, Interval};
use std::num::NonZeroU32;

/// The most steps, over all runs, that are remembered.
const HISTORY_LIMIT: usize = 12_000_000;
/// The most words of memory for the runs that are alive at one event.
const LIVE_LIMIT: usize = 2_000_000;

/// One step of a run. Runs that have the same past share its links.
#[derive(Clone, Copy)]
struct Link {
    parent: Option<LinkId>,
    edge: EdgeId,
}

/// The number of a link, counted from 1 so that an `Option` of it takes no more room.
type LinkId = NonZeroU32;

/// Where the past of a run ends. It stays valid until the runs begin again.
#[derive(Clone, Copy)]
pub(super) struct Past(Option<LinkId>);

pub(super) struct Runs<'a> {
    inquiry: &'a Inquiry<'a>,
    pub set: Configurations,
    next: Configurations,
    /// The past of each configuration of the set.
    pasts: Vec<Past>,
    links: Vec<Link>,
}

impl<'a> Runs<'a> {
    pub fn new(inquiry: &'a Inquiry<'a>) -> Self {
        let blank = inquiry.program.no_configurations();
        Runs {
            inquiry,
            set: blank.clone(),
            next: blank,
            pasts: Vec::new(),
            links: Vec::new(),
        }
    }

    /// Forgets all runs, and begins new ones with t in `start`.
    pub fn begin(&mut self, start: Interval) {
        self.clear();
        self.links.clear();
        self.begin_more(start);
    }

    /// Begins new runs with t in `start`, beside those that are alive.
    pub fn begin_more(&mut self, start: Interval) {
        self.inquiry.program.begin(&mut self.next, start);
        for configuration in self.next.iter() {
            self.set.insert(configuration);
            self.pasts.push(Past(None));
        }
    }

    /// Ends the runs that are alive.
    pub fn clear(&mut self) {
        self.set.clear();
        self.pasts.clear();
    }

    /// Each run that is alive.
    pub fn iter(&self) -> impl Iterator<Item = (Configuration<'_>, Past)> {
        self.set.iter().zip(self.pasts.iter().copied())
    }

    /// Like `Program::step`, but of the configurations that it would merge, one is kept whole.
    pub fn step(&mut self, event: usize) -> Result<bool> {
        let (program, time) = (&self.inquiry.program, self.inquiry.word.times()[event]);
        let mut steps = Vec::new();
        self.next.clear();
        for (from, &Past(parent)) in self.set.iter().zip(&self.pasts) {
            for taken in program.moves(from.state, self.inquiry.symbol(event)) {
                if program.take(from, taken, time, &mut self.next) {
                    steps.push(Link {
                        parent,
                        edge: taken.edge,
                    });
                }
            }
            if self.links.len() + steps.len() > HISTORY_LIMIT || self.next.bytes() > 8 * LIVE_LIMIT
            {
                return Err(Error::limit(
                    "there are too many runs to follow here: choose a shorter interval",
                ));
            }
        }
        if steps.is_empty() {
            return Ok(false);
        }
        let mut kept: Vec<usize> = (0..steps.len()).collect();
        if kept.len() > 1 {
            let mut merged = self.next.clone();
            program.forget(&mut merged, time);
            let keys: Vec<Configuration<'_>> = merged.iter().collect();
            kept.sort_by_key(|&at| keys[at]);
            kept.dedup_by_key(|at| keys[*at]);
        }
        let whole: Vec<Configuration<'_>> = self.next.iter().collect();
        self.set.clear();
        self.pasts.clear();
        for at in kept {
            self.set.insert(whole[at]);
            self.links.push(steps[at]);
            self.pasts.push(Past(LinkId::new(self.links.len() as u32)));
        }
        Ok(true)
    }

    /// The edges that a run has taken.
    pub fn path(&self, Past(last): Past) -> Vec<EdgeId> {
        let link = |id: LinkId| self.links[id.get() as usize - 1];
        let links = std::iter::successors(last.map(link), |later| later.parent.map(link));
        let mut edges: Vec<EdgeId> = links.map(|link| link.edge).collect();
        edges.reverse();
        edges
    }
}

/// The values that a clock has at the times in `now`.
pub(super) fn clock_values(from: Configuration<'_>, clock: ClockId, now: Interval) -> Interval {
    now.minus(from.reset(clock).map_or(from.start, Interval::point))
        .intersect(Interval::NON_NEGATIVE)
}

/// How far the guard is from holding at the times in `now`, in half ticks: its worst comparison.
pub(super) fn shortfall(from: Configuration<'_>, guard: &Guard, now: Interval) -> i64 {
    let gaps = guard.iter().map(|&(clock, range)| {
        let values = clock_values(from, clock, now);
        range
            .low
            .saturating_sub(values.high)
            .max(values.low.saturating_sub(range.high))
    });
    gaps.fold(0, i64::max)
}

/// Whether the guard can hold at some time in `now`, for a run that reads an event then or has read one.
pub(super) fn can_hold(from: Configuration<'_>, guard: &Guard, now: Interval) -> bool {
    from.solve(guard, now, Interval::NON_NEGATIVE).is_some()
}
