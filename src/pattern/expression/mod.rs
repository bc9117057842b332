//! Timed regular expressions, compiled to small automata. `docs/expressions.md` is the reference.

mod clock_use;
pub(crate) mod fragment;
pub(crate) mod graph;
mod hints;
mod lexer;
mod parser;
mod partition;
mod reduce;

pub use hints::quote_hints;

use super::parsed::Parsed;
use crate::error::{Error, Result};
use crate::limits;
use crate::model::{Automaton, Constraint, Edge, Interval, Label, Relation, State, Time};
use graph::{FINISH, Graph, Move, Read, START, members};

/// Characters in an expression.
pub const MAX_LENGTH: usize = 50_000;
/// Parentheses inside one another.
pub const MAX_NESTING: usize = 100;
/// Characters in an event name, which every edge that reads it repeats.
pub const MAX_NAME_LENGTH: usize = 256;

/// The automaton that accepts what the expression describes. It has one initial state, `s0`, and
/// one accepting state, the last, which only `$` enters.
pub fn compile(text: &str) -> Result<Automaton> {
    Ok(parse(text)?.automaton)
}

/// As [`compile`], with what the user should hear about the text.
pub fn parse(text: &str) -> Result<Parsed> {
    if let Some((offset, _)) = text.char_indices().nth(MAX_LENGTH) {
        let message = format!("an expression has at most {MAX_LENGTH} characters");
        return Err(Error::limit(message).at_offset(text, offset));
    }
    let (tokens, names, has_units) = lexer::tokens(text)?;
    let mut graph = parser::parse(text, &tokens)?;
    if graph.moves.is_empty() {
        graph.moves.push(impossible_end());
    }
    if graph.states > limits::STATES {
        let message = format!(
            "the expression needs {} states; the limit is {}",
            graph.states,
            limits::STATES
        );
        return Err(Error::limit(message).at(1, 1));
    }
    Ok(Parsed {
        automaton: automaton(&graph, &names),
        warnings: Vec::new(),
        has_units,
    })
}

/// `$, x0 < 0`. It keeps an empty language from looking like an automaton without `$` edges.
fn impossible_end() -> Move {
    let never = Interval::start_gap(Time::ZERO, Some(Time::ZERO));
    Move {
        guard: vec![(0, never)],
        ..Move::new(START, Read::End, FINISH)
    }
}

fn automaton(graph: &Graph, names: &[String]) -> Automaton {
    let state = |index: usize| State {
        name: format!("s{index}"),
        initial: index == 0,
        accepting: index + 1 == graph.states,
        position: None,
    };
    let edge = |step: &Move| {
        let label = match step.read {
            Read::Event(name) => Label::Event(names[name].clone()),
            Read::Any => Label::Any,
            Read::End => Label::End,
        };
        Edge {
            guard: (step.guard.iter())
                .flat_map(|&(clock, values)| comparisons(clock, values))
                .collect(),
            resets: members(step.resets).map(clock_name).collect(),
            ..Edge::new(graph.place(step.from), graph.place(step.to), label)
        }
    };
    Automaton {
        states: (0..graph.states).map(state).collect(),
        edges: graph.moves.iter().map(edge).collect(),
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
