//! The fast path, for lines with a plain number at one end.
//!
//! It knows nothing of separators, quotes or names. When the general path has read a line, the
//! bytes beside its time become a *key* to that line's label. A later line that is a known key and a
//! number is the same event at another time. Any other line is declined, and the general path reads it.
//!
//! Neighbouring numbers nearly always have the same *shape*: as many digits before and after the
//! point. So a number is checked against the last shape, not scanned. While lines also keep their
//! length, their ends are not searched for either, and no line waits for the one before it.

mod keys;
mod vector;

use crate::model::{Events, NameId, Time};
use keys::Keys;

/// Events delivered at a time: few enough to stay in the first-level cache.
const BATCH: usize = 512;
/// Loads end where their field ends, so they reach this far before a line.
const MARGIN: usize = 16;
/// After a change of length, so many lines are searched for their ends.
const VARIED_LINES: usize = 64;
/// No line that is longer has a known key.
const LINE_BYTES: usize = keys::KEY_BYTES + 32;

/// What is the same for all the lines of a log.
#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    pub time_first: bool,
    /// The decimal mark.
    pub point: u8,
    /// How many decimals of a number make a tick.
    pub decimals: usize,
}

/// The spelling of a number and of its line's end.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Shape {
    length: usize,
    /// The digits before the point, or the first digits of a long whole number.
    whole: usize,
    has_point: bool,
    /// The digits that count in the last eight bytes of each part, and in the eight before.
    masks: [[u64; 2]; 2],
    is_long: bool,
    /// The ticks in one of each part.
    scales: [u64; 2],
    has_cr: bool,
}

impl Shape {
    /// The shape of `line`, which ends with its line feed.
    fn of(line: &[u8], layout: Layout) -> Option<Shape> {
        let has_cr = line.ends_with(b"\r\n");
        let text = &line[..line.len() - 1 - usize::from(has_cr)];
        let in_number = |byte: &&u8| byte.is_ascii_digit() || **byte == layout.point;
        let number = match layout.time_first {
            true => &text[..text.iter().take_while(in_number).count()],
            false => &text[text.len() - text.iter().rev().take_while(in_number).count()..],
        };
        let point = number.iter().position(|&byte| byte == layout.point);
        let (whole, decimals) = point.map_or((number.len(), 0), |at| (at, number.len() - at - 1));
        // Nineteen digits always fit in 64 bits.
        if whole == 0
            || point.is_some() != (decimals > 0)
            || decimals > layout.decimals
            || whole + layout.decimals > 19
        {
            return None;
        }
        let moved = if point.is_none() && whole > 8 {
            whole / 2
        } else {
            0
        };
        let (whole, fraction) = (whole - moved, decimals + moved);
        let scale = 10_u64.pow((layout.decimals - decimals) as u32);
        (whole <= 16).then(|| Shape {
            length: number.len(),
            whole,
            has_point: point.is_some(),
            masks: [0, 8].map(|after| {
                [whole, fraction].map(|digits| last_bytes(digits.saturating_sub(after)))
            }),
            is_long: whole.max(fraction) > 8,
            scales: [scale * 10_u64.pow(fraction as u32), scale],
            has_cr,
        })
    }

    /// The event of the line that follows `MARGIN` bytes in `window`, if it has this shape and a known key.
    #[inline(always)]
    fn read<const TIME_FIRST: bool>(
        &self,
        window: &[u8],
        point: u8,
        keys: &Keys,
    ) -> Option<(NameId, Time)> {
        let end = window.len().wrapping_sub(1 + usize::from(self.has_cr));
        let key_length = end.checked_sub(MARGIN + self.length)?;
        let (number, key_end) = match TIME_FIRST {
            true => (MARGIN, end),
            false => (MARGIN + key_length, MARGIN + key_length),
        };
        let ends = [number + self.whole, number + self.length];
        if *window.last()? != b'\n'
            || (self.has_cr && *window.get(end)? != b'\r')
            || (self.has_point && *window.get(ends[0])? != point)
        {
            return None;
        }
        let words = |back| {
            Some([
                word_before(window, ends[0] - back)?,
                word_before(window, ends[1] - back)?,
            ])
        };
        let [mut whole, mut fraction] = vector::two_numbers(words(0)?, self.masks[0])?;
        if self.is_long {
            let high = vector::two_numbers(words(8)?, self.masks[1])?;
            whole += high[0] * 100_000_000;
            fraction += high[1] * 100_000_000;
        }
        let ticks = whole * self.scales[0] + fraction * self.scales[1];
        let label = keys.get(window, key_end, key_length)?;
        (ticks <= Time::MAX.0 as u64).then_some((label, Time(ticks as i64)))
    }
}

#[derive(Debug)]
pub(super) struct FastPath {
    /// How many lines it has read.
    pub lines: u64,
    layout: Layout,
    keys: Keys,
    shape: Option<Shape>,
    labels: Box<[NameId; BATCH]>,
    times: Box<[Time; BATCH]>,
}

impl FastPath {
    pub fn new(layout: Layout) -> FastPath {
        FastPath {
            lines: 0,
            layout,
            keys: Keys::new(),
            shape: None,
            labels: Box::new([0; BATCH]),
            times: Box::new([Time::ZERO; BATCH]),
        }
    }

    /// Learns that `line`, with any number in place of its `time_bytes`, is an event with `label`.
    pub fn learn(&mut self, line: &[u8], time_bytes: usize, label: NameId) {
        let key = match self.layout.time_first {
            true => &line[time_bytes..],
            false => &line[..line.len() - time_bytes],
        };
        self.keys.insert(key, label);
    }

    /// Reads some of the lines from `at` on, and moves `at` past them, unless it declines the first.
    pub fn read(&mut self, text: &[u8], at: &mut usize) -> Option<Events<'_>> {
        if *at < MARGIN || self.keys.is_empty() {
            return None;
        }
        let mut rest = &text[*at - MARGIN..];
        let count = match self.layout.time_first {
            true => self.fill::<true>(&mut rest),
            false => self.fill::<false>(&mut rest),
        };
        *at = text.len() - rest.len() + MARGIN;
        self.lines += count as u64;
        (count > 0).then(|| Events {
            labels: &self.labels[..count],
            times: &self.times[..count],
        })
    }

    /// Fills the batch from `rest`, which begins with a margin, and says how far.
    fn fill<const TIME_FIRST: bool>(&mut self, rest: &mut &[u8]) -> usize {
        let (mut count, mut is_new) = (0, false);
        while count < BATCH
            && let Some(length) = line_length(rest)
        {
            let before = count;
            if let Some(shape) = self.shape {
                count = self.steady::<TIME_FIRST>(shape, length, rest, count);
                count = self.varied::<TIME_FIRST>(shape, rest, count);
            }
            if count > before {
                is_new = false;
            } else if std::mem::replace(&mut is_new, true) {
                break;
            } else if let Some(shape) = Shape::of(&rest[MARGIN..MARGIN + length], self.layout) {
                self.shape = Some(shape);
            }
        }
        count
    }

    /// Reads lines of one length. Every offset and bounds check is then the same for all of them.
    #[inline(never)]
    fn steady<const TIME_FIRST: bool>(
        &mut self,
        shape: Shape,
        length: usize,
        rest: &mut &[u8],
        mut count: usize,
    ) -> usize {
        let mut left = *rest;
        while count < BATCH
            && let Some(window) = left.get(..MARGIN + length)
            && let Some(event) = shape.read::<TIME_FIRST>(window, self.layout.point, &self.keys)
        {
            (self.labels[count], self.times[count]) = event;
            (left, count) = (&left[length..], count + 1);
        }
        *rest = left;
        count
    }

    #[inline(never)]
    fn varied<const TIME_FIRST: bool>(
        &mut self,
        shape: Shape,
        rest: &mut &[u8],
        mut count: usize,
    ) -> usize {
        let (mut left, most) = (*rest, BATCH.min(count + VARIED_LINES));
        while count < most
            && let Some(length) = line_length(left)
            && let Some(window) = left.get(..MARGIN + length)
            && let Some(event) = shape.read::<TIME_FIRST>(window, self.layout.point, &self.keys)
        {
            (self.labels[count], self.times[count]) = event;
            (left, count) = (&left[length..], count + 1);
        }
        *rest = left;
        count
    }
}

/// The length, with its line feed, of the line after the margin of `rest`, if it is short enough.
#[inline(always)]
fn line_length(rest: &[u8]) -> Option<usize> {
    let line = rest.get(MARGIN..)?;
    if let [first, second, ..] = line.as_chunks().0 {
        let feeds = vector::line_feeds(first) | vector::line_feeds(second) << 16;
        if feeds != 0 {
            return Some(feeds.trailing_zeros() as usize + 1);
        }
    }
    Some(memchr::memchr(b'\n', &line[..line.len().min(LINE_BYTES)])? + 1)
}

/// The eight bytes before `end`.
#[inline(always)]
fn word_before(bytes: &[u8], end: usize) -> Option<u64> {
    Some(u64::from_le_bytes(*bytes.get(..end)?.last_chunk()?))
}

/// The mask of a word's last `count` bytes.
#[inline(always)]
fn last_bytes(count: usize) -> u64 {
    const MASKS: [u64; 9] = {
        let (mut masks, mut count) = ([0; 9], 1);
        while count <= 8 {
            masks[count] = u64::MAX << (64 - 8 * count);
            count += 1;
        }
        masks
    };
    MASKS[count.min(8)]
}
