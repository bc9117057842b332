//! One question, answered over the batches of one log.

use super::Pattern;
use super::checks::Checks;
use super::input::{Batch, Facts, check_end};
use super::matching::Matching;
use super::request::{Detail, End, Finding, Question, Request, Sink, Summary};
use super::selection::{Selected, Selection};
use crate::error::{Error, Result};
use crate::log::Report;
use crate::model::Time;
use crate::remedy::{Note, Remedy, Setting};
use crate::report::LoggedEvent;
use crate::requirement::{Durations, Sentence};

#[derive(Clone, Debug)]
enum Work {
    Matching(Box<Matching>),
    Checks(Box<Checks>),
    Listing(Box<Listing>),
}

/// It takes the batches in order. Before an algorithm that starts from the right it takes none, and
/// [`Run::finish`] is given the whole log.
#[derive(Clone, Debug)]
pub struct Run {
    work: Work,
    end: End,
    /// Notes that wait for the first chance to be said.
    notes: Vec<Note>,
    /// The time of the last event so far, or the start.
    last: Time,
    events: u64,
    after_the_end: u64,
}

impl Run {
    /// `batch` is the log's first, and is not read yet. `facts` are as they stand by then.
    pub fn new(request: &Request, end: End, batch: &Batch<'_>, facts: &Facts) -> Result<Run> {
        let (start, report) = (batch.word.start(), &facts.report);
        check_end(end, start, report)?;
        let has_units = request.pattern().is_some_and(Pattern::has_units)
            || request.sentences().iter().any(Sentence::has_units);
        let durations = match has_units || !report.bare_numbers {
            true => Durations::Seconds,
            false => Durations::Bare,
        };
        let work = match &request.question {
            Question::Zones(pattern, _) | Question::List(pattern, _) => {
                Work::Matching(Box::new(Matching::new(pattern, request, batch, durations)?))
            }
            &Question::Check { list, episodes, .. } => Work::Checks(Box::new(Checks::new(
                request,
                (list, episodes),
                batch,
                durations,
            )?)),
            Question::Events(_) => Work::Listing(Box::new(Listing {
                selection: Selection::new(&request.per, request.changes, batch)?,
                report: (request.detail > Detail::Count).then(|| report.clone()),
                count: 0,
            })),
        };
        Ok(Run {
            work,
            end,
            notes: Vec::from_iter(units_note(request, has_units, report)?),
            last: start,
            events: 0,
            after_the_end: 0,
        })
    }

    /// Answers `request` on a log that is held whole.
    pub fn over<E: From<Error>>(
        request: &Request,
        end: End,
        log: &Batch<'_>,
        facts: &Facts,
        sink: Sink<'_, E>,
    ) -> Result<Summary, E> {
        Run::new(request, end, log, facts)?.finish(log, facts, sink)
    }

    pub fn read<E: From<Error>>(&mut self, batch: &Batch<'_>, sink: Sink<'_, E>) -> Result<(), E> {
        let (batch, position) = self.admit(batch, sink)?;
        match &mut self.work {
            Work::Matching(matching) => matching.read(&batch, position, sink),
            Work::Checks(checks) => checks.read(&batch, position, sink),
            Work::Listing(listing) => listing.read(&batch, position, sink),
        }
    }

    /// Says that the log has reached this time, though perhaps by no event that was kept.
    pub(super) fn advance<E>(&mut self, now: Option<Time>, sink: Sink<'_, E>) -> Result<(), E> {
        self.reach(now);
        match &mut self.work {
            Work::Matching(matching) => matching.advance(self.last, sink),
            Work::Checks(checks) => checks.advance(self.last, sink),
            Work::Listing(_) => Ok(()),
        }
    }

    /// Gives the rows that were held back to be put in order.
    pub fn flush<E>(&mut self, sink: Sink<'_, E>) -> Result<(), E> {
        match &mut self.work {
            Work::Matching(matching) => matching.flush(sink),
            Work::Checks(checks) => checks.flush(sink),
            Work::Listing(_) => Ok(()),
        }
    }

    /// Reads the last batch, which may be empty, and ends the log.
    pub fn finish<E: From<Error>>(
        mut self,
        batch: &Batch<'_>,
        facts: &Facts,
        sink: Sink<'_, E>,
    ) -> Result<Summary, E> {
        let (batch, position) = self.admit(batch, sink)?;
        self.reach(facts.last);
        let end = match self.end {
            End::Unsaid => None,
            End::Last => Some(self.last),
            End::At(end) => Some(end),
        };
        let summary = match self.work {
            Work::Matching(matching) => {
                matching.finish(&batch, position, (self.last, end), facts, sink)?
            }
            Work::Checks(mut checks) => {
                checks.read(&batch, position, sink)?;
                checks.finish(&batch, end.unwrap_or(self.last), facts, sink)?
            }
            Work::Listing(listing) => listing.finish(&batch, position, sink)?,
        };
        if self.after_the_end > 0 {
            let count = self.after_the_end;
            let events = if count == 1 { "event" } else { "events" };
            sink(Finding::Note(Note::new(format!(
                "Left out {count} {events} after the end."
            ))))?;
        }
        Ok(Summary {
            events: self.events,
            ..summary
        })
    }

    /// As [`Run::read`], where findings are only gathered. Generic code is compiled with its caller, and
    /// the page is compiled for size. This is compiled with the engine, for speed.
    pub fn gather(&mut self, batch: &Batch<'_>, take: &mut dyn FnMut(Finding<'_>)) -> Result<()> {
        self.read(batch, &mut infallible(take))
    }

    /// As [`Run::finish`], after [`Run::gather`].
    pub fn gather_last(
        self,
        batch: &Batch<'_>,
        facts: &Facts,
        take: &mut dyn FnMut(Finding<'_>),
    ) -> Result<Summary> {
        self.finish(batch, facts, &mut infallible(take))
    }

    /// The part of `batch` that is not after the end, and the position of its first event.
    fn admit<'a, E>(
        &mut self,
        batch: &Batch<'a>,
        sink: Sink<'_, E>,
    ) -> Result<(Batch<'a>, u64), E> {
        let mut notes = self.notes.drain(..);
        notes.try_for_each(|note| sink(Finding::Note(note)))?;
        drop(notes);
        let times = &batch.word.times()[batch.events.clone()];
        let kept = match self.end {
            End::At(end) => times.partition_point(|&time| time <= end),
            _ => times.len(),
        };
        self.reach(times.last().copied());
        let position = self.events;
        self.events += times.len() as u64;
        self.after_the_end += (times.len() - kept) as u64;
        let events = batch.events.start..batch.events.start + kept;
        Ok((Batch { events, ..*batch }, position))
    }

    fn reach(&mut self, time: Option<Time>) {
        self.last = self.last.max(time.unwrap_or(self.last));
        if let End::At(end) = self.end {
            self.last = self.last.min(end);
        }
    }
}

/// Says what is assumed where only the question, or only the log, has a unit.
fn units_note(request: &Request, has_units: bool, report: &Report) -> Result<Option<Note>> {
    if has_units && report.bare_numbers && !report.states_seconds() {
        report.check_seconds()?;
        let remedy = Remedy::new("name another unit", [Setting::TimeUnit.chosen()]);
        return Ok(Some(
            Note::new("The log's times have no unit, so they are taken as seconds.").remedy(remedy),
        ));
    }
    let has_bare_time = request.sentences().iter().any(|own| !own.has_units());
    let was_converted = !report.bare_numbers && !report.dates;
    let text = "The log's times were converted to seconds, so a requirement's time without a unit is in seconds too.";
    Ok((has_bare_time && was_converted).then(|| Note::new(text)))
}

fn infallible(take: &mut dyn FnMut(Finding<'_>)) -> impl FnMut(Finding<'_>) -> Result<()> {
    |finding| {
        take(finding);
        Ok(())
    }
}

/// Gives the events themselves.
#[derive(Clone, Debug)]
struct Listing {
    selection: Selection,
    /// What shows the times, unless the events are only counted.
    report: Option<Report>,
    count: u64,
}

impl Listing {
    fn read<E: From<Error>>(
        &mut self,
        batch: &Batch<'_>,
        position: u64,
        sink: Sink<'_, E>,
    ) -> Result<(), E> {
        for (index, position) in batch.events.clone().zip(position..) {
            let key = match self.selection.select(batch, index)? {
                Selected::Kept(key) => key,
                // Who looks at how the log was read wants to see these too.
                Selected::Keyless => None,
                Selected::Repeated => continue,
            };
            self.count += 1;
            if let Some(report) = &self.report {
                let event = batch.event(index, position);
                sink(Finding::Event(LoggedEvent {
                    line: event.line,
                    time: event.time,
                    name: batch.word.name(index),
                    key,
                    report,
                }))?;
            }
        }
        Ok(())
    }

    fn finish<E: From<Error>>(
        mut self,
        batch: &Batch<'_>,
        position: u64,
        sink: Sink<'_, E>,
    ) -> Result<Summary, E> {
        self.read(batch, position, sink)?;
        Ok(Summary {
            count: self.count,
            ..Summary::default()
        })
    }
}
