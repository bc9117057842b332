//! The engine in a Web Worker. The worker owns the word and the results, and the page asks it for
//! what one view needs.
//!
//! The worker only answers queries, one at a time. Long work is a query that is asked again until it
//! is done, so the page can show progress, ask other things in between, and cancel by not asking.

mod bits;
mod client;
pub mod compare;
pub mod locate;
pub mod plane;
pub mod reading;
pub mod running;
pub mod stepping;
pub mod theory;
pub mod trace;
pub mod words;

pub use client::{Engine, Reply, Request, decode, files as script_files};

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use std::any::type_name;
use std::cell::RefCell;
use std::rc::Rc;
use tickmatch::internals::analysis::Exhausted;
use tickmatch::internals::error::Error;
use web_sys::Blob;

/// How long one slice of long work should take.
const SLICE_MS: f64 = 50.0;

pub trait Query: Serialize + DeserializeOwned + Clone + PartialEq + 'static {
    type Answer: Serialize + DeserializeOwned + PartialEq + 'static;

    /// Runs in the worker.
    fn answer(self, session: &mut Session) -> Answer<Self>;

    /// The file to send along.
    fn file(&self) -> Option<Blob> {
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
            Fault::Input(error) => error.fmt(f),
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
#[derive(Default)]
pub struct Session {
    /// The file that came with the present query.
    file: Option<Blob>,
    words: reading::Slots,
    job: Option<running::Job>,
    run: Option<Rc<running::Run>>,
    /// How many runs have finished.
    runs: u32,
}

impl Session {
    /// The last run that finished.
    fn run(&self) -> Result<Rc<running::Run>, Fault> {
        self.run
            .clone()
            .ok_or_else(|| Fault::Other("there is no result yet".to_owned()))
    }
}

/// Answers an encoded query; `None` if it is not one of this build's.
pub fn answer(name: &str, query: &[u8], file: Option<Blob>) -> Option<Vec<u8>> {
    thread_local! {
        static SESSION: RefCell<Session> = RefCell::default();
    }
    fn serve<Q: Query>(query: &[u8], session: &mut Session) -> Option<Vec<u8>> {
        postcard::to_allocvec(&postcard::from_bytes::<Q>(query).ok()?.answer(session)).ok()
    }
    macro_rules! first_of {
        ($($query:ty),*) => {
            [$((type_name::<$query>(), serve::<$query> as fn(&[u8], &mut Session) -> Option<Vec<u8>>)),*]
        };
    }
    let handlers = first_of!(
        compare::Measure,
        locate::Locate,
        locate::Misses,
        plane::ZonesInView,
        plane::ZoneNear,
        plane::ZoneList,
        plane::ExportZones,
        reading::Read,
        reading::Peek,
        running::Match,
        theory::Compile,
        theory::SampleMatch,
        theory::WhySkip,
        theory::Regions,
        theory::Sizes,
        theory::StringSearch,
        theory::PatternSearch,
        trace::Trials,
        trace::SkipValues,
        words::EventsInView,
        words::LogLines
    );
    let name = name.strip_prefix(env!("BUILD"))?;
    let (_, handler) = handlers.into_iter().find(|(known, _)| *known == name)?;
    SESSION.with_borrow_mut(|session| {
        session.file = file;
        handler(query, session)
    })
}
