//! The reachable region automaton as the paper draws it: R^r(A), for delays > 0.

use super::graph::{Graph, Phase, STORE};
use super::region::{Grid, Region};
use crate::analysis::{Budget, Exhausted};
use crate::model::{Automaton, Delays, Label, Machine, StateId};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// A state of the region automaton.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Node {
    pub state: StateId,
    /// Such as `y = 0 < x < 1`; `true` if there are no clocks.
    pub region: String,
    pub initial: bool,
    pub accepting: bool,
}

/// All edges from one node to another.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Arrow {
    pub from: usize,
    pub to: usize,
    /// Such as `a` or `a, b`.
    pub label: String,
}

/// Nodes are named by their vertex in the graph. Those that `$` enters come after all vertices.
pub(super) struct Nfa<'a> {
    pub graph: Graph<'a>,
    automaton: &'a Automaton,
    /// The state and region of each node that `$` enters.
    finals: Vec<(StateId, Region)>,
    /// By vertex, the nodes that `$` enters from there.
    pub endings: BTreeMap<usize, Vec<usize>>,
}

impl<'a> Nfa<'a> {
    pub(super) fn new(
        machine: &'a Machine,
        automaton: &'a Automaton,
        grid: Grid,
        budget: &mut Budget,
    ) -> Result<Nfa<'a>, Exhausted> {
        let graph = Graph::explore(machine, grid, Delays::Positive, budget)?;
        let (mut finals, mut indexes) = (Vec::new(), HashMap::new());
        let mut endings: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        for (index, vertex) in (graph.vertices.iter().enumerate()).filter(|(_, at)| at.ends) {
            let region = &vertex.point.region;
            for exit in &machine.exits[vertex.point.state] {
                if let Some(edge) = exit.edge.map(|edge| &automaton[edge])
                    && graph.holds(&exit.guard, region, 0, budget)?
                {
                    budget.spend(STORE + region.cost() * (1 + edge.resets.len()))?;
                    let resets = machine
                        .clocks
                        .enumerate()
                        .filter(|(_, name)| edge.resets.contains(name))
                        .map(|(clock, _)| clock)
                        .collect();
                    let entry = indexes.entry((edge.target(), region.reset(resets)));
                    let node = *entry.or_insert_with_key(|key| {
                        finals.push(key.clone());
                        graph.vertices.len() + finals.len() - 1
                    });
                    endings.entry(index).or_default().push(node);
                }
            }
        }
        Ok(Nfa {
            graph,
            automaton,
            finals,
            endings,
        })
    }

    pub(super) fn nodes(&self) -> impl Iterator<Item = usize> {
        let vertices = &self.graph.vertices;
        (0..vertices.len() + self.finals.len()).filter(|&index| {
            (vertices.get(index)).is_none_or(|vertex| vertex.point.phase != Phase::Waited)
        })
    }

    pub(super) fn state_and_region(&self, node: usize) -> (StateId, &Region) {
        match self.graph.vertices.get(node) {
            Some(vertex) => (vertex.point.state, &vertex.point.region),
            None => {
                let (state, region) = &self.finals[node - self.graph.vertices.len()];
                (*state, region)
            }
        }
    }

    pub(super) fn node(&self, node: usize, budget: &mut Budget) -> Result<Node, Exhausted> {
        let machine = self.graph.machine;
        let (state, region) = self.state_and_region(node);
        let text = self.graph.grid.text(region, &machine.clocks);
        budget.spend(STORE + 4 * text.len())?;
        let implied_end = (machine.exits[state].first()).is_some_and(|exit| exit.edge.is_none());
        Ok(Node {
            state,
            region: text,
            initial: self.graph.initial().contains(&node),
            accepting: implied_end || node >= self.graph.vertices.len(),
        })
    }

    /// The nodes that follow `node`, each with the labels that lead there.
    pub(super) fn edges(
        &self,
        node: usize,
        budget: &mut Budget,
    ) -> Result<BTreeMap<usize, String>, Exhausted> {
        let mut labels: BTreeMap<usize, BTreeSet<&str>> = BTreeMap::new();
        let mut index = node;
        while let Some(vertex) = self.graph.vertices.get(index) {
            let endings = self.endings.get(&index).map_or(&[][..], Vec::as_slice);
            budget.spend(8 * (1 + vertex.steps.len() + endings.len()))?;
            for &(transition, to) in &vertex.steps {
                // An edge with exceptions is shown by the events that it does read.
                let label = match (&self.automaton[transition.edge].label, transition.symbol) {
                    (Label::AnyBut(_), Some(symbol)) => {
                        self.graph.machine.name(symbol).unwrap_or("any other")
                    }
                    (label, _) => label.as_str(),
                };
                labels.entry(to).or_default().insert(label);
            }
            for &to in endings {
                labels.entry(to).or_default().insert("$");
            }
            if std::mem::replace(&mut index, vertex.later) == vertex.later {
                break;
            }
        }
        let joined = labels.into_iter().map(|(to, labels)| {
            budget.spend(STORE + labels.iter().map(|label| label.len()).sum::<usize>())?;
            Ok((to, Vec::from_iter(labels).join(", ")))
        });
        joined.collect()
    }
}
