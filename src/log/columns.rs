//! Which columns hold the time and the event: as the options say, or as far as it is clear.

use super::cells::{self, Separator};
use super::clock::Sort;
use super::context::Context;
use super::report::Notes;
use super::survey::{Row, Survey, Syntax, usual};
use super::titles::{self, Likeness};
use super::{hints, number};
use crate::error::{Error, ErrorKind, Result, quote};

/// The most columns that a message lists.
const LISTED: usize = 8;

pub(super) struct Chooser<'a> {
    pub survey: &'a Survey,
    pub context: &'a Context,
}

/// Columns that together hold a time in most rows.
#[derive(Clone, Debug)]
struct Candidate {
    columns: Vec<usize>,
    sort: Sort,
}

impl Chooser<'_> {
    fn name(&self, column: usize) -> &str {
        cells::cell(&self.survey.names, column)
    }

    fn cells(&self, column: usize) -> impl Iterator<Item = &str> {
        self.survey
            .rows
            .iter()
            .map(move |row| row.cell(column))
            .filter(|cell| !cell.is_empty())
    }

    fn label(&self, column: usize) -> String {
        match self.name(column) {
            "" => (column + 1).to_string(),
            name if number::is_digits(name) => name.to_owned(),
            name => quote(name),
        }
    }

    fn list(&self, columns: impl Iterator<Item = usize>) -> String {
        let mut labels: Vec<String> = columns
            .take(LISTED + 1)
            .map(|column| self.label(column))
            .collect();
        if let Some(more) = labels.get_mut(LISTED) {
            *more = "…".to_owned();
        }
        labels.join(", ")
    }

    fn fault(&self, kind: ErrorKind, message: impl Into<String>) -> Error {
        Error::new(kind, message).at(self.survey.rows.first().map_or(1, |row| row.line), 1)
    }

    fn is_spaced(&self) -> bool {
        self.survey.syntax.is_table_of(Separator::Spaces)
    }

    /// The column that an option names.
    pub fn find(&self, wanted: &str) -> Result<usize> {
        let (names, count, wanted) = (&self.survey.names, self.survey.columns(), wanted.trim());
        let folded = hints::fold(wanted);
        let exact = names.iter().position(|name| name == wanted);
        if let Some(column) =
            exact.or_else(|| names.iter().position(|name| hints::fold(name) == folded))
        {
            let last = names
                .iter()
                .rposition(|name| *name == names[column])
                .unwrap_or(column);
            if last != column && !self.is_spaced() {
                let (name, first, last) = (quote(wanted), column + 1, last + 1);
                let message = format!(
                    "columns {first} and {last} are both called {name}: choose one by its number"
                );
                return Err(self.fault(ErrorKind::Ambiguous, message));
            }
            return Ok(column);
        }
        if let Ok(number) = wanted.parse::<usize>()
            && (1..=count).contains(&number)
        {
            return Ok(number - 1);
        }
        let close = |name: &&String| {
            name.len() + wanted.len() < 200
                && strsim::levenshtein(&hints::fold(name), &folded) <= 2.min(wanted.len() / 2)
        };
        let advice = match names.iter().find(close) {
            Some(name) => format!("did you mean {}?", quote(name)),
            None if names.is_empty() => {
                format!("the log has no header, and its columns are 1 to {count}")
            }
            None => format!("the columns are {}", self.list(0..count)),
        };
        Err(self.fault(
            ErrorKind::Invalid,
            format!("there is no column {}: {advice}", quote(wanted)),
        ))
    }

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
        let all = (0..self.survey.searched_columns()).filter(|&column| Some(column) != taken);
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
                if found.len() > 1 && !sure {
                    let column = self.label(time.columns[0]);
                    notes.doubt(format!(
                        "Column {column} was taken as the time. --time-column chooses another."
                    ));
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

    /// Whether the words beside the time are one name, as in `0.5 door open`.
    pub fn names_have_spaces(&self, time: &[usize]) -> bool {
        let spells_event = |row: &Row| {
            let name = rest(&row.cells, time);
            name.contains(' ') && self.context.is_event(&name)
        };
        self.is_spaced()
            && time.contains(&0)
            && self.survey.names.len() <= time.len() + 1
            && self.survey.rows.iter().any(spells_event)
    }

    /// The column of the event.
    pub fn event(&self, time: &[usize], notes: &mut Notes) -> Result<usize> {
        let survey = self.survey;
        let likeness = |column: usize| titles::of_event(self.name(column));
        let hits = |column: usize| {
            self.cells(column)
                .filter(|cell| self.context.is_event(cell))
                .count()
        };
        let is_numeric = |column: usize| self.cells(column).all(number::is_number);
        // A few rows that are too wide are refused later, on their own lines.
        let regular = 4 * survey
            .rows
            .iter()
            .filter(|row| row.width() == survey.width)
            .count()
            >= 3 * survey.rows.len();
        let columns = match survey.syntax {
            Syntax::Table(_) if !survey.names.is_empty() => survey.names.len().max(survey.width),
            Syntax::Table(_) if regular || survey.width == time.len() + 1 => survey.width,
            _ => survey.columns(),
        };
        let is_used = |&column: &usize| {
            self.cells(column).next().is_some() || likeness(column) == Likeness::Sure
        };
        let all: Vec<usize> = (0..columns)
            .filter(|column| !time.contains(column))
            .filter(is_used)
            .collect();
        let prose = self.is_spaced() && survey.names.is_empty() && (!regular || all.len() > 3);
        let mut left = all.clone();
        narrow(&mut left, |&column| likeness(column) == Likeness::Sure);
        let sure = left.len() == 1;
        narrow(&mut left, |&column| {
            hits(column) > if prose { survey.rows.len() / 2 } else { 0 }
        });
        narrow(&mut left, |&column| likeness(column) == Likeness::Possible);
        if !prose {
            narrow(&mut left, |&column| !is_numeric(column));
        }
        let ask = |message: String| Err(self.fault(ErrorKind::Ambiguous, message));
        match left[..] {
            [] => Err(self.fault(ErrorKind::Invalid, "there is a time but no event: write both, as in `a 0.5`")),
            [column] if is_numeric(column) && hits(column) == 0 && likeness(column) == Likeness::None => {
                let column = self.label(column);
                ask(format!("column {column} holds numbers: give --signal and --threshold if it is a signal, or --event-column if they are names"))
            }
            [column] => {
                if !sure {
                    let column = self.label(column);
                    notes.doubt(format!("Column {column} was taken as the event. --event-column chooses another."));
                }
                Ok(column)
            }
            _ if prose => ask("the lines are free text: name their events with --rule NAME=REGEX, or choose a word with --event-column".to_owned()),
            _ => {
                let columns = self.list(left.iter().copied());
                ask(format!("the event may be in any of the columns {columns}: choose with --event-column, or give --rule or --signal"))
            }
        }
    }
}

/// Keeps what passes `test`, unless nothing does.
fn narrow<T>(items: &mut Vec<T>, test: impl Fn(&T) -> bool) {
    if items.len() > 1 && items.iter().any(&test) {
        items.retain(test);
    }
}

/// The cells outside the `time` columns, as one name.
pub(super) fn rest(cells: &[impl AsRef<str>], time: &[usize]) -> String {
    let columns: Vec<usize> = (0..cells.len())
        .filter(|column| !time.contains(column))
        .collect();
    cells::join(cells, &columns).into_owned()
}
