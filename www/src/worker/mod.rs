//! The engine in a Web Worker. The worker owns the word and the results, and the page asks it for
//! what one view needs.
//!
//! The worker only answers queries, one at a time. Long work is a query that is asked again until it
//! is done, so the page can show progress, ask other things in between, and cancel by not asking.
//!
//! Only `client`, in the page, and `host` and `browser_file`, in the worker, touch the browser. A
//! [`Session`] and its queries are plain Rust, and are tested without one.

mod bits;
mod browser_file;
pub mod check;
mod client;
pub mod compare;
pub mod episodes;
mod host;
mod keys;
pub mod lessons;
pub mod locate;
mod log_bytes;
pub mod peek;
pub mod plane;
pub mod reading;
mod run;
pub mod running;
mod shortcut;
pub mod stepping;
#[cfg(test)]
mod tests;
pub mod theory;
pub mod trace;
pub mod validation;
pub mod waveform;
pub mod words;

pub use browser_file::arrival;
pub use client::Engine;
pub use host::answer;

use crate::document::Content;
use log_bytes::LogFile;
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use std::rc::Rc;
use tickmatch::internals::analysis::Exhausted;
use tickmatch::internals::error::{Error, cause};

/// How long one slice of long work should take.
const SLICE_MS: f64 = 50.0;

pub trait Query: Serialize + DeserializeOwned + Clone + PartialEq + 'static {
    type Answer: Serialize + DeserializeOwned + PartialEq + 'static;

    /// Runs in the worker.
    fn answer(self, session: &mut Session) -> Answer<Self>;

    /// The log that the query reads. If it is a file, the client sends that along.
    fn content(&self) -> Option<&Content> {
        None
    }
}

pub type Answer<Q> = Result<<Q as Query>::Answer, Fault>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Fault {
    /// The input was refused.
    Input(Error),
    Other(String),
    /// The worker crashed or was ended, and has forgotten everything.
    Stopped(String),
}

impl std::fmt::Display for Fault {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            // The engine's own wording of the remedies is for the APIs. The views word them as controls.
            Fault::Input(error) => match error.line().zip(error.column()) {
                Some((line, column)) => write!(f, "line {line}, column {column}: {}", cause(error)),
                None => f.write_str(cause(error)),
            },
            Fault::Other(message) => f.write_str(message),
            Fault::Stopped(cause) => write!(f, "the engine stopped ({cause}); your work is safe"),
        }
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Fault {
        Fault::Input(error)
    }
}

impl From<Exhausted> for Fault {
    fn from(_: Exhausted) -> Fault {
        Fault::Other(
            "this automaton is too large to work that out within the work budget".to_owned(),
        )
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Progress<T> {
    /// The part that is done, from 0 to 1. Ask again.
    Working(f64),
    Done(T),
}

/// All that the worker remembers.
pub struct Session {
    /// Milliseconds on a steady clock.
    now: fn() -> f64,
    /// The file that came with the present query.
    file: Option<Rc<dyn LogFile>>,
    words: reading::Slots,
    job: Option<running::Job>,
    run: Option<Rc<run::Run>>,
    /// How many runs have finished.
    runs: u32,
    checks: check::State,
}

impl Session {
    fn new(now: fn() -> f64) -> Session {
        Session {
            now,
            file: None,
            words: reading::Slots::default(),
            job: None,
            run: None,
            runs: 0,
            checks: check::State::default(),
        }
    }

    /// The last run that finished.
    fn run(&self) -> Result<Rc<run::Run>, Fault> {
        self.run
            .clone()
            .ok_or_else(|| Fault::Other("there is no result yet".to_owned()))
    }
}
