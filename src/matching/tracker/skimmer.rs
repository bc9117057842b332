//! Finding the events that leave no trace on the `stopwatch` path.
//!
//! In most of a log that keeps a requirement, trials begin and all end without a match. To see that,
//! it is enough to follow their one state and their greatest age. That takes a table look-up for
//! each event, with no branch on what it does, and no trial is made.

use super::half_ticks;
use crate::model::{Machine, StateId, Symbol, Time};
use std::hint::select_unpredictable as select;

/// How far a look ahead has come, in events.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Skim {
    /// So many leave no trace. If there are any, the trials that were waiting leave none either.
    pub passed: usize,
    /// So many were looked at. Those that did not pass must be read, and so must the next.
    pub seen: usize,
}

/// What an event does to trials that share a state, unless it is to be read in full.
#[derive(Clone, Copy, Debug)]
pub(super) struct Glance<Next> {
    /// It holds while every trial is younger than this, in half ticks.
    pub below_age: i64,
    /// Whether no earlier trial outlives the event.
    pub is_fresh: bool,
    /// Whether a trial begins whose clock runs from the event before.
    pub runs_from_t: bool,
    pub next: Next,
}

#[derive(Clone, Debug)]
pub(super) struct Skimmer {
    /// A row for having no trials, and then one for each state, with a column for each symbol. Each
    /// says where the next row begins.
    glances: Vec<Glance<u32>>,
    columns: usize,
}

impl Skimmer {
    /// A state of `None` stands for having no trials.
    pub fn new(
        machine: &Machine,
        glance: impl Fn(Option<StateId>, Symbol) -> Glance<Option<StateId>>,
    ) -> Skimmer {
        let mut skimmer = Skimmer {
            glances: Vec::new(),
            columns: machine.symbol_count(),
        };
        for state in [None].into_iter().chain(machine.states().map(Some)) {
            for symbol in machine.symbols() {
                let Glance {
                    below_age,
                    is_fresh,
                    runs_from_t,
                    next,
                } = glance(state, symbol);
                let next = skimmer.row(next) as u32;
                skimmer.glances.push(Glance {
                    below_age,
                    is_fresh,
                    runs_from_t,
                    next,
                });
            }
        }
        skimmer
    }

    fn row(&self, state: Option<StateId>) -> usize {
        state.map_or(0, |state| (1 + state.index()) * self.columns)
    }

    /// The oldest trial's clock was 0 at `oldest`. With no trials that is `previous`, the instant of
    /// the last event.
    #[inline(never)]
    pub fn skim(
        &self,
        state: Option<StateId>,
        mut oldest: i64,
        mut previous: i64,
        events: &[(Symbol, Time)],
    ) -> Skim {
        let (mut row, mut passed) = (self.row(state), 0);
        for (seen, &(symbol, time)) in events.iter().enumerate() {
            let (glance, now) = (&self.glances[row + symbol.index()], half_ticks(time));
            if now - oldest >= glance.below_age {
                return Skim { passed, seen };
            }
            passed = select(glance.is_fresh, seen, passed);
            oldest = select(
                glance.is_fresh,
                select(glance.runs_from_t, previous, now),
                oldest,
            );
            (row, previous) = (glance.next as usize, now);
        }
        Skim {
            passed,
            seen: events.len(),
        }
    }
}
