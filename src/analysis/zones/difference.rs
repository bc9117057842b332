//! A shortest word that one automaton accepts and another does not.
//!
//! Timed automata cannot be determinized in general, so this explores the words themselves, a class
//! at a time. A node has the *set* of all runs that either automaton has on a word, and a zone over
//! one variable for each event at which a clock that still matters was reset. Before each event the
//! zone is split until every guard holds in all of a piece or in none of it, so the set of runs is
//! the same for all the words of a piece. This is the unfolding of Baier, Bertrand, Bouyer and
//! Brihaye, *When Are Timed Automata Determinizable?* (2009), on zones in place of regions.
//!
//! A deterministic automaton needs no more variables than it has clocks. The zones are widened past
//! the largest constants, so there are then finitely many nodes, and the search ends with an answer
//! for every length. Otherwise it may go on until the budget runs out.

use super::dbm::{Dbm, Wait};
use super::witness::{Schedule, Witness};
use crate::analysis::{Budget, ClockBounds, Exhausted};
use crate::model::{ClockId, Delays, Guard, IdVec, Interval, Machine, StateId, Symbol, Transition};
use std::collections::{BTreeMap, BTreeSet, HashMap};

/// Which words are wanted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    /// Those that exactly one of the two machines accepts.
    EitherOnly,
    /// Those that the first accepts and the second does not.
    FirstOnly,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Found {
    /// A word with as few events as possible, and whether the first machine is the one that accepts it.
    Word { witness: Witness, by_first: bool },
    /// There is no such word of any length.
    Nothing,
    /// There is none with fewer than so many events. Longer words were not examined in full.
    NothingShorterThan(usize),
}

/// Looks among the segments from 0 to an end, whose events lie strictly between the two and may tie.
/// The machines must have the same alphabet.
pub fn difference(machines: [&Machine; 2], wanted: Wanted, budget: &mut Budget) -> Found {
    debug_assert_eq!(machines[0].alphabet, machines[1].alphabet);
    let mut search = Search {
        machines,
        bounds: machines.map(ClockBounds::new),
        wanted,
        steps: Vec::new(),
        seen: HashMap::new(),
        events: 0,
    };
    (search.run(budget)).unwrap_or(Found::NothingShorterThan(search.events))
}

/// One run of one of the two machines.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Run {
    machine: usize,
    state: StateId,
    /// The variable that has each clock's value. It is `None` once the clock is past its horizon.
    clocks: IdVec<ClockId, Option<ClockId>>,
}

struct Node {
    /// Sorted and distinct.
    runs: Vec<Run>,
    zone: Dbm,
    /// For each variable, the event at which it was 0. The start counts as event 0.
    origins: IdVec<ClockId, usize>,
    /// The last of the steps that led here.
    step: Option<usize>,
}

/// One event of a word, with what is known of its time.
struct Step {
    before: Option<usize>,
    symbol: Symbol,
    /// The time since each of these earlier events.
    since: Vec<(usize, Interval)>,
}

/// A part of a zone in which each of some guards holds everywhere or nowhere.
#[derive(Clone)]
struct Piece {
    zone: Dbm,
    /// The bounds on variables that cut it out of the zone.
    cuts: Guard,
    /// The positions of the guards that hold.
    holding: Vec<usize>,
}

struct Search<'m> {
    machines: [&'m Machine; 2],
    bounds: [ClockBounds; 2],
    wanted: Wanted,
    steps: Vec<Step>,
    /// The zones that have been reached with each set of runs, after at least one event.
    seen: HashMap<Vec<Run>, Vec<Dbm>>,
    /// All words with fewer events have been examined.
    events: usize,
}

impl<'m> Search<'m> {
    fn run(&mut self, budget: &mut Budget) -> Result<Found, Exhausted> {
        let runs = self
            .machines
            .iter()
            .enumerate()
            .flat_map(|(index, machine)| {
                machine.initial.iter().map(move |&state| Run {
                    machine: index,
                    state,
                    clocks: machine.clocks.map(|_| Some(ClockId::new(0))),
                })
            });
        let start = self.tidied(runs.collect(), &Dbm::zero(1), &vec![0].into(), budget)?;
        let mut layer = vec![start];
        while !layer.is_empty() {
            if let Some(found) = self.end_any(&layer, budget)? {
                return Ok(found);
            }
            self.events += 1;
            let mut next = Vec::new();
            for node in &layer {
                self.read_event(node, &mut next, budget)?;
            }
            layer = next;
        }
        Ok(Found::Nothing)
    }

    /// Lets `$` follow each node, and looks for a piece in which the two machines disagree.
    fn end_any(&self, layer: &[Node], budget: &mut Budget) -> Result<Option<Found>, Exhausted> {
        let mut has_unwritable_word = false;
        for node in layer {
            let exits: Vec<(&Run, &Guard)> = (node.runs.iter())
                .flat_map(|run| {
                    let exits = self.machines[run.machine].exits[run.state].iter();
                    exits.map(move |exit| (run, &exit.guard))
                })
                .collect();
            for piece in split(node.zone.clone().later(Wait::Positive), &exits, budget)? {
                let accepts = |machine| {
                    piece
                        .holding
                        .iter()
                        .any(|&at| exits[at].0.machine == machine)
                };
                let by_first = accepts(0);
                if by_first != accepts(1) && (by_first || self.wanted == Wanted::EitherOnly) {
                    match self.witness(node, &piece, budget)? {
                        Some(witness) => return Ok(Some(Found::Word { witness, by_first })),
                        None => has_unwritable_word = true,
                    }
                }
            }
        }
        // The machines differ, but only on times that are too fine or too large to be written down.
        Ok(has_unwritable_word.then_some(Found::NothingShorterThan(self.events)))
    }

    /// Adds to `next` the nodes one event after `node` that no earlier node includes.
    fn read_event(
        &mut self,
        node: &Node,
        next: &mut Vec<Node>,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let wait = if node.step.is_none() {
            Wait::Positive
        } else {
            Wait::Any
        };
        let fresh = ClockId::new(node.origins.len());
        let origins = node.origins.iter().copied().chain([self.events]).collect();
        for (symbol, moves) in self.moves(node, budget)? {
            let guards: Vec<_> = moves
                .iter()
                .map(|&(run, taken)| (run, &taken.guard))
                .collect();
            for piece in split(node.zone.clone().later(wait), &guards, budget)? {
                let runs = piece.holding.iter().map(|&at| {
                    let (from, taken) = moves[at];
                    let mut run = Run {
                        state: taken.to,
                        ..from.clone()
                    };
                    taken
                        .resets
                        .iter()
                        .for_each(|clock| run.clocks[clock] = Some(fresh));
                    run
                });
                let mut after = self.tidied(
                    runs.collect(),
                    &piece.zone.with_new_clock(),
                    &origins,
                    budget,
                )?;
                if !self.is_new(&after, budget)? {
                    continue;
                }
                after.step = Some(self.steps.len());
                self.steps.push(Step {
                    before: node.step,
                    symbol,
                    since: since(node, &piece),
                });
                next.push(after);
            }
        }
        Ok(())
    }

    /// One symbol of each kind that the runs of `node` tell apart, with the transitions that read it.
    fn moves<'n>(
        &self,
        node: &'n Node,
        budget: &mut Budget,
    ) -> Result<Vec<(Symbol, Moves<'n, 'm>)>, Exhausted> {
        let (mut named, mut on_any_event) = (BTreeMap::<Symbol, Moves<'_, '_>>::new(), Vec::new());
        for run in &node.runs {
            let transitions = &self.machines[run.machine].transitions[run.state];
            budget.spend(8 * transitions.len())?;
            for transition in transitions {
                match transition.symbol {
                    Some(symbol) => named.entry(symbol).or_default().push((run, transition)),
                    None => on_any_event.push((run, transition)),
                }
            }
        }
        if let Some(other) = self.machines[0]
            .symbols()
            .find(|symbol| !named.contains_key(symbol))
        {
            named.insert(other, Vec::new());
        }
        budget.spend(named.len().saturating_mul(4 * on_any_event.len()))?;
        let mut kinds = BTreeSet::new();
        named.retain(|_, moves| {
            kinds.insert(Vec::from_iter(
                moves.iter().map(|&(run, taken)| (run, taken.edge)),
            ))
        });
        let with_wildcards =
            |(symbol, moves): (Symbol, Vec<_>)| (symbol, [&moves[..], &on_any_event].concat());
        Ok(named.into_iter().map(with_wildcards).collect())
    }

    /// The node of these runs, in a form that keeps only what can still make a difference. Runs that
    /// cannot accept are dropped, and so are the variables that are past every constant ahead.
    fn tidied(
        &self,
        mut runs: Vec<Run>,
        zone: &Dbm,
        origins: &IdVec<ClockId, usize>,
        budget: &mut Budget,
    ) -> Result<Node, Exhausted> {
        budget.spend(zone.cost() * origins.len() + cost(&runs))?;
        runs.retain(|run| {
            let bounds = &self.bounds[run.machine];
            let is_in_time = |(clock, variable): (ClockId, &Option<ClockId>)| {
                let deadline = bounds.useful_values(run.state, clock);
                variable.is_none_or(|variable| {
                    deadline.high == Interval::UNBOUNDED || !zone.is_past(variable, deadline.high)
                })
            };
            bounds.is_viable(run.state) && run.clocks.enumerate().all(is_in_time)
        });
        let mut horizons: BTreeMap<ClockId, i64> = BTreeMap::new();
        for run in &mut runs {
            for (variable, &horizon) in run
                .clocks
                .iter_mut()
                .zip(self.bounds[run.machine].horizons(run.state))
            {
                *variable = variable.filter(|&variable| !zone.is_past(variable, horizon));
                if let Some(variable) = *variable {
                    let largest = horizons.entry(variable).or_insert(horizon);
                    *largest = horizon.max(*largest);
                }
            }
        }
        // The variables keep their order, which is by age, so equal nodes get equal numbers.
        let (kept, horizons): (Vec<ClockId>, Vec<i64>) = horizons.into_iter().unzip();
        for variable in runs
            .iter_mut()
            .flat_map(|run| run.clocks.iter_mut().flatten())
        {
            *variable = ClockId::new(kept.partition_point(|other| other < variable));
        }
        runs.sort();
        runs.dedup();
        Ok(Node {
            runs,
            zone: zone.projected(&kept).widened(&horizons),
            origins: kept.iter().map(|&variable| origins[variable]).collect(),
            step: None,
        })
    }

    /// Whether a wanted word can pass through `node`, and no node so far includes it.
    fn is_new(&mut self, node: &Node, budget: &mut Budget) -> Result<bool, Exhausted> {
        let can_accept = |run: &Run| run.machine == 0 || self.wanted == Wanted::EitherOnly;
        if !node.runs.iter().any(can_accept) {
            return Ok(false);
        }
        let known = self.seen.entry(node.runs.clone()).or_default();
        // A test of inclusion nearly always fails at one of the first bounds.
        budget.spend(2 * (node.zone.cost() + cost(&node.runs)) + 4 * known.len() + 64)?;
        if known.iter().any(|zone| zone.includes(&node.zone)) {
            return Ok(false);
        }
        known.retain(|zone| !node.zone.includes(zone));
        known.push(node.zone.clone());
        Ok(true)
    }

    /// A word that leads to `node` and ends in `last`.
    fn witness(
        &self,
        node: &Node,
        last: &Piece,
        budget: &mut Budget,
    ) -> Result<Option<Witness>, Exhausted> {
        let mut schedule = Schedule::new(self.machines[0], Delays::NonNegative, self.events);
        let end = schedule.mark();
        schedule.require(0, 1, Interval::POSITIVE);
        schedule.require(self.events, end, Interval::POSITIVE);
        for (origin, range) in since(node, last) {
            schedule.require(origin, end, range);
        }
        let steps = std::iter::successors(node.step, |&step| self.steps[step].before);
        for (event, step) in (1..end).rev().zip(steps.map(|step| &self.steps[step])) {
            schedule.label(event, step.symbol);
            for &(origin, range) in &step.since {
                schedule.require(origin, event, range);
            }
        }
        schedule.solve(budget)
    }
}

/// Transitions, each with the run that can take it.
type Moves<'n, 'm> = Vec<(&'n Run, &'m Transition)>;

fn cost(runs: &[Run]) -> usize {
    runs.iter().map(|run| 16 + run.clocks.len()).sum()
}

/// The cuts of `piece`, as times since earlier events.
fn since(node: &Node, piece: &Piece) -> Vec<(usize, Interval)> {
    let cuts = piece.cuts.iter();
    cuts.map(|&(variable, range)| (node.origins[variable], range))
        .collect()
}

/// Cuts `zone` into pieces that no guard divides.
fn split(
    zone: Dbm,
    guards: &[(&Run, &Guard)],
    budget: &mut Budget,
) -> Result<Vec<Piece>, Exhausted> {
    let mut pieces = vec![Piece {
        zone,
        cuts: Guard::new(),
        holding: Vec::new(),
    }];
    for (position, &(run, guard)) in guards.iter().enumerate() {
        // A clock that is past its horizon meets exactly the comparisons that have no upper bound.
        let can_hold = |&(clock, range): &(ClockId, Interval)| {
            !range.is_empty() && (run.clocks[clock].is_some() || range.high == Interval::UNBOUNDED)
        };
        budget.spend(1 + guard.len())?;
        if !guard.iter().all(can_hold) {
            continue;
        }
        let guard: Guard = guard
            .iter()
            .filter_map(|&(clock, range)| Some((run.clocks[clock]?, range)))
            .collect();
        for mut piece in std::mem::take(&mut pieces) {
            budget.spend(
                (piece.zone.cost() + 4 * piece.cuts.len() + piece.holding.len())
                    * (1 + 4 * guard.len()),
            )?;
            let Some(inside) = piece.zone.clone().satisfying(&guard, 0) else {
                // Widening may have put values into the zone that no word gives, but never takes any
                // out. So the guard fails for every word of the piece, and nothing need be recorded.
                pieces.push(piece);
                continue;
            };
            for &(variable, range) in &guard {
                let below = Interval {
                    low: 0,
                    high: range.low - 1,
                };
                let above = (range.high != Interval::UNBOUNDED).then(|| Interval {
                    low: range.high + 1,
                    high: Interval::UNBOUNDED,
                });
                let outside = [below]
                    .into_iter()
                    .chain(above)
                    .filter_map(|part| piece.cut(variable, part));
                pieces.extend(outside);
                piece = piece.cut(variable, range).unwrap_or(piece);
            }
            debug_assert_eq!(piece.zone, inside);
            piece.holding.push(position);
            pieces.push(piece);
        }
    }
    Ok(pieces)
}

impl Piece {
    /// The part in which `variable` lies in `range`.
    fn cut(&self, variable: ClockId, range: Interval) -> Option<Piece> {
        let zone = self.zone.clone().satisfying(&vec![(variable, range)], 0)?;
        let mut cuts = self.cuts.clone();
        cuts.extend((zone != self.zone).then_some((variable, range)));
        Some(Piece {
            zone,
            cuts,
            holding: self.holding.clone(),
        })
    }
}
