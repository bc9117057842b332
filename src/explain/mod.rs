//! Answers for people: why a segment matches or not, what nearly matched, what a trial is doing,
//! and what is wrong with an automaton.

mod check;
mod near_misses;
mod replay;
mod runs;
mod segment;

pub use check::{NO_END_EDGE, Problem, Severity, Subject, check, check_names};
pub use near_misses::{Cause, NearMiss, NearMisses, near_misses};
pub use replay::{Blocked, Frame, Obstacle, Row, replay, trial_edges};
pub use segment::{Explanation, Failure, Step, explain};

use crate::error::{Result, quote};
use crate::matching::Program;
use crate::model::{Automaton, Machine, Symbol, Time, Word};
use std::collections::VecDeque;

/// An automaton and a word, to be asked about.
pub struct Inquiry<'a> {
    automaton: &'a Automaton,
    word: &'a Word,
    /// How to print a timestamp, which may be a date.
    show: &'a dyn Fn(Time) -> String,
    program: Program,
    symbols: Vec<Symbol>,
    /// The fewest edges from each state to acceptance, `$` included and guards aside.
    remaining: Vec<usize>,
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
            show,
            program,
            symbols,
            remaining: remaining_edges(&machine),
        })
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
fn edge_name(automaton: &Automaton, edge: usize) -> String {
    let edge = &automaton.edges[edge];
    format!(
        "{} → {}",
        automaton.states[edge.from].name, automaton.states[edge.to].name
    )
}

fn remaining_edges(machine: &Machine) -> Vec<usize> {
    let mut remaining: Vec<usize> = machine
        .exits
        .iter()
        .map(|exits| if exits.is_empty() { usize::MAX } else { 1 })
        .collect();
    let mut queue: VecDeque<usize> = (0..remaining.len())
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
