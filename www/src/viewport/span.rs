//! Stretches of time on an axis. They stay in exact ticks, and become floats only as parts of their length.

use serde::{Deserialize, Serialize};
use tickmatch::internals::model::{Bound, Interval, Time};

const UNIT: i64 = Time::TICKS_PER_UNIT;
/// Beyond every time and constant, and near enough that any two positions can be subtracted.
const FARTHEST: i64 = 4_600_000_000 * UNIT;
const SHORTEST: f64 = 20.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Span {
    pub from: i64,
    pub to: i64,
}

impl Span {
    /// `length` ticks from `from`, moved and stretched as needed to be a possible view.
    pub fn of_length(from: i64, length: f64) -> Span {
        let length = length.clamp(SHORTEST, FARTHEST as f64) as i64;
        let from = from.clamp(-FARTHEST, FARTHEST - length);
        Span {
            from,
            to: from + length,
        }
    }

    /// From `from` to `to`, with a part of that length added at each end.
    pub fn around(from: Time, to: Time, margin: f64) -> Span {
        let length = if to > from {
            to.ticks().saturating_sub(from.ticks())
        } else {
            UNIT
        } as f64;
        Span::of_length(
            from.ticks().saturating_sub((length * margin) as i64),
            length * (1.0 + 2.0 * margin),
        )
    }

    pub fn start(self) -> Time {
        Time::from_ticks(self.from)
    }

    pub fn end(self) -> Time {
        Time::from_ticks(self.to)
    }

    pub fn length(self) -> f64 {
        (self.to - self.from) as f64
    }

    /// Where a time lies: 0 at the start, 1 at the end.
    pub fn part(self, time: Time) -> f64 {
        time.ticks().saturating_sub(self.from) as f64 / self.length()
    }

    pub fn contains(self, time: Time) -> bool {
        (self.from..=self.to).contains(&time.ticks())
    }

    pub fn time_at(self, part: f64) -> Time {
        Time::from_ticks(
            self.from
                .saturating_add((part * self.length()) as i64)
                .clamp(-FARTHEST, FARTHEST),
        )
    }

    /// The time with the fewest digits within `slack` of `part`.
    pub fn round_time_at(self, part: f64, slack: f64) -> Time {
        let bound = |part: f64| Bound {
            time: self.time_at(part),
            closed: true,
        };
        Interval::new(bound(part - slack), Some(bound(part + slack)))
            .roundest()
            .unwrap_or(self.time_at(part))
    }

    /// Moved on by a part of its length.
    pub fn panned(self, part: f64) -> Span {
        Span::of_length(self.time_at(part).ticks(), self.length())
    }

    /// `factor` times as large on the screen, with the time at `part` staying put.
    pub fn zoomed(self, part: f64, factor: f64) -> Span {
        let length = (self.length() / factor).clamp(SHORTEST, FARTHEST as f64);
        Span::of_length(
            self.time_at(part)
                .ticks()
                .saturating_sub((part * length) as i64),
            length,
        )
    }

    /// Moved just far enough to hold `time`.
    pub fn following(self, time: Time) -> Span {
        match self.part(time) {
            part if part < 0.0 => self.panned(part - 0.05),
            part if part > 1.0 => self.panned(part - 0.95),
            _ => self,
        }
    }

    /// Itself if the stretch is in view and large enough to see; otherwise a view round the stretch.
    pub fn revealing(self, from: Time, to: Time) -> Span {
        let part = self.part(to) - self.part(from);
        if (part > 0.0 && part < 0.01) || part > 1.0 {
            Span::around(from, to, if part > 1.0 { 0.1 } else { 1.0 })
        } else if self.contains(from) && self.contains(to) {
            self
        } else {
            self.panned(self.part(from) + part / 2.0 - 0.5)
        }
    }
}
