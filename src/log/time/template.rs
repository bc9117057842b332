//! Stamps that differ from one that has been read only in their minutes, seconds and decimals.
//!
//! Neighbouring lines nearly always share their date, hour and zone. So once the parser has read a
//! stamp, its bytes become a template, and a later stamp is compared with that in a few vector steps
//! instead of being scanned. A stamp that does not fit is left to the parser.

use super::stamp::{Digits, TimeOfDay};
use crate::model::Time;

/// The longest stamp, and how many bytes are looked at.
pub(crate) const WINDOW: usize = 48;
/// Logs that drop trailing zeros have a template for each number of decimals.
const KEPT: usize = 10;
const HOUR: i64 = 3600 * Time::TICKS_PER_UNIT;

#[derive(Clone, Debug)]
struct Template {
    /// Each byte may differ from this, as by exclusive or, by at most its `slack`.
    expected: [u8; WINDOW],
    slack: [u8; WINDOW],
    length: usize,
    digits: Digits,
    /// The ticks in one of the last decimal.
    scale: i64,
}

impl Template {
    /// With no branch in it, this loop becomes vector code.
    #[cfg(not(target_feature = "simd128"))]
    #[inline(always)]
    fn fits(&self, window: &[u8; WINDOW]) -> bool {
        let excess = |at: usize| (window[at] ^ self.expected[at]).saturating_sub(self.slack[at]);
        (0..WINDOW).fold(0, |any, at| any | excess(at)) == 0
    }

    /// The page is linked for size, which turns no loop into vector code.
    #[cfg(target_feature = "simd128")]
    #[inline(always)]
    fn fits(&self, window: &[u8; WINDOW]) -> bool {
        use std::arch::wasm32::{u8x16_sub_sat, u64x2, v128_any_true, v128_or, v128_xor};
        let part = |bytes: &[u8; WINDOW], index: usize| {
            let words = bytes.as_chunks().0;
            u64x2(
                u64::from_le_bytes(words[2 * index]),
                u64::from_le_bytes(words[2 * index + 1]),
            )
        };
        let excess = |index| {
            u8x16_sub_sat(
                v128_xor(part(window, index), part(&self.expected, index)),
                part(&self.slack, index),
            )
        };
        const { assert!(WINDOW == 3 * 16) };
        !v128_any_true(v128_or(v128_or(excess(0), excess(1)), excess(2)))
    }
}

/// The templates of one hour.
#[derive(Clone, Debug, Default)]
pub(crate) struct Templates {
    /// The time at which the hour begins, and what the log's clock shows then, in hours.
    hour: (Time, i64),
    all: Vec<Template>,
}

impl Templates {
    pub(super) fn forget(&mut self) {
        self.all.clear();
    }

    /// Learns that `text`, whose time of day is `clock`, is `time`.
    pub(super) fn learn(&mut self, text: &str, clock: TimeOfDay, time: Time) {
        let second = clock.second.unwrap_or(0);
        let start =
            time.0 - (clock.minute * 60 + second) * Time::TICKS_PER_UNIT - clock.nanoseconds;
        let hour = (Time(start), clock.hour);
        if std::mem::replace(&mut self.hour, hour) != hour || self.all.len() == KEPT {
            self.forget();
        }
        // A leap second and the hour 24 have no neighbours.
        let is_usual = second < 60 && clock.hour != 24 && (0..Time::MAX.0 - HOUR).contains(&start);
        let Some(digits) = clock
            .digits
            .filter(|_| is_usual && text.len() <= WINDOW && text.is_ascii())
        else {
            return self.forget();
        };
        let mut template = Template {
            expected: [0; WINDOW],
            slack: [u8::MAX; WINDOW],
            length: text.len(),
            digits,
            scale: 10_i64.pow(9 - digits.decimals as u32),
        };
        template.expected[..text.len()].copy_from_slice(text.as_bytes());
        template.slack[..text.len()].fill(0);
        let pairs = [digits.minute, digits.second]
            .into_iter()
            .flat_map(|at| [(at, 5), (at + 1, 9)]);
        for (at, most) in pairs.chain((digits.fraction..).take(digits.decimals).map(|at| (at, 9))) {
            (template.expected[at], template.slack[at]) = (b'0', most);
        }
        if !self
            .all
            .iter()
            .any(|known| known.expected == template.expected)
        {
            // A short one may fit the beginning of a longer stamp, and so comes later.
            let place = self
                .all
                .partition_point(|known| known.length > template.length);
            self.all.insert(place, template);
        }
    }

    /// The time and the length of the stamp with which `window` begins, if it fits a template.
    #[inline(always)]
    pub fn read(&self, window: &[u8; WINDOW]) -> Option<(Time, usize)> {
        for template in &self.all {
            if !template.fits(window) {
                continue;
            }
            let Digits {
                minute,
                second,
                fraction,
                decimals,
            } = template.digits;
            let value = |from: usize, count: usize| {
                window[from..from + count]
                    .iter()
                    .fold(0, |value, digit| 10 * value + i64::from(digit & 15))
            };
            let decimals = if decimals == 3 {
                value(fraction, 3)
            } else {
                value(fraction, decimals)
            };
            let seconds = 60 * value(minute, 2) + value(second, 2);
            let ticks = seconds * Time::TICKS_PER_UNIT + decimals * template.scale;
            return Some((Time(self.hour.0.0 + ticks), template.length));
        }
        None
    }

    /// The seconds that the log's clock shows at `time`, which a template gave.
    pub(super) fn clock_at(&self, time: Time) -> i64 {
        self.hour.1 * 3600 + (time.0 - self.hour.0.0) / Time::TICKS_PER_UNIT
    }
}
