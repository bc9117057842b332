//! The fast path of a trial: while only one configuration is alive, it stays in registers.
//!
//! It is built from the same parts as [`Program::step`], to which it hands over as soon as two
//! moves are possible.

use super::configurations::{Configuration, NOT_RESET};
use super::program::{Program, drop_included};
use super::window::Window;
use crate::model::{Interval, Symbol, Zone};

/// The most clocks that the fast path takes.
pub(super) const CLOCKS: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(super) struct LoneRun {
    pub state: usize,
    start: Interval,
    resets: [i64; CLOCKS],
}

/// Why a lone run stopped, at which event.
pub(super) enum Stop {
    Stuck(usize),
    Forks(usize),
    EndOfWord,
}

impl LoneRun {
    #[inline(always)]
    pub fn begin(state: usize, start: Interval) -> LoneRun {
        LoneRun {
            state,
            start,
            resets: [NOT_RESET; CLOCKS],
        }
    }

    pub fn of(configuration: Configuration<'_>) -> LoneRun {
        let mut run = LoneRun::begin(configuration.state, configuration.start);
        run.resets[..configuration.resets.len()].copy_from_slice(configuration.resets);
        run
    }

    #[inline(always)]
    pub fn configuration(&self, clocks: usize) -> Configuration<'_> {
        Configuration {
            state: self.state,
            start: self.start,
            resets: &self.resets[..clocks],
        }
    }

    /// Reads from `first` on, and closes the cell after each event but the window's last.
    #[inline(always)]
    pub fn follow(
        &mut self,
        program: &Program,
        symbols: &[Symbol],
        window: Window<'_>,
        first: usize,
        zones: &mut Vec<Zone>,
    ) -> Stop {
        let (times, labels) = (window.times, &window.labels[..window.times.len()]);
        for at in first..times.len() {
            let now = 2 * times[at].ticks();
            let mut chosen = None;
            for own in program.moves(self.state, symbols[labels[at] as usize]) {
                if let Some(start) = own.allows(self.start, &self.resets, now)
                    && chosen.replace((own, start)).is_some()
                {
                    return Stop::Forks(at);
                }
            }
            let Some((taken, start)) = chosen else {
                return Stop::Stuck(at);
            };
            (self.state, self.start) = (taken.to, start);
            taken.reset(&mut self.resets, now);
            if taken.may_end && at + 1 < times.len() {
                let cell = zones.len();
                program.exit(
                    self.configuration(CLOCKS),
                    Interval::end_gap(times[at], Some(times[at + 1])),
                    zones,
                );
                drop_included(zones, cell);
            }
        }
        Stop::EndOfWord
    }
}
