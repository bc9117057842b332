//! The push parser that every shell reads a log with.

use super::decode::Decoder;
use super::notes::Notes;
use super::parser::{Parser, Rest};
use super::read::Body;
use super::settings::Settings;
use super::time::{Scale, TimeParser};
use super::{Details, Format, Options, Report, Wanted, advice};
use crate::error::{Error, Result};
use crate::limits::HELD_EVENTS;
use crate::model::{Time, Word};
use crate::remedy::Note;

/// Reads a log from chunks of any size, split anywhere. The result does not depend on the splits.
///
/// Its memory is bounded, unless it sorts or keeps details of a word that never slides. After an
/// error the word and the details hold every event before the bad line, unless they were to be
/// sorted, and every call repeats the error.
#[derive(Debug)]
pub struct Reader {
    decoder: Decoder,
    pub(super) parser: Parser,
    /// What was guessed, once the first event has been read.
    guesses: Option<Vec<Note>>,
    failure: Option<Error>,
}

impl Reader {
    /// `hint` holds names that the log is expected to have. Detection takes them as evidence.
    pub fn new(options: &Options, hint: &[String]) -> Result<Reader> {
        Ok(Reader {
            decoder: Decoder::default(),
            parser: Parser::new(Settings::new(options, hint)?, 0),
            guesses: None,
            failure: None,
        })
    }

    /// A reader for a pattern whose names are `alphabet`: they are the hint, and all that
    /// [`Options::ignore_others`] keeps.
    pub(super) fn for_alphabet(options: &Options, alphabet: &[String]) -> Result<Reader> {
        let reader = Reader::new(options, alphabet)?;
        Ok(if options.ignore_others {
            reader.keeping_only(alphabet)
        } else {
            reader
        })
    }

    /// Reads by a format that was detected earlier, with the same options, and detects nothing.
    pub fn with_format(mut self, format: Format) -> Reader {
        self.parser.stored = Some(format);
        self
    }

    /// Keeps these details of each event, for [`Reader::details`].
    pub fn wanting(mut self, wanted: Wanted) -> Reader {
        self.parser.settings.wanted = wanted;
        self
    }

    /// Drops every event whose name is not among `names`, before its order is checked.
    pub fn keeping_only(mut self, names: &[String]) -> Reader {
        self.parser.sink.keep_only(names);
        self
    }

    /// Lets a stream have any number of names. Once the word has
    /// [`UNFOLDED_NAMES`](super::limits::UNFOLDED_NAMES), new ones outside `keep` all become the
    /// empty name.
    pub fn folding(mut self, keep: &[String]) -> Reader {
        self.parser.sink.fold_all_but(keep);
        self
    }

    /// Reads every line by the general path, against which the fast ones are checked.
    pub fn without_fast_path(mut self) -> Reader {
        self.parser.uses_fast_path = false;
        self
    }

    /// Appends the events that `bytes` complete. Between calls, `word` may slide.
    ///
    /// The word must be empty at first. Its start is set before its first event.
    pub fn feed(&mut self, bytes: &[u8], word: &mut Word) -> Result<()> {
        let before = word.len();
        self.attempt(word, |decoder, parser, word| {
            decoder.feed(bytes, &mut |text| {
                // A caller bounds its word by the size of its chunks, which gzip defeats.
                if word.len() - before > HELD_EVENTS.max(bytes.len()) {
                    return Err(Error::limit(format!(
                        "the gzip file holds more than {HELD_EVENTS} events: unpack it first"
                    )));
                }
                parser.feed(text, word)
            })
        })
    }

    /// Says that a live input has paused. If its lines so far make the format clear, their events
    /// are delivered without waiting for a full sample.
    pub fn flush(&mut self, word: &mut Word) -> Result<()> {
        self.attempt(word, |_, parser, word| parser.settle(Rest::Paused, word))
    }

    /// Says that the log has ended, and appends its last events.
    pub fn finish(&mut self, word: &mut Word) -> Result<()> {
        self.attempt(word, |decoder, parser, word| {
            decoder.finish(&mut |text| parser.feed(text, word))?;
            parser.finish(word)
        })
    }

    /// Delivers the events so far, when the rest of the log will not be given.
    pub(super) fn stop(&mut self, word: &mut Word) -> Result<()> {
        self.attempt(word, |_, parser, word| parser.stop(word))
    }

    fn attempt(
        &mut self,
        word: &mut Word,
        step: impl FnOnce(&mut Decoder, &mut Parser, &mut Word) -> Result<()>,
    ) -> Result<()> {
        if self.failure.is_none()
            && !self.parser.has_ended
            && let Err(error) = step(&mut self.decoder, &mut self.parser, word)
        {
            // Bytes may be damaged below the sample, whose events are then still delivered.
            if self.parser.detection.is_none() {
                _ = self.parser.settle(Rest::Withheld, word);
            }
            self.failure = Some(advice::advise(error, &self.parser));
        }
        if self.guesses.is_none()
            && let Some(times) = self.body().and_then(Body::first_times)
        {
            let mut notes = self.parser.detection_notes().cloned().unwrap_or_default();
            times.add_notes(&mut notes);
            self.guesses = Some(notes.all);
        }
        self.failure.clone().map_or(Ok(()), Err)
    }

    /// The details of the events in the word.
    pub fn details(&self) -> &Details {
        &self.parser.sink.details
    }

    /// Takes the details so far, and leaves none.
    pub fn take_details(&mut self) -> Details {
        std::mem::replace(
            &mut self.parser.sink.details,
            Details::new(&self.parser.settings.wanted),
        )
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
    pub(crate) fn is_settled(&self) -> bool {
        self.body().and_then(Body::first_times).is_some() || self.parser.has_ended
    }

    /// Reads a time that is written as the log's are, once the reader [is settled](Self::is_settled).
    /// One that leaves out its date or year is placed as if it followed the log's first event.
    pub fn read_time(&self, text: &str) -> Result<Time> {
        self.body()
            .and_then(Body::first_times)
            .unwrap_or(self.times())
            .read_given(text)
    }

    /// A time as the log would write it.
    pub fn show(&self, time: Time) -> String {
        self.times().scale().show_local(time)
    }

    /// Whether the log's times are numbers with no stated unit.
    pub fn has_bare_numbers(&self) -> bool {
        self.times().is_bare()
    }

    /// Whether an event lies exactly at the word's start.
    pub(crate) fn has_event_at_start(&self) -> bool {
        self.parser.sink.at_start
    }

    /// The names that [`Reader::keeping_only`] dropped, with their counts, from the commonest.
    pub(crate) fn dropped_names(&self) -> Vec<(&str, u64)> {
        self.parser.sink.dropped_names()
    }

    /// What was guessed about the format and the first time. The report has these notes too.
    pub fn detection_notes(&self) -> &[Note] {
        let detected = self
            .parser
            .detection_notes()
            .filter(|_| self.is_settled() || self.body().is_some());
        self.guesses
            .as_ref()
            .or(detected.map(|notes| &notes.all))
            .map_or(&[], Vec::as_slice)
    }

    /// What there is to say about the log so far.
    pub fn report(&self) -> Report {
        let (Notes { all, doubtful }, scale) = (self.parser.notes(), self.times().scale());
        Report {
            notes: all,
            format: self.body().map(|body| body.format().clone()),
            dates: scale != Scale::Numbers,
            bare_numbers: self.has_bare_numbers(),
            event_at_start: self.has_event_at_start(),
            clean: !doubtful,
            scale,
        }
    }

    /// How many lines the fast path for numbers has read, how many the one for records, and how many
    /// of the first were read four at a time.
    pub fn fast_lines(&self) -> [u64; 3] {
        self.body().map_or([0; 3], Body::fast_lines)
    }

    /// The encoding, and the compression if there is any.
    pub(super) fn encoding(&self) -> String {
        let encoding = match self.body().and_then(Body::legacy_line) {
            _ if self.decoder.is_utf16() => "UTF-16",
            Some(_) => "Windows-1252",
            None => "UTF-8",
        };
        format!(
            "{encoding}{}",
            if self.decoder.is_gzip() {
                " in gzip"
            } else {
                ""
            }
        )
    }

    fn body(&self) -> Option<&Body> {
        self.parser.body.as_ref()
    }

    fn times(&self) -> &TimeParser {
        self.body().map_or(&self.parser.settings.times, Body::times)
    }
}
