//! From the beginning of a log to its [`Format`].
//!
//! `container` tells JSON and XML from lines, `separator` cuts lines into a `table`, and `header`
//! takes what stands above its events. The time is then chosen among the columns (`time_column`) or
//! the places in the text (`time_place`), on the same `evidence`; `table_or_text` weighs one against the
//! other. `assemble` adds the event's name. Where the evidence leaves a doubt, the outcome is an
//! error that proposes each way of settling it.

mod assemble;
mod choice;
mod clues;
mod container;
mod detection;
mod event_column;
mod evidence;
mod header;
mod keyed;
pub(super) mod order;
mod preamble;
mod row;
mod sample;
mod separator;
mod table;
mod table_or_text;
mod text;
mod time_column;
mod time_place;
mod titles;
mod unread_date;

pub(super) use detection::Detection;
pub(super) use sample::Sample;
pub(super) use table::Table;

use super::decode;
use super::format::Format;
use super::settings::Settings;
use super::syntax::{Framing, Separator, Syntax};
use crate::error::Error;
use crate::remedy::{Remedy, Setting};
use clues::Clues;
use container::Container;
use keyed::{json_values, keyed};
use text::{below_preamble, of_lines};
use time_column::TimeColumns;
use time_place::TimePlaces;

pub(super) fn detect(sample: Sample<'_>, settings: &Settings) -> Detection {
    let text = decode::text(sample.bytes);
    let clues = &Clues::new(settings, &text);
    let refuse = |error| {
        Detection::of(
            Table::separated(sample, Separator::Spaces, clues),
            Err(error),
            clues,
        )
    };
    match (Container::of(&text), &settings.options.records) {
        (Ok(Container::Json(_)), Some(path)) => {
            keyed(sample, Syntax::Json(Framing::ListAt(path.clone())), clues)
        }
        (Ok(_), Some(_)) => {
            let error = Error::invalid("the log is not JSON, so it has no list of records");
            refuse(error.remedy(Remedy::new("read it as it is", [Setting::Records.off()])))
        }
        (Ok(Container::Json(Framing::Lines)), _) => json_values(sample, &text, clues),
        (Ok(Container::Json(framing)), _) => keyed(sample, Syntax::Json(framing), clues),
        (Ok(Container::Xes), _) => keyed(sample, Syntax::Xes, clues),
        (Ok(Container::TimePoints), _) => {
            let table = Table::of_time_points(sample, clues);
            let time = TimeColumns::of(&table, clues).given(&["time".to_owned()]);
            Detection::of(table, time.map(Some), clues)
        }
        (Ok(Container::Markup(language)), _) => {
            // Rules can read a log that has one element on each line.
            let lines = sample.lines();
            let is_log = TimePlaces::of(&lines, clues).leader().is_some_and(|place| {
                place.density > 0.6 && (place.evidence.count() > 2 || lines.len() <= 5)
            });
            match is_log {
                true if settings.has_rules() => of_lines(sample, clues),
                _ => refuse(Error::invalid(format!(
                    "the file is {language}, and of all markup only XES can be read: export it as CSV or JSON"
                ))),
            }
        }
        (Ok(Container::Lines), _) => below_preamble(sample, clues),
        (Err(error), _) => refuse(error),
    }
}

/// What stands above the rows that end the sample, if the log is a table.
pub(super) fn preamble(sample: Sample<'_>, settings: &Settings) -> Option<preamble::Preamble> {
    let text = decode::text(sample.bytes);
    let is_lines = Container::of(&text) == Ok(Container::Lines);
    is_lines.then(|| preamble::find(sample, &Clues::new(settings, &text)))?
}

/// The first rows of a log whose format is known.
pub(super) fn table_of(format: &Format, sample: Sample<'_>, settings: &Settings) -> Table {
    let clues = &Clues::new(settings, "");
    match &format.syntax {
        Syntax::Table(separator) => {
            let mut table = Table::without_header(
                sample.below(format.first_line.saturating_sub(1)),
                *separator,
                clues,
            );
            table.columns.names.clone_from(&format.columns.names);
            table
        }
        Syntax::TimePoints => Table::of_time_points(sample, clues),
        syntax => Table::keyed(sample, syntax.clone(), clues),
    }
}
