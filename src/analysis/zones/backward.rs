//! The clock values from which a goal can still be reached: a backward fixpoint.
//!
//! It ends without any widening, because every zone that it finds is a union of regions.

use super::dbm::{Dbm, Wait};
use crate::analysis::{Budget, Exhausted};
use crate::model::{Delays, Guard, IdVec, Machine, StateId, Transition};
use std::collections::VecDeque;

/// For each state, zones of values just after an event, each with the fewest further events that
/// take it to the goal, in order of that number.
pub(super) struct Reach {
    zones: IdVec<StateId, Vec<(Dbm, usize)>>,
}

impl Reach {
    /// The goal is to accept.
    pub fn of_acceptance(
        machine: &Machine,
        delays: Delays,
        budget: &mut Budget,
    ) -> Result<Reach, Exhausted> {
        let exits = machine
            .exits
            .enumerate()
            .flat_map(|(state, exits)| exits.iter().map(move |exit| (state, &exit.guard)));
        let wait = Wait::at_either_end(delays);
        let goals =
            exits.filter_map(|(state, guard)| Some((state, before_exit(machine, guard, wait)?)));
        Reach::of(machine, goals, delays, budget)
    }

    /// The goal is to be in `state`.
    pub fn of_state(
        machine: &Machine,
        state: StateId,
        delays: Delays,
        budget: &mut Budget,
    ) -> Result<Reach, Exhausted> {
        Reach::of(
            machine,
            [(state, Dbm::full(machine.clocks.len()))],
            delays,
            budget,
        )
    }

    pub fn of(
        machine: &Machine,
        goals: impl IntoIterator<Item = (StateId, Dbm)>,
        delays: Delays,
        budget: &mut Budget,
    ) -> Result<Reach, Exhausted> {
        let incoming = machine.incoming();
        budget.spend(4 * (incoming.len() + incoming.iter().map(Vec::len).sum::<usize>()))?;
        let mut reach = Reach {
            zones: IdVec::filled(Vec::new(), machine.state_count()),
        };
        let mut queue = VecDeque::new();
        for (state, zone) in goals {
            queue.extend(reach.add(state, zone, 0, budget)?);
        }
        while let Some((state, index)) = queue.pop_front() {
            for &(from, transition) in &incoming[state] {
                let (zone, events) = &reach.zones[state][index];
                budget
                    .spend(zone.cost() * (2 + transition.guard.len() + transition.resets.len()))?;
                if let Some(before) = before(zone.clone(), transition, Wait::between_events(delays))
                {
                    queue.extend(reach.add(from, before, events + 1, budget)?);
                }
            }
        }
        Ok(reach)
    }

    /// Keeps a zone unless a known one includes it, and says where it is.
    fn add(
        &mut self,
        state: StateId,
        zone: Dbm,
        events: usize,
        budget: &mut Budget,
    ) -> Result<Option<(StateId, usize)>, Exhausted> {
        let known = &mut self.zones[state];
        budget.spend(zone.cost() * (1 + known.len()))?;
        if known.iter().any(|(known, _)| known.includes(&zone)) {
            return Ok(None);
        }
        known.push((zone, events));
        Ok(Some((state, known.len() - 1)))
    }

    /// The zones of `state`, nearest to the goal first.
    pub fn zones(&self, state: StateId) -> &[(Dbm, usize)] {
        &self.zones[state]
    }

    pub fn size(&self) -> usize {
        self.zones.iter().map(Vec::len).sum()
    }

    /// The fewest events to the goal from any value in `zone`.
    pub fn distance(
        &self,
        state: StateId,
        zone: &Dbm,
        budget: &mut Budget,
    ) -> Result<Option<usize>, Exhausted> {
        for (goal, events) in &self.zones[state] {
            budget.spend(zone.cost() * 4)?;
            if zone.clone().intersect(goal, 0).is_some() {
                return Ok(Some(*events));
            }
        }
        Ok(None)
    }
}

/// The values from which waiting satisfies the guard of a `$` edge.
pub(super) fn before_exit(machine: &Machine, guard: &Guard, wait: Wait) -> Option<Dbm> {
    Dbm::full(machine.clocks.len())
        .satisfying(guard, 0)?
        .earlier(wait)
}

/// The values from which waiting and then taking `transition` leads into `zone`.
pub(super) fn before(zone: Dbm, transition: &Transition, wait: Wait) -> Option<Dbm> {
    zone.before_reset(transition.resets)?
        .satisfying(&transition.guard, 0)?
        .earlier(wait)
}
