//! Why a state has its skip value: what rules out each smaller shift, and a word for the first
//! shift that is possible.

use super::backward::Reach;
use super::dbm::Wait;
use super::forward::{Layer, Node};
use super::overlap::Overlaps;
use super::witness::{Schedule, Witness};
use crate::analysis::{Budget, Exhausted};
use crate::model::{Delays, EdgeId, Interval, Machine, StateId, Time, Transition};
use serde::{Deserialize, Serialize};

/// Why one word cannot carry both runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Clash {
    /// At this shared event, counted from 0, no two edges read the same label.
    Label(usize),
    /// At this shared event the labels can agree, but the guards cannot.
    Timing(usize),
    /// The match forces a tie, which leaves the trial no gap to start in.
    NoGap,
}

/// One shift of a match against the trial.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Shift {
    pub shift: usize,
    /// The edges of a match that fits for as long as any does, from its first event.
    pub early: Vec<EdgeId>,
    /// The same for the trial.
    pub late: Vec<EdgeId>,
    /// `None` if the shift is possible.
    pub clash: Option<Clash>,
    /// For a possible shift, a word on which the match starts at 0 and the trial at the mark.
    pub witness: Option<Witness>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct SkipReason {
    /// The fewest events in an accepted word, called k.
    pub min_events: usize,
    /// The fewest events that reach the state, or k if that is less. It is called q_s.
    pub known_events: usize,
    /// From 1 up to the skip value, which is the one that is possible.
    pub shifts: Vec<Shift>,
}

/// `None` if the language is empty or no run reaches `state`.
pub fn explain_skip(
    machine: &Machine,
    delays: Delays,
    state: StateId,
    budget: &mut Budget,
) -> Result<Option<SkipReason>, Exhausted> {
    let Some(mut overlaps) = Overlaps::new(machine, delays, budget)? else {
        return Ok(None);
    };
    let arrival = Reach::of_state(machine, state, delays, budget)?;
    if !machine.initial.contains(&state)
        && overlaps.explorer.first_step(&arrival, budget)?.is_none()
    {
        return Ok(None);
    }
    let (min_events, known_events) = (overlaps.min_events, overlaps.known_events[state]);
    let mut shifts = Vec::new();
    for shift in 1..=min_events {
        let shared = overlaps.shared(state, shift);
        let mut layer = overlaps.late_start(shift, budget)?;
        // `fit` is a pair of runs that are both still on their way, after `depth` shared events.
        let mut fit = layer
            .nodes()
            .find(|node| !arrival.zones(node.runs[1].state).is_empty())
            .cloned();
        let mut clash = None;
        if shared == 0 && shift < min_events {
            match overlaps.find(&layer, 0, state, budget)? {
                Some(node) => fit = Some(node),
                None => clash = Some((Clash::NoGap, None)),
            }
        }
        for depth in 0..shared {
            let next = overlaps.advance(&layer, depth, budget)?;
            match overlaps.find(&next, depth + 1, state, budget)? {
                Some(node) => (fit, layer) = (Some(node), next),
                None => {
                    let (node, pair) =
                        nearest_pair(&mut overlaps, &layer, depth, state, &arrival, budget)?
                            .unzip();
                    let agree = pair.is_some_and(|[early, late]| early.agrees_with(late));
                    clash = Some((
                        if agree {
                            Clash::Timing(depth)
                        } else {
                            Clash::Label(depth)
                        },
                        pair,
                    ));
                    fit = node.or(fit);
                    break;
                }
            }
        }
        let Some(fit) = fit else { break };
        let mut paths = fit.runs.each_ref().map(|run| run.path.to_vec());
        if let Some((_, Some(pair))) = clash {
            paths
                .iter_mut()
                .zip(pair)
                .for_each(|(path, last)| path.push(last));
        }
        let witness = if clash.is_none() {
            witness(&overlaps, &fit, shift, budget)?
        } else {
            None
        };
        let [early, late] =
            paths.map(|path| path.iter().map(|transition| transition.edge).collect());
        shifts.push(Shift {
            shift,
            early,
            late,
            clash: clash.map(|(clash, _)| clash),
            witness,
        });
        if clash.is_none() {
            break;
        }
    }
    Ok(Some(SkipReason {
        min_events,
        known_events,
        shifts,
    }))
}

type Pair<'m> = (Node<'m, 2>, [&'m Transition; 2]);

/// A node, and a next edge for each of its runs that would be fine alone. Equal labels are
/// preferred, so that a label clash is reported only where there is no other reason.
fn nearest_pair<'m>(
    overlaps: &mut Overlaps<'m>,
    layer: &Layer<'m, 2>,
    depth: usize,
    state: StateId,
    arrival: &Reach,
    budget: &mut Budget,
) -> Result<Option<Pair<'m>>, Exhausted> {
    let mut nearest = None;
    for node in layer.nodes() {
        if depth > 0 {
            let mut alone = Layer::new();
            alone.insert(node.clone(), budget)?;
            if overlaps.find(&alone, depth, state, budget)?.is_none() {
                continue;
            }
        }
        let [earlies, lates] = node
            .runs
            .each_ref()
            .map(|run| &overlaps.explorer.machine.transitions[run.state]);
        budget.spend(earlies.len() * lates.len())?;
        for early in earlies
            .iter()
            .filter(|early| !overlaps.acceptance.zones(early.to).is_empty())
        {
            for late in lates
                .iter()
                .filter(|late| !arrival.zones(late.to).is_empty())
            {
                if early.agrees_with(late) {
                    return Ok(Some((node.clone(), [early, late])));
                }
                nearest.get_or_insert_with(|| (node.clone(), [early, late]));
            }
        }
    }
    Ok(nearest)
}

/// Times for the events that the two runs of `fit` have read.
fn witness(
    overlaps: &Overlaps<'_>,
    fit: &Node<'_, 2>,
    shift: usize,
    budget: &mut Budget,
) -> Result<Option<Witness>, Exhausted> {
    let explorer = &overlaps.explorer;
    let late = fit.runs[1].path.to_vec();
    // The early run goes on to its k-th event, so that the word shows all that is known of it.
    let mut early = Node {
        runs: [fit.runs[0].clone()],
        zone: fit.zone.clone(),
    };
    let mut read = shift + late.len();
    if late.is_empty()
        && read < overlaps.min_events
        && let Some((_, after)) =
            explorer.best_step(&early, Wait::Any, &overlaps.acceptance, budget)?
    {
        (early, read) = (after, read + 1);
    }
    let early = explorer
        .follow(
            early,
            overlaps.min_events - read,
            &overlaps.acceptance,
            budget,
        )?
        .runs[0]
        .path
        .to_vec();

    // The late run starts within the gap after event number `shift` or, if ties are ordered and
    // nothing else will do, exactly on a tie.
    let within_a_gap = [Interval::NON_NEGATIVE, Interval::POSITIVE];
    let on_a_tie = (explorer.delays == Delays::Ordered).then_some([Interval::point(Time::ZERO); 2]);
    for [since_event, until_event] in [within_a_gap].into_iter().chain(on_a_tie) {
        let mut schedule = Schedule::new(explorer.machine, explorer.delays, early.len());
        let start = schedule.mark();
        schedule.run(0, 0, &early, None);
        schedule.run(start, shift, &late, None);
        schedule.require(shift, start, since_event);
        if shift < early.len() {
            schedule.require(start, shift + 1, until_event);
        }
        if let Some(witness) = schedule.solve(budget)? {
            return Ok(Some(witness));
        }
    }
    Ok(None)
}
