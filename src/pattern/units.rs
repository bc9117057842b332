//! Units of time, as guards, expressions and requirements write them. A constant with a unit is
//! converted to seconds.

use crate::error::{Error, Result, quote};
use crate::model::{Decimal, Time};

/// A unit that a constant may have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unit {
    /// How it is printed.
    pub symbol: &'static str,
    /// The other spellings, in the singular.
    words: &'static [&'static str],
    /// One of it is `factor` times ten to the power `shift` seconds.
    factor: i64,
    shift: i32,
}

impl Unit {
    /// Every unit, from the shortest.
    pub const ALL: [Unit; 7] = [
        Unit::new("ns", &["nanosecond", "nsec"], 1, -9),
        Unit::new("µs", &["microsecond", "usec", "us", "μs"], 1, -6),
        Unit::new("ms", &["millisecond", "msec"], 1, -3),
        Unit::new("s", &["second", "sec"], 1, 0),
        Unit::new("min", &["minute", "min"], 6, 1),
        Unit::new("h", &["hour", "hr"], 36, 2),
        Unit::new("d", &["day"], 864, 2),
    ];
    /// The symbols, for a message that lists them.
    pub(crate) const LIST: &str = "ns, us, ms, s, min, h or d";

    const fn new(
        symbol: &'static str,
        words: &'static [&'static str],
        factor: i64,
        shift: i32,
    ) -> Unit {
        Unit {
            symbol,
            words,
            factor,
            shift,
        }
    }

    /// The unit that `word` spells, in any case, singular or plural.
    pub fn named(word: &str) -> Option<Unit> {
        let word = word.to_lowercase();
        let singular = word.strip_suffix('s').filter(|stem| !stem.ends_with('s'));
        Unit::ALL.into_iter().find(|unit| {
            let spells = |text: &str| unit.words.contains(&text);
            unit.symbol == word || spells(&word) || singular.is_some_and(spells)
        })
    }

    /// The decimal `number` of this unit, in seconds and exactly.
    pub fn seconds(self, number: &str) -> Result<Time> {
        let written = || quote(&format!("{number} {}", self.symbol));
        let too_large = || {
            let most = Time::MAX_CONSTANT;
            Error::limit(format!(
                "{} is too large: a constant is at most {most} s",
                written()
            ))
        };
        let decimal = Decimal::parse(number, self.shift).map_err(|error| match error.kind() {
            crate::ErrorKind::Limit => too_large(),
            _ => error,
        })?;
        if decimal.rounded {
            return Err(Error::limit(format!(
                "{} has too many decimals: time is kept to the nanosecond",
                written()
            )));
        }
        let time = Time::from_ticks(decimal.time.ticks().saturating_mul(self.factor));
        (time <= Time::MAX_CONSTANT)
            .then_some(time)
            .ok_or_else(too_large)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_spelling_converts_exactly() {
        for (number, word, seconds) in [
            ("13", "µs", "0.000013"),
            ("13", "US", "0.000013"),
            ("2.5", "milliseconds", "0.0025"),
            ("1", "ns", "0.000000001"),
            ("2", "secs", "2"),
            ("0.5", "Minutes", "30"),
            ("1.5", "h", "5400"),
            ("90", "days", "7776000"),
        ] {
            let found = Unit::named(word).unwrap().seconds(number);
            assert_eq!(found, seconds.parse(), "{number} {word}");
        }
    }

    #[test]
    fn refuses_what_it_cannot_hold() {
        // `m` could be minutes or months.
        assert_eq!([Unit::named("m"), Unit::named("uss")], [None, None]);
        assert!(Unit::named("ns").unwrap().seconds("0.5").is_err());
        assert!(Unit::named("d").unwrap().seconds("12000").is_err());
    }
}
