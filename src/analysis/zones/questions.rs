//! What an automaton can do at all, timing included: for checking it, and for showing a match.

use super::backward::{Reach, before, before_exit};
use super::dbm::{Dbm, Wait};
use super::forward::{Explorer, Node};
use super::witness::{Schedule, Witness};
use crate::analysis::{Budget, Exhausted};
use crate::model::{Delays, Machine};

/// A word with as few events as possible that is accepted on (0, mark), without ties if one exists.
pub fn shortest_match(
    machine: &Machine,
    budget: &mut Budget,
) -> Result<Option<Witness>, Exhausted> {
    for delays in [Delays::Positive, Delays::NonNegative] {
        let explorer = Explorer::new(machine, delays);
        let acceptance = Reach::of_acceptance(machine, delays, budget)?;
        let Some((events, node)) = explorer.best_start(&acceptance, budget)? else {
            continue;
        };
        let Node { runs: [run], zone } =
            explorer.follow(node, events.saturating_sub(1), &acceptance, budget)?;
        let waited = zone.later(Wait::Some);
        for exit in machine.exits[run.state]
            .iter()
            .filter(|exit| waited.clone().satisfying(&exit.guard, 0).is_some())
        {
            let mut schedule = Schedule::new(machine, events);
            schedule.run(0, 0, &run.path.to_vec(), Some(&exit.guard));
            if let Some(witness) = schedule.solve(delays, budget)? {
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
    pub states: Vec<Fate>,
    /// By edge of the automaton; `None` for a `$` edge into a state that does not accept.
    pub edges: Vec<Option<Fate>>,
}

/// The fate of every state, and of each of the automaton's `edges`, on words that may have ties.
pub fn fates(machine: &Machine, edges: usize, budget: &mut Budget) -> Result<Fates, Exhausted> {
    let delays = Delays::NonNegative;
    let explorer = Explorer::new(machine, delays);
    let acceptance = Reach::of_acceptance(machine, delays, budget)?;
    let mut fates = Fates {
        states: vec![Fate::Unreached; machine.state_count()],
        edges: vec![None; edges],
    };
    // Whether a run from the start takes a step, given the values before it for each kind of wait.
    let mut happens = |from: usize, values: &dyn Fn(Wait) -> Vec<Dbm>| -> Result<bool, Exhausted> {
        let zero = Dbm::zero(machine.clocks.len());
        if machine.initial.contains(&from)
            && values(Wait::Some).iter().any(|zone| zone.includes(&zero))
        {
            return Ok(true);
        }
        let goal = Reach::of(
            machine,
            values(Wait::Any).into_iter().map(|zone| (from, zone)),
            delays,
            budget,
        )?;
        for node in explorer.initial(budget)?.nodes() {
            if explorer
                .best_step(node, Wait::Some, &goal, budget)?
                .is_some()
            {
                return Ok(true);
            }
        }
        Ok(false)
    };

    machine
        .initial
        .iter()
        .for_each(|&state| fates.states[state] = Fate::Dead);
    for (from, transition) in machine.all_transitions() {
        let goals = acceptance.zones(transition.to);
        let fate = if happens(from, &|wait| {
            goals
                .iter()
                .filter_map(|(goal, _)| before(goal.clone(), transition, wait))
                .collect()
        })? {
            fates.states[from] = Fate::Useful;
            Fate::Useful
        } else if happens(from, &|wait| {
            before(Dbm::full(machine.clocks.len()), transition, wait)
                .into_iter()
                .collect()
        })? {
            Fate::Dead
        } else {
            Fate::Unreached
        };
        fates.edges[transition.edge] = Some(fate);
        fates.states[transition.to] = fates.states[transition.to].max(fate);
    }
    for (from, exits) in machine.exits.iter().enumerate() {
        for exit in exits {
            let taken = happens(from, &|_| {
                before_exit(machine, &exit.guard).into_iter().collect()
            })?;
            let fate = if taken { Fate::Useful } else { Fate::Unreached };
            fates.states[from] = fates.states[from].max(fate);
            if let Some(edge) = exit.edge {
                fates.edges[edge] = Some(fate);
            }
        }
    }
    Ok(fates)
}
