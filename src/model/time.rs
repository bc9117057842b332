//! Exact time: a whole number of ticks, a billion to the unit.

use crate::error::{Error, Result, quote};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::{fmt, str::FromStr};

const DECIMALS: usize = 9;

/// An exact instant or duration, with nine decimals.
///
/// It is read from and printed as a decimal. A precision, as in `{:.6}`, sets the fewest decimals
/// to print and never rounds.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Time(pub(crate) i64);

impl Time {
    /// Time 0.
    pub const ZERO: Time = Time(0);
    /// Ticks in one unit of time.
    pub const TICKS_PER_UNIT: i64 = 1_000_000_000;
    /// The largest size of a timestamp, and the longest span of a word. With `MAX_CONSTANT` added
    /// and the sum doubled, as `Interval` does, it still fits in 64 bits.
    pub(crate) const MAX: Time = Time(3_600_000_000 * Self::TICKS_PER_UNIT);
    /// The largest constant in a guard.
    pub(crate) const MAX_CONSTANT: Time = Time(1_000_000_000 * Self::TICKS_PER_UNIT);

    /// The time that is `ticks` billionths of a unit.
    pub const fn from_ticks(ticks: i64) -> Time {
        Time(ticks)
    }

    /// This time in billionths of a unit.
    pub const fn ticks(self) -> i64 {
        self.0
    }

    /// The place value of its last digit that is not 0, in ticks. The larger, the rounder the time.
    pub(crate) fn last_place(self) -> i64 {
        let places = (0..=18).map(|digits| 10_i64.pow(digits));
        places
            .take_while(|place| self.0 % place == 0)
            .last()
            .unwrap_or(1)
    }
}

/// The latest time in a word that starts at `start`.
pub fn latest_time(start: Time) -> Time {
    Time(Time::MAX.0 + start.0.min(0))
}

/// A decimal number read as a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decimal {
    /// The nearest time; a half goes away from zero.
    pub time: Time,
    /// Whether digits beyond the resolution were lost.
    pub rounded: bool,
}

impl Decimal {
    /// Reads `-12.5` or `1e-3`, multiplied by ten to the power `shift`.
    pub fn parse(text: &str, shift: i32) -> Result<Decimal> {
        let not_a_number = || Error::invalid(format!("{} is not a number", quote(text)));
        let (negative, unsigned) = split_sign(text);
        let (mantissa, exponent) = match unsigned.split_once(['e', 'E']) {
            Some((mantissa, exponent)) => {
                (mantissa, exponent_of(exponent).ok_or_else(not_a_number)?)
            }
            None => (unsigned, 0),
        };
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let digits = || whole.bytes().chain(fraction.bytes());
        if digits().next().is_none() || !digits().all(|digit| digit.is_ascii_digit()) {
            return Err(not_a_number());
        }

        // How many of the digits stand for a tick or more.
        let kept = whole.len() as i64 + exponent + i64::from(shift) + DECIMALS as i64;
        let (mut ticks, mut rounded) = (0_i64, false);
        for (index, digit) in (0..).zip(digits().map(|digit| i64::from(digit - b'0'))) {
            if index < kept {
                ticks = ticks.saturating_mul(10).saturating_add(digit);
            } else {
                rounded |= digit != 0;
                ticks = ticks.saturating_add(i64::from(index == kept && digit >= 5));
            }
        }
        let zeros = (kept - (whole.len() + fraction.len()) as i64).clamp(0, 19);
        ticks = ticks.saturating_mul(10_i64.saturating_pow(zeros as u32));
        if ticks > Time::MAX.0 {
            let message = format!(
                "{} is too large: a time is at most {}",
                quote(text),
                Time::MAX
            );
            return Err(Error::limit(message));
        }
        Ok(Decimal {
            time: Time(if negative { -ticks } else { ticks }),
            rounded,
        })
    }
}

fn split_sign(text: &str) -> (bool, &str) {
    match text.strip_prefix('-') {
        Some(rest) => (true, rest),
        None => (false, text.strip_prefix('+').unwrap_or(text)),
    }
}

fn exponent_of(text: &str) -> Option<i64> {
    let (negative, digits) = split_sign(text);
    if digits.is_empty() || !digits.bytes().all(|digit| digit.is_ascii_digit()) {
        return None;
    }
    let size = i64::from(digits.parse().unwrap_or(u32::MAX));
    Some(if negative { -size } else { size })
}

impl FromStr for Time {
    type Err = Error;

    /// Reads a decimal. One that nine decimals cannot hold exactly is refused.
    fn from_str(text: &str) -> Result<Time> {
        let decimal = Decimal::parse(text, 0)?;
        if decimal.rounded {
            return Err(Error::limit(format!(
                "{} has more than {DECIMALS} decimals",
                quote(text)
            )));
        }
        Ok(decimal.time)
    }
}

impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Ten whole digits, a point and the decimals. Printing zones spends its time here.
        const POINT: usize = 10;
        let (mut text, mut rest) = ([b'.'; POINT + 1 + DECIMALS], self.0.unsigned_abs());
        let (mut from, mut to) = (text.len(), text.len());
        while rest > 0 || from >= POINT {
            from -= 1;
            if from != POINT {
                (text[from], rest) = (b'0' + (rest % 10) as u8, rest / 10);
            }
        }
        while to > POINT + 1 + f.precision().unwrap_or(0) && text[to - 1] == b'0' {
            to -= 1;
        }
        to -= usize::from(to == POINT + 1);
        f.pad_integral(
            self.0 >= 0,
            "",
            std::str::from_utf8(&text[from..to]).map_err(|_| fmt::Error)?,
        )
    }
}

impl fmt::Debug for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// A decimal string in JSON and its like, because ticks do not fit a JavaScript number.
impl Serialize for Time {
    fn serialize<S: Serializer>(&self, serializer: S) -> std::result::Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            serializer.collect_str(self)
        } else {
            serializer.serialize_i64(self.0)
        }
    }
}

impl<'de> Deserialize<'de> for Time {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Time, D::Error> {
        if deserializer.is_human_readable() {
            String::deserialize(deserializer)?
                .parse()
                .map_err(serde::de::Error::custom)
        } else {
            i64::deserialize(deserializer).map(Time)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::ErrorKind;

    #[test]
    fn reads_every_spelling_exactly() {
        for (text, ticks) in [
            ("2.3", 2_300_000_000),
            ("-.5", -500_000_000),
            ("+7.", 7_000_000_000),
            ("1e-3", 1_000_000),
            ("0.25E+2", 25_000_000_000),
            ("0e99999999999999", 0),
            ("1700000000.123456789", 1_700_000_000_123_456_789),
        ] {
            assert_eq!(text.parse(), Ok(Time(ticks)), "{text}");
        }
    }

    #[test]
    fn rounds_and_says_so() {
        for (text, ticks) in [
            ("0.30000000000000004", 300_000_000),
            ("0.0000000015", 2),
            ("1e-400", 0),
        ] {
            assert_eq!(
                Decimal::parse(text, 0),
                Ok(Decimal {
                    time: Time(ticks),
                    rounded: true
                })
            );
        }
    }

    #[test]
    fn refuses_what_is_no_time() {
        for text in [
            "", ".", "-", "1e", "1.2.3", "NaN", "inf", "0x10", "1 2", "--1",
        ] {
            assert_eq!(
                text.parse::<Time>().unwrap_err().kind(),
                ErrorKind::Invalid,
                "{text}"
            );
        }
        for text in [
            "3600000000.000000001",
            "1e400",
            "-99999999999999999999999",
            "1e-10",
        ] {
            assert_eq!(
                text.parse::<Time>().unwrap_err().kind(),
                ErrorKind::Limit,
                "{text}"
            );
        }
    }

    #[test]
    fn prints_at_least_the_precision() {
        assert_eq!(
            format!("{} {}", Time(10_000_000_000), Time(-1)),
            "10 -0.000000001"
        );
        assert_eq!(format!("{:10.6}", Time(1_500_000_000)), "  1.500000");
        assert_eq!(format!("{:.6}", Time(4_100_000_001)), "4.100000001");
    }
}
