//! Intervals of time with open or closed ends.

use super::Time;
use serde::{Deserialize, Serialize};
use std::fmt;

/// One end of an interval.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Bound {
    /// Where the interval ends.
    pub time: Time,
    /// Whether `time` itself belongs to the interval.
    pub closed: bool,
}

/// An interval that is bounded below.
///
/// The ends are in half ticks: `2v` is the instant `v`, and `2v + 1` is the open gap between the
/// ticks `v` and `v + 1`. Every interval is then a closed range of integers, and intersecting two
/// is one `max` and one `min`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Interval {
    pub(crate) low: i64,
    pub(crate) high: i64,
}

impl Interval {
    /// The `high` of an interval with no upper end.
    pub(crate) const UNBOUNDED: i64 = i64::MAX;
    /// `[0, ∞)`: every value of a clock.
    pub(crate) const NON_NEGATIVE: Interval = Interval {
        low: 0,
        high: Self::UNBOUNDED,
    };
    /// `(0, ∞)`: every duration of a match.
    pub const POSITIVE: Interval = Interval {
        low: 1,
        high: Self::UNBOUNDED,
    };

    pub fn new(lower: Bound, upper: Option<Bound>) -> Interval {
        Interval {
            low: 2 * lower.time.0 + i64::from(!lower.closed),
            high: upper.map_or(Self::UNBOUNDED, |upper| {
                2 * upper.time.0 - i64::from(!upper.closed)
            }),
        }
    }

    /// `[time, time]`.
    #[inline(always)]
    pub fn point(time: Time) -> Interval {
        Interval {
            low: 2 * time.0,
            high: 2 * time.0,
        }
    }

    /// `[from, until)`: where a match may start between two events.
    #[inline(always)]
    pub fn start_gap(from: Time, until: Option<Time>) -> Interval {
        Interval {
            low: 2 * from.0,
            high: until.map_or(Self::UNBOUNDED, |until| 2 * until.0 - 1),
        }
    }

    /// `(after, until]`: where a match may end between two events.
    #[inline(always)]
    pub fn end_gap(after: Time, until: Option<Time>) -> Interval {
        Interval {
            low: 2 * after.0 + 1,
            high: until.map_or(Self::UNBOUNDED, |until| 2 * until.0),
        }
    }

    #[inline(always)]
    pub fn lower(self) -> Bound {
        Bound {
            time: Time(self.low >> 1),
            closed: self.low & 1 == 0,
        }
    }

    #[inline(always)]
    pub fn upper(self) -> Option<Bound> {
        (self.high != Self::UNBOUNDED).then(|| Bound {
            time: Time((self.high + 1) >> 1),
            closed: self.high & 1 == 0,
        })
    }

    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.low > self.high
    }

    #[inline(always)]
    pub fn contains(self, time: Time) -> bool {
        (self.low..=self.high).contains(&time.0.saturating_mul(2))
    }

    /// Whether all of `other`, which is not empty, lies inside.
    #[inline(always)]
    pub(crate) fn includes(self, other: Interval) -> bool {
        self.low <= other.low && other.high <= self.high
    }

    #[inline(always)]
    #[must_use]
    pub fn intersect(self, other: Interval) -> Interval {
        Interval {
            low: self.low.max(other.low),
            high: self.high.min(other.high),
        }
    }

    /// The instants that lie these durations before `now`, which is in half ticks.
    #[inline(always)]
    #[must_use]
    pub(crate) fn before(self, now: i64) -> Interval {
        Interval {
            low: now.saturating_sub(self.high),
            high: now - self.low,
        }
    }

    /// The instants that lie these durations after `then`, which is in half ticks.
    #[inline(always)]
    #[must_use]
    pub(crate) fn after(self, then: i64) -> Interval {
        let then = Interval {
            low: then,
            high: then,
        };
        then.plus(self)
    }

    /// Every `a + b` with `a` in `self` and `b` in `other`. Here and in `minus`, a bound that is
    /// beyond every time saturates, and so binds nothing.
    #[inline(always)]
    #[must_use]
    pub(crate) fn plus(self, other: Interval) -> Interval {
        // Two open ends make one open end, not a whole tick.
        let low = self.low + other.low - (self.low & other.low & 1);
        if self.high == Self::UNBOUNDED || other.high == Self::UNBOUNDED {
            return Interval {
                low,
                high: Self::UNBOUNDED,
            };
        }
        Interval {
            low,
            high: self
                .high
                .saturating_add(other.high + (self.high & other.high & 1)),
        }
    }

    /// Every `a - b` with `a` in `self` and `b` in `other`. The result may have no lower end,
    /// so it is only good for intersecting.
    #[inline(always)]
    #[must_use]
    pub(crate) fn minus(self, other: Interval) -> Interval {
        let low = match other.high {
            Self::UNBOUNDED => i64::MIN,
            high => self.low.saturating_sub(high + (self.low & high & 1)),
        };
        let high = match self.high {
            Self::UNBOUNDED => Self::UNBOUNDED,
            high => high - other.low + (high & other.low & 1),
        };
        Interval { low, high }
    }

    /// The time inside with the fewest digits, and of those the nearest to the middle; the interval
    /// may be too narrow to hold a whole tick.
    pub fn roundest(self) -> Option<Time> {
        let first = (self.low + 1) >> 1;
        let last = if self.high == Self::UNBOUNDED {
            first + Time::TICKS_PER_UNIT
        } else {
            self.high >> 1
        };
        let middle = first + (last - first) / 2;
        let steps = (0..=9).rev().map(|digits| 10_i64.pow(digits));
        let nearest = steps.map(|step| (middle + step / 2).div_euclid(step) * step);
        nearest
            .into_iter()
            .find(|ticks| (first..=last).contains(ticks))
            .map(Time)
    }

    /// The interval as inequalities on `name`, such as `1 ≤ t < 2`, `t = 1` or `1 < t`.
    pub fn describe(self, name: &str, show: impl Fn(Time) -> String) -> String {
        let sign = |bound: Bound| if bound.closed { '≤' } else { '<' };
        let lower = self.lower();
        match self.upper() {
            Some(upper) if upper == lower => format!("{name} = {}", show(lower.time)),
            Some(upper) => {
                format!(
                    "{} {} {name} {} {}",
                    show(lower.time),
                    sign(lower),
                    sign(upper),
                    show(upper.time)
                )
            }
            None => format!("{} {} {name}", show(lower.time), sign(lower)),
        }
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lower = self.lower();
        write!(
            f,
            "{}{}, ",
            if lower.closed { '[' } else { '(' },
            lower.time
        )?;
        match self.upper() {
            Some(upper) => write!(f, "{}{}", upper.time, if upper.closed { ']' } else { ')' }),
            None => f.write_str("∞)"),
        }
    }
}

impl fmt::Debug for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
