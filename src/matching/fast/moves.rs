//! The transitions of a machine, sorted by state and symbol so that an event finds its own at once.

use super::configurations::NOT_RESET;
use crate::analysis::ClockBounds;
use crate::model::{ClockSet, EdgeId, Guard, Interval, Machine, StateId, Symbol, Transition};
use std::ops::Range;

/// The most entries that the table of moves by state and symbol may have.
const TABLE_LIMIT: usize = 1 << 20;

/// A transition, ready to be taken. Its guard may be narrower than the edge's.
#[derive(Clone, Debug)]
pub struct Move {
    pub edge: EdgeId,
    pub to: StateId,
    /// `None` reads any event.
    pub(in crate::matching) symbol: Option<Symbol>,
    pub(in crate::matching) guard: Guard,
    pub(in crate::matching) resets: ClockSet,
}

impl Move {
    /// The part of `start` for which the guard holds at `now`, which is in half ticks.
    #[inline(always)]
    pub(in crate::matching) fn allows(
        &self,
        mut start: Interval,
        resets: &[i64],
        now: i64,
    ) -> Option<Interval> {
        for &(clock, range) in &self.guard {
            let reset = resets[clock.index()];
            if reset == NOT_RESET {
                start = start.intersect(range.before(now));
            } else if now - reset < range.low || now - reset > range.high {
                return None;
            }
        }
        (!start.is_empty()).then_some(start)
    }

    /// Records that the move's clocks were reset at `now`, which is in half ticks.
    #[inline(always)]
    pub(in crate::matching) fn reset(&self, resets: &mut [i64], now: i64) {
        for clock in self.resets.iter() {
            resets[clock.index()] = now;
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Moves {
    moves: Vec<Move>,
    /// A row for each state and a column for each symbol. An entry is a range of `moves`.
    table: Vec<Range<u32>>,
    /// If the table would be too large there is just one column, which has the moves on all symbols.
    columns: usize,
}

impl Moves {
    /// With `deadlines`, a move is allowed only if the run can still accept after it.
    pub fn new(machine: &Machine, deadlines: Option<&ClockBounds>) -> Moves {
        let wildcards = (machine.all_transitions())
            .filter(|(_, transition)| transition.symbol.is_none())
            .count();
        let entries = (machine.state_count() + wildcards * (1 + machine.clocks.len()))
            .saturating_mul(machine.symbol_count());
        let columns = if entries <= TABLE_LIMIT {
            machine.symbol_count()
        } else {
            1
        };

        let compile = |transition: &Transition| {
            Some(Move {
                edge: transition.edge,
                to: transition.to,
                symbol: transition.symbol,
                guard: match deadlines {
                    Some(bounds) => guard_with_deadlines(transition, machine, bounds)?,
                    None => transition.guard.clone(),
                },
                resets: transition.resets,
            })
        };
        let (mut moves, mut table) = (Vec::new(), Vec::new());
        for transitions in machine.transitions.iter() {
            let (mut named, on_any_event): (Vec<Move>, Vec<Move>) =
                (transitions.iter().filter_map(compile)).partition(|next| next.symbol.is_some());
            named.sort_by_key(|next| next.symbol);
            let mut named = named.into_iter().peekable();
            for symbol in machine.symbols().take(columns) {
                let first = moves.len() as u32;
                while let Some(next) =
                    named.next_if(|next| columns == 1 || next.symbol == Some(symbol))
                {
                    moves.push(next);
                }
                moves.extend_from_slice(&on_any_event);
                table.push(first..moves.len() as u32);
            }
        }
        Moves {
            moves,
            table,
            columns,
        }
    }

    /// The moves out of `state`. One that reads any event may come several times.
    pub fn out_of(&self, state: StateId) -> &[Move] {
        let row = &self.table[state.index() * self.columns..][..self.columns];
        &self.moves[row[0].start as usize..row[self.columns - 1].end as usize]
    }

    /// The moves out of `state` that read `symbol`.
    #[inline(always)]
    pub fn reading(&self, state: StateId, symbol: Symbol) -> impl Iterator<Item = &Move> {
        let column = symbol.index().min(self.columns - 1);
        let range = &self.table[state.index() * self.columns + column];
        let moves = self.moves[range.start as usize..range.end as usize].iter();
        moves.filter(move |next| self.columns > 1 || next.symbol.is_none_or(|read| read == symbol))
    }
}

/// The guard, narrowed to the clock values that can still accept afterwards; `None` if there are none.
fn guard_with_deadlines(
    transition: &Transition,
    machine: &Machine,
    bounds: &ClockBounds,
) -> Option<Guard> {
    let mut guard = Guard::new();
    for clock in machine.clocks.ids() {
        let written = transition
            .guard
            .iter()
            .find(|&&(guarded, _)| guarded == clock);
        let mut range = written.map_or(Interval::NON_NEGATIVE, |&(_, range)| range);
        if !transition.resets.contains(clock) {
            range = range.intersect(bounds.useful_values(transition.to, clock));
        }
        if range.is_empty() {
            return None;
        } else if range != Interval::NON_NEGATIVE {
            guard.push((clock, range));
        }
    }
    bounds.is_viable(transition.to).then_some(guard)
}
