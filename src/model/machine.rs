//! A checked automaton with numbers in place of names. Every analysis and every matcher starts
//! from this form.

use super::{
    Automaton, ClockId, ClockSet, Edge, EdgeId, IdVec, Interval, Label, StateId, Symbol, Time,
};
use crate::error::{Error, Result};
use crate::limits;

/// The allowed values of each clock that is constrained, in order of clock. A range may be empty.
pub type Guard = Vec<(ClockId, Interval)>;

/// An edge that reads an event.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Transition {
    /// The edge that it comes from. An edge that reads any event but some gives one transition for
    /// each symbol that it reads, and those follow one another.
    pub edge: EdgeId,
    pub to: StateId,
    /// `None` reads any event.
    pub symbol: Option<Symbol>,
    pub guard: Guard,
    pub resets: ClockSet,
}

impl Transition {
    pub fn reads(&self, symbol: Symbol) -> bool {
        self.symbol.is_none_or(|wanted| wanted == symbol)
    }

    /// Whether one event can drive both transitions.
    pub(crate) fn agrees_with(&self, other: &Transition) -> bool {
        other.symbol.is_none_or(|symbol| self.reads(symbol))
    }
}

/// A way to end a match: a `$` edge into an accepting state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exit {
    /// The edge that it comes from, or `None` where an automaton without `$` edges implies it.
    pub edge: Option<EdgeId>,
    pub guard: Guard,
}

/// A checked automaton. States and edges keep their positions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Machine {
    /// The event names on edges, sorted. The symbol for all other names has no entry here, so look
    /// a symbol up with [`Machine::name`].
    pub alphabet: Vec<String>,
    pub clocks: IdVec<ClockId, String>,
    pub initial: Vec<StateId>,
    /// The transitions out of each state.
    pub transitions: IdVec<StateId, Vec<Transition>>,
    /// The exits out of each state.
    pub exits: IdVec<StateId, Vec<Exit>>,
}

impl Machine {
    /// Checks the automaton against the limits and numbers its names.
    pub fn new(automaton: &Automaton) -> Result<Machine> {
        Machine::knowing(automaton, &[])
    }

    /// The machine that has a symbol for each of `names` too, so that two machines can share symbols.
    pub(crate) fn knowing(automaton: &Automaton, names: &[String]) -> Result<Machine> {
        let (clocks, mut alphabet) = (automaton.clocks(), automaton.alphabet());
        alphabet.extend_from_slice(names);
        alphabet.sort();
        alphabet.dedup();
        check(automaton, clocks.len(), alphabet.len() + 1)?;
        let clock_id = |name: &str| {
            let position = clocks.iter().position(|&clock| clock == name);
            ClockId::new(position.unwrap_or_default())
        };
        let states = automaton.states.len();
        let mut machine = Machine {
            alphabet,
            clocks: clocks.iter().map(|&clock| clock.to_owned()).collect(),
            initial: ((0..states).map(StateId::new))
                .filter(|&state| automaton[state].initial)
                .collect(),
            transitions: IdVec::filled(Vec::new(), states),
            exits: IdVec::filled(Vec::new(), states),
        };
        for (id, edge) in (0..).map(EdgeId::new).zip(&automaton.edges) {
            let guard = guard_of(edge, clock_id);
            let resets = edge.resets.iter().map(|clock| clock_id(clock)).collect();
            for symbol in machine.symbols_read_by(&edge.label) {
                machine.transitions[edge.source()].push(Transition {
                    edge: id,
                    to: edge.target(),
                    symbol,
                    guard: guard.clone(),
                    resets,
                });
            }
            if edge.label == Label::End && automaton[edge.target()].accepting {
                machine.exits[edge.source()].push(Exit {
                    edge: Some(id),
                    guard,
                });
            }
        }
        if !automaton.has_end_edge() {
            for state in machine.states().filter(|&state| automaton[state].accepting) {
                machine.exits[state].push(Exit {
                    edge: None,
                    guard: Guard::new(),
                });
            }
        }
        Ok(machine)
    }

    /// The symbol of each transition that an edge with this label gives.
    fn symbols_read_by(&self, label: &Label) -> Vec<Option<Symbol>> {
        match label {
            Label::Event(name) => vec![Some(self.symbol(name))],
            Label::Any => vec![None],
            Label::AnyBut(names) => {
                let mut is_read = IdVec::filled(true, self.symbol_count());
                for name in names {
                    is_read[self.symbol(name)] = false;
                }
                let read = self.symbols().filter(|&symbol| is_read[symbol]);
                read.map(Some).collect()
            }
            Label::End => Vec::new(),
        }
    }

    pub fn state_count(&self) -> usize {
        self.transitions.len()
    }

    pub fn states(&self) -> impl Iterator<Item = StateId> + Clone + use<> {
        self.transitions.ids()
    }

    /// How many symbols there are, with the one for unnamed events.
    pub(crate) fn symbol_count(&self) -> usize {
        self.alphabet.len() + 1
    }

    /// All symbols. The last is the one for unnamed events.
    pub(crate) fn symbols(&self) -> impl Iterator<Item = Symbol> + Clone + use<> {
        (0..self.symbol_count()).map(Symbol::new)
    }

    /// The symbol of the event `name`.
    pub fn symbol(&self, name: &str) -> Symbol {
        let found = self
            .alphabet
            .binary_search_by(|known| known.as_str().cmp(name));
        Symbol::new(found.unwrap_or(self.alphabet.len()))
    }

    /// The name of `symbol`, or `None` for the symbol of the events that the automaton never names.
    pub fn name(&self, symbol: Symbol) -> Option<&str> {
        self.alphabet.get(symbol.index()).map(String::as_str)
    }

    /// Every transition, with its source state.
    pub fn all_transitions(&self) -> impl Iterator<Item = (StateId, &Transition)> {
        self.transitions
            .enumerate()
            .flat_map(|(from, transitions)| {
                transitions.iter().map(move |transition| (from, transition))
            })
    }

    /// The transitions into each state, with their source states.
    pub fn incoming(&self) -> IdVec<StateId, Vec<(StateId, &Transition)>> {
        let mut incoming = IdVec::filled(Vec::new(), self.state_count());
        for (from, transition) in self.all_transitions() {
            incoming[transition.to].push((from, transition));
        }
        incoming
    }

    /// The same machine with no clocks. It accepts all that this one does, and more.
    #[must_use]
    pub fn untimed(&self) -> Machine {
        let mut untimed = Machine {
            clocks: IdVec::default(),
            ..self.clone()
        };
        for transition in untimed.transitions.iter_mut().flatten() {
            (transition.guard, transition.resets) = (Guard::new(), ClockSet::EMPTY);
        }
        untimed
            .exits
            .iter_mut()
            .flatten()
            .for_each(|exit| exit.guard.clear());
        untimed
    }
}

fn check(automaton: &Automaton, clocks: usize, symbols: usize) -> Result<()> {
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
    let transitions = automaton.edges.iter().map(|edge| match &edge.label {
        Label::AnyBut(names) => symbols.saturating_sub(names.len()).max(1),
        _ => 1,
    });
    let transitions = transitions.fold(0, usize::saturating_add);
    if transitions > limits::EDGES {
        return Err(Error::limit(format!(
            "the automaton has {transitions} edges, since an edge with exceptions counts once for each name that it reads; the limit is {}",
            limits::EDGES
        )));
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

fn guard_of(edge: &Edge, clock_id: impl Fn(&str) -> ClockId) -> Guard {
    let mut guard = Guard::new();
    for constraint in &edge.guard {
        let clock = clock_id(&constraint.clock);
        match guard.binary_search_by_key(&clock, |&(clock, _)| clock) {
            Ok(at) => guard[at].1 = guard[at].1.intersect(constraint.values()),
            Err(at) => guard.insert(at, (clock, constraint.values())),
        }
    }
    guard
}
