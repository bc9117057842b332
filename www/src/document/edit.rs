//! Changes to the drawn automaton. An [`Edit`] names states and edges by index, and only changes the
//! automaton: the history checks the result, and brings the text into step.

use crate::drawing::layout;
use std::collections::{BTreeSet, HashSet};
use tickmatch::internals::model::{Automaton, Edge, Point, State};

/// Some states and edges, by index.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Selection {
    pub states: BTreeSet<usize>,
    pub edges: BTreeSet<usize>,
}

impl Selection {
    pub fn state(state: usize) -> Selection {
        Selection {
            states: [state].into(),
            ..Selection::default()
        }
    }

    pub fn edge(edge: usize) -> Selection {
        Selection {
            edges: [edge].into(),
            ..Selection::default()
        }
    }

    pub fn len(&self) -> usize {
        self.states.len() + self.edges.len()
    }

    /// The part that exists in `automaton`.
    pub fn within(&self, automaton: &Automaton) -> Selection {
        Selection {
            states: self
                .states
                .range(..automaton.states.len())
                .copied()
                .collect(),
            edges: self.edges.range(..automaton.edges.len()).copied().collect(),
        }
    }

    /// The selected states, the selected edges with their ends, and the edges between selected states.
    pub fn copy(&self, automaton: &Automaton) -> Automaton {
        let inside = |(index, edge): &(usize, &Edge)| {
            self.edges.contains(index)
                || (self.states.contains(&edge.from) && self.states.contains(&edge.to))
        };
        let edges: Vec<&Edge> = automaton
            .edges
            .iter()
            .enumerate()
            .filter(inside)
            .map(|(_, edge)| edge)
            .collect();
        let ends = edges.iter().flat_map(|edge| [edge.from, edge.to]);
        let states: Vec<usize> = ends
            .chain(self.states.iter().copied())
            .collect::<BTreeSet<usize>>()
            .into_iter()
            .collect();
        let renumber = |state: usize| states.partition_point(|&other| other < state);
        Automaton {
            states: states
                .iter()
                .map(|&state| automaton.states[state].clone())
                .collect(),
            edges: edges
                .into_iter()
                .map(|edge| Edge {
                    from: renumber(edge.from),
                    to: renumber(edge.to),
                    ..edge.clone()
                })
                .collect(),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Edit {
    /// The first state of an automaton is made initial.
    AddState(Point),
    AddEdge(Edge),
    SetEdge(usize, Edge),
    /// The first of the edges takes the place of this one, and the others are added.
    Relabel(usize, Vec<Edge>),
    Place(Vec<(usize, Point)>),
    /// The name must be free.
    Rename(usize, String),
    /// Marks all the states, or unmarks them if all are marked.
    ToggleInitial(BTreeSet<usize>),
    ToggleAccepting(BTreeSet<usize>),
    Delete(Selection),
    /// Adds another automaton beside this one, renaming states where it must.
    Paste(Automaton),
    /// Lays the whole drawing out afresh.
    Tidy,
    /// Takes the positions and bends of another drawing of the same automaton.
    Redraw(Automaton),
}

impl Edit {
    /// Indexes that do not exist are passed over.
    pub fn apply(self, automaton: &mut Automaton) {
        let Automaton { states, edges } = automaton;
        match self {
            Edit::AddState(at) => {
                let name = free_name(&states.iter().map(|state| state.name.clone()).collect());
                states.push(State {
                    name,
                    initial: states.is_empty(),
                    accepting: false,
                    position: Some(at),
                });
            }
            Edit::AddEdge(edge) | Edit::SetEdge(_, edge)
                if edge.from.max(edge.to) >= states.len() => {}
            Edit::AddEdge(edge) => edges.push(edge),
            Edit::SetEdge(index, edge) => {
                if let Some(old) = edges.get_mut(index) {
                    *old = edge;
                }
            }
            Edit::Relabel(index, labelled) => {
                let mut labelled = labelled.into_iter();
                if let Some((edge, first)) = edges.get_mut(index).zip(labelled.next()) {
                    *edge = first;
                    edges.extend(labelled);
                }
            }
            Edit::Redraw(other) => {
                if other.without_layout() == automaton.without_layout() {
                    *automaton = other;
                }
            }
            Edit::Place(places) => {
                for (index, at) in places {
                    if let Some(state) = states.get_mut(index) {
                        state.position = Some(at);
                    }
                }
            }
            Edit::Rename(index, name) => {
                if index < states.len() && states.iter().all(|state| state.name != name) {
                    states[index].name = name;
                }
            }
            Edit::ToggleInitial(chosen) => toggle(states, &chosen, |state| &mut state.initial),
            Edit::ToggleAccepting(chosen) => toggle(states, &chosen, |state| &mut state.accepting),
            Edit::Delete(selection) => {
                let gone = &selection.states;
                let kept = |(index, edge): &(usize, Edge)| {
                    !selection.edges.contains(index)
                        && !gone.contains(&edge.from)
                        && !gone.contains(&edge.to)
                };
                let renumber = |state: usize| state - gone.range(..state).count();
                *edges = (edges.drain(..).enumerate().filter(kept))
                    .map(|(_, edge)| Edge {
                        from: renumber(edge.from),
                        to: renumber(edge.to),
                        ..edge
                    })
                    .collect();
                *states = states
                    .drain(..)
                    .enumerate()
                    .filter(|(index, _)| !gone.contains(index))
                    .map(|(_, state)| state)
                    .collect();
            }
            Edit::Tidy => *automaton = layout::tidy(automaton),
            Edit::Paste(other) => {
                let first = states.len();
                let mut names: HashSet<String> =
                    states.iter().map(|state| state.name.clone()).collect();
                for mut state in other.states {
                    if names.contains(&state.name) {
                        state.name = free_name(&names);
                    }
                    names.insert(state.name.clone());
                    states.push(state);
                }
                edges.extend(other.edges.into_iter().map(|edge| Edge {
                    from: edge.from + first,
                    to: edge.to + first,
                    ..edge
                }));
            }
        }
    }
}

fn free_name(names: &HashSet<String>) -> String {
    (names.len()..)
        .map(|number| format!("s{number}"))
        .find(|name| !names.contains(name))
        .unwrap_or_default()
}

fn toggle(states: &mut [State], chosen: &BTreeSet<usize>, flag: fn(&mut State) -> &mut bool) {
    let chosen = chosen.range(..states.len());
    let all = chosen.clone().all(|&state| *flag(&mut states[state]));
    chosen.for_each(|&state| *flag(&mut states[state]) = !all);
}

#[cfg(test)]
mod tests {
    use super::*;
    use tickmatch::internals::pattern::dot::parse;

    fn automaton(body: &str) -> Automaton {
        parse(&format!("digraph {{ edge [label=a] {body} }}"))
            .unwrap()
            .automaton
    }

    #[test]
    fn deleting_a_state_takes_its_edges_and_renumbers_the_rest() {
        let mut edited = automaton("p -> q -> r -> p");
        Edit::Delete(Selection::state(1)).apply(&mut edited);
        assert_eq!(edited, automaton("p; r -> p"));
    }

    #[test]
    fn a_pasted_copy_keeps_its_edges_under_new_names() {
        let mut edited = automaton("p -> q -> r");
        let copy = Selection {
            states: [1, 2].into(),
            ..Selection::default()
        }
        .copy(&edited);
        Edit::Paste(copy).apply(&mut edited);
        assert_eq!(edited, automaton("p -> q -> r; s3 -> s4"));
    }

    #[test]
    fn names_stay_unique() {
        let mut edited = automaton("p -> q");
        Edit::Rename(0, "q".into()).apply(&mut edited);
        assert_eq!(edited, automaton("p -> q"));
    }
}
