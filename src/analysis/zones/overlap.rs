//! Whether a match can start `shift` events before a trial that reached some state.
//!
//! The match is called the *early* run and the trial the *late* one. Δ2 of the state is the least
//! shift for which one word can carry both. Only the first k events of the early run and the first
//! q_s of the late one are known, so the two are explored together for the events that they share,
//! and then each is asked by itself whether it can go on to its goal.

use super::backward::Reach;
use super::dbm::Wait;
use super::forward::{Explorer, Layer, Node, Run};
use crate::analysis::{Budget, Exhausted};
use crate::model::{Delays, IdVec, Machine, StateId, Symbol};

pub(super) struct Overlaps<'m> {
    pub explorer: Explorer<'m>,
    pub acceptance: Reach,
    /// The fewest events in an accepted word, called k.
    pub min_events: usize,
    /// The beginnings of accepting runs, by their number of events, from 0 to k.
    pub beginnings: Vec<Layer<'m, 1>>,
    pub symbols_at: Vec<Option<Vec<Symbol>>>,
    /// The fewest events that reach each state, or k if that is less. It is called q_s.
    pub known_events: IdVec<StateId, usize>,
    /// For each state, once it is needed: what can still reach it.
    arrivals: IdVec<StateId, Option<Reach>>,
}

impl<'m> Overlaps<'m> {
    /// `None` for an empty language.
    pub fn new(
        machine: &'m Machine,
        delays: Delays,
        budget: &mut Budget,
    ) -> Result<Option<Self>, Exhausted> {
        let explorer = Explorer::new(machine, delays);
        let acceptance = Reach::of_acceptance(machine, delays, budget)?;
        let Some((min_events, _)) = explorer.shortest_acceptance(&acceptance, budget)? else {
            return Ok(None);
        };

        let mut beginnings = vec![explorer.initial(budget)?];
        let mut symbols_at = Vec::new();
        for events in 0..min_events {
            let mut symbols = Vec::new();
            let wait = explorer.wait(events);
            let next = explorer.advance(
                &beginnings[events],
                wait,
                Some(&acceptance),
                budget,
                |taken| symbols.push(taken.symbol),
            )?;
            symbols.sort();
            symbols.dedup();
            symbols_at.push(symbols.into_iter().collect());
            beginnings.push(next);
        }

        let mut known_events = IdVec::filled(min_events, machine.state_count());
        let mut layer = explorer.initial(budget)?;
        for events in 0..min_events {
            if events > 0 {
                layer =
                    explorer.advance(&layer, explorer.wait(events - 1), None, budget, |_| {})?;
            }
            for state in layer.nodes().map(|node| node.runs[0].state) {
                known_events[state] = known_events[state].min(events);
            }
        }
        let arrivals = machine.states().map(|_| None).collect();
        Ok(Some(Overlaps {
            explorer,
            acceptance,
            min_events,
            beginnings,
            symbols_at,
            known_events,
            arrivals,
        }))
    }

    /// How many events the two runs share.
    pub fn shared(&self, state: StateId, shift: usize) -> usize {
        self.known_events[state].min(self.min_events - shift)
    }

    /// The product once the late run has started in the gap after the early run's event number
    /// `shift`, and has waited as long as it must before its first event.
    ///
    /// The late run starts anywhere in the gap, and some time before the next event. The paper
    /// starts it at the early run's event, and so loses matches. With ordered ties the gap may also
    /// be empty, and then the late run starts exactly at the time of both events.
    pub fn late_start(&self, shift: usize, budget: &mut Budget) -> Result<Layer<'m, 2>, Exhausted> {
        let mut layer = Layer::new();
        for early in self.beginnings[shift].nodes() {
            let within_a_gap = early.zone.clone().later(Wait::Any).doubled();
            let on_a_tie = (self.explorer.delays == Delays::Ordered).then(|| early.zone.doubled());
            for zone in [within_a_gap.later(Wait::Positive)]
                .into_iter()
                .chain(on_a_tie)
            {
                for &state in &self.explorer.machine.initial {
                    let (runs, zone) = ([early.runs[0].clone(), Run::at(state)], zone.clone());
                    layer.insert(Node { runs, zone }, budget)?;
                }
            }
        }
        Ok(layer)
    }

    /// The layer after one more shared event, where `layer` is `shared` events after the late start.
    pub fn advance(
        &self,
        layer: &Layer<'m, 2>,
        shared: usize,
        budget: &mut Budget,
    ) -> Result<Layer<'m, 2>, Exhausted> {
        let wait = match shared {
            0 => Wait::Any,
            _ => Wait::between_events(self.explorer.delays),
        };
        self.explorer.advance_both(layer, wait, budget)
    }

    /// A node of `layer`, which is `shared` events after the late start, from which the early run
    /// can go on to accept and the late one to `state`. It is narrowed to such values.
    pub fn find(
        &mut self,
        layer: &Layer<'m, 2>,
        shared: usize,
        state: StateId,
        budget: &mut Budget,
    ) -> Result<Option<Node<'m, 2>>, Exhausted> {
        if shared == 0 {
            return self.find_room(layer, state, budget);
        }
        let Explorer {
            machine, delays, ..
        } = self.explorer;
        for node in layer.nodes() {
            let [early, late] = &node.runs;
            for (goal, _) in self.acceptance.zones(early.state) {
                budget.spend(4 * node.zone.cost())?;
                let Some(zone) = node.zone.clone().intersect(goal, 0) else {
                    continue;
                };
                if late.state == state {
                    return Ok(Some(Node {
                        runs: node.runs.clone(),
                        zone,
                    }));
                }
                let arrival = match &mut self.arrivals[state] {
                    Some(arrival) => arrival,
                    unknown => unknown.insert(Reach::of_state(machine, state, delays, budget)?),
                };
                for (goal, _) in arrival.zones(late.state) {
                    budget.spend(4 * zone.cost())?;
                    if let Some(zone) = zone.clone().intersect(goal, machine.clocks.len()) {
                        return Ok(Some(Node {
                            runs: node.runs.clone(),
                            zone,
                        }));
                    }
                }
            }
        }
        Ok(None)
    }

    /// With no shared event, the late run only needs a gap to start in. An early run that forces a tie
    /// leaves it none, unless ties are ordered.
    fn find_room(
        &self,
        layer: &Layer<'m, 2>,
        state: StateId,
        budget: &mut Budget,
    ) -> Result<Option<Node<'m, 2>>, Exhausted> {
        for node in layer.nodes().filter(|node| node.runs[1].state == state) {
            let early = Node {
                runs: [node.runs[0].clone()],
                zone: node.zone.clone(),
            };
            if self
                .explorer
                .best_step(&early, Wait::Any, &self.acceptance, budget)?
                .is_some()
            {
                return Ok(Some(node.clone()));
            }
        }
        Ok(None)
    }

    /// The zones that have been kept so far.
    pub fn size(&self) -> usize {
        self.acceptance.size()
            + self
                .arrivals
                .iter()
                .flatten()
                .map(Reach::size)
                .sum::<usize>()
            + self
                .beginnings
                .iter()
                .map(|layer| layer.nodes().count())
                .sum::<usize>()
    }
}
