//! A timed automaton under construction. States, clocks and events are plain numbers, which are
//! changed freely until the end, and there is one initial and one accepting state.

use crate::model::Interval;

/// A set of clocks, with a bit for each.
pub(crate) type ClockSet = u64;

/// The allowed values of each clock that is constrained, in order of clock.
pub(crate) type Guard = Vec<(usize, Interval)>;

/// The clocks in a set, in order.
pub(super) fn members(set: ClockSet) -> impl Iterator<Item = usize> {
    let span = (ClockSet::BITS - set.leading_zeros()) as usize;
    (0..span).filter(move |clock| set >> clock & 1 == 1)
}

/// The initial state.
pub(crate) const START: usize = 0;
/// The accepting state. No move leaves it.
pub(crate) const FINISH: usize = 1;

/// What a move reads.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Read {
    /// One event, by its index in a table that the caller keeps.
    Event(usize),
    /// Any event outside a set, by the index of that set in the builder.
    AnyBut(usize),
    Any,
    End,
}

/// An edge. No move is an ε-move: each reads one event, or the end.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Move {
    pub from: usize,
    pub read: Read,
    pub to: usize,
    pub guard: Guard,
    pub resets: ClockSet,
}

impl Move {
    pub(super) fn new(from: usize, read: Read, to: usize) -> Move {
        Move {
            from,
            read,
            to,
            guard: Guard::new(),
            resets: 0,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Graph {
    /// Every move joins states below this number.
    pub states: usize,
    pub moves: Vec<Move>,
}

impl Graph {
    /// The graph of `moves`, whose states may have any numbers.
    pub(super) fn new(mut moves: Vec<Move>) -> Graph {
        let mut used = vec![START, FINISH];
        used.extend(moves.iter().flat_map(|step| [step.from, step.to]));
        used.sort();
        used.dedup();
        for step in &mut moves {
            step.from = used.partition_point(|&state| state < step.from);
            step.to = used.partition_point(|&state| state < step.to);
        }
        Graph {
            states: used.len(),
            moves,
        }
    }

    /// Where a state comes in a list for people, which has `FINISH` last.
    pub(crate) fn place(&self, state: usize) -> usize {
        match state {
            START => 0,
            FINISH => self.states - 1,
            _ => state - 1,
        }
    }

    /// The moves of each state, where `end` says which state a move belongs to.
    pub(super) fn grouped(&self, end: impl Fn(&Move) -> usize) -> Vec<Vec<&Move>> {
        let mut groups = vec![Vec::new(); self.states];
        for step in &self.moves {
            groups[end(step)].push(step);
        }
        groups
    }
}
