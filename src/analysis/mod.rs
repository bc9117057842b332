//! What can be known of an automaton before any word is read.

mod budget;
mod clock_bounds;
pub mod regions;
mod skip_table;
pub mod zones;

pub use budget::{Budget, Exhausted};
pub use clock_bounds::ClockBounds;
pub use skip_table::SkipTable;
