//! Analysis on clock zones, whose number does not depend on the unit of time.

mod backward;
mod dbm;
mod forward;
mod overlap;
mod questions;
mod table;
mod why_skip;
mod witness;

pub use questions::{Fate, Fates, fates, shortest_match};
pub use table::{size, skip_table};
pub use why_skip::{Clash, Shift, SkipReason, explain_skip};
pub use witness::Witness;
