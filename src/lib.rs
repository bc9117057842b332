//! Exact timed pattern matching.
#![cfg_attr(not(feature = "internals"), allow(dead_code, unused_imports))]

mod analysis;
mod error;
mod explain;
mod limits;
mod log;
mod matching;
mod model;
#[cfg(feature = "internals")]
mod samples;
mod text;
mod untimed;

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
