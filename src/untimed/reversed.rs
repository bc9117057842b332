//! The automaton that reads a regular pattern from right to left.

use super::regex::{self, Class};
use crate::analysis::{Budget, Exhausted, regions};
use crate::error::Result;
use crate::model::{
    ClockSet, Delays, EdgeId, Exit, Guard, IdVec, Machine, StateId, Symbol, Transition,
};
use crate::pattern::expression::graph::Read;
use std::collections::BTreeSet;

/// State 0 is the initial one, and every state lies on a path to an accepting one.
pub(super) struct Reversed {
    pub classes: Vec<Class>,
    /// By source state: an index into `classes`, and the target.
    pub edges: Vec<Vec<(usize, usize)>>,
    pub accepting: Vec<bool>,
}

impl Reversed {
    pub(super) fn new(pattern: &str) -> Result<Reversed> {
        let (graph, classes) = regex::parse(pattern)?;
        // The state that `$` enters is left out.
        let mut reversed = Reversed {
            classes,
            edges: vec![Vec::new(); graph.states - 1],
            accepting: vec![false; graph.states - 1],
        };
        for step in &graph.moves {
            let from = graph.place(step.from);
            match step.read {
                Read::Event(class) => reversed.edges[from].push((class, graph.place(step.to))),
                _ => reversed.accepting[from] = true,
            }
        }
        Ok(reversed)
    }

    /// The targets of the edges from `states` that read `c`, sorted.
    pub(super) fn step(
        &self,
        states: &[usize],
        c: char,
        budget: &mut Budget,
    ) -> std::result::Result<Vec<usize>, Exhausted> {
        let mut reached = vec![false; self.edges.len()];
        for &state in states {
            for &(class, to) in &self.edges[state] {
                budget.spend(1 + self.classes[class].ranges.len())?;
                reached[to] |= self.classes[class].contains(c);
            }
        }
        Ok((0..reached.len()).filter(|&state| reached[state]).collect())
    }

    /// m_s of each state: the length of a shortest word that leads to it.
    pub(super) fn distances(&self) -> Vec<usize> {
        let mut distances = vec![usize::MAX; self.edges.len()];
        distances[0] = 0;
        // States are numbered breadth first, so one pass is enough.
        for (from, edges) in self.edges.iter().enumerate() {
            for &(_, to) in edges {
                distances[to] = distances[to].min(distances[from] + 1);
            }
        }
        distances
    }

    /// Δ2 of each state. Without clocks the timed definition is Watson and Watson's, with the
    /// next reading as the early run, so the same product finds it and L' is never listed.
    pub(super) fn skips(&self, budget: &mut Budget) -> std::result::Result<Vec<usize>, Exhausted> {
        let samples = self.samples();
        let mut transitions = vec![Vec::new(); self.edges.len()];
        for (outgoing, edges) in transitions.iter_mut().zip(&self.edges) {
            for &(class, to) in edges {
                let symbols = (0..)
                    .map(Symbol::new)
                    .zip(&samples)
                    .filter(|&(_, &c)| self.classes[class].contains(c));
                for (symbol, _) in symbols {
                    budget.spend(64)?;
                    outgoing.push(Transition {
                        edge: EdgeId::new(0),
                        to: StateId::new(to),
                        symbol: Some(symbol),
                        guard: Guard::new(),
                        resets: ClockSet::EMPTY,
                    });
                }
            }
        }
        let exit = Exit {
            edge: None,
            guard: Guard::new(),
        };
        let machine = Machine {
            alphabet: samples.iter().map(char::to_string).collect(),
            clocks: IdVec::default(),
            initial: vec![StateId::new(0)],
            transitions: transitions.into(),
            exits: (self.accepting.iter())
                .map(|accepting| Vec::from_iter(accepting.then(|| exit.clone())))
                .collect(),
        };
        let table = regions::skip_table(&machine, Delays::Positive, budget);
        table
            .exact
            .then(|| table.skips.as_slice().to_vec())
            .ok_or(Exhausted)
    }

    /// One character of each kind that the classes tell apart, sorted.
    fn samples(&self) -> Vec<char> {
        let ranges = self.classes.iter().flat_map(|class| &class.ranges);
        let borders = ranges.flat_map(|&(first, last)| [Some(first), (last..=char::MAX).nth(1)]);
        let mut samples = Vec::from_iter(borders.flatten().chain([char::MIN]));
        samples.sort();
        let mut kinds = BTreeSet::new();
        samples.retain(|&c| {
            kinds.insert(Vec::from_iter(
                self.classes.iter().map(|class| class.contains(c)),
            ))
        });
        samples
    }
}
