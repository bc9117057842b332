//! Queries on what the two algorithms did. A run keeps only which starts were tried, so the trials in
//! view are run again here.

use super::words::{Tick, tick};
use super::{Answer, Fault, Query, Session};
use serde::{Deserialize, Serialize};
use std::ops::Range;
use tickmatch::internals::explain::PlainTrial;
use tickmatch::internals::matching::Trial;

/// The trials at some starts, and `columns` events from the first of them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Trials {
    pub starts: Range<usize>,
    pub columns: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TraceData {
    pub starts: Range<usize>,
    pub events: Vec<Tick>,
    /// In the order in which they ran. Boyer-Moore's begin with the one that jumps into view.
    pub naive: Vec<Trial>,
    pub boyer_moore: Vec<Trial>,
    /// How the trials that pruning ended would have gone on.
    pub pruned: Vec<PlainTrial>,
    /// From this start on, too few events are left for a match.
    pub too_late: usize,
}

impl Query for Trials {
    type Answer = TraceData;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        let run = session.run()?;
        let len = run.word().len();
        let starts = self.starts.start.min(len)..self.starts.end.min(len);
        let searched = || {
            starts
                .clone()
                .rev()
                .filter(|&first| first >= run.searched_from)
        };
        let tried = run
            .tried
            .first(starts.end..len)
            .into_iter()
            .chain(searched().filter(|&first| run.tried.contains(first)));
        let replay = run.replay();
        let mut pruned: Vec<PlainTrial> = searched()
            .map(|first| replay.plain_trial(first))
            .collect::<Result<_, _>>()?;
        pruned.retain(|trial| trial.pruned_at.is_some());
        Ok(TraceData {
            pruned,
            events: (starts.start..len)
                .take(self.columns)
                .map(|index| tick(run.word(), index))
                .collect(),
            naive: searched()
                .map(|first| run.trial(first, false))
                .collect::<Result<_, Fault>>()?,
            boyer_moore: tried
                .map(|first| run.trial(first, true))
                .collect::<Result<_, Fault>>()?,
            too_late: run.tried.last(0..len).map_or(0, |first| first + 1),
            starts,
        })
    }
}

/// Skip values against position, in at most `buckets` groups.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SkipValues {
    pub starts: Range<usize>,
    pub buckets: usize,
}

/// The mean over the trials of a group of starts.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct SkipValue {
    pub starts: Range<usize>,
    pub skip: f64,
    /// Opt; `None` where no match starts earlier.
    pub best: Option<f64>,
}

impl Query for SkipValues {
    type Answer = Vec<SkipValue>;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        /// Opt is averaged over this many trials of a group, evenly spread.
        const SAMPLES: usize = 16;
        let run = session.run()?;
        let (from, to) = (
            self.starts.start.min(run.word().len()),
            self.starts.end.min(run.word().len()),
        );
        let size = (to - from).div_ceil(self.buckets.max(1)).max(1);
        let (mut values, mut last_match, mut scanned) = (Vec::new(), None, 0);
        for starts in (from..to)
            .step_by(size)
            .map(|first| first..to.min(first + size))
        {
            let Some((lowest, highest)) = run
                .tried
                .first(starts.clone())
                .zip(run.tried.last(starts.clone()))
            else {
                continue;
            };
            // The skips of consecutive trials add up to the distance between them.
            let last_skip = match run.tried.last(0..lowest) {
                Some(next) => lowest - next,
                None => run.trial(lowest, true)?.skip.by,
            };
            let skip =
                (highest - lowest + last_skip) as f64 / run.tried.count(starts.clone()) as f64;
            let mut opts = Vec::new();
            for first in starts
                .clone()
                .step_by(size.div_ceil(SAMPLES))
                .filter_map(|first| run.tried.first(first..starts.end))
            {
                (last_match, scanned) = (run.matched.last(scanned..first).or(last_match), first);
                opts.extend(last_match.map(|earlier| (first - earlier) as f64));
            }
            let best = (!opts.is_empty()).then(|| opts.iter().sum::<f64>() / opts.len() as f64);
            values.push(SkipValue { starts, skip, best });
        }
        Ok(values)
    }
}
