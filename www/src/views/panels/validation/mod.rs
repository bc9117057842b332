//! The Tests tab, which asks whether the pattern is the one that was meant: its tests and examples, the
//! margins of its constants, and its comparison with another. The repairs appear under Why.

mod compare;
mod examples;
mod margins;
mod repairs;
mod samples;
mod tests;

pub use compare::{CompareView, use_changes};
pub use margins::MarginsView;
pub use repairs::Repairs;
pub use tests::{TestStatus, TestsView};
