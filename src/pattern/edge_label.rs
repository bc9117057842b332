//! The one-line form of an edge: `a, x < 1 / x := 0`.

use super::clocks::Cursor;
use crate::error::{Error, Result};
use crate::model::{Edge, Label};

/// The edge with its label, guard and resets replaced by those in `text`.
pub fn parse(text: &str, edge: &Edge) -> Result<Edge> {
    let mut cursor = Cursor::new(text);
    let label = Label::new(&event_name(&mut cursor)?);
    let guard = if cursor.eat(",") {
        cursor.guard()?
    } else {
        Vec::new()
    };
    let resets = if cursor.eat("/") {
        cursor.resets()?
    } else {
        Vec::new()
    };
    cursor.finish(match (guard.is_empty(), resets.is_empty()) {
        (true, true) => {
            "`,` and a guard, or `/` and resets (a name with spaces or signs goes in quotes)"
        }
        (false, true) => "`,` and another comparison, or `/` and resets",
        (_, false) => "`,` and another clock",
    })?;
    Ok(Edge {
        label,
        guard,
        resets,
        ..edge.clone()
    })
}

/// The text that [`parse`] reads back as `edge`.
pub fn write(edge: &Edge) -> String {
    let name = edge.label.as_str();
    let mut text = if name.chars().all(is_bare) {
        name.to_owned()
    } else {
        format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\""))
    };
    for constraint in &edge.guard {
        text += &format!(", {constraint}");
    }
    for (index, clock) in edge.resets.iter().enumerate() {
        text += &format!("{} {clock} := 0", if index == 0 { " /" } else { "," });
    }
    text
}

/// Signs of comparison are not bare, so that a forgotten comma is an error and not an odd name.
fn is_bare(c: char) -> bool {
    !c.is_whitespace() && !matches!(c, ',' | '/' | '"' | '<' | '>' | '=' | '≤' | '≥')
}

fn event_name(cursor: &mut Cursor<'_>) -> Result<String> {
    let rest = cursor.rest();
    let start = cursor.offset;
    let Some(quoted) = rest.strip_prefix('"') else {
        return match cursor.take_while(is_bare) {
            "" => Err(cursor.expected("an event name, `_` for any event, or `$` for the end")),
            name => Ok(name.to_owned()),
        };
    };
    let mut name = String::new();
    let mut chars = quoted.char_indices().peekable();
    while let Some((at, c)) = chars.next() {
        match c {
            '"' if name.is_empty() => {
                return Err(cursor.error_at(start, Error::invalid("the event name is empty")));
            }
            '"' => {
                cursor.offset += at + 2;
                return Ok(name);
            }
            '\\' => name.push(
                chars
                    .next_if(|&(_, next)| matches!(next, '"' | '\\'))
                    .map_or(c, |(_, next)| next),
            ),
            _ => name.push(c),
        }
    }
    Err(cursor.error_at(start, Error::invalid("this quote is never closed")))
}
