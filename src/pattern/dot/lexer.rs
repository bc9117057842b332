//! DOT's tokens: names, which may be bare, quoted or HTML, and signs.

use crate::error::{Error, Result, quote};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A name or number without quotes, which may be a keyword.
    Bare,
    Quoted,
    /// Text between `<` and `>`.
    Html,
    /// Strings joined by `+`. The reader makes these.
    Joined,
    Sign,
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    /// With quotes and escapes resolved.
    pub text: String,
    /// Its bytes in the source.
    pub span: Range<usize>,
    /// Whether it has one of `\n`, `\l` and `\r`, which Graphviz draws as a line break.
    pub has_line_escape: bool,
}

impl Token {
    pub fn is_name(&self) -> bool {
        !matches!(self.kind, Kind::Sign | Kind::End)
    }

    pub fn is_string(&self) -> bool {
        self.is_name() && self.kind != Kind::Bare
    }

    pub fn is_sign(&self, sign: &str) -> bool {
        self.kind == Kind::Sign && self.text == sign
    }

    pub fn is_keyword(&self, keyword: &str) -> bool {
        self.kind == Kind::Bare && self.text.eq_ignore_ascii_case(keyword)
    }
}

pub(super) struct Lexer<'a> {
    source: &'a str,
    offset: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(source: &'a str) -> Self {
        Lexer { source, offset: 0 }
    }

    pub fn next_token(&mut self) -> Result<Token> {
        while self.comment()?.is_some() {}
        let rest = &self.source[self.offset..];
        let (kind, length) = match rest.chars().next() {
            None => (Kind::End, 0),
            Some('"') => return self.quoted(rest),
            Some('<') => return self.html(rest),
            Some('-') if rest.starts_with("->") || rest.starts_with("--") => (Kind::Sign, 2),
            Some('{' | '}' | '[' | ']' | '=' | ';' | ',' | ':' | '+') => (Kind::Sign, 1),
            Some('“' | '”' | '„' | '‘' | '’' | '\'') => {
                return Err(self.error("DOT needs straight double quotes: \"…\""));
            }
            Some(c) if c == '-' || is_bare(c) => {
                let tail = &rest[c.len_utf8()..];
                let more = tail.find(|c| !is_bare(c)).unwrap_or(tail.len());
                (Kind::Bare, c.len_utf8() + more)
            }
            Some(c) => return Err(self.error(&format!("unexpected {}", quote(&c.to_string())))),
        };
        Ok(self.take(kind, length, rest[..length].to_owned()))
    }

    /// Skips white space, and takes a comment if one comes next.
    pub fn comment(&mut self) -> Result<Option<Range<usize>>> {
        let rest = self.source[self.offset..].trim_start_matches(is_blank);
        let start = self.source.len() - rest.len();
        self.offset = start;
        if rest.starts_with("//") || rest.starts_with('#') {
            self.offset += rest.find(['\n', '\r']).unwrap_or(rest.len());
        } else if let Some(inside) = rest.strip_prefix("/*") {
            let length = inside.find("*/");
            self.offset += length.ok_or_else(|| self.error("this comment is never closed"))? + 4;
        }
        Ok((start < self.offset).then_some(start..self.offset))
    }

    fn take(&mut self, kind: Kind, length: usize, text: String) -> Token {
        self.offset += length;
        Token {
            kind,
            text,
            span: self.offset - length..self.offset,
            has_line_escape: false,
        }
    }

    fn error(&self, message: &str) -> Error {
        Error::invalid(message).at_offset(self.source, self.offset)
    }

    /// `\"` and `\\` are escapes, as in the labels that Graphviz draws, and a backslash at the end of
    /// a line joins it to the next. Any other backslash is itself.
    fn quoted(&mut self, rest: &str) -> Result<Token> {
        let (mut text, mut has_line_escape) = (String::new(), false);
        let mut chars = rest.char_indices().skip(1).peekable();
        while let Some((at, c)) = chars.next() {
            if c == '"' {
                return Ok(Token {
                    has_line_escape,
                    ..self.take(Kind::Quoted, at + 1, text)
                });
            }
            let escapes = |next| c == '\\' && matches!(next, '"' | '\\' | '\n' | '\r');
            match chars.next_if(|&(_, next)| escapes(next)) {
                Some((_, '\n')) => {}
                Some((_, '\r')) => _ = chars.next_if(|&(_, next)| next == '\n'),
                Some((_, escaped)) => text.push(escaped),
                None => {
                    has_line_escape |= c == '\\' && rest[at + 1..].starts_with(['n', 'l', 'r']);
                    text.push(c);
                }
            }
        }
        Err(self.error("this quote is never closed"))
    }

    /// `<…>` with balanced brackets.
    fn html(&mut self, rest: &str) -> Result<Token> {
        let mut depth = 0_usize;
        for (at, c) in rest.char_indices() {
            depth = depth + usize::from(c == '<') - usize::from(c == '>');
            if depth == 0 {
                return Ok(self.take(Kind::Html, at + 1, rest[1..at].to_owned()));
            }
        }
        Err(self.error("this `<` is never closed; a guard goes in quotes, as in guard=\"x < 1\""))
    }
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}

/// Graphviz takes every character beyond ASCII for a letter, so `q′` needs no quotes.
pub(super) fn is_bare(c: char) -> bool {
    c.is_ascii_alphanumeric() || matches!(c, '_' | '.' | '$') || !(c.is_ascii() || is_blank(c))
}
