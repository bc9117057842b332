//! What the user has chosen to look at. It is no part of the document, and is neither stored nor undone.
//!
//! The interval is the lasting part: it stays through edits, and while a trial, an event or a step has
//! the focus for a while. A zone or a stretch is a way to choose an interval, which the worker finds.

use crate::viewport::Span;
use crate::worker::locate::Focus;
use std::mem::discriminant;
use std::rc::Rc;
use tickmatch::internals::model::Time;
use yew::Reducible;

/// The piece of work and the name of its word. A choice does not outlive these.
pub type Subject = (u32, String);

/// How the choice was last changed, which says how the views should follow it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The page chose it.
    Opening,
    /// From a list or by a key: the views zoom to it.
    Picked,
    /// In a picture: the other views pan if they must, but none zooms under the pointer.
    Pointed,
    /// A focus was let go, and the views stay where they are.
    Released,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    pub subject: Subject,
    /// The key whose word is shown.
    pub key: Option<String>,
    pub interval: Option<(Time, Time)>,
    focus: Option<Focus>,
    /// The run in which the focus gave the interval. In any other it would give another.
    found_in: Option<u32>,
    pub origin: Origin,
    /// The stretch that the user has panned or zoomed to.
    pub in_view: Option<Span>,
}

pub enum Change {
    Focus(Focus, Origin),
    Release,
    /// The worker has found this interval for this focus, in this run.
    Found(Focus, (Time, Time), u32),
    Key(String),
    View(Option<Span>),
}

impl Choice {
    pub fn new(subject: Subject, key: Option<String>, focus: Option<Focus>) -> Choice {
        let mut choice = Choice {
            subject,
            key,
            interval: None,
            focus: Some(Focus::Opening),
            found_in: None,
            origin: Origin::Opening,
            in_view: None,
        };
        if let Some(focus) = focus {
            choice.apply(Change::Focus(focus, Origin::Picked));
        }
        choice
    }

    /// Itself, or a fresh choice if the subject has changed.
    pub fn about(&self, subject: Subject) -> Choice {
        match self.subject == subject {
            true => self.clone(),
            false => Choice::new(subject, None, None),
        }
    }

    /// What has the focus in a run, if not the interval. `None` is a run that is out of date.
    pub fn focus(&self, run: Option<u32>) -> Option<Focus> {
        let can_be_found = run.is_some() && self.found_in.is_none_or(|found| run == Some(found));
        (self.focus).filter(|focus| can_be_found || !focus.seeks_interval())
    }

    fn apply(&mut self, change: Change) {
        match change {
            Change::Focus(Focus::Point(start, end), origin) => {
                (self.interval, self.focus, self.origin) = (Some((start, end)), None, origin);
            }
            Change::Focus(focus, origin) => {
                (self.focus, self.found_in, self.origin) = (Some(focus), None, origin);
            }
            Change::Release => {
                (self.focus, self.found_in) =
                    (self.interval.is_none().then_some(Focus::Opening), None);
                self.origin = Origin::Released;
            }
            // During a drag the answer is to a slightly older stretch, and is good enough.
            Change::Found(focus, interval, run) => {
                if self
                    .focus(Some(run))
                    .is_some_and(|own| discriminant(&own) == discriminant(&focus))
                {
                    (self.interval, self.found_in) = (Some(interval), Some(run));
                }
            }
            Change::Key(key) => *self = Choice::new(self.subject.clone(), Some(key), None),
            Change::View(span) => self.in_view = span,
        }
    }
}

impl Reducible for Choice {
    type Action = (Subject, Change);

    fn reduce(self: Rc<Self>, (subject, change): Self::Action) -> Rc<Self> {
        let mut choice = self.about(subject);
        choice.apply(change);
        Rc::new(choice)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const INTERVAL: (Time, Time) = (Time::ZERO, Time::from_ticks(5));

    #[test]
    fn an_interval_outlives_the_zone_that_gave_it_but_not_its_subject() {
        let mut choice = Choice::new((0, String::new()), None, Some(Focus::Zone(3)));
        choice.apply(Change::Found(Focus::Zone(3), INTERVAL, 1));
        assert_eq!(
            [Some(1), None, Some(2)].map(|run| choice.focus(run)),
            [Some(Focus::Zone(3)), None, None]
        );

        choice.apply(Change::Found(
            Focus::Zone(3),
            (Time::ZERO, Time::from_ticks(9)),
            2,
        ));
        choice.apply(Change::Focus(Focus::Trial(0), Origin::Pointed));
        assert_eq!(
            (choice.interval, choice.focus(None)),
            (Some(INTERVAL), Some(Focus::Trial(0)))
        );

        let other = choice.about((1, String::new()));
        assert_eq!(
            (other.interval, other.focus(Some(3))),
            (None, Some(Focus::Opening))
        );
    }
}
