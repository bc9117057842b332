//! What the user has chosen, resolved into what every view should mark.
//!
//! A zone, a trial, an event, a point of the plane and a step all become one set of [`Marks`], so the
//! drawing, the timeline and the plane always show the same thing.

use super::plane::Reveal;
use super::run::Run;
use super::stepping::{self, Cursor, Phase, StepView};
use super::{Answer, Fault, Query, Session};
use crate::viewport::Span;
use serde::{Deserialize, Serialize};
use std::ops::Range;
use tickmatch::internals::explain::{
    Explanation, NearMisses, PlainTrial, best_attempt, explain, near_misses_from,
};
use tickmatch::internals::matching::Trial;
use tickmatch::internals::model::{Bound, EdgeId, Interval, StateId, Time, Zone};

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Focus {
    Zone(usize),
    /// By its first event.
    Trial(usize),
    Event(usize),
    Point(Time, Time),
    Step(Cursor),
    /// The match, or else the best attempt at one, that lies in this stretch.
    Stretch(Time, Time),
    /// A match whose first event comes at this time.
    MatchAt(Time),
    /// What is worth seeing first: a match, or else the nearest miss.
    Opening,
}

impl Focus {
    /// Whether it stands for an interval that the worker has to find.
    pub fn seeks_interval(self) -> bool {
        matches!(
            self,
            Focus::Zone(_) | Focus::Stretch(..) | Focus::MatchAt(_) | Focus::Opening
        )
    }
}

/// So many starts are searched for a near miss to open on.
const OPENING_STARTS: usize = 2000;
/// So many events on each side of an interval are its surroundings.
const SURROUNDING_EVENTS: usize = 14;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Marks {
    /// What it resolves.
    pub focus: Option<Focus>,
    /// The number of the run that it is of.
    pub run: u32,
    pub events: Range<usize>,
    /// The event that stopped the run.
    pub failed_event: Option<usize>,
    /// The stretch of the timeline.
    pub stretch: Option<(Time, Time)>,
    /// The interval with a few events on each side.
    pub surroundings: Option<(Time, Time)>,
    /// The values of t.
    pub gap: Option<Interval>,
    pub point: Option<(Time, Time)>,
    pub zone: Option<(usize, Zone)>,
    /// As Boyer-Moore would run it, and whether it did.
    pub trial: Option<(Trial, bool)>,
    /// If it did not: the trial whose skip passed over this one, unless too few events were left.
    pub skipped_by: Option<Trial>,
    /// The chosen trial without pruning.
    pub plain_trial: Option<PlainTrial>,
    pub states: Vec<usize>,
    pub edges: Vec<usize>,
    pub failed_states: Vec<usize>,
    pub failed_edges: Vec<usize>,
    pub explanation: Option<Result<Explanation, Fault>>,
    pub step: Option<StepView>,
    pub reveal: Option<Reveal>,
}

impl Marks {
    /// Whether the interval matches, if there is one and it is a segment of the word.
    pub fn verdict(&self) -> Option<bool> {
        Some(self.explanation.as_ref()?.as_ref().ok()?.failure.is_none())
    }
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
                run: session.runs,
                ..Marks::default()
            },
        );
        let focus = match self.0 {
            Focus::Stretch(from, to) => Some(best_inside(&run, from, to)?),
            Focus::MatchAt(time) => match_at(&run, time).or_else(|| opening(&run)),
            Focus::Opening => opening(&run),
            focus => Some(focus),
        };
        let Some(focus) = focus else {
            return Ok(marks);
        };
        match focus {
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
                mark_trial(&run, first, &mut marks)?;
                let plain = run.replay().plain_trial(first)?;
                marks.events = first..first + plain.read;
                marks.failed_event = plain.is_stuck.then(|| marks.events.end - 1);
                marks.stretch = Some((word.time_before(first), word.time_before(marks.events.end)));
                marks.gap = Some(run.setup.semantics.start_gap(word, first));
                marks.edges = positions(&plain.edges);
                marks.plain_trial = Some(plain);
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
            _ => {}
        }
        Ok(marks)
    }
}

/// The stretch itself if it matches, or the longest match inside it, or the best attempt there.
fn best_inside(run: &Run, from: Time, to: Time) -> Result<Focus, Fault> {
    let zones = &run.zones[run.zones_about(from, to)];
    if zones.iter().any(|zone| zone.contains(from, to)) {
        return Ok(Focus::Point(from, to));
    }
    let bound = |time: Time| Bound { time, closed: true };
    let stretch = Interval::new(bound(from), Some(bound(to)));
    let inside = |zone: &Zone| {
        Zone::new(
            zone.start().intersect(stretch),
            zone.end().intersect(stretch),
            zone.duration(),
        )
    };
    let longest = zones
        .iter()
        .filter_map(inside)
        .max_by_key(|zone| zone.duration().lower().time);
    let (start, end) = match longest.and_then(|zone| run.point_in(&zone)) {
        Some(point) => point,
        None => (run.inquire(|inquiry| best_attempt(inquiry, from, to))?)
            .map_or((from, to), |miss| (miss.start, miss.end)),
    };
    Ok(Focus::Point(start, end))
}

/// The first of the zones that begin nearest before `time`.
fn match_at(run: &Run, time: Time) -> Option<Focus> {
    let start = |index: &usize| run.zones[*index].start();
    let begins_in_time =
        |index: &usize| start(index).lower().time < time || start(index) == Interval::point(time);
    let near = run
        .zones_about(Time::from_ticks(time.ticks() - 1), time)
        .filter(begins_in_time);
    near.rev()
        .max_by_key(|index| start(index).lower().time)
        .map(Focus::Zone)
}

fn opening(run: &Run) -> Option<Focus> {
    if !run.zones.is_empty() {
        return Some(Focus::Zone(0));
    }
    let misses = run
        .inquire(|inquiry| near_misses_from(inquiry, 0..OPENING_STARTS))
        .ok()?;
    let miss = misses
        .causes
        .iter()
        .find_map(|cause| cause.closest.first())?;
    Some(Focus::Point(miss.start, miss.end))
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
            marks.states = frame
                .after
                .iter()
                .chain(&frame.pruned)
                .map(|row| row.state.index())
                .collect();
            (marks.edges, marks.failed_edges) =
                (positions(&frame.taken), positions(&frame.blocked));
            if frame.after.is_empty() && frame.pruned.is_empty() {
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

fn mark_trial(run: &Run, first: usize, marks: &mut Marks) -> Result<(), Fault> {
    // A start that the search has not come to was not skipped.
    let was_tried = run.tried.contains(first) || first < run.searched_from;
    marks.trial = Some((run.trial(first, true)?, was_tried));
    let before = run
        .tried
        .first(first..run.word().len())
        .filter(|_| !was_tried);
    marks.skipped_by = before.map(|before| run.trial(before, true)).transpose()?;
    Ok(())
}

fn mark_point(run: &Run, start: Time, end: Time, marks: &mut Marks) -> Result<(), Fault> {
    let explanation = run.inquire(|inquiry| explain(inquiry, start, end));
    if let Ok(explanation) = &explanation {
        (marks.point, marks.stretch) = (Some((start, end)), Some((start, end)));
        (marks.events, marks.edges) = (explanation.events.clone(), positions(&explanation.edges));
        let (word, events) = (run.word(), &explanation.events);
        let [before, after] = [
            (events.start + 1).saturating_sub(SURROUNDING_EVENTS),
            events.end + SURROUNDING_EVENTS,
        ]
        .map(|index| word.time_before(index.max(1).min(word.len())));
        marks.surroundings = Some((before.min(start), after.max(end)));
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

/// The near misses that begin in a stretch, or anywhere.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Misses(pub Option<Span>);

impl Query for Misses {
    type Answer = NearMisses;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        let run = session.run()?;
        let firsts = self.0.map_or(0..usize::MAX, |span| {
            run.word().segment(span.start(), span.end())
        });
        run.inquire(|inquiry| near_misses_from(inquiry, firsts.clone()))
    }
}

/// The start whose gap holds this value of t.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct StartAt(pub Time);

impl Query for StartAt {
    type Answer = usize;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        Ok(session
            .run()?
            .word()
            .times()
            .partition_point(|&time| time <= self.0))
    }
}
