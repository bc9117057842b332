//! Removes the guesses that optional parts leave in an automaton.
//!
//! As built, `a{1,3}` must guess at each `a` whether it is the last: one move goes on counting, and
//! its twin, with the same label, leaves. If every move into a state has a twin into one other state,
//! the first state can take on the other's moves, and the twins can go. This is a step of the subset
//! construction that adds no state. It does add moves, so it stops when its work is used up.

use super::graph::{FINISH, Graph, Move};
use std::collections::{BTreeSet, HashMap};

/// The work that may be done, for each move of the graph.
const WORK_PER_MOVE: usize = 16;

pub(super) fn postpone_choices(graph: &mut Graph) {
    // A label is the index of the first move with the same event, guard and resets.
    let mut labels = HashMap::new();
    let mut outgoing = vec![BTreeSet::new(); graph.states];
    let mut incoming = vec![BTreeSet::new(); graph.states];
    for (index, step) in graph.moves.iter().enumerate() {
        let label = *labels
            .entry((step.read, &step.guard, step.resets))
            .or_insert(index);
        outgoing[step.from].insert((label, step.to));
        incoming[step.to].insert((label, step.from));
    }

    let mut work = 0;
    // The initial state is also entered by no move at all, which has no twin.
    'states: for state in FINISH + 1..graph.states {
        let Some(&(label, source)) = incoming[state].first() else {
            continue;
        };
        let alike = outgoing[source].range((label, 0)..(label + 1, 0));
        let others: Vec<usize> = alike.map(|&(_, to)| to).filter(|&to| to != state).collect();
        for other in others {
            work += incoming[state].len() + outgoing[other].len();
            if work > WORK_PER_MOVE * graph.moves.len() {
                break 'states;
            } else if !incoming[state].is_subset(&incoming[other]) {
                continue;
            }
            let twins = incoming[state].clone();
            for (label, to) in outgoing[other].clone() {
                outgoing[state].insert((label, to));
                incoming[to].insert((label, state));
            }
            for (label, from) in twins {
                outgoing[from].remove(&(label, other));
                incoming[other].remove(&(label, from));
            }
        }
    }

    let arcs = (outgoing.iter().enumerate())
        .flat_map(|(from, arcs)| arcs.iter().map(move |&(label, to)| (from, label, to)));
    graph.moves = arcs
        .map(|(from, label, to)| Move {
            from,
            to,
            ..graph.moves[label].clone()
        })
        .collect();
}
