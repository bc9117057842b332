//! Matching while the word arrives: the online algorithm, and Boyer-Moore in a sliding window.
//!
//! Within a window, starts are tried from the right, with skips, and only where the prefilter lets
//! them pass. A trial that is alive at the end of the window has reached its states all the same, so
//! its skip holds. It is put aside, and goes on in the next window. No event is kept. With windows of
//! one event this is the paper's online algorithm.

use super::live_trials::{Group, LiveTrial, LiveTrials};
use super::prefilter::Prefilter;
use super::program::{Program, too_many_runs};
use super::runner::Runner;
use super::window::Window;
use crate::error::{Error, Result};
use crate::limits;
use crate::matching::trial::{Ending, Skips, Stats};
use crate::model::{Delays, Ties, Time, Word, Zone};
use std::ops::Range;
use std::sync::Arc;

/// Every trial may end a match at every event of a window, so this bounds trials times events.
const CELLS_PER_WINDOW: usize = 1 << 20;
/// The most events in a window.
const WINDOW: usize = 1024;

/// The order in which a stream gives its zones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// By earliest end, then by earliest start, however the word is cut into pieces. With ordered
    /// ties, the zones that end before an event come ahead of those that end after it.
    ByEnd,
    /// As they are found, which saves sorting them.
    Any,
}

impl Order {
    pub(in crate::matching) fn arrange(self, zones: &mut [Zone]) {
        if self == Order::ByEnd {
            zones.sort_unstable_by_key(|zone| (zone.end().low, *zone));
        }
    }
}

#[derive(Clone, Debug)]
pub struct Stream {
    program: Arc<Program>,
    skips: Option<Skips>,
    /// The most events in a window of this stream.
    window: usize,
    ties: Ties,
    order: Order,
    runner: Runner,
    prefilter: Prefilter,
    alive: LiveTrials,
    zones: Vec<Zone>,
}

impl Stream {
    /// Boyer-Moore in a sliding window with `skips`, and the online algorithm without. The word is
    /// not known in advance, so the table must allow the delays that `Delays::of_any_word` gives.
    pub fn new(program: Arc<Program>, skips: Option<Skips>, ties: Ties, order: Order) -> Stream {
        let table = skips.as_ref().map(|skips| &skips.table);
        debug_assert!(table.is_none_or(|table| table.delays >= Delays::of_any_word(ties)));
        Stream {
            window: if skips.is_some() { WINDOW } else { 1 },
            ties,
            order,
            runner: Runner::new(&program),
            prefilter: Prefilter::new(
                &program,
                table.and_then(|table| table.min_events).unwrap_or(0),
            ),
            alive: LiveTrials::default(),
            zones: Vec::new(),
            program,
            skips,
        }
    }

    pub fn stats(&self) -> Stats {
        self.runner.stats
    }

    /// Reads the events of `word`, and gives `sink` every zone that ends by the last of them.
    /// Between calls the word must [`Word::slide`].
    pub fn feed<E: From<Error>>(
        &mut self,
        word: &Word,
        sink: impl FnMut(&[Zone]) -> Result<(), E>,
    ) -> Result<(), E> {
        self.feed_part(word, 0..word.len(), sink)
    }

    /// Takes back trials that have read the last event.
    pub(in crate::matching) fn adopt(&mut self, trials: Vec<LiveTrial>) {
        self.alive.groups.extend(
            trials
                .into_iter()
                .map(|(set, followers)| Group { set, followers }),
        );
    }

    pub(in crate::matching) fn take_live_trials(&mut self) -> Vec<LiveTrial> {
        let groups = std::mem::take(&mut self.alive).groups.into_iter();
        groups.map(|group| (group.set, group.followers)).collect()
    }

    /// As [`Stream::feed`], for the next `events` of the word.
    pub(in crate::matching) fn feed_part<E: From<Error>>(
        &mut self,
        word: &Word,
        events: Range<usize>,
        mut sink: impl FnMut(&[Zone]) -> Result<(), E>,
    ) -> Result<(), E> {
        self.runner.learn_names(&self.program, word.names());
        let mut from = events.start;
        while from < events.end {
            let (trials, bytes) = self.alive.size();
            if bytes > limits::CONFIGURATION_BYTES {
                return Err(too_many_runs(word.time_before(from)).into());
            }
            let size = (CELLS_PER_WINDOW / (trials + WINDOW)).clamp(1, self.window);
            let mut to = events.end.min(from + size);
            if self.ties == Ties::Ordered && self.order == Order::ByEnd {
                // A zone that ends on a tie does not show between which of its events it ends, so
                // sorting cannot put it in its place. The window stops before a tied event instead.
                let tie = word.times()[from..to]
                    .windows(2)
                    .position(|pair| pair[0] == pair[1]);
                to = tie.map_or(to, |tie| from + tie + 1);
            }
            self.zones.clear();
            self.read(Window::of(word, self.ties).part(from..to))?;
            if !self.zones.is_empty() {
                sink(self.in_order())?;
            }
            from = to;
        }
        Ok(())
    }

    /// Says that no more events will come, and gives the zones that end after the last one. `last`
    /// is the time of that event, or the start if there was none, and `end` is the end of the log.
    pub fn finish_at(&mut self, last: Time, end: Option<Time>) -> &[Zone] {
        self.zones.clear();
        for group in self.alive.groups.drain(..) {
            let first = self.zones.len();
            self.program
                .close_cell(&group.set, self.ties.end_gap(last, end), &mut self.zones);
            group.share(&mut self.zones, first);
        }
        self.program
            .close_eventless_cell(last, end, &mut self.zones);
        self.in_order()
    }

    fn in_order(&mut self) -> &[Zone] {
        self.order.arrange(&mut self.zones);
        &self.zones
    }

    /// Takes the live trials through `window`, and then runs the trials that start in it.
    #[inline(never)]
    fn read(&mut self, window: Window<'_>) -> Result<()> {
        self.resume(window)?;
        let (program, skips, len) = (&*self.program, self.skips.as_ref(), window.times.len());
        if program.may_end_at_once() {
            for (event, &time) in window.times.iter().enumerate() {
                program.close_eventless_cell(
                    window.time_before(event),
                    Some(time),
                    &mut self.zones,
                );
            }
        }
        let is_empty_language = skips.is_some_and(|skips| skips.table.min_events.is_none());
        let candidates = self.prefilter.candidates(window, &self.runner.symbols);
        // The starts from here on have been tried or skipped. Testing each start against this, and
        // not computing the next from it, lets the processor overlap one trial with the next.
        let mut done = if is_empty_language { 0 } else { len };
        for (block, &(mut starts)) in candidates.iter().enumerate().rev() {
            while let Some(bit) = starts.checked_ilog2() {
                starts ^= 1 << bit;
                let first = 64 * block + bit as usize;
                if first < done {
                    let trial =
                        self.runner
                            .trial(program, &window, first, skips, &mut self.zones)?;
                    if trial.ending == Ending::EndOfWord {
                        self.alive.add(program, &mut self.runner.set);
                    }
                    done = (first + 1).saturating_sub(trial.skip.by);
                }
            }
        }
        self.alive.merge(program, window.last_time());
        Ok(())
    }

    /// Takes the trials that are alive through `window`.
    fn resume(&mut self, window: Window<'_>) -> Result<()> {
        let end = window.end_gap(0);
        let mut kept = 0;
        for at in 0..self.alive.groups.len() {
            let (group, first) = (&mut self.alive.groups[at], self.zones.len());
            self.program.close_cell(&group.set, end, &mut self.zones);
            std::mem::swap(&mut self.runner.set, &mut group.set);
            let (_, ending) = self
                .runner
                .read(&self.program, &window, 0, &mut self.zones)?;
            std::mem::swap(&mut self.runner.set, &mut group.set);
            group.share(&mut self.zones, first);
            if ending == Ending::EndOfWord {
                self.alive.groups.swap(kept, at);
                kept += 1;
            }
        }
        self.alive.truncate(kept);
        Ok(())
    }
}
