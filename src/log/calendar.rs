//! Dates and times of day to seconds, and back.

use super::stamp::{Day, MONTHS, Stamp};
use crate::error::{Error, ErrorKind, Result, quote};
use crate::model::Time;
use jiff::civil::Date;
use serde::{Deserialize, Serialize};

const DAY: i64 = 86_400;
const EPOCH: Date = Date::constant(1970, 1, 1);

/// What a log's times count, and so how to show them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub enum Dial {
    /// The log's own unit.
    #[default]
    Numbers,
    /// Seconds since 1970. With `utc`, the log gave its offset; without, it is taken as written.
    Dates { utc: bool },
    /// Seconds since 1 January of the log's first year, which is year 0.
    Yearless { leap_years: Vec<i64> },
    /// Seconds since the midnight before the log's first event.
    TimesOfDay,
}

impl Dial {
    /// A time as the log would write it, exactly.
    pub fn show(&self, time: Time) -> String {
        let seconds = time.ticks().div_euclid(Time::TICKS_PER_UNIT);
        let fraction = Time(time.ticks().rem_euclid(Time::TICKS_PER_UNIT)).to_string();
        let (days, second) = (seconds.div_euclid(DAY), seconds.rem_euclid(DAY));
        let (hour, minute) = (second / 3600, second / 60 % 60);
        let clock = format!("{hour:02}:{minute:02}:{:02}{}", second % 60, &fraction[1..]);
        let later = |count: i64, unit| match count {
            0 => String::new(),
            _ => format!(
                " ({count:+} {unit}{})",
                if count.abs() == 1 { "" } else { "s" }
            ),
        };
        match self {
            Dial::Numbers => time.to_string(),
            Dial::TimesOfDay => clock + &later(days, "day"),
            Dial::Dates { utc } => {
                let (date, zone) = (days_after(EPOCH, days), if *utc { " UTC" } else { "" });
                format!(
                    "{}-{:02}-{:02} {clock}{zone}",
                    date.year(),
                    date.month(),
                    date.day()
                )
            }
            Dial::Yearless { leap_years } => {
                let mut year = days.div_euclid(365);
                while new_year(year, leap_years) > days {
                    year -= 1;
                }
                let january = Date::constant(model_year(leap_years.contains(&year)), 1, 1);
                let date = days_after(january, days - new_year(year, leap_years));
                let month = &MONTHS[date.month() as usize - 1][..3];
                format!("{month} {} {clock}{}", date.day(), later(year, "year"))
            }
        }
    }
}

fn days_after(date: Date, days: i64) -> Date {
    date.saturating_add(jiff::SignedDuration::from_secs(days * DAY))
}

/// The day on which a year of a log without years begins.
fn new_year(year: i64, leap_years: &[i64]) -> i64 {
    365 * year + leap_years.iter().filter(|&&leap| leap < year).count() as i64
}

fn model_year(leap: bool) -> i16 {
    if leap { 1972 } else { 1970 }
}

/// Counts the midnights or New Years that a log passes without writing them down.
#[derive(Clone, Debug, Default)]
struct Laps {
    count: i64,
    last: Option<i64>,
}

impl Laps {
    /// The lap of the next `position`, or nothing if a log that is not in order leaves it open.
    fn advance(&mut self, position: i64, period: i64, unsorted: bool) -> Option<i64> {
        let step = position - self.last.replace(position).unwrap_or(position);
        let across_the_end = step.abs() > period - period / 12;
        if step < -period / 2 && step > -period {
            (!unsorted || across_the_end).then(|| self.count += 1)?;
        } else if unsorted && across_the_end && step > 0 && step < period {
            (self.count > 0).then(|| self.count -= 1)?;
        }
        Some(self.count)
    }
}

/// Turns the stamps of one log into seconds, remembering what they leave out.
#[derive(Clone, Debug, Default)]
pub(super) struct Calendar {
    /// Whether the log may be out of order.
    pub unsorted: bool,
    /// Whether `01/02/2024` has its day first, once a date has shown it.
    pub day_first: Option<bool>,
    pub leap_years: Vec<i64>,
    /// The last year in which a date after February was counted as if there were no 29 February.
    pub past_february: Option<i64>,
    /// Whether the log goes from February to March with no 29 February.
    pub skips_leap_day: bool,
    before_march: Option<i64>,
    laps: Laps,
}

impl Calendar {
    /// Whether a midnight or a New Year was assumed.
    pub fn has_lapped(&self) -> bool {
        self.laps.count > 0
    }

    /// Learns the order of day and month, if only one order makes `stamp` a date.
    pub fn learn(&mut self, stamp: &Stamp) {
        if let Some(Day::Unordered { first, second, .. }) = stamp.day
            && (first > 12) != (second > 12)
        {
            self.day_first.get_or_insert(first > 12);
        }
    }

    /// The time of `stamp`, which is written as `text`.
    pub fn time(&mut self, stamp: &Stamp, text: &str) -> Result<Time> {
        let fault = |kind, what: &str| Error::new(kind, format!("{} {what}", quote(text)));
        let time = stamp.time.unwrap_or_default();
        let second = time.second.unwrap_or(0);
        let clock = time.hour * 3600 + time.minute * 60 + second;
        if time.minute > 59 || second > 60 || (stamp.day.is_some() && clock > DAY) {
            return Err(fault(ErrorKind::Invalid, "is not a time that exists"));
        }
        self.learn(stamp);
        // A leap second is held at its end, so that the next second does not go backwards.
        let nanoseconds = if second == 60 { 0 } else { time.nanoseconds };
        let days = match stamp.day {
            None if time.second.is_none() => Err((
                ErrorKind::Ambiguous,
                "may be hours and minutes or minutes and seconds: give --time-format %H:%M or %M:%S",
            )),
            None => self.laps.advance(clock, DAY, self.unsorted).ok_or(UNPLACED),
            Some(day) => self.days(day),
        };
        let days = days.map_err(|(kind, what)| fault(kind, what))?;
        let seconds = days * DAY + clock - stamp.offset.unwrap_or(0);
        let ticks = seconds
            .saturating_mul(Time::TICKS_PER_UNIT)
            .saturating_add(nanoseconds);
        if ticks.unsigned_abs() > Time::MAX.0 as u64 {
            return Err(fault(
                ErrorKind::Limit,
                "is out of range: dates run from 1856 to 2083",
            ));
        }
        Ok(Time(ticks))
    }

    fn days(&mut self, day: Day) -> std::result::Result<i64, Fault> {
        match day {
            Day::Full { year, month, day } => days_since_epoch(year, month, day),
            Day::Yearless { month, day } => self.yearless_days(month, day),
            Day::Unordered {
                first,
                second,
                year,
            } => match self.day_first {
                Some(true) => days_since_epoch(year, second, first),
                None if first != second && first <= 12 => Err((
                    ErrorKind::Ambiguous,
                    "may have its day or its month first: give --time-format, such as '%d/%m/%Y %H:%M:%S' or '%m/%d/%Y %H:%M:%S'",
                )),
                _ => days_since_epoch(year, first, second),
            },
            Day::Short => Err((
                ErrorKind::Ambiguous,
                "does not show which number is the year: give --time-format, such as '%d/%m/%y %H:%M:%S'",
            )),
        }
    }

    fn yearless_days(&mut self, month: i64, day: i64) -> std::result::Result<i64, Fault> {
        let day_of_year = |leap| {
            let year = model_year(leap).into();
            Ok(days_since_epoch(year, month, day)? - days_since_epoch(year, 1, 1)?)
        };
        let year = self
            .laps
            .advance(day_of_year(true)?, 366, self.unsorted)
            .ok_or(UNPLACED)?;
        if (month, day) == (2, 29) && !self.leap_years.contains(&year) {
            if self.past_february >= Some(year) {
                return Err((
                    ErrorKind::Ambiguous,
                    "shows a leap year after a later date was read: put the log in order, and give any --start in seconds",
                ));
            }
            self.leap_years.push(year);
        }
        let leap = self.leap_years.contains(&year);
        if month > 2 {
            self.past_february = self.past_february.max(Some(year));
        } else {
            self.before_march = Some(year);
        }
        self.skips_leap_day |=
            !leap && self.before_march == Some(year) && self.past_february >= Some(year);
        Ok(new_year(year, &self.leap_years) + day_of_year(leap)?)
    }
}

/// What is wrong with a stamp, as the rest of a sentence that begins with it.
type Fault = (ErrorKind, &'static str);

const UNPLACED: Fault = (
    ErrorKind::Ambiguous,
    "may be before or after the time above it, since it has no full date: put the log in order, and leave out --sort",
);

fn days_since_epoch(year: i64, month: i64, day: i64) -> std::result::Result<i64, Fault> {
    // The scanner reads at most four digits of a year and two of the others, so they fit.
    let date = Date::new(year as i16, month as i8, day as i8)
        .map_err(|_| (ErrorKind::Invalid, "is not a date that exists"))?;
    Ok(date.duration_since(EPOCH).as_secs() / DAY)
}
