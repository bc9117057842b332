//! What it means if a log's time goes backwards, as far as its sample shows.

use super::clues::Clues;
use super::evidence::{Evidence, Look};
use super::table::Table;
use super::titles;
use crate::error::quote;
use crate::log::format::{Format, NameSource};
use crate::log::time::Kind;
use crate::remedy::{Note, Remedy, Setting};

pub(crate) fn sort() -> Remedy {
    Remedy::new("put the events in order", [Setting::Sort.on()])
}

pub(crate) fn deltas() -> Remedy {
    Remedy::new(
        "read each time as the gap since the event before",
        [Setting::Deltas.on()],
    )
}

/// The remedies for the values of `evidence`, in a column called `name`, going backwards.
pub(super) fn remedies(evidence: &Evidence, name: &str) -> Vec<Remedy> {
    let values = || evidence.values.iter().map(|&(_, value)| value);
    let begins_at_zero = values().next() == Some(0.0);
    let most = values().fold(0.0, f64::max);
    // Gaps are small, and rise and fall at random.
    let is_small = match evidence.kind {
        Kind::Number => most < 1e8 && values().all(|value| value >= 0.0),
        kind => kind == Kind::TimeOfDay && begins_at_zero && most < 600.0,
    };
    let is_named = titles::is_gap(name);
    if !is_small || (!is_named && (evidence.count() < 4 || evidence.has_trend())) {
        vec![sort()]
    } else if is_named || (begins_at_zero && name.is_empty() && evidence.look > Look::Integer) {
        vec![deltas()]
    } else {
        vec![sort(), deltas()]
    }
}

/// A note on the first row of a plain word, if it may be a title such as `Run 1`.
pub(super) fn title(table: &Table, format: &Format, clues: &Clues) -> Option<Note> {
    let ([first, second, ..], NameSource::Column(0), [1]) =
        (&table.rows[..], format.event, format.time.columns())
    else {
        return None;
    };
    let (name, rest) = (first.cell(0), &table.rows[1..]);
    let is_capital = |name: &str| name.starts_with(char::is_uppercase);
    let stands_out = titles::is_title_word(name) && (is_capital(name) || rest.len() >= 3)
        || second.line > first.line + 1
            && rest.windows(2).all(|pair| pair[1].line == pair[0].line + 1)
            && rest.len() >= 2
        || is_capital(name) && !rest.iter().any(|row| is_capital(row.cell(0)));
    let is_title = stands_out
        && format.header.is_none()
        && format.count.is_none()
        && clues.settings.options.skip_lines == 0
        && !clues.settings.is_expected(name)
        && !rest.iter().any(|row| row.cell(0) == name);
    is_title.then(|| {
        let (line, text) = (first.line, quote(&first.cells.join(" ")));
        Note::new(format!(
            "Line {line} ({text}) was read as an event, but may be a title."
        ))
        .remedy(Remedy::new(
            "leave out the title",
            [Setting::SkipLines.to(line.to_string())],
        ))
    })
}
