//! A log of any length, streamed through one question.

use super::input::{Input, Reading};
use super::request::{End, Finding, Question, Request, Sink, Summary};
use super::run::Run;
use crate::error::{Error, Result};
use crate::remedy::Note;
use std::collections::HashSet;

/// With more event names than this, hints wait for the end of the log.
const HINTED_NAMES: usize = 1000;

/// Takes bytes in pieces of any size, and gives findings as they become final. It says each note
/// once, and guesses as soon as they are made: a live log may never end, and an error may follow
/// from a wrong guess.
#[derive(Debug)]
pub struct Scan {
    request: Request,
    end: End,
    /// The end as the user wrote it, which comes before `end`.
    written_end: Option<String>,
    input: Input,
    /// It begins with the first event, when the log's start and the spelling of its times are known.
    run: Option<Run>,
    said: HashSet<Note>,
    hinted_names: usize,
}

impl Scan {
    pub fn new(request: Request, reading: Reading<'_>, end: End) -> Result<Scan> {
        let needs = request.needs();
        let mut input = Input::new(reading, &needs)?;
        // Only these two can tell one unmentioned name from another.
        if !request.changes && !matches!(request.question, Question::Events(_)) {
            input = input.folding(&needs.names);
        }
        Ok(Scan {
            request,
            end,
            written_end: None,
            input,
            run: None,
            said: HashSet::new(),
            hinted_names: 0,
        })
    }

    /// Takes the end from a text, as [`Input::end`] reads it.
    pub fn with_written_end(self, written_end: Option<String>) -> Scan {
        Scan {
            written_end,
            ..self
        }
    }

    /// Reads on. Before an error in the log, it gives all that was final by the bad line.
    pub fn feed<E: From<Error>>(&mut self, bytes: &[u8], sink: Sink<'_, E>) -> Result<(), E> {
        let read = self.input.feed(bytes);
        self.pass_on(read, sink)
    }

    /// Says that a live log has paused. Nothing that is known is then held back.
    pub fn pause<E: From<Error>>(&mut self, sink: Sink<'_, E>) -> Result<(), E> {
        let read = self.input.pause();
        self.pass_on(read, sink)?;
        let names = self.input.word().names();
        if let Some(pattern) = self.request.pattern()
            && (self.hinted_names + 1..=HINTED_NAMES).contains(&names.len())
        {
            self.hinted_names = names.len();
            let mut hints = pattern.hints(names).into_iter().map(Note::new);
            let mut sink = once_each(&mut self.said, sink);
            hints.try_for_each(|hint| sink(Finding::Note(hint)))?;
        }
        self.run.as_mut().map_or(Ok(()), |run| run.flush(sink))
    }

    pub fn finish<E: From<Error>>(mut self, sink: Sink<'_, E>) -> Result<Summary, E> {
        let read = self.input.finish();
        self.pass_on(read, sink)?;
        let run = self.run.take().map_or_else(|| self.begin(), Ok)?;
        let (facts, sink) = (self.input.facts(), &mut once_each(&mut self.said, sink));
        for note in facts.report.notes() {
            sink(Finding::Note(note.clone()))?;
        }
        run.finish(&self.input.batch(), &facts, sink)
    }

    fn begin(&self) -> Result<Run> {
        let end = self
            .written_end
            .as_deref()
            .map_or(Ok(self.end), |text| self.input.end(text))?;
        Run::new(&self.request, end, &self.input.batch(), &self.input.facts())
    }

    /// Gives the run the events that were just read, and then returns the result of reading them.
    fn pass_on<E: From<Error>>(&mut self, read: Result<()>, sink: Sink<'_, E>) -> Result<(), E> {
        for guess in self.input.guesses() {
            once_each(&mut self.said, sink)(Finding::Note(guess.clone()))?;
        }
        if self.run.is_none() && !self.input.word().is_empty() {
            self.run = Some(self.begin()?);
        }
        if let Some(run) = self
            .run
            .as_mut()
            .filter(|_| !self.request.needs_whole_word())
        {
            let sink = &mut once_each(&mut self.said, sink);
            let ran = run.read(&self.input.batch(), sink);
            // A line that was ignored shows that time has passed all the same.
            let ran = ran.and_then(|()| run.advance(self.input.last_time(), sink));
            self.input.slide();
            if ran.is_err() || read.is_err() {
                let flushed = run.flush(sink);
                ran.and(flushed)?;
            }
        }
        Ok(read?)
    }
}

/// `sink`, less the notes that it has had.
fn once_each<'a, E>(
    said: &'a mut HashSet<Note>,
    sink: &'a mut (dyn FnMut(Finding<'_>) -> Result<(), E> + '_),
) -> impl FnMut(Finding<'_>) -> Result<(), E> + 'a {
    |finding| match finding {
        Finding::Note(note) if !said.insert(note.clone()) => Ok(()),
        finding => sink(finding),
    }
}
