//! Why one segment (t, t') matches, or what stops it.
//!
//! All runs are followed over the segment's events. The one that accepts, or that gets furthest, is then
//! walked again with exact clock values, so that each step and the failure can be put in words.

use super::on_a_tie::{Choices, best_events};
use super::runs::{Runs, can_hold, shortfall};
use super::{Inquiry, edge_name};
use crate::error::{Error, Result, quote};
use crate::matching::Configuration;
use crate::model::{ClockId, EdgeId, IdVec, Interval, Label, StateId, Ties, Time};
use crate::pattern::edge_label::write_label;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::ops::Range;

/// Of a long run, this many steps are given from each end.
const SHOWN_STEPS: usize = 100;
/// A message lists this many of the labels that a state waits for.
const SHOWN_LABELS: usize = 6;

/// One edge taken.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Step {
    /// The event's index; `None` for `$`.
    pub event: Option<usize>,
    pub name: String,
    pub time: Time,
    /// `None` for the `$` that an automaton without `$` edges implies.
    pub edge: Option<EdgeId>,
    pub from: StateId,
    pub to: StateId,
    /// The value of each clock as the guard saw it, before any reset.
    pub clocks: IdVec<ClockId, Time>,
}

/// A place where a run could not go on.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Failure {
    /// The event's index; `None` for `$`.
    pub event: Option<usize>,
    pub state: Option<StateId>,
    /// The edge whose guard failed; `None` if no edge had the label.
    pub edge: Option<EdgeId>,
    pub message: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Explanation {
    pub start: Time,
    pub end: Time,
    /// The indexes of the segment's events.
    pub events: Range<usize>,
    pub clocks: IdVec<ClockId, String>,
    /// The accepting run, or the one that got furthest. The middle of a long one is left out.
    pub steps: Vec<Step>,
    /// Every edge of the run, once.
    pub edges: Vec<EdgeId>,
    /// What stopped it; `None` for a match.
    pub failure: Option<Failure>,
    /// The guard that came closest to letting the run onto a shorter way to acceptance.
    pub missed_turn: Option<Failure>,
}

/// Explains the segment from `start` to `end`. If ties are ordered and either time falls on one, it
/// takes a choice of the tied events that matches, or else the one that comes nearest.
pub fn explain(inquiry: &Inquiry<'_>, start: Time, end: Time) -> Result<Explanation> {
    check_times(inquiry, start, end)?;
    let events = best_events(inquiry, start, end)?.ok_or_else(|| {
        Error::invalid("t' must be later than t, as no event at that time has a tie on both sides")
    })?;
    follow(inquiry, start, end, events)
}

/// Explains the segment from `start` to `end` that holds exactly these events.
pub fn explain_events(
    inquiry: &Inquiry<'_>,
    start: Time,
    end: Time,
    events: Range<usize>,
) -> Result<Explanation> {
    check_times(inquiry, start, end)?;
    let Choices { firsts, pasts } = Choices::new(inquiry, start, end);
    let show = inquiry.show;
    if !firsts.contains(&events.start)
        || !pasts.contains(&events.end)
        || (start == end && events.is_empty())
    {
        return Err(Error::invalid(format!(
            "no segment from {} to {} holds just these events",
            show(start),
            show(end)
        )));
    }
    follow(inquiry, start, end, events)
}

fn check_times(inquiry: &Inquiry<'_>, start: Time, end: Time) -> Result<()> {
    let (word, show, semantics) = (inquiry.word, inquiry.show, inquiry.semantics);
    if start < word.start() {
        Err(Error::invalid(format!(
            "t must be {} or later",
            show(word.start())
        )))
    } else if end < start || (end == start && semantics.ties == Ties::Together) {
        Err(Error::invalid("t' must be later than t"))
    } else if let Some(last) = semantics.end.filter(|&last| last < end) {
        Err(Error::invalid(format!(
            "t' must be {} or earlier, where the log ends",
            show(last)
        )))
    } else if end > crate::model::latest_time(word.start()) {
        Err(Error::limit(format!(
            "t' is too far from the start: a word spans at most {}",
            Time::MAX
        )))
    } else {
        Ok(())
    }
}

/// Follows all runs over the events of a valid segment, and describes the best.
fn follow(
    inquiry: &Inquiry<'_>,
    start: Time,
    end: Time,
    events: Range<usize>,
) -> Result<Explanation> {
    let word = inquiry.word;
    let mut runs = Runs::new(inquiry);
    runs.begin(Interval::point(start));
    let mut stuck_at = None;
    for event in events.clone() {
        if !runs.step(event)? {
            stuck_at = Some(event);
            break;
        }
    }

    let clocks = inquiry.machine().clocks.clone();
    let mut explanation = Explanation {
        start,
        end,
        events,
        clocks,
        steps: Vec::new(),
        edges: Vec::new(),
        failure: None,
        missed_turn: None,
    };
    let now = stuck_at.map_or(end, |event| word.times()[event]);
    let outcomes = runs
        .iter()
        .map(|(from, past)| (outcome(inquiry, from, stuck_at, now), past, from.state));
    match outcomes.min_by_key(|&(outcome, ..)| outcome) {
        Some((outcome, past, state)) => retrace(
            inquiry,
            &runs.path(past),
            state,
            outcome,
            stuck_at,
            &mut explanation,
        ),
        None => {
            let message = "no state is initial, so no run starts".to_owned();
            explanation.failure = Some(Failure {
                event: None,
                state: None,
                edge: None,
                message,
            });
        }
    }
    Ok(explanation)
}

/// How a run ends. Outcomes are ordered so that the least is the nearest to a match.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Outcome {
    Accepts {
        edge: Option<EdgeId>,
    },
    Guard {
        remaining: usize,
        shortfall: i64,
        edge: EdgeId,
    },
    NoEdge {
        remaining: usize,
    },
}

fn outcome(
    inquiry: &Inquiry<'_>,
    from: Configuration<'_>,
    event: Option<usize>,
    now: Time,
) -> Outcome {
    let (machine, now) = (inquiry.machine(), Interval::point(now));
    let best = match event {
        Some(event) => (machine.transitions[from.state].iter())
            .filter(|transition| transition.reads(inquiry.symbol(event)))
            .map(|transition| Outcome::Guard {
                remaining: inquiry.remaining[transition.to],
                shortfall: shortfall(from, &transition.guard, now),
                edge: transition.edge,
            })
            .min(),
        None => (machine.exits[from.state].iter())
            .map(|exit| match exit.edge {
                Some(edge) if !can_hold(from, &exit.guard, now) => Outcome::Guard {
                    remaining: 0,
                    shortfall: shortfall(from, &exit.guard, now),
                    edge,
                },
                edge => Outcome::Accepts { edge },
            })
            .min(),
    };
    best.unwrap_or(Outcome::NoEdge {
        remaining: inquiry.remaining[from.state],
    })
}

/// An edge that a run passed by because of its guard.
struct Turn {
    /// The edges left to acceptance after it, then how far the guard was from holding.
    rank: (usize, i64),
    event: usize,
    edge: EdgeId,
    clocks: IdVec<ClockId, Time>,
}

/// Walks `path`, which ends in `last`, with exact clocks, and fills in the explanation.
fn retrace(
    inquiry: &Inquiry<'_>,
    path: &[EdgeId],
    last: StateId,
    outcome: Outcome,
    stuck_at: Option<usize>,
    into: &mut Explanation,
) {
    let (automaton, word, machine) = (inquiry.automaton, inquiry.word, inquiry.machine());
    let mut resets = machine.clocks.map(|_| into.start);
    let values = |resets: &IdVec<ClockId, Time>, now: Time| -> IdVec<ClockId, Time> {
        resets
            .iter()
            .map(|reset| Time::from_ticks(now.ticks() - reset.ticks()))
            .collect()
    };
    let mut missed: Option<Turn> = None;
    for (offset, (&edge, event)) in path.iter().zip(into.events.clone()).enumerate() {
        let (from, to, time) = (
            automaton[edge].source(),
            automaton[edge].target(),
            word.times()[event],
        );
        let clocks = values(&resets, time);
        for other in machine.transitions[from]
            .iter()
            .filter(|other| other.reads(inquiry.symbol(event)))
        {
            let gaps = other.guard.iter().map(|&(clock, range)| {
                let value = Interval::point(clocks[clock]).low;
                (range.low - value).max(value.saturating_sub(range.high))
            });
            let rank = (inquiry.remaining[other.to], gaps.fold(0, i64::max));
            if rank.0 < inquiry.remaining[last]
                && rank.1 > 0
                && missed.as_ref().is_none_or(|best| rank < best.rank)
            {
                missed = Some(Turn {
                    rank,
                    event,
                    edge: other.edge,
                    clocks: clocks.clone(),
                });
            }
            if other.edge == edge {
                other.resets.iter().for_each(|clock| resets[clock] = time);
            }
        }
        if offset < SHOWN_STEPS || offset + SHOWN_STEPS >= path.len() {
            into.steps.push(Step {
                event: Some(event),
                name: word.name(event).to_owned(),
                time,
                edge: Some(edge),
                from,
                to,
                clocks,
            });
        }
    }

    let mut edges: BTreeSet<EdgeId> = path.iter().copied().collect();
    let clocks = values(
        &resets,
        stuck_at.map_or(into.end, |event| word.times()[event]),
    );
    let moment = |event: Option<usize>| match event {
        Some(event) => inquiry.event_name(event),
        None => format!("the end (t' = {})", (inquiry.show)(into.end)),
    };
    let guard_failure = |event: Option<usize>, edge: EdgeId, clocks: &IdVec<ClockId, Time>| {
        let message = format!(
            "at {}, {}",
            moment(event),
            broken_guard(inquiry, edge, clocks)
        );
        Failure {
            event,
            state: Some(automaton[edge].source()),
            edge: Some(edge),
            message,
        }
    };
    match outcome {
        Outcome::Accepts { edge } => {
            let to = edge.map_or(last, |edge| automaton[edge].target());
            into.steps.push(Step {
                event: None,
                name: "$".to_owned(),
                time: into.end,
                edge,
                from: last,
                to,
                clocks,
            });
            edges.extend(edge);
        }
        Outcome::Guard { edge, .. } => into.failure = Some(guard_failure(stuck_at, edge, &clocks)),
        Outcome::NoEdge { .. } => {
            let message = format!(
                "at {}, {}",
                moment(stuck_at),
                no_edge(inquiry, last, stuck_at)
            );
            into.failure = Some(Failure {
                event: stuck_at,
                state: Some(last),
                edge: None,
                message,
            });
            into.missed_turn =
                missed.map(|turn| guard_failure(Some(turn.event), turn.edge, &turn.clocks));
        }
    }
    into.edges = edges.into_iter().collect();
}

/// Such as `s2 → s3 needs x < 1, but x is 1.2`.
fn broken_guard(inquiry: &Inquiry<'_>, edge: EdgeId, clocks: &IdVec<ClockId, Time>) -> String {
    let value = |name: &str| {
        inquiry
            .machine()
            .clocks
            .iter()
            .zip(clocks.iter())
            .find(|(clock, _)| *clock == name)
            .map(|(_, &value)| value)
    };
    let (mut needs, mut facts) = (Vec::new(), Vec::new());
    for constraint in &inquiry.automaton[edge].guard {
        if let Some(value) =
            value(&constraint.clock).filter(|&value| !constraint.values().contains(value))
        {
            needs.push(constraint.to_string());
            facts.push(format!("{} is {value}", constraint.clock));
        }
    }
    facts.dedup();
    format!(
        "{} needs {}, but {}",
        edge_name(inquiry.automaton, edge),
        needs.join(" and "),
        facts.join(" and ")
    )
}

fn no_edge(inquiry: &Inquiry<'_>, state: StateId, event: Option<usize>) -> String {
    let automaton = inquiry.automaton;
    let name = &automaton[state].name;
    let labels: BTreeSet<&Label> = automaton
        .edges
        .iter()
        .filter(|edge| edge.source() == state)
        .map(|edge| &edge.label)
        .collect();
    let problem = match event {
        Some(event) => format!("{name} has no edge for {}", quote(inquiry.word.name(event))),
        None if labels.contains(&Label::End) => {
            return format!("the `$` edge from {name} leads to a state that is not accepting");
        }
        None if automaton.has_end_edge() => format!("the run is in {name}, which has no `$` edge"),
        None => format!("the run is in {name}, which is not accepting"),
    };
    let mut wanted: Vec<String> = labels
        .iter()
        .take(SHOWN_LABELS)
        .map(|label| match label {
            Label::AnyBut(_) => quote(&write_label(label)),
            _ => quote(label.as_str()),
        })
        .collect();
    if labels.len() > wanted.len() {
        wanted.push("others".to_owned());
    }
    if wanted.is_empty() {
        problem
    } else {
        format!("{problem}; it waits for {}", wanted.join(" or "))
    }
}
