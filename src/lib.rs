#![doc = include_str!("../docs/rust.md")]
#![cfg_attr(not(feature = "internals"), warn(missing_docs))]
// The public API alone uses only a part of the engine. Dead code shows in the build with `internals`.
#![cfg_attr(not(feature = "internals"), allow(dead_code, unused_imports))]

mod analysis;
mod api;
mod error;
mod explain;
#[cfg(all(feature = "js", target_arch = "wasm32", target_os = "unknown"))]
mod js;
mod limits;
mod log;
mod matching;
mod model;
mod pattern;
mod pipeline;
mod project;
mod remedy;
mod report;
mod requirement;
mod validation;
mod vectorized;

// Only the page uses these.
#[cfg(feature = "internals")]
mod samples;
#[cfg(feature = "internals")]
mod untimed;

pub use api::{
    Abstraction, Algorithm, CheckOptions, Ending, Entries, Explanation, Interval, List,
    MatchOptions, Matches, Monitor, OnlineMatcher, Pattern, ReadOptions, Report, Requirements,
    SkipTable, Step, TableOptions, Ties, TimeUnit, Trace, Trial, Warning, Word, Zone,
};
pub use error::{Error, ErrorKind, Result};
pub use model::{Bound, Time};
pub use report::{Entry, Judgement, Verdict, Violation};
pub use validation::record::{Comparison, Side, Witness};

#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals;
