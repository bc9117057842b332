//! Runs followed with their true clock values and their past, which matching has no need of.

use super::Inquiry;
use crate::error::{Error, Result};
use crate::matching::{Configuration, Configurations};
use crate::model::{Guard, Interval};

/// The most steps, over all runs, that are remembered.
const HISTORY_LIMIT: usize = 12_000_000;
/// The most words of memory for the runs that are alive at one event.
const LIVE_LIMIT: usize = 2_000_000;

#[derive(Clone, Copy)]
struct Link {
    parent: u32,
    edge: u32,
}

const ROOT: u32 = u32::MAX;

pub(super) struct Runs<'a> {
    inquiry: &'a Inquiry<'a>,
    pub set: Configurations,
    next: Configurations,
    /// For each configuration of the set, its last link.
    ends: Vec<u32>,
    links: Vec<Link>,
}

impl<'a> Runs<'a> {
    pub fn new(inquiry: &'a Inquiry<'a>) -> Self {
        let blank = inquiry.program.no_configurations();
        Runs {
            inquiry,
            set: blank.clone(),
            next: blank,
            ends: Vec::new(),
            links: Vec::new(),
        }
    }

    pub fn begin(&mut self, start: Interval) {
        self.inquiry.program.begin(&mut self.set, start);
        self.ends = vec![ROOT; self.set.len()];
        self.links.clear();
    }

    /// Like `Program::step`, but of the configurations that it would merge, one is kept whole.
    pub fn step(&mut self, event: usize) -> Result<bool> {
        let (program, time) = (&self.inquiry.program, self.inquiry.word.times()[event]);
        let mut steps = Vec::new();
        self.next.clear();
        for (from, &parent) in self.set.iter().zip(&self.ends) {
            for taken in program.moves(from.state, self.inquiry.symbol(event)) {
                if program.take(from, taken, time, &mut self.next) {
                    steps.push(Link {
                        parent,
                        edge: taken.edge as u32,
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
        self.ends.clear();
        for at in kept {
            self.set.insert(whole[at]);
            self.ends.push(self.links.len() as u32);
            self.links.push(steps[at]);
        }
        Ok(true)
    }

    /// The edges that led to the set's configuration number `index`.
    pub fn path(&self, index: usize) -> Vec<usize> {
        let link = |at: u32| self.links.get(at as usize);
        let links = std::iter::successors(link(self.ends[index]), |last| link(last.parent));
        let mut edges: Vec<usize> = links.map(|link| link.edge as usize).collect();
        edges.reverse();
        edges
    }
}

/// The values that a clock has at the times in `now`.
pub(super) fn clock_values(from: Configuration<'_>, clock: usize, now: Interval) -> Interval {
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
