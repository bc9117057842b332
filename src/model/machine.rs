//! An automaton with numbers for names: what every analysis and matcher starts from.

use super::{Automaton, Edge, Interval, Label, Time};
use crate::error::{Error, Result};
use crate::limits;
use serde::{Deserialize, Serialize};

/// An index into [`Machine::alphabet`], or its length for an event that the automaton never names.
pub type Symbol = u32;

/// A set of clocks, a bit each.
pub type ClockSet = u64;

/// The clocks in a set, in order.
pub(crate) fn members(set: ClockSet) -> impl Iterator<Item = usize> {
    let span = (ClockSet::BITS - set.leading_zeros()) as usize;
    (0..span).filter(move |clock| set >> clock & 1 == 1)
}

/// The allowed values of each clock that is constrained, in order of clock. A range may be empty.
pub type Guard = Vec<(usize, Interval)>;

/// Which delays between two events an analysis allows. The delay before the first event and the
/// one before `$` are always positive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Delays {
    /// For a word that is known to have no ties.
    Positive,
    /// For any word.
    NonNegative,
}

impl Delays {
    /// The fewest delays that cover `word`, which give the largest skips.
    pub fn of(word: &super::Word) -> Delays {
        if word.has_ties() {
            Delays::NonNegative
        } else {
            Delays::Positive
        }
    }
}

/// An edge that reads an event.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transition {
    /// Its index among the automaton's edges.
    pub edge: usize,
    pub to: usize,
    /// `None` reads any event.
    pub symbol: Option<Symbol>,
    pub guard: Guard,
    pub resets: ClockSet,
}

impl Transition {
    pub fn reads(&self, symbol: Symbol) -> bool {
        self.symbol.is_none_or(|own| own == symbol)
    }

    /// Whether one event can drive both transitions.
    pub fn agrees_with(&self, other: &Transition) -> bool {
        other.symbol.is_none_or(|symbol| self.reads(symbol))
    }

    pub fn resets_clock(&self, clock: usize) -> bool {
        self.resets >> clock & 1 == 1
    }
}

/// A way to end a match: a `$` edge into an accepting state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exit {
    /// Its index among the automaton's edges; `None` where an automaton without `$` edges implies it.
    pub edge: Option<usize>,
    pub guard: Guard,
}

/// A checked automaton. States keep their indexes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Machine {
    /// The event names on edges, sorted.
    pub alphabet: Vec<String>,
    pub clocks: Vec<String>,
    pub initial: Vec<usize>,
    /// By source state.
    pub transitions: Vec<Vec<Transition>>,
    /// By source state.
    pub exits: Vec<Vec<Exit>>,
}

impl Machine {
    /// Checks the automaton against the limits and numbers its names.
    pub fn new(automaton: &Automaton) -> Result<Machine> {
        let clocks = automaton.clocks();
        check(automaton, clocks.len())?;
        let clock_index = |name: &str| {
            clocks
                .iter()
                .position(|&clock| clock == name)
                .unwrap_or_default()
        };
        let states = &automaton.states;
        let mut machine = Machine {
            alphabet: automaton.alphabet(),
            clocks: clocks.iter().map(|&clock| clock.to_owned()).collect(),
            initial: (0..states.len())
                .filter(|&state| states[state].initial)
                .collect(),
            transitions: vec![Vec::new(); states.len()],
            exits: vec![Vec::new(); states.len()],
        };
        for (index, edge) in automaton.edges.iter().enumerate() {
            let guard = guard_of(edge, clock_index);
            let symbols = match &edge.label {
                Label::Event(name) => vec![Some(machine.symbol(name))],
                Label::Any => vec![None],
                // One transition for each symbol that it reads, the one for unnamed events included.
                Label::AnyBut(names) => {
                    let excepted: Vec<Symbol> =
                        names.iter().map(|name| machine.symbol(name)).collect();
                    let all = 0..machine.symbol_count() as Symbol;
                    all.filter(|symbol| excepted.binary_search(symbol).is_err())
                        .map(Some)
                        .collect()
                }
                Label::End => {
                    if states[edge.to].accepting {
                        machine.exits[edge.from].push(Exit {
                            edge: Some(index),
                            guard,
                        });
                    }
                    continue;
                }
            };
            let resets = edge
                .resets
                .iter()
                .fold(0, |set, clock| set | 1 << clock_index(clock));
            machine.transitions[edge.from].extend(symbols.into_iter().map(|symbol| Transition {
                edge: index,
                to: edge.to,
                symbol,
                guard: guard.clone(),
                resets,
            }));
        }
        if !automaton.has_end_edge() {
            for (exits, _) in machine
                .exits
                .iter_mut()
                .zip(states)
                .filter(|(_, state)| state.accepting)
            {
                exits.push(Exit {
                    edge: None,
                    guard: Guard::new(),
                });
            }
        }
        Ok(machine)
    }

    pub fn state_count(&self) -> usize {
        self.transitions.len()
    }

    /// How many symbols there are, with the one for unnamed events.
    pub fn symbol_count(&self) -> usize {
        self.alphabet.len() + 1
    }

    /// The symbol of the event `name`.
    pub fn symbol(&self, name: &str) -> Symbol {
        let found = self
            .alphabet
            .binary_search_by(|known| known.as_str().cmp(name));
        found.unwrap_or(self.alphabet.len()) as Symbol
    }

    /// Every transition, with its source state.
    pub fn all_transitions(&self) -> impl Iterator<Item = (usize, &Transition)> {
        (self.transitions.iter().enumerate()).flat_map(|(from, transitions)| {
            transitions.iter().map(move |transition| (from, transition))
        })
    }

    /// The transitions into each state, with their source states.
    pub fn incoming(&self) -> Vec<Vec<(usize, &Transition)>> {
        let mut incoming = vec![Vec::new(); self.state_count()];
        for (from, transition) in self.all_transitions() {
            incoming[transition.to].push((from, transition));
        }
        incoming
    }

    /// The same machine with no clocks. It accepts all that this one does, and more.
    #[must_use]
    pub fn untimed(&self) -> Machine {
        let mut untimed = Machine {
            clocks: Vec::new(),
            ..self.clone()
        };
        for transition in untimed.transitions.iter_mut().flatten() {
            (transition.guard, transition.resets) = (Guard::new(), 0);
        }
        untimed
            .exits
            .iter_mut()
            .flatten()
            .for_each(|exit| exit.guard.clear());
        untimed
    }
}

fn check(automaton: &Automaton, clocks: usize) -> Result<()> {
    let states = automaton.states.len();
    for (what, count, limit) in [
        ("states", states, limits::STATES),
        ("edges", automaton.edges.len(), limits::EDGES),
        ("clocks", clocks, limits::CLOCKS),
    ] {
        if count > limit {
            return Err(Error::limit(format!(
                "the automaton has {count} {what}; the limit is {limit}"
            )));
        }
    }
    if automaton
        .edges
        .iter()
        .any(|edge| edge.from >= states || edge.to >= states)
    {
        return Err(Error::invalid("an edge joins a state that does not exist"));
    }
    let mut constraints = automaton.edges.iter().flat_map(|edge| &edge.guard);
    match constraints
        .find(|constraint| !(Time::ZERO..=Time::MAX_CONSTANT).contains(&constraint.constant))
    {
        Some(bad) => Err(Error::limit(format!(
            "in `{bad}` the constant must be from 0 to {}",
            Time::MAX_CONSTANT
        ))),
        None => Ok(()),
    }
}

fn guard_of(edge: &Edge, clock_index: impl Fn(&str) -> usize) -> Guard {
    let mut guard = Guard::new();
    for constraint in &edge.guard {
        let clock = clock_index(&constraint.clock);
        match guard.binary_search_by_key(&clock, |&(clock, _)| clock) {
            Ok(at) => guard[at].1 = guard[at].1.intersect(constraint.values()),
            Err(at) => guard.insert(at, (clock, constraint.values())),
        }
    }
    guard
}
