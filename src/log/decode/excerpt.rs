//! Chosen lines of a log, as they were written.

use super::lines::Lines;
use super::{Decoder, encoding};

/// A longer line is cut, and ends in an ellipsis.
const SHOWN_BYTES: usize = 4096;

/// A push parser that collects some lines of a log. It counts lines as [`crate::log::Reader`] does.
#[derive(Debug)]
pub struct LineExcerpt {
    decoder: Decoder,
    collector: Collector,
}

#[derive(Debug)]
struct Collector {
    lines: Lines,
    longest: usize,
    /// The numbers still to find, from the last.
    wanted: Vec<usize>,
    found: Vec<(usize, String)>,
}

impl LineExcerpt {
    /// Asks for lines by their numbers from 1, in any order.
    pub fn new(line_numbers: &[usize]) -> LineExcerpt {
        LineExcerpt::cutting_at(SHOWN_BYTES, line_numbers)
    }

    /// Like [`LineExcerpt::new`], but no line that the reader takes is cut.
    pub fn whole(line_numbers: &[usize]) -> LineExcerpt {
        LineExcerpt::cutting_at(crate::log::limits::LINE_BYTES, line_numbers)
    }

    fn cutting_at(longest: usize, line_numbers: &[usize]) -> LineExcerpt {
        let mut wanted = line_numbers.to_vec();
        wanted.sort();
        wanted.dedup();
        wanted.retain(|&number| number > 0);
        wanted.reverse();
        LineExcerpt {
            decoder: Decoder::default(),
            collector: Collector {
                // The margin keeps the last character that is shown whole.
                lines: Lines::new(longest + 4),
                longest,
                wanted,
                found: Vec::new(),
            },
        }
    }

    /// Takes the next bytes of the log.
    pub fn feed(&mut self, bytes: &[u8]) {
        let fed = self.decoder.feed(bytes, &mut |text| {
            self.collector.take(text);
            Ok(())
        });
        if fed.is_err() {
            self.collector.wanted.clear();
        }
    }

    /// Whether the rest of the log is not needed.
    pub fn done(&self) -> bool {
        self.collector.wanted.is_empty()
    }

    /// The lines that exist, in order, each with its number.
    pub fn finish(mut self) -> Vec<(usize, String)> {
        let ended = self.decoder.finish(&mut |text| {
            self.collector.take(text);
            Ok(())
        });
        if ended.is_ok() && self.collector.lines.has_partial() {
            self.collector.take(b"\n");
        }
        self.collector.found
    }
}

impl Collector {
    fn take(&mut self, mut input: &[u8]) {
        while let Some(&number) = self.wanted.last()
            && let Some(line) = self.lines.next(&mut input)
        {
            if self.lines.count == number {
                let mut text = encoding::text(&line).into_owned();
                if text.len() > self.longest {
                    text.truncate(text.floor_char_boundary(self.longest));
                    text.push('…');
                }
                self.found.push((number, text));
                self.wanted.pop();
            }
        }
    }
}
