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
    /// Dates are round in the log's own offset, which the labels leave out.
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
        let offset = report.map_or(0, offset_ticks);
        let [from, to] = [self.from, self.to].map(|end| end.saturating_add(offset));
        let label =
            |time: Time, step: i64| match dated.map(|report| stamp_and_offset(report, time).0) {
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
            let first = from.div_euclid(step) + i64::from(from.rem_euclid(step) != 0);
            let times = (first..=to.div_euclid(step))
                .map(|count| Time::from_ticks((count * step).saturating_sub(offset)));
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

/// How far the log's own clock is ahead of UTC.
pub fn offset_ticks(report: &Report) -> i64 {
    i64::from(report.offset().unwrap_or(0)) * UNIT
}

/// A time as the log writes it, and apart from that the name of its offset, if it has one.
pub fn stamp_and_offset(report: &Report, time: Time) -> (String, Option<String>) {
    let text = report.show_local(time);
    match report.offset().and(text.rsplit_once(' ')) {
        Some((stamp, offset)) => (stamp.to_owned(), Some(offset.to_owned())),
        None => (text, None),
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
    fn dates_are_round_in_the_offset_of_the_log() {
        use tickmatch::internals::log;
        let text = b"2026-03-03T09:40:00+05:30 a\n2026-03-03T12:10:00+05:30 b\n";
        let (word, report) = log::read(text, &log::Options::default(), &[]).unwrap();
        let span = Span::around(word.times()[0], word.times()[1], 0.0);
        let marks = span.marks(300.0, false, Some(&report));
        let labels = Vec::from_iter(marks.iter().map(|(_, label)| label));
        assert_eq!(labels, ["10:00:00", "11:00:00", "12:00:00"]);
        assert_eq!(report.show(marks[0].0), "2026-03-03 04:30:00 UTC");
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
