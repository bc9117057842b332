//! Answers for people: why a segment matches or not, what nearly matched, what a trial is doing,
//! and what is wrong with an automaton.
//!
//! The matchers keep only what they need to find zones. The code here runs the same `Program` again
//! on the few events in question, and keeps each run's past and its true clock values.

mod check;
mod near_misses;
mod on_a_tie;
mod replay;
mod runs;
mod segment;

pub use check::{NO_END_EDGE, Problem, Severity, Subject, check_names, check_with};
pub use near_misses::{NearMiss, NearMisses, best_attempt, near_misses, near_misses_from};
pub use replay::{Frame, PlainTrial, Replay, Row};
pub use segment::{Explanation, Step, explain, explain_events};

use crate::error::{Result, quote};
use crate::matching::Program;
use crate::model::{Automaton, EdgeId, IdVec, Machine, Semantics, StateId, Symbol, Time, Word};
use std::collections::VecDeque;

/// An automaton and a word, to be asked about.
pub struct Inquiry<'a> {
    automaton: &'a Automaton,
    word: &'a Word,
    semantics: Semantics,
    /// How to print a timestamp, which may be a date.
    show: &'a dyn Fn(Time) -> String,
    program: Program,
    symbols: Vec<Symbol>,
    /// The fewest edges from each state to acceptance, `$` included and guards aside.
    remaining: IdVec<StateId, usize>,
}

impl<'a> Inquiry<'a> {
    pub fn new(
        automaton: &'a Automaton,
        word: &'a Word,
        show: &'a dyn Fn(Time) -> String,
    ) -> Result<Self> {
        let machine = Machine::new(automaton)?;
        let program = Program::keeping_doomed_runs(&machine);
        let symbols = program.symbols(word.names());
        Ok(Inquiry {
            automaton,
            word,
            semantics: Semantics::default(),
            show,
            program,
            symbols,
            remaining: remaining_edges(&machine),
        })
    }

    /// The same inquiry under other semantics than the default. No event may be later than the end.
    #[must_use]
    pub fn with_semantics(self, semantics: Semantics) -> Self {
        Inquiry { semantics, ..self }
    }

    fn machine(&self) -> &Machine {
        self.program.machine()
    }

    fn symbol(&self, event: usize) -> Symbol {
        self.symbols[self.word.labels()[event] as usize]
    }

    /// Such as ``event 7 (`b` at 4.6)``.
    fn event_name(&self, event: usize) -> String {
        format!(
            "event {} ({} at {})",
            event + 1,
            quote(self.word.name(event)),
            (self.show)(self.word.times()[event])
        )
    }
}

/// Such as `s2 → s3`.
fn edge_name(automaton: &Automaton, edge: EdgeId) -> String {
    let edge = &automaton[edge];
    format!(
        "{} → {}",
        automaton.states[edge.from].name, automaton.states[edge.to].name
    )
}

fn remaining_edges(machine: &Machine) -> IdVec<StateId, usize> {
    let mut remaining: IdVec<StateId, usize> = machine
        .exits
        .iter()
        .map(|exits| if exits.is_empty() { usize::MAX } else { 1 })
        .collect();
    let mut queue: VecDeque<StateId> = machine
        .states()
        .filter(|&state| remaining[state] == 1)
        .collect();
    let incoming = machine.incoming();
    while let Some(state) = queue.pop_front() {
        for &(from, _) in &incoming[state] {
            if remaining[from] == usize::MAX {
                remaining[from] = remaining[state] + 1;
                queue.push_back(from);
            }
        }
    }
    remaining
}
