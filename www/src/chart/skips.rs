//! Skip value against position, under the best value that was possible.

use super::lines::{round_marks, short_number};
use super::scene::{Align, Ink, Scene};
use crate::geometry::{Rect, Xy, xy};
use crate::worker::trace::{SkipValue, SkipValues};
use std::ops::Range;

#[derive(Clone, Debug, PartialEq)]
pub struct SkipPlot {
    pub size: Xy,
    pub starts: Range<usize>,
}

impl SkipPlot {
    fn plot(&self) -> Rect {
        Rect {
            min: xy(32.0, 8.0),
            max: xy(
                (self.size.x - 14.0).max(40.0),
                (self.size.y - 20.0).max(20.0),
            ),
        }
    }

    pub fn query(&self) -> SkipValues {
        SkipValues {
            starts: self.starts.clone(),
            buckets: (self.plot().size().x / 4.0) as usize,
        }
    }

    /// Where `x` lies in the plot, from 0 to 1.
    pub fn part(&self, x: f64) -> f64 {
        (x - self.plot().min.x) / self.plot().size().x
    }

    pub fn start_at(&self, x: f64) -> usize {
        (self.starts.start + (self.part(x) * self.starts.len() as f64) as usize)
            .min(self.starts.end.saturating_sub(1))
    }

    fn x(&self, position: f64) -> f64 {
        let part = (position - self.starts.start as f64) / self.starts.len().max(1) as f64;
        self.plot().min.x + part.clamp(0.0, 1.0) * self.plot().size().x
    }

    /// `shown` are the starts that the trace beside it shows.
    pub fn scene(
        &self,
        values: &[SkipValue],
        shown: &Range<usize>,
        chosen: Option<usize>,
    ) -> Scene {
        let (mut scene, plot) = (Scene::new(self.size), self.plot());
        let largest = values.iter().map(|value| value.skip).fold(1.0, f64::max);
        // Opt can be far larger than any skip, and would flatten them.
        let top = values
            .iter()
            .filter_map(|value| value.best)
            .fold(largest, f64::max)
            .min(3.0 * largest)
            .ceil()
            + 0.5;
        let y = |value: f64| plot.max.y - value.min(top) / top * plot.size().y;
        if shown.len() < self.starts.len() {
            let left = self.x(shown.start as f64);
            let (right, y) = (self.x(shown.end as f64).max(left + 2.0), plot.max.y + 2.0);
            scene.line(Ink::Text, 3.0, [xy(left, y), xy(right, y)]);
        }
        for value in
            round_marks(0.0, top, plot.size().y / 24.0).filter(|value| value.fract() == 0.0)
        {
            scene.line(
                Ink::Grid,
                1.0,
                [xy(plot.min.x, y(value)), xy(plot.max.x, y(value))],
            );
            scene.text(
                Ink::Muted,
                Align::Right,
                xy(plot.min.x - 6.0, y(value)),
                short_number(value),
            );
        }
        let positions = round_marks(
            self.starts.start as f64 + 1.0,
            self.starts.end as f64,
            plot.size().x / if self.starts.end < 100 { 26.0 } else { 70.0 },
        );
        for position in positions.filter(|position| position.fract() == 0.0) {
            scene.text(
                Ink::Muted,
                Align::Centre,
                xy(self.x(position - 0.5), plot.max.y + 11.0),
                short_number(position),
            );
        }
        for value in values.iter().filter(|value| {
            value.starts.end > self.starts.start && value.starts.start < self.starts.end
        }) {
            let (left, right) = (
                self.x(value.starts.start as f64),
                self.x(value.starts.end as f64),
            );
            let gap = if right - left > 6.0 {
                0.18 * (right - left)
            } else {
                0.0
            };
            let opacity = if chosen.is_some_and(|first| value.starts.contains(&first)) {
                1.0
            } else {
                0.5
            };
            scene.rect(
                Ink::Skip,
                opacity,
                Rect {
                    min: xy(left + gap, y(value.skip)),
                    max: xy(right - gap, plot.max.y),
                },
            );
            let middle = (left + right) / 2.0;
            match value.best {
                Some(best) if best <= top => {
                    scene.line(Ink::Text, 2.0, [xy(left, y(best)), xy(right, y(best))])
                }
                Some(_) => scene.area(
                    Ink::Muted,
                    1.0,
                    [
                        xy(middle - 3.0, plot.min.y),
                        xy(middle, plot.min.y - 6.0),
                        xy(middle + 3.0, plot.min.y),
                    ],
                ),
                None => {}
            }
        }
        scene.line(
            Ink::Muted,
            1.0,
            [plot.min, xy(plot.min.x, plot.max.y), plot.max],
        );
        scene
    }
}
