//! The fast path for lines with a plain number at one end.
//!
//! It knows nothing of separators, quotes or names. When the general path has read a line, the
//! bytes beside its time become a *key* to that line's label. A later line that is a known key and a
//! number is the same event at another time. Any other line is declined, and the general path reads it.
//!
//! Neighbouring numbers nearly always have the same *shape*: as many digits before and after the
//! point. So a number is checked against the last shape, not scanned. While lines also keep their
//! length, their ends are not searched for either, and no line waits for the one before it.

mod fours;
mod loops;
mod shape;

use super::cache::{Cache, KEY_WORDS};
use super::{BATCH, Batch};
use crate::model::{Events, NameId, Time};
use shape::{END, START, Shape, WINDOW, key_masks};
use std::collections::HashMap;

/// Longer keys, and keys past this count, are left to the general path.
const KEY_BYTES: usize = 256;
const KEYS: usize = 16_384;

/// What is the same for all the lines of a log.
#[derive(Clone, Copy, Debug)]
pub(in crate::log::read) struct Layout {
    pub time_first: bool,
    /// The decimal mark.
    pub point: u8,
    /// How many decimals of a number make a tick.
    pub decimals: usize,
}

/// How far a loop has come: the start of the next line, and the events in the batch.
type Progress = (usize, usize);

#[derive(Debug)]
pub(in crate::log::read) struct NumberPath {
    /// How many lines it has read, and how many of them four at a time.
    pub lines: u64,
    pub vector_lines: u64,
    layout: Layout,
    /// Every key, without the end of its line.
    keys: HashMap<Vec<u8>, NameId>,
    has_met_long_key: bool,
    cache: Box<Cache>,
    shape: Shape,
    batch: Box<Batch>,
}

impl NumberPath {
    pub fn new(layout: Layout) -> NumberPath {
        NumberPath {
            lines: 0,
            vector_lines: 0,
            layout,
            keys: HashMap::new(),
            has_met_long_key: false,
            cache: Cache::new(),
            shape: Shape::default(),
            batch: Batch::new(),
        }
    }

    /// Learns that `line`, with any number in place of its `time_bytes`, is an event with `label`.
    pub fn learn(&mut self, line: &[u8], time_bytes: usize, label: NameId) {
        let key = match self.layout.time_first {
            true => &line[time_bytes..],
            false => &line[..line.len() - time_bytes],
        };
        self.has_met_long_key |= key.len() > KEY_BYTES;
        if key.len() <= KEY_BYTES && self.keys.len() < KEYS && !self.keys.contains_key(key) {
            self.keys.insert(key.to_vec(), label);
        }
    }

    /// Whether the log's lines are of a few kinds, all of which it can learn.
    pub fn suits_log(&self) -> bool {
        !self.keys.is_empty() && self.keys.len() < KEYS && !self.has_met_long_key
    }

    /// Reads some of the lines from `at` on, and moves `at` past them, unless it declines the first.
    pub fn read(&mut self, text: &[u8], at: &mut usize) -> Option<Events<'_>> {
        let count;
        (*at, count) = match self.layout.time_first {
            _ if self.keys.is_empty() => return None,
            true => self.fill::<true>(text, *at),
            false => self.fill::<false>(text, *at),
        };
        self.lines += count as u64;
        (count > 0).then(|| self.batch.events(count))
    }

    #[inline(never)]
    fn fill<const TIME_FIRST: bool>(&mut self, text: &[u8], mut at: usize) -> Progress {
        let mut count = 0;
        while count < BATCH
            && let Some((length, label, time)) = self.single::<TIME_FIRST>(&text[at..])
        {
            (self.batch.labels[count], self.batch.times[count]) = (label, time);
            let run = match (self.shape.is_plain, self.cache.longest) {
                (true, ..=8) => loops::run::<TIME_FIRST, true, 1>,
                (true, ..=16) => loops::run::<TIME_FIRST, true, 2>,
                (true, _) => loops::run::<TIME_FIRST, true, KEY_WORDS>,
                (false, ..=8) => loops::run::<TIME_FIRST, false, 1>,
                (false, _) => loops::run::<TIME_FIRST, false, KEY_WORDS>,
            };
            (at, count) = run(self, text, length, (at + length, count + 1));
        }
        (at, count)
    }

    /// Reads the first line of `text` with no assumption, and sets the shape and the cache for more.
    fn single<const TIME_FIRST: bool>(&mut self, text: &[u8]) -> Option<(usize, NameId, Time)> {
        let line = &text[..=memchr::memchr(b'\n', &text[..text.len().min(2 * KEY_BYTES)])?];
        let has_cr = line.ends_with(b"\r\n");
        let content = &line[..line.len() - 1 - usize::from(has_cr)];
        let in_number = |byte: &&u8| byte.is_ascii_digit() || **byte == self.layout.point;
        let mut window = [0; WINDOW];
        let (number, key) = if TIME_FIRST {
            let shown = line.len().min(WINDOW - START);
            window[START..][..shown].copy_from_slice(&line[..shown]);
            content.split_at(content.iter().take_while(in_number).count())
        } else {
            let shown = line.len().min(END);
            window[END - shown..END].copy_from_slice(&line[line.len() - shown..]);
            let (key, number) = content
                .split_at(content.len() - content.iter().rev().take_while(in_number).count());
            (number, key)
        };
        self.shape = Shape::of(number, has_cr, self.layout)?;
        let time = self.shape.time::<TIME_FIRST, false>(&window)?;
        let length = line.len() - self.shape.fixed;
        let words = key_masks::<TIME_FIRST, KEY_WORDS>(length)
            .map(|masks| self.shape.key::<TIME_FIRST, KEY_WORDS>(&window, masks));
        if let Some(label) = words.and_then(|words| self.cache.get(words, length)) {
            return Some((line.len(), label, time));
        }
        let label = *self.keys.get(key)?;
        if let Some(words) = words {
            self.cache.insert(words, length, label);
        }
        Some((line.len(), label, time))
    }
}
