//! Guards and reset lists, which DOT attributes and edge labels spell in the same way.

use super::cursor::{Constant, Cursor, starts_number};
use crate::error::{Error, Result};
use crate::model::{Constraint, Relation, Time};
use std::collections::HashSet;
use std::hash::Hash;

impl Cursor<'_> {
    /// Comparisons joined by `,`, `&&` or `and`, in optional braces. `true` stands for none.
    pub(super) fn guard(&mut self) -> Result<Vec<Constraint>> {
        let mut guard = Vec::new();
        self.list(|cursor| {
            cursor.comparison(&mut guard)?;
            cursor.refuse_disjunction()
        })?;
        Ok(guard)
    }

    /// Resets joined by `,`, in optional braces.
    pub(super) fn resets(&mut self) -> Result<Vec<String>> {
        let mut resets = Vec::new();
        self.list(|cursor| cursor.reset().map(|clock| resets.push(clock)))?;
        Ok(without_repeats(resets))
    }

    /// A clock, with an optional `:= 0`. A number n is the clock `xn`.
    pub(super) fn reset(&mut self) -> Result<String> {
        let clock = match self.take_while(|c| c.is_ascii_digit()) {
            "" => self.clock()?,
            number => numbered_clock(number),
        };
        if self.eat(":=") || self.eat("=") {
            let at = self.offset;
            if self.listed_constant()?.value != Time::ZERO {
                return Err(self.invalid(at, "a clock can only be reset to 0"));
            }
        }
        Ok(clock)
    }

    /// Takes one of the spellings of "and", if it comes next.
    pub(super) fn conjunction(&mut self) -> bool {
        let is_word = self
            .clone()
            .take_while(is_in_clock)
            .eq_ignore_ascii_case("and");
        self.offset = self.next_offset() + if is_word { "and".len() } else { 0 };
        is_word || [",", "&&", "&", "∧"].into_iter().any(|sign| self.eat(sign))
    }

    pub(super) fn refuse_disjunction(&mut self) -> Result<()> {
        if self.rest().starts_with(['|', '∨']) || self.clone().take_while(is_in_clock) == "or" {
            return Err(self.invalid(
                self.offset,
                "a guard has no `or`: draw one edge for each alternative",
            ));
        }
        Ok(())
    }

    fn list(&mut self, mut item: impl FnMut(&mut Self) -> Result<()>) -> Result<()> {
        let braced = self.eat("{");
        if !self.rest().is_empty() && !self.rest().starts_with(['}', '/']) {
            item(self)?;
            while self.conjunction() {
                item(self)?;
            }
        }
        if braced && !self.eat("}") {
            return Err(self.expected("`,` or `}`"));
        }
        Ok(())
    }

    /// `x < 1`, `1 < x` or `1 < x < 2`.
    pub(super) fn comparison(&mut self, guard: &mut Vec<Constraint>) -> Result<()> {
        let mut leading = None;
        if self.rest().starts_with(starts_number) {
            let constant = self.listed_constant()?;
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
                constant: constant.value,
            });
        }
        match self.relation() {
            Some(relation) => {
                let constant = self.listed_constant()?;
                if let Some((first, _)) = leading {
                    self.check_units(first, constant)?;
                }
                guard.push(Constraint {
                    clock,
                    relation,
                    constant: constant.value,
                });
            }
            None if leading.is_some() || clock == "true" => {}
            None if self.rest().starts_with('-') => {
                let error = Error::invalid(
                    "a guard compares one clock with a constant, not a difference of clocks",
                );
                return Err(self.error_at(self.offset, error));
            }
            None if self.rest().starts_with(":=") => {
                return Err(self.expected("a comparison (a reset is no part of a guard)"));
            }
            None => return Err(self.expected(RELATION)),
        }
        Ok(())
    }

    pub(super) fn relation(&mut self) -> Option<Relation> {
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

    pub(super) fn clock(&mut self) -> Result<String> {
        if !self
            .rest()
            .starts_with(|c: char| c.is_alphabetic() || c == '_')
        {
            return Err(self.expected("a clock, such as `x`"));
        }
        let name = self.take_while(is_in_clock);
        Ok(clock_number(name).map_or_else(|| name.to_owned(), numbered_clock))
    }

    /// A constant in a list that commas divide, where `0,5` is more likely a decimal than two items.
    fn listed_constant(&mut self) -> Result<Constant> {
        let constant = self.constant()?;
        let after_comma = self.adjacent().strip_prefix(',').unwrap_or_default();
        let past_digits = after_comma.trim_start_matches(starts_number);
        let past_unit = past_digits
            .trim_start()
            .trim_start_matches(char::is_alphabetic);
        let compared = past_unit
            .trim_start()
            .starts_with(['<', '>', '=', '≤', '≥']);
        if past_digits.len() < after_comma.len() && !compared {
            return Err(self.invalid(
                constant.offset,
                "write a decimal with a point, such as `0.5`",
            ));
        }
        Ok(constant)
    }
}

const RELATION: &str = "`<`, `<=`, `==`, `>=` or `>`";

fn is_in_clock(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The first of each item, in order.
pub(super) fn without_repeats<T: Clone + Eq + Hash>(mut items: Vec<T>) -> Vec<T> {
    let mut seen = HashSet::new();
    items.retain(|item| seen.insert(item.clone()));
    items
}

pub(super) fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The n of a clock that is called `xn`, as all of MONAA's are.
pub(super) fn clock_number(clock: &str) -> Option<&str> {
    clock.strip_prefix('x').filter(|number| is_number(number))
}

/// `01` and `1` are both the clock `x1`.
fn numbered_clock(number: &str) -> String {
    match number.trim_start_matches('0') {
        "" => "x0".to_owned(),
        number => format!("x{number}"),
    }
}

/// The relation with its sides swapped.
pub(super) fn mirrored(relation: Relation) -> Relation {
    match relation {
        Relation::Less => Relation::Greater,
        Relation::AtMost => Relation::AtLeast,
        Relation::Equal => Relation::Equal,
        Relation::AtLeast => Relation::AtMost,
        Relation::Greater => Relation::Less,
    }
}
