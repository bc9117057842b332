#![doc = include_str!("../docs/rust.md")]
#![cfg_attr(not(feature = "internals"), warn(missing_docs))]

mod api;
mod error;
#[cfg(all(feature = "js", target_arch = "wasm32", target_os = "unknown"))]
mod js;
mod limits;
mod sorting;

// Only the page and the command line use these.
#[cfg(feature = "internals")]
mod samples;
#[cfg(feature = "internals")]
mod untimed;

// The public API uses a part of each of these, and the page and the command line use the rest.
#[cfg_attr(not(feature = "internals"), allow(dead_code, unused_imports))]
mod analysis;
#[cfg_attr(not(feature = "internals"), allow(dead_code, unused_imports))]
mod explain;
#[cfg_attr(not(feature = "internals"), allow(dead_code, unused_imports))]
mod log;
#[cfg_attr(not(feature = "internals"), allow(dead_code, unused_imports))]
mod matching;
#[cfg_attr(not(feature = "internals"), allow(dead_code, unused_imports))]
mod model;
#[cfg_attr(not(feature = "internals"), allow(dead_code, unused_imports))]
mod text;

pub use api::{
    Abstraction, Algorithm, Ending, Explanation, Interval, MatchOptions, Matches, OnlineMatcher,
    Pattern, ReadOptions, SkipTable, Step, TableOptions, TimeUnit, Trace, Trial, Warning, Word,
    Zone,
};
pub use error::{Error, ErrorKind, Result};
pub use model::{Bound, Time};

/// The engine's insides, for the page, the command line and the tests of this workspace.
/// They are no part of the public API: any release may change them.
#[cfg(feature = "internals")]
#[doc(hidden)]
pub mod internals {
    #![allow(unused_imports)]
    macro_rules! expose {
        ($($module:ident),*) => { $(pub mod $module { pub use crate::$module::*; })* };
    }
    expose!(
        analysis, error, explain, limits, log, matching, model, samples, text, untimed
    );
}
