//! The value of an expression: a number, a clock, or a conjunction of bounds on clocks.
//!
//! It is evaluated as it is read, by precedence climbing. Anything that a timed automaton of ours
//! cannot express is refused by name.

use super::tokens::is_name;
use crate::error::{Error, Result, quote};
use crate::model::{Constraint, Relation, Time};
use crate::pattern::guard::mirrored;

/// Parentheses and signs inside one another.
const MAX_NESTING: usize = 100;
const UNIT: i128 = Time::TICKS_PER_UNIT as i128;

/// An exact number. Division of two integers drops the remainder, as it does in UPPAAL.
#[derive(Clone, Copy)]
pub(super) struct Number {
    pub value: Time,
    pub is_integer: bool,
}

pub(super) enum Value {
    Number(Number),
    Clock(String),
    Guard(Vec<Constraint>),
}

/// Gives the value of a name, or says why it has none.
pub(super) type Names<'a> = &'a dyn Fn(&str) -> Result<Value>;

pub(super) fn number(tokens: &[&str], names: Names<'_>) -> Result<Number> {
    match evaluate(tokens, names)? {
        Value::Number(number) => Ok(number),
        _ => Err(Error::invalid("expected a constant")),
    }
}

pub(super) fn guard(tokens: &[&str], names: Names<'_>) -> Result<Vec<Constraint>> {
    match evaluate(tokens, names)? {
        Value::Guard(guard) => Ok(guard),
        _ => Err(Error::invalid(
            "expected a comparison of a clock with a constant",
        )),
    }
}

pub(super) fn unsupported(what: impl std::fmt::Display) -> Error {
    Error::invalid(format!("{what} cannot be expressed in a pattern"))
}

fn evaluate(tokens: &[&str], names: Names<'_>) -> Result<Value> {
    let mut evaluator = Evaluator {
        tokens,
        names,
        depth: 0,
    };
    let value = evaluator.binary(0)?;
    evaluator
        .tokens
        .first()
        .map_or(Ok(value), |token| Err(unexpected(token)))
}

fn unexpected(token: &str) -> Error {
    match token {
        "||" | "or" | "imply" => unsupported(format!("the disjunction `{token}`")),
        "!" | "not" | "!=" => unsupported(format!("the negation `{token}`")),
        "?" => unsupported("a conditional expression"),
        "forall" | "exists" | "sum" => unsupported(format!("the quantifier `{token}`")),
        "false" => unsupported("the condition `false`"),
        _ => Error::invalid(format!("unexpected {}", quote(token))),
    }
}

struct Evaluator<'a> {
    tokens: &'a [&'a str],
    names: Names<'a>,
    depth: usize,
}

impl<'a> Evaluator<'a> {
    fn next(&mut self) -> Result<&'a str> {
        let token = self.tokens.split_off_first().copied();
        token.ok_or_else(|| Error::invalid("the expression ends too soon"))
    }

    /// Operands joined by operators whose precedence is at least `lowest`.
    fn binary(&mut self, lowest: u8) -> Result<Value> {
        let mut left = self.operand()?;
        while let Some(level) = self
            .tokens
            .first()
            .and_then(|token| precedence(token))
            .filter(|&level| level >= lowest)
        {
            let operator = self.next()?;
            left = apply(left, operator, self.binary(level + 1)?)?;
        }
        Ok(left)
    }

    fn operand(&mut self) -> Result<Value> {
        if self.depth == MAX_NESTING {
            return Err(Error::limit(format!(
                "an expression nests at most {MAX_NESTING} deep"
            )));
        }
        self.depth += 1;
        let value = match self.next()? {
            "(" => match (self.binary(0)?, self.next()?) {
                (inside, ")") => inside,
                (_, other) => return Err(unexpected(other)),
            },
            sign @ ("-" | "+") => {
                let zero = Number {
                    value: Time::ZERO,
                    is_integer: true,
                };
                apply(Value::Number(zero), sign, self.operand()?)?
            }
            "true" => Value::Guard(Vec::new()),
            word @ ("not" | "forall" | "exists" | "sum" | "false") => return Err(unexpected(word)),
            _ if self.tokens.first() == Some(&"'") => return Err(unsupported("a clock rate")),
            name if is_name(name) => (self.names)(name)?,
            digits if digits.starts_with(|c: char| c.is_ascii_digit()) => Value::Number(Number {
                value: digits.parse()?,
                is_integer: digits.bytes().all(|byte| byte.is_ascii_digit()),
            }),
            other => return Err(unexpected(other)),
        };
        self.depth -= 1;
        Ok(value)
    }
}

fn precedence(operator: &str) -> Option<u8> {
    match operator {
        // Old models join a guard's parts with commas.
        "&&" | "and" | "," => Some(0),
        "+" | "-" => Some(2),
        "*" | "/" | "%" => Some(3),
        _ => relation(operator).map(|_| 1),
    }
}

fn relation(operator: &str) -> Option<Relation> {
    use Relation::{AtLeast, AtMost, Equal, Greater, Less};
    [Less, AtMost, Equal, AtLeast, Greater]
        .into_iter()
        .find(|relation| relation.as_str() == operator)
}

fn apply(left: Value, operator: &str, right: Value) -> Result<Value> {
    use Value::{Clock, Guard, Number};
    let is_conjunction = precedence(operator) == Some(0);
    match (left, relation(operator), right) {
        (Guard(mut left), _, Guard(right)) if is_conjunction => {
            left.extend(right);
            Ok(Guard(left))
        }
        (Guard(_), ..) | (.., Guard(_)) if !is_conjunction => {
            Err(unsupported(format!("`{operator}` on a condition")))
        }
        _ if is_conjunction => Err(Error::invalid(format!(
            "expected a comparison on each side of `{operator}`"
        ))),
        (Clock(clock), Some(relation), Number(bound)) => constraint(clock, relation, bound.value),
        (Number(bound), Some(relation), Clock(clock)) => {
            constraint(clock, mirrored(relation), bound.value)
        }
        (Clock(one), _, Clock(other)) => Err(unsupported(format!(
            "the clock difference {}",
            quote(&format!("{one} {operator} {other}"))
        ))),
        (Clock(clock), ..) | (.., Clock(clock)) => Err(unsupported(format!(
            "arithmetic on the clock {}",
            quote(&clock)
        ))),
        (Number(left), None, Number(right)) => arithmetic(left, operator, right).map(Number),
        _ => Err(unsupported("a comparison of two constants")),
    }
}

fn constraint(clock: String, relation: Relation, constant: Time) -> Result<Value> {
    if !(Time::ZERO..=Time::MAX_CONSTANT).contains(&constant) {
        let most = Time::MAX_CONSTANT;
        return Err(Error::limit(format!(
            "a bound must be from 0 to {most}, and this one is {constant}"
        )));
    }
    Ok(Value::Guard(vec![Constraint {
        clock,
        relation,
        constant,
    }]))
}

fn arithmetic(left: Number, operator: &str, right: Number) -> Result<Number> {
    let [a, b] = [left, right].map(|number| i128::from(number.value.ticks()));
    let is_integer = left.is_integer && right.is_integer;
    let exact =
        |dividend: i128, divisor: i128| (dividend % divisor == 0).then(|| dividend / divisor);
    let ticks = match operator {
        "+" => Some(a + b),
        "-" => Some(a - b),
        "*" => exact(a * b, UNIT),
        _ if b == 0 => return Err(Error::invalid("this divides by zero")),
        "/" if is_integer => Some(a / b * UNIT),
        "/" => exact(a * UNIT, b),
        _ => Some(a % b),
    };
    let ticks = ticks.and_then(|ticks| i64::try_from(ticks).ok());
    let ticks = ticks
        .ok_or_else(|| Error::limit("a constant is too large, or has more than nine decimals"))?;
    Ok(Number {
        value: Time::from_ticks(ticks),
        is_integer,
    })
}
