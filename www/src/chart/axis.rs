//! What an axis shows at first, and its numbers.

use super::scene::text_width;
use crate::viewport::Span;
use crate::worker::reading::WordFacts;
use tickmatch::internals::log::Report;
use tickmatch::internals::model::Time;

const UNIT: i64 = Time::TICKS_PER_UNIT;

impl Span {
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
