//! How each record becomes an event, as a [`Format`] says.

use super::fast::Layout;
use super::fields::Fields;
use crate::error::{self, Error, ErrorKind, Result, quote};
use crate::log::format::{Dialect, Format, NameSource, TimeSource, Width, rest_text, time_text};
use crate::log::notes::{Notes, Tally};
use crate::log::options::Options;
use crate::log::settings::Settings;
use crate::log::syntax::cells::{self, Cells, Separator};
use crate::log::syntax::{Keys, Record, Syntax, place, time_points};
use crate::log::time::number::{self, Mark};
use crate::log::time::{Kind, TimeParser};
use crate::model::Time;
use crate::remedy::{Remedy, Setting};
use std::borrow::Cow;

/// The name of a line that no rule matches.
pub(super) const OTHER: &str = "other";
/// The names of a sample below the threshold, and of any other.
pub(super) const SIGNAL_NAMES: [&str; 2] = ["low", "high"];

pub(super) struct Event<'a> {
    pub names: Names<'a>,
    pub time: Time,
    /// The time as it is written, if texts are wanted.
    pub stamp: String,
    pub fields: Vec<Cow<'a, str>>,
    /// The length of the time, if it is a number at an end of the line, and any other number in its
    /// place would give the same event and no note.
    pub time_bytes: Option<usize>,
}

pub(super) enum Names<'a> {
    One(Cow<'a, str>),
    /// Those of a time point, which may have none.
    Several(Vec<&'a str>),
}

#[derive(Debug)]
pub(super) struct Extractor {
    pub format: Format,
    pub times: TimeParser,
    pub bad_rows: Tally,
    pub keys: Keys,
    pub fields: Fields,
    /// The column of a Chrome trace's phase, which is `M` in a record of metadata.
    pub phase: Option<usize>,
    /// How many rows have been read as samples.
    samples: u64,
    first_fault: Option<Error>,
    odd_rows: Tally,
    commented: Tally,
    metadata: Tally,
    untimed: Tally,
    untimed_matches: Tally,
    other_stamps: Tally,
}

impl Extractor {
    pub fn new(format: Format, settings: &Settings) -> Result<Extractor> {
        let fits = match format.event {
            NameSource::Signal { .. } => settings.threshold.is_some(),
            NameSource::Rules(_) => settings.has_rules(),
            _ => settings.threshold.is_none() && !settings.has_rules(),
        };
        if !fits || format.time == TimeSource::Columns(Vec::new()) {
            return Err(Error::invalid(
                "the stored format of the log does not fit its options",
            ));
        }
        let mut keys = Keys::new(if format.syntax.has_keys() {
            &format.columns.names
        } else {
            &[]
        });
        Ok(Extractor {
            times: TimeParser::new(format.spelling.clone(), &settings.options)?,
            fields: Fields::new(&format, &mut keys, settings)?,
            phase: (format.dialect == Some(Dialect::ChromeTrace)).then(|| keys.add("ph")),
            format,
            keys,
            samples: 0,
            first_fault: None,
            bad_rows: Tally::default(),
            odd_rows: Tally::default(),
            commented: Tally::default(),
            metadata: Tally::default(),
            untimed: Tally::default(),
            untimed_matches: Tally::default(),
            other_stamps: Tally::default(),
        })
    }

    /// How the fast path for numbers should cut this log's lines, if it can.
    pub fn layout(&self) -> Option<Layout> {
        let Format {
            syntax: Syntax::Table(separator),
            event: NameSource::Column(_) | NameSource::Rest,
            time: TimeSource::Columns(columns),
            spelling,
            ..
        } = &self.format
        else {
            return None;
        };
        let comma = spelling.decimal_mark == Some(Mark::Comma);
        let is_number =
            spelling.kind == Some(Kind::Number) && spelling.pattern.is_none() && columns.len() == 1;
        (is_number && !(comma && *separator == Separator::Comma)).then(|| Layout {
            time_first: columns[0] == 0,
            point: if comma { b',' } else { b'.' },
            decimals: (9 + self.times.shift()) as usize,
        })
    }

    /// The event of `record`, unless it has none or is skipped.
    pub fn event<'a>(
        &mut self,
        record: &'a Record<'_>,
        settings: &'a Settings,
    ) -> Result<Option<Event<'a>>> {
        if self.is_passed_over(record)? {
            return Ok(None);
        }
        self.read(record, settings).or_else(|error| {
            let skip = Options::skipping_bad_rows();
            let is_proposed = error::remedies(&error).contains(&skip);
            // A doubt that a setting would settle is no fault of one row.
            if error.kind() == ErrorKind::Ambiguous && !is_proposed {
                Err(error)
            } else if settings.options.skip_bad_rows {
                self.bad_rows.add(record.line);
                self.first_fault.get_or_insert(error);
                Ok(None)
            } else {
                Err(if is_proposed {
                    error
                } else {
                    error.remedy(skip)
                })
            }
        })
    }

    /// Whether `record` is blank, a comment, or above the first event.
    fn is_passed_over(&mut self, record: &Record<'_>) -> Result<bool> {
        let (text, line) = (&*record.text, record.line);
        if let Some(header) = self
            .format
            .header
            .as_ref()
            .filter(|header| header.line == line)
        {
            let mut rest = text;
            let mut cells = header.cells.iter().filter(|cell| !cell.contains('"'));
            if !cells.all(|cell| {
                rest.split_once(cell.as_str())
                    .map(|(_, after)| rest = after)
                    .is_some()
            }) {
                return Err(Error::invalid(
                    "this is not the header that the stored format of the log has",
                )
                .at(line, 1));
            }
        }
        if cells::is_blank(text) {
            return Ok(true);
        }
        let Some(comment) = cells::comment(text, self.format.syntax.separator()) else {
            return Ok(line < self.format.first_line);
        };
        if !self.has_shape_of_event(record) {
            return Ok(true);
        }
        // A semicolon opens a comment only where it opens nothing else.
        let is_event = self.format.has_marked_rows || cells::trim(text).starts_with(';');
        if !is_event && !comment.starts_with(' ') {
            self.commented.add(line);
        }
        Ok(!is_event)
    }

    fn has_shape_of_event(&self, record: &Record<'_>) -> bool {
        let (Width::Require(width) | Width::Expect(width)) = self.format.width else {
            return false;
        };
        self.cells(record).is_ok_and(|cells| {
            cells::width(&cells) == width
                && self
                    .times
                    .kind_of(&self.time_text(&record.text, &cells))
                    .is_some()
        })
    }

    fn read<'a>(
        &mut self,
        record: &'a Record<'_>,
        settings: &'a Settings,
    ) -> Result<Option<Event<'a>>> {
        let (text, line) = (&*record.text, record.line);
        if self.format.syntax == Syntax::JsonAfterPrefix && record.json.is_none() {
            self.skip_untimed(record, settings);
            return Ok(None);
        }
        let needs_cells = !matches!(self.format.time, TimeSource::Text(_))
            || self.format.event.column().is_some()
            || self.fields.needs_cells();
        let cells = match needs_cells {
            true => self.cells(record).map_err(|error| error.at(line, 1))?,
            false => Vec::new(),
        };
        if self
            .phase
            .is_some_and(|phase| cells::cell(&cells, phase) == "M")
        {
            self.metadata.add(line);
            return Ok(None);
        }
        let at_cell = |error: Error, column: Option<usize>| {
            error.at(
                line,
                column.map_or(1, |column| character_of(cells::cell(&cells, column), text)),
            )
        };
        let written = self.time_text(text, &cells);
        self.samples += 1;
        let time = match self.times.read(&written) {
            Ok(time) => time,
            // Files that were joined repeat their header.
            Err(_)
                if self
                    .format
                    .header
                    .as_ref()
                    .is_some_and(|header| cells[..cells::width(&cells)] == header.cells[..]) =>
            {
                return Ok(None);
            }
            Err(_) if self.format.is_free_text() && self.times.kind_of(&written).is_none() => {
                self.skip_untimed(record, settings);
                return Ok(None);
            }
            Err(error) => return Err(at_cell(error, self.format.time.columns().first().copied())),
        };
        let names = self
            .names(text, &cells, &written, settings)
            .map_err(|error| at_cell(error, self.format.event.column()))?;
        let is_regular = self.check_width(&cells, line)?;
        // The time must be the very bytes at an end of the line, not a copy of them.
        let (inner, outer) = (
            written.as_bytes().as_ptr_range(),
            text.as_bytes().as_ptr_range(),
        );
        let is_at_edge = if self.format.time.columns() == [0] {
            inner.start == outer.start
        } else {
            inner.end == outer.end
        };
        let is_plain = written
            .bytes()
            .all(|byte| byte.is_ascii_digit() || byte == b'.' || byte == b',');
        Ok(Some(Event {
            names,
            time,
            stamp: if settings.wanted.texts {
                written.to_string()
            } else {
                String::new()
            },
            fields: self.fields.values(text, &cells, &self.format, settings),
            time_bytes: (record.verbatim && is_regular && is_at_edge && is_plain)
                .then_some(written.len()),
        }))
    }

    fn skip_untimed(&mut self, record: &Record<'_>, settings: &Settings) {
        self.untimed.add(record.line);
        if settings.rules.name_of(&record.text).is_some() {
            self.untimed_matches.add(record.line);
        }
        if place::scan(&record.text, 1, &settings.times)
            .any(|found| matches!(found.shape, place::Shape::Stamp(_)))
        {
            self.other_stamps.add(record.line);
        }
    }

    fn cells<'a>(&self, record: &'a Record<'_>) -> Result<Cells<'a>> {
        match &self.format.syntax {
            Syntax::Table(separator) => separator.split(&record.text),
            Syntax::TimePoints => match time_points::split(&record.text) {
                Some((time, names)) => Ok(vec![time.into(), names.into()]),
                None => Err(Error::invalid("a time point should begin here, with `@`")),
            },
            Syntax::Json(_) | Syntax::JsonAfterPrefix | Syntax::Xes => self.keys.cells(record),
        }
    }

    /// The time of a record with `text` and `cells`, as it is written. It is empty if there is none.
    fn time_text<'a>(&self, text: &'a str, cells: &'a Cells<'_>) -> Cow<'a, str> {
        match &self.format.time {
            TimeSource::Columns(columns) => {
                time_text(cells, columns, &self.format.syntax, &self.format.spelling)
            }
            TimeSource::Text(place) => place
                .find(text, &self.times)
                .map_or("", |bytes| &text[bytes])
                .into(),
            TimeSource::Samples { column, sampling } => {
                let index = column.map_or(Some(self.samples), |column| {
                    cells::cell(cells, column).parse().ok()
                });
                index
                    .map(|index| sampling.time_of(index))
                    .unwrap_or_default()
                    .into()
            }
        }
    }

    fn names<'a>(
        &self,
        text: &'a str,
        cells: &Cells<'a>,
        written: &str,
        settings: &'a Settings,
    ) -> Result<Names<'a>> {
        let name = match self.format.event {
            NameSource::Column(column) => cells.get(column).cloned().unwrap_or_default(),
            NameSource::Rest if self.format.syntax == Syntax::TimePoints => {
                let (_, names) = time_points::split(text).unwrap_or_default();
                return Ok(Names::Several(time_points::names(names)));
            }
            NameSource::Rest => rest_text(cells, self.format.time.columns()).into(),
            NameSource::Tracepoint => {
                let end = offset_of(written, text).map_or(text.len(), |at| at + written.len());
                place::tracepoint(text, end).into()
            }
            NameSource::Rules(column) => {
                let subject = column.map_or(text, |column| cells::cell(cells, column));
                settings.rules.name_of(subject).unwrap_or(OTHER).into()
            }
            NameSource::Signal {
                column,
                decimal_mark,
            } => match cells::cell(cells, column) {
                "" => return Err(Error::invalid("the signal's value is missing")),
                sample => match number::value_of(sample, decimal_mark)? {
                    None => {
                        return Err(Error::invalid(format!(
                            "the signal's value {} is not a number",
                            quote(sample)
                        )));
                    }
                    value => SIGNAL_NAMES[usize::from(value >= settings.threshold)].into(),
                },
            },
        };
        if name.is_empty() {
            return Err(Error::invalid("the event's name is missing"));
        }
        Ok(Names::One(name))
    }

    /// Whether the row has a usual width.
    fn check_width(&mut self, cells: &Cells<'_>, line: usize) -> Result<bool> {
        let found = cells::width(cells);
        // Where every cell has its separator, a short row only lacks its last cells.
        let fits = |width| found == width || (found < width && !self.format.syntax.is_spaced());
        match self.format.width {
            Width::Require(width) if !fits(width) => {
                let message = format!(
                    "the row has {found} columns, not {width}, perhaps because a cell holds the separator and lacks quotes"
                );
                let column = self
                    .format
                    .columns
                    .option(self.format.event.column().unwrap_or(0));
                let remedy = Remedy::new("read it all the same", [Setting::EventColumn.to(column)]);
                Err(Error::invalid(message).at(line, 1).remedy(remedy))
            }
            Width::Expect(width) if !fits(width) => {
                self.odd_rows.add(line);
                Ok(false)
            }
            _ => Ok(true),
        }
    }

    /// Refuses a whole log that had lines to read but no time, or lacked a wanted key.
    pub fn finish(&self, had_event: bool) -> Result<()> {
        match (&self.first_fault, self.untimed.first_line()) {
            _ if had_event => self.fields.finish(),
            (Some(fault), _) => {
                let message = format!(
                    "no row can be read, the first because {}",
                    error::cause(fault)
                );
                Err(Error::invalid(message).at(fault.line().unwrap_or(1), 1))
            }
            (None, Some(line)) => {
                Err(Error::invalid("no line has a time that can be read").at(line, 1))
            }
            (None, None) => Ok(()),
        }
    }

    pub fn add_notes(&self, notes: &mut Notes) {
        if let Some((rows, fault)) = self.bad_rows.of("bad row").zip(self.first_fault.as_ref()) {
            notes.doubt(format!("Skipped {rows}: {}.", error::cause(fault)));
        }
        if let Some(rows) = self.odd_rows.of("row") {
            notes.doubt(format!("Read {rows} with an unusual number of columns."));
        }
        if let Some(comments) = self.commented.of("comment") {
            notes.doubt(format!("Skipped {comments} with the shape of an event. A name that begins with # or // needs quotes."));
        }
        if let Some(records) = self.metadata.of("record") {
            notes.tell(format!("Skipped {records} of metadata."));
        }
        if let Some(lines) = self.untimed.of("line") {
            let lack = if self.format.syntax == Syntax::JsonAfterPrefix {
                "JSON"
            } else {
                "timestamp"
            };
            notes.tell(format!("Skipped {lines} with no {lack}."));
        }
        if let Some(lines) = self.other_stamps.of("skipped line") {
            notes.doubt(format!(
                "A stamp of another kind than the log's opens {lines}."
            ));
        }
        if let Some(lines) = self.untimed_matches.of("skipped line") {
            notes.doubt(format!("A rule matches {lines}."));
        }
        self.times.add_notes(notes);
    }
}

/// Where `part` begins in `text`, in bytes, if it is a slice of that and no copy.
fn offset_of(part: &str, text: &str) -> Option<usize> {
    let offset = part.as_ptr().addr().wrapping_sub(text.as_ptr().addr());
    (!part.is_empty() && offset < text.len()).then_some(offset)
}

/// Where `cell` begins in `line`, in characters from 1. It is 1 for a cell that had to be copied.
fn character_of(cell: &str, line: &str) -> usize {
    let before = offset_of(cell, line).map(|offset| &line[..offset]);
    before
        .filter(|before| !before.contains(['\n', '\r']))
        .map_or(1, |before| before.chars().count() + 1)
}
