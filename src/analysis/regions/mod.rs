//! The paper's own construction of the skip table, on clock regions.
//!
//! It shares no code with the construction on clock zones, so that each checks the other.
//! `region` defines the regions, `graph` explores those that one run reaches, and `product` those of
//! two runs on one word. `table` takes the skip values from the two. `nfa` and `describe` give the
//! paper's intermediate values for the page to show.

mod describe;
mod graph;
mod nfa;
mod product;
mod region;
mod table;

pub use describe::{Description, Picture, Runs, describe, unscaled_size};
pub use nfa::Node;
pub use table::skip_table;
