//! The table that a single run follows, with an entry for each row and symbol.
//!
//! A guard treats a clock that still runs from t differently from one that has been reset: the first
//! narrows the values of t, and the second is compared with a constant. A row of the table is
//! therefore a state *together with* the set of clocks that still run from t. With that known in
//! advance, a guard compiles to one range for the time since t and a few plain comparisons.
//!
//! Entries have a fixed size, so some moves and exits do not fit. The table marks those as general,
//! and the run then takes the slower way through `Program`.

use super::configurations::{Configuration, NOT_RESET};
use super::moves::{Move, Moves};
use crate::analysis::ClockBounds;
use crate::model::{ClockId, ClockSet, Guard, IdVec, Interval, Machine, StateId, Symbol, Zone};

/// The reset times of a single run, in half ticks. There is a slot for each clock and a spare one.
pub(super) type Resets = [i64; SLOTS];
/// It is a power of two, so that taking an index modulo this costs less than a check of its bounds.
pub(super) const SLOTS: usize = 8;
/// An entry with fewer resets than it has room for writes to this slot, which saves a branch.
const SPARE_SLOT: u8 = SLOTS as u8 - 1;
/// How many comparisons an entry holds, and how many resets.
const ROOM: usize = 2;
/// A machine that needs more entries than this, or more rows for one state, gets no table.
const MOST_ENTRIES: usize = 1 << 14;
const MOST_ROWS_OF_A_STATE: usize = 32;

/// A row, named by the position of its first entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct RowId(usize);

/// What a run has to do on a symbol, from the cheapest to the most costly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Action {
    /// Take the entry's move, which has no guard and no reset.
    Free,
    /// Take the entry's move, which has resets and no guard.
    Resetting,
    /// Take the entry's move if its guard holds.
    Guarded,
    /// Take the entry's move, which is free, unless the one alternative is possible too. As a rule
    /// this is a loop that waits for a guard.
    FreeOrOther { other: u16 },
    /// Choose among these alternatives.
    Several { first: u16, count: u16 },
    /// Stop, because no move reads the symbol.
    Stuck,
    /// Leave the table, because some move does not fit in an entry.
    General,
}

/// How a match can end in the state that a move leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Exits {
    None,
    /// There is one exit, and it has no guard.
    Unguarded,
    /// There is one exit, at this position among the table's guarded exits.
    Guarded(u16),
    /// There are several exits, or one that compares several clocks.
    General,
}

/// The test that `low <= value <= low + width`, in a form that takes one unsigned comparison.
#[derive(Clone, Copy, Debug, Default)]
struct Comparison {
    low: i64,
    width: u64,
}

/// A move, compiled for one row.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub action: Action,
    pub to: StateId,
    /// The row that the move leads to.
    pub row: RowId,
    pub exits: Exits,
    /// What the guard allows as the time since t, and whether that is less than all.
    since_start: Interval,
    narrows_start: bool,
    /// The first `compared` of these apply, each to the clock in its slot.
    comparisons: [Comparison; ROOM],
    comparison_slots: [u8; ROOM],
    compared: u8,
    reset_slots: [u8; ROOM],
}

impl Entry {
    /// An entry that has no move of its own.
    fn only(action: Action) -> Entry {
        Entry {
            action,
            to: StateId::new(0),
            row: RowId(0),
            exits: Exits::None,
            since_start: Interval::NON_NEGATIVE,
            narrows_start: false,
            comparisons: Default::default(),
            comparison_slots: [SPARE_SLOT; ROOM],
            compared: 0,
            reset_slots: [SPARE_SLOT; ROOM],
        }
    }

    /// The guard and the resets of `taken`, where the `running` clocks run from t. It is `None` if
    /// they do not fit.
    fn new(taken: &Move, running: ClockSet) -> Option<Entry> {
        let (since_start, compared) = split(&taken.guard, running);
        let mut entry = Entry::only(match (taken.guard.is_empty(), taken.resets.is_empty()) {
            (true, true) => Action::Free,
            (true, false) => Action::Resetting,
            (false, _) => Action::Guarded,
        });
        entry.to = taken.to;
        (entry.since_start, entry.narrows_start) =
            (since_start, since_start != Interval::NON_NEGATIVE);
        for (at, &(clock, range)) in compared.iter().enumerate() {
            *entry.comparison_slots.get_mut(at)? = clock.index() as u8;
            entry.comparisons[at] = Comparison {
                low: range.low,
                width: range.high.abs_diff(range.low),
            };
            entry.compared += 1;
        }
        for (at, clock) in taken.resets.iter().enumerate() {
            *entry.reset_slots.get_mut(at)? = clock.index() as u8;
        }
        Some(entry)
    }

    /// The part of `start` for which the guard holds at `now`, which is in half ticks.
    #[inline(always)]
    pub fn allows(&self, start: Interval, resets: &Resets, now: i64) -> Option<Interval> {
        for at in 0..ROOM {
            if at == usize::from(self.compared) {
                break;
            }
            let value = now - resets[usize::from(self.comparison_slots[at]) % SLOTS];
            if value.wrapping_sub(self.comparisons[at].low) as u64 > self.comparisons[at].width {
                return None;
            }
        }
        if !self.narrows_start {
            return Some(start);
        }
        let start = start.intersect(self.since_start.before(now));
        (!start.is_empty()).then_some(start)
    }

    #[inline(always)]
    pub fn reset(&self, resets: &mut Resets, now: i64) {
        for slot in self.reset_slots {
            resets[usize::from(slot) % SLOTS] = now;
        }
    }
}

/// The only exit of a state, whose guard compares at most one clock that has been reset.
#[derive(Clone, Copy, Debug)]
pub(super) struct GuardedExit {
    duration: Interval,
    comparison: Option<(ClockId, Interval)>,
}

impl GuardedExit {
    /// The matches with t in `start` and t' in `end`, for a run that has read an event.
    #[inline(always)]
    pub fn zone(&self, start: Interval, resets: &Resets, end: Interval) -> Option<Zone> {
        let end = match self.comparison {
            Some((clock, range)) => end.intersect(range.after(resets[clock.index() % SLOTS])),
            None => end,
        };
        Zone::new(start, end, self.duration)
    }
}

/// The default table has no rows. It stands in where a machine cannot have one.
#[derive(Clone, Debug, Default)]
pub(super) struct TransitionTable {
    entries: Vec<Entry>,
    /// The moves that did not get an entry to themselves, because others read the same symbol.
    alternatives: Vec<Entry>,
    exits: Vec<GuardedExit>,
    /// The rows of each state, each with its clocks that run from t.
    rows: IdVec<StateId, Vec<(ClockSet, RowId)>>,
}

impl TransitionTable {
    /// The row of the initial state before any reset.
    pub const FIRST_ROW: RowId = RowId(0);

    /// It is `None` for a machine that is too large, or that does not have exactly one initial state.
    pub fn new(machine: &Machine, bounds: &ClockBounds, moves: &Moves) -> Option<TransitionTable> {
        let (&[initial], 0..SLOTS) = (machine.initial.as_slice(), machine.clocks.len()) else {
            return None;
        };
        let mut builder = Builder {
            machine,
            bounds,
            table: TransitionTable {
                rows: IdVec::filled(Vec::new(), machine.state_count()),
                ..TransitionTable::default()
            },
            found: Vec::new(),
        };
        builder.row_id(Row::new(bounds, initial, machine.clocks.ids()))?;
        let mut filled = 0;
        while let Some(&row) = builder.found.get(filled) {
            for symbol in machine.symbols() {
                let entry = builder.entry(row, moves.reading(row.state, symbol))?;
                builder.table.entries.push(entry);
            }
            filled += 1;
        }
        Some(builder.table)
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The function from a row and a symbol to their entry. It holds the entries themselves, so a loop
    /// need not fetch them from the table again after each zone that it stores.
    #[inline(always)]
    pub fn entries<'a>(&'a self) -> impl Fn(RowId, Symbol) -> &'a Entry {
        let entries = self.entries.as_slice();
        move |row, symbol| &entries[row.0 + symbol.index()]
    }

    #[inline(always)]
    pub fn alternative(&self, position: u16) -> &Entry {
        &self.alternatives[usize::from(position)]
    }

    #[inline(always)]
    pub fn alternatives(&self, first: u16, count: u16) -> &[Entry] {
        &self.alternatives[usize::from(first)..usize::from(first) + usize::from(count)]
    }

    #[inline(always)]
    pub fn guarded_exit(&self, position: u16) -> &GuardedExit {
        &self.exits[usize::from(position)]
    }

    /// The row in which `configuration` stands, if the table has it.
    pub fn row_of(&self, bounds: &ClockBounds, configuration: Configuration<'_>) -> Option<RowId> {
        let clocks = (0..).map(ClockId::new).zip(configuration.resets);
        let running = clocks.filter_map(|(clock, &reset)| (reset == NOT_RESET).then_some(clock));
        self.find(Row::new(bounds, configuration.state, running))
    }

    fn find(&self, row: Row) -> Option<RowId> {
        let mut rows = self.rows.get(row.state)?.iter();
        Some(rows.find(|&&(running, _)| running == row.running)?.1)
    }
}

#[derive(Clone, Copy)]
struct Row {
    state: StateId,
    /// The clocks that still run from t.
    running: ClockSet,
}

impl Row {
    /// Clocks that no later guard reads make no difference, so they are left out.
    fn new(bounds: &ClockBounds, state: StateId, running: impl Iterator<Item = ClockId>) -> Row {
        let running = running
            .filter(|&clock| bounds.matters(state, clock))
            .collect();
        Row { state, running }
    }
}

/// Fills a table with the rows that a run can reach. A method gives `None` if it grows too large.
struct Builder<'a> {
    machine: &'a Machine,
    bounds: &'a ClockBounds,
    table: TransitionTable,
    /// The rows so far, in the order of the table. The last ones have no entries yet.
    found: Vec<Row>,
}

impl Builder<'_> {
    fn row_id(&mut self, row: Row) -> Option<RowId> {
        let symbols = self.machine.symbol_count();
        let id = self.table.find(row).unwrap_or_else(|| {
            let id = RowId(self.found.len() * symbols);
            self.found.push(row);
            self.table.rows[row.state].push((row.running, id));
            id
        });
        let fits = self.table.rows[row.state].len() <= MOST_ROWS_OF_A_STATE
            && self.found.len() * symbols + self.table.alternatives.len() <= MOST_ENTRIES;
        fits.then_some(id)
    }

    /// The entry for the `moves` that read one symbol in the row `from`.
    fn entry<'m>(&mut self, from: Row, moves: impl Iterator<Item = &'m Move>) -> Option<Entry> {
        let mut compiled = Vec::new();
        for taken in moves.filter(|taken| taken.guard.iter().all(|(_, range)| !range.is_empty())) {
            let to = Row::new(
                self.bounds,
                taken.to,
                from.running.without(taken.resets).iter(),
            );
            let (row, exits) = (self.row_id(to)?, self.exits(to)?);
            compiled.push(Entry::new(taken, from.running).map(|entry| Entry {
                row,
                exits,
                ..entry
            }));
        }
        let Some(compiled) = compiled.into_iter().collect::<Option<Vec<Entry>>>() else {
            return Some(Entry::only(Action::General));
        };
        let first = u16::try_from(self.table.alternatives.len()).ok()?;
        Some(match compiled[..] {
            [] => Entry::only(Action::Stuck),
            [only] => only,
            [free, other] | [other, free] if free.action == Action::Free => {
                self.table.alternatives.push(other);
                Entry {
                    action: Action::FreeOrOther { other: first },
                    ..free
                }
            }
            _ => {
                let count = u16::try_from(compiled.len()).ok()?;
                self.table.alternatives.extend(compiled);
                Entry::only(Action::Several { first, count })
            }
        })
    }

    fn exits(&mut self, row: Row) -> Option<Exits> {
        Some(match self.machine.exits[row.state].as_slice() {
            [] => Exits::None,
            [exit] if exit.guard.is_empty() => Exits::Unguarded,
            [exit] => match split(&exit.guard, row.running) {
                (duration, compared) if compared.len() <= 1 => {
                    let position = u16::try_from(self.table.exits.len()).ok()?;
                    let comparison = compared.first().copied();
                    self.table.exits.push(GuardedExit {
                        duration,
                        comparison,
                    });
                    Exits::Guarded(position)
                }
                _ => Exits::General,
            },
            _ => Exits::General,
        })
    }
}

/// A guard as one range for the clocks that run from t, and the comparisons of the others.
fn split(guard: &Guard, running: ClockSet) -> (Interval, Guard) {
    let (from_start, compared): (Guard, Guard) = guard
        .iter()
        .partition(|&&(clock, _)| running.contains(clock));
    let ranges = from_start.into_iter().map(|(_, range)| range);
    (
        ranges.fold(Interval::NON_NEGATIVE, Interval::intersect),
        compared,
    )
}
