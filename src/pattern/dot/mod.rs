//! Automata in Graphviz DOT: MONAA's dialect, with the additions that `docs/formats.md` lists.

mod attributes;
mod lexer;
mod reader;
mod writer;

pub use super::parsed::{Parsed, Warning};
pub use reader::parse;
pub use writer::write;
