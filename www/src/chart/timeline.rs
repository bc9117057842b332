//! The word on a time axis: a dot for each event or, where they are too dense, a lane for each name.

use super::scene::{Align, Ink, Scene, fitted, text_width};
use crate::geometry::{Rect, Xy, xy};
use crate::viewport::Span;
use crate::worker::locate::Marks;
use crate::worker::words::{LANE_CELL, Tick, TimelineData};
use std::collections::BTreeSet;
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
            let shown: Vec<&Tick> = data
                .events
                .iter()
                .filter(|tick| self.span.contains(tick.time))
                .collect();
            let names: BTreeSet<&str> = shown.iter().map(|tick| tick.name.as_str()).collect();
            let is_crowded = shown
                .iter()
                .map(|tick| text_width(&tick.name) + 3.0)
                .sum::<f64>()
                > 1.2 * self.width();
            if is_crowded && names.len() <= 4 {
                self.rows(&mut scene, &shown, &Vec::from_iter(names), marks);
            } else {
                self.events(&mut scene, &shown, marks);
            }
            self.lanes(&mut scene, data);
        }
        scene
    }

    /// With no room for a name on each event, each name gets a row.
    fn rows(&self, scene: &mut Scene, shown: &[&Tick], names: &[&str], marks: &Marks) {
        let height = ((self.baseline() - 4.0) / names.len() as f64).min(18.0);
        for (row, &name) in names.iter().enumerate() {
            let y = self.baseline() - height * ((names.len() - row) as f64 - 0.4);
            for tick in shown.iter().filter(|tick| tick.name == name) {
                scene.dot(ink_of(tick, marks), 1.5, xy(self.x(tick.time), y));
            }
            lane_name(scene, name, y, height);
        }
    }

    fn events(&self, scene: &mut Scene, shown: &[&Tick], marks: &Marks) {
        const LEVEL: f64 = 13.0;
        let baseline = self.baseline();
        // Where each level of names is free again. A name goes on the lowest that has room.
        let mut free = vec![f64::NEG_INFINITY; (((baseline - 10.0) / LEVEL) as usize).clamp(1, 4)];
        let radius = if shown.len() as f64 > self.width() / 10.0 {
            1.5
        } else {
            3.5
        };
        for tick in shown {
            let is_marked = marks.events.contains(&tick.index);
            let ink = ink_of(tick, marks);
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
        for (lane, (name, cells)) in data.lanes.iter().enumerate() {
            let top = self.baseline() - 2.0 - height * (data.lanes.len() - lane) as f64;
            let (most, bottom) = (
                cells.iter().map(|&(_, count)| count).max().unwrap_or(1),
                top + height - 1.0,
            );
            // One outline for the whole lane: hundreds of bars would be slow to update.
            let bars = cells
                .iter()
                .filter(|(span, _)| span.to >= self.span.from && span.from <= self.span.to)
                .flat_map(|&(span, count)| {
                    let (left, tall) = (
                        self.x(span.start()),
                        (f64::from(count) / f64::from(most) * (height - 2.0)).max(2.0),
                    );
                    let right = self.x(span.end()).max(left + LANE_CELL / 2.0);
                    [
                        xy(left, bottom),
                        xy(left, bottom - tall),
                        xy(right, bottom - tall),
                        xy(right, bottom),
                    ]
                });
            scene.area(Ink::Muted, 0.55, bars.collect::<Vec<Xy>>());
            lane_name(scene, name, top + height / 2.0, height);
        }
    }
}

fn lane_name(scene: &mut Scene, name: &str, y: f64, height: f64) {
    let name = fitted(name, 100.0);
    scene.rect(
        Ink::Paper,
        0.9,
        Rect {
            min: xy(0.0, y - height / 2.0),
            max: xy(text_width(&name) + 7.0, y + height / 2.0),
        },
    );
    scene.text(Ink::Text, Align::Left, xy(6.0, y), name);
}

fn ink_of(tick: &Tick, marks: &Marks) -> Ink {
    match tick.index {
        index if marks.failed_event == Some(index) => Ink::Warn,
        index if marks.events.contains(&index) => Ink::Accent,
        _ => Ink::Text,
    }
}
