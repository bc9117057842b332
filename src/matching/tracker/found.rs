//! What a tracker finds.

use crate::model::{Time, Zone};
use std::sync::Arc;

/// How the log wrote an event.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Source {
    /// The time alone.
    pub stamp: Box<str>,
    /// The whole line or record.
    pub text: Box<str>,
}

/// An event, as a result names it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Event {
    /// Its index among all the events of the log.
    pub position: u64,
    pub line: u64,
    pub time: Time,
    pub source: Option<Arc<Source>>,
    /// Its index among the events of its key, from when that key last had no live run.
    pub(super) rank: u64,
}

impl Event {
    pub fn new(position: u64, line: u64, time: Time, source: Option<Arc<Source>>) -> Event {
        Event {
            position,
            line,
            time,
            source,
            rank: 0,
        }
    }
}

/// Consecutive events of one key.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Span {
    pub key: Option<Arc<str>>,
    pub first: Event,
    pub last: Event,
    /// Its events in order, if they were asked for. A long span lacks some in the middle.
    pub lines: Vec<Event>,
}

impl Span {
    /// How many events it has.
    pub fn events(&self) -> u64 {
        self.last.rank - self.first.rank + 1
    }

    pub fn duration(&self) -> Time {
        Time::from_ticks(self.last.time.ticks() - self.first.time.ticks())
    }

    /// How many of its events lie between two of its `lines`.
    pub(crate) fn events_between(earlier: &Event, later: &Event) -> u64 {
        later.rank - earlier.rank - 1
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Found {
    Zone(Option<Arc<str>>, Zone),
    Match {
        span: Span,
        /// Whether matches are joined into episodes, and this one shares no event with an earlier one.
        opens_episode: bool,
    },
    Episode {
        span: Span,
        /// How many of the matches that were found it joins.
        matches: u64,
        /// The match that opened it.
        lead: Box<Span>,
    },
}
