//! A small picture of each form of requirement: a few events that break it, and the stretch of time
//! that it is about.

use crate::chart::scene::{Align, Ink, Scene};
use crate::geometry::{Rect, xy};

const WIDTH: f64 = 220.0;
const BASELINE: f64 = 26.0;

pub struct Sketch {
    /// What the picture shows.
    pub caption: &'static str,
    /// Each event's letter and time, from 0 to 100.
    events: &'static [(&'static str, u8)],
    /// The index of the event that is the violation.
    violation: usize,
    window: (u8, u8, &'static str),
}

const fn sketch(
    caption: &'static str,
    events: &'static [(&'static str, u8)],
    violation: usize,
    window: (u8, u8, &'static str),
) -> Sketch {
    Sketch {
        caption,
        events,
        violation,
        window,
    }
}

/// In the order of the engine's `FORMS`.
pub const SKETCHES: [Sketch; 9] = [
    sketch(
        "Finds a reply that is late, or never comes.",
        &[("A", 10), ("B", 85)],
        0,
        (10, 60, "T"),
    ),
    sketch(
        "Finds a reply that is too early or too late.",
        &[("A", 10), ("B", 25), ("B", 90)],
        0,
        (40, 75, "L to U"),
    ),
    sketch(
        "Finds an event that lacks its cause.",
        &[("A", 10), ("B", 85)],
        1,
        (35, 85, "T"),
    ),
    sketch(
        "Finds an event that comes too soon, or a short pulse.",
        &[("A", 15), ("B", 45)],
        0,
        (15, 70, "T"),
    ),
    sketch(
        "Finds bursts.",
        &[("A", 15), ("A", 28), ("A", 42), ("A", 60), ("A", 92)],
        0,
        (15, 70, "T"),
    ),
    sketch(
        "Finds silences.",
        &[("A", 5), ("A", 25), ("A", 92)],
        1,
        (25, 65, "T"),
    ),
    sketch(
        "Finds repeats that are too quick.",
        &[("A", 5), ("A", 45), ("A", 62)],
        1,
        (45, 80, "T"),
    ),
    sketch(
        "Finds jitter and dropped messages.",
        &[("A", 5), ("A", 33), ("A", 90)],
        1,
        (54, 68, "P ± J"),
    ),
    sketch(
        "Finds a forbidden sequence.",
        &[("A", 12), ("B", 55), ("D", 90)],
        0,
        (12, 72, "T"),
    ),
];

impl Sketch {
    pub fn scene(&self) -> Scene {
        let (mut scene, x) = (Scene::new(xy(WIDTH, 50.0)), |time: u8| {
            f64::from(time) / 100.0 * WIDTH
        });
        let (from, to, name) = self.window;
        scene.rect(
            Ink::Muted,
            0.18,
            Rect::between(xy(x(from), BASELINE - 8.0), xy(x(to), BASELINE + 8.0)),
        );
        scene.text(
            Ink::Muted,
            Align::Centre,
            xy((x(from) + x(to)) / 2.0, BASELINE + 17.0),
            name,
        );
        scene.line(Ink::Muted, 1.0, [xy(0.0, BASELINE), xy(WIDTH, BASELINE)]);
        for (index, &(letter, time)) in self.events.iter().enumerate() {
            let ink = if index == self.violation {
                Ink::Warn
            } else {
                Ink::Text
            };
            scene.dot(ink, 4.0, xy(x(time), BASELINE));
            scene.text(ink, Align::Centre, xy(x(time), 9.0), letter);
        }
        scene
    }
}
