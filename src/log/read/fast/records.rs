//! The fast path for lines of ASCII with stamps, further columns, JSON or rules.
//!
//! It takes the general path's three steps with nothing allocated: it cuts the line (`cut` or
//! `skeleton`), reads its time (`times`), and looks up its name (`labels`).

use super::cut::{self, Line};
use super::labels::Labels;
use super::skeleton::Skeletons;
use super::times::{found_time, joined_time, opening_time, time_in};
use super::{BATCH, Batch};
use crate::log::format::{Dialect, Format, NameSource, TimeSource, Width};
use crate::log::limits;
use crate::log::read::details::{Details, Span};
use crate::log::read::events::{Extractor, OTHER, SIGNAL_NAMES};
use crate::log::rules::AsciiRules;
use crate::log::settings::Settings;
use crate::log::syntax::place::Place;
use crate::log::syntax::{Record, Separator, Syntax};
use crate::log::time::number::{self, Mark};
use crate::log::time::{Kind, TimeParser};
use crate::model::{Events, NameId, Time};
use std::ops::Range;

#[derive(Debug)]
enum Cutter {
    /// The cells are not needed.
    Line,
    Fields(u8, Width),
    Words(Width),
    Json(Skeletons),
}

#[derive(Debug)]
enum Timing {
    Cell(usize),
    /// A stamp in several cells.
    Cells(Vec<usize>),
    Text(Place),
}

#[derive(Debug)]
enum Naming {
    Cell(usize, Labels),
    /// The rules, on a cell or on the whole record.
    Rules(Option<usize>),
    Signal(usize, f64),
}

#[derive(Debug)]
pub(in crate::log::read) struct RecordPath {
    /// How many lines it has read.
    pub lines: u64,
    cutter: Cutter,
    /// Every column that is looked at, and the current line's cells up to the last of them.
    needed: Vec<usize>,
    cells: Vec<Span>,
    events: EventMaker,
    /// How many events the batch has.
    count: usize,
}

/// Makes an event of each line that has been cut.
#[derive(Debug)]
struct EventMaker {
    records_are_lines: bool,
    timing: Timing,
    /// If the times are numbers, how many of their decimals make a tick.
    decimals: Option<usize>,
    naming: Naming,
    rules: AsciiRules,
    /// The names that rules or a signal give, each with its label once that is known.
    outcomes: Vec<(String, Option<NameId>)>,
    /// The column of a Chrome trace's phase.
    phase: Option<usize>,
    batch: Box<Batch>,
    describer: Option<Describer>,
}

/// What is needed to give the events of a batch their texts and fields.
#[derive(Debug)]
struct Describer {
    /// Each wanted field: its column, or else the name of its group, and the events' values.
    fields: Vec<(Result<usize, String>, Spans)>,
    has_dashes_for_gaps: bool,
    records: Spans,
    stamps: Spans,
}

/// A span for each event of a batch.
type Spans = Box<[Span; BATCH]>;

impl RecordPath {
    /// The path for the log that `extractor` reads, unless that has a format that it cannot read.
    pub fn new(extractor: &Extractor, settings: &Settings) -> Option<RecordPath> {
        let Format {
            syntax,
            time,
            event,
            spelling,
            width,
            dialect,
            ..
        } = &extractor.format;
        let is_number = spelling.kind? == Kind::Number;
        let has_usual_numbers =
            spelling.decimal_mark != Some(Mark::Comma) && spelling.pattern.is_none();
        let timing = match time {
            _ if is_number && !has_usual_numbers => return None,
            TimeSource::Columns(columns) if columns.len() == 1 => Timing::Cell(columns[0]),
            TimeSource::Columns(columns)
                if !is_number && !settings.wanted.texts && spelling.fraction_digits.is_none() =>
            {
                Timing::Cells(columns.clone())
            }
            TimeSource::Text(place) => Timing::Text(*place),
            _ => return None,
        };
        let (naming, outcomes) = match *event {
            NameSource::Column(column) => (Naming::Cell(column, Labels::new()), Vec::new()),
            NameSource::Rules(column) => (
                Naming::Rules(column),
                settings.rules.names().chain([OTHER]).collect(),
            ),
            NameSource::Signal {
                column,
                decimal_mark: None | Some(Mark::Point),
            } => (
                Naming::Signal(column, settings.threshold?),
                SIGNAL_NAMES.to_vec(),
            ),
            _ => return None,
        };
        let mut needed: Vec<usize> = time.columns().to_vec();
        needed.extend(
            event
                .column()
                .into_iter()
                .chain(extractor.phase)
                .chain(extractor.fields.columns.iter().flatten().copied()),
        );
        needed.sort_unstable();
        needed.dedup();
        let cutter = match syntax {
            _ if needed.last() > Some(&limits::COLUMNS) => return None,
            Syntax::Table(Separator::Spaces) if needed.is_empty() && *width == Width::Any => {
                Cutter::Line
            }
            Syntax::Table(Separator::Spaces) => Cutter::Words(*width),
            Syntax::Table(separator) => Cutter::Fields(separator.byte(), *width),
            Syntax::Json(_) if *width == Width::Any => Cutter::Json(Skeletons::default()),
            _ => return None,
        };
        let fields = extractor.fields.columns.iter().zip(&settings.wanted.fields);
        let spans = || Box::new([(0, 0); BATCH]);
        let events = EventMaker {
            records_are_lines: !matches!(cutter, Cutter::Json(_)),
            timing,
            decimals: is_number.then(|| (9 + extractor.times.shift()) as usize),
            naming,
            rules: AsciiRules::new(&settings.rules),
            outcomes: outcomes
                .into_iter()
                .map(|name| (name.to_owned(), None))
                .collect(),
            phase: extractor.phase,
            batch: Batch::new(),
            describer: settings.wanted.needs_cells().then(|| Describer {
                fields: fields
                    .map(|(column, name)| (column.ok_or_else(|| name.clone()), spans()))
                    .collect(),
                has_dashes_for_gaps: *dialect == Some(Dialect::Fields),
                records: spans(),
                stamps: spans(),
            }),
        };
        Some(RecordPath {
            lines: 0,
            cutter,
            cells: vec![(0, 0); needed.last().map_or(0, |last| last + 1)],
            needed,
            events,
            count: 0,
        })
    }

    /// Learns that the general path has read `record` as an event called `name`, with `label`.
    pub fn learn(&mut self, record: &Record<'_>, name: &str, label: NameId, extractor: &Extractor) {
        if let Naming::Cell(_, labels) = &mut self.events.naming {
            labels.learn(name, label);
        }
        for (_, known) in self
            .events
            .outcomes
            .iter_mut()
            .filter(|(outcome, _)| outcome == name)
        {
            *known = Some(label);
        }
        // Only the general path notices when a wanted key first has a value.
        if let Cutter::Json(skeletons) = &mut self.cutter
            && extractor.fields.are_all_met()
            && skeletons.wants(&record.text)
        {
            skeletons.learn(
                &record.text,
                &extractor.keys.locate(&record.text, &self.needed),
            );
        }
    }

    /// Says that the lines to come are those of another text.
    pub fn begin_text(&mut self) {
        self.events.rules.begin_block();
    }

    /// Reads some of the lines from `at` on into the batch, and moves `at` past them. It returns the
    /// last time, unless it declines the first line.
    pub fn read(&mut self, text: &[u8], at: &mut usize, times: &TimeParser) -> Option<Time> {
        let (events, cells) = (&mut self.events, &mut self.cells[..]);
        (*at, self.count) = match &mut self.cutter {
            Cutter::Line => events.fill(
                text,
                *at,
                cells,
                times,
                #[inline(always)]
                |start, _| cut::line(text, start),
            ),
            &mut Cutter::Fields(separator, width) => events.fill(
                text,
                *at,
                cells,
                times,
                #[inline(always)]
                |start, cells| cut::fields(text, start, separator, width, cells),
            ),
            &mut Cutter::Words(width) => events.fill(
                text,
                *at,
                cells,
                times,
                #[inline(always)]
                |start, cells| cut::words(text, start, width, cells),
            ),
            Cutter::Json(skeletons) => events.fill(
                text,
                *at,
                cells,
                times,
                #[inline(always)]
                |start, cells| skeletons.cut(text, start, cells),
            ),
        };
        self.lines += self.count as u64;
        self.events().times.last().copied()
    }

    /// The events of the batch.
    pub fn events(&self) -> Events<'_> {
        self.events.batch.events(self.count)
    }

    /// Adds to `details` the texts and the fields of some `events` of the batch, which was read from `text`.
    pub fn describe(&self, text: &[u8], events: Range<usize>, details: &mut Details) {
        let Some(Describer {
            fields,
            records,
            stamps,
            ..
        }) = &self.events.describer
        else {
            return;
        };
        details.push_texts(text, &records[events.clone()], &stamps[events.clone()]);
        for (field, (_, values)) in fields.iter().enumerate() {
            details.push_values(field, text, &values[events.clone()]);
        }
    }
}

impl EventMaker {
    /// Fills the batch from the lines at `start`, and returns where they end and how many they are.
    ///
    /// Each way to `cut` gets a small function of its own. A browser runs Wasm slowly until it has
    /// optimised it, function by function, and a large one takes long.
    #[inline(never)]
    fn fill(
        &mut self,
        text: &[u8],
        mut start: usize,
        cells: &mut [Span],
        times: &TimeParser,
        mut cut: impl FnMut(usize, &mut [Span]) -> Option<Line>,
    ) -> (usize, usize) {
        let mut count = 0;
        while count < BATCH
            && let Some(Line { record, next }) = cut(start, cells)
            && let Some((label, time)) = self.event(text, record, cells, count, times)
        {
            (self.batch.labels[count], self.batch.times[count]) = (label, time);
            (count, start) = (count + 1, next);
        }
        (start, count)
    }

    /// The event of `record`, which is to be the batch's at `index`.
    #[inline(always)]
    fn event(
        &mut self,
        text: &[u8],
        record: Span,
        cells: &[Span],
        index: usize,
        times: &TimeParser,
    ) -> Option<(NameId, Time)> {
        let cell = |column: usize| cut::cell(text, cells[column]);
        let bytes = |(from, to): Span| &text[from..to];
        if let Some(phase) = self.phase
            && bytes(cell(phase)?) == b"M"
        {
            return None;
        }
        let (time, stamp) = match &self.timing {
            Timing::Cell(column) => {
                let stamp = cell(*column)?;
                (time_in(text, stamp, self.decimals, times)?, stamp)
            }
            Timing::Cells(columns) => (
                joined_time(text, columns.iter().map(|&column| cell(column)), times)?,
                record,
            ),
            Timing::Text(place) => opening_time(text, record, *place, times)
                .or_else(|| found_time(text, record, *place, self.decimals, times))?,
        };
        let (mut subject, mut outcome) = (record, 0);
        let label = match &mut self.naming {
            Naming::Cell(column, labels) => labels.get(text, cell(*column)?)?,
            Naming::Rules(column) => {
                subject = column.map_or(Some(record), cell)?;
                outcome = match column.is_none() && self.records_are_lines {
                    false => self.rules.first_in(bytes(subject)),
                    true => self.rules.first_in_line(text, record.0..record.1),
                };
                self.outcomes[outcome].1?
            }
            Naming::Signal(column, threshold) => {
                let value = number::plain_value(bytes(cell(*column)?))?;
                self.outcomes[usize::from(value >= *threshold)].1?
            }
        };
        if let Some(describer) = &mut self.describer {
            for (field, values) in &mut describer.fields {
                values[index] = match field {
                    Ok(column) => Some(cell(*column)?)
                        .filter(|&value| !describer.has_dashes_for_gaps || bytes(value) != b"-")
                        .unwrap_or((record.0, record.0)),
                    Err(_) if outcome + 1 == self.outcomes.len() => (record.0, record.0),
                    Err(group) => {
                        let found = self
                            .rules
                            .capture(str::from_utf8(bytes(subject)).ok()?, group, outcome)
                            .unwrap_or_default();
                        (subject.0 + found.start, subject.0 + found.end)
                    }
                };
            }
            (describer.records[index], describer.stamps[index]) = (record, stamp);
        }
        Some((label, time))
    }
}
