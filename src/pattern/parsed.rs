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

/// The warnings about a text that is still being read, each with its byte offset.
#[derive(Default)]
pub(super) struct Warnings(Vec<(usize, String)>);

impl Warnings {
    pub(super) fn is_full(&self) -> bool {
        self.0.len() == MAX_WARNINGS
    }

    /// Adds a warning, unless it is there already: a default is used many times, but is wrong once.
    pub(super) fn add(&mut self, offset: usize, message: impl Into<String>) {
        let warning = (offset, message.into());
        if !self.is_full() && !self.0.contains(&warning) {
            self.0.push(warning);
        }
    }

    /// The warnings in the order of `source`, with their lines and columns.
    pub(super) fn placed_in(mut self, source: &str) -> Vec<Warning> {
        self.0.sort_by_key(|&(offset, _)| offset);
        let place = |(offset, message)| {
            let (line, column) = line_and_column(source, offset);
            Warning {
                line,
                column,
                message,
            }
        };
        self.0.into_iter().map(place).collect()
    }
}
