//! Queries on the match set. It can hold millions of zones, so the page gets only those in view, or
//! a coarse raster of them when they are too many to draw.

use super::run::Run;
use super::words::{Tick, ticks};
use super::{Answer, Fault, Query, Session};
use crate::geometry::{Xy, xy};
use crate::viewport::Span;
use crate::viewport::{Mode, Outline, Viewport};
use serde::{Deserialize, Serialize};
use std::ops::Range;
use tickmatch::internals::model::{Interval, Time, Zone};
use tickmatch::internals::report::zones::{self, Format};

/// With more zones than this in view, cells are sent instead.
const DRAWN_ZONES: usize = 400;
/// The side of a cell, in pixels.
pub const CELL: f64 = 3.0;

/// The zones that a stepper has found so far.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reveal {
    /// All that start at this time or later.
    pub all_from: Time,
    /// And those that start at this time or later and are over by `ended_by`; `None` is for ever.
    pub some_from: Time,
    pub ended_by: Option<Time>,
}

impl Reveal {
    pub(super) fn shows(self, zone: &Zone) -> bool {
        let is_over = self
            .ended_by
            .is_none_or(|by| zone.end().upper().is_some_and(|upper| upper.time <= by));
        let start = zone.start().lower().time;
        start >= self.all_from || (start >= self.some_from && is_over)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ZonesInView {
    pub viewport: Viewport,
    pub reveal: Option<Reveal>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PlaneData {
    /// What it was made for, which may be a moment old.
    pub viewport: Viewport,
    pub zones: Vec<Zone>,
    /// In place of too many zones: a column, and rows from the bottom that hold a match.
    pub cells: Vec<(u16, Range<u16>)>,
    /// Values of t, and the part of their starts that Boyer-Moore skipped.
    pub skipped: Vec<(Span, f32)>,
    pub across: Vec<Tick>,
    pub up: Vec<Tick>,
}

impl Query for ZonesInView {
    type Answer = PlaneData;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        let (run, viewport) = (session.run()?, self.viewport);
        let near = &run.zones[run.zones_about(viewport.across.start(), viewport.across.end())];
        let shown = near
            .iter()
            .filter(|zone| self.reveal.is_none_or(|reveal| reveal.shows(zone)));
        let visible = shown
            .clone()
            .filter(|zone| Outline::new(zone, &viewport).is_some());
        let mut zones: Vec<Zone> = visible.take(DRAWN_ZONES + 1).copied().collect();
        let mut cells = Vec::new();
        if zones.len() > DRAWN_ZONES {
            zones.clear();
            cells = rasterise(shown, &viewport);
        }
        // A grid line needs more room than a dot on the timeline.
        let across = ticks(run.word(), viewport.across, viewport.width / 3.0);
        let up = if viewport.mode == Mode::End {
            ticks(run.word(), viewport.up, viewport.height / 3.0)
        } else {
            Vec::new()
        };
        Ok(PlaneData {
            viewport,
            zones,
            cells,
            skipped: skipped(&run, &viewport),
            across,
            up,
        })
    }
}

fn rasterise<'a>(
    zones: impl Iterator<Item = &'a Zone>,
    viewport: &Viewport,
) -> Vec<(u16, Range<u16>)> {
    let [columns, rows] =
        [viewport.width, viewport.height].map(|pixels| (pixels / CELL) as usize + 1);
    let (per_column, per_row) = (
        viewport.across.length() * CELL / viewport.width,
        viewport.up.length() * CELL / viewport.height,
    );
    let (column_of, row_of) = (1.0 / per_column, 1.0 / per_row);
    // Each column counts the runs that begin at a row, less those that ended before it.
    let mut changes = vec![0_i32; columns * (rows + 1)];
    // The ticks across and up of the cell that was painted last. In a crowded view, most zones lie
    // wholly in the same cell as the one before.
    let mut painted = [0..0, 0..0];
    let ticks = |span: Span, index: usize, size: f64| {
        span.from + (index as f64 * size).ceil() as i64
            ..span.from + ((index + 1) as f64 * size) as i64
    };
    for zone in zones {
        let up = if viewport.mode == Mode::End {
            zone.end()
        } else {
            zone.duration()
        };
        let is_in = |interval: Interval, cell: &Range<i64>| {
            cell.start <= interval.lower().time.ticks()
                && interval
                    .upper()
                    .is_some_and(|upper| upper.time.ticks() < cell.end)
        };
        if is_in(zone.start(), &painted[0]) && is_in(up, &painted[1]) {
            continue;
        }
        let Some(outline) = Outline::new(zone, viewport) else {
            continue;
        };
        let (left, right) = outline.across();
        for column in (left * column_of) as usize..=((right * column_of) as usize).min(columns - 1)
        {
            let (bottom, top) =
                outline.up_between(column as f64 * per_column, (column + 1) as f64 * per_column);
            let row = ((bottom * row_of) as usize).min(rows - 1);
            painted = [
                ticks(viewport.across, column, per_column),
                ticks(viewport.up, row, per_row),
            ];
            changes[column * (rows + 1) + row] += 1;
            changes[column * (rows + 1) + ((top * row_of) as usize + 1).min(rows)] -= 1;
        }
    }
    let mut cells = Vec::new();
    for (column, changes) in (0..).zip(changes.chunks(rows + 1)) {
        let (mut depth, mut from) = (0, 0);
        for (row, change) in (0..).zip(changes) {
            match (depth, depth + change) {
                (0, 1..) => from = row,
                (1.., 0) => cells.push((column, from..row)),
                _ => {}
            }
            depth += change;
        }
    }
    cells
}

fn skipped(run: &Run, viewport: &Viewport) -> Vec<(Span, f32)> {
    let (word, times) = (run.word(), run.word().times());
    let step = (viewport.across.length() * 2.0 * CELL / viewport.width) as i64;
    let is_dense = word
        .segment(viewport.across.start(), viewport.across.end())
        .len() as f64
        > viewport.width / 2.0;
    let mut bands: Vec<(Span, f32)> = Vec::new();
    let mut first = times
        .partition_point(|&time| time <= viewport.across.start())
        .max(run.searched_from);
    while first < word.len() && word.time_before(first) < viewport.across.end() {
        let from = word.time_before(first).ticks();
        let past = if is_dense {
            times
                .partition_point(|time| time.ticks() <= from + step)
                .max(first + 1)
        } else {
            first + 1
        };
        let part = 1.0 - run.tried.count(first..past) as f32 / (past - first) as f32;
        let to = times[past - 1].ticks();
        match bands.last_mut() {
            Some((span, last)) if span.to == from && *last == part => span.to = to,
            _ if part > 0.0 => bands.push((Span { from, to }, part)),
            _ => {}
        }
        first = past;
    }
    bands
}

/// The zone under a pixel of the plot, or within reach of it, with its index.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ZoneNear {
    pub viewport: Viewport,
    pub at: (f64, f64),
}

impl Query for ZoneNear {
    type Answer = Option<(usize, Zone)>;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        const REACH: f64 = 5.0;
        let (run, viewport, at) = (session.run()?, self.viewport, xy(self.at.0, self.at.1));
        let time = |x: f64| viewport.across.time_at(x / viewport.width);
        let distance = |index: usize| {
            Some((
                Outline::new(&run.zones[index], &viewport)?.distance(at, &viewport),
                index,
            ))
        };
        let near = run
            .zones_about(time(at.x - REACH), time(at.x + REACH))
            .filter_map(distance);
        let nearest = near
            .filter(|&(distance, _)| distance <= REACH)
            .min_by(|a, b| a.0.total_cmp(&b.0));
        Ok(nearest.map(|(_, index)| (index, run.zones[index])))
    }
}

impl ZoneNear {
    pub fn new(viewport: Viewport, at: Xy) -> ZoneNear {
        ZoneNear {
            viewport,
            at: (at.x, at.y),
        }
    }
}

/// Some zones by index, each with the indexes of its events.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ZoneList(pub Range<usize>);

impl Query for ZoneList {
    type Answer = Vec<(usize, Zone, Range<usize>)>;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        let run = session.run()?;
        Ok(self
            .0
            .map_while(|index| {
                run.zones
                    .get(index)
                    .map(|zone| (index, *zone, run.events_of(zone)))
            })
            .collect())
    }
}

/// A piece of the text of all zones. The pieces of consecutive ranges make the whole.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ExportZones {
    pub format: Format,
    pub part: Range<usize>,
    /// The run that all the pieces must be of.
    pub run: u32,
}

impl Query for ExportZones {
    type Answer = String;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        if self.run != session.runs {
            return Err(Fault::Other("the result changed meanwhile".to_owned()));
        }
        Ok(zones::write_part(
            &session.run()?.zones,
            self.part,
            self.format,
        ))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::BTreeSet;
    use tickmatch::internals::matching::{Program, find_all};
    use tickmatch::internals::model::Machine;
    use tickmatch::internals::pattern::expression;
    use tickmatch::internals::samples::Case;

    #[test]
    fn crowded_zones_paint_the_cells_that_each_paints_alone() {
        let machine = Machine::new(&expression::compile("a b").unwrap()).unwrap();
        let word = Case::One.word(2000, 1).unwrap();
        let zones = find_all(&Program::new(&machine), &word, None).unwrap().0;
        let span =
            |from: &str, to: &str| Span::around(from.parse().unwrap(), to.parse().unwrap(), 0.0);
        for (mode, up) in [
            (Mode::End, span("20", "90")),
            (Mode::Duration, span("0", "2")),
        ] {
            let viewport = Viewport {
                mode,
                across: span("10", "80"),
                up,
                width: 100.0,
                height: 60.0,
            };
            let painted = |zones: &[Zone]| {
                let cells = rasterise(zones.iter(), &viewport).into_iter();
                BTreeSet::from_iter(
                    cells.flat_map(|(column, rows)| rows.map(move |row| (column, row))),
                )
            };
            let together = painted(&zones);
            assert!(together.len() > 30, "{together:?}");
            assert_eq!(together, zones.chunks(1).flat_map(painted).collect());
        }
    }
}
