//! Which column holds the event.

use super::{Chooser, narrow};
use crate::error::{ErrorKind, Result};
use crate::log::report::Notes;
use crate::log::survey::{Row, Syntax};
use crate::log::titles::{self, Likeness};
use crate::log::{cells, number};
use crate::remedy::{Note, Remedy, Setting};

impl Chooser<'_> {
    /// Whether the words beside the time are one name, as in `0.5 door open`.
    pub fn names_have_spaces(&self, time: &[usize]) -> bool {
        let spells_event = |row: &Row| {
            let name = rest(&row.cells, time);
            name.contains(' ') && self.context.is_event(&name)
        };
        self.is_spaced()
            && time.contains(&0)
            && self.context.fields.is_empty()
            && self.survey.names.len() <= time.len() + 1
            && self.survey.rows.iter().any(spells_event)
    }

    /// The column of the event.
    pub fn event(&self, time: &[usize], notes: &mut Notes) -> Result<usize> {
        let survey = self.survey;
        let likeness = |column: usize| titles::of_event(self.name(column));
        let hits = |column: usize| {
            self.cells(column)
                .filter(|cell| self.context.is_event(cell))
                .count()
        };
        let is_numeric = |column: usize| self.cells(column).all(number::is_number);
        // A few rows that are too wide are refused later, on their own lines.
        let regular = 4 * survey
            .rows
            .iter()
            .filter(|row| row.width() == survey.width)
            .count()
            >= 3 * survey.rows.len();
        let columns = match survey.syntax {
            Syntax::Table(_) if !survey.names.is_empty() => survey.names.len().max(survey.width),
            Syntax::Table(_) if regular || survey.width == time.len() + 1 => survey.width,
            _ => survey.columns(),
        };
        let is_used = |&column: &usize| {
            self.cells(column).next().is_some() || likeness(column) == Likeness::Sure
        };
        let all: Vec<usize> = (0..columns)
            .filter(|&column| !time.contains(&column) && !self.is_field(column))
            .filter(is_used)
            .collect();
        let prose = self.is_spaced() && survey.names.is_empty() && (!regular || all.len() > 3);
        let mut left = all.clone();
        narrow(&mut left, |&column| likeness(column) == Likeness::Sure);
        let sure = left.len() == 1;
        narrow(&mut left, |&column| {
            hits(column) > if prose { survey.rows.len() / 2 } else { 0 }
        });
        narrow(&mut left, |&column| likeness(column) == Likeness::Possible);
        if !prose {
            narrow(&mut left, |&column| !is_numeric(column));
        }
        let ask = |message: String| Err(self.fault(ErrorKind::Ambiguous, message));
        match left[..] {
            [] => Err(self.fault(ErrorKind::Invalid, "there is a time but no event: write both, as in `a 0.5`")),
            [column] if is_numeric(column) && hits(column) == 0 && likeness(column) == Likeness::None => {
                let column = self.label(column);
                ask(format!("column {column} holds numbers: give --signal and --threshold if it is a signal, or --event-column if they are names"))
            }
            [column] => {
                if !sure {
                    let column = self.label(column);
                    notes.doubt(Note::new(format!("Column {column} was taken as the event.")).remedy(Remedy::new("choose another", [Setting::EventColumn.chosen()])));
                }
                Ok(column)
            }
            _ if prose => ask("the lines are free text: name their events with --rule NAME=REGEX, or choose a word with --event-column".to_owned()),
            _ => {
                let columns = self.list(left.iter().copied());
                ask(format!("the event may be in any of the columns {columns}: choose with --event-column, or give --rule or --signal"))
            }
        }
    }
}

/// The cells outside the `time` columns, as one name.
pub(in crate::log) fn rest(cells: &[impl AsRef<str>], time: &[usize]) -> String {
    let columns: Vec<usize> = (0..cells.len())
        .filter(|column| !time.contains(column))
        .collect();
    cells::join(cells, &columns).into_owned()
}
