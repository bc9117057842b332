//! The two choices that the paper leaves open on a real log: whether a match may split events that
//! have one time, and whether the log has an end.

use super::{Interval, Time, Word};
use serde::{Deserialize, Serialize};

/// Whether a match may begin or end between two events that have the same time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Ties {
    /// A match holds all the events of one time or none of them, as in the paper.
    #[default]
    Together,
    /// A match may begin or end between two events of one time, in the order of the log.
    Ordered,
}

impl Ties {
    /// Where a match may start between an event at `from` and the next at `until`: `[from, until)`.
    /// If the two are tied that is empty, and with ordered ties it is their time.
    #[inline(always)]
    pub fn start_gap(self, from: Time, until: Option<Time>) -> Interval {
        self.or_point(Interval::start_gap(from, until), from)
    }

    /// Where a match may end between an event at `after` and the next at `until`: `(after, until]`.
    /// If the two are tied that is empty, and with ordered ties it is their time.
    #[inline(always)]
    pub fn end_gap(self, after: Time, until: Option<Time>) -> Interval {
        self.or_point(Interval::end_gap(after, until), after)
    }

    /// The matchers test whether a gap is empty in any case. Looking at the ties only after that same
    /// test makes them cost nothing on a gap that has a length.
    #[inline(always)]
    fn or_point(self, gap: Interval, time: Time) -> Interval {
        if gap.is_empty() {
            std::hint::cold_path();
            // The gap is also empty if the log ends before it begins, and that is no tie.
            if self == Ties::Ordered && gap.low == gap.high + 1 {
                return Interval::point(time);
            }
        }
        gap
    }
}

/// What counts as a match. The default is the paper's definition.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Semantics {
    pub ties: Ties,
    /// The latest t'. It counts as the time of one more event after the last, so no event may be
    /// later. Without it the last gap goes on for ever.
    pub end: Option<Time>,
}

impl Semantics {
    /// The time that closes the gap before the event at `index`, which may be the word's length.
    #[inline(always)]
    fn time_at(self, word: &Word, index: usize) -> Option<Time> {
        word.times().get(index).copied().or(self.end)
    }

    /// The values of t for a match whose first event is at `index`, which may be the word's length.
    pub fn start_gap(self, word: &Word, index: usize) -> Interval {
        (self.ties).start_gap(word.time_before(index), self.time_at(word, index))
    }

    /// The values of t' for a match that ends just before the event at `index`, which may be the
    /// word's length.
    pub fn end_gap(self, word: &Word, index: usize) -> Interval {
        (self.ties).end_gap(word.time_before(index), self.time_at(word, index))
    }
}

/// Which delays within a match an analysis allows to be 0. Each kind allows all that the ones before
/// it do, so its results hold for those too. A match without events always takes some time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Delays {
    /// No delay is 0, as in a word without ties.
    Positive,
    /// The delay between two events may be 0. The ones after t and before t' may not.
    NonNegative,
    /// Every delay may be 0, because ordered ties let a match begin or end at the time of an event.
    Ordered,
}

impl Delays {
    /// The delays that cover every word, for a word that is not known in advance.
    pub fn of_any_word(ties: Ties) -> Delays {
        match ties {
            Ties::Together => Delays::NonNegative,
            Ties::Ordered => Delays::Ordered,
        }
    }

    /// The fewest delays that cover the matches of `word`, which give the largest skips.
    pub fn of_word(word: &Word, semantics: Semantics) -> Delays {
        let times = word.times();
        let is_tied_at_an_end = !times.is_empty()
            && (times.first() == Some(&word.start()) || times.last().copied() == semantics.end);
        if word.has_ties() || (semantics.ties == Ties::Ordered && is_tied_at_an_end) {
            Delays::of_any_word(semantics.ties)
        } else {
            Delays::Positive
        }
    }
}
