//! Timed automata as people write and draw them. [`super::Machine`] is the form that algorithms use.

use super::{Bound, EdgeId, Interval, StateId, Time};
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::fmt;
use std::ops::Index;

/// A place in a drawing, in pixels, with y pointing down.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Point {
    pub x: i32,
    pub y: i32,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct State {
    /// Different from every other state's.
    pub name: String,
    pub initial: bool,
    pub accepting: bool,
    pub position: Option<Point>,
}

/// What an edge reads.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Label {
    /// The event with this name, which is not empty, `_` or `$`.
    Event(String),
    /// `_`: any event.
    Any,
    /// `_` with exceptions: any event but those with these names, which are sorted and not empty.
    AnyBut(Vec<String>),
    /// `$`: the end of the match.
    End,
}

impl Label {
    pub fn new(text: &str) -> Label {
        match text {
            "_" => Label::Any,
            "$" => Label::End,
            name => Label::Event(name.to_owned()),
        }
    }

    pub fn as_str(&self) -> &str {
        match self {
            Label::Event(name) => name,
            Label::Any | Label::AnyBut(_) => "_",
            Label::End => "$",
        }
    }

    /// Any event but those called `names`.
    pub fn any_but(names: impl IntoIterator<Item = String>) -> Label {
        let names: BTreeSet<String> = names.into_iter().collect();
        if names.is_empty() {
            Label::Any
        } else {
            Label::AnyBut(names.into_iter().collect())
        }
    }

    /// The event names that it mentions, to read them or to except them.
    pub fn names(&self) -> &[String] {
        match self {
            Label::Event(name) => std::slice::from_ref(name),
            Label::AnyBut(names) => names,
            Label::Any | Label::End => &[],
        }
    }

    /// Whether it reads the event called `name`.
    pub fn reads(&self, name: &str) -> bool {
        match self {
            Label::Event(wanted) => wanted == name,
            Label::Any => true,
            Label::AnyBut(names) => names.iter().all(|excepted| excepted != name),
            Label::End => false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub enum Relation {
    Less,
    AtMost,
    Equal,
    AtLeast,
    Greater,
}

impl Relation {
    pub fn as_str(self) -> &'static str {
        match self {
            Relation::Less => "<",
            Relation::AtMost => "<=",
            Relation::Equal => "==",
            Relation::AtLeast => ">=",
            Relation::Greater => ">",
        }
    }
}

/// One comparison in a guard, such as `x < 1`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Constraint {
    pub clock: String,
    pub relation: Relation,
    pub constant: Time,
}

impl Constraint {
    /// The values of the clock that satisfy it.
    pub fn values(&self) -> Interval {
        let bound = |closed: bool| Bound {
            time: self.constant,
            closed,
        };
        let zero = Bound {
            time: Time::ZERO,
            closed: true,
        };
        match self.relation {
            Relation::Less => Interval::new(zero, Some(bound(false))),
            Relation::AtMost => Interval::new(zero, Some(bound(true))),
            Relation::Equal => Interval::point(self.constant),
            Relation::AtLeast => Interval::new(bound(true), None),
            Relation::Greater => Interval::new(bound(false), None),
        }
    }
}

impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{} {} {}",
            self.clock,
            self.relation.as_str(),
            self.constant
        )
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Edge {
    /// An index into the states.
    pub from: usize,
    /// An index into the states.
    pub to: usize,
    pub label: Label,
    /// All of these must hold.
    pub guard: Vec<Constraint>,
    /// The clocks that go back to 0.
    pub resets: Vec<String>,
    /// How the user bent the edge: pixels to the left of the straight line or, for a loop, its
    /// direction in degrees. Without it the drawing decides.
    pub bend: Option<i32>,
}

impl Edge {
    /// An edge with no guard and no resets.
    pub fn new(from: usize, to: usize, label: Label) -> Edge {
        Edge {
            from,
            to,
            label,
            guard: Vec::new(),
            resets: Vec::new(),
            bend: None,
        }
    }

    pub fn source(&self) -> StateId {
        StateId::new(self.from)
    }

    pub fn target(&self) -> StateId {
        StateId::new(self.to)
    }
}

/// A timed automaton with its drawing. A clock exists by being named on an edge.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Automaton {
    pub states: Vec<State>,
    pub edges: Vec<Edge>,
}

impl Automaton {
    /// The names of all clocks, sorted so that `x2` comes before `x10`.
    pub fn clocks(&self) -> Vec<&str> {
        let mut clocks: Vec<&str> = (self.edges.iter())
            .flat_map(|edge| {
                edge.guard
                    .iter()
                    .map(|constraint| &constraint.clock)
                    .chain(&edge.resets)
            })
            .map(String::as_str)
            .collect();
        clocks.sort_by_key(|&clock| (clock.len(), clock));
        clocks.dedup();
        clocks
    }

    /// The event names on edges, sorted.
    pub fn alphabet(&self) -> Vec<String> {
        let names = self.edges.iter().flat_map(|edge| edge.label.names());
        BTreeSet::from_iter(names).into_iter().cloned().collect()
    }

    /// Whether any edge reads `$`. If none does, every accepting state may end a match at any time.
    pub(crate) fn has_end_edge(&self) -> bool {
        self.edges.iter().any(|edge| edge.label == Label::End)
    }

    /// The same automaton with no positions and no bends.
    #[must_use]
    pub fn without_layout(&self) -> Automaton {
        let mut bare = self.clone();
        bare.states
            .iter_mut()
            .for_each(|state| state.position = None);
        bare.edges.iter_mut().for_each(|edge| edge.bend = None);
        bare
    }
}

impl Index<StateId> for Automaton {
    type Output = State;

    fn index(&self, state: StateId) -> &State {
        &self.states[state.index()]
    }
}

impl Index<EdgeId> for Automaton {
    type Output = Edge;

    fn index(&self, edge: EdgeId) -> &Edge {
        &self.edges[edge.index()]
    }
}
