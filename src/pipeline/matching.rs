//! A pattern's answers, whichever matcher finds them, and the notes on them.

use super::Pattern;
use super::diagnosis::{Diagnosis, start_note};
use super::input::{Batch, Facts};
use super::order::InOrder;
use super::request::{Detail, Finding, List, Question, Request, Sink, Summary};
use super::selection::{Selected, Selection};
use super::zones::{Stage, Tally, ZoneSearch};
use crate::error::{Error, Result};
use crate::matching::{Found, Goal, Lines, Plan, Tracker};
use crate::model::{Symbol, Ties, Time};
use crate::remedy::{Note, Remedy, Setting};
use crate::report::Row;
use crate::requirement::Durations;
use std::sync::Arc;

#[derive(Clone, Debug)]
enum Matcher {
    /// Zones of one word, or of a whole log.
    Zones(Box<ZoneSearch>),
    /// Lists, and the zones of a stream with keys.
    Tracker(Box<Tracker>),
}

#[derive(Clone, Debug)]
pub(super) struct Matching {
    pattern: Pattern,
    request: Request,
    start: Time,
    matcher: Matcher,
    selection: Selection,
    symbols: Vec<Symbol>,
    diagnosis: Diagnosis,
    output: Output,
}

#[derive(Clone, Debug)]
struct Output {
    tally: Tally,
    rows: Option<InOrder>,
    per: Arc<str>,
    durations: Durations,
}

impl Matching {
    pub fn new(
        pattern: &Pattern,
        request: &Request,
        batch: &Batch<'_>,
        durations: Durations,
    ) -> Result<Matching> {
        let (ties, start, detail) = (request.ties(), batch.word.start(), request.detail);
        let selection = Selection::new(&request.per, request.changes, batch)?;
        let track = |goal, lines| {
            let mut plan = Plan::new(pattern.program(), goal, ties);
            plan.lists_matches &= detail > Detail::Count;
            if detail == Detail::Lines {
                plan.lines = lines;
            }
            Matcher::Tracker(Box::new(Tracker::new(plan, start)))
        };
        let matcher = match request.question {
            Question::Zones(_, search) if request.needs_whole_word() || !selection.has_keys() => {
                Matcher::Zones(Box::new(ZoneSearch::new(
                    pattern, search, detail, ties, start,
                )))
            }
            Question::List(_, List::Matches) => track(Goal::Matches, Lines::OfMatches),
            Question::List(_, List::Shortest) => track(Goal::Shortest, Lines::OfMatches),
            Question::List(_, List::Episodes) => track(Goal::Episodes, Lines::OfEpisodes),
            _ => track(Goal::Zones, Lines::None),
        };
        Ok(Matching {
            diagnosis: Diagnosis::new(pattern, request, start),
            pattern: pattern.clone(),
            request: request.clone(),
            start,
            matcher,
            selection,
            symbols: Vec::new(),
            output: Output {
                tally: Tally::new(detail),
                rows: (detail > Detail::Count).then(InOrder::default),
                per: request.per.join(",").into(),
                durations,
            },
        })
    }

    fn learn_names(&mut self, batch: &Batch<'_>) {
        let new = &batch.word.names()[self.symbols.len()..];
        self.symbols.extend(self.pattern.program().symbols(new));
    }

    /// Reads a batch whose first event is at `position` in the log.
    pub fn read<E: From<Error>>(
        &mut self,
        batch: &Batch<'_>,
        position: u64,
        sink: Sink<'_, E>,
    ) -> Result<(), E> {
        self.learn_names(batch);
        let tracker = match &mut self.matcher {
            Matcher::Tracker(tracker) => tracker,
            Matcher::Zones(search) => {
                let stage = &mut Stage {
                    selection: &mut self.selection,
                    symbols: &self.symbols,
                    diagnosis: &mut self.diagnosis,
                    tally: &mut self.output.tally,
                };
                return search.read(batch, stage, sink);
            }
        };
        for (index, position) in batch.events.clone().zip(position..) {
            let time = batch.word.times()[index];
            match self.selection.select(batch, index)? {
                Selected::Kept(key) => {
                    let symbol = self.symbols[batch.word.labels()[index] as usize];
                    self.diagnosis.see(key, symbol, time);
                    tracker.read(key, symbol, time, || batch.event(index, position))?;
                }
                Selected::Keyless | Selected::Repeated => tracker.advance(time),
            }
            if !tracker.found().is_empty() {
                self.output.take(tracker, sink)?;
            }
        }
        Ok(())
    }

    pub fn advance<E>(&mut self, now: Time, sink: Sink<'_, E>) -> Result<(), E> {
        let Matcher::Tracker(tracker) = &mut self.matcher else {
            return Ok(());
        };
        tracker.advance(now);
        self.output.take(tracker, sink)
    }

    pub fn flush<E>(&mut self, sink: Sink<'_, E>) -> Result<(), E> {
        self.output.flush(sink)
    }

    /// Reads the last batch, which for an algorithm that starts from the right is the whole log.
    /// `last` is the time of the log's last event.
    pub fn finish<E: From<Error>>(
        mut self,
        batch: &Batch<'_>,
        position: u64,
        (last, end): (Time, Option<Time>),
        facts: &Facts,
        sink: Sink<'_, E>,
    ) -> Result<Summary, E> {
        let is_whole = self.request.needs_whole_word();
        if is_whole {
            self.learn_names(batch);
        } else {
            self.read(batch, position, sink)?;
        }
        self.output.tally.last = end.is_none().then_some(last);
        let mut summary = match self.matcher {
            Matcher::Zones(search) if is_whole => {
                let stage = &mut Stage {
                    selection: &mut self.selection,
                    symbols: &self.symbols,
                    diagnosis: &mut self.diagnosis,
                    tally: &mut self.output.tally,
                };
                search.search_whole(batch, end, stage, sink)?
            }
            Matcher::Zones(search) => search.finish_stream(end, &mut self.output.tally, sink)?,
            Matcher::Tracker(mut tracker) => {
                let left = tracker.finish(self.selection.has_keys(), last, end);
                if matches!(
                    self.request.question,
                    Question::List(_, List::Matches | List::Shortest)
                ) && self.output.rows.is_none()
                {
                    self.output.tally.count = tracker.matches();
                }
                self.output.tally.past_the_log += left.past_the_log;
                self.output.take(&mut tracker, sink)?;
                Summary {
                    stats: tracker.stats(),
                    ..Summary::default()
                }
            }
        };
        self.output.flush(sink)?;
        summary.count = self.output.tally.count;

        let mut notes = Vec::from_iter(self.selection.note(""));
        let hints = self.pattern.hints(batch.word.names());
        notes.extend(hints.iter().map(Note::new));
        if self.request.ties() == Ties::Together {
            notes.extend(start_note(facts, self.start));
        }
        notes.extend(past_the_log_note(self.output.tally.past_the_log));
        let causes = match summary.count {
            0 if self.request.diagnoses => self.diagnosis.no_match(&facts.names(batch), &hints),
            _ => Vec::new(),
        };
        let remedies = causes.iter().flat_map(|note| &note.remedies);
        let mut changes = remedies.flat_map(|remedy| &remedy.changes);
        if self.request.ties.is_none() && !changes.any(|change| change.setting == Setting::Ties) {
            notes.extend(self.diagnosis.ties_note());
        }
        notes.extend(causes);
        notes
            .into_iter()
            .try_for_each(|note| sink(Finding::Note(note)))?;
        Ok(summary)
    }
}

impl Output {
    fn take<E>(&mut self, tracker: &mut Tracker, sink: Sink<'_, E>) -> Result<(), E> {
        for found in tracker.found().drain(..) {
            match found {
                Found::Zone(key, zone) => self.tally.add(key.as_deref(), &[zone], sink)?,
                Found::Match { span, .. } | Found::Episode { span, .. } => {
                    self.tally.count += 1;
                    if let Some(rows) = &mut self.rows {
                        let row = Row {
                            span,
                            per: self.per.clone(),
                            durations: self.durations,
                            breach: None,
                        };
                        rows.push(row, sink)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn flush<E>(&mut self, sink: Sink<'_, E>) -> Result<(), E> {
        self.rows.as_mut().map_or(Ok(()), |rows| rows.flush(sink))
    }
}

fn past_the_log_note(matches: u64) -> Option<Note> {
    let some = match matches {
        0 => return None,
        1 => "A match lies",
        _ => "Some matches lie",
    };
    let text = format!(
        "{some} past the last event, where the log shows nothing and silence is taken to last for ever."
    );
    let remedy = Remedy::new("end the log at its last event", [Setting::End.to("last")]);
    Some(Note::new(text).remedy(remedy))
}
