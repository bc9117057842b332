//! What the user has chosen, resolved into what every view should mark.
//!
//! A zone, a trial, an event, a point of the plane and a step all become one set of [`Marks`], so the
//! drawing, the timeline and the plane always show the same thing.

use super::plane::Reveal;
use super::run::Run;
use super::stepping::{self, Cursor, Phase, StepView};
use super::{Answer, Fault, Query, Session};
use serde::{Deserialize, Serialize};
use std::ops::Range;
use tickmatch::internals::explain::{Explanation, NearMisses, explain, near_misses, trial_edges};
use tickmatch::internals::matching::{Ending, Trial};
use tickmatch::internals::model::{EdgeId, Interval, StateId, Time, Zone};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Focus {
    Zone(usize),
    /// By its first event.
    Trial(usize),
    Event(usize),
    Point(Time, Time),
    Step(Cursor),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Marks {
    /// What it resolves.
    pub focus: Option<Focus>,
    pub events: Range<usize>,
    /// The event that stopped the run.
    pub failed_event: Option<usize>,
    /// The stretch of the timeline.
    pub stretch: Option<(Time, Time)>,
    /// The values of t.
    pub gap: Option<Interval>,
    pub point: Option<(Time, Time)>,
    pub zone: Option<(usize, Zone)>,
    /// As Boyer-Moore would run it, and whether it did.
    pub trial: Option<(Trial, bool)>,
    pub states: Vec<usize>,
    pub edges: Vec<usize>,
    pub failed_states: Vec<usize>,
    pub failed_edges: Vec<usize>,
    pub explanation: Option<Result<Explanation, Fault>>,
    pub step: Option<StepView>,
    pub reveal: Option<Reveal>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Locate(pub Focus);

impl Query for Locate {
    type Answer = Marks;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        let run = session.run()?;
        let (word, mut marks) = (
            run.word(),
            Marks {
                focus: Some(self.0),
                ..Marks::default()
            },
        );
        match self.0 {
            Focus::Zone(index) if index < run.zones.len() => {
                let zone = run.zones[index];
                (marks.zone, marks.events) = (Some((index, zone)), run.events_of(&zone));
                if let Some((start, end)) = run.point_in(&zone) {
                    mark_point(&run, start, end, &mut marks)?;
                }
            }
            Focus::Point(start, end) => {
                let holds = |&index: &usize| run.zones[index].contains(start, end);
                marks.zone = run
                    .zones_about(start, start)
                    .find(holds)
                    .map(|index| (index, run.zones[index]));
                mark_point(&run, start, end, &mut marks)?;
            }
            Focus::Trial(first) if first < word.len() => {
                let trial = mark_trial(&run, first, &mut marks)?;
                marks.events = first..first + trial.read;
                marks.failed_event = (trial.ending == Ending::Stuck).then(|| marks.events.end - 1);
                marks.stretch = Some((word.time_before(first), word.time_before(marks.events.end)));
                marks.gap = Some(run.setup.semantics.start_gap(word, first));
                marks.edges = positions(&trial_edges(
                    run.program(),
                    word,
                    run.setup.semantics,
                    first,
                )?);
            }
            Focus::Event(index) if index < word.len() => {
                mark_trial(&run, index, &mut marks)?;
                (marks.events, marks.stretch) = (
                    index..index + 1,
                    Some((word.times()[index], word.times()[index])),
                );
                marks.edges = (0..run.automaton().edges.len())
                    .filter(|&edge| run.automaton().edges[edge].label.reads(word.name(index)))
                    .collect();
            }
            Focus::Step(cursor) => mark_step(&run, cursor, &mut marks)?,
            Focus::Zone(_) | Focus::Trial(_) | Focus::Event(_) => {}
        }
        Ok(marks)
    }
}

/// The editor knows edges by their positions.
fn positions(edges: &[EdgeId]) -> Vec<usize> {
    edges.iter().map(|edge| edge.index()).collect()
}

fn mark_step(run: &Run, cursor: Cursor, marks: &mut Marks) -> Result<(), Fault> {
    let (view, reveal) = stepping::step(run, cursor)?;
    let (word, frame) = (run.word(), &view.frame);
    match view.phase {
        Phase::Read(_, event) | Phase::Arrive(event) => {
            marks.events = if let Phase::Read(trial, _) = view.phase {
                trial.first
            } else {
                event
            }..event + 1;
            marks.states = frame.after.iter().map(|row| row.state.index()).collect();
            (marks.edges, marks.failed_edges) = (
                frame.taken.iter().map(|edge| edge.index()).collect(),
                frame
                    .blocked
                    .iter()
                    .map(|blocked| blocked.edge.index())
                    .collect(),
            );
            if frame.after.is_empty() {
                (marks.failed_event, marks.failed_states) = (
                    Some(event),
                    frame.before.iter().map(|row| row.state.index()).collect(),
                );
            }
            marks.stretch = Some((word.time_before(marks.events.start), word.times()[event]));
        }
        Phase::Begin(_) | Phase::Close => {
            marks.states = frame.before.iter().map(|row| row.state.index()).collect()
        }
        Phase::Skip(trial) => marks
            .states
            .extend(trial.skip.state.map(|state| state.index())),
        Phase::Finished => {}
    }
    if let Phase::Begin(trial) | Phase::Read(trial, _) | Phase::Skip(trial) = view.phase {
        let narrowed = frame
            .after
            .first()
            .filter(|_| frame.after.len() == 1 && matches!(view.phase, Phase::Read(..)));
        marks.gap = Some(
            narrowed.map_or(run.setup.semantics.start_gap(word, trial.first), |row| {
                row.start
            }),
        );
        marks.stretch = marks.stretch.or(Some((
            word.time_before(trial.first),
            word.times()[trial.first],
        )));
    }
    (marks.step, marks.reveal) = (Some(view), reveal);
    Ok(())
}

fn mark_trial(run: &Run, first: usize, marks: &mut Marks) -> Result<Trial, Fault> {
    Ok(marks
        .trial
        .insert((run.trial(first, true)?, run.tried.contains(first)))
        .0)
}

fn mark_point(run: &Run, start: Time, end: Time, marks: &mut Marks) -> Result<(), Fault> {
    let explanation = run.inquire(|inquiry| explain(inquiry, start, end));
    if let Ok(explanation) = &explanation {
        (marks.point, marks.stretch) = (Some((start, end)), Some((start, end)));
        (marks.events, marks.edges) = (explanation.events.clone(), positions(&explanation.edges));
        match &explanation.failure {
            Some(failure) => {
                marks.failed_event = failure.event;
                marks
                    .failed_states
                    .extend(failure.state.map(StateId::index));
                marks.failed_edges.extend(
                    failure
                        .edge
                        .or(explanation.missed_turn.as_ref().and_then(|turn| turn.edge))
                        .map(EdgeId::index),
                );
            }
            None => marks
                .states
                .extend(explanation.steps.last().map(|step| step.to.index())),
        }
        if !marks.events.is_empty() {
            mark_trial(run, marks.events.start, marks)?;
        }
    }
    marks.explanation = Some(explanation);
    Ok(())
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Misses;

impl Query for Misses {
    type Answer = NearMisses;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        session.run()?.inquire(near_misses)
    }
}
