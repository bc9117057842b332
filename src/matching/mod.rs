//! The matchers, which find the zones of an automaton in a word.
//!
//! Start with [`paper`]. It has the paper's naive, online and Boyer-Moore algorithms with nothing
//! tuned, and serves as the reference in tests. The products run the same algorithms from `fast`,
//! where every complication is there for speed and changes no zone. `tracker` is the online algorithm
//! for lists of matches, requirements and keys, and `auto` chooses between the two as a word streams.

mod auto;
mod fast;
#[cfg(feature = "internals")]
pub mod paper;
mod tracker;
mod trial;

pub use auto::Auto;
pub use fast::{Configuration, Configurations, Move, Order, Program, Search, Stream, find_all};
use fast::{LiveTrial, NOT_RESET};
pub(crate) use tracker::check_remembered;
pub use tracker::{Event, Found, Goal, Lines, Plan, Source, Span, Tracker};
pub use trial::{Ending, Footprint, Skips, Stats, Trial};
