//! One trial: reading forward from a start until no configuration is left.

use super::configurations::Configurations;
use super::program::Program;
use super::window::Window;
use crate::analysis::SkipTable;
use crate::error::Result;
use crate::model::{Interval, Symbol, Zone};
use serde::{Deserialize, Serialize};

/// How a trial ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Ending {
    /// There was nothing to start from: the first event ties with the one before, or no state is initial.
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
    pub state: Option<usize>,
    /// Whether Δ1 was larger still, and so gave the value.
    pub delta1: bool,
}

impl Skip {
    pub const ONE: Skip = Skip {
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

/// How much work a matcher has done.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Stats {
    pub trials: u64,
    pub events_read: u64,
}

/// What makes a matcher Boyer-Moore.
#[derive(Clone, Debug)]
pub struct Skips {
    pub table: SkipTable,
    pub delta1: bool,
}

impl Skips {
    /// The skip after a trial that ended with `set`, and whose last event was its `read`-th, `last`.
    #[inline]
    pub(super) fn after(&self, set: &Configurations, last: Symbol, read: usize) -> Skip {
        let mut skip = Skip::ONE;
        for state in set.iter().map(|configuration| configuration.state) {
            if skip.state.is_none() || self.table.skips[state] > skip.by {
                (skip.by, skip.state) = (self.table.skips[state], Some(state));
            }
        }
        if self.delta1 {
            let by = self.table.delta1(last, read);
            (skip.delta1, skip.by) = (by > skip.by, by.max(skip.by));
        }
        skip
    }
}

/// Runs trials, and keeps its buffers between them.
#[derive(Clone, Debug)]
pub(super) struct Runner {
    /// The last set that was not empty.
    pub set: Configurations,
    scratch: Configurations,
    symbols: Vec<Symbol>,
    pub stats: Stats,
}

impl Runner {
    pub fn new(program: &Program) -> Runner {
        let (set, scratch) = (program.no_configurations(), program.no_configurations());
        Runner {
            set,
            scratch,
            symbols: Vec::new(),
            stats: Stats::default(),
        }
    }

    /// Looks up the names that a word has gained. It must come before any trial on them.
    pub fn learn_names(&mut self, program: &Program, names: &[String]) {
        self.symbols
            .extend(program.symbols(&names[self.symbols.len()..]));
    }

    /// Adds the zones that hold no event and start in the gap before `first`, which may be the
    /// word's length.
    #[inline]
    pub fn eventless(
        &mut self,
        program: &Program,
        word: Window<'_>,
        first: usize,
        zones: &mut Vec<Zone>,
    ) {
        program.begin(&mut self.set, word.start_gap(first));
        let end = Interval::end_gap(word.time_before(first), word.times.get(first).copied());
        program.close_cell(&self.set, end, zones);
    }

    /// The trial at `first`. It adds its zones, but for those that end after the word's last event.
    #[inline]
    pub fn trial(
        &mut self,
        program: &Program,
        word: Window<'_>,
        first: usize,
        skips: Option<&Skips>,
        zones: &mut Vec<Zone>,
    ) -> Result<Trial> {
        self.stats.trials += 1;
        program.begin(&mut self.set, word.start_gap(first));
        if self.set.is_empty() {
            return Ok(Trial {
                first,
                read: 0,
                ending: Ending::NoStart,
                zones: 0,
                skip: Skip::ONE,
            });
        }
        let before = zones.len();
        let (read, ending) = self.read(program, word, first, zones)?;
        let last = self.symbols[word.labels[first + read - 1] as usize];
        let skip = skips.map_or(Skip::ONE, |skips| skips.after(&self.set, last, read));
        Ok(Trial {
            first,
            read,
            ending,
            zones: zones.len() - before,
            skip,
        })
    }

    /// Steps the set over the events from `first` on, and closes the cell after each but the word's last.
    #[inline]
    pub fn read(
        &mut self,
        program: &Program,
        word: Window<'_>,
        first: usize,
        zones: &mut Vec<Zone>,
    ) -> Result<(usize, Ending)> {
        let (labels, times) = (word.labels, word.times);
        let mut outcome = (times.len() - first, Ending::EndOfWord);
        for at in first..times.len() {
            if !program.step(
                &mut self.set,
                &mut self.scratch,
                self.symbols[labels[at] as usize],
                times[at],
            )? {
                outcome = (at + 1 - first, Ending::Stuck);
                break;
            }
            if let Some(&next) = times.get(at + 1) {
                program.close_cell(&self.set, Interval::end_gap(times[at], Some(next)), zones);
            }
        }
        self.stats.events_read += outcome.0 as u64;
        Ok(outcome)
    }
}
