//! The plane of all intervals, and the zones in it.

use super::words::SCENE;
use crate::lessons::step::{Lesson, Move::To, Scene, Task, tenths};
use crate::lessons::{Figure, Findings, Knob, Movable, Step};

pub const LESSON: Lesson = Lesson {
    name: "plane",
    title: "The plane and its zones",
    about: "Infinitely many matches fit in a few shapes.",
    steps: &[
        Step {
            title: "An interval is a point",
            text: &[
                "An interval is two numbers, so we can draw it as one point in a plane. The start t runs across, and the end t′ runs up.",
                "The dot and the two handles above it are the same interval: move one, and the other follows. Since t′ is later than t, the dot stays above the diagonal.",
            ],
            scene: Scene {
                interval: (20, 50),
                ..SCENE
            },
            figures: &[
                Figure::Interval(Movable::Interval),
                Figure::Plane {
                    dot: true,
                    zones: false,
                },
                Figure::Verdict,
            ],
            control: None,
            tasks: &[Task {
                text: "The pattern is still `a b c`. Drag the dot until the interval matches.",
                is_done: Findings::matches,
                solution: &[To(Knob::Start, 8), To(Knob::End, 38)],
            }],
            conclusion: "The thin lines mark the times of the events. The segment gains or loses an event only when the dot crosses one of them.",
        },
        Step {
            title: "Matches form zones",
            text: &[
                "Now every point that matches is coloured. The points form patches, because t and t′ can each slide within a gap without changing which events lie between them.",
                "Such a patch is a **zone**. A few inequalities describe it exactly. A solid side belongs to the zone, and a dashed side does not.",
            ],
            scene: Scene {
                interval: (8, 38),
                ..SCENE
            },
            figures: &[
                Figure::Interval(Movable::Interval),
                Figure::Plane {
                    dot: true,
                    zones: true,
                },
                Figure::Verdict,
            ],
            control: None,
            tasks: &[Task {
                text: "Drag the dot into the other zone, and watch the handles.",
                is_done: |found| found.zones[1].contains(found.setup.start, found.setup.end),
                solution: &[To(Knob::End, 70), To(Knob::Start, 38)],
            }],
            conclusion: "Each `a b c` in the word has its zone. These two zones are the whole answer to the search, although each holds infinitely many matches.",
        },
        Step {
            title: "The gaps shape a zone",
            text: &[
                "A zone is as wide as the gap before its first event, because t may lie anywhere in that gap.",
                "It is as tall as the gap after its last event, because t′ may lie anywhere in that one.",
            ],
            scene: SCENE,
            figures: &[
                Figure::Word,
                Figure::Plane {
                    dot: false,
                    zones: true,
                },
            ],
            control: None,
            tasks: &[Task {
                text: "Drag an event so that the lower zone becomes at least 2 tall.",
                is_done: |found| {
                    let ends = found.zones[0].end();
                    let height = ends
                        .upper()
                        .map(|top| top.time.ticks() - ends.lower().time.ticks());
                    height >= Some(tenths(20).ticks())
                },
                solution: &[To(Knob::Event(3), 51)],
            }],
            conclusion: "The upper zone grew wider as you did so. The gap in which one match ends is the gap in which the other starts.",
        },
    ],
};
