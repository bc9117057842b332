//! The least change to one constant, or to the time of one event, that makes a segment match.
//!
//! The number to be changed is left unknown, and the segment is run with it. A guard that depends on
//! the unknown does not pass or fail. It narrows the values that the unknown may have on that run, just
//! as a matcher narrows t. The accepting runs then give exactly the values that work.

use super::margins::Constant;
use crate::analysis::{Budget, Exhausted};
use crate::error::{Error, Result};
use crate::model::{
    Automaton, Bound, ClockId, Constraint, EdgeId, Guard, IdVec, Interval, Machine, Relation,
    StateId, Time, Word,
};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::ops::Range;

/// A new value for `what`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Repair<T> {
    pub what: T,
    pub from: Time,
    /// It is `limit` if that is closed, and otherwise a round value just past it.
    pub to: Time,
    /// No value that is nearer to `from` works. An open limit does not work itself.
    pub limit: Bound,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Repairs {
    pub constant: Option<Repair<Constant>>,
    /// An event, by its index in the word. It keeps its place in the order, and stays inside the segment.
    pub event: Option<Repair<usize>>,
    /// False if the budget ran out, so that there may be smaller changes.
    pub is_complete: bool,
}

/// The segment from `start` to `end` holds the `events` of the word. If it matches, nothing is repaired.
pub fn repairs(
    automaton: &Automaton,
    word: &Word,
    (start, end): (Time, Time),
    events: Range<usize>,
    budget: &mut Budget,
) -> Result<Repairs> {
    let times = word.times().get(events.clone());
    let is_inside =
        |times: &[Time]| start <= end && times.iter().all(|time| (start..=end).contains(time));
    if !times.is_some_and(is_inside) {
        return Err(Error::invalid("the events do not lie in the segment"));
    }
    let segment = Segment {
        word,
        start,
        end,
        events,
    };
    let mut found = Repairs::default();
    found.is_complete = segment
        .repair(automaton, &Machine::new(automaton)?, &mut found, budget)
        .is_ok();
    Ok(found)
}

/// What is left unknown.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Unknown {
    Nothing,
    /// The constant that an edge compares a clock with.
    Constant(EdgeId, ClockId, Relation),
    Event(usize),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Moment {
    At(Time),
    /// The unknown time of the event that is moved.
    Moved,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Run {
    state: StateId,
    resets: IdVec<ClockId, Moment>,
    /// The values of the unknown for which the run is possible.
    values: Interval,
}

struct Segment<'a> {
    word: &'a Word,
    start: Time,
    end: Time,
    events: Range<usize>,
}

impl Segment<'_> {
    fn repair(
        &self,
        automaton: &Automaton,
        machine: &Machine,
        found: &mut Repairs,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        if !self
            .values(machine, Unknown::Nothing, Interval::NON_NEGATIVE, budget)?
            .is_empty()
        {
            return Ok(());
        }
        let (times, step) = (
            &self.word.times()[self.events.clone()],
            self.step(automaton),
        );
        let constants = Interval {
            low: 0,
            high: 2 * Time::MAX_CONSTANT.ticks(),
        };
        for what in Constant::all(automaton) {
            budget.spend(50 * (automaton.states.len() + automaton.edges.len()))?;
            let written = &automaton.edges[what.edge].guard[what.position];
            // The comparison that always holds keeps the clock in the machine, under its number.
            let without = what.replaced(automaton, Relation::AtLeast, Time::ZERO);
            let machine = Machine::new(&without).or(Err(Exhausted))?;
            let clocks = machine
                .clocks
                .enumerate()
                .filter(|(_, name)| **name == written.clock);
            for (clock, _) in clocks {
                let unknown = Unknown::Constant(EdgeId::new(what.edge), clock, written.relation);
                for values in self.values(&machine, unknown, constants, budget)? {
                    offer(&mut found.constant, what, written.constant, values, step);
                }
            }
        }
        let inside = Interval {
            low: 2 * self.start.ticks() + 1,
            high: 2 * self.end.ticks() - 1,
        };
        for (offset, event) in self.events.clone().enumerate() {
            let between_neighbours = Interval {
                low: 2 * times[..offset].last().unwrap_or(&self.start).ticks(),
                high: 2 * times.get(offset + 1).unwrap_or(&self.end).ticks(),
            };
            for values in self.values(
                machine,
                Unknown::Event(event),
                inside.intersect(between_neighbours),
                budget,
            )? {
                offer(&mut found.event, event, times[offset], values, step);
            }
        }
        Ok(())
    }

    /// The finest decimal place that the constants and the events use, but no more than a tenth, in ticks.
    fn step(&self, automaton: &Automaton) -> i64 {
        let constraints = automaton.edges.iter().flat_map(|edge| &edge.guard);
        let times = self.word.times()[self.events.clone()].iter().copied();
        let numbers = constraints
            .map(|constraint| constraint.constant)
            .chain(times);
        numbers
            .map(Time::last_place)
            .fold(Time::TICKS_PER_UNIT / 10, i64::min)
    }

    /// The parts of `possible` for which some run accepts.
    fn values(
        &self,
        machine: &Machine,
        unknown: Unknown,
        possible: Interval,
        budget: &mut Budget,
    ) -> Result<Vec<Interval>, Exhausted> {
        let begin = |&state| Run {
            state,
            resets: machine.clocks.map(|_| Moment::At(self.start)),
            values: possible,
        };
        let mut runs: BTreeSet<Run> = machine.initial.iter().map(begin).collect();
        for event in self.events.clone() {
            let symbol = machine.symbol(self.word.name(event));
            let now = match unknown == Unknown::Event(event) {
                true => Moment::Moved,
                false => Moment::At(self.word.times()[event]),
            };
            for run in std::mem::take(&mut runs) {
                budget.spend(
                    (40 + 4 * machine.clocks.len()) * (1 + machine.transitions[run.state].len()),
                )?;
                for taken in machine.transitions[run.state]
                    .iter()
                    .filter(|taken| taken.reads(symbol))
                {
                    if let Some(values) = run.narrowed(Some(taken.edge), &taken.guard, now, unknown)
                    {
                        let mut next = Run {
                            state: taken.to,
                            values,
                            ..run.clone()
                        };
                        taken
                            .resets
                            .iter()
                            .for_each(|clock| next.resets[clock] = now);
                        runs.insert(next);
                    }
                }
            }
            if runs.is_empty() {
                break;
            }
        }
        let ends = runs.iter().flat_map(|run| {
            let exits = machine.exits[run.state].iter();
            exits.filter_map(|exit| {
                run.narrowed(exit.edge, &exit.guard, Moment::At(self.end), unknown)
            })
        });
        Ok(ends.collect())
    }
}

impl Run {
    /// The values of the unknown that are left once the run has met the guard of `edge` at `now`.
    fn narrowed(
        &self,
        edge: Option<EdgeId>,
        guard: &Guard,
        now: Moment,
        unknown: Unknown,
    ) -> Option<Interval> {
        let mut values = self.values;
        for &(clock, range) in guard {
            let elapsed = match (self.resets[clock], now) {
                (Moment::At(reset), Moment::At(now)) => {
                    Time::from_ticks(now.ticks() - reset.ticks())
                }
                (Moment::Moved, Moment::Moved) => Time::ZERO,
                (Moment::At(reset), Moment::Moved) => {
                    values = values.intersect(range.after(2 * reset.ticks()));
                    continue;
                }
                (Moment::Moved, Moment::At(now)) => {
                    values = values.intersect(range.before(2 * now.ticks()));
                    continue;
                }
            };
            if !range.contains(elapsed) {
                return None;
            }
            if let Unknown::Constant(changed, compared, relation) = unknown
                && (Some(changed), compared) == (edge, clock)
            {
                values = values.intersect(constants_met_by(elapsed, relation));
            }
        }
        (!values.is_empty()).then_some(values)
    }
}

/// The constants c for which `value relation c` holds.
fn constants_met_by(value: Time, relation: Relation) -> Interval {
    let relation = match relation {
        Relation::Less => Relation::Greater,
        Relation::AtMost => Relation::AtLeast,
        Relation::Equal => Relation::Equal,
        Relation::AtLeast => Relation::AtMost,
        Relation::Greater => Relation::Less,
    };
    Constraint {
        clock: String::new(),
        relation,
        constant: value,
    }
    .values()
}

/// Keeps the change from `from` into `values`, if it is less than the `best` so far.
fn offer<T>(best: &mut Option<Repair<T>>, what: T, from: Time, values: Interval, step: i64) {
    let (limit, direction) = match values.upper() {
        Some(upper) if values.high < 2 * from.ticks() => (upper, -1),
        _ => (values.lower(), 1),
    };
    let steps =
        std::iter::successors(Some(step), |step| Some(step / 10)).take_while(|&step| step > 0);
    let mut candidates = [0]
        .into_iter()
        .chain(steps)
        .map(|step| Time::from_ticks(limit.time.ticks() + direction * step));
    let size =
        |from: Time, limit: Bound| (from.ticks().abs_diff(limit.time.ticks()), !limit.closed);
    if let Some(to) = candidates.find(|&to| values.contains(to))
        && best
            .as_ref()
            .is_none_or(|best| size(from, limit) < size(best.from, best.limit))
    {
        *best = Some(Repair {
            what,
            from,
            to,
            limit,
        });
    }
}
