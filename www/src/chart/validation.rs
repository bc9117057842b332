//! The pictures of the Tests tab: a short word as a small timeline, the matches against a constant, and
//! what another pattern would change in the plane.

use super::plane::Frame;
use super::scene::{Align, Ink, Scene, fitted, text_width};
use crate::geometry::{Rect, Xy, xy};
use crate::viewport::{Outline, Span};
use tickmatch::internals::model::Time;
use tickmatch::internals::validation::{Changes, Margin, Sample, Threshold};

const TIMELINE: Xy = Xy { x: 170.0, y: 40.0 };
/// The room to the left and to the right of the margin's plot. The slider's track is inset by the same.
pub const MARGIN_INSET: f64 = 40.0;

/// The events as dots with their names above and their times below, and the end as a bar.
pub fn timeline(sample: &Sample, ink: Ink) -> Scene {
    let (mut scene, y) = (Scene::new(TIMELINE), TIMELINE.y / 2.0);
    let x = |time: Time| {
        4.0 + (TIMELINE.x - 18.0) * time.ticks() as f64 / sample.end.ticks().max(1) as f64
    };
    scene.line(
        Ink::Muted,
        1.0,
        [xy(x(Time::ZERO), y), xy(x(sample.end), y)],
    );
    for edge in [x(Time::ZERO), x(sample.end)] {
        scene.line(Ink::Muted, 1.5, [xy(edge, y - 4.0), xy(edge, y + 4.0)]);
    }
    // A name that has no room moves right. A time that has none is left out, as it would mislead.
    let (mut free_above, mut free_below) = (0.0_f64, 0.0_f64);
    let end = ("$".to_owned(), sample.end);
    for (index, (name, time)) in sample.events.iter().chain([&end]).enumerate() {
        let (at, name, shown) = (x(*time), fitted(name, 48.0), time.to_string());
        let is_event = index < sample.events.len();
        if is_event {
            scene.dot(ink, 2.5, xy(at, y));
        }
        let left = free_above.max(at - text_width(&name) / 2.0);
        if left + text_width(&name) <= TIMELINE.x {
            free_above = left + text_width(&name) + 3.0;
            scene.text(
                if is_event { Ink::Text } else { Ink::Muted },
                Align::Left,
                xy(left, y - 12.0),
                name,
            );
        }
        let left = (at - text_width(&shown) / 2.0)
            .min(TIMELINE.x - text_width(&shown))
            .max(0.0);
        if left >= free_below {
            free_below = left + text_width(&shown) + 3.0;
            scene.text(Ink::Muted, Align::Left, xy(left, y + 12.0), shown);
        }
    }
    scene
}

/// The number of matches against the constant, whose present value is `value`.
pub fn margin(size: Xy, margin: &Margin, value: Time) -> Scene {
    let mut scene = Scene::new(size);
    let plot = Rect {
        min: xy(MARGIN_INSET, 18.0),
        max: xy((size.x - MARGIN_INSET).max(60.0), (size.y - 20.0).max(30.0)),
    };
    let most = margin
        .counts
        .iter()
        .map(|&(_, count)| count)
        .fold(1, u64::max);
    let span = Span::around(Time::ZERO, margin.top, 0.0);
    let x = |time: Time| plot.min.x + plot.size().x * span.part(time).clamp(0.0, 1.0);
    let y = |count: u64| plot.max.y - plot.size().y * count as f64 / most as f64;
    for (time, label) in span.marks(plot.size().x, false, None) {
        scene.line(
            Ink::Grid,
            1.0,
            [xy(x(time), plot.min.y), xy(x(time), plot.max.y)],
        );
        scene.text(
            Ink::Muted,
            Align::Centre,
            xy(x(time), plot.max.y + 11.0),
            label,
        );
    }
    let every = if most <= 4 { 1 } else { most };
    for count in (0..=most / every).map(|mark| mark * every) {
        scene.line(
            Ink::Grid,
            1.0,
            [xy(plot.min.x, y(count)), xy(plot.max.x, y(count))],
        );
        let label = if count < 100_000 {
            count.to_string()
        } else {
            format!("{}k", count / 1000)
        };
        scene.text(
            Ink::Muted,
            Align::Right,
            xy(plot.min.x - 5.0, y(count)),
            label,
        );
    }
    let points = Vec::from_iter(
        margin
            .counts
            .iter()
            .map(|&(time, count)| xy(x(time), y(count))),
    );
    if margin.has_every_step {
        let floor = [xy(plot.max.x, plot.max.y), xy(plot.min.x, plot.max.y)];
        scene.area(Ink::Accent, 0.2, [&points[..], &floor].concat());
        scene.line(Ink::Accent, 2.0, points);
    } else {
        points
            .into_iter()
            .for_each(|at| scene.dot(Ink::Accent, 2.5, at));
    }
    for (threshold, outward, align) in [
        (margin.least, -1, Align::Right),
        (margin.greatest, 1, Align::Left),
    ] {
        if let Threshold::At(at) = threshold {
            scene.dashes(Ink::Muted, 1.0, [xy(x(at), 2.0), xy(x(at), plot.max.y)]);
            let label = Threshold::rounder_side(at, outward).0.to_string();
            scene.text(
                Ink::Text,
                align,
                xy(x(at) + 4.0 * outward as f64, 8.0),
                label,
            );
        }
    }
    scene.line(
        Ink::Text,
        2.0,
        [xy(x(value), plot.min.y), xy(x(value), plot.max.y + 3.0)],
    );
    scene
}

/// Adds to the plane what was gained, with a heavy outline and a plus, and what was lost, with a minus.
pub fn mark_changes(scene: &mut Scene, frame: &Frame, changes: &Changes) {
    let mut plot = Scene::default();
    for (zones, ink, sign) in [
        (&changes.lost, Ink::Warn, "−"),
        (&changes.gained, Ink::Accent, "+"),
    ] {
        for outline in zones
            .iter()
            .filter_map(|zone| Outline::new(zone, &frame.viewport))
        {
            let corners = outline.corners(&frame.viewport).map(|(at, _)| at);
            let bounds = corners
                .iter()
                .fold(Rect::between(corners[0], corners[0]), |bounds, &at| {
                    bounds.union(Rect::between(at, at))
                });
            if bounds.size().length() < 6.0 {
                plot.ring(ink, 4.5, bounds.centre());
                continue;
            }
            plot.area(ink, 0.45, corners);
            plot.line(
                if ink == Ink::Warn { ink } else { Ink::Text },
                2.0,
                [&corners[..], &corners[..1]].concat(),
            );
            let middle = corners.into_iter().fold(Xy::default(), |sum, at| sum + at) * (1.0 / 6.0);
            if bounds.size().x.min(bounds.size().y) > 12.0 {
                plot.bold(Ink::Text, Align::Centre, middle, sign);
            }
        }
    }
    scene.place(plot, frame.corner);
}
