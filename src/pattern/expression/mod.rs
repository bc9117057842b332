//! Timed regular expressions, compiled to small automata. `docs/expressions.md` is the reference.
//!
//! The `parser` reads the text into the tree of `syntax`, in which every node knows its span. `lower`
//! turns the tree into an automaton with one construction of `fragment` for each operator, and
//! `reduce` makes that automaton small enough to read.

mod bisimulation;
mod choices;
mod duration;
pub(crate) mod fragment;
pub(crate) mod graph;
mod hints;
mod liveness;
mod lower;
mod monaa;
mod parser;
mod reduce;
mod syntax;

pub use hints::quote_hints;

use super::parsed::{Parsed, Warnings};
use crate::error::Result;
use crate::model::Automaton;

/// Characters in an expression.
const MAX_LENGTH: usize = 50_000;
/// Parentheses inside one another.
pub(crate) const MAX_NESTING: usize = 100;
/// Characters in an event name, which every edge that reads it repeats.
const MAX_NAME_LENGTH: usize = 256;
/// The numbers in `{n,m}`.
const MAX_COUNT: usize = 1000;

/// The automaton that accepts what the expression describes, with what the user should hear about
/// the text. It has one initial state, `s0`, and one accepting state, the last, which only `$` enters.
pub fn parse(text: &str) -> Result<Parsed> {
    let mut warnings = Warnings::default();
    let expression = parser::parse(text, &mut warnings)?;
    monaa::warn_of_grouping(text, &expression, &mut warnings);
    Ok(Parsed {
        automaton: lower::lower(text, &expression.root)?,
        warnings: warnings.placed_in(text),
        has_units: expression.has_units,
    })
}

/// The automaton of [`parse`], for an expression that no user wrote.
pub fn compile(text: &str) -> Result<Automaton> {
    Ok(parse(text)?.automaton)
}
