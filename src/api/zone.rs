//! Zones and their intervals.

use crate::model::{self, Bound, Time};
use serde::ser::{Serialize, SerializeStruct, Serializer};
use std::fmt;

/// The matches (t, t') whose start, end and duration lie in three intervals.
///
/// A zone is never empty, and all six bounds are tight. Zones are ordered by their earliest start,
/// then by their earliest end. They serialize as `tickmatch --format json` prints them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Zone(pub(super) model::Zone);

impl Zone {
    /// The values of t.
    pub fn start(&self) -> Interval {
        Interval(self.0.start())
    }

    /// The values of t'.
    pub fn end(&self) -> Interval {
        Interval(self.0.end())
    }

    /// The values of t' - t.
    pub fn duration(&self) -> Interval {
        Interval(self.0.duration())
    }

    /// Whether the segment from `start` to `end` is one of these matches.
    pub fn contains(&self, start: Time, end: Time) -> bool {
        self.0.contains(start, end)
    }
}

/// Such as `t in [0, 1), t' in (1, 2], t' - t in (0, 2]`.
impl fmt::Display for Zone {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (start, end, duration) = (self.start(), self.end(), self.duration());
        write!(f, "t in {start}, t' in {end}, t' - t in {duration}")
    }
}

impl fmt::Debug for Zone {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Zone({self})")
    }
}

impl Serialize for Zone {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut fields = serializer.serialize_struct("Zone", 3)?;
        fields.serialize_field("start", &self.start())?;
        fields.serialize_field("end", &self.end())?;
        fields.serialize_field("duration", &self.duration())?;
        fields.end()
    }
}

/// An interval of time that is not empty and has a lower end.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Interval(model::Interval);

impl Interval {
    /// The lower end.
    pub fn lower(&self) -> Bound {
        self.0.lower()
    }

    /// The upper end, unless the interval goes on for ever.
    pub fn upper(&self) -> Option<Bound> {
        self.0.upper()
    }

    /// Whether `time` lies inside.
    pub fn contains(&self, time: Time) -> bool {
        self.0.contains(time)
    }
}

/// Such as `[0, 1.5)` or `(2, inf)`.
impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Bound { time, closed } = self.lower();
        write!(f, "{}{time}, ", if closed { '[' } else { '(' })?;
        match self.upper() {
            Some(Bound { time, closed }) => write!(f, "{time}{}", if closed { ']' } else { ')' }),
            None => f.write_str("inf)"),
        }
    }
}

impl fmt::Debug for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl Serialize for Interval {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (lower, upper) = (self.lower(), self.upper());
        let mut fields = serializer.serialize_struct("Interval", 4)?;
        fields.serialize_field("lower", &lower.time)?;
        fields.serialize_field("lower_closed", &lower.closed)?;
        fields.serialize_field("upper", &upper.map(|upper| upper.time))?;
        fields.serialize_field("upper_closed", &upper.is_some_and(|upper| upper.closed))?;
        fields.end()
    }
}
