//! Lengths of time as people read them. They are exact: nothing is rounded.

use crate::model::Time;
use serde::{Deserialize, Serialize};

const SECOND: i64 = Time::TICKS_PER_UNIT;
/// Each unit below a minute, with its ticks.
const SHORT_UNITS: [(&str, i64); 4] = [("s", SECOND), ("ms", 1_000_000), ("µs", 1000), ("ns", 1)];
const LONG_UNITS: [(&str, i64); 3] = [
    ("days", 86_400 * SECOND),
    ("h", 3600 * SECOND),
    ("min", 60 * SECOND),
];

/// How to write a length of time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Durations {
    /// The log's unit is unknown: `0.25`.
    #[default]
    Bare,
    /// `250 ms`, `1 min 13 s`, `32 days`.
    Seconds,
}

impl Durations {
    pub fn show(self, duration: Time) -> String {
        if self == Durations::Bare {
            return duration.to_string();
        } else if let Some(unit) = short_unit(duration) {
            return format!("{} {}", in_unit(duration, unit), unit.0);
        }
        let (mut parts, mut rest) = (Vec::new(), duration.ticks());
        for (name, ticks) in LONG_UNITS {
            match (rest / ticks, name) {
                (0, _) => {}
                (1, "days") => parts.push("1 day".to_owned()),
                (count, _) => parts.push(format!("{count} {name}")),
            }
            rest %= ticks;
        }
        parts.extend((rest != 0).then(|| format!("{} s", Time::from_ticks(rest))));
        parts.join(" ")
    }

    /// `9.96 to 10.04 ms`, or with two units where one will not do.
    pub(crate) fn show_range(self, least: Time, most: Time) -> String {
        match short_unit(most) {
            Some(unit) if self == Durations::Seconds && least.ticks() >= unit.1 / 100 => {
                format!("{} to {}", in_unit(least, unit), self.show(most))
            }
            _ => format!("{} to {}", self.show(least), self.show(most)),
        }
    }
}

fn short_unit(duration: Time) -> Option<(&'static str, i64)> {
    let size = duration.ticks().abs();
    let fits = |&(_, ticks): &(&str, i64)| size >= ticks || size == 0;
    SHORT_UNITS
        .into_iter()
        .find(fits)
        .filter(|_| size < 60 * SECOND)
}

fn in_unit(duration: Time, (_, ticks): (&str, i64)) -> Time {
    Time::from_ticks(duration.ticks() * (SECOND / ticks))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_length_gets_the_unit_that_suits_it() {
        for (seconds, shown) in [
            ("0", "0 s"),
            ("0.000012", "12 µs"),
            ("0.00996", "9.96 ms"),
            ("1.73", "1.73 s"),
            ("73.5", "1 min 13.5 s"),
            ("90000", "1 day 1 h"),
            ("2764800", "32 days"),
        ] {
            assert_eq!(Durations::Seconds.show(seconds.parse().unwrap()), shown);
        }
        let range = |least: &str, most: &str| {
            Durations::Seconds.show_range(least.parse().unwrap(), most.parse().unwrap())
        };
        assert_eq!(range("0.00996", "0.01004"), "9.96 to 10.04 ms");
        assert_eq!(range("0.000002", "90"), "2 µs to 1 min 30 s");
    }
}
