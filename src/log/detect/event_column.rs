//! Which column holds the event.

use super::clues::Clues;
use super::row::{Row, narrow};
use super::table::Table;
use super::titles::{self, Likeness};
use crate::error::{Error, ErrorKind, Result, quote};
use crate::log::format::rest_text;
use crate::log::notes::Notes;
use crate::log::syntax::Syntax;
use crate::log::time::number;
use crate::remedy::{Note, Remedy, Setting};
use std::collections::HashSet;

/// The most columns that are offered.
const OFFERED: usize = 8;

/// Whether the words beside the time are one name, as in `0.5 door open`.
pub(super) fn names_have_spaces(table: &Table, time: &[usize], clues: &Clues) -> bool {
    let spells_event = |row: &Row| {
        let name = rest_text(&row.cells, time);
        name.contains(' ') && clues.settings.is_expected(&name)
    };
    table.syntax.is_spaced()
        && time.contains(&0)
        && table.taken(clues).is_empty()
        && table.columns.names.len() <= time.len() + 1
        && table.rows.iter().any(spells_event)
}

/// The column of the event.
pub(super) fn choose(
    table: &Table,
    time: &[usize],
    clues: &Clues,
    notes: &mut Notes,
) -> Result<usize> {
    let names = &table.columns.names;
    let likeness = |column: usize| titles::of_event(table.columns.name(column));
    let hits = |column: usize| {
        table
            .cells(column)
            .filter(|cell| clues.settings.is_expected(cell))
            .count()
    };
    let is_numeric = |column: usize| table.cells(column).all(number::is_number);
    let columns = match table.syntax {
        Syntax::Table(_) if !names.is_empty() => names.len().max(table.width),
        Syntax::Table(_) if table.is_regular() || table.width == time.len() + 1 => table.width,
        _ => table.columns.count,
    };
    let taken = table.taken(clues);
    // A key's column is the event's too only if it is called so, or alone has the names that are sought.
    let is_sought_elsewhere = (0..columns).any(|column| {
        !taken.contains(&column) && (hits(column) > 0 || likeness(column) == Likeness::Sure)
    });
    let may_be_both =
        |column| likeness(column) == Likeness::Sure || (hits(column) > 0 && !is_sought_elsewhere);
    let is_free = |column: &usize| {
        !time.contains(column) && (!taken.contains(column) || may_be_both(*column))
    };
    let is_used = |&column: &usize| {
        table.cells(column).next().is_some() || likeness(column) == Likeness::Sure
    };
    let all: Vec<usize> = (0..columns).filter(is_free).filter(is_used).collect();
    let is_prose =
        table.syntax.is_spaced() && names.is_empty() && (!table.is_regular() || all.len() > 3);

    let mut left = all.clone();
    // A column called `Label` that is nearly always `-` marks the odd row, and names no event.
    let is_blank = |column: usize| {
        2 * table.cells(column).filter(|&cell| cell == "-").count() > table.rows.len()
    };
    narrow(&mut left, |&column| {
        likeness(column) == Likeness::Sure && !is_blank(column)
    });
    let is_sure = left.len() == 1;
    narrow(&mut left, |&column| {
        hits(column) > if is_prose { table.rows.len() / 2 } else { 0 }
    });
    narrow(&mut left, |&column| likeness(column) == Likeness::Possible);
    // XES, and the tables that are made from it, call the activity so.
    let is_xes = table.syntax == Syntax::Xes;
    let activity = left
        .iter()
        .copied()
        .find(|&column| table.columns.name(column) == "concept:name");
    let is_copy = |column: usize| {
        activity.is_some_and(|activity| is_xes || table.cells(column).eq(table.cells(activity)))
    };
    left.retain(|&column| Some(column) == activity || !is_copy(column));
    if !is_prose {
        narrow(&mut left, |&column| !is_numeric(column));
    }

    let ask = |message: String, remedies: Vec<Remedy>| {
        Err(remedies
            .into_iter()
            .fold(table.error(ErrorKind::Ambiguous, message), Error::remedy))
    };
    let kinds = |&column: &usize| table.cells(column).collect::<HashSet<_>>().len();
    let as_names = |&column: &usize| take_as_event(table, column);
    let as_signal = |&column: &usize| {
        let changes = [
            Setting::Signal.to(table.columns.option(column)),
            Setting::Threshold.chosen(),
        ];
        Remedy::new(
            format!(
                "read the signal that begins with {}",
                first_cell(table, column)
            ),
            changes,
        )
    };
    match left[..] {
        [] => Err(table.error(
            ErrorKind::Invalid,
            "there is a time but no event: write both, as in `a 0.5`",
        )),
        [column]
            if is_numeric(column) && hits(column) == 0 && likeness(column) == Likeness::None =>
        {
            let message = format!("column {} holds numbers", table.columns.label(column));
            ask(message, vec![as_signal(&column), as_names(&column)])
        }
        [column] => {
            let said = format!(
                "Column {} was taken as the event",
                table.columns.label(column)
            );
            let rival = all
                .iter()
                .find(|&&other| hits(other) > 0)
                .filter(|_| hits(column) == 0);
            if let Some(&rival) = rival {
                let label = table.columns.label(rival);
                let text = format!(
                    "{said}, but the names that are sought are in column {label} and not in its first rows."
                );
                notes.doubt(Note::new(text).remedy(as_names(&rival)));
            } else if !(is_sure || (is_xes && activity.is_some())) {
                let note = Note::new(format!(
                    "{said}: it begins with {}.",
                    first_cell(table, column)
                ));
                notes.doubt(note.remedy(Remedy::new(
                    "choose another",
                    [Setting::EventColumn.chosen()],
                )));
            }
            Ok(column)
        }
        _ if is_prose => {
            // The lines of an instrument are as free as a message only towards their ends.
            let recurs = |column: &&usize| {
                kinds(column) > 1
                    && kinds(column) < table.rows.len()
                    && table.cells(**column).count() == table.rows.len()
            };
            let columns = left.iter().take(4).filter(recurs).map(as_names);
            Err(columns.fold(free_text(table.first_line()), Error::remedy))
        }
        _ if left.iter().all(|&column| is_numeric(column)) => ask(
            "the other columns all hold numbers".to_owned(),
            left.iter().take(OFFERED).map(as_signal).collect(),
        ),
        _ => {
            // A few names that recur are likelier events than a text that is new in each row.
            left.sort_by_cached_key(|column| {
                kinds(column) == 1 || 2 * kinds(column) > table.rows.len()
            });
            let remedies = left
                .iter()
                .take(OFFERED)
                .map(as_names)
                .chain([name_by_rules()]);
            ask(
                "more than one column may hold the event".to_owned(),
                remedies.collect(),
            )
        }
    }
}

/// The remedy of taking the events from `column`.
fn take_as_event(table: &Table, column: usize) -> Remedy {
    let effect = format!("take names such as {}", first_cell(table, column));
    Remedy::new(
        effect,
        [Setting::EventColumn.to(table.columns.option(column))],
    )
}

fn first_cell(table: &Table, column: usize) -> String {
    quote(table.cells(column).next().unwrap_or_default())
}

fn name_by_rules() -> Remedy {
    Remedy::new(
        "name the events by what their lines say",
        [Setting::Rule.chosen()],
    )
}

/// The error for lines of free text, from `line` on, that no rule names.
pub(super) fn free_text(line: usize) -> Error {
    Error::new(ErrorKind::Ambiguous, "the lines are free text")
        .at(line, 1)
        .remedy(name_by_rules())
}
