//! How large each clock can usefully get in each state, found backwards from the guards.

use crate::model::{Guard, Interval, Machine, Transition};
use std::collections::BinaryHeap;

/// Less than any value of a clock.
const NONE: i64 = -1;

/// Values are in the half ticks of [`Interval`].
#[derive(Clone, Debug)]
pub struct ClockBounds {
    clocks: usize,
    /// Whether an exit lies ahead of each state, guards aside.
    viable: Vec<bool>,
    horizons: Vec<i64>,
    deadlines: Vec<i64>,
}

impl ClockBounds {
    pub fn new(machine: &Machine) -> ClockBounds {
        let incoming = machine.incoming();
        let (states, clocks) = (machine.state_count(), machine.clocks.len());
        let ends = machine
            .exits
            .iter()
            .map(|exits| if exits.is_empty() { NONE } else { 0 });
        let viable: Vec<bool> = spread(ends.collect(), &incoming, |_| 0)
            .iter()
            .map(|&value| value == 0)
            .collect();

        let (mut horizons, mut deadlines) =
            (vec![NONE; states * clocks], vec![NONE; states * clocks]);
        for clock in 0..clocks {
            let range = |guard: &Guard| {
                guard
                    .iter()
                    .find(|(own, _)| *own == clock)
                    .map(|&(_, range)| range)
            };
            let ceiling =
                |guard: &Guard| range(guard).map_or(Interval::UNBOUNDED, |range| range.high);
            let constant = |guard: &Guard| {
                range(guard).map_or(NONE, |range| {
                    2 * range.upper().unwrap_or(range.lower()).time.ticks()
                })
            };
            let own_horizons = (0..states).map(|state| {
                let guards = machine.transitions[state]
                    .iter()
                    .map(|transition| &transition.guard);
                guards
                    .chain(machine.exits[state].iter().map(|exit| &exit.guard))
                    .map(constant)
                    .fold(NONE, i64::max)
            });
            let horizon = spread(own_horizons.collect(), &incoming, |transition| {
                if transition.resets_clock(clock) {
                    NONE
                } else {
                    Interval::UNBOUNDED
                }
            });
            // A deadline comes from where the clock's present value is last used: an exit or a reset.
            let own_deadlines = (0..states).map(|state| {
                let resets = (machine.transitions[state].iter())
                    .filter(|transition| transition.resets_clock(clock) && viable[transition.to])
                    .map(|transition| &transition.guard);
                resets
                    .chain(machine.exits[state].iter().map(|exit| &exit.guard))
                    .map(ceiling)
                    .fold(NONE, i64::max)
            });
            let deadline = spread(own_deadlines.collect(), &incoming, |transition| {
                if transition.resets_clock(clock) {
                    NONE
                } else {
                    ceiling(&transition.guard)
                }
            });
            for state in 0..states {
                horizons[state * clocks + clock] = horizon[state];
                deadlines[state * clocks + clock] = deadline[state];
            }
        }
        ClockBounds {
            clocks,
            viable,
            horizons,
            deadlines,
        }
    }

    /// Whether an exit can be reached from `state`, guards aside.
    pub fn is_viable(&self, state: usize) -> bool {
        self.viable[state]
    }

    /// For each clock, the largest constant that it can meet from `state` before its next reset.
    /// All larger values act alike. It is negative for a clock that meets no guard.
    pub(crate) fn horizons(&self, state: usize) -> &[i64] {
        &self.horizons[state * self.clocks..][..self.clocks]
    }

    /// Whether a guard can read the clock's present value from `state`.
    pub fn matters(&self, state: usize, clock: usize) -> bool {
        self.horizons(state)[clock] != NONE
    }

    /// The values of the clock outside which no run from `state` can accept.
    pub fn useful_values(&self, state: usize, clock: usize) -> Interval {
        Interval {
            low: 0,
            high: self.deadlines[state * self.clocks + clock],
        }
    }
}

/// Raises each state's value to that of its successors, cut down to the `capacity` of the edge
/// between. This is the widest-path problem, so the largest values go first.
fn spread(
    mut values: Vec<i64>,
    incoming: &[Vec<(usize, &Transition)>],
    capacity: impl Fn(&Transition) -> i64,
) -> Vec<i64> {
    let mut queue: BinaryHeap<(i64, usize)> = values
        .iter()
        .copied()
        .zip(0..)
        .filter(|&(value, _)| value != NONE)
        .collect();
    while let Some((value, state)) = queue.pop() {
        if value != values[state] {
            continue;
        }
        for &(from, transition) in &incoming[state] {
            let passed = value.min(capacity(transition));
            if passed > values[from] {
                values[from] = passed;
                queue.push((passed, from));
            }
        }
    }
    values
}
