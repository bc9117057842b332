//! The shapes of a drawn automaton. Edges bend round each other and round states, and labels go
//! where they cover least.

use super::labels;
use crate::geometry::{Rect, Xy, xy};
use std::collections::BTreeMap;
use tickmatch::internals::model::Automaton;

const RADIUS: f64 = 20.0;
const LOOP_REACH: f64 = 50.0;
const SAMPLES: usize = 16;
/// With more edges than this, nothing is moved out of anything's way: that work is quadratic.
const CAREFUL_EDGES: usize = 120;

#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    pub centre: Xy,
    /// A state is an ellipse, as wide as its name needs.
    pub radii: Xy,
    pub name: String,
    pub accepting: bool,
    /// The arrow into an initial state.
    pub entry: Option<[Xy; 2]>,
}

impl Node {
    /// The point of the outline that lies in `direction`.
    pub fn rim(&self, direction: Xy) -> Xy {
        let direction = direction.unit();
        self.centre
            + direction
                * (1.0 / xy(direction.x / self.radii.x, direction.y / self.radii.y).length())
    }

    /// How far `at` is outside the outline; negative inside.
    pub fn distance(&self, at: Xy) -> f64 {
        (at - self.centre).length() - (self.rim(at - self.centre) - self.centre).length()
    }

    pub fn bounds(&self) -> Rect {
        Rect::around(self.centre, self.radii)
    }
}

/// A cubic Bézier curve with an arrow at its end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Curve(pub [Xy; 4]);

impl Curve {
    pub fn straight(from: Xy, to: Xy) -> Curve {
        Curve([
            from,
            from + (to - from) * (1.0 / 3.0),
            from + (to - from) * (2.0 / 3.0),
            to,
        ])
    }

    /// From rim to rim, with its middle about `bend` to the left of the straight line.
    pub fn between(from: &Node, to: &Node, bend: f64) -> Curve {
        let pull = (from.centre + to.centre) * 0.5
            + (to.centre - from.centre).unit().left() * (1.8 * bend);
        let (start, end) = (from.rim(pull - from.centre), to.rim(pull - to.centre));
        if bend == 0.0 {
            return Curve::straight(start, end);
        }
        Curve([
            start,
            start + (pull - start) * (2.0 / 3.0),
            end + (pull - end) * (2.0 / 3.0),
            end,
        ])
    }

    pub fn looped(node: &Node, degrees: f64) -> Curve {
        let [out, back] = [degrees + 22.0, degrees - 22.0].map(Xy::towards);
        Curve([
            node.rim(out),
            node.rim(out) + out * LOOP_REACH,
            node.rim(back) + back * LOOP_REACH,
            node.rim(back),
        ])
    }

    pub fn at(&self, part: f64) -> Xy {
        let ([a, b, c, d], rest) = (self.0, 1.0 - part);
        a * rest.powi(3)
            + b * (3.0 * rest * rest * part)
            + c * (3.0 * rest * part * part)
            + d * part.powi(3)
    }

    fn samples(&self) -> impl Iterator<Item = Xy> {
        (0..=SAMPLES).map(|step| self.at(step as f64 / SAMPLES as f64))
    }

    pub fn distance(&self, at: Xy) -> f64 {
        let pieces = self.samples().zip(self.samples().skip(1));
        pieces
            .map(|(from, to)| at.distance_to_segment(from, to))
            .fold(f64::INFINITY, f64::min)
    }

    /// The SVG path of the line.
    pub fn path(&self) -> String {
        let [a, b, c, d] = self.0;
        // It stops inside the arrowhead, so that the tip stays sharp.
        format!("M{a} C{b} {c} {}", d - (d - c).unit() * 4.0)
    }

    /// The SVG path of the arrowhead.
    pub fn head(&self) -> String {
        let (tip, back) = (self.0[3], (self.0[2] - self.0[3]).unit());
        format!(
            "M{tip} L{} L{} Z",
            tip + back * 10.0 + back.left() * 4.0,
            tip + back * 10.0 - back.left() * 4.0
        )
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Arrow {
    pub curve: Curve,
    /// The user's bend, or the one that was chosen.
    pub bend: f64,
    pub lines: Vec<String>,
    pub label: Rect,
}

impl Arrow {
    /// Each line of the label, with its centre.
    pub fn placed_lines(&self) -> impl Iterator<Item = (&String, Xy)> {
        let centre = |line: usize| {
            xy(
                self.label.centre().x,
                self.label.min.y + 1.0 + (line as f64 + 0.5) * labels::LINE_HEIGHT,
            )
        };
        self.lines
            .iter()
            .enumerate()
            .map(move |(index, line)| (line, centre(index)))
    }
}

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
        let mut builder = Builder {
            automaton,
            nodes: nodes.collect(),
            careful: automaton.edges.len() <= CAREFUL_EDGES,
            taken: Vec::new(),
        };
        let mut arrows = builder.route();
        builder.place_labels(&mut arrows);
        Figure {
            nodes: builder.nodes,
            arrows,
        }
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

struct Builder<'a> {
    automaton: &'a Automaton,
    nodes: Vec<Node>,
    careful: bool,
    /// Points on the lines that are drawn so far.
    taken: Vec<Xy>,
}

impl Builder<'_> {
    /// Edges between two states first, since entry arrows and loops can go anywhere that is left.
    fn route(&mut self) -> Vec<Arrow> {
        let edges = &self.automaton.edges;
        let blank = |edge| Arrow {
            curve: Curve([Xy::default(); 4]),
            bend: 0.0,
            lines: labels::lines(edge),
            label: Rect::default(),
        };
        let mut arrows: Vec<Arrow> = edges.iter().map(blank).collect();
        let mut bundles: BTreeMap<(usize, usize), Vec<usize>> = BTreeMap::new();
        for (index, edge) in edges
            .iter()
            .enumerate()
            .filter(|(_, edge)| edge.from != edge.to)
        {
            bundles
                .entry((edge.from.min(edge.to), edge.from.max(edge.to)))
                .or_default()
                .push(index);
        }
        for ((low, high), mut bundle) in bundles {
            bundle.sort_by_key(|&index| edges[index].from != low);
            let offsets = self.fan(low, high, &bundle, &arrows);
            for (index, offset) in bundle.into_iter().zip(offsets) {
                let edge = &edges[index];
                let bend = edge
                    .bend
                    .map_or(if edge.from == low { offset } else { -offset }, f64::from);
                (arrows[index].bend, arrows[index].curve) = (
                    bend,
                    Curve::between(&self.nodes[edge.from], &self.nodes[edge.to], bend),
                );
                self.mark(arrows[index].curve);
            }
        }
        for state in (0..self.nodes.len()).filter(|&state| self.automaton.states[state].initial) {
            let entry = |degrees: f64| {
                let tip = self.nodes[state].rim(Xy::towards(degrees));
                Curve::straight(tip + Xy::towards(degrees) * 26.0, tip)
            };
            let curve = entry(self.freest(state, [180.0, 135.0, 225.0, 90.0, 270.0, 0.0], entry));
            self.nodes[state].entry = Some([curve.0[0], curve.0[3]]);
            self.mark(curve);
        }
        for (arrow, edge) in arrows
            .iter_mut()
            .zip(edges)
            .filter(|(_, edge)| edge.from == edge.to)
        {
            let looped = |degrees: f64| Curve::looped(&self.nodes[edge.from], degrees);
            let choices = [90.0, 270.0, 0.0, 180.0, 45.0, 135.0, 315.0, 225.0];
            arrow.bend = edge
                .bend
                .map_or_else(|| self.freest(edge.from, choices, looped), f64::from);
            arrow.curve = looped(arrow.bend);
            self.mark(arrow.curve);
        }
        arrows
    }

    fn mark(&mut self, curve: Curve) {
        if self.careful {
            let steps = (((curve.0[3] - curve.0[0]).length() / 8.0) as usize).clamp(SAMPLES, 80);
            self.taken
                .extend((0..=steps).map(|step| curve.at(step as f64 / steps as f64)));
        }
    }

    /// Bends, to the left of `low` → `high`, that keep a bundle's edges apart and clear of other states.
    fn fan(&self, low: usize, high: usize, bundle: &[usize], arrows: &[Arrow]) -> Vec<f64> {
        let (from, to) = (&self.nodes[low], &self.nodes[high]);
        let side = (to.centre - from.centre).unit().left();
        let room =
            |&index: &usize| labels::size(&arrows[index].lines).dot(xy(side.x.abs(), side.y.abs()));
        // Two labels go on the outsides. With more, each needs room between two edges.
        let spacing = if bundle.len() <= 2 {
            26.0
        } else {
            bundle.iter().map(room).fold(0.0, f64::max) + 14.0
        };
        let fan = |shift: f64| {
            (0..bundle.len()).map(move |place| {
                shift + spacing * ((bundle.len() - 1) as f64 / 2.0 - place as f64)
            })
        };
        let collisions = |shift: f64| -> usize {
            let others = || {
                self.nodes
                    .iter()
                    .enumerate()
                    .filter(|&(state, _)| state != low && state != high)
            };
            let hits = |curve: Curve| {
                others()
                    .filter(|(_, node)| curve.distance(node.centre) < node.radii.x + 10.0)
                    .count()
            };
            fan(shift)
                .map(|bend| hits(Curve::between(from, to, bend)))
                .sum()
        };
        let shifts = [0.0, 42.0, -42.0, 64.0, -64.0, 90.0, -90.0, 125.0, -125.0];
        let clear = shifts
            .into_iter()
            .find(|&shift| !self.careful || collisions(shift) == 0);
        fan(clear.unwrap_or_default()).collect()
    }

    /// Of some directions round a state, the first whose curve is least crowded.
    fn freest<const N: usize>(
        &self,
        state: usize,
        choices: [f64; N],
        curve: impl Fn(f64) -> Curve,
    ) -> f64 {
        let crowding = |degrees: f64| -> usize {
            let (middle, beyond) = (
                curve(degrees).at(0.5),
                curve(degrees).at(0.5) + Xy::towards(degrees) * 25.0,
            );
            let lines = self
                .taken
                .iter()
                .filter(|&&at| (at - middle).length() < 24.0 || (at - beyond).length() < 24.0)
                .count();
            let others = self
                .nodes
                .iter()
                .enumerate()
                .filter(|&(other, node)| other != state && node.distance(beyond) < 25.0);
            lines + 20 * others.count()
        };
        let careful = if self.careful { N } else { 1 };
        choices
            .into_iter()
            .take(careful)
            .min_by_key(|&degrees| crowding(degrees))
            .unwrap_or_default()
    }

    fn place_labels(&self, arrows: &mut [Arrow]) {
        // In the second round each label knows where all the others are.
        for _round in 0..2 {
            for index in 0..arrows.len() {
                let edge = &self.automaton.edges[index];
                let choices = label_places(&arrows[index], edge.from == edge.to)
                    .take(if self.careful { usize::MAX } else { 1 });
                let cost = |(rank, place): &(usize, Rect)| -> u64 {
                    if !self.careful {
                        return 0;
                    }
                    let labels = arrows
                        .iter()
                        .enumerate()
                        .filter(|&(other, _)| other != index)
                        .map(|(_, other)| other.label);
                    let covered: f64 = labels
                        .chain(self.nodes.iter().map(Node::bounds))
                        .map(|other| place.grown(2.0).overlap(other))
                        .sum();
                    let crossed = self
                        .taken
                        .iter()
                        .filter(|&&at| place.grown(1.0).contains(at))
                        .count();
                    (3.0 * covered) as u64 + 40 * crossed as u64 + *rank as u64
                };
                arrows[index].label = choices
                    .enumerate()
                    .min_by_key(cost)
                    .map(|(_, place)| place)
                    .unwrap_or_default();
            }
        }
    }
}

/// Boxes beside an edge, the best first.
fn label_places(arrow: &Arrow, is_loop: bool) -> impl Iterator<Item = Rect> {
    let half = labels::size(&arrow.lines) * 0.5;
    let chord = arrow.curve.0[3] - arrow.curve.0[0];
    let outside = if is_loop || arrow.bend > 0.0 || (arrow.bend == 0.0 && chord.x >= 0.0) {
        1.0
    } else {
        -1.0
    };
    let parts = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8].into_iter();
    parts
        .flat_map(move |part| [(part, outside), (part, -outside)])
        .map(move |(part, side)| {
            let away = (arrow.curve.at(part + 0.01) - arrow.curve.at(part - 0.01))
                .unit()
                .left()
                * side;
            Rect::around(
                arrow.curve.at(part) + away * (half.dot(xy(away.x.abs(), away.y.abs())) + 3.0),
                half,
            )
        })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::drawing::layout;
    use crate::examples::EXAMPLES;
    use tickmatch::internals::text::dot;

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
