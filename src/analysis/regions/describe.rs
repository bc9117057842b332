//! The paper's intermediate values, for people to look at. Matching uses none of this.

use super::nfa::{Arrow, Nfa, Node};
use super::region::Grid;
use crate::analysis::{Budget, Exhausted};
use crate::model::{Automaton, IdVec, Machine, StateId, Time};
use serde::{Deserialize, Serialize};
use std::collections::btree_map::{BTreeMap, Entry};

/// The most nodes that are worth drawing.
const MOST_DRAWN: usize = 60;
/// The most runs that are listed for one set.
const MOST_LISTED: usize = 20;

/// The reachable region automaton, for delays > 0, and the values that the paper takes from it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Description {
    /// Its states.
    pub size: usize,
    /// The step of the grid that regions are cut on: the greatest common divisor of the constants.
    pub step: Time,
    /// The whole of it, if it is small.
    pub picture: Option<Picture>,
    /// m: the letters in a shortest accepted word, `$` included.
    pub shortest: Option<usize>,
    /// m_s of each state: the nodes in a shortest run to it.
    pub shortest_to: IdVec<StateId, Option<usize>>,
    /// L': the first m nodes of each accepting run.
    pub prefixes: Runs,
    /// L'_s of each state: the first min(m, m_s) nodes of each run to it.
    pub prefixes_to: IdVec<StateId, Runs>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Picture {
    pub nodes: Vec<Node>,
    /// Their ends are indexes into `nodes`.
    pub edges: Vec<Arrow>,
}

/// A set of runs, which can be far too large to list.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Runs {
    /// `u64::MAX` stands for that many or more.
    pub count: u64,
    /// The first few.
    pub listed: Vec<Run>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Run {
    pub nodes: Vec<Node>,
    /// Between each node and the next.
    pub labels: Vec<String>,
}

/// The states of the reachable region automaton on the paper's grid, whose step is never more than 1.
/// Unlike [`Description::size`], it grows when every constant is multiplied by the same number.
pub fn unscaled_size(
    machine: &Machine,
    automaton: &Automaton,
    budget: &mut Budget,
) -> Result<usize, Exhausted> {
    let grid = Grid::dividing(machine, Time::from_ticks(Time::TICKS_PER_UNIT))?;
    Ok(Nfa::new(machine, automaton, grid, budget)?.nodes().count())
}

/// `machine` was made from `automaton`, which alone knows where `$` leads.
pub fn describe(
    machine: &Machine,
    automaton: &Automaton,
    budget: &mut Budget,
) -> Result<Description, Exhausted> {
    let nfa = Nfa::new(machine, automaton, Grid::coarsest(machine)?, budget)?;
    let graph = &nfa.graph;
    let min_events = graph.min_events();
    let mut distances = graph.distances();
    // For each state, the vertices from which `$` enters it.
    let mut entries = IdVec::filled(Vec::new(), machine.state_count());
    for (&index, nodes) in &nfa.endings {
        for &node in nodes {
            let (state, events) = (
                nfa.state_and_region(node).0,
                graph.vertices[index].events + 1,
            );
            distances[state] = Some(distances[state].map_or(events, |known| known.min(events)));
            entries[state].push(index);
        }
    }

    let deepest = min_events.or(distances.iter().copied().max().flatten());
    let beginnings = Beginnings::new(&nfa, deepest.unwrap_or(0), budget)?;
    let reversed = graph.reversed();
    let mut runs = |events: Option<usize>, is_goal: &dyn Fn(usize) -> bool| {
        let Some(events) = events else {
            return Ok(Runs::default());
        };
        let leads = reversed.leading_to(is_goal, budget)?;
        beginnings.runs(events.min(min_events.unwrap_or(events)), &leads, budget)
    };
    let prefixes = runs(min_events, &|index| graph.vertices[index].ends)?;
    let prefixes_to = distances
        .enumerate()
        .map(|(state, &events)| {
            runs(events, &|index| {
                graph.vertices[index].point.state == state
                    || entries[state].binary_search(&index).is_ok()
            })
        })
        .collect::<Result<_, _>>()?;

    let size = nfa.nodes().count();
    Ok(Description {
        size,
        step: graph.grid.step(),
        picture: (size <= MOST_DRAWN)
            .then(|| picture(&nfa, budget))
            .transpose()?,
        shortest: min_events.map(|events| events + 1),
        shortest_to: (distances.iter())
            .map(|distance| distance.map(|events| events + 1))
            .collect(),
        prefixes,
        prefixes_to,
    })
}

fn picture(nfa: &Nfa<'_>, budget: &mut Budget) -> Result<Picture, Exhausted> {
    let all: Vec<usize> = nfa.nodes().collect();
    let (mut nodes, mut edges) = (Vec::new(), Vec::new());
    for (from, &node) in all.iter().enumerate() {
        nodes.push(nfa.node(node, budget)?);
        for (target, label) in nfa.edges(node, budget)? {
            let to = all.partition_point(|&other| other < target);
            edges.push(Arrow { from, to, label });
        }
    }
    Ok(Picture { nodes, edges })
}

/// All short runs from the start, counted and not listed.
struct Beginnings<'a> {
    nfa: &'a Nfa<'a>,
    /// For each number of events, how many runs end at each node.
    counts: Vec<BTreeMap<usize, u64>>,
    /// The edges that those runs take.
    edges: BTreeMap<usize, BTreeMap<usize, String>>,
}

impl<'a> Beginnings<'a> {
    /// `events` is at most k, so none of these runs has read `$`.
    fn new(nfa: &'a Nfa<'a>, events: usize, budget: &mut Budget) -> Result<Self, Exhausted> {
        let mut counts: Vec<BTreeMap<usize, u64>> =
            vec![nfa.graph.initial().map(|node| (node, 1)).collect()];
        let mut edges = BTreeMap::new();
        for depth in 0..events {
            let mut next = BTreeMap::new();
            for (&node, &count) in &counts[depth] {
                let targets = match edges.entry(node) {
                    Entry::Occupied(known) => known.into_mut(),
                    Entry::Vacant(new) => new.insert(nfa.edges(node, budget)?),
                };
                budget.spend(8 * (1 + targets.len()))?;
                for &to in targets.keys() {
                    let sum = next.entry(to).or_default();
                    *sum = count.saturating_add(*sum);
                }
            }
            counts.push(next);
        }
        Ok(Beginnings { nfa, counts, edges })
    }

    /// The runs of `events` events that stop at a node marked in `leads`.
    fn runs(&self, events: usize, leads: &[bool], budget: &mut Budget) -> Result<Runs, Exhausted> {
        let count = (self.counts[events].iter())
            .filter(|&(&node, _)| leads[node])
            .fold(0, |sum, (_, count)| count.saturating_add(sum));
        // Every marked node short of that depth has a marked successor, so no branch is in vain.
        let (mut listed, mut path) = (Vec::new(), Vec::new());
        let mut pending: Vec<(usize, usize)> =
            (self.nfa.graph.initial().rev().map(|node| (0, node))).collect();
        while listed.len() < MOST_LISTED
            && let Some((depth, node)) = pending.pop()
        {
            if !leads[node] {
                continue;
            }
            path.truncate(depth);
            path.push(node);
            if depth == events {
                listed.push(self.run(&path, budget)?);
            } else {
                budget.spend(4 * self.edges[&node].len())?;
                pending.extend(self.edges[&node].keys().rev().map(|&to| (depth + 1, to)));
            }
        }
        Ok(Runs { count, listed })
    }

    fn run(&self, path: &[usize], budget: &mut Budget) -> Result<Run, Exhausted> {
        let labels = path.windows(2).map(|pair| {
            let label = &self.edges[&pair[0]][&pair[1]];
            budget.spend(label.len()).map(|()| label.clone())
        });
        Ok(Run {
            labels: labels.collect::<Result<_, _>>()?,
            nodes: (path.iter().map(|&node| self.nfa.node(node, budget)))
                .collect::<Result<_, _>>()?,
        })
    }
}
