//! Logs to timed words.
//!
//! ```text
//! bytes → decode → syntax → detect → a Format → read → the word and its Details
//! ```
//!
//! `decode` gives text, and `syntax` cuts it into records and cells. `detect` looks at the first of
//! them once, and finds the log's [`Format`]; only it may take the pattern's names as a hint. `read`
//! then turns each record into an event, with `time` for its time and `rules` for its name.
//! `parser` leads the text through these steps, and when one fails, `advice` tries its remedies
//! before [`Reader`] offers them.

mod advice;
mod columns;
mod decode;
mod detect;
mod format;
mod hints;
mod kinds;
pub mod limits;
mod notes;
mod options;
mod parser;
mod preview;
mod read;
mod reader;
mod report;
mod rules;
mod settings;
mod syntax;
mod time;

pub use decode::{LineExcerpt, decode, line_feeds};
pub use format::Format;
pub use hints::hints;
pub use kinds::{LineKind, Part, line_kinds, rule_groups};
pub use options::{Options, Rule, Signal, TimeUnit, Wanted};
pub use preview::{Preview, PreviewEvent, preview};
pub use read::Details;
pub use reader::Reader;
pub use report::Report;

use crate::error::Result;
use crate::model::Word;

/// Reads a whole log for a pattern whose names are `alphabet`. They are the hint, and all that
/// [`Options::ignore_others`] keeps.
pub fn read(bytes: &[u8], options: &Options, alphabet: &[String]) -> Result<(Word, Report)> {
    let (mut reader, mut word) = (Reader::for_alphabet(options, alphabet)?, Word::default());
    reader.feed(bytes, &mut word)?;
    reader.finish(&mut word)?;
    Ok((word, reader.report()))
}
