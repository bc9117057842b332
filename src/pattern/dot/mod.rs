//! Automata in Graphviz DOT: MONAA's dialect, with the additions that `docs/automata.md` lists.
//!
//! The `lexer` cuts the text into tokens and the `reader` follows DOT's grammar. It hands each
//! statement to the `builder` as soon as it is complete, because a file may be many megabytes long.
//! `attributes` says what the values mean, and `picture` what shapes and captions do in the files
//! that use those instead. The `writer` and `rewrite` go the other way.

mod attributes;
mod builder;
mod lexer;
mod picture;
mod reader;
mod rewrite;
mod writer;

pub use super::parsed::Warning;
pub use reader::parse;
pub use rewrite::rewrite;
pub use writer::write;
