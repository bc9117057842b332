//! The one place where a clash is not what it seems, and where the paper's skip value loses a match.

use super::{both_fit, guard, match_fits, position, trial_fits};
use crate::lessons::findings::TrialStart;
use crate::lessons::step::{Lesson, Move::To, Scene, Task};
use crate::lessons::{Control, Figure, Knob, Step};

const SCENE: Scene = Scene {
    edges: &["a, x < 1 / x := 0", "a, x > 2", "$"],
    events: &[("a", 5), ("a", 20)],
    trial: Some(1),
    interval: (5, 50),
    span: 50,
    ..Scene::EMPTY
};

pub const LESSON: Lesson = Lesson {
    name: "first-gap",
    title: "The first gap",
    about: "A clash that is not real, and the skip that loses a match.",
    steps: &[
        Step {
            title: "This looks like a clash",
            text: &[
                "This pattern wants an `a` less than 1 after t, and a second `a` more than 2 after the first. A trial began at event 2 and reached s1. Could a match start at event 1?",
                "The trial’s clock runs from its t, so we have to put t somewhere. It is tempting to put it at the event before, as the picture does.",
            ],
            scene: SCENE,
            figures: &[Figure::Automaton, Figure::Timelines(TrialStart::Fixed)],
            control: None,
            tasks: &[
                Task {
                    text: "Drag event 2 to where the match is possible.",
                    is_done: match_fits,
                    solution: &[To(Knob::Event(1), 35)],
                },
                Task {
                    text: "Drag it to where the trial is possible.",
                    is_done: trial_fits,
                    solution: &[To(Knob::Event(1), 12)],
                },
            ],
            conclusion: "The bars never overlap, so it seems that s1 may skip by 2. The paper that introduced this algorithm (Waga, Akazaki and Hasuo, 2016) reasons in this way. But we have assumed something that is not true.",
        },
        Step {
            title: "A trial starts anywhere in its gap",
            text: &[
                "A trial stands for every t in the gap before its first event, and it reaches s1 if even one of them works.",
                "Here event 2 comes 3 after event 1, as the match needs. This time the trial’s t is free to move.",
            ],
            scene: Scene {
                events: &[("a", 5), ("a", 35)],
                ..SCENE
            },
            figures: &[Figure::Automaton, Figure::Timelines(TrialStart::Movable)],
            control: None,
            tasks: &[Task {
                text: "Drag the trial’s t until the match and the trial are both possible.",
                is_done: both_fit,
                solution: &[To(Knob::Start, 29)],
            }],
            conclusion: "There is no clash. The trial’s first delay is only the last part of the gap, so it can be short while the gap is long. The true skip value of s1 is 1.",
        },
        Step {
            title: "The skip that loses a match",
            text: &[
                "Here is a whole search, on a word with just such a long gap. With the true skip value, it finds the match that starts at event 1.",
            ],
            scene: Scene {
                events: &[("a", 10), ("a", 40), ("b", 50), ("b", 60)],
                trial: None,
                position: 1,
                span: 70,
                ..SCENE
            },
            figures: &[Figure::Automaton, Figure::SkippingWith(1)],
            control: Some(Control {
                label: "Skip value of s1",
                knob: Knob::Position,
                range: |_| 1..=2,
                show: position,
            }),
            tasks: &[Task {
                text: "Give s1 the skip value 2, and see where the search lands.",
                is_done: |found| !found.trace.lost.is_empty(),
                solution: &[To(Knob::Position, 2)],
            }],
            conclusion: "The skip jumps over the only match, and nothing warns us. A skip value that is too small only costs time, but one that is too large gives a wrong answer. Tickmatch lets t lie anywhere in the gap.",
        },
        Step {
            title: "When the first gap does clash",
            text: &[
                "Turn the guards round. Now a match needs its two events to be less than 2 apart, and a trial needs its first event to come some time after t.",
                "The trial’s first delay can be shorter than the gap, but it can never be longer.",
            ],
            scene: Scene {
                edges: &["a, x > 1 / x := 0", "a, x < 2", "$"],
                events: &[("a", 32), ("a", 48)],
                interval: (32, 70),
                span: 70,
                ..SCENE
            },
            figures: &[Figure::SkipValues, Figure::Timelines(TrialStart::Movable)],
            control: Some(Control {
                label: "First guard",
                knob: Knob::Constant(0),
                range: |_| 5..=30,
                show: guard::<0>,
            }),
            tasks: &[Task {
                text: "Raise the bound until the skip value of s1 becomes 2. Then see whether any t can help.",
                is_done: |found| found.skip_value(1) == Some(2),
                solution: &[To(Knob::Constant(0), 24)],
            }],
            conclusion: "A gap of less than 2 has no room for a delay of more than 2, so this clash is real. That is all of timed skipping: skip a start only if no timed word can carry both the match and the trial.",
        },
    ],
};
