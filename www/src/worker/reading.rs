//! Reading a word, a slice at a time, through the engine's [`Input`].
//!
//! The worker holds a word in each [`Slot`], and slots that want the same word share it. A word with a
//! stored format is read by that alone. One without has its format detected, with the pattern's names
//! as a hint, and the page then stores the format that comes back.

use super::log_bytes::{self, CHUNK_BYTES, LogFile};
use super::{Answer, Fault, Progress, Query, SLICE_MS, Session};
use crate::document::{Content, Options, WordSource};
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use tickmatch::internals::limits::HELD_EVENTS;
use tickmatch::internals::log::{self, LineExcerpt, Report, Wanted};
use tickmatch::internals::model::{Semantics, Time, Word};
use tickmatch::internals::pipeline::{End, Input, Needs};

/// The largest log that the page reads.
pub const FILE_BYTES: u64 = 2 << 30;
/// The limit is checked between chunks, and an event takes four bytes or more.
const MOST_ROOM: usize = HELD_EVENTS + CHUNK_BYTES as usize / 4;

/// Reads a word into a slot.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Read {
    pub source: WordSource,
    /// The hint for detection, and the names that `ignore_others` keeps.
    pub names: Vec<String>,
    /// The fields to keep of each event, such as those of a key.
    pub fields: Vec<String>,
    pub slot: Slot,
}

/// What a word is held for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Slot {
    /// Matching the document's pattern.
    Document,
    /// Checking the document's requirements.
    Check,
    /// A word on its way in. It is read beside the others, so that a broken file leaves them alone.
    Candidate,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct WordFacts {
    pub len: usize,
    /// The lower end of t, and the times of the first and the last event.
    pub start: Time,
    pub first: Time,
    pub last: Time,
    pub report: Report,
    /// The characters in the longest name.
    pub longest_name: usize,
}

impl WordFacts {
    /// The word that these are the facts of, with the format that it was read by.
    pub fn with_format(self, source: WordSource) -> WordSource {
        WordSource {
            format: source.format.or(self.report.format),
            ..source
        }
    }

    pub(super) fn of(word: &Word, report: Report) -> WordFacts {
        let name_lengths = word.names().iter().map(|name| name.chars().count());
        WordFacts {
            len: word.len(),
            start: word.start(),
            first: word.time_before(word.len().min(1)),
            last: word.time_before(word.len()),
            report,
            longest_name: name_lengths.max().unwrap_or(0),
        }
    }
}

/// A word that is being read, or has been.
pub(super) struct Log {
    request: Read,
    bytes: Rc<dyn LogFile>,
    pub input: Input,
    offset: u64,
    /// A log that looks too long has its lines counted first, which is far quicker than reading them.
    count_ahead: Option<Count>,
    /// Set when it is done.
    facts: Option<WordFacts>,
}

struct Count {
    offset: u64,
    lines: usize,
}

#[derive(Default)]
pub(super) struct Slots {
    pub document: Option<Rc<Log>>,
    check: Option<Rc<Log>>,
    candidate: Option<Rc<Log>>,
}

impl Slots {
    fn get(&mut self, slot: Slot) -> &mut Option<Rc<Log>> {
        match slot {
            Slot::Document => &mut self.document,
            Slot::Check => &mut self.check,
            Slot::Candidate => &mut self.candidate,
        }
    }

    /// A log that answers `request`: the one in its slot, or a finished one from another. A candidate
    /// that is taken has served its purpose.
    fn take_for(&mut self, request: &Read) -> Option<Rc<Log>> {
        let is_ready = |log: &Rc<Log>| log.is_done() && log.answers(request);
        (self
            .get(request.slot)
            .take()
            .filter(|log| log.answers(request)))
        .or_else(|| self.candidate.take_if(|log| is_ready(log)))
        .or_else(|| {
            [&self.document, &self.check]
                .into_iter()
                .flatten()
                .find(|log| is_ready(log))
                .cloned()
        })
    }
}

impl Log {
    fn begin(request: Read, file: Option<Rc<dyn LogFile>>) -> Result<Log, Fault> {
        let bytes = log_bytes::open(&request.source.content, file)?;
        if bytes.len() > FILE_BYTES {
            return Err(Fault::Other(format!(
                "the page reads files of up to {} GiB; the command line has no limit",
                FILE_BYTES >> 30
            )));
        }
        let needs = Needs {
            names: request.names.clone(),
            details: Wanted {
                fields: request.fields.clone(),
                ..Wanted::lines()
            },
        };
        Ok(Log {
            input: Input::new(request.source.how_to_read(), &needs)?,
            request,
            bytes,
            offset: 0,
            count_ahead: None,
            facts: None,
        })
    }

    pub fn is_done(&self) -> bool {
        self.facts.is_some()
    }

    pub fn facts(&self) -> Option<&WordFacts> {
        self.facts.as_ref()
    }

    /// The lines that `excerpt` asks for, with their numbers.
    pub fn lines(&self, mut excerpt: LineExcerpt) -> Result<Vec<(usize, String)>, Fault> {
        let mut offset = 0;
        while offset < self.bytes.len() && !excerpt.done() {
            excerpt.feed(&self.bytes.chunk(offset)?);
            offset += CHUNK_BYTES;
        }
        Ok(excerpt.finish())
    }

    /// What counts as a match in this log. The end is written as the log's times are.
    pub fn semantics(&self, options: &Options) -> Result<Semantics, Fault> {
        let end = match self.input.end(options.end.as_deref().unwrap_or_default())? {
            End::Unsaid => None,
            End::Last => Some((self.input.facts().last).unwrap_or(self.input.word().start())),
            End::At(time) => Some(time),
        };
        let ties = options.ties;
        Ok(Semantics { ties, end })
    }

    /// Whether reading `request` afresh would give this very word.
    fn answers(&self, request: &Read) -> bool {
        let (held, wanted) = (&self.request.source, &request.source);
        let has_same_names = self.request.names == request.names;
        let detected = self
            .facts
            .as_ref()
            .and_then(|facts| facts.report.format.as_ref());
        let has_same_format = match &wanted.format {
            Some(format) => held.format.as_ref().or(detected) == Some(format),
            None => held.format.is_none() && has_same_names,
        };
        (&held.content, &held.reading) == (&wanted.content, &wanted.reading)
            && has_same_format
            && request
                .fields
                .iter()
                .all(|field| self.request.fields.contains(field))
            && (has_same_names || !wanted.reading.ignore_others)
    }

    fn read_slice(&mut self, now: fn() -> f64) -> Result<(), Fault> {
        let began = now();
        while self.offset < self.bytes.len() {
            match self.count_ahead.take() {
                Some(count) => self.count_chunk(count)?,
                None => match self.bytes.next_bytes(self.offset)? {
                    Some(bytes) => self.read_chunk(&bytes)?,
                    None => return Ok(()),
                },
            }
            if now() - began > SLICE_MS {
                return Ok(());
            }
        }
        let outcome = self.input.finish();
        self.check(outcome)?;
        self.facts = Some(WordFacts::of(self.input.word(), self.input.facts().report));
        Ok(())
    }

    fn read_chunk(&mut self, bytes: &[u8]) -> Result<(), Fault> {
        let (is_first, before) = (self.offset < CHUNK_BYTES, self.input.word().len());
        let outcome = self.input.feed(bytes);
        self.check(outcome)?;
        self.offset += bytes.len() as u64;
        // Less than a chunk says too little about the rest.
        if self.offset < CHUNK_BYTES {
            return Ok(());
        }

        let held = self.input.word().len();
        let rest = self.bytes.len().saturating_sub(self.offset);
        let events_in =
            |bytes: u64| (held as u64 * bytes / self.offset).min(MOST_ROOM as u64) as usize;
        let (expected, added) = (events_in(rest), events_in(CHUNK_BYTES).max(held - before));
        if is_first && held + expected > HELD_EVENTS {
            self.count_ahead = Some(Count {
                offset: self.offset,
                lines: held,
            });
        } else if self.input.word().room() < expected.min(added + added / 8) {
            // Room for the rest at once: Wasm never gives back what growing by doubling leaves behind.
            self.input
                .reserve((expected + expected / 64).min(MOST_ROOM - held));
        }
        Ok(())
    }

    fn count_chunk(&mut self, Count { offset, lines }: Count) -> Result<(), Fault> {
        let lines = lines + log::line_feeds(&self.bytes.chunk(offset)?);
        if lines > HELD_EVENTS {
            return Err(too_long("lines"));
        }
        let offset = offset + CHUNK_BYTES;
        self.count_ahead = (offset < self.bytes.len()).then_some(Count { offset, lines });
        Ok(())
    }

    /// Passes an error of the input on, but words the limit on events for the page.
    fn check(&self, outcome: tickmatch::Result<()>) -> Result<(), Fault> {
        if self.input.word().len() > HELD_EVENTS {
            return Err(too_long("events"));
        }
        Ok(outcome?)
    }
}

fn too_long(unit: &str) -> Fault {
    let most = HELD_EVENTS / 1_000_000;
    Fault::Other(format!(
        "it has more than {most} million {unit}, and the page holds up to {most} million events; the command line has no limit"
    ))
}

impl Session {
    /// Reads one more slice of a word, unless it is already held.
    pub(super) fn read(&mut self, request: Read) -> Result<Progress<Rc<Log>>, Fault> {
        let slot = request.slot;
        let mut log = match self.words.take_for(&request) {
            Some(log) => log,
            None => Rc::new(Log::begin(request, self.file.take())?),
        };
        // Only a finished log is shared.
        if let Some(log) = Rc::get_mut(&mut log).filter(|log| !log.is_done()) {
            log.read_slice(self.now)?;
        }
        let log = self.words.get(slot).insert(log);
        Ok(match log.is_done() {
            true => Progress::Done(log.clone()),
            false => Progress::Working(log.offset as f64 / log.bytes.len() as f64),
        })
    }
}

impl Query for Read {
    type Answer = Progress<WordFacts>;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        Ok(match session.read(self)? {
            Progress::Working(part) => Progress::Working(part),
            Progress::Done(log) => Progress::Done(log.facts.clone().unwrap_or_default()),
        })
    }

    fn content(&self) -> Option<&Content> {
        Some(&self.source.content)
    }
}
