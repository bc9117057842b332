//! The matchers, which find the zones of an automaton in a word.
//!
//! Start with [`paper`]. It has the paper's naive, online and Boyer-Moore algorithms with nothing
//! tuned, and serves as the reference in tests. The products run the same algorithms from `fast`,
//! where every complication is there for speed and changes no zone. `tracker` is the online algorithm
//! for lists of matches, requirements and keys.

mod fast;
#[cfg(feature = "internals")]
pub mod paper;
mod tracker;
mod trial;

use fast::NOT_RESET;
pub use fast::{Configuration, Configurations, Move, Order, Program, Search, Stream, find_all};
pub use tracker::{Event, Source, Span};
pub(crate) use tracker::{Found, Goal, Lines, Plan, Tracker, check_remembered};
pub use trial::{Ending, Footprint, Skip, Skips, Stats, Trial};
