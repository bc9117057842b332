//! What can be known of an automaton before any word is read.

mod budget;
pub mod regions;
mod skip_table;

pub use budget::{Budget, Exhausted};
pub use skip_table::SkipTable;
