//! The fast path of a trial: while only one configuration is alive, it follows a table.
//! It hands over to [`Program::step`] as soon as two moves are possible.

use super::cell::drop_included;
use super::configurations::{Configuration, NOT_RESET};
use super::hops::{Hop, Hops, Kind, SLOTS};
use super::program::Program;
use super::window::Window;
use crate::model::{Interval, NameId, Symbol, Time, Zone};

#[derive(Clone, Copy, Debug)]
pub(super) struct LoneRun {
    pub state: usize,
    /// Its row in the table of hops, when it sets out.
    row: usize,
    start: Interval,
    resets: [i64; SLOTS],
}

/// Why a lone run stopped, at which event.
pub(super) enum Stop {
    Stuck(usize),
    /// The table cannot tell what this event does.
    Forks(usize),
    EndOfWord,
}

impl LoneRun {
    /// In the one initial state, which has the first row.
    #[inline(always)]
    pub fn begin(state: usize, start: Interval) -> LoneRun {
        LoneRun {
            state,
            row: 0,
            start,
            resets: [NOT_RESET; SLOTS],
        }
    }

    /// `None` if the table has no row for it.
    pub fn of(configuration: Configuration<'_>, program: &Program) -> Option<LoneRun> {
        let row = program.hops().row_of(program, configuration)?;
        let mut run = LoneRun {
            row,
            ..LoneRun::begin(configuration.state, configuration.start)
        };
        run.resets[..configuration.resets.len()].copy_from_slice(configuration.resets);
        Some(run)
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
        window: &Window<'_>,
        first: usize,
        zones: &mut Vec<Zone>,
    ) -> Stop {
        let (times, labels, hops) = (
            window.times,
            &window.labels[..window.times.len()],
            program.hops(),
        );
        let (mut row, mut at) = (self.row, first);
        while at < times.len() {
            let mut hop = &hops.table[row + symbols[labels[at] as usize] as usize];
            if hop.kind != Kind::Free {
                let now = 2 * times[at].ticks();
                match hop.kind {
                    Kind::Guarded => match hop.allows(self.start, &self.resets, now) {
                        Some(start) => self.start = start,
                        None => return Stop::Stuck(at),
                    },
                    Kind::FreeAndOther => {
                        let other = &hops.others[hop.other as usize];
                        if other.allows(self.start, &self.resets, now).is_some() {
                            return Stop::Forks(at);
                        } else if hop.row as usize == row && hop.exits == 0 {
                            at = self.wait(other, labels, times, at);
                        }
                    }
                    Kind::Several => match self.choose(hops, hop, now) {
                        Choice::One(chosen) => hop = chosen,
                        Choice::None => return Stop::Stuck(at),
                        Choice::Many => return Stop::Forks(at),
                    },
                    Kind::Never => return Stop::Stuck(at),
                    Kind::General => return Stop::Forks(at),
                    Kind::Free | Kind::Resetting => {}
                }
                hop.reset(&mut self.resets, now);
            }
            (self.state, row) = (hop.to as usize, hop.row as usize);
            at += 1;
            if hop.exits != 0 && at < times.len() {
                let end = Interval::end_gap(times[at - 1], Some(times[at]));
                match hop.exits {
                    Hop::UNGUARDED => zones.extend(Zone::whole_cell(self.start, end)),
                    exits => self.close_cell(program, exits, end, zones),
                }
            }
        }
        Stop::EndOfWord
    }

    /// In a free loop: the last of the events from `at` on that have its label, and do not allow `other`.
    #[inline(never)]
    fn wait(&self, other: &Hop, labels: &[NameId], times: &[Time], at: usize) -> usize {
        let later = labels[at + 1..].iter().zip(&times[at + 1..]);
        let waits = |&(&label, time): &(&NameId, &Time)| {
            label == labels[at]
                && other
                    .allows(self.start, &self.resets, 2 * time.ticks())
                    .is_none()
        };
        at + later.take_while(waits).count()
    }

    /// Of several hops on one symbol, takes the guard of the only one that is allowed.
    #[inline(always)]
    fn choose<'a>(&mut self, hops: &'a Hops, mut hop: &'a Hop, now: i64) -> Choice<'a> {
        let mut chosen = None;
        loop {
            if let Some(start) = hop.allows(self.start, &self.resets, now)
                && chosen.replace((hop, start)).is_some()
            {
                return Choice::Many;
            }
            match (hop.other, chosen) {
                (0, None) => return Choice::None,
                (0, Some((chosen, start))) => {
                    self.start = start;
                    return Choice::One(chosen);
                }
                (other, _) => hop = &hops.others[other as usize],
            }
        }
    }

    #[inline(always)]
    fn close_cell(&self, program: &Program, exits: u32, end: Interval, zones: &mut Vec<Zone>) {
        match program.hops().exits.get(exits as usize) {
            Some(exit) => {
                if let Some(zone) = exit.zone(self.start, &self.resets, end) {
                    zones.push(zone);
                }
            }
            None => self.close_cell_generally(program, end, zones),
        }
    }

    #[cold]
    fn close_cell_generally(&self, program: &Program, end: Interval, zones: &mut Vec<Zone>) {
        let cell = zones.len();
        program.exit(self.configuration(SLOTS), end, zones);
        drop_included(zones, cell);
    }
}

enum Choice<'a> {
    None,
    One(&'a Hop),
    Many,
}
