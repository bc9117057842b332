//! JSON Lines and JSON arrays, seen as tables whose columns are the keys.

use super::cells::{self, Cells};
use super::limits;
use crate::error::{Error, Result, quote};
use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;
use std::{borrow::Cow, collections::HashMap, fmt};

/// How many objects deep a key such as `event.action` may lie.
const DEPTH: usize = 4;

/// What holds the records together.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Framing {
    /// Nothing: one follows another.
    Lines,
    Array,
}

impl Framing {
    /// The framing of a log that begins with `sample`, if it is JSON.
    pub fn of(sample: &str) -> Option<Framing> {
        let mut lines = sample
            .split(['\n', '\r'])
            .filter(|line| !cells::is_blank(line) && cells::comment(line).is_none())
            .peekable();
        let first = *lines.peek()?;
        let mut signs = lines.flat_map(str::chars).filter(|c| !c.is_whitespace());
        match (signs.next()?, signs.next()) {
            ('{', Some('"' | '}') | None) => Some(Framing::Lines),
            ('[', Some('{' | '[' | ']') | None) => Some(Framing::Array),
            ('[', _) if members(first).is_ok_and(|all| all.len() > 1) => Some(Framing::Lines),
            _ => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Place {
    Between,
    Comment,
    Record,
    String,
    Escape,
}

/// Finds where each record ends, so that an array of any length is read in bounded memory.
#[derive(Debug)]
pub(super) struct Cutter {
    framing: Framing,
    place: Place,
    in_array: bool,
    depth: usize,
    line: usize,
    after_cr: bool,
    record: Vec<u8>,
    record_line: usize,
}

impl Cutter {
    pub fn new(framing: Framing) -> Cutter {
        Cutter {
            framing,
            place: Place::Between,
            in_array: false,
            depth: 0,
            line: 1,
            after_cr: false,
            record: Vec::new(),
            record_line: 1,
        }
    }

    /// Takes the next record and its line off `input`, or all of it if no record ends there.
    pub fn next(&mut self, input: &mut &[u8]) -> Result<Option<(usize, Vec<u8>)>> {
        loop {
            if self.place == Place::String {
                self.take_plain_text(input);
            }
            let Some((&byte, rest)) = input.split_first() else {
                return Ok(None);
            };
            *input = rest;
            self.line += usize::from(byte == b'\r' || (byte == b'\n' && !self.after_cr));
            self.after_cr = byte == b'\r';
            match (self.place, byte) {
                (Place::Comment, b'\n' | b'\r') => self.place = Place::Between,
                (Place::Comment, _) => {}
                (Place::Between, _) => self.between(byte)?,
                _ => {
                    self.inside(byte).map_err(|e| e.at(self.record_line, 1))?;
                    if self.depth == 0 {
                        self.place = Place::Between;
                        return Ok(Some((self.record_line, std::mem::take(&mut self.record))));
                    }
                }
            }
        }
    }

    /// Inside a string, takes all at once the bytes that change nothing.
    fn take_plain_text(&mut self, input: &mut &[u8]) {
        let bytes = input.iter().take(limits::LINE_BYTES - self.record.len());
        let length = bytes
            .take_while(|byte| !matches!(byte, b'"' | b'\\' | b'\n' | b'\r'))
            .count();
        self.record.extend_from_slice(&input[..length]);
        *input = &input[length..];
    }

    fn between(&mut self, byte: u8) -> Result<()> {
        match byte {
            // The high bytes are the byte-order mark of a file that was appended.
            b' ' | b'\t' | b'\n' | b'\r' | b',' | 0 | 0xef | 0xbb | 0xbf => {}
            b'#' | b'/' | b'`' => self.place = Place::Comment,
            b'[' if self.framing == Framing::Array && !self.in_array => self.in_array = true,
            b']' if self.in_array => self.in_array = false,
            b'{' | b'[' => {
                (self.place, self.depth, self.record_line) = (Place::Record, 1, self.line);
                self.record.reserve(128);
                self.record.push(byte);
            }
            _ => {
                let found = quote(&super::encoding::text(&[byte]));
                let message = format!("a JSON record should begin here, not {found}");
                return Err(Error::invalid(message).at(self.line, 1));
            }
        }
        Ok(())
    }

    fn inside(&mut self, byte: u8) -> Result<()> {
        if self.record.len() == limits::LINE_BYTES {
            return Err(Error::limit(format!(
                "the JSON record is longer than {} MB: each event needs a record of its own",
                limits::LINE_BYTES >> 20
            )));
        }
        self.record.push(byte);
        match (self.place, byte) {
            (Place::String, b'\n' | b'\r') => {
                return Err(Error::invalid("a string in this JSON record is not closed"));
            }
            (Place::String, b'\\') => self.place = Place::Escape,
            (Place::String, b'"') => self.place = Place::Record,
            (Place::Escape, _) | (Place::Record, b'"') => self.place = Place::String,
            (Place::Record, b'{' | b'[') => self.depth += 1,
            (Place::Record, b'}' | b']') => self.depth -= 1,
            _ => {}
        }
        Ok(())
    }

    pub fn finish(&self) -> Result<()> {
        let message = match (self.depth, self.in_array) {
            (0, false) => return Ok(()),
            (0, true) => "the file is cut short after this record: the JSON array is not closed",
            _ => "this JSON record is not closed",
        };
        Err(Error::invalid(message).at(self.record_line, 1))
    }
}

/// The keys that have been met, in that order.
#[derive(Clone, Debug, Default)]
pub(super) struct Keys {
    pub names: Vec<String>,
    columns: HashMap<String, usize>,
}

impl Keys {
    /// Adds the keys of `record`.
    pub fn learn(&mut self, record: &str) -> Result<()> {
        visit(record, "", DEPTH, &mut |key, _| {
            if self.names.len() < limits::COLUMNS {
                self.add(key);
            }
        })
    }

    /// The column of `key`, which is added if it is new.
    pub fn add(&mut self, key: &str) -> usize {
        *self.columns.entry(key.to_owned()).or_insert_with(|| {
            self.names.push(key.to_owned());
            self.names.len() - 1
        })
    }

    /// The values of `record`, each in its key's column. Numbers keep their spelling.
    pub fn cells<'a>(&self, record: &'a str) -> Result<Cells<'a>> {
        let mut row = Vec::new();
        visit(record, "", DEPTH, &mut |key, value| {
            if let Some(&column) = self.columns.get(key) {
                row.resize(row.len().max(column + 1), Cow::Borrowed(""));
                row[column] = scalar(value);
            }
        })?;
        Ok(row)
    }
}

fn visit<'a>(
    object: &'a str,
    path: &str,
    depth: usize,
    take: &mut dyn FnMut(&str, &'a str),
) -> Result<()> {
    for (key, value) in members(object)? {
        let key = if path.is_empty() {
            key
        } else {
            format!("{path}.{key}")
        };
        // Without the bound, a long key would be copied for each key below it.
        if value.starts_with('{') && depth > 1 && key.len() <= limits::NAME_BYTES {
            visit(value, &key, depth - 1, take)?;
        } else {
            take(&key, value);
        }
    }
    Ok(())
}

/// Whether a cell is a JSON array, and not text such as `[ERROR]`.
pub(super) fn is_list(cell: &str) -> bool {
    cell.starts_with('[') && serde_json::from_str::<&RawValue>(cell).is_ok()
}

fn scalar(value: &str) -> Cow<'_, str> {
    match value.strip_prefix('"').and_then(|v| v.strip_suffix('"')) {
        Some(text) if !text.contains('\\') => cells::trim(text).into(),
        Some(text) => match serde_json::from_str::<String>(value) {
            Ok(text) => cells::trim(&text).to_owned().into(),
            // Half of a surrogate pair is no text, so its spelling stands for it.
            Err(_) => text.into(),
        },
        None if value == "null" => "".into(),
        None => value.into(),
    }
}

/// The keys and the unparsed values of an object. The keys of an array are numbers from 1.
fn members(record: &str) -> Result<Vec<(String, &str)>> {
    match serde_json::from_str(record) {
        Ok(Members(members)) if members.len() > limits::COLUMNS => Err(cells::too_many_columns()),
        Ok(Members(members)) => Ok(members),
        Err(error) => {
            let text = error.to_string();
            let cause = text.split(" at line ").next().unwrap_or_default();
            Err(Error::invalid(format!(
                "this record is not valid JSON: {cause}"
            )))
        }
    }
}

struct Members<'a>(Vec<(String, &'a str)>);

impl<'de> Deserialize<'de> for Members<'de> {
    fn deserialize<D: Deserializer<'de>>(input: D) -> std::result::Result<Self, D::Error> {
        input.deserialize_any(Members(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Members<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object or an array")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> std::result::Result<Self, A::Error> {
        while let Some((key, value)) = map.next_entry::<String, &RawValue>()? {
            self.0.push((key, value.get()));
        }
        Ok(self)
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut list: A) -> std::result::Result<Self, A::Error> {
        while let Some(value) = list.next_element::<&RawValue>()? {
            self.0.push(((self.0.len() + 1).to_string(), value.get()));
        }
        Ok(self)
    }
}
