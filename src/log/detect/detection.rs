//! The outcome of detection.

use super::choice::Choice;
use super::clues::Clues;
use super::table::Table;
use super::{assemble, order};
use crate::error::Result;
use crate::log::format::{Format, TimeSource};
use crate::log::notes::Notes;
use crate::remedy::Remedy;

/// What the beginning of a log shows.
#[derive(Clone, Debug)]
pub(crate) struct Detection {
    /// There is no format if there are no rows.
    pub format: Result<Option<Format>>,
    /// Whether more of the log might well change the outcome.
    pub is_tentative: bool,
    pub table: Table,
    /// The time, which may be known though the format is not.
    pub time: Option<TimeSource>,
    pub notes: Notes,
    /// What to propose if the time goes backwards.
    pub order_remedies: Vec<Remedy>,
    /// What to propose if the first time cannot be read.
    pub rivals: Vec<Remedy>,
}

impl Detection {
    /// The outcome for a log that begins with `table` and has `time`, or has none.
    pub(super) fn of(table: Table, time: Result<Option<Choice>>, clues: &Clues) -> Detection {
        let mut detection = Detection {
            format: Ok(None),
            is_tentative: table.rows.is_empty(),
            time: time.iter().flatten().map(|time| time.source.clone()).next(),
            notes: table.header.notes.clone(),
            order_remedies: Vec::new(),
            rivals: Vec::new(),
            table,
        };
        detection.format = match (time, &detection.table.fault) {
            (_, Some(fault)) if detection.is_tentative => Err(fault.clone()),
            _ if detection.is_tentative => Ok(None),
            (Err(error), _) => Err(error),
            (Ok(None), _) => Err(detection.table.no_time(clues)),
            (Ok(Some(time)), _) => detection.complete(time, clues).map(Some),
        };
        detection
    }

    fn complete(&mut self, time: Choice, clues: &Clues) -> Result<Format> {
        let format = assemble::format(&self.table, &time, clues, &mut self.notes)?;
        let title = order::title(&self.table, &format, clues);
        if let Some(evidence) = &time.evidence {
            let name = format
                .time
                .columns()
                .first()
                .map_or("", |&column| format.columns.name(column));
            let is_only_fall = evidence.falls() == 1
                && matches!(evidence.values[..], [(_, first), (_, second), ..] if second < first);
            self.order_remedies = match &title {
                Some(title) if is_only_fall => title.remedies.clone(),
                _ if format.dialect.is_some() => vec![order::sort()],
                _ => order::remedies(evidence, name),
            };
            // Another column is an answer only to disorder that the sample shows.
            self.order_remedies.extend(
                time.rivals
                    .iter()
                    .filter(|_| !evidence.has_trend())
                    .cloned(),
            );
        }
        self.rivals = time.rivals;
        title.into_iter().for_each(|title| self.notes.doubt(title));
        Ok(format)
    }

    pub(super) fn is_found(&self) -> bool {
        matches!(self.format, Ok(Some(_)))
    }
}
