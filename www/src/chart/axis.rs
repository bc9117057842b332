//! Stretches of time on an axis. They stay in exact ticks, and become floats only as parts of their length.

use super::scene::text_width;
use crate::worker::reading::WordFacts;
use serde::{Deserialize, Serialize};
use tickmatch::internals::log::Report;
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
    fn of_length(from: i64, length: f64) -> Span {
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

    /// A word up to `last`. A long wait before its first event, as from the epoch, is left out.
    pub fn of_word(word: &WordFacts, last: Time) -> Span {
        let (first, length) = (
            word.first.ticks(),
            (last.ticks() - word.first.ticks()).max(UNIT / 1000),
        );
        let length = if word.len <= 1 {
            length.max(UNIT)
        } else {
            length
        };
        let from = if first - word.start.ticks() > length.saturating_mul(4) {
            first - length / 12
        } else {
            word.start.ticks()
        };
        Span::of_length(from, (first + length - from) as f64 * 1.1)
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

    /// Round times with their labels, far enough apart on an axis of `pixels`. The labels of an
    /// upright axis need no room for their width. Without a `report` they are plain numbers.
    pub fn marks(self, pixels: f64, upright: bool, report: Option<&Report>) -> Vec<(Time, String)> {
        let dated = report.filter(|report| report.dates);
        let decimal = (0..19)
            .flat_map(|power| [1, 2, 5].map(|digit| 10_i64.pow(power).saturating_mul(digit)));
        let mut steps: Vec<i64> = decimal.collect();
        if dated.is_some() {
            let seconds = [15, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21_600, 43_200]
                .map(|seconds| seconds * UNIT);
            let days = steps
                .iter()
                .filter_map(|days| days.checked_mul(86_400 * UNIT));
            steps = steps
                .iter()
                .copied()
                .filter(|&step| step <= 10 * UNIT)
                .chain(seconds)
                .chain(days)
                .collect();
        }
        let label = |time: Time, step: i64| match dated.map(|report| report.show(time)) {
            None => time.to_string(),
            Some(text) => match split_date(&text) {
                Some((date, _)) if step >= 86_400 * UNIT => date.to_owned(),
                Some((_, clock)) if self.length() < 86_400e9 => clock.to_owned(),
                _ => text,
            },
        };
        for step in steps
            .into_iter()
            .filter(|&step| step as f64 / self.length() * pixels >= 36.0)
        {
            let first = self.from.div_euclid(step) + i64::from(self.from.rem_euclid(step) != 0);
            let times =
                (first..=self.to.div_euclid(step)).map(|count| Time::from_ticks(count * step));
            let marks: Vec<(Time, String)> = times.map(|time| (time, label(time, step))).collect();
            if upright
                || marks.iter().all(|(_, text)| {
                    text_width(text) + 22.0 <= step as f64 / self.length() * pixels
                })
            {
                return marks;
            }
        }
        Vec::new()
    }
}

/// The date and the time of day of a timestamp that has both.
pub fn split_date(text: &str) -> Option<(&str, &str)> {
    let (date, clock) = text.split_at_checked(text.find(':')?.checked_sub(2)?)?;
    Some((date.trim_end_matches([' ', 'T']), clock)).filter(|(date, _)| !date.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_are_exact_at_any_zoom() {
        let span = Span {
            from: 1_700_000_000_123_456_780,
            to: 1_700_000_000_123_456_800,
        };
        let labels: Vec<String> = span
            .marks(400.0, false, None)
            .into_iter()
            .map(|(_, label)| label)
            .collect();
        assert_eq!(
            labels,
            [
                "1700000000.12345678",
                "1700000000.12345679",
                "1700000000.1234568"
            ]
        );
    }

    #[test]
    fn no_gesture_overflows() {
        let (mut rng, mut span) = (fastrand::Rng::with_seed(1), Span { from: 0, to: UNIT });
        for _ in 0..20_000 {
            span = span
                .zoomed(rng.f64(), 10_f64.powi(rng.i32(-4..=4)))
                .panned(rng.f64() * 8.0 - 4.0);
            assert!(span.from < span.to && span.marks(500.0, false, None).len() < 15);
            assert!(span.contains(span.round_time_at(0.5, 0.01)));
        }
    }
}
