//! The trials of one key, in order of their first events.
//!
//! Older trials mostly wake first. While that holds, those that are due are the first few, and an
//! event costs nothing for the rest.

use super::NEVER;
use super::episodes::{Episodes, History};
use super::found::Event;
use super::outlook::Symbols;
use super::queue::Queue;
use crate::matching::{Configurations, NOT_RESET};
use crate::model::{Interval, StateId, Symbol};
use std::collections::VecDeque;
use std::sync::Arc;

/// A trial whose configurations differ from another's only in t, once no clock runs from t.
#[derive(Clone, Debug)]
pub(super) struct Follower {
    pub first: Event,
    pub start: Interval,
}

/// The runs that began with one event.
#[derive(Clone, Debug)]
pub(super) struct Trial {
    pub first: Event,
    /// Empty once the trial is over.
    pub set: Configurations,
    /// Later trials that it stands for.
    pub followers: Vec<Follower>,
    /// Up to `wake`, in half ticks, it ends no match, and these events leave it as it is.
    pub idle: Symbols,
    pub wake: i64,
    /// Whether its match that ends with the last event has been reported.
    pub is_reported: bool,
    pub has_matched: bool,
}

impl Trial {
    pub fn new(first: Event, set: Configurations) -> Trial {
        Trial {
            first,
            set,
            followers: Vec::new(),
            idle: Symbols::NONE,
            wake: i64::MIN,
            is_reported: false,
            has_matched: false,
        }
    }

    pub fn is_over(&self) -> bool {
        self.set.is_empty()
    }

    #[inline]
    pub fn sleeps_through(&self, symbol: Option<Symbol>, now: i64) -> bool {
        now <= self.wake && symbol.is_none_or(|symbol| self.idle.contains(symbol))
    }

    pub fn bytes(&self) -> usize {
        size_of::<Trial>() + self.set.bytes() + size_of_val(self.followers.as_slice())
    }

    pub fn first_events(&self) -> impl Iterator<Item = &Event> {
        let followers = self.followers.iter().map(|follower| &follower.first);
        [&self.first].into_iter().chain(followers)
    }

    /// The values of t of all its configurations, if it can follow another trial.
    pub fn common_start(&self) -> Option<Interval> {
        let start = self.set.iter().next()?.start;
        let mut runs = self.set.iter();
        runs.all(|run| run.start == start && !run.resets.contains(&NOT_RESET))
            .then_some(start)
    }

    /// All that decides what it will do, but for t.
    pub fn future(&self) -> impl Iterator<Item = (bool, StateId, &[i64])> {
        let runs = self.set.iter();
        runs.map(|run| (self.is_reported, run.state, run.resets))
    }
}

#[derive(Clone, Debug)]
pub(super) struct Track {
    pub key: Option<Arc<str>>,
    pub trials: VecDeque<Trial>,
    /// In place of `trials`, on the fast path.
    pub queue: Queue,
    /// The key's last event.
    pub last: Event,
    /// The earliest `wake` of its trials.
    pub wake: i64,
    /// Events that are idle for every trial.
    idle: Symbols,
    wakes_in_order: bool,
    /// How many trials the last merging left.
    pub merged_to: usize,
    pub episodes: Episodes,
    pub history: History,
}

impl Default for Track {
    fn default() -> Track {
        Track {
            key: None,
            trials: VecDeque::new(),
            queue: Queue::default(),
            last: Event::default(),
            wake: NEVER,
            idle: Symbols::ALL,
            wakes_in_order: true,
            merged_to: 0,
            episodes: Episodes::default(),
            history: History::default(),
        }
    }
}

impl Track {
    /// Readies a track with no trials for another key.
    pub fn reset(&mut self) {
        (self.key, self.last, self.merged_to) = (None, Event::default(), 0);
        self.trials.shrink_to(16);
        self.queue.trials.shrink_to(16);
        self.summarize(0);
    }

    /// The first event of its oldest trial.
    #[inline]
    pub fn oldest(&self) -> Option<&Event> {
        let queued = self.queue.trials.front().map(|trial| &trial.first);
        queued.or(self.trials.front().map(|trial| &trial.first))
    }

    pub fn first_events(&self) -> impl Iterator<Item = &Event> {
        let queued = self.queue.trials.iter().map(|trial| &trial.first);
        queued.chain(self.trials.iter().flat_map(Trial::first_events))
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.trials.is_empty() && self.queue.trials.is_empty()
    }

    /// How many trials from the first on hold all that do not sleep through an event, or through
    /// the mere passing of time.
    #[inline]
    pub fn due(&self, symbol: Option<Symbol>, now: i64) -> usize {
        if symbol.is_some_and(|symbol| !self.idle.contains(symbol)) {
            self.trials.len()
        } else if now <= self.wake {
            0
        } else if self.wakes_in_order {
            let trials = self.trials.iter();
            trials.take_while(|trial| trial.wake < now).count()
        } else {
            self.trials.len()
        }
    }

    #[inline]
    pub fn push(&mut self, trial: Trial) {
        self.wakes_in_order &= self
            .trials
            .back()
            .is_none_or(|last| last.wake <= trial.wake);
        (self.wake, self.idle) = (self.wake.min(trial.wake), self.idle.intersect(trial.idle));
        self.trials.push_back(trial);
    }

    /// Brings `wake` and the like up to date after the first `changed` trials have changed. If
    /// there are others, they must have been in order of waking.
    #[inline]
    pub fn summarize(&mut self, changed: usize) {
        if changed == self.trials.len() {
            (self.idle, self.wakes_in_order) = (Symbols::ALL, true);
        }
        let mut before = i64::MIN;
        self.wake = NEVER;
        for trial in self.trials.iter().take(changed + 1) {
            self.wakes_in_order &= before <= trial.wake;
            (self.wake, self.idle) = (self.wake.min(trial.wake), self.idle.intersect(trial.idle));
            before = trial.wake;
        }
    }
}
