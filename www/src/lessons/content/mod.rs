//! The lessons, in order. They are written for a student who has met finite automata and nothing else.

mod clocks;
mod first_gap;
mod labels;
mod naive;
mod plane;
mod regions;
mod timing;
mod untimed;
mod words;

use super::step::{Control, Lesson};
use super::{Findings, Knob};

pub const LESSONS: [Lesson; 10] = [
    words::LESSON,
    plane::LESSON,
    clocks::LESSON,
    naive::LESSON,
    untimed::STRINGS,
    untimed::PATTERNS,
    labels::LESSON,
    timing::LESSON,
    regions::LESSON,
    first_gap::LESSON,
];

/// Runs a search, one trial at a time.
const TRIALS: Control = Control {
    label: "Trials made",
    knob: Knob::Position,
    range: |found| 0..=found.trace.length as i64,
    show: position,
};

fn position(found: &Findings) -> String {
    found.setup.position.to_string()
}

fn shift(found: &Findings) -> String {
    match found.setup.position {
        0 => "0".to_owned(),
        shift @ ..0 => format!("{} to the left", -shift),
        shift => format!("{shift} to the right"),
    }
}

fn guard<const EDGE: usize>(found: &Findings) -> String {
    let parts = found.setup.automaton.edges[EDGE].guard.iter();
    let parts: Vec<String> = parts.map(ToString::to_string).collect();
    parts.join(" and ")
}

fn match_fits(found: &Findings) -> bool {
    found.lanes[0].fits
}

fn trial_fits(found: &Findings) -> bool {
    found.lanes[1].fits
}

fn both_fit(found: &Findings) -> bool {
    match_fits(found) && trial_fits(found)
}
