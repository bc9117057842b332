//! An algorithm's trials: a row for each start, in the order in which they are tried, with a bar
//! over the events that the trial read.

use super::legend::cut;
use super::scene::{Align, Ink, Scene, fitted, text_width};
use crate::geometry::{Rect, Xy, xy};
use crate::worker::reading::WordFacts;
use crate::worker::trace::{TraceData, Trials};
use std::ops::Range;
use tickmatch::internals::matching::{Ending, Trial};

const HEADER: f64 = 18.0;
const ROW: f64 = 14.5;
const COLUMN: f64 = 17.0;
/// Room between the row numbers and the first column, for the jumps.
const JUMP_ROOM: f64 = 30.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    size: Xy,
    pub starts: Range<usize>,
    columns: usize,
    gutter: f64,
    cell: Xy,
}

impl Grid {
    /// As many of the word's starts as fit, from `top` down.
    pub fn new(size: Xy, word: &WordFacts, top: usize) -> Grid {
        let (len, column) = (
            word.len,
            COLUMN.max(word.longest_name.min(4) as f64 * text_width("0") + 3.0),
        );
        let gutter = text_width(&format!("i = {len}")) + 6.0 + JUMP_ROOM;
        let room = xy(size.x - gutter - 14.0, size.y - HEADER - 2.0);
        let columns = ((room.x / column) as usize).clamp(4, len.max(4));
        let rows = ((room.y / ROW) as usize)
            .min(if columns < len { columns - 3 } else { len })
            .max(1);
        let end = top.saturating_add(1).max(rows).min(len);
        let starts = end.saturating_sub(rows)..end;
        let columns = columns.min(len - starts.start).max(1);
        Grid {
            size,
            starts,
            columns,
            gutter,
            cell: xy(
                (room.x / columns as f64).min(64.0),
                (room.y / rows as f64).min(36.0),
            ),
        }
    }

    pub fn query(&self) -> Trials {
        Trials {
            starts: self.starts.clone(),
            columns: self.columns,
        }
    }

    pub fn row_height(&self) -> f64 {
        self.cell.y
    }

    pub fn start_at(&self, at: Xy) -> Option<usize> {
        let row = ((at.y - HEADER) / self.cell.y).floor();
        (row >= 0.0 && (row as usize) < self.starts.len())
            .then(|| self.starts.end - 1 - row as usize)
    }

    /// The left end of the middle of a cell, which may be out of view.
    fn at(&self, data: &TraceData, event: usize, first: usize) -> Xy {
        let row = data.starts.end as f64 - 1.0 - first as f64;
        xy(
            self.gutter + (event as f64 - data.starts.start as f64) * self.cell.x,
            HEADER + (row + 0.5) * self.cell.y,
        )
    }

    pub fn scene(&self, data: &TraceData, skipping: bool, chosen: Option<usize>) -> Scene {
        let mut scene = Scene::new(self.size);
        let trials = if skipping {
            &data.boyer_moore
        } else {
            &data.naive
        };
        let bottom = HEADER + data.starts.len() as f64 * self.cell.y;
        for tick in &data.events {
            let x = self.at(data, tick.index, 0).x + self.cell.x / 2.0;
            scene.text(
                Ink::Text,
                Align::Centre,
                xy(x, HEADER / 2.0),
                fitted(&tick.name, self.cell.x - 2.0),
            );
            scene.line(Ink::Grid, 1.0, [xy(x, HEADER), xy(x, bottom)]);
        }
        for first in data.starts.clone() {
            let left = self.at(data, first, first);
            let row = Rect {
                min: xy(0.0, left.y - self.cell.y / 2.0),
                max: xy(self.size.x, left.y + self.cell.y / 2.0),
            };
            let trial = trials.iter().find(|trial| trial.first == first);
            let (number, at) = (
                format!("i = {}", first + 1),
                xy(self.gutter - JUMP_ROOM, left.y),
            );
            if trial.is_none() && skipping {
                scene.rect(Ink::Skip, 0.07, row);
            }
            if chosen == Some(first) {
                scene.bold(Ink::Text, Align::Right, at, number);
                scene.arrowhead(Ink::Text, at + xy(11.0, 0.0), xy(-1.0, 0.0));
            } else {
                scene.text(Ink::Muted, Align::Right, at, number);
            }
            match trial {
                Some(trial) => self.bar(&mut scene, data, trial),
                None if !data.naive.iter().any(|trial| trial.first == first) => {
                    self.note(&mut scene, Ink::Muted, left, "not searched")
                }
                None => self.note(
                    &mut scene,
                    Ink::Skip,
                    left,
                    if first >= data.too_late {
                        "too few events left"
                    } else {
                        "skipped"
                    },
                ),
            }
        }
        if skipping {
            trials
                .iter()
                .filter(|trial| trial.skip.by <= trial.first)
                .for_each(|trial| self.jump(&mut scene, data, trial));
        }
        scene
    }

    fn note(&self, scene: &mut Scene, ink: Ink, left: Xy, text: &str) {
        let x = (left.x + 4.0).min(self.size.x - text_width(text) * 0.9);
        scene.text(ink, Align::Left, xy(x, left.y), text);
    }

    fn bar(&self, scene: &mut Scene, data: &TraceData, trial: &Trial) {
        let left = self.at(data, trial.first, trial.first);
        if trial.ending == Ending::NoStart {
            return self.note(scene, Ink::Muted, left, "cannot start");
        }
        let (past, in_view) = (
            trial.first + trial.read,
            data.starts.start + data.events.len(),
        );
        let (right, half) = (
            self.at(data, past.min(in_view), trial.first),
            self.cell.y / 2.0 - 2.0,
        );
        let (ink, opacity) = if trial.zones > 0 {
            (Ink::Accent, 0.85)
        } else {
            (Ink::Muted, 0.35)
        };
        let pruned = data
            .pruned
            .iter()
            .find(|plain| plain.first == trial.first && past <= in_view);
        let is_stuck = trial.ending == Ending::Stuck && past <= in_view && pruned.is_none();
        let survived = right.x - if is_stuck { self.cell.x } else { 0.0 };
        scene.rect(
            ink,
            opacity,
            Rect {
                min: xy(left.x, left.y - half),
                max: xy(survived, left.y + half),
            },
        );
        if let Some(plain) = pruned {
            // The dashes show how far the trial would go without pruning.
            let plain_past = plain.first + plain.read;
            let has_cross = plain.is_stuck && plain_past <= in_view;
            let end = self.at(data, plain_past.min(in_view), trial.first)
                - xy(if has_cross { self.cell.x / 2.0 } else { 0.0 }, 0.0);
            cut(scene, right, half + 1.0);
            scene.dashes(Ink::Muted, 1.0, [right, end]);
            if has_cross {
                scene.cross(Ink::Warn, 3.0, end);
            }
        } else if is_stuck {
            scene.cross(Ink::Warn, 3.0, xy(right.x - self.cell.x / 2.0, left.y));
        } else if past > in_view {
            scene.area(
                ink,
                opacity,
                [
                    xy(right.x, left.y - half),
                    xy(right.x + 9.0, left.y),
                    xy(right.x, left.y + half),
                ],
            );
        } else {
            scene.line(
                Ink::Text,
                2.0,
                [
                    xy(right.x + 1.0, left.y - half),
                    xy(right.x + 1.0, left.y + half),
                ],
            );
        }
        if trial.zones > 0 && survived - left.x >= 1.15 * text_width("match") + 4.0 {
            scene.bold(Ink::Paper, Align::Left, xy(left.x + 4.0, left.y), "match");
        }
    }

    /// An arc from a trial to the next, with its value.
    fn jump(&self, scene: &mut Scene, data: &TraceData, trial: &Trial) {
        let from = self.at(data, trial.first, trial.first);
        let to = from + xy(-self.cell.x, self.cell.y) * trial.skip.by as f64;
        let pull = xy(to.x - 8.0, from.y);
        let rows = Rect {
            min: xy(self.gutter - JUMP_ROOM + 4.0, HEADER),
            max: xy(self.size.x, HEADER + data.starts.len() as f64 * self.cell.y),
        };
        let steps = 24.max(4 * trial.skip.by).min(2000);
        let curve = (0..=steps)
            .map(|step| step as f64 / steps as f64)
            .map(|part| {
                from * (1.0 - part).powi(2) + pull * (2.0 * part * (1.0 - part)) + to * part.powi(2)
            });
        let visible: Vec<Xy> = curve.filter(|&at| rows.contains(at)).collect();
        if visible.len() < 2 {
            return;
        }
        let middle = visible[visible.len() * 2 / 5];
        scene.line(Ink::Skip, 1.5, visible);
        if rows.contains(to) {
            scene.arrowhead(Ink::Skip, to + xy(0.0, 2.0), pull - to);
        }
        let value = format!(
            "{}{}",
            trial.skip.by,
            if trial.skip.delta1 { " (Δ1)" } else { "" }
        );
        scene.bold(
            Ink::Skip,
            Align::Right,
            xy(
                (middle.x - 7.0).max(rows.min.x + 12.0),
                (middle.y - 5.0).max(HEADER + 5.0),
            ),
            value,
        );
    }
}
