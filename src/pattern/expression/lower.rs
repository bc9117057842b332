//! From the syntax tree to an automaton. This is also where the places of `$` are checked.

use super::fragment::{Builder, Fragment};
use super::graph::{FINISH, Graph, Move, Read, START, members};
use super::reduce::with_fewer_choices;
use super::syntax::{Binary, Kind, Node, Postfix};
use crate::error::{Error, Result};
use crate::limits;
use crate::model::{Automaton, Bound, Constraint, Edge, Interval, Label, Relation, State, Time};
use std::collections::HashMap;

/// The names in the exceptions of all edges together. Each edge holds a copy of its own.
const MAX_EXCEPTIONS: usize = 100_000;

pub(super) fn lower(text: &str, root: &Node) -> Result<Automaton> {
    let mut lowering = Lowering {
        text,
        builder: Builder::default(),
        names: Vec::new(),
        indexes: HashMap::new(),
        has_options: false,
    };
    let whole = lowering.part(root)?;
    let graph = lowering.builder.finish(whole.fragment);
    (graph.and_then(|graph| lowering.automaton(graph))).map_err(|error| error.at(1, 1))
}

/// Whether the words of a part end in `$`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ends {
    Never,
    Sometimes,
    Always,
}

impl Ends {
    fn or(self, other: Ends) -> Ends {
        if self == other { self } else { Ends::Sometimes }
    }
}

/// What a node of the tree becomes.
struct Part {
    fragment: Fragment,
    ends: Ends,
}

struct Lowering<'a> {
    text: &'a str,
    builder: Builder,
    /// The event names, in order of first mention. A [`Read`] has indexes into them.
    names: Vec<&'a str>,
    indexes: HashMap<&'a str, usize>,
    /// Whether a `?` or a range of counts has made a part optional.
    has_options: bool,
}

impl<'a> Lowering<'a> {
    fn index(&mut self, name: &'a str) -> usize {
        *self.indexes.entry(name).or_insert_with(|| {
            self.names.push(name);
            self.names.len() - 1
        })
    }

    /// An operator's refusal is placed at that operator.
    fn part(&mut self, node: &'a Node) -> Result<Part> {
        let text = self.text;
        let (fragment, ends) = match &node.kind {
            Kind::Event(name) => (Fragment::single(Read::Event(self.index(name))), Ends::Never),
            Kind::Any => (Fragment::single(Read::Any), Ends::Never),
            Kind::End => (Fragment::single(Read::End), Ends::Always),
            Kind::Set { names, complement } => {
                let events = names.iter().map(|name| self.index(name)).collect();
                (self.builder.set(events, *complement), Ends::Never)
            }
            Kind::Group(inside) => return self.part(inside),
            Kind::Postfixed(body, operators) => {
                return operators
                    .iter()
                    .try_fold(self.part(body)?, |body, &(at, operator)| {
                        (self.postfix(body, operator)).map_err(|error| error.at_offset(text, at))
                    });
            }
            Kind::Chain(operator, first, rest) => {
                return rest
                    .iter()
                    .try_fold(self.part(first)?, |left, (at, right)| {
                        let right = self.part(right)?;
                        (self.binary(left, *operator, right))
                            .map_err(|error| error.at_offset(text, *at))
                    });
            }
        };
        Ok(Part { fragment, ends })
    }

    fn binary(&mut self, left: Part, operator: Binary, right: Part) -> Result<Part> {
        let (fragment, ends) = match operator {
            Binary::Union => (left.fragment.or(right.fragment)?, left.ends.or(right.ends)),
            Binary::Intersection if left.ends.or(right.ends) == Ends::Sometimes => {
                let message = "both sides of `&` must end in `$`, or neither: write `(… & …)$`";
                return Err(Error::invalid(message));
            }
            Binary::Intersection => (
                self.builder.intersect(left.fragment, right.fragment)?,
                right.ends,
            ),
            Binary::Concatenation if left.ends != Ends::Never => {
                return Err(Error::invalid(
                    "nothing can follow `$`, which ends the match",
                ));
            }
            Binary::Concatenation => (
                self.builder.then(left.fragment, right.fragment)?,
                right.ends,
            ),
        };
        Ok(Part { fragment, ends })
    }

    fn postfix(&mut self, body: Part, operator: Postfix) -> Result<Part> {
        let (fragment, ends) = match operator {
            Postfix::Within(interval) => (self.builder.within(body.fragment, interval)?, body.ends),
            Postfix::Repeat {
                most: None | Some(2..),
                ..
            } if body.ends != Ends::Never => {
                return Err(Error::invalid("`$` ends the match, so it cannot repeat"));
            }
            Postfix::Repeat { least, most } => {
                self.has_options |= most.is_some_and(|most| least < most);
                let ends = if least == 0 {
                    body.ends.or(Ends::Never)
                } else {
                    body.ends
                };
                (self.builder.counted(body.fragment, least, most)?, ends)
            }
        };
        Ok(Part { fragment, ends })
    }

    fn automaton(&self, mut graph: Graph) -> Result<Automaton> {
        if self.has_options {
            graph = with_fewer_choices(graph);
        }
        if graph.moves.is_empty() {
            graph.moves.push(impossible_end());
        }
        if graph.states > limits::STATES {
            let (needed, most) = (graph.states, limits::STATES);
            return Err(Error::limit(format!(
                "the expression needs {needed} states; the limit is {most}"
            )));
        }
        let exceptions = (graph.moves.iter()).map(|step| self.builder.exceptions(step.read).len());
        if exceptions.sum::<usize>() > MAX_EXCEPTIONS {
            return Err(Error::limit(format!(
                "the edges for `[^…]` would hold more than {MAX_EXCEPTIONS} names in all"
            )));
        }
        let state = |index: usize| State {
            name: format!("s{index}"),
            initial: index == 0,
            accepting: index + 1 == graph.states,
            position: None,
        };
        let edge = |step: &Move| Edge {
            guard: (step.guard.iter())
                .flat_map(|&(clock, values)| comparisons(clock, values))
                .collect(),
            resets: members(step.resets).map(clock_name).collect(),
            ..Edge::new(
                graph.place(step.from),
                graph.place(step.to),
                self.label(step.read),
            )
        };
        Ok(Automaton {
            states: (0..graph.states).map(state).collect(),
            edges: graph.moves.iter().map(edge).collect(),
        })
    }

    fn label(&self, read: Read) -> Label {
        let name = |&event: &usize| self.names[event].to_owned();
        match read {
            Read::Event(event) => Label::Event(name(&event)),
            Read::Any | Read::AnyBut(_) => {
                Label::any_but(self.builder.exceptions(read).iter().map(name))
            }
            Read::End => Label::End,
        }
    }
}

/// `$, x0 < 0`. It keeps an empty language from looking like an automaton without `$` edges.
fn impossible_end() -> Move {
    let below_zero = Bound {
        time: Time::ZERO,
        closed: false,
    };
    let never = Interval::new(Interval::NON_NEGATIVE.lower(), Some(below_zero));
    Move {
        guard: vec![(0, never)],
        ..Move::new(START, Read::End, FINISH)
    }
}

fn clock_name(clock: usize) -> String {
    format!("x{clock}")
}

/// A single value is written with `>=` and `<=`, because `==` is not part of MONAA's dialect.
fn comparisons(clock: usize, values: Interval) -> impl Iterator<Item = Constraint> {
    let lower = Some(values.lower()).filter(|&lower| lower != Interval::NON_NEGATIVE.lower());
    [
        (lower, Relation::AtLeast, Relation::Greater),
        (values.upper(), Relation::AtMost, Relation::Less),
    ]
    .into_iter()
    .filter_map(move |(bound, closed, open)| {
        bound.map(|bound| Constraint {
            clock: clock_name(clock),
            relation: if bound.closed { closed } else { open },
            constant: bound.time,
        })
    })
}
