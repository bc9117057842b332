//! The one way from a question and a log to an answer. The command line, both APIs and the page's
//! worker are thin shells on it.
//!
//! ```text
//! bytes → Input → batches of events → Run → findings (zones, rows, notes), and a Summary
//!                       Request (a Pattern or requirements, and options) ↗
//! ```
//!
//! A [`Scan`] joins an [`Input`] to a [`Run`], and streams a log of any length through them. Who
//! asks many questions of one log holds it in an `Input`, and makes a `Run` for each.
//!
//! A run leaves out the events after the end, and gives each its key (`selection`). It then hands
//! them to `matching` for a pattern, or to `checks` for requirements. `diagnosis` says why nothing matched.

mod block;
mod check;
mod checks;
mod diagnosis;
mod input;
mod matching;
mod names;
mod order;
mod pattern;
mod request;
mod run;
mod scan;
mod selection;
mod zones;

pub use diagnosis::start_note;
pub(crate) use input::check_held;
pub use input::{Batch, Facts, Input, Needs, Reading};
pub use pattern::Pattern;
pub use request::{Algorithm, Detail, End, Finding, List, Question, Request, Search, Summary};
pub use run::Run;
pub use scan::Scan;
