//! Turns the matches of a track into results: counted, listed, or joined into episodes.

use super::found::{Event, Found, Span};
use super::track::Track;
use super::{Goal, Lines, Plan};
use crate::matching::Stats;

#[derive(Clone, Debug)]
pub(super) struct Findings {
    pub found: Vec<Found>,
    pub matches: u64,
    pub stats: Stats,
    goal: Goal,
    joins: bool,
    lists_matches: bool,
    lines: Lines,
}

impl Findings {
    pub fn new(plan: &Plan) -> Findings {
        Findings {
            found: Vec::new(),
            matches: 0,
            stats: Stats::default(),
            goal: plan.goal,
            joins: plan.joins,
            lists_matches: plan.lists_matches,
            lines: plan.lines,
        }
    }

    #[inline]
    pub fn only_counts(&self) -> bool {
        !self.joins && !self.lists_matches
    }

    /// Takes the match from `first` to the track's last event.
    pub fn report(&mut self, track: &mut Track, first: &Event) {
        self.matches += 1;
        if self.only_counts() {
            return;
        }
        let mut span = Span {
            key: track.key.clone(),
            first: if self.goal == Goal::Ends {
                &track.last
            } else {
                first
            }
            .clone(),
            last: track.last.clone(),
            lines: Vec::new(),
        };
        let opens_episode = self.joins && track.episodes.add(first, &span);
        if self.lines == Lines::OfMatches {
            span.lines = track.history.lines(&span);
        }
        if self.lists_matches {
            self.found.push(Found::Match {
                span,
                opens_episode,
            });
        }
    }

    /// Makes `event` the track's last.
    #[inline]
    pub fn record(&self, track: &mut Track, mut event: Event) {
        event.rank = track.last.rank + 1;
        if self.lines != Lines::None {
            track.history.push(event.clone());
        }
        track.last = event;
    }

    /// Reports the episodes that no trial can join any more, and forgets the events before the rest.
    #[inline(always)]
    pub fn release(&mut self, track: &mut Track) {
        if self.lines != Lines::None || track.episodes.first().is_some() {
            self.release_some(track);
        }
    }

    fn release_some(&mut self, track: &mut Track) {
        let oldest = track.oldest().map_or(u64::MAX, |first| first.rank);
        while let Some(episode) = track.episodes.take_before(oldest) {
            let mut span = Span {
                key: track.key.clone(),
                first: episode.first,
                last: episode.last,
                lines: Vec::new(),
            };
            if self.lines == Lines::OfEpisodes {
                span.lines = track.history.lines(&span);
            }
            self.found.push(Found::Episode {
                span,
                matches: episode.matches,
                lead: episode.lead,
            });
        }
        let pending = track.episodes.first().map(|episode| episode.first.rank);
        track
            .history
            .forget_before(oldest.min(pending.unwrap_or(oldest)));
    }
}
