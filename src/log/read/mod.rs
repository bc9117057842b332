//! From the text of a log, whose format is known, to its word.
//!
//! `events` turns each record into an event, and `sink` puts that in the word and keeps its
//! `details`. `fast` repeats what `events` did, for lines that are like those that it has read.

mod details;
mod dropped;
mod events;
mod fast;
mod fields;
mod sink;
mod source_lines;
mod spread;

pub use details::Details;
pub(super) use sink::Sink;

use super::decode;
use super::format::{Dialect, Format, NameSource};
use super::notes::Notes;
use super::settings::Settings;
use super::syntax::{Framing, Record, Records, Syntax};
use super::time::TimeParser;
use crate::error::{Error, ErrorKind, Result, quote};
use crate::model::{Time, Word};
use crate::remedy::{Note, Remedy, Setting};
use details::Origin;
use events::{Extractor, Names};
use fast::{NumberPath, RecordPath};
use sink::Refusal;
use std::collections::HashSet;

/// Reads the records of a log, one by one.
#[derive(Debug)]
pub(super) struct Body {
    extractor: Extractor,
    records: Records,
    number_path: Option<NumberPath>,
    record_path: Option<RecordPath>,
    /// The parser of times as it was after the first event.
    first_times: Option<TimeParser>,
    /// The names that rules have given.
    ruled: HashSet<String>,
    /// What to propose if time goes backwards.
    order_remedies: Vec<Remedy>,
}

impl Body {
    pub fn new(
        format: Format,
        settings: &Settings,
        lines_before: usize,
        order_remedies: Vec<Remedy>,
        uses_fast_paths: bool,
    ) -> Result<Body> {
        let records = Records::new(&format.syntax, lines_before);
        let extractor = Extractor::new(format, settings)?;
        let may_be_fast = uses_fast_paths && !settings.options.deltas;
        let layout = extractor
            .layout()
            .filter(|_| may_be_fast && !settings.wanted.needs_cells());
        Ok(Body {
            number_path: layout.map(NumberPath::new),
            record_path: may_be_fast
                .then(|| RecordPath::new(&extractor, settings))
                .flatten(),
            extractor,
            records,
            first_times: None,
            ruled: HashSet::new(),
            order_remedies,
        })
    }

    /// How many lines the path for numbers has read, how many the path for records, and how many of
    /// the first were read four at a time.
    pub fn fast_lines(&self) -> [u64; 3] {
        [
            self.number_path.as_ref().map_or(0, |path| path.lines),
            self.record_path.as_ref().map_or(0, |path| path.lines),
            self.number_path
                .as_ref()
                .map_or(0, |path| path.vector_lines),
        ]
    }

    pub fn format(&self) -> &Format {
        &self.extractor.format
    }

    pub fn times(&self) -> &TimeParser {
        &self.extractor.times
    }

    pub fn first_times(&self) -> Option<&TimeParser> {
        self.first_times.as_ref()
    }

    /// The first line with bytes that are not UTF-8.
    pub fn legacy_line(&self) -> Option<usize> {
        self.records.legacy_line
    }

    /// How many rows were skipped because they could not be read.
    pub fn bad_rows(&self) -> u64 {
        self.extractor.bad_rows.count
    }

    pub fn feed(
        &mut self,
        text: &[u8],
        settings: &Settings,
        sink: &mut Sink,
        word: &mut Word,
    ) -> Result<()> {
        self.record_path.iter_mut().for_each(RecordPath::begin_text);
        let mut rest = text;
        loop {
            // Above the first event is what the fast paths know nothing of.
            if self.first_times.is_some()
                && let Some(line) = self.records.next_line(&mut rest)
            {
                let read = self.read_fast(text, text.len() - rest.len(), line, sink, word);
                rest = &text[read.map_err(|refusal| self.explain(refusal))?..];
            }
            match self.records.next(&mut rest)? {
                Some(record) => self.take(&record, settings, sink, word)?,
                None => return Ok(()),
            }
        }
    }

    /// Reads lines from byte `at` on, where `line` begins, and returns where the fast paths stop.
    fn read_fast(
        &mut self,
        text: &[u8],
        mut at: usize,
        mut line: usize,
        sink: &mut Sink,
        word: &mut Word,
    ) -> std::result::Result<usize, Refusal> {
        if let Some(path) = self.number_path.as_mut().filter(|path| path.suits_log()) {
            while let Some(events) = path.read(text, &mut at) {
                sink.extend(events, line, |_, _| {}, word)?;
                self.records.pass(events.times.len());
                line += events.times.len();
            }
        } else if let Some(path) = &mut self.record_path {
            while let Some(last) = path.read(text, &mut at, &self.extractor.times) {
                let events = path.events();
                self.extractor.times.pass(last);
                sink.extend(
                    events,
                    line,
                    |events, details| path.describe(text, events, details),
                    word,
                )?;
                self.records.pass(events.times.len());
                line += events.times.len();
            }
        }
        Ok(at)
    }

    pub fn finish(&mut self, settings: &Settings, sink: &mut Sink, word: &mut Word) -> Result<()> {
        if let Some(record) = self.records.finish()? {
            self.take(&record, settings, sink, word)?;
        }
        // The trace event format lets a tracer die before it closes its list.
        let may_be_open =
            self.format().dialect == Some(Dialect::ChromeTrace) || settings.options.skip_bad_rows;
        if let Some(line) = self.records.unclosed_list().filter(|_| !may_be_open) {
            let error = Error::invalid(
                "the file is cut short after this record: the JSON list is not closed",
            );
            let remedy = Remedy::new("read the records that it has", [Setting::SkipBadRows.on()]);
            return Err(error.at(line, 1).remedy(remedy));
        }
        self.extractor.finish(self.first_times.is_some())?;
        if self.first_times.is_none() {
            sink.begin(&mut self.extractor.times, settings, word)?;
        }
        Ok(())
    }

    fn take(
        &mut self,
        record: &Record<'_>,
        settings: &Settings,
        sink: &mut Sink,
        word: &mut Word,
    ) -> Result<()> {
        let Some(event) = self.extractor.event(record, settings)? else {
            return Ok(());
        };
        if self.first_times.is_none() {
            sink.begin(&mut self.extractor.times, settings, word)?;
            self.first_times = Some(self.extractor.times.clone());
        }
        if let (Names::One(name), true) = (&event.names, settings.has_rules())
            && !self.ruled.contains(&**name)
        {
            self.ruled.insert(name.to_string());
        }
        let fields: Vec<&str> = event.fields.iter().map(|value| &**value).collect();
        let origin = Origin {
            line: record.line,
            text: &record.text,
            stamp: &event.stamp,
            fields: &fields,
        };
        let mut push = |name: &str| {
            sink.push(name, event.time, origin, word)
                .map_err(|refusal| self.explain(refusal))
        };
        match &event.names {
            Names::One(name) => {
                let Some(label) = push(name)? else {
                    return Ok(());
                };
                if let Some((path, time_bytes)) = self.number_path.as_mut().zip(event.time_bytes) {
                    path.learn(record.text.as_bytes(), time_bytes, label);
                }
                if let Some(path) = &mut self.record_path {
                    path.learn(record, name, label, &self.extractor);
                }
            }
            Names::Several(names) => {
                names.iter().try_for_each(|name| push(name).map(drop))?;
                sink.reach(event.time);
            }
        }
        Ok(())
    }

    /// The error for an event before the start, when the user did not ask to leave such out.
    pub fn too_early(&self, time: Time, line: usize) -> Error {
        let scale = self.times().scale();
        let message = format!(
            "{} is before the start, which is {}",
            scale.show_local(time),
            scale.show_local(Time::ZERO)
        );
        let remedy = Remedy::new(
            "begin earlier",
            [Setting::Start.to(self.times().start_before(time))],
        );
        Error::invalid(message).at(line, 1).remedy(remedy)
    }

    fn explain(&self, refusal: Refusal) -> Error {
        let show = |time| self.times().scale().show_local(time);
        match refusal {
            Refusal::Backwards { line, from, to } => {
                let mut message =
                    format!("time goes backwards, from {} to {}", show(from), show(to));
                let is_autumn = self.times().is_wall_clock() && repeats_an_hour(from, to);
                if is_autumn {
                    message += ", as when clocks are put back in autumn. Sorting would mix two hours, so the times need their offsets from UTC";
                }
                let remedies = self.order_remedies.iter().filter(|_| !is_autumn).cloned();
                remedies.fold(
                    Error::new(ErrorKind::OutOfOrder, message).at(line, 1),
                    Error::remedy,
                )
            }
            Refusal::Early { line, time } => self.too_early(time, line),
            Refusal::Late { line, time } => {
                let message = format!(
                    "{} is too far from the start: a log spans at most {}",
                    show(time),
                    Time::MAX
                );
                Error::limit(message).at(line, 1)
            }
            Refusal::Limit(error) => error,
        }
    }

    /// Says which names no line of the whole log got, though their rules match lines of `sample`.
    pub fn note_shadowed_rules(&self, sample: &[u8], settings: &Settings, notes: &mut Notes) {
        let mut unused: Vec<&str> = settings
            .rules
            .names()
            .filter(|&name| !self.ruled.contains(name))
            .collect();
        if unused.is_empty() || self.format().event != NameSource::Rules(None) {
            return;
        }
        unused.dedup();
        let text = decode::text(&sample[..sample.len().min(super::limits::SAMPLE_BYTES)]);
        for name in unused {
            if let Some(first) = text
                .lines()
                .find_map(|line| settings.rules.shadowing(name, line))
            {
                let (name, first) = (quote(name), quote(first));
                notes.doubt(format!("The rule {name} names no line, since {first} comes first and matches its lines too."));
            }
        }
    }

    pub fn add_notes(&self, has_ended: bool, notes: &mut Notes) {
        self.extractor.add_notes(notes);
        if has_ended && self.records.unclosed_list().is_some() {
            notes.tell("The JSON list is not closed, so the log may have been cut short.");
        }
        if let Syntax::Json(Framing::ListAt(path)) = &self.format().syntax
            && self.format().dialect.is_none()
        {
            for other in self
                .records
                .other_lists()
                .iter()
                .filter(|other| *other != path)
            {
                let note = Note::new(format!(
                    "The log also has the list {}, which was not read.",
                    quote(other)
                ));
                notes.tell(note.remedy(Remedy::new("read that one", [Setting::Records.to(other)])));
            }
        }
    }
}

/// Whether a wall clock goes from late in an hour of the night to early in the same hour.
fn repeats_an_hour(from: Time, to: Time) -> bool {
    const HOUR: i64 = 3600 * Time::TICKS_PER_UNIT;
    let hour = from.0.div_euclid(HOUR);
    hour == to.0.div_euclid(HOUR)
        && (1..=3).contains(&hour.rem_euclid(24))
        && from.0 - to.0 > HOUR / 2
}
