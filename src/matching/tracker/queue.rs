//! The trials of one key on the `stopwatch` path, each of which is only a state and an age.

use super::found::Event;
use crate::model::{IdVec, StateId};
use std::collections::VecDeque;

/// So many trials are looked at in turn before a binary search.
const FEW: usize = 8;

#[derive(Clone, Debug)]
pub(super) struct Waiting {
    pub first: Event,
    /// When its clock was 0, in half ticks.
    pub zero: i64,
    pub has_matched: bool,
}

/// So many consecutive trials of a queue that every event treats alike.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch {
    /// The state of the oldest.
    pub state: StateId,
    pub trials: usize,
    /// Whether each is one state behind the one before, as in a count. If not, all are in one state.
    pub is_stair: bool,
}

impl Stretch {
    #[inline]
    pub fn flat(state: StateId, trials: usize) -> Stretch {
        Stretch {
            state,
            trials,
            is_stair: false,
        }
    }

    /// The trials from the one at `from` on, but at most `count`.
    #[inline]
    pub fn part(self, from: usize, count: usize) -> Stretch {
        let trials = count.min(self.trials - from);
        let behind = if self.is_stair && trials > 0 { from } else { 0 };
        Stretch {
            state: StateId::new(self.state.index() - behind),
            trials,
            is_stair: self.is_stair && trials > 1,
        }
    }

    /// Whether `next` would be the next steps down.
    #[inline]
    fn descends_to(self, next: Stretch) -> bool {
        let may_be_stair = |own: Stretch| own.is_stair || own.trials == 1;
        self.state.index() == next.state.index() + self.trials
            && may_be_stair(self)
            && may_be_stair(next)
    }
}

/// For each state, how many states from it downwards differ only in their place along a chain. No
/// stair is longer.
pub(super) type Chains = IdVec<StateId, usize>;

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
        // Mostly just a few have grown so old. The clocks were started in order, so the whole
        // queue can be searched for more.
        (1..trials.min(FEW))
            .find(|&index| !is_old(index))
            .unwrap_or_else(|| self.trials.partition_point(|trial| trial.zero <= instant) - at)
    }

    #[inline]
    pub fn remove(&mut self, at: usize, count: usize) {
        match (at, count) {
            (_, 0) => {}
            (0, 1) => _ = self.trials.pop_front(),
            _ => _ = self.trials.drain(at..at + count),
        }
    }

    /// Gives the next trials their states.
    #[inline(always)]
    pub fn extend(&mut self, mut stretch: Stretch, chains: &Chains) {
        while stretch.trials > 0 {
            let most = if stretch.is_stair {
                chains[stretch.state]
            } else {
                stretch.trials
            };
            let next = stretch.part(0, most);
            match self.stretches.last_mut() {
                Some(last) if last.state == next.state && !last.is_stair && !next.is_stair => {
                    last.trials += next.trials
                }
                Some(last)
                    if last.descends_to(next)
                        && last.trials + next.trials <= chains[last.state] =>
                {
                    (last.trials, last.is_stair) = (last.trials + next.trials, true);
                }
                _ => self.stretches.push(next),
            }
            stretch = stretch.part(next.trials, usize::MAX);
        }
    }
}
