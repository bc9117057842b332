//! Queries on whether the pattern is the one that was meant: its tests, examples, margins and repairs,
//! and its comparison with another. Each has a budget that keeps it to a second or so.

use super::{Answer, Fault, Query, Session};
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::rc::Rc;
use tickmatch::internals::analysis::Budget;
use tickmatch::internals::error::Error;
use tickmatch::internals::matching::Program;
use tickmatch::internals::model::{Automaton, Machine, Time};
use tickmatch::internals::pattern::edge_label;
use tickmatch::internals::pipeline::Pattern;
use tickmatch::internals::requirement;
use tickmatch::internals::validation::{
    self, Changes, Comparison, Constant, Examples, Expectation, Judged, Margin, Repairs, Sample,
    Subjects, Test,
};

/// Runs tests. Each comes back with its result, since the list may have changed meanwhile.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Judge {
    pub tests: Rc<[Test]>,
    pub automaton: Result<Rc<Automaton>, Error>,
    pub requirements: Rc<str>,
    pub changes: bool,
}

impl Query for Judge {
    type Answer = Vec<(Test, Judged)>;

    fn answer(self, _: &mut Session) -> Answer<Self> {
        let subjects = Subjects {
            pattern: self
                .automaton
                .and_then(|automaton| Pattern::new(Automaton::clone(&automaton))),
            sentences: requirement::parse(&self.requirements),
            changes: self.changes,
        };
        Ok(self
            .tests
            .iter()
            .map(|test| (test.clone(), test.judge(&subjects)))
            .collect())
    }
}

/// An interval of the last run's word, with the events that it holds.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Stretch {
    pub interval: (Time, Time),
    pub events: Range<usize>,
}

/// The test on a stretch of the word.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Pin(pub Expectation, pub Stretch);

impl Query for Pin {
    type Answer = Test;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        let Pin(must, Stretch { interval, events }) = self;
        Ok(Test::pinned(must, session.run()?.word(), interval, events)?)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct MakeExamples(pub Rc<Automaton>);

impl Query for MakeExamples {
    /// The automaton comes back too, as the examples name its edges.
    type Answer = (Rc<Automaton>, Examples);

    fn answer(self, _: &mut Session) -> Answer<Self> {
        let examples = validation::examples(&self.0, &mut Budget::default())?;
        Ok((self.0, examples))
    }
}

/// The run of an automaton on a short word.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Follow(pub Rc<Automaton>, pub Sample);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Followed {
    /// For each step: the event, the states, the edge's label, and the clocks as its guard saw them.
    pub steps: Vec<[String; 4]>,
    pub failure: Option<String>,
}

impl Query for Follow {
    type Answer = Followed;

    fn answer(self, _: &mut Session) -> Answer<Self> {
        let Follow(automaton, sample) = self;
        let run = sample.explain(&automaton)?;
        let steps = run.steps.iter().map(|step| {
            let clocks = run.clocks.iter().zip(step.clocks.iter());
            [
                format!("{} {}", step.name, step.time),
                format!(
                    "{} → {}",
                    automaton[step.from].name, automaton[step.to].name
                ),
                step.edge.map_or("any time".to_owned(), |edge| {
                    edge_label::write(&automaton[edge])
                }),
                Vec::from_iter(clocks.map(|(clock, value)| format!("{clock} = {value}")))
                    .join(", "),
            ]
        });
        Ok(Followed {
            steps: steps.collect(),
            failure: run.failure.map(|failure| failure.message),
        })
    }
}

/// The matches in the last run's word, against one constant of this automaton.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FindMargin(pub Rc<Automaton>, pub Constant);

impl Query for FindMargin {
    type Answer = (Constant, Margin);

    fn answer(self, session: &mut Session) -> Answer<Self> {
        let (run, budget) = (session.run()?, &mut Budget::new(60_000_000));
        Ok((
            self.1,
            validation::margin(&self.0, self.1, run.word(), run.setup.semantics, budget)?,
        ))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FindRepairs(pub Stretch);

impl Query for FindRepairs {
    /// The stretch and the automaton come back too, so that a repair is applied only to what it is for.
    type Answer = (Stretch, Automaton, Repairs);

    fn answer(self, session: &mut Session) -> Answer<Self> {
        let (run, Stretch { interval, events }) = (session.run()?, self.0.clone());
        let repairs = validation::repairs(
            run.automaton(),
            run.word(),
            interval,
            events,
            &mut Budget::new(10_000_000),
        )?;
        Ok((self.0, run.automaton().clone(), repairs))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Compare(pub [Rc<Automaton>; 2]);

impl Query for Compare {
    type Answer = (Compare, Comparison);

    fn answer(self, _: &mut Session) -> Answer<Self> {
        let comparison = validation::compare(
            &self.0[0],
            &self.0[1],
            &mut Budget::new(validation::COMPARISON_BUDGET),
        )?;
        Ok((self, comparison))
    }
}

/// What the last run matches and `other` does not, and the other way round, for t between two times.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ChangesInView {
    pub other: Rc<Automaton>,
    pub starts: (Time, Time),
}

impl Query for ChangesInView {
    type Answer = Changes;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        changes(session, &self.other, Some(self.starts), 5_000_000)
    }
}

/// The same for the whole word, counted.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CountChanges(pub Rc<Automaton>);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ChangeCounts {
    /// For what was gained and what was lost: how many zones, and a point of the first.
    pub sides: [(usize, Option<(Time, Time)>); 2],
    /// How many starts were examined, if not all.
    pub stopped_at: Option<usize>,
}

impl Query for CountChanges {
    type Answer = ChangeCounts;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        let (run, found) = (session.run()?, changes(session, &self.0, None, 60_000_000)?);
        Ok(ChangeCounts {
            sides: [found.gained, found.lost].map(|zones| {
                (
                    zones.len(),
                    zones.iter().find_map(|zone| run.point_in(zone)),
                )
            }),
            stopped_at: found.stopped_at,
        })
    }
}

fn changes(
    session: &Session,
    other: &Automaton,
    starts: Option<(Time, Time)>,
    units: u64,
) -> Result<Changes, Fault> {
    let (run, other) = (session.run()?, Program::new(&Machine::new(other)?));
    let times = run.word().times();
    let gaps = starts.map_or(0..usize::MAX, |(from, to)| {
        times.partition_point(|&time| time < from)..times.partition_point(|&time| time <= to) + 1
    });
    Ok(validation::changes(
        [run.program(), &other],
        run.word(),
        run.setup.semantics,
        gaps,
        &mut Budget::new(units),
    )?)
}
