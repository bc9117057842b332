//! Times inside a line of free text.

use crate::log::limits;
use crate::log::time::{Kind, TimeParser, number};
use serde::{Deserialize, Serialize};
use std::ops::Range;

/// The keys after which any number may be the time, as in `t=12.5`.
const KEYS: [&str; 4] = ["t=", "ts=", "time=", "timestamp="];

/// Where the lines of one log have their time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Place {
    pub shape: Shape,
    pub anchor: Anchor,
}

/// What marks something out as a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Shape {
    Stamp(Kind),
    /// `(1700000000.5)` as a CAN dump has it, or `[  12.5]` as the kernel does.
    InBrackets,
    /// `12.000345:`, as perf and ftrace have it.
    BeforeColon,
    /// A number the size of a count since 1970.
    Epoch,
    /// `t=12.5`.
    AfterKey,
}

/// Which of a line's times is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Anchor {
    /// The one that opens the line. A date in the middle of a stack trace is then none.
    Start,
    /// The first of its shape.
    First,
    /// The first that begins in this word, counted from 0.
    Word(usize),
}

/// Something in a line that has the shape of a time.
#[derive(Clone, Debug)]
pub(crate) struct Sighting {
    pub bytes: Range<usize>,
    pub shape: Shape,
    pub word: usize,
    pub opens_line: bool,
}

impl Place {
    /// The bytes of the time in `line`.
    pub fn find(self, line: &str, times: &TimeParser) -> Option<Range<usize>> {
        let last = match (self.anchor, self.shape) {
            (Anchor::Start, Shape::Stamp(_)) => 1,
            _ => limits::STAMP_OFFSET,
        };
        let mut found = scan(line, last, times).filter(|found| found.shape == self.shape);
        let found = match self.anchor {
            Anchor::Start => found.next().filter(|found| found.opens_line),
            Anchor::First => found.next(),
            Anchor::Word(word) => found.find(|found| found.word == word),
        };
        found.map(|found| found.bytes)
    }
}

/// All that has the shape of a time and begins no later than byte `last`, from left to right.
pub(crate) fn scan(line: &str, last: usize, times: &TimeParser) -> impl Iterator<Item = Sighting> {
    let bytes = line.as_bytes();
    let (mut at, mut counted, mut words) = (0, 0, 0);
    std::iter::from_fn(move || {
        while at <= last && at < bytes.len() {
            let from = at;
            at += 1;
            if !may_begin(bytes, from, times.has_pattern()) || !line.is_char_boundary(from) {
                continue;
            }
            let (shape, length) = match times.stamp_at(&line[from..]) {
                Some((stamp, length)) => {
                    let goes_on = matches!(
                        bytes[from + length..],
                        [b':' | b'.', b'0'..=b'9', ..] | [b'0'..=b'9', ..]
                    );
                    let after_colon = bytes[..from].ends_with(b":") && stamp.day.is_none();
                    // Digits and colons that go on are an address, and `8:30` alone is prose.
                    let has_clock = stamp
                        .time
                        .is_some_and(|time| time.second.is_some() || stamp.day.is_some());
                    let is_time = (has_clock || times.has_pattern()) && !goes_on && !after_colon;
                    (is_time.then(|| Shape::Stamp(Kind::of(&stamp))), length)
                }
                None if times.has_pattern() => continue,
                None => number_at(line, from),
            };
            at = at.max(from + length);
            let Some(shape) = shape else { continue };
            let begins_word = |&at: &usize| {
                !bytes[at].is_ascii_whitespace()
                    && bytes[..at].last().is_none_or(u8::is_ascii_whitespace)
            };
            words += (counted..=from).filter(begins_word).count();
            counted = from + 1;
            let opens_line = match shape {
                Shape::Stamp(_) => from <= 1,
                _ => line[..from].trim().trim_end_matches(['[', '(']).is_empty(),
            };
            return Some(Sighting {
                bytes: from..from + length,
                shape,
                word: words.max(1) - 1,
                opens_line,
            });
        }
        None
    })
}

fn may_begin(bytes: &[u8], at: usize, has_pattern: bool) -> bool {
    let begins_token = match bytes[..at] {
        // klog puts the level's letter right before the stamp.
        [b'I' | b'W' | b'E' | b'F'] | [.., b' ' | b'\t' | b'"', b'I' | b'W' | b'E' | b'F'] => {
            bytes[at].is_ascii_digit()
        }
        [.., before] => !before.is_ascii_alphanumeric(),
        [] => true,
    };
    begins_token && (bytes[at].is_ascii_alphanumeric() || (has_pattern && bytes[at] != b' '))
}

/// The shape of the number at `at`, if it has that of a time, and its length.
fn number_at(line: &str, at: usize) -> (Option<Shape>, usize) {
    let digits = |from: usize| {
        line.bytes()
            .skip(from)
            .take_while(u8::is_ascii_digit)
            .count()
    };
    let whole = digits(at);
    if whole == 0 {
        return (None, 0);
    }
    let decimals = if line[at + whole..].starts_with('.') {
        digits(at + whole + 1)
    } else {
        0
    };
    let length = whole + decimals + usize::from(decimals > 0);
    let (before, text, after) = (&line[..at], &line[at..at + length], &line[at + length..]);
    let is_glued = |c: char| c.is_ascii_alphanumeric() || "._-/".contains(c);
    let is_key = |key: &&str| {
        before
            .strip_suffix(key)
            .is_some_and(|rest| !rest.ends_with(is_glued))
    };
    let outside = before
        .trim_end()
        .strip_suffix(['[', '('])
        .filter(|_| after.starts_with([']', ')']));
    let shape = if before.ends_with(is_glued) || after.starts_with(is_glued) {
        None
    } else if outside.is_some_and(|outside| decimals > 0 || outside.trim().is_empty()) {
        // In the middle of a line, a whole number in brackets is a process or a length.
        Some(Shape::InBrackets)
    } else if decimals > 0 && (after == ":" || after.starts_with(": ") || after.starts_with(":\t"))
    {
        Some(Shape::BeforeColon)
    } else if number::epoch_units(text).is_some() {
        Some(Shape::Epoch)
    } else {
        KEYS.iter().any(is_key).then_some(Shape::AfterKey)
    };
    (shape, length)
}

/// The event that perf or ftrace names after the time that ends at `end`: `sched_switch` in
/// `12.5: sched_switch: …`, and `cycles` in `12.5: 1001 cycles:`.
pub(crate) fn tracepoint(line: &str, end: usize) -> &str {
    let mut words = line[end..].trim_start_matches(':').split_whitespace();
    let name = words.find(|word| !number::is_digits(word));
    name.unwrap_or_default().trim_end_matches(':')
}
