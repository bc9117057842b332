//! The region automaton of A × A, one event at a time: an early run and a late run on one word.

use super::graph::{Graph, Phase, STORE};
use super::region::Region;
use crate::analysis::{Budget, Exhausted};
use crate::model::{Delays, StateId};
use std::collections::HashSet;

/// The states of the early and the late run, and one region over the clocks of both.
type Pair = ([StateId; 2], Region);

pub(super) struct Product<'a> {
    graph: &'a Graph<'a>,
    /// The vertices from which the early run can still be accepted.
    viable: &'a [bool],
    /// Where the two runs can stand, each with whether the next event may come at once.
    pairs: Vec<(Pair, bool)>,
    /// The vertices that the late run can stand at.
    late: Vec<usize>,
}

impl<'a> Product<'a> {
    /// Starts the late run while the early one stands at any vertex of `gap`. All of those are viable.
    pub(super) fn start(
        graph: &'a Graph<'a>,
        viable: &'a [bool],
        gap: &[usize],
        budget: &mut Budget,
    ) -> Result<Product<'a>, Exhausted> {
        let mut pairs = Vec::new();
        for vertex in gap.iter().map(|&index| &graph.vertices[index]) {
            // The late run may start on a tie if ties are ordered and no time has passed since the
            // early run's event. Otherwise the next event comes strictly after the late run's start,
            // and an open region has room for both.
            let on_a_tie = vertex.point.phase == Phase::MayReadOrEnd;
            if on_a_tie || vertex.point.region.is_open() || viable[vertex.later] {
                let region = vertex.point.region.with_second_run();
                budget.spend(graph.machine.initial.len().saturating_mul(region.cost()))?;
                let pair =
                    |&late: &StateId| (([vertex.point.state, late], region.clone()), on_a_tie);
                pairs.extend(graph.machine.initial.iter().map(pair));
            }
        }
        Ok(Product {
            graph,
            viable,
            late: graph.initial().filter(|_| !pairs.is_empty()).collect(),
            pairs,
        })
    }

    pub(super) fn late(&self) -> &[usize] {
        &self.late
    }

    /// Lets both runs read one more event.
    pub(super) fn advance(&mut self, budget: &mut Budget) -> Result<(), Exhausted> {
        let grid = &self.graph.grid;

        let (mut waited, mut arrived) = (HashSet::new(), HashSet::new());
        self.late.clear();
        for ((states, mut region), may_tie) in std::mem::take(&mut self.pairs) {
            if !may_tie {
                region = grid.just_after(&region);
            }
            budget.spend(region.cost())?;
            while waited.insert((states, region.clone())) {
                budget.spend(STORE + region.cost())?;
                self.read_event(states, &region, &mut arrived, budget)?;
                region = grid.next(&region);
            }
        }
        self.late.sort_unstable();
        self.late.dedup();

        Ok(())
    }

    fn read_event(
        &mut self,
        states: [StateId; 2],
        region: &Region,
        arrived: &mut HashSet<Pair>,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let graph = self.graph;
        let late_moves = graph.enabled(states[1], region, 1, budget)?;
        for early in graph.enabled(states[0], region, 0, budget)? {
            budget.spend(late_moves.len())?;
            for late in late_moves.iter().filter(|late| late.agrees_with(early)) {
                budget.spend(region.cost())?;
                let after = region.reset_both([early.resets, late.resets]);
                let pair = ([early.to, late.to], after);
                if !arrived.insert(pair.clone()) {
                    continue;
                }
                budget.spend(STORE + region.cost())?;
                let [early_region, late_region] = pair.1.halves();
                if self.viable[graph.arrival(early.to, early_region)] {
                    self.late.push(graph.arrival(late.to, late_region));
                    self.pairs.push((pair, graph.delays != Delays::Positive));
                }
            }
        }
        Ok(())
    }
}
