//! JSON records that differ from one that has been read only in their values.
//!
//! A program writes its records with the same keys in the same order. What lies between the values
//! of one of them is its *skeleton*. A later record is valid, and has its keys in known places, if
//! it is that skeleton with other strings and numbers in it.

use super::cut::Line;
use super::signs::after_line_end;
use super::vector;
use crate::log::limits;
use crate::log::read::details::Span;
use std::ops::Range;

/// So many skeletons are kept, none of them for a longer record than this.
const KEPT: usize = 16;
const RECORD_BYTES: usize = 4096;
/// So many skeletons are made at most, so that a log whose keys keep changing does not pay for them.
const MADE: usize = 1024;

#[derive(Clone, Debug, PartialEq)]
struct Bone {
    /// The bytes before the value, with its opening quote.
    before: Piece,
    is_string: bool,
    /// The value's column, if that is needed.
    column: Option<usize>,
}

/// Bytes to compare, in words of 16 of which the last is masked.
#[derive(Clone, Debug, PartialEq)]
struct Piece {
    whole: Vec<[u8; 16]>,
    last: u128,
    mask: u128,
    length: usize,
}

impl Piece {
    fn new(bytes: &[u8]) -> Piece {
        let (whole, rest) = bytes.as_chunks::<16>();
        let mut last = [0; 16];
        last[..rest.len()].copy_from_slice(rest);
        Piece {
            whole: whole.to_vec(),
            last: u128::from_le_bytes(last),
            mask: (1 << (8 * rest.len())) - 1,
            length: bytes.len(),
        }
    }

    /// The place after this piece, if it is at `at`.
    #[inline(always)]
    fn after(&self, text: &[u8], at: usize) -> Option<usize> {
        let mut rest = text.get(at..)?;
        for expected in &self.whole {
            (_, rest) = rest
                .split_first_chunk()
                .filter(|(word, _)| *word == expected)?;
        }
        (u128::from_le_bytes(*rest.first_chunk()?) & self.mask == self.last)
            .then_some(at + self.length)
    }
}

#[derive(Clone, Debug, PartialEq)]
struct Skeleton {
    bones: Vec<Bone>,
    end: Piece,
    /// The needed columns that it lacks.
    missing: Vec<usize>,
}

#[derive(Debug, Default)]
pub(super) struct Skeletons {
    /// From the one that fitted last.
    all: Vec<Skeleton>,
    made: usize,
    /// How many records in a row had a skeleton that was known, and how many more to pass over.
    repeats: usize,
    pause: usize,
}

impl Skeletons {
    /// Whether it is worth finding the values of `record`, in order to learn from it.
    /// It seldom is while lines are declined for some other reason, such as times hours apart.
    pub fn wants(&mut self, record: &str) -> bool {
        if self.pause > 0 {
            self.pause -= 1;
            return false;
        }
        self.made < MADE
            && record.len() <= RECORD_BYTES
            && record.bytes().all(|byte| (b' '..0x80).contains(&byte))
    }

    /// Learns from a valid `record`, in which each needed column has the value at these bytes, or none.
    pub fn learn(&mut self, record: &str, needed: &[(usize, Option<Range<usize>>)]) {
        let bytes = record.as_bytes();
        let (mut bones, mut at, mut from) = (Vec::new(), 0, 0);
        while at < bytes.len() {
            let is_string = bytes[at] == b'"';
            let mut end = at + 1;
            if is_string {
                while bytes[end] != b'"' {
                    end += 1 + usize::from(bytes[end] == b'\\');
                }
                end += 1;
            } else if matches!(bytes[at], b'-' | b'0'..=b'9') {
                end = number_end(bytes, at).unwrap_or(end);
            } else {
                at = end;
                continue;
            }
            if !record[end..].trim_start().starts_with(':') {
                let column = needed
                    .iter()
                    .find(|(_, value)| *value == Some(at..end))
                    .map(|(column, _)| *column);
                bones.push(Bone {
                    before: Piece::new(&bytes[from..at + usize::from(is_string)]),
                    is_string,
                    column,
                });
                from = end - usize::from(is_string);
            }
            at = end;
        }
        let is_placed = |column: usize| bones.iter().any(|bone| bone.column == Some(column));
        let unplaced = || needed.iter().filter(|(column, _)| !is_placed(*column));
        // A needed value that is neither a string nor a number is left to the general path.
        if unplaced().any(|(_, value)| value.clone().is_some_and(|value| &record[value] != "null"))
        {
            self.made += 1;
            return;
        }
        let skeleton = Skeleton {
            missing: unplaced().map(|(column, _)| *column).collect(),
            end: Piece::new(&bytes[from..]),
            bones,
        };
        if self.all.contains(&skeleton) {
            self.repeats += 1;
            self.pause = (self.repeats / 8).min(64);
        } else {
            (self.made, self.repeats) = (self.made + 1, 0);
            self.all.truncate(KEPT - 1);
            self.all.insert(0, skeleton);
        }
    }

    /// The record on the line at `start`, whose needed values go into `cells` untrimmed.
    #[inline(always)]
    pub fn cut(&mut self, text: &[u8], mut start: usize, cells: &mut [Span]) -> Option<Line> {
        while *text.get(start)? == b' ' {
            start += 1;
        }
        let mut fitting = self.all.iter().enumerate();
        let (index, end) = fitting
            .find_map(|(index, skeleton)| Some((index, skeleton.fit(text, start, cells)?)))?;
        if index > 0 {
            self.all.swap(index - 1, index);
        }
        let next = after_line_end(text, end + usize::from(text.get(end) == Some(&b',')))?;
        (end - start <= limits::LINE_BYTES).then_some(Line {
            record: (start, end),
            next,
        })
    }
}

impl Skeleton {
    /// The end of the record at `at`, if it has this skeleton.
    #[inline(always)]
    fn fit(&self, text: &[u8], mut at: usize, cells: &mut [Span]) -> Option<usize> {
        for bone in &self.bones {
            let from = bone.before.after(text, at)?;
            at = match bone.is_string {
                true => string_end(text, from, bone.column.is_none())?,
                false => number_end(text, from)?,
            };
            if let Some(column) = bone.column {
                cells[column] = (from, at);
            }
        }
        self.missing
            .iter()
            .for_each(|&column| cells[column] = (at, at));
        self.end.after(text, at)
    }
}

/// The closing quote of the string of ASCII whose text begins at `at`.
#[inline(always)]
fn string_end(text: &[u8], mut at: usize, may_escape: bool) -> Option<usize> {
    loop {
        let bits = vector::signs(text.get(at..)?.first_chunk()?, [b'"', b'\\']);
        if bits == 0 {
            at += 16;
            continue;
        }
        at += bits.trailing_zeros() as usize;
        at += match &text[at..] {
            [b'"', ..] => return Some(at),
            [
                b'\\',
                b'"' | b'\\' | b'/' | b'b' | b'f' | b'n' | b'r' | b't',
                ..,
            ] if may_escape => 2,
            [b'\\', b'u', code @ ..]
                if may_escape && code.first_chunk::<4>()?.iter().all(u8::is_ascii_hexdigit) =>
            {
                6
            }
            _ => return None,
        };
    }
}

/// The end of the JSON number at `at`.
#[inline(always)]
fn number_end(text: &[u8], mut at: usize) -> Option<usize> {
    let after_digits = |from: usize| {
        let count = text
            .get(from..)?
            .iter()
            .take_while(|byte| byte.is_ascii_digit())
            .count();
        (count > 0).then_some(from + count)
    };
    at += usize::from(*text.get(at)? == b'-');
    at = if *text.get(at)? == b'0' {
        at + 1
    } else {
        after_digits(at)?
    };
    if *text.get(at)? == b'.' {
        at = after_digits(at + 1)?;
    }
    if matches!(text.get(at)?, b'e' | b'E') {
        at = after_digits(at + 1 + usize::from(matches!(text.get(at + 1)?, b'+' | b'-')))?;
    }
    Some(at)
}
