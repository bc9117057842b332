//! Everything that a student can move in one step, and the limits within which it moves.

use serde::{Deserialize, Serialize};
use tickmatch::internals::error::Result;
use tickmatch::internals::model::{Automaton, Label, Time, Word};

/// The labels that [`Knob::Label`] chooses from.
pub const LABELS: [&str; 3] = ["a", "b", "c"];

/// One thing that moves. Its value is a whole number of notches; for a time, a notch is the grain.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Knob {
    /// The time of an event.
    Event(usize),
    /// t.
    Start,
    /// t′.
    End,
    /// The value of a clock, in the plane of clock values.
    Clock(usize),
    /// The constant of the last comparison in the guard of an edge, and of those with the same relation.
    Constant(usize),
    /// The label of an edge.
    Label(usize),
    /// What a figure counts: a shift, a trial, or how far a search has come.
    Position,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Setup {
    pub automaton: Automaton,
    pub events: Vec<(String, Time)>,
    pub start: Time,
    pub end: Time,
    /// The first event of the trial that the step is about. With one, t stays in the gap before it.
    pub trial: Option<usize>,
    pub clocks: [Time; 2],
    pub position: i64,
    /// The inputs of an untimed search.
    pub pattern: String,
    pub text: String,
    /// The figures show the times from 0 to this.
    pub span: Time,
    /// The least step by which a time moves.
    pub grain: Time,
    /// Whether an event may be moved onto its neighbour.
    pub allows_ties: bool,
}

impl Setup {
    /// A word of which the segment from 0 to `end` is of interest, with room to move its events.
    pub fn of_segment(events: Vec<(String, Time)>, end: Time) -> Setup {
        let span = end.ticks().saturating_add(end.ticks() / 2);
        let span = span.max(5 * Time::TICKS_PER_UNIT.min(end.ticks()).max(1));
        let grain = 10_i64.pow((span / 20).max(1).ilog10());
        Setup {
            events,
            end,
            span: Time::from_ticks(span),
            grain: Time::from_ticks(grain),
            allows_ties: true,
            ..Setup::default()
        }
    }

    pub fn word(&self) -> Result<Word> {
        let mut word = Word::default();
        (self.events.iter()).try_for_each(|(name, time)| word.push(name, *time))?;
        Ok(word)
    }

    pub fn time(&self, event: usize) -> Time {
        self.events[event].1
    }

    /// The time from the event before this one, or from 0.
    pub fn delay(&self, event: usize) -> Time {
        let before = event.checked_sub(1).map(|before| self.time(before));
        Time::from_ticks(self.time(event).ticks() - before.map_or(0, Time::ticks))
    }

    pub fn get(&self, knob: Knob) -> i64 {
        let notches = |time: Time| (time.ticks() + self.grain.ticks() / 2) / self.grain.ticks();
        match knob {
            Knob::Event(event) => notches(self.time(event)),
            Knob::Start => notches(self.start),
            Knob::End => notches(self.end),
            Knob::Clock(clock) => notches(self.clocks[clock]),
            Knob::Constant(edge) => self.automaton.edges[edge]
                .guard
                .last()
                .map_or(0, |last| notches(last.constant)),
            Knob::Label(edge) => {
                let label = self.automaton.edges[edge].label.as_str();
                LABELS.iter().position(|name| *name == label).unwrap_or(0) as i64
            }
            Knob::Position => self.position,
        }
    }

    /// Turns a knob as far towards `notches` as it goes. Events keep their order, and t stays before t′.
    pub fn set(&mut self, knob: Knob, notches: i64) {
        let (grain, span) = (self.grain.ticks(), self.span.ticks());
        let within = |low: i64, high: i64| {
            Time::from_ticks(notches.saturating_mul(grain).max(low).min(high))
        };
        match knob {
            Knob::Event(event) => {
                let apart = if self.allows_ties { 0 } else { grain };
                let low = match event.checked_sub(1) {
                    Some(before) => self.time(before).ticks() + apart,
                    None => grain,
                };
                let next = self.events.get(event + 1);
                self.events[event].1 =
                    within(low, next.map_or(span, |next| next.1.ticks() - apart));
            }
            Knob::Start => self.start = within(0, self.end.ticks() - grain),
            Knob::End => self.end = within(self.start.ticks() + grain, span),
            Knob::Clock(clock) => self.clocks[clock] = within(0, span),
            Knob::Constant(edge) => {
                let guard = &mut self.automaton.edges[edge].guard;
                let relation = guard.last().map(|last| last.relation);
                for constraint in guard
                    .iter_mut()
                    .filter(|part| Some(part.relation) == relation)
                {
                    constraint.constant = within(0, i64::MAX);
                }
            }
            Knob::Label(edge) => {
                let choice = notches.clamp(0, LABELS.len() as i64 - 1) as usize;
                self.automaton.edges[edge].label = Label::new(LABELS[choice]);
            }
            Knob::Position => self.position = notches,
        }
        if let Some(first) = self.trial {
            let latest = Time::from_ticks(self.time(first).ticks() - grain);
            self.start = self.start.max(self.time(first - 1)).min(latest);
        }
    }
}
