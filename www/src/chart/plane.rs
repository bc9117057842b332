//! The match set in the plane of t and t', or of t and the duration, with a mark on the axis
//! for the starts that Boyer-Moore skipped.

use super::axis::{split_date, stamp_and_offset};
use super::scene::{Align, Ink, Scene, fitted, text_width};
use crate::geometry::{Rect, Xy, xy};
use crate::viewport::{Mode, Outline, Side, Span, Viewport};
use crate::worker::locate::Marks;
use crate::worker::plane::{CELL, PlaneData};
use crate::worker::reading::WordFacts;
use crate::worker::running::Summary;
use crate::worker::words::Tick;
use tickmatch::internals::log::Report;
use tickmatch::internals::model::{Time, Zone};

/// The height of the mark for skipped starts.
pub const SKIP_STRIP: f64 = 5.0;

/// Which part of the plane is shown.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct View {
    pub mode: Mode,
    pub across: Span,
    pub up: Span,
}

impl View {
    /// All of the word and some of every zone. Without a mode, a long word is shown against duration.
    pub fn fitting(summary: &Summary, mode: Option<Mode>) -> View {
        let mode = mode.unwrap_or(if summary.word.len > 100 {
            Mode::Duration
        } else {
            Mode::End
        });
        let across = Span::of_word(&summary.word, summary.latest_end);
        let longest = if summary.longest > Time::ZERO {
            summary.longest
        } else {
            Time::from_ticks((across.length() / 4.0) as i64)
        };
        let up = if mode == Mode::End {
            across
        } else {
            Span::around(Time::ZERO, longest, 0.0).zoomed(0.0, 1.0 / 1.2)
        };
        View { mode, across, up }
    }

    /// A close view of the match (start, end).
    pub fn around(self, start: Time, end: Time) -> View {
        let across = Span::around(start, end, 0.5);
        let up = if self.mode == Mode::End {
            across
        } else {
            self.up
        };
        View { across, up, ..self }.revealing(start, end)
    }

    /// Moved, if it must be, but not zoomed, so that the match (start, end) is in it.
    pub fn following(self, start: Time, end: Time) -> View {
        let up = match self.mode {
            Mode::End => end,
            Mode::Duration => Time::from_ticks(end.ticks() - start.ticks()),
        };
        View {
            across: self.across.following(start),
            up: self.up.following(up),
            ..self
        }
    }

    /// A view in which the match (start, end) can be seen.
    pub fn revealing(self, start: Time, end: Time) -> View {
        let across = self.across.revealing(start, end);
        let duration = Time::from_ticks(end.ticks() - start.ticks());
        let up = match self.mode {
            Mode::End if across == self.across && self.up.contains(end) => self.up,
            Mode::End => across,
            Mode::Duration if self.up.contains(duration) => self.up,
            Mode::Duration => Span::around(Time::ZERO, duration, 0.0).zoomed(0.0, 1.0 / 1.5),
        };
        View { across, up, ..self }
    }
}

/// The plot within its margins.
#[derive(Clone, Debug, PartialEq)]
pub struct Frame {
    pub viewport: Viewport,
    pub corner: Xy,
    size: Xy,
    up_marks: Vec<(Time, String)>,
}

impl Frame {
    pub fn new(View { mode, across, up }: View, size: Xy, word: &WordFacts) -> Frame {
        let height = (size.y - 56.0).max(20.0);
        let up_marks = up.marks(
            height,
            true,
            Some(&word.report).filter(|_| mode == Mode::End),
        );
        let widest = up_marks
            .iter()
            .map(|(_, label)| text_width(label))
            .fold(0.0, f64::max);
        // In steps, so that the plot does not shake as the labels change.
        let corner = xy(((widest + 10.0) / 20.0).ceil().max(2.0) * 20.0, 20.0);
        let names = if mode == Mode::End {
            word.longest_name.clamp(3, 7)
        } else {
            3
        } as f64
            * text_width("0");
        let viewport = Viewport {
            mode,
            across,
            up,
            width: (size.x - corner.x - names - 9.0).max(20.0),
            height,
        };
        Frame {
            viewport,
            corner,
            size,
            up_marks,
        }
    }

    fn x(&self, time: Time) -> f64 {
        self.viewport.across.part(time).clamp(0.0, 1.0) * self.viewport.width
    }

    fn y(&self, time: Time) -> f64 {
        (1.0 - self.viewport.up.part(time).clamp(0.0, 1.0)) * self.viewport.height
    }

    fn band(&self, from: Time, to: Time) -> Rect {
        Rect {
            min: xy(self.x(from), 0.0),
            max: xy(self.x(to), self.viewport.height),
        }
    }
}

/// `held` is the interval that the user holds.
pub fn scene(
    frame: &Frame,
    data: Option<&PlaneData>,
    marks: &Marks,
    held: Option<(Time, Time)>,
    report: &Report,
) -> Scene {
    let viewport = &frame.viewport;
    let mut plot = Scene::default();
    // A stepper shows only the skips that have been made.
    let skipped = data.iter().flat_map(|data| &data.skipped);
    let skipped = skipped.filter(|(span, _)| {
        marks
            .reveal
            .is_none_or(|reveal| span.start() >= reveal.all_from)
    });
    let bands: Vec<(Rect, f64)> = skipped
        .map(|&(span, part)| (frame.band(span.start(), span.end()), f64::from(part)))
        .collect();
    for &(band, part) in &bands {
        plot.rect(Ink::Skip, 0.05 * part, band);
    }
    if let Some(data) = data {
        events(&mut plot, frame, data);
    }
    if let Some(gap) = marks.gap.filter(|gap| !gap.is_empty()) {
        let band = frame.band(
            gap.lower().time,
            gap.upper()
                .map_or(viewport.across.end(), |upper| upper.time),
        );
        let band = Rect {
            max: xy(band.max.x.max(band.min.x + 2.0), band.max.y),
            ..band
        };
        plot.line(Ink::Text, 1.0, [band.min, xy(band.min.x, band.max.y)]);
        plot.line(Ink::Text, 1.0, [xy(band.max.x, band.min.y), band.max]);
        plot.line(
            Ink::Text,
            4.0,
            [xy(band.min.x, band.max.y + 2.0), band.max + xy(0.0, 2.0)],
        );
    }
    impossible(&mut plot, frame);
    for &(band, part) in &bands {
        plot.rect(
            Ink::Skip,
            0.8 * part,
            Rect {
                min: xy(band.min.x, band.max.y - SKIP_STRIP),
                ..band
            },
        );
    }
    if let Some(data) = data {
        if data.viewport.mode == viewport.mode {
            cells(&mut plot, frame, data);
        }
        data.zones
            .iter()
            .for_each(|shown| zone(&mut plot, shown, viewport, false));
    }
    if let Some((_, shown)) = &marks.zone {
        zone(&mut plot, shown, viewport, true);
    }
    let inside = Rect {
        min: Xy::default(),
        max: xy(viewport.width, viewport.height),
    };
    if let Some(at) = held
        .map(|(start, end)| viewport.pixel(start, end))
        .filter(|&at| inside.contains(at))
    {
        plot.dashes(
            Ink::Muted,
            1.0,
            [xy(0.0, at.y), at, xy(at.x, viewport.height)],
        );
        plot.dot(Ink::Text, 4.0, at);
    }
    axes(&mut plot, frame, report);
    let mut scene = Scene::new(frame.size);
    scene.place(plot, frame.corner);
    scene
}

/// Grid lines at the events, with their names along the top and the right.
fn events(plot: &mut Scene, frame: &Frame, data: &PlaneData) {
    let Viewport {
        width,
        height,
        across,
        up,
        mode,
    } = frame.viewport;
    let mut free = f64::NEG_INFINITY;
    for Tick { time, name, .. } in data.across.iter().filter(|tick| across.contains(tick.time)) {
        let (x, name) = (frame.x(*time), fitted(name, 60.0));
        plot.line(Ink::Grid, 1.0, [xy(x, 0.0), xy(x, height)]);
        if x - text_width(&name) / 2.0 >= free && x - text_width(&name) / 2.0 > 0.0 {
            free = x + text_width(&name) / 2.0 + 3.0;
            plot.text(Ink::Muted, Align::Centre, xy(x, -9.0), name);
        }
    }
    let mut free = f64::INFINITY;
    for Tick { time, name, .. } in data
        .up
        .iter()
        .filter(|tick| mode == Mode::End && up.contains(tick.time))
    {
        let y = frame.y(*time);
        plot.line(Ink::Grid, 1.0, [xy(0.0, y), xy(width, y)]);
        if y <= free {
            free = y - 11.0;
            plot.text(
                Ink::Muted,
                Align::Left,
                xy(width + 5.0, y),
                fitted(name, frame.size.x - frame.corner.x - width - 8.0),
            );
        }
    }
}

/// Covers the half of the plane where t' is not after t.
fn impossible(plot: &mut Scene, frame: &Frame) {
    let Viewport {
        width,
        height,
        across,
        up,
        mode,
    } = frame.viewport;
    let (from, to) = (across.start().max(up.start()), across.end().min(up.end()));
    let border = match mode {
        Mode::End if from <= to => [
            xy(frame.x(from), frame.y(from)),
            xy(frame.x(to), frame.y(to)),
        ],
        Mode::End if across.from > up.to => [xy(0.0, height), xy(0.0, 0.0)],
        Mode::Duration if up.from < 0 => {
            [xy(0.0, frame.y(Time::ZERO)), xy(width, frame.y(Time::ZERO))]
        }
        _ => return,
    };
    let region = [
        border[0],
        border[1],
        xy(width, border[1].y),
        xy(width, height),
        xy(border[0].x, height),
    ];
    plot.area(Ink::Paper, 1.0, region);
    plot.line(Ink::Muted, 1.0, border);
    let (corner, text) = (xy(width - 8.0, height - 26.0), "no intervals here: t′ < t");
    let text_start = frame.viewport.point(corner - xy(text_width(text), 10.0));
    if mode == Mode::End && text_start.1 < text_start.0 {
        plot.text(Ink::Muted, Align::Right, corner, text);
    }
}

/// The cells were made for an earlier viewport, and are moved to this one until new ones come.
fn cells(plot: &mut Scene, frame: &Frame, data: &PlaneData) {
    let made = &data.viewport;
    let corner = |column: u16, row: u16| {
        xy(
            frame.x(made.across.time_at(f64::from(column) * CELL / made.width)),
            frame.y(made.up.time_at(f64::from(row) * CELL / made.height)),
        )
    };
    for (column, rows) in &data.cells {
        let cell = Rect::between(corner(*column, rows.start), corner(column + 1, rows.end));
        if cell.size().x > 0.0 && cell.size().y > 0.0 {
            plot.rect(Ink::Accent, 0.75, cell);
        }
    }
}

fn zone(plot: &mut Scene, zone: &Zone, viewport: &Viewport, chosen: bool) {
    let Some(outline) = Outline::new(zone, viewport) else {
        return;
    };
    let corners = outline.corners(viewport);
    let (ink, width) = (Ink::Accent, 2.0);
    let bounds = corners.iter().fold(
        Rect::between(corners[0].0, corners[0].0),
        |bounds, &(at, _)| bounds.union(Rect::between(at, at)),
    );
    if bounds.size().length() < 6.0 {
        plot.dot(ink, 3.0, bounds.centre());
    } else if let Some(ends) = outline.segment(viewport) {
        plot.line(ink, 4.0, ends.map(|(at, _)| at));
        for (at, side) in ends.into_iter().filter(|_| bounds.size().length() > 12.0) {
            match side {
                Side::Closed => plot.dot(ink, 3.0, at),
                Side::Open => plot.ring(ink, 3.0, at),
                Side::Cut => {}
            }
        }
    } else {
        plot.area(
            Ink::Accent,
            if chosen { 0.15 } else { 0.45 },
            corners.map(|(at, _)| at),
        );
        // Dashes cannot be told from a solid line on a sliver, and would leave gaps in it.
        let is_sliver = bounds.size().x.min(bounds.size().y) < 3.0;
        for (index, (from, side)) in corners.into_iter().enumerate() {
            let to = corners[(index + 1) % 6].0;
            match side {
                _ if (to - from).length() < 0.5 => {}
                Side::Open if !is_sliver => plot.dashes(ink, width, [from, to]),
                Side::Open | Side::Closed => plot.line(ink, width, [from, to]),
                Side::Cut => {}
            }
        }
    }
}

fn axes(plot: &mut Scene, frame: &Frame, report: &Report) {
    let Viewport {
        width,
        height,
        across,
        mode,
        ..
    } = frame.viewport;
    plot.line(
        Ink::Muted,
        1.0,
        [xy(0.0, 0.0), xy(0.0, height), xy(width, height)],
    );
    for (time, label) in across.marks(width, false, Some(report)) {
        let x = frame.x(time);
        plot.line(Ink::Muted, 1.0, [xy(x, height), xy(x, height + 4.0)]);
        if x + text_width(&label) / 2.0 < width + 30.0
            && x - text_width(&label) / 2.0 > -frame.corner.x
        {
            plot.text(Ink::Muted, Align::Centre, xy(x, height + 13.0), label);
        }
    }
    for (time, label) in &frame.up_marks {
        let y = frame.y(*time);
        plot.line(Ink::Muted, 1.0, [xy(-4.0, y), xy(0.0, y)]);
        plot.text(Ink::Muted, Align::Right, xy(-7.0, y), label);
    }
    let (first, offset) = stamp_and_offset(report, across.start());
    let offset = offset.map_or(String::new(), |offset| format!(", {offset}"));
    let date = split_date(&first)
        .filter(|_| report.dates)
        .map_or(String::new(), |(date, _)| format!(" (from {date}{offset})"));
    plot.bold(
        Ink::Text,
        Align::Right,
        xy(width + 24.0, height + 28.0),
        format!("start t{date} →"),
    );
    let title = if mode == Mode::End {
        "↑ end t′"
    } else {
        "↑ duration t′ − t"
    };
    plot.rect(
        Ink::Paper,
        0.85,
        Rect {
            min: xy(3.0, 2.0),
            max: xy(text_width(title) + 6.0, 19.0),
        },
    );
    plot.bold(Ink::Text, Align::Left, xy(6.0, 11.0), title);
}
