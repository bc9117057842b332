//! Answers about events: lists, keys and requirements, in the engine and on the command line.
#![cfg(not(target_arch = "wasm32"))]

#[path = "../command/mod.rs"]
mod command;
#[path = "../matching/strategies.rs"]
#[allow(dead_code, reason = "the matchers' tests use the rest")]
mod strategies;

mod forms;
mod known;
mod lists;
mod notes;
mod printing;
mod sentences;
mod streaming;
mod validation;
