//! How the beginning of a log would be read, with all that the dialog shows of it.

use super::log_bytes::{self, LogFile};
use super::waveform::{Samples, Waveform};
use super::{Answer, Fault, Query, Session};
use crate::document::{Content, WordSource};
use crate::viewport::Span;
use serde::{Deserialize, Serialize};
use tickmatch::ErrorKind;
use tickmatch::internals::log::limits::LONGEST_SAMPLE_BYTES;
use tickmatch::internals::log::{
    self, LineExcerpt, LineKind, Options, Preview, Rule, Signal, Wanted,
};
use tickmatch::internals::pipeline::{Input, Needs, Reading};

/// How many events are shown as they were read, and how many lines above the first.
const SHOWN_EVENTS: usize = 7;
const SHOWN_HEADER_LINES: usize = 2;
const SHOWN_KINDS: usize = 30;
/// Kinds of line are counted over about so many lines, and a waveform is drawn of so many samples.
const KIND_LINES: usize = 10_000;
const SIGNAL_SAMPLES: usize = 200_000;
const WAVEFORM_COLUMNS: f64 = 500.0;

/// The beginning of a log: as much as detection looks at.
pub(super) struct Head {
    bytes: Vec<u8>,
    is_whole: bool,
}

impl Head {
    pub fn of(file: &dyn LogFile) -> Result<Head, Fault> {
        Head::up_to(LONGEST_SAMPLE_BYTES, file)
    }

    pub fn up_to(bytes: usize, file: &dyn LogFile) -> Result<Head, Fault> {
        let len = file.len().min(bytes as u64);
        Ok(Head {
            bytes: file.read(0..len)?,
            is_whole: len == file.len(),
        })
    }

    pub fn preview(&self, reading: Reading<'_>, names: &[String]) -> Preview {
        log::preview(
            &self.bytes,
            self.is_whole,
            reading.options,
            names,
            reading.format,
        )
    }

    /// Reads about so many `events`. After an error the input holds those before it.
    pub fn read(
        &self,
        reading: Reading<'_>,
        details: Wanted,
        events: usize,
    ) -> tickmatch::Result<(Input, tickmatch::Result<()>)> {
        let names = Vec::new();
        let mut input = Input::new(reading, &Needs { names, details })?;
        for chunk in self.bytes.chunks(16 << 10) {
            let outcome = input.feed(chunk);
            if outcome.is_err() || input.word().len() >= events {
                return Ok((input, outcome));
            }
        }
        let outcome = if self.is_whole {
            input.finish()
        } else {
            Ok(())
        };
        Ok((input, outcome))
    }

    /// Reads as much as it can, under options that differ from the stored format's. A row that is bad
    /// or out of order is for the preview to report, and must not cut the sample short.
    fn sample(&self, options: &Options, details: Wanted, events: usize) -> Option<Input> {
        let read = |sort: bool| {
            let options = &Options {
                ignore_others: false,
                skip_bad_rows: true,
                sort,
                ..options.clone()
            };
            let reading = Reading {
                options,
                format: None,
            };
            self.read(reading, details.clone(), events).ok()
        };
        let (input, outcome) = read(false)?;
        if outcome.is_err_and(|error| error.kind() == ErrorKind::OutOfOrder)
            && let Some((mut sorted, Ok(()))) = read(true)
            && (self.is_whole || sorted.finish().is_ok())
        {
            return Some(sorted);
        }
        Some(input)
    }

    fn kinds(&self, options: &Options) -> Option<Vec<LineKind>> {
        let every_line = Rule {
            name: "line".to_owned(),
            pattern: String::new(),
        };
        let options = Options {
            rules: vec![every_line],
            ..options.clone()
        };
        let details = Wanted {
            texts: true,
            ..Wanted::default()
        };
        let input = self.sample(&options, details, KIND_LINES)?;
        let batch = input.batch();
        let after_stamp = |index: usize| {
            let (text, stamp) = (batch.details.text(index), batch.details.stamp(index));
            // Where the time comes last, the message is what stands before it, and a rule masks the time.
            let after = text.split_once(stamp).map(|(_, after)| after);
            after
                .filter(|after| after.contains(char::is_alphanumeric))
                .unwrap_or(text)
        };
        Some(log::line_kinds(
            batch.events.clone().map(after_stamp),
            SHOWN_KINDS,
        ))
    }

    fn waveform(&self, options: &Options, column: &str) -> Option<(Span, Waveform)> {
        let signal = Signal {
            column: column.to_owned(),
            threshold: "0".to_owned(),
        };
        let details = Wanted {
            fields: vec![column.to_owned()],
            ..Wanted::default()
        };
        let options = Options {
            signal: Some(signal),
            ..options.clone()
        };
        let input = self.sample(&options, details, SIGNAL_SAMPLES)?;
        let (samples, times) = (Samples::of(&input.batch(), column)?, input.word().times());
        let span = Span::around(*times.first()?, *times.last()?, 0.0);
        Some((span, samples.waveform(times, span, WAVEFORM_COLUMNS)))
    }

    /// The first events' lines, and the first of those above them.
    fn lines(&self, preview: &Preview) -> Vec<(usize, String)> {
        let mut numbers: Vec<usize> = preview
            .events
            .iter()
            .take(SHOWN_EVENTS)
            .map(|event| event.line)
            .collect();
        let above = numbers.first().map_or(SHOWN_EVENTS, |first| {
            first.saturating_sub(1).min(SHOWN_HEADER_LINES)
        });
        numbers.extend(1..=above);
        let mut excerpt = LineExcerpt::new(&numbers);
        for chunk in self.bytes.chunks(16 << 10) {
            if !excerpt.done() {
                excerpt.feed(chunk);
            }
        }
        excerpt.finish()
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Peek {
    pub source: WordSource,
    /// The hint for detection.
    pub names: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Peeked {
    /// The options that all this is for.
    pub options: Options,
    /// Only its first few events are kept.
    pub preview: Preview,
    /// The lines of those events, and some above them.
    pub lines: Vec<(usize, String)>,
    /// The commonest kinds of line, if the log's lines are free text.
    pub kinds: Vec<LineKind>,
    pub waveform: Option<(Span, Waveform)>,
}

impl Query for Peek {
    type Answer = Peeked;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        let head = Head::of(&*log_bytes::open(
            &self.source.content,
            session.file.take(),
        )?)?;
        let (mut preview, options) = (
            head.preview(self.source.how_to_read(), &self.names),
            self.source.reading,
        );
        preview.events.truncate(SHOWN_EVENTS);
        let has_sentences = preview
            .counts
            .iter()
            .any(|(name, _)| name.split_whitespace().count() > 3);
        let is_free_text = (preview.raw
            || !options.rules.is_empty()
            || has_sentences
            || preview.event_column.is_none())
            && options.event_column.is_none()
            && options.signal.is_none();
        Ok(Peeked {
            lines: head.lines(&preview),
            kinds: is_free_text
                .then(|| head.kinds(&options))
                .flatten()
                .unwrap_or_default(),
            waveform: (options.signal.as_ref())
                .and_then(|signal| head.waveform(&options, &signal.column)),
            preview,
            options,
        })
    }

    fn content(&self) -> Option<&Content> {
        Some(&self.source.content)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::worker::tests::session;

    #[test]
    fn kinds_are_counted_past_a_line_that_is_out_of_order() {
        let line =
            |second: u32| format!("2026-03-03 09:00:{second:02} worker {second} has started\n");
        let text = String::from_iter((10..20).chain([5]).chain(20..30).map(line));
        let query = Peek {
            source: WordSource::of_text(&text),
            names: Vec::new(),
        };
        let kinds = query.answer(&mut session()).unwrap().kinds;
        assert_eq!(Vec::from_iter(kinds.iter().map(|kind| kind.count)), [21]);
    }
}
