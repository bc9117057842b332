//! A stream of JSON cut into its records, in bounded memory.

use crate::error::{Error, ErrorKind, Result, quote};
use crate::log::{Options, decode, limits};
use serde::{Deserialize, Serialize};

/// So many of a log's lists are told apart.
const LISTS: usize = 16;

/// What holds the records together.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Framing {
    /// Nothing: one follows another.
    Lines,
    Array,
    /// The list at this dotted path of an object.
    ListAt(String),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum State {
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
    state: State,
    in_array: bool,
    /// What lies around the list, if that is inside an object.
    pub outline: Outline,
    has_found_list: bool,
    depth: usize,
    line: usize,
    after_cr: bool,
    record: Vec<u8>,
    record_line: usize,
}

impl Cutter {
    pub fn new(framing: Framing, line: usize) -> Cutter {
        Cutter {
            framing,
            state: State::Between,
            in_array: false,
            outline: Outline::default(),
            has_found_list: false,
            depth: 0,
            line,
            after_cr: false,
            record: Vec::new(),
            record_line: line,
        }
    }

    /// Takes the next record and its line off `input`, or all of it if no record ends there.
    pub fn next(&mut self, input: &mut &[u8]) -> Result<Option<(usize, Vec<u8>)>> {
        loop {
            if self.state == State::String {
                self.take_plain_text(input);
            }
            let Some((&byte, rest)) = input.split_first() else {
                return Ok(None);
            };
            *input = rest;
            self.line += usize::from(byte == b'\r' || (byte == b'\n' && !self.after_cr));
            self.after_cr = byte == b'\r';
            match (self.state, byte) {
                (State::Comment, b'\n' | b'\r') => self.state = State::Between,
                (State::Comment, _) => {}
                (State::Between, _) => self.between(byte).map_err(|error| self.spoilt(error))?,
                _ => {
                    self.inside(byte)
                        .map_err(|error| self.spoilt(error.at(self.record_line, 1)))?;
                    if self.depth == 0 {
                        self.state = State::Between;
                        return Ok(Some((self.record_line, std::mem::take(&mut self.record))));
                    }
                }
            }
        }
    }

    /// Takes what ends the last record's line off `input`. If the next byte may then begin a line
    /// with a record, it returns that line.
    pub fn next_line(&mut self, input: &mut &[u8]) -> Option<usize> {
        if self.state != State::Between
            || self.after_cr
            || !(self.in_array || self.framing == Framing::Lines)
        {
            return None;
        }
        let rest = input.strip_prefix(b",").unwrap_or(input);
        if let Some(rest) = rest
            .strip_prefix(b"\n")
            .or_else(|| rest.strip_prefix(b"\r\n"))
        {
            (*input, self.line) = (rest, self.line + 1);
        }
        Some(self.line)
    }

    /// Says that so many lines, each with one record, have been taken by someone else.
    pub fn pass(&mut self, lines: usize) {
        self.line += lines;
        self.record_line = self.line - 1;
    }

    /// `error` with its remedy, if the records may be one to a line, and so can be skipped singly.
    fn spoilt(&self, error: Error) -> Error {
        match self.framing {
            Framing::Lines if error.kind() == ErrorKind::Invalid => {
                error.remedy(Options::skipping_bad_rows())
            }
            _ => error,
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
        if let Framing::ListAt(path) = &self.framing
            && (!self.in_array || byte == b']')
        {
            let opens_list = self
                .outline
                .push(byte)
                .map_err(|error| error.at(self.line, 1))?;
            self.in_array = opens_list && self.outline.path == path.as_bytes();
            self.has_found_list |= self.in_array;
            return Ok(());
        }
        match byte {
            // The high bytes are the byte-order mark of a file that was appended.
            b' ' | b'\t' | b'\n' | b'\r' | b',' | 0 | 0xef | 0xbb | 0xbf => {}
            b'#' | b'/' | b'`' => self.state = State::Comment,
            b'[' if self.framing == Framing::Array && !self.in_array => self.in_array = true,
            b']' if self.in_array => self.in_array = false,
            b'{' | b'[' => {
                (self.state, self.depth, self.record_line) = (State::Record, 1, self.line);
                self.record.reserve(128);
                self.record.push(byte);
            }
            _ => {
                let found = quote(&decode::text(&[byte]));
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
        match (self.state, byte) {
            (State::String, b'\n' | b'\r') => {
                return Err(Error::invalid("a string in this JSON record is not closed"));
            }
            (State::String, b'\\') => self.state = State::Escape,
            (State::String, b'"') => self.state = State::Record,
            (State::Escape, _) | (State::Record, b'"') => self.state = State::String,
            (State::Record, b'{' | b'[') => self.depth += 1,
            (State::Record, b'}' | b']') => self.depth -= 1,
            _ => {}
        }
        Ok(())
    }

    /// The line of the last record, if the list that holds it is still open.
    pub fn unclosed(&self) -> Option<usize> {
        (self.in_array || !self.outline.is_closed()).then_some(self.record_line)
    }

    pub fn finish(&self) -> Result<()> {
        match &self.framing {
            _ if self.depth > 0 => Err(self
                .spoilt(Error::invalid("this JSON record is not closed").at(self.record_line, 1))),
            Framing::ListAt(path) if !self.has_found_list => {
                let lists: Vec<String> =
                    self.outline.lists.iter().map(|list| quote(list)).collect();
                let known = if lists.is_empty() {
                    "none".to_owned()
                } else {
                    lists.join(", ")
                };
                Err(Error::invalid(format!(
                    "the log has no list at {}: it has {known}",
                    quote(path)
                )))
            }
            _ => Ok(()),
        }
    }
}

/// Follows the nesting of JSON text without reading its values, to find the lists in it.
#[derive(Debug, Default)]
pub(crate) struct Outline {
    /// The paths of the lists of records, other than those inside lists.
    pub lists: Vec<String>,
    /// How many values have begun outside any other.
    pub values: usize,
    /// For each object or list that is open, whether it is a list, and the length of its path.
    open: Vec<(bool, usize)>,
    /// The keys down to the current value, joined by dots.
    path: Vec<u8>,
    /// The last string, which is a key if a colon follows.
    string: Vec<u8>,
    in_string: bool,
    escaped: bool,
    /// Whether the last sign opened a list.
    in_empty_list: bool,
}

impl Outline {
    pub fn of(text: &[u8]) -> Outline {
        let mut outline = Outline::default();
        _ = text
            .iter()
            .try_for_each(|&byte| outline.push(byte).map(drop));
        outline
    }

    /// Whether every object and list has been closed.
    pub fn is_closed(&self) -> bool {
        self.open.is_empty()
    }

    /// Takes the next byte, and says whether it opens a list.
    fn push(&mut self, byte: u8) -> Result<bool> {
        if self.in_string {
            self.in_string = self.escaped || byte != b'"';
            self.escaped = !self.escaped && byte == b'\\';
            if self.in_string && self.string.len() < limits::NAME_BYTES {
                self.string.push(byte);
            }
            return Ok(false);
        }
        if byte.is_ascii_whitespace() {
            return Ok(false);
        }
        let is_first_item = std::mem::replace(&mut self.in_empty_list, byte == b'[');
        match (byte, self.open.last()) {
            (b'{' | b'[', _) if self.open.len() == limits::JSON_NESTING => {
                return Err(Error::limit(format!(
                    "the JSON is nested more than {} deep",
                    limits::JSON_NESTING
                )));
            }
            (b'{' | b'[', _) => {
                if is_first_item {
                    self.note_list();
                }
                self.values += usize::from(self.open.is_empty());
                self.open.push((byte == b'[', self.path.len()));
            }
            (b'}' | b']', Some(&(_, length))) => {
                self.open.pop();
                self.path.truncate(length);
            }
            (b':', Some(&(false, length))) => {
                self.path.truncate(length);
                self.path.extend((length > 0).then_some(b'.'));
                self.path.append(&mut self.string);
            }
            (b'"', Some(_)) => {
                self.in_string = true;
                self.string.clear();
            }
            _ => {}
        }
        Ok(byte == b'[')
    }

    fn note_list(&mut self) {
        let is_outermost = self.open.iter().filter(|(is_list, _)| *is_list).count() == 1;
        if is_outermost && self.lists.len() < LISTS && self.path.len() <= limits::NAME_BYTES {
            let path = decode::text(&self.path).into_owned();
            if !self.lists.contains(&path) {
                self.lists.push(path);
            }
        }
    }
}
