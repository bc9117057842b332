//! Runs explored one event at a time, of one machine or of two copies on the same word.
//!
//! No word is given: a node stands for all the words that lead along one path, and its clock zone has
//! the values that the clocks can then have. The search goes only a fixed number of events deep, so it
//! ends without any widening of zones.

use super::backward::Reach;
use super::dbm::{Dbm, Wait};
use crate::analysis::{Budget, ClockBounds, Exhausted};
use crate::model::{Delays, Exit, Machine, StateId, Transition};
use std::collections::BTreeMap;
use std::rc::Rc;

/// The transitions that led to a node, last first. Nodes share their common past.
#[derive(Clone, Default)]
pub(super) struct Path<'m>(Option<Rc<(&'m Transition, Path<'m>)>>);

impl<'m> Path<'m> {
    pub fn then(&self, transition: &'m Transition) -> Path<'m> {
        Path(Some(Rc::new((transition, self.clone()))))
    }

    pub fn to_vec(&self) -> Vec<&'m Transition> {
        let links = std::iter::successors(self.0.as_ref(), |link| link.1.0.as_ref());
        let mut transitions: Vec<&Transition> = links.map(|link| link.0).collect();
        transitions.reverse();
        transitions
    }
}

impl Drop for Path<'_> {
    /// A loop, because dropping a long list by recursion overflows the stack.
    fn drop(&mut self) {
        while let Some((_, mut rest)) = self.0.take().and_then(Rc::into_inner) {
            self.0 = rest.0.take();
        }
    }
}

/// Where one run stands.
#[derive(Clone)]
pub(super) struct Run<'m> {
    pub state: StateId,
    pub path: Path<'m>,
}

impl<'m> Run<'m> {
    pub fn at(state: StateId) -> Run<'m> {
        Run {
            state,
            path: Path::default(),
        }
    }

    fn then(&self, transition: &'m Transition) -> Run<'m> {
        Run {
            state: transition.to,
            path: self.path.then(transition),
        }
    }
}

/// `N` runs on one word, and the values of their clocks, the first run's first.
#[derive(Clone)]
pub(super) struct Node<'m, const N: usize> {
    pub runs: [Run<'m>; N],
    pub zone: Dbm,
}

/// The nodes after the same number of events, of which none includes another.
pub(super) struct Layer<'m, const N: usize>(BTreeMap<[StateId; N], Vec<Node<'m, N>>>);

impl<'m, const N: usize> Layer<'m, N> {
    pub fn new() -> Self {
        Layer(BTreeMap::new())
    }

    pub fn nodes(&self) -> impl Iterator<Item = &Node<'m, N>> {
        self.0.values().flatten()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn insert(&mut self, node: Node<'m, N>, budget: &mut Budget) -> Result<(), Exhausted> {
        let alike = self
            .0
            .entry(node.runs.each_ref().map(|run| run.state))
            .or_default();
        budget.spend(node.zone.cost() * (1 + alike.len()) + 64)?;
        if !alike.iter().any(|known| known.zone.includes(&node.zone)) {
            alike.retain(|known| !node.zone.includes(&known.zone));
            alike.push(node);
        }
        Ok(())
    }
}

/// A machine, with what it takes to step its zones.
pub(super) struct Explorer<'m> {
    pub machine: &'m Machine,
    pub delays: Delays,
    bounds: ClockBounds,
}

impl<'m> Explorer<'m> {
    pub fn new(machine: &'m Machine, delays: Delays) -> Self {
        Explorer {
            machine,
            delays,
            bounds: ClockBounds::new(machine),
        }
    }

    /// The wait before a run's next event, after it has read `events`.
    pub fn wait(&self, events: usize) -> Wait {
        if events == 0 {
            Wait::at_either_end(self.delays)
        } else {
            Wait::between_events(self.delays)
        }
    }

    pub fn initial(&self, budget: &mut Budget) -> Result<Layer<'m, 1>, Exhausted> {
        let mut layer = Layer::new();
        for &state in &self.machine.initial {
            layer.insert(
                Node {
                    runs: [Run::at(state)],
                    zone: Dbm::zero(self.machine.clocks.len()),
                },
                budget,
            )?;
        }
        Ok(layer)
    }

    /// The node after a wait and one event, on which each run takes its transition.
    pub fn take<const N: usize>(
        &self,
        node: &Node<'m, N>,
        transitions: [&'m Transition; N],
        wait: Wait,
        budget: &mut Budget,
    ) -> Result<Option<Node<'m, N>>, Exhausted> {
        let clocks = self.machine.clocks.len();
        budget.spend(
            node.zone.cost()
                * (2 + transitions
                    .iter()
                    .map(|taken| taken.guard.len())
                    .sum::<usize>()),
        )?;
        let waited = node.zone.clone().later(wait);
        let Some(mut zone) = (0..N).try_fold(waited, |zone, run| {
            zone.satisfying(&transitions[run].guard, run * clocks)
        }) else {
            return Ok(None);
        };
        for (run, transition) in transitions.iter().enumerate() {
            zone.reset(transition.resets, run * clocks);
            for clock in self
                .machine
                .clocks
                .ids()
                .filter(|&clock| !self.bounds.matters(transition.to, clock))
            {
                zone.free(clock, run * clocks);
            }
        }
        Ok(Some(Node {
            runs: std::array::from_fn(|run| node.runs[run].then(transitions[run])),
            zone,
        }))
    }

    /// The layer after one more event. With a `goal`, only what can still reach it is kept;
    /// `taken` hears of each transition that leads to something kept.
    pub fn advance(
        &self,
        layer: &Layer<'m, 1>,
        wait: Wait,
        goal: Option<&Reach>,
        budget: &mut Budget,
        mut taken: impl FnMut(&'m Transition),
    ) -> Result<Layer<'m, 1>, Exhausted> {
        let mut next = Layer::new();
        for node in layer.nodes() {
            for transition in &self.machine.transitions[node.runs[0].state] {
                let Some(after) = self.take(node, [transition], wait, budget)? else {
                    continue;
                };
                if let Some(goal) = goal
                    && goal.distance(transition.to, &after.zone, budget)?.is_none()
                {
                    continue;
                }
                taken(transition);
                next.insert(after, budget)?;
            }
        }
        Ok(next)
    }

    /// The layer of the product after one more event.
    pub fn advance_both(
        &self,
        layer: &Layer<'m, 2>,
        wait: Wait,
        budget: &mut Budget,
    ) -> Result<Layer<'m, 2>, Exhausted> {
        let mut next = Layer::new();
        for node in layer.nodes() {
            let [earlies, lates] = node
                .runs
                .each_ref()
                .map(|run| &self.machine.transitions[run.state]);
            budget.spend(earlies.len() * lates.len())?;
            for early in earlies
                .iter()
                .filter(|early| self.bounds.is_viable(early.to))
            {
                for late in lates.iter().filter(|late| late.agrees_with(early)) {
                    if let Some(after) = self.take(node, [early, late], wait, budget)? {
                        next.insert(after, budget)?;
                    }
                }
            }
        }
        Ok(next)
    }

    /// Of the nodes one event after `node`, the one nearest to `goal`, with its distance.
    pub fn best_step(
        &self,
        node: &Node<'m, 1>,
        wait: Wait,
        goal: &Reach,
        budget: &mut Budget,
    ) -> Result<Option<(usize, Node<'m, 1>)>, Exhausted> {
        let mut best: Option<(usize, Node<'m, 1>)> = None;
        for transition in &self.machine.transitions[node.runs[0].state] {
            if let Some(after) = self.take(node, [transition], wait, budget)?
                && let Some(distance) = goal.distance(transition.to, &after.zone, budget)?
                && best.as_ref().is_none_or(|(nearest, _)| distance < *nearest)
            {
                best = Some((distance, after));
            }
        }
        Ok(best)
    }

    /// The node after at most `events` more events on a shortest way to `goal`.
    pub fn follow(
        &self,
        mut node: Node<'m, 1>,
        events: usize,
        goal: &Reach,
        budget: &mut Budget,
    ) -> Result<Node<'m, 1>, Exhausted> {
        for _ in 0..events {
            match self.best_step(&node, Wait::between_events(self.delays), goal, budget)? {
                Some((_, after)) => node = after,
                None => break,
            }
        }
        Ok(node)
    }

    /// The fewest events, but at least one, that take an initial state to `goal`, and the node
    /// after the first of them. The zones of `goal` describe runs that have read an event, so the
    /// first wait, which has a rule of its own, is taken here.
    pub fn first_step(
        &self,
        goal: &Reach,
        budget: &mut Budget,
    ) -> Result<Option<(usize, Node<'m, 1>)>, Exhausted> {
        let mut best: Option<(usize, Node<'m, 1>)> = None;
        for node in self.initial(budget)?.nodes() {
            if let Some((distance, after)) = self.best_step(node, self.wait(0), goal, budget)?
                && best
                    .as_ref()
                    .is_none_or(|(fewest, _)| distance + 1 < *fewest)
            {
                best = Some((distance + 1, after));
            }
        }
        Ok(best)
    }

    /// The fewest events in an accepted word, and the node after the first of them, or the initial
    /// node if none is needed.
    pub fn shortest_acceptance(
        &self,
        acceptance: &Reach,
        budget: &mut Budget,
    ) -> Result<Option<(usize, Node<'m, 1>)>, Exhausted> {
        for node in self.initial(budget)?.nodes() {
            budget.spend(node.zone.cost() * self.machine.exits[node.runs[0].state].len())?;
            if self.exits(node, Wait::Positive).next().is_some() {
                return Ok(Some((0, node.clone())));
            }
        }
        self.first_step(acceptance, budget)
    }

    /// The exits that `node` can take after waiting.
    pub fn exits(&self, node: &Node<'m, 1>, wait: Wait) -> impl Iterator<Item = &'m Exit> {
        let waited = node.zone.clone().later(wait);
        let exits = self.machine.exits[node.runs[0].state].iter();
        exits.filter(move |exit| waited.clone().satisfying(&exit.guard, 0).is_some())
    }
}
