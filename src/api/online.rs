//! Matching events as they arrive.

use super::word::check_name;
use super::{Pattern, Zone};
use crate::error::{Error, Result};
use crate::matching::{Order, Stream};
use crate::model::{Time, Word, latest_time};

/// Takes one event at a time, and gives each zone as soon as it is final. It keeps no events, only
/// the runs that are alive. [`Pattern::online`] makes one.
#[derive(Clone, Debug)]
pub struct OnlineMatcher {
    pattern: Pattern,
    stream: Stream,
    /// Empty between calls; it starts at the last event.
    window: Word,
    /// The window forgets the start, which this depends on.
    latest: Time,
    /// The stream stops halfway through an event when it fails, so it cannot go on.
    failure: Option<Error>,
}

impl OnlineMatcher {
    pub(super) fn new(pattern: &Pattern, window: Word) -> OnlineMatcher {
        OnlineMatcher {
            pattern: pattern.clone(),
            stream: Stream::online(pattern.program().clone(), Order::ByEnd),
            latest: latest_time(window.start()),
            window,
            failure: None,
        }
    }

    /// Reads an event, and returns the zones that end after the event before it and by `time`.
    ///
    /// # Errors
    /// If the name is empty, or the time goes backwards or is too large, the event is refused and
    /// the matcher can go on. If too many runs are alive at once, every later call fails too.
    pub fn push(&mut self, name: &str, time: Time) -> Result<Vec<Zone>> {
        self.check()?;
        check_name(name)?;
        if time > self.latest {
            let latest = self.latest;
            return Err(Error::limit(format!(
                "{time} is too large: this matcher takes times up to {latest}"
            )));
        }
        // Names that the pattern lacks are all alike to it. Keeping each would grow without end.
        let known = self
            .pattern
            .alphabet()
            .binary_search_by(|own| own.as_str().cmp(name));
        self.window
            .push(if known.is_ok() { name } else { "" }, time)?;

        let mut zones = Vec::new();
        let fed = self.stream.feed(&self.window, |found| {
            zones.extend(found.iter().copied().map(Zone));
            Ok(())
        });
        self.failure = fed.err();
        self.window.slide();
        self.check().map(|()| zones)
    }

    /// Says that no more events will come, and returns the zones that end after the last one.
    ///
    /// # Errors
    /// If too many runs were alive at an earlier event.
    pub fn finish(mut self) -> Result<Vec<Zone>> {
        self.check()?;
        let zones = self.stream.finish(self.window.start());
        Ok(zones.iter().copied().map(Zone).collect())
    }

    fn check(&self) -> Result<()> {
        self.failure.clone().map_or(Ok(()), Err)
    }
}
