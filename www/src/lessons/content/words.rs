//! Timed words, intervals, segments and matches.

use crate::lessons::step::{Lesson, Move::To, Scene, Task, tenths};
use crate::lessons::{Figure, Findings, Knob, Movable, Step};

/// The pattern `a b c`, on a word that holds it twice.
pub(super) const SCENE: Scene = Scene {
    edges: &["a", "b", "c", "$"],
    events: &[
        ("a", 15),
        ("b", 22),
        ("c", 30),
        ("a", 45),
        ("b", 55),
        ("c", 65),
        ("b", 75),
    ],
    interval: (5, 26),
    ..Scene::EMPTY
};

pub const LESSON: Lesson = Lesson {
    name: "words",
    title: "Timed words",
    about: "Events have times, and a match is an interval of time.",
    steps: &[
        Step {
            title: "Every event has a time",
            text: &[
                "A finite automaton reads a word, such as `a b c`. The log of a server or a machine is a word too, but it also says when each thing happened.",
                "An **event** is a label with a time. A **timed word** is a list of events in order of time. The time from one event to the next is a **delay**.",
                "In every figure, you can drag whatever is drawn solid with a ring round it.",
            ],
            scene: Scene {
                edges: &[],
                events: &[("a", 10), ("b", 40), ("c", 65)],
                ..SCENE
            },
            figures: &[Figure::Word],
            control: None,
            tasks: &[Task {
                text: "Drag `b` until it comes less than 1 after `a`.",
                is_done: |found| found.setup.delay(1) < tenths(10),
                solution: &[To(Knob::Event(1), 17)],
            }],
            conclusion: "The labels still spell `a b c`, yet this is a different timed word. A quick reply and a slow one differ in just this way.",
        },
        Step {
            title: "An interval cuts out a segment",
            text: &[
                "To search a text, we look at the letters between two positions. To search a timed word, we look at the events between two times: a start t and an end t′.",
                "The events strictly between t and t′ form a **segment**. Its times are counted from t. A last sign, `$`, is added at t′ to say when the segment ends.",
            ],
            scene: Scene {
                edges: &[],
                ..SCENE
            },
            figures: &[Figure::Interval(Movable::Interval), Figure::Segment],
            control: None,
            tasks: &[Task {
                text: "Drag t and t′ until the segment holds a `c`, then an `a`, and nothing else.",
                is_done: |found| found.segment().iter().map(|event| &event.0).eq(["c", "a"]),
                solution: &[To(Knob::End, 50), To(Knob::Start, 26)],
            }],
            conclusion: "Neither t nor t′ has to be the time of an event. Each can lie anywhere in the **gap** between two events.",
        },
        Step {
            title: "A match is an interval",
            text: &[
                "A pattern is an automaton. This one accepts `a b c` followed by the end sign `$`.",
                "An interval (t, t′) is a **match** if the automaton accepts its segment. **Timed pattern matching** is the problem of finding every match.",
            ],
            scene: Scene {
                interval: (26, 60),
                ..SCENE
            },
            figures: &[
                Figure::Automaton,
                Figure::Interval(Movable::Interval),
                Figure::Verdict,
            ],
            control: None,
            tasks: &[Task {
                text: "Drag t and t′ until the interval matches.",
                is_done: Findings::matches,
                solution: &[To(Knob::End, 70), To(Knob::Start, 38)],
            }],
            conclusion: "Move t a little within its gap, and the interval still matches. So there are infinitely many matches, and we need a way to see them all at once.",
        },
    ],
};
