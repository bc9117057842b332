//! The first rows of a log, as one syntax cuts them into cells.

use super::clues::Clues;
use super::header::{self, Header};
use super::row::{Row, usual};
use super::sample::{Sample, declared_fields};
use crate::error::{Error, ErrorKind, Result, quote};
use crate::log::columns::Columns;
use crate::log::format::Dialect;
use crate::log::limits;
use crate::log::syntax::{Keys, Separator, Syntax, cells, time_points};
use crate::remedy::{Remedy, Setting};

/// The most words that a time takes: `Sun Mar 3 9:15:02 PM UTC 2024`.
const WORDS_IN_A_TIME: usize = 7;

#[derive(Clone, Debug)]
pub(crate) struct Table {
    pub syntax: Syntax,
    pub header: Header,
    pub columns: Columns,
    /// The rows below the header.
    pub rows: Vec<Row>,
    /// The most usual number of cells in a row that has several, and the smaller one at a tie.
    pub width: usize,
    /// Why the rows end before the sample does.
    pub fault: Option<Error>,
    /// Whether its rows include lines that begin as comments do.
    pub has_marked_rows: bool,
}

impl Table {
    fn new(syntax: Syntax, header: Header, rows: Vec<Row>, fault: Option<Error>) -> Table {
        let widths = || rows.iter().map(Row::width);
        Table {
            width: usual(widths().filter(|&width| width > 1))
                .or(widths().max())
                .unwrap_or(0),
            columns: Columns {
                names: header.names.clone(),
                count: widths().fold(cells::width(&header.names), usize::max),
            },
            syntax,
            header,
            rows,
            fault,
            has_marked_rows: false,
        }
    }

    /// The sample's lines, cut at `separator`.
    pub(super) fn separated(sample: Sample<'_>, separator: Separator, clues: &Clues) -> Table {
        let syntax = Syntax::Table(separator);
        let (records, mut fault) = sample.records(&syntax, limits::SAMPLE_ROWS);
        let longest = match separator {
            Separator::Spaces => WORDS_IN_A_TIME,
            _ if clues.times.has_pattern() => 2,
            _ => 1,
        };
        let mut rows = Vec::new();
        for record in &records {
            let (comment, declared) = (
                sample.comment(&record.text, separator),
                declared_fields(&record.text),
            );
            // In `#,time,event` the sign is the name of a column.
            let text = comment.filter(|text| {
                separator == Separator::Spaces || !text.starts_with(char::from(separator.byte()))
            });
            match separator.split(declared.or(text).unwrap_or(&record.text)) {
                Ok(cells) => rows.push(Row {
                    comment: comment.is_some(),
                    declares_fields: declared.is_some() && cells.len() > 1,
                    ..Row::new(record.line, cells, longest, &clues.times)
                }),
                Err(_) if comment.is_some() || clues.settings.options.skip_bad_rows => {}
                Err(error) => {
                    fault = Some(error.at(record.line, 1));
                    break;
                }
            }
        }
        let header = header::take(&mut rows, separator == Separator::Spaces, clues);
        Table {
            has_marked_rows: !sample.has_comments,
            ..Table::new(syntax, header, rows, fault)
        }
    }

    /// The same, for lines that are known to have no header, such as those of free text.
    pub(super) fn without_header(sample: Sample<'_>, separator: Separator, clues: &Clues) -> Table {
        let syntax = Syntax::Table(separator);
        let (records, _) = sample.records(&syntax, limits::SAMPLE_ROWS);
        let rows = records
            .iter()
            .filter(|record| cells::comment(&record.text, separator).is_none());
        let rows = rows.filter_map(|record| {
            Some(Row::new(
                record.line,
                separator.split(&record.text).ok()?,
                1,
                &clues.times,
            ))
        });
        Table::new(syntax, Header::default(), rows.collect(), None)
    }

    /// The sample's JSON or XES records, with a column for each key.
    pub(super) fn keyed(sample: Sample<'_>, syntax: Syntax, clues: &Clues) -> Table {
        let is_prefixed = syntax == Syntax::JsonAfterPrefix;
        let (mut records, mut fault) = sample.records(
            &syntax,
            if is_prefixed {
                usize::MAX
            } else {
                limits::SAMPLE_ROWS
            },
        );
        records.retain(|record| !is_prefixed || record.json.is_some());
        let (mut keys, mut rows) = (Keys::default(), Vec::new());
        for record in records.iter().take(limits::SAMPLE_ROWS) {
            match keys.learn(record).and_then(|()| keys.cells(record)) {
                Ok(cells) => rows.push(Row::new(record.line, cells, 1, &clues.times)),
                Err(_) if is_prefixed || clues.settings.options.skip_bad_rows => {}
                Err(error) => {
                    fault = Some(error.at(record.line, 1));
                    break;
                }
            }
        }
        let header = Header {
            names: keys.names,
            ..Header::default()
        };
        let mut table = Table::new(syntax, header, rows, fault);
        if table.dialect() == Some(Dialect::ChromeTrace) {
            // Metadata has no time, and may fill the sample. It is read from the start all the same.
            let phase = table
                .columns
                .names
                .iter()
                .position(|name| name == "ph")
                .unwrap_or(0);
            super::row::narrow(&mut table.rows, |row| row.cell(phase) != "M");
        }
        table
    }

    /// The sample's time points, each as its time and the rest of its line.
    pub(super) fn of_time_points(sample: Sample<'_>, clues: &Clues) -> Table {
        let (records, fault) = sample.records(&Syntax::TimePoints, limits::SAMPLE_ROWS);
        let rows = records.iter().filter_map(|record| {
            let (time, names) = time_points::split(&record.text)?;
            Some(Row::new(
                record.line,
                vec![time.into(), names.into()],
                1,
                &clues.times,
            ))
        });
        let header = Header {
            names: vec!["time".to_owned(), "events".to_owned()],
            ..Header::default()
        };
        Table::new(Syntax::TimePoints, header, rows.collect(), fault)
    }

    pub(super) fn dialect(&self) -> Option<Dialect> {
        let has = |key: &&str| self.columns.names.iter().any(|name| name == key);
        let is_trace = matches!(self.syntax, Syntax::Json(_)) && ["ph", "ts"].iter().all(has);
        let declared = self.header.is_declared.then_some(Dialect::Fields);
        is_trace.then_some(Dialect::ChromeTrace).or(declared)
    }

    /// How many rows have a time in the best column, and a cell beside it.
    pub(super) fn timed_rows(&self) -> usize {
        let full = |row: &&Row, column| {
            row.time(column)
                .is_some_and(|span| row.cells.len() > span.length)
        };
        let count = |column| self.rows.iter().filter(|row| full(row, column)).count();
        (0..self.searched_columns()).map(count).max().unwrap_or(0)
    }

    pub(super) fn searched_columns(&self) -> usize {
        self.rows
            .iter()
            .map(|row| row.times.len())
            .max()
            .unwrap_or(0)
    }

    /// Whether nearly all rows have the usual width. The others are refused on their own lines.
    pub(super) fn is_regular(&self) -> bool {
        4 * self
            .rows
            .iter()
            .filter(|row| row.width() == self.width)
            .count()
            >= 3 * self.rows.len()
    }

    /// The cells of `column` that are not empty.
    pub(super) fn cells(&self, column: usize) -> impl Iterator<Item = &str> {
        self.rows
            .iter()
            .map(move |row| row.cell(column))
            .filter(|cell| !cell.is_empty())
    }

    pub(super) fn first_line(&self) -> usize {
        self.rows.first().map_or(1, |row| row.line)
    }

    /// An error about the whole table, placed at its first row.
    pub(super) fn error(&self, kind: ErrorKind, message: impl Into<String>) -> Error {
        Error::new(kind, message).at(self.first_line(), 1)
    }

    /// The error for a table in which nothing looks like a time.
    pub(super) fn no_time(&self, clues: &Clues) -> Error {
        let example = quote(
            &self
                .rows
                .first()
                .map(|row| row.cells.join(" "))
                .unwrap_or_default(),
        );
        let message = match &clues.times.spelling.pattern {
            Some(pattern) => format!(
                "nothing in {example} fits the time format {}",
                quote(pattern)
            ),
            None if self.syntax.has_keys() => {
                format!("no time was found under the keys {}", self.columns.list())
            }
            None if clues.settings.has_rules() => format!("no time was found in {example}"),
            None => format!("no time was found in {example}, where a line should be like `a 0.5`"),
        };
        let remedy = Remedy::new(
            "say how the times are spelled",
            [Setting::TimeFormat.chosen()],
        );
        self.error(ErrorKind::Invalid, message).remedy(remedy)
    }

    /// The column that an option names.
    pub(super) fn find(&self, wanted: &str) -> Result<usize> {
        let found = self.columns.find(wanted, &self.syntax);
        found.map_err(|error| error.at(self.first_line(), 1))
    }

    /// The columns that are spoken for, and so are guessed neither as the time nor as the event:
    /// those of the wanted fields, and the one that the options name for the event.
    pub(super) fn taken(&self, clues: &Clues) -> Vec<usize> {
        let settings = clues.settings;
        let fields = settings
            .wanted
            .fields
            .iter()
            .filter(|field| !settings.rules.has_group(field));
        fields
            .chain(settings.event_column())
            .filter_map(|name| self.find(name).ok())
            .collect()
    }
}
