//! The shape of a zone within a view of the plane.

use super::Span;
use crate::geometry::{Xy, xy};
use serde::{Deserialize, Serialize};
use tickmatch::internals::model::{Interval, Time, Zone};

/// What the upright axis shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Mode {
    End,
    Duration,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Viewport {
    pub mode: Mode,
    pub across: Span,
    pub up: Span,
    pub width: f64,
    pub height: f64,
}

impl Viewport {
    /// The pixel of a match, from the plot's top left corner.
    pub fn pixel(&self, start: Time, end: Time) -> Xy {
        let up = if self.mode == Mode::End {
            end
        } else {
            Time::from_ticks(end.ticks().saturating_sub(start.ticks()))
        };
        xy(
            self.across.part(start) * self.width,
            (1.0 - self.up.part(up)) * self.height,
        )
    }

    /// The roundest (t, t') within a pixel or two.
    pub fn point(&self, at: Xy) -> (Time, Time) {
        let start = self
            .across
            .round_time_at(at.x / self.width, 1.5 / self.width);
        let up = self
            .up
            .round_time_at(1.0 - at.y / self.height, 1.5 / self.height);
        (
            start,
            if self.mode == Mode::End {
                up
            } else {
                Time::from_ticks(start.ticks() + up.ticks())
            },
        )
    }
}

/// How a side of an outline is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Closed,
    Open,
    /// The edge of the view, not of the zone.
    Cut,
}

#[derive(Clone, Copy, Debug, PartialEq)]
struct Limit {
    at: f64,
    side: Side,
}

/// The part of a zone that is in view: the least and greatest t, t' and t' - t.
///
/// They count ticks from the view's bottom left corner, so they are exact near the view however
/// large the times are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Outline {
    limits: [[Limit; 2]; 3],
    mode: Mode,
}

impl Outline {
    #[inline]
    pub fn new(zone: &Zone, viewport: &Viewport) -> Option<Outline> {
        let Viewport {
            mode, across, up, ..
        } = *viewport;
        let (end_origin, duration_origin) = match mode {
            Mode::End => (up.from, up.from - across.from),
            Mode::Duration => (across.from + up.from, up.from),
        };
        let limits = |interval: Interval, origin: i64| {
            let limit = |bound: tickmatch::internals::model::Bound| Limit {
                at: bound.time.ticks().saturating_sub(origin) as f64,
                side: if bound.closed {
                    Side::Closed
                } else {
                    Side::Open
                },
            };
            [
                limit(interval.lower()),
                interval.upper().map_or(
                    Limit {
                        at: f64::INFINITY,
                        side: Side::Cut,
                    },
                    limit,
                ),
            ]
        };
        let mut limits = [
            limits(zone.start(), across.from),
            limits(zone.end(), end_origin),
            limits(zone.duration(), duration_origin),
        ];
        let narrow = |[low, high]: &mut [Limit; 2], from: f64, to: f64| {
            if from > low.at {
                *low = Limit {
                    at: from,
                    side: Side::Cut,
                };
            }
            if to < high.at {
                *high = Limit {
                    at: to,
                    side: Side::Cut,
                };
            }
        };
        narrow(&mut limits[0], 0.0, across.length());
        narrow(
            &mut limits[if mode == Mode::End { 1 } else { 2 }],
            0.0,
            up.length(),
        );
        let [start, end, duration] = limits.map(|[low, high]| (low.at, high.at));
        narrow(&mut limits[0], end.0 - duration.1, end.1 - duration.0);
        narrow(&mut limits[1], start.0 + duration.0, start.1 + duration.1);
        narrow(&mut limits[2], end.0 - start.1, end.1 - start.0);
        // Far zoomed out, floats lose ticks, and a thin zone must not vanish for that.
        let slack = across.length().max(up.length()) * 1e-12;
        limits
            .iter()
            .all(|[low, high]| low.at <= high.at + slack)
            .then_some(Outline { limits, mode })
    }

    /// The least and greatest t.
    pub fn across(&self) -> (f64, f64) {
        (self.limits[0][0].at, self.limits[0][1].at)
    }

    /// The least and greatest height for t from `left` to `right`.
    #[inline]
    pub fn up_between(&self, left: f64, right: f64) -> (f64, f64) {
        let [start, end, duration] = self.limits.map(|[low, high]| (low.at, high.at));
        let (left, right) = (left.max(start.0), right.min(start.1));
        match self.mode {
            Mode::End => (end.0.max(left + duration.0), end.1.min(right + duration.1)),
            Mode::Duration => (duration.0.max(end.0 - right), duration.1.min(end.1 - left)),
        }
    }

    /// Six corners in pixels, each with the side that leaves it. Sides may have no length.
    pub fn corners(&self, viewport: &Viewport) -> [(Xy, Side); 6] {
        let [[left, right], [bottom, top], [shortest, longest]] = self.limits;
        let corners = [
            (left.at, bottom.at, bottom),
            (bottom.at - shortest.at, bottom.at, shortest),
            (right.at, right.at + shortest.at, right),
            (right.at, top.at, top),
            (top.at - longest.at, top.at, longest),
            (left.at, left.at + longest.at, left),
        ];
        corners.map(|(start, end, limit)| {
            let up = if self.mode == Mode::End {
                end
            } else {
                end - start
            };
            (
                xy(
                    start / viewport.across.length() * viewport.width,
                    (1.0 - up / viewport.up.length()) * viewport.height,
                ),
                limit.side,
            )
        })
    }

    /// For a zone that is only a line: its two ends in pixels, with how each is bounded.
    pub fn segment(&self, viewport: &Viewport) -> Option<[(Xy, Side); 2]> {
        let is_flat = |[low, high]: &[Limit; 2]| {
            low.side == Side::Closed && high.side == Side::Closed && low.at == high.at
        };
        let flat = self.limits.iter().position(is_flat)?;
        let [low, high] = self.limits[if flat == 0 { 1 } else { 0 }];
        let corners = self.corners(viewport);
        Some([(corners[0].0, low.side), (corners[3].0, high.side)])
    }

    /// In pixels; 0 inside.
    pub fn distance(&self, at: Xy, viewport: &Viewport) -> f64 {
        let (start, up) = (
            at.x / viewport.width * viewport.across.length(),
            (1.0 - at.y / viewport.height) * viewport.up.length(),
        );
        let ((left, right), (bottom, top)) = (self.across(), self.up_between(start, start));
        if (left..=right).contains(&start) && (bottom..=top).contains(&up) {
            return 0.0;
        }
        let corners = self.corners(viewport);
        (0..6)
            .map(|side| at.distance_to_segment(corners[side].0, corners[(side + 1) % 6].0))
            .fold(f64::INFINITY, f64::min)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const VIEW: Viewport = Viewport {
        mode: Mode::End,
        across: Span { from: 0, to: 100 },
        up: Span { from: 0, to: 100 },
        width: 100.0,
        height: 100.0,
    };

    #[test]
    fn an_unbounded_zone_runs_off_the_edge_with_true_sides() {
        let at = Time::from_ticks;
        let zone = Zone::new(
            Interval::start_gap(at(10), Some(at(20))),
            Interval::end_gap(at(50), None),
            Interval::POSITIVE,
        )
        .unwrap();
        let corners = Outline::new(&zone, &VIEW).unwrap().corners(&VIEW);
        let sides: Vec<(Xy, Side)> = (0..6)
            .filter(|&side| corners[side].0 != corners[(side + 1) % 6].0)
            .map(|side| corners[side])
            .collect();
        let expected = [
            (10.0, 50.0, Side::Open),
            (20.0, 50.0, Side::Open),
            (20.0, 0.0, Side::Cut),
            (10.0, 0.0, Side::Closed),
        ];
        assert_eq!(sides, expected.map(|(x, y, side)| (xy(x, y), side)));
    }

    #[test]
    fn a_fixed_duration_is_a_level_line_against_duration() {
        let (at, view) = (
            Time::from_ticks,
            Viewport {
                mode: Mode::Duration,
                ..VIEW
            },
        );
        let zone = Zone::new(
            Interval::start_gap(at(10), Some(at(20))),
            Interval::end_gap(at(0), None),
            Interval::point(at(25)),
        )
        .unwrap();
        let ends = Outline::new(&zone, &view).unwrap().segment(&view);
        assert_eq!(
            ends,
            Some([(xy(10.0, 75.0), Side::Closed), (xy(20.0, 75.0), Side::Open)])
        );
    }
}
