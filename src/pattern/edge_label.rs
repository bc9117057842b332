//! The one-line form of an edge: `a, x < 1 / x := 0`.
//!
//! The line has what the edge reads, then its guard after a comma, then its resets after a slash.
//! Exceptions to `_` are joined by `or`, as in `_ except a or b, x < 1`, because a comma would not
//! tell one more name from the start of the guard.

use super::cursor::{Cursor, in_quotes};
use crate::error::Result;
use crate::model::{Edge, Label};

/// The edge with its label, guard and resets replaced by those in `text`.
pub fn parse(text: &str, edge: &Edge) -> Result<Edge> {
    let mut cursor = Cursor::new(text);
    let label = label(&mut cursor)?;
    let guard = if cursor.eat(",") {
        refuse_comma_between_exceptions(&label, &cursor)?;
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
    let mut text = write_label(&edge.label);
    for constraint in &edge.guard {
        text += &format!(", {constraint}");
    }
    for (index, clock) in edge.resets.iter().enumerate() {
        text += &format!("{} {clock} := 0", if index == 0 { " /" } else { "," });
    }
    text
}

/// What an edge reads, without its guard and resets: `a`, `"door open"` or `_ except a or b`.
pub fn write_label(label: &Label) -> String {
    match label {
        Label::AnyBut(names) => {
            let names = names.iter().map(|name| write_excepted_name(name, '"'));
            format!("_ except {}", names.collect::<Vec<_>>().join(" or "))
        }
        _ if label.as_str().chars().all(is_bare) => label.as_str().to_owned(),
        _ => in_quotes(label.as_str(), '"'),
    }
}

/// Signs of comparison are not bare, so that a forgotten comma is an error and not an odd name.
fn is_bare(c: char) -> bool {
    !c.is_whitespace() && !matches!(c, ',' | '/' | '"' | '<' | '>' | '=' | '≤' | '≥')
}

fn label(cursor: &mut Cursor<'_>) -> Result<Label> {
    let label = match cursor.quoted(&['"'])? {
        Some(name) => Label::new(&name),
        None => match cursor.take_while(is_bare) {
            "" => {
                return Err(cursor.expected("an event name, `_` for any event, or `$` for the end"));
            }
            name => Label::new(name),
        },
    };
    let at = cursor.next_offset();
    if !eat_word(cursor, "except") {
        return Ok(label);
    }
    if label != Label::Any {
        return Err(cursor.invalid(at, "only `_`, which is any event, can have exceptions"));
    }
    let mut names = vec![excepted_name(cursor)?];
    while eat_word(cursor, "or") {
        names.push(excepted_name(cursor)?);
    }
    Ok(Label::any_but(names))
}

/// `_ except a, b` would otherwise get a puzzling complaint about the clock `b`.
fn refuse_comma_between_exceptions(label: &Label, after_comma: &Cursor<'_>) -> Result<()> {
    let mut ahead = after_comma.clone();
    let at = ahead.next_offset();
    if matches!(label, Label::AnyBut(_))
        && ahead.clone().guard().is_err()
        && excepted_name(&mut ahead).is_ok()
        && matches!(ahead.rest().chars().next(), None | Some(',' | '/'))
    {
        return Err(ahead.invalid(at, "join exceptions with `or`, as in `_ except a or b`"));
    }
    Ok(())
}

fn eat_word(cursor: &mut Cursor<'_>, word: &str) -> bool {
    cursor.clone().take_while(is_bare) == word && cursor.eat(word)
}

/// One name in a list of exceptions. It may be in single quotes, which need no escape in DOT.
pub(super) fn excepted_name(cursor: &mut Cursor<'_>) -> Result<String> {
    let at = cursor.next_offset();
    let name = match cursor.quoted(&['"', '\''])? {
        Some(name) => name,
        None => cursor.take_while(is_bare).to_owned(),
    };
    match name.as_str() {
        "" => Err(cursor.expected("the name of an event")),
        "_" | "$" => Err(cursor.invalid(at, format!("`{name}` is not the name of an event"))),
        _ => Ok(name),
    }
}

/// The text that [`excepted_name`] reads back as `name`, between two of `mark` if it needs quotes.
pub(super) fn write_excepted_name(name: &str, mark: char) -> String {
    if name.chars().all(is_bare) && !name.starts_with('\'') && name != "or" {
        name.to_owned()
    } else {
        in_quotes(name, mark)
    }
}
