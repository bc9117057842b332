//! Reading a word, a slice at a time.

use super::{Answer, Fault, Progress, Query, SLICE_MS, Session};
use crate::browser::{describe, files::file_of, now};
use crate::document::{Content, WordSource};
use serde::{Deserialize, Serialize};
use std::ops::Range;
use std::rc::Rc;
use tickmatch::internals::limits::HELD_EVENTS;
use tickmatch::internals::log::{self, Preview, Reader, Report};
use tickmatch::internals::model::{Time, Word};
use web_sys::{Blob, FileReaderSync};

/// The largest log that the page reads.
pub const FILE_BYTES: u64 = 2 << 30;
/// The most events that can be edited on the timeline.
const EDITABLE_EVENTS: usize = 2000;
const CHUNK_BYTES: u64 = 2 << 20;
/// The limit is checked between chunks, and an event takes four bytes or more.
const MOST_ROOM: usize = HELD_EVENTS + CHUNK_BYTES as usize / 4;
const PREVIEW_BYTES: u64 = 256 << 10;

/// Reads a word. A `candidate` is read beside the document's word, so that a broken file leaves
/// that alone; if the document then takes it, it is not read again.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Read {
    pub source: WordSource,
    pub alphabet: Vec<String>,
    pub candidate: bool,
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
    /// The whole of a short word.
    pub events: Option<Vec<(String, Time)>>,
}

/// A word that is being read, or has been.
pub(super) struct Log {
    request: Read,
    pub bytes: Bytes,
    pub reader: Reader,
    pub word: Word,
    offset: u64,
    /// A log that looks too long has its lines counted first, which is far quicker than reading them.
    count_ahead: Option<Count>,
    /// Set when it is done.
    pub facts: Option<WordFacts>,
}

struct Count {
    offset: u64,
    lines: usize,
}

#[derive(Default)]
pub(super) struct Slots {
    pub document: Option<Rc<Log>>,
    candidate: Option<Rc<Log>>,
}

pub(super) enum Bytes {
    Text(Rc<str>),
    File(Blob),
}

impl Bytes {
    fn of(content: &Content, file: Option<Blob>) -> Result<Bytes, Fault> {
        match (content, file) {
            (Content::Text(text), _) => Ok(Bytes::Text(text.clone())),
            (Content::File { .. }, Some(file)) => Ok(Bytes::File(file)),
            (Content::File { .. }, None) => Err(Fault::Other(
                "the browser did not keep this file: open it again".to_owned(),
            )),
        }
    }

    pub fn len(&self) -> u64 {
        match self {
            Bytes::Text(text) => text.len() as u64,
            Bytes::File(file) => file.size() as u64,
        }
    }

    /// The chunk that begins at `offset`.
    pub fn chunk(&self, offset: u64) -> Result<Vec<u8>, Fault> {
        self.get(offset..offset + CHUNK_BYTES)
    }

    fn get(&self, range: Range<u64>) -> Result<Vec<u8>, Fault> {
        let end = range.end.min(self.len());
        match self {
            Bytes::Text(text) => Ok(text.as_bytes()[range.start as usize..end as usize].to_vec()),
            Bytes::File(file) => (file.slice_with_f64_and_f64(range.start as f64, end as f64))
                .and_then(|part| FileReaderSync::new()?.read_as_array_buffer(&part))
                .map(|buffer| js_sys::Uint8Array::new(&buffer).to_vec())
                .map_err(|error| Fault::Other(format!("the file cannot be read, perhaps because it has changed: open it again ({})", describe(&error)))),
        }
    }
}

impl Log {
    fn begin(request: Read, file: Option<Blob>) -> Result<Log, Fault> {
        let bytes = Bytes::of(&request.source.content, file)?;
        if bytes.len() > FILE_BYTES {
            return Err(Fault::Other(format!(
                "the page reads files of up to {} GiB; the command line has no limit",
                FILE_BYTES >> 30
            )));
        }
        let reader = Reader::new(&request.source.reading, &request.alphabet)?.keep_lines();
        Ok(Log {
            request,
            bytes,
            reader,
            word: Word::default(),
            offset: 0,
            count_ahead: None,
            facts: None,
        })
    }

    fn answers(&self, request: &Read) -> bool {
        self.request.source == request.source
            && (!request.source.reading.ignore_others || self.request.alphabet == request.alphabet)
    }

    fn read_slice(&mut self) -> Result<(), Fault> {
        let began = now();
        while self.offset < self.bytes.len() {
            match self.count_ahead.take() {
                Some(count) => self.count_chunk(count)?,
                None => self.read_chunk()?,
            }
            if now() - began > SLICE_MS {
                return Ok(());
            }
        }
        self.reader.finish(&mut self.word)?;
        self.check_length()?;
        let word = &self.word;
        let events =
            (0..word.len()).map(|index| (word.name(index).to_owned(), word.times()[index]));
        self.facts = Some(WordFacts {
            len: word.len(),
            start: word.start(),
            first: word.time_before(word.len().min(1)),
            last: word.time_before(word.len()),
            report: self.reader.report(),
            longest_name: word
                .names()
                .iter()
                .map(|name| name.chars().count())
                .max()
                .unwrap_or(0),
            events: (word.len() <= EDITABLE_EVENTS).then(|| events.collect()),
        });
        Ok(())
    }

    fn read_chunk(&mut self) -> Result<(), Fault> {
        let (is_first, before) = (self.offset == 0, self.word.len());
        self.reader
            .feed(&self.bytes.chunk(self.offset)?, &mut self.word)?;
        self.offset = self.bytes.len().min(self.offset + CHUNK_BYTES);
        self.check_length()?;

        let (held, added) = (self.word.len(), self.word.len() - before);
        let expected = (added as u64 * (self.bytes.len() - self.offset) / CHUNK_BYTES) as usize;
        if is_first && held + expected > HELD_EVENTS {
            self.count_ahead = Some(Count {
                offset: self.offset,
                lines: held,
            });
        } else if self.word.room() < expected.min(added + added / 8) {
            // Room for the rest at once: Wasm never gives back what growing by doubling leaves behind.
            self.word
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

    fn check_length(&self) -> Result<(), Fault> {
        if self.word.len() > HELD_EVENTS {
            return Err(too_long("events"));
        }
        Ok(())
    }
}

fn too_long(unit: &str) -> Fault {
    let most = HELD_EVENTS / 1_000_000;
    Fault::Other(format!(
        "it has more than {most} million {unit}, and the page holds up to {most} million events; the command line has no limit"
    ))
}

impl Query for Read {
    type Answer = Progress<WordFacts>;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        let Slots {
            document,
            candidate,
        } = &mut session.words;
        if !self.candidate
            && let Some(log) = candidate.take_if(|log| log.answers(&self) && log.facts.is_some())
        {
            *document = Some(log);
        }
        let slot = if self.candidate { candidate } else { document };
        let mut log = match slot.take().filter(|log| log.answers(&self)) {
            Some(log) => log,
            None => Rc::new(Log::begin(self, session.file.take())?),
        };
        // Only a finished log is shared with a run.
        if let Some(log) = Rc::get_mut(&mut log).filter(|log| log.facts.is_none()) {
            log.read_slice()?;
        }
        let log = slot.insert(log);
        Ok(log.facts.clone().map_or(
            Progress::Working(log.offset as f64 / log.bytes.len() as f64),
            Progress::Done,
        ))
    }

    fn file(&self) -> Option<Blob> {
        file_of(&self.source.content)
    }
}

/// How the beginning of a log would be read.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Peek {
    pub source: WordSource,
    pub alphabet: Vec<String>,
}

impl Query for Peek {
    type Answer = Preview;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        let bytes = Bytes::of(&self.source.content, session.file.take())?;
        Ok(log::preview(
            &bytes.get(0..PREVIEW_BYTES)?,
            bytes.len() <= PREVIEW_BYTES,
            &self.source.reading,
            &self.alphabet,
        ))
    }

    fn file(&self) -> Option<Blob> {
        file_of(&self.source.content)
    }
}
