//! Matching while the word arrives: the online algorithm, and Boyer-Moore in a sliding window.
//!
//! Within a window, starts are tried from the right, with skips. A trial that is alive at the end
//! of the window has reached its states all the same, so its skip holds; it is put aside and goes
//! on in the next window. No event is kept. With windows of one event this is the paper's online
//! algorithm.

use super::configurations::Configurations;
use super::program::{Program, too_many_runs};
use super::trial::{Ending, Runner, Skips, Stats};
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
    /// The trials that were alive at the last event.
    alive: Vec<Configurations>,
    spare: Vec<Configurations>,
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
            alive: Vec::new(),
            spare: Vec::new(),
            zones: Vec::new(),
        }
    }

    /// Boyer-Moore in a sliding window. The table must allow ties, as the word is not known.
    pub fn skipping(program: Arc<Program>, skips: Skips, order: Order) -> Stream {
        Stream {
            skips: Some(skips),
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
            let size = (CELLS_PER_WINDOW / (self.alive.len() + WINDOW)).clamp(1, self.window);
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
        for set in self.alive.drain(..) {
            self.program
                .close_cell(&set, Interval::end_gap(last, None), &mut self.zones);
        }
        let rest = Window {
            labels: &[],
            times: &[],
            before: last,
        };
        self.runner
            .eventless(&self.program, rest, 0, &mut self.zones);
        self.in_order()
    }

    fn in_order(&mut self) -> &[Zone] {
        if self.order == Order::ByEnd {
            self.zones
                .sort_unstable_by_key(|zone| (zone.end().low, *zone));
        }
        &self.zones
    }

    fn read(&mut self, window: Window<'_>) -> Result<()> {
        self.resume(window)?;
        let program = &*self.program;
        if program.may_end_at_once() {
            for first in 0..window.times.len() {
                self.runner
                    .eventless(program, window, first, &mut self.zones);
            }
        }
        let mut next = window.times.len().checked_sub(1);
        while let Some(first) = next {
            let trial =
                self.runner
                    .trial(program, window, first, self.skips.as_ref(), &mut self.zones)?;
            if trial.ending == Ending::EndOfWord {
                let blank = self
                    .spare
                    .pop()
                    .unwrap_or_else(|| program.no_configurations());
                self.alive
                    .push(std::mem::replace(&mut self.runner.set, blank));
            }
            next = first.checked_sub(trial.skip.by);
        }
        if self.alive.iter().map(Configurations::bytes).sum::<usize>() > limits::CONFIGURATION_BYTES
        {
            return Err(too_many_runs(window.last_time()));
        }
        Ok(())
    }

    /// Takes the trials that are alive through `window`.
    fn resume(&mut self, window: Window<'_>) -> Result<()> {
        let end = Interval::end_gap(window.before, window.times.first().copied());
        let mut kept = 0;
        for at in 0..self.alive.len() {
            self.program
                .close_cell(&self.alive[at], end, &mut self.zones);
            std::mem::swap(&mut self.runner.set, &mut self.alive[at]);
            let (_, ending) = self
                .runner
                .read(&self.program, window, 0, &mut self.zones)?;
            std::mem::swap(&mut self.runner.set, &mut self.alive[at]);
            if ending == Ending::EndOfWord {
                self.alive.swap(kept, at);
                kept += 1;
            }
        }
        self.spare.extend(
            self.alive
                .drain(kept..)
                .take(WINDOW.saturating_sub(self.spare.len())),
        );
        Ok(())
    }
}
