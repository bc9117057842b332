//! The grammar, read by recursive descent straight from the characters.
//!
//! ```text
//! union         = intersection ("|" intersection)*
//! intersection  = concatenation ("&" concatenation)*
//! concatenation = postfixed+
//! postfixed     = atom ("*" | "+" | "?" | "{" count "}" | "%" duration)*
//! atom          = name | "_" | "$" | "[" "^"? name+ "]" | "(" union ")"
//! ```

use super::syntax::{Binary, Expression, Kind, Node, Postfix};
use super::{MAX_COUNT, MAX_LENGTH, MAX_NAME_LENGTH, MAX_NESTING, duration};
use crate::error::{Error, Result, quote};
use crate::pattern::cursor::Cursor;
use crate::pattern::parsed::Warnings;

pub(super) const QUOTES: &[char] = &['"', '\''];

pub(super) fn parse(text: &str, warnings: &mut Warnings) -> Result<Expression> {
    if let Some((offset, _)) = text.char_indices().nth(MAX_LENGTH) {
        let message = format!("an expression has at most {MAX_LENGTH} characters");
        return Err(Error::limit(message).at_offset(text, offset));
    }
    let mut parser = Parser {
        text,
        cursor: Cursor::new(text),
        warnings,
        depth: 0,
    };
    let root = parser.chain(Binary::Union)?;
    if parser.peek().is_some() {
        return Err(parser.invalid_here("this `)` closes nothing"));
    }
    Ok(Expression {
        root,
        has_units: parser.cursor.saw_unit,
    })
}

struct Parser<'a> {
    text: &'a str,
    cursor: Cursor<'a>,
    warnings: &'a mut Warnings,
    /// How many parentheses are open.
    depth: usize,
}

impl Parser<'_> {
    fn peek(&mut self) -> Option<char> {
        self.cursor.rest().chars().next()
    }

    fn invalid_here(&mut self, message: impl Into<String>) -> Error {
        let at = self.cursor.next_offset();
        self.cursor.invalid(at, message)
    }

    /// The node that began at `start`, and ends with the last token that was read.
    fn node(&self, start: usize, kind: Kind) -> Node {
        let span = start..self.text[..self.cursor.offset].trim_end().len();
        Node { kind, span }
    }

    /// One or more operands joined by `operator`.
    fn chain(&mut self, operator: Binary) -> Result<Node> {
        let operand = |parser: &mut Self| match operator {
            Binary::Union => parser.chain(Binary::Intersection),
            Binary::Intersection => parser.chain(Binary::Concatenation),
            Binary::Concatenation => parser.postfixed(),
        };
        let (first, mut rest) = (operand(self)?, Vec::new());
        loop {
            let at = self.cursor.next_offset();
            let goes_on = match operator {
                Binary::Union => self.cursor.eat("|"),
                Binary::Intersection => self.cursor.eat("&"),
                Binary::Concatenation => !matches!(self.peek(), None | Some('|' | '&' | ')')),
            };
            if goes_on {
                rest.push((at, operand(self)?));
            } else if rest.is_empty() {
                return Ok(first);
            } else {
                return Ok(self.node(
                    first.span.start,
                    Kind::Chain(operator, Box::new(first), rest),
                ));
            }
        }
    }

    fn postfixed(&mut self) -> Result<Node> {
        let atom = self.atom()?;
        let mut operators = Vec::new();
        while let Some(sign @ ('*' | '+' | '?' | '{' | '%')) = self.peek() {
            let at = self.cursor.offset;
            if sign == '?' && matches!(operators.last(), Some((_, Postfix::Repeat { .. }))) {
                // Elsewhere `a+?` is a lazy `a+`, which is not the language of `(a+)?`.
                return Err(self.invalid_here(
                    "every match is found, so no repeat is lazy; to make one optional, write `(a+)?`",
                ));
            }
            if sign == '?' && self.text[..at].ends_with(char::is_whitespace) {
                // By itself it looks like a wildcard, which is `_`.
                return Err(self.invalid_here(
                    "write `?` straight after what is optional, as in `a?`; any one event is `_`",
                ));
            }
            self.cursor.offset += 1;
            let repeat = |least, most| Postfix::Repeat { least, most };
            let operator = match sign {
                '*' => repeat(0, None),
                '+' => repeat(1, None),
                '?' => repeat(0, Some(1)),
                '{' => self.counts(at)?,
                _ => Postfix::Within(duration::interval(&mut self.cursor, self.warnings)?),
            };
            operators.push((at, operator));
        }
        if operators.is_empty() {
            return Ok(atom);
        }
        Ok(self.node(atom.span.start, Kind::Postfixed(Box::new(atom), operators)))
    }

    /// The rest of `{n}`, `{n,m}`, `{n,}` or `{,m}`, whose brace is at `open`.
    fn counts(&mut self, open: usize) -> Result<Postfix> {
        let least = self.count()?;
        let most = if self.cursor.eat(",") {
            self.count()?
        } else {
            least
        };
        if least.or(most).is_none() {
            return Err(self.cursor.expected("a count, as in `a{3}` or `a{2,5}`"));
        } else if !self.cursor.eat("}") {
            return Err(self.cursor.expected("`}` after a whole number"));
        }
        let least = least.unwrap_or(0);
        if most.is_some_and(|most| most < least) {
            return Err(self.cursor.invalid(open, "the smaller count comes first"));
        }
        Ok(Postfix::Repeat { least, most })
    }

    fn count(&mut self) -> Result<Option<usize>> {
        let at = self.cursor.next_offset();
        let digits = self.cursor.take_while(|c| c.is_ascii_digit());
        match digits.parse() {
            _ if digits.is_empty() => Ok(None),
            Ok(count @ ..=MAX_COUNT) => Ok(Some(count)),
            _ => {
                let error = Error::limit(format!("a count is at most {MAX_COUNT}"));
                Err(self.cursor.error_at(at, error))
            }
        }
    }

    fn atom(&mut self) -> Result<Node> {
        let start = self.cursor.next_offset();
        let kind = if let Some(name) = self.name()? {
            Kind::Event(name)
        } else if self.cursor.eat("_") {
            Kind::Any
        } else if self.cursor.eat("$") {
            Kind::End
        } else if self.cursor.eat("[") {
            self.set(start)?
        } else if self.cursor.eat("(") {
            self.group(start)?
        } else {
            let message = match self.peek() {
                None => format!("{EXPECTED_ATOM}, found nothing"),
                Some(sign @ (')' | '|' | '&' | '*' | '+' | '?' | '{' | '%')) => {
                    format!("{EXPECTED_ATOM}, found `{sign}`")
                }
                Some(other) => stray(other),
            };
            return Err(self.invalid_here(message));
        };
        Ok(self.node(start, kind))
    }

    /// The rest of the group whose parenthesis is at `open`.
    fn group(&mut self, open: usize) -> Result<Kind> {
        if self.depth == MAX_NESTING {
            let error = Error::limit(format!("parentheses nest at most {MAX_NESTING} deep"));
            return Err(self.cursor.error_at(open, error));
        }
        self.depth += 1;
        let inside = self.chain(Binary::Union)?;
        self.depth -= 1;
        if !self.cursor.eat(")") {
            return Err(self.cursor.invalid(open, "this `(` is never closed"));
        }
        Ok(Kind::Group(Box::new(inside)))
    }

    /// The rest of the set whose bracket is at `open`. Commas between its names are optional.
    fn set(&mut self, open: usize) -> Result<Kind> {
        let complement = self.cursor.eat("^");
        let mut names = Vec::new();
        while let Some(name) = self.name()? {
            names.push(name);
            self.cursor.eat(",");
        }
        let message = match self.peek() {
            Some(']') if !names.is_empty() => {
                self.cursor.offset += 1;
                return Ok(Kind::Set { names, complement });
            }
            Some(']') => return Err(self.cursor.invalid(open, "this set is empty")),
            None => return Err(self.cursor.invalid(open, "this `[` is never closed")),
            Some('0'..='9' | '.') if names.is_empty() && !complement => {
                "a time bound follows `%`, as in `a%[1,2]`, and a name such as `\"404\"` goes in quotes"
            }
            Some('-') => {
                "a set has no ranges: list its events, and put a name with a hyphen in quotes"
            }
            Some(_) => {
                "a set holds only events, each one letter or a name in quotes, as in `[a \"e1\"]`"
            }
        };
        Err(self.invalid_here(message))
    }

    /// One letter or a name in quotes, if either comes next.
    fn name(&mut self) -> Result<Option<String>> {
        let at = self.cursor.next_offset();
        if let Some(letter) = self.peek().filter(|c| c.is_alphabetic()) {
            self.cursor.offset += letter.len_utf8();
            return Ok(Some(letter.to_string()));
        }
        let name = self.cursor.quoted(QUOTES)?;
        let checked = name.as_deref().map_or(Ok(()), check_name);
        checked.map_err(|error| self.cursor.error_at(at, error))?;
        Ok(name)
    }
}

const EXPECTED_ATOM: &str = "expected an event, `_`, `$`, `[` or `(`";

fn check_name(name: &str) -> Result<()> {
    match name {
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

/// The complaint about a character that begins nothing.
fn stray(c: char) -> String {
    let advice = match c {
        '.' => "any event is `_`, and a name with a dot goes in quotes",
        '^' | '!' | '~' | '¬' => "any event but `a` is `[^a]`",
        ']' | '}' => "it closes nothing",
        '<' | '>' | '=' => "a time bound follows `%`, as in `a%[1,2]` or `a%(<1)`",
        '“' | '”' | '‘' | '’' => "use straight quotes, as in `\"door\"`",
        _ => "an event is one letter, or a name in quotes such as `\"e1\"`",
    };
    format!("{} has no meaning here: {advice}", quote(&c.to_string()))
}
