//! A chart as a list of shapes in pixels. Each has an ink, which becomes a colour only when a theme is
//! chosen, so one scene serves both themes and the exports.

use crate::geometry::{Rect, Xy, xy};

pub const TEXT_SIZE: f64 = 12.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Theme {
    #[default]
    Light,
    Dark,
}

/// Each colour has one meaning, and the greys have none. Matches and failures are blue and orange, which
/// nearly all colour-blind readers can tell apart. Skips also have shapes of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    Paper,
    Text,
    Muted,
    Grid,
    /// Matches.
    Accent,
    /// Failures.
    Warn,
    /// Skips, and the starts that they pass over.
    Skip,
}

impl Ink {
    /// The same colours as in `styles/base.css`.
    pub fn rgb(self, theme: Theme) -> [u8; 3] {
        let (light, dark): (u32, u32) = match self {
            Ink::Paper => (0xffffff, 0x181c22),
            Ink::Text => (0x1b2129, 0xe7ebf0),
            Ink::Muted => (0x59636f, 0xa0aab6),
            Ink::Grid => (0xdde2e8, 0x323943),
            Ink::Accent => (0x0b64c0, 0x6cb2ff),
            Ink::Warn => (0xb34700, 0xffa552),
            Ink::Skip => (0x96309f, 0xe5a3f0),
        };
        let [_, red, green, blue] = if theme == Theme::Light { light } else { dark }.to_be_bytes();
        [red, green, blue]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Align {
    Left,
    Centre,
    Right,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Shape {
    Line {
        points: Vec<Xy>,
        width: f64,
        dashed: bool,
    },
    Area {
        points: Vec<Xy>,
        opacity: f64,
    },
    Dot {
        at: Xy,
        radius: f64,
        hollow: bool,
    },
    /// `at` is halfway up the text.
    Text {
        at: Xy,
        text: String,
        align: Align,
        bold: bool,
    },
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scene {
    pub size: Xy,
    pub shapes: Vec<(Ink, Shape)>,
}

impl Scene {
    pub fn new(size: Xy) -> Scene {
        Scene {
            size,
            shapes: Vec::new(),
        }
    }

    pub fn line(&mut self, ink: Ink, width: f64, points: impl Into<Vec<Xy>>) {
        self.shapes.push((
            ink,
            Shape::Line {
                points: points.into(),
                width,
                dashed: false,
            },
        ));
    }

    pub fn dashes(&mut self, ink: Ink, width: f64, points: impl Into<Vec<Xy>>) {
        self.shapes.push((
            ink,
            Shape::Line {
                points: points.into(),
                width,
                dashed: true,
            },
        ));
    }

    pub fn area(&mut self, ink: Ink, opacity: f64, points: impl Into<Vec<Xy>>) {
        self.shapes.push((
            ink,
            Shape::Area {
                points: points.into(),
                opacity,
            },
        ));
    }

    pub fn rect(&mut self, ink: Ink, opacity: f64, Rect { min, max }: Rect) {
        self.area(ink, opacity, [min, xy(max.x, min.y), max, xy(min.x, max.y)]);
    }

    pub fn dot(&mut self, ink: Ink, radius: f64, at: Xy) {
        self.shapes.push((
            ink,
            Shape::Dot {
                at,
                radius,
                hollow: false,
            },
        ));
    }

    pub fn ring(&mut self, ink: Ink, radius: f64, at: Xy) {
        self.shapes.push((
            ink,
            Shape::Dot {
                at,
                radius,
                hollow: true,
            },
        ));
    }

    pub fn cross(&mut self, ink: Ink, radius: f64, at: Xy) {
        for arm in [xy(radius, radius), xy(radius, -radius)] {
            self.line(ink, 2.0, [at - arm, at + arm]);
        }
    }

    /// The head of an arrow that comes to `tip` from the side of `back`.
    pub fn arrowhead(&mut self, ink: Ink, tip: Xy, back: Xy) {
        let back = back.unit();
        let (base, across) = (tip + back * 7.0, back.left() * 3.0);
        self.area(ink, 1.0, [tip, base + across, base - across]);
    }

    pub fn text(&mut self, ink: Ink, align: Align, at: Xy, text: impl Into<String>) {
        self.write(ink, align, at, &text.into(), false);
    }

    pub fn bold(&mut self, ink: Ink, align: Align, at: Xy, text: impl Into<String>) {
        self.write(ink, align, at, &text.into(), true);
    }

    fn write(&mut self, ink: Ink, align: Align, at: Xy, text: &str, bold: bool) {
        // XML has no way to hold these.
        let text = text.replace(
            |c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'),
            "␣",
        );
        self.shapes.push((
            ink,
            Shape::Text {
                at,
                text,
                align,
                bold,
            },
        ));
    }

    /// Draws another scene with its corner at `corner`.
    pub fn place(&mut self, other: Scene, corner: Xy) {
        for (ink, mut shape) in other.shapes {
            match &mut shape {
                Shape::Line { points, .. } | Shape::Area { points, .. } => {
                    points.iter_mut().for_each(|at| *at = *at + corner)
                }
                Shape::Dot { at, .. } | Shape::Text { at, .. } => *at = *at + corner,
            }
            self.shapes.push((ink, shape));
        }
    }
}

/// About how wide a text is.
pub fn text_width(text: &str) -> f64 {
    text.chars().count() as f64 * 0.6 * TEXT_SIZE
}

/// As much of a text as fits in `width`.
pub fn fitted(text: &str, width: f64) -> String {
    let room = ((width / text_width("0")) as usize).max(1);
    match text.chars().count() {
        count if count <= room => text.to_owned(),
        _ if room < 4 => text.chars().take(room).collect(),
        _ => text.chars().take(room - 1).chain(['…']).collect(),
    }
}
