//! Makes a graph small enough to read, without changing its language.

use super::clock_use;
use super::graph::{FINISH, Graph, Move, Read, START};
use super::partition::representatives;
use std::collections::{HashMap, HashSet};

/// Each kind of merge can allow another, but later rounds seldom find anything.
const ROUNDS: usize = 6;

/// Whether `START` may be merged with another state, and so gain incoming moves.
#[derive(Clone, Copy)]
pub(super) enum Start {
    KeptApart,
    Mergeable,
}

/// The result is trimmed, has no idle resets, and is numbered breadth first.
pub(super) fn reduce(mut graph: Graph, start: Start) -> Graph {
    let apart: &[usize] = match start {
        Start::KeptApart => &[START, FINISH],
        Start::Mergeable => &[FINISH],
    };
    let size = |graph: &Graph| (graph.states, graph.moves.len(), clock_use::count(graph));
    tidy(&mut graph);
    for _ in 0..ROUNDS {
        let before = size(&graph);
        // States with the same past go first, because merging them removes choices.
        clock_use::add_idle_resets(&mut graph);
        merge(&mut graph, &[START, FINISH], |step| (step.to, step.from));
        clock_use::drop_idle_resets(&mut graph);
        merge(&mut graph, apart, |step| (step.from, step.to));
        clock_use::share(&mut graph);
        tidy(&mut graph);
        if size(&graph) == before {
            break;
        }
    }
    graph
}

fn tidy(graph: &mut Graph) {
    drop_covered_moves(graph);
    trim(graph);
    clock_use::drop_idle_resets(graph);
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

/// Drops a move if one beside it, with no guard, does all that it does.
fn drop_covered_moves(graph: &mut Graph) {
    let key = |step: &Move, read: Read| (step.from, read, step.to, step.resets);
    let unguarded: HashSet<_> = (graph.moves.iter())
        .filter(|step| step.guard.is_empty())
        .map(|step| key(step, step.read))
        .collect();
    graph.moves.retain(|step| {
        let covered_by = |read: Read| unguarded.contains(&key(step, read));
        let by_twin = !step.guard.is_empty() && covered_by(step.read);
        let by_any = matches!(step.read, Read::Event(_)) && covered_by(Read::Any);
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
