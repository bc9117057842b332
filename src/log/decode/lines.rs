//! A stream cut into lines, which end in LF, CR LF or CR.

use std::borrow::Cow;

#[derive(Debug)]
pub(crate) struct Lines {
    /// How many lines have ended.
    pub count: usize,
    longest: usize,
    partial: Vec<u8>,
    after_cr: bool,
}

impl Lines {
    /// Of a line longer than `longest` bytes, only one byte more is kept.
    pub fn new(longest: usize) -> Lines {
        Lines {
            count: 0,
            longest,
            partial: Vec::new(),
            after_cr: false,
        }
    }

    /// Takes the next line off `input`, or all of it if no line ends there.
    pub fn next<'a>(&mut self, input: &mut &'a [u8]) -> Option<Cow<'a, [u8]>> {
        self.skip_line_feed(input);
        let end = memchr::memchr2(b'\n', b'\r', input);
        let room = self.longest + 1 - self.partial.len();
        let kept = &input[..end.unwrap_or(input.len()).min(room)];
        let Some(end) = end else {
            self.partial.extend_from_slice(kept);
            *input = &[];
            return None;
        };
        self.count += 1;
        self.after_cr = input[end] == b'\r';
        *input = &input[end + 1..];
        self.skip_line_feed(input);
        if self.partial.is_empty() {
            return Some(Cow::Borrowed(kept));
        }
        self.partial.extend_from_slice(kept);
        Some(Cow::Owned(std::mem::take(&mut self.partial)))
    }

    fn skip_line_feed(&mut self, input: &mut &[u8]) {
        if !input.is_empty() && std::mem::take(&mut self.after_cr) {
            *input = input.strip_prefix(b"\n").unwrap_or(input);
        }
    }

    /// Whether the line that has not ended yet is already too long.
    pub fn overflows(&self) -> bool {
        self.partial.len() > self.longest
    }

    /// Whether a line has begun and not ended.
    pub fn has_partial(&self) -> bool {
        !self.partial.is_empty()
    }

    /// Whether the next byte is the first of a line.
    pub fn at_start(&self) -> bool {
        self.partial.is_empty() && !self.after_cr
    }
}

/// Drops the first lines of a stream.
#[derive(Debug)]
pub(crate) struct Skipper {
    lines: Lines,
    wanted: usize,
}

impl Skipper {
    pub fn new(lines: usize) -> Skipper {
        Skipper {
            lines: Lines::new(0),
            wanted: lines,
        }
    }

    /// What is left of the stream's next bytes.
    pub fn rest<'a>(&mut self, mut input: &'a [u8]) -> &'a [u8] {
        while self.lines.count < self.wanted && self.lines.next(&mut input).is_some() {}
        self.lines.skip_line_feed(&mut input);
        input
    }
}

/// A quick count of the lines that end in `bytes`. It misses those that end in a lone CR.
pub fn line_feeds(bytes: &[u8]) -> usize {
    memchr::memchr_iter(b'\n', bytes).count()
}
