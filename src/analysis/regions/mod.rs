//! The paper's own construction of the skip table, on clock regions.
//!
//! It shares no code with the construction on clock zones, so that each checks the other.

mod describe;
mod graph;
mod nfa;
mod product;
mod region;
mod table;

pub use describe::{Description, Picture, Run, Runs, describe, unscaled_size};
pub use nfa::{Arrow, Node};
pub use table::skip_table;
