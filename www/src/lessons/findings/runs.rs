//! Single runs, with their clocks: as graphs, and as the two timelines of a timing clash.

use super::{Inputs, shifted};
use serde::{Deserialize, Serialize};
use std::ops::Range;
use tickmatch::internals::error::Result;
use tickmatch::internals::model::{Edge, Interval, Time};

/// One clock along the run on the interval.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Gauge {
    pub clock: String,
    /// When it was 0: at t, and at each reset.
    pub zeros: Vec<Time>,
    /// Where the run ended.
    pub until: Time,
    pub readings: Vec<Reading>,
}

/// A guard's look at a clock.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Reading {
    pub time: Time,
    pub value: Time,
    pub guard: String,
    pub allowed: Interval,
}

pub(super) fn gauges(inputs: &Inputs<'_>) -> Result<Vec<Gauge>> {
    let (setup, automaton) = (inputs.setup, &inputs.setup.automaton);
    let run = inputs.explain(setup.start, setup.end)?;
    let failure = run.failure.as_ref();
    let until = (failure.and_then(|failure| failure.event)).map_or(setup.end, |at| setup.time(at));
    let taken = run.steps.iter().map(|step| (step.edge, step.time, true));
    let tried = taken.chain(failure.map(|failure| (failure.edge, until, false)));
    let tried: Vec<(&Edge, Time, bool)> = tried
        .filter_map(|(edge, time, is_taken)| Some((&automaton[edge?], time, is_taken)))
        .collect();
    let gauge = |clock: &String| {
        let (mut zeros, mut readings) = (vec![setup.start], Vec::new());
        for &(edge, time, is_taken) in &tried {
            let value = Time::from_ticks(time.ticks() - zeros[zeros.len() - 1].ticks());
            let guard = edge.guard.iter().filter(|part| part.clock == *clock);
            readings.extend(guard.map(|part| Reading {
                time,
                value,
                guard: part.to_string(),
                allowed: part.values(),
            }));
            zeros.extend((is_taken && edge.resets.contains(clock)).then_some(time));
        }
        Gauge {
            clock: clock.clone(),
            zeros,
            until,
            readings,
        }
    };
    Ok(run.clocks.iter().map(gauge).collect())
}

/// A run along the edges of an automaton whose states lie in a row.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Lane {
    pub start: Time,
    /// The events that it has to read.
    pub events: Range<usize>,
    pub windows: Vec<Window>,
    /// Whether the engine's run reads them all.
    pub fits: bool,
}

/// The times at which a guard lets an event come.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Window {
    pub event: usize,
    pub guard: String,
    /// The event that last reset the guard's clock, and when that clock was 0.
    pub reset: Option<usize>,
    pub since: Time,
    pub times: Interval,
}

/// The run of a match from the first event, and that of the setup's trial.
pub(super) fn lanes(inputs: &Inputs<'_>) -> Result<Vec<Lane>> {
    let setup = inputs.setup;
    let lane = |start: Time, first: usize| {
        let edges = &setup.automaton.edges;
        let count = (setup.events.len() - first).min(edges.len() - 1);
        let mut windows = Vec::new();
        for (offset, edge) in edges.iter().enumerate().take(count) {
            for part in &edge.guard {
                let reset =
                    (edges[..offset].iter()).rposition(|edge| edge.resets.contains(&part.clock));
                let since = reset.map_or(start, |reset| setup.time(first + reset));
                windows.push(Window {
                    event: first + offset,
                    guard: part.to_string(),
                    reset: reset.map(|reset| first + reset),
                    since,
                    times: shifted(part.values(), since.ticks()),
                });
            }
        }
        let run = inputs.explain(start, Time::from_ticks(setup.span.ticks() + 1))?;
        Ok(Lane {
            start,
            events: first..first + count,
            windows,
            fits: run.steps.len() >= count,
        })
    };
    let runs = [(Time::ZERO, 0), (setup.start, setup.trial.unwrap_or(0))];
    runs.map(|(start, first)| lane(start, first))
        .into_iter()
        .collect()
}
