//! The text of a time to a [`Time`], the same way throughout one log.

use super::calendar::{Calendar, Dial};
use super::number::{self, Mark};
use super::report::Notes;
use super::stamp::{Day, Stamp};
use super::{Options, TimeUnit};
use crate::error::{Error, ErrorKind, Result, quote};
use crate::model::{Decimal, Time};

/// Numbers in a known unit are taken for dates from this time on, which is in 2001.
const EARLIEST_EPOCH: Time = Time(1_000_000_000 * Time::TICKS_PER_UNIT);

/// The sorts of time, which one log never mixes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Sort {
    Date,
    Yearless,
    TimeOfDay,
    Number,
}

impl Sort {
    pub fn of(stamp: &Stamp) -> Sort {
        match stamp.day {
            None => Sort::TimeOfDay,
            Some(Day::Yearless { .. }) => Sort::Yearless,
            Some(_) => Sort::Date,
        }
    }

    pub fn in_words(self) -> &'static str {
        ["dates", "dates without a year", "times of day", "numbers"][self as usize]
    }
}

#[derive(Clone, Debug)]
pub(super) struct Clock {
    /// A `strftime` format. With one, nothing else is a time.
    pub format: Option<String>,
    pub mark: Option<Mark>,
    pub sort: Option<Sort>,
    unit: Option<TimeUnit>,
    calendar: Calendar,
    zoned: Option<bool>,
    first: Option<Time>,
    /// The first time that lost digits.
    rounded: Option<String>,
}

impl Clock {
    pub fn new(options: &Options) -> Result<Clock> {
        let format = options.time_format.as_deref().filter(|f| !f.is_empty());
        let mark = format.and_then(Mark::of_format);
        let format = format.filter(|_| mark.is_none());
        if let Some(format) = format.filter(|format| !format.contains('%')) {
            return Err(Error::invalid(format!(
                "{} is not a time format: write it as for strftime, such as '%d/%m/%Y %H:%M:%S'",
                quote(format)
            )));
        }
        let mut calendar = Calendar::default();
        calendar.unsorted = options.sort;
        Ok(Clock {
            format: format.map(str::to_owned),
            mark,
            sort: None,
            unit: options.time_unit,
            calendar,
            zoned: None,
            first: None,
            rounded: None,
        })
    }

    /// The power of ten by which numbers are multiplied.
    pub fn shift(&self) -> i32 {
        self.unit.unwrap_or_default().shift()
    }

    /// The stamp that is the whole of `text`.
    pub fn stamp(&self, text: &str) -> Option<Stamp> {
        let whole = |text: &str| {
            let (stamp, length) = Stamp::prefix(text, self.format.as_deref())?;
            (length == text.len()).then_some(stamp)
        };
        let inner = bare(text);
        whole(inner).or_else(|| whole(Some(text).filter(|text| *text != inner)?))
    }

    /// The sort of time that `text` looks like.
    pub fn sort_of(&self, text: &str) -> Option<Sort> {
        if self.format.is_none() && number::is_number(bare(text)) {
            return Some(Sort::Number);
        }
        self.stamp(text).as_ref().map(Sort::of)
    }

    /// Learns from a time further down what the first ones may leave open.
    pub fn learn(&mut self, text: &str) {
        self.sort = self.sort.or_else(|| self.sort_of(text));
        if self.sort == Some(Sort::Number) {
            self.mark = self.mark.or_else(|| Mark::shown_by(bare(text)));
        } else if let Some(stamp) = self.stamp(text) {
            self.calendar.learn(&stamp);
        }
    }

    /// The log's next time.
    pub fn read(&mut self, text: &str) -> Result<Time> {
        let number = match self.format {
            None => self.number(text)?,
            Some(_) => None,
        };
        let (time, rounded) = if let Some(decimal) = number {
            self.expect(Sort::Number, text)?;
            (decimal.time, decimal.rounded)
        } else {
            let stamp = self.stamp(text).ok_or_else(|| self.not_a_time(text))?;
            self.expect(Sort::of(&stamp), text)?;
            let zoned = stamp.offset.is_some();
            if *self.zoned.get_or_insert(zoned) != zoned {
                let (this, above) = if zoned { ("an", "none") } else { ("no", "one") };
                let text = quote(text);
                let message = format!(
                    "{text} has {this} offset from UTC, and the times above it have {above}: write them all alike"
                );
                return Err(Error::new(ErrorKind::Ambiguous, message));
            }
            (
                self.calendar.time(&stamp, text)?,
                stamp.time.is_some_and(|time| time.rounded),
            )
        };
        if rounded && self.rounded.is_none() {
            self.rounded = Some(quote(text));
        }
        self.first.get_or_insert(time);
        Ok(time)
    }

    /// The time that `--start` names. It lies in the log's first day or year, if that is left out.
    pub fn start(&mut self, text: &str) -> Result<Time> {
        let mut own = self.clone();
        own.mark = self.mark.filter(|_| self.sort == Some(Sort::Number));
        own.unit = self
            .unit
            .filter(|_| self.sort.is_none_or(|sort| sort == Sort::Number));
        // A date is also welcome in a log of epoch numbers, and in ISO form beside any format.
        own.sort = self.sort.filter(|&sort| sort != Sort::Number);
        if own.stamp(text).is_none() {
            own.format = None;
        }
        let time = match own.sort_of(text) {
            Some(sort) if sort == Sort::Number || (own.sort.is_none() && sort == Sort::Date) => {
                own.sort = Some(sort);
                own.read(text)
            }
            _ => {
                own.sort = self.sort;
                own.read(text)
            }
        };
        self.calendar.past_february = own.calendar.past_february;
        time
    }

    fn number(&self, text: &str) -> Result<Option<Decimal>> {
        let Some(plain) = number::plain(bare(text), self.mark)? else {
            return Ok(None);
        };
        Decimal::parse(&plain, self.shift())
            .map(Some)
            .map_err(|error| {
                let fits = |unit: &TimeUnit| Decimal::parse(&plain, unit.shift()).is_ok();
                let Some(unit) = TimeUnit::ALL.into_iter().find(fits) else {
                    return error;
                };
                let name =
                    ["seconds", "milliseconds", "microseconds", "nanoseconds"][unit as usize];
                let message = format!(
                    "{}. If it counts {name}, give --time-unit {unit}",
                    error.message()
                );
                Error::new(ErrorKind::Ambiguous, message)
            })
    }

    fn expect(&mut self, sort: Sort, text: &str) -> Result<()> {
        match *self.sort.get_or_insert(sort) {
            usual if usual == sort => Ok(()),
            usual => Err(Error::invalid(format!(
                "{} is not like the log's times, which are {}",
                quote(text),
                usual.in_words()
            ))),
        }
    }

    fn not_a_time(&self, text: &str) -> Error {
        let shown = quote(text);
        Error::invalid(match (&self.format, self.sort) {
            _ if text.trim().is_empty() => "the time is missing".to_owned(),
            (Some(format), _) => format!("{shown} does not fit the time format {}", quote(format)),
            (None, Some(Sort::Number)) => format!("the time {shown} is not a number"),
            (None, _) => format!("{shown} is not a time in a known spelling: give --time-format"),
        })
    }

    /// Whether the times are numbers with no stated unit.
    pub fn is_bare(&self) -> bool {
        self.unit.is_none() && self.sort.is_none_or(|sort| sort == Sort::Number)
    }

    pub fn dial(&self) -> Dial {
        match self.sort {
            Some(Sort::Date) => Dial::Dates {
                utc: self.zoned == Some(true),
            },
            Some(Sort::Yearless) => Dial::Yearless {
                leap_years: self.calendar.leap_years.clone(),
            },
            Some(Sort::TimeOfDay) => Dial::TimesOfDay,
            _ if self.unit.is_some() && self.first >= Some(EARLIEST_EPOCH) => {
                Dial::Dates { utc: true }
            }
            _ => Dial::Numbers,
        }
    }

    pub fn add_notes(&self, notes: &mut Notes) {
        if let Some(example) = &self.rounded {
            notes.tell(format!(
                "Times such as {example} were rounded to nine decimals."
            ));
        }
        if self.unit.is_some() && self.sort.is_some_and(|sort| sort != Sort::Number) {
            notes.tell("The time unit has no effect, since the times are not numbers.");
        }
        if let Some(day_first) = self.calendar.day_first {
            let first = if day_first { "day" } else { "month" };
            notes.tell(format!(
                "Dates were read with the {first} first, since some allow no other order."
            ));
        }
        let lap = match self.sort {
            Some(Sort::Yearless) => {
                notes.tell("The dates have no year, so times are seconds since 1 January.");
                "New Year"
            }
            Some(Sort::TimeOfDay) => {
                notes.tell("The times have no date, so they are seconds since midnight.");
                "midnight"
            }
            _ => return,
        };
        if self.calendar.has_lapped() {
            notes.doubt(format!(
                "Where time jumps far back, the log was taken to pass {lap}."
            ));
        }
        if self.calendar.skips_leap_day {
            notes.doubt("February was taken to have 28 days.");
        }
    }
}

/// A time without the brackets around it or the colon after it.
fn bare(text: &str) -> &str {
    let text = text.strip_suffix(':').unwrap_or(text);
    match text.as_bytes() {
        [b'[', .., b']'] | [b'(', .., b')'] => text[1..text.len() - 1].trim(),
        _ => text,
    }
}
