//! The fast path for lines of ASCII with stamps, further columns, JSON or rules.
//!
//! It takes the general path's three steps with nothing allocated: it cuts the line (`cut` or
//! `skeleton`), reads its time (by the parser's templates), and looks up its name (`labels`).

use super::cut::{self, Line, Span};
use super::labels::Labels;
use super::skeleton::Skeletons;
use super::{BATCH, Batch};
use crate::log::format::{Dialect, Format, NameSource, TimeSource, Width};
use crate::log::limits;
use crate::log::read::details::{Details, Origin};
use crate::log::read::events::{Extractor, OTHER, SIGNAL_NAMES};
use crate::log::rules::AsciiRules;
use crate::log::settings::Settings;
use crate::log::syntax::place::{Anchor, Place, Shape};
use crate::log::syntax::{Record, Separator, Syntax};
use crate::log::time::number::{self, Mark};
use crate::log::time::{Kind, TimeParser, WINDOW};
use crate::model::{Events, NameId, Time};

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
    timing: Timing,
    /// If the times are numbers, how many of their decimals make a tick.
    decimals: Option<usize>,
    naming: Naming,
    rules: AsciiRules,
    /// The names that rules or a signal give, each with its label once that is known.
    outcomes: Vec<(String, Option<NameId>)>,
    /// The column of a Chrome trace's phase.
    phase: Option<usize>,
    /// Every column that is looked at, and the current line's cells up to the last of them.
    needed: Vec<usize>,
    cells: Vec<Span>,
    batch: Box<Batch>,
    count: usize,
    describer: Option<Describer>,
}

/// What is needed to give the events of a batch their texts and fields.
#[derive(Debug)]
struct Describer {
    /// Each wanted field: its column, or else the name of its group.
    fields: Vec<Result<usize, String>>,
    has_dashes_for_gaps: bool,
    events: Vec<Spans>,
    /// For each event, a span for each field.
    values: Vec<Span>,
}

#[derive(Clone, Copy, Debug)]
struct Spans {
    record: Span,
    stamp: Span,
}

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
        Some(RecordPath {
            lines: 0,
            cutter,
            timing,
            decimals: is_number.then(|| (9 + extractor.times.shift()) as usize),
            naming,
            rules: AsciiRules::new(&settings.rules),
            outcomes: outcomes
                .into_iter()
                .map(|name| (name.to_owned(), None))
                .collect(),
            phase: extractor.phase,
            cells: vec![(0, 0); needed.last().map_or(0, |last| last + 1)],
            needed,
            batch: Batch::new(),
            count: 0,
            describer: settings.wanted.needs_cells().then(|| Describer {
                fields: fields
                    .map(|(column, name)| column.ok_or_else(|| name.clone()))
                    .collect(),
                has_dashes_for_gaps: *dialect == Some(Dialect::Fields),
                events: Vec::new(),
                values: Vec::new(),
            }),
        })
    }

    /// Learns that the general path has read `record` as an event called `name`, with `label`.
    pub fn learn(&mut self, record: &Record<'_>, name: &str, label: NameId, extractor: &Extractor) {
        if let Naming::Cell(_, labels) = &mut self.naming {
            labels.learn(name, label);
        }
        for (_, known) in self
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
        self.rules.begin_block();
    }

    /// Reads some of the lines from `at` on into the batch, and moves `at` past them. It returns the
    /// last time, unless it declines the first line.
    pub fn read(&mut self, text: &[u8], at: &mut usize, times: &TimeParser) -> Option<Time> {
        if let Some(describer) = &mut self.describer {
            describer.events.clear();
            describer.values.clear();
        }
        let (mut count, mut start) = (0, *at);
        while count < BATCH
            && let Some((next, label, time)) = self.read_line(text, start, times)
        {
            (self.batch.labels[count], self.batch.times[count]) = (label, time);
            (count, start) = (count + 1, next);
        }
        (*at, self.count) = (start, count);
        self.lines += count as u64;
        self.events().times.last().copied()
    }

    /// The events of the batch.
    pub fn events(&self) -> Events<'_> {
        self.batch.events(self.count)
    }

    #[inline(always)]
    fn read_line(
        &mut self,
        text: &[u8],
        start: usize,
        times: &TimeParser,
    ) -> Option<(usize, NameId, Time)> {
        let Line { record, next } = match &mut self.cutter {
            Cutter::Line => cut::line(text, start),
            Cutter::Fields(separator, width) => {
                cut::fields(text, start, *separator, *width, &mut self.cells)
            }
            Cutter::Words(width) => cut::words(text, start, *width, &mut self.cells),
            Cutter::Json(skeletons) => skeletons.cut(text, start, &mut self.cells),
        }?;
        let cell = |column: usize| cut::cell(text, self.cells[column]);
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
            Timing::Text(place) => opening_time(text, record, *place, times).or_else(|| {
                let found = place.find(str::from_utf8(bytes(record)).ok()?, times)?;
                let stamp = (record.0 + found.start, record.0 + found.end);
                Some((time_in(text, stamp, self.decimals, times)?, stamp))
            })?,
        };
        let (mut subject, mut outcome) = (record, 0);
        let label = match &mut self.naming {
            Naming::Cell(column, labels) => labels.get(text, cell(*column)?)?,
            Naming::Rules(column) => {
                subject = column.map_or(Some(record), cell)?;
                outcome = match (column, &self.cutter) {
                    (Some(_), _) | (_, Cutter::Json(_)) => self.rules.first_in(bytes(subject)),
                    _ => self.rules.first_in_line(text, record.0..record.1),
                };
                self.outcomes[outcome].1?
            }
            Naming::Signal(column, threshold) => {
                let value = number::plain_value(bytes(cell(*column)?))?;
                self.outcomes[usize::from(value >= *threshold)].1?
            }
        };
        if let Some(describer) = &mut self.describer {
            let known = describer.events.len() * describer.fields.len();
            describer.values.truncate(known);
            for field in &describer.fields {
                describer.values.push(match field {
                    Ok(column) => Some(cell(*column)?)
                        .filter(|&value| !describer.has_dashes_for_gaps || bytes(value) != b"-")
                        .unwrap_or((start, start)),
                    Err(_) if outcome + 1 == self.outcomes.len() => (start, start),
                    Err(group) => {
                        let found = self
                            .rules
                            .capture(str::from_utf8(bytes(subject)).ok()?, group, outcome)
                            .unwrap_or_default();
                        (subject.0 + found.start, subject.0 + found.end)
                    }
                });
            }
            describer.events.push(Spans { record, stamp });
        }
        Some((next, label, time))
    }

    /// What adds the texts and the fields of the batch's event at an index to details, if any are
    /// wanted. The batch was read from the bytes `from..to` of `text`, and begins on `first_line`.
    pub fn describer<'a>(
        &'a self,
        text: &'a [u8],
        (from, to): Span,
        first_line: usize,
    ) -> Option<impl FnMut(usize, &mut Details) + 'a> {
        let describer = self.describer.as_ref()?;
        // It is all ASCII.
        let lines = str::from_utf8(&text[from..to]).unwrap_or_default();
        let piece = move |span: Span| &lines[span.0 - from..span.1 - from];
        let mut fields = Vec::new();
        Some(move |index: usize, details: &mut Details| {
            let (Spans { record, stamp }, count) =
                (describer.events[index], describer.fields.len());
            fields.clear();
            fields.extend(
                describer.values[index * count..][..count]
                    .iter()
                    .copied()
                    .map(piece),
            );
            details.push(Origin {
                line: first_line + index,
                text: piece(record),
                stamp: piece(stamp),
                fields: &fields,
            });
        })
    }
}

/// The time that is just these bytes of `text`: a number if it has `decimals`, and else a stamp.
#[inline(always)]
fn time_in(
    text: &[u8],
    (from, to): Span,
    decimals: Option<usize>,
    times: &TimeParser,
) -> Option<Time> {
    let Some(decimals) = decimals else {
        let (time, length) = times.templates().read(text[from..].first_chunk()?)?;
        return (length == to - from).then_some(time);
    };
    let digits = &text[from..to];
    let point = digits.iter().position(|&byte| byte == b'.');
    let (whole, fraction) = point.map_or((digits, &[][..]), |point| {
        (&digits[..point], &digits[point + 1..])
    });
    let missing = decimals
        .checked_sub(fraction.len())
        .filter(|_| !whole.is_empty() && whole.len() + fraction.len() < 20)?;
    let mut value = 0_u64;
    for part in [whole, fraction] {
        for byte in part {
            value = 10 * value + u64::from(Some(byte ^ b'0').filter(|&digit| digit < 10)?);
        }
    }
    let ticks = value.checked_mul(10_u64.pow(missing as u32))?;
    (ticks <= Time::MAX.0 as u64).then_some(Time(ticks as i64))
}

/// The stamp that these cells of `text` are, when they are joined by spaces.
fn joined_time(
    text: &[u8],
    cells: impl Iterator<Item = Option<Span>>,
    times: &TimeParser,
) -> Option<Time> {
    let (mut window, mut length) = ([b' '; WINDOW], 0);
    for cell in cells {
        let (from, to) = cell?;
        window
            .get_mut(length..length + to - from)?
            .copy_from_slice(&text[from..to]);
        length += to - from + 1;
    }
    time_in(&window, (0, length - 1), None, times)
}

/// The time that opens `line`, if that is where the log has them, and it surely ends where its
/// template does.
#[inline(always)]
fn opening_time(text: &[u8], line: Span, place: Place, times: &TimeParser) -> Option<(Time, Span)> {
    let (Anchor::Start, Shape::Stamp(kind)) = (place.anchor, place.shape) else {
        return None;
    };
    let from = line.0 + usize::from(text[line.0] == b'[' && !times.has_pattern());
    let (time, length) = times.templates().read(text[from..].first_chunk()?)?;
    let is_whole = match *text.get(from + length..line.1)? {
        [] | [b']' | b'|' | b'"', ..] => true,
        // What follows a space may yet be a half of the day, a zone or a year.
        [b' ' | b'\t', first, second, third, ..] => {
            match [first, second, third].map(|byte| byte.to_ascii_lowercase()) {
                [b' ' | b'\t' | b'+', ..]
                | [b'-', b'0'..=b'9', _]
                | [b'a' | b'p', b'm' | b'.', _] => false,
                [b'u', b't', b'c'] | [b'g', b'm', b't'] => false,
                [b'1' | b'2', b'0' | b'9', _] => kind != Kind::Yearless,
                [b'a'..=b'z', ..] => !times.spelling.detached_zones,
                _ => true,
            }
        }
        _ => false,
    };
    is_whole.then_some((time, (from, from + length)))
}
