//! The two choices that the paper leaves open on a real log: whether a match may split events that
//! have one time, and whether the log has an end.

use super::{Interval, Time};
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
        match self {
            Ties::Ordered if until == Some(from) => Interval::point(from),
            _ => Interval::start_gap(from, until),
        }
    }

    /// Where a match may end between an event at `after` and the next at `until`: `(after, until]`.
    /// If the two are tied that is empty, and with ordered ties it is their time.
    #[inline(always)]
    pub fn end_gap(self, after: Time, until: Option<Time>) -> Interval {
        match self {
            Ties::Ordered if until == Some(after) => Interval::point(after),
            _ => Interval::end_gap(after, until),
        }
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
