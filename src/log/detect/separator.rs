//! Which sign separates the columns.

use super::clues::Clues;
use super::row::Row;
use super::sample::Sample;
use super::table::Table;
use crate::log::decode;
use crate::log::syntax::{Separator, Syntax};

/// The reading of the sample's lines as a table that explains them best.
pub(super) fn best_table(sample: Sample<'_>, clues: &Clues) -> Table {
    let text = decode::text(sample.bytes);
    let spaces = Table::separated(sample, Separator::Spaces, clues);
    let mut best: Option<Table> = None;
    for separator in Separator::ALL {
        if separator != Separator::Spaces && text.contains(char::from(separator.byte())) {
            let table = Table::separated(sample, separator, clues);
            // A rarer separator stays unless another explains far more.
            let better = |best: &Table| {
                (table.header.is_sure, table.timed_rows())
                    > (best.header.is_sure, 2 * best.timed_rows())
            };
            // Rows without tabs are cut at spaces, so one stray tab would seem to explain them all.
            let tabbed = text.split(['\n', '\r']).filter(|line| line.contains('\t'));
            let stray = separator == Separator::Tab && 2 * tabbed.count() <= table.rows.len();
            // A semicolon that only opens lines is a comment's, or a name.
            let is_inside = |line: &str| line.trim_start_matches(';').contains(';');
            let stray = stray
                || (separator == Separator::Semicolon && !text.split(['\n', '\r']).any(is_inside));
            if !stray && beats(&table, &spaces, clues) && best.as_ref().is_none_or(better) {
                best = Some(table);
            }
        }
    }
    best.unwrap_or(spaces)
}

/// Whether `table` is a better reading than the one that is separated by `spaces`.
fn beats(table: &Table, spaces: &Table, clues: &Clues) -> bool {
    let (ours, theirs) = (table.timed_rows(), spaces.timed_rows());
    if table.syntax.is_table_of(Separator::Tab) && theirs > ours {
        // Tabs that only align the columns come in runs, or mixed with spaces.
        let gap = |row: &Row| row.cells.iter().take(row.width()).any(String::is_empty);
        if table.rows.iter().any(gap) && spaces.rows.iter().all(|row| row.width() == spaces.width) {
            return false;
        }
    }
    if table.header.is_sure != spaces.header.is_sure {
        return table.header.is_sure;
    }
    if table.syntax.is_table_of(Separator::Comma) && !table.header.is_sure {
        // In `a 0,5` and `18:01:47,978 a` the comma is part of the time.
        let inside_time = |row: &&Row| {
            let spans = row
                .times
                .iter()
                .enumerate()
                .filter_map(|(at, span)| Some(at..at + (*span)?.length));
            spans.flatten().any(|column| row.cell(column).contains(','))
        };
        let names_event = |table: &Table| {
            table
                .rows
                .iter()
                .flat_map(|row| &row.cells)
                .any(|cell| clues.settings.is_expected(cell))
        };
        if 2 * spaces.rows.iter().filter(inside_time).count() > ours && theirs > 0 {
            return names_event(table) && !names_event(spaces);
        }
    }
    if let Syntax::Table(separator) = table.syntax
        && !spaces.rows.iter().any(|row| {
            row.cells
                .iter()
                .any(|cell| cell.contains(char::from(separator.byte())))
        })
        && separator != Separator::Tab
        && theirs > 0
    {
        return false;
    }
    2 * ours >= theirs.max(1) || (theirs == 0 && table.width >= 2)
}
