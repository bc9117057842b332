//! A candidate that has been chosen as the time.

use super::evidence::Evidence;
use crate::error::quote;
use crate::log::format::TimeSource;
use crate::remedy::{Note, Remedy, Setting};

#[derive(Clone, Debug)]
pub(super) struct Choice {
    pub source: TimeSource,
    /// There is none if a name or an option points to a column that cannot be read.
    pub evidence: Option<Evidence>,
    /// What the user should confirm.
    pub doubts: Vec<Note>,
    /// How to choose each other candidate that could be the time.
    pub rivals: Vec<Remedy>,
}

impl Choice {
    pub fn new(source: TimeSource, evidence: Option<Evidence>) -> Choice {
        let guessed = evidence
            .iter()
            .filter(|evidence| evidence.is_spelling_guessed);
        let doubts = guessed.map(|evidence| {
            let pattern = quote(
                evidence
                    .times
                    .spelling
                    .pattern
                    .as_deref()
                    .unwrap_or_default(),
            );
            Note::new(format!(
                "The times were read by the format {pattern}: {}.",
                evidence.first_value()
            ))
            .remedy(Remedy::new(
                "read them otherwise",
                [Setting::TimeFormat.chosen()],
            ))
        });
        Choice {
            doubts: doubts.collect(),
            source,
            evidence,
            rivals: Vec::new(),
        }
    }

    /// Says that `what` was taken as the time, though nothing declared it so.
    pub fn say_guessed(&mut self, what: &str) {
        let first = self
            .evidence
            .iter()
            .map(|evidence| format!(": {}", evidence.first_value()));
        let note = Note::new(format!(
            "{what} was taken as the time{}.",
            first.collect::<String>()
        ));
        self.doubts.insert(
            0,
            note.remedy(Remedy::new(
                "choose another",
                [Setting::TimeColumn.chosen()],
            )),
        );
    }
}

/// The remedy of taking the time from `columns`, which are written as an option has them.
pub(super) fn take_as_time(columns: String, evidence: &Evidence) -> Remedy {
    let effect = format!(
        "take the times that begin with {}",
        quote(&evidence.example)
    );
    let pattern = evidence
        .times
        .spelling
        .pattern
        .iter()
        .filter(|_| evidence.is_spelling_guessed && evidence.question().is_none());
    let changes = pattern.map(|pattern| Setting::TimeFormat.to(pattern));
    Remedy::new(
        effect,
        [Setting::TimeColumn.to(columns)].into_iter().chain(changes),
    )
}
