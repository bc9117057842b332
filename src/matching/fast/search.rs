//! The naive and the Boyer-Moore algorithm, which try the starts of a whole word from its right end.
//! They differ only in how far back the next trial starts.
//!
//! Zones are given in the order of [`Zone`], which goes by earliest start first. Trials have gaps that
//! do not overlap, so as a rule it is enough to sort the zones of each trial. With ordered ties,
//! though, all the trials that begin on one tie start at the same time, and are sorted together.

use super::program::Program;
use super::runner::Runner;
use super::window::Window;
use crate::error::Result;
use crate::matching::trial::{Ending, Footprint, Skips, Stats, Trial};
use crate::model::{Semantics, Ties, Time, Word, Zone};
use std::collections::BTreeMap;

/// A search in progress. It gives one trial at a time, so a caller can trace it, pause it or stop it.
#[derive(Debug)]
pub struct Search<'a> {
    program: &'a Program,
    word: Window<'a>,
    /// The end of the log.
    end: Option<Time>,
    skips: Option<&'a Skips>,
    runner: Runner,
    /// The next trial's first event.
    next: Option<usize>,
    /// The gaps before this one have not had their zones without events yet.
    gaps_left: usize,
}

impl<'a> Search<'a> {
    /// A search under the default semantics.
    pub fn new(program: &'a Program, word: &'a Word, skips: Option<&'a Skips>) -> Self {
        Search::with_semantics(program, word, skips, Semantics::default())
    }

    /// Boyer-Moore with `skips`, and the naive algorithm without. The table must allow the delays
    /// that `Delays::of_word` gives, and no event may be later than the end. The end, like every
    /// event, may be no later than `latest_time` of the start.
    pub fn with_semantics(
        program: &'a Program,
        word: &'a Word,
        skips: Option<&'a Skips>,
        semantics: Semantics,
    ) -> Self {
        debug_assert!(
            word.times()
                .last()
                .zip(semantics.end)
                .is_none_or(|(&last, end)| last <= end)
        );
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
            word: Window::of(word, semantics.ties),
            end: semantics.end,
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
            self.add_eventless(self.gaps_left, zones);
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
    ///
    /// The zones of one call are sorted, last first. With ordered ties a call can stop in the middle
    /// of a tie, so a caller that joins the zones of several calls has to sort them again.
    // The page is compiled for size. A function that is neither generic nor inlined stays in this
    // crate, which is compiled for speed.
    #[inline(never)]
    pub fn advance_until(
        &mut self,
        first: usize,
        limit: usize,
        zones: &mut Vec<Zone>,
        mut footprints: Option<&mut Vec<Footprint>>,
    ) -> Result<bool> {
        let (from, mut more) = (zones.len(), true);
        while zones.len() < limit && self.next.is_none_or(|next| next >= first) {
            let Some(trial) = self.advance(zones)? else {
                more = false;
                break;
            };
            if let Some(footprints) = &mut footprints {
                footprints.push(Footprint::from(trial));
            }
        }
        if self.word.ties == Ties::Ordered {
            sort_ties(&mut zones[from..]);
        }
        Ok(more)
    }

    /// Adds the zones without events in the gap before `event`, which may be the word's length.
    #[inline(always)]
    fn add_eventless(&self, event: usize, zones: &mut Vec<Zone>) {
        let until = self.word.times.get(event).copied().or(self.end);
        self.program
            .close_eventless_cell(self.word.time_before(event), until, zones);
    }

    /// Runs just the trial at the event `first`, which adds its zones by end. The search does not move.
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
            let end = self.word.ties.end_gap(self.word.last_time(), self.end);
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
        // The zones of the trials that have begun on the present tie. There can be quadratically
        // many, but most of them are equal, so each is kept once and counted.
        let mut tied: BTreeMap<Zone, usize> = BTreeMap::new();
        let gaps = trials.max(self.gaps_left);
        for first in 0..gaps {
            if first < self.gaps_left {
                self.add_eventless(first, &mut zones);
            }
            if first < trials {
                self.trial_at(first, &mut zones)?;
            }
            let is_on_a_tie = self.word.ties == Ties::Ordered
                && self.word.times.get(first) == Some(&self.word.time_before(first));
            if !is_on_a_tie && tied.is_empty() {
                zones.sort_unstable();
                sink(&zones)?;
                zones.clear();
                continue;
            }
            if first + 1 == gaps {
                // The trials that ran before the limit was reached may have begun on this tie too.
                let time = self.word.time_before(first);
                let on_the_tie = later.partition_point(|zone| zone.start().lower().time > time);
                zones.extend(later.drain(on_the_tie..));
            }
            for zone in zones.drain(..) {
                *tied.entry(zone).or_default() += 1;
            }
            if !is_on_a_tie || first + 1 == gaps {
                for (zone, count) in std::mem::take(&mut tied) {
                    (0..count).try_for_each(|_| sink(&[zone]))?;
                }
            }
        }
        self.resume_at(None);
        later.reverse();
        sink(&later)
    }
}

/// Sorts zones last first, given that they are in that order by their earliest starts.
#[inline(never)]
fn sort_ties(zones: &mut [Zone]) {
    for tied in zones.chunk_by_mut(|a, b| a.start().low == b.start().low) {
        tied.sort_by(|a, b| b.cmp(a));
    }
}

fn last_first(zones: &mut [Zone]) {
    zones.reverse();
    if !zones.is_sorted_by(|a, b| a >= b) {
        zones.sort_unstable_by(|a, b| b.cmp(a));
    }
}

/// All zones under the default semantics, in order, and the work that it took to find them.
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
