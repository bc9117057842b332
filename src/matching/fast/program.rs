//! A machine compiled for matching, and the general way to step its configurations over an event.

use super::cell::drop_included;
use super::configurations::{Configuration, Configurations, NOT_RESET};
use super::moves::{Move, Moves};
use super::transition_table::TransitionTable;
use crate::analysis::ClockBounds;
use crate::error::{Error, Result};
use crate::limits;
use crate::model::{Interval, Machine, StateId, Symbol, Time, Zone};

/// A machine with the tables that the matchers look its transitions up in. It does not change
/// while matching, so any number of searches can share one.
#[derive(Clone, Debug)]
pub struct Program {
    machine: Machine,
    bounds: ClockBounds,
    moves: Moves,
    table: TransitionTable,
    /// The resets of an initial configuration.
    fresh_clocks: Vec<i64>,
}

impl Program {
    /// A program that drops a configuration as soon as its clocks show that it cannot accept.
    pub fn new(machine: &Machine) -> Program {
        Program::compile(machine, true)
    }

    /// A program that follows every run for as long as the automaton has an edge for it.
    pub fn keeping_doomed_runs(machine: &Machine) -> Program {
        Program::compile(machine, false)
    }

    fn compile(machine: &Machine, drops_doomed_runs: bool) -> Program {
        let bounds = ClockBounds::new(machine);
        let moves = Moves::new(machine, drops_doomed_runs.then_some(&bounds));
        Program {
            machine: machine.clone(),
            table: TransitionTable::new(machine, &bounds, &moves).unwrap_or_default(),
            bounds,
            moves,
            fresh_clocks: vec![NOT_RESET; machine.clocks.len()],
        }
    }

    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    #[inline(always)]
    pub(super) fn table(&self) -> &TransitionTable {
        &self.table
    }

    pub fn bounds(&self) -> &ClockBounds {
        &self.bounds
    }

    /// Whether `$` can come before any event, guards aside.
    pub(crate) fn may_end_at_once(&self) -> bool {
        self.machine
            .initial
            .iter()
            .any(|&state| !self.machine.exits[state].is_empty())
    }

    /// The symbol of each of a word's names.
    pub(crate) fn symbols(&self, names: &[String]) -> Vec<Symbol> {
        names.iter().map(|name| self.machine.symbol(name)).collect()
    }

    pub fn no_configurations(&self) -> Configurations {
        Configurations::new(self.machine.clocks.len())
    }

    /// Makes `set` the initial configurations, with t in `gap`.
    #[inline]
    pub fn begin(&self, set: &mut Configurations, gap: Interval) {
        set.clear();
        if !gap.is_empty() {
            self.initial(gap)
                .for_each(|configuration| set.insert(configuration));
        }
    }

    #[inline(always)]
    fn initial(&self, start: Interval) -> impl Iterator<Item = Configuration<'_>> {
        self.machine
            .initial
            .iter()
            .map(move |&state| Configuration {
                state,
                start,
                resets: &self.fresh_clocks,
            })
    }

    /// The moves out of `state`. One that reads any event may come several times.
    pub(in crate::matching) fn all_moves(&self, state: StateId) -> &[Move] {
        self.moves.out_of(state)
    }

    /// The moves out of `state` that read `symbol`.
    #[inline(always)]
    pub fn moves(&self, state: StateId, symbol: Symbol) -> impl Iterator<Item = &Move> {
        self.moves.reading(state, symbol)
    }

    /// Takes one move at `time`. If its guard can hold, this adds the configuration that it leads to
    /// and returns true.
    #[inline(always)]
    pub fn take(
        &self,
        from: Configuration<'_>,
        taken: &Move,
        time: Time,
        into: &mut Configurations,
    ) -> bool {
        let now = 2 * time.ticks();
        let Some(start) = taken.allows(from.start, from.resets, now) else {
            return false;
        };
        taken.reset(into.push(taken.to, start, from.resets), now);
        true
    }

    /// Steps `set` over an event. If no configuration survives, it returns false and leaves `set`
    /// as it was, since the last set that is not empty decides the skip.
    #[inline(always)]
    pub fn step(
        &self,
        set: &mut Configurations,
        scratch: &mut Configurations,
        symbol: Symbol,
        time: Time,
    ) -> Result<bool> {
        scratch.clear();
        for from in set.iter() {
            for taken in self.moves(from.state, symbol) {
                self.take(from, taken, time, scratch);
            }
            if scratch.bytes() > limits::CONFIGURATION_BYTES {
                return Err(too_many_runs(time));
            }
        }
        if scratch.is_empty() {
            return Ok(false);
        } else if scratch.is_single() {
            std::mem::swap(set, scratch);
        } else {
            self.forget(scratch, time);
            set.take_distinct(scratch);
        }
        Ok(true)
    }

    /// Gives one common reset time to every clock that is past all the constants ahead of it, so
    /// that configurations which differ only there become equal.
    pub fn forget(&self, set: &mut Configurations, time: Time) {
        let now = 2 * time.ticks();
        set.rewrite(|state, start, resets| {
            for (reset, &horizon) in resets.iter_mut().zip(self.bounds.horizons(state)) {
                let long_ago = if horizon < 0 { now } else { now - horizon - 2 };
                if *reset != NOT_RESET {
                    *reset = long_ago.max(*reset);
                } else if start.high <= long_ago {
                    *reset = long_ago;
                }
            }
        });
    }

    /// Adds the zones of a cell that holds events: `set` has read them, and t' lies in `end`.
    /// With ordered ties such a match may take no time.
    #[inline]
    pub fn close_cell(&self, set: &Configurations, end: Interval, zones: &mut Vec<Zone>) {
        self.add_cell(set.iter(), end, Interval::NON_NEGATIVE, zones);
    }

    /// Adds the zones of the cell without events that lies between two times, or after the first if
    /// there is no second. Such a match always takes some time, so it needs a gap that is not empty.
    #[inline(always)]
    pub(crate) fn close_eventless_cell(
        &self,
        from: Time,
        until: Option<Time>,
        zones: &mut Vec<Zone>,
    ) {
        let (start, end) = (
            Interval::start_gap(from, until),
            Interval::end_gap(from, until),
        );
        self.add_cell(self.initial(start), end, Interval::POSITIVE, zones);
    }

    /// Adds a zone for each exit that a configuration can take, less those inside another.
    #[inline(always)]
    pub(super) fn add_cell<'a>(
        &self,
        configurations: impl Iterator<Item = Configuration<'a>>,
        end: Interval,
        duration: Interval,
        zones: &mut Vec<Zone>,
    ) {
        let first = zones.len();
        for from in configurations {
            for exit in &self.machine.exits[from.state] {
                zones.extend(from.solve(&exit.guard, end, duration));
            }
        }
        drop_included(zones, first);
    }
}

#[cold]
pub(in crate::matching) fn too_many_runs(time: Time) -> Error {
    Error::limit(format!(
        "at time {time} the runs that are still alive need more than {} MiB: bound the pattern's duration, or reset its clocks on fewer edges",
        limits::CONFIGURATION_BYTES >> 20
    ))
}
