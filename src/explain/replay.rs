//! One step of a trial, played again for the page's stepper.
//!
//! A search keeps no configurations, so the trials in view are run again from their starts. A frame
//! shows their configurations before and after one event, and the edges that were taken or blocked.

use super::runs::can_hold;
use crate::error::Result;
use crate::matching::{Configurations, Program};
use crate::model::{EdgeId, Interval, Semantics, StateId, Time, Word, Zone};
use serde::{Deserialize, Serialize};

/// The most rows, and the most blocked edges, in a frame.
const SHOWN: usize = 40;

/// A configuration.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Row {
    /// The first event of its trial.
    pub first: usize,
    pub state: StateId,
    /// The clocks that have been reset and can still meet a guard, with the time of the reset, or
    /// `None` where that is so long ago that it makes no difference.
    pub resets: Vec<(String, Option<Time>)>,
    pub start: Interval,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Obstacle {
    /// The guard holds for no t that is left.
    Guard,
    /// The guard holds, but no run can accept afterwards.
    Doomed,
}

/// An edge with the right label that was not taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Blocked {
    pub edge: EdgeId,
    pub obstacle: Obstacle,
}

/// What one event did to some trials.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Frame {
    pub before: Vec<Row>,
    pub after: Vec<Row>,
    /// How many configurations there are afterwards, shown or not.
    pub alive: usize,
    pub taken: Vec<EdgeId>,
    pub blocked: Vec<Blocked>,
    /// The zones that end in the gap before the event, and those that end in the gap after it.
    pub zones_before: Vec<Zone>,
    pub zones_after: Vec<Zone>,
}

/// Plays the trials at `firsts` up to `event`, which may be the word's length, and then over it.
pub fn replay(
    program: &Program,
    word: &Word,
    semantics: Semantics,
    firsts: impl IntoIterator<Item = usize>,
    event: usize,
) -> Result<Frame> {
    let symbols = program.symbols(word.names());
    let symbol = |event: usize| symbols[word.labels()[event] as usize];
    let (mut set, mut scratch) = (program.no_configurations(), program.no_configurations());
    let mut frame = Frame::default();
    'trials: for first in firsts {
        program.begin(&mut set, semantics.start_gap(word, first));
        for earlier in first..event {
            if !program.step(
                &mut set,
                &mut scratch,
                symbol(earlier),
                word.times()[earlier],
            )? {
                continue 'trials;
            }
        }
        add_rows(
            program,
            &set,
            first,
            word.time_before(event),
            &mut frame.before,
        );
        if first < event {
            program.close_cell(
                &set,
                semantics.end_gap(word, event),
                &mut frame.zones_before,
            );
        } else {
            let until = word.times().get(event).copied().or(semantics.end);
            program.close_eventless_cell(word.time_before(event), until, &mut frame.zones_before);
        }
        let Some(&time) = word.times().get(event) else {
            continue;
        };

        for from in set.iter() {
            for transition in program.machine().transitions[from.state]
                .iter()
                .filter(|transition| transition.reads(symbol(event)))
            {
                scratch.clear();
                let taken = program
                    .moves(from.state, symbol(event))
                    .find(|taken| taken.edge == transition.edge);
                if taken.is_some_and(|taken| program.take(from, taken, time, &mut scratch)) {
                    note(&mut frame.taken, transition.edge);
                } else {
                    let holds = can_hold(from, &transition.guard, Interval::point(time));
                    note(
                        &mut frame.blocked,
                        Blocked {
                            edge: transition.edge,
                            obstacle: if holds {
                                Obstacle::Doomed
                            } else {
                                Obstacle::Guard
                            },
                        },
                    );
                }
            }
        }
        if program.step(&mut set, &mut scratch, symbol(event), time)? {
            frame.alive += set.len();
            add_rows(program, &set, first, time, &mut frame.after);
            program.close_cell(
                &set,
                semantics.end_gap(word, event + 1),
                &mut frame.zones_after,
            );
        }
    }
    Ok(frame)
}

/// The edges that any run of the trial at `first` takes.
pub fn trial_edges(
    program: &Program,
    word: &Word,
    semantics: Semantics,
    first: usize,
) -> Result<Vec<EdgeId>> {
    let symbols = program.symbols(word.names());
    let (mut set, mut scratch) = (program.no_configurations(), program.no_configurations());
    let mut edges = std::collections::BTreeSet::new();
    program.begin(&mut set, semantics.start_gap(word, first));
    for (&label, &time) in word.labels().iter().zip(word.times()).skip(first) {
        for from in set.iter() {
            scratch.clear();
            let taken = program
                .moves(from.state, symbols[label as usize])
                .filter(|taken| program.take(from, taken, time, &mut scratch));
            edges.extend(taken.map(|taken| taken.edge));
        }
        if !program.step(&mut set, &mut scratch, symbols[label as usize], time)? {
            break;
        }
    }
    Ok(edges.into_iter().collect())
}

fn note<T: PartialEq>(list: &mut Vec<T>, item: T) {
    if list.len() < SHOWN && !list.contains(&item) {
        list.push(item);
    }
}

fn add_rows(program: &Program, set: &Configurations, first: usize, now: Time, rows: &mut Vec<Row>) {
    for from in set.iter().take(SHOWN - rows.len()) {
        let horizons = program.bounds().horizons(from.state);
        let clocks = program
            .machine()
            .clocks
            .enumerate()
            .filter(|&(clock, _)| program.bounds().matters(from.state, clock));
        let resets = clocks.filter_map(|(clock, name)| {
            let reset = from.reset(clock)?;
            // `Program::forget` may have changed the reset time of a clock that is past its horizon.
            let forgotten = 2 * (now.ticks() - reset.ticks()) > horizons[clock.index()];
            Some((name.clone(), (!forgotten).then_some(reset)))
        });
        rows.push(Row {
            first,
            state: from.state,
            resets: resets.collect(),
            start: from.start,
        });
    }
}
