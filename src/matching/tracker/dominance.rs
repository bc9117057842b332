//! Configurations that another makes redundant, when it only matters where matches end.
//!
//! This is the LU simulation of Behrmann, Bouyer, Larsen and Pelánek. A younger clock does all that
//! an older one does, once it has passed every lower bound on it. An older clock does all that a
//! younger one does, if no upper bound is left that the younger one could meet.

use crate::matching::{Configuration, Configurations, NOT_RESET, Program};
use crate::model::{ClockId, IdVec, Machine};

/// The greatest lower bound on a clock and its greatest upper bound, in half ticks; -1 if there is
/// no upper one.
#[derive(Clone, Copy, Debug)]
struct Bounds {
    lower: i64,
    upper: i64,
}

#[derive(Clone, Debug)]
pub(super) struct Dominance(IdVec<ClockId, Bounds>);

impl Dominance {
    pub fn new(machine: &Machine) -> Dominance {
        let none = Bounds {
            lower: 0,
            upper: -1,
        };
        let mut bounds = IdVec::filled(none, machine.clocks.len());
        let transitions = machine.all_transitions().map(|(_, edge)| &edge.guard);
        let exits = machine.exits.iter().flatten().map(|exit| &exit.guard);
        for &(clock, range) in transitions.chain(exits).flatten() {
            let Bounds { lower, upper } = &mut bounds[clock];
            *lower = range.low.max(*lower);
            if range.upper().is_some() {
                *upper = range.high.max(*upper);
            }
        }
        Dominance(bounds)
    }

    /// Makes `into` the configurations of `set` that are needed at `now`. Each is compared with its
    /// neighbours in order of age alone, which is enough for one clock and keeps this from being
    /// quadratic for several.
    pub fn prune(
        &self,
        program: &Program,
        set: &Configurations,
        now: i64,
        into: &mut Configurations,
    ) {
        let mut sorted: Vec<Configuration<'_>> = set.iter().collect();
        sorted.sort_unstable_by_key(|run| (run.state, run.resets, run.start));
        let mut kept = 0;
        for next in 0..sorted.len() {
            let run = sorted[next];
            while kept > 0 && self.simulates(program, run, sorted[kept - 1], now) {
                kept -= 1;
            }
            if kept == 0 || !self.simulates(program, sorted[kept - 1], run, now) {
                sorted[kept] = run;
                kept += 1;
            }
        }
        into.clear();
        sorted[..kept].iter().for_each(|&run| into.insert(run));
    }

    /// Whether `better` can read and accept all that `other` can, from `now` on.
    fn simulates(
        &self,
        program: &Program,
        better: Configuration<'_>,
        other: Configuration<'_>,
        now: i64,
    ) -> bool {
        if better.state != other.state {
            return false;
        }
        // The clocks that run from t share one choice of t, so they must agree on its direction.
        let (mut latest_t_does, mut earliest_t_does) = (true, true);
        for (clock, &Bounds { lower, upper }) in self.0.enumerate() {
            if !program.bounds().matters(better.state, clock) {
                continue;
            }
            match (better.resets[clock.index()], other.resets[clock.index()]) {
                (NOT_RESET, NOT_RESET) => {
                    latest_t_does &= now - better.start.high >= lower;
                    earliest_t_does &= now - other.start.high > upper;
                }
                (NOT_RESET, _) | (_, NOT_RESET) => return false,
                (mine, theirs) if mine > theirs && now - mine < lower => return false,
                (mine, theirs) if mine < theirs && now - theirs <= upper => return false,
                _ => {}
            }
        }
        let is_as_late = better.start.high >= other.start.high;
        let is_as_early = better.start.low <= other.start.low;
        (is_as_late || earliest_t_does) && (is_as_early || latest_t_does)
    }
}
