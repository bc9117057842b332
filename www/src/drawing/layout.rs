//! Positions for states.
//!
//! No one arrangement suits every automaton, so several are drawn in full, each at a few spacings, and
//! the one that reads best is taken. The present drawing competes too, and none with more flaws than it
//! is considered, so tidying never makes a drawing worse.

use super::figure::Figure;
use super::flaws::flaws;
use super::grid::{self, ASPECT, SMALLEST_PANEL};
use super::routing::CAREFUL_EDGES;
use super::shapes::Node;
use crate::geometry::{Xy, xy};
use std::collections::HashMap;
use tickmatch::internals::model::{Automaton, Point};

/// With more states and edges than this, drawings are not compared. None so large is shown.
const COMPARED_ITEMS: usize = 1000;
/// With at most this many edges, a figure is quick enough to draw at every spacing.
const FEW_EDGES: usize = 30;
/// Two states this close to one row or one column look as if they were meant to be in it.
const NEARLY_ALIGNED: f64 = 36.0;
/// How much better another drawing must be to replace the user's, so that a good one is left alone.
const INERTIA: f64 = 1.0;
/// How far an arrangement is stretched across and down, to give labels more room.
const STRETCHES: [(f64, f64); 6] = [
    (1.0, 1.0),
    (1.25, 1.25),
    (1.25, 1.0),
    (1.0, 1.4),
    (1.6, 1.0),
    (1.6, 1.7),
];

/// The automaton in the best drawing that is found, which may be the one that it has.
pub fn tidy(automaton: &Automaton) -> Automaton {
    let (bare, edges) = (automaton.without_layout(), automaton.edges.len());
    let mut arrangements = grid::arrangements(automaton);
    if automaton.states.len() + edges > COMPARED_ITEMS {
        return placed(&bare, &arrangements[0], STRETCHES[0]);
    }
    let stretches = match edges {
        _ if edges <= FEW_EDGES => &STRETCHES[..],
        _ if edges <= CAREFUL_EDGES => &STRETCHES[..2],
        _ => &STRETCHES[..1],
    };
    let present: Option<Vec<Xy>> = (automaton.states.iter())
        .map(|state| state.position.map(Xy::from))
        .collect();
    arrangements.extend(present.as_deref().map(aligned));
    let fresh = (arrangements.iter()).flat_map(|places| {
        stretches
            .iter()
            .map(|&stretch| placed(&bare, places, stretch))
    });
    let present = present.map(|_| {
        let present = Candidate::new(automaton.clone());
        Candidate {
            cost: present.cost - INERTIA,
            ..present
        }
    });
    let most_flaws = present.as_ref().map_or(usize::MAX, |present| present.flaws);
    let candidates = present.into_iter().chain(fresh.map(Candidate::new));
    let best = candidates
        .filter(|candidate| candidate.flaws <= most_flaws)
        .min_by(|a, b| a.cost.total_cmp(&b.cost));
    best.map_or_else(|| bare.clone(), |best| best.automaton)
}

/// The automaton folded or stood upright so that all of it fits `room`, if it is too large as it is and a fold adds no flaw.
pub fn folded(automaton: &Automaton, room: Xy) -> Option<Automaton> {
    /// How an arrangement is stretched across and down.
    const SQUEEZES: [(f64, f64); 6] = [
        (1.0, 0.68),
        (1.0, 0.9),
        (0.88, 0.9),
        (1.0, 1.25),
        (1.25, 1.25),
        (1.8, 0.8),
    ];
    if automaton.states.len() > grid::FEW_STATES || automaton.edges.len() > FEW_EDGES {
        return None;
    }
    let fits = |size: Xy| size.x <= room.x && size.y <= room.y;
    let (present, bare) = (Figure::new(automaton), automaton.without_layout());
    if fits(present.bounds().size()) {
        return None;
    }
    let (most_flaws, mut arrangements) = (flaws(&present), grid::narrow_arrangements(automaton));
    let upright = |node: &Node| xy(node.centre.y, node.centre.x);
    arrangements.push(present.nodes.iter().map(upright).collect());
    let folds = (arrangements.iter())
        .flat_map(|places| SQUEEZES.map(|squeeze| placed(&bare, places, squeeze)));
    let fitting = folds.filter_map(|fold| {
        let figure = Figure::new(&fold);
        let (flaws, size) = (flaws(&figure), figure.bounds().size());
        (flaws <= most_flaws && fits(size)).then_some(((flaws, size.y as u32), fold))
    });
    fitting.min_by_key(|&(cost, _)| cost).map(|(_, fold)| fold)
}

struct Candidate {
    automaton: Automaton,
    flaws: usize,
    /// Its flaws, and what else makes a drawing less pleasant: being shown small, and edges that
    /// slant, above all by a little.
    cost: f64,
}

impl Candidate {
    fn new(automaton: Automaton) -> Candidate {
        let figure = Figure::new(&automaton);
        let (flaws, size) = (flaws(&figure), figure.bounds().size());
        let extent = size.x.max(size.y * ASPECT).max(SMALLEST_PANEL) / SMALLEST_PANEL;
        let slants = grid::joined_pairs(&automaton)
            .into_iter()
            .map(|(one, other)| {
                let along = figure.nodes[other].centre - figure.nodes[one].centre;
                match along.x.abs().min(along.y.abs()) {
                    0.0 => 0.0,
                    ..NEARLY_ALIGNED => 1.0,
                    _ => 0.25,
                }
            });
        let leftmost = figure
            .nodes
            .iter()
            .map(|node| node.centre.x)
            .fold(f64::INFINITY, f64::min);
        let starts_at_left =
            (figure.nodes.iter()).any(|node| node.entry.is_some() && node.centre.x == leftmost);
        // Halving the size of the text is as bad as two crossings.
        let cost = flaws as f64
            + 4.0 * extent.log2()
            + slants.sum::<f64>()
            + if starts_at_left { 0.0 } else { 0.5 }
            + (size.x + ASPECT * size.y) / 5000.0;
        Candidate {
            automaton,
            flaws,
            cost,
        }
    }
}

fn placed(bare: &Automaton, places: &[Xy], (across, down): (f64, f64)) -> Automaton {
    let mut automaton = bare.clone();
    for (state, at) in automaton.states.iter_mut().zip(places) {
        state.position = Some(xy(at.x * across, at.y * down).rounded());
    }
    automaton
}

/// The user's own arrangement, with the states that are nearly in a row or a column put exactly so.
fn aligned(places: &[Xy]) -> Vec<Xy> {
    let mut aligned: Vec<Xy> = Vec::new();
    for at in places {
        let snapped = |axis: fn(&Xy) -> f64| {
            let earlier = aligned
                .iter()
                .map(axis)
                .find(|earlier| (earlier - axis(at)).abs() < NEARLY_ALIGNED);
            earlier.unwrap_or(axis(at))
        };
        aligned.push(xy(snapped(|at| at.x), snapped(|at| at.y)));
    }
    aligned
}

/// The automaton with a position for every state. Those that have one keep it.
pub fn complete(mut automaton: Automaton) -> Automaton {
    let placed: Vec<Point> = automaton
        .states
        .iter()
        .filter_map(|state| state.position)
        .collect();
    let Some((left, bottom)) = placed
        .iter()
        .map(|at| at.x)
        .min()
        .zip(placed.iter().map(|at| at.y).max())
    else {
        return tidy(&automaton);
    };
    for (index, state) in (0..).zip(
        automaton
            .states
            .iter_mut()
            .filter(|state| state.position.is_none()),
    ) {
        state.position = Some(
            xy(
                f64::from(left + 160 * (index % 6)),
                f64::from(bottom + 120 * (1 + index / 6)),
            )
            .rounded(),
        );
    }
    automaton
}

/// Like [`complete`], but a state without a position takes that of its namesake in `earlier`.
pub fn following(mut automaton: Automaton, earlier: &Automaton) -> Automaton {
    let known: HashMap<&str, Option<Point>> = earlier
        .states
        .iter()
        .map(|state| (state.name.as_str(), state.position))
        .collect();
    let shared = automaton
        .states
        .iter()
        .filter(|state| known.contains_key(state.name.as_str()))
        .count();
    if shared + 1 >= automaton.states.len().max(earlier.states.len()) {
        for state in &mut automaton.states {
            state.position = state.position.or_else(|| *known.get(state.name.as_str())?);
        }
    }
    complete(automaton)
}

#[cfg(test)]
mod tests {
    use super::*;
    use tickmatch::internals::model::{Edge, Label, State};
    use tickmatch::internals::pattern::{dot, edge_label};

    fn drawn(edges: &str) -> Automaton {
        let states = r#"s0 [init=1 pos="0,0"] s1 [pos="170,12"] s2 [match=1 pos="340,-9"]"#;
        dot::parse(&format!("digraph {{ {states} edge [label=a] {edges} }}"))
            .unwrap()
            .automaton
    }

    #[test]
    fn three_states_in_a_row_stay_in_a_row() {
        let tidied = tidy(&drawn(
            r#"s0 -> s0; s1 -> s1 [guard="x<2"] s2 -> s2; s0 -> s1 [reset=x]
               s1 -> s2 [guard="x<=3"] s1 -> s2 [guard="x>1"] s2 -> s0 [reset=y]"#,
        ));
        let places = Vec::from_iter(tidied.states.iter().filter_map(|state| state.position));
        assert!(
            places
                .windows(2)
                .all(|pair| pair[0].y == pair[1].y && pair[0].x < pair[1].x),
            "{places:?}"
        );
        assert_eq!(flaws(&Figure::new(&tidied)), 0);
    }

    #[test]
    fn crossings_and_hidden_things_are_flaws() {
        let count = |edges: &str| flaws(&Figure::new(&drawn(edges)));
        assert_eq!(count("s0 -> s1 -> s2"), 0);
        for edges in [
            "s0 -> s2 [bend=0]",
            r#"s1 [pos="10,0"]"#,
            r#"s1 [pos="170,90"] s3 [pos="170,-90"] s0 -> s2; s1 -> s3"#,
        ] {
            assert!(count(edges) > 0, "{edges}");
        }
    }

    #[test]
    fn tidying_changes_only_the_drawing_and_never_for_the_worse() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for _ in 0..25 {
            let count = rng.usize(1..7);
            let state = |index| State {
                name: format!("s{index}"),
                initial: index == 0,
                accepting: false,
                position: Some(Point {
                    x: rng.i32(0..700),
                    y: rng.i32(0..300),
                }),
            };
            let states = (0..count).map(state).collect();
            let edges = (0..rng.usize(..9)).map(|_| {
                let text = ["a", "b, x < 2", "door, x > 1, y < 30 / x"][rng.usize(..3)];
                let edge = Edge::new(rng.usize(..count), rng.usize(..count), Label::Any);
                edge_label::parse_edges(text, &edge).unwrap().remove(0)
            });
            let before = Automaton {
                states,
                edges: edges.collect(),
            };
            let after = tidy(&before);
            assert_eq!(after.without_layout(), before.without_layout());
            let [old, new] = [&before, &after].map(|automaton| flaws(&Figure::new(automaton)));
            assert!(new <= old, "{}", dot::write(&before));
        }
    }
}
