//! The shapes that a drawn automaton is made of: an ellipse for a state, and a curve with a label
//! for an edge. They know their own geometry, and nothing of each other's places.

use super::labels;
use crate::geometry::{Rect, Xy, xy};

const LOOP_REACH: f64 = 50.0;
pub(super) const SAMPLES: usize = 16;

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
    /// Where its skip value stands.
    pub fn shoulder(&self) -> Xy {
        self.rim(Xy::towards(-50.0)) + Xy::towards(-50.0) * 3.0
    }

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

    pub(super) fn samples(&self) -> impl Iterator<Item = Xy> {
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
