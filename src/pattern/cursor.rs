//! A position in a short text, with readers for what guards, edge labels and expressions have in
//! common: signs, quoted names, and constants with their units.

use super::units::Unit;
use crate::error::{Error, Result, quote};
use crate::model::Time;

/// A constant as it was written.
#[derive(Clone, Copy)]
pub(super) struct Constant {
    /// In seconds if it had a unit.
    pub value: Time,
    pub has_unit: bool,
    pub offset: usize,
}

/// White space between tokens is skipped, and errors are placed within the text.
#[derive(Clone)]
pub(super) struct Cursor<'a> {
    text: &'a str,
    /// How far the text has been read, in bytes.
    pub(super) offset: usize,
    /// Whether a constant read so far had a unit.
    pub(super) saw_unit: bool,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Cursor {
            text,
            offset: 0,
            saw_unit: false,
        }
    }

    /// What is left, including any white space before it.
    pub(super) fn adjacent(&self) -> &'a str {
        &self.text[self.offset..]
    }

    /// Skips white space, and returns what is left.
    pub(super) fn rest(&mut self) -> &'a str {
        let rest = self.adjacent().trim_start();
        self.offset = self.text.len() - rest.len();
        rest
    }

    /// Skips white space, and returns the offset of the next token.
    pub(super) fn next_offset(&mut self) -> usize {
        self.rest();
        self.offset
    }

    /// Takes `token` if it comes next.
    pub(super) fn eat(&mut self, token: &str) -> bool {
        let found = self.rest().starts_with(token);
        self.offset += if found { token.len() } else { 0 };
        found
    }

    pub(super) fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !keep(c)).unwrap_or(rest.len())];
        self.offset += taken.len();
        taken
    }

    pub(super) fn error_at(&self, offset: usize, error: Error) -> Error {
        error.at_offset(self.text, offset)
    }

    pub(super) fn invalid(&self, offset: usize, message: impl Into<String>) -> Error {
        self.error_at(offset, Error::invalid(message))
    }

    pub(super) fn expected(&mut self, what: &str) -> Error {
        let found = match self.rest() {
            "" => "nothing".to_owned(),
            rest => quote(rest),
        };
        self.invalid(self.offset, format!("expected {what}, found {found}"))
    }

    /// Fails unless the whole text has been read. `expected` is what else could have come.
    pub(super) fn finish(&mut self, expected: &str) -> Result<()> {
        if self.rest().is_empty() {
            Ok(())
        } else {
            Err(self.expected(expected))
        }
    }

    /// A name between two of one of `marks`, if one comes next. A backslash escapes that mark and
    /// itself, and is otherwise part of the name.
    pub(super) fn quoted(&mut self, marks: &[char]) -> Result<Option<String>> {
        let mut chars = self.rest().char_indices().peekable();
        let Some((_, mark)) = chars.next_if(|(_, c)| marks.contains(c)) else {
            return Ok(None);
        };
        let mut name = String::new();
        while let Some((at, c)) = chars.next() {
            if c == mark && name.is_empty() {
                return Err(self.invalid(self.offset, "the event name is empty"));
            } else if c == mark {
                self.offset += at + mark.len_utf8();
                return Ok(Some(name));
            }
            let escaped = chars.next_if(|&(_, next)| c == '\\' && (next == mark || next == c));
            name.push(escaped.map_or(c, |(_, next)| next));
        }
        Err(self.invalid(self.offset, "this quote is never closed"))
    }

    /// The characters to `keep`, which must begin as a number without a sign does.
    pub(super) fn number(&mut self, keep: impl Fn(char) -> bool) -> Result<&'a str> {
        if !self.rest().starts_with(starts_number) {
            return Err(self.expected("a number that is 0 or more"));
        }
        Ok(self.take_while(keep))
    }

    /// A decimal that is 0 or more, such as `0.25` or `1e-3`. With a unit after it, as in `500 ms`
    /// or `2min`, it is converted to seconds.
    pub(super) fn constant(&mut self) -> Result<Constant> {
        let at = self.next_offset();
        let written = self.number(|c| c.is_alphanumeric() || ".-+".contains(c))?;
        let number = written.trim_end_matches(char::is_alphabetic);
        self.offset = at + number.len();

        let mut ahead = self.clone();
        let word = ahead.take_while(char::is_alphanumeric);
        let unit = Unit::named(word);
        let value = if let Some(unit) = unit {
            (self.offset, self.saw_unit) = (ahead.offset, true);
            unit.seconds(number)
        } else if number.len() < written.len() {
            let message = format!("{} is not a unit: use {}", quote(word), Unit::LIST);
            return Err(self.invalid(self.offset, message));
        } else {
            plain_constant(number)
        };
        Ok(Constant {
            value: value.map_err(|error| self.error_at(at, error))?,
            has_unit: unit.is_some(),
            offset: at,
        })
    }

    /// Refuses a range such as `[1, 2 min]`, whose bare bound looks like minutes but would be seconds.
    pub(super) fn check_units(&self, one: Constant, other: Constant) -> Result<()> {
        let bare = if one.has_unit { other } else { one };
        if one.has_unit != other.has_unit && bare.value != Time::ZERO {
            return Err(self.invalid(
                bare.offset,
                "the other bound has a unit, so this one needs one too",
            ));
        }
        Ok(())
    }
}

/// The value of a constant that has no unit.
pub(super) fn plain_constant(number: &str) -> Result<Time> {
    let (constant, most) = (number.parse()?, Time::MAX_CONSTANT);
    if constant > most {
        let number = quote(number);
        return Err(Error::limit(format!(
            "{number} is too large: a constant is at most {most}"
        )));
    }
    Ok(constant)
}

pub(super) fn starts_number(c: char) -> bool {
    c.is_ascii_digit() || c == '.'
}

/// The text that [`Cursor::quoted`] reads back as `name`.
pub(super) fn in_quotes(name: &str, mark: char) -> String {
    let escaped = (name.replace('\\', "\\\\")).replace(mark, &format!("\\{mark}"));
    format!("{mark}{escaped}{mark}")
}
