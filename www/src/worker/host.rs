//! The worker's side of the browser: it decodes each message, and gives the session a clock and the
//! file that came along.

use super::browser_file::BrowserFile;
use super::log_bytes::LogFile;
use super::{
    Query, Session, check, compare, episodes, lessons, locate, peek, plane, reading, running,
    theory, trace, validation, words,
};
use crate::browser::now;
use std::any::type_name;
use std::cell::RefCell;
use std::rc::Rc;
use web_sys::Blob;

/// Answers an encoded query; `None` if there is no such query.
pub fn answer(name: &str, query: &[u8], file: Option<Blob>) -> Option<Vec<u8>> {
    thread_local! {
        static SESSION: RefCell<Session> = RefCell::new(Session::new(now));
    }
    SESSION.with_borrow_mut(|session| {
        session.file = file.map(|file| Rc::new(BrowserFile::new(file)) as Rc<dyn LogFile>);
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
        check::warm_up::WarmUp,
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

/// Inlined, all queries would be one function, which the browser would take long to optimise.
#[inline(never)]
fn serve<Q: Query>(query: &[u8], session: &mut Session) -> Option<Vec<u8>> {
    let query: Q = postcard::from_bytes(query).ok()?;
    postcard::to_allocvec(&query.answer(session)).ok()
}
