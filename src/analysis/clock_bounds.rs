//! How large each clock can usefully get in each state, found backwards from the guards.
//!
//! A clock has two bounds in a state. Its *horizon* is the largest constant that it can be compared
//! with before its next reset, so all values past the horizon act alike. Its *deadline* is the
//! largest value with which a run can still accept. The matchers merge configurations by the first
//! and drop them by the second. Both are in the half ticks of [`Interval`].

use crate::model::{ClockId, Guard, IdVec, Interval, Machine, StateId, Transition};
use std::collections::BinaryHeap;

/// A bound that is less than any value of a clock. Bounds are combined by taking the largest, and
/// this is the largest of none.
const NONE: i64 = -1;

type Incoming<'m> = IdVec<StateId, Vec<(StateId, &'m Transition)>>;

#[derive(Clone, Debug)]
pub struct ClockBounds {
    clocks: usize,
    /// Whether an exit lies ahead of each state, guards aside.
    viable: IdVec<StateId, bool>,
    /// One row for each state, with an entry for each clock.
    horizons: Vec<i64>,
    deadlines: Vec<i64>,
}

impl ClockBounds {
    pub fn new(machine: &Machine) -> ClockBounds {
        let incoming = machine.incoming();
        let ends = (machine.exits).map(|exits| if exits.is_empty() { NONE } else { 0 });
        let viable = spread(ends, &incoming, |_| 0).map(|&value| value == 0);
        let by_state = |of_clock: &dyn Fn(ClockId) -> IdVec<StateId, i64>| {
            let columns: Vec<_> = machine.clocks.ids().map(of_clock).collect();
            let row = |state: StateId| columns.iter().map(move |column| column[state]);
            machine.states().flat_map(row).collect()
        };
        ClockBounds {
            clocks: machine.clocks.len(),
            horizons: by_state(&|clock| horizons(machine, &incoming, clock)),
            deadlines: by_state(&|clock| deadlines(machine, &incoming, &viable, clock)),
            viable,
        }
    }

    /// Whether an exit can be reached from `state`, guards aside.
    pub(crate) fn is_viable(&self, state: StateId) -> bool {
        self.viable[state]
    }

    /// The horizon of each clock in `state`. It is negative for a clock that meets no guard.
    #[inline]
    pub(crate) fn horizons(&self, state: StateId) -> &[i64] {
        &self.horizons[state.index() * self.clocks..][..self.clocks]
    }

    /// Whether a guard can read the clock's present value from `state`.
    pub(crate) fn matters(&self, state: StateId, clock: ClockId) -> bool {
        self.horizons(state)[clock.index()] != NONE
    }

    /// The values of the clock up to its deadline in `state`.
    pub(crate) fn useful_values(&self, state: StateId, clock: ClockId) -> Interval {
        Interval {
            low: 0,
            high: self.deadlines[state.index() * self.clocks + clock.index()],
        }
    }
}

fn range(guard: &Guard, clock: ClockId) -> Option<Interval> {
    let found = guard.iter().find(|&&(guarded, _)| guarded == clock);
    found.map(|&(_, range)| range)
}

fn horizons(machine: &Machine, incoming: &Incoming<'_>, clock: ClockId) -> IdVec<StateId, i64> {
    let constant = |range: Interval| 2 * range.upper().unwrap_or(range.lower()).time.ticks();
    let direct = machine.states().map(|state| {
        (machine.transitions[state]
            .iter()
            .map(|transition| &transition.guard))
        .chain(machine.exits[state].iter().map(|exit| &exit.guard))
        .filter_map(|guard| range(guard, clock).map(constant))
        .fold(NONE, i64::max)
    });
    spread(direct.collect(), incoming, |transition| {
        if transition.resets.contains(clock) {
            NONE
        } else {
            Interval::UNBOUNDED
        }
    })
}

fn deadlines(
    machine: &Machine,
    incoming: &Incoming<'_>,
    viable: &IdVec<StateId, bool>,
    clock: ClockId,
) -> IdVec<StateId, i64> {
    let ceiling =
        |guard: &Guard| range(guard, clock).map_or(Interval::UNBOUNDED, |range| range.high);
    // A deadline comes from where the clock's present value is last used: an exit or a reset.
    let direct = machine.states().map(|state| {
        (machine.transitions[state].iter())
            .filter(|transition| transition.resets.contains(clock) && viable[transition.to])
            .map(|transition| &transition.guard)
            .chain(machine.exits[state].iter().map(|exit| &exit.guard))
            .map(ceiling)
            .fold(NONE, i64::max)
    });
    spread(direct.collect(), incoming, |transition| {
        if transition.resets.contains(clock) {
            NONE
        } else {
            ceiling(&transition.guard)
        }
    })
}

/// Raises each state's value to that of its successors, cut down to the `capacity` of the edge
/// between. This is the widest-path problem, so the largest values go first.
fn spread(
    mut values: IdVec<StateId, i64>,
    incoming: &Incoming<'_>,
    capacity: impl Fn(&Transition) -> i64,
) -> IdVec<StateId, i64> {
    let mut queue: BinaryHeap<(i64, StateId)> = values
        .iter()
        .copied()
        .zip(values.ids())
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
