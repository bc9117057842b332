//! Logs of lines: tables, free text, and JSON after a prefix.

use super::choice::Choice;
use super::clues::Clues;
use super::detection::Detection;
use super::keyed::keyed;
use super::row::Row;
use super::sample::Sample;
use super::table::Table;
use super::time_place::TimePlaces;
use super::{container, preamble, separator, table_or_text};
use crate::log::format::TimeSource;
use crate::log::limits;
use crate::log::syntax::{Separator, Syntax};
use crate::remedy::Note;

/// Detects lines, and looks further down if the first rows are all preamble.
pub(super) fn below_preamble(sample: Sample<'_>, clues: &Clues) -> Detection {
    // The header, a row of units and a title are left for the table to find.
    const ABOVE_BODY: usize = 3;
    let from_top = of_lines(sample, clues);
    if from_top.format.is_ok() || from_top.table.header.is_sure {
        return from_top;
    }
    let is_long = |line: &usize| line - sample.lines_before > limits::SAMPLE_ROWS / 2;
    let Some(skipped) = preamble::find(sample, clues)
        .map(|found| found.last_line)
        .filter(is_long)
        .map(|line| line - ABOVE_BODY)
    else {
        return from_top;
    };
    let mut below = of_lines(sample.below(skipped), clues);
    if below.time.is_none() || (from_top.time.is_some() && !below.table.header.is_sure) {
        return from_top;
    }
    below
        .notes
        .all
        .retain(|note| !note.text.starts_with("Skipped line"));
    let first = below
        .table
        .header
        .written
        .as_ref()
        .map_or(below.table.first_line(), |header| header.line);
    below
        .notes
        .doubt(format!("Skipped the {} lines above the table.", first - 1));
    below
}

/// The sample without comments, if most rows below the header of `table` begin with `#` and yet fit
/// it, as the orders `#1001` and `#1002` do.
fn with_marked_rows<'a>(sample: Sample<'a>, table: &Table, clues: &Clues) -> Option<Sample<'a>> {
    let header = table
        .header
        .written
        .as_ref()
        .filter(|_| table.header.is_sure && sample.has_comments)?;
    memchr::memchr(b'#', sample.below(header.line).bytes)?;
    let marked = Sample {
        has_comments: false,
        ..sample.below(header.line - 1)
    };
    let all = Table::separated(marked, table.syntax.separator(), clues);
    let is_marked = |row: &&Row| row.cell(0).starts_with('#');
    let fits = all.header.names == table.header.names
        && all.timed_rows() == all.rows.len()
        && all.is_regular();
    let is_first_column_named =
        !table.columns.name(0).is_empty() && all.rows.iter().all(|row| row.time(0).is_none());
    (fits
        && is_first_column_named
        && 2 * all.rows.iter().filter(is_marked).count() > all.rows.len())
    .then_some(marked)
}

/// Detects a table, free text, or JSON after a prefix.
pub(super) fn of_lines(sample: Sample<'_>, clues: &Clues) -> Detection {
    let mut table = separator::best_table(sample, clues);
    if let Some(marked) = with_marked_rows(sample, &table, clues) {
        return of_lines(marked, clues);
    }
    if let Some(sampling) = table.header.sampling {
        let column = table.columns.name(0).eq_ignore_ascii_case("x").then_some(0);
        let mut time = Choice::new(TimeSource::Samples { column, sampling }, None);
        let (start, next) = (sampling.time_of(0), sampling.time_of(1));
        time.doubts.push(Note::new(format!("The samples were timed by the header's `Start` and `Increment`: {start}, {next}, and so on.")));
        return Detection::of(table, Ok(Some(time)), clues);
    }
    let verdict = table_or_text::weigh(sample, &table, clues);
    // A column that the options name is one of the table, though the time is not.
    if verdict.is_text && clues.settings.event_column().is_none() {
        table = Table::without_header(sample, Separator::Spaces, clues);
    }
    let example = verdict
        .time
        .iter()
        .flatten()
        .find_map(|time| time.evidence.clone());
    let mut plain = Detection::of(table, verdict.time, clues);
    plain.is_tentative |= verdict.is_tentative;
    let header = &plain.table.header;
    let is_below_header = |line| {
        header.is_sure
            && header
                .written
                .as_ref()
                .is_some_and(|header| header.line < line)
    };
    let Some((line, prefix)) =
        container::json_after_prefix(sample).filter(|(line, _)| !is_below_header(*line))
    else {
        return plain;
    };
    // What the prefix holds by itself needs no JSON.
    let row = plain.table.rows.iter().find(|row| row.line == line);
    let is_in_prefix = |column: usize| row.is_none_or(|row| prefix.contains(row.cell(column)));
    let stamp = example.filter(|_| match &plain.time {
        Some(TimeSource::Text(place)) => place.find(&prefix, &clues.times).is_some(),
        time => time
            .iter()
            .flat_map(TimeSource::columns)
            .all(|&column| is_in_prefix(column)),
    });
    let fields = &clues.settings.wanted.fields;
    if let Ok(Some(format)) = &plain.format
        && stamp.is_some()
        && format.event.column().is_none_or(is_in_prefix)
        && fields
            .iter()
            .all(|field| clues.settings.rules.has_group(field) || plain.table.find(field).is_ok())
    {
        return plain;
    }
    let mut json = keyed(sample, Syntax::JsonAfterPrefix, clues);
    if json.time.is_none() && stamp.is_some() && clues.settings.options.time_columns.is_empty() {
        let lines = sample.lines();
        json = Detection::of(json.table, TimePlaces::of(&lines, clues).choose(), clues);
    }
    if json.time.is_some() || !plain.is_found() {
        json
    } else {
        plain
    }
}
