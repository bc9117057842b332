//! The word on a time axis.

use super::axis::Span;
use super::scene::{Align, Ink, Scene, fitted, text_width};
use crate::geometry::{Rect, Xy, xy};
use crate::worker::locate::Marks;
use crate::worker::words::{LANE_CELL, Tick, TimelineData};
use tickmatch::internals::log::Report;
use tickmatch::internals::model::Time;

const MARGIN: f64 = 16.0;
const AXIS_HEIGHT: f64 = 22.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Timeline {
    pub span: Span,
    pub size: Xy,
}

impl Timeline {
    pub fn width(&self) -> f64 {
        (self.size.x - 2.0 * MARGIN).max(1.0)
    }

    pub fn part(&self, x: f64) -> f64 {
        (x - MARGIN) / self.width()
    }

    pub fn time_at(&self, x: f64) -> Time {
        self.span.round_time_at(self.part(x), 2.0 / self.width())
    }

    fn x(&self, time: Time) -> f64 {
        MARGIN + self.span.part(time).clamp(0.0, 1.0) * self.width()
    }

    fn baseline(&self) -> f64 {
        self.size.y - AXIS_HEIGHT
    }

    /// Whether a pointer is on the numbers under the line.
    pub fn is_on_axis(&self, at: Xy) -> bool {
        at.y > self.baseline() + 8.0
    }

    pub fn event_at<'a>(&self, data: &'a TimelineData, at: Xy, slack: f64) -> Option<&'a Tick> {
        let distance = |tick: &Tick| (self.x(tick.time) - at.x).abs();
        let near = data.events.iter().filter(|tick| {
            !self.is_on_axis(at) && self.span.contains(tick.time) && distance(tick) <= slack
        });
        near.min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }

    pub fn scene(&self, data: Option<&TimelineData>, marks: &Marks, report: &Report) -> Scene {
        let (mut scene, baseline) = (Scene::new(self.size), self.baseline());
        if let Some((from, to)) = marks
            .stretch
            .filter(|&(from, to)| from < to && to >= self.span.start() && from <= self.span.end())
        {
            let failed = matches!(&marks.explanation, Some(Ok(explanation)) if explanation.failure.is_some());
            let ink = if failed { Ink::Warn } else { Ink::Accent };
            scene.rect(
                ink,
                0.13,
                Rect {
                    min: xy(self.x(from), 2.0),
                    max: xy(self.x(to).max(self.x(from) + 2.0), baseline),
                },
            );
            for (time, name, align, shift) in [
                (from, "t", Align::Right, -3.0),
                (to, "t′", Align::Left, 3.0),
            ] {
                if marks.point.is_some() && self.span.contains(time) {
                    scene.line(
                        ink,
                        1.5,
                        [xy(self.x(time), 2.0), xy(self.x(time), baseline)],
                    );
                    scene.bold(ink, align, xy(self.x(time) + shift, 9.0), name);
                }
            }
        }
        scene.line(
            Ink::Muted,
            1.0,
            [xy(MARGIN, baseline), xy(MARGIN + self.width(), baseline)],
        );
        for (time, label) in self.span.marks(self.width(), false, Some(report)) {
            let (x, half) = (self.x(time), text_width(&label) / 2.0);
            scene.line(Ink::Muted, 1.0, [xy(x, baseline), xy(x, baseline + 4.0)]);
            if x >= half && x + half <= self.size.x {
                scene.text(Ink::Muted, Align::Centre, xy(x, baseline + 13.0), label);
            }
        }
        if let Some(data) = data {
            self.events(&mut scene, data, marks);
            self.lanes(&mut scene, data);
        }
        scene
    }

    fn events(&self, scene: &mut Scene, data: &TimelineData, marks: &Marks) {
        const LEVEL: f64 = 13.0;
        let baseline = self.baseline();
        // Where each level of names is free again. A name goes on the lowest that has room.
        let mut free = vec![f64::NEG_INFINITY; (((baseline - 10.0) / LEVEL) as usize).clamp(1, 4)];
        let radius = if data.events.len() as f64 > self.width() / 10.0 {
            1.5
        } else {
            3.5
        };
        for tick in data
            .events
            .iter()
            .filter(|tick| self.span.contains(tick.time))
        {
            let is_marked = marks.events.contains(&tick.index);
            let ink = if marks.failed_event == Some(tick.index) {
                Ink::Warn
            } else if is_marked {
                Ink::Accent
            } else {
                Ink::Text
            };
            let (x, name) = (self.x(tick.time), fitted(&tick.name, 100.0));
            scene.dot(
                ink,
                radius + if is_marked { 1.0 } else { 0.0 },
                xy(x, baseline),
            );
            let half = text_width(&name) / 2.0;
            let centre = x.min(self.size.x - half).max(half);
            if let Some(level) = free.iter().position(|&free| centre - half >= free) {
                free[level] = centre + half + 3.0;
                let at = xy(centre, baseline - 14.0 - LEVEL * level as f64);
                if is_marked {
                    scene.bold(ink, Align::Centre, at, name)
                } else {
                    scene.text(ink, Align::Centre, at, name)
                }
            }
        }
    }

    fn lanes(&self, scene: &mut Scene, data: &TimelineData) {
        let height = ((self.baseline() - 4.0) / data.lanes.len() as f64).min(22.0);
        for (lane, (name, spans)) in data.lanes.iter().enumerate() {
            let top = self.baseline() - 2.0 - height * (data.lanes.len() - lane) as f64;
            for span in spans
                .iter()
                .filter(|span| span.to >= self.span.from && span.from <= self.span.to)
            {
                let (left, right) = (self.x(span.start()), self.x(span.end()));
                scene.rect(
                    Ink::Muted,
                    0.45,
                    Rect {
                        min: xy(left, top + 1.0),
                        max: xy(right.max(left + LANE_CELL / 2.0), top + height - 1.0),
                    },
                );
            }
            let name = fitted(name, 100.0);
            scene.rect(
                Ink::Paper,
                0.9,
                Rect {
                    min: xy(MARGIN - 4.0, top),
                    max: xy(MARGIN + text_width(&name) + 4.0, top + height),
                },
            );
            scene.text(Ink::Text, Align::Left, xy(MARGIN, top + height / 2.0), name);
        }
    }
}
