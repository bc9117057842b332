//! A stream cut into records: lines, rows with line breaks in quotes, JSON values or XES events.

use super::cells::{self, Separator};
use super::{Syntax, json, json_cutter, xes};
use crate::error::{Error, Result};
use crate::log::decode::{self, Lines};
use crate::log::limits;
use std::{borrow::Cow, ops::Range};

#[derive(Debug)]
pub(crate) struct Record<'a> {
    /// The line on which it begins.
    pub line: usize,
    pub text: Cow<'a, str>,
    /// Whether `text` is one line, byte for byte.
    pub verbatim: bool,
    /// The bytes of its JSON, in a log that has that after a prefix.
    pub json: Option<Range<usize>>,
    /// The keys and values of an XES event.
    pub attributes: Option<Vec<(String, String)>>,
}

impl<'a> Record<'a> {
    pub(super) fn new(line: usize, text: Cow<'a, str>) -> Record<'a> {
        Record {
            line,
            text,
            verbatim: false,
            json: None,
            attributes: None,
        }
    }
}

#[derive(Debug)]
enum Cutter {
    Rows(Lines),
    Json(json_cutter::Cutter),
    Xes(xes::Cutter),
}

#[derive(Debug)]
pub(crate) struct Records {
    cutter: Cutter,
    separator: Separator,
    seeks_json: bool,
    /// A row whose quote is still open.
    held: Option<Record<'static>>,
    /// The first line with bytes that are not UTF-8.
    pub legacy_line: Option<usize>,
}

impl Records {
    /// Cuts a stream that begins after so many lines of the log.
    pub fn new(syntax: &Syntax, lines_before: usize) -> Records {
        Records {
            cutter: match syntax {
                Syntax::Json(framing) => {
                    Cutter::Json(json_cutter::Cutter::new(framing.clone(), lines_before + 1))
                }
                Syntax::Xes => Cutter::Xes(xes::Cutter::new(lines_before + 1)),
                _ => {
                    let mut lines = Lines::new(limits::LINE_BYTES);
                    lines.count = lines_before;
                    Cutter::Rows(lines)
                }
            },
            separator: syntax.separator(),
            seeks_json: *syntax == Syntax::JsonAfterPrefix,
            held: None,
            legacy_line: None,
        }
    }

    /// Takes the next record off `input`, or all of it if no record ends there.
    pub fn next<'a>(&mut self, input: &mut &'a [u8]) -> Result<Option<Record<'a>>> {
        loop {
            let (line, bytes) = match &mut self.cutter {
                Cutter::Xes(cutter) => return cutter.next(input),
                Cutter::Json(cutter) => match cutter.next(input)? {
                    Some((line, bytes)) => (line, Cow::Owned(bytes)),
                    None => return Ok(None),
                },
                Cutter::Rows(lines) => match lines.next(input) {
                    Some(bytes) if bytes.len() > limits::LINE_BYTES => {
                        return Err(too_long(lines.count));
                    }
                    Some(bytes) => (lines.count, bytes),
                    None if lines.overflows() => return Err(too_long(lines.count + 1)),
                    None => return Ok(None),
                },
            };
            let mut record = self.decode(line, bytes);
            let quoted = self.held.is_some();
            let open = self.separator.ends_in_quotes(&record.text, quoted)
                && (quoted || cells::comment(&record.text, self.separator).is_none());
            if let Some(mut held) = self.held.take() {
                held.text.to_mut().extend(["\n", &record.text]);
                if held.text.len() > limits::LINE_BYTES {
                    return Err(cells::unclosed_quote().at(held.line, 1));
                }
                record = held;
            }
            if !open {
                return Ok(Some(record));
            }
            self.held = Some(Record::new(record.line, record.text.into_owned().into()));
        }
    }

    /// The last record, if the stream does not end with a line break.
    pub fn finish(&mut self) -> Result<Option<Record<'static>>> {
        let last = self.next(&mut &b"\n"[..])?;
        match (&self.cutter, &self.held) {
            (_, Some(held)) => Err(cells::unclosed_quote().at(held.line, 1)),
            (Cutter::Json(cutter), _) => cutter.finish().map(|()| last),
            (Cutter::Xes(cutter), _) => cutter.finish().map(|()| last),
            (Cutter::Rows(_), _) => Ok(last),
        }
    }

    /// The line of the last record, if the JSON list that holds it is still open.
    pub fn unclosed_list(&self) -> Option<usize> {
        match &self.cutter {
            Cutter::Json(cutter) => cutter.unclosed(),
            _ => None,
        }
    }

    /// The paths of the JSON lists of records that have been passed over.
    pub fn other_lists(&self) -> &[String] {
        match &self.cutter {
            Cutter::Json(cutter) => &cutter.outline.lists,
            _ => &[],
        }
    }

    /// The number of the line that `input` begins with, if a record may begin there. It first takes
    /// what ends the line of a JSON record.
    pub fn next_line(&mut self, input: &mut &[u8]) -> Option<usize> {
        match &mut self.cutter {
            Cutter::Rows(lines) if lines.at_start() && self.held.is_none() => Some(lines.count + 1),
            Cutter::Json(cutter) => cutter.next_line(input),
            _ => None,
        }
    }

    /// Says that so many lines from that one on, each with one record, have been taken by someone else.
    pub fn pass(&mut self, count: usize) {
        match &mut self.cutter {
            Cutter::Rows(lines) => lines.count += count,
            Cutter::Json(cutter) => cutter.pass(count),
            Cutter::Xes(_) => {}
        }
    }

    fn decode<'a>(&mut self, line: usize, bytes: Cow<'a, [u8]>) -> Record<'a> {
        let (mut text, mut verbatim) = match bytes {
            Cow::Borrowed(bytes) => {
                let text = decode::text(bytes);
                let valid = matches!(text, Cow::Borrowed(_));
                (text, valid)
            }
            Cow::Owned(bytes) => match String::from_utf8(bytes) {
                Ok(text) => (text.into(), true),
                Err(error) => (decode::text(error.as_bytes()).into_owned().into(), false),
            },
        };
        if !verbatim {
            self.legacy_line.get_or_insert(line);
        }
        if text.contains('\x1b') {
            (text, verbatim) = (without_colours(&text).into(), false);
        }
        Record {
            verbatim,
            json: self.seeks_json.then(|| json::after_prefix(&text)).flatten(),
            ..Record::new(line, text)
        }
    }
}

/// A line without a terminal's colour codes.
fn without_colours(line: &str) -> String {
    let mut pieces = line.split("\x1b[");
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let code = piece.trim_start_matches(|c: char| c.is_ascii_digit() || c == ';');
        plain.push_str(code.strip_prefix(['m', 'K']).unwrap_or(piece));
    }
    plain
}

fn too_long(line: usize) -> Error {
    let message = format!("the line is longer than {} MB", limits::LINE_BYTES >> 20);
    Error::limit(message).at(line, 1)
}
