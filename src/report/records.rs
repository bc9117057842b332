//! Results as plain values. They are public, and `--format json` prints them, so no field may change.

use super::findings::{Outcome, Row, Verdict};
use crate::model::Time;
use serde::Serialize;

/// One row of a list: consecutive events of one key.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Entry {
    /// The key, if the log is split by one.
    pub key: Option<String>,
    /// The line of its first event, counted from 1.
    pub first_line: u64,
    /// The line of its last event.
    pub last_line: u64,
    /// The time of its first event.
    pub first_time: Time,
    /// The time of its last event.
    pub last_time: Time,
    /// How many events it has.
    pub events: u64,
    /// For a requirement's row, the requirement's index.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub requirement: Option<usize>,
    /// For a requirement's row, how many violations it joins.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub violations: Option<u64>,
    /// For a requirement's row, why the first of them is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reason: Option<String>,
}

/// A trigger that breaks a requirement.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Violation {
    /// The requirement's index, counted from 0.
    pub requirement: usize,
    /// The trigger's line, counted from 1.
    pub line: u64,
    /// The trigger's key, if the requirement has one.
    pub key: Option<String>,
    /// The trigger's time.
    pub time: Time,
    /// The line of the last event that it takes to show the violation.
    pub last_line: u64,
    /// Why it is one, in the requirement's own words.
    pub reason: String,
}

/// The verdict on one requirement, and what it rests on.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Judgement {
    /// The sentence.
    pub text: String,
    /// Whether the log meets it.
    pub verdict: Verdict,
    /// How many events were judged.
    pub triggers: u64,
    /// How many of them break it.
    pub violations: u64,
    /// How many were still waiting, and in time, at the end of the log.
    pub open: u64,
    /// How many groups the violations make, when those that share events are joined.
    pub episodes: u64,
    /// How near the log came to the bound, or how far past it went: `slowest reply 1.73 s`.
    pub closest_call: Option<String>,
    /// The first few episodes.
    pub first_episodes: Vec<Entry>,
}

impl Row {
    pub fn entry(&self) -> Entry {
        let (span, breach) = (&self.span, self.breach.as_ref());
        Entry {
            key: span.key.as_deref().map(str::to_owned),
            first_line: span.first.line,
            last_line: span.last.line,
            first_time: span.first.time,
            last_time: span.last.time,
            events: span.events(),
            requirement: breach.map(|breach| breach.requirement),
            violations: breach.map(|breach| breach.violations),
            reason: breach.map(|breach| breach.reason.clone()),
        }
    }

    /// The violation that it stands for, if it is a requirement's row.
    pub fn violation(self) -> Option<Violation> {
        let breach = self.breach?;
        Some(Violation {
            requirement: breach.requirement,
            line: breach.trigger.line,
            key: self.span.key.as_deref().map(str::to_owned),
            time: breach.trigger.time,
            last_line: self.span.last.line,
            reason: breach.reason,
        })
    }
}

impl Outcome {
    pub fn judgement(&self) -> Judgement {
        Judgement {
            text: self.text.clone(),
            verdict: self.verdict(),
            triggers: self.triggers,
            violations: self.violations,
            open: self.open,
            episodes: self.episodes,
            closest_call: self.closest_call.clone(),
            first_episodes: self.first_episodes.iter().map(Row::entry).collect(),
        }
    }
}
