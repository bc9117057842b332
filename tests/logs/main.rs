//! The log reader. The folders beside this file hold its samples.
#![cfg(not(target_arch = "wasm32"))]

mod advice;
mod cases;
#[path = "../command/mod.rs"]
mod command;
mod containers;
mod errors;
mod forms;
mod properties;
mod reader;
mod support;
mod times;
