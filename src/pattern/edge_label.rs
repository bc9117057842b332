//! The one-line form of an edge: `a, x < 1 / x := 0`.
//!
//! The line has what the edge reads, then its guard after a comma, then its resets after a slash.
//! That is how it is written. People also leave the comma out, join comparisons with `and`, put
//! `x := 0` among them, and write `a|b` for two edges, so all of that is read too.
//!
//! Exceptions to `_` are joined by `or`, as in `_ except a or b, x < 1`, because a comma would not
//! tell one more name from the start of the guard.

use super::cursor::{Cursor, in_quotes, starts_number};
use super::guard::without_repeats;
use crate::error::{Error, Result};
use crate::model::{Edge, Label};

/// The events in `a|b|…`, each of which gets a copy of the guard.
const MAX_ALTERNATIVES: usize = 100;

/// One edge for each event in `text`, with the ends of `edge`. The first also has its bend.
/// A text that begins with a guard or a reset keeps the event of `edge`.
pub fn parse_edges(text: &str, edge: &Edge) -> Result<Vec<Edge>> {
    let mut cursor = Cursor::new(text);
    let labels = if starts_clause(&cursor) {
        vec![edge.label.clone()]
    } else {
        labels(&mut cursor)?
    };
    let mut model = Edge::new(edge.from, edge.to, Label::Any);
    clauses(&mut cursor, &mut model)?;
    let mut edges: Vec<Edge> = (labels.into_iter())
        .map(|label| Edge {
            label,
            ..model.clone()
        })
        .collect();
    edges[0].bend = edge.bend;
    Ok(edges)
}

/// As [`parse_edges`], for a text that must be one edge.
pub fn parse(text: &str, edge: &Edge) -> Result<Edge> {
    let several =
        || Error::invalid("one edge reads one event; a name with `|` goes in quotes").at(1, 1);
    let [edge] = <[Edge; 1]>::try_from(parse_edges(text, edge)?).map_err(|_| several())?;
    Ok(edge)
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
    !c.is_whitespace() && !matches!(c, ',' | '/' | '|' | '"' | '<' | '>' | '=' | '≤' | '≥')
}

/// Whether a comparison or a reset comes next.
fn starts_clause(cursor: &Cursor<'_>) -> bool {
    let mut ahead = cursor.clone();
    let has_operand = if ahead.rest().starts_with(starts_number) {
        ahead.constant().is_ok()
    } else {
        ahead.clock().is_ok()
    };
    has_operand && (ahead.eat(":=") || ahead.relation().is_some())
}

fn labels(cursor: &mut Cursor<'_>) -> Result<Vec<Label>> {
    let mut labels = vec![label(cursor)?];
    while eat_or(cursor) {
        if labels.len() == MAX_ALTERNATIVES {
            let error = Error::limit(format!("a label has at most {MAX_ALTERNATIVES} events"));
            return Err(cursor.error_at(cursor.offset, error));
        }
        labels.push(label(cursor)?);
    }
    refuse_comma_between_names(cursor, &labels)?;
    Ok(without_repeats(labels))
}

fn label(cursor: &mut Cursor<'_>) -> Result<Label> {
    let label = match name(cursor, &['"'])?.as_str() {
        "" => return Err(cursor.expected("an event name, `_` for any event, or `$` for the end")),
        name => Label::new(name),
    };
    let at = cursor.next_offset();
    if starts_clause(cursor) || !eat_word(cursor, "except") {
        return Ok(label);
    }
    if label != Label::Any {
        return Err(cursor.invalid(at, "only `_`, which is any event, can have exceptions"));
    }
    let mut names = vec![excepted_name(cursor)?];
    while eat_or(cursor) {
        names.push(excepted_name(cursor)?);
    }
    Ok(Label::any_but(names))
}

/// A name that is bare, or between two of one of `marks`. It is empty if there is none.
fn name(cursor: &mut Cursor<'_>, marks: &[char]) -> Result<String> {
    if let Some(name) = cursor.quoted(marks)? {
        return Ok(name);
    }
    let name = cursor.take_while(is_bare);
    // In `a; x < 1` and `a: x < 1` the sign divides, though it could be part of a name.
    let divided = name
        .strip_suffix([';', ':'])
        .filter(|_| starts_clause(cursor));
    Ok(divided.unwrap_or(name).to_owned())
}

/// `a, b` would otherwise get a puzzling complaint about the clock `b`.
fn refuse_comma_between_names(cursor: &Cursor<'_>, labels: &[Label]) -> Result<()> {
    let mut ahead = cursor.clone();
    let at = ahead.next_offset();
    if ahead.eat(",")
        && ahead.clone().guard().is_err()
        && excepted_name(&mut ahead).is_ok()
        && matches!(ahead.rest().chars().next(), None | Some(',' | '/'))
    {
        let message = match labels.last() {
            Some(Label::AnyBut(_)) => "join exceptions with `or`, as in `_ except a or b`",
            _ => "join events with `|`, as in `a|b`, or give a comparison, as in `a, x < 1`",
        };
        return Err(ahead.invalid(at, message));
    }
    Ok(())
}

/// The rest of the line: comparisons and resets in any order, and after a `/` only resets.
fn clauses(cursor: &mut Cursor<'_>, edge: &mut Edge) -> Result<()> {
    let mut closer = None;
    let mut is_wanted =
        cursor.eat(",") && !cursor.rest().is_empty() && !cursor.rest().starts_with('/');
    loop {
        if closer.is_none() {
            closer = [("{", "}"), ("[", "]")]
                .into_iter()
                .find(|(opener, _)| cursor.eat(opener))
                .map(|pair| pair.1);
            is_wanted = closer.map_or(is_wanted, |closer| !cursor.rest().starts_with(closer));
        }
        if is_wanted || starts_clause(cursor) {
            let mut ahead = cursor.clone();
            if ahead.clock().is_ok() && ahead.eat(":=") {
                edge.resets.push(cursor.reset()?);
            } else {
                cursor.comparison(&mut edge.guard)?;
            }
        } else if let Some(wanted) = closer.take() {
            if !cursor.eat(wanted) {
                return Err(cursor.expected(&format!("`,` or `{wanted}`")));
            }
        } else {
            break;
        }
        cursor.refuse_disjunction()?;
        is_wanted = cursor.conjunction() || cursor.eat(";");
    }
    let has_slash = cursor.eat("/");
    if has_slash {
        edge.resets.extend(cursor.resets()?);
    }
    edge.resets = without_repeats(std::mem::take(&mut edge.resets));
    cursor.finish(match (has_slash, edge.guard.is_empty() && edge.resets.is_empty()) {
        (true, _) => "`,` and another clock",
        (false, true) => "a guard such as `x < 1` or a reset such as `x := 0` (a name with spaces or signs goes in quotes)",
        (false, false) => "another comparison or a reset",
    })
}

fn eat_or(cursor: &mut Cursor<'_>) -> bool {
    cursor.eat("|") || (!starts_clause(cursor) && eat_word(cursor, "or"))
}

fn eat_word(cursor: &mut Cursor<'_>, word: &str) -> bool {
    cursor.clone().take_while(is_bare) == word && cursor.eat(word)
}

/// One name in a list of exceptions. It may be in single quotes, which need no escape in DOT.
pub(super) fn excepted_name(cursor: &mut Cursor<'_>) -> Result<String> {
    let at = cursor.next_offset();
    let name = name(cursor, &['"', '\''])?;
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
