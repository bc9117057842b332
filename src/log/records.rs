//! A stream cut into records: lines, rows with line breaks in quotes, or JSON values.

use super::cells::{self, Separator};
use super::lines::Lines;
use super::{encoding, json, limits};
use crate::error::{Error, Result};
use std::borrow::Cow;

#[derive(Debug)]
pub(super) struct Record<'a> {
    /// The line on which it begins.
    pub line: usize,
    pub text: Cow<'a, str>,
    /// Whether `text` is one line, byte for byte.
    pub verbatim: bool,
}

#[derive(Debug)]
enum Cutter {
    Rows(Lines, Separator),
    Json(json::Cutter),
}

#[derive(Debug)]
pub(super) struct Records {
    cutter: Cutter,
    /// A row whose quote is still open.
    held: Option<Record<'static>>,
    /// The first line with bytes that are not UTF-8.
    pub legacy_line: Option<usize>,
}

impl Records {
    pub fn rows(separator: Separator) -> Records {
        Records::new(Cutter::Rows(Lines::new(limits::LINE_BYTES), separator))
    }

    pub fn json(framing: json::Framing) -> Records {
        Records::new(Cutter::Json(json::Cutter::new(framing)))
    }

    fn new(cutter: Cutter) -> Records {
        Records {
            cutter,
            held: None,
            legacy_line: None,
        }
    }

    /// Takes the next record off `input`, or all of it if no record ends there.
    pub fn next<'a>(&mut self, input: &mut &'a [u8]) -> Result<Option<Record<'a>>> {
        loop {
            let (line, bytes, separator) = match &mut self.cutter {
                Cutter::Json(cutter) => match cutter.next(input)? {
                    Some((line, bytes)) => (line, Cow::Owned(bytes), Separator::Spaces),
                    None => return Ok(None),
                },
                Cutter::Rows(lines, separator) => match lines.next(input) {
                    Some(bytes) if bytes.len() > limits::LINE_BYTES => {
                        return Err(too_long(lines.count));
                    }
                    Some(bytes) => (lines.count, bytes, *separator),
                    None if lines.overflows() => return Err(too_long(lines.count + 1)),
                    None => return Ok(None),
                },
            };
            let mut record = self.decode(line, bytes);
            let quoted = self.held.is_some();
            let open = separator.ends_in_quotes(&record.text, quoted)
                && (quoted || cells::comment(&record.text).is_none());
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
            self.held = Some(Record {
                line: record.line,
                text: Cow::Owned(record.text.into_owned()),
                verbatim: false,
            });
        }
    }

    /// The last record, if the stream does not end with a line break.
    pub fn finish(&mut self) -> Result<Option<Record<'static>>> {
        let last = self.next(&mut &b"\n"[..])?;
        match (&self.cutter, &self.held) {
            (_, Some(held)) => Err(cells::unclosed_quote().at(held.line, 1)),
            (Cutter::Json(cutter), _) => cutter.finish().map(|()| last),
            _ => Ok(last),
        }
    }

    /// The count of lines, if the next byte begins a row. Whoever takes lines adds to it.
    pub fn between_rows(&mut self) -> Option<&mut usize> {
        match &mut self.cutter {
            Cutter::Rows(lines, _) if lines.at_start() && self.held.is_none() => {
                Some(&mut lines.count)
            }
            _ => None,
        }
    }

    fn decode<'a>(&mut self, line: usize, bytes: Cow<'a, [u8]>) -> Record<'a> {
        let (mut text, mut verbatim) = match bytes {
            Cow::Borrowed(bytes) => {
                let text = encoding::text(bytes);
                let valid = matches!(text, Cow::Borrowed(_));
                (text, valid)
            }
            Cow::Owned(bytes) => match String::from_utf8(bytes) {
                Ok(text) => (text.into(), true),
                Err(error) => (encoding::text(error.as_bytes()).into_owned().into(), false),
            },
        };
        if !verbatim {
            self.legacy_line.get_or_insert(line);
        }
        if text.contains('\x1b') {
            (text, verbatim) = (without_colours(&text).into(), false);
        }
        Record {
            line,
            text,
            verbatim,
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
