//! The form of a log, once it is settled: how each record becomes an event.

use super::cells::{self, Cells, Separator};
use super::clock::{Clock, Sort};
use super::columns::{self, Chooser};
use super::context::{self, Context};
use super::fast::Layout;
use super::number::{self, Mark};
use super::records::Record;
use super::report::{Notes, Tally};
use super::survey::{self, Survey, Syntax};
use crate::error::{Error, Result, quote};
use crate::model::Time;
use std::borrow::Cow;

/// Where an event's name comes from.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Naming {
    Column(usize),
    /// All the words after the time.
    Rest,
    Signal {
        column: usize,
        threshold: f64,
        mark: Option<Mark>,
    },
    /// The rules, tried on a column or on the whole record.
    Rules(Option<usize>),
}

impl Naming {
    pub fn column(self) -> Option<usize> {
        match self {
            Naming::Column(column) | Naming::Signal { column, .. } => Some(column),
            Naming::Rules(column) => column,
            Naming::Rest => None,
        }
    }
}

/// What to do with a row of another width, in which a cell may have moved to the wrong column.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Width {
    Any,
    Require(usize),
    /// The user chose the columns, so the row is read, and noted.
    Expect(usize),
}

pub(super) struct Event<'a> {
    pub name: Cow<'a, str>,
    pub time: Time,
    /// The time as it is written, if texts or fields are wanted.
    pub stamp: String,
    pub fields: Vec<Cow<'a, str>>,
    /// The length of the time, if it is a number at an end of the line, and any other number in its
    /// place would give the same event and no note.
    pub time_bytes: Option<usize>,
}

#[derive(Debug)]
pub(super) struct Form {
    pub syntax: Syntax,
    pub time: Vec<usize>,
    pub naming: Naming,
    pub clock: Clock,
    /// The clock as it is after the first event.
    pub first_clock: Clock,
    /// The column of each wanted field, unless it is a group of the rules.
    fields: Vec<Option<usize>>,
    /// The columns of JSON keys that are wanted and have not been met, with the error for each.
    pub unmet: Vec<(usize, Error)>,
    pub keeps_stamps: bool,
    first_line: usize,
    header: Vec<String>,
    width: Width,
    odd_rows: Tally,
    commented: Tally,
    untimed: Tally,
    untimed_matches: Tally,
}

impl Form {
    /// Settles the form of a log whose survey has rows.
    pub fn new(survey: &Survey, context: &Context, notes: &mut Notes) -> Result<Form> {
        let (chooser, options) = (Chooser { survey, context }, &context.options);
        chooser.refuse_lists()?;
        let chosen = options
            .signal
            .as_ref()
            .map(|signal| &signal.column)
            .or(options.event_column.as_ref());
        let chosen = chosen.map(|name| chooser.find(name)).transpose()?;
        let time = chooser.time(chosen, notes)?;
        if chosen.is_some_and(|column| time.contains(&column)) {
            return Err(Error::invalid(
                "one column cannot hold both the time and the event",
            ));
        }
        let mut clock = context.clock.clone();
        let texts: Vec<_> = survey
            .rows
            .iter()
            .map(|row| time_text(&row.cells, &time, &survey.syntax, &clock))
            .collect();
        texts.iter().for_each(|text| clock.learn(text));
        // Semicolons are what spreadsheets use where the comma is taken.
        let semicolons = survey.syntax.is_table_of(Separator::Semicolon);
        let usual_mark = |text: &str| (semicolons && text.contains(',')).then_some(Mark::Comma);
        clock.mark = clock
            .mark
            .or_else(|| texts.iter().find_map(|text| usual_mark(text)));
        let naming = match (chosen, context.threshold) {
            (Some(column), Some(threshold)) => {
                let values = || survey.rows.iter().map(|row| row.cell(column));
                let mark = values()
                    .find_map(Mark::shown_by)
                    .or(clock.mark)
                    .or_else(|| values().find_map(usual_mark));
                clock.mark = clock.mark.or(mark);
                Naming::Signal {
                    column,
                    threshold,
                    mark,
                }
            }
            _ if context.has_rules() => Naming::Rules(chosen),
            (Some(column), None) => Naming::Column(column),
            _ if chooser.names_have_spaces(&time) => Naming::Rest,
            _ => Naming::Column(chooser.event(&time, notes)?),
        };
        let mut first_clock = clock.clone();
        // A first time that later rows may yet explain must not settle the form.
        if let Some((text, row)) = texts
            .iter()
            .zip(&survey.rows)
            .find(|(text, _)| clock.sort_of(text).is_some())
        {
            first_clock
                .read(text)
                .map_err(|error| error.at(row.line, 1))?;
        }
        let (mut syntax, mut unmet) = (survey.syntax.clone(), Vec::new());
        let column_of = |field: &String| match (&mut syntax, chooser.find(field)) {
            _ if context.groups().any(|group| group == field) => Ok(None),
            (Syntax::Json(_, keys), Err(_)) => {
                let column = keys.add(field);
                unmet.push((column, chooser.no_field(field)));
                Ok(Some(column))
            }
            (Syntax::Raw(_), _) | (_, Err(_)) => Err(chooser.no_field(field)),
            (_, Ok(column)) => Ok(Some(column)),
        };
        let fields = context
            .fields
            .iter()
            .map(column_of)
            .collect::<Result<_>>()?;
        Ok(Form {
            first_clock,
            fields,
            unmet,
            keeps_stamps: false,
            width: Width::of(survey, &time, naming, chosen.is_some()),
            syntax,
            first_line: survey.rows.first().map_or(1, |row| row.line),
            header: survey.header.clone(),
            time,
            naming,
            clock,
            odd_rows: Tally::default(),
            commented: Tally::default(),
            untimed: Tally::default(),
            untimed_matches: Tally::default(),
        })
    }

    /// How the fast path should cut this log's lines, if it can.
    pub fn layout(&self) -> Option<Layout> {
        let (Syntax::Table(separator), Naming::Column(_) | Naming::Rest, &[column]) =
            (&self.syntax, self.naming, &self.time[..])
        else {
            return None;
        };
        let comma = self.clock.mark == Some(Mark::Comma);
        (self.clock.sort == Some(Sort::Number) && !(comma && *separator == Separator::Comma)).then(
            || Layout {
                time_first: column == 0,
                point: if comma { b',' } else { b'.' },
                decimals: (9 + self.clock.shift()) as usize,
            },
        )
    }

    /// The event of `record`, unless it has none.
    pub fn event<'a>(
        &mut self,
        record: &'a Record<'_>,
        context: &'a Context,
    ) -> Result<Option<Event<'a>>> {
        let (text, line) = (&*record.text, record.line);
        if cells::is_blank(text) {
            return Ok(None);
        }
        if let Some(comment) = cells::comment(text) {
            if self.is_event(text) && !comment.starts_with(' ') {
                self.commented.add(line);
            }
            return Ok(None);
        }
        if line < self.first_line {
            return Ok(None);
        }
        let cells = self.cells(text).map_err(|error| error.at(line, 1))?;
        let place = |error: Error, column: usize| {
            error.at(line, character_of(cells::cell(&cells, column), text))
        };
        let written = time_text(&cells, &self.time, &self.syntax, &self.clock);
        let time = match self.clock.read(&written) {
            Ok(time) => time,
            // Files that were joined repeat their header.
            Err(_)
                if !self.header.is_empty() && cells[..cells::width(&cells)] == self.header[..] =>
            {
                return Ok(None);
            }
            Err(_) if self.is_free_text() && self.clock.sort_of(&written).is_none() => {
                self.untimed.add(line);
                if context.rule_for(text).is_some() {
                    self.untimed_matches.add(line);
                }
                return Ok(None);
            }
            Err(error) => return Err(place(error, self.time[0])),
        };
        let name = self
            .name(&cells, text, context)
            .map_err(|error| place(error, self.naming.column().unwrap_or(0)))?;
        let regular = self.check_width(&cells, line)?;
        // The time must be the very bytes at an end of the line, not a copy of them.
        let (inner, outer) = (
            written.as_bytes().as_ptr_range(),
            text.as_bytes().as_ptr_range(),
        );
        let at_edge = if self.time[0] == 0 {
            inner.start == outer.start
        } else {
            inner.end == outer.end
        };
        let plain = written
            .bytes()
            .all(|byte| byte.is_ascii_digit() || byte == b'.' || byte == b',');
        self.unmet
            .retain(|&(column, _)| cells::cell(&cells, column).is_empty());
        let value =
            |(column, field): (&Option<usize>, &String)| match (*column, self.naming.column()) {
                (Some(column), _) => cells.get(column).cloned(),
                (None, None) => context.capture(text, field).map(Cow::from),
                (None, Some(subject)) => {
                    let found = context.capture(cells::cell(&cells, subject), field);
                    found.map(|value| value.to_owned().into())
                }
            };
        let fields = self.fields.iter().zip(&context.fields).map(value);
        Ok(Some(Event {
            stamp: if self.keeps_stamps {
                written.to_string()
            } else {
                String::new()
            },
            fields: fields.map(Option::unwrap_or_default).collect(),
            name,
            time,
            time_bytes: (record.verbatim && regular && at_edge && plain).then_some(written.len()),
        }))
    }

    fn cells<'a>(&self, text: &'a str) -> Result<Cells<'a>> {
        match &self.syntax {
            Syntax::Table(separator) => separator.split(text),
            Syntax::Json(_, keys) => keys.cells(text),
            Syntax::Raw(locator) => Ok(locator
                .find(text, &self.clock)
                .into_iter()
                .map(Cow::from)
                .collect()),
        }
    }

    /// Whether `text` has the shape of an event's row.
    fn is_event(&self, text: &str) -> bool {
        let (Width::Require(width) | Width::Expect(width)) = self.width else {
            return false;
        };
        self.cells(text).is_ok_and(|cells| {
            cells::width(&cells) == width
                && self
                    .clock
                    .sort_of(&time_text(&cells, &self.time, &self.syntax, &self.clock))
                    .is_some()
        })
    }

    /// Whether lines without a time are to be expected, such as those of a stack trace.
    pub fn is_free_text(&self) -> bool {
        matches!(self.syntax, Syntax::Raw(_))
            || (self.naming == Naming::Rules(None) && self.syntax.is_table_of(Separator::Spaces))
    }

    fn name<'a>(
        &self,
        cells: &Cells<'a>,
        text: &str,
        context: &'a Context,
    ) -> Result<Cow<'a, str>> {
        let name = match self.naming {
            Naming::Column(column) => cells.get(column).cloned().unwrap_or_default(),
            Naming::Rest => columns::rest(cells, &self.time).into(),
            Naming::Rules(column) => {
                let subject = column.map_or(text, |column| cells::cell(cells, column));
                context.rule_for(subject).unwrap_or("other").into()
            }
            Naming::Signal {
                column,
                threshold,
                mark,
            } => match cells::cell(cells, column) {
                "" => return Err(Error::invalid("the signal's value is missing")),
                sample => match context::value_of(sample, mark)? {
                    Some(value) => if value >= threshold { "high" } else { "low" }.into(),
                    None => {
                        return Err(Error::invalid(format!(
                            "the signal's value {} is not a number",
                            quote(sample)
                        )));
                    }
                },
            },
        };
        if name.is_empty() {
            return Err(Error::invalid("the event's name is missing"));
        }
        Ok(name)
    }

    /// Whether the row has a usual width.
    fn check_width(&mut self, cells: &Cells<'_>, line: usize) -> Result<bool> {
        let found = cells::width(cells);
        // Where every cell has its separator, a short row only lacks its last cells.
        let fits = |width| {
            found == width || (found < width && !self.syntax.is_table_of(Separator::Spaces))
        };
        match self.width {
            Width::Require(width) if !fits(width) => {
                let message = format!(
                    "the row has {found} columns, not {width}: put a cell that holds the separator in quotes, or give --event-column to read it anyway"
                );
                Err(Error::invalid(message).at(line, 1))
            }
            Width::Expect(width) if !fits(width) => {
                self.odd_rows.add(line);
                Ok(false)
            }
            _ => Ok(true),
        }
    }

    pub fn add_notes(&self, notes: &mut Notes) {
        if let Some(rows) = self.odd_rows.of("row") {
            notes.doubt(format!("Read {rows} with an unusual number of columns."));
        }
        if let Some(comments) = self.commented.of("comment") {
            notes.doubt(format!("Skipped {comments} with the shape of an event. A name that begins with # or // needs quotes."));
        }
        if let Some(lines) = self.untimed.of("line") {
            notes.tell(format!("Skipped {lines} with no timestamp."));
        }
        if let Some(lines) = self.untimed_matches.of("skipped line") {
            notes.doubt(format!("A rule matches {lines}."));
        }
        self.clock.add_notes(notes);
    }
}

impl Width {
    fn of(survey: &Survey, time: &[usize], naming: Naming, chosen: bool) -> Width {
        let (Syntax::Table(separator), Some(column)) = (&survey.syntax, naming.column()) else {
            return Width::Any;
        };
        let last_used = time.iter().copied().fold(column, usize::max);
        let width = match (separator, survey.names.len()) {
            // More words may follow those that are used.
            (Separator::Spaces, names)
                if last_used + 1 < survey.width.max(names)
                    && survey.rows.iter().any(|row| row.width() != survey.width) =>
            {
                return Width::Any;
            }
            (Separator::Spaces, 0) => survey.width,
            // Some rows fill a last column that others leave empty.
            (_, 0) => survey::usual(survey.rows.iter().map(|row| row.cells.len()))
                .unwrap_or(0)
                .max(last_used + 1),
            (_, names) => names.max(last_used + 1),
        };
        if chosen {
            Width::Expect(width)
        } else {
            Width::Require(width)
        }
    }
}

/// The time of a row as one text.
fn time_text<'a>(
    cells: &'a [impl AsRef<str>],
    columns: &[usize],
    syntax: &Syntax,
    clock: &Clock,
) -> Cow<'a, str> {
    // A decimal comma has cut the time in two.
    if let [whole @ .., last] = columns
        && whole.last().is_some_and(|&before| {
            let before = cells::cell(cells, before);
            before.contains(':') || (whole.len() == 1 && number::is_digits(before))
        })
        && syntax.is_table_of(Separator::Comma)
        && clock.format.is_none()
        && number::is_digits(cells::cell(cells, *last))
    {
        return format!(
            "{}.{}",
            cells::join(cells, whole),
            cells::cell(cells, *last)
        )
        .into();
    }
    cells::join(cells, columns)
}

/// Where `cell` begins in `line`, in characters from 1. It is 1 for a cell that had to be copied.
fn character_of(cell: &str, line: &str) -> usize {
    let offset = cell.as_ptr().addr().wrapping_sub(line.as_ptr().addr());
    let before = line
        .get(..offset)
        .filter(|before| !cell.is_empty() && !before.contains(['\n', '\r']));
    before.map_or(1, |before| before.chars().count() + 1)
}
