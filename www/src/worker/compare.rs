//! Timing the two algorithms on one word, for the Speed tab, which repeats the paper's experiments.

use super::run::beginning;
use super::{Answer, Fault, Query, Session};
use crate::document::Options;
use crate::worker::running::Work;
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use tickmatch::internals::matching::{Program, Search, Skips, Stats};
use tickmatch::internals::model::{Automaton, Delays, Machine, Semantics};
use tickmatch::internals::samples::Case;

/// A browser's clock is coarse, so short work is repeated for this long and the mean is taken.
const REPEAT_MS: f64 = 20.0;
/// A search that takes longer is given up.
const PATIENCE_MS: f64 = 1500.0;

/// Times a generated word of a case or, without one, the beginning of the document's word.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Measure {
    pub automaton: Rc<Automaton>,
    pub case: Option<Case>,
    pub events: usize,
    pub options: Options,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Measurement {
    pub events: usize,
    pub zones: usize,
    pub agree: bool,
    pub naive: Work,
    pub boyer_moore: Work,
    pub table_ms: f64,
}

impl Query for Measure {
    type Answer = Measurement;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        let (word, semantics) = match self.case {
            Some(case) => (case.word(self.events, 1)?, Semantics::default()),
            None => {
                let run = session.run()?;
                let len = self.events.min(run.word().len());
                (beginning(run.word(), len)?, run.setup.semantics)
            }
        };
        let (machine, now) = (Machine::new(&self.automaton)?, session.now);
        // A `Pattern` would build the table only once, and it is to be timed.
        let delays = Delays::of_word(&word, semantics);
        let (table, table_ms) = timed(now, || {
            Ok(self.options.abstraction.skip_table(&machine, delays))
        })?;
        let (program, delta1) = (Program::new(&machine), self.options.delta1);
        let measure = |skips: Option<&Skips>| -> Result<(usize, Work), Fault> {
            let search = || Search::with_semantics(&program, &word, skips, semantics);
            let ((zones, stats), ms) = timed(now, || count(search(), word.len(), now))?;
            Ok((zones, Work { stats, ms }))
        };
        let (zones, naive) = measure(None)?;
        let (other_zones, boyer_moore) = measure(Some(&Skips { table, delta1 }))?;
        Ok(Measurement {
            events: word.len(),
            zones,
            agree: zones == other_zones,
            naive,
            boyer_moore,
            table_ms,
        })
    }
}

/// The result of `work`, and how many milliseconds it takes.
fn timed<T>(now: fn() -> f64, work: impl Fn() -> Result<T, Fault>) -> Result<(T, f64), Fault> {
    let (began, mut rounds) = (now(), 0.0);
    loop {
        let result = work()?;
        rounds += 1.0;
        let elapsed = now() - began;
        if elapsed >= REPEAT_MS {
            return Ok((result, elapsed / rounds));
        }
    }
}

/// Runs a search of a word of `len` events to its end, and counts its zones.
fn count(mut search: Search<'_>, len: usize, now: fn() -> f64) -> Result<(usize, Stats), Fault> {
    let (mut zones, mut count, began) = (Vec::new(), 0, now());
    loop {
        let more = search.advance_until(
            search.next_start().unwrap_or(0).saturating_sub(4096),
            4096,
            &mut zones,
            None,
        )?;
        count += zones.len();
        zones.clear();
        if !more {
            return Ok((count, search.stats()));
        } else if now() - began > PATIENCE_MS {
            return Err(Fault::Other(format!(
                "stopped at {len} events, where one search takes more than {} s",
                PATIENCE_MS / 1000.0
            )));
        }
    }
}
