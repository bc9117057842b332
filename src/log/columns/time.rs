//! Which columns hold the time.

use super::{Chooser, narrow};
use crate::error::{Error, ErrorKind, Result, quote};
use crate::log::cells::{self, Separator};
use crate::log::clock::Sort;
use crate::log::number;
use crate::log::report::Notes;
use crate::log::survey::{Row, Syntax, usual};
use crate::log::titles::{self, Likeness};
use crate::remedy::{Note, Remedy, Setting};

/// Columns that together hold a time in most rows.
#[derive(Clone, Debug)]
struct Candidate {
    columns: Vec<usize>,
    sort: Sort,
}

impl Chooser<'_> {
    /// The time that begins in `column` in at least half of the rows.
    fn candidate(&self, column: usize) -> Option<Candidate> {
        let rows = &self.survey.rows;
        let spans: Vec<_> = rows.iter().filter_map(|row| row.time(column)).collect();
        let length = usual(spans.iter().map(|span| span.length))?;
        let sort = spans.iter().find(|span| span.length == length)?.sort;
        (2 * spans.len() >= rows.len()).then(|| Candidate {
            columns: (column..column + length).collect(),
            sort,
        })
    }

    /// The columns of the time. `taken` is the event's, if an option names it.
    pub fn time(&self, taken: Option<usize>, notes: &mut Notes) -> Result<Vec<usize>> {
        match &self.context.options.time_columns[..] {
            _ if matches!(self.survey.syntax, Syntax::Raw(_)) => return Ok(vec![0]),
            [] => {}
            [one] => {
                let column = self.find(one)?;
                return Ok(self
                    .candidate(column)
                    .map_or(vec![column], |found| found.columns));
            }
            many => return many.iter().map(|name| self.find(name)).collect(),
        }
        let all = (0..self.survey.searched_columns())
            .filter(|&column| Some(column) != taken && !self.is_field(column));
        let mut found: Vec<Candidate> = all.filter_map(|column| self.candidate(column)).collect();
        self.pair_date_and_time(&mut found);
        let likeness = |column: usize| titles::of_time(self.name(column));
        let named = |level| -> Vec<Candidate> {
            let is = |found: &&Candidate| {
                found
                    .columns
                    .iter()
                    .any(|&column| likeness(column) == level)
            };
            found.iter().filter(is).cloned().collect()
        };
        let mut left = named(Likeness::Sure);
        // A column of times that cannot be read must be refused, not passed over for some number.
        let unread = (0..self.survey.names.len()).find(|&column| {
            likeness(column) == Likeness::Sure
                && Some(column) != taken
                && !self.is_field(column)
                && !found.iter().any(|f| f.columns.contains(&column))
        });
        match (&left[..], unread) {
            ([], Some(column)) => return Ok(vec![column]),
            ([time], Some(date)) if time.sort == Sort::TimeOfDay => {
                return Ok([&[date], &time.columns[..]].concat());
            }
            ([date], Some(time)) if self.lacks_time_of_day(date) => {
                return Ok([&date.columns[..], &[time]].concat());
            }
            ([], None) => left = named(Likeness::Possible),
            _ => {}
        }
        let by_name = !left.is_empty();
        if !by_name {
            left = found.clone();
            let timed_rows = self.survey.timed_rows();
            narrow(&mut left, |found| {
                let is_full = |row: &&Row| row.time(found.columns[0]).is_some() && row.width() > 1;
                2 * self.survey.rows.iter().filter(is_full).count() > timed_rows
            });
            narrow(&mut left, |found| found.sort != Sort::Number);
            narrow(&mut left, |found| {
                !self
                    .cells(found.columns[0])
                    .all(|cell| self.context.is_event(cell))
            });
            if !self.context.options.sort {
                narrow(&mut left, |found| self.rises(found));
            }
        }
        match &left[..] {
            [] => Err(self.no_time()),
            [time] => {
                let sure = by_name
                    && time
                        .columns
                        .iter()
                        .any(|&column| likeness(column) == Likeness::Sure);
                // A column of numbers that is called `id` may be no time at all.
                let name = self.name(time.columns[0]);
                let is_misnamed = !by_name
                    && time.sort == Sort::Number
                    && !name.is_empty()
                    && !number::is_digits(name);
                if (found.len() > 1 && !sure) || is_misnamed {
                    let column = self.label(time.columns[0]);
                    notes.doubt(
                        Note::new(format!("Column {column} was taken as the time.")).remedy(
                            Remedy::new("choose another", [Setting::TimeColumn.chosen()]),
                        ),
                    );
                }
                self.refuse_split_fraction(time)?;
                // A time of day that cannot be read must be refused, not left out or taken for the event.
                let next = time.columns[time.columns.len() - 1] + 1;
                let like_clock = |cell: &str| {
                    matches!(
                        cell.as_bytes(),
                        [b'0'..=b'9', b':', ..] | [b'0'..=b'2', b'0'..=b'9', b':', ..]
                    )
                };
                let goes_on = self.survey.names.is_empty()
                    && Some(next) != taken
                    && self.cells(next).next().is_some_and(like_clock)
                    && self.lacks_time_of_day(time);
                Ok(time
                    .columns
                    .iter()
                    .copied()
                    .chain(goes_on.then_some(next))
                    .collect())
            }
            _ => {
                let columns = self.list(left.iter().map(|found| found.columns[0]));
                let message = format!(
                    "the time may be in any of the columns {columns}: choose with --time-column"
                );
                Err(self.fault(ErrorKind::Ambiguous, message))
            }
        }
    }

    fn lacks_time_of_day(&self, found: &Candidate) -> bool {
        let mut stamps = self.survey.rows.iter().filter_map(|row| {
            self.context
                .clock
                .stamp(&cells::join(&row.cells, &found.columns))
        });
        found.sort == Sort::Date && stamps.all(|stamp| stamp.time.is_none())
    }

    fn pair_date_and_time(&self, found: &mut Vec<Candidate>) {
        let only = |test: &dyn Fn(&Candidate) -> bool| {
            let first = found.iter().position(test)?;
            (found.iter().rposition(test) == Some(first)).then_some(first)
        };
        if let Some(time) = only(&|found| found.sort == Sort::TimeOfDay)
            && let Some(date) = only(&|found| self.lacks_time_of_day(found))
        {
            let columns = found[time].columns.clone();
            found[date].columns.extend(columns);
            found.remove(time);
        }
    }

    fn rises(&self, found: &Candidate) -> bool {
        let mut clock = self.context.clock.clone();
        let texts: Vec<_> = self
            .survey
            .rows
            .iter()
            .map(|row| cells::join(&row.cells, &found.columns))
            .collect();
        texts.iter().for_each(|text| clock.learn(text));
        // What cannot be read yet, such as epoch milliseconds, does not count against a column.
        texts
            .iter()
            .filter_map(|text| clock.read(text).ok())
            .is_sorted()
    }

    /// In `a,0,5` and `18:01:47,978,a`, the comma after the time may be a decimal comma.
    fn refuse_split_fraction(&self, time: &Candidate) -> Result<()> {
        let last = time.columns[time.columns.len() - 1];
        let is_split = |row: &Row| {
            let (whole, next) = (row.cell(last), row.cell(last + 1));
            let seconds =
                matches!(whole.as_bytes(), [.., b':', _, _, b':', _, _]) && next.len() == 3;
            number::is_digits(next) && (seconds || number::is_digits(whole))
        };
        let survey = self.survey;
        let signal = self.context.options.signal.is_some() || survey.width == 2;
        if survey.syntax.is_table_of(Separator::Comma)
            && survey.names.is_empty()
            && !signal
            && survey.rows.iter().all(is_split)
        {
            let (column, next) = (last + 1, last + 2);
            let message = format!(
                "column {next} may hold the decimals of the time: give --time-column {column},{next} if it does, or --time-column {column} if not"
            );
            return Err(self.fault(ErrorKind::Ambiguous, message));
        }
        Ok(())
    }

    fn no_time(&self) -> Error {
        let example = self
            .survey
            .rows
            .first()
            .map(|row| quote(&row.cells.join(" ")))
            .unwrap_or_default();
        let message = match (&self.context.clock.format, &self.survey.syntax) {
            (Some(format), _) => format!(
                "nothing in {example} fits the time format {}",
                quote(format)
            ),
            (None, Syntax::Json(..)) => format!(
                "no time was found under the keys {}: each event needs a record of its own, and an unusual time needs --time-format",
                self.list(0..self.survey.columns())
            ),
            (None, _) if self.context.has_rules() => {
                format!("no time was found in {example}: give its spelling with --time-format")
            }
            (None, _) => format!(
                "no time was found in {example}: write an event and its time, as in `a 0.5`, or give --time-format, or --rule for free text"
            ),
        };
        self.fault(ErrorKind::Invalid, message)
    }
}
