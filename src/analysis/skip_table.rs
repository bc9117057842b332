//! The skip table: all that Boyer-Moore needs to know of an automaton.

use crate::model::{Delays, IdVec, Machine, StateId, Symbol};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

/// How far a trial lets the next one move. Clock zones and regions both produce it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SkipTable {
    /// The delays that it is safe for.
    pub delays: Delays,
    /// The fewest events in an accepted word: k, or the paper's m - 1. `None` for an empty language.
    pub min_events: Option<usize>,
    /// Δ2 of each state. All are 1 for an empty language.
    pub skips: IdVec<StateId, usize>,
    /// For each of the first `min_events` events of an accepted word, the symbols that it can be,
    /// sorted; `None` if it can be any. Δ1 follows from this.
    pub symbols_at: Vec<Option<Vec<Symbol>>>,
    /// False if a budget ran out, so that the values are safe but may be smaller than the true ones.
    pub exact: bool,
}

impl SkipTable {
    /// What to tell the user of a table that is not `exact`.
    pub const INEXACT: &str = "the automaton is too large for an exact skip table within the work budget, \
        so smaller skips are used; the matches are the same";

    /// The table that skips nothing, which is safe for any machine.
    pub(crate) fn cautious(machine: &Machine, delays: Delays) -> SkipTable {
        let skips = IdVec::filled(1, machine.state_count());
        SkipTable {
            delays,
            min_events: Some(0),
            skips,
            symbols_at: Vec::new(),
            exact: false,
        }
    }

    /// The table of a machine that accepts nothing.
    pub(crate) fn empty_language(machine: &Machine, delays: Delays) -> SkipTable {
        SkipTable {
            min_events: None,
            exact: true,
            ..SkipTable::cautious(machine, delays)
        }
    }

    /// Δ1, where the last event that a trial read was `symbol`, and was its `offset`-th, from 1.
    pub fn delta1(&self, symbol: Symbol, offset: usize) -> usize {
        let later = self.symbols_at.get(offset..).unwrap_or_default();
        let fits = |symbols: &Option<Vec<Symbol>>| {
            symbols
                .as_ref()
                .is_none_or(|all| all.binary_search(&symbol).is_ok())
        };
        1 + later.iter().position(fits).unwrap_or(later.len())
    }

    /// Δ2 of each state in which a trial can stand. The other states are entered only by `$`, or
    /// not at all. An empty language has no trials, and so no rows.
    pub fn rows(&self, machine: &Machine) -> Vec<(StateId, usize)> {
        if self.min_events.is_none() {
            return Vec::new();
        }
        let targets = machine
            .all_transitions()
            .map(|(_, transition)| transition.to);
        let states: BTreeSet<StateId> = targets.chain(machine.initial.iter().copied()).collect();
        states
            .into_iter()
            .map(|state| (state, self.skips[state]))
            .collect()
    }
}
