//! The spellings of dates and times of day that need no pattern.
//!
//! The scanner takes all of a stamp, with its fraction, its half of the day and its zone, and takes
//! none of these from the beginning of a longer word.

use super::zones::{Zone, ZoneName, Zones};
use crate::model::Decimal;

pub(super) const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
/// The months in French, German, Spanish and Dutch, as `date` and `journalctl` print them.
const OTHER_MONTHS: [&str; 12] = [
    "jan janv janvier januar ene enero januari",
    "feb févr février februar febrero februari",
    "mar mars mär märz mrz marzo mrt maart",
    "apr avr avril abr abril",
    "mai mayo mei",
    "jun juin juni junio",
    "jul juil juillet juli julio",
    "aug août ago agosto augustus",
    "sep sept septembre septiembre",
    "oct octobre okt oktober octubre",
    "nov novembre noviembre",
    "dec déc décembre dez dezember dic diciembre",
];
pub(super) const WEEKDAYS: [&str; 7] = [
    "Monday",
    "Tuesday",
    "Wednesday",
    "Thursday",
    "Friday",
    "Saturday",
    "Sunday",
];

/// A date as it is written, which may not exist.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Day {
    Full {
        year: i64,
        month: i64,
        day: i64,
    },
    Yearless {
        month: i64,
        day: i64,
    },
    /// `01/02/2024`, where either number may be the month.
    Unordered {
        first: i64,
        second: i64,
        year: i64,
    },
    /// `01/02/24`, where even the year is in doubt.
    Short,
}

impl From<jiff::civil::Date> for Day {
    fn from(date: jiff::civil::Date) -> Day {
        Day::Full {
            year: date.year().into(),
            month: date.month().into(),
            day: date.day().into(),
        }
    }
}

/// A time of day as it is written. Its hours may pass 24.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct TimeOfDay {
    pub hour: i64,
    pub minute: i64,
    pub second: Option<i64>,
    pub nanoseconds: i64,
    pub rounded: bool,
    /// How many digits follow a third colon, as in `10:00:01:250`.
    pub digits_after_colon: usize,
    pub digits: Option<Digits>,
}

/// Where in a stamp the two digits of its minute and those of its second begin, and its decimals,
/// if any other such digits in their place would be read in the same way.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Digits {
    pub minute: usize,
    pub second: usize,
    pub fraction: usize,
    /// How many decimals there are, up to nine.
    pub decimals: usize,
}

impl TimeOfDay {
    fn exists(&self) -> bool {
        self.hour < 24 && self.minute < 60 && self.second <= Some(60)
    }

    /// This time with `digits` as the decimals of its second.
    pub(super) fn with_decimals(self, digits: &str) -> TimeOfDay {
        let fraction = Decimal::parse(digits, -(digits.len() as i32)).ok();
        TimeOfDay {
            nanoseconds: fraction.map_or(0, |fraction| fraction.time.ticks()),
            rounded: fraction.is_some_and(|fraction| fraction.rounded),
            ..self
        }
    }
}

/// A date, a time of day, or both.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Stamp {
    pub day: Option<Day>,
    pub time: Option<TimeOfDay>,
    pub zone: Option<Zone>,
}

impl Stamp {
    /// The stamp of so many `seconds` since 1970, with the fraction of `time`.
    pub(super) fn since_1970(seconds: i64, time: TimeOfDay) -> Option<Stamp> {
        let civil = jiff::tz::Offset::UTC.to_datetime(jiff::Timestamp::from_second(seconds).ok()?);
        let (hour, minute, second) = (
            civil.hour().into(),
            civil.minute().into(),
            Some(civil.second().into()),
        );
        Some(Stamp {
            day: Some(civil.date().into()),
            time: Some(TimeOfDay {
                hour,
                minute,
                second,
                ..time
            }),
            zone: Some(Zone::Offset(0)),
        })
    }

    /// The stamp at the start of `text`, and its length. Given the `zones` that are known, a word
    /// such as `CET` or `+01` after it is its zone.
    pub(super) fn prefix(text: &str, zones: Option<&Zones>) -> Option<(Stamp, usize)> {
        let mut cursor = Cursor::new(text);
        let stamp = cursor.stamp(zones)?;
        Some((stamp, cursor.at))
    }
}

/// A place between two characters of a text.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    text: &'a str,
    pub at: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(text: &'a str) -> Cursor<'a> {
        Cursor { text, at: 0 }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// Runs `read`, and goes back if it finds nothing.
    pub fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        let found = read(&mut ahead)?;
        *self = ahead;
        Some(found)
    }

    fn run(&self, test: fn(&u8) -> bool) -> &'a str {
        let rest = &self.text[self.at..];
        &rest[..rest.bytes().take_while(test).count()]
    }

    fn one_of(&mut self, bytes: &[u8]) -> Option<u8> {
        let byte = *self
            .text
            .as_bytes()
            .get(self.at)
            .filter(|b| bytes.contains(b))?;
        self.at += 1;
        Some(byte)
    }

    pub fn literal(&mut self, text: &str) -> Option<()> {
        self.rest().starts_with(text).then(|| self.at += text.len())
    }

    /// The first digits of a run, at most `most` of them.
    pub fn digits(&mut self, most: usize) -> Option<&'a str> {
        let rest = self.rest();
        let count = rest
            .bytes()
            .take(most)
            .take_while(u8::is_ascii_digit)
            .count();
        self.at += count;
        (count > 0).then(|| &rest[..count])
    }

    /// How many digits end here, and begin at `from` or later.
    pub fn digits_since(&self, from: usize) -> usize {
        self.text[from..self.at]
            .bytes()
            .rev()
            .take_while(u8::is_ascii_digit)
            .count()
    }

    pub fn letters(&mut self) -> &'a str {
        let letters = self.run(u8::is_ascii_alphabetic);
        self.at += letters.len();
        letters
    }

    /// Whether a word ends here, as `am` does not in `am-web` or `am.example`.
    fn ends_word(&self) -> bool {
        match self.rest().as_bytes() {
            [b'-' | b'.' | b'/', next, ..] => !next.is_ascii_alphanumeric(),
            [next, ..] => !next.is_ascii_alphanumeric() && !matches!(next, b'_' | b'='),
            [] => true,
        }
    }

    /// White space of any kind.
    pub fn white_space(&mut self) -> Option<()> {
        let count = self.rest().len() - self.rest().trim_start().len();
        self.at += count;
        (count > 0).then_some(())
    }

    pub fn spaces(&mut self) -> Option<()> {
        let count = self.run(|&byte| byte == b' ').len();
        self.at += count;
        (count > 0).then_some(())
    }

    /// A whole run of `fewest` to `most` digits.
    fn number(&mut self, fewest: usize, most: usize) -> Option<i64> {
        let bytes = self.text.as_bytes()[self.at..].iter().take(most + 1);
        let (count, value) = bytes
            .take_while(|byte| byte.is_ascii_digit())
            .fold((0, 0), |(count, value), digit| {
                (count + 1, 10 * value + i64::from(digit - b'0'))
            });
        (fewest..=most).contains(&count).then(|| {
            self.at += count;
            value
        })
    }

    /// The number from 1 of the name that is here, in full or as three letters. Each of `names`
    /// begins with a capital; the text may be in any case.
    pub fn name(&mut self, names: &[&str]) -> Option<i64> {
        let word = self.run(u8::is_ascii_alphabetic).as_bytes();
        let initial = word.first()?.to_ascii_uppercase();
        let is = |name: &&str| match name.as_bytes() {
            [first, ..] if *first != initial => false,
            name => {
                word.eq_ignore_ascii_case(name)
                    || (word.len() == 3
                        && name
                            .get(..3)
                            .is_some_and(|short| word.eq_ignore_ascii_case(short)))
            }
        };
        let index = names.iter().position(is)?;
        self.at += word.len();
        Some(index as i64 + 1)
    }

    fn stamp(&mut self, zones: Option<&Zones>) -> Option<Stamp> {
        if let Some(stamp) = self.attempt(Cursor::tai64n) {
            return Some(stamp);
        }
        // Eight digits are a date only if a time of day follows.
        let compact =
            self.attempt(|cursor| Some((cursor.compact_day()?, cursor.time_after_day()?)));
        let (mut day, time) = match compact {
            Some((day, time)) => (Some(day), Some(time)),
            None => match self.attempt(Cursor::day) {
                Some(day) => (Some(day), self.attempt(Cursor::time_after_day)),
                None => (None, Some(self.time_of_day(false)?)),
            },
        };
        if time.is_none() {
            return Some(Stamp {
                day,
                time,
                zone: None,
            });
        }
        let mut zone = self.attempt(Cursor::offset).map(Zone::Offset);
        if let Some(zones) = zones {
            // Go writes both: `+0100 CET`.
            let is_first = zone.is_none() && day.is_some();
            zone = zone.or(self.attempt(|cursor| cursor.detached_zone(zones, is_first)));
        }
        // `date` prints the year last.
        if let Some(Day::Yearless { month, day: number }) = day
            && let Some(year) = self.attempt(Cursor::late_year)
        {
            day = Some(Day::Full {
                year,
                month,
                day: number,
            });
        }
        Some(Stamp { day, time, zone })
    }

    /// The 24 hexadecimal digits of daemontools, whose seconds begin ten before 1970.
    fn tai64n(&mut self) -> Option<Stamp> {
        self.literal("40000000")?;
        let digits = Some(self.run(u8::is_ascii_hexdigit)).filter(|digits| digits.len() == 16)?;
        let [seconds, nanoseconds] =
            [&digits[..8], &digits[8..]].map(|part| i64::from_str_radix(part, 16).unwrap_or(0));
        self.at += digits.len();
        let stamp = Stamp::since_1970(
            seconds - 10,
            TimeOfDay {
                nanoseconds,
                ..TimeOfDay::default()
            },
        );
        stamp.filter(|_| nanoseconds < 1_000_000_000)
    }

    /// The number of the month that is named here, in English or in one of the `OTHER_MONTHS`.
    fn month(&mut self) -> Option<i64> {
        self.attempt(|cursor| {
            cursor
                .name(&MONTHS)
                .filter(|_| !cursor.rest().starts_with(char::is_alphabetic))
        })
        .or_else(|| {
            let rest = self.rest();
            let word = rest
                .split(|c: char| !c.is_alphabetic())
                .next()
                .filter(|word| (3..=10).contains(&word.len()))?;
            // A name is followed by its day or its year, which spares most words the search.
            let after = rest[word.len()..]
                .strip_prefix('.')
                .unwrap_or(&rest[word.len()..]);
            after
                .trim_start_matches([' ', '-', '/'])
                .starts_with(|c: char| c.is_ascii_digit())
                .then_some(())?;
            let word = word.to_lowercase();
            let index = OTHER_MONTHS
                .iter()
                .position(|names| names.split(' ').any(|name| name == word))?;
            self.at = self.text.len() - after.len();
            Some(index as i64 + 1)
        })
    }

    fn day(&mut self) -> Option<Day> {
        if self.name(&WEEKDAYS).is_some() {
            self.one_of(b",");
            self.spaces()?;
        }
        self.attempt(Cursor::numeric_day)
            .or_else(|| self.named_day())
    }

    fn late_year(&mut self) -> Option<i64> {
        self.spaces()?;
        let year = self
            .number(4, 4)
            .filter(|year| (1970..2100).contains(year))?;
        let goes_on = matches!(self.rest().as_bytes(), [b':', b'0'..=b'9', ..]);
        (self.ends_word() && !goes_on).then_some(year)
    }

    /// `20240303`.
    fn compact_day(&mut self) -> Option<Day> {
        let date = self.number(8, 8)?;
        let (year, month, day) = (date / 10_000, date / 100 % 100, date % 100);
        let is_likely =
            (1970..2100).contains(&year) && (1..=12).contains(&month) && (1..=31).contains(&day);
        (is_likely || self.rest().starts_with('T')).then_some(Day::Full { year, month, day })
    }

    /// What joins a date to its time of day, and that time.
    fn time_after_day(&mut self) -> Option<TimeOfDay> {
        if let Some(time) = self.attempt(Cursor::compact_time) {
            return Some(time);
        }
        if self.one_of(b"Tt_:.").is_none() {
            // As in `, `, ` - `, `] [` and `","`.
            let from = self.at;
            for _ in 0..3 {
                self.white_space();
                self.one_of(b",;|-@[]\"");
            }
            self.white_space();
            self.literal("at ").or_else(|| self.literal("time="));
            (self.at > from).then_some(())?;
        }
        self.attempt(|cursor| cursor.time_of_day(true))
            .or_else(|| self.time_without_colons())
    }

    /// `T091502`. After a hyphen or a point, six digits alone are more likely a serial number.
    fn compact_time(&mut self) -> Option<TimeOfDay> {
        let joint = self.one_of(b"T_-.")?;
        let clock = self.number(6, 6)?;
        let end = self.at;
        let time = self.with_fraction(clock / 10_000, clock / 100 % 100, clock % 100, false);
        let time = self.located(time, end - 4, end);
        (joint == b'T' || (time.exists() && (joint == b'_' || self.at > end))).then_some(time)
    }

    /// `09.15.02` or `09-15-02`.
    fn time_without_colons(&mut self) -> Option<TimeOfDay> {
        let hour = self.number(1, 2)?;
        let sign = self.one_of(b".-")?;
        let minute = self.number(2, 2)?;
        self.one_of(&[sign])?;
        let second = self.number(2, 2)?;
        let end = self.at;
        let time = self.with_fraction(hour, minute, second, false);
        let time = self.located(time, end - 5, end);
        // With one or two digits more, it is an address.
        (time.exists() && !(2..4).contains(&(self.at - end))).then(|| self.with_half(time))
    }

    fn numeric_day(&mut self) -> Option<Day> {
        let year = self.number(4, 4);
        let first = year.or_else(|| self.number(1, 2))?;
        let separator = self.one_of(b"-/.")?;
        let second = self
            .number(1, 2)
            .or_else(|| year.and_then(|_| self.name(&MONTHS)))?;
        self.one_of(&[separator])?;
        if let Some(year) = year {
            return Some(Day::Full {
                year,
                month: second,
                day: self.number(1, 2)?,
            });
        }
        match self.number(4, 4) {
            Some(year) => Some(Day::Unordered {
                first,
                second,
                year,
            }),
            // With points and no time of day, it is a version or an address.
            None => (self.number(2, 2).is_some() && (separator != b'.' || self.time_follows()))
                .then_some(Day::Short),
        }
    }

    fn time_follows(mut self) -> bool {
        self.spaces()
            .and_then(|()| self.time_of_day(true))
            .is_some()
    }

    /// `Mar  3`, `March 3, 2024`, `3 Mar 2024` or `03/Mar/2024`.
    fn named_day(&mut self) -> Option<Day> {
        let gap = |cursor: &mut Self| cursor.spaces().or_else(|| cursor.one_of(b"-/").map(drop));
        let (month, day) = if let Some(month) = self.month() {
            gap(self)?;
            (month, self.number(1, 2)?)
        } else {
            let day = self.number(1, 2)?;
            gap(self)?;
            (self.month()?, day)
        };
        let year = self.attempt(|cursor| {
            cursor.one_of(b",");
            gap(cursor)?;
            cursor.number(4, 4)
        });
        if let Some(year) = year {
            return Some(Day::Full { year, month, day });
        }
        if self
            .attempt(|cursor| cursor.one_of(b"-/").and_then(|_| cursor.number(2, 2)))
            .is_some()
        {
            return Some(Day::Short);
        }
        // `may 3` alone is an event and its time.
        self.time_follows().then_some(Day::Yearless { month, day })
    }

    fn time_of_day(&mut self, is_dated: bool) -> Option<TimeOfDay> {
        let hour = self.number(1, 4)?;
        self.one_of(b":")?;
        // Only after a date are numbers without padding, as in `9:5:2`, surely a time.
        let fewest = if is_dated { 1 } else { 2 };
        let from = self.at;
        let minute = self.number(fewest, 2)?;
        let time = match self
            .attempt(|cursor| cursor.one_of(b":").and_then(|_| cursor.number(fewest, 2)))
        {
            Some(second) => {
                let end = self.at;
                let time = self.with_fraction(hour, minute, second, is_dated);
                if end - from == 5 {
                    self.located(time, from, end)
                } else {
                    time
                }
            }
            None if self.at - from < 2 => return None,
            None => TimeOfDay {
                hour,
                minute,
                ..TimeOfDay::default()
            },
        };
        Some(self.with_half(time))
    }

    /// `time`, which ends here, with the places of its digits: its minute begins at `minute`, and
    /// its whole seconds end at `end`.
    fn located(&self, time: TimeOfDay, minute: usize, end: usize) -> TimeOfDay {
        let decimals = (self.at - end).saturating_sub(1);
        let digits = Digits {
            minute,
            second: end - 2,
            fraction: self.at - decimals,
            decimals,
        };
        let is_regular = decimals <= 9 && matches!(time.digits_after_colon, 0 | 3);
        TimeOfDay {
            digits: is_regular.then_some(digits),
            ..time
        }
    }

    /// `time`, moved by the a.m. or p.m. that follows, if one does.
    fn with_half(&mut self, time: TimeOfDay) -> TimeOfDay {
        let half = self.attempt(|cursor| {
            cursor.white_space();
            let half = cursor
                .half_of_day()
                .filter(|_| (1..=12).contains(&time.hour))?;
            cursor.ends_word().then_some(half)
        });
        half.map_or(time, |half| TimeOfDay {
            hour: time.hour % 12 + 12 * half,
            second: time.second.or(Some(0)),
            ..time
        })
    }

    /// 0 for `AM`, `a.m.` or `a. m.`, and 1 for their like in the afternoon.
    pub fn half_of_day(&mut self) -> Option<i64> {
        let letter = self.one_of(b"aApP")?;
        let is_dotted = self.one_of(b".").is_some();
        if is_dotted {
            self.white_space();
        }
        self.one_of(b"mM")?;
        if is_dotted {
            self.one_of(b".");
        }
        Some(i64::from(letter.eq_ignore_ascii_case(&b'p')))
    }

    fn with_fraction(&mut self, hour: i64, minute: i64, second: i64, is_dated: bool) -> TimeOfDay {
        let whole = TimeOfDay {
            hour,
            minute,
            second: Some(second),
            ..TimeOfDay::default()
        };
        let fraction = self.attempt(|cursor| {
            let (mark, digits) = (cursor.one_of(b".,:")?, cursor.digits(usize::MAX)?);
            match (mark, digits.len()) {
                (b'.' | b',', _) => Some(whole.with_decimals(digits)),
                (_, 6 | 9) if is_dated => Some(whole.with_decimals(digits)),
                // Milliseconds are padded to three digits, or not at all.
                (_, count @ 1..=3)
                    if count == 3 || (is_dated && (count == 1 || !digits.starts_with('0'))) =>
                {
                    Some(TimeOfDay {
                        nanoseconds: digits.parse::<i64>().ok()? * 1_000_000,
                        digits_after_colon: count,
                        ..whole
                    })
                }
                _ => None,
            }
        });
        fraction.unwrap_or(whole)
    }

    /// An offset that cannot be anything else: `Z`, `UTC`, `+01`, `GMT+1`, ` +0100` or ` +01:00`.
    fn offset(&mut self) -> Option<i32> {
        let apart = self.spaces().is_some();
        let is_utc = self
            .name(if apart {
                &["UTC", "GMT"]
            } else {
                &["UTC", "GMT", "Z"]
            })
            .is_some();
        let shift = self.attempt(|cursor| {
            let from = cursor.at;
            let seconds = cursor.signed_offset()?;
            let has_minutes = cursor.at - from > 3;
            // Set apart, only a real zone's offset is more likely than a value in the next column.
            (!apart || (is_real(seconds) && (has_minutes || is_utc))).then_some(seconds)
        });
        shift.or((is_utc && (!apart || self.ends_word())).then_some(0))
    }

    /// An offset in any spelling, where one is expected.
    pub fn any_offset(&mut self) -> Option<i32> {
        let is_utc = self.name(&["UTC", "GMT", "Z"]).is_some();
        self.attempt(Cursor::signed_offset).or(is_utc.then_some(0))
    }

    fn signed_offset(&mut self) -> Option<i32> {
        let sign = if self.one_of(b"+-")? == b'+' { 1 } else { -1 };
        let (hours, minutes) = match self.number(4, 4) {
            Some(both) => (both / 100, both % 100),
            None => {
                let hours = self.number(1, 2)?;
                let minutes =
                    self.attempt(|cursor| cursor.one_of(b":").and_then(|_| cursor.number(2, 2)));
                (hours, minutes.unwrap_or(0))
            }
        };
        (hours < 24 && minutes < 60).then_some(sign * (hours * 3600 + minutes * 60) as i32)
    }

    /// A word that is a zone only in a log whose stamps all have one: `CET`, or else `+01`.
    fn detached_zone(&mut self, zones: &Zones, takes_hours: bool) -> Option<Zone> {
        self.spaces()?;
        let from = self.at;
        let zone = match self.attempt(Cursor::signed_offset) {
            // No zone further west is written so, and temperatures are.
            Some(seconds) => {
                (takes_hours && self.at - from == 3 && (-9 * 3600..15 * 3600).contains(&seconds))
                    .then_some(Zone::Hours(seconds))
            }
            None => ZoneName::new(self.letters())
                .filter(|&name| zones.knows(name))
                .map(Zone::Named),
        };
        zone.filter(|_| self.ends_word())
    }
}

/// Whether some place on Earth has this offset.
fn is_real(seconds: i32) -> bool {
    seconds.abs() < 15 * 3600 && seconds % 900 == 0
}
