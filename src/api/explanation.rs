//! Why one segment matches, or what stops it.

use super::Word;
use crate::error::Result;
use crate::explain::{self, Inquiry};
use crate::model::{Automaton, Semantics, Time};
use serde::Serialize;
use std::ops::Range;

/// The accepting run on a segment, or the run that got furthest.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Explanation {
    /// Whether the segment is a match.
    pub matches: bool,
    /// What stopped the run, as a sentence to show the user; `None` for a match.
    pub reason: Option<String>,
    /// The indexes of the segment's events, counted from 0.
    pub events: Range<usize>,
    /// The names of the clocks, in the order of [`Step::clocks`].
    pub clocks: Vec<String>,
    /// The edges taken. The middle of a long run is left out, which shows as a jump in [`Step::event`].
    pub steps: Vec<Step>,
}

/// One edge taken.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Step {
    /// The index of the event read; `None` for `$`, the end of the match.
    pub event: Option<usize>,
    /// When the edge was taken.
    pub time: Time,
    /// The state left, as an index into [`Pattern::states`](super::Pattern::states).
    pub from: usize,
    /// The state entered.
    pub to: usize,
    /// The value of each clock as the guard saw it, before any reset.
    pub clocks: Vec<Time>,
}

pub(super) fn explain(
    automaton: &Automaton,
    word: &Word,
    semantics: Semantics,
    start: Time,
    end: Time,
) -> Result<Explanation> {
    let show = |time| word.facts.report.show(time);
    let inquiry = Inquiry::new(automaton, &word.events, &show)?.with_semantics(semantics);
    let found = explain::explain(&inquiry, start, end)?;
    let steps = found.steps.into_iter().map(|step| Step {
        event: step.event,
        time: step.time,
        from: step.from.index(),
        to: step.to.index(),
        clocks: step.clocks.as_slice().to_vec(),
    });
    Ok(Explanation {
        matches: found.failure.is_none(),
        reason: found.failure.map(|failure| failure.message),
        events: found.events,
        clocks: found.clocks.as_slice().to_vec(),
        steps: steps.collect(),
    })
}
