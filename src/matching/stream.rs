//! Matching while the word arrives: the online algorithm, and Boyer-Moore in a sliding window.
//!
//! Within a window, starts are tried from the right, with skips, and only where the sieve lets them. A trial that is alive at the end
//! of the window has reached its states all the same, so its skip holds; it is put aside and goes
//! on in the next window. No event is kept. With windows of one event this is the paper's online
//! algorithm.

use super::alive::Alive;
use super::program::{Program, too_many_runs};
use super::runner::Runner;
use super::sieve::Sieve;
use super::trial::{Ending, Skips, Stats};
use super::window::Window;
use crate::error::{Error, Result};
use crate::limits;
use crate::model::{Interval, Time, Word, Zone};
use std::sync::Arc;

/// Every trial may end a match at every event of a window, so this bounds trials times events.
const CELLS_PER_WINDOW: usize = 1 << 20;
const WINDOW: usize = 1024;

/// The order in which a stream gives its zones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// By earliest end, then by earliest start, however the word is cut into pieces.
    ByEnd,
    /// As they are found, which saves sorting them.
    Any,
}

#[derive(Clone, Debug)]
pub struct Stream {
    program: Arc<Program>,
    skips: Option<Skips>,
    window: usize,
    order: Order,
    runner: Runner,
    sieve: Sieve,
    alive: Alive,
    zones: Vec<Zone>,
}

impl Stream {
    /// The online algorithm.
    pub fn online(program: Arc<Program>, order: Order) -> Stream {
        let runner = Runner::new(&program);
        Stream {
            program,
            skips: None,
            window: 1,
            order,
            runner,
            sieve: Sieve::default(),
            alive: Alive::default(),
            zones: Vec::new(),
        }
    }

    /// Boyer-Moore in a sliding window. The table must allow ties, as the word is not known.
    pub fn skipping(program: Arc<Program>, skips: Skips, order: Order) -> Stream {
        let sieve = Sieve::new(&program, skips.table.min_events.unwrap_or(0));
        Stream {
            skips: Some(skips),
            sieve,
            window: WINDOW,
            ..Stream::online(program, order)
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
        mut sink: impl FnMut(&[Zone]) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        self.runner.learn_names(&self.program, word.names());
        let mut from = 0;
        while from < word.len() {
            let (trials, bytes) = self.alive.size();
            if bytes > limits::CONFIGURATION_BYTES {
                return Err(too_many_runs(word.time_before(from)).into());
            }
            let size = (CELLS_PER_WINDOW / (trials + WINDOW)).clamp(1, self.window);
            let to = word.len().min(from + size);
            self.zones.clear();
            self.read(Window::of(word).part(from..to))?;
            if !self.zones.is_empty() {
                sink(self.in_order())?;
            }
            from = to;
        }
        Ok(())
    }

    /// The zones that end after the last event, which was at `last`, or after the start if there was none.
    pub fn finish(&mut self, last: Time) -> &[Zone] {
        self.zones.clear();
        for group in self.alive.groups.drain(..) {
            let first = self.zones.len();
            self.program
                .close_cell(&group.set, Interval::end_gap(last, None), &mut self.zones);
            group.share(&mut self.zones, first);
        }
        let rest = Window {
            labels: &[],
            times: &[],
            before: last,
        };
        Runner::eventless(&self.program, &rest, 0, &mut self.zones);
        self.in_order()
    }

    fn in_order(&mut self) -> &[Zone] {
        if self.order == Order::ByEnd {
            self.zones
                .sort_unstable_by_key(|zone| (zone.end().low, *zone));
        }
        &self.zones
    }

    #[inline(never)]
    fn read(&mut self, window: Window<'_>) -> Result<()> {
        self.resume(window)?;
        let (program, skips, len) = (&*self.program, self.skips.as_ref(), window.times.len());
        if program.may_end_at_once() {
            (0..len).for_each(|first| Runner::eventless(program, &window, first, &mut self.zones));
        }
        let is_empty_language = skips.is_some_and(|skips| skips.table.min_events.is_none());
        let passed = self.sieve.sift(window, &self.runner.symbols);
        // The starts from here on have been tried or skipped. Testing each start against this, and
        // not computing the next from it, lets the processor overlap one trial with the next.
        let mut done = if is_empty_language { 0 } else { len };
        for (block, &(mut starts)) in passed.iter().enumerate().rev() {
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
        let end = Interval::end_gap(window.before, window.times.first().copied());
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
