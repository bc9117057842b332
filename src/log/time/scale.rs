//! Times shown as a log would write them.

use super::calendar::{DAY, EPOCH, model_year, new_year};
use super::stamp::MONTHS;
use super::zones::Offset;
use crate::model::Time;
use jiff::civil::Date;
use serde::{Deserialize, Serialize};

/// What a log's times count, and so how to show them.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) enum Scale {
    /// The log's own unit.
    #[default]
    Numbers,
    /// Seconds since 1970. With the `offset` of the log's first stamp they count in UTC; without,
    /// stamps are taken as written.
    Dates { offset: Option<i32> },
    /// Seconds since 1 January of the log's first year, which is year 0.
    Yearless { leap_years: Vec<i64> },
    /// Seconds since the midnight before the log's first event.
    TimesOfDay,
}

impl Scale {
    /// As [`Scale::show`], but a date has the offset that the log began with.
    pub fn show_local(&self, time: Time) -> String {
        match *self {
            Scale::Dates {
                offset: Some(offset),
            } if offset != 0 => {
                let local = Time(
                    time.0
                        .saturating_add(i64::from(offset) * Time::TICKS_PER_UNIT),
                );
                format!(
                    "{} {}",
                    Scale::Dates { offset: None }.show(local),
                    Offset(offset)
                )
            }
            _ => self.show(time),
        }
    }

    /// A time exactly: as a number, a date or a time of day.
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
            Scale::Numbers => time.to_string(),
            Scale::TimesOfDay => clock + &later(days, "day"),
            Scale::Dates { offset } => {
                let (date, zone) = (
                    days_after(EPOCH, days),
                    if offset.is_some() { " UTC" } else { "" },
                );
                format!(
                    "{}-{:02}-{:02} {clock}{zone}",
                    date.year(),
                    date.month(),
                    date.day()
                )
            }
            Scale::Yearless { leap_years } => {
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
