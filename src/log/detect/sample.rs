//! The beginning of a log, from which its format is detected.

use crate::error::Error;
use crate::log::decode::Skipper;
use crate::log::syntax::{Record, Records, Separator, Syntax, cells};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Sample<'a> {
    pub bytes: &'a [u8],
    /// Whether it reaches the end of the log.
    pub complete: bool,
    /// How many lines of the log lie above it.
    pub lines_before: usize,
    /// Whether a line that begins with `#` or the like is a comment.
    pub has_comments: bool,
}

impl<'a> Sample<'a> {
    /// The part of the sample below `line` of the log.
    pub fn below(self, line: usize) -> Sample<'a> {
        let skipped = line.saturating_sub(self.lines_before);
        Sample {
            bytes: Skipper::new(skipped).rest(self.bytes),
            lines_before: self.lines_before + skipped,
            ..self
        }
    }

    /// The text of `line`, if it is a comment.
    pub fn comment(self, line: &str, separator: Separator) -> Option<&str> {
        cells::comment(line, separator).filter(|_| self.has_comments)
    }

    /// The lines that are neither blank nor comments.
    pub fn lines(self) -> Vec<Record<'a>> {
        let (mut lines, _) = self.records(&Syntax::Table(Separator::Spaces), usize::MAX);
        lines.retain(|line| self.comment(&line.text, Separator::Spaces).is_none());
        lines
    }

    /// The first records that are not blank, and the error that cut them short. Comments do not
    /// count towards `most`, and of a block of them only the one that may be a header is kept.
    pub fn records(self, syntax: &Syntax, most: usize) -> (Vec<Record<'a>>, Option<Error>) {
        let (mut records, mut rest) = (Records::new(syntax, self.lines_before), self.bytes);
        let (mut found, mut rows) = (Vec::<Record>::new(), 0);
        let is_comment = |record: &Record| self.comment(&record.text, syntax.separator()).is_some();
        while rows < most {
            let (next, last) = match records.next(&mut rest) {
                Ok(None) if self.complete => (records.finish(), true),
                next => (next, false),
            };
            match next {
                Err(error) => return (found, Some(error)),
                Ok(None) => break,
                Ok(Some(record)) if cells::is_blank(&record.text) => {}
                Ok(Some(record)) if is_comment(&record) => {
                    found.pop_if(|above| {
                        is_comment(above) && declared_fields(&above.text).is_none()
                    });
                    found.push(record);
                }
                Ok(Some(record)) => {
                    rows += 1;
                    found.push(record);
                }
            }
            if last {
                break;
            }
        }
        (found, None)
    }
}

/// The names in Zeek's `#fields` line, or in a W3C log's `#Fields:`.
pub(super) fn declared_fields(line: &str) -> Option<&str> {
    let mut openings = ["#fields\t", "#fields ", "#Fields: "].iter();
    openings.find_map(|opening| line.strip_prefix(opening))
}
