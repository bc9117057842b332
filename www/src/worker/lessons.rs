//! The queries of the Learn view. Each brings all its inputs, and leaves the session alone.

use super::{Answer, Query, Session};
use crate::lessons::exercises::{self, Mark};
use crate::lessons::{Figure, Findings, Setup};
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use tickmatch::internals::model::Automaton;

/// What these figures show of a setup.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Study(pub Setup, pub Vec<Figure>);

impl Query for Study {
    type Answer = Findings;

    fn answer(self, _: &mut Session) -> Answer<Self> {
        Ok(Findings::of(self.0, &self.1)?)
    }
}

/// An answer to an exercise, compared with the solution.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Grade {
    pub answer: Rc<Automaton>,
    pub solution: Rc<Automaton>,
}

impl Query for Grade {
    type Answer = Mark;

    fn answer(self, _: &mut Session) -> Answer<Self> {
        Ok(exercises::grade(&self.answer, &self.solution)?)
    }
}

/// The run of the setup's automaton on its interval, and whether a solution matches there.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct RunBoth(pub Setup, pub Rc<Automaton>);

impl Query for RunBoth {
    type Answer = (Findings, bool);

    fn answer(self, _: &mut Session) -> Answer<Self> {
        let solution = Findings::of_interval(&self.1, &self.0)?;
        Ok((
            Findings::of_interval(&self.0.automaton, &self.0)?,
            solution.matches(),
        ))
    }
}
