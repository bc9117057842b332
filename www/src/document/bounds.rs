//! A requirement's bounds on the delay that it measures, and the sentence with other bounds.
//!
//! Only the numbers of a sentence are rewritten, in its own unit where that suits them, and to three
//! digits. Nothing here says whether a log meets the new sentence: the engine checks that.

use std::ops::Range;
use tickmatch::internals::model::Time;
use tickmatch::internals::pattern::units::Unit;
use tickmatch::internals::requirement::{Duration, Form, Sentence};

#[derive(Clone, Copy, PartialEq)]
enum Rounding {
    Down,
    Nearest,
    Up,
}

/// The delays at which the verdict changes, from the shortest.
pub fn bounds(form: &Form) -> Vec<Time> {
    match form {
        Form::Periodic { period, jitter, .. } => {
            let (period, jitter) = (period.time.ticks(), jitter.time.ticks());
            [(period - jitter).max(0), period + jitter]
                .map(Time::from_ticks)
                .to_vec()
        }
        _ => form
            .durations()
            .iter()
            .map(|duration| duration.time)
            .collect(),
    }
}

/// Whether a trigger with this delay is a violation.
pub fn violates(form: &Form, delay: Time) -> bool {
    let bounds = bounds(form);
    match form {
        Form::Periodic { .. } => delay < bounds[0] || delay > bounds[1],
        Form::Followed { latest: most, .. }
        | Form::Preceded { within: most, .. }
        | Form::Recurs { within: most, .. } => delay > most.time,
        Form::Absent { .. } | Form::AtMost { .. } | Form::Never { .. } => delay <= bounds[0],
        Form::Apart { .. } => delay < bounds[0],
    }
}

/// The sentence with the bound at `index` of [`bounds`] moved to about `time`.
pub fn moved(sentence: &Sentence, index: usize, time: Time) -> String {
    let (time, bounds) = (time.ticks().max(0), bounds(&sentence.form));
    let (index, time) = match (&sentence.form, &bounds[..]) {
        (Form::Periodic { period, .. }, _) => (
            1,
            (time - period.time.ticks()).abs().min(period.time.ticks()),
        ),
        (_, [_, latest]) if index == 0 => (0, time.min(latest.ticks())),
        (_, [earliest, _]) => (1, time.max(earliest.ticks())),
        _ => (0, time),
    };
    rewritten(sentence, index, time, Rounding::Nearest)
}

/// The strictest such sentence that allows every delay from `least` to `most`, if there is one.
pub fn allowing(sentence: &Sentence, least: Time, most: Time) -> Option<String> {
    let (least, most) = (least.ticks(), most.ticks());
    let last = sentence.form.durations().len() - 1;
    let (time, rounding) = match &sentence.form {
        Form::Periodic { period, .. } => (
            (most - period.time.ticks()).max(period.time.ticks() - least),
            Rounding::Up,
        ),
        Form::Followed { .. } | Form::Preceded { .. } | Form::Recurs { .. } => (most, Rounding::Up),
        Form::Absent { .. } | Form::AtMost { .. } | Form::Never { .. } => {
            (least - 1, Rounding::Down)
        }
        Form::Apart { .. } => (least, Rounding::Down),
    };
    (time >= 0).then(|| rewritten(sentence, last, time, rounding))
}

/// Replaces the duration at `index`. A neighbour that only borrowed its unit gets that written out.
fn rewritten(sentence: &Sentence, index: usize, ticks: i64, rounding: Rounding) -> String {
    let mut text = sentence.text.clone();
    for (at, Duration { unit, span, .. }) in sentence.form.durations().into_iter().enumerate().rev()
    {
        let Range { end, .. } = span.clone();
        match unit {
            _ if at == index => text.replace_range(span.clone(), &write(ticks, *unit, rounding)),
            Some(unit) if !text[..end].ends_with(char::is_alphabetic) => {
                text.insert_str(end, &format!(" {}", unit.symbol))
            }
            _ => {}
        }
    }
    text
}

fn ticks_in(unit: Unit) -> i64 {
    unit.seconds("1").map_or(Time::TICKS_PER_UNIT, Time::ticks)
}

/// A length of time to three digits: in `usual` if that suits it, and else in the largest unit that does.
fn write(ticks: i64, usual: Option<Unit>, rounding: Rounding) -> String {
    let suits = |unit: &Unit| {
        ticks == 0 || (ticks_in(*unit)..ticks_in(*unit).saturating_mul(1000)).contains(&ticks)
    };
    let largest = Unit::ALL.into_iter().rfind(|&unit| ticks_in(unit) <= ticks);
    let unit = usual.map(|usual| Some(usual).filter(suits).or(largest).unwrap_or(usual));
    // The last digit that is kept is worth `step` ticks, and `digit` billionths of the unit.
    let (mut step, mut digit) = (
        unit.map_or(Time::TICKS_PER_UNIT, ticks_in),
        Time::TICKS_PER_UNIT,
    );
    while ticks / step < 100 && step % 10 == 0 && digit > 1 {
        (step, digit) = (step / 10, digit / 10);
    }
    let steps = match rounding {
        Rounding::Down => ticks / step,
        Rounding::Nearest => (ticks + step / 2) / step,
        Rounding::Up => (ticks + step - 1) / step,
    };
    let number = Time::from_ticks(steps * digit);
    unit.map_or_else(
        || number.to_string(),
        |unit| format!("{number} {}", unit.symbol),
    )
}

/// A round length of time near `ticks`, with a unit if `has_unit`.
pub fn about(ticks: i64, has_unit: bool) -> String {
    let round = 10_i64.pow(ticks.max(1).ilog10());
    write(
        ticks / round * round,
        Unit::named("s").filter(|_| has_unit),
        Rounding::Nearest,
    )
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::requirements;

    fn parse(text: &str) -> Sentence {
        requirements::sentence(text).unwrap().unwrap()
    }

    fn time(text: &str) -> Time {
        text.parse().unwrap()
    }

    #[test]
    fn a_moved_bound_changes_only_its_number() {
        for (before, index, to, after) in [
            (
                "every a is followed by b within 2 seconds per id",
                0,
                "3.14159",
                "every a is followed by b within 3.14 s per id",
            ),
            ("a at least 5 apart", 0, "0.25", "a at least 0.25 apart"),
            ("a at least 13us apart", 0, "0.5", "a at least 500 ms apart"),
            (
                "a at least every 90 days",
                0,
                "8640000",
                "a at least every 100 d",
            ),
            ("a every 10 ms ± 1", 0, "0.0075", "a every 10 ms ± 2.5 ms"),
            (
                "every a is followed by b between 1 and 5 s",
                1,
                "7200",
                "every a is followed by b between 1 s and 2 h",
            ),
            (
                "every a is followed by b between 1 and 5 s",
                0,
                "9",
                "every a is followed by b between 5 s and 5 s",
            ),
        ] {
            assert_eq!(moved(&parse(before), index, time(to)), after);
        }
    }

    #[test]
    fn the_sentence_that_allows_a_range_allows_both_its_ends() {
        for template in tickmatch::internals::requirement::FORMS {
            for (least, most) in [("1", "3.4001"), ("1.000000001", "86400.5"), ("7", "7")] {
                let text = allowing(&parse(template.example), time(least), time(most)).unwrap();
                let form = parse(&text).form;
                assert!(
                    !violates(&form, time(least)) && !violates(&form, time(most)),
                    "{text}"
                );
            }
        }
        assert_eq!(
            allowing(&parse("at most 4 a within 1 s"), Time::ZERO, time("5")),
            None
        );
    }
}
