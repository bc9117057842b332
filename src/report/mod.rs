//! Answers as people and programs read them: zones, rows of a list, verdicts, and a log's events.
//!
//! `findings` has the answers themselves, and `records` their shapes in JSON and in the APIs. The
//! other modules write them. Whatever comes from a log passes through `escape` on its way out.

pub mod escape;
pub mod events;
mod findings;
pub mod junit;
mod records;
pub mod rows;
mod style;
pub mod verdicts;
pub mod zones;

pub use findings::{Breach, LoggedEvent, Outcome, Row, Verdict};
pub use records::{Entry, Judgement, Violation};
pub use style::Style;

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Format {
    /// For people. Zones are laid out as MONAA prints them.
    Text,
    /// One array, with a result on each line.
    Json,
    /// A header, and a row for each result.
    Csv,
}

/// What a result's line begins with in a JSON array: the bracket, or a comma.
fn json_lead(is_first: bool) -> char {
    if is_first { '[' } else { ',' }
}

/// What closes a JSON array.
fn json_end(is_empty: bool) -> &'static str {
    if is_empty { "[]" } else { "]" }
}

/// `1 event`, `2 events`.
pub fn counted<N: std::fmt::Display + From<u8> + PartialEq>(count: N, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1.into() { "" } else { "s" })
}
