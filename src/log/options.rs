//! What a user can say about a log. Project files store it, so its field names never change.

use crate::error::{Error, Result, quote};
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
    /// Whether to drop the events that the pattern never names.
    pub ignore_others: bool,
    /// Whether to sort the events by time, keeping the order of ties.
    pub sort: bool,
    /// The lower end of t: a number or a date, written as the log's times are.
    pub start: Option<String>,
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
