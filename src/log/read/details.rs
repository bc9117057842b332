//! What a reader can keep about each event, beside its name and its time.

use super::source_lines::SourceLines;
use crate::log::options::Wanted;
use std::ops::Range;

/// The bytes of a text from the first number up to the second.
pub(super) type Span = (usize, usize);

/// The details of the events of a word, indexed as the word is.
///
/// A detail that was not [`Wanted`] is 0, empty or `None`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Details {
    keeps_lines: bool,
    keeps_texts: bool,
    lines: SourceLines,
    texts: Strings,
    stamps: Strings,
    fields: Vec<Strings>,
}

/// The details of one event.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Origin<'a> {
    pub line: usize,
    pub text: &'a str,
    pub stamp: &'a str,
    /// A missing value is empty.
    pub fields: &'a [&'a str],
}

impl Details {
    pub(in crate::log) fn new(wanted: &Wanted) -> Details {
        Details {
            keeps_lines: wanted.lines,
            keeps_texts: wanted.texts,
            fields: vec![Strings::default(); wanted.fields.len()],
            ..Details::default()
        }
    }

    /// The line, from 1, on which the event's record begins.
    pub fn line(&self, index: usize) -> usize {
        self.lines.line_of(index)
    }

    /// The event's whole line or record, without a terminal's colour codes.
    pub fn text(&self, index: usize) -> &str {
        self.texts.get(index)
    }

    /// The event's time as the log writes it.
    pub fn stamp(&self, index: usize) -> &str {
        self.stamps.get(index)
    }

    /// The event's value of `Wanted::fields[field]`, unless it is missing or empty.
    pub fn field(&self, index: usize, field: usize) -> Option<&str> {
        Some(self.fields.get(field)?.get(index)).filter(|value| !value.is_empty())
    }

    /// Whether each of `events` has a value of `Wanted::fields[field]`.
    pub(crate) fn all_have(&self, events: Range<usize>, field: usize) -> bool {
        self.fields
            .get(field)
            .is_some_and(|values| values.has_all(events))
    }

    /// The bytes of text that are held.
    pub(super) fn bytes(&self) -> usize {
        let all = [&self.texts, &self.stamps].into_iter().chain(&self.fields);
        all.map(|strings| strings.joined.len()).sum()
    }

    #[inline]
    pub(super) fn push(&mut self, origin: Origin<'_>) {
        if self.keeps_lines {
            self.lines.push(origin.line);
        }
        if self.keeps_texts {
            self.texts.push(origin.text);
            self.stamps.push(origin.stamp);
        }
        for (values, value) in self.fields.iter_mut().zip(origin.fields) {
            values.push(value);
        }
    }

    /// Adds the lines of `count` events, which are consecutive.
    pub(super) fn push_lines(&mut self, first: usize, count: usize) {
        if self.keeps_lines {
            self.lines.extend(first, count);
        }
    }

    /// Adds the texts and the stamps of some events, which are spans of `text`.
    pub(super) fn push_texts(&mut self, text: &[u8], records: &[Span], stamps: &[Span]) {
        if self.keeps_texts {
            self.texts.extend(text, records);
            self.stamps.extend(text, stamps);
        }
    }

    /// Adds the values that some events have of one field, which are spans of `text`.
    pub(super) fn push_values(&mut self, field: usize, text: &[u8], values: &[Span]) {
        self.fields[field].extend(text, values);
    }

    /// Adds the details of the event at `index` of `other`.
    pub(super) fn push_from(&mut self, other: &Details, index: usize) {
        let fields: Vec<&str> = other.fields.iter().map(|all| all.get(index)).collect();
        self.push(Origin {
            line: other.line(index),
            text: other.text(index),
            stamp: other.stamp(index),
            fields: &fields,
        });
    }

    /// Forgets every event, and keeps the memory for the next ones.
    pub(in crate::log) fn clear(&mut self) {
        self.lines.clear();
        let all = [&mut self.texts, &mut self.stamps].into_iter();
        for strings in all.chain(&mut self.fields) {
            strings.joined.clear();
            strings.ends.clear();
        }
    }
}

/// A list of strings in one allocation. Few are ever looked at, so only those are checked for UTF-8.
#[derive(Clone, Debug, Default, PartialEq)]
struct Strings {
    joined: Vec<u8>,
    ends: Vec<usize>,
}

impl Strings {
    fn push(&mut self, text: &str) {
        self.joined.extend_from_slice(text.as_bytes());
        self.ends.push(self.joined.len());
    }

    fn extend(&mut self, text: &[u8], spans: &[Span]) {
        /// Copying just so many bytes takes one instruction, and any other number takes a call.
        const SHORT: usize = 16;
        let mut end = self.joined.len();
        let bytes: usize = spans.iter().map(|(from, to)| to - from).sum();
        self.joined.resize(end + bytes + SHORT, 0);
        let joined = self.joined.as_mut_slice();
        self.ends.extend(spans.iter().map(|&(from, to)| {
            match text[from..].first_chunk::<SHORT>() {
                Some(short) if to - from <= SHORT => {
                    joined[end..end + SHORT].copy_from_slice(short)
                }
                _ => joined[end..end + to - from].copy_from_slice(&text[from..to]),
            }
            end += to - from;
            end
        }));
        self.joined.truncate(end);
    }

    fn get(&self, index: usize) -> &str {
        let Some(&end) = self.ends.get(index) else {
            return "";
        };
        str::from_utf8(&self.joined[self.start(index)..end]).unwrap_or_default()
    }

    fn start(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(0, |before| self.ends[before])
    }

    /// Whether none of these strings is missing or empty.
    fn has_all(&self, indexes: Range<usize>) -> bool {
        let Some(ends @ [first, later @ ..]) = self.ends.get(indexes.clone()) else {
            return indexes.is_empty();
        };
        let pairs = ends.iter().zip(later);
        pairs.fold(*first > self.start(indexes.start), |all, (start, end)| {
            all & (start != end)
        })
    }
}
