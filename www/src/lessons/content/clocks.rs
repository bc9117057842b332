//! Clocks, resets and guards.

use super::guard;
use crate::lessons::step::{Lesson, Move::To, Scene, Task, tenths};
use crate::lessons::{Control, Figure, Findings, Knob, Step};

pub const LESSON: Lesson = Lesson {
    name: "clocks",
    title: "Clocks and guards",
    about: "How an automaton measures time.",
    steps: &[
        Step {
            title: "A clock is a stopwatch",
            text: &[
                "So far the pattern has ignored time. A **timed automaton** has **clocks**. Each clock is 0 at the start t, and then runs with time.",
                "An edge can **reset** a clock to 0, which is written `x := 0`. An edge can also have a **guard**, such as `x < 1`, and then it may be taken only while the guard is true.",
            ],
            scene: Scene {
                edges: &["a / x := 0", "b, x < 1", "c", "$"],
                events: &[("a", 15), ("b", 35), ("c", 45)],
                interval: (0, 58),
                span: 60,
                ..Scene::EMPTY
            },
            figures: &[Figure::Automaton, Figure::Clocks, Figure::Verdict],
            control: None,
            tasks: &[Task {
                text: "The labels are right, but the guard fails. Drag the events until the interval matches.",
                is_done: Findings::matches,
                solution: &[To(Knob::Event(1), 22)],
            }],
            conclusion: "A reset and a later guard together measure a delay. This pattern says: an `a`, then a `b` less than 1 later, then a `c`.",
        },
        Step {
            title: "Two clocks measure two things",
            text: &[
                "A reset makes a clock forget. To measure from two different events at once, an automaton needs two clocks.",
                "Here x measures from `a`, and y measures from `b`. The `c` must come more than 4 after `a`, but less than 3 after `b`.",
            ],
            scene: Scene {
                edges: &["a / x := 0", "b / y := 0", "c, x > 4 && y < 3", "$"],
                events: &[("a", 10), ("b", 16), ("c", 35)],
                interval: (0, 68),
                span: 70,
                ..Scene::EMPTY
            },
            figures: &[Figure::Automaton, Figure::Clocks, Figure::Verdict],
            control: None,
            tasks: &[Task {
                text: "Drag the events until both parts of the guard hold.",
                is_done: Findings::matches,
                solution: &[To(Knob::Event(2), 55), To(Knob::Event(1), 32)],
            }],
            conclusion: "Moving `c` alone could not do it. Together the two bounds force `b` to come more than 1 after `a`, although no guard says so.",
        },
        Step {
            title: "A guard can cut a zone",
            text: &[
                "A clock that is never reset has run since t. When `$` is read at t′, it shows t′ − t, the length of the interval.",
                "So a guard on the `$` edge bounds the length of a match. In the plane, the intervals of one length lie on a diagonal line.",
            ],
            scene: Scene {
                edges: &["a", "b", "c", "$, x < 8"],
                events: &[
                    ("a", 20),
                    ("b", 25),
                    ("c", 30),
                    ("a", 50),
                    ("b", 65),
                    ("c", 80),
                    ("b", 100),
                ],
                span: 110,
                ..Scene::EMPTY
            },
            figures: &[
                Figure::Automaton,
                Figure::Plane {
                    dot: false,
                    zones: true,
                },
            ],
            control: Some(Control {
                label: "Guard on $",
                knob: Knob::Constant(3),
                range: |_| 10..=80,
                show: guard::<3>,
            }),
            tasks: &[
                Task {
                    text: "Lower the bound until both zones have lost a corner.",
                    is_done: |found| {
                        found.zones.len() == 2
                            && found
                                .zones
                                .iter()
                                .all(|zone| !zone.duration().contains(tenths(50)))
                    },
                    solution: &[To(Knob::Constant(3), 42)],
                },
                Task {
                    text: "Lower it further, until exactly one zone is left.",
                    is_done: |found| found.zones.len() == 1,
                    solution: &[To(Knob::Constant(3), 30)],
                },
            ],
            conclusion: "Guards can bound only t, t′ and t′ − t. That is why every side of a zone is upright, level or diagonal.",
        },
    ],
};
