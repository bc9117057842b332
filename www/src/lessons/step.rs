//! The form of a lesson: steps, each with its text, figures, controls and tasks.

use super::{Findings, Knob, Setup};
use serde::{Deserialize, Serialize};
use std::ops::RangeInclusive;
use tickmatch::internals::model::{Automaton, Edge, Label, State, Time};
use tickmatch::internals::pattern::edge_label;

pub struct Lesson {
    /// Its name in links, which never changes.
    pub name: &'static str,
    pub title: &'static str,
    pub about: &'static str,
    pub steps: &'static [Step],
}

/// One idea. In its sentences, `` `code` `` is set as code and `**term**` is being defined.
pub struct Step {
    pub title: &'static str,
    pub text: &'static [&'static str],
    pub(super) scene: Scene,
    pub figures: &'static [Figure],
    pub control: Option<Control>,
    pub tasks: &'static [Task],
    /// What the tasks showed. It appears once they are done.
    pub conclusion: &'static str,
}

/// Two steps are the same if they are one and the same.
impl PartialEq for Step {
    fn eq(&self, other: &Step) -> bool {
        self.title == other.title
    }
}

/// What a timeline lets the student drag.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Movable {
    Nothing,
    Events,
    Interval,
    Both,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Figure {
    /// The automaton, with the run that another figure is about.
    Automaton,
    /// The automaton, with the skip value of each state.
    SkipValues,
    /// The word alone, with its delays.
    Word,
    /// The word with the interval (t, t′).
    Interval(Movable),
    /// The same, with a graph of each clock.
    Clocks,
    /// The segment that the interval cuts out.
    Segment,
    /// Whether the interval matches, and if not, why.
    Verdict,
    /// The plane of all intervals.
    Plane { dot: bool, zones: bool },
    /// The word with one trial: the setup's, or else the one at its position.
    Trial(Movable),
    /// The trials of the naive algorithm, as many as the position says.
    Naive,
    /// The same trials, up to the event at the position.
    Online,
    /// The trials of Boyer-Moore, as many as the position says.
    Skipping,
    /// All trials of Boyer-Moore, with the position as the skip value of this state.
    SkippingWith(usize),
    /// A string pattern, slid on from this alignment of its search.
    SlidString(usize),
    /// The labels of a match, at one shift against the first event of the trial.
    Direction,
    /// The labels of a match, slid back from the trial by hand or until they fit.
    SlidLabels { by_hand: bool },
    /// A match that starts at the first event and the trial, as two timelines over the same events.
    Timelines(TrialStart),
    /// The region of two clock values, and with `future` the way that time takes them.
    Region { future: bool },
    /// The clock values that the second guard allows, and the way of two clocks that were reset together.
    Product,
    /// The clock values with which `$` can be read.
    ClockZone,
    /// Boyer and Moore's search for the setup's pattern in its text.
    StringSearch,
    /// Watson and Watson's search; with `open`, the student types its inputs and sees its tables.
    PatternSearch { open: bool },
}

/// What the two timelines make of the trial's t.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum TrialStart {
    /// No guard depends on it.
    Hidden,
    Fixed,
    Movable,
}

/// A slider under the figures.
pub struct Control {
    pub label: &'static str,
    pub knob: Knob,
    pub range: fn(&Findings) -> RangeInclusive<i64>,
    /// The present value, in words.
    pub show: fn(&Findings) -> String,
}

pub struct Task {
    pub text: &'static str,
    pub is_done: fn(&Findings) -> bool,
    /// One way to do it, from the start of the step.
    pub(super) solution: &'static [Move],
}

pub(super) enum Move {
    To(Knob, i64),
    /// A pattern and a text.
    Type(&'static str, &'static str),
}

/// The inputs with which a step begins. Times are in tenths.
pub(super) struct Scene {
    /// The edges of an automaton whose states lie in a row, as the editor writes them.
    pub edges: &'static [&'static str],
    pub events: &'static [(&'static str, i64)],
    pub interval: (i64, i64),
    pub trial: Option<usize>,
    pub clocks: [i64; 2],
    pub position: i64,
    pub search: (&'static str, &'static str),
    pub span: i64,
    pub grain: i64,
}

pub(super) const fn tenths(count: i64) -> Time {
    Time::from_ticks(count * (Time::TICKS_PER_UNIT / 10))
}

impl Scene {
    pub const EMPTY: Scene = Scene {
        edges: &[],
        events: &[],
        interval: (0, 1),
        trial: None,
        clocks: [0, 0],
        position: 0,
        search: ("", ""),
        span: 80,
        grain: 1,
    };

    fn automaton(&self) -> Automaton {
        let state = |index: usize| State {
            name: format!("s{index}"),
            initial: index == 0,
            accepting: index == self.edges.len(),
            position: None,
        };
        let edge = |(from, text): (usize, &&str)| {
            edge_label::parse(text, &Edge::new(from, from + 1, Label::End))
                .expect("the tests have parsed every edge of the lessons")
        };
        Automaton {
            states: (0..=self.edges.len()).map(state).collect(),
            edges: self.edges.iter().enumerate().map(edge).collect(),
        }
    }
}

impl Step {
    pub fn setup(&self) -> Setup {
        let scene = &self.scene;
        let event = |&(name, time): &(&str, i64)| (name.to_owned(), tenths(time));
        Setup {
            automaton: scene.automaton(),
            events: scene.events.iter().map(event).collect(),
            start: tenths(scene.interval.0),
            end: tenths(scene.interval.1),
            trial: scene.trial,
            clocks: scene.clocks.map(tenths),
            position: scene.position,
            pattern: scene.search.0.to_owned(),
            text: scene.search.1.to_owned(),
            span: tenths(scene.span),
            grain: tenths(scene.grain),
            allows_ties: false,
        }
    }

    /// The frames of "Show me": the task's knobs turn, notch by notch, from where the student left
    /// them. All else goes back to the start of the step, where the solution is known to work.
    pub fn demonstration(&self, task: &Task, present: &Setup) -> Vec<Setup> {
        let (mut solved, mut setup) = (self.setup(), self.setup());
        let mut turns = Vec::new();
        for step in task.solution {
            match *step {
                Move::To(knob, notches) => {
                    solved.set(knob, notches);
                    setup.set(knob, present.get(knob));
                    turns.push((knob, notches));
                }
                Move::Type(pattern, text) => {
                    (solved.pattern, solved.text) = (pattern.into(), text.into())
                }
            }
        }
        let mut frames = Vec::new();
        loop {
            let before = setup.clone();
            for &(knob, target) in &turns {
                let now = setup.get(knob);
                setup.set(knob, now + (target - now).signum());
            }
            if setup == before || setup == solved {
                break;
            }
            frames.push(setup.clone());
        }
        frames.push(solved);
        frames
    }
}
