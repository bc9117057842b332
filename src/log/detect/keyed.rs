//! Logs whose records name their own values: JSON and XES.

use super::clues::Clues;
use super::detection::Detection;
use super::row;
use super::sample::Sample;
use super::table::Table;
use super::time_column::TimeColumns;
use super::titles::{self, Likeness};
use crate::error::{Error, ErrorKind, Result, quote};
use crate::log::syntax::{Framing, Outline, Syntax, json};
use crate::log::time::Kind;
use crate::remedy::{Remedy, Setting};

/// Detects a log whose records name their own values.
pub(super) fn keyed(sample: Sample<'_>, syntax: Syntax, clues: &Clues) -> Detection {
    let table = Table::keyed(sample, syntax, clues);
    let columns = TimeColumns::of(&table, clues);
    let standard = ["time:timestamp".to_owned()];
    let time =
        refuse_lists(&table, clues).and_then(|()| match &clues.settings.options.time_columns[..] {
            [] if table.syntax == Syntax::Xes && table.find(&standard[0]).is_ok() => {
                columns.given(&standard).map(Some)
            }
            [] if table.syntax == Syntax::Xes
                && columns
                    .candidates
                    .iter()
                    .all(|found| found.evidence.kind == Kind::Number) =>
            {
                Ok(None)
            }
            [] => columns.choose(),
            names => columns.given(names).map(Some),
        });
    Detection::of(table, time, clues)
}

/// Detects JSON that begins with an object, which is either the first record or the whole log.
pub(super) fn json_values(sample: Sample<'_>, text: &str, clues: &Clues) -> Detection {
    let outline = Outline::of(sample.bytes);
    let first_line = text.split(['\n', '\r']).find(|line| line.contains('{'));
    // Line by line, a record that is spoilt cannot take the next ones with it.
    let is_by_line = clues.settings.options.skip_bad_rows
        && first_line
            .is_some_and(|line| line.trim_start().starts_with('{') && json::is_record(line));
    let syntax = if is_by_line && (outline.values > 1 || outline.lists.is_empty()) {
        Syntax::JsonAfterPrefix
    } else {
        Syntax::Json(Framing::Lines)
    };
    let mut whole = keyed(sample, syntax, clues);
    if outline.values > 1 && whole.time.is_some() {
        return whole;
    }
    let in_list = |path: &String| {
        (
            path.clone(),
            keyed(sample, Syntax::Json(Framing::ListAt(path.clone())), clues),
        )
    };
    let mut lists: Vec<(String, Detection)> = outline.lists.iter().map(in_list).collect();
    // On a live pipe, one record with a list in it is more likely the first of many.
    let is_record = whole.is_found() && outline.is_closed();
    lists.retain(|(_, list)| {
        list.time.is_some() && (!is_record || sample.complete && list.table.rows.len() > 1)
    });
    row::narrow(&mut lists, |(path, _)| path == "traceEvents");
    match lists.len() {
        0 => {
            whole.is_tentative |= !outline.is_closed();
            whole
        }
        1 => {
            let (path, mut list) = lists.swap_remove(0);
            list.notes.tell(format!(
                "The events were taken from the list {}.",
                quote(&path)
            ));
            list
        }
        _ => {
            let remedies = lists.iter().map(|(path, list)| {
                Remedy::new(
                    format!(
                        "read the list that begins on line {}",
                        list.table.first_line()
                    ),
                    [Setting::Records.to(path)],
                )
            });
            let error = Error::new(
                ErrorKind::Ambiguous,
                "more than one list may hold the events",
            );
            Detection {
                format: Err(remedies.fold(error, Error::remedy)),
                ..lists.swap_remove(0).1
            }
        }
    }
}

/// In `{"t": [1, 2], "event": ["a", "b"]}`, the whole log would pass for a single event.
fn refuse_lists(table: &Table, clues: &Clues) -> Result<()> {
    let (options, names) = (&clues.settings.options, &table.columns.names);
    let is_time =
        |name: &str| options.time_columns.is_empty() && titles::of_time(name) == Likeness::Sure;
    let is_event =
        |name: &str| options.event_column.is_none() && titles::of_event(name) == Likeness::Sure;
    let is_lone = table.rows.len() == 1
        && options.time_columns.is_empty()
        && names
            .iter()
            .all(|name| titles::of_time(name) == Likeness::None);
    let holds_the_log = |&column: &usize| {
        let name = table.columns.name(column);
        (is_lone || is_time(name) || is_event(name)) && table.cells(column).any(json::is_list)
    };
    match (0..names.len()).find(holds_the_log) {
        Some(column) if table.syntax != Syntax::Xes => {
            let key = table.columns.label(column);
            let message = format!(
                "the key {key} holds a list, and each event needs a record of its own, with its time"
            );
            Err(table.error(ErrorKind::Invalid, message))
        }
        _ => Ok(()),
    }
}
