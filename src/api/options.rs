//! How to match, and which skip table to build.

use super::Word;
use crate::analysis;
use crate::error::{Error, Result};
use crate::model::{self, Time};
use crate::pipeline::{self, Detail, End, Question, Request};

/// What a match may do with events that have the same time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ties {
    /// It holds all of them or none, as an interval of time does.
    Together,
    /// It may begin or end between two of them, in the order of the log.
    Ordered,
}

/// What [`Pattern::list`](super::Pattern::list) gives an entry for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum List {
    /// Each run of events that has a zone.
    Matches,
    /// Each event that begins a match, with the shortest such match.
    Shortest,
    /// Each group of matches that are joined by shared events.
    Episodes,
}

/// A way to find the match set. All give the same zones.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// Whichever is expected to be fastest. The choice may change between releases.
    #[default]
    Auto,
    /// Tries every start.
    Naive,
    /// Follows all starts at once, from left to right.
    Online,
    /// Timed Boyer-Moore: skips the starts that a trial has ruled out.
    BoyerMoore,
}

/// How sets of clock values are represented while a skip table is built. Both give the same table,
/// unless the work budget runs out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Abstraction {
    /// Clock zones, whose number does not grow with the constants in the guards.
    #[default]
    Zones,
    /// Clock regions.
    Regions,
}

impl Abstraction {
    pub(super) fn inner(self) -> analysis::Abstraction {
        match self {
            Abstraction::Zones => analysis::Abstraction::Zones,
            Abstraction::Regions => analysis::Abstraction::Regions,
        }
    }
}

/// Options for [`Pattern::find`](super::Pattern::find) and the other ways to match.
#[derive(Clone, Debug)]
#[must_use]
pub struct MatchOptions {
    pub(super) algorithm: Algorithm,
    pub(super) delta1: bool,
    pub(super) abstraction: Abstraction,
    pub(super) max_zones: usize,
    ties: Option<model::Ties>,
    pub(super) end: End,
    pub(super) changes: bool,
}

impl Default for MatchOptions {
    fn default() -> Self {
        MatchOptions {
            algorithm: Algorithm::default(),
            delta1: false,
            abstraction: Abstraction::default(),
            max_zones: 1_000_000,
            ties: None,
            end: End::Unsaid,
            changes: false,
        }
    }
}

impl MatchOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// The algorithm; [`Algorithm::Auto`] by default.
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Self { algorithm, ..self }
    }

    /// Whether Boyer-Moore also skips by the last event that it read (Δ1); off by default.
    pub fn delta1(self, delta1: bool) -> Self {
        Self { delta1, ..self }
    }

    /// How Boyer-Moore's skip table is built; on zones by default.
    pub fn abstraction(self, abstraction: Abstraction) -> Self {
        Self {
            abstraction,
            ..self
        }
    }

    /// The most zones that `find` keeps, or entries that `list` does; 1,000,000 by default. A match set can be quadratic in the
    /// word, and a larger one is an error of the kind [`Limit`](crate::ErrorKind::Limit).
    pub fn max_zones(self, max_zones: usize) -> Self {
        Self { max_zones, ..self }
    }

    /// By default ties stay together for zones, and are ordered for lists.
    pub fn ties(self, ties: Ties) -> Self {
        let ties = Some(match ties {
            Ties::Together => model::Ties::Together,
            Ties::Ordered => model::Ties::Ordered,
        });
        Self { ties, ..self }
    }

    /// The latest t'. Later events are left out. By default time runs on for ever.
    pub fn end(self, end: Time) -> Self {
        let end = End::At(end);
        Self { end, ..self }
    }

    /// Makes the time of the word's last event the latest t'.
    pub fn end_at_last_event(self) -> Self {
        let end = End::Last;
        Self { end, ..self }
    }

    /// Whether to keep only the events whose name differs from the one before under their key.
    pub fn changes(self, changes: bool) -> Self {
        Self { changes, ..self }
    }

    pub(super) fn search(&self) -> pipeline::Search {
        pipeline::Search {
            algorithm: match self.algorithm {
                Algorithm::Auto => pipeline::Algorithm::Auto,
                Algorithm::Naive => pipeline::Algorithm::Naive,
                Algorithm::Online => pipeline::Algorithm::Online,
                Algorithm::BoyerMoore => pipeline::Algorithm::BoyerMoore,
            },
            delta1: self.delta1,
            abstraction: self.abstraction.inner(),
            any_order: true,
            stopwatch: None,
        }
    }

    pub(super) fn request(&self, question: Question, word: &Word) -> Request {
        Request {
            ties: self.ties,
            per: word.per.clone(),
            changes: self.changes,
            ..Request::new(question, Detail::Rows)
        }
    }

    /// The meaning of a match, for what works on the word as it is.
    pub(super) fn semantics(&self, word: &Word) -> Result<model::Semantics> {
        let last = word.events.time_before(word.len());
        let end = match self.end {
            End::Unsaid => None,
            End::Last => Some(word.facts.last.map_or(last, |ignored| ignored.max(last))),
            End::At(end) => Some(end),
        };
        let is_cut = end.is_some_and(|end| end < last || end > model::latest_time(word.start()));
        if self.changes || is_cut || !word.per.is_empty() {
            return Err(Error::invalid(
                "a trace or an explanation takes the word as it is: without keys, without `changes`, and with an end no earlier than its last event",
            ));
        }
        let ties = self.ties.unwrap_or_default();
        Ok(model::Semantics { ties, end })
    }
}

/// Options for [`Pattern::skip_table`](super::Pattern::skip_table).
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct TableOptions {
    pub(super) abstraction: Abstraction,
    ties: bool,
    ordered_ties: bool,
}

impl TableOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// How the table is built; on zones by default.
    pub fn abstraction(self, abstraction: Abstraction) -> Self {
        Self {
            abstraction,
            ..self
        }
    }

    /// Whether the table must hold for words in which two events have the same time; off by default.
    pub fn ties(self, ties: bool) -> Self {
        Self { ties, ..self }
    }

    /// Whether the table must hold for [`Ties::Ordered`], and so for any word; off by default.
    pub fn ordered_ties(self, ordered_ties: bool) -> Self {
        Self {
            ordered_ties,
            ..self
        }
    }

    pub(super) fn delays(&self) -> model::Delays {
        match (self.ordered_ties, self.ties) {
            (true, _) => model::Delays::Ordered,
            (false, true) => model::Delays::NonNegative,
            (false, false) => model::Delays::Positive,
        }
    }
}
