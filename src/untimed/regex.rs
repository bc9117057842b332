//! A small syntax for regular patterns, read straight into the automaton of the reversed language.

use crate::error::{Error, Result};
use crate::pattern::expression::MAX_NESTING;
use crate::pattern::expression::fragment::{Builder, Fragment};
use crate::pattern::expression::graph::{Graph, Read};
use std::iter::Peekable;
use std::str::CharIndices;

/// A character, a class or `.`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Class {
    /// Both ends are included.
    pub ranges: Vec<(char, char)>,
    pub negated: bool,
    /// As it was written.
    pub text: String,
}

impl Class {
    pub(super) fn contains(&self, c: char) -> bool {
        let listed = (self.ranges.iter()).any(|&(first, last)| (first..=last).contains(&c));
        listed != self.negated
    }
}

enum Token {
    Class(Class),
    /// One of `( ) | * + ?`.
    Sign(char),
}

/// The reversed automaton, and the classes that it reads, sorted.
pub(super) fn parse(text: &str) -> Result<(Graph, Vec<Class>)> {
    let mut lexer = Lexer {
        text,
        chars: text.char_indices().peekable(),
    };
    let mut tokens = Vec::new();
    while let Some((at, c)) = lexer.chars.next() {
        tokens.push((at, lexer.token(at, c)?));
    }
    let mut classes: Vec<Class> = (tokens.iter())
        .filter_map(|(_, token)| match token {
            Token::Class(class) => Some(class.clone()),
            Token::Sign(_) => None,
        })
        .collect();
    classes.sort();
    classes.dedup();

    let mut parser = Parser {
        text,
        tokens: &tokens,
        classes: &classes,
        builder: Builder::default(),
    };
    let whole = parser.choice(0)?;
    if let Some((at, _)) = parser.tokens.first() {
        return Err(invalid(text, *at, "this `)` closes nothing"));
    }
    Ok((parser.builder.finish(whole)?, classes))
}

fn invalid(text: &str, at: usize, message: impl Into<String>) -> Error {
    Error::invalid(message).at_offset(text, at)
}

struct Lexer<'a> {
    text: &'a str,
    chars: Peekable<CharIndices<'a>>,
}

impl Lexer<'_> {
    fn eat(&mut self, wanted: char) -> bool {
        self.chars.next_if(|&(_, c)| c == wanted).is_some()
    }

    fn token(&mut self, at: usize, c: char) -> Result<Token> {
        let (negated, ranges) = match c {
            '(' | ')' | '|' | '*' | '+' | '?' => return Ok(Token::Sign(c)),
            '.' => (true, Vec::new()),
            '[' => (self.eat('^'), self.ranges(at)?),
            // Other tools give these a meaning, so reading them as plain would mislead.
            '^' | '$' | '{' | '}' | ']' => return Err(self.unsupported(at, c)),
            _ => (false, vec![self.plain(at, c).map(|c| (c, c))?]),
        };
        let end = self.chars.peek().map_or(self.text.len(), |&(end, _)| end);
        Ok(Token::Class(Class {
            ranges,
            negated,
            text: self.text[at..end].to_owned(),
        }))
    }

    fn unsupported(&self, at: usize, c: char) -> Error {
        let message = format!("`{c}` is no operator here; for the character, write `\\{c}`");
        invalid(self.text, at, message)
    }

    /// The character that `c` stands for, which is the next one if `c` is a backslash.
    fn plain(&mut self, at: usize, c: char) -> Result<char> {
        if c != '\\' {
            return Ok(c);
        }
        let escaped = self.chars.next().filter(|(_, c)| !c.is_alphanumeric());
        let message =
            "`\\` goes before a sign, as in `\\*`; for digits or letters write `[0-9]` or `[a-z]`";
        (escaped.map(|(_, c)| c)).ok_or_else(|| invalid(self.text, at, message))
    }

    /// The rest of the class that opened at `open`.
    fn ranges(&mut self, open: usize) -> Result<Vec<(char, char)>> {
        let mut ranges = Vec::new();
        while !self.eat(']') {
            let (at, first) = self.member(open)?;
            let mut last = first;
            let mut ahead = self.chars.clone().map(|(_, c)| c);
            if ahead.next() == Some('-') && ahead.next() != Some(']') {
                self.chars.next();
                last = self.member(open)?.1;
            }
            if last < first {
                return Err(invalid(self.text, at, "this range runs backwards"));
            }
            ranges.push((first, last));
        }
        if ranges.is_empty() {
            return Err(invalid(self.text, open, "this class is empty"));
        }
        Ok(ranges)
    }

    fn member(&mut self, open: usize) -> Result<(usize, char)> {
        match self.chars.next() {
            None => Err(invalid(self.text, open, "this `[` is never closed")),
            Some((at, '[')) => Err(self.unsupported(at, '[')),
            Some((at, c)) => Ok((at, self.plain(at, c)?)),
        }
    }
}

struct Parser<'a> {
    text: &'a str,
    tokens: &'a [(usize, Token)],
    classes: &'a [Class],
    builder: Builder,
}

impl Parser<'_> {
    /// Takes the next token if it is one of `signs`.
    fn sign(&mut self, signs: &str) -> Option<(usize, char)> {
        match self.tokens {
            [(at, Token::Sign(sign)), rest @ ..] if signs.contains(*sign) => {
                self.tokens = rest;
                Some((*at, *sign))
            }
            _ => None,
        }
    }

    fn choice(&mut self, depth: usize) -> Result<Fragment> {
        let mut all = Fragment::default();
        loop {
            let mut sequence = self.repeated(depth)?;
            while let [(_, Token::Class(_) | Token::Sign('(')), ..] = self.tokens {
                // What is written later is read earlier.
                let later = self.repeated(depth)?;
                sequence = self.builder.then(later, sequence)?;
            }
            all = all.or(sequence)?;
            if self.sign("|").is_none() {
                return Ok(all);
            }
        }
    }

    fn repeated(&mut self, depth: usize) -> Result<Fragment> {
        let body = self.item(depth)?;
        let repeated = match self.sign("*+?") {
            Some((_, '*')) => self.builder.repeat(body)?.optional(),
            Some((_, '+')) => self.builder.repeat(body)?,
            Some(_) => body.optional(),
            None => body,
        };
        if let Some((at, _)) = self.sign("*+?") {
            let message = "a repeat of a repeat needs parentheses, as in `(a+)?`";
            return Err(invalid(self.text, at, message));
        }
        Ok(repeated)
    }

    fn item(&mut self, depth: usize) -> Result<Fragment> {
        if let Some((at, _)) = self.sign("(") {
            if depth == MAX_NESTING {
                let error = Error::limit(format!("groups nest at most {MAX_NESTING} deep"));
                return Err(error.at_offset(self.text, at));
            }
            let group = self.choice(depth + 1)?;
            let closed = self.sign(")").map(|_| group);
            return closed.ok_or_else(|| invalid(self.text, at, "this `(` is never closed"));
        }
        let (at, found) = match self.tokens {
            [(_, Token::Class(class)), rest @ ..] => {
                self.tokens = rest;
                let index = self.classes.partition_point(|other| other < class);
                return Ok(Fragment::single(Read::Event(index)));
            }
            [(at, Token::Sign(sign)), ..] => (*at, format!("`{sign}`")),
            [] => (self.text.len(), "nothing".to_owned()),
        };
        let message = format!("expected a character, a class or `(`, found {found}");
        Err(invalid(self.text, at, message))
    }
}
