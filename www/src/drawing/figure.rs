//! A whole automaton as shapes. The editor, the SVG and the TikZ are all drawn from one figure, and
//! the editor asks it what lies under the pointer.

use super::shapes::{Arrow, Node};
use super::{labels, routing};
use crate::geometry::{Rect, Xy, xy};
use tickmatch::internals::model::Automaton;

const RADIUS: f64 = 20.0;

/// What lies under a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    State(usize),
    /// The ring round a state, from which edges are drawn.
    Rim(usize),
    Edge(usize),
    /// The arrowhead of an edge.
    Head(usize),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Figure {
    pub nodes: Vec<Node>,
    pub arrows: Vec<Arrow>,
}

impl Figure {
    pub fn new(automaton: &Automaton) -> Figure {
        let nodes = automaton.states.iter().map(|state| {
            let name = labels::shortened(&state.name);
            let radii = xy(RADIUS.max(0.56 * labels::width(&name) + 7.0), RADIUS);
            Node {
                centre: state.position.unwrap_or_default().into(),
                radii,
                name,
                accepting: state.accepting,
                entry: None,
            }
        });
        let (nodes, arrows) = routing::connect(automaton, nodes.collect());
        Figure { nodes, arrows }
    }

    pub fn bounds(&self) -> Rect {
        let nodes = self.nodes.iter().flat_map(|node| {
            [node.bounds().grown(4.0)]
                .into_iter()
                .chain(node.entry.map(|[a, b]| Rect::between(a, b)))
        });
        let curves = self
            .arrows
            .iter()
            .flat_map(|arrow| arrow.curve.samples())
            .map(|at| Rect::between(at, at));
        nodes
            .chain(curves)
            .chain(self.arrows.iter().map(|arrow| arrow.label))
            .reduce(Rect::union)
            .unwrap_or_default()
    }

    pub fn state_at(&self, at: Xy, slack: f64) -> Option<usize> {
        self.nodes
            .iter()
            .rposition(|node| node.distance(at) <= slack)
    }

    /// `slack` is how far a pointer may miss. The arrowhead of a `chosen` edge wins over the rim that it touches.
    pub fn part_at(&self, at: Xy, slack: f64, chosen: impl Fn(usize) -> bool) -> Option<Part> {
        let near_head = |arrow: &Arrow| (arrow.curve.0[3] - at).length() <= 6.0 + slack;
        let head =
            (0..self.arrows.len()).find(|&edge| chosen(edge) && near_head(&self.arrows[edge]));
        let distances = self.arrows.iter().map(|arrow| {
            if arrow.label.contains(at) {
                0.0
            } else {
                arrow.curve.distance(at)
            }
        });
        let edge = distances
            .enumerate()
            .filter(|&(_, distance)| distance <= slack)
            .min_by(|a, b| a.1.total_cmp(&b.1));
        (head.map(Part::Head))
            .or(self.state_at(at, -4.0).map(Part::State))
            .or(self.state_at(at, slack + 2.0).map(Part::Rim))
            .or(edge.map(|(edge, _)| Part::Edge(edge)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::drawing::layout;
    use crate::examples::EXAMPLES;
    use tickmatch::internals::pattern::dot;

    #[test]
    fn no_label_covers_another_or_a_state() {
        let imported = dot::parse(include_str!("../../../tests/fixtures/thirty-states.dot"))
            .unwrap()
            .automaton;
        let examples = EXAMPLES
            .iter()
            .map(|example| Automaton::clone(&example.document().automaton));
        for automaton in examples.chain([imported]) {
            for automaton in [layout::tidy(&automaton), layout::complete(automaton)] {
                let figure = Figure::new(&automaton);
                let labels = figure.arrows.iter().map(|arrow| arrow.label);
                let boxes: Vec<Rect> = labels
                    .chain(figure.nodes.iter().map(|node| node.bounds().grown(-4.0)))
                    .collect();
                for (index, one) in boxes.iter().enumerate() {
                    assert!(
                        boxes[..index]
                            .iter()
                            .all(|other| one.overlap(*other) == 0.0),
                        "box {index} in {}",
                        dot::write(&automaton)
                    );
                }
            }
        }
    }
}
