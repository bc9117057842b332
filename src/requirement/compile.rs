//! A sentence as two small timed automata, each with the one clock `x`.
//!
//! The first matches the requirement's violations, with ordered ties and the end of the log. The
//! second is the same question without its bound: its matches are the delays that the requirement
//! limits, from which come the closest call and "the next came after…". Both pass over the events
//! that the sentence does not name, so they mean the same on a whole log and on its named events.

use super::tree::{Events, Form, Sentence};
use crate::model::Relation::{AtLeast, AtMost, Greater, Less};
use crate::model::{Automaton, Constraint, Edge, Label, Relation, State, Time};

const CLOCK: &str = "x";

/// Which end of a match is its trigger.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    First,
    /// The requirement looks back from its trigger. Nothing came before the log, so its automaton
    /// must be given a start that lies more than this long before the log's.
    Last(Time),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Compiled {
    pub violations: Automaton,
    /// A match runs from a trigger to the event that decides it, or the other way round.
    pub delays: Automaton,
    pub anchor: Anchor,
}

type Guard<'a> = &'a [(Relation, Time)];

impl Sentence {
    pub fn compile(&self) -> Compiled {
        let none = &Events::default();
        let next = |first, second| sequence(&[first, second], none, &[]);
        let mut anchor = Anchor::First;
        let (violations, delays) = match &self.form {
            Form::Followed {
                trigger,
                reply,
                earliest,
                latest,
            } => {
                let earliest = earliest.as_ref().map_or(Time::ZERO, |own| own.time);
                let unanswered = waiting(trigger, reply, earliest, Some(latest.time));
                (unanswered, waiting(trigger, reply, earliest, None))
            }
            Form::Preceded {
                trigger,
                cause,
                within,
            } => {
                anchor = Anchor::Last(within.time);
                (uncaused(trigger, cause, within.time), since(trigger, cause))
            }
            Form::Absent {
                trigger,
                forbidden,
                within,
            } => bounded(&[trigger, forbidden], none, (AtMost, within.time)),
            Form::AtMost {
                count,
                trigger,
                within,
            } => bounded(&vec![trigger; count.value + 1], none, (AtMost, within.time)),
            Form::Recurs { trigger, within } => {
                let late = waiting(trigger, trigger, Time::ZERO, Some(within.time));
                (late, next(trigger, trigger))
            }
            Form::Apart { trigger, gap } => bounded(&[trigger, trigger], none, (Less, gap.time)),
            Form::Periodic {
                trigger,
                period,
                jitter,
            } => {
                let off_beat = off_beat(trigger, period.time.ticks(), jitter.time.ticks());
                (off_beat, next(trigger, trigger))
            }
            Form::Never {
                steps,
                within,
                without,
            } => {
                let steps = steps.iter().flat_map(|(step, times)| vec![step; *times]);
                bounded(&Vec::from_iter(steps), without, (AtMost, within.time))
            }
        };
        Compiled {
            violations,
            delays,
            anchor,
        }
    }
}

fn bounded(steps: &[&Events], without: &Events, bound: (Relation, Time)) -> (Automaton, Automaton) {
    (
        sequence(steps, without, &[bound]),
        sequence(steps, without, &[]),
    )
}

/// The `steps` in order, each by the first event that fits it, with `guard` on the time since the
/// first and none of `without` between them.
fn sequence(steps: &[&Events], without: &Events, guard: Guard<'_>) -> Automaton {
    let (mut drawing, mut state) = Drawing::triggered_by(steps[0], "seen1");
    for (number, &step) in (2..).zip(&steps[1..]) {
        let next = drawing.state(&format!("seen{number}"));
        drawing.pass_over(state, &[step, without], guard);
        drawing.read(state, next, step, guard);
        state = next;
    }
    drawing.finish(&[(state, &[])])
}

/// A trigger that waits for a reply, and passes over those before `earliest`. With a `deadline` the
/// match is the wait outlasting it; without, it is the reply.
fn waiting(trigger: &Events, reply: &Events, earliest: Time, deadline: Option<Time>) -> Automaton {
    let (mut drawing, waiting) = Drawing::triggered_by(trigger, "waiting");
    let in_time = deadline.map(|deadline| (AtMost, deadline));
    drawing.pass_over(waiting, &[reply], in_time.as_slice());
    let late_enough = (earliest > Time::ZERO).then_some((AtLeast, earliest));
    if late_enough.is_some() {
        drawing.read(waiting, waiting, reply, &[(Less, earliest)]);
    }
    if let Some(deadline) = deadline {
        return drawing.finish(&[(waiting, &[(Greater, deadline)])]);
    }
    let answered = drawing.state("answered");
    drawing.read(waiting, answered, reply, late_enough.as_slice());
    drawing.finish(&[(answered, &[])])
}

/// The next trigger is early, or the wait for it outlasts the latest time. Times are in ticks.
fn off_beat(trigger: &Events, period: i64, jitter: i64) -> Automaton {
    let [earliest, latest] = [period - jitter, period + jitter].map(Time::from_ticks);
    let (mut drawing, waiting) = Drawing::triggered_by(trigger, "waiting");
    drawing.pass_over(waiting, &[trigger], &[(AtMost, latest)]);
    let late = (waiting, &[(Greater, latest)][..]);
    if earliest <= Time::ZERO {
        return drawing.finish(&[late]);
    }
    let early = drawing.state("early");
    drawing.read(waiting, early, trigger, &[(Less, earliest)]);
    drawing.finish(&[late, (early, &[])])
}

/// A stretch longer than `within` with no cause in it, and then a trigger. The clock runs from t.
fn uncaused(trigger: &Events, cause: &Events, within: Time) -> Automaton {
    let mut drawing = Drawing::default();
    let (start, uncaused) = (drawing.state("start"), drawing.state("unprepared"));
    drawing.pass_over(start, &[cause], &[]);
    drawing.read(start, uncaused, trigger, &[(Greater, within)]);
    drawing.finish(&[(uncaused, &[])])
}

/// A cause, and each trigger up to the next cause.
fn since(trigger: &Events, cause: &Events) -> Automaton {
    let (mut drawing, prepared) = Drawing::triggered_by(cause, "prepared");
    let used = drawing.state("used");
    drawing.pass_over(prepared, &[cause], &[]);
    drawing.read(prepared, used, trigger, &[]);
    drawing.finish(&[(used, &[])])
}

/// An automaton in the making. Its first state is the initial one.
#[derive(Default)]
struct Drawing(Automaton);

impl Drawing {
    /// A drawing in which `trigger` resets the clock, and the state `name` that it leads to.
    fn triggered_by(trigger: &Events, name: &str) -> (Drawing, usize) {
        let mut drawing = Drawing::default();
        let (start, triggered) = (drawing.state("start"), drawing.state(name));
        drawing.read(start, triggered, trigger, &[]);
        for edge in &mut drawing.0.edges {
            edge.resets.push(CLOCK.to_owned());
        }
        (drawing, triggered)
    }

    fn state(&mut self, name: &str) -> usize {
        let index = self.0.states.len();
        self.0.states.push(State {
            name: name.to_owned(),
            initial: index == 0,
            ..State::default()
        });
        index
    }

    fn edge(&mut self, from: usize, to: usize, label: Label, guard: Guard<'_>) {
        let constraint = |&(relation, constant)| Constraint {
            clock: CLOCK.to_owned(),
            relation,
            constant,
        };
        self.0.edges.push(Edge {
            guard: guard.iter().map(constraint).collect(),
            ..Edge::new(from, to, label)
        });
    }

    fn read(&mut self, from: usize, to: usize, events: &Events, guard: Guard<'_>) {
        for name in events.names() {
            self.edge(from, to, Label::Event(name.to_owned()), guard);
        }
    }

    /// A loop on every event but those in `except`.
    fn pass_over(&mut self, state: usize, except: &[&Events], guard: Guard<'_>) {
        let names = except.iter().flat_map(|events| events.names());
        self.edge(state, state, Label::any_but(names.map(Into::into)), guard);
    }

    /// Adds the accepting state, and a `$` edge into it from each of `exits`.
    fn finish(mut self, exits: &[(usize, Guard<'_>)]) -> Automaton {
        let found = self.state("found");
        self.0.states[found].accepting = true;
        for &(from, guard) in exits {
            self.edge(from, found, Label::End, guard);
        }
        self.0
    }
}
