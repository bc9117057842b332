//! What an automaton can do at all, timing included: for checking it, and for showing a match.

use super::backward::{Reach, before, before_exit};
use super::dbm::{Dbm, Wait};
use super::forward::Explorer;
use super::witness::{Schedule, Witness};
use crate::analysis::{Budget, Exhausted};
use crate::model::{Delays, EdgeId, IdVec, Machine, StateId, Ties};

/// A word with as few events as possible that is accepted from 0 to its mark. It has no delay of 0
/// unless every accepted word has one.
pub fn shortest_match(
    machine: &Machine,
    ties: Ties,
    budget: &mut Budget,
) -> Result<Option<Witness>, Exhausted> {
    let kinds = [Delays::Positive, Delays::NonNegative, Delays::Ordered].into_iter();
    for delays in kinds.filter(|&delays| delays <= Delays::of_any_word(ties)) {
        let explorer = Explorer::new(machine, delays);
        let acceptance = Reach::of_acceptance(machine, delays, budget)?;
        let Some((events, node)) = explorer.shortest_acceptance(&acceptance, budget)? else {
            continue;
        };
        let node = explorer.follow(node, events.saturating_sub(1), &acceptance, budget)?;
        for exit in explorer.exits(&node, Wait::at_either_end(delays)) {
            let mut schedule = Schedule::new(machine, delays, events);
            schedule.run(0, 0, &node.runs[0].path.to_vec(), Some(&exit.guard));
            if let Some(mut witness) = schedule.solve(budget)? {
                // A match ends exactly on its last event only if another event ties with that one.
                let tied = witness
                    .events
                    .last()
                    .filter(|(_, time)| *time == witness.mark);
                witness.events.extend(tied.cloned());
                return Ok(Some(witness));
            }
        }
    }
    Ok(None)
}

/// The most that any run does with a state or an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fate {
    /// No run gets there.
    Unreached,
    /// Some runs get there, but none of them accepts.
    Dead,
    /// An accepting run passes.
    Useful,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fates {
    /// A state that only `$` enters is `Unreached` here.
    pub states: IdVec<StateId, Fate>,
    /// It is `None` for a `$` edge into a state that does not accept.
    pub edges: IdVec<EdgeId, Option<Fate>>,
}

/// The fate of every state, and of each of the automaton's `edges`, on words that may have ties.
pub fn fates(
    machine: &Machine,
    edges: usize,
    ties: Ties,
    budget: &mut Budget,
) -> Result<Fates, Exhausted> {
    let delays = Delays::of_any_word(ties);
    let explorer = Explorer::new(machine, delays);
    let acceptance = Reach::of_acceptance(machine, delays, budget)?;
    let mut fates = Fates {
        states: IdVec::filled(Fate::Unreached, machine.state_count()),
        edges: IdVec::filled(None, edges),
    };
    // Whether any run takes a step out of `from`. `values` gives the clock values from which a wait
    // leads to the step. The wait is `at_start` before any event, and `after_event` otherwise.
    let mut happens = |from: StateId,
                       [at_start, after_event]: [Wait; 2],
                       values: &dyn Fn(Wait) -> Vec<Dbm>|
     -> Result<bool, Exhausted> {
        let zero = Dbm::zero(machine.clocks.len());
        if machine.initial.contains(&from)
            && values(at_start).iter().any(|zone| zone.includes(&zero))
        {
            return Ok(true);
        }
        let goals = values(after_event).into_iter().map(|zone| (from, zone));
        let goal = Reach::of(machine, goals, delays, budget)?;
        Ok(explorer.first_step(&goal, budget)?.is_some())
    };

    for &state in &machine.initial {
        fates.states[state] = Fate::Dead;
    }
    let waits = [Wait::at_either_end(delays), Wait::between_events(delays)];
    for (from, transition) in machine.all_transitions() {
        // The transitions of one edge differ only in their symbols, so they have one fate.
        if fates.edges[transition.edge].is_some() {
            continue;
        }
        let to_acceptance = |wait| {
            let goals = acceptance.zones(transition.to).iter();
            goals
                .filter_map(|(goal, _)| before(goal.clone(), transition, wait))
                .collect()
        };
        let to_anywhere =
            |wait| Vec::from_iter(before(Dbm::full(machine.clocks.len()), transition, wait));
        let fate = if happens(from, waits, &to_acceptance)? {
            fates.states[from] = Fate::Useful;
            Fate::Useful
        } else if happens(from, waits, &to_anywhere)? {
            Fate::Dead
        } else {
            Fate::Unreached
        };
        fates.edges[transition.edge] = Some(fate);
        fates.states[transition.to] = fates.states[transition.to].max(fate);
    }
    let waits = [Wait::Positive, Wait::at_either_end(delays)];
    for (from, exits) in machine.exits.enumerate() {
        for exit in exits {
            let to_the_end = |wait| Vec::from_iter(before_exit(machine, &exit.guard, wait));
            let taken = happens(from, waits, &to_the_end)?;
            let fate = if taken { Fate::Useful } else { Fate::Unreached };
            fates.states[from] = fates.states[from].max(fate);
            if let Some(edge) = exit.edge {
                fates.edges[edge] = Some(fate);
            }
        }
    }
    Ok(fates)
}
