//! One construction for each operator, with no ε-moves at any stage.
//!
//! Where Thompson's construction would join two parts by an ε-move, the moves that end the first
//! part and those that begin the second are copied to meet in a new state. A flag says whether a
//! part also matches the empty word.
//!
//! `e%I` takes a clock that nothing inside `e` uses. The event before `e` resets it, and the last
//! event of `e` checks it. Parts that follow one another use the same clocks again.

use super::graph::{ClockSet, FINISH, Graph, Move, Read, START};
use super::liveness;
use super::reduce::{Start, reduce};
use crate::error::{Error, Result};
use crate::limits;
use crate::model::{Interval, Time};
use std::collections::{BTreeSet, HashMap};
use std::mem::{swap, take};
use std::rc::Rc;

/// The work that one expression may cost. Comparing two moves is one unit.
const WORK: usize = 8_000_000;
/// The cost of storing a move, and of each bound in its guard.
const STORE: usize = 8;
/// The cost of reducing a graph, for each move.
const REDUCE: usize = 128;

/// The automaton of a part. No move enters `START` or leaves `FINISH`, so an operator need only
/// touch the moves at those two states, and they are kept apart from the rest.
#[derive(Default)]
pub(crate) struct Fragment {
    /// From `START` to `FINISH`.
    through: Vec<Move>,
    /// The other moves from `START`.
    first: Vec<Move>,
    /// The other moves to `FINISH`.
    last: Vec<Move>,
    /// The moves that touch neither.
    inner: Vec<Move>,
    /// Whether it matches the empty word.
    nullable: bool,
    /// The clocks that must be 0 on entry.
    entry: ClockSet,
    /// It uses only clocks below this number.
    clocks: usize,
}

impl Fragment {
    pub(crate) fn single(read: Read) -> Fragment {
        Fragment {
            through: vec![Move::new(START, read, FINISH)],
            ..Fragment::default()
        }
    }

    pub(crate) fn optional(self) -> Fragment {
        Fragment {
            nullable: true,
            ..self
        }
    }

    pub(crate) fn or(mut self, mut other: Fragment) -> Result<Fragment> {
        // Moving the smaller into the larger keeps a long chain linear, whichever way it nests.
        if self.size() < other.size() {
            swap(&mut self, &mut other);
        }
        self.nullable |= other.nullable;
        self.entry |= other.entry;
        self.clocks = self.clocks.max(other.clocks);
        self.add(other.into_moves())?;
        Ok(self)
    }

    fn size(&self) -> usize {
        self.through.len() + self.first.len() + self.last.len() + self.inner.len()
    }

    fn add(&mut self, moves: impl IntoIterator<Item = Move>) -> Result<()> {
        for step in moves {
            match (step.from, step.to) {
                (START, FINISH) => self.through.push(step),
                (START, _) => self.first.push(step),
                (_, FINISH) => self.last.push(step),
                _ => self.inner.push(step),
            }
        }
        if self.size() > limits::EDGES {
            return Err(too_large());
        }
        Ok(())
    }

    fn into_moves(self) -> impl Iterator<Item = Move> {
        [self.through, self.first, self.last, self.inner]
            .into_iter()
            .flatten()
    }

    fn moves(&self) -> impl Iterator<Item = &Move> {
        self.opening().chain(&self.last).chain(&self.inner)
    }

    /// The moves that leave `START`.
    fn opening(&self) -> impl Iterator<Item = &Move> {
        self.through.iter().chain(&self.first)
    }

    /// The moves that enter `FINISH`.
    fn closing(&self) -> impl Iterator<Item = &Move> {
        self.through.iter().chain(&self.last)
    }
}

/// The operators that need new states, and the count of their work.
#[derive(Default)]
pub(crate) struct Builder {
    states_made: usize,
    work: usize,
    /// The sets of events that [`Read::AnyBut`] refers to, each once, and the index of each.
    sets: Vec<Rc<BTreeSet<usize>>>,
    set_indexes: HashMap<Rc<BTreeSet<usize>>, usize>,
}

impl Builder {
    fn new_state(&mut self) -> usize {
        self.states_made += 1;
        FINISH + self.states_made
    }

    fn spend(&mut self, units: usize) -> Result<()> {
        self.work = self.work.saturating_add(units);
        if self.work > WORK {
            return Err(too_large());
        }
        Ok(())
    }

    fn copies<'a>(
        &mut self,
        moves: impl Iterator<Item = &'a Move>,
        change: impl Fn(&mut Move),
    ) -> Result<Vec<Move>> {
        moves
            .map(|step| {
                self.spend(STORE * (1 + step.guard.len()))?;
                let mut copy = step.clone();
                change(&mut copy);
                Ok(copy)
            })
            .collect()
    }

    /// One of `events` or, with `complement`, any event but those.
    pub(super) fn set(&mut self, events: BTreeSet<usize>, complement: bool) -> Fragment {
        if complement {
            return Fragment::single(self.any_but(events));
        }
        let through = events
            .into_iter()
            .map(|event| Move::new(START, Read::Event(event), FINISH));
        Fragment {
            through: through.collect(),
            ..Fragment::default()
        }
    }

    fn any_but(&mut self, events: BTreeSet<usize>) -> Read {
        let index = self
            .set_indexes
            .entry(Rc::new(events))
            .or_insert_with_key(|events| {
                self.sets.push(Rc::clone(events));
                self.sets.len() - 1
            });
        Read::AnyBut(*index)
    }

    /// The events that `read` excepts, if it is [`Read::AnyBut`].
    pub(super) fn exceptions(&self, read: Read) -> &BTreeSet<usize> {
        const NONE: &BTreeSet<usize> = &BTreeSet::new();
        match read {
            Read::AnyBut(set) => &self.sets[set],
            _ => NONE,
        }
    }

    /// What both can read.
    fn shared(&mut self, one: Read, other: Read) -> Result<Option<Read>> {
        Ok(match (one.min(other), one.max(other)) {
            _ if one == other => Some(one),
            (_, Read::End) | (_, Read::Event(_)) => None,
            (Read::Event(event), wide) => {
                (!self.exceptions(wide).contains(&event)).then_some(Read::Event(event))
            }
            (narrow, Read::Any) => Some(narrow),
            _ => {
                let events = self.exceptions(one) | self.exceptions(other);
                self.spend(STORE * events.len())?;
                Some(self.any_but(events))
            }
        })
    }

    /// Concatenation.
    pub(crate) fn then(&mut self, mut left: Fragment, mut right: Fragment) -> Result<Fragment> {
        let middle = self.new_state();
        let arriving = self.copies(left.closing(), |step| {
            step.to = middle;
            step.resets |= right.entry;
        })?;
        let leaving = self.copies(right.opening(), |step| step.from = middle)?;
        if !right.nullable {
            left.through.clear();
            left.last.clear();
        }
        if !left.nullable {
            right.through.clear();
            right.first.clear();
            right.entry = 0;
        }
        let nullable = left.nullable && right.nullable;
        left.add(arriving.into_iter().chain(leaving))?;
        Ok(Fragment {
            nullable,
            ..left.or(right)?
        })
    }

    /// Once or more.
    pub(crate) fn repeat(&mut self, mut body: Fragment) -> Result<Fragment> {
        let between = self.new_state();
        body.add(self.copies(body.closing(), |step| {
            step.to = between;
            step.resets |= body.entry;
        })?)?;
        body.add(self.copies(body.opening(), |step| step.from = between)?)?;
        Ok(body)
    }

    /// From `least` to `most` times. `e{2,4}` is built from the right as `ee(e(e)?)?`, whose size
    /// is linear in the count, where that of `eee?e?` would be quadratic.
    pub(super) fn counted(
        &mut self,
        mut body: Fragment,
        mut least: usize,
        most: Option<usize>,
    ) -> Result<Fragment> {
        // If the body can be empty, only its other matches need counting.
        if take(&mut body.nullable) {
            least = 0;
        }
        let count = most.unwrap_or(least.max(1));
        if count == 0 {
            return Ok(Fragment::default().optional());
        } else if count > 1 && body.size().saturating_mul(count) > limits::EDGES {
            return Err(too_large());
        }
        let earlier = (1..count)
            .map(|_| self.duplicate(&body))
            .collect::<Result<Vec<_>>>()?;
        let mut tail = if most.is_none() {
            self.repeat(body)?
        } else {
            body
        };
        tail.nullable = count > least;
        for (index, copy) in earlier.into_iter().enumerate().rev() {
            tail = self.then(copy, tail)?;
            tail.nullable = index >= least;
        }
        Ok(tail)
    }

    /// The same part with new inner states.
    fn duplicate(&mut self, original: &Fragment) -> Result<Fragment> {
        self.spend(STORE)?;
        let mut moves = self.copies(original.moves(), |_| {})?;
        let mut states = HashMap::from([(START, START), (FINISH, FINISH)]);
        for state in moves
            .iter_mut()
            .flat_map(|step| [&mut step.from, &mut step.to])
        {
            *state = *states.entry(*state).or_insert_with(|| self.new_state());
        }
        let mut copy = Fragment {
            nullable: original.nullable,
            entry: original.entry,
            clocks: original.clocks,
            ..Fragment::default()
        };
        copy.add(moves)?;
        Ok(copy)
    }

    /// The matches of `body` whose duration lies in `interval`. The empty word has duration 0.
    pub(super) fn within(&mut self, mut body: Fragment, interval: Interval) -> Result<Fragment> {
        if interval == Interval::NON_NEGATIVE {
            return Ok(body);
        }
        let clock = body.clocks;
        body.clocks = checked_clocks(clock + 1)?;
        body.entry |= 1 << clock;
        body.nullable &= interval.contains(Time::ZERO);
        for step in body.through.iter_mut().chain(&mut body.last) {
            self.spend(STORE)?;
            step.guard.push((clock, interval));
        }
        Ok(body)
    }

    /// The product. Its sides are reduced first, because their sizes multiply.
    pub(super) fn intersect(&mut self, left: Fragment, right: Fragment) -> Result<Fragment> {
        let nullable = left.nullable && right.nullable;
        let (left, mut right) = (self.reduced(left)?, self.reduced(right)?);
        let offset = liveness::clock_count(&left);
        let clocks = checked_clocks(offset + liveness::clock_count(&right))?;
        liveness::rename(&mut right, |clock| clock + offset);
        let mut product = Fragment {
            nullable,
            entry: liveness::live(&left)[START] | liveness::live(&right)[START],
            clocks,
            ..Fragment::default()
        };

        let [left, right] = [&left, &right].map(|side| side.grouped(|step| step.from));
        let mut states = HashMap::from([((FINISH, FINISH), FINISH)]);
        let mut pending = vec![(START, START, START)];
        while let Some((from, in_left, in_right)) = pending.pop() {
            self.spend(left[in_left].len().saturating_mul(right[in_right].len()))?;
            for (one, other) in (left[in_left].iter())
                .flat_map(|one| right[in_right].iter().map(move |other| (one, other)))
                .filter(|(one, other)| (one.to == FINISH) == (other.to == FINISH))
            {
                let Some(read) = self.shared(one.read, other.read)? else {
                    continue;
                };
                let to = *states.entry((one.to, other.to)).or_insert_with(|| {
                    let state = self.new_state();
                    pending.push((state, one.to, other.to));
                    state
                });
                let step = Move {
                    guard: [one.guard.as_slice(), &other.guard].concat(),
                    resets: one.resets | other.resets,
                    ..Move::new(from, read, to)
                };
                self.spend(STORE * (1 + step.guard.len()))?;
                product.add([step])?;
            }
        }
        Ok(product)
    }

    fn reduced(&mut self, fragment: Fragment) -> Result<Graph> {
        self.spend(REDUCE * fragment.size())?;
        let graph = Graph::new(fragment.into_moves().collect());
        Ok(reduce(graph, Start::KeptApart))
    }

    /// The reduced graph of a whole expression, with a `$` after every word that lacks one.
    pub(crate) fn finish(&mut self, mut whole: Fragment) -> Result<Graph> {
        let before_end = self.new_state();
        for mut step in [take(&mut whole.through), take(&mut whole.last)].concat() {
            if step.read != Read::End {
                step.to = before_end;
            }
            whole.add([step])?;
        }
        whole.add([Move::new(before_end, Read::End, FINISH)])?;
        whole.add(whole.nullable.then(|| Move::new(START, Read::End, FINISH)))?;
        let graph = Graph::new(whole.into_moves().collect());
        Ok(reduce(graph, Start::Mergeable))
    }
}

fn checked_clocks(count: usize) -> Result<usize> {
    if count > limits::CLOCKS {
        let message = format!("at most {} time bounds can run at once", limits::CLOCKS);
        return Err(Error::limit(message));
    }
    Ok(count)
}

fn too_large() -> Error {
    Error::limit("the automaton grows too large; use fewer operators, or split the pattern")
}
