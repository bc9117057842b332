//! A comparison as JSON and the public APIs give it. These shapes must keep working.

use crate::model::Time;
use serde::{Deserialize, Serialize};

/// Whether two patterns accept the same segments.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// A segment that tells them apart, with as few events as possible, if one was found.
    pub witness: Option<Witness>,
    /// If the work budget ran out: they agree on all segments of up to so many events. It is `None` if
    /// the answer holds for every length.
    pub up_to_events: Option<usize>,
}

/// A segment from 0 to `end` that only one of two patterns accepts.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Witness {
    /// The name and the time of each event. All lie strictly between 0 and the end.
    pub events: Vec<(String, Time)>,
    /// When the segment ends.
    pub end: Time,
    /// The pattern that accepts it.
    pub accepted_by: Side,
}

/// One of the two patterns of a comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Side {
    /// The pattern that was asked.
    First,
    /// The pattern that it was compared with.
    Second,
}
