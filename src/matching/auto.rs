//! The zones of one word as it streams, by whichever matcher suits the moment.
//!
//! The [`Stream`] skips starts and steps a trial in a few instructions, but it steps every live
//! trial at every event. The [`Tracker`] takes far longer over a step, but lets the trials that only
//! wait sleep. So the stream hands its trials over when many are alive, and gets them back if too
//! few of them sleep. The choice rests on counts of steps, so it is the same on every machine.

use super::tracker::{Found, Goal, Plan};
use super::{Event, Order, Program, Skips, Stats, Stream, Tracker};
use crate::error::{Error, Result};
use crate::model::{Symbol, Ties, Time, Word, Zone};
use std::ops::Range;
use std::sync::Arc;

/// The choice is made again after so many events.
const BLOCK: usize = 1024;
/// The tracker's first block is shorter, so that little is lost if it is the wrong choice.
const FIRST_BLOCK: usize = 32;
/// One step of the tracker costs about so many of the stream's.
const TRACKER_STEP: u64 = 32;

#[derive(Clone, Debug)]
pub struct Auto {
    plan: Plan,
    order: Order,
    stream: Stream,
    /// While there is one, it has the live trials.
    tracker: Option<Tracker>,
    /// The work of the trackers so far.
    tracked: Stats,
    /// Blocks to let pass before the next try, and how many after a try that fails.
    pause: u32,
    next_pause: u32,
    symbols: Vec<Symbol>,
    zones: Vec<Zone>,
}

impl Auto {
    /// The table must allow the delays of any word.
    pub fn new(program: &Arc<Program>, skips: Skips, ties: Ties, order: Order) -> Auto {
        Auto {
            plan: Plan::new(program, Goal::Zones, ties),
            order,
            stream: Stream::new(program.clone(), Some(skips), ties, order),
            tracker: None,
            tracked: Stats::default(),
            pause: 0,
            next_pause: 16,
            symbols: Vec::new(),
            zones: Vec::new(),
        }
    }

    pub fn stats(&self) -> Stats {
        let now = self
            .tracker
            .as_ref()
            .map(Tracker::stats)
            .unwrap_or_default();
        self.stream.stats() + self.tracked + now
    }

    /// As [`Stream::feed`].
    pub fn feed<E: From<Error>>(
        &mut self,
        word: &Word,
        sink: impl FnMut(&[Zone]) -> Result<(), E>,
    ) -> Result<(), E> {
        self.feed_part(word, 0..word.len(), sink)
    }

    /// As [`Auto::feed`], for the next `part` of a word that does not slide in between.
    pub fn feed_part<E: From<Error>>(
        &mut self,
        word: &Word,
        part: Range<usize>,
        mut sink: impl FnMut(&[Zone]) -> Result<(), E>,
    ) -> Result<(), E> {
        let (mut from, mut size) = (part.start, BLOCK);
        while from < part.end {
            let (block, before) = (from..part.end.min(from + size), self.stats());
            (from, size) = (block.end, BLOCK);
            if self.tracker.is_some() {
                self.track(word, block.clone(), &mut sink)?;
            } else {
                self.stream.feed_part(word, block.clone(), &mut sink)?;
            }
            let (steps, events) = (
                self.stats().events_read - before.events_read,
                block.len() as u64,
            );
            self.pause = self.pause.saturating_sub(1);
            match &self.tracker {
                None if self.pause == 0 && steps > TRACKER_STEP * events => {
                    self.hand_over(word.time_before(block.end));
                    size = FIRST_BLOCK;
                }
                Some(tracker) if TRACKER_STEP * steps > tracker.live_trials() as u64 * events => {
                    self.hand_over(word.time_before(block.end));
                    (self.pause, self.next_pause) =
                        (self.next_pause, self.next_pause.saturating_mul(2));
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Moves the live trials to the other matcher. The last event was at `last`.
    pub fn hand_over(&mut self, last: Time) {
        if let Some(tracker) = self.tracker.take() {
            self.tracked = self.tracked + tracker.stats();
            self.stream.adopt(tracker.into_live_trials());
        } else {
            let tracker = self.tracker.insert(Tracker::new(self.plan.clone(), last));
            tracker.adopt(self.stream.take_live_trials(), last);
        }
    }

    /// As [`Stream::finish_at`].
    pub fn finish(&mut self, last: Time, end: Option<Time>) -> &[Zone] {
        if self.tracker.is_some() {
            self.hand_over(last);
        }
        self.stream.finish_at(last, end)
    }

    fn track<E: From<Error>>(
        &mut self,
        word: &Word,
        events: Range<usize>,
        sink: &mut impl FnMut(&[Zone]) -> Result<(), E>,
    ) -> Result<(), E> {
        let Some(tracker) = &mut self.tracker else {
            return Ok(());
        };
        self.symbols.extend(
            self.plan
                .program
                .symbols(&word.names()[self.symbols.len()..]),
        );
        for index in events {
            let (symbol, time) = (
                self.symbols[word.labels()[index] as usize],
                word.times()[index],
            );
            tracker.read(None, symbol, time, || Event::new(0, 0, time, None))?;
            if tracker.found().is_empty() {
                continue;
            }
            self.zones.clear();
            self.zones
                .extend(tracker.found().drain(..).filter_map(|found| match found {
                    Found::Zone(_, zone) => Some(zone),
                    _ => None,
                }));
            self.order.arrange(&mut self.zones);
            sink(&self.zones)?;
        }
        Ok(())
    }
}
