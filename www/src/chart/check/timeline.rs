//! A log on a time axis: lanes of events or a signal's waveform, under a strip of the episodes.
//!
//! An episode is never drawn narrower than a few pixels, so it shows at every zoom.

use crate::chart::axis::{split_date, stamp_and_offset};
use crate::chart::scene::{Align, Ink, Scene, fitted, text_width};
use crate::geometry::{Rect, Xy, xy};
use crate::viewport::Span;
use crate::worker::check::lanes::{Lane, Lanes, Mark};
use crate::worker::waveform::Waveform;
use tickmatch::internals::log::Report;
use tickmatch::internals::model::Time;

const STRIP_HEIGHT: f64 = 20.0;
const AXIS_HEIGHT: f64 = 32.0;
const RIGHT_MARGIN: f64 = 14.0;
const LANE_HEIGHTS: (f64, f64) = (19.0, 90.0);
const NARROWEST_EPISODE: f64 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Timeline {
    pub span: Span,
    pub size: Xy,
}

impl Timeline {
    /// Where the events go, right of their names and above the axis.
    fn plot(&self) -> Rect {
        let left = (0.14 * self.size.x).clamp(84.0, 150.0);
        Rect {
            min: xy(left, STRIP_HEIGHT),
            max: xy(
                (self.size.x - RIGHT_MARGIN).max(left + 1.0),
                (self.size.y - AXIS_HEIGHT).max(STRIP_HEIGHT + 1.0),
            ),
        }
    }

    pub fn width(&self) -> f64 {
        self.plot().size().x
    }

    pub fn most_lanes(&self) -> usize {
        ((self.plot().size().y / LANE_HEIGHTS.0) as usize).max(3)
    }

    /// Where `x` lies in the span, from 0 to 1.
    pub fn part(&self, x: f64) -> f64 {
        (x - self.plot().min.x) / self.width()
    }

    fn x(&self, time: Time) -> f64 {
        self.plot().min.x + self.span.part(time).clamp(0.0, 1.0) * self.width()
    }

    /// The left and right edges of a stretch of time, unless it is out of view.
    fn edges(&self, from: Time, to: Time) -> Option<(f64, f64)> {
        let (left, right) = (self.x(from), self.x(to));
        let growth = (NARROWEST_EPISODE - (right - left)).max(0.0) / 2.0;
        (from <= self.span.end() && to >= self.span.start())
            .then_some((left - growth, right + growth))
    }

    /// The episode under a pointer, or the nearest within `slack` of it.
    pub fn episode_at(&self, data: &Lanes, at: Xy, slack: f64) -> Option<usize> {
        let is_by_key = data.lanes.iter().any(|lane| !lane.episodes.is_empty());
        let row = (at.y - self.plot().min.y) / self.lane_height(data);
        let lane = data
            .lanes
            .get(row as usize)
            .filter(|_| is_by_key && row >= 0.0);
        let distance = |mark: &Mark| {
            let (left, right) = self.edges(mark.from, mark.to)?;
            Some(((left - at.x).max(at.x - right).max(0.0), mark.episode))
        };
        let near = lane
            .map_or(&data.episodes, |lane| &lane.episodes)
            .iter()
            .filter_map(distance);
        let nearest = near
            .filter(|&(distance, _)| distance <= slack)
            .min_by(|a, b| a.0.total_cmp(&b.0));
        nearest.map(|(_, episode)| episode)
    }

    fn lane_height(&self, data: &Lanes) -> f64 {
        (self.plot().size().y / data.lanes.len().max(1) as f64).min(LANE_HEIGHTS.1)
    }

    /// The values at the bottom and at the top of the plot.
    fn value_range(waveform: &Waveform) -> (f64, f64) {
        let margin = if waveform.most > waveform.least {
            0.08 * (waveform.most - waveform.least)
        } else {
            1.0
        };
        (waveform.least - margin, waveform.most + margin)
    }

    pub fn y_of(&self, waveform: &Waveform, value: f64) -> f64 {
        let ((bottom, top), plot) = (Timeline::value_range(waveform), self.plot());
        plot.max.y - ((value - bottom) / (top - bottom)).clamp(0.0, 1.0) * plot.size().y
    }

    /// The value of the signal at a height, within its extremes.
    pub fn value_at(&self, waveform: &Waveform, y: f64) -> f64 {
        let ((bottom, top), plot) = (Timeline::value_range(waveform), self.plot());
        (bottom + (plot.max.y - y) / plot.size().y * (top - bottom))
            .clamp(waveform.least, waveform.most)
    }

    /// `chosen` is the extent of the episode that is on show.
    pub fn scene(
        &self,
        data: &Lanes,
        chosen: Option<(Time, Time)>,
        threshold: Option<f64>,
        report: &Report,
    ) -> Scene {
        let (mut scene, plot) = (Scene::new(self.size), self.plot());
        self.axis(&mut scene, report);
        let is_by_key = data.lanes.iter().any(|lane| !lane.episodes.is_empty());
        for (left, right) in data
            .episodes
            .iter()
            .filter_map(|mark| self.edges(mark.from, mark.to))
        {
            scene.rect(
                Ink::Warn,
                1.0,
                Rect::between(xy(left, 6.0), xy(right, STRIP_HEIGHT - 6.0)),
            );
            if !is_by_key {
                scene.rect(
                    Ink::Warn,
                    0.14,
                    Rect::between(xy(left, plot.min.y - 6.0), xy(right, plot.max.y)),
                );
            }
        }
        if !data.episodes.is_empty() {
            scene.text(
                Ink::Warn,
                Align::Right,
                xy(plot.min.x - 8.0, STRIP_HEIGHT / 2.0),
                "episodes",
            );
        }
        if let Some((left, right)) = chosen.and_then(|(from, to)| self.edges(from, to)) {
            let (min, max) = (xy(left - 2.0, 2.0), xy(right + 2.0, plot.max.y));
            scene.line(
                Ink::Warn,
                1.5,
                [xy(min.x, max.y), min, xy(max.x, min.y), max],
            );
        }
        for (row, lane) in data.lanes.iter().enumerate() {
            let height = self.lane_height(data);
            self.lane(
                &mut scene,
                lane,
                plot.min.y + (row as f64 + 0.5) * height,
                height,
            );
        }
        if let Some(waveform) = data.waveform.as_ref().filter(|_| data.lanes.is_empty()) {
            self.waveform(&mut scene, waveform, threshold);
        }
        scene
    }

    fn lane(&self, scene: &mut Scene, lane: &Lane, y: f64, height: f64) {
        let (plot, ink) = (
            self.plot(),
            if lane.is_aside { Ink::Muted } else { Ink::Text },
        );
        let reach = (0.3 * height).min(10.0);
        scene.line(Ink::Grid, 1.0, [xy(plot.min.x, y), xy(plot.max.x, y)]);
        // Names that begin alike differ at their ends, so a long one takes more rows if the lane has them.
        let (room, characters) = (plot.min.x - 10.0, Vec::from_iter(lane.name.chars()));
        let per_row = ((room / text_width("0")) as usize).max(1);
        let rows = characters
            .len()
            .div_ceil(per_row)
            .clamp(1, ((height / 14.0) as usize).clamp(1, 3));
        for (row, rest) in (0..rows).map(|row| (row, &characters[row * per_row..])) {
            let shown = if row + 1 < rows {
                &rest[..per_row]
            } else {
                rest
            };
            let at = xy(
                plot.min.x - 8.0,
                y + 13.0 * (row as f64 - (rows - 1) as f64 / 2.0),
            );
            scene.text(
                ink,
                Align::Right,
                at,
                fitted(&String::from_iter(shown), room),
            );
        }
        for (left, right) in lane
            .episodes
            .iter()
            .filter_map(|mark| self.edges(mark.from, mark.to))
        {
            scene.rect(
                Ink::Warn,
                0.35,
                Rect::between(
                    xy(left - 1.0, y - reach - 3.0),
                    xy(right + 1.0, y + reach + 3.0),
                ),
            );
        }
        // Where events crowd, a darker mark stands for more of them.
        let most = lane
            .events
            .iter()
            .map(|&(_, count)| count)
            .max()
            .unwrap_or(1);
        for &(time, count) in lane
            .events
            .iter()
            .filter(|(time, _)| self.span.contains(*time))
        {
            let (x, weight) = (self.x(time), (f64::from(count) / f64::from(most)).sqrt());
            // A mark of several events covers its whole cell, so that a crowded lane has no false gaps.
            let width = if count > 1 { 1.6 } else { 1.0 };
            let opacity = (0.45 + 0.55 * weight) * if lane.is_aside { 0.6 } else { 1.0 };
            scene.rect(
                ink,
                opacity,
                Rect::between(xy(x - 1.0, y - reach), xy(x + width, y + reach)),
            );
        }
    }

    fn waveform(&self, scene: &mut Scene, waveform: &Waveform, threshold: Option<f64>) {
        let plot = self.plot();
        let mut points: Vec<Xy> = Vec::new();
        for &(time, value) in &waveform.points {
            let at = xy(self.x(time), self.y_of(waveform, value));
            points.extend(points.last().map(|last| xy(at.x, last.y)));
            points.push(at);
        }
        scene.line(Ink::Muted, 1.4, points);
        let level = threshold.map(|threshold| (threshold, self.y_of(waveform, threshold)));
        for value in [waveform.least, waveform.most] {
            let y = self.y_of(waveform, value);
            if level.is_none_or(|(_, level)| (level - y).abs() > 14.0) {
                scene.text(
                    Ink::Muted,
                    Align::Right,
                    xy(plot.min.x - 12.0, y),
                    fitted(&waveform.round(value), plot.min.x - 14.0),
                );
            }
        }
        if let Some((threshold, y)) = level {
            scene.dashes(Ink::Text, 1.5, [xy(plot.min.x, y), xy(plot.max.x, y)]);
            scene.ring(Ink::Text, 5.0, xy(plot.min.x, y));
            scene.bold(
                Ink::Text,
                Align::Right,
                xy(plot.min.x - 12.0, y),
                fitted(&format!("high ≥ {threshold}"), plot.min.x - 4.0),
            );
        }
    }

    /// The marks are round in the log's own offset. The first mark's date and that offset stand at the left.
    fn axis(&self, scene: &mut Scene, report: &Report) {
        let (plot, span) = (self.plot(), self.span);
        scene.line(Ink::Muted, 1.0, [xy(plot.min.x, plot.max.y), plot.max]);
        let (mut shows_dates, mut first_labelled) = (false, None);
        // Labels of whole minutes do without their seconds, and so can stand closer.
        let close = span.marks(1.25 * self.width(), false, Some(report));
        let short =
            |(time, label): &(Time, String)| Some((*time, label.strip_suffix(":00")?.to_owned()));
        let marks = Option::<Vec<_>>::from_iter(close.iter().map(short))
            .unwrap_or_else(|| span.marks(self.width(), false, Some(report)));
        for (time, label) in marks {
            let (x, label) = (plot.min.x + span.part(time) * self.width(), label.as_str());
            shows_dates |= !label.contains(':') || split_date(label).is_some();
            scene.line(Ink::Grid, 1.0, [xy(x, plot.min.y), xy(x, plot.max.y + 4.0)]);
            let half = text_width(label) / 2.0;
            if x - half >= plot.min.x - 4.0 && x + half <= self.size.x {
                scene.text(Ink::Muted, Align::Centre, xy(x, plot.max.y + 12.0), label);
                first_labelled.get_or_insert(time);
            }
        }
        let (first, offset) = stamp_and_offset(report, first_labelled.unwrap_or(span.start()));
        let date = split_date(&first)
            .map(|(date, _)| date)
            .filter(|_| report.dates && !shows_dates);
        for (row, text) in date.into_iter().chain(offset.as_deref()).enumerate() {
            scene.text(
                Ink::Muted,
                Align::Right,
                xy(plot.min.x - 8.0, plot.max.y + 12.0 + 13.0 * row as f64),
                text,
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::chart::scene::Shape;
    use tickmatch::internals::log;

    #[test]
    fn the_axis_has_the_logs_own_offset_and_a_brief_episode_can_be_hit() {
        let text = b"2026-03-03T09:00:00+05:30 a\n2026-03-03T13:00:00+05:30 a\n";
        let (word, report) = log::read(text, &Default::default(), &[]).unwrap();
        let (first, last) = (word.times()[0], word.times()[1]);
        let timeline = Timeline {
            span: Span::around(first, last, 0.1),
            size: xy(600.0, 200.0),
        };
        let data = Lanes {
            episodes: vec![Mark {
                from: last,
                to: last,
                episode: 7,
            }],
            ..Lanes::default()
        };
        let scene = timeline.scene(&data, None, None, &report);
        let has_text = |wanted: &str| {
            (scene.shapes.iter())
                .any(|(_, shape)| matches!(shape, Shape::Text { text, .. } if text == wanted))
        };
        assert!(["10:00", "2026-03-03", "+05:30"].into_iter().all(has_text));
        assert_eq!(
            timeline.episode_at(&data, xy(timeline.x(last) + 2.0, 10.0), 0.0),
            Some(7)
        );
        assert_eq!(
            timeline.episode_at(&data, xy(timeline.x(first), 10.0), 6.0),
            None
        );
    }

    #[test]
    fn the_date_is_that_of_the_first_mark() {
        use crate::chart::scene::Shape;
        use tickmatch::internals::log;
        let text = b"2024-03-13 00:00:00 a\n2024-03-13 09:00:00 b\n";
        let (word, report) = log::read(text, &log::Options::default(), &[]).unwrap();
        let timeline = Timeline {
            span: Span::around(word.times()[0], word.times()[1], 0.02),
            size: xy(800.0, 280.0),
        };
        let mut scene = Scene::default();
        timeline.axis(&mut scene, &report);
        let has = |wanted: &str| {
            (scene.shapes.iter())
                .any(|(_, shape)| matches!(shape, Shape::Text { text, .. } if text == wanted))
        };
        assert_eq!(
            [has("01:00"), has("2024-03-13"), has("2024-03-12")],
            [true, true, false]
        );
    }
}
