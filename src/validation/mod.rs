//! Whether a pattern is the one that its author meant. `docs/testing.md` describes this for users.
//!
//! Matching asks about a log, and this room asks about the pattern itself. The author can state
//! `tests` that it must pass, look at `examples` of what it accepts and just rejects, and `compare` it
//! with another. On a log, `changes` shows what the other would match differently,
//! `margins` shows how much each constant matters, and `repairs` finds the
//! least change that would make one segment match.
//!
//! Every search here has a work budget, and its answer says how much was proved within it.

mod changes;
mod compare;
mod examples;
mod margins;
pub mod record;
mod repairs;
mod sample;
mod tests;

pub use changes::{Changes, changes};
pub use compare::{COMPARISON_BUDGET, Comparison, Difference, compare};
pub use examples::{Example, Examples, examples};
pub use margins::{Constant, Margin, Threshold, margin};
pub use record::Side;
pub use repairs::{Repair, Repairs, repairs};
pub use sample::{Sample, read_events, write_events};
pub use tests::{Expectation, Judged, MOST_TESTS, RequirementRef, Subjects, Test};
