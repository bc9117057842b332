//! Dates and times of day to seconds.

use super::stamp::{Day, Stamp};
use crate::error::ErrorKind;
use crate::model::Time;
use jiff::civil::Date;

pub(super) const DAY: i64 = 86_400;
pub(super) const EPOCH: Date = Date::constant(1970, 1, 1);

/// The day on which a year of a log without years begins.
pub(super) fn new_year(year: i64, leap_years: &[i64]) -> i64 {
    365 * year + leap_years.iter().filter(|&&leap| leap < year).count() as i64
}

pub(super) fn model_year(leap: bool) -> i16 {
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
    unsorted: bool,
    pub leap_years: Vec<i64>,
    /// The last year in which a date after February was counted as if there were no 29 February.
    pub past_february: Option<i64>,
    /// Whether the log goes from February to March with no 29 February.
    pub skips_leap_day: bool,
    before_march: Option<i64>,
    laps: Laps,
}

impl Calendar {
    pub fn new(unsorted: bool) -> Calendar {
        Calendar {
            unsorted,
            ..Calendar::default()
        }
    }

    /// Says that the log's clock has come to `clock` seconds without passing midnight.
    pub fn pass_time_of_day(&mut self, clock: i64) {
        self.laps.last = Some(clock);
    }

    /// Makes the next stamp lie in the first day or year.
    pub fn forget_laps(&mut self) {
        self.laps = Laps::default();
    }

    /// Whether a midnight or a New Year was assumed.
    pub fn has_lapped(&self) -> bool {
        self.laps.count > 0
    }

    /// The time of `stamp`, whose clock is `offset` seconds ahead of UTC.
    pub fn time(
        &mut self,
        stamp: &Stamp,
        day_first: Option<bool>,
        offset: i32,
    ) -> Result<Time, Fault> {
        let time = stamp.time.unwrap_or_default();
        let second = time.second.unwrap_or(0);
        let clock = time.hour * 3600 + time.minute * 60 + second;
        if time.minute > 59 || second > 60 || (stamp.day.is_some() && clock > DAY) {
            return Err(fault(ErrorKind::Invalid, "is not a time that exists"));
        }
        // A leap second is held at its end, so that the next second does not go backwards.
        let nanoseconds = if second == 60 { 0 } else { time.nanoseconds };
        let days = match stamp.day {
            None if time.second.is_none() => {
                Err(open("may be hours and minutes or minutes and seconds"))
            }
            None => self.laps.advance(clock, DAY, self.unsorted).ok_or(UNPLACED),
            Some(day) => self.days(day, day_first),
        };
        let seconds = days? * DAY + clock - i64::from(offset);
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

    fn days(&mut self, day: Day, day_first: Option<bool>) -> Result<i64, Fault> {
        match day {
            Day::Full { year, month, day } => days_since_epoch(year, month, day),
            Day::Yearless { month, day } => self.yearless_days(month, day),
            Day::Unordered {
                first,
                second,
                year,
            } => match day_first {
                Some(true) => days_since_epoch(year, second, first),
                None if first != second && first <= 12 => {
                    Err(open("may have its day or its month first"))
                }
                _ => days_since_epoch(year, first, second),
            },
            Day::Short => Err(open("does not show which number is the year")),
        }
    }

    fn yearless_days(&mut self, month: i64, day: i64) -> Result<i64, Fault> {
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
                return Err(fault(
                    ErrorKind::Ambiguous,
                    "shows a leap year after a later date was read: put the log in order, and give any start in seconds",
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

/// What is wrong with a stamp.
#[derive(Clone, Copy, Debug)]
pub(super) struct Fault {
    pub kind: ErrorKind,
    /// The rest of a sentence that begins with the stamp.
    pub what: &'static str,
    /// Whether a `strftime` pattern would settle it.
    pub needs_pattern: bool,
}

const fn fault(kind: ErrorKind, what: &'static str) -> Fault {
    Fault {
        kind,
        what,
        needs_pattern: false,
    }
}

/// The fault of a stamp that has several readings.
fn open(what: &'static str) -> Fault {
    Fault {
        needs_pattern: true,
        ..fault(ErrorKind::Ambiguous, what)
    }
}

const UNPLACED: Fault = fault(
    ErrorKind::Ambiguous,
    "may be before or after the time above it: a log that jumps so far needs full dates to be sorted",
);

fn days_since_epoch(year: i64, month: i64, day: i64) -> Result<i64, Fault> {
    // The scanner reads at most four digits of a year and two of the others, so they fit.
    let date = Date::new(year as i16, month as i8, day as i8)
        .map_err(|_| fault(ErrorKind::Invalid, "is not a date that exists"))?;
    Ok(date.duration_since(EPOCH).as_secs() / DAY)
}
