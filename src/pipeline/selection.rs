//! Which word each event belongs to, if any.

use super::input::Batch;
use crate::error::{Error, Result, quote};
use crate::matching::{Event, Source, check_remembered};
use crate::model::NameId;
use crate::remedy::Note;
use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

/// What becomes of an event.
pub(super) enum Selected<'a> {
    /// It belongs to the word of this key, or to the one word of a log without keys.
    Kept(Option<&'a str>),
    Keyless,
    /// Its name is that of the event before it under its key.
    Repeated,
}

#[derive(Clone, Debug)]
pub(super) struct Selection {
    /// The fields of the key, each with its place among those that the input keeps.
    fields: Vec<(String, usize)>,
    joined: String,
    /// The last name under each key, if only changes are kept.
    last_names: Option<HashMap<Box<str>, NameId>>,
    key_bytes: usize,
    keyless: u64,
    first_keyless_line: usize,
}

impl Selection {
    pub fn new(per: &[String], changes: bool, batch: &Batch<'_>) -> Result<Selection> {
        let place = |field: &String| {
            let place = batch.kept.fields.iter().position(|kept| kept == field);
            let unread = || format!("the log was read without its field {}", quote(field));
            Ok((
                field.clone(),
                place.ok_or_else(|| Error::invalid(unread()))?,
            ))
        };
        Ok(Selection {
            fields: per.iter().map(place).collect::<Result<_>>()?,
            joined: String::new(),
            last_names: changes.then(HashMap::new),
            key_bytes: 0,
            keyless: 0,
            first_keyless_line: 0,
        })
    }

    pub fn has_keys(&self) -> bool {
        !self.fields.is_empty()
    }

    /// Whether every event is kept, in one word.
    pub fn is_trivial(&self) -> bool {
        !self.has_keys() && self.last_names.is_none()
    }

    /// Whether all of `events` are kept, so that those which do not matter need not be selected.
    pub fn keeps_all(&self, batch: &Batch<'_>, events: Range<usize>) -> bool {
        let is_whole = |&(_, at): &(String, usize)| batch.details.all_have(events.clone(), at);
        self.last_names.is_none() && self.fields.iter().all(is_whole)
    }

    pub fn is_per(&self, per: &[String]) -> bool {
        self.fields.iter().map(|(field, _)| field).eq(per)
    }

    #[inline]
    pub fn select<'a>(&'a mut self, batch: &Batch<'a>, index: usize) -> Result<Selected<'a>> {
        if self.is_trivial() {
            return Ok(Selected::Kept(None));
        }
        let mut values = self
            .fields
            .iter()
            .map(|&(_, at)| batch.details.field(index, at));
        let key = match self.fields.len() {
            0 => Some(""),
            1 => values.next().flatten(),
            _ => join(values, &mut self.joined),
        };
        let Some(key) = key else {
            if self.keyless == 0 {
                self.first_keyless_line = batch.details.line(index);
            }
            self.keyless += 1;
            return Ok(Selected::Keyless);
        };
        if let Some(last_names) = &mut self.last_names {
            let name = batch.word.labels()[index];
            match last_names.get_mut(key) {
                Some(last) if *last == name => return Ok(Selected::Repeated),
                Some(last) => *last = name,
                None => {
                    self.key_bytes += key.len();
                    check_remembered(last_names.len() + 1, self.key_bytes)?;
                    last_names.insert(key.into(), name);
                }
            }
        }
        Ok(Selected::Kept((!self.fields.is_empty()).then_some(key)))
    }

    /// Counts the events that had no key. `remark` ends its sentence.
    pub fn note(&self, remark: &str) -> Option<Note> {
        let fields = Vec::from_iter(self.fields.iter().map(|(field, _)| quote(field)));
        let (fields, line) = (fields.join(" or no "), self.first_keyless_line);
        Some(Note::new(match self.keyless {
            0 => return None,
            1 => format!("Left out 1 event with no {fields} (line {line}){remark}."),
            count => format!(
                "Left out {count} events with no {fields} (the first on line {line}){remark}."
            ),
        }))
    }
}

/// The values joined by commas, unless one is missing. A value with a comma or a quote is quoted as
/// in CSV, so that different values never make one key.
fn join<'a, 'b>(
    values: impl Iterator<Item = Option<&'b str>>,
    joined: &'a mut String,
) -> Option<&'a str> {
    joined.clear();
    for value in values {
        let value = value?;
        if value.contains([',', '"']) {
            joined.extend(["\"", &value.replace('"', "\"\""), "\","]);
        } else {
            joined.extend([value, ","]);
        }
    }
    joined.strip_suffix(',')
}

impl Batch<'_> {
    /// The event at `index` of the word, which is at `position` in the log. A word that was not
    /// read from a text has an event on each line.
    #[inline(always)]
    pub(super) fn event(&self, index: usize, position: u64) -> Event {
        let line = match self.kept.lines {
            true => self.details.line(index) as u64,
            false => 0,
        };
        let source = self.kept.texts.then(|| {
            Arc::new(Source {
                stamp: self.details.stamp(index).into(),
                text: self.details.text(index).into(),
            })
        });
        let line = if line == 0 { position + 1 } else { line };
        Event::new(position, line, self.word.times()[index], source)
    }
}
