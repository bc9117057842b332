//! What a key keeps for its results: the episodes that may still grow, and its recent events.

use super::found::{Event, Span};
use std::collections::VecDeque;

/// The events of a span that are given at each of its ends.
const END_LINES: usize = 100;
/// A longer history loses events in its middle.
const HISTORY: usize = 10 * END_LINES;

#[derive(Clone, Debug)]
pub(super) struct Episode {
    pub first: Event,
    pub last: Event,
    pub matches: u64,
    pub lead: Box<Span>,
}

/// In order, and with no event in common.
#[derive(Clone, Debug, Default)]
pub(super) struct Episodes(VecDeque<Episode>);

impl Episodes {
    /// Adds `found`, which joins the events from `first` on, and ends no earlier than any match
    /// before it. Returns whether it opens an episode.
    pub fn add(&mut self, first: &Event, found: &Span) -> bool {
        let mut joined: Option<Episode> = None;
        while let Some(earlier) = self.0.pop_back_if(|last| last.last.rank >= first.rank) {
            let matches = earlier.matches + joined.map_or(0, |later| later.matches);
            joined = Some(Episode { matches, ..earlier });
        }
        let opens = joined.is_none();
        let mut episode = joined.unwrap_or_else(|| Episode {
            first: first.clone(),
            last: Event::default(),
            matches: 0,
            lead: Box::new(found.clone()),
        });
        if first.rank < episode.first.rank {
            episode.first = first.clone();
        }
        (episode.last, episode.matches) = (found.last.clone(), episode.matches + 1);
        self.0.reserve_exact(usize::from(self.0.is_empty()));
        self.0.push_back(episode);
        opens
    }

    pub fn first(&self) -> Option<&Episode> {
        self.0.front()
    }

    pub fn last(&self) -> Option<&Episode> {
        self.0.back()
    }

    /// The first episode, if it ends before the event of this rank.
    pub fn take_before(&mut self, rank: u64) -> Option<Episode> {
        self.0.pop_front_if(|episode| episode.last.rank < rank)
    }
}

/// The events that a result may still need, in order.
#[derive(Clone, Debug, Default)]
pub(super) struct History(VecDeque<Event>);

impl History {
    pub fn push(&mut self, event: Event) {
        if self.0.len() == HISTORY {
            self.0.drain(END_LINES..HISTORY / 2);
        }
        self.0.reserve_exact(usize::from(self.0.is_empty()));
        self.0.push_back(event);
    }

    pub fn forget_before(&mut self, rank: u64) {
        while self.0.pop_front_if(|event| event.rank < rank).is_some() {}
    }

    /// The ends of `span`, and the events that are known near them.
    pub fn lines(&self, span: &Span) -> Vec<Event> {
        let (first, last) = (span.first.rank, span.last.rank);
        if first == last {
            return vec![span.first.clone()];
        }
        let index = |rank: u64| self.0.partition_point(|event| event.rank < rank);
        let head_end = last.min(first + END_LINES as u64);
        let tail_start = head_end.max((last + 1).saturating_sub(END_LINES as u64));
        let head = self.0.range(index(first + 1)..index(head_end));
        let tail = self.0.range(index(tail_start)..index(last));
        let all = [&span.first].into_iter().chain(head).chain(tail);
        all.chain([&span.last]).cloned().collect()
    }
}
