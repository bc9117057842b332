//! The skip table, from the region automaton.
//!
//! The first k events of the accepting runs give the symbols that Δ1 needs, and the places where a late
//! run can start. For each shift the product is then explored from those places. A state's Δ2 is the
//! first shift at which the late run can be on its way to that state.

use super::graph::Graph;
use super::product::Product;
use super::region::Grid;
use crate::analysis::{Budget, Exhausted, SkipTable};
use crate::model::{Delays, Machine, StateId, Symbol};
use std::collections::{BTreeMap, BTreeSet, HashSet, VecDeque};

/// The cost of putting a vertex in a set.
const MARK: usize = 10;

/// The skip table, by regions. If the budget runs out its values are smaller, but safe.
pub fn skip_table(machine: &Machine, delays: Delays, budget: &mut Budget) -> SkipTable {
    let attempt = |machine: &Machine, budget: &mut Budget| {
        let mut table = SkipTable::cautious(machine, delays);
        table.exact = fill(&mut table, machine, budget).is_ok();
        table
    };
    // The fallback goes first, while there is still budget for it.
    let untimed = attempt(&machine.untimed(), budget);
    if machine.clocks.is_empty() || untimed.min_events.is_none() {
        return untimed;
    }
    let mut table = attempt(machine, budget);
    if !table.exact {
        // Each table is safe alone, so the larger of two values is too.
        for (skip, &other) in table.skips.iter_mut().zip(untimed.skips.iter()) {
            *skip = other.max(*skip);
        }
        if table.min_events < untimed.min_events {
            (table.min_events, table.symbols_at) = (untimed.min_events, untimed.symbols_at);
        }
    }
    table
}

/// Raises a cautious table to the true one. It is safe wherever this stops.
fn fill(table: &mut SkipTable, machine: &Machine, budget: &mut Budget) -> Result<(), Exhausted> {
    let grid = Grid::coarsest(machine)?;
    if accepts_silence(machine, &grid, budget)? {
        return Ok(());
    }
    let graph = Graph::explore(machine, grid, table.delays, budget)?;
    let Some(min_events) = graph.min_events() else {
        *table = SkipTable::empty_language(machine, table.delays);
        return Ok(());
    };
    let viable = (graph.reversed()).leading_to(|index| graph.vertices[index].ends, budget)?;
    let mut gaps = Vec::new();
    let mut arrivals: Vec<usize> = graph.initial().collect();
    for _ in 0..min_events {
        let gap = Gap::after(&graph, &viable, &arrivals, budget)?;
        table.symbols_at.push(gap.symbols);
        table.min_events = Some(table.symbols_at.len());
        gaps.push(gap.vertices);
        arrivals = gap.arrivals;
    }

    // The states whose Δ2 is not yet known, by q_s.
    let mut open: BTreeMap<usize, BTreeSet<StateId>> = BTreeMap::new();
    for (state, &distance) in graph.distances().enumerate() {
        match distance {
            Some(events) => {
                _ = open
                    .entry(events.min(min_events))
                    .or_default()
                    .insert(state)
            }
            None => table.skips[state] = min_events.max(1),
        }
    }
    for (shift, gap) in gaps.iter().enumerate().skip(1) {
        if open.is_empty() {
            break;
        }
        let product = Product::start(&graph, &viable, gap, budget)?;
        close_states(&graph, product, min_events - shift, &mut open, budget)?;
        budget.spend(open.values().map(|states| MARK + states.len()).sum())?;
        for &state in open.values().flatten() {
            table.skips[state] = shift + 1;
        }
    }
    Ok(())
}

/// Whether k is 0, which makes the cautious table the true one and needs no region automaton.
fn accepts_silence(machine: &Machine, grid: &Grid, budget: &mut Budget) -> Result<bool, Exhausted> {
    for exit in (machine.initial.iter()).flat_map(|&state| &machine.exits[state]) {
        let mut region = grid.just_after(&grid.origin());
        loop {
            budget.spend(region.cost())?;
            if grid.satisfies(&region, 0, &exit.guard) {
                return Ok(true);
            }
            let next = grid.next(&region);
            if next == region {
                break;
            }
            region = next;
        }
    }
    Ok(false)
}

/// The time from one event of an accepting run up to the next.
struct Gap {
    /// Where the run can stand meanwhile.
    vertices: Vec<usize>,
    /// What the next event can be; `None` for any.
    symbols: Option<Vec<Symbol>>,
    /// Where that event can lead.
    arrivals: Vec<usize>,
}

impl Gap {
    fn after(
        graph: &Graph<'_>,
        viable: &[bool],
        arrivals: &[usize],
        budget: &mut Budget,
    ) -> Result<Gap, Exhausted> {
        let mut vertices = BTreeSet::new();
        let (mut symbols, mut next) = (BTreeSet::new(), BTreeSet::new());
        for mut index in arrivals.iter().copied() {
            while viable[index] && vertices.insert(index) {
                let vertex = &graph.vertices[index];
                budget.spend(MARK * (1 + vertex.steps.len()))?;
                for &(transition, to) in vertex.steps.iter().filter(|&&(_, to)| viable[to]) {
                    symbols.insert(transition.symbol);
                    next.insert(to);
                }
                index = vertex.later;
            }
        }
        Ok(Gap {
            vertices: vertices.into_iter().collect(),
            symbols: symbols.into_iter().collect(),
            arrivals: next.into_iter().collect(),
        })
    }
}

/// Takes out of `open` each state that the late run can be on its way to, once the two runs have
/// shared q_s events or all `most_shared` that the early one has left.
fn close_states(
    graph: &Graph<'_>,
    mut product: Product<'_>,
    most_shared: usize,
    open: &mut BTreeMap<usize, BTreeSet<StateId>>,
    budget: &mut Budget,
) -> Result<(), Exhausted> {
    for shared in 0..=most_shared {
        let last = if shared == most_shared {
            usize::MAX
        } else {
            shared
        };
        let mut wanted: BTreeSet<StateId> = (open.range(shared..=last))
            .flat_map(|(_, states)| states.iter().copied())
            .collect();
        budget.spend(MARK * (1 + wanted.len()))?;
        remove_reachable(graph, product.late(), &mut wanted, budget)?;
        for (_, states) in open.range_mut(shared..=last) {
            states.retain(|state| wanted.contains(state));
        }
        let more_to_ask = open.range(shared + 1..).next().is_some();
        if shared == most_shared || product.late().is_empty() || !more_to_ask {
            break;
        }
        product.advance(budget)?;
    }
    open.retain(|_, states| !states.is_empty());
    Ok(())
}

/// Removes from `wanted` the states that some run from `sources` reaches.
fn remove_reachable(
    graph: &Graph<'_>,
    sources: &[usize],
    wanted: &mut BTreeSet<StateId>,
    budget: &mut Budget,
) -> Result<(), Exhausted> {
    let mut seen: HashSet<usize> = sources.iter().copied().collect();
    let mut queue: VecDeque<usize> = sources.iter().copied().collect();
    while !wanted.is_empty()
        && let Some(index) = queue.pop_front()
    {
        let vertex = &graph.vertices[index];
        budget.spend(MARK * (1 + vertex.steps.len()))?;
        wanted.remove(&vertex.point.state);
        queue.extend(graph.successors(index).filter(|&to| seen.insert(to)));
    }
    Ok(())
}
