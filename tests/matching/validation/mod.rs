//! Comparisons, examples, margins, repairs and tests, each against the definition of a match.

mod comparisons;
mod examples;
mod margins;
mod repairs;
mod tests;

use crate::definition::accepting_runs;
use tickmatch::internals::model::{Automaton, Time};
use tickmatch::internals::validation::Sample;

/// Whether the automaton accepts the sample, whose events must lie strictly inside it.
fn accepts(automaton: &Automaton, sample: &Sample) -> bool {
    let is_inside = |&(_, time): &(String, Time)| Time::ZERO < time && time < sample.end;
    assert!(
        sample.events.iter().all(is_inside) && Time::ZERO < sample.end,
        "{sample}"
    );
    let word = sample.word().unwrap();
    accepting_runs(automaton, &word, 0..word.len(), Time::ZERO, sample.end) > 0
}
