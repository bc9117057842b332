//! Skipping without time: Boyer and Moore's string search, and Watson and Watson's for regular patterns.

use super::shift;
use crate::lessons::step::Move::{To, Type};
use crate::lessons::step::{Lesson, Scene, Task};
use crate::lessons::{Control, Figure, Knob, Step};

const EXAMPLE: Scene = Scene {
    search: ("EXAMPLE", "HERE IS A SIMPLE EXAMPLE"),
    ..Scene::EMPTY
};
const REGULAR: Scene = Scene {
    search: ("dc*(ba|dc)", "cbadcdc"),
    ..Scene::EMPTY
};
const SHIFT: Control = Control {
    label: "Shift",
    knob: Knob::Position,
    range: |_| 0..=7,
    show: shift,
};

pub const STRINGS: Lesson = Lesson {
    name: "strings",
    title: "Skipping on strings",
    about: "A failed comparison lets a search jump ahead.",
    steps: &[
        Step {
            title: "One letter can rule out many places",
            text: &[
                "Forget time for a moment, and search a text for `EXAMPLE`. Boyer and Moore lay the pattern under the text, and compare its last letter first.",
                "The text has an `S` there, so this place fails. We have read nothing else. Yet however far we **shift** the pattern, it must agree with that `S`. If it does not, we say that the two **clash**.",
            ],
            scene: EXAMPLE,
            figures: &[Figure::SlidString(0)],
            control: Some(SHIFT),
            tasks: &[Task {
                text: "Slide the pattern to the first place where nothing clashes.",
                is_done: |found| found.slide.is_at_first_fit(),
                solution: &[To(Knob::Position, 7)],
            }],
            conclusion: "`EXAMPLE` has no `S`, so the search can **skip** by 7 after reading one letter. The skip that the wrong letter gives is called Δ1.",
        },
        Step {
            title: "What did fit is a clue too",
            text: &[
                "Further on, the last four letters `MPLE` fit, and then an `I` does not. Now we know five letters of the text.",
                "The question is the same as before. How far must the pattern slide until it no longer clashes with what we know?",
            ],
            scene: EXAMPLE,
            figures: &[Figure::SlidString(2)],
            control: Some(SHIFT),
            tasks: &[Task {
                text: "Slide the pattern to the first place where nothing clashes.",
                is_done: |found| found.slide.is_at_first_fit(),
                solution: &[To(Knob::Position, 6)],
            }],
            conclusion: "At 6 the first `E` of the pattern fits, so a longer skip could lose a match. The skip that the fitting part gives is called Δ2. That part is a piece of the pattern, so Δ2 can be worked out before the search begins.",
        },
        Step {
            title: "The whole search",
            text: &[
                "After each attempt, the search looks up Δ1 and Δ2, and skips by the larger. Each row of the table is one attempt, compared from the right. You can type any pattern and text.",
            ],
            scene: EXAMPLE,
            figures: &[Figure::StringSearch],
            control: None,
            tasks: &[Task {
                text: "Find a pattern and a text for which there are at least five attempts, and every skip is just 1.",
                is_done: |found| {
                    found.string_search.as_ref().is_some_and(|search| {
                        search.alignments.len() >= 5
                            && search.alignments.iter().all(|attempt| attempt.shift == 1)
                    })
                },
                solution: &[Type("AAAA", "AAAAAAAAAA")],
            }],
            conclusion: "Skipping lives on clashes. Where the shifted pattern always agrees with what was read, nothing can be ruled out.",
        },
    ],
};

pub const PATTERNS: Lesson = Lesson {
    name: "patterns",
    title: "Skipping on regular patterns",
    about: "A state stands for what was read.",
    steps: &[
        Step {
            title: "Give each state a skip value",
            text: &[
                "Now the pattern is the regular expression `dc*(ba|dc)`. Watson and Watson also compare from the right, so they run an automaton for the reversed pattern.",
                "The state in which an attempt gets stuck tells us something about the letters that led there. So each state gets a **skip value**: the least shift at which a match would not clash with those letters. It is the number on the state.",
            ],
            scene: REGULAR,
            figures: &[Figure::PatternSearch { open: false }],
            control: Some(Control {
                label: "Attempt",
                knob: Knob::Position,
                range: |found| {
                    0..=found
                        .pattern_search
                        .as_ref()
                        .map_or(0, |search| search.visits.len() as i64 - 1)
                },
                show: |found| (found.setup.position + 1).to_string(),
            }),
            tasks: &[Task {
                text: "Go through the attempts until one finds a match. See how each skip is the number on a lit state.",
                is_done: |found| {
                    found.pattern_search.as_ref().is_some_and(|search| {
                        search
                            .visits
                            .get(found.setup.position as usize)
                            .is_some_and(|visit| visit.matches > 0)
                    })
                },
                solution: &[To(Knob::Position, 2)],
            }],
            conclusion: "Three attempts were enough for seven letters. The search never had to remember the letters, only the state. Timed skipping will work in the same way.",
        },
        Step {
            title: "The shortest match sets the limit",
            text: &[
                "Why is the skip value of s3 equal to 2? An attempt that reaches s3 has seen the text end in `ba` or `dc` (the set L′ₛ). Every match ends in `cba`, `cdc`, `dba` or `ddc` (the set L′).",
                "Shift such an ending by 1, and its first two letters lie on those that were read. They never agree. Shift it by 2, and only its first letter does: the `c` of `cba` fits the `c` of `dc`.",
                "If the shortest match has m letters, then a match that ends m places further on need not touch anything that we have read. So no skip value is more than m.",
            ],
            scene: REGULAR,
            figures: &[Figure::PatternSearch { open: true }],
            control: None,
            tasks: &[Task {
                text: "Type a pattern and a text for which the search skips by 4 or more.",
                is_done: |found| {
                    found
                        .pattern_search
                        .iter()
                        .flat_map(|search| &search.visits)
                        .any(|visit| visit.shift >= 4)
                },
                solution: &[Type("[A-Z]*MPLE", "HERE IS A SIMPLE EXAMPLE")],
            }],
            conclusion: "Long skips need a pattern whose matches are all long. Now we are ready to bring time back.",
        },
    ],
};
