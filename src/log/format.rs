//! How one log is written: all that detection finds out.
//!
//! Projects store a format as JSON, so the names of its fields and variants never change, and a
//! new field needs a default. Columns are counted from 0, and lines from 1.

use super::columns::Columns;
use super::syntax::place::Place;
use super::syntax::{Separator, Syntax, cells};
use super::time::{Spelling, number};
use crate::model::Time;
use serde::{Deserialize, Serialize};
use std::borrow::Cow;

/// How one log is written. With the log's bytes and its [`Options`](super::Options), it determines
/// the word: a reader that is given it detects nothing, and needs no hint.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Format {
    pub(super) syntax: Syntax,
    #[serde(default)]
    pub(super) dialect: Option<Dialect>,
    #[serde(default)]
    pub(super) columns: Columns,
    #[serde(default)]
    pub(super) header: Option<HeaderLine>,
    /// The lines above this one hold no event.
    pub(super) first_line: usize,
    /// Whether a row that begins with `#` and has the shape of an event is one.
    #[serde(default)]
    pub(super) has_marked_rows: bool,
    /// The number of events that the top of the log promises.
    #[serde(default)]
    pub(super) count: Option<u64>,
    pub(super) time: TimeSource,
    #[serde(default)]
    pub(super) spelling: Spelling,
    /// The unit that the log states for its numbers, such as `ms`. They are not converted by it.
    #[serde(default)]
    pub(super) stated_unit: Option<String>,
    pub(super) event: NameSource,
    #[serde(default)]
    pub(super) width: Width,
}

/// A family of logs with customs of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Dialect {
    /// Zeek and W3C logs, whose header is a `#fields` comment, and whose missing values are `-`.
    Fields,
    /// The trace event format, whose list may be left open, and has records of metadata.
    ChromeTrace,
}

/// The header as it is written.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct HeaderLine {
    pub line: usize,
    pub cells: Vec<String>,
}

/// Where an event's time comes from.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum TimeSource {
    /// These cells, joined.
    Columns(Vec<usize>),
    /// A place in the record's text.
    Text(Place),
    /// Evenly spaced samples, numbered by a column or else by their rows.
    Samples {
        column: Option<usize>,
        sampling: Sampling,
    },
}

/// The times of an oscilloscope's samples. They are in thousandths of a second, since a step may
/// be shorter than a tick.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Sampling {
    pub start_ms: Time,
    pub step_ms: Time,
}

/// Where an event's name comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum NameSource {
    Column(usize),
    /// All the words after the time.
    Rest,
    /// The word that perf or ftrace puts after the time.
    Tracepoint,
    Signal {
        column: usize,
        decimal_mark: Option<number::Mark>,
    },
    /// The rules, tried on a column or on the whole record.
    Rules(Option<usize>),
}

/// What to do with a row of another width, in which a cell may have moved to the wrong column.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Width {
    #[default]
    Any,
    Require(usize),
    /// The user chose the columns, so the row is read, and noted.
    Expect(usize),
}

impl Format {
    /// Whether lines without a time are to be expected, such as those of a stack trace.
    pub(super) fn is_free_text(&self) -> bool {
        self.syntax.is_spaced()
            && matches!(self.event, NameSource::Rules(None) | NameSource::Tracepoint)
    }
}

impl TimeSource {
    pub fn columns(&self) -> &[usize] {
        match self {
            TimeSource::Columns(columns) => columns,
            TimeSource::Samples { column, .. } => column.as_slice(),
            TimeSource::Text(_) => &[],
        }
    }
}

impl Sampling {
    /// The time of sample `index` as a number of seconds.
    pub fn time_of(self, index: u64) -> String {
        let picoseconds =
            i128::from(self.start_ms.0) + i128::from(self.step_ms.0) * i128::from(index);
        let (sign, size) = (
            if picoseconds < 0 { "-" } else { "" },
            picoseconds.unsigned_abs(),
        );
        let text = format!(
            "{sign}{}.{:012}",
            size / 10_u128.pow(12),
            size % 10_u128.pow(12)
        );
        text.trim_end_matches('0').trim_end_matches('.').to_owned()
    }
}

impl NameSource {
    pub fn column(self) -> Option<usize> {
        match self {
            NameSource::Column(column) | NameSource::Signal { column, .. } => Some(column),
            NameSource::Rules(column) => column,
            NameSource::Rest | NameSource::Tracepoint => None,
        }
    }
}

/// The time in the `columns` of a row, as one text.
pub(super) fn time_text<'a>(
    cells: &'a [impl AsRef<str>],
    columns: &[usize],
    syntax: &Syntax,
    spelling: &Spelling,
) -> Cow<'a, str> {
    if let (&[whole, part], Some(digits)) = (columns, spelling.fraction_digits)
        && let (whole, part) = (cells::cell(cells, whole), cells::cell(cells, part))
        && part.len() <= usize::from(digits)
        && !whole.is_empty()
    {
        let joint = if spelling.pattern.is_some() { ' ' } else { '.' };
        return format!("{whole}{joint}{part:0>0$}", usize::from(digits)).into();
    }
    // A decimal comma has cut the time in two.
    if let [whole @ .., last] = columns
        && whole.last().is_some_and(|&before| {
            let before = cells::cell(cells, before);
            before.contains(':') || (whole.len() == 1 && number::is_digits(before))
        })
        && syntax.is_table_of(Separator::Comma)
        && spelling.pattern.is_none()
        && spelling.fraction_digits.is_none()
        && number::is_digits(cells::cell(cells, *last))
    {
        return format!(
            "{}.{}",
            cells::join(cells, whole),
            cells::cell(cells, *last)
        )
        .into();
    }
    cells::join(cells, columns)
}

/// The cells outside the `time` columns, as one name.
pub(super) fn rest_text(cells: &[impl AsRef<str>], time: &[usize]) -> String {
    let columns: Vec<usize> = (0..cells.len())
        .filter(|column| !time.contains(column))
        .collect();
    cells::join(cells, &columns).into_owned()
}
