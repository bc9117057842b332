//! The worker's entry point. `static/worker-loader.js` passes it each message.

use wasm_bindgen::prelude::wasm_bindgen;

/// Answers the query called `name`. A query that reads a file comes with it.
#[wasm_bindgen]
pub fn answer(name: &str, query: &[u8], file: Option<web_sys::Blob>) -> Option<Vec<u8>> {
    tickmatch_www::answer(name, query, file)
}

fn main() {}
