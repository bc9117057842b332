//! How the head of a log would be read, for a dialog that lets the user correct it.

use super::detect::{self, Table};
use super::format::TimeSource;
use super::{Format, LineExcerpt, Options, Reader, Report, Wanted};
use crate::error::Error;
use crate::model::{Time, Word};
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;

const ROWS: usize = 20;
const CHUNK_BYTES: usize = 16 << 10;
/// Reading stops after about so many events.
const EVENTS: u64 = 500_000;
const NAMES: usize = 50;
const CELL_CHARACTERS: usize = 200;

/// What was found in the head of a log, as far as reading got.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Preview {
    /// Such as `UTF-8`.
    pub encoding: String,
    /// Such as `a table separated by commas`.
    pub syntax: String,
    /// The first lines as they are written, each with its number, however far reading got.
    pub lines: Vec<(usize, String)>,
    /// For each column, the text by which [`Options`] names it: its name, or else its number.
    /// Raw lines have no columns to choose, and theirs are only headings.
    pub columns: Vec<String>,
    /// Whether the lines are free text, shown as a timestamp and the whole line.
    pub raw: bool,
    /// The first rows below the header.
    pub rows: Vec<PreviewRow>,
    /// The indexes in `columns` of the time.
    pub time_columns: Vec<usize>,
    /// The index in `columns` of the event or the signal.
    pub event_column: Option<usize>,
    /// The first events.
    pub events: Vec<PreviewEvent>,
    /// The most frequent names in the head, with their counts.
    pub counts: Vec<(String, usize)>,
    /// How many different names the head has.
    pub different_names: usize,
    /// The notes, whether anything needs confirming, and how to show times.
    pub report: Report,
    /// Why the log cannot be read with these options.
    pub error: Option<Error>,
}

/// A row of a log, with long cells cut short.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct PreviewRow {
    pub line: usize,
    pub cells: Vec<String>,
}

/// An event as it was read. [`Report::show`] prints its time.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct PreviewEvent {
    pub line: usize,
    pub name: String,
    pub time: Time,
    /// The time as the log writes it.
    pub stamp: String,
}

/// Reads `head`, which is the whole log if it is `complete`. With at least
/// [`LONGEST_SAMPLE_BYTES`](super::limits::LONGEST_SAMPLE_BYTES) of text, it guesses as a full read will.
/// Given a stored `format`, it shows how that reads the log.
pub fn preview(
    head: &[u8],
    complete: bool,
    options: &Options,
    alphabet: &[String],
    format: Option<&Format>,
) -> Preview {
    let mut reader = match Reader::for_alphabet(options, alphabet) {
        Ok(reader) => reader.wanting(Wanted {
            texts: true,
            ..Wanted::lines()
        }),
        // A rule that is half typed should not blank the table.
        Err(error) => {
            let mut table = preview(head, complete, &Options::default(), alphabet, None);
            (table.report.clean, table.report.format) = (false, None);
            return Preview {
                error: Some(error),
                events: Vec::new(),
                counts: Vec::new(),
                different_names: 0,
                ..table
            };
        }
    };
    if let Some(format) = format {
        reader = reader.with_format(format.clone());
    }
    let mut word = Word::default();
    // Packed or not, no more of the head is read than is needed to show it.
    let mut chunks = head.chunks(CHUNK_BYTES);
    let mut fed = Ok(());
    while fed.is_ok()
        && reader.parser.sink.seen < EVENTS
        && let Some(chunk) = chunks.next()
    {
        fed = reader.feed(chunk, &mut word);
    }
    let ended = fed.and_then(|()| match complete && chunks.len() == 0 {
        true => reader.finish(&mut word),
        false => reader.stop(&mut word),
    });
    let details = reader.details();
    let event = |index| PreviewEvent {
        line: details.line(index),
        stamp: details.stamp(index).to_owned(),
        name: word.name(index).to_owned(),
        time: word.times()[index],
    };
    let mut preview = Preview {
        encoding: reader.encoding(),
        lines: first_lines(head),
        events: (0..word.len().min(ROWS)).map(event).collect(),
        counts: counts(&word),
        different_names: word.names().len(),
        report: reader.report(),
        error: ended.err(),
        ..Preview::default()
    };
    preview.report.clean &= preview.error.is_none();
    let parser = &reader.parser;
    let (table, time) = match (format, &parser.detection) {
        (Some(format), _) => (
            &detect::table_of(format, parser.sample(), &parser.settings),
            Some(&format.time),
        ),
        (None, Some(detection)) => (&detection.table, detection.time.as_ref()),
        (None, None) => return preview,
    };
    let format = preview.report.format.as_ref();
    preview.event_column = format.and_then(|format| format.event.column());
    match time {
        Some(TimeSource::Text(_))
            if table.syntax.is_spaced() && preview.event_column.is_none() && !word.is_empty() =>
        {
            let row = |index| PreviewRow {
                line: details.line(index),
                cells: vec![shorten(details.stamp(index)), shorten(details.text(index))],
            };
            preview.rows = (0..word.len().min(ROWS)).map(row).collect();
            preview.columns = vec!["timestamp".to_owned(), "line".to_owned()];
            (preview.syntax, preview.raw, preview.time_columns) =
                ("raw lines".to_owned(), true, vec![0]);
        }
        time => {
            preview.time_columns = time
                .into_iter()
                .flat_map(TimeSource::columns)
                .copied()
                .collect();
            preview.show_table(table);
        }
    }
    preview
}

impl Preview {
    fn show_table(&mut self, table: &Table) {
        self.syntax = table.syntax.in_words();
        self.columns = (0..table.columns.count)
            .map(|column| table.columns.option(column))
            .collect();
        let rows = table.rows.iter().take(ROWS).map(|row| PreviewRow {
            line: row.line,
            cells: (0..self.columns.len())
                .map(|column| shorten(row.cell(column)))
                .collect(),
        });
        self.rows = rows.collect();
    }
}

fn first_lines(head: &[u8]) -> Vec<(usize, String)> {
    let mut excerpt = LineExcerpt::new(&Vec::from_iter(1..=ROWS));
    for chunk in head.chunks(CHUNK_BYTES) {
        if !excerpt.done() {
            excerpt.feed(chunk);
        }
    }
    excerpt.finish()
}

fn shorten(cell: &str) -> String {
    match cell.char_indices().nth(CELL_CHARACTERS) {
        Some((end, _)) => format!("{}…", &cell[..end]),
        None => cell.to_owned(),
    }
}

fn counts(word: &Word) -> Vec<(String, usize)> {
    let mut counts = vec![0; word.names().len()];
    for &label in word.labels() {
        counts[label as usize] += 1;
    }
    let mut counts: Vec<(&String, usize)> = word.names().iter().zip(counts).collect();
    counts.sort_by_key(|&(_, count)| Reverse(count));
    counts
        .iter()
        .take(NAMES)
        .map(|&(name, count)| (name.clone(), count))
        .collect()
}
