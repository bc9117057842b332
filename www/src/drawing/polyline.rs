//! A curve as straight segments, to ask what it crosses.

use super::shapes::Curve;
use crate::geometry::{Rect, Xy};

pub(super) struct Polyline {
    points: Vec<Xy>,
    pub bounds: Rect,
}

impl Polyline {
    /// Through every `stride`th of the curve's samples.
    pub fn new(curve: Curve, stride: usize) -> Polyline {
        let points: Vec<Xy> = curve.samples().step_by(stride).collect();
        let bounds = points
            .iter()
            .map(|&at| Rect::between(at, at))
            .reduce(Rect::union);
        Polyline {
            points,
            bounds: bounds.unwrap_or_default().grown(1.0),
        }
    }

    fn segments(&self) -> impl Iterator<Item = (Xy, Xy)> {
        self.points.windows(2).map(|pair| (pair[0], pair[1]))
    }

    pub fn distance(&self, at: Xy) -> f64 {
        let distances = self
            .segments()
            .map(|(from, to)| at.distance_to_segment(from, to));
        distances.fold(f64::INFINITY, f64::min)
    }

    pub fn crosses(&self, other: &Polyline) -> bool {
        self.bounds.overlap(other.bounds) > 0.0
            && (self.segments()).any(|one| {
                other
                    .segments()
                    .any(|other| divides(one, other) && divides(other, one))
            })
    }

    pub fn enters(&self, area: Rect) -> bool {
        let diagonal = (area.min, area.max);
        let other_diagonal = (
            Xy {
                y: area.max.y,
                ..area.min
            },
            Xy {
                y: area.min.y,
                ..area.max
            },
        );
        self.bounds.overlap(area) > 0.0
            && self.segments().any(|segment| {
                Rect::between(segment.0, segment.1).grown(0.1).overlap(area) > 0.0
                    && (divides(segment, diagonal) || divides(segment, other_diagonal))
            })
    }
}

/// Whether the ends of a segment lie on different sides of the straight line through another.
fn divides((from, to): (Xy, Xy), ends: (Xy, Xy)) -> bool {
    let is_left = |at: Xy| (at - from).dot((to - from).left()) > 0.0;
    is_left(ends.0) != is_left(ends.1)
}
