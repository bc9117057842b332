//! What a list or a check finds.

use crate::log::Report;
use crate::matching::{Event, Span};
use crate::model::Time;
use crate::requirement::{Delays, Durations};
use std::sync::Arc;

/// A match, a violation, or an episode of either.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    pub span: Span,
    /// The fields that make its key, joined by commas.
    pub per: Arc<str>,
    pub durations: Durations,
    /// Set for a requirement's rows.
    pub breach: Option<Breach>,
}

/// How a row breaks a requirement.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Breach {
    /// The requirement's index.
    pub requirement: usize,
    pub violations: u64,
    /// The trigger of the first of them, and why that is a violation.
    pub trigger: Event,
    pub reason: String,
}

/// What a log shows of one requirement.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outcome {
    pub text: String,
    pub triggers: u64,
    pub violations: u64,
    /// Triggers whose deadline had not passed at the end of the log.
    pub open: u64,
    pub episodes: u64,
    pub first_episodes: Vec<Row>,
    pub delays: Delays,
    pub closest_call: Option<String>,
}

impl Outcome {
    pub fn verdict(&self) -> Verdict {
        match (self.violations, self.triggers) {
            (1.., _) => Verdict::Fails,
            (0, 0) => Verdict::Untriggered,
            (0, _) => Verdict::Holds,
        }
    }
}

/// An event as it was read.
#[derive(Clone, Copy, Debug)]
pub struct LoggedEvent<'a> {
    pub line: u64,
    pub time: Time,
    pub name: &'a str,
    pub key: Option<&'a str>,
    /// What shows the log's times.
    pub report: &'a Report,
}

/// Whether a log meets a requirement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Verdict {
    /// It has triggers, and none is a violation.
    Holds,
    /// A trigger is a violation.
    Fails,
    /// The log has no trigger, so it says nothing either way.
    Untriggered,
}
