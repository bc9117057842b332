//! Automata that were written to be looked at, as tre2ta writes them.
//!
//! Such a file has no `init` and no `match`. An arrow with no label leads from a point to each
//! initial state, a double circle accepts, and a label has `guard:` and `reset:` lines under the
//! event's name. In any other file an edge with no label is an error, so that arrow is how a picture
//! is told from the rest.

use super::lexer::Token;
use crate::error::{Error, Result, quote};
use crate::model::{Automaton, Edge, Label};
use crate::pattern::cursor::Cursor;

/// What a state's `shape` says about it in a picture.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum Shape {
    /// A dot or nothing at all, from which an arrow can come.
    Point,
    DoubleCircle,
    #[default]
    Other,
}

impl Shape {
    pub fn named(name: &str) -> Shape {
        match name {
            "point" | "none" | "plain" | "plaintext" => Shape::Point,
            "doublecircle" => Shape::DoubleCircle,
            _ => Shape::Other,
        }
    }
}

/// An edge with no label.
pub(super) struct Arrow {
    pub from: usize,
    pub to: usize,
    /// Where its statement begins in the text.
    pub offset: usize,
}

/// Marks the initial and the accepting states, and removes the points that the `arrows` come from.
/// Returns the new index of each state.
pub(super) fn apply_shapes(
    automaton: &mut Automaton,
    shapes: &[Shape],
    arrows: &[Arrow],
    source: &str,
) -> Result<Vec<Option<usize>>> {
    let mut is_state = Vec::from_iter(
        automaton
            .states
            .iter()
            .map(|state| state.initial || state.accepting),
    );
    for edge in &automaton.edges {
        (is_state[edge.from], is_state[edge.to]) = (true, true);
    }
    arrows.iter().for_each(|arrow| is_state[arrow.to] = true);
    let mut indexes = vec![Some(0); shapes.len()];
    for arrow in arrows {
        if shapes[arrow.from] != Shape::Point || is_state[arrow.from] {
            let message = "this edge has no label: add [label=\"a\"], or \"_\" for any event";
            return Err(Error::invalid(message).at_offset(source, arrow.offset));
        }
        automaton.states[arrow.to].initial = true;
        indexes[arrow.from] = None;
    }
    let states = std::mem::take(&mut automaton.states);
    for ((mut state, &shape), index) in states.into_iter().zip(shapes).zip(&mut indexes) {
        if index.is_some() {
            *index = Some(automaton.states.len());
            state.accepting |= shape == Shape::DoubleCircle;
            automaton.states.push(state);
        }
    }
    for edge in &mut automaton.edges {
        [edge.from, edge.to] = [edge.from, edge.to].map(|state| indexes[state].unwrap_or_default());
    }
    Ok(indexes)
}

/// What a label of several lines says.
pub(super) struct Caption {
    /// Its ends mean nothing.
    pub edge: Edge,
    pub has_units: bool,
}

/// Reads a label whose lines after the first all begin with `guard:` or `reset:`. Any other gives
/// nothing.
pub(super) fn caption(label: &Token) -> Result<Option<Caption>> {
    let text = match label.has_line_escape {
        true => label.text.replace("\\n", "\n").replace("\\l", "\n"),
        false => label.text.clone(),
    };
    let mut lines = text.lines().map(str::trim);
    let name = lines.next().unwrap_or_default();
    let is_clause = |line: &str| line.starts_with("guard:") || line.starts_with("reset:");
    if name.is_empty() || lines.clone().next().is_none() || !lines.clone().all(is_clause) {
        return Ok(None);
    }
    let (mut edge, mut has_units) = (Edge::new(0, 0, Label::new(name)), false);
    for line in lines {
        let mut cursor = Cursor::new(line);
        let read = if cursor.eat("guard:") {
            cursor.guard().map(|guard| edge.guard.extend(guard))
        } else {
            cursor.eat("reset:");
            cursor.resets().map(|resets| edge.resets.extend(resets))
        };
        (read.and_then(|()| cursor.finish("`,` or the end of the line"))).map_err(|error| {
            Error::new(
                error.kind(),
                format!("in {}: {}", quote(line), error.message()),
            )
        })?;
        has_units |= cursor.saw_unit;
    }
    Ok(Some(Caption { edge, has_units }))
}
