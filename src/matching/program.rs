//! A machine compiled for matching, and the one function that steps configurations over an event.

use super::cell::drop_included;
use super::configurations::{Configuration, Configurations, NOT_RESET};
use super::hops::Hops;
use crate::analysis::ClockBounds;
use crate::error::{Error, Result};
use crate::limits;
use crate::model::{ClockSet, Guard, Interval, Machine, Symbol, Time, Transition, Zone};
use std::ops::Range;

/// The most entries that the table of moves by state and symbol may have.
const TABLE_LIMIT: usize = 1 << 20;

/// A transition, ready to be taken.
#[derive(Clone, Debug)]
pub struct Move {
    /// Its index among the automaton's edges.
    pub edge: usize,
    pub to: usize,
    pub(super) symbol: Option<Symbol>,
    pub(super) guard: Guard,
    pub(super) resets: ClockSet,
}

impl Move {
    /// The part of `start` for which the guard holds at `now`, which is in half ticks.
    #[inline(always)]
    pub(super) fn allows(&self, mut start: Interval, resets: &[i64], now: i64) -> Option<Interval> {
        for &(clock, range) in &self.guard {
            let reset = resets[clock];
            if reset == NOT_RESET {
                start = start.intersect(range.before(now));
            } else if now - reset < range.low || now - reset > range.high {
                return None;
            }
        }
        (!start.is_empty()).then_some(start)
    }

    #[inline(always)]
    pub(super) fn reset(&self, resets: &mut [i64], now: i64) {
        let mut clocks = self.resets;
        while clocks != 0 {
            resets[clocks.trailing_zeros() as usize] = now;
            clocks &= clocks - 1;
        }
    }
}

#[derive(Clone, Debug)]
pub struct Program {
    machine: Machine,
    bounds: ClockBounds,
    moves: Vec<Move>,
    /// The moves of each state on each symbol, or on all symbols together if there is one column.
    table: Vec<Range<u32>>,
    columns: usize,
    fresh_clocks: Vec<i64>,
    hops: Hops,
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

    fn compile(machine: &Machine, prune: bool) -> Program {
        let bounds = ClockBounds::new(machine);
        let wildcards = machine
            .all_transitions()
            .filter(|(_, transition)| transition.symbol.is_none())
            .count();
        let entries = (machine.state_count() + wildcards * (1 + machine.clocks.len()))
            .saturating_mul(machine.symbol_count());
        let columns = if entries <= TABLE_LIMIT {
            machine.symbol_count()
        } else {
            1
        };

        let (mut moves, mut table) = (Vec::new(), Vec::new());
        for transitions in &machine.transitions {
            let own = transitions.iter().filter_map(|transition| {
                let guard = if prune {
                    guard_with_deadlines(transition, machine, &bounds)?
                } else {
                    transition.guard.clone()
                };
                let &Transition {
                    edge,
                    to,
                    symbol,
                    resets,
                    ..
                } = transition;
                Some(Move {
                    edge,
                    to,
                    symbol,
                    guard,
                    resets,
                })
            });
            let (mut named, wild): (Vec<Move>, Vec<Move>) =
                own.partition(|own| own.symbol.is_some());
            named.sort_by_key(|own| own.symbol);
            let mut named = named.into_iter().peekable();
            for column in 0..columns {
                let first = moves.len() as u32;
                while let Some(next) =
                    named.next_if(|own| columns == 1 || own.symbol == Some(column as Symbol))
                {
                    moves.push(next);
                }
                moves.extend_from_slice(&wild);
                table.push(first..moves.len() as u32);
            }
        }
        let fresh_clocks = vec![NOT_RESET; machine.clocks.len()];
        let program = Program {
            machine: machine.clone(),
            bounds,
            moves,
            table,
            columns,
            fresh_clocks,
            hops: Hops::default(),
        };
        Program {
            hops: Hops::new(&program).unwrap_or_default(),
            ..program
        }
    }

    pub fn machine(&self) -> &Machine {
        &self.machine
    }

    #[inline(always)]
    pub(super) fn hops(&self) -> &Hops {
        &self.hops
    }

    pub fn bounds(&self) -> &ClockBounds {
        &self.bounds
    }

    /// Whether `$` can come before any event, guards aside.
    pub fn may_end_at_once(&self) -> bool {
        self.machine
            .initial
            .iter()
            .any(|&state| !self.machine.exits[state].is_empty())
    }

    /// The symbol of each of a word's names.
    pub fn symbols(&self, names: &[String]) -> Vec<Symbol> {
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
    pub(super) fn initial(&self, start: Interval) -> impl Iterator<Item = Configuration<'_>> {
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
    pub(super) fn all_moves(&self, state: usize) -> &[Move] {
        let row = &self.table[state * self.columns..][..self.columns];
        &self.moves[row[0].start as usize..row[self.columns - 1].end as usize]
    }

    /// The moves out of `state` that read `symbol`.
    #[inline(always)]
    pub fn moves(&self, state: usize, symbol: Symbol) -> impl Iterator<Item = &Move> {
        let range = &self.table[state * self.columns + (symbol as usize).min(self.columns - 1)];
        let moves = self.moves[range.start as usize..range.end as usize].iter();
        moves.filter(move |own| self.columns > 1 || own.symbol.is_none_or(|own| own == symbol))
    }

    /// Adds to `into` where `from` gets by `taken` at `time`, and says whether it gets anywhere.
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
    #[inline]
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

    /// Adds the zones of one cell, whose values of t' are `end`, less those inside another.
    #[inline]
    pub fn close_cell(&self, set: &Configurations, end: Interval, zones: &mut Vec<Zone>) {
        let first = zones.len();
        for from in set.iter() {
            self.exit(from, end, zones);
        }
        drop_included(zones, first);
    }

    /// Adds a zone for each `$` edge that `from` can take with t' in `end`.
    #[inline(always)]
    pub(super) fn exit(&self, from: Configuration<'_>, end: Interval, zones: &mut Vec<Zone>) {
        for exit in &self.machine.exits[from.state] {
            zones.extend(from.ending(&exit.guard, end));
        }
    }
}

/// The guard, narrowed to the clock values that can still accept afterwards; `None` if there are none.
fn guard_with_deadlines(
    transition: &Transition,
    machine: &Machine,
    bounds: &ClockBounds,
) -> Option<Guard> {
    let mut guard = Guard::new();
    for clock in 0..machine.clocks.len() {
        let own = transition.guard.iter().find(|(own, _)| *own == clock);
        let mut range = own.map_or(Interval::NON_NEGATIVE, |&(_, range)| range);
        if !transition.resets_clock(clock) {
            range = range.intersect(bounds.useful_values(transition.to, clock));
        }
        if range.is_empty() {
            return None;
        } else if range != Interval::NON_NEGATIVE {
            guard.push((clock, range));
        }
    }
    bounds.is_viable(transition.to).then_some(guard)
}

#[cold]
pub(super) fn too_many_runs(time: Time) -> Error {
    Error::limit(format!(
        "at time {time} the runs that are still alive need more than {} MiB: bound the pattern's duration, or reset its clocks on fewer edges",
        limits::CONFIGURATION_BYTES >> 20
    ))
}
