//! The `strftime` patterns by which a stamp that does not speak for itself might be read.
//!
//! `24/03/05 10:00:01` has three readings, and nothing in it says which is meant. This module only
//! lists them from the stamp's shape. Others try them on the log.

use super::stamp::{Cursor, MONTHS, WEEKDAYS};
use regex_lite::Regex;
use std::sync::LazyLock;

/// No stamp is longer.
const LONGEST_BYTES: usize = 64;

static WITH_COLONS: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(concat!(
        r"^(?<date>|.*?\D)\d\d?:\d\d(?<seconds>:\d\d)?(?<fraction>[.,:]\d+)?",
        r"(?<half>[\s\x{a0}\x{202f}]?(?i:[ap]\.?m\.?))?(?<zone> ?(?:[+-]\d\d(?::?\d\d)?|Z|[A-Z]{3,5}))?$"
    ))
    .expect("the expression is valid")
});

static COMPACT: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"^(?<date>\d{8}[ _T-]?|\d{6}[ _T-])\d{6}(?<fraction>[.,]\d+)?(?<zone>Z)?$")
        .expect("the expression is valid")
});

/// The patterns that a stamp may have.
#[derive(Debug, Default)]
pub(crate) struct Patterns {
    pub all: Vec<String>,
    /// Whether stamps of this shape nearly always have the first.
    pub has_usual: bool,
}

/// The patterns that have the shape of `text`. They may not fit its numbers.
pub(crate) fn patterns_for(text: &str) -> Patterns {
    if text.len() > LONGEST_BYTES {
        return Patterns::default();
    }
    let with_colons = WITH_COLONS.captures(text);
    let has_colons = with_colons.is_some();
    let Some(found) = with_colons.or_else(|| COMPACT.captures(text)) else {
        return dates(text, Clock::None);
    };
    let part = |name| found.name(name).map_or("", |part| part.as_str());
    let (date, fraction, zone) = (part("date"), part("fraction"), part("zone"));
    let hour = if part("half").is_empty() { "%H" } else { "%I" };
    let clocks = match (has_colons, part("seconds"), date) {
        (false, ..) => vec!["%H%M%S".to_owned()],
        (true, "", _) if !fraction.is_empty() => vec!["%M:%S".to_owned()],
        (true, "", "") if hour == "%H" => vec!["%H:%M".to_owned(), "%M:%S".to_owned()],
        (true, "", _) => vec![format!("{hour}:%M")],
        (true, ..) => vec![format!("{hour}:%M:%S")],
    };
    let fractions: &[&str] = match fraction.bytes().next() {
        Some(b',') => &[",%f"],
        Some(b':') if fraction.len() < 4 => &[":%L", ":%f"],
        Some(b':') if fraction.len() == 4 => &[":%L"],
        Some(b':') => &[":%f"],
        _ => &["%.f"],
    };
    let half = if hour == "%I" { " %p" } else { "" };
    let zone = match zone.trim().bytes().next() {
        None => String::new(),
        Some(first) => {
            let gap = if zone.starts_with(' ') { " " } else { "" };
            format!("{gap}%{}", if b"+-Z".contains(&first) { 'z' } else { 'Z' })
        }
    };
    let clock = match has_colons {
        true => Clock::Colons {
            decimals: fraction.len().saturating_sub(1),
        },
        false => Clock::Compact,
    };
    let dates = dates(date, clock);
    let mut all = Vec::new();
    for date in &dates.all {
        for clock in &clocks {
            let fractions = if clock.ends_with("%S") {
                fractions
            } else {
                &[""]
            };
            all.extend(
                fractions
                    .iter()
                    .map(|fraction| format!("{date}{clock}{fraction}{half}{zone}")),
            );
        }
    }
    Patterns {
        has_usual: dates.has_usual && fractions.len() == 1,
        all,
    }
}

/// What follows the date.
#[derive(Clone, Copy, PartialEq)]
enum Clock {
    None,
    Compact,
    Colons { decimals: usize },
}

/// The patterns of the part of a stamp that is before its time of day.
fn dates(text: &str, clock: Clock) -> Patterns {
    // klog puts the level's letter right before the month.
    let unlettered = text
        .strip_prefix(['I', 'W', 'E', 'F'])
        .filter(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
    // The pattern with `#` for each run of digits, and the lengths of those.
    let (mut shape, mut widths) = (String::new(), Vec::new());
    let mut cursor = Cursor::new(unlettered.unwrap_or(text));
    while let Some(first) = cursor.rest().chars().next() {
        if let Some(digits) = cursor.digits(usize::MAX) {
            widths.push(digits.len());
            shape.push('#');
        } else if cursor.name(&MONTHS).is_some() {
            shape.push_str("%b");
        } else if cursor.name(&WEEKDAYS).is_some() {
            shape.push_str("%a");
        } else if (first.is_ascii_alphabetic() && first != 'T')
            || "%#:".contains(first) && !cursor.rest().ends_with(':')
        {
            return Patterns::default();
        } else {
            shape.push(first);
            cursor.at += first.len_utf8();
        }
    }
    let is_spaced = shape.contains("# #");
    let (orders, has_usual): (&[&str], bool) = match (&widths[..], shape.contains("%b"), clock) {
        ([], _, Clock::Colons { .. }) if shape.is_empty() => (&[""], false),
        ([1..=2, 2], true, _) => (&["%d %y", "%y %d"], shape.starts_with("%b")),
        ([1..=2, 4], true, _) => (&["%d %Y"], false),
        ([4, 1..=2], true, _) => (&["%Y %d"], false),
        (_, true, _) => (&[], false),
        ([4, 1..=2, 1..=2], ..) => (&["%Y %m %d"], false),
        ([1..=2, 1..=2, 4], ..) => (&["%d %m %Y", "%m %d %Y"], false),
        _ if is_spaced => (&[], false),
        ([1..=2, 1..=2, 2], ..) => (&["%y %m %d", "%d %m %y", "%m %d %y"], false),
        ([8], ..) => (&["%Y%m%d", "%d%m%Y", "%m%d%Y"], true),
        (_, _, Clock::None) => (&[], false),
        // Before a finer time, as strace writes it, six digits are a process.
        ([6], _, Clock::Compact | Clock::Colons { decimals: 0..=3 }) => {
            (&["%y%m%d", "%d%m%y", "%m%d%y"], true)
        }
        // logcat has the month first, and so has klog.
        ([2, 2], _, Clock::Colons { decimals }) => {
            (&["%m %d", "%d %m"], decimals > 0 && shape.starts_with("#-"))
        }
        ([4], ..) if unlettered.is_some() => (&["%m%d"], true),
        ([4, 3], ..) => (&["%Y %j"], false),
        _ => (&[], false),
    };
    let fill = |order: &&str| {
        order.split(' ').fold(shape.clone(), |pattern, part| {
            pattern.replacen('#', part, 1)
        })
    };
    Patterns {
        all: orders.iter().map(fill).collect(),
        has_usual,
    }
}
