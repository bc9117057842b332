//! A check of a made-up log, while the user is still looking for the real one.
//!
//! A browser optimises Wasm only after it has run for a while. So a worker's first long check would
//! be about a quarter slower than the next.

use super::Check;
use crate::document::WordSource;
use crate::worker::{Answer, Progress, Query, Session};
use serde::{Deserialize, Serialize};

const SECONDS: usize = 50;
/// In each second.
const REPLIES: usize = 500;
/// A word of so many events has warmed the worker up by itself.
pub const LONG_EVENTS: usize = 2 * SECONDS * REPLIES;

/// It leaves the worker's words and results as they are, and does its work only once.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct WarmUp;

impl Query for WarmUp {
    /// The violations that it found, if it ran.
    type Answer = Option<u64>;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        if std::mem::replace(&mut session.checks.is_warm, true) {
            return Ok(None);
        }
        let mut log = "time,event\n".to_owned();
        for second in 0..SECONDS {
            let line = |name| format!("2024-01-01T00:00:{second:02}Z,{name}\n");
            log += &(line("request") + &line("reply")).repeat(REPLIES);
            log += &line("request");
        }
        let check = Check {
            source: WordSource::of_text(&log),
            sentences: vec!["every request is followed by reply within 500 ms".to_owned()],
            options: Default::default(),
        };
        let apart = &mut Session::new(session.now);
        loop {
            if let Progress::Done(verdicts) = check.clone().answer(apart)? {
                let judged = verdicts
                    .sentences
                    .first()
                    .and_then(|(_, judged)| judged.as_ref().ok());
                return Ok(judged.map(|judged| judged.violations));
            }
        }
    }
}
