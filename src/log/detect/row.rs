//! A row of the sample, with the times that its cells hold.

use crate::log::syntax::cells::{self, Cells};
use crate::log::time::{Kind, TimeParser};

/// Only so many columns are searched for times. An option can name any.
const SEARCHED_COLUMNS: usize = 256;

#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub line: usize,
    pub cells: Vec<String>,
    /// A comment matters only if it is the header.
    pub comment: bool,
    /// Whether it is a comment that declares itself the header.
    pub declares_fields: bool,
    /// The time that begins in each column.
    pub times: Vec<Option<Span>>,
}

/// A time that takes `length` cells.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Span {
    pub kind: Kind,
    pub length: usize,
}

impl Row {
    /// A row in which a time may take up to `longest` cells.
    pub fn new(line: usize, cells: Cells<'_>, longest: usize, parser: &TimeParser) -> Row {
        let span_at = |column: usize| {
            let first = &cells[column];
            let kind = parser.kind_of(first);
            // Only `3 Mar 2024` and `20240303 09:15:02` go on after a number.
            let may_go_on = kind != Some(Kind::Number) || matches!(first.len(), 0..=2 | 8);
            let most = if may_go_on {
                longest.min(cells.len() - column)
            } else {
                1
            };
            let longer = (2..=most).rev().find_map(|length| {
                let stamp = parser.stamp(&cells[column..column + length].join(" "))?;
                Some(Span {
                    kind: Kind::of(&stamp),
                    length,
                })
            });
            longer.or(kind.map(|kind| Span { kind, length: 1 }))
        };
        let mut times = Vec::new();
        while times.len() < cells.len().min(SEARCHED_COLUMNS) {
            let span = span_at(times.len());
            times.push(span);
            times.extend(std::iter::repeat_n(
                None,
                span.map_or(0, |span| span.length - 1),
            ));
        }
        let cells = cells.into_iter().map(String::from).collect();
        Row {
            line,
            cells,
            comment: false,
            declares_fields: false,
            times,
        }
    }

    pub fn cell(&self, column: usize) -> &str {
        cells::cell(&self.cells, column)
    }

    pub fn time(&self, column: usize) -> Option<Span> {
        self.times.get(column).copied().flatten()
    }

    pub fn width(&self) -> usize {
        cells::width(&self.cells)
    }
}

/// The most frequent of `values`, and the least of those.
pub(super) fn usual(values: impl Iterator<Item = usize>) -> Option<usize> {
    let mut values: Vec<usize> = values.collect();
    values.sort_unstable();
    values
        .chunk_by(|a, b| a == b)
        .rev()
        .max_by_key(|run| run.len())
        .map(|run| run[0])
}

/// Keeps what passes `test`, unless nothing does.
pub(super) fn narrow<T>(items: &mut Vec<T>, test: impl Fn(&T) -> bool) {
    if items.len() > 1 && items.iter().any(&test) {
        items.retain(test);
    }
}
