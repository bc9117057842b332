//! The text of an expression as tokens. A whole `%` interval is one token.

use super::MAX_NAME_LENGTH;
use super::graph::Read;
use crate::error::{Error, Result, quote};
use crate::model::{Bound, Interval};
use crate::pattern::cursor::Cursor;
use std::collections::HashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Token {
    Read(Read),
    Within(Interval),
    /// One of `( ) * + & |`.
    Sign(char),
}

/// A token and its byte offset.
pub(super) type Placed = (Token, usize);

/// The tokens, and the event names that they refer to by index, and whether a bound had a unit.
pub(super) fn tokens(text: &str) -> Result<(Vec<Placed>, Vec<String>, bool)> {
    let mut cursor = Cursor::new(text);
    let (mut tokens, mut names, mut indexes) = (Vec::new(), Vec::new(), HashMap::new());
    let mut event = |name: String| {
        let index = indexes.entry(name).or_insert_with_key(|name| {
            names.push(name.clone());
            names.len() - 1
        });
        Token::Read(Read::Event(*index))
    };
    while let Some(c) = cursor.rest().chars().next() {
        let at = cursor.offset;
        let refuse = |error: Error| error.at_offset(text, at);
        cursor.offset += c.len_utf8();
        let token = match c {
            '(' | ')' | '*' | '+' | '&' | '|' => Token::Sign(c),
            '_' => Token::Read(Read::Any),
            '$' => Token::Read(Read::End),
            '%' => Token::Within(interval(&mut cursor)?),
            '"' | '\'' => {
                let (name, length) = quoted(&text[cursor.offset..], c)
                    .ok_or_else(|| refuse(Error::invalid("this quote is never closed")))?;
                check_name(&name).map_err(refuse)?;
                cursor.offset += length;
                event(name)
            }
            _ if c.is_alphabetic() => event(c.to_string()),
            _ => return Err(refuse(stray(c))),
        };
        tokens.push((token, at));
    }
    Ok((tokens, names, cursor.saw_unit))
}

/// The name that `rest` holds up to the closing `mark`, and the bytes that it takes with that mark.
pub(super) fn quoted(rest: &str, mark: char) -> Option<(String, usize)> {
    let mut name = String::new();
    let mut escaped = false;
    for (at, c) in rest.char_indices() {
        if escaped && c != mark && c != '\\' {
            name.push('\\');
        }
        if c == mark && !escaped {
            return Some((name, at + 1));
        }
        escaped = c == '\\' && !escaped;
        if !escaped {
            name.push(c);
        }
    }
    None
}

fn check_name(name: &str) -> Result<()> {
    match name {
        "" => Err(Error::invalid("the event name is empty")),
        "_" | "$" => Err(Error::invalid(format!(
            "`{name}` cannot be the name of an event; without quotes it is an operator"
        ))),
        _ if name.contains(['\n', '\r']) => {
            Err(Error::invalid("this quote is not closed on its line"))
        }
        _ if name.chars().count() > MAX_NAME_LENGTH => Err(Error::limit(format!(
            "an event name has at most {MAX_NAME_LENGTH} characters"
        ))),
        _ => Ok(()),
    }
}

fn stray(c: char) -> Error {
    let advice = match c {
        '.' => "any event is `_`, and a name with a dot goes in quotes",
        '?' => "write the alternatives out, as in `ab|a`",
        '[' | ']' | '<' | '>' | '=' => "a time bound follows `%`, as in `a%[1,2]` or `a%(<1)`",
        '“' | '”' | '‘' | '’' => "use straight quotes, as in `\"door\"`",
        _ => "an event is one letter, or a name in quotes such as `\"e1\"`",
    };
    Error::invalid(format!(
        "{} has no meaning here: {advice}",
        quote(&c.to_string())
    ))
}

fn interval(cursor: &mut Cursor<'_>) -> Result<Interval> {
    let closed = cursor.rest().starts_with('[');
    let at = cursor.offset;
    if !cursor.eat("[") && !cursor.eat("(") {
        return Err(cursor.expected("an interval, such as `(1,2]` or `(<1)`"));
    }
    let interval = if !closed && let Some(interval) = comparison(cursor)? {
        interval
    } else {
        range(cursor, closed)?
    };
    if interval.is_empty() {
        let message = "no duration lies in this interval";
        return Err(cursor.error_at(at, Error::invalid(message)));
    }
    Ok(interval)
}

/// The rest of `(<1)` and its like, if that is what follows.
fn comparison(cursor: &mut Cursor<'_>) -> Result<Option<Interval>> {
    let signs = ["<=", "≤", "<", ">=", "≥", ">", "==", "="];
    let Some(sign) = signs.into_iter().find(|sign| cursor.eat(sign)) else {
        return Ok(None);
    };
    let bound = Bound {
        time: cursor.constant()?.value,
        closed: !matches!(sign, "<" | ">"),
    };
    if !cursor.eat(")") {
        return Err(cursor.expected("`)`"));
    }
    Ok(Some(match sign {
        "<=" | "≤" | "<" => Interval::new(Interval::NON_NEGATIVE.lower(), Some(bound)),
        ">=" | "≥" | ">" => Interval::new(bound, None),
        _ => Interval::point(bound.time),
    }))
}

/// The rest of `(1,2]` and its like.
fn range(cursor: &mut Cursor<'_>, closed: bool) -> Result<Interval> {
    let time = cursor.constant()?.value;
    let lower = Bound { time, closed };
    if !cursor.eat(",") {
        return Err(cursor.expected("`,` and an upper bound"));
    }
    let upper = if cursor.eat("inf") || cursor.eat("∞") {
        None
    } else {
        Some(cursor.constant()?.value)
    };
    let closed = cursor.eat("]");
    if !closed && !cursor.eat(")") {
        return Err(cursor.expected("`)` or `]`"));
    }
    Ok(Interval::new(
        lower,
        upper.map(|time| Bound { time, closed }),
    ))
}
