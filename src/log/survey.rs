//! The first look at a log: its syntax, and its first rows as cells.

use super::cells::{self, Separator};
use super::clock::{Clock, Sort};
use super::context::Context;
use super::json::{Framing, Keys};
use super::raw::Locator;
use super::records::{Record, Records};
use super::report::Notes;
use super::{encoding, header, limits};
use crate::error::Error;

/// The most words that a time takes: `Sun Mar 3 9:15:02 PM UTC 2024`.
const WORDS_IN_A_TIME: usize = 7;
/// Only so many columns are searched for times. An option can name any.
const SEARCHED_COLUMNS: usize = 256;

#[derive(Clone, Debug)]
pub(super) enum Syntax {
    Table(Separator),
    Json(Framing, Keys),
    /// Free text, whose two cells are the timestamp and the whole line.
    Raw(Locator),
}

impl Syntax {
    pub fn records(&self) -> Records {
        match self {
            Syntax::Table(separator) => Records::rows(*separator),
            Syntax::Json(framing, _) => Records::json(*framing),
            Syntax::Raw(_) => Records::rows(Separator::Spaces),
        }
    }

    pub fn is_table_of(&self, wanted: Separator) -> bool {
        matches!(self, Syntax::Table(separator) if *separator == wanted)
    }

    pub fn in_words(&self) -> String {
        match self {
            Syntax::Table(separator) => format!("a table separated by {}", separator.in_words()),
            Syntax::Json(Framing::Lines, _) => "JSON Lines".to_owned(),
            Syntax::Json(Framing::Array, _) => "a JSON array".to_owned(),
            Syntax::Raw(_) => "raw lines".to_owned(),
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Row {
    pub line: usize,
    pub cells: Vec<String>,
    /// A comment matters only if it is the header.
    pub comment: bool,
    /// The time that begins in each column.
    pub times: Vec<Option<Span>>,
}

/// A time that takes `length` cells.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Span {
    pub sort: Sort,
    pub length: usize,
}

impl Row {
    fn new(line: usize, cells: cells::Cells<'_>, longest: usize, clock: &Clock) -> Row {
        let span_at = |column: usize| {
            let first = &cells[column];
            let sort = clock.sort_of(first);
            // Only `3 Mar 2024` goes on after a number.
            let may_go_on = sort != Some(Sort::Number) || first.len() <= 2;
            let most = if may_go_on {
                longest.min(cells.len() - column)
            } else {
                1
            };
            let longer = (2..=most).rev().find_map(|length| {
                let stamp = clock.stamp(&cells[column..column + length].join(" "))?;
                Some(Span {
                    sort: Sort::of(&stamp),
                    length,
                })
            });
            longer.or(sort.map(|sort| Span { sort, length: 1 }))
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

#[derive(Clone, Debug)]
pub(super) struct Survey {
    pub syntax: Syntax,
    /// The names of the columns, if they have any.
    pub names: Vec<String>,
    /// The header's cells as they are written.
    pub header: Vec<String>,
    /// Whether the header calls a column by a name that means a time.
    pub sure_header: bool,
    /// The rows below the header.
    pub rows: Vec<Row>,
    /// The number of events that the first line promises.
    pub count: Option<u64>,
    /// The most usual number of cells in a row that has several, and the smaller one at a tie.
    pub width: usize,
    pub notes: Notes,
    /// Why the rows end before the sample does.
    pub fault: Option<Error>,
}

impl Survey {
    /// Looks at the records that end in `sample`, which is the whole log if it is `complete`.
    pub fn of(sample: &[u8], complete: bool, context: &Context) -> Survey {
        let text = encoding::text(sample);
        if let Some(framing) = Framing::of(&text) {
            return Survey::json(sample, complete, framing, context);
        }
        let table = Survey::best_table(sample, complete, &text, context);
        let regular =
            !table.syntax.is_table_of(Separator::Spaces) && table.timed_rows() == table.rows.len();
        let chosen =
            !context.options.time_columns.is_empty() || context.options.event_column.is_some();
        if !context.has_rules() || chosen || table.sure_header || regular {
            return table;
        }
        Survey::raw(sample, complete, context).unwrap_or(table)
    }

    fn new(syntax: Syntax, rows: Vec<Row>, fault: Option<Error>) -> Survey {
        Survey {
            syntax,
            names: Vec::new(),
            header: Vec::new(),
            sure_header: false,
            width: usual_width(&rows),
            rows,
            count: None,
            notes: Notes::default(),
            fault,
        }
    }

    fn json(sample: &[u8], complete: bool, framing: Framing, context: &Context) -> Survey {
        let (records, mut fault) = first_records(Records::json(framing), sample, complete);
        let (mut keys, mut rows) = (Keys::default(), Vec::new());
        for record in &records {
            match keys
                .learn(&record.text)
                .and_then(|()| keys.cells(&record.text))
            {
                Ok(cells) => rows.push(Row::new(record.line, cells, 1, &context.clock)),
                Err(error) => {
                    fault = Some(error.at(record.line, 1));
                    break;
                }
            }
        }
        Survey {
            names: keys.names.clone(),
            ..Survey::new(Syntax::Json(framing, keys), rows, fault)
        }
    }

    fn raw(sample: &[u8], complete: bool, context: &Context) -> Option<Survey> {
        let (mut records, fault) =
            first_records(Records::rows(Separator::Spaces), sample, complete);
        records.retain(|record| cells::comment(&record.text).is_none());
        let lines: Vec<&str> = records.iter().map(|record| &*record.text).collect();
        let locator = Locator::choose(&lines, &context.clock)?;
        let row = |record: &Record| {
            let stamp = locator
                .find(&record.text, &context.clock)
                .unwrap_or_default();
            Row::new(
                record.line,
                vec![stamp.into(), record.text.clone()],
                1,
                &context.clock,
            )
        };
        Some(Survey {
            names: vec!["timestamp".to_owned(), "line".to_owned()],
            ..Survey::new(
                Syntax::Raw(locator),
                records.iter().map(row).collect(),
                fault,
            )
        })
    }

    fn table(sample: &[u8], complete: bool, separator: Separator, context: &Context) -> Survey {
        let (records, mut fault) = first_records(Records::rows(separator), sample, complete);
        let longest = match (separator, &context.clock.format) {
            (Separator::Spaces, _) => WORDS_IN_A_TIME,
            (_, Some(_)) => 2,
            (_, None) => 1,
        };
        let mut rows = Vec::new();
        for record in &records {
            let comment = cells::comment(&record.text);
            // In `#,time,event` the sign is the name of a column.
            let text = comment.filter(|text| {
                separator == Separator::Spaces || !text.starts_with(char::from(separator.byte()))
            });
            match separator.split(text.unwrap_or(&record.text)) {
                Ok(cells) => rows.push(Row {
                    comment: comment.is_some(),
                    ..Row::new(record.line, cells, longest, &context.clock)
                }),
                Err(_) if comment.is_some() => {}
                Err(error) => {
                    fault = Some(error.at(record.line, 1));
                    break;
                }
            }
        }
        let mut survey = Survey::new(Syntax::Table(separator), rows, fault);
        header::take(&mut survey, context);
        survey.width = usual_width(&survey.rows);
        survey
    }

    fn best_table(sample: &[u8], complete: bool, text: &str, context: &Context) -> Survey {
        let spaces = Survey::table(sample, complete, Separator::Spaces, context);
        let mut best: Option<Survey> = None;
        for separator in Separator::ALL {
            if separator != Separator::Spaces && text.contains(char::from(separator.byte())) {
                let table = Survey::table(sample, complete, separator, context);
                // A rarer separator stays unless another explains far more.
                let better = |best: &Survey| {
                    (table.sure_header, table.timed_rows())
                        > (best.sure_header, 2 * best.timed_rows())
                };
                // Rows without tabs are cut at spaces, so one stray tab would seem to explain them all.
                let tabbed = text.split(['\n', '\r']).filter(|line| line.contains('\t'));
                let stray = separator == Separator::Tab && 2 * tabbed.count() <= table.rows.len();
                if !stray && table.beats(&spaces, context) && best.as_ref().is_none_or(better) {
                    best = Some(table);
                }
            }
        }
        best.unwrap_or(spaces)
    }

    /// Whether this table is a better reading than the one that is separated by `spaces`.
    fn beats(&self, spaces: &Survey, context: &Context) -> bool {
        let (ours, theirs) = (self.timed_rows(), spaces.timed_rows());
        if self.syntax.is_table_of(Separator::Tab) && theirs > ours {
            // Tabs that only align the columns come in runs, or mixed with spaces.
            let gap = |row: &Row| row.cells.iter().take(row.width()).any(String::is_empty);
            if self.rows.iter().any(gap)
                && spaces.rows.iter().all(|row| row.width() == spaces.width)
            {
                return false;
            }
        }
        if self.sure_header != spaces.sure_header {
            return self.sure_header;
        }
        if self.syntax.is_table_of(Separator::Comma) && !self.sure_header {
            // In `a 0,5` and `18:01:47,978 a` the comma is part of the time.
            let inside_time = |row: &&Row| {
                let spans = row
                    .times
                    .iter()
                    .enumerate()
                    .filter_map(|(at, span)| Some(at..at + (*span)?.length));
                spans.flatten().any(|column| row.cell(column).contains(','))
            };
            let names_event = |table: &Survey| {
                table
                    .rows
                    .iter()
                    .flat_map(|row| &row.cells)
                    .any(|cell| context.is_event(cell))
            };
            if 2 * spaces.rows.iter().filter(inside_time).count() > ours && theirs > 0 {
                return names_event(self) && !names_event(spaces);
            }
        }
        if let Syntax::Table(separator) = self.syntax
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
        2 * ours >= theirs.max(1) || (theirs == 0 && self.width >= 2)
    }

    /// How many rows have a time in the best column, and a cell beside it.
    pub fn timed_rows(&self) -> usize {
        let full = |row: &&Row, column| {
            row.time(column)
                .is_some_and(|span| row.cells.len() > span.length)
        };
        let count = |column| self.rows.iter().filter(|row| full(row, column)).count();
        (0..self.searched_columns()).map(count).max().unwrap_or(0)
    }

    pub fn searched_columns(&self) -> usize {
        self.rows
            .iter()
            .map(|row| row.times.len())
            .max()
            .unwrap_or(0)
    }

    /// The number of columns that any row or name reaches.
    pub fn columns(&self) -> usize {
        self.rows
            .iter()
            .map(Row::width)
            .fold(cells::width(&self.names), usize::max)
    }
}

fn usual_width(rows: &[Row]) -> usize {
    let widths = || rows.iter().map(Row::width);
    usual(widths().filter(|&width| width > 1))
        .or(widths().max())
        .unwrap_or(0)
}

/// The most frequent of `values`, and the least of those.
pub(super) fn usual(values: impl Iterator<Item = usize>) -> Option<usize> {
    let mut values: Vec<usize> = values.collect();
    values.sort();
    values
        .chunk_by(|a, b| a == b)
        .rev()
        .max_by_key(|run| run.len())
        .map(|run| run[0])
}

/// The first records that are not blank, and the error that cut them short.
fn first_records(
    mut records: Records,
    mut sample: &[u8],
    complete: bool,
) -> (Vec<Record<'_>>, Option<Error>) {
    let (mut found, mut rows) = (Vec::<Record>::new(), 0);
    let is_comment = |record: &Record| cells::comment(&record.text).is_some();
    while rows < limits::SAMPLE_ROWS {
        let (next, last) = match records.next(&mut sample) {
            Ok(None) if complete => (records.finish(), true),
            next => (next, false),
        };
        match next {
            Err(error) => return (found, Some(error)),
            Ok(None) => break,
            Ok(Some(record)) if cells::is_blank(&record.text) => {}
            Ok(Some(record)) => {
                // Of a block of comments, only the last may be a header.
                found.pop_if(|above| is_comment(above) && is_comment(&record));
                rows += usize::from(!is_comment(&record));
                found.push(record);
            }
        }
        if last {
            break;
        }
    }
    (found, None)
}
