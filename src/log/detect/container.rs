//! What kind of text a log is, as far as its first signs show.

use super::sample::Sample;
use crate::error::{Error, Result};
use crate::log::syntax::{Framing, Record, Separator, cells, json, time_points};
use crate::log::time::number;

#[derive(Debug, PartialEq)]
pub(super) enum Container {
    Json(Framing),
    Xes,
    /// XML or HTML, which is read only if its lines are a log by themselves.
    Markup(&'static str),
    TimePoints,
    /// A table or free text.
    Lines,
}

impl Container {
    pub fn of(text: &str) -> Result<Container> {
        let is_content = |line: &&str| {
            !cells::is_blank(line) && cells::comment(line, Separator::Spaces).is_none()
        };
        let lines = || text.split(['\n', '\r']).filter(is_content).map(cells::trim);
        let Some(first) = lines().next() else {
            return Ok(Container::Lines);
        };
        let mut signs = lines().flat_map(str::chars).filter(|c| !c.is_whitespace());
        let is_point =
            |line: &str| time_points::split(line).is_some_and(|(time, _)| number::is_number(time));
        let is_dump = |word: &&str| first.starts_with(word);
        Ok(match (signs.next(), signs.next()) {
            (Some('{'), Some('"' | '}') | None) => Container::Json(Framing::Lines),
            (Some('['), Some('{' | '[' | ']') | None) => Container::Json(Framing::Array),
            (Some('['), _) if json::is_record(first) => Container::Json(Framing::Lines),
            (Some('@'), _)
                if is_point(first) && lines().take(3).all(|line| line.starts_with('@')) =>
            {
                Container::TimePoints
            }
            (Some('<'), _) => markup(first, text),
            (Some('$'), _)
                if [
                    "$date",
                    "$version",
                    "$timescale",
                    "$comment",
                    "$scope",
                    "$var",
                ]
                .iter()
                .any(is_dump)
                    && text.contains("$end") =>
            {
                return Err(Error::invalid(
                    "the file is a value change dump (VCD), which cannot be read: export its signals as CSV",
                ));
            }
            _ => Container::Lines,
        })
    }
}

fn markup(first: &str, text: &str) -> Container {
    let opens = |name: &str| {
        let mut tags = text.match_indices('<').map(|(at, _)| &text[at + 1..]);
        tags.any(|tag| {
            tag.strip_prefix(name).is_some_and(|rest| {
                rest.starts_with(|c: char| c.is_whitespace() || "/>".contains(c))
            })
        })
    };
    let opening: String = first
        .chars()
        .take(16)
        .collect::<String>()
        .to_ascii_lowercase();
    if opens("log")
        && (opens("trace")
            || text.contains(" key=")
            || text.contains("xes-standard")
            || text.contains("xes.version"))
    {
        Container::Xes
    } else if opening.starts_with("<!doctype html") || opening.starts_with("<html") {
        Container::Markup("HTML")
    } else if opening.starts_with("<?xml")
        || (first.ends_with('>') && (text.contains("</") || text.contains("/>")))
    {
        Container::Markup("XML")
    } else {
        Container::Lines
    }
}

/// Where the JSON begins in the first line that ends in an object, if many of the lines do.
pub(super) fn json_after_prefix(sample: Sample<'_>) -> Option<(usize, String)> {
    memchr::memchr(b'{', sample.bytes)?;
    let lines = sample.lines();
    let prefix = |line: &Record| {
        let object = json::after_prefix(&line.text)?;
        json::is_record(&line.text[object.clone()])
            .then(|| (line.line, line.text[..object.start].to_owned()))
    };
    let first = lines.iter().position(|line| prefix(line).is_some())?;
    let lines = &lines[first..lines.len().min(first + crate::log::limits::SAMPLE_ROWS)];
    (2 * lines.iter().filter_map(prefix).count() > lines.len()).then(|| prefix(&lines[0]))?
}
