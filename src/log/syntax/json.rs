//! The values of one JSON record, each under its dotted key.

use super::cells;
use crate::error::{Error, Result};
use crate::log::limits;
use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;
use std::{borrow::Cow, fmt, ops::Range};

/// How many objects deep a key such as `event.action` may lie.
const DEPTH: usize = 4;

/// The bytes of the object with which `line` seems to end.
pub(crate) fn after_prefix(line: &str) -> Option<Range<usize>> {
    let mut braces = line.match_indices('{').map(|(at, _)| at);
    let start = braces.find(|at| line[at + 1..].trim_start().starts_with('"'))?;
    Some(start..line.len())
}

/// Whether `text` is one whole record with several values.
pub(crate) fn is_record(text: &str) -> bool {
    members(text).is_ok_and(|all| all.len() > usize::from(text.trim_start().starts_with('[')))
}

/// Gives `take` each key of `record`, with its value as it is written.
pub(super) fn visit<'a>(record: &'a str, take: &mut dyn FnMut(&str, &'a str)) -> Result<()> {
    visit_below(record, "", DEPTH, take)
}

fn visit_below<'a>(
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
            visit_below(value, &key, depth - 1, take)?;
        } else {
            take(&key, value);
        }
    }
    Ok(())
}

/// Whether a cell is a JSON array, and not text such as `[ERROR]`.
pub(crate) fn is_list(cell: &str) -> bool {
    cell.starts_with('[') && serde_json::from_str::<&RawValue>(cell).is_ok()
}

/// The text of a value. Numbers and lists keep their spelling.
pub(super) fn scalar(value: &str) -> Cow<'_, str> {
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
