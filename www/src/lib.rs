//! The Tickmatch page and its worker. `docs/architecture.md` has the map.

/// `clone!(a, b => closure)` gives the closure copies of its own.
macro_rules! clone {
    ($($name:ident),+ => $closure:expr) => {{
        $(let $name = $name.clone();)+
        $closure
    }};
}

mod browser;
mod chart;
mod document;
mod drawing;
mod examples;
mod geometry;
mod hooks;
mod lessons;
mod storage;
mod viewport;
mod views;
mod worker;

pub use views::App;
pub use worker::{answer, arrival};
