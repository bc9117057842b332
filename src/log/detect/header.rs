//! What stands above a table's events: a count, titles, the header and a row of units.

use super::clues::Clues;
use super::row::{Row, usual};
use super::titles::{self, Likeness};
use crate::error::quote;
use crate::log::format::{HeaderLine, Sampling};
use crate::log::hints::fold;
use crate::log::notes::Notes;
use crate::log::settings::Settings;
use crate::log::syntax::cells;
use crate::log::syntax::place::{self, Shape};
use crate::log::time::{Kind, number};
use crate::model::Decimal;

/// Details such as `Rows,3` look like events. A header is still sought below so many of them.
const DETAIL_ROWS: usize = 10;

/// What the top of a table says.
#[derive(Clone, Debug, Default)]
pub(crate) struct Header {
    /// The names of the columns, if they have any.
    pub names: Vec<String>,
    pub written: Option<HeaderLine>,
    /// Whether it calls a column by a name that means a time, or declares itself the header.
    pub is_sure: bool,
    pub is_declared: bool,
    /// The cells of the row of units.
    pub units: Vec<String>,
    /// The times of the rows, if an oscilloscope gives them here and not in a column.
    pub sampling: Option<Sampling>,
    /// The number of events that the first line promises.
    pub count: Option<u64>,
    pub notes: Notes,
}

/// The rows of the header, by their indexes.
struct Found {
    names: Option<usize>,
    units: Option<usize>,
    first_event: usize,
    is_sure: bool,
}

impl Found {
    fn sure(names: usize, has_units: bool) -> Found {
        Found {
            names: Some(names),
            units: has_units.then_some(names + 1),
            first_event: names + 1 + usize::from(has_units),
            is_sure: true,
        }
    }
}

/// Takes everything above the first event, and all comments, out of `rows`.
pub(super) fn take(rows: &mut Vec<Row>, spaced: bool, clues: &Clues) -> Header {
    let mut header = Header::default();
    if let Some(first) = rows.iter().position(|row| !row.comment)
        && rows[first].width() == 1
        && number::is_digits(rows[first].cell(0))
        && let Ok(count) = rows[first].cell(0).parse()
    {
        header.count = Some(count);
        rows.remove(first);
    }
    let top = Top::new(rows, spaced, clues.settings);
    let found = top.find();
    if let Some(row) = found.names.map(|index| &rows[index]) {
        let cells = row.cells[..row.width()].to_vec();
        header.names = if row.declares_fields {
            cells.clone()
        } else {
            top.names(row).unwrap_or_default()
        };
        header.written = Some(HeaderLine {
            line: row.line,
            cells,
        });
        (header.is_sure, header.is_declared) = (found.is_sure, row.declares_fields);
        if let Some(units) = found.units.map(|index| &rows[index]) {
            header.units.clone_from(&units.cells);
            header.sampling = sampling(row, units);
        }
        if !found.is_sure && !top.names_chosen_column(row) {
            let line = row.line;
            header.notes.doubt(format!(
                "Line {line} has no time, and was read as the header."
            ));
        }
    }
    let is_title = |&(index, row): &(usize, &Row)| {
        ![found.names, found.units].contains(&Some(index))
            && !row.comment
            && !row.cell(0).starts_with("sep=")
    };
    let titles: Vec<&Row> = rows[..found.first_event]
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
        header.notes.doubt(format!(
            "Skipped line {} ({text}){more} above the first event.",
            first.line
        ));
    }
    rows.drain(..found.first_event);
    rows.retain(|row| !row.comment);
    header
}

/// The times that Rigol's oscilloscopes give under the names `Start` and `Increment`.
fn sampling(names: &Row, units: &Row) -> Option<Sampling> {
    let below = |name: &str| {
        let column = names
            .cells
            .iter()
            .position(|cell| cell.eq_ignore_ascii_case(name))?;
        Some(Decimal::parse(units.cell(column), 3).ok()?.time)
    };
    let sampling = Sampling {
        start_ms: below("Start")?,
        step_ms: below("Increment")?,
    };
    (units.time(0).is_none() && sampling.step_ms.0 > 0).then_some(sampling)
}

/// The first rows of a table, among which the header is sought.
struct Top<'a> {
    rows: &'a [Row],
    spaced: bool,
    settings: &'a Settings,
    /// The columns in which many rows have a time.
    timed: Vec<usize>,
    /// For each column, whether most of its times are numbers.
    has_numbers: Vec<bool>,
    /// The usual width of the rows that have one.
    width: usize,
}

impl<'a> Top<'a> {
    fn new(rows: &'a [Row], spaced: bool, settings: &'a Settings) -> Top<'a> {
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
        let has_numbers = |column: usize| {
            let spans = rows
                .iter()
                .filter(|row| !row.comment)
                .filter_map(|row| row.time(column));
            2 * spans.filter(|span| span.kind == Kind::Number).count() > counts[column]
        };
        let mut table = Top {
            has_numbers: (0..columns).map(has_numbers).collect(),
            rows,
            spaced,
            settings,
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

    fn find(&self) -> Found {
        let rows = self.rows;
        let first = rows
            .iter()
            .position(|row| !row.comment)
            .unwrap_or(rows.len());
        if let Some(index) = rows[..first].iter().rposition(|row| row.declares_fields) {
            return Found::sure(index, false);
        }
        if let Some(index) = rows
            .windows(2)
            .position(|pair| sampling(&pair[0], &pair[1]).is_some())
        {
            return Found::sure(index, true);
        }
        let Some(index) = self.named_header().or_else(|| self.header_below_details()) else {
            return self.unnamed_header();
        };
        match index.checked_sub(1) {
            Some(above) if self.is_units_of(&rows[index], &rows[above]) => Found::sure(above, true),
            _ => Found::sure(index, self.has_units(index)),
        }
    }

    fn names_chosen_column(&self, row: &Row) -> bool {
        self.settings
            .event_column()
            .is_some_and(|name| row.cells.contains(name))
    }

    /// Whether `row`, which passes for a header, is `Second,Volt` below the real one.
    fn is_units_of(&self, row: &Row, above: &Row) -> bool {
        titles::is_unit(row.cell(0))
            && (1..row.width()).all(|column| titles::is_electrical_unit(row.cell(column)))
            && above.width() == row.width()
            && !above.comment
            && !self.names_chosen_column(row)
    }

    /// The row that gives a time's name to a column that has times only below it. The settings of
    /// an instrument may stand above it, with their numbers in other columns.
    fn header_below_details(&self) -> Option<usize> {
        let rows = self.rows;
        let heads = |column: usize| {
            let first = rows
                .iter()
                .position(|row| !row.comment && row.time(column).is_some())?;
            let timed = rows[first..]
                .iter()
                .filter(|row| row.time(column).is_some())
                .count();
            let names_time = |&index: &usize| {
                let row = &rows[index];
                !row.comment
                    && row.width() >= 2
                    && titles::of_time(row.cell(column)) != Likeness::None
            };
            (first.saturating_sub(2)..first)
                .find(names_time)
                .filter(|_| 2 * timed > rows.len() - first)
        };
        (!self.spaced).then(|| heads(0)).flatten()
    }

    fn is_timed(&self, row: &Row) -> bool {
        !row.comment
            && !self.is_heading(row)
            && self.timed.iter().any(|&column| row.time(column).is_some())
    }

    /// Whether `row` is a sentence with a date where the other rows have numbers.
    fn is_heading(&self, row: &Row) -> bool {
        let has_date = |column: usize| {
            row.time(column)
                .is_some_and(|span| span.kind != Kind::Number)
        };
        self.spaced
            && row.width() > 3
            && self
                .timed
                .iter()
                .any(|&column| self.has_numbers[column] && has_date(column))
    }

    fn names_event(&self, row: &Row) -> bool {
        row.cells.iter().any(|cell| self.settings.is_expected(cell))
    }

    /// The column to which `row` gives a time's name.
    fn time_named_by(&self, row: &Row) -> Option<usize> {
        // A line of a log may speak of seconds, but no header opens with a stamp.
        let mut opening = place::scan(row.cell(0), 1, &self.settings.times);
        // Nor has one a date among its words, as `date Tue May 27 04:09:35 2014` does.
        let has_date = self.spaced
            && row
                .times
                .iter()
                .flatten()
                .any(|span| span.kind != Kind::Number);
        if has_date || opening.any(|found| matches!(found.shape, Shape::Stamp(_))) {
            return None;
        }
        let names = self.names(row)?;
        let chosen = |name: &str| {
            let mut wanted = self.settings.options.time_columns.iter();
            wanted.any(|wanted| !number::is_digits(wanted) && fold(wanted) == fold(name))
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
            if is_header && last_timed.is_none() {
                // With no event to bear it out, a sentence below the top is not taken for a header.
                return (!self.spaced || self.rows[..index].iter().all(|row| row.comment))
                    .then_some(index);
            } else if is_header {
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
        let free_text = self.spaced && self.settings.has_rules();
        !row.comment
            && !free_text
            && names.len() >= self.width
            && titles::of_time(cells::cell(&names, time_column)) == Likeness::Sure
    }

    /// Whether the row after `header` gives the units.
    fn has_units(&self, header: usize) -> bool {
        let column = self.time_named_by(&self.rows[header]).unwrap_or(0);
        let below = self.rows.get(header + 1);
        below.is_some_and(|row| titles::is_unit(row.cell(column)) && !self.names_event(row))
    }

    /// The header and the first event, when no name gives the header away.
    fn unnamed_header(&self) -> Found {
        let found = |names, first_event| Found {
            names,
            units: None,
            first_event,
            is_sure: false,
        };
        let Some(first_timed) = self.rows.iter().position(|row| self.is_timed(row)) else {
            return found(None, 0);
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
        found(
            (0..first)
                .rfind(|&index| !self.rows[index].comment)
                .filter(fits),
            first,
        )
    }

    fn is_spoilt_event(&self, index: usize, first_timed: usize) -> bool {
        let (row, events) = (&self.rows[index], &self.rows[first_timed..]);
        if row.comment
            || self.is_heading(row)
            || row.width() > self.width
            || self.settings.has_rules()
        {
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
