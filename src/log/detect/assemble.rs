//! From a table and its time to a whole format.

use super::choice::Choice;
use super::clues::Clues;
use super::row::usual;
use super::table::Table;
use super::{event_column, titles, unread_date};
use crate::error::{Error, ErrorKind, Result, quote};
use crate::log::TimeUnit;
use crate::log::format::{Dialect, Format, NameSource, TimeSource, Width};
use crate::log::notes::Notes;
use crate::log::syntax::place::{Anchor, Shape};
use crate::log::syntax::{Separator, Syntax, cells};
use crate::log::time::number::{self, Mark};
use crate::log::time::{Kind, Spelling};
use crate::remedy::{Note, Remedy};

/// The format of the log that `table` begins. What is guessed on the way goes into `notes`.
pub(super) fn format(
    table: &Table,
    time: &Choice,
    clues: &Clues,
    notes: &mut Notes,
) -> Result<Format> {
    let chosen = clues
        .settings
        .event_column()
        .map(|name| table.find(name))
        .transpose()?;
    if chosen.is_some_and(|column| time.source.columns().contains(&column)) {
        return Err(Error::invalid(
            "one column cannot hold both the time and the event",
        ));
    }
    if let Some(question) = time
        .evidence
        .as_ref()
        .and_then(|evidence| evidence.question())
    {
        return Err(question);
    }
    unread_date::refuse(table, time, clues)?;
    time.doubts
        .iter()
        .for_each(|doubt| notes.doubt(doubt.clone()));
    let mut times = time
        .evidence
        .as_ref()
        .map_or(&clues.times, |evidence| &evidence.times)
        .clone();
    let time_cells = time
        .source
        .columns()
        .iter()
        .flat_map(|&column| table.cells(column));
    let spelling = &mut times.spelling;
    spelling.decimal_mark = spelling
        .decimal_mark
        .or_else(|| usual_mark(table, time_cells));
    let event = names(table, &time.source, chosen, spelling, clues, notes)?;
    if let (Some(column), Some(name)) = (chosen, clues.settings.event_column())
        && number::is_digits(name)
        && name.parse() != Ok(column + 1)
    {
        notes.doubt(format!(
            "{} is the name of column {}, so that column was read.",
            quote(name),
            column + 1
        ));
    }
    let stated = stated_unit(table, &time.source).filter(|_| times.is_bare());
    let unit = stated
        .and_then(|unit| unit.parse::<TimeUnit>().ok())
        .filter(|&unit| unit != TimeUnit::Seconds);
    if let Some(evidence) = &time.evidence {
        // A first time that later rows may yet explain must not settle the format.
        match (times.clone().read(&evidence.example), unit) {
            (Err(error), Some(unit))
                if error.kind() == ErrorKind::Ambiguous
                    && times.spelling.decimal_mark != Some(Mark::Comma)
                    && !evidence.example.contains(',') =>
            {
                let error = Error::new(error.kind(), crate::error::cause(&error));
                return Err(error.remedy(unit.remedy()).at(evidence.first_line, 1));
            }
            (Err(error), _) if error.kind() == ErrorKind::Ambiguous => {
                return Err(error.at(evidence.first_line, 1));
            }
            (_, Some(unit)) => {
                let text = format!(
                    "The log counts in {}, and its times were left so.",
                    unit.in_words()
                );
                notes.tell(Note::new(text).remedy(Remedy {
                    effect: "convert them to seconds".to_owned(),
                    ..unit.remedy()
                }));
            }
            _ => {}
        }
    }
    let is_from_top = table.syntax.has_keys()
        || table.syntax == Syntax::TimePoints
        || (matches!(time.source, TimeSource::Text(_)) && table.header.written.is_none());
    Ok(Format {
        syntax: table.syntax.clone(),
        dialect: table.dialect(),
        columns: table.columns.clone(),
        header: table.header.written.clone(),
        first_line: if is_from_top { 1 } else { table.first_line() },
        has_marked_rows: table.has_marked_rows,
        stated_unit: stated.map(str::to_owned),
        count: table.header.count,
        width: width(table, time.source.columns(), event, chosen.is_some()),
        time: time.source.clone(),
        spelling: Spelling {
            kind: times
                .spelling
                .kind
                .or(table.header.sampling.map(|_| Kind::Number)),
            ..times.spelling
        },
        event,
    })
}

/// The unit that the log gives for its times.
fn stated_unit(table: &Table, time: &TimeSource) -> Option<&'static str> {
    let column = match time {
        TimeSource::Samples { .. } => return Some("s"),
        _ => *time.columns().first()?,
    };
    let name = table.columns.name(column);
    let is_trace = table.dialect() == Some(Dialect::ChromeTrace) && name == "ts";
    let written =
        titles::unit_in(name).or_else(|| titles::unit_in(cells::cell(&table.header.units, column)));
    is_trace.then_some("us").or(written)
}

/// Semicolons are what spreadsheets use where the comma is the decimal mark.
fn usual_mark<'a>(table: &Table, mut cells: impl Iterator<Item = &'a str>) -> Option<Mark> {
    (table.syntax.is_table_of(Separator::Semicolon) && cells.any(|cell| cell.contains(',')))
        .then_some(Mark::Comma)
}

fn names(
    table: &Table,
    time: &TimeSource,
    chosen: Option<usize>,
    spelling: &mut Spelling,
    clues: &Clues,
    notes: &mut Notes,
) -> Result<NameSource> {
    let settings = clues.settings;
    Ok(match (chosen, time) {
        (Some(column), _) if settings.threshold.is_some() => {
            let shown = table.cells(column).find_map(Mark::shown_by);
            let decimal_mark = shown
                .or(spelling.decimal_mark)
                .or_else(|| usual_mark(table, table.cells(column)));
            spelling.decimal_mark = spelling.decimal_mark.or(decimal_mark);
            NameSource::Signal {
                column,
                decimal_mark,
            }
        }
        _ if settings.has_rules() => NameSource::Rules(chosen),
        (Some(column), _) => NameSource::Column(column),
        _ if table.syntax == Syntax::TimePoints => NameSource::Rest,
        (_, TimeSource::Text(place)) if !table.syntax.has_keys() => {
            match (place.shape, place.anchor) {
                (Shape::BeforeColon, Anchor::First | Anchor::Word(_)) => {
                    notes.tell("The word after each time was taken as the event, as perf and ftrace write it.");
                    NameSource::Tracepoint
                }
                _ => return Err(event_column::free_text(table.first_line())),
            }
        }
        _ if event_column::names_have_spaces(table, time.columns(), clues) => NameSource::Rest,
        _ => NameSource::Column(event_column::choose(table, time.columns(), clues, notes)?),
    })
}

fn width(table: &Table, time: &[usize], event: NameSource, is_chosen: bool) -> Width {
    let (Syntax::Table(separator), Some(column)) = (&table.syntax, event.column()) else {
        return Width::Any;
    };
    let last_used = time.iter().copied().fold(column, usize::max);
    let width = match (separator, table.columns.names.len()) {
        // More words may follow those that are used.
        (Separator::Spaces, names)
            if last_used + 1 < table.width.max(names)
                && table.rows.iter().any(|row| row.width() != table.width) =>
        {
            return Width::Any;
        }
        (Separator::Spaces, 0) => table.width,
        // Some rows fill a last column that others leave empty.
        (_, 0) => usual(table.rows.iter().map(|row| row.cells.len()))
            .unwrap_or(0)
            .max(last_used + 1),
        (_, names) => names.max(last_used + 1),
    };
    if is_chosen {
        Width::Expect(width)
    } else {
        Width::Require(width)
    }
}
