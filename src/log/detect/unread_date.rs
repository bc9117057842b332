//! Dates that stand before a time of day in a spelling that is not known.
//!
//! To read only the time of day would put all the log's days on top of one another.

use super::choice::Choice;
use super::clues::Clues;
use super::row::Row;
use super::table::Table;
use crate::error::{ErrorKind, Result, quote};
use crate::log::time::Kind;
use crate::remedy::{Remedy, Setting};

/// Refuses a guessed time of day, if the words before it have the shape of a date.
pub(super) fn refuse(table: &Table, time: &Choice, clues: &Clues) -> Result<()> {
    let options = &clues.settings.options;
    let is_guessed_clock = time
        .evidence
        .as_ref()
        .is_some_and(|evidence| evidence.kind == Kind::TimeOfDay)
        && options.time_columns.is_empty()
        && options.time_format.is_none();
    if !is_guessed_clock || !table.syntax.is_spaced() || table.header.is_sure {
        return Ok(());
    }
    let clock = |row: &Row| {
        (0..row.times.len()).find(|&column| {
            row.time(column)
                .is_some_and(|span| span.kind == Kind::TimeOfDay)
        })
    };
    let timed: Vec<(&Row, usize)> = table
        .rows
        .iter()
        .filter_map(|row| Some((row, clock(row)?)))
        .collect();
    let is_dated = |&(row, column): &(&Row, usize)| {
        column + 1 < row.width() && ends_in_date(&row.cells[..column])
    };
    let days: Vec<&[String]> = timed
        .iter()
        .filter(|found| is_dated(found))
        .map(|&(row, column)| &row.cells[..column])
        .collect();
    // A thread and its number come back, and a date does not.
    let mut runs = days.clone();
    runs.dedup();
    let recurs = runs
        .iter()
        .enumerate()
        .filter(|&(index, day)| runs[..index].contains(day))
        .count();
    if days.is_empty() || 10 * days.len() < 9 * timed.len() || 4 * recurs > runs.len() {
        return Ok(());
    }
    let message = format!(
        "{} seems to be a date, but its spelling is not known: write the month in English or as a number",
        quote(&days[0].join(" "))
    );
    let column = Setting::TimeColumn.to((days[0].len() + 1).to_string());
    let remedy = Remedy::new(
        "read the time of day alone, which is right only if no day is missing",
        [column],
    );
    Err(table.error(ErrorKind::Ambiguous, message).remedy(remedy))
}

/// Whether `words` are like `авг 19`, `19 maj` or `19 maj 2024`, perhaps after a day of the week.
fn ends_in_date(words: &[String]) -> bool {
    let number = |word: &str| word.trim_matches(['[', '.', ',']).parse::<u16>().ok();
    let is_day = |word: &str| number(word).is_some_and(|day| (1..=31).contains(&day));
    let is_year = |word: &str| number(word).is_some_and(|year| (1970..2100).contains(&year));
    let is_month = |word: &str| word.contains(char::is_alphabetic) && word.chars().count() <= 12;
    match words {
        [.., first, second, year] if is_year(year) => {
            (is_day(first) && is_month(second)) || (is_month(first) && is_day(second))
        }
        [first, second] | [_, first, second] => {
            (is_month(first) && is_day(second))
                || (is_day(first)
                    && is_month(second)
                    && !second.contains(|c: char| c.is_ascii_uppercase()))
        }
        _ => false,
    }
}
