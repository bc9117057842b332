//! How long a trial can sleep.
//!
//! Time changes what a configuration does only at the instants when a guard of its state begins or
//! ceases to hold. Until the next of those, an event on which it can only take a loop that resets
//! nothing and narrows nothing leaves it exactly as it is.

use super::NEVER;
use crate::matching::{Configuration, Configurations, NOT_RESET, Program};
use crate::model::{Guard, IdVec, Interval, StateId, Symbol};
use std::collections::BTreeMap;

/// A set of symbols, a bit each. The last bit stands for all the symbols from there on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Symbols(u64);

impl Symbols {
    pub const NONE: Symbols = Symbols(0);
    pub const ALL: Symbols = Symbols(u64::MAX);
    const LAST: usize = 63;

    fn of(symbol: Symbol) -> Symbols {
        Symbols(1 << symbol.index().min(Self::LAST))
    }

    #[inline]
    pub fn contains(self, symbol: Symbol) -> bool {
        self.0 & Symbols::of(symbol).0 != 0
    }

    #[inline]
    pub fn intersect(self, other: Symbols) -> Symbols {
        Symbols(self.0 & other.0)
    }
}

/// An edge, with all the symbols that it reads.
#[derive(Clone, Debug)]
struct Edge {
    symbols: Symbols,
    guard: Guard,
    /// The symbols on which it surely leaves a configuration as it is, if its guard holds.
    keeps: Symbols,
}

/// What the edges ahead of a set of configurations allow. Instants are in half ticks.
#[derive(Clone, Copy, Debug)]
pub(super) struct Outlook {
    /// The events that leave the set as it is, up to `steady_until`.
    pub idle: Symbols,
    pub steady_until: i64,
    /// After this no edge can read an event.
    pub deadline: i64,
}

/// The edges that read events, by their source state.
#[derive(Clone, Debug)]
pub(super) struct Edges(IdVec<StateId, Vec<Edge>>);

impl Edges {
    pub fn new(program: &Program) -> Edges {
        let of_state = |state: StateId| {
            let mut edges = BTreeMap::new();
            for step in program.all_moves(state) {
                let edge = edges.entry(step.edge).or_insert_with(|| Edge {
                    symbols: Symbols::NONE,
                    guard: step.guard.clone(),
                    keeps: Symbols::NONE,
                });
                let symbols = step.symbol.map_or(Symbols::ALL, Symbols::of);
                edge.symbols.0 |= symbols.0;
                if step.to == state && step.resets.iter().next().is_none() {
                    let shared = u64::from(step.symbol.is_some()) << Symbols::LAST;
                    edge.keeps.0 |= symbols.0 & !shared;
                }
            }
            edges.into_values().collect()
        };
        Edges(program.machine().states().map(of_state).collect())
    }

    /// The symbols that one of `states` has an edge for.
    pub fn read_from(&self, states: &[StateId]) -> Symbols {
        let edges = states.iter().flat_map(|&state| &self.0[state]);
        Symbols(edges.fold(0, |all, edge| all | edge.symbols.0))
    }

    pub fn leave(&self, state: StateId) -> bool {
        !self.0[state].is_empty()
    }

    /// The outlook from `now` on.
    #[inline]
    pub fn outlook(&self, set: &Configurations, now: i64) -> Outlook {
        let mut outlook = Outlook {
            idle: Symbols::ALL,
            steady_until: NEVER,
            deadline: i64::MIN,
        };
        for configuration in set.iter() {
            let (mut kept, mut changed) = (0, 0);
            for edge in &self.0[configuration.state] {
                let (for_some_t, for_all_t) = when_it_holds(&edge.guard, configuration);
                if for_some_t.is_empty() || for_some_t.high < now {
                    continue;
                }
                outlook.deadline = outlook.deadline.max(for_some_t.high);
                let until = if now < for_some_t.low {
                    for_some_t.low - 1
                } else if edge.keeps == Symbols::NONE {
                    changed |= edge.symbols.0;
                    for_some_t.high
                } else {
                    kept |= edge.keeps.0;
                    // While the loop narrows t, the trial is due at every event.
                    let narrows = now < for_all_t.low || now > for_all_t.high;
                    if narrows { now - 1 } else { for_all_t.high }
                };
                outlook.steady_until = outlook.steady_until.min(until);
            }
            outlook.idle.0 &= kept & !changed;
        }
        outlook
    }
}

/// The instants at which `guard` may hold for some t of the configuration, and those at which it
/// holds for all.
#[inline]
fn when_it_holds(guard: &Guard, configuration: Configuration<'_>) -> (Interval, Interval) {
    let always = Interval {
        low: i64::MIN,
        high: NEVER,
    };
    let after = |range: Interval, low: i64, high: i64| Interval {
        low: low.saturating_add(range.low),
        high: match range.high {
            Interval::UNBOUNDED => NEVER,
            most => high.saturating_add(most),
        },
    };
    let (mut for_some_t, mut for_all_t) = (always, always);
    for &(clock, range) in guard {
        let (earliest, latest) = match configuration.resets[clock.index()] {
            NOT_RESET => (configuration.start.low, configuration.start.high),
            reset => (reset, reset),
        };
        for_some_t = for_some_t.intersect(after(range, earliest, latest));
        for_all_t = for_all_t.intersect(after(range, latest, earliest));
    }
    (for_some_t, for_all_t)
}
