//! Skips that follow from the guards alone.

use super::{TRIALS, both_fit, guard, match_fits, trial_fits};
use crate::lessons::findings::TrialStart;
use crate::lessons::step::{Lesson, Move::To, Scene, Task};
use crate::lessons::{Control, Figure, Findings, Knob, Movable, Step};

/// A short delay and then a long one. The trial begins one event after the match.
const SCENE: Scene = Scene {
    edges: &["a / x := 0", "a, x < 1 / x := 0", "a, x > 2", "$"],
    events: &[("a", 5), ("a", 12), ("a", 27)],
    trial: Some(1),
    interval: (5, 60),
    span: 60,
    ..Scene::EMPTY
};
const TIMELINES: Figure = Figure::Timelines(TrialStart::Hidden);

pub const LESSON: Lesson = Lesson {
    name: "timing",
    title: "A skip by timing alone",
    about: "One delay cannot be both short and long.",
    steps: &[
        Step {
            title: "A pattern with only one label",
            text: &[
                "Every event is now an `a`, so labels can never clash. This pattern is a rhythm: three events, with a short delay (less than 1) and then a long one (more than 2).",
            ],
            scene: Scene {
                events: &[("a", 10), ("a", 25), ("a", 40)],
                trial: None,
                interval: (0, 58),
                ..SCENE
            },
            figures: &[
                Figure::Automaton,
                Figure::Interval(Movable::Events),
                Figure::Verdict,
            ],
            control: None,
            tasks: &[Task {
                text: "Drag the events until they match.",
                is_done: Findings::matches,
                solution: &[To(Knob::Event(1), 16)],
            }],
            conclusion: "A state now tells us about delays. Any trial that has reached s2 has read two events that are less than 1 apart.",
        },
        Step {
            title: "Two timelines that clash",
            text: &[
                "A trial began at event 2, read events 2 and 3, and so reached s2. As before, we slide a match back by 1. Could one start at event 1?",
                "The two timelines show the same three events. The upper one shows where that match needs them to be, and the lower one where the trial needs them. Each bar is the stretch of time that a guard allows. The two blue bars are both for event 3.",
            ],
            scene: SCENE,
            figures: &[Figure::Automaton, TIMELINES],
            control: None,
            tasks: &[
                Task {
                    text: "Drag event 3 to where the match is possible.",
                    is_done: match_fits,
                    solution: &[To(Knob::Event(2), 38)],
                },
                Task {
                    text: "Drag it to where the trial is possible. Can you have both?",
                    is_done: trial_fits,
                    solution: &[To(Knob::Event(2), 19)],
                },
            ],
            conclusion: "No place suits both. The delay from event 2 to event 3 is the match’s long delay and the trial’s short one, and no delay is both more than 2 and less than 1. This is a **timing clash**, and it lets us skip that start.",
        },
        Step {
            title: "Slide back once more",
            text: &[
                "A shift of 1 is ruled out, so we try a shift of 2. The match starts at event 1, and the trial at event 3.",
                "Now they share only event 3, which is the last of the match and the first of the trial. No delay belongs to both.",
            ],
            scene: Scene {
                events: &[("a", 5), ("a", 12), ("a", 25), ("a", 50)],
                trial: Some(2),
                interval: (12, 60),
                ..SCENE
            },
            figures: &[Figure::Automaton, TIMELINES],
            control: None,
            tasks: &[Task {
                text: "Drag the events until the match and the trial are both possible.",
                is_done: both_fit,
                solution: &[To(Knob::Event(2), 38), To(Knob::Event(3), 44)],
            }],
            conclusion: "You have made a word in which a match starts 2 events before the trial, so that start must be tried. The skip value of s2 is 2: the least shift at which one word can carry both.",
        },
        Step {
            title: "The clash depends on the numbers",
            text: &[
                "We are back at a shift of 1. The clash came from the two bars for event 3, which did not overlap. If the short delay may be longer, the trial’s bar grows.",
            ],
            scene: Scene {
                events: &[("a", 5), ("a", 12), ("a", 35)],
                ..SCENE
            },
            figures: &[Figure::SkipValues, TIMELINES],
            control: Some(Control {
                label: "Short delay",
                knob: Knob::Constant(1),
                range: |_| 5..=30,
                show: guard::<1>,
            }),
            tasks: &[Task {
                text: "Raise the bound until both are possible. Watch the skip value of s2 as you do.",
                is_done: both_fit,
                solution: &[To(Knob::Constant(1), 26)],
            }],
            conclusion: "As soon as the bound is more than 2, some delay is both short and long. One such word is enough, and the skip value falls to 1.",
        },
        Step {
            title: "Skipping by rhythm",
            text: &[
                "Here is the search on a word of nothing but `a`. Whenever a trial begins with a short delay, it reaches s2, and the start before it is skipped.",
            ],
            scene: Scene {
                events: &[
                    ("a", 10),
                    ("a", 15),
                    ("a", 40),
                    ("a", 44),
                    ("a", 48),
                    ("a", 63),
                    ("a", 66),
                    ("a", 70),
                    ("a", 75),
                    ("a", 80),
                ],
                trial: None,
                position: 1,
                span: 90,
                ..SCENE
            },
            figures: &[Figure::SkipValues, Figure::Skipping],
            control: Some(TRIALS),
            tasks: &[Task {
                text: "Make the trials one by one, to the end. Try to foresee each skip.",
                is_done: |found| found.trace.is_finished(),
                solution: &[To(Knob::Position, 5)],
            }],
            conclusion: "Three starts were skipped by timing alone, and the match was still found. If we ignored the guards, every skip value here would be 1.",
        },
    ],
};
