//! A sentence as tokens. A bare word is not yet a name, a number or a unit: only its place in the
//! sentence tells, so that events may be called `404` or `d`.

use super::forms::KEYWORDS;
use crate::error::{Error, Result};
use std::ops::Range;

const PLUS_MINUS: [&str; 3] = ["±", "+-", "+/-"];
/// Opening and closing quotes, with those that word processors make of them.
const QUOTES: [(char, char); 4] = [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’')];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Keyword(&'static str),
    Bare,
    Quoted,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    /// Without its quotes.
    pub text: String,
    pub span: Range<usize>,
}

/// The tokens of `line`, up to its comment. A full stop at the end is left out.
pub(super) fn tokens(line: &str) -> Result<Vec<Token>> {
    let (mut tokens, mut rest) = (Vec::new(), line.trim_start());
    while !rest.is_empty() && !rest.starts_with('#') {
        let start = line.len() - rest.len();
        let (kind, text, length) = token(rest).map_err(|error| error.at_offset(line, start))?;
        let span = start..start + length;
        tokens.push(Token { kind, text, span });
        rest = rest[length..].trim_start();
    }
    if let Some(mut last) =
        tokens.pop_if(|last| last.kind == Kind::Bare && last.text.ends_with('.'))
    {
        last.text.pop();
        (last.kind, last.span.end) = (kind_of(&last.text), last.span.end - 1);
        tokens.extend((!last.text.is_empty()).then_some(last));
    }
    Ok(tokens)
}

/// The kind, the text and the length of the token with which `rest` begins.
fn token(rest: &str) -> Result<(Kind, String, usize)> {
    if let Some(sign) = PLUS_MINUS.iter().find(|sign| rest.starts_with(**sign)) {
        return Ok((Kind::Keyword("±"), "±".to_owned(), sign.len()));
    } else if rest.starts_with(',') {
        return Ok((Kind::Keyword(","), ",".to_owned(), 1));
    } else if let Some(&(open, close)) = QUOTES.iter().find(|(open, _)| rest.starts_with(*open)) {
        let (text, length) = quoted(&rest[open.len_utf8()..], close)?;
        return Ok((Kind::Quoted, text, open.len_utf8() + length));
    }
    let ends_word = |&(at, c): &(usize, char)| {
        let is_sign = PLUS_MINUS.iter().any(|sign| rest[at..].starts_with(sign));
        c.is_whitespace() || c == ',' || c == '"' || is_sign
    };
    let length = rest.char_indices().find(ends_word);
    let word = &rest[..length.map_or(rest.len(), |(at, _)| at)];
    Ok((kind_of(word), word.to_owned(), word.len()))
}

fn kind_of(word: &str) -> Kind {
    let keyword = KEYWORDS.iter().find(|own| own.eq_ignore_ascii_case(word));
    keyword.map_or(Kind::Bare, |keyword| Kind::Keyword(keyword))
}

/// The text before the closing quote, and the length with that quote. A backslash escapes the
/// quote, and itself.
fn quoted(rest: &str, close: char) -> Result<(String, usize)> {
    let (mut text, mut chars) = (String::new(), rest.char_indices().peekable());
    while let Some((at, c)) = chars.next() {
        if c == close {
            return Ok((text, at + c.len_utf8()));
        }
        let escaped = chars.next_if(|&(_, next)| c == '\\' && (next == close || next == '\\'));
        text.push(escaped.map_or(c, |(_, next)| next));
    }
    Err(Error::invalid("this quote is never closed"))
}

/// Whether a name needs no quotes.
pub(super) fn is_bare(name: &str) -> bool {
    let is_plain = |c: char| c.is_alphanumeric() || "_-.:/#@".contains(c);
    name.starts_with(|c: char| c.is_alphanumeric() || "_/@".contains(c))
        && name.chars().all(is_plain)
        && !name.ends_with('.')
        && kind_of(name) == Kind::Bare
}

/// A name as a sentence writes it: in quotes if it needs them.
pub fn write_name(name: &str) -> String {
    if is_bare(name) {
        name.to_owned()
    } else {
        format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\""))
    }
}
