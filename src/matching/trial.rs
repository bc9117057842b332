//! What a trial did, and how far the next one is from it.

use crate::analysis::SkipTable;
use crate::model::{StateId, Symbol};
use serde::{Deserialize, Serialize};

/// How a trial ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Ending {
    /// There was nothing to start from: no state is initial, or the first event ties with the one
    /// before and ties stay together.
    NoStart,
    /// No configuration survived the last event read.
    Stuck,
    /// The word ran out.
    EndOfWord,
}

/// How far the next trial is from this one, and why.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Skip {
    pub by: usize,
    /// The state with the largest Δ2 in the last set of configurations.
    pub state: Option<StateId>,
    /// Whether Δ1 was larger still, and so gave the value.
    pub delta1: bool,
}

impl Skip {
    pub(crate) const ONE: Skip = Skip {
        by: 1,
        state: None,
        delta1: false,
    };
}

/// What one trial did.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Trial {
    /// The index of its first event: the paper's i, less 1.
    pub first: usize,
    /// How many events it read, the one that stopped it included.
    pub read: usize,
    pub ending: Ending,
    /// How many zones with at least one event it found.
    pub zones: usize,
    pub skip: Skip,
}

/// The least that a trace must keep of a trial; the rest can be had by running it again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Footprint {
    pub first: usize,
    pub read: usize,
    pub matched: bool,
}

impl From<Trial> for Footprint {
    #[inline(always)]
    fn from(trial: Trial) -> Footprint {
        Footprint {
            first: trial.first,
            read: trial.read,
            matched: trial.zones > 0,
        }
    }
}

/// How much work a matcher has done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Stats {
    pub trials: u64,
    pub events_read: u64,
}

impl std::ops::Add for Stats {
    type Output = Stats;

    fn add(self, other: Stats) -> Stats {
        Stats {
            trials: self.trials + other.trials,
            events_read: self.events_read + other.events_read,
        }
    }
}

/// The skip table and how to use it. A matcher that is given these is Boyer-Moore.
#[derive(Clone, Debug)]
pub struct Skips {
    pub table: SkipTable,
    /// Whether to skip by Δ1 where that is larger than Δ2.
    pub delta1: bool,
}

impl Skips {
    /// The skip after a trial whose last set had these `states`, and whose last event was its `read`-th.
    #[inline(always)]
    pub(super) fn after(
        &self,
        states: impl IntoIterator<Item = StateId>,
        last: impl FnOnce() -> Symbol,
        read: usize,
    ) -> Skip {
        let mut skip = Skip::ONE;
        for state in states {
            if skip.state.is_none() || self.table.skips[state] > skip.by {
                (skip.by, skip.state) = (self.table.skips[state], Some(state));
            }
        }
        if self.delta1 {
            let by = self.table.delta1(last(), read);
            (skip.delta1, skip.by) = (by > skip.by, by.max(skip.by));
        }
        skip
    }
}
