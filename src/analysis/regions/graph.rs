//! The reachable part of the region automaton, with waiting as a step of its own.
//!
//! An edge of the paper's R^r(A) is some waiting and then an event. Kept apart, the two take room
//! in proportion to the regions, where the paper's edges take that times the constants.

use super::region::{Grid, Region};
use crate::analysis::{Budget, Exhausted};
use crate::model::{Delays, Guard, IdVec, Machine, StateId, Transition};
use std::collections::{HashMap, VecDeque};

/// The cost of keeping a region in a table, on top of making it.
pub(super) const STORE: usize = 48;

/// What a run may do without waiting any longer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Phase {
    /// Nothing, until some time has passed.
    MustWait,
    /// It may read an event, but `$` has to wait.
    MayRead,
    /// It has just read an event, and ordered ties let it read another or `$` at once.
    MayReadOrEnd,
    /// Some time has passed, so it may read an event or `$`.
    Waited,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Point {
    pub state: StateId,
    pub phase: Phase,
    pub region: Region,
}

pub(super) struct Vertex<'a> {
    pub point: Point,
    /// The fewest events that reach it.
    pub events: usize,
    /// The vertex that waiting leads to first.
    pub later: usize,
    /// The events that can come right now, and the vertices that they lead to.
    pub steps: Vec<(&'a Transition, usize)>,
    /// Whether `$` can come right now.
    pub ends: bool,
}

pub(super) struct Graph<'a> {
    pub machine: &'a Machine,
    pub grid: Grid,
    pub delays: Delays,
    /// The first ones are the initial states, in order.
    pub vertices: Vec<Vertex<'a>>,
    indexes: HashMap<Point, usize>,
}

impl<'a> Graph<'a> {
    pub(super) fn explore(
        machine: &'a Machine,
        grid: Grid,
        delays: Delays,
        budget: &mut Budget,
    ) -> Result<Graph<'a>, Exhausted> {
        let mut graph = Graph {
            machine,
            grid,
            delays,
            vertices: Vec::new(),
            indexes: HashMap::new(),
        };
        // Waiting goes to the front and events to the back, so `events` is the fewest.
        let mut queue = VecDeque::new();
        for &state in &machine.initial {
            let start = Point {
                state,
                phase: match delays {
                    Delays::Positive | Delays::NonNegative => Phase::MustWait,
                    Delays::Ordered => Phase::MayRead,
                },
                region: graph.grid.origin(),
            };
            graph.visit(start, 0, &mut queue, budget)?;
        }
        while let Some(index) = queue.pop_front() {
            graph.expand(index, &mut queue, budget)?;
        }
        Ok(graph)
    }

    fn visit(
        &mut self,
        point: Point,
        events: usize,
        queue: &mut VecDeque<usize>,
        budget: &mut Budget,
    ) -> Result<usize, Exhausted> {
        budget.spend(point.region.cost())?;
        let index = self.vertices.len();
        let known = *self.indexes.entry(point.clone()).or_insert(index);
        if known == index {
            budget.spend(2 * STORE)?;
            match point.phase {
                Phase::Waited => queue.push_front(index),
                _ => queue.push_back(index),
            }
            self.vertices.push(Vertex {
                point,
                events,
                later: index,
                steps: Vec::new(),
                ends: false,
            });
        }
        Ok(known)
    }

    fn expand(
        &mut self,
        index: usize,
        queue: &mut VecDeque<usize>,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let Vertex { point, events, .. } = &self.vertices[index];
        let (point, events) = (point.clone(), *events);
        let later = Point {
            state: point.state,
            phase: Phase::Waited,
            region: match point.phase {
                Phase::Waited => self.grid.next(&point.region),
                _ => self.grid.just_after(&point.region),
            },
        };
        self.vertices[index].later = self.visit(later, events, queue, budget)?;
        if matches!(point.phase, Phase::Waited | Phase::MayReadOrEnd) {
            for exit in &self.machine.exits[point.state] {
                self.vertices[index].ends |= self.holds(&exit.guard, &point.region, 0, budget)?;
            }
        }
        if point.phase != Phase::MustWait {
            let mut steps = Vec::new();
            for transition in self.enabled(point.state, &point.region, 0, budget)? {
                let target = self.after_event(transition.to, point.region.reset(transition.resets));
                steps.push((transition, self.visit(target, events + 1, queue, budget)?));
            }
            steps.shrink_to_fit();
            self.vertices[index].steps = steps;
        }
        Ok(())
    }

    pub(super) fn holds(
        &self,
        guard: &Guard,
        region: &Region,
        run: usize,
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        budget.spend(1 + guard.len())?;
        Ok(self.grid.satisfies(region, run, guard))
    }

    /// The transitions of `state` whose guards hold for one run of `region`.
    pub(super) fn enabled(
        &self,
        state: StateId,
        region: &Region,
        run: usize,
        budget: &mut Budget,
    ) -> Result<Vec<&'a Transition>, Exhausted> {
        let mut enabled = Vec::new();
        for transition in &self.machine.transitions[state] {
            if self.holds(&transition.guard, region, run, budget)? {
                enabled.push(transition);
            }
        }
        Ok(enabled)
    }

    fn after_event(&self, state: StateId, region: Region) -> Point {
        let phase = match self.delays {
            Delays::Positive => Phase::MustWait,
            Delays::NonNegative => Phase::MayRead,
            Delays::Ordered => Phase::MayReadOrEnd,
        };
        Point {
            state,
            phase,
            region,
        }
    }

    /// The vertex of a run that an event has just brought to `state` and `region`.
    pub(super) fn arrival(&self, state: StateId, region: Region) -> usize {
        self.indexes[&self.after_event(state, region)]
    }

    pub(super) fn initial(&self) -> std::ops::Range<usize> {
        0..self.machine.initial.len()
    }

    pub(super) fn successors(&self, index: usize) -> impl Iterator<Item = usize> {
        let vertex = &self.vertices[index];
        (vertex.steps.iter().map(|&(_, to)| to)).chain([vertex.later])
    }

    /// The fewest events in an accepted word: k.
    pub(super) fn min_events(&self) -> Option<usize> {
        let ending = self.vertices.iter().filter(|vertex| vertex.ends);
        ending.map(|vertex| vertex.events).min()
    }

    /// For each state, the fewest events that reach it.
    pub(super) fn distances(&self) -> IdVec<StateId, Option<usize>> {
        let mut distances = IdVec::filled(None, self.machine.state_count());
        for vertex in &self.vertices {
            let distance = distances[vertex.point.state].get_or_insert(vertex.events);
            *distance = vertex.events.min(*distance);
        }
        distances
    }

    pub(super) fn reversed(&self) -> Reversed {
        let mut sources = vec![Vec::new(); self.vertices.len()];
        for index in 0..self.vertices.len() {
            for to in self.successors(index) {
                sources[to].push(index as u32);
            }
        }
        Reversed { sources }
    }
}

/// A graph with its edges turned round.
pub(super) struct Reversed {
    sources: Vec<Vec<u32>>,
}

impl Reversed {
    /// For each vertex, whether some run from it passes a goal.
    pub(super) fn leading_to(
        &self,
        is_goal: impl Fn(usize) -> bool,
        budget: &mut Budget,
    ) -> Result<Vec<bool>, Exhausted> {
        budget.spend(self.sources.len())?;
        let mut leads: Vec<bool> = (0..self.sources.len()).map(is_goal).collect();
        let mut pending: Vec<usize> = (0..leads.len()).filter(|&index| leads[index]).collect();
        while let Some(index) = pending.pop() {
            budget.spend(1 + self.sources[index].len())?;
            for &source in &self.sources[index] {
                if !std::mem::replace(&mut leads[source as usize], true) {
                    pending.push(source as usize);
                }
            }
        }
        Ok(leads)
    }
}
