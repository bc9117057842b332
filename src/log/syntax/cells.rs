//! A row of a table cut into cells.
//!
//! This differs from a CSV library in taking spaces around quotes, and in refusing a quote that
//! would swallow the rows below it.

use crate::error::{Error, Result};
use crate::log::limits;
use serde::{Deserialize, Serialize};
use std::borrow::Cow;

pub(crate) type Cells<'a> = Vec<Cow<'a, str>>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Separator {
    Tab,
    Semicolon,
    Bar,
    Comma,
    /// Any run of white space.
    Spaces,
}

impl Separator {
    /// From the one that is least likely to occur inside a cell.
    pub const ALL: [Separator; 5] = [
        Self::Tab,
        Self::Semicolon,
        Self::Bar,
        Self::Comma,
        Self::Spaces,
    ];

    pub fn byte(self) -> u8 {
        b"\t;|, "[self as usize]
    }

    pub fn in_words(self) -> &'static str {
        ["tabs", "semicolons", "bars", "commas", "spaces"][self as usize]
    }

    /// The cells of `row`, trimmed and unquoted.
    pub fn split(self, row: &str) -> Result<Cells<'_>> {
        let cells = match self {
            Separator::Spaces => words(row),
            // Editors turn tabs into spaces.
            Separator::Tab if !row.contains('\t') => words(row),
            _ => self.fields(row).ok_or_else(unclosed_quote)?,
        };
        if cells.len() > limits::COLUMNS && self != Separator::Spaces {
            return Err(too_many_columns());
        }
        Ok(cells)
    }

    /// Whether `line` ends inside quotes, given whether it begins inside them.
    pub fn ends_in_quotes(self, line: &str, mut quoted: bool) -> bool {
        if self == Separator::Spaces || !line.contains('"') {
            return quoted;
        }
        let mut rest = line;
        loop {
            if quoted {
                let Some(end) = closing_quote(rest) else {
                    return true;
                };
                rest = &rest[end + 1..];
            } else if let Some(inside) = self.opening_quote(rest) {
                (rest, quoted) = (inside, true);
                continue;
            }
            let Some((_, after)) = rest.split_once(char::from(self.byte())) else {
                return false;
            };
            (rest, quoted) = (after, false);
        }
    }

    fn opening_quote(self, field: &str) -> Option<&str> {
        field.trim_start_matches(' ').strip_prefix('"')
    }

    fn fields(self, row: &str) -> Option<Cells<'_>> {
        let (mut cells, mut rest) = (Vec::new(), row);
        loop {
            let inside = self.opening_quote(rest);
            let quoted = match inside {
                Some(inside) => Some(inside.split_at(closing_quote(inside)?)),
                None => None,
            };
            let from = quoted.map_or(0, |(_, after)| rest.len() - after.len() + 1);
            let end = rest.bytes().skip(from).position(|byte| byte == self.byte());
            let end = end.map_or(rest.len(), |end| from + end);
            cells.push(match quoted {
                Some((inside, _)) if trim(&rest[from..end]).is_empty() => unquote(inside),
                _ if rest[..end].contains('\n') => return None,
                _ => Cow::Borrowed(trim(&rest[..end])),
            });
            if end == rest.len() || cells.len() > limits::COLUMNS {
                return Some(cells);
            }
            rest = &rest[end + 1..];
        }
    }
}

fn words(row: &str) -> Cells<'_> {
    let (mut cells, mut rest) = (Vec::new(), trim(row));
    while !rest.is_empty() && cells.len() <= limits::COLUMNS {
        let quoted = rest.strip_prefix('"').and_then(|inside| {
            let (inside, after) = inside.split_at(closing_quote(inside)?);
            let ends = after[1..].chars().next().is_none_or(is_padding);
            ends.then(|| (unquote(inside), &after[1..]))
        });
        let (cell, after) = quoted.unwrap_or_else(|| {
            let (word, after) = rest.split_at(rest.find(is_padding).unwrap_or(rest.len()));
            (Cow::Borrowed(word), after)
        });
        if cells.len() >= 2 && rest.starts_with('#') && cell == "#" {
            break;
        }
        cells.push(cell);
        rest = after.trim_start_matches(is_padding);
    }
    cells
}

/// The offset of the first quote that is not doubled.
fn closing_quote(inside: &str) -> Option<usize> {
    let mut from = 0;
    loop {
        let at = from + inside[from..].find('"')?;
        if !inside[at + 1..].starts_with('"') {
            return Some(at);
        }
        from = at + 2;
    }
}

fn unquote(inside: &str) -> Cow<'_, str> {
    match trim(inside) {
        text if text.contains('"') => Cow::Owned(text.replace("\"\"", "\"")),
        text => Cow::Borrowed(text),
    }
}

pub(crate) fn unclosed_quote() -> Error {
    Error::invalid("a quote opens in this row and is not closed at the end of a cell")
}

pub(crate) fn too_many_columns() -> Error {
    Error::limit(format!("the row has more than {} columns", limits::COLUMNS))
}

/// White space, and the invisible characters that exports and joined files leave behind.
fn is_padding(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\0' | '\u{1a}' | '\u{200b}' | '\u{feff}')
}

pub(crate) fn trim(text: &str) -> &str {
    text.trim_matches(is_padding)
}

/// How many cells there are up to the last that is not empty.
pub(crate) fn width(cells: &[impl AsRef<str>]) -> usize {
    let last = cells.iter().rposition(|cell| !cell.as_ref().is_empty());
    last.map_or(0, |last| last + 1)
}

/// The cell in `column`, which is empty if the row is shorter.
pub(crate) fn cell(cells: &[impl AsRef<str>], column: usize) -> &str {
    cells.get(column).map_or("", AsRef::as_ref)
}

/// The cells in `columns` as one text.
pub(crate) fn join<'a>(cells: &'a [impl AsRef<str>], columns: &[usize]) -> Cow<'a, str> {
    match columns {
        &[column] => Cow::Borrowed(cell(cells, column)),
        _ => {
            let parts: Vec<&str> = columns.iter().map(|&column| cell(cells, column)).collect();
            Cow::Owned(parts.join(" "))
        }
    }
}

/// Whether a line holds nothing: only separators, a ruled line or a code fence.
pub(crate) fn is_blank(line: &str) -> bool {
    let empty = |c| is_padding(c) || ",;|\"-=+:".contains(c);
    line.chars().all(empty) || line.starts_with("```")
}

/// The text of a line that is a comment.
pub(crate) fn comment(line: &str, separator: Separator) -> Option<&str> {
    // What a spreadsheet leaves in place of a value must be refused, not skipped.
    const FAULTS: [&str; 7] = ["N/A", "DIV/0!", "VALUE!", "REF!", "NAME?", "NUM!", "NULL!"];
    let line = line.trim_start_matches(is_padding);
    match line.strip_prefix('#') {
        Some(rest) if FAULTS.iter().any(|fault| rest.starts_with(fault)) => None,
        Some(rest) => Some(rest),
        None if line.starts_with(';') && separator != Separator::Semicolon => Some(&line[1..]),
        None => line.strip_prefix("//"),
    }
}
