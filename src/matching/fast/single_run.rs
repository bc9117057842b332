//! The fast path of a trial, for as long as it has exactly one configuration.
//!
//! That configuration lives in local variables, and each event costs one look-up in the transition
//! table. As soon as two moves are possible the run stops, and the trial goes on with a set.

use super::configurations::{Configuration, NOT_RESET};
use super::program::Program;
use super::transition_table::{Action, Entry, Exits, Resets, RowId, SLOTS, TransitionTable};
use super::window::Window;
use crate::model::{Interval, NameId, StateId, Symbol, Ties, Time, Zone};

#[derive(Clone, Copy, Debug)]
pub(super) struct SingleRun {
    pub state: StateId,
    /// Its row in the transition table when it sets out.
    first_row: RowId,
    start: Interval,
    resets: Resets,
}

/// Why a single run stopped.
pub(super) enum Stop {
    /// No move was possible at this event.
    Stuck(usize),
    /// The table cannot tell what this event does, and the run has not read it.
    Forks(usize),
    EndOfWord,
}

/// How many of several moves are possible.
enum Choice<'a> {
    None,
    /// The move, and the values of t that allow it.
    One(&'a Entry, Interval),
    Many,
}

impl SingleRun {
    /// A run in the machine's one initial state, with t in `start`.
    #[inline(always)]
    pub fn begin(state: StateId, start: Interval) -> SingleRun {
        SingleRun {
            state,
            first_row: TransitionTable::FIRST_ROW,
            start,
            resets: [NOT_RESET; SLOTS],
        }
    }

    /// The run that goes on from `configuration`, if the table has a row for it.
    pub fn of(configuration: Configuration<'_>, program: &Program) -> Option<SingleRun> {
        let mut run = SingleRun {
            first_row: program.table().row_of(program.bounds(), configuration)?,
            ..SingleRun::begin(configuration.state, configuration.start)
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
        let (times, table) = (window.times, program.table());
        let (labels, entry_of) = (&window.labels[..times.len()], table.entries());
        let (mut row, mut at) = (self.first_row, first);
        while at < times.len() {
            let mut entry = entry_of(row, symbols[labels[at] as usize]);
            if !matches!(entry.action, Action::Free) {
                let now = 2 * times[at].ticks();
                match entry.action {
                    Action::Free | Action::Resetting => {}
                    Action::Guarded => match entry.allows(self.start, &self.resets, now) {
                        Some(start) => self.start = start,
                        None => return Stop::Stuck(at),
                    },
                    Action::FreeOrOther { other } => {
                        let other = table.alternative(other);
                        if other.allows(self.start, &self.resets, now).is_some() {
                            return Stop::Forks(at);
                        } else if entry.row == row && matches!(entry.exits, Exits::None) {
                            at = self.wait(other, labels, times, at);
                        }
                    }
                    Action::Several { first, count } => {
                        match self.choose(table.alternatives(first, count), now) {
                            Choice::One(chosen, start) => (entry, self.start) = (chosen, start),
                            Choice::None => return Stop::Stuck(at),
                            Choice::Many => return Stop::Forks(at),
                        }
                    }
                    Action::Stuck => return Stop::Stuck(at),
                    Action::General => return Stop::Forks(at),
                }
                entry.reset(&mut self.resets, now);
            }
            (self.state, row) = (entry.to, entry.row);
            let read = at;
            at += 1;
            if !matches!(entry.exits, Exits::None) && at < times.len() {
                let end = Interval::end_gap(times[read], Some(times[at]));
                match entry.exits {
                    _ if end.is_empty() => self.close_cell_on_a_tie(program, window, at, zones),
                    Exits::Unguarded => zones.push(Zone::whole_cell(self.start, end)),
                    Exits::Guarded(exit) => {
                        let exit = table.guarded_exit(exit);
                        if let Some(zone) = exit.zone(self.start, &self.resets, end) {
                            zones.push(zone);
                        }
                    }
                    Exits::None | Exits::General => self.close_cell(program, end, zones),
                }
            }
        }
        Stop::EndOfWord
    }

    /// Runs through a loop that changes nothing. The event `at` has taken the loop, and so do the
    /// events after it while they have its label and `other` stays impossible. Returns the last one.
    #[inline(never)]
    fn wait(&self, other: &Entry, labels: &[NameId], times: &[Time], at: usize) -> usize {
        let later = labels[at + 1..].iter().zip(&times[at + 1..]);
        let waits = |&(&label, time): &(&NameId, &Time)| {
            label == labels[at]
                && (other.allows(self.start, &self.resets, 2 * time.ticks())).is_none()
        };
        at + later.take_while(waits).count()
    }

    #[inline(always)]
    fn choose<'a>(&self, alternatives: &'a [Entry], now: i64) -> Choice<'a> {
        let mut choice = Choice::None;
        for entry in alternatives {
            if let Some(start) = entry.allows(self.start, &self.resets, now) {
                match choice {
                    Choice::None => choice = Choice::One(entry, start),
                    _ => return Choice::Many,
                }
            }
        }
        choice
    }

    /// Adds the zones that end in the empty gap before `event`. There are none unless ties are ordered.
    #[inline(always)]
    fn close_cell_on_a_tie(
        &self,
        program: &Program,
        window: &Window<'_>,
        event: usize,
        zones: &mut Vec<Zone>,
    ) {
        if window.ties == Ties::Ordered {
            self.close_cell(program, window.end_gap(event), zones);
        }
    }

    /// Adds the zones of a cell in the general way, without the table.
    #[cold]
    fn close_cell(&self, program: &Program, end: Interval, zones: &mut Vec<Zone>) {
        let alone = std::iter::once(self.configuration(SLOTS));
        program.add_cell(alone, end, Interval::NON_NEGATIVE, zones);
    }
}
