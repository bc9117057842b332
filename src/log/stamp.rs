//! The spellings of dates and times of day.

use crate::model::Decimal;
use jiff::fmt::strtime::BrokenDownTime;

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
const WEEKDAYS: [&str; 7] = [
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
pub(super) enum Day {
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

/// A time of day as it is written. Its hours may pass 24.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct TimeOfDay {
    pub hour: i64,
    pub minute: i64,
    pub second: Option<i64>,
    pub nanoseconds: i64,
    pub rounded: bool,
}

/// A date, a time of day, or both.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Stamp {
    pub day: Option<Day>,
    pub time: Option<TimeOfDay>,
    /// Seconds ahead of UTC.
    pub offset: Option<i64>,
}

impl Stamp {
    /// The stamp at the start of `text`, and its length. Without a format, any usual spelling.
    pub fn prefix(text: &str, format: Option<&str>) -> Option<(Stamp, usize)> {
        if let Some(format) = format {
            return formatted(text, format).filter(|&(_, length)| text.is_char_boundary(length));
        }
        let mut cursor = Cursor { text, at: 0 };
        let stamp = cursor.attempt(Cursor::compact).or_else(|| cursor.stamp())?;
        Some((stamp, cursor.at))
    }
}

fn formatted(text: &str, format: &str) -> Option<(Stamp, usize)> {
    let (parts, length) = BrokenDownTime::parse_prefix(format, text).ok()?;
    let field = |value: Option<i8>| value.map_or(0, i64::from);
    let mut stamp = Stamp {
        offset: parts.offset().map(|offset| offset.seconds().into()),
        ..Stamp::default()
    };
    let (mut hour, mut minute, mut second) = (
        field(parts.hour()),
        field(parts.minute()),
        field(parts.second()),
    );
    let full = |date: jiff::civil::Date| Day::Full {
        year: date.year().into(),
        month: date.month().into(),
        day: date.day().into(),
    };
    if let Some(instant) = parts.timestamp() {
        let civil = jiff::tz::Offset::UTC.to_datetime(instant);
        (hour, minute, second) = (
            civil.hour().into(),
            civil.minute().into(),
            civil.second().into(),
        );
        (stamp.day, stamp.offset) = (Some(full(civil.date())), Some(0));
    } else if parts.year().is_some() || parts.iso_week_year().is_some() {
        stamp.day = Some(full(parts.to_date().ok()?));
    } else if parts.month().is_some() {
        let (month, day) = (field(parts.month()), parts.day()?.into());
        stamp.day = Some(Day::Yearless { month, day });
    } else {
        // Days that belong to no month are a count.
        hour += 24 * parts.day_of_year().map_or(field(parts.day()), i64::from);
    }
    stamp.time = Some(TimeOfDay {
        hour,
        minute,
        second: Some(second),
        nanoseconds: parts.subsec_nanosecond().map_or(0, i64::from),
        rounded: false,
    });
    (length > 0).then_some((stamp, length))
}

/// A place in a text. It moves over ASCII only, so it stays between characters.
#[derive(Clone, Copy)]
struct Cursor<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Cursor<'a> {
    /// Runs `read`, and goes back if it finds nothing.
    fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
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

    fn spaces(&mut self) -> Option<()> {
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
    fn name(&mut self, names: &[&str]) -> Option<i64> {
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

    fn stamp(&mut self) -> Option<Stamp> {
        let mut day = self.attempt(|cursor| {
            if cursor.name(&WEEKDAYS).is_some() {
                cursor.one_of(b",");
                cursor.spaces()?;
            }
            cursor
                .attempt(Cursor::numeric_day)
                .or_else(|| cursor.named_day())
        });
        let time = self.attempt(|cursor| {
            if day.is_some() && cursor.one_of(b"Tt_:-").is_none() {
                cursor.one_of(b",");
                cursor.spaces()?;
            }
            cursor.time_of_day()
        });
        if time.is_none() {
            return day.is_some().then_some(Stamp {
                day,
                time,
                offset: None,
            });
        }
        let offset = self.attempt(Cursor::offset);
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
        Some(Stamp { day, time, offset })
    }

    fn late_year(&mut self) -> Option<i64> {
        self.spaces()?;
        let year = self
            .number(4, 4)
            .filter(|year| (1970..2100).contains(year))?;
        self.one_of(b".-/:").is_none().then_some(year)
    }

    /// `20240303T091502`.
    fn compact(&mut self) -> Option<Stamp> {
        let date = self.number(8, 8)?;
        self.one_of(b"T")?;
        let clock = self.number(6, 6)?;
        let time = self.with_fraction(clock / 10_000, clock / 100 % 100, clock % 100);
        Some(Stamp {
            day: Some(Day::Full {
                year: date / 10_000,
                month: date / 100 % 100,
                day: date % 100,
            }),
            time: Some(time),
            offset: self.attempt(Cursor::offset),
        })
    }

    fn numeric_day(&mut self) -> Option<Day> {
        let year = self.number(4, 4);
        let first = year.or_else(|| self.number(1, 2))?;
        let separator = self.one_of(b"-/.")?;
        let second = self.number(1, 2)?;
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
        self.spaces().and_then(|()| self.time_of_day()).is_some()
    }

    /// `Mar  3`, `March 3, 2024`, `3 Mar 2024` or `03/Mar/2024`.
    fn named_day(&mut self) -> Option<Day> {
        let gap = |cursor: &mut Self| cursor.spaces().or_else(|| cursor.one_of(b"-/").map(drop));
        let (month, day) = if let Some(month) = self.name(&MONTHS) {
            gap(self)?;
            (month, self.number(1, 2)?)
        } else {
            let day = self.number(1, 2)?;
            gap(self)?;
            (self.name(&MONTHS)?, day)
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

    fn time_of_day(&mut self) -> Option<TimeOfDay> {
        let hour = self.number(1, 4)?;
        self.one_of(b":")?;
        let minute = self.number(2, 2)?;
        let mut time =
            match self.attempt(|cursor| cursor.one_of(b":").and_then(|_| cursor.number(2, 2))) {
                Some(second) => self.with_fraction(hour, minute, second),
                None => TimeOfDay {
                    hour,
                    minute,
                    ..TimeOfDay::default()
                },
            };
        let half = self.attempt(|cursor| {
            cursor.spaces();
            cursor
                .name(&["AM", "PM"])
                .filter(|_| (1..=12).contains(&hour))
        });
        if let Some(half) = half {
            time.hour = hour % 12 + 12 * (half - 1);
            time.second.get_or_insert(0);
        }
        Some(time)
    }

    fn with_fraction(&mut self, hour: i64, minute: i64, second: i64) -> TimeOfDay {
        let fraction = self.attempt(|cursor| {
            let mark = cursor.one_of(b".,:")?;
            let digits = cursor.run(u8::is_ascii_digit);
            if digits.is_empty() || (mark == b':' && digits.len() != 3) {
                return None;
            }
            cursor.at += digits.len();
            Decimal::parse(digits, -(digits.len() as i32)).ok()
        });
        TimeOfDay {
            hour,
            minute,
            second: Some(second),
            nanoseconds: fraction.map_or(0, |fraction| fraction.time.ticks()),
            rounded: fraction.is_some_and(|fraction| fraction.rounded),
        }
    }

    /// `Z`, `UTC`, `+01`, `+0100`, `+01:00` or `GMT+1`.
    fn offset(&mut self) -> Option<i64> {
        let apart = self.spaces().is_some();
        let utc = self.name(if apart {
            &["UTC", "GMT"]
        } else {
            &["UTC", "GMT", "Z"]
        });
        let shift = self.attempt(|cursor| {
            let sign = if cursor.one_of(b"+-")? == b'+' { 1 } else { -1 };
            let (hours, minutes) = match cursor.number(4, 4) {
                Some(both) => (both / 100, both % 100),
                None => match (cursor.number(1, 2)?, cursor.one_of(b":")) {
                    (hours, Some(_)) => (hours, cursor.number(2, 2)?),
                    (_, None) if apart && utc.is_none() => return None,
                    (hours, None) => (hours, 0),
                },
            };
            // Set apart, only a real zone's offset is more likely than a value in the next column.
            let real = if apart {
                hours <= 14 && minutes % 15 == 0
            } else {
                hours < 24
            };
            (real && minutes < 60).then_some(sign * (hours * 3600 + minutes * 60))
        });
        shift.or(utc.map(|_| 0))
    }
}
