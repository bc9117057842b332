//! The matchers, the skip tables, the explanations, and the questions about a pattern itself.
//!
//! The tests form a chain. The paper's algorithms are held against the definition of a match, the
//! fast matchers against the paper's algorithms, and the two skip tables against each other. All but
//! the tests that read files also run in Wasm.

mod against_the_definition;
mod checks;
mod definition;
mod explanations;
mod fast_paths;
#[cfg(not(target_arch = "wasm32"))]
mod regions;
mod run;
mod skips;
mod strategies;
mod ties;
mod tracker;
mod untimed;
mod validation;

#[cfg(not(target_arch = "wasm32"))]
use std::prelude::v1::test;
#[cfg(target_arch = "wasm32")]
use wasm_bindgen_test::wasm_bindgen_test as test;
