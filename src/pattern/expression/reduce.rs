//! Makes a graph small enough to read, without changing its language.
//!
//! Each round merges the states that are backward bisimilar and then those that are forward
//! bisimilar, lets clocks share numbers, and drops useless states and moves. A guard is treated as
//! a mere label: nothing here assumes that time passes between two events, or at either end of a
//! match, so the result is right when a match may begin or end inside a tie.

use super::bisimulation::representatives;
use super::choices::postpone_choices;
use super::graph::{FINISH, Graph, Move, Read, START};
use super::liveness;
use crate::limits;
use std::collections::{HashMap, HashSet};

/// Each kind of merge can allow another, but later rounds seldom find anything.
const ROUNDS: usize = 6;

/// Whether `START` may be merged with another state, and so gain incoming moves.
#[derive(Clone, Copy)]
pub(super) enum Start {
    KeptApart,
    Mergeable,
}

/// The result is trimmed, has no dead resets, and is numbered breadth first.
pub(super) fn reduce(mut graph: Graph, start: Start) -> Graph {
    let apart: &[usize] = match start {
        Start::KeptApart => &[START, FINISH],
        Start::Mergeable => &[FINISH],
    };
    let size = |graph: &Graph| {
        (
            graph.states,
            graph.moves.len(),
            liveness::clock_count(graph),
        )
    };
    tidy(&mut graph);
    for _ in 0..ROUNDS {
        let before = size(&graph);
        // States with the same past go first, because merging them removes choices.
        liveness::add_dead_resets(&mut graph);
        merge(&mut graph, &[START, FINISH], |step| (step.to, step.from));
        liveness::drop_dead_resets(&mut graph);
        merge(&mut graph, apart, |step| (step.from, step.to));
        liveness::allocate_clocks(&mut graph);
        tidy(&mut graph);
        if size(&graph) == before {
            break;
        }
    }
    graph
}

/// A reduced graph again, with fewer guesses for more moves. It is unchanged if those are too many.
pub(super) fn with_fewer_choices(graph: Graph) -> Graph {
    let mut changed = graph.clone();
    liveness::add_dead_resets(&mut changed);
    postpone_choices(&mut changed);
    let changed = reduce(changed, Start::Mergeable);
    if changed.moves.len() <= limits::EDGES {
        changed
    } else {
        graph
    }
}

fn tidy(graph: &mut Graph) {
    drop_covered_moves(graph);
    trim(graph);
    liveness::drop_dead_resets(graph);
    graph.moves.sort();
    graph.moves.dedup();
}

/// Merges bisimilar states. `ends` gives the direction in which a move is followed.
fn merge(graph: &mut Graph, apart: &[usize], ends: impl Fn(&Move) -> (usize, usize)) {
    let mut labels = HashMap::new();
    let mut arcs = vec![Vec::new(); graph.states];
    for step in &graph.moves {
        let (source, target) = ends(step);
        let next = labels.len();
        let label = (step.read, &step.guard, step.resets);
        arcs[source].push((*labels.entry(label).or_insert(next), target));
    }
    if let Some(merged) = representatives(&arcs, apart) {
        for step in &mut graph.moves {
            (step.from, step.to) = (merged[step.from], merged[step.to]);
        }
    }
}

/// Drops a move if a parallel one has no guard, the same resets, and reads all that it reads.
fn drop_covered_moves(graph: &mut Graph) {
    let key = |step: &Move, read: Read| (step.from, read, step.to, step.resets);
    let unguarded: HashSet<_> = (graph.moves.iter())
        .filter(|step| step.guard.is_empty())
        .map(|step| key(step, step.read))
        .collect();
    graph.moves.retain(|step| {
        let covered_by = |read: Read| unguarded.contains(&key(step, read));
        let by_twin = !step.guard.is_empty() && covered_by(step.read);
        let by_any = matches!(step.read, Read::Event(_) | Read::AnyBut(_)) && covered_by(Read::Any);
        !by_twin && !by_any
    });
}

/// Keeps the states on a path from `START` to `FINISH`, and numbers them breadth first.
fn trim(graph: &mut Graph) {
    graph.moves.sort();
    let incoming = graph.grouped(|step| step.to);
    let mut useful = vec![false; graph.states];
    let mut pending = vec![FINISH];
    while let Some(state) = pending.pop() {
        if !std::mem::replace(&mut useful[state], true) {
            pending.extend(incoming[state].iter().map(|step| step.from));
        }
    }

    let outgoing = graph.grouped(|step| step.from);
    let mut numbers = vec![None; graph.states];
    (numbers[START], numbers[FINISH]) = (Some(START), Some(FINISH));
    let mut order = vec![START, FINISH];
    let mut moves = Vec::new();
    let mut from = 0;
    while let Some(&state) = order.get(from) {
        for &step in outgoing[state].iter().filter(|step| useful[step.to]) {
            let to = *numbers[step.to].get_or_insert_with(|| {
                order.push(step.to);
                order.len() - 1
            });
            moves.push(Move {
                from,
                to,
                ..step.clone()
            });
        }
        from += 1;
    }
    *graph = Graph {
        states: order.len(),
        moves,
    };
}
