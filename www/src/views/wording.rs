//! Numbers, times and zones as the page writes them, and typed times as it reads them.

use crate::chart::axis::{offset_ticks, split_date};
use crate::worker::reading::WordFacts;
use std::cell::RefCell;
use tickmatch::internals::error::Error;
use tickmatch::internals::log::Report;
use tickmatch::internals::model::{Time, Zone};

pub use tickmatch::internals::report::counted;

/// `first.txt · 10 events`, or as much of it as is known.
pub fn about_word(name: &str, events: Option<usize>) -> String {
    let name = (!name.is_empty()).then(|| name.to_owned());
    let count = events.map(|count| {
        let noun = if count == 1 { "event" } else { "events" };
        format!("{} {noun}", grouped(count as u64))
    });
    Vec::from_iter(name.into_iter().chain(count)).join(" · ")
}

/// With a thin space between thousands.
pub fn grouped(count: u64) -> String {
    match count {
        ..10_000 => count.to_string(),
        _ => {
            let digits = count.to_string();
            let groups = digits
                .as_bytes()
                .rchunks(3)
                .rev()
                .map(String::from_utf8_lossy);
            groups.collect::<Vec<_>>().join("\u{202f}")
        }
    }
}

/// A browser's clock cannot see less than a tenth of a millisecond.
pub fn milliseconds(ms: f64) -> String {
    match ms {
        ..0.05 => "< 0.1 ms".to_owned(),
        ..100.0 => format!("{ms:.1} ms"),
        _ => format!("{ms:.0} ms"),
    }
}

/// The exact bounds of t, of t′ and of t′ − t. A date is given only where it changes.
pub fn inequalities(report: &Report, zone: &Zone) -> [String; 3] {
    let last_date = RefCell::new(String::new());
    let show = |time: Time| {
        let text = report.show_local(time);
        match split_date(&text) {
            Some((date, clock)) if last_date.replace(date.to_owned()) == date => clock.to_owned(),
            _ => text,
        }
    };
    [
        zone.start().describe("t", show),
        zone.end().describe("t′", show),
        zone.duration().describe("t′ − t", |time| time.to_string()),
    ]
}

/// `event 3`, `events 3–5` or `no events`, for indexes from 0.
pub fn event_numbers(events: &std::ops::Range<usize>) -> String {
    match events.len() {
        0 => "no events".to_owned(),
        1 => format!("event {}", events.end),
        _ => format!("events {}–{}", events.start + 1, events.end),
    }
}

pub fn capitalised(text: &str) -> String {
    let mut chars = text.chars();
    let first = chars.next().into_iter().flat_map(char::to_uppercase);
    first.chain(chars).collect()
}

/// The engine's messages begin in lower case, to follow a place.
pub fn sentence(text: &str) -> String {
    let starts_with_word = ["at ", "the ", "no ", "there ", "after ", "this "]
        .iter()
        .any(|word| text.starts_with(word));
    let text = if starts_with_word {
        capitalised(text)
    } else {
        text.to_owned()
    };
    if text.ends_with(['.', '?']) {
        text
    } else {
        text + "."
    }
}

/// A typed time: a number, a timestamp as the page shows them, or a time of day on the word's first day.
pub fn parse_time(text: &str, word: &WordFacts) -> Result<Time, String> {
    const DAY: i64 = 86_400 * Time::TICKS_PER_UNIT;
    /// The time of day in ticks, and the words round it.
    fn split(text: &str) -> Option<(i64, Vec<&str>)> {
        let (clocks, others): (Vec<&str>, Vec<&str>) = text
            .split_whitespace()
            .partition(|part| part.contains(':') && !part.starts_with(['+', '-']));
        let [hours, minutes, seconds] = clocks.first()?.split(':').collect::<Vec<&str>>()[..]
        else {
            return None;
        };
        let minutes =
            i64::from(hours.parse::<u8>().ok()?) * 60 + i64::from(minutes.parse::<u8>().ok()?);
        Some((
            minutes * 60 * Time::TICKS_PER_UNIT + seconds.parse::<Time>().ok()?.ticks(),
            others,
        ))
        .filter(|_| clocks.len() == 1)
    }
    if !word.report.dates || !text.contains(':') {
        return text
            .trim()
            .parse()
            .map_err(|error: Error| error.message().to_owned());
    }
    let found = split(text).and_then(|(clock, date)| {
        let offset = offset_ticks(&word.report);
        let [start, first, last] = [word.start, word.first, word.last]
            .map(|time| time.ticks().saturating_add(offset).div_euclid(DAY));
        let on_day = |day: i64, clock: i64| {
            Time::from_ticks(day.saturating_mul(DAY).saturating_add(clock - offset))
        };
        let is_meant = |day: &i64| {
            split(&word.report.show_local(on_day(*day, 0))).is_some_and(|(_, shown)| shown == date)
        };
        let day = (first - 1..=last + 1)
            .chain([start])
            .find(is_meant)
            .or(date.is_empty().then_some(first))?;
        Some(on_day(day, clock))
    });
    found.ok_or_else(|| {
        format!(
            "give a time within a day of the log, written like {}",
            word.report.show_local(word.first)
        )
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use tickmatch::internals::log;

    #[test]
    fn a_time_reads_back_as_it_is_shown() {
        for text in [
            "2026-03-03T23:59:01.5Z a\n2026-03-04T00:00:07Z b\n",
            "2026-03-03T23:59:01+05:30 a\n2026-03-04T00:00:07+05:30 b\n",
            "2026-03-03T23:59:01-08:00 a\n2026-03-04T00:00:07-08:00 b\n",
            "Mar  3 23:59:01 a\nMar  4 00:00:07 b\n",
            "23:59:01 a\n00:00:07 b\n",
        ] {
            let (word, report) = log::read(text.as_bytes(), &log::Options::default(), &[]).unwrap();
            let facts = WordFacts {
                first: word.times()[0],
                last: word.times()[1],
                report,
                ..WordFacts::default()
            };
            assert_eq!(
                parse_time(&facts.report.show_local(facts.last), &facts),
                Ok(facts.last),
                "{text}"
            );
            assert_eq!(
                parse_time("23:59:30", &facts).unwrap().ticks(),
                facts.last.ticks() - 37 * Time::TICKS_PER_UNIT,
                "{text}"
            );
            assert!(parse_time("May 9 10:00:00", &facts).is_err());
        }
    }
}
