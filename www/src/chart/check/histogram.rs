//! The delays that a requirement measures, with its bounds as lines.
//!
//! Heights are the square roots of the counts, and no bar that has a delay is less than a few pixels
//! high, since one violation among a million delays is what the user is looking for.

use crate::chart::scene::{Align, Ink, Scene, text_width};
use crate::geometry::{Rect, Xy, xy};
use crate::viewport::Span;
use crate::worker::check::delays::Bins;
use tickmatch::internals::model::Time;
use tickmatch::internals::pattern::units::Unit;
use tickmatch::internals::requirement::Durations;

const BIN_WIDTH: f64 = 9.0;
const LOWEST_BAR: f64 = 4.0;
/// Delays of more than so many times the bound are only counted, so that the bound keeps some room.
const REACH: i64 = 6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Histogram {
    pub span: Span,
    pub size: Xy,
}

/// The delays to show, given the shortest, the longest and the bounds.
pub fn span_of(least: Time, most: Time, bounds: &[Time]) -> Span {
    let (least, most) = (least.ticks(), most.ticks());
    let [lowest, highest] =
        [bounds.first(), bounds.last()].map(|bound| bound.map_or(most, |bound| bound.ticks()));
    let reach = if highest > 0 {
        highest.saturating_mul(REACH).max(least)
    } else {
        most
    };
    let (from, to) = (least.min(lowest), most.min(reach).max(highest));
    let from = if from < to / 2 || from == to {
        0
    } else {
        from - (to - from) / 8
    };
    Span::of_length(from, (to - from) as f64 * 1.08)
}

impl Histogram {
    fn plot(&self) -> Rect {
        Rect::between(
            xy(46.0, 24.0),
            xy(
                (self.size.x - 16.0).max(47.0),
                (self.size.y - 22.0).max(25.0),
            ),
        )
    }

    pub fn bins(&self) -> usize {
        (self.plot().size().x / BIN_WIDTH) as usize
    }

    pub fn x(&self, delay: Time) -> f64 {
        self.plot().min.x + self.span.part(delay).clamp(0.0, 1.0) * self.plot().size().x
    }

    /// The roundest delay at about `x`.
    pub fn delay_at(&self, x: f64) -> Time {
        let width = self.plot().size().x;
        self.span.round_time_at(
            ((x - self.plot().min.x) / width).clamp(0.0, 1.0),
            1.5 / width,
        )
    }

    pub fn scene(&self, bins: Option<&Bins>, bounds: &[Time], durations: Durations) -> Scene {
        let (mut scene, plot) = (Scene::new(self.size), self.plot());
        self.axis(&mut scene, durations);
        if let Some(bins) = bins.filter(|bins| bins.span == self.span) {
            self.bars(&mut scene, bins);
        }
        for (index, &bound) in bounds.iter().enumerate() {
            let (x, label) = (self.x(bound), durations.show(bound));
            scene.line(Ink::Text, 2.0, [xy(x, 12.0), xy(x, plot.max.y)]);
            scene.ring(Ink::Text, 6.0, xy(x, 11.0));
            let is_left = (index + 1 < bounds.len() && x > 10.0 + text_width(&label))
                || x + 10.0 + text_width(&label) > self.size.x;
            let (align, shift) = if is_left {
                (Align::Right, -10.0)
            } else {
                (Align::Left, 10.0)
            };
            scene.bold(Ink::Text, align, xy(x + shift, 11.0), label);
        }
        scene
    }

    fn bars(&self, scene: &mut Scene, bins: &Bins) {
        let plot = self.plot();
        let most = bins
            .counts
            .iter()
            .map(|[allowed, violating]| allowed + violating)
            .max()
            .unwrap_or(0)
            .max(1);
        let height = |count: usize| match count {
            0 => 0.0,
            _ => ((count as f64 / most as f64).sqrt() * plot.size().y).max(LOWEST_BAR),
        };
        let width = plot.size().x / bins.counts.len() as f64;
        for (index, &[allowed, violating]) in bins.counts.iter().enumerate() {
            let left = plot.min.x + index as f64 * width;
            // The violations are drawn in front.
            for (ink, opacity, count) in [
                (
                    Ink::Accent,
                    0.75,
                    if allowed > 0 { allowed + violating } else { 0 },
                ),
                (Ink::Warn, 1.0, violating),
            ] {
                if count > 0 {
                    scene.rect(
                        ink,
                        opacity,
                        Rect::between(
                            xy(left, plot.max.y - height(count)),
                            xy(left + width - 1.0, plot.max.y),
                        ),
                    );
                }
            }
        }
        for count in [most, most / 4].into_iter().filter(|&count| count > 0) {
            let label = if count < 100_000 {
                count.to_string()
            } else {
                format!("{}k", count / 1000)
            };
            scene.text(
                Ink::Muted,
                Align::Right,
                xy(plot.min.x - 6.0, plot.max.y - height(count) + 4.0),
                label,
            );
        }
        if bins.beyond > 0 {
            scene.text(
                Ink::Muted,
                Align::Right,
                xy(plot.max.x, plot.min.y + 8.0),
                format!("{} longer →", bins.beyond),
            );
        }
    }

    fn axis(&self, scene: &mut Scene, durations: Durations) {
        let plot = self.plot();
        let seconds = |unit: &Unit| {
            unit.seconds("1")
                .map_or(1.0, |one| one.ticks() as f64 / 1e9)
        };
        let unit = (Unit::ALL.into_iter()).rfind(|unit| {
            durations == Durations::Seconds && 3e9 * seconds(unit) <= self.span.to as f64
        });
        let scale = unit.as_ref().map_or(1.0, seconds);
        let in_unit = Span::of_length(
            (self.span.from as f64 / scale) as i64,
            self.span.length() / scale,
        );
        scene.line(Ink::Muted, 1.0, [xy(plot.min.x, plot.max.y), plot.max]);
        for (time, number) in in_unit.marks(0.7 * plot.size().x, false, None) {
            let x = plot.min.x + in_unit.part(time) * plot.size().x;
            let label = unit.map_or(number.clone(), |unit| format!("{number} {}", unit.symbol));
            scene.line(
                Ink::Muted,
                1.0,
                [xy(x, plot.max.y), xy(x, plot.max.y + 4.0)],
            );
            if x + text_width(&label) / 2.0 <= self.size.x {
                scene.text(Ink::Muted, Align::Centre, xy(x, plot.max.y + 13.0), label);
            }
        }
    }
}
