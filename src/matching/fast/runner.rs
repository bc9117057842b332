//! Running one trial, which reads forward from a start until no configuration is left.
//!
//! A trial begins as a [`SingleRun`] where it can. It changes to a set of configurations when the run
//! forks, and back whenever the set is down to one.

use super::configurations::Configurations;
use super::program::Program;
use super::single_run::{SingleRun, Stop};
use super::window::Window;
use crate::error::Result;
use crate::matching::trial::{Ending, Skip, Skips, Stats, Trial};
use crate::model::{StateId, Symbol, Zone};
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
    single_initial: Option<StateId>,
    pub stats: Stats,
}

impl Runner {
    pub fn new(program: &Program) -> Runner {
        let (set, scratch, machine) = (
            program.no_configurations(),
            program.no_configurations(),
            program.machine(),
        );
        let single_initial = machine
            .initial
            .first()
            .copied()
            .filter(|_| !program.table().is_empty());
        Runner {
            set,
            scratch,
            symbols: Vec::new(),
            single_initial,
            stats: Stats::default(),
        }
    }

    /// Looks up the names that a word has gained. It must come before any trial on them.
    pub fn learn_names(&mut self, program: &Program, names: &[String]) {
        self.symbols
            .extend(program.symbols(&names[self.symbols.len()..]));
    }

    /// Runs the trial whose first event is `first`. It adds its zones, except those that end after
    /// the window's last event.
    #[inline(always)]
    pub fn trial(
        &mut self,
        program: &Program,
        window: &Window<'_>,
        first: usize,
        skips: Option<&Skips>,
        zones: &mut Vec<Zone>,
    ) -> Result<Trial> {
        self.stats.trials += 1;
        let (gap, before) = (window.start_gap(first), zones.len());
        if gap.is_empty() || (self.single_initial.is_none() && program.machine().initial.is_empty())
        {
            return Ok(Trial {
                first,
                read: 0,
                ending: Ending::NoStart,
                zones: 0,
                skip: Skip::ONE,
            });
        }
        let mut from = first;
        if let Some(state) = self.single_initial {
            let mut run = SingleRun::begin(state, gap);
            from = match run.follow(program, &self.symbols, window, first, zones) {
                Stop::Stuck(at) => {
                    let read = at + 1 - first;
                    self.stats.events_read += read as u64;
                    let skip = match skips {
                        Some(skips) => skips.after([run.state], || self.symbol(window, at), read),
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
                Stop::EndOfWord => window.times.len(),
            };
            self.become_set(program, &run);
        } else {
            program.begin(&mut self.set, gap);
        }
        let trial = self.finish_trial(program, window, first..from, skips, zones)?;
        Ok(Trial {
            zones: zones.len() - before,
            ..trial
        })
    }

    /// Runs the rest of a trial whose set has read the events `done`.
    #[inline(never)]
    fn finish_trial(
        &mut self,
        program: &Program,
        window: &Window<'_>,
        done: Range<usize>,
        skips: Option<&Skips>,
        zones: &mut Vec<Zone>,
    ) -> Result<Trial> {
        self.stats.events_read += done.len() as u64;
        let (past, ending) = self.read(program, window, done.end, zones)?;
        let (read, states) = (
            past - done.start,
            self.set.iter().map(|configuration| configuration.state),
        );
        let skip = skips.map_or(Skip::ONE, |skips| {
            skips.after(states, || self.symbol(window, past - 1), read)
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
        window: &Window<'_>,
        first: usize,
        zones: &mut Vec<Zone>,
    ) -> Result<(usize, Ending)> {
        let (times, mut at) = (window.times, first);
        let (past, ending) = loop {
            if at == times.len() {
                break (at, Ending::EndOfWord);
            }
            let symbol = self.symbol(window, at);
            if !program.step(&mut self.set, &mut self.scratch, symbol, times[at])? {
                break (at + 1, Ending::Stuck);
            }
            at += 1;
            let Some(&next) = times.get(at) else { continue };
            let end = window.ties.end_gap(times[at - 1], Some(next));
            program.close_cell(&self.set, end, zones);

            let single = self
                .set
                .iter()
                .next()
                .filter(|_| self.set.is_single())
                .and_then(|only| SingleRun::of(only, program));
            if let Some(mut run) = single {
                let stop = run.follow(program, &self.symbols, window, at, zones);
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
    fn symbol(&self, window: &Window<'_>, event: usize) -> Symbol {
        self.symbols[window.labels[event] as usize]
    }

    #[inline(never)]
    fn become_set(&mut self, program: &Program, run: &SingleRun) {
        self.set.clear();
        self.set
            .insert(run.configuration(program.machine().clocks.len()));
    }
}
