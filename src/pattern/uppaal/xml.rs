//! An XML file as a tree of elements. A DTD is never read, and the only entities are XML's own five.

use crate::error::{Error, Result, quote};
use crate::limits;
use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

/// Elements inside one another.
const MAX_DEPTH: usize = 32;
/// Elements in a file. A transition takes up to eight.
const MAX_ELEMENTS: usize = 10 * limits::EDGES;
/// The attributes that matter. No others are kept.
const ATTRIBUTES: [&str; 5] = ["id", "ref", "kind", "x", "y"];

#[derive(Default)]
pub(super) struct Element {
    pub name: String,
    attributes: Vec<(&'static str, String)>,
    /// The text directly inside it.
    pub text: String,
    pub children: Vec<Element>,
    /// Where its tag begins in the file, in bytes.
    pub offset: usize,
}

impl Element {
    pub fn attribute(&self, name: &str) -> Option<&str> {
        let found = self.attributes.iter().find(|(key, _)| *key == name);
        found.map(|(_, value)| value.as_str())
    }

    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Element> {
        self.children.iter().filter(move |child| child.name == name)
    }

    /// The text of the first child called `name`, trimmed. It is empty if there is none.
    pub fn text_of<'a>(&'a self, name: &'a str) -> &'a str {
        self.all(name).next().map_or("", |child| child.text.trim())
    }
}

/// A nameless element that holds the root of the file.
pub(super) fn parse(source: &str) -> Result<Element> {
    if source.len() > limits::PATTERN_BYTES {
        let most = limits::PATTERN_BYTES >> 20;
        return Err(Error::limit(format!(
            "an automaton's text is at most {most} MiB"
        )));
    }
    let body = source.trim_start_matches('\u{feff}');
    let mut reader = Reader::from_str(body);
    reader.config_mut().expand_empty_elements = true;
    let mut tree = Tree::default();
    loop {
        let offset = source.len() - body.len() + reader.buffer_position() as usize;
        let outcome = match reader.read_event() {
            Ok(Event::Eof) => break,
            Ok(event) => tree.add(event, offset),
            Err(error) => Err(malformed(error)),
        };
        outcome.map_err(|error| error.at_offset(source, offset))?;
    }
    if !tree.ancestors.is_empty() {
        let message = format!("the element {} is never closed", quote(&tree.current.name));
        return Err(Error::invalid(message).at_offset(source, tree.current.offset));
    }
    Ok(tree.current)
}

#[derive(Default)]
struct Tree {
    /// The innermost element that is open, and those round it.
    current: Element,
    ancestors: Vec<Element>,
    count: usize,
}

impl Tree {
    fn add(&mut self, event: Event<'_>, offset: usize) -> Result<()> {
        match event {
            Event::Start(tag) => {
                self.count += 1;
                if self.ancestors.len() == MAX_DEPTH || self.count > MAX_ELEMENTS {
                    return Err(Error::limit(format!(
                        "a model has at most {MAX_ELEMENTS} elements, which nest at most {MAX_DEPTH} deep"
                    )));
                }
                let parent = std::mem::replace(&mut self.current, element(&tag, offset)?);
                self.ancestors.push(parent);
            }
            Event::End(_) => {
                let parent = self
                    .ancestors
                    .pop()
                    .ok_or_else(|| malformed("this tag closes nothing"))?;
                let closed = std::mem::replace(&mut self.current, parent);
                self.current.children.push(closed);
            }
            Event::Text(text) => self.current.text += &String::from_utf8_lossy(&text),
            Event::CData(text) => self.current.text += &String::from_utf8_lossy(&text),
            Event::GeneralRef(name) => {
                let reference = format!("&{};", String::from_utf8_lossy(&name));
                self.current.text += &unescape(&reference).map_err(|_| {
                    Error::invalid(format!(
                        "the entity {} is not one of XML's own, and no other is read",
                        quote(&reference)
                    ))
                })?;
            }
            _ => {}
        }
        Ok(())
    }
}

fn element(tag: &BytesStart<'_>, offset: usize) -> Result<Element> {
    let mut element = Element {
        name: String::from_utf8_lossy(tag.name().as_ref()).into_owned(),
        offset,
        ..Element::default()
    };
    // The library's own search for repeats is quadratic.
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute.map_err(malformed)?;
        if let Some(key) = ATTRIBUTES
            .into_iter()
            .find(|key| key.as_bytes() == attribute.key.as_ref())
        {
            if element.attribute(key).is_some() {
                return Err(malformed(format!("`{key}` is given twice")));
            }
            let value = attribute.unescape_value().map_err(malformed)?;
            element.attributes.push((key, value.into_owned()));
        }
    }
    Ok(element)
}

/// The library's messages may hold any amount of the file, so they are cut short.
fn malformed(cause: impl ToString) -> Error {
    let cause = cause.to_string();
    let shown = cause.chars().filter(|c| !c.is_control()).take(160);
    Error::invalid(format!(
        "the XML is malformed: {}",
        String::from_iter(shown)
    ))
}
