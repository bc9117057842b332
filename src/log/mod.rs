//! Logs to timed words.
//!
//! Bytes pass through `encoding` and `records`. The first of them are a sample, from which `survey`,
//! `header` and `columns` settle the `form`. The form turns each record into an event, with `clock`
//! for its time, and `sink` puts it in the word. `fast` repeats what the form did for a like line.

mod calendar;
mod cells;
mod clock;
mod columns;
mod context;
mod details;
mod dropped;
mod encoding;
mod excerpt;
mod fast;
mod form;
mod header;
mod hints;
mod json;
pub mod limits;
mod lines;
mod number;
mod options;
mod preview;
mod raw;
mod reader;
mod records;
mod report;
mod rules;
mod sink;
mod source_lines;
mod stamp;
mod survey;
mod titles;

pub use calendar::Dial;
pub use details::{Details, Wanted};
pub use encoding::decode;
pub use excerpt::LineExcerpt;
pub use hints::hints;
pub use lines::line_feeds;
pub use options::{Options, Rule, Signal, TimeUnit};
pub use preview::{Preview, PreviewEvent, PreviewRow, preview};
pub use reader::Reader;
pub use report::Report;
pub use source_lines::SourceLines;

use crate::error::Result;
use crate::model::Word;

/// Reads a whole log. [`Reader::new`] says what `alphabet` is for.
pub fn read(bytes: &[u8], options: &Options, alphabet: &[String]) -> Result<(Word, Report)> {
    let (mut reader, mut word) = (Reader::new(options, alphabet)?, Word::default());
    reader.feed(bytes, &mut word)?;
    reader.finish(&mut word)?;
    Ok((word, reader.report()))
}
