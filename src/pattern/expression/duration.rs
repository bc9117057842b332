//! The interval of durations that follows `%`: a range such as `(1,2]`, or a comparison such as
//! `(<1)`. As in MONAA, either may stand in more parentheses, and a comparison needs none.

use crate::error::{Result, quote};
use crate::model::{Bound, Constraint, Interval, Relation, Time};
use crate::pattern::cursor::{Cursor, plain_constant};
use crate::pattern::parsed::Warnings;
use crate::pattern::units::Unit;

pub(super) fn interval(cursor: &mut Cursor<'_>, warnings: &mut Warnings) -> Result<Interval> {
    let at = cursor.next_offset();
    let mut parentheses = 0;
    while cursor.eat("(") {
        parentheses += 1;
    }
    let interval = if let Some(relation) = cursor.relation() {
        let constant = match parentheses {
            0 => bare_constant(cursor, relation, warnings)?,
            _ => cursor.constant()?.value,
        };
        let clock = String::new();
        Constraint {
            clock,
            relation,
            constant,
        }
        .values()
    } else if cursor.eat("[") {
        range(cursor, true)?
    } else if parentheses > 0 {
        parentheses -= 1;
        range(cursor, false)?
    } else {
        return Err(cursor.expected("an interval, such as `(1,2]` or `(<1)`"));
    };
    if !(0..parentheses).all(|_| cursor.eat(")")) {
        return Err(cursor.expected("`)`"));
    }
    if interval.is_empty() {
        return Err(cursor.invalid(at, "no duration lies in this interval"));
    }
    Ok(interval)
}

/// The rest of `(1,2]` and its like. `closed` says which bracket opened it.
fn range(cursor: &mut Cursor<'_>, closed: bool) -> Result<Interval> {
    let first = cursor.constant()?;
    let lower = Bound {
        time: first.value,
        closed,
    };
    if !cursor.eat(",") {
        return Err(cursor.expected("`,` and an upper bound"));
    }
    let upper = if cursor.eat("inf") || cursor.eat("∞") {
        None
    } else {
        let second = cursor.constant()?;
        cursor.check_units(first, second)?;
        Some(second.value)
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

/// The number in `%<1`. Letters after it are events, so it can have neither an exponent nor a unit.
/// Letters that look like a unit are refused, but for one alone, which is a likely event in MONAA.
fn bare_constant(
    cursor: &mut Cursor<'_>,
    relation: Relation,
    warnings: &mut Warnings,
) -> Result<Time> {
    let at = cursor.next_offset();
    let number = cursor.number(|c| c.is_ascii_digit() || c == '.')?;
    let constant = plain_constant(number).map_err(|error| cursor.error_at(at, error))?;

    let mut ahead = cursor.clone();
    let (at, word) = (ahead.next_offset(), ahead.take_while(char::is_alphabetic));
    if Unit::named(word).is_some() && !word.contains(char::is_uppercase) {
        let sign = relation.as_str();
        let as_unit = quote(&format!("%({sign}{number} {word})"));
        let as_events = quote(&format!("%({sign}{number}){word}"));
        if word.chars().count() > 1 {
            let message = format!("write {as_unit} for a unit, or {as_events} for events");
            return Err(cursor.invalid(at, message));
        }
        warnings.add(
            at,
            format!("this is read as {as_events}, with an event; for a unit, write {as_unit}"),
        );
    }
    Ok(constant)
}
