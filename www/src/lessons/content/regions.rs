//! How a program decides a clash: regions and zones of clock values.

use super::guard;
use crate::lessons::step::{Lesson, Move::To, Scene, Task};
use crate::lessons::{Control, Figure, Knob, Step};

/// The guards compare x with numbers up to 2, and y with numbers up to 1. A notch is a fifth.
const SCENE: Scene = Scene {
    edges: &["a, x < 2", "$, y < 1"],
    clocks: [6, 2],
    span: 30,
    grain: 2,
    ..Scene::EMPTY
};

pub const LESSON: Lesson = Lesson {
    name: "regions",
    title: "Regions and zones",
    about: "How a program tries infinitely many timings.",
    steps: &[
        Step {
            title: "Guards cannot tell close values apart",
            text: &[
                "You looked for a clash by dragging events. A program must be sure about all timings, and there are infinitely many. Happily, most of them behave alike.",
                "This plane shows the values of two clocks. Suppose that the guards compare x with 0, 1 or 2, and y with 0 or 1. The lines cut the plane into **regions**. Within a region, every such guard has the same answer.",
            ],
            scene: SCENE,
            figures: &[Figure::Region { future: false }],
            control: None,
            tasks: &[
                Task {
                    text: "Drag the dot into a region that is only a line.",
                    is_done: |found| found.clock_values.dimension() == 1,
                    solution: &[To(Knob::Clock(0), 5), To(Knob::Clock(1), 2)],
                },
                Task {
                    text: "Find a region that is a single point.",
                    is_done: |found| found.clock_values.dimension() == 0,
                    solution: &[To(Knob::Clock(0), 5), To(Knob::Clock(1), 5)],
                },
            ],
            conclusion: "Lines and points are regions too, because `x < 1` and `x <= 1` differ there. In all there are only 28 regions.",
        },
        Step {
            title: "Why there are diagonals",
            text: &[
                "As time passes, both clocks grow at the same speed, so the dot moves up and to the right. Values in one region must also have the same future.",
                "Here x will reach a whole number before y does, so a moment will come when `x > 1` and `y < 1` are both true.",
            ],
            scene: SCENE,
            figures: &[Figure::Region { future: true }],
            control: None,
            tasks: &[Task {
                text: "Drag the dot into a triangle from which y reaches a whole number first.",
                is_done: |found| found.clock_values.leader() == Some(1),
                solution: &[To(Knob::Clock(0), 1), To(Knob::Clock(1), 3)],
            }],
            conclusion: "A state and a region together decide all that can happen next. There are finitely many of both, so a timed automaton becomes an ordinary finite one, which a program can search.",
        },
        Step {
            title: "The timing clash, as a program sees it",
            text: &[
                "To test for a clash, a program runs the match and the trial as one automaton. Here is the clash of the previous lesson, from event 2 on: x is the match’s clock, and y is the trial’s.",
                "Event 2 resets both clocks, so time takes them up the diagonal. Event 3 needs `x > 2` for the match and `y < 1` for the trial. Those values form the coloured box.",
            ],
            scene: Scene {
                edges: &["a / x := 0, y := 0", "a, x > 2 && y < 1"],
                grain: 10,
                ..SCENE
            },
            figures: &[Figure::Automaton, Figure::Product],
            control: Some(Control {
                label: "Guard",
                knob: Knob::Constant(1),
                range: |_| 1..=3,
                show: guard::<1>,
            }),
            tasks: &[Task {
                text: "Raise the trial’s bound, the one on y, until time runs through the box.",
                is_done: |found| found.clock_values.is_reached,
                solution: &[To(Knob::Constant(1), 3)],
            }],
            conclusion: "With `y < 2` the diagonal only touches a corner, which is not part of the box. The program does not have to try any particular times. It walks through the few regions on the diagonal, and that covers every timing.",
        },
        Step {
            title: "A zone takes many regions at once",
            text: &[
                "The larger the numbers in the guards, the more regions there are. But we seldom need to tell them all apart.",
                "The coloured shape holds all the clock values with which this automaton can read `$`. A few bounds on `x`, `y` and `x − y` describe it. Such a shape is a **clock zone**: like a zone of matches, but made of clock values.",
            ],
            scene: Scene {
                edges: &["a, x < 1 / y := 0", "$, x < 2 && y < 2"],
                events: &[("a", 10)],
                grain: 10,
                ..SCENE
            },
            figures: &[Figure::Automaton, Figure::ClockZone],
            control: Some(Control {
                label: "Guard on $",
                knob: Knob::Constant(1),
                range: |_| 2..=8,
                show: guard::<1>,
            }),
            tasks: &[Task {
                text: "Raise the two bounds on `$` until the zone covers more than 20 regions.",
                is_done: |found| found.clock_values.regions > 20,
                solution: &[To(Knob::Constant(1), 6)],
            }],
            conclusion: "It is still one zone. Regions and zones give the same skip values, so Tickmatch uses zones unless you ask for regions.",
        },
    ],
};
