//! The trials of one key on the `stopwatch` path, each of which is only a state and an age.

use super::found::Event;
use crate::model::StateId;
use std::collections::VecDeque;

#[derive(Clone, Debug)]
pub(super) struct Waiting {
    pub first: Event,
    /// When its clock was 0, in half ticks.
    pub zero: i64,
    pub has_matched: bool,
}

/// So many consecutive trials of a queue that are in one state.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch {
    pub state: StateId,
    pub trials: usize,
}

/// The trials of one key, oldest first.
#[derive(Clone, Debug, Default)]
pub(super) struct Queue {
    pub trials: VecDeque<Waiting>,
    pub stretches: Vec<Stretch>,
}

impl Queue {
    pub fn bytes(&self) -> usize {
        self.trials.len() * size_of::<Waiting>()
    }

    /// Adds a trial, which [`Queue::extend`] must then give a state.
    #[inline(always)]
    pub fn push(&mut self, first: &Event, zero: i64) {
        // Most keys only ever have one.
        if self.trials.capacity() == 0 {
            self.trials.reserve_exact(1);
            self.stretches.reserve_exact(1);
        }
        self.trials.push_back(Waiting {
            first: first.clone(),
            zero,
            has_matched: false,
        });
    }

    /// How many of the `trials` from `at` on had their clock at 0 by `instant`.
    #[inline]
    pub fn count_from(&self, instant: i64, at: usize, trials: usize) -> usize {
        let is_old = |index: usize| self.trials[at + index].zero <= instant;
        if trials == 0 || !is_old(0) {
            return 0;
        } else if is_old(trials - 1) {
            return trials;
        }
        // The clocks were started in order, so the whole queue can be searched.
        self.trials.partition_point(|trial| trial.zero <= instant) - at
    }

    #[inline]
    pub fn remove(&mut self, at: usize, count: usize) {
        match (at, count) {
            (_, 0) => {}
            (0, 1) => _ = self.trials.pop_front(),
            _ => _ = self.trials.drain(at..at + count),
        }
    }

    /// Says that the next so many trials are in `state`.
    #[inline]
    pub fn extend(&mut self, state: StateId, trials: usize) {
        match self.stretches.last_mut() {
            Some(last) if last.state == state => last.trials += trials,
            _ if trials > 0 => self.stretches.push(Stretch { state, trials }),
            _ => {}
        }
    }
}
