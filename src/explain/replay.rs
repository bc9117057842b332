//! One step of a trial, played again for the page's stepper.
//!
//! A search keeps no configurations, so the trials in view are run again from their starts. A frame
//! shows their configurations before and after one event, and the edges that were taken or blocked.
//!
//! The matchers prune: they fold into each guard the deadlines that lie ahead, and so drop a run as
//! soon as it can no longer accept. A replay keeps the two things apart. An edge is taken by its own
//! guard, as in the plain algorithm, and a run that the matchers would drop is then marked as pruned.

use crate::error::Result;
use crate::matching::{Configuration, Configurations, Move, Program};
use crate::model::{EdgeId, Interval, Semantics, StateId, Symbol, Time, Word, Zone};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;

/// The most rows, and the most blocked edges, in a frame.
const SHOWN: usize = 40;
/// The most configurations that a plain trial steps after pruning has ended the real one.
const LOOK_AHEAD: usize = 2000;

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

/// What one event did to some trials.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Frame {
    pub before: Vec<Row>,
    pub after: Vec<Row>,
    /// How many configurations there are afterwards, shown or not.
    pub alive: usize,
    /// The configurations that the event led to, but from which no run can accept.
    pub pruned: Vec<Row>,
    pub taken: Vec<EdgeId>,
    /// The edges with the right label whose guard holds for no t that is left.
    pub blocked: Vec<EdgeId>,
    /// The zones that end in the gap before the event, and those that end in the gap after it.
    pub zones_before: Vec<Zone>,
    pub zones_after: Vec<Zone>,
}

/// What a trial does without pruning, which is where an explanation of its segments ends too.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct PlainTrial {
    pub first: usize,
    /// How many events it reads, the one that stops it included.
    pub read: usize,
    /// Whether no run survives the last of them. If not, the word or the look-ahead has run out.
    pub is_stuck: bool,
    /// The event at which pruning ends the trial, if some run can read that event.
    pub pruned_at: Option<usize>,
    /// The edges that any of its runs takes.
    pub edges: Vec<EdgeId>,
}

/// The trials of one program on one word.
pub struct Replay<'a> {
    pruning: &'a Program,
    plain: Program,
    word: &'a Word,
    semantics: Semantics,
    symbols: Vec<Symbol>,
}

impl<'a> Replay<'a> {
    pub fn new(program: &'a Program, word: &'a Word, semantics: Semantics) -> Replay<'a> {
        Replay {
            pruning: program,
            plain: Program::keeping_doomed_runs(program.machine()),
            word,
            semantics,
            symbols: program.symbols(word.names()),
        }
    }

    fn symbol(&self, event: usize) -> Symbol {
        self.symbols[self.word.labels()[event] as usize]
    }

    /// Plays the trials at `firsts` up to `event`, which may be the word's length, and then over it.
    pub fn frame(&self, firsts: impl IntoIterator<Item = usize>, event: usize) -> Frame {
        let Replay {
            plain,
            word,
            semantics,
            ..
        } = self;
        let (mut set, mut scratch) = (plain.no_configurations(), plain.no_configurations());
        let mut frame = Frame::default();
        'trials: for first in firsts {
            plain.begin(&mut set, semantics.start_gap(word, first));
            for earlier in first..event {
                if !self.step(&mut set, &mut scratch, earlier) {
                    continue 'trials;
                }
            }
            let before = word.time_before(event);
            add_rows(plain, &set, first, before, &mut frame.before);
            if first < event {
                plain.close_cell(
                    &set,
                    semantics.end_gap(word, event),
                    &mut frame.zones_before,
                );
            } else {
                let until = word.times().get(event).copied().or(semantics.end);
                plain.close_eventless_cell(before, until, &mut frame.zones_before);
            }
            let Some(&time) = word.times().get(event) else {
                continue;
            };

            for from in set.iter() {
                for edge in plain.moves(from.state, self.symbol(event)) {
                    let is_pruned = !self.survives(from, edge, event, &mut scratch);
                    scratch.clear();
                    if !plain.take(from, edge, time, &mut scratch) {
                        note(&mut frame.blocked, edge.edge);
                        continue;
                    }
                    note(&mut frame.taken, edge.edge);
                    if is_pruned {
                        add_rows(plain, &scratch, first, time, &mut frame.pruned);
                    }
                }
            }
            if self.step(&mut set, &mut scratch, event) {
                frame.alive += set.len();
                add_rows(plain, &set, first, time, &mut frame.after);
                plain.close_cell(
                    &set,
                    semantics.end_gap(word, event + 1),
                    &mut frame.zones_after,
                );
            }
        }
        frame
    }

    /// Whether the matchers would let `from` take this move. It leaves something in `spare`.
    fn survives(
        &self,
        from: Configuration<'_>,
        edge: &Move,
        event: usize,
        spare: &mut Configurations,
    ) -> bool {
        spare.clear();
        let mut moves = self.pruning.moves(from.state, self.symbol(event));
        moves.any(|own| {
            own.edge == edge.edge
                && self
                    .pruning
                    .take(from, own, self.word.times()[event], spare)
        })
    }

    /// As [`Program::step`] for the plain program, but without the runs that the matchers prune.
    fn step(&self, set: &mut Configurations, next: &mut Configurations, event: usize) -> bool {
        let (time, mut spare) = (self.word.times()[event], self.plain.no_configurations());
        next.clear();
        for from in set.iter() {
            for edge in self.plain.moves(from.state, self.symbol(event)) {
                if self.survives(from, edge, event, &mut spare) {
                    self.plain.take(from, edge, time, next);
                }
            }
        }
        if next.is_empty() {
            return false;
        } else if next.len() > 1 {
            self.plain.forget(next, time);
        }
        set.clear();
        BTreeSet::from_iter(next.iter())
            .into_iter()
            .for_each(|distinct| set.insert(distinct));
        true
    }

    /// The trial at `first` without pruning. Once pruning has ended it, it could go on to the end of
    /// the word, so it is then followed only for a while.
    pub fn plain_trial(&self, first: usize) -> Result<PlainTrial> {
        let Replay {
            plain,
            pruning,
            word,
            semantics,
            ..
        } = self;
        let [mut set, mut kept, mut scratch] = std::array::from_fn(|_| plain.no_configurations());
        plain.begin(&mut set, semantics.start_gap(word, first));
        pruning.begin(&mut kept, semantics.start_gap(word, first));
        let (mut edges, mut pruned_at) = (BTreeSet::new(), None);
        let (mut past, mut is_stuck, mut work) = (first, false, 0);
        while past < word.len() && !set.is_empty() && !is_stuck && work < LOOK_AHEAD {
            let (symbol, time) = (self.symbol(past), word.times()[past]);
            for from in set.iter() {
                scratch.clear();
                let moves = plain.moves(from.state, symbol);
                let taken = moves.filter(|edge| plain.take(from, edge, time, &mut scratch));
                edges.extend(taken.map(|taken| taken.edge));
            }
            is_stuck = !plain.step(&mut set, &mut scratch, symbol, time)?;
            if pruned_at.is_some() {
                work += set.len();
            } else if !is_stuck && !pruning.step(&mut kept, &mut scratch, symbol, time)? {
                pruned_at = Some(past);
            }
            past += 1;
        }
        Ok(PlainTrial {
            first,
            read: past - first,
            is_stuck,
            pruned_at,
            edges: edges.into_iter().collect(),
        })
    }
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
