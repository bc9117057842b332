//! The grammar. It builds the automaton as it reads, so only parentheses use the stack.

use super::MAX_NESTING;
use super::fragment::{Builder, Fragment};
use super::graph::{Graph, Read};
use super::lexer::{Placed, Token};
use crate::error::{Error, Result};

pub(super) fn parse(text: &str, tokens: &[Placed]) -> Result<Graph> {
    let mut parser = Parser {
        text,
        tokens,
        builder: Builder::default(),
    };
    let whole = parser.alternatives(0)?;
    if parser.peek().is_some() {
        return Err(parser.invalid(parser.offset(), "this `)` closes nothing"));
    }
    (parser.builder.finish(whole.fragment)).map_err(|error| error.at(1, 1))
}

/// Whether the words of a part end in `$`.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ends {
    Never,
    Sometimes,
    Always,
}

struct Part {
    fragment: Fragment,
    ends: Ends,
}

struct Parser<'a> {
    text: &'a str,
    tokens: &'a [Placed],
    builder: Builder,
}

impl Parser<'_> {
    fn peek(&self) -> Option<Token> {
        self.tokens.first().map(|&(token, _)| token)
    }

    fn offset(&self) -> usize {
        self.tokens.first().map_or(self.text.len(), |&(_, at)| at)
    }

    /// Takes the next token if it is `wanted`.
    fn take(&mut self, wanted: impl Fn(Token) -> bool) -> Option<Placed> {
        let (&first, rest) = self.tokens.split_first()?;
        wanted(first.0).then(|| {
            self.tokens = rest;
            first
        })
    }

    fn sign(&mut self, sign: char) -> Option<usize> {
        self.take(|token| token == Token::Sign(sign))
            .map(|(_, at)| at)
    }

    fn invalid(&self, at: usize, message: impl Into<String>) -> Error {
        Error::invalid(message).at_offset(self.text, at)
    }

    /// The part that an operator at `at` built, or its refusal placed there.
    fn part(&self, built: Result<Fragment>, ends: Ends, at: usize) -> Result<Part> {
        let fragment = built.map_err(|error| error.at_offset(self.text, at))?;
        Ok(Part { fragment, ends })
    }

    fn alternatives(&mut self, depth: usize) -> Result<Part> {
        let mut left = self.intersection(depth)?;
        while let Some(at) = self.sign('|') {
            let right = self.intersection(depth)?;
            let ends = if left.ends == right.ends {
                left.ends
            } else {
                Ends::Sometimes
            };
            left = self.part(left.fragment.or(right.fragment), ends, at)?;
        }
        Ok(left)
    }

    fn intersection(&mut self, depth: usize) -> Result<Part> {
        let mut left = self.sequence(depth)?;
        while let Some(at) = self.sign('&') {
            let right = self.sequence(depth)?;
            if left.ends != right.ends || left.ends == Ends::Sometimes {
                let message = "both sides of `&` must end in `$`, or neither: write `(… & …)$`";
                return Err(self.invalid(at, message));
            }
            let built = self.builder.both(left.fragment, right.fragment);
            left = self.part(built, right.ends, at)?;
        }
        Ok(left)
    }

    fn sequence(&mut self, depth: usize) -> Result<Part> {
        let mut left = self.postfixed(depth)?;
        while let Some(Token::Read(_) | Token::Sign('(')) = self.peek() {
            let at = self.offset();
            if left.ends != Ends::Never {
                return Err(self.invalid(at, "nothing can follow `$`, which ends the match"));
            }
            let right = self.postfixed(depth)?;
            let built = self.builder.then(left.fragment, right.fragment);
            left = self.part(built, right.ends, at)?;
        }
        Ok(left)
    }

    fn postfixed(&mut self, depth: usize) -> Result<Part> {
        let mut part = self.atom(depth)?;
        let postfix = |token| matches!(token, Token::Within(_) | Token::Sign('*' | '+'));
        while let Some((token, at)) = self.take(postfix) {
            let built = match token {
                Token::Within(interval) => self.builder.within(part.fragment, interval),
                _ if part.ends != Ends::Never => {
                    return Err(self.invalid(at, "`$` ends the match, so it cannot repeat"));
                }
                Token::Sign('*') => self.builder.repeat(part.fragment).map(Fragment::optional),
                _ => self.builder.repeat(part.fragment),
            };
            part = self.part(built, part.ends, at)?;
        }
        Ok(part)
    }

    fn atom(&mut self, depth: usize) -> Result<Part> {
        let at = self.offset();
        match self.take(|_| true) {
            Some((Token::Read(read), _)) => Ok(Part {
                fragment: Fragment::single(read),
                ends: if read == Read::End {
                    Ends::Always
                } else {
                    Ends::Never
                },
            }),
            Some((Token::Sign('('), _)) if depth == MAX_NESTING => {
                let message = format!("parentheses nest at most {MAX_NESTING} deep");
                Err(Error::limit(message).at_offset(self.text, at))
            }
            Some((Token::Sign('('), _)) => {
                let inside = self.alternatives(depth + 1)?;
                match self.sign(')') {
                    Some(_) => Ok(inside),
                    None => Err(self.invalid(at, "this `(` is never closed")),
                }
            }
            other => {
                let found = match other {
                    Some((Token::Sign(sign), _)) => format!("`{sign}`"),
                    Some(_) => "`%`".to_owned(),
                    None => "nothing".to_owned(),
                };
                let message = format!("expected an event, `_`, `$` or `(`, found {found}");
                Err(self.invalid(at, message))
            }
        }
    }
}
