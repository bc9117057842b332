//! Where edges and labels go. Edges bend round each other and round states, and labels go where they
//! cover least.

use super::labels;
use super::polyline::Polyline;
use super::shapes::{Arrow, Curve, Node, SAMPLES};
use crate::geometry::{Rect, Xy, xy};
use std::collections::BTreeMap;
use tickmatch::internals::model::Automaton;

/// With more edges than this, nothing is moved out of anything's way: that work is quadratic.
pub(super) const CAREFUL_EDGES: usize = 120;

/// The arrows of an automaton whose states are drawn as `nodes`, and the nodes with their entry arrows.
pub(super) fn connect(automaton: &Automaton, nodes: Vec<Node>) -> (Vec<Node>, Vec<Arrow>) {
    let mut builder = Builder {
        automaton,
        nodes,
        careful: automaton.edges.len() <= CAREFUL_EDGES,
        taken: Vec::new(),
        routed: Vec::new(),
    };
    let mut arrows = builder.route();
    builder.place_labels(&mut arrows);
    (builder.nodes, arrows)
}

struct Builder<'a> {
    automaton: &'a Automaton,
    nodes: Vec<Node>,
    careful: bool,
    /// Points on the lines that are drawn so far.
    taken: Vec<Xy>,
    /// The edges between two states so far, each with the place that its label would like.
    routed: Vec<(Polyline, Rect)>,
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
        // The short ones go first, so that the long ones can arch over them.
        let mut bundles = Vec::from_iter(bundles);
        bundles.sort_by_key(|&((low, high), _)| {
            (self.nodes[high].centre - self.nodes[low].centre).length() as u64
        });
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
                if self.careful {
                    let label = label_places(&arrows[index], false)
                        .next()
                        .unwrap_or_default();
                    self.routed
                        .push((Polyline::new(arrows[index].curve, 1), label));
                }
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
    /// A bundle that must go round a state also avoids the edges and labels that are there already.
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
        if !self.careful || collisions(0.0) == 0 {
            return fan(0.0).collect();
        }
        let crossings = |shift: f64| -> usize {
            let met = |line: Polyline| {
                let meets = |(other, label): &&(Polyline, Rect)| {
                    line.crosses(other) || line.enters(label.grown(3.0))
                };
                self.routed.iter().filter(meets).count()
            };
            fan(shift)
                .map(|bend| met(Polyline::new(Curve::between(from, to, bend), 1)))
                .sum()
        };
        let shifts = [42.0, 64.0, 90.0, 125.0, 165.0]
            .into_iter()
            .flat_map(|shift| [shift, -shift]);
        let clear = shifts.filter(|&shift| collisions(shift) == 0);
        // A much wider arch must save more than one crossing.
        let best = clear.min_by_key(|&shift| 100 * crossings(shift) + shift.abs() as usize);
        fan(best.unwrap_or_default()).collect()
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
