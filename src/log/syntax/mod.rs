//! From text to records, and from a record to its cells.
//!
//! Every log is seen as a table. The cells of a line are what lies between its separators, and
//! those of a JSON or XES record are its values, in a column for each key. Nothing here knows which
//! cell is the time or the event.

pub(super) mod cells;
pub(super) mod json;
mod json_cutter;
mod keys;
pub(super) mod place;
mod records;
pub(super) mod time_points;
mod xes;

pub(super) use cells::Separator;
pub(super) use json_cutter::{Framing, Outline};
pub(super) use keys::Keys;
pub(super) use records::{Record, Records};

use serde::{Deserialize, Serialize};

/// How a log is cut into records.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Syntax {
    /// Lines. Free text is a table separated by spaces.
    Table(Separator),
    Json(Framing),
    /// Lines that end in a JSON object, as `web | {"ts": 1}` does.
    JsonAfterPrefix,
    /// The XML of process mining, IEEE 1849.
    Xes,
    /// Lines such as `@10 a b`, as the monitors Hydra and MonPoly read them.
    TimePoints,
}

impl Syntax {
    pub fn is_table_of(&self, wanted: Separator) -> bool {
        *self == Syntax::Table(wanted)
    }

    pub fn is_spaced(&self) -> bool {
        self.is_table_of(Separator::Spaces)
    }

    /// Whether a record names its own values, so that a column may first appear in any of them.
    pub fn has_keys(&self) -> bool {
        matches!(
            self,
            Syntax::Json(_) | Syntax::JsonAfterPrefix | Syntax::Xes
        )
    }

    /// The separator of a record's cells. Other records hold no quotes that matter, as words do not.
    pub fn separator(&self) -> Separator {
        match self {
            Syntax::Table(separator) => *separator,
            _ => Separator::Spaces,
        }
    }

    pub fn in_words(&self) -> String {
        match self {
            Syntax::Table(separator) => {
                return format!("a table separated by {}", separator.in_words());
            }
            Syntax::Json(Framing::Lines) => "JSON Lines",
            Syntax::Json(Framing::Array) => "a JSON array",
            Syntax::Json(Framing::ListAt(_)) => "a list in a JSON object",
            Syntax::JsonAfterPrefix => "lines with a JSON object each",
            Syntax::Xes => "XES",
            Syntax::TimePoints => "time points",
        }
        .to_owned()
    }
}
