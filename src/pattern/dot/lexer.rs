//! DOT's tokens.

use crate::error::{Error, Result, quote};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A name or number without quotes, which may be a keyword.
    Bare,
    Quoted,
    Sign,
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    /// With quotes and escapes resolved.
    pub text: String,
    /// Where it starts in the source, in bytes.
    pub offset: usize,
}

impl Token {
    pub fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Bare | Kind::Quoted)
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
        let rest = self.skip_blanks()?;
        let offset = self.offset;
        let (kind, length) = match rest.chars().next() {
            None => (Kind::End, 0),
            Some('"') => {
                return Ok(Token {
                    kind: Kind::Quoted,
                    text: self.quoted(rest)?,
                    offset,
                });
            }
            Some('<') => {
                return Ok(Token {
                    kind: Kind::Quoted,
                    text: self.html(rest)?,
                    offset,
                });
            }
            Some('-') if rest.starts_with("->") || rest.starts_with("--") => (Kind::Sign, 2),
            Some('{' | '}' | '[' | ']' | '=' | ';' | ',' | ':') => (Kind::Sign, 1),
            Some(c) if c == '-' || is_bare(c) => {
                let tail = &rest[c.len_utf8()..];
                (
                    Kind::Bare,
                    c.len_utf8() + tail.find(|c| !is_bare(c)).unwrap_or(tail.len()),
                )
            }
            Some('“' | '”' | '„' | '‘' | '’' | '\'') => {
                return Err(self.error("DOT needs straight double quotes: \"…\""));
            }
            Some(c) => return Err(self.error(&format!("unexpected {}", quote(&c.to_string())))),
        };
        self.offset += length;
        Ok(Token {
            kind,
            text: rest[..length].to_owned(),
            offset,
        })
    }

    fn error(&self, message: &str) -> Error {
        Error::invalid(message).at_offset(self.source, self.offset)
    }

    fn skip_blanks(&mut self) -> Result<&'a str> {
        loop {
            let rest = self.source[self.offset..]
                .trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}');
            self.offset = self.source.len() - rest.len();
            if rest.starts_with("//") || rest.starts_with('#') {
                self.offset += rest.find(['\n', '\r']).unwrap_or(rest.len());
            } else if let Some(comment) = rest.strip_prefix("/*") {
                self.offset += comment
                    .find("*/")
                    .ok_or_else(|| self.error("this comment is never closed"))?
                    + 4;
            } else {
                return Ok(rest);
            }
        }
    }

    /// `\"` and `\\` are escapes, as in the labels that Graphviz draws; any other backslash is itself.
    fn quoted(&mut self, rest: &str) -> Result<String> {
        let mut text = String::new();
        let mut chars = rest.char_indices().skip(1).peekable();
        while let Some((at, c)) = chars.next() {
            match c {
                '"' => {
                    self.offset += at + 1;
                    return Ok(text);
                }
                '\\' => {
                    match chars.next_if(|&(_, next)| matches!(next, '"' | '\\' | '\n' | '\r')) {
                        Some((_, '\n')) => {}
                        Some((_, '\r')) => _ = chars.next_if(|&(_, next)| next == '\n'),
                        Some((_, escaped)) => text.push(escaped),
                        None => text.push(c),
                    }
                }
                _ => text.push(c),
            }
        }
        Err(self.error("this quote is never closed"))
    }

    /// `<…>` with balanced brackets, taken as plain text.
    fn html(&mut self, rest: &str) -> Result<String> {
        let mut depth = 0_usize;
        for (at, c) in rest.char_indices() {
            depth = depth + usize::from(c == '<') - usize::from(c == '>');
            if depth == 0 {
                self.offset += at + 1;
                return Ok(rest[1..at].to_owned());
            }
        }
        Err(self.error("this `<` is never closed; a guard goes in quotes, as in guard=\"x < 1\""))
    }
}

fn is_bare(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '.' | '$')
}
