//! What the reader tells the user about a log that it could read.

use super::Dial;
use crate::model::Time;
use crate::remedy::Note;
use serde::{Deserialize, Serialize};

/// What was guessed, skipped or rounded, and how to show the log's times.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Report {
    /// The texts of [`Report::notes`], with their remedies as the APIs word them.
    pub notes: Vec<String>,
    pub(super) said: Vec<Note>,
    /// Whether the times are numbers with no stated unit.
    pub bare_numbers: bool,
    /// Whether an event lies exactly at the word's start.
    pub event_at_start: bool,
    /// Whether times are seconds that are shown as dates or times of day.
    pub dates: bool,
    /// Whether nothing worth confirming was guessed.
    pub clean: bool,
    /// What the times count.
    pub dial: Dial,
}

impl Report {
    /// What was guessed, skipped or rounded, each said once.
    pub fn notes(&self) -> &[Note] {
        &self.said
    }

    /// A time as the page prints it: a number, a date or a time of day, exactly.
    pub fn show(&self, time: Time) -> String {
        self.dial.show(time)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Notes {
    sentences: Vec<String>,
    pub all: Vec<Note>,
    doubtful: bool,
}

impl Notes {
    /// Adds a fact.
    pub fn tell(&mut self, note: impl Into<Note>) {
        let note = note.into();
        self.sentences.push(note.with_options());
        self.all.push(note);
    }

    /// Adds something that the user should confirm.
    pub fn doubt(&mut self, note: impl Into<Note>) {
        self.doubtful = true;
        self.tell(note);
    }

    pub fn sentences(&self) -> &[String] {
        &self.sentences
    }

    pub fn into_report(self, dial: Dial) -> Report {
        Report {
            notes: self.sentences,
            said: self.all,
            bare_numbers: false,
            event_at_start: false,
            dates: dial != Dial::Numbers,
            clean: !self.doubtful,
            dial,
        }
    }
}

/// How often something happened, and where first.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Tally {
    pub count: u64,
    first_line: usize,
}

impl Tally {
    pub fn add(&mut self, line: usize) {
        if self.count == 0 {
            self.first_line = line;
        }
        self.count += 1;
    }

    /// `1 row (line 7)` or `3 rows (the first on line 7)`, unless there is none.
    pub fn of(self, noun: &str) -> Option<String> {
        let line = self.first_line;
        match self.count {
            0 => None,
            1 => Some(format!("1 {noun} (line {line})")),
            count => Some(format!("{count} {noun}s (the first on line {line})")),
        }
    }
}
