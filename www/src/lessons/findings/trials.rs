//! Trials, and the searches that are made of them.

use super::Inputs;
use serde::{Deserialize, Serialize};
use tickmatch::internals::analysis::SkipTable;
use tickmatch::internals::error::Result;
use tickmatch::internals::explain::Replay;
use tickmatch::internals::matching::{Search, Skips};
use tickmatch::internals::model::{Interval, Semantics, Zone};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trial {
    pub first: usize,
    /// All values of t, and those that are left after the last event that fitted.
    pub gap: Interval,
    pub starts: Interval,
    /// The edge that each event took.
    pub edges: Vec<usize>,
    /// The last state that it was in.
    pub state: usize,
    /// Whether an event stopped it, and not the end of the word.
    pub is_stuck: bool,
    /// The edge whose guard stopped it, unless a label did.
    pub blocked: Option<usize>,
    pub zones: Vec<Zone>,
    /// How far back the next trial is.
    pub skip: usize,
}

impl Trial {
    /// The lessons' automata are deterministic, so a trial is one run.
    pub(super) fn at(inputs: &Inputs<'_>, first: usize) -> Result<Trial> {
        let (word, semantics) = (&inputs.word, Semantics::default());
        let gap = semantics.start_gap(word, first);
        let mut trial = Trial {
            first,
            gap,
            starts: gap,
            edges: Vec::new(),
            state: 0,
            is_stuck: false,
            blocked: None,
            zones: Vec::new(),
            skip: 1,
        };
        let replay = Replay::new(&inputs.program, word, semantics);
        for event in first..word.len() {
            let frame = replay.frame([first], event);
            let Some(row) = frame.after.first() else {
                trial.is_stuck = true;
                trial.blocked = frame.blocked.first().map(|edge| edge.index());
                break;
            };
            (trial.state, trial.starts) = (row.state.index(), row.start);
            trial
                .edges
                .extend(frame.taken.iter().map(|edge| edge.index()));
            trial.zones.extend(frame.zones_after);
        }
        Ok(trial)
    }

    /// The first event that did not fit, which may be past the end of the word.
    pub fn stop(&self) -> usize {
        self.first + self.edges.len()
    }

    pub fn matches(&self) -> bool {
        !self.zones.is_empty()
    }
}

/// A search, as far as it has come.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Trace {
    /// In the order in which they began.
    pub trials: Vec<Trial>,
    /// How many trials the whole search makes, and how many the naive one does.
    pub length: usize,
    pub naive_length: usize,
    /// The naive algorithm's trials that match, but that this search skips.
    pub lost: Vec<Trial>,
}

impl Trace {
    /// Boyer-Moore with a table, and the naive algorithm without.
    pub(super) fn of(inputs: &Inputs<'_>, table: Option<SkipTable>) -> Result<Trace> {
        let run = |skips: Option<&Skips>| {
            let (word, semantics) = (&inputs.word, Semantics::default());
            let mut search = Search::with_semantics(&inputs.program, word, skips, semantics);
            let mut trials = Vec::new();
            while let Some(made) = search.advance(&mut Vec::new())? {
                let (trial, skip) = (Trial::at(inputs, made.first)?, made.skip.by);
                trials.push(Trial { skip, ..trial });
            }
            Result::Ok(trials)
        };
        let skips = table.map(|table| Skips {
            table,
            delta1: false,
        });
        let (trials, naive): (Vec<Trial>, Vec<Trial>) = (run(skips.as_ref())?, run(None)?);
        let is_lost =
            |trial: &Trial| trial.matches() && trials.iter().all(|made| made.first != trial.first);
        Ok(Trace {
            length: trials.len(),
            naive_length: naive.len(),
            lost: naive.into_iter().filter(is_lost).collect(),
            trials,
        })
    }

    pub(super) fn after_trials(mut self, count: i64) -> Trace {
        self.trials.truncate(count.max(0) as usize);
        self
    }

    /// The naive algorithm's trials as the online algorithm has them, once some events have arrived.
    pub(super) fn after_events(mut self, count: i64) -> Trace {
        let count = count.max(0) as usize;
        self.trials.retain(|trial| trial.first < count);
        self.trials.reverse();
        for trial in self.trials.iter_mut().filter(|trial| trial.stop() >= count) {
            trial.edges.truncate(count - trial.first);
            (trial.is_stuck, trial.blocked, trial.zones) = (false, None, Vec::new());
        }
        self
    }

    pub fn is_finished(&self) -> bool {
        self.trials.len() == self.length
    }

    pub fn matches(&self) -> usize {
        self.trials.iter().filter(|trial| trial.matches()).count()
    }

    /// How many trials wait for another event.
    pub fn alive(&self) -> usize {
        self.trials.iter().filter(|trial| !trial.is_stuck).count()
    }
}
