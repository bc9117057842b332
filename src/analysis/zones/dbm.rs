//! Difference-bound matrices: convex sets of clock values.
//!
//! A matrix has an upper bound for the difference of every two clocks, and for each clock and zero.
//! Waiting, resetting and meeting a guard all turn such a set into another. See Bengtsson and Yi,
//! *Timed Automata: Semantics, Algorithms and Tools* (2004).

use crate::model::{ClockId, ClockSet, Delays, Guard, Interval};

/// An upper bound, in the half ticks of [`Interval`]. It is wide because bounds add up along a path.
type Limit = i128;

const NO_LIMIT: Limit = Limit::MAX;
const AT_MOST_ZERO: Limit = 0;

/// The sum of two bounds, which is strict if either of them is.
fn add(a: Limit, b: Limit) -> Limit {
    if a == NO_LIMIT || b == NO_LIMIT {
        NO_LIMIT
    } else {
        a + b + (a & b & 1)
    }
}

/// The same bound with `<` in place of `≤`.
fn strict(limit: Limit) -> Limit {
    if limit == NO_LIMIT {
        limit
    } else {
        (limit - 1) | 1
    }
}

/// How much time passes in a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Wait {
    /// More than none.
    Positive,
    /// Any amount, or none.
    Any,
}

impl Wait {
    /// The wait from one event of a match to the next.
    pub fn between_events(delays: Delays) -> Wait {
        match delays {
            Delays::Positive => Wait::Positive,
            Delays::NonNegative | Delays::Ordered => Wait::Any,
        }
    }

    /// The wait from t to the first event of a match, and from its last event to t'.
    pub fn at_either_end(delays: Delays) -> Wait {
        match delays {
            Delays::Positive | Delays::NonNegative => Wait::Positive,
            Delays::Ordered => Wait::Any,
        }
    }
}

/// The row and column of `clock`, in a machine whose clocks come after `offset` others.
fn row(clock: ClockId, offset: usize) -> usize {
    offset + clock.index() + 1
}

/// A set that is never empty, with every bound tight. Whatever could empty it consumes it and
/// returns an `Option`.
///
/// Entry (i, j) bounds x_i - x_j, where x_0 is zero and clock c is x_{c+1}. In a product of two
/// machines, `offset` is the number of the first clock of the one that is meant.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Dbm {
    size: usize,
    limits: Vec<Limit>,
}

impl Dbm {
    /// All clocks are 0.
    pub fn zero(clocks: usize) -> Dbm {
        Dbm {
            size: clocks + 1,
            limits: vec![AT_MOST_ZERO; (clocks + 1).pow(2)],
        }
    }

    /// All values.
    pub fn full(clocks: usize) -> Dbm {
        let mut dbm = Dbm::zero(clocks);
        (0..clocks).for_each(|clock| dbm.free(ClockId::new(clock), 0));
        dbm
    }

    /// The budget units that one pass over it costs, or storing it.
    pub fn cost(&self) -> usize {
        2 * self.limits.len() + 8
    }

    fn get(&self, i: usize, j: usize) -> Limit {
        self.limits[i * self.size + j]
    }

    fn set(&mut self, i: usize, j: usize, limit: Limit) {
        self.limits[i * self.size + j] = limit;
    }

    /// The part in which x_i - x_j is within `limit`, with all other bounds tightened to suit.
    fn constrain(mut self, i: usize, j: usize, limit: Limit) -> Option<Dbm> {
        if limit >= self.get(i, j) {
            return Some(self);
        }
        if add(limit, self.get(j, i)) < AT_MOST_ZERO {
            return None;
        }
        for from in 0..self.size {
            let to_j = add(self.get(from, i), limit);
            if to_j < self.get(from, j) {
                for to in 0..self.size {
                    self.set(from, to, self.get(from, to).min(add(to_j, self.get(j, to))));
                }
            }
        }
        Some(self)
    }

    fn within(self, i: usize, range: Interval) -> Option<Dbm> {
        let high = if range.high == Interval::UNBOUNDED {
            NO_LIMIT
        } else {
            range.high.into()
        };
        self.constrain(i, 0, high)?
            .constrain(0, i, -Limit::from(range.low))
    }

    pub fn satisfying(self, guard: &Guard, offset: usize) -> Option<Dbm> {
        guard.iter().try_fold(self, |dbm, &(clock, range)| {
            dbm.within(row(clock, offset), range)
        })
    }

    /// The part whose clocks from `offset` on lie in `other`.
    pub fn intersect(self, other: &Dbm, offset: usize) -> Option<Dbm> {
        let index = |i: usize| if i == 0 { 0 } else { i + offset };
        (0..other.limits.len()).try_fold(self, |dbm, at| {
            dbm.constrain(
                index(at / other.size),
                index(at % other.size),
                other.limits[at],
            )
        })
    }

    pub fn includes(&self, other: &Dbm) -> bool {
        self.limits
            .iter()
            .zip(&other.limits)
            .all(|(outer, inner)| outer >= inner)
    }

    /// The values after waiting.
    pub fn later(mut self, wait: Wait) -> Dbm {
        for i in 1..self.size {
            self.set(i, 0, NO_LIMIT);
            if wait == Wait::Positive {
                self.set(0, i, strict(self.get(0, i)));
            }
        }
        self
    }

    /// The values from which waiting leads here.
    pub fn earlier(mut self, wait: Wait) -> Option<Dbm> {
        for i in 1..self.size {
            let lowest = (1..self.size)
                .map(|j| self.get(j, i))
                .fold(AT_MOST_ZERO, Limit::min);
            self.set(0, i, lowest);
        }
        if wait == Wait::Any {
            return Some(self);
        }
        let ceilings: Vec<Limit> = (0..self.size).map(|i| strict(self.get(i, 0))).collect();
        (1..self.size).try_fold(self, |dbm, i| dbm.constrain(i, 0, ceilings[i]))
    }

    pub fn reset(&mut self, clocks: ClockSet, offset: usize) {
        for i in clocks.iter().map(|clock| row(clock, offset)) {
            for j in 0..self.size {
                self.set(i, j, self.get(0, j));
                self.set(j, i, self.get(j, 0));
            }
            self.set(i, i, AT_MOST_ZERO);
            self.set(0, i, AT_MOST_ZERO);
            self.set(i, 0, AT_MOST_ZERO);
        }
    }

    /// The values that resetting `clocks` brings here.
    pub fn before_reset(self, clocks: ClockSet) -> Option<Dbm> {
        let mut dbm = clocks.iter().try_fold(self, |dbm, clock| {
            dbm.constrain(row(clock, 0), 0, AT_MOST_ZERO)
        })?;
        clocks.iter().for_each(|clock| dbm.free(clock, 0));
        Some(dbm)
    }

    /// Forgets all about one clock.
    pub fn free(&mut self, clock: ClockId, offset: usize) {
        let i = row(clock, offset);
        for j in (0..self.size).filter(|&j| j != i) {
            self.set(i, j, NO_LIMIT);
            self.set(j, i, self.get(j, 0));
        }
    }

    /// The same set with as many clocks again, all 0.
    pub fn doubled(&self) -> Dbm {
        self.rearranged(2 * self.size - 1, |i| if i < self.size { i } else { 0 })
    }

    /// The same set with one more clock, which is 0.
    pub fn with_new_clock(&self) -> Dbm {
        self.rearranged(self.size + 1, |i| if i < self.size { i } else { 0 })
    }

    /// The values of just these clocks, which are numbered anew in this order.
    pub fn projected(&self, clocks: &[ClockId]) -> Dbm {
        self.rearranged(clocks.len() + 1, |i| {
            i.checked_sub(1).map_or(0, |at| row(clocks[at], 0))
        })
    }

    /// The matrix whose row and column i are the `source(i)` of this one.
    fn rearranged(&self, size: usize, source: impl Fn(usize) -> usize) -> Dbm {
        let limits = (0..size * size).map(|at| self.get(source(at / size), source(at % size)));
        Dbm {
            size,
            limits: limits.collect(),
        }
    }

    /// Whether every value of `clock` is more than `limit`, which is in half ticks.
    pub fn is_past(&self, clock: ClockId, limit: i64) -> bool {
        -self.get(0, row(clock, 0)) > Limit::from(limit)
    }

    /// The set without the bounds that go beyond each clock's horizon. No guard can tell the values
    /// that this adds from those that were there, and there are only finitely many such sets.
    pub fn widened(mut self, horizons: &[i64]) -> Dbm {
        let horizon = |i: usize| i.checked_sub(1).map_or(0, |at| Limit::from(horizons[at]));
        let size = self.size;
        let pairs = || (0..size * size).map(|at| (at / size, at % size));
        for (i, j) in pairs().filter(|(i, j)| i != j) {
            let limit = self.get(i, j);
            self.set(
                i,
                j,
                if limit > horizon(i) {
                    NO_LIMIT
                } else {
                    limit.max(strict(-horizon(j)))
                },
            );
        }
        // Floyd-Warshall makes the bounds tight again.
        for via in 0..size {
            for (i, j) in pairs() {
                self.set(
                    i,
                    j,
                    self.get(i, j).min(add(self.get(i, via), self.get(via, j))),
                );
            }
        }
        self
    }
}
