//! What reading the text of a pattern gives, whichever language it is in.

use crate::error::line_and_column;
use crate::model::Automaton;
use serde::{Deserialize, Serialize};

/// Warnings past this number are dropped.
const MAX_WARNINGS: usize = 20;

/// Something in a readable text that is probably a mistake.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Warning {
    pub line: usize,
    pub column: usize,
    pub message: String,
}

/// An automaton, with what its user should hear about the text that it came from.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Parsed {
    pub automaton: Automaton,
    pub warnings: Vec<Warning>,
    /// Whether a constant had a unit. It is now in seconds, so the log's times must be too.
    pub has_units: bool,
}

impl Parsed {
    /// Whether another warning would be kept.
    pub(super) fn has_room_for_warning(&self) -> bool {
        self.warnings.len() < MAX_WARNINGS
    }

    /// Adds a warning about the byte `offset` of `source`.
    pub(super) fn warn(&mut self, source: &str, offset: usize, message: String) {
        if self.has_room_for_warning() {
            let (line, column) = line_and_column(source, offset);
            self.warnings.push(Warning {
                line,
                column,
                message,
            });
        }
    }
}
