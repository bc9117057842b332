//! What the reader tells the user about a log that it could read.

use super::time::Scale;
use super::{Format, TimeUnit};
use crate::error::{Error, ErrorKind, Result, quote};
use crate::model::Time;
use crate::remedy::Note;
use serde::{Deserialize, Serialize};

/// What was guessed, skipped or rounded, and how to show the log's times.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Report {
    pub(super) notes: Vec<Note>,
    /// How the log is written. One without rows has no format.
    pub format: Option<Format>,
    /// Whether times are seconds that are shown as dates or times of day.
    pub dates: bool,
    /// Whether the times are numbers with no stated unit.
    pub bare_numbers: bool,
    /// Whether an event lies exactly at the word's start.
    pub event_at_start: bool,
    /// Whether nothing worth confirming was guessed.
    pub clean: bool,
    pub(super) scale: Scale,
}

impl Report {
    /// What was guessed, skipped or rounded, each said once.
    pub fn notes(&self) -> &[Note] {
        &self.notes
    }

    /// Whether the log says that its bare numbers are seconds.
    pub(crate) fn states_seconds(&self) -> bool {
        self.stated_unit() == Some("s")
    }

    /// Refuses to take the log's bare numbers for seconds, if it says that they are something else.
    pub(crate) fn check_seconds(&self) -> Result<()> {
        let Some(unit) = self.stated_unit().filter(|_| !self.states_seconds()) else {
            return Ok(());
        };
        let cause = format!(
            "the question has units, and the log counts in {}, not in seconds",
            quote(unit)
        );
        Err(match unit.parse::<TimeUnit>() {
            Ok(unit) => Error::new(ErrorKind::Ambiguous, cause).remedy(unit.remedy()),
            Err(_) => Error::invalid(format!(
                "{cause}: write the question's times in that unit, without naming it"
            )),
        })
    }

    fn stated_unit(&self) -> Option<&str> {
        self.format
            .as_ref()?
            .stated_unit
            .as_deref()
            .filter(|_| self.bare_numbers)
    }

    /// A time exactly: a number, a time of day, or a date, which is in UTC if the log has offsets.
    pub fn show(&self, time: Time) -> String {
        self.scale.show(time)
    }

    /// The offset of the log's first stamp, in seconds east of UTC, if its dates have one.
    pub fn offset(&self) -> Option<i32> {
        match self.scale {
            Scale::Dates { offset } => offset,
            _ => None,
        }
    }

    /// As [`Report::show`], but a date has the offset of the log's first stamp.
    pub fn show_local(&self, time: Time) -> String {
        self.scale.show_local(time)
    }
}
