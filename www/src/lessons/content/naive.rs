//! Trials, and the naive and the online algorithm.

use super::{TRIALS, position};
use crate::lessons::findings::Trial;
use crate::lessons::step::{Lesson, Move::To, Scene, Task};
use crate::lessons::{Control, Figure, Knob, Movable, Step};

const SCENE: Scene = Scene {
    edges: &["a / x := 0", "a", "b, x < 3", "$"],
    events: &[
        ("a", 10),
        ("a", 22),
        ("a", 34),
        ("b", 46),
        ("b", 58),
        ("a", 70),
        ("a", 82),
        ("b", 105),
    ],
    span: 110,
    ..Scene::EMPTY
};

pub const LESSON: Lesson = Lesson {
    name: "naive",
    title: "The naive algorithm",
    about: "Trying every start, without trying every time.",
    steps: &[
        Step {
            title: "One trial for each gap",
            text: &[
                "We cannot try infinitely many values of t one by one. But all values in one gap lead to the same first event, so we can try them together.",
                "A **trial** does that. It starts the automaton in the gap before one event, and reads to the right until it is stuck. Wherever `$` could be read on the way, it has found a zone.",
            ],
            scene: Scene {
                position: 4,
                ..SCENE
            },
            figures: &[Figure::Automaton, Figure::Trial(Movable::Nothing)],
            control: Some(Control {
                label: "Trial at event",
                knob: Knob::Position,
                range: |found| 1..=found.setup.events.len() as i64,
                show: position,
            }),
            tasks: &[
                Task {
                    text: "Find the trial that has the right labels, but is stopped by the guard.",
                    is_done: |found| {
                        found
                            .trial
                            .as_ref()
                            .is_some_and(|trial| trial.blocked.is_some())
                    },
                    solution: &[To(Knob::Position, 6)],
                },
                Task {
                    text: "Find the trial that matches.",
                    is_done: |found| found.trial.as_ref().is_some_and(Trial::matches),
                    solution: &[To(Knob::Position, 2)],
                },
            ],
            conclusion: "Eight events need only eight trials. Notice that a trial which fails still ends in some state. That state will be useful later.",
        },
        Step {
            title: "A guard narrows the start",
            text: &[
                "Here the first guard looks at x before any reset, so x has run since t. Whether the guard holds then depends on where in the gap t lies.",
                "The trial does not choose one t. It keeps the interval of all values of t that still work, and each such guard narrows that interval.",
            ],
            scene: Scene {
                edges: &["a, x < 1", "b", "$"],
                events: &[("c", 10), ("a", 40), ("b", 52)],
                trial: Some(1),
                interval: (10, 60),
                span: 60,
                ..Scene::EMPTY
            },
            figures: &[Figure::Automaton, Figure::Trial(Movable::Events)],
            control: None,
            tasks: &[Task {
                text: "Drag the events until every t in the gap works.",
                is_done: |found| {
                    found
                        .trial
                        .as_ref()
                        .is_some_and(|trial| trial.starts == trial.gap)
                },
                solution: &[To(Knob::Event(0), 33)],
            }],
            conclusion: "However long the gap is, its last part always passes `x < 1`. Remember this: the final lesson depends on it.",
        },
        Step {
            title: "Make every trial",
            text: &[
                "The **naive algorithm** makes one trial at every event. Each row of the figure is a trial, and shows the events that it read.",
                "The trials do not depend on each other, so any order would do. We go from the last event back to the first, because skipping will need that order.",
            ],
            scene: Scene {
                position: 1,
                ..SCENE
            },
            figures: &[Figure::Automaton, Figure::Naive],
            control: Some(TRIALS),
            tasks: &[Task {
                text: "Make all the trials.",
                is_done: |found| found.trace.is_finished(),
                solution: &[To(Knob::Position, 8)],
            }],
            conclusion: "Seven of the eight trials found nothing. The lessons that follow are about knowing that a trial will fail without making it.",
        },
        Step {
            title: "Or make them side by side",
            text: &[
                "A monitor cannot begin at the last event, because that event has not happened yet.",
                "The **online algorithm** makes the same trials side by side. When an event arrives, a new trial begins, and every trial that is still alive reads the event.",
            ],
            scene: Scene {
                position: 1,
                ..SCENE
            },
            figures: &[Figure::Automaton, Figure::Online],
            control: Some(Control {
                label: "Events arrived",
                knob: Knob::Position,
                range: |found| 0..=found.setup.events.len() as i64,
                show: position,
            }),
            tasks: &[Task {
                text: "Let events arrive until the match is reported.",
                is_done: |found| found.trace.matches() == 1,
                solution: &[To(Knob::Position, 5)],
            }],
            conclusion: "The match holds events 2 to 4, but it is reported at event 5. Only then do we know how long the gap for t′ is.",
        },
    ],
};
