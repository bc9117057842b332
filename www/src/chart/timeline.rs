//! The word on a time axis: a dot for each event or, where they are too dense, a lane for each name.
//! Matches are marked behind the names, skips are arcs above them, and the held interval hangs below.

use super::legend::arc;
use super::scene::{Align, Ink, Scene, fitted, text_width};
use crate::geometry::{Rect, Xy, xy};
use crate::viewport::Span;
use crate::worker::locate::Marks;
use crate::worker::words::{Jump, LANE_CELL, Tick, TimelineData};
use std::collections::BTreeSet;
use tickmatch::internals::log::Report;
use tickmatch::internals::model::Time;

const MARGIN: f64 = 16.0;
const AXIS_HEIGHT: f64 = 42.0;
/// The most room above the line that names, lanes and arcs take.
const MOST_HEIGHT: f64 = 130.0;
/// The part of that room which is always the names'.
const NAMES_HEIGHT: f64 = 25.0;

/// The interval that the user holds, and whether it matches.
pub type Held = ((Time, Time), Option<bool>);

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

    pub fn x(&self, time: Time) -> f64 {
        MARGIN + self.span.part(time).clamp(0.0, 1.0) * self.width()
    }

    fn baseline(&self) -> f64 {
        (self.size.y - AXIS_HEIGHT).min((self.size.y + MOST_HEIGHT - AXIS_HEIGHT) / 2.0)
    }

    /// The room above the line.
    fn height(&self) -> f64 {
        self.baseline().min(MOST_HEIGHT)
    }

    /// The middle of the handle of the held interval's start (0) or end (1). Each lies outside the
    /// interval, so that both can be taken however short that is.
    pub fn handle(&self, (start, end): (Time, Time), side: usize) -> Option<Xy> {
        let (time, shift) = [(start, -9.0), (end, 9.0)][side];
        (self.span.contains(time)).then(|| xy(self.x(time) + shift, self.baseline() + 31.0))
    }

    /// The start that is meant by a pointer among the arcs: that of the nearest event under one.
    pub fn skipped_start_at(&self, data: &TimelineData, at: Xy) -> Option<usize> {
        let is_over = |jump: &&Jump| (self.x(jump.to)..=self.x(jump.from)).contains(&at.x);
        let jump = data
            .jumps
            .iter()
            .find(is_over)
            .filter(|_| at.y < self.baseline() - NAMES_HEIGHT)?;
        let distance = |tick: &&Tick| (self.x(tick.time) - at.x).abs();
        let under = data
            .events
            .iter()
            .filter(|tick| jump.to < tick.time && tick.time < jump.from);
        Some(
            under
                .min_by(|a, b| distance(a).total_cmp(&distance(b)))?
                .index,
        )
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

    pub fn scene(
        &self,
        data: Option<&TimelineData>,
        marks: &Marks,
        held: Option<Held>,
        report: &Report,
    ) -> Scene {
        let (mut scene, baseline) = (Scene::new(self.size), self.baseline());
        let shown: Vec<&Tick> = (data.iter().flat_map(|data| &data.events))
            .filter(|tick| self.span.contains(tick.time))
            .collect();
        let names: BTreeSet<&str> = shown.iter().map(|tick| tick.name.as_str()).collect();
        let name_widths = shown.iter().map(|tick| text_width(&tick.name) + 3.0);
        let has_rows = name_widths.sum::<f64>() > 0.9 * self.width() && names.len() <= 4;
        let has_lanes = data.is_some_and(|data| !data.lanes.is_empty());
        let mut words = Scene::default();
        let top = baseline
            - match data {
                Some(data) if has_lanes => self.lanes(&mut words, data),
                _ if has_rows => self.rows(&mut words, &shown, &Vec::from_iter(names), marks),
                _ => self.events(&mut words, &shown, marks),
            };
        let is_in_view = |from: Time, to: Time| to >= self.span.start() && from <= self.span.end();
        if let Some(data) = data {
            let pad = if has_rows || has_lanes { 1.5 } else { 8.0 };
            for span in data
                .matches
                .iter()
                .filter(|span| is_in_view(span.start(), span.end()))
            {
                let (left, right) = (self.x(span.start()) - pad, self.x(span.end()) + pad);
                scene.rect(
                    Ink::Accent,
                    0.16,
                    Rect::between(xy(left, top), xy(right, baseline)),
                );
                scene.rect(
                    Ink::Accent,
                    1.0,
                    Rect::between(xy(left, baseline - 2.0), xy(right, baseline + 2.0)),
                );
            }
            for jump in data
                .jumps
                .iter()
                .filter(|jump| is_in_view(jump.to, jump.from))
            {
                self.jump(&mut scene, jump, top - 1.0);
            }
        }
        if marks.point.is_none() {
            self.trial(&mut scene, marks);
        }
        if let Some(held) = held.filter(|&((start, end), _)| is_in_view(start, end)) {
            self.held(&mut scene, held, top);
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
        scene.place(words, Xy::default());
        scene
    }

    /// Adds the stretch that is being dragged out, and a pointer to the event that is chosen.
    pub fn mark_choice(
        &self,
        scene: &mut Scene,
        swept: Option<(Time, Time)>,
        event: Option<&Tick>,
    ) {
        let baseline = self.baseline();
        if let Some((from, to)) = swept {
            scene.rect(
                Ink::Muted,
                0.14,
                Rect::between(
                    xy(self.x(from), baseline - self.height()),
                    xy(self.x(to), baseline),
                ),
            );
        }
        if let Some(tick) = event.filter(|tick| self.span.contains(tick.time)) {
            let at = xy(self.x(tick.time), baseline);
            let ring = (0..=24).map(|step| at + Xy::towards(15.0 * f64::from(step)) * 7.5);
            scene.line(Ink::Text, 1.5, Vec::from_iter(ring));
        }
    }

    /// A trial has no handles. It shows the values of t that are left, and how far it has read.
    fn trial(&self, scene: &mut Scene, marks: &Marks) {
        let Some((from, to)) = marks
            .stretch
            .filter(|&(from, to)| from < to && to >= self.span.start() && from <= self.span.end())
        else {
            return;
        };
        let (y, right) = (self.baseline() + 31.0, self.x(to));
        let gap = marks.gap.filter(|gap| !gap.is_empty());
        let left = self.x(gap.map_or(from, |gap| gap.lower().time));
        scene.line(
            Ink::Text,
            1.5,
            [xy(left, y), xy(right, y), xy(right, y - 8.0)],
        );
        if let Some(latest) = gap.and_then(|gap| gap.upper()) {
            scene.line(
                Ink::Text,
                5.0,
                [xy(left, y), xy(self.x(latest.time).max(left + 2.0), y)],
            );
            scene.bold(Ink::Text, Align::Right, xy(left - 5.0, y), "t");
        }
    }

    fn jump(&self, scene: &mut Scene, jump: &Jump, y: f64) {
        // An end that is out of view keeps its true place, within reason, so that the arc leaves the view.
        let [from, to] = [jump.from, jump.to].map(|time| {
            xy(
                MARGIN + self.span.part(time).clamp(-0.3, 1.3) * self.width(),
                y,
            )
        });
        let (length, room) = (from.x - to.x, y - (self.baseline() - self.height()));
        let height = (0.3 * length).min(room - 8.0).clamp(3.0, 30.0);
        let mut points = arc(from, to, height);
        if length > 16.0 && self.span.contains(jump.to) {
            scene.arrowhead(Ink::Skip, to, points[30] - to);
        }
        points.retain(|at| (0.0..=self.size.x).contains(&at.x));
        scene.line(Ink::Skip, 1.5, points);
        let (value, at) = (jump.by.to_string(), xy((from.x + to.x) / 2.0, y - height));
        if length > 30.0 && (MARGIN..self.size.x - MARGIN).contains(&at.x) {
            scene.rect(
                Ink::Paper,
                1.0,
                Rect::around(at, xy(text_width(&value) / 2.0 + 3.0, 6.0)),
            );
            scene.bold(Ink::Skip, Align::Centre, at, value);
        }
    }

    fn held(&self, scene: &mut Scene, (interval, matches): Held, top: f64) {
        let ink = matches.map_or(
            Ink::Muted,
            |matches| if matches { Ink::Accent } else { Ink::Warn },
        );
        let ([left, right], y) = (
            [interval.0, interval.1].map(|time| self.x(time)),
            self.baseline() + 31.0,
        );
        scene.line(ink, 2.0, [xy(left, y), xy(right, y)]);
        for (side, x, name) in [(0, left, "t"), (1, right, "t′")] {
            if let Some(at) = self.handle(interval, side) {
                // The line leaves a gap for the numbers of the axis.
                scene.line(ink, 1.5, [xy(x, top), xy(x, self.baseline() + 6.0)]);
                scene.line(ink, 1.5, [xy(x, y - 11.0), xy(x, y + 9.0)]);
                scene.bold(ink, Align::Centre, at, name);
            }
        }
    }

    /// With no room for a name on each event, each name gets a row. Like the two other ways to show
    /// events, it says how much height it took.
    fn rows(&self, scene: &mut Scene, shown: &[&Tick], names: &[&str], marks: &Marks) -> f64 {
        let height = ((self.height() - 18.0) / names.len() as f64).min(18.0);
        for (row, &name) in names.iter().enumerate() {
            let y = self.baseline() - height * ((names.len() - row) as f64 - 0.4);
            for tick in shown.iter().filter(|tick| tick.name == name) {
                scene.dot(ink_of(tick, marks), 2.0, xy(self.x(tick.time), y));
            }
            lane_name(scene, name, y, height);
        }
        height * names.len() as f64 + 2.0
    }

    fn events(&self, scene: &mut Scene, shown: &[&Tick], marks: &Marks) -> f64 {
        const LEVEL: f64 = 13.0;
        let baseline = self.baseline();
        // Where each level of names is free again. A name goes on the lowest that has room.
        let mut free =
            vec![f64::NEG_INFINITY; (((self.height() - 24.0) / LEVEL) as usize).clamp(1, 4)];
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
        NAMES_HEIGHT + LEVEL * free.iter().rposition(|free| free.is_finite()).unwrap_or(0) as f64
    }

    fn lanes(&self, scene: &mut Scene, data: &TimelineData) -> f64 {
        let height = ((self.height() - 4.0) / data.lanes.len() as f64).min(22.0);
        // In the order of `rows`, so that a zoom does not swap them.
        let mut lanes = Vec::from_iter(&data.lanes);
        lanes.sort_by_key(|(name, _)| (name == "others", name));
        for (lane, (name, cells)) in lanes.into_iter().enumerate() {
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
        height * data.lanes.len() as f64 + 2.0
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
        _ => Ink::Text,
    }
}
