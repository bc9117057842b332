//! The events of an XES log, in bounded memory.
//!
//! An XML reader pulls its input, and a log is pushed. So the stream is cut into tags here, and
//! quick-xml reads one tag at a time. An event has its own attributes and, with `case:` before each
//! key, those of its trace.

use super::Record;
use crate::error::{Error, Result};
use crate::log::{decode, limits};
use quick_xml::events::{BytesStart, Event};

/// The attributes of a trace are copied to each of its events, so they must be few.
const TRACE_BYTES: usize = 64 << 10;

type Attributes = Vec<(String, String)>;

/// An `<event>` or a `<trace>` that has not ended yet.
#[derive(Debug, Default)]
struct Element {
    /// How many elements are open around its children.
    depth: usize,
    line: usize,
    attributes: Attributes,
    bytes: usize,
}

#[derive(Debug)]
pub(super) struct Cutter {
    line: usize,
    after_cr: bool,
    /// The tag so far, or nothing between tags.
    tag: Vec<u8>,
    tag_line: usize,
    quote: Option<u8>,
    depth: usize,
    trace: Option<Element>,
    event: Option<Element>,
    /// The text of `event` so far.
    text: Vec<u8>,
}

impl Cutter {
    pub fn new(line: usize) -> Cutter {
        Cutter {
            line,
            after_cr: false,
            tag: Vec::new(),
            tag_line: line,
            quote: None,
            depth: 0,
            trace: None,
            event: None,
            text: Vec::new(),
        }
    }

    /// Takes the next event off `input`, or all of it if no event ends there.
    pub fn next(&mut self, input: &mut &[u8]) -> Result<Option<Record<'static>>> {
        while let Some((&byte, rest)) = input.split_first() {
            *input = rest;
            self.line += usize::from(byte == b'\r' || (byte == b'\n' && !self.after_cr));
            self.after_cr = byte == b'\r';
            if self.event.is_some() {
                self.text.push(byte);
            }
            if self.tag.len().max(self.text.len()) > limits::LINE_BYTES {
                let message = format!(
                    "the XML element is longer than {} MB",
                    limits::LINE_BYTES >> 20
                );
                return Err(Error::limit(message).at(self.tag_line, 1));
            }
            if self.ends_tag(byte) {
                let tag = std::mem::take(&mut self.tag);
                let event = self
                    .take(&tag)
                    .map_err(|error| error.at(self.tag_line, 1))?;
                if event.is_some() {
                    return Ok(event);
                }
            }
        }
        Ok(None)
    }

    /// Adds `byte` to the tag that is open or that it opens, and says whether it is the last.
    fn ends_tag(&mut self, byte: u8) -> bool {
        if self.tag.is_empty() {
            if byte != b'<' {
                return false;
            }
            self.tag_line = self.line;
        }
        self.tag.push(byte);
        for (opening, closing) in [(&b"<!--"[..], b"-->"), (b"<![CDATA[", b"]]>")] {
            if self.tag.starts_with(opening) {
                return self.tag[opening.len()..].ends_with(closing);
            }
        }
        match (self.quote, byte) {
            (None, b'"' | b'\'') => self.quote = Some(byte),
            (Some(quote), _) if quote == byte => self.quote = None,
            _ => {}
        }
        self.quote.is_none() && byte == b'>'
    }

    /// Takes a whole tag, and returns the event that it ends.
    fn take(&mut self, bytes: &[u8]) -> Result<Option<Record<'static>>> {
        if matches!(bytes, [b'<', b'!' | b'?', ..]) {
            return Ok(None);
        }
        let text = decode::text(bytes);
        let mut reader = quick_xml::Reader::from_str(&text);
        reader.config_mut().allow_unmatched_ends = true;
        match reader.read_event().map_err(not_xml)? {
            Event::Start(tag) => return self.open(&tag, bytes).map(|()| None),
            Event::Empty(tag) => self.open(&tag, bytes)?,
            _ => {}
        }
        Ok(self.close())
    }

    fn open(&mut self, tag: &BytesStart<'_>, bytes: &[u8]) -> Result<()> {
        self.depth += 1;
        let element = Element {
            depth: self.depth,
            line: self.tag_line,
            ..Element::default()
        };
        match (tag.local_name().as_ref(), &mut self.event, &mut self.trace) {
            (_, Some(event), _) if event.depth + 1 == self.depth => {
                event.add(tag, "", limits::LINE_BYTES)?
            }
            (_, Some(_), _) => {}
            (b"event", ..) => (self.event, self.text) = (Some(element), bytes.to_vec()),
            (b"trace", ..) => self.trace = Some(element),
            (_, _, Some(trace)) if trace.depth + 1 == self.depth => {
                trace.add(tag, "case:", TRACE_BYTES)?
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self) -> Option<Record<'static>> {
        let depth = self.depth;
        self.depth = depth.saturating_sub(1);
        self.trace.take_if(|trace| trace.depth == depth);
        let Element {
            line,
            mut attributes,
            ..
        } = self.event.take_if(|event| event.depth == depth)?;
        attributes.extend(
            self.trace
                .iter()
                .flat_map(|trace| trace.attributes.iter().cloned()),
        );
        let text = decode::text(&std::mem::take(&mut self.text)).into_owned();
        Some(Record {
            attributes: Some(attributes),
            ..Record::new(line, text.into())
        })
    }

    pub fn finish(&self) -> Result<()> {
        if self.depth == 0 && self.tag.is_empty() {
            return Ok(());
        }
        Err(Error::invalid("the file is cut short: its XML is not closed").at(self.tag_line, 1))
    }
}

impl Element {
    /// Adds the attribute that `tag` gives, as in `<string key="concept:name" value="pay"/>`.
    fn add(&mut self, tag: &BytesStart<'_>, prefix: &str, most_bytes: usize) -> Result<()> {
        let get = |name: &str| match tag.try_get_attribute(name).map_err(not_xml)? {
            Some(attribute) => attribute.unescape_value().map(Some).map_err(not_xml),
            None => Ok(None),
        };
        self.bytes += tag.len();
        if self.bytes > most_bytes {
            return Err(Error::limit(format!(
                "the attributes take more than {} KB",
                most_bytes >> 10
            )));
        }
        if let Some((key, value)) = get("key")?.zip(get("value")?) {
            self.attributes
                .push((format!("{prefix}{key}"), value.trim().to_owned()));
        }
        Ok(())
    }
}

fn not_xml(error: impl std::fmt::Display) -> Error {
    Error::invalid(format!(
        "this tag is not valid XML: {}",
        crate::error::quote(&error.to_string())
    ))
}
