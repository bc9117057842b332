//! Running one trial: reading forward from a start until no configuration is left.

use super::cell::drop_included;
use super::configurations::Configurations;
use super::lone_run::{LoneRun, Stop};
use super::program::Program;
use super::trial::{Ending, Skip, Skips, Stats, Trial};
use super::window::Window;
use crate::error::Result;
use crate::model::{Interval, Symbol, Zone};
use std::ops::Range;

/// Runs trials, and keeps its buffers between them.
#[derive(Clone, Debug)]
pub(super) struct Runner {
    /// The configurations of a trial that has reached the end of the window.
    pub set: Configurations,
    scratch: Configurations,
    /// The symbol of each name of the word.
    pub symbols: Vec<Symbol>,
    /// The initial state, if there is just one and trials can begin on the fast path.
    lone_start: Option<usize>,
    pub stats: Stats,
}

impl Runner {
    pub fn new(program: &Program) -> Runner {
        let (set, scratch, machine) = (
            program.no_configurations(),
            program.no_configurations(),
            program.machine(),
        );
        let lone_start = machine
            .initial
            .first()
            .copied()
            .filter(|_| !program.hops().table.is_empty());
        Runner {
            set,
            scratch,
            symbols: Vec::new(),
            lone_start,
            stats: Stats::default(),
        }
    }

    /// Looks up the names that a word has gained. It must come before any trial on them.
    pub fn learn_names(&mut self, program: &Program, names: &[String]) {
        self.symbols
            .extend(program.symbols(&names[self.symbols.len()..]));
    }

    /// Adds the zones that hold no event and start in the gap before `first`, which may be the
    /// window's length.
    #[inline(always)]
    pub fn eventless(program: &Program, word: &Window<'_>, first: usize, zones: &mut Vec<Zone>) {
        let (cell, end) = (
            zones.len(),
            Interval::end_gap(word.time_before(first), word.times.get(first).copied()),
        );
        program
            .initial(word.start_gap(first))
            .for_each(|from| program.exit(from, end, zones));
        drop_included(zones, cell);
    }

    /// The trial at `first`. It adds its zones, but for those that end after the window's last event.
    #[inline(always)]
    pub fn trial(
        &mut self,
        program: &Program,
        word: &Window<'_>,
        first: usize,
        skips: Option<&Skips>,
        zones: &mut Vec<Zone>,
    ) -> Result<Trial> {
        self.stats.trials += 1;
        let (gap, before) = (word.start_gap(first), zones.len());
        if gap.is_empty() || (self.lone_start.is_none() && program.machine().initial.is_empty()) {
            return Ok(Trial {
                first,
                read: 0,
                ending: Ending::NoStart,
                zones: 0,
                skip: Skip::ONE,
            });
        }
        let mut from = first;
        if let Some(state) = self.lone_start {
            let mut run = LoneRun::begin(state, gap);
            from = match run.follow(program, &self.symbols, word, first, zones) {
                Stop::Stuck(at) => {
                    let read = at + 1 - first;
                    self.stats.events_read += read as u64;
                    let skip = match skips {
                        Some(skips) => skips.after([run.state], || self.symbol(word, at), read),
                        None => Skip::ONE,
                    };
                    return Ok(Trial {
                        first,
                        read,
                        ending: Ending::Stuck,
                        zones: zones.len() - before,
                        skip,
                    });
                }
                Stop::Forks(at) => at,
                Stop::EndOfWord => word.times.len(),
            };
            self.become_set(program, &run);
        } else {
            program.begin(&mut self.set, gap);
        }
        let trial = self.finish_trial(program, word, first..from, skips, zones)?;
        Ok(Trial {
            zones: zones.len() - before,
            ..trial
        })
    }

    /// The rest of a trial whose set has read the events `done`.
    #[inline(never)]
    fn finish_trial(
        &mut self,
        program: &Program,
        word: &Window<'_>,
        done: Range<usize>,
        skips: Option<&Skips>,
        zones: &mut Vec<Zone>,
    ) -> Result<Trial> {
        self.stats.events_read += done.len() as u64;
        let (past, ending) = self.read(program, word, done.end, zones)?;
        let (read, states) = (
            past - done.start,
            self.set.iter().map(|configuration| configuration.state),
        );
        let skip = skips.map_or(Skip::ONE, |skips| {
            skips.after(states, || self.symbol(word, past - 1), read)
        });
        Ok(Trial {
            first: done.start,
            read,
            ending,
            zones: 0,
            skip,
        })
    }

    /// Steps the set over the events from `first` on, and closes the cell after each but the
    /// window's last. Returns the index past the last event read; the set is the last that was not empty.
    #[inline(never)]
    pub fn read(
        &mut self,
        program: &Program,
        word: &Window<'_>,
        first: usize,
        zones: &mut Vec<Zone>,
    ) -> Result<(usize, Ending)> {
        let (times, mut at) = (word.times, first);
        let (past, ending) = loop {
            if at == times.len() {
                break (at, Ending::EndOfWord);
            }
            let symbol = self.symbol(word, at);
            if !program.step(&mut self.set, &mut self.scratch, symbol, times[at])? {
                break (at + 1, Ending::Stuck);
            }
            at += 1;
            let Some(&next) = times.get(at) else { continue };
            program.close_cell(
                &self.set,
                Interval::end_gap(times[at - 1], Some(next)),
                zones,
            );

            let lone = self
                .set
                .iter()
                .next()
                .filter(|_| self.set.is_single())
                .and_then(|only| LoneRun::of(only, program));
            if let Some(mut run) = lone {
                let stop = run.follow(program, &self.symbols, word, at, zones);
                self.become_set(program, &run);
                match stop {
                    Stop::Stuck(last) => break (last + 1, Ending::Stuck),
                    Stop::Forks(fork) => at = fork,
                    Stop::EndOfWord => at = times.len(),
                }
            }
        };
        self.stats.events_read += (past - first) as u64;
        Ok((past, ending))
    }

    #[inline(always)]
    fn symbol(&self, word: &Window<'_>, event: usize) -> Symbol {
        self.symbols[word.labels[event] as usize]
    }

    #[inline(never)]
    fn become_set(&mut self, program: &Program, run: &LoneRun) {
        self.set.clear();
        self.set
            .insert(run.configuration(program.machine().clocks.len()));
    }
}
