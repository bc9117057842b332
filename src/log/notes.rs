//! The notes that gather while a log is read.

use crate::remedy::Note;

#[derive(Clone, Debug, Default)]
pub(super) struct Notes {
    pub all: Vec<Note>,
    /// Whether the user should confirm any of them.
    pub doubtful: bool,
}

impl Notes {
    /// Adds a fact.
    pub fn tell(&mut self, note: impl Into<Note>) {
        self.all.push(note.into());
    }

    /// Adds something that the user should confirm.
    pub fn doubt(&mut self, note: impl Into<Note>) {
        self.doubtful = true;
        self.tell(note);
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

    pub fn first_line(self) -> Option<usize> {
        (self.count > 0).then_some(self.first_line)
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
