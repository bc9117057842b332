//! The naive and the Boyer-Moore algorithm, which try starts from the right end of a whole word.
//! They differ only in the next start.

use super::program::Program;
use super::runner::Runner;
use super::trial::{Ending, Footprint, Skips, Stats, Trial};
use super::window::Window;
use crate::error::Result;
use crate::model::{Interval, Word, Zone};

/// A search in progress. It gives one trial at a time, so a caller can trace it, pause it or stop it.
#[derive(Debug)]
pub struct Search<'a> {
    program: &'a Program,
    word: Window<'a>,
    skips: Option<&'a Skips>,
    runner: Runner,
    /// The next trial's first event.
    next: Option<usize>,
    /// The gaps before this one have not had their zones without events yet.
    gaps_left: usize,
}

impl<'a> Search<'a> {
    /// Boyer-Moore with `skips`, whose table must suit the word's ties, and naive without.
    pub fn new(program: &'a Program, word: &'a Word, skips: Option<&'a Skips>) -> Self {
        let min_events = skips.map_or(Some(0), |skips| skips.table.min_events);
        let next = min_events.and_then(|min_events| word.len().checked_sub(min_events.max(1)));
        let mut runner = Runner::new(program);
        runner.learn_names(program, word.names());
        let gaps_left = if program.may_end_at_once() {
            word.len() + 1
        } else {
            0
        };
        Search {
            program,
            word: Window::of(word),
            skips,
            runner,
            next,
            gaps_left,
        }
    }

    /// The first event of the next trial, if there is one.
    pub fn next_start(&self) -> Option<usize> {
        self.next
    }

    /// Goes on from where `next_start` was `next` in an earlier search of the same word.
    pub fn resume_at(&mut self, next: Option<usize>) {
        self.next = next;
        self.gaps_left = self.gaps_left.min(next.map_or(0, |next| next + 1));
    }

    pub fn stats(&self) -> Stats {
        self.runner.stats
    }

    /// Runs the next trial. It adds, last first, every zone not yet added that starts in the
    /// trial's gap or later; the call that returns `None` adds all that are left.
    #[inline(always)]
    pub fn advance(&mut self, zones: &mut Vec<Zone>) -> Result<Option<Trial>> {
        let from = zones.len();
        // Matches without events are found apart from the trials, so that no skip can lose them.
        while self.gaps_left > self.next.unwrap_or(0) {
            self.gaps_left -= 1;
            Runner::eventless(self.program, &self.word, self.gaps_left, zones);
        }
        let trial = match self.next {
            Some(first) => Some(self.run_trial(first, zones)?),
            None => None,
        };
        self.next = trial.and_then(|trial| trial.first.checked_sub(trial.skip.by));
        if zones.len() > from + 1 {
            last_first(&mut zones[from..]);
        }
        Ok(trial)
    }

    /// Runs the trials that start at `first` or later, but stops early once `zones` holds `limit`.
    /// Returns whether anything is left to do.
    // Not generic and never inlined: the page is compiled for size, and this loop must not be.
    #[inline(never)]
    pub fn advance_until(
        &mut self,
        first: usize,
        limit: usize,
        zones: &mut Vec<Zone>,
        mut footprints: Option<&mut Vec<Footprint>>,
    ) -> Result<bool> {
        while zones.len() < limit && self.next.is_none_or(|next| next >= first) {
            match self.advance(zones)? {
                Some(trial) => footprints
                    .iter_mut()
                    .for_each(|all| all.push(Footprint::from(trial))),
                None => return Ok(false),
            }
        }
        Ok(true)
    }

    /// The trial at `first` alone, which adds its zones by end. The search does not move.
    #[inline(never)]
    pub fn trial_at(&mut self, first: usize, zones: &mut Vec<Zone>) -> Result<Trial> {
        self.run_trial(first, zones)
    }

    #[inline(always)]
    fn run_trial(&mut self, first: usize, zones: &mut Vec<Zone>) -> Result<Trial> {
        let mut trial = self
            .runner
            .trial(self.program, &self.word, first, self.skips, zones)?;
        if trial.ending == Ending::EndOfWord {
            let before = zones.len();
            let end = Interval::end_gap(self.word.last_time(), None);
            self.program.close_cell(&self.runner.set, end, zones);
            trial.zones += zones.len() - before;
        }
        Ok(trial)
    }

    /// Gives `sink` all zones in order, and keeps about `limit` of them in memory at most.
    ///
    /// A match set can be quadratic in the word. Once the limit is reached, the starts that are
    /// left are tried from the left, without skips, so that their zones need no keeping.
    pub fn in_order<E: From<crate::error::Error>>(
        &mut self,
        limit: usize,
        mut sink: impl FnMut(&[Zone]) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        let mut later = Vec::new();
        self.advance_until(0, limit, &mut later, None)?;
        let (trials, mut zones) = (self.next.map_or(0, |next| next + 1), Vec::new());
        for first in 0..trials.max(self.gaps_left) {
            if first < self.gaps_left {
                Runner::eventless(self.program, &self.word, first, &mut zones);
            }
            if first < trials {
                self.trial_at(first, &mut zones)?;
            }
            zones.sort_unstable();
            sink(&zones)?;
            zones.clear();
        }
        self.resume_at(None);
        later.reverse();
        sink(&later)
    }
}

fn last_first(zones: &mut [Zone]) {
    zones.reverse();
    if !zones.is_sorted_by(|a, b| a >= b) {
        zones.sort_unstable_by(|a, b| b.cmp(a));
    }
}

/// All zones in order, and the work it took.
pub fn find_all(
    program: &Program,
    word: &Word,
    skips: Option<&Skips>,
) -> Result<(Vec<Zone>, Stats)> {
    let (mut search, mut zones) = (Search::new(program, word, skips), Vec::new());
    search.advance_until(0, usize::MAX, &mut zones, None)?;
    zones.reverse();
    Ok((zones, search.stats()))
}
