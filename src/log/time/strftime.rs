//! Stamps read by a pattern in the notation of `strftime`.
//!
//! A pattern is compiled once. One with a directive that is unknown, repeated, or of no effect is
//! refused then, so that nothing is ever matched and then left out of the time. jiff works out the
//! date from its parts; its own parser is not used, since it cannot take the names of zones, and
//! passes over parts that do not fit together.

use super::stamp::{Cursor, Day, Digits, MONTHS, Stamp, TimeOfDay, WEEKDAYS};
use super::zones::{Zone, ZoneName};
use crate::error::{Error, Result, quote};
use jiff::civil::{Date, Weekday};
use jiff::fmt::strtime::BrokenDownTime;

/// A part of a stamp. A pattern gives each at most once.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Part {
    Year,
    WeekYear,
    Month,
    Day,
    DayOfYear,
    IsoWeek,
    SundayWeek,
    MondayWeek,
    Weekday,
    Hour,
    Half,
    Minute,
    Second,
    Fraction,
    Epoch,
    Offset,
    ZoneName,
}

const PARTS: usize = Part::ZoneName as usize + 1;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Item {
    Literal(char),
    /// Any amount of white space.
    Space,
    /// Up to `digits` digits, whose value is from `least` to `most`.
    Number {
        part: Part,
        digits: usize,
        least: i64,
        most: i64,
    },
    ShortYear,
    MonthName,
    WeekdayName,
    Half,
    /// Up to so many decimals of a second.
    Decimals(usize),
    /// A point and decimals, or nothing.
    OptionalDecimals,
    /// A count of milliseconds, padded or not.
    Milliseconds,
    Offset,
    ZoneName,
}

const fn number(part: Part, digits: usize, least: i64, most: i64) -> Item {
    Item::Number {
        part,
        digits,
        least,
        most,
    }
}

const HOUR_OF_HALF: Item = number(Part::Hour, 2, 1, 12);

impl Item {
    fn part(self) -> Option<Part> {
        Some(match self {
            Item::Literal(_) | Item::Space => return None,
            Item::Number { part, .. } => part,
            Item::ShortYear => Part::Year,
            Item::MonthName => Part::Month,
            Item::WeekdayName => Part::Weekday,
            Item::Half => Part::Half,
            Item::Decimals(_) | Item::OptionalDecimals | Item::Milliseconds => Part::Fraction,
            Item::Offset => Part::Offset,
            Item::ZoneName => Part::ZoneName,
        })
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Pattern {
    items: Vec<Item>,
}

impl Pattern {
    pub fn new(text: &str) -> Result<Pattern> {
        let mut pattern = Pattern::default();
        let compiled = pattern.add(text).and_then(|()| pattern.check());
        compiled
            .map_err(|fault| Error::invalid(format!("the time format {} {fault}", quote(text))))?;
        Ok(pattern)
    }

    fn has(&self, part: Part) -> bool {
        self.items.iter().any(|item| item.part() == Some(part))
    }

    /// Compiles `text`. An error is the rest of a sentence about the pattern.
    fn add(&mut self, text: &str) -> std::result::Result<(), String> {
        let mut rest = text;
        while let Some(first) = rest.chars().next() {
            if first != '%' {
                self.items.push(if first.is_whitespace() {
                    Item::Space
                } else {
                    Item::Literal(first)
                });
                rest = &rest[first.len_utf8()..];
                continue;
            }
            // Flags and widths say how to pad, which reading need not know.
            let after_flags =
                rest[1..].trim_start_matches(|c: char| "-_^#:.".contains(c) || c.is_ascii_digit());
            let flags = &rest[1..rest.len() - after_flags.len()];
            let letter = after_flags.chars().next().ok_or("ends in a lone `%`")?;
            let (directive, after) = rest.split_at(1 + flags.len() + letter.len_utf8());
            rest = after;
            let width = flags
                .trim_matches(|c: char| !c.is_ascii_digit())
                .parse()
                .ok();
            let item = match letter {
                'F' | 'D' | 'x' | 'T' | 'X' | 'R' | 'r' | 'c' => {
                    self.add(expansion(letter))?;
                    continue;
                }
                'Y' => number(Part::Year, 4, 0, 9999),
                'G' => number(Part::WeekYear, 4, 0, 9999),
                'y' => Item::ShortYear,
                'm' => number(Part::Month, 2, 1, 12),
                'b' | 'B' | 'h' => Item::MonthName,
                'd' | 'e' => number(Part::Day, 2, 1, 31),
                'j' => number(Part::DayOfYear, 3, 1, 366),
                'V' => number(Part::IsoWeek, 2, 1, 53),
                'U' => number(Part::SundayWeek, 2, 0, 53),
                'W' => number(Part::MondayWeek, 2, 0, 53),
                'a' | 'A' => Item::WeekdayName,
                'u' => number(Part::Weekday, 1, 1, 7),
                'w' => number(Part::Weekday, 1, 0, 6),
                'H' | 'k' => number(Part::Hour, 2, 0, 23),
                'I' | 'l' => HOUR_OF_HALF,
                'p' | 'P' => Item::Half,
                'M' => number(Part::Minute, 2, 0, 59),
                'S' => number(Part::Second, 2, 0, 60),
                'f' | 'N' if flags.contains('.') => Item::OptionalDecimals,
                'f' | 'N' => Item::Decimals(width.filter(|&width| width > 0).unwrap_or(usize::MAX)),
                'L' => Item::Milliseconds,
                's' => number(Part::Epoch, 10, 0, i64::MAX),
                'z' => Item::Offset,
                'Z' => Item::ZoneName,
                'n' | 't' => Item::Space,
                '%' => Item::Literal('%'),
                _ => return Err(format!("has {}, which is not supported", quote(directive))),
            };
            if item.part().is_some_and(|part| self.has(part)) {
                return Err(format!(
                    "reads one thing twice, the second time with {}: `%m` is the month, and `%M` the minute",
                    quote(directive)
                ));
            }
            self.items.push(item);
        }
        Ok(())
    }

    /// Refuses a pattern with a part that would have no effect, or no meaning.
    fn check(&self) -> std::result::Result<(), String> {
        use Part::*;
        let any = |parts: &[Part]| parts.iter().any(|&part| self.has(part));
        let weeks = any(&[IsoWeek, SundayWeek, MondayWeek]);
        let is_dated = any(&[Year, WeekYear, Month, Day, DayOfYear]);
        let is_timed = any(&[Hour, Minute, Second]);
        let fault = if !is_dated && !is_timed && !any(&[Epoch, Fraction, Weekday]) {
            "is not written as for strftime, such as '%d/%m/%Y %H:%M:%S'"
        } else if self.has(Epoch) && (is_dated || is_timed || weeks || self.has(Weekday)) {
            "has `%s`, which is the whole time, beside other parts of one"
        } else if self.items.contains(&HOUR_OF_HALF) && !self.has(Half) {
            "counts hours from 1 to 12, and so needs `%p`; `%H` counts them from 0 to 23"
        } else if self.has(Half) && !self.has(Hour) {
            "has `%p` but no hour"
        } else if self.has(Fraction) && !any(&[Second, Epoch]) {
            "has a fraction but no seconds"
        } else if self.has(Weekday) && !weeks && !any(&[Day, DayOfYear]) {
            "has a day of the week but no date to place it"
        } else if (weeks || self.has(WeekYear))
            && !(weeks
                && self.has(Weekday)
                && self.has(if self.has(IsoWeek) { WeekYear } else { Year }))
        {
            "needs a year, a week and a day of the week together: `%G`, `%V` and `%u`, or `%Y` with `%U` or `%W`"
        } else if self.has(Day) && self.has(Year) && !self.has(Month) {
            "has a year and a day but no month, which is `%m`"
        } else if self.has(DayOfYear) && any(&[Month, Day]) && !self.has(Year) {
            "has `%j` beside a month or a day, and no year to tie them together"
        } else {
            return Ok(());
        };
        Err(fault.to_owned())
    }

    /// Whether it takes any white space after a stamp too.
    pub fn ends_in_space(&self) -> bool {
        let mut items = self
            .items
            .iter()
            .rev()
            .skip_while(|item| **item == Item::OptionalDecimals);
        matches!(items.next(), Some(Item::Space | Item::Literal(' ')))
    }

    /// The stamp at the start of `text`, and its length.
    pub fn prefix(&self, text: &str) -> Option<(Stamp, usize)> {
        let (mut cursor, mut found) = (Cursor::new(text), Found::default());
        for &item in &self.items {
            found.read(item, &mut cursor)?;
        }
        Some((found.stamp()?, cursor.at))
    }
}

/// What a directive stands for in the C locale.
fn expansion(letter: char) -> &'static str {
    match letter {
        'F' => "%Y-%m-%d",
        'D' | 'x' => "%m/%d/%y",
        'T' | 'X' => "%H:%M:%S",
        'R' => "%H:%M",
        'r' => "%I:%M:%S %p",
        _ => "%a %b %e %H:%M:%S %Y",
    }
}

/// The parts that have been read.
#[derive(Default)]
struct Found {
    values: [Option<i64>; PARTS],
    /// Where the digits of each part begin, and how many there are.
    places: [(usize, usize); PARTS],
    has_short_milliseconds: bool,
    rounded: bool,
    zone: Option<Zone>,
}

impl Found {
    fn get(&self, part: Part) -> Option<i64> {
        self.values[part as usize]
    }

    fn read(&mut self, item: Item, cursor: &mut Cursor<'_>) -> Option<()> {
        let from = cursor.at;
        let value = match item {
            Item::Literal(sign) => return cursor.literal(sign.encode_utf8(&mut [0; 4])),
            Item::Space => return cursor.white_space().or(Some(())),
            Item::Number {
                digits,
                least,
                most,
                ..
            } => {
                cursor.spaces();
                let value = cursor.digits(digits)?.parse().ok();
                value.filter(|value| (least..=most).contains(value))?
            }
            Item::ShortYear => match cursor.digits(2)?.parse().ok()? {
                year @ 69.. => 1900 + year,
                year => 2000 + year,
            },
            Item::MonthName => cursor.name(&MONTHS)?,
            Item::WeekdayName => cursor.name(&WEEKDAYS)?,
            Item::Half => cursor.half_of_day()?,
            Item::Decimals(most) => self.decimals(cursor.digits(most)?),
            Item::OptionalDecimals => {
                let digits = cursor
                    .attempt(|cursor| cursor.literal(".").and_then(|()| cursor.digits(usize::MAX)));
                digits.map_or(0, |digits| self.decimals(digits))
            }
            Item::Milliseconds => cursor.digits(3)?.parse::<i64>().ok()? * 1_000_000,
            Item::Offset => {
                self.zone = Some(Zone::Offset(cursor.any_offset()?));
                return Some(());
            }
            Item::ZoneName => {
                let offset = cursor.attempt(Cursor::any_offset).map(Zone::Offset);
                let zone = offset.or_else(|| ZoneName::new(cursor.letters()).map(Zone::Named))?;
                self.zone.get_or_insert(zone);
                return Some(());
            }
        };
        let (part, digits) = (item.part()? as usize, cursor.digits_since(from));
        (self.values[part], self.places[part]) = (Some(value), (cursor.at - digits, digits));
        self.has_short_milliseconds |= item == Item::Milliseconds && digits < 3;
        Some(())
    }

    fn decimals(&mut self, digits: &str) -> i64 {
        let time = TimeOfDay::default().with_decimals(digits);
        self.rounded = time.rounded;
        time.nanoseconds
    }

    fn digits(&self) -> Option<Digits> {
        let places =
            [Part::Minute, Part::Second, Part::Fraction].map(|part| self.places[part as usize]);
        let [(minute, 2), (second, 2), (fraction, decimals @ 0..=9)] = places else {
            return None;
        };
        (!self.has_short_milliseconds).then_some(Digits {
            minute,
            second,
            fraction,
            decimals,
        })
    }

    fn stamp(&self) -> Option<Stamp> {
        let or_zero = |part| self.get(part).unwrap_or(0);
        let mut time = TimeOfDay {
            hour: match (or_zero(Part::Hour), self.get(Part::Half)) {
                (hour, None) | (hour @ 13.., Some(1)) => hour,
                (13.., Some(_)) => return None,
                (hour, Some(half)) => hour % 12 + 12 * half,
            },
            minute: or_zero(Part::Minute),
            second: Some(or_zero(Part::Second)),
            nanoseconds: or_zero(Part::Fraction),
            rounded: self.rounded,
            digits: self.digits(),
            ..TimeOfDay::default()
        };
        if let Some(seconds) = self.get(Part::Epoch) {
            // They are the same in every zone.
            return Stamp::since_1970(seconds, time);
        }
        let day = if self.get(Part::Year).or(self.get(Part::WeekYear)).is_some() {
            Some(self.date()?.into())
        } else if let Some(month) = self.get(Part::Month) {
            let day = self.get(Part::Day).unwrap_or(1);
            Some(Day::Yearless { month, day })
        } else {
            // Days that belong to no month are a count.
            time.hour += 24 * (or_zero(Part::DayOfYear) + or_zero(Part::Day));
            None
        };
        let has_clock = [Part::Hour, Part::Minute, Part::Second].map(|part| self.get(part));
        let has_clock = day.is_none() || has_clock.iter().any(Option::is_some);
        Some(Stamp {
            day,
            time: has_clock.then_some(time),
            zone: self.zone,
        })
    }

    /// The date, if it exists and all its parts agree.
    fn date(&self) -> Option<Date> {
        let long = |part| self.get(part).map(|value| value as i16);
        let short = |part| self.get(part).map(|value| value as i8);
        let weekday = short(Part::Weekday).map(|day| Weekday::Sunday.wrapping_add(day));
        let by_month = [
            Part::DayOfYear,
            Part::IsoWeek,
            Part::SundayWeek,
            Part::MondayWeek,
        ]
        .iter()
        .all(|&part| self.get(part).is_none());
        let mut parts = BrokenDownTime::default();
        parts.set_year(long(Part::Year)).ok()?;
        parts.set_iso_week_year(long(Part::WeekYear)).ok()?;
        parts
            .set_month(by_month.then(|| short(Part::Month).unwrap_or(1)))
            .ok()?;
        parts
            .set_day(by_month.then(|| short(Part::Day).unwrap_or(1)))
            .ok()?;
        parts.set_day_of_year(long(Part::DayOfYear)).ok()?;
        parts.set_iso_week(short(Part::IsoWeek)).ok()?;
        parts.set_sunday_based_week(short(Part::SundayWeek)).ok()?;
        parts.set_monday_based_week(short(Part::MondayWeek)).ok()?;
        parts.set_weekday(weekday);
        let date = parts.to_date().ok()?;
        let agrees = |part, value| short(part).is_none_or(|given| given == value);
        (agrees(Part::Month, date.month()) && agrees(Part::Day, date.day())).then_some(date)
    }
}
