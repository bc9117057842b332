//! The push parser: it gathers a sample, settles the form, and then reads record by record.

use super::context::Context;
use super::details::Origin;
use super::dropped::Dropped;
use super::encoding::{self, Decoder};
use super::fast::FastPath;
use super::form::Form;
use super::records::{Record, Records};
use super::report::Notes;
use super::sink::Sink;
use super::survey::Survey;
use super::{Details, Options, Report, SourceLines, Wanted, limits};
use crate::error::{Error, Result};
use crate::model::{Time, Word};
use crate::remedy::Note;

/// A live pipe whose form is still unclear after so many rows gets its error.
const PATIENCE_ROWS: usize = 20;

/// Reads a log from chunks of any size, split anywhere. The result does not depend on the splits.
///
/// Its memory is bounded, unless it sorts or keeps details of a word that never slides. After an
/// error the word and the details hold every event before the bad line, unless they were to be
/// sorted, and every call repeats the error.
#[derive(Debug)]
pub struct Reader {
    decoder: Decoder,
    parser: Parser,
    failure: Option<Error>,
}

/// How much more of the log there is.
#[derive(Clone, Copy, PartialEq)]
enum Rest {
    /// More, and the sample is full.
    Unneeded,
    /// More may come, but not soon.
    Paused,
    /// More, which will not be given.
    Withheld,
    None,
}

/// All that comes after decoding.
#[derive(Debug)]
struct Parser {
    context: Context,
    sample: Vec<u8>,
    sample_bytes: usize,
    survey: Option<Survey>,
    body: Option<Body>,
    sink: Sink,
    notes: Notes,
    uses_fast_path: bool,
    ended: bool,
}

/// What reads the records once the form is settled.
#[derive(Debug)]
struct Body {
    form: Form,
    records: Records,
    fast: Option<FastPath>,
}

impl Reader {
    /// `alphabet` holds names that the log is expected to have, as a hint to detection.
    pub fn new(options: &Options, alphabet: &[String]) -> Result<Reader> {
        let parser = Parser {
            context: Context::new(options, alphabet)?,
            sample: Vec::new(),
            sample_bytes: limits::SAMPLE_BYTES,
            survey: None,
            body: None,
            sink: Sink::new(options, alphabet),
            notes: Notes::default(),
            uses_fast_path: true,
            ended: false,
        };
        Ok(Reader {
            decoder: Decoder::default(),
            parser,
            failure: None,
        })
    }

    /// Remembers the line of each event, for [`Reader::source_lines`].
    pub fn keep_lines(self) -> Reader {
        self.wanting(Wanted::lines())
    }

    /// Keeps these details of each event, for [`Reader::details`].
    pub fn wanting(mut self, wanted: Wanted) -> Reader {
        self.parser.context.fields.clone_from(&wanted.fields);
        self.parser.sink.want(wanted);
        self
    }

    /// Drops every event whose name is not among `names`, before its order is checked.
    pub fn keeping_only(mut self, names: &[String]) -> Reader {
        self.parser.sink.dropped = Some(Dropped::all_but(names));
        self
    }

    /// Lets a stream have any number of names. Once the word has
    /// [`UNFOLDED_NAMES`](limits::UNFOLDED_NAMES), new ones outside `keep` all become the empty name.
    pub fn folding(mut self, keep: &[String]) -> Reader {
        self.parser.sink.unfolded = Some(keep.iter().cloned().collect());
        self
    }

    /// The details of the events in the word.
    pub fn details(&self) -> &Details {
        &self.parser.sink.details
    }

    /// Takes the details so far, and leaves none.
    pub fn take_details(&mut self) -> Details {
        let sink = &mut self.parser.sink;
        std::mem::replace(&mut sink.details, Details::new(&sink.wanted))
    }

    /// Slides `word` and forgets the details of its events, so that a stream needs bounded memory.
    pub fn slide(&mut self, word: &mut Word) {
        word.slide();
        self.parser.sink.details.clear();
    }

    /// The latest time of any event so far, whether it was kept or not.
    pub fn last_time(&self) -> Option<Time> {
        self.parser.sink.latest
    }

    /// Whether it is known how the log is written. It is by the first event, and at the end.
    pub fn is_settled(&self) -> bool {
        self.parser.body.is_some() || self.parser.ended
    }

    /// Reads a time that is written as the log's are, once the reader [is settled](Self::is_settled).
    /// One that leaves out its date or year is placed as if it followed the log's first event.
    pub fn read_time(&self, text: &str) -> Result<Time> {
        let clock = self
            .form()
            .map_or(&self.parser.context.clock, |form| &form.first_clock);
        clock.clone().start(text.trim())
    }

    /// A time as the log would write it.
    pub fn show(&self, time: Time) -> String {
        self.form()
            .map(|form| form.clock.dial())
            .unwrap_or_default()
            .show(time)
    }

    /// Whether the log's times are numbers with no stated unit.
    pub fn has_bare_numbers(&self) -> bool {
        self.form()
            .map_or(&self.parser.context.clock, |form| &form.clock)
            .is_bare()
    }

    /// Whether an event lies exactly at the word's start.
    pub fn has_event_at_start(&self) -> bool {
        self.parser.sink.at_start
    }

    /// The names that [`Reader::keeping_only`] dropped, with their counts, from the commonest.
    pub fn dropped_names(&self) -> Vec<(&str, u64)> {
        self.parser
            .sink
            .dropped
            .as_ref()
            .map_or(Vec::new(), Dropped::names)
    }

    /// What detection guessed. These notes are final once there are any, and open the report's.
    pub fn detection_notes(&self) -> &[Note] {
        &self.parser.notes.all
    }

    /// Reads every line by the general path, against which the fast one is checked.
    pub fn without_fast_path(mut self) -> Reader {
        self.parser.uses_fast_path = false;
        self
    }

    /// Appends the events that `bytes` complete. Between calls, `word` may slide.
    ///
    /// The word must be empty at first. Its start is set before its first event.
    pub fn feed(&mut self, bytes: &[u8], word: &mut Word) -> Result<()> {
        self.attempt(|decoder, parser| decoder.feed(bytes, &mut |text| parser.feed(text, word)))
    }

    /// Says that a live input has paused. If its lines so far make the form clear, their events are
    /// delivered without waiting for a full sample.
    pub fn flush(&mut self, word: &mut Word) -> Result<()> {
        self.attempt(|_, parser| parser.settle(Rest::Paused, word))
    }

    /// Says that the log has ended, and appends its last events.
    pub fn finish(&mut self, word: &mut Word) -> Result<()> {
        self.attempt(|decoder, parser| {
            if let Err(error) = decoder.finish(&mut |text| parser.feed(text, word)) {
                // The events before the damage are still delivered, if they can be read.
                _ = parser.settle(Rest::Withheld, word);
                return Err(error);
            }
            parser.finish(word)
        })
    }

    /// Delivers the events so far, when the rest of the log will not be given.
    pub(super) fn stop(&mut self, word: &mut Word) -> Result<()> {
        self.attempt(|_, parser| {
            parser.settle(Rest::Withheld, word)?;
            parser.sink.finish(word)
        })
    }

    fn attempt(
        &mut self,
        step: impl FnOnce(&mut Decoder, &mut Parser) -> Result<()>,
    ) -> Result<()> {
        if self.failure.is_none() && !self.parser.ended {
            self.failure = step(&mut self.decoder, &mut self.parser).err();
        }
        self.failure.clone().map_or(Ok(()), Err)
    }

    /// The notes on how the form was guessed. They are final once there are any.
    pub fn guesses(&self) -> &[String] {
        self.parser.notes.sentences()
    }

    /// What there is to say about the log so far.
    pub fn report(&self) -> Report {
        let Parser {
            sink, body, ended, ..
        } = &self.parser;
        let mut notes = self.parser.notes.clone();
        if let Some(line) = self.legacy_line() {
            notes.doubt(format!(
                "Line {line} is not UTF-8, so such bytes were read as Windows-1252."
            ));
        }
        if let Some(body) = body {
            body.form.add_notes(&mut notes);
        }
        sink.add_notes(&mut notes);
        match self.survey().and_then(|survey| survey.count) {
            Some(count) if *ended && count != sink.seen => {
                notes.doubt(format!(
                    "The count at the top is {count}, but the number of events is {}.",
                    sink.seen
                ));
            }
            _ if *ended && sink.seen == 0 => notes.tell("The log has no events."),
            _ => {}
        }
        let dial = body.as_ref().map(|body| body.form.clock.dial());
        Report {
            bare_numbers: self.has_bare_numbers(),
            event_at_start: sink.at_start,
            ..notes.into_report(dial.unwrap_or_default())
        }
    }

    /// The line of each event in the word, if [`Reader::keep_lines`] asked for them.
    pub fn source_lines(&self) -> &SourceLines {
        self.details().source_lines()
    }

    /// How many lines the fast path has read.
    pub fn fast_lines(&self) -> u64 {
        let fast = self
            .parser
            .body
            .as_ref()
            .and_then(|body| body.fast.as_ref());
        fast.map_or(0, |fast| fast.lines)
    }

    pub(super) fn survey(&self) -> Option<&Survey> {
        self.parser.survey.as_ref()
    }

    pub(super) fn form(&self) -> Option<&Form> {
        self.parser.body.as_ref().map(|body| &body.form)
    }

    pub(super) fn context(&self) -> &Context {
        &self.parser.context
    }

    pub(super) fn encoding(&self) -> &'static str {
        match self.legacy_line() {
            _ if self.decoder.is_utf16() => "UTF-16",
            Some(_) => "Windows-1252",
            None => "UTF-8",
        }
    }

    fn legacy_line(&self) -> Option<usize> {
        self.parser.body.as_ref()?.records.legacy_line
    }
}

impl Parser {
    fn feed(&mut self, mut text: &[u8], word: &mut Word) -> Result<()> {
        while self.body.is_none() && !text.is_empty() {
            // The sample is cut at a fixed size, so that chunks make no difference.
            let room = self.sample_bytes - self.sample.len();
            if room == 0 {
                self.settle(Rest::Unneeded, word)?;
            }
            let (taken, rest) = text.split_at(room.min(text.len()));
            self.sample.extend_from_slice(taken);
            text = rest;
        }
        match &mut self.body {
            Some(body) => body.feed(text, &self.context, &mut self.sink, word),
            None => Ok(()),
        }
    }

    /// Settles the form if the sample allows, and then reads the sample.
    fn settle(&mut self, rest: Rest, word: &mut Word) -> Result<()> {
        if self.body.is_some() {
            return Ok(());
        }
        if rest != Rest::Paused {
            encoding::refuse_binary(&self.sample)?;
        }
        let survey =
            self.survey
                .insert(Survey::of(&self.sample, rest == Rest::None, &self.context));
        let mut notes = survey.notes.clone();
        let form = match (&survey.fault, survey.rows.is_empty()) {
            (Some(fault), true) => return Err(fault.clone()),
            (None, true) => return self.wait(rest, word),
            (_, false) => Form::new(survey, &self.context, &mut notes),
        };
        let may_wait = rest == Rest::Paused && survey.rows.len() < PATIENCE_ROWS;
        let mut form = match form {
            Err(_) if may_wait => return Ok(()),
            // A number somewhere in a banner is no reason to take free text for a table.
            Ok(form)
                if may_wait
                    && form.is_free_text()
                    && form.time[0] > 0
                    && !survey.sure_header
                    && survey.width > 2
                    && self.context.options.time_columns.is_empty() =>
            {
                return Ok(());
            }
            form => form?,
        };
        let start = self
            .context
            .options
            .start
            .as_ref()
            .map(|text| form.clock.start(text.trim()));
        self.sink.begin(start.transpose().map_err(in_start)?, word);
        form.keeps_stamps = self.sink.wanted.texts;
        self.notes = notes;
        let body = self.body.insert(Body {
            records: form.syntax.records(),
            fast: form
                .layout()
                .filter(|_| self.uses_fast_path && !self.sink.wanted.needs_cells())
                .map(FastPath::new),
            form,
        });
        body.feed(
            &std::mem::take(&mut self.sample),
            &self.context,
            &mut self.sink,
            word,
        )
    }

    /// Goes on from a sample that has no events.
    fn wait(&mut self, rest: Rest, word: &mut Word) -> Result<()> {
        match rest {
            Rest::Unneeded if self.sample_bytes >= limits::LONGEST_SAMPLE_BYTES => {
                let most = limits::LONGEST_SAMPLE_BYTES >> 20;
                return Err(Error::limit(format!(
                    "the first {most} MB of the log hold no event"
                )));
            }
            Rest::Unneeded => self.sample_bytes *= 2,
            Rest::Paused | Rest::Withheld => {}
            Rest::None => {
                let start = self
                    .context
                    .options
                    .start
                    .as_ref()
                    .map(|text| self.context.clock.clone().start(text.trim()));
                self.sink.begin(start.transpose().map_err(in_start)?, word);
                self.notes = self
                    .survey
                    .as_ref()
                    .map(|survey| survey.notes.clone())
                    .unwrap_or_default();
            }
        }
        Ok(())
    }

    fn finish(&mut self, word: &mut Word) -> Result<()> {
        self.settle(Rest::None, word)?;
        if let Some(body) = &mut self.body
            && let Some(record) = body.records.finish()?
        {
            body.take(&record, &self.context, &mut self.sink, word)?;
        }
        if let Some((_, error)) = self.body.as_ref().and_then(|body| body.form.unmet.first()) {
            return Err(error.clone());
        }
        self.sink.finish(word)?;
        self.ended = true;
        Ok(())
    }
}

fn in_start(error: Error) -> Error {
    Error::new(error.kind(), format!("in the start, {}", error.message()))
}

impl Body {
    fn feed(
        &mut self,
        text: &[u8],
        context: &Context,
        sink: &mut Sink,
        word: &mut Word,
    ) -> Result<()> {
        let mut rest = text;
        loop {
            if let Some(fast) = &mut self.fast
                && let Some(lines) = self.records.between_rows()
            {
                let mut at = text.len() - rest.len();
                while let Some(events) = fast.read(text, &mut at) {
                    sink.extend(events, *lines + 1, word)?;
                    *lines += events.times.len();
                }
                rest = &text[at..];
            }
            match self.records.next(&mut rest)? {
                Some(record) => self.take(&record, context, sink, word)?,
                None => return Ok(()),
            }
        }
    }

    fn take(
        &mut self,
        record: &Record<'_>,
        context: &Context,
        sink: &mut Sink,
        word: &mut Word,
    ) -> Result<()> {
        let Some(event) = self.form.event(record, context)? else {
            return Ok(());
        };
        if sink.seen == 0 {
            sink.dial = self.form.clock.dial();
        }
        let fields: Vec<&str> = event.fields.iter().map(|value| &**value).collect();
        let origin = Origin {
            line: record.line,
            text: &record.text,
            stamp: &event.stamp,
            fields: &fields,
        };
        let label = sink.push(&event.name, event.time, origin, word)?;
        if let (Some(fast), Some(label), Some(time_bytes)) =
            (&mut self.fast, label, event.time_bytes)
        {
            fast.learn(record.text.as_bytes(), time_bytes, label);
        }
        Ok(())
    }
}
