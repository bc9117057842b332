//! Timing the two algorithms on one word, for the Compare tab, which repeats the paper's experiments.

use super::{Answer, Fault, Query, Session};
use crate::browser::now;
use crate::document::Options;
use crate::worker::running::Work;
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use tickmatch::internals::matching::{Program, Search, Skips, Stats};
use tickmatch::internals::model::{Automaton, Delays, Machine, Word};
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
        let word = match self.case {
            Some(case) => case.word(self.events, 1)?,
            None => {
                let run = session.run()?;
                let (whole, mut word) = (run.word(), Word::starting_at(run.word().start()));
                (0..self.events.min(whole.len()))
                    .try_for_each(|index| word.push(whole.name(index), whole.times()[index]))?;
                word
            }
        };
        let (machine, delays) = (Machine::new(&self.automaton)?, Delays::of(&word));
        let (table, table_ms) =
            timed(|| Ok(self.options.abstraction.skip_table(&machine, delays)))?;
        let (program, skips) = (
            Program::new(&machine),
            Skips {
                table,
                delta1: self.options.delta1,
            },
        );
        let ((zones, stats), ms) = timed(|| count(&program, &word, None))?;
        let naive = Work { stats, ms };
        let ((other_zones, stats), ms) = timed(|| count(&program, &word, Some(&skips)))?;
        Ok(Measurement {
            events: word.len(),
            zones,
            agree: zones == other_zones,
            naive,
            boyer_moore: Work { stats, ms },
            table_ms,
        })
    }
}

fn timed<T>(work: impl Fn() -> Result<T, Fault>) -> Result<(T, f64), Fault> {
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

fn count(program: &Program, word: &Word, skips: Option<&Skips>) -> Result<(usize, Stats), Fault> {
    let (mut search, mut zones, mut count, began) =
        (Search::new(program, word, skips), Vec::new(), 0, now());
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
                "stopped at {} events, where one search takes more than {} s",
                word.len(),
                PATIENCE_MS / 1000.0
            )));
        }
    }
}
