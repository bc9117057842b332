//! Liveness of clocks, as a compiler has it for variables. A clock is live in a state if some path
//! from there checks it before resetting it. A reset of a clock that is not live afterwards is dead,
//! and clocks that never interfere can be one, just as variables can share a register.

use super::graph::{ClockSet, Graph, Move, members};
use crate::limits;

fn checked_by(step: &Move) -> ClockSet {
    (step.guard.iter()).fold(0, |set, (clock, _)| set | 1 << clock)
}

fn checked(graph: &Graph) -> ClockSet {
    (graph.moves.iter()).fold(0, |set, step| set | checked_by(step))
}

/// One more than the highest clock in a guard.
pub(super) fn clock_count(graph: &Graph) -> usize {
    members(checked(graph)).last().map_or(0, |clock| clock + 1)
}

/// For each state, the clocks that some path from it checks before resetting them.
pub(super) fn live(graph: &Graph) -> Vec<ClockSet> {
    let incoming = graph.grouped(|step| step.to);
    let mut live = vec![0; graph.states];
    let mut pending: Vec<usize> = (0..graph.states).collect();
    while let Some(state) = pending.pop() {
        for step in &incoming[state] {
            let needed = checked_by(step) | live[state] & !step.resets;
            if needed & !live[step.from] != 0 {
                live[step.from] |= needed;
                pending.push(step.from);
            }
        }
    }
    live
}

pub(super) fn drop_dead_resets(graph: &mut Graph) {
    let live = live(graph);
    for step in &mut graph.moves {
        step.resets &= live[step.to];
    }
}

/// Resets every clock wherever that is harmless, so that moves which differ only in such resets
/// become equal.
pub(super) fn add_dead_resets(graph: &mut Graph) {
    let (live, all) = (live(graph), checked(graph));
    for step in &mut graph.moves {
        step.resets |= all & !live[step.to];
    }
}

/// Gives one number to clocks that do not interfere, by greedy colouring. Two interfere if one is
/// reset while the other stays live. The graph must have no dead resets.
pub(super) fn allocate_clocks(graph: &mut Graph) {
    let live = live(graph);
    // For each clock, those that keep running across one of its resets.
    let mut interferes: [ClockSet; limits::CLOCKS] = [0; _];
    for step in &graph.moves {
        for clock in members(step.resets) {
            interferes[clock] |= live[step.to] & !step.resets;
        }
    }
    let clash = |a: usize, b: usize| (interferes[a] >> b | interferes[b] >> a) & 1 == 1;
    let mut numbers = [0; limits::CLOCKS];
    let used = checked(graph);
    for clock in members(used) {
        let taken: ClockSet = members(used)
            .filter(|&earlier| earlier < clock && clash(earlier, clock))
            .fold(0, |set, earlier| set | 1 << numbers[earlier]);
        numbers[clock] = taken.trailing_ones() as usize;
    }
    rename(graph, |clock| numbers[clock]);
}

/// Renumbers the clocks. A move is dropped if two clocks become one and its guard cannot hold.
pub(super) fn rename(graph: &mut Graph, number: impl Fn(usize) -> usize) {
    graph.moves.retain_mut(|step| {
        step.resets = members(step.resets).fold(0, |set, clock| set | 1 << number(clock));
        for (clock, _) in &mut step.guard {
            *clock = number(*clock);
        }
        step.guard.sort();
        step.guard.dedup_by(|later, kept| {
            if later.0 == kept.0 {
                kept.1 = kept.1.intersect(later.1);
            }
            later.0 == kept.0
        });
        step.guard.iter().all(|(_, values)| !values.is_empty())
    });
}
