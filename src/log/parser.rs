//! From the text of a log to its word: it gathers a sample, detects the format, and reads on.

use super::decode::{self, Skipper};
use super::detect::{self, Detection, Sample};
use super::format::Format;
use super::limits;
use super::notes::Notes;
use super::read::{Body, Sink};
use super::settings::Settings;
use super::syntax::Syntax;
use crate::error::{Error, Result};
use crate::model::Word;

/// A live pipe whose format is still unclear after so many rows gets its error.
const PATIENCE_ROWS: usize = 20;

/// How much more of the log there is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rest {
    /// More, and the sample is full.
    Coming,
    /// More may come, but not soon.
    Paused,
    /// More, which will not be given.
    Withheld,
    None,
}

#[derive(Debug)]
pub(super) struct Parser {
    pub settings: Settings,
    /// The format, if it is not to be detected.
    pub stored: Option<Format>,
    pub uses_fast_path: bool,
    pub sink: Sink,
    /// The last attempt at detection. It is final once there is a body, or an error.
    pub detection: Option<Detection>,
    pub body: Option<Body>,
    pub has_ended: bool,
    skipper: Skipper,
    /// The beginning of the text, which is kept for trying remedies on.
    sample: Vec<u8>,
    sample_bytes: usize,
    is_sample_whole: bool,
}

impl Parser {
    /// A parser for the text that follows the first `lines_gone` lines of a log.
    pub fn new(settings: Settings, lines_gone: usize) -> Parser {
        Parser {
            skipper: Skipper::new(settings.options.skip_lines.saturating_sub(lines_gone)),
            settings,
            stored: None,
            uses_fast_path: true,
            sink: Sink::default(),
            detection: None,
            body: None,
            has_ended: false,
            sample: Vec::new(),
            sample_bytes: limits::SAMPLE_BYTES,
            is_sample_whole: false,
        }
    }

    pub fn sample(&self) -> Sample<'_> {
        Sample {
            bytes: &self.sample,
            complete: self.is_sample_whole,
            has_comments: true,
            // No text is left below so many lines, and the count must not overflow.
            lines_before: self.settings.options.skip_lines.min(usize::MAX / 2),
        }
    }

    pub fn feed(&mut self, text: &[u8], word: &mut Word) -> Result<()> {
        let mut text = self.skipper.rest(text);
        while self.body.is_none() && !text.is_empty() {
            // The sample is cut at a fixed size, so that chunks make no difference.
            if self.sample.len() == self.sample_bytes {
                self.settle(Rest::Coming, word)?;
                continue;
            }
            let (taken, rest) =
                text.split_at(text.len().min(self.sample_bytes - self.sample.len()));
            self.sample.extend_from_slice(taken);
            text = rest;
        }
        match &mut self.body {
            Some(body) => body.feed(text, &self.settings, &mut self.sink, word),
            None => Ok(()),
        }
    }

    /// Settles the format if the sample allows, and then reads the sample.
    pub fn settle(&mut self, rest: Rest, word: &mut Word) -> Result<()> {
        if self.body.is_some() {
            return Ok(());
        }
        self.is_sample_whole = rest == Rest::None;
        if rest != Rest::Paused {
            decode::refuse_binary(&self.sample)?;
        }
        let (format, order_remedies) = match self.stored.clone() {
            Some(format) => (format, vec![detect::order::sort()]),
            None => match self.detect(rest)? {
                Some(found) => found,
                None => return Ok(()),
            },
        };
        // The events of an XES log are grouped by their traces.
        self.sink.prepare(
            &self.settings.wanted,
            self.settings.options.sort || format.syntax == Syntax::Xes,
        );
        let body = Body::new(
            format,
            &self.settings,
            self.sample().lines_before,
            order_remedies,
            self.uses_fast_path,
        )?;
        let body = self.body.insert(body);
        body.feed(&self.sample, &self.settings, &mut self.sink, word)
    }

    /// The format and the remedies for disorder, unless the log has no rows or more must be seen.
    fn detect(&mut self, rest: Rest) -> Result<Option<(Format, Vec<crate::remedy::Remedy>)>> {
        let detection = detect::detect(self.sample(), &self.settings);
        let detection = self.detection.insert(detection);
        let (rows, is_tentative) = (detection.table.rows.len(), detection.is_tentative);
        let waits = match rest {
            Rest::Coming => is_tentative && self.sample_bytes < limits::LONGEST_SAMPLE_BYTES,
            Rest::Paused if rows == 0 => detection.table.fault.is_none(),
            Rest::Paused if rows < PATIENCE_ROWS => is_tentative || detection.format.is_err(),
            Rest::Paused => is_tentative && self.settings.has_rules(),
            Rest::Withheld | Rest::None => false,
        };
        if waits {
            self.sample_bytes *= if rest == Rest::Coming { 2 } else { 1 };
            self.detection = None;
            return Ok(None);
        }
        match detection.format.clone()? {
            Some(format) if detection.order_remedies.is_empty() => {
                Ok(Some((format, vec![detect::order::sort()])))
            }
            Some(format) => Ok(Some((format, detection.order_remedies.clone()))),
            None if rest == Rest::Coming => {
                let most = limits::LONGEST_SAMPLE_BYTES >> 20;
                Err(Error::limit(format!(
                    "the first {most} MB of the log hold no event"
                )))
            }
            None => Ok(None),
        }
    }

    /// Delivers the events so far, when the rest of the log will not be given.
    pub fn stop(&mut self, word: &mut Word) -> Result<()> {
        self.settle(Rest::Withheld, word)?;
        self.sink.finish(word)
    }

    pub fn finish(&mut self, word: &mut Word) -> Result<()> {
        self.settle(Rest::None, word)?;
        match &mut self.body {
            Some(body) => body.finish(&self.settings, &mut self.sink, word)?,
            None => self
                .sink
                .begin(&mut self.settings.times.clone(), &self.settings, word)?,
        }
        self.sink.finish(word)?;
        self.has_ended = true;
        Ok(())
    }

    /// What detection guessed, once that is final.
    pub fn detection_notes(&self) -> Option<&Notes> {
        self.detection.as_ref().map(|detection| &detection.notes)
    }

    /// All that there is to say about the text so far.
    pub fn notes(&self) -> Notes {
        let mut notes = self.detection_notes().cloned().unwrap_or_default();
        if let Some(body) = &self.body {
            if let Some(line) = body.legacy_line() {
                notes.doubt(format!(
                    "Line {line} is not UTF-8, so such bytes were read as Windows-1252."
                ));
            }
            body.add_notes(self.has_ended, &mut notes);
            if self.has_ended {
                body.note_shadowed_rules(&self.sample, &self.settings, &mut notes);
            }
            let may_be_gaps = body.times().is_bare() && !self.settings.options.deltas;
            self.sink
                .add_notes(may_be_gaps.then(detect::order::deltas), &mut notes);
        }
        let count = match &self.body {
            Some(body) => body.format().count,
            None => self
                .detection
                .as_ref()
                .and_then(|detection| detection.table.header.count),
        };
        match (count, self.sink.seen) {
            _ if !self.has_ended => {}
            (Some(count), seen) if count != seen => {
                notes.doubt(format!(
                    "The count at the top is {count}, but the number of events is {seen}."
                ));
            }
            (_, 0) => notes.tell("The log has no events."),
            _ => {}
        }
        notes
    }
}
