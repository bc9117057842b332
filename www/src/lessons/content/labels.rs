//! Skips in a timed word that follow from the labels alone, and why the search runs from the right.

use super::{TRIALS, shift};
use crate::lessons::step::{Lesson, Move::To, Scene, Task};
use crate::lessons::{Control, Figure, Knob, Step};

/// The trial at the fourth event reads `a b`, and is stuck in s2.
const SCENE: Scene = Scene {
    edges: &["a", "b", "c", "$"],
    events: &[
        ("c", 10),
        ("c", 20),
        ("b", 30),
        ("a", 40),
        ("b", 50),
        ("d", 60),
    ],
    trial: Some(3),
    ..Scene::EMPTY
};

pub const LESSON: Lesson = Lesson {
    name: "labels",
    title: "A skip by labels",
    about: "One trial rules out the starts just before it.",
    steps: &[
        Step {
            title: "Why the search runs from the right",
            text: &[
                "Boyer and Moore read leftwards and skip to the right. A timed trial reads rightwards, because its clocks start at t and run forwards. So which way should it skip?",
                "Suppose that a trial for `a b c` has read just one event, an `a`. That can rule out another match only if the match would hold this same event.",
            ],
            scene: Scene {
                events: &[
                    ("c", 10),
                    ("b", 20),
                    ("a", 30),
                    ("c", 40),
                    ("b", 50),
                    ("b", 60),
                    ("c", 70),
                ],
                trial: Some(2),
                ..SCENE
            },
            figures: &[Figure::Direction],
            control: Some(Control {
                label: "Shift",
                knob: Knob::Position,
                range: |_| -2..=2,
                show: shift,
            }),
            tasks: &[
                Task {
                    text: "Slide the match to a later start. Does it hold the `a` that was read?",
                    is_done: |found| found.setup.position > 0,
                    solution: &[To(Knob::Position, 1)],
                },
                Task {
                    text: "Slide it to a start that the `a` rules out.",
                    is_done: |found| found.slide.clashes(found.setup.position),
                    solution: &[To(Knob::Position, -1)],
                },
            ],
            conclusion: "A later match leaves the event behind, but an earlier match has to run through it. So the search begins at the right end of the word and skips to the left: the mirror image of the string search.",
        },
        Step {
            title: "Slide a match back",
            text: &[
                "A trial is stuck in state s2. Only `a b` leads there, so the state alone tells us those two labels.",
                "Could a match start one event earlier? Its second event would be the trial’s first. The match needs a `b` there, but the trial has read an `a`.",
            ],
            scene: Scene {
                position: -1,
                ..SCENE
            },
            figures: &[Figure::Automaton, Figure::SlidLabels { by_hand: true }],
            control: Some(Control {
                label: "Shift",
                knob: Knob::Position,
                range: |_| -3..=-1,
                show: shift,
            }),
            tasks: &[Task {
                text: "Slide the match back to the first start where nothing clashes.",
                is_done: |found| found.slide.is_at_first_fit(),
                solution: &[To(Knob::Position, -3)],
            }],
            conclusion: "The skip value of s2 is 3. After any trial that ends in s2, in any word, the two starts before it cannot match, and the next trial is 3 events back.",
        },
        Step {
            title: "Skip values come from the pattern",
            text: &[
                "The number on each state is its skip value. It depends on the automaton alone, so it is worked out once, before the word is read.",
                "The value of s0 is 1, because a trial that is stuck there has matched nothing, and so its state tells us nothing.",
            ],
            scene: SCENE,
            figures: &[Figure::SkipValues, Figure::SlidLabels { by_hand: false }],
            control: Some(Control {
                label: "Third label",
                knob: Knob::Label(2),
                range: |_| 0..=2,
                show: |found| found.setup.automaton.edges[2].label.as_str().to_owned(),
            }),
            tasks: &[Task {
                text: "Change the pattern’s third label so that the skip value of s2 drops to 2.",
                is_done: |found| found.skip_value(2) == Some(2),
                solution: &[To(Knob::Label(2), 0)],
            }],
            conclusion: "A match of `a b a` can end on the very `a` with which the trial began. That start might match, so it must be tried.",
        },
        Step {
            title: "A search that skips",
            text: &[
                "This is the timed Boyer-Moore algorithm. It is the naive algorithm with one change: after each trial, it moves back by the skip value of the state in which the trial ended.",
                "A match needs three events, so the first trial is at the third event from the end.",
            ],
            scene: Scene {
                events: &[
                    ("b", 10),
                    ("a", 20),
                    ("b", 30),
                    ("c", 40),
                    ("c", 50),
                    ("a", 60),
                    ("c", 70),
                    ("b", 80),
                    ("b", 90),
                    ("a", 100),
                    ("b", 110),
                    ("b", 120),
                ],
                trial: None,
                position: 1,
                span: 130,
                ..SCENE
            },
            figures: &[Figure::SkipValues, Figure::Skipping],
            control: Some(TRIALS),
            tasks: &[Task {
                text: "Make the trials one by one, to the end. Try to foresee each skip.",
                is_done: |found| found.trace.is_finished(),
                solution: &[To(Knob::Position, 5)],
            }],
            conclusion: "It took 5 trials where the naive algorithm takes 12, and found the same match. So far, though, we have made no use of time.",
        },
    ],
};
