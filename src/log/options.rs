//! What a user can say about a log. Project files store it, so its field names never change.

use crate::error::{Error, Result, quote};
use crate::remedy::{Change, Remedy, Setting, Value};
use serde::{Deserialize, Serialize};
use std::{fmt, str::FromStr};

/// How to read a log. Whatever is left unsaid is guessed where the log makes it clear.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Options {
    /// The column of the time, or those of the date and the time: header names or numbers from 1.
    pub time_columns: Vec<String>,
    /// The column of the event's name: a header name or a number from 1.
    pub event_column: Option<String>,
    /// How times are spelled, in the notation of `strftime`.
    pub time_format: Option<String>,
    /// The unit of times that are numbers, which are then converted to seconds.
    pub time_unit: Option<TimeUnit>,
    /// Rules that name the event of each line. The first that matches wins.
    pub rules: Vec<Rule>,
    /// A sampled signal, whose samples become the events `high` and `low`.
    pub signal: Option<Signal>,
    /// Whether to drop the events that the pattern never names. Whoever knows the pattern does so,
    /// with [`Reader::keeping_only`](super::Reader::keeping_only).
    pub ignore_others: bool,
    /// Whether to sort the events by time, keeping the order of ties.
    pub sort: bool,
    /// The lower end of t: a number or a date, written as the log's times are.
    pub start: Option<String>,
    /// Whether each time is the gap since the event before.
    pub deltas: bool,
    /// How many lines at the top to pass over.
    pub skip_lines: usize,
    /// Whether to skip and count the rows that cannot be read.
    pub skip_bad_rows: bool,
    /// The dotted path of the list of records, in a log that is one JSON object.
    pub records: Option<String>,
    /// What abbreviations of zones mean, each written as `CST=-06:00`.
    pub zones: Vec<String>,
}

impl Options {
    /// Makes one change of a remedy. It does nothing, and returns false, if the setting is not about
    /// reading, or its value is for the user to choose or makes no sense.
    pub fn apply(&mut self, change: &Change) -> bool {
        self.try_apply(change).is_some()
    }

    /// The remedy for a row that is spoilt, where the others are not.
    pub(super) fn skipping_bad_rows() -> Remedy {
        Remedy::new(
            "skip and count the rows that cannot be read",
            [Setting::SkipBadRows.on()],
        )
    }

    fn try_apply(&mut self, Change { setting, value }: &Change) -> Option<()> {
        let (on, text) = match value {
            Value::Chosen => return None,
            Value::To(text) => (true, Some(text.clone())),
            Value::On | Value::Off => (*value == Value::On, None),
        };
        match (setting, text) {
            (Setting::IgnoreOthers, None) => self.ignore_others = on,
            (Setting::Sort, None) => self.sort = on,
            (Setting::Deltas, None) => self.deltas = on,
            (Setting::SkipBadRows, None) => self.skip_bad_rows = on,
            (_, None) if on => return None,
            (Setting::TimeColumn, text) => {
                self.time_columns = text
                    .iter()
                    .flat_map(|text| text.split(','))
                    .map(str::to_owned)
                    .collect();
            }
            (Setting::EventColumn, text) => self.event_column = text,
            (Setting::TimeFormat, text) => self.time_format = text,
            (Setting::TimeUnit, text) => {
                self.time_unit = text.map(|text| text.parse()).transpose().ok()?
            }
            (Setting::Start, text) => self.start = text,
            (Setting::Records, text) => self.records = text,
            (Setting::SkipLines, text) => {
                self.skip_lines = text.map_or(Ok(0), |text| text.parse()).ok()?
            }
            (Setting::Rule, Some(text)) => self.rules.push(text.parse().ok()?),
            (Setting::Rule, None) => self.rules.clear(),
            (Setting::Zone, Some(text)) => self.zones.push(text),
            (Setting::Zone, None) => self.zones.clear(),
            (Setting::Signal, Some(text)) => self.signal.get_or_insert_default().column = text,
            (Setting::Threshold, Some(text)) => {
                self.signal.get_or_insert_default().threshold = text
            }
            (Setting::Signal | Setting::Threshold, None) => self.signal = None,
            _ => return None,
        }
        Some(())
    }
}

/// The unit of a log's numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum TimeUnit {
    #[default]
    #[serde(rename = "s")]
    Seconds,
    #[serde(rename = "ms")]
    Milliseconds,
    #[serde(rename = "us")]
    Microseconds,
    #[serde(rename = "ns")]
    Nanoseconds,
}

impl TimeUnit {
    /// Every unit, from the longest.
    pub const ALL: [TimeUnit; 4] = [
        TimeUnit::Seconds,
        TimeUnit::Milliseconds,
        TimeUnit::Microseconds,
        TimeUnit::Nanoseconds,
    ];

    /// The power of ten that turns this unit into seconds.
    pub(super) fn shift(self) -> i32 {
        -3 * self as i32
    }

    pub(super) fn in_words(self) -> &'static str {
        ["seconds", "milliseconds", "microseconds", "nanoseconds"][self as usize]
    }

    /// The remedy of stating this unit.
    pub(super) fn remedy(self) -> Remedy {
        let effect = format!("read the times as {}", self.in_words());
        Remedy::new(effect, [Setting::TimeUnit.to(self.to_string())])
    }
}

impl fmt::Display for TimeUnit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["s", "ms", "us", "ns"][*self as usize])
    }
}

impl FromStr for TimeUnit {
    type Err = Error;

    fn from_str(text: &str) -> Result<TimeUnit> {
        let found = TimeUnit::ALL.into_iter().find(|u| u.to_string() == text);
        found.ok_or_else(|| {
            let text = quote(text);
            Error::invalid(format!("{text} is not a time unit: use s, ms, us or ns"))
        })
    }
}

/// Lines in which the regular expression `pattern` finds a match are the event `name`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Rule {
    pub name: String,
    pub pattern: String,
}

impl FromStr for Rule {
    type Err = Error;

    /// Reads `NAME=REGEX`.
    fn from_str(text: &str) -> Result<Rule> {
        match text.split_once('=') {
            Some((name, pattern)) if !name.trim().is_empty() => Ok(Rule {
                name: name.trim().to_owned(),
                pattern: pattern.to_owned(),
            }),
            _ => Err(Error::invalid(format!(
                "{} is not a rule: write NAME=REGEX, as in fail='bad password'",
                quote(text)
            ))),
        }
    }
}

/// A sample in `column` is `high` at or above `threshold`, and `low` below it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Signal {
    /// A header name or a number from 1.
    pub column: String,
    /// A decimal number.
    pub threshold: String,
}

/// Which details to keep. Lines alone cost next to nothing.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Wanted {
    /// The number of each event's line.
    pub lines: bool,
    /// Each event's whole line or record, and its time as it is written.
    pub texts: bool,
    /// Values to keep: each a named group of the rules, a column, or the dotted path of a JSON key.
    pub fields: Vec<String>,
}

impl Wanted {
    /// Only the numbers of the lines.
    pub fn lines() -> Wanted {
        Wanted {
            lines: true,
            ..Wanted::default()
        }
    }

    /// Whether a record must be cut into cells to give what is wanted.
    pub(super) fn needs_cells(&self) -> bool {
        self.texts || !self.fields.is_empty()
    }
}
