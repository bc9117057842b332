//! The worker's side of the browser: it decodes each message, and gives the session a clock and the
//! file that came along.

use super::log_bytes::LogFile;
use super::{
    Fault, Query, Session, check, compare, episodes, lessons, locate, peek, plane, reading,
    running, theory, trace, validation, words,
};
use crate::browser::{describe, now};
use std::any::type_name;
use std::cell::RefCell;
use std::ops::Range;
use std::rc::Rc;
use web_sys::{Blob, FileReaderSync};

/// Answers an encoded query; `None` if there is no such query.
pub fn answer(name: &str, query: &[u8], file: Option<Blob>) -> Option<Vec<u8>> {
    thread_local! {
        static SESSION: RefCell<Session> = RefCell::new(Session::new(now));
    }
    SESSION.with_borrow_mut(|session| {
        session.file = file.map(|file| Rc::new(file) as Rc<dyn LogFile>);
        route(name, query, session)
    })
}

fn route(name: &str, query: &[u8], session: &mut Session) -> Option<Vec<u8>> {
    macro_rules! serve_one_of {
        ($($query:ty),*) => {
            $(if name == type_name::<$query>() {
                return serve::<$query>(query, session);
            })*
        };
    }
    serve_one_of!(
        check::Check,
        check::CommandReading,
        check::delays::Histogram,
        check::delays::Measure,
        check::episodes::EpisodeLines,
        check::episodes::EpisodePage,
        check::episodes::ExportEpisodes,
        check::lanes::LanesInView,
        compare::Measure,
        lessons::Study,
        lessons::Grade,
        lessons::RunBoth,
        locate::Locate,
        locate::Misses,
        locate::StartAt,
        episodes::CountEpisodes,
        plane::ZonesInView,
        plane::ZoneNear,
        plane::ZoneList,
        plane::ExportZones,
        reading::Read,
        peek::Peek,
        running::FirstResult,
        running::Match,
        theory::Compile,
        theory::SampleMatch,
        theory::WhySkip,
        theory::Regions,
        theory::Sizes,
        trace::Trials,
        trace::SkipValues,
        validation::ChangesInView,
        validation::Compare,
        validation::CountChanges,
        validation::FindMargin,
        validation::FindRepairs,
        validation::Follow,
        validation::Judge,
        validation::MakeExamples,
        validation::Pin,
        words::EventsInView,
        words::LogLines
    );
    None
}

fn serve<Q: Query>(query: &[u8], session: &mut Session) -> Option<Vec<u8>> {
    let query: Q = postcard::from_bytes(query).ok()?;
    postcard::to_allocvec(&query.answer(session)).ok()
}

impl LogFile for Blob {
    fn len(&self) -> u64 {
        self.size() as u64
    }

    fn read(&self, range: Range<u64>) -> Result<Vec<u8>, Fault> {
        let part = self.slice_with_f64_and_f64(range.start as f64, range.end as f64);
        match part.and_then(|part| FileReaderSync::new()?.read_as_array_buffer(&part)) {
            Ok(buffer) => Ok(js_sys::Uint8Array::new(&buffer).to_vec()),
            Err(error) => Err(Fault::Other(format!(
                "the file cannot be read, perhaps because it has changed: open it again ({})",
                describe(&error)
            ))),
        }
    }
}
