//! Where the body of a table begins, below a preamble of any length.

use super::clues::Clues;
use super::row::Row;
use super::sample::Sample;
use super::separator;
use crate::log::syntax::{Record, cells};
use std::collections::HashSet;

/// The lines down to the last one that is unlike the sample's last rows.
pub(crate) struct Preamble {
    pub last_line: usize,
    /// Whether that line has a word for each column of those rows, and no number or time.
    pub ends_in_header: bool,
}

pub(super) fn find(sample: Sample<'_>, clues: &Clues) -> Option<Preamble> {
    let lines = sample.lines();
    let tail = lines.get(lines.len().checked_sub(2)?)?.line;
    let table = separator::best_table(sample.below(tail - 1), clues);
    let model = table.rows.last()?;
    let timed: Vec<usize> = (0..model.times.len())
        .filter(|&column| table.rows.iter().all(|row| row.time(column).is_some()))
        .collect();
    let (&column, separator) = (timed.first()?, table.syntax.separator());
    let longest = model.time(column)?.length;
    let is_like = |line: &&Record| {
        separator.split(&line.text).is_ok_and(|mut cells| {
            let is_wide = cells::width(&cells) > 1;
            cells.truncate(column + longest);
            is_wide
                && Row::new(line.line, cells, longest, &clues.times)
                    .time(column)
                    .is_some()
        })
    };
    let (index, last) = lines.iter().enumerate().rfind(|(_, line)| !is_like(line))?;
    let is_header = |cells: cells::Cells| {
        let is_name = |cell: &str| {
            !cell.is_empty()
                && clues.times.kind_of(cell).is_none()
                && !table
                    .rows
                    .iter()
                    .any(|row| row.cells.iter().any(|value| value == cell))
        };
        cells::width(&cells) == model.width()
            && cells[..model.width()].iter().all(|cell| is_name(cell))
    };
    let ends_in_header = separator.split(&last.text).is_ok_and(is_header);
    // Above a spoilt row in the middle of a table are good ones, whose names recur. Each setting of
    // an instrument has a name of its own.
    let is_unlike = lines[..index].iter().filter(is_like).count() <= index / 2;
    let opening = |line: &Record| {
        separator
            .split(&line.text)
            .ok()?
            .first()
            .map(|cell| cell.to_string())
    };
    let openings: HashSet<String> = lines[..index].iter().filter_map(opening).collect();
    let are_settings = openings.len() == index
        && !openings
            .iter()
            .any(|cell| clues.times.kind_of(cell).is_some())
        && !lines[index..]
            .iter()
            .filter_map(opening)
            .any(|cell| openings.contains(&cell));
    (is_unlike || (ends_in_header && are_settings)).then_some(Preamble {
        last_line: last.line,
        ends_in_header,
    })
}
