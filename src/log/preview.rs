//! How the head of a log would be read, for a dialog that lets the user correct it.

use super::columns::Chooser;
use super::report::Notes;
use super::survey::Survey;
use super::{Options, Reader, Report};
use crate::error::Error;
use crate::model::{Time, Word};
use serde::{Deserialize, Serialize};

const ROWS: usize = 20;
const NAMES: usize = 50;
const CELL_CHARACTERS: usize = 200;

/// What was found in the head of a log, as far as reading got.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Preview {
    /// Such as `UTF-8`.
    pub encoding: String,
    /// Such as `a table separated by commas`.
    pub form: String,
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
}

/// Reads `head`, which is the whole log if it is `complete`. With at least
/// [`SAMPLE_BYTES`](super::limits::SAMPLE_BYTES) of text, it guesses as a full read will.
pub fn preview(head: &[u8], complete: bool, options: &Options, alphabet: &[String]) -> Preview {
    let mut reader = match Reader::new(options, alphabet) {
        Ok(reader) => reader.keep_lines(),
        // A rule that is half typed should not blank the table.
        Err(error) => {
            let mut table = preview(head, complete, &Options::default(), alphabet);
            table.report.clean = false;
            return Preview {
                error: Some(error),
                events: Vec::new(),
                counts: Vec::new(),
                different_names: 0,
                ..table
            };
        }
    };
    let mut word = Word::default();
    let ended = reader.feed(head, &mut word).and_then(|()| match complete {
        true => reader.finish(&mut word),
        false => reader.stop(&mut word),
    });
    let event = |index| PreviewEvent {
        line: reader.source_lines().line_of(index),
        name: word.name(index).to_owned(),
        time: word.times()[index],
    };
    let mut preview = Preview {
        encoding: reader.encoding().to_owned(),
        events: (0..word.len().min(ROWS)).map(event).collect(),
        counts: counts(&word),
        different_names: word.names().len(),
        report: reader.report(),
        error: ended.err(),
        ..Preview::default()
    };
    preview.report.clean &= preview.error.is_none();
    if let Some(survey) = reader.survey() {
        preview.show_table(survey);
        (preview.time_columns, preview.event_column) = match reader.form() {
            Some(form) => (form.time.clone(), form.naming.column()),
            None => {
                let time = Chooser {
                    survey,
                    context: reader.context(),
                }
                .time(None, &mut Notes::default());
                (time.unwrap_or_default(), None)
            }
        };
    }
    preview
}

impl Preview {
    fn show_table(&mut self, survey: &Survey) {
        let heading = |column: usize| {
            let is_unique = |name: &&String| {
                !name.is_empty() && survey.names.iter().filter(|other| other == name).count() == 1
            };
            survey
                .names
                .get(column)
                .filter(is_unique)
                .cloned()
                .unwrap_or_else(|| (column + 1).to_string())
        };
        self.form = survey.syntax.in_words();
        self.raw = matches!(survey.syntax, super::survey::Syntax::Raw(_));
        self.columns = (0..survey.columns()).map(heading).collect();
        let rows = survey.rows.iter().take(ROWS).map(|row| PreviewRow {
            line: row.line,
            cells: (0..self.columns.len())
                .map(|column| shorten(row.cell(column)))
                .collect(),
        });
        self.rows = rows.collect();
    }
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
    // Picking the few largest needs no sort, whose code the page would have to download.
    let mut largest = || {
        let label = (0..counts.len()).rev().max_by_key(|&label| counts[label])?;
        let count = std::mem::take(&mut counts[label]);
        (count > 0).then(|| (word.names()[label].clone(), count))
    };
    (0..NAMES).map_while(|_| largest()).collect()
}
