//! One line checked against a known spelling of its number, with no loop and no bounds check.
//!
//! A line is seen through a [`Window`] in which its number has a fixed place. If the time is first,
//! the line begins at `START`, and its key is all after the number, with the line's end. Otherwise
//! the line ends at `END`, and its key is all before the number.

use super::Layout;
use crate::log::read::fast::cache::KEY_WORDS;
use crate::log::read::fast::vector::{self, Template};
use crate::model::Time;

pub(super) const START: usize = 16;
pub(super) const END: usize = 64;
/// Any offset below 64 leaves room for a word.
pub(super) const WINDOW: usize = 72;
pub(super) type Window = [u8; WINDOW];

/// The spelling of a number and of its line's end.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Shape {
    /// The bytes of a line that are not in its key.
    pub fixed: usize,
    /// Whether the number has a point, with at most eight digits on either side.
    pub is_plain: bool,
    /// Where the number's two parts end: at the point, or halfway through a long whole number.
    ends: [usize; 2],
    point: u8,
    has_point: bool,
    /// The digits that count in the last word of each part, and in the word before.
    masks: [[u64; 2]; 2],
    /// The ticks in one of each part.
    scales: [u64; 2],
    /// The last two bytes of a line whose time is last, and those of their bits that count.
    ending: [u16; 2],
}

impl Shape {
    /// The shape of a line with `number` at one end, if that may be a time that needs no rounding.
    pub fn of(number: &[u8], has_cr: bool, layout: Layout) -> Option<Shape> {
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
        let moved = if point.is_none() { whole / 2 } else { 0 };
        let (whole, fraction) = (whole - moved, decimals + moved);
        let scale = 10_u64.pow((layout.decimals - decimals) as u32);
        let fixed = number.len()
            + if layout.time_first {
                0
            } else {
                1 + usize::from(has_cr)
            };
        let start = if layout.time_first {
            START
        } else {
            END - fixed
        };
        let masks = |after| {
            [whole, fraction]
                .map(|digits: usize| LAST_BYTES[digits.saturating_sub(after).min(8)][0])
        };
        (whole <= 16).then(|| Shape {
            fixed,
            is_plain: point.is_some() && whole.max(fraction) <= 8,
            ends: [start + whole, start + number.len()],
            point: layout.point,
            has_point: point.is_some(),
            masks: [masks(0), masks(8)],
            scales: [scale * 10_u64.pow(fraction as u32), scale],
            ending: if has_cr {
                [0x0a0d, 0xffff]
            } else {
                [0x0a00, 0xff00]
            },
        })
    }

    /// The time in `window`, if it has this shape. `PLAIN` needs a shape that `is_plain`.
    #[inline(always)]
    pub fn time<const TIME_FIRST: bool, const PLAIN: bool>(&self, window: &Window) -> Option<Time> {
        let ending = u16::from_le_bytes([window[END - 2], window[END - 1]]);
        if !TIME_FIRST && ending & self.ending[1] != self.ending[0] {
            return None;
        }
        if (PLAIN || self.has_point) && window[self.ends[0] % 64] != self.point {
            return None;
        }
        let words = |back| {
            [
                word(window, self.ends[0].wrapping_sub(back)),
                word(window, self.ends[1].wrapping_sub(back)),
            ]
        };
        let [mut whole, mut fraction] = vector::two_numbers(words(8), self.masks[0])?;
        if !PLAIN {
            let high = vector::two_numbers(words(16), self.masks[1])?;
            whole += high[0] * 100_000_000;
            fraction += high[1] * 100_000_000;
        }
        let ticks = whole * self.scales[0] + fraction * self.scales[1];
        (PLAIN || ticks <= Time::MAX.0 as u64).then_some(Time(ticks as i64))
    }

    /// The same check and reading for the 16 bytes at the number's end of a line, if it fits there.
    pub fn template<const TIME_FIRST: bool>(&self) -> Option<Template> {
        if self.fixed > 16 {
            return None;
        }
        let (first, start) = if TIME_FIRST {
            (START, 0)
        } else {
            (END - 16, 16 - self.fixed)
        };
        let [point, end] = self.ends.map(|end| end - first);
        let mut template = Template {
            expected: [b'0'; 16],
            slack: [0xff; 16],
            digits: [0x80; 16],
            scale: u32::try_from(self.scales[1]).ok()?,
        };
        let point = self.has_point.then_some(point);
        let digits = (start..end).rev().filter(|&at| Some(at) != point);
        let mut worth = self.scales[1];
        for (at, place) in digits.zip((0..16).rev()) {
            // No number that passes is beyond the latest time, whatever its other digits are.
            let most = if 10 * worth > Time::MAX.0 as u64 {
                Time::MAX.0 as u64 / worth - 1
            } else {
                9
            };
            (template.slack[at], template.digits[place]) = (most as u8, at as u8);
            worth *= 10;
        }
        let ending = if TIME_FIRST {
            &[][..]
        } else {
            &b"\r\n"[end - 14..]
        };
        for (at, &byte) in (end..).zip(ending).chain(point.zip(Some(&self.point))) {
            (template.expected[at], template.slack[at]) = (byte, 0);
        }
        Some(template)
    }

    /// The bits of the key in `window` that `masks` keep, word by word away from the number.
    #[inline(always)]
    pub fn key<const TIME_FIRST: bool, const WORDS: usize>(
        &self,
        window: &Window,
        masks: &[u64; KEY_WORDS],
    ) -> [u64; WORDS] {
        std::array::from_fn(|index| {
            let at = match TIME_FIRST {
                true => START + self.fixed + 8 * index,
                false => (END - 8 - 8 * index).wrapping_sub(self.fixed),
            };
            word(window, at) & masks[index]
        })
    }
}

/// Where the window of the line at `at` begins. Before the text, it wraps to far beyond it.
#[inline(always)]
pub(super) fn window_start<const TIME_FIRST: bool>(at: usize, length: usize) -> usize {
    if TIME_FIRST {
        at.wrapping_sub(START)
    } else {
        (at + length).wrapping_sub(END)
    }
}

#[inline(always)]
pub(super) fn window_at(text: &[u8], start: usize) -> Option<&Window> {
    // One comparison is enough in a loop, where the last start does not change.
    let last = text.len().checked_sub(WINDOW)?;
    (start <= last).then(|| text[start..].first_chunk())?
}

/// The bits of each word that belong to a key of `length` bytes, if it has any and fits in `WORDS`.
#[inline(always)]
pub(super) fn key_masks<const TIME_FIRST: bool, const WORDS: usize>(
    length: usize,
) -> Option<&'static [u64; KEY_WORDS]> {
    let masks = if TIME_FIRST {
        &FIRST_BYTES
    } else {
        &LAST_BYTES
    };
    (1..=8 * WORDS).contains(&length).then(|| &masks[length])
}

#[inline(always)]
fn word(window: &Window, at: usize) -> u64 {
    let bytes = window[at % 64..].first_chunk();
    bytes.map_or(0, |bytes| u64::from_le_bytes(*bytes))
}

type Masks = [[u64; KEY_WORDS]; 8 * KEY_WORDS + 1];

static FIRST_BYTES: Masks = masks(true);
static LAST_BYTES: Masks = masks(false);

/// For each length, masks that keep so many bytes of consecutive words, from either end of each.
const fn masks(first: bool) -> Masks {
    let mut masks = [[0; KEY_WORDS]; 8 * KEY_WORDS + 1];
    let mut byte = 0;
    while byte < 8 * KEY_WORDS {
        let within = if first { byte % 8 } else { 7 - byte % 8 };
        masks[byte + 1] = masks[byte];
        masks[byte + 1][byte / 8] |= 0xff << (8 * within);
        byte += 1;
    }
    masks
}
