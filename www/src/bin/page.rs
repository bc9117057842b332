//! The one Wasm module. The page runs it, and hands it to its worker, so the engine is downloaded once
//! and the two are always of one release.

use wasm_bindgen::prelude::wasm_bindgen;

/// In the worker: answers the query called `name`. A query that reads a file comes with it.
#[wasm_bindgen]
pub fn answer(name: &str, query: &[u8], file: Option<web_sys::Blob>) -> Option<Vec<u8>> {
    tickmatch_www::answer(name, query, file)
}

/// In the worker: if that query ended for want of a file's bytes, when there are more.
#[wasm_bindgen]
pub fn arrival() -> Option<js_sys::Promise> {
    tickmatch_www::arrival()
}

fn main() {
    // A worker has no window.
    if web_sys::window().is_some() {
        yew::Renderer::<tickmatch_www::App>::new().render();
    }
}
