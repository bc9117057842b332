//! What stands above a table's events: a count, titles, the header and a row of units.

use super::cells::{self, Separator};
use super::context::Context;
use super::survey::{Row, Survey, usual};
use super::titles::{self, Likeness};
use super::{hints, number};
use crate::error::quote;

/// Details such as `Rows,3` look like events. A header is still sought below so many of them.
const DETAIL_ROWS: usize = 10;

/// Moves everything above the first event out of the survey's rows.
pub(super) fn take(survey: &mut Survey, context: &Context) {
    let mut rows = std::mem::take(&mut survey.rows);
    if let Some(first) = rows.iter().position(|row| !row.comment)
        && rows[first].width() == 1
        && number::is_digits(rows[first].cell(0))
        && let Ok(count) = rows[first].cell(0).parse()
    {
        survey.count = Some(count);
        rows.remove(first);
    }
    let table = Table::new(&rows, survey.syntax.is_table_of(Separator::Spaces), context);
    let named = table.named_header();
    let (header, first_event) = match named {
        Some(header) => (Some(header), table.below_units(header)),
        None => table.unnamed_header(),
    };
    if let Some(row) = header.map(|index| &rows[index]) {
        survey.names = table.names(row).unwrap_or_default();
        survey.header = row.cells[..row.width()].to_vec();
        survey.sure_header = named.is_some();
        let is_chosen = |name: &String| row.cells.contains(name);
        let options = &context.options;
        let chosen = options
            .event_column
            .iter()
            .chain(options.signal.iter().map(|s| &s.column))
            .any(is_chosen);
        if named.is_none() && !chosen {
            survey.notes.doubt(format!(
                "Line {} has no time, and was read as the header.",
                row.line
            ));
        }
    }
    let is_title = |&(index, row): &(usize, &Row)| {
        Some(index) != header && !row.comment && !row.cell(0).starts_with("sep=")
    };
    let titles: Vec<&Row> = rows[..first_event]
        .iter()
        .enumerate()
        .filter(is_title)
        .map(|(_, row)| row)
        .collect();
    if let [first, rest @ ..] = &titles[..] {
        let text = quote(first.cells.join(" ").trim());
        let more = match rest.len() {
            0 => String::new(),
            more => format!(" and {more} more"),
        };
        survey.notes.doubt(format!(
            "Skipped line {} ({text}){more} above the first event.",
            first.line
        ));
    }
    survey.rows = rows.split_off(first_event);
    survey.rows.retain(|row| !row.comment);
}

struct Table<'a> {
    rows: &'a [Row],
    spaced: bool,
    context: &'a Context,
    /// The columns in which many rows have a time.
    timed: Vec<usize>,
    /// The usual width of the rows that have one.
    width: usize,
}

impl<'a> Table<'a> {
    fn new(rows: &'a [Row], spaced: bool, context: &'a Context) -> Table<'a> {
        let columns = rows.iter().map(|row| row.times.len()).max().unwrap_or(0);
        let count = |column| {
            rows.iter()
                .filter(|row| !row.comment && row.time(column).is_some())
                .count()
        };
        let counts: Vec<usize> = (0..columns).map(count).collect();
        let most = counts.iter().copied().max().unwrap_or(0);
        let timed = (0..columns)
            .filter(|&column| 2 * counts[column] > most)
            .collect();
        let mut table = Table {
            rows,
            spaced,
            context,
            timed,
            width: 0,
        };
        table.width = usual(
            rows.iter()
                .filter(|row| table.is_timed(row))
                .map(Row::width),
        )
        .unwrap_or(0);
        table
    }

    fn is_timed(&self, row: &Row) -> bool {
        !row.comment && self.timed.iter().any(|&column| row.time(column).is_some())
    }

    fn names_event(&self, row: &Row) -> bool {
        row.cells.iter().any(|cell| self.context.is_event(cell))
    }

    /// The column to which `row` gives a time's name.
    fn time_named_by(&self, row: &Row) -> Option<usize> {
        let names = self.names(row)?;
        let chosen = |name: &str| {
            let mut wanted = self.context.options.time_columns.iter();
            wanted.any(|wanted| {
                !number::is_digits(wanted) && hints::fold(wanted) == hints::fold(name)
            })
        };
        let is_time = |name: &str| titles::of_time(name) != Likeness::None || chosen(name);
        if self.timed.is_empty() {
            let sure = |name: &String| titles::of_time(name) == Likeness::Sure || chosen(name);
            return names
                .iter()
                .position(sure)
                .filter(|_| row.width() >= 2 && !row.comment);
        }
        let named = self
            .timed
            .iter()
            .copied()
            .find(|&column| is_time(cells::cell(&names, column)));
        // A title or a comment may speak of time too.
        named.filter(|_| row.width() >= 2 && (!row.comment || names.len() == self.width))
    }

    /// The last row near the top that gives a time's name to a column of times.
    fn named_header(&self) -> Option<usize> {
        let (mut found, mut details) = (None::<usize>, 0);
        let last_timed = self.rows.iter().rposition(|row| self.is_timed(row));
        for (index, row) in self.rows[..last_timed.unwrap_or(self.rows.len())]
            .iter()
            .enumerate()
        {
            let is_header = self.time_named_by(row).is_some_and(|column| {
                let repeats = found.is_some_and(|above| self.rows[above].cells == row.cells);
                details == 0 || (!repeats && self.outweighs_details(row, column))
            });
            if is_header {
                found = Some(index);
            } else if self.is_timed(row) {
                details += 1;
                if details > DETAIL_ROWS || self.names_event(row) {
                    break;
                }
            }
        }
        found
    }

    /// Whether `row` is so plainly a header that the rows with times above it are no events.
    fn outweighs_details(&self, row: &Row, time_column: usize) -> bool {
        let names = self.names(row).unwrap_or_default();
        let free_text = self.spaced && self.context.has_rules();
        !row.comment
            && !free_text
            && names.len() >= self.width
            && titles::of_time(cells::cell(&names, time_column)) == Likeness::Sure
    }

    /// The row after `header` and its units.
    fn below_units(&self, header: usize) -> usize {
        let column = self.time_named_by(&self.rows[header]).unwrap_or(0);
        let units = self
            .rows
            .get(header + 1)
            .is_some_and(|row| titles::is_unit(row.cell(column)) && !self.names_event(row));
        header + 1 + usize::from(units)
    }

    /// The header and the first event, when no name gives the header away.
    fn unnamed_header(&self) -> (Option<usize>, usize) {
        let Some(first_timed) = self.rows.iter().position(|row| self.is_timed(row)) else {
            return (None, 0);
        };
        // An event whose time is spoilt must be refused, not taken for a header.
        let first = (0..first_timed)
            .find(|&index| self.is_spoilt_event(index, first_timed))
            .unwrap_or(first_timed);
        let fits = |&index: &usize| {
            let row = &self.rows[index];
            !row.comment
                && self
                    .names(row)
                    .is_some_and(|names| names.len() >= self.width.max(2))
        };
        (
            (0..first)
                .rfind(|&index| !self.rows[index].comment)
                .filter(fits),
            first,
        )
    }

    fn is_spoilt_event(&self, index: usize, first_timed: usize) -> bool {
        let (row, events) = (&self.rows[index], &self.rows[first_timed..]);
        if row.comment || row.width() > self.width || self.context.has_rules() {
            return false;
        }
        let recurs = |column: usize| {
            !row.cell(column).is_empty()
                && events
                    .iter()
                    .any(|event| event.cell(column) == row.cell(column))
        };
        let was_time = |&column: &usize| {
            let cell = row
                .cell(column)
                .trim_start_matches(['-', '+', '.'])
                .to_ascii_lowercase();
            cell.starts_with(|c: char| c.is_numeric() || c == '#')
                || ["nan", "inf", "infinity", "n/a", "na", "null", "none"].contains(&cell.as_str())
        };
        self.names_event(row)
            || (0..row.width()).any(recurs)
            || (row.width() == self.width && self.timed.iter().any(was_time))
    }

    /// The name of each column, if `row` can be the header.
    fn names(&self, row: &Row) -> Option<Vec<String>> {
        let cells = &row.cells[..row.width()];
        if !self.spaced {
            return Some(cells.to_vec());
        }
        let mut names: Vec<String> = Vec::new();
        for cell in cells {
            match names.last_mut() {
                Some(name) if cell.starts_with(['(', '[']) => *name = format!("{name} {cell}"),
                _ => names.push(cell.clone()),
            }
        }
        // One name may stand over all the words of a date.
        let Some(event) = self
            .rows
            .iter()
            .find(|row| self.is_timed(row) && row.width() == self.width)
        else {
            return Some(names);
        };
        for &column in &self.timed {
            let extra = event.time(column).map_or(0, |span| span.length - 1);
            let next_is_time = titles::of_time(cells::cell(&names, column + 1)) == Likeness::Sure;
            if names.len() + extra <= self.width && column < names.len() && !next_is_time {
                names.splice(column..column, vec![names[column].clone(); extra]);
            }
        }
        (names.len() <= self.width).then_some(names)
    }
}
