//! The episodes of the last run, and the cause if there are none.
//!
//! This is a second pass over the whole log, with all its keys, by the pipeline that the command line
//! uses. It follows the run a slice at a time, so that the zones need not wait for it.

use super::keys::LISTED_KEYS;
use super::run::Run;
use super::{Answer, Fault, Progress, Query, SLICE_MS, Session};
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;
use tickmatch::internals::pipeline::{self, Batch, Detail, End, Finding, List, Question, Request};
use tickmatch::internals::remedy::Note;

/// So many events are read between two looks at the clock.
const BLOCK: usize = 512;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CountEpisodes;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Episodes {
    /// In the word that is shown, and in the words of all keys.
    pub shown: u64,
    pub all: u64,
    /// The keys that have some, those with the most first.
    pub keys: Vec<(String, u64)>,
    pub notes: Vec<Note>,
}

/// A count that is under way.
pub(super) struct Count {
    pass: pipeline::Run,
    next: usize,
    tally: Tally,
}

#[derive(Default)]
struct Tally {
    by_key: BTreeMap<Arc<str>, u64>,
    notes: Vec<Note>,
}

impl Tally {
    fn take(&mut self, finding: Finding<'_>) {
        match finding {
            Finding::Row(row) => {
                *self
                    .by_key
                    .entry(row.span.key.unwrap_or_default())
                    .or_default() += 1
            }
            Finding::Note(note) => self.notes.push(note),
            _ => {}
        }
    }
}

impl Count {
    fn begin(run: &Run) -> Result<Count, Fault> {
        let (setup, input) = (&run.setup, &run.setup.log.input);
        let detail = if setup.keys().is_some() {
            Detail::Rows
        } else {
            Detail::Count
        };
        let request = Request {
            ties: Some(setup.semantics.ties),
            per: setup.options.per.clone(),
            changes: setup.options.changes,
            ..Request::new(
                Question::List(setup.pattern.clone(), List::Episodes),
                detail,
            )
        };
        let end = setup.semantics.end.map_or(End::Unsaid, End::At);
        let pass = pipeline::Run::new(&request, end, &input.batch(), &input.facts())?;
        Ok(Count {
            pass,
            next: 0,
            tally: Tally::default(),
        })
    }
}

impl Query for CountEpisodes {
    type Answer = Progress<Episodes>;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        let (run, began) = (session.run()?, (session.now)());
        let (input, len) = (&run.setup.log.input, run.setup.log.input.word().len());
        let part = |events| Batch {
            events,
            ..input.batch()
        };
        let mut count = run.count.take().map_or_else(|| Count::begin(&run), Ok)?;
        while count.next < len {
            let events = count.next..len.min(count.next + BLOCK);
            count.next = events.end;
            count
                .pass
                .gather(&part(events), &mut |finding| count.tally.take(finding))?;
            if (session.now)() - began > SLICE_MS / 2.0 {
                let done = count.next as f64 / len as f64;
                run.count.set(Some(count));
                return Ok(Progress::Working(done));
            }
        }
        let Count {
            pass, mut tally, ..
        } = count;
        let all = pass
            .gather_last(&part(len..len), &input.facts(), &mut |finding| {
                tally.take(finding)
            })?
            .count;
        let shown = (run.setup.keys()).map_or(all, |keys| {
            tally.by_key.get(keys.shown.as_str()).copied().unwrap_or(0)
        });
        let mut keys = Vec::from_iter(tally.by_key);
        keys.sort_by_key(|&(_, count)| Reverse(count));
        let keys = keys
            .iter()
            .take(LISTED_KEYS)
            .map(|(key, count)| (key.to_string(), *count));
        Ok(Progress::Done(Episodes {
            shown,
            all,
            keys: keys.collect(),
            notes: tally.notes,
        }))
    }
}
