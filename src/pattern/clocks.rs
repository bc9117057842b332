//! Guards and reset lists, which DOT attributes and edge labels spell in the same way.

use crate::error::{Error, Result, quote};
use crate::model::{Constraint, Relation, Time};

/// A place in one line of text. Errors are placed within that text.
pub(super) struct Cursor<'a> {
    text: &'a str,
    pub(super) offset: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Cursor { text, offset: 0 }
    }

    /// What is left, after white space.
    pub(super) fn rest(&mut self) -> &'a str {
        let rest = self.text[self.offset..].trim_start();
        self.offset = self.text.len() - rest.len();
        rest
    }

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

    pub(super) fn expected(&mut self, what: &str) -> Error {
        let found = match self.rest() {
            "" => "nothing".to_owned(),
            rest => quote(rest),
        };
        self.error_at(
            self.offset,
            Error::invalid(format!("expected {what}, found {found}")),
        )
    }

    pub(super) fn finish(&mut self, expected: &str) -> Result<()> {
        if self.rest().is_empty() {
            Ok(())
        } else {
            Err(self.expected(expected))
        }
    }

    /// Comparisons joined by `,` or `&&`, in optional braces. `true` stands for none.
    pub(super) fn guard(&mut self) -> Result<Vec<Constraint>> {
        let mut guard = Vec::new();
        self.list(|cursor| cursor.comparison(&mut guard))?;
        if self.rest().starts_with('|') {
            let error = Error::invalid("a guard has no `or`: draw one edge for each alternative");
            return Err(self.error_at(self.offset, error));
        }
        Ok(guard)
    }

    /// Clocks joined by `,`, in optional braces, each with an optional `:= 0`. A number n is the clock `xn`.
    pub(super) fn resets(&mut self) -> Result<Vec<String>> {
        let mut resets: Vec<String> = Vec::new();
        self.list(|cursor| {
            let clock = match cursor.take_while(|c| c.is_ascii_digit()) {
                "" => cursor.clock()?,
                number => numbered_clock(number),
            };
            if cursor.eat(":=") || cursor.eat("=") {
                let at = cursor.offset;
                if cursor.constant()? != Time::ZERO {
                    return Err(
                        cursor.error_at(at, Error::invalid("a clock can only be reset to 0"))
                    );
                }
            }
            resets.push(clock);
            Ok(())
        })?;
        let mut seen = std::collections::HashSet::new();
        resets.retain(|clock| seen.insert(clock.clone()));
        Ok(resets)
    }

    fn list(&mut self, mut item: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        let braced = self.eat("{");
        if !self.rest().is_empty() && !self.rest().starts_with(['}', '/']) {
            item(self)?;
            while self.eat(",") || self.eat("&&") || self.eat("∧") {
                item(self)?;
            }
        }
        if braced && !self.eat("}") {
            return Err(self.expected("`,` or `}`"));
        }
        Ok(())
    }

    /// `x < 1`, `1 < x` or `1 < x < 2`.
    fn comparison(&mut self, guard: &mut Vec<Constraint>) -> Result<()> {
        let mut leading = None;
        if self
            .rest()
            .starts_with(|c: char| c.is_ascii_digit() || c == '.')
        {
            let constant = self.constant()?;
            leading = Some((
                constant,
                self.relation().ok_or_else(|| self.expected(RELATION))?,
            ));
        }
        let clock = self.clock()?;
        if let Some((constant, relation)) = leading {
            guard.push(Constraint {
                clock: clock.clone(),
                relation: mirrored(relation),
                constant,
            });
        }
        match self.relation() {
            Some(relation) => guard.push(Constraint {
                clock,
                relation,
                constant: self.constant()?,
            }),
            None if leading.is_some() || clock == "true" => {}
            None if self.rest().starts_with('-') => {
                let error = Error::invalid(
                    "a guard compares one clock with a constant, not a difference of clocks",
                );
                return Err(self.error_at(self.offset, error));
            }
            None if self.rest().starts_with(":=") => {
                return Err(self.expected("a comparison (resets go after `/`)"));
            }
            None => return Err(self.expected(RELATION)),
        }
        Ok(())
    }

    fn relation(&mut self) -> Option<Relation> {
        use Relation::{AtLeast, AtMost, Equal, Greater, Less};
        let spellings = [
            ("<=", AtMost),
            ("≤", AtMost),
            (">=", AtLeast),
            ("≥", AtLeast),
            ("==", Equal),
            ("=", Equal),
            ("<", Less),
            (">", Greater),
        ];
        spellings
            .into_iter()
            .find(|(spelling, _)| self.eat(spelling))
            .map(|(_, relation)| relation)
    }

    fn clock(&mut self) -> Result<String> {
        if !self
            .rest()
            .starts_with(|c: char| c.is_alphabetic() || c == '_')
        {
            return Err(self.expected("a clock, such as `x`"));
        }
        let name = self.take_while(|c| c.is_alphanumeric() || c == '_');
        Ok(match name.strip_prefix('x') {
            Some(number) if is_number(number) => numbered_clock(number),
            _ => name.to_owned(),
        })
    }

    fn constant(&mut self) -> Result<Time> {
        if !self
            .rest()
            .starts_with(|c: char| c.is_ascii_digit() || c == '.')
        {
            return Err(self.expected("a number that is 0 or more"));
        }
        let at = self.offset;
        let text = self.take_while(|c| c.is_alphanumeric() || matches!(c, '.' | '-' | '+'));
        let constant: Time = text.parse().map_err(|error| self.error_at(at, error))?;
        if constant > Time::MAX_CONSTANT {
            let message = format!(
                "{} is too large: a constant is at most {}",
                quote(text),
                Time::MAX_CONSTANT
            );
            return Err(self.error_at(at, Error::limit(message)));
        }
        let after_comma = self.text[self.offset..]
            .strip_prefix(',')
            .unwrap_or_default();
        let past_digits = after_comma.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
        if past_digits.len() < after_comma.len()
            && !past_digits
                .trim_start()
                .starts_with(['<', '>', '=', '≤', '≥'])
        {
            return Err(self.error_at(
                at,
                Error::invalid("write a decimal with a point, such as `0.5`"),
            ));
        }
        Ok(constant)
    }
}

const RELATION: &str = "`<`, `<=`, `==`, `>=` or `>`";

pub(super) fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// `01` and `1` are both the clock `x1`.
fn numbered_clock(number: &str) -> String {
    match number.trim_start_matches('0') {
        "" => "x0".to_owned(),
        number => format!("x{number}"),
    }
}

fn mirrored(relation: Relation) -> Relation {
    match relation {
        Relation::Less => Relation::Greater,
        Relation::AtMost => Relation::AtLeast,
        Relation::Equal => Relation::Equal,
        Relation::AtLeast => Relation::AtMost,
        Relation::Greater => Relation::Less,
    }
}
