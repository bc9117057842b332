//! How to read a log.

use crate::log;

/// The unit of a log's numeric times, which are then converted to seconds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TimeUnit {
    /// `s`
    Seconds,
    /// `ms`
    Milliseconds,
    /// `us`
    Microseconds,
    /// `ns`
    Nanoseconds,
}

/// Options for [`Word::read`](super::Word::read) and [`Pattern::read_word`](super::Pattern::read_word).
///
/// What is left unsaid is guessed where the log makes it clear. A column is a header name, or a
/// number from 1.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ReadOptions(pub(super) log::Options, pub(super) Vec<String>);

impl ReadOptions {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds the column of the time. Call it twice for a date and a time of day.
    pub fn time_column(mut self, column: impl Into<String>) -> Self {
        self.0.time_columns.push(column.into());
        self
    }

    /// The column of the event's name.
    pub fn event_column(mut self, column: impl Into<String>) -> Self {
        self.0.event_column = Some(column.into());
        self
    }

    /// How dates are written, in the notation of `strftime`.
    pub fn time_format(mut self, format: impl Into<String>) -> Self {
        self.0.time_format = Some(format.into());
        self
    }

    /// The unit of times that are numbers.
    pub fn time_unit(mut self, unit: TimeUnit) -> Self {
        self.0.time_unit = Some(match unit {
            TimeUnit::Seconds => log::TimeUnit::Seconds,
            TimeUnit::Milliseconds => log::TimeUnit::Milliseconds,
            TimeUnit::Microseconds => log::TimeUnit::Microseconds,
            TimeUnit::Nanoseconds => log::TimeUnit::Nanoseconds,
        });
        self
    }

    /// Adds a rule: lines in which `regex` finds a match are the event `name`. The first rule that
    /// matches wins, and other lines are `other`.
    pub fn rule(mut self, name: impl Into<String>, regex: impl Into<String>) -> Self {
        self.0.rules.push(log::Rule {
            name: name.into(),
            pattern: regex.into(),
        });
        self
    }

    /// Turns each sample in `column` into the event `high` if it is at least `threshold`, a
    /// decimal, and into `low` if not.
    pub fn signal(mut self, column: impl Into<String>, threshold: impl Into<String>) -> Self {
        self.0.signal = Some(log::Signal {
            column: column.into(),
            threshold: threshold.into(),
        });
        self
    }

    /// Adds a part of the events' key: a column, a JSON key, or a named group of the rules. Each
    /// key's events are then matched by themselves.
    pub fn per(mut self, field: impl Into<String>) -> Self {
        self.1.push(field.into());
        self
    }

    /// Whether to drop the events that the pattern never names. It needs
    /// [`Pattern::read_word`](super::Pattern::read_word).
    pub fn ignore_others(mut self, ignore: bool) -> Self {
        self.0.ignore_others = ignore;
        self
    }

    /// Whether each time is the gap since the event before.
    pub fn deltas(mut self, deltas: bool) -> Self {
        self.0.deltas = deltas;
        self
    }

    /// Adds what the abbreviation of a time zone means, written as `CST=-06:00`.
    pub fn zone(mut self, definition: impl Into<String>) -> Self {
        self.0.zones.push(definition.into());
        self
    }

    /// The dotted path of the list of records, in a log that is one JSON object.
    pub fn records(mut self, path: impl Into<String>) -> Self {
        self.0.records = Some(path.into());
        self
    }

    /// How many lines at the top to pass over. They still count in the numbers of lines.
    pub fn skip_lines(mut self, lines: usize) -> Self {
        self.0.skip_lines = lines;
        self
    }

    /// Whether to skip the rows that cannot be read. A note counts them.
    pub fn skip_bad_rows(mut self, skip: bool) -> Self {
        self.0.skip_bad_rows = skip;
        self
    }

    /// Whether to put the events in order of time. Ties keep their order, unless the log is
    /// newest first.
    pub fn sort(mut self, sort: bool) -> Self {
        self.0.sort = sort;
        self
    }

    /// The earliest t: a number or a date, written as the log's times are.
    pub fn start(mut self, time: impl Into<String>) -> Self {
        self.0.start = Some(time.into());
        self
    }
}
