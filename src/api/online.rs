//! Matching events as they arrive.

use super::word::check_name;
use super::{MatchOptions, Pattern, Word, Zone};
use crate::error::{Error, Result};
use crate::model::{Time, latest_time};
use crate::pipeline::{Algorithm, Finding, Question, Request, Run, Search};

/// Takes one event at a time, and gives each zone as soon as it is final. It keeps no events, only
/// the runs that are alive. [`Pattern::online`] makes one.
#[derive(Clone, Debug)]
pub struct OnlineMatcher {
    pattern: Pattern,
    /// A run stops halfway through an event when it fails, so it cannot go on.
    run: Result<Run>,
    /// Empty between calls; it starts at the last event.
    window: Word,
    /// The window forgets the start, which this depends on.
    latest: Time,
    tells_names_apart: bool,
}

impl OnlineMatcher {
    pub(super) fn new(pattern: &Pattern, window: Word, options: &MatchOptions) -> OnlineMatcher {
        let search = Search {
            algorithm: Algorithm::Online,
            ..Search::default()
        };
        let request = Request {
            diagnoses: false,
            ..options.request(Question::Zones(pattern.0.clone(), search), &window)
        };
        OnlineMatcher {
            pattern: pattern.clone(),
            run: Run::new(&request, options.end, &window.batch(), &window.facts),
            latest: latest_time(window.start()),
            window,
            tells_names_apart: options.changes,
        }
    }

    /// Reads an event, and returns the zones that end after the event before it and by `time`.
    ///
    /// # Errors
    /// If the name is empty, or the time goes backwards or is too large, the event is refused and
    /// the matcher can go on. If too many runs are alive at once, every later call fails too.
    pub fn push(&mut self, name: &str, time: Time) -> Result<Vec<Zone>> {
        let run = self.run.as_mut().map_err(|error| error.clone())?;
        check_name(name)?;
        if time > self.latest {
            let latest = self.latest;
            return Err(Error::limit(format!(
                "{time} is too large: this matcher takes times up to {latest}"
            )));
        }
        // Names that the pattern lacks are all alike to it. Keeping each would grow without end.
        let machine = self.pattern.0.machine();
        let is_kept = self.tells_names_apart || machine.name(machine.symbol(name)).is_some();
        self.window
            .events
            .push(if is_kept { name } else { "" }, time)?;

        let mut zones = Vec::new();
        let read = run.read(&self.window.batch(), &mut collect(&mut zones));
        self.window.events.slide();
        read.inspect_err(|error| self.run = Err(error.clone()))?;
        Ok(zones)
    }

    /// Says that no more events will come, and returns the zones that end after the last one.
    ///
    /// # Errors
    /// If too many runs were alive at an earlier event.
    pub fn finish(self) -> Result<Vec<Zone>> {
        let (window, mut zones) = (&self.window, Vec::new());
        self.run?
            .finish(&window.batch(), &window.facts, &mut collect(&mut zones))?;
        Ok(zones)
    }
}

fn collect(into: &mut Vec<Zone>) -> impl FnMut(Finding<'_>) -> Result<()> {
    |finding| {
        if let Finding::Zones { zones, .. } = finding {
            into.extend(zones.iter().copied().map(Zone));
        }
        Ok(())
    }
}
