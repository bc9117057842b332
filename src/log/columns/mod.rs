//! Which columns hold the time and the event: as the options say, or as far as it is clear.

mod event;
mod time;

pub(super) use event::rest;

use super::cells::{self, Separator};
use super::context::Context;
use super::survey::{Survey, Syntax};
use super::titles::{self, Likeness};
use super::{hints, json, number};
use crate::error::{Error, ErrorKind, Result, quote};

/// The most columns that a message lists.
const LISTED: usize = 8;

pub(super) struct Chooser<'a> {
    pub survey: &'a Survey,
    pub context: &'a Context,
}

impl Chooser<'_> {
    fn name(&self, column: usize) -> &str {
        cells::cell(&self.survey.names, column)
    }

    fn cells(&self, column: usize) -> impl Iterator<Item = &str> {
        self.survey
            .rows
            .iter()
            .map(move |row| row.cell(column))
            .filter(|cell| !cell.is_empty())
    }

    fn label(&self, column: usize) -> String {
        match self.name(column) {
            "" => (column + 1).to_string(),
            name if number::is_digits(name) => name.to_owned(),
            name => quote(name),
        }
    }

    fn list(&self, columns: impl Iterator<Item = usize>) -> String {
        let mut labels: Vec<String> = columns
            .take(LISTED + 1)
            .map(|column| self.label(column))
            .collect();
        if let Some(more) = labels.get_mut(LISTED) {
            *more = "…".to_owned();
        }
        labels.join(", ")
    }

    fn fault(&self, kind: ErrorKind, message: impl Into<String>) -> Error {
        Error::new(kind, message).at(self.survey.rows.first().map_or(1, |row| row.line), 1)
    }

    fn is_spaced(&self) -> bool {
        self.survey.syntax.is_table_of(Separator::Spaces)
    }

    /// In `{"version": 1, "events": […]}` and `{"t": […], "event": […]}`, the whole log would pass
    /// for a single event.
    pub fn refuse_lists(&self) -> Result<()> {
        let (survey, options) = (self.survey, &self.context.options);
        let is_time =
            |name: &str| options.time_columns.is_empty() && titles::of_time(name) == Likeness::Sure;
        let is_event =
            |name: &str| options.event_column.is_none() && titles::of_event(name) == Likeness::Sure;
        let is_lone = survey.rows.len() == 1
            && options.time_columns.is_empty()
            && !survey.names.iter().any(|name| is_time(name));
        let holds_the_log = |&column: &usize| {
            let name = self.name(column);
            (is_lone || is_time(name) || is_event(name)) && self.cells(column).any(json::is_list)
        };
        if matches!(survey.syntax, Syntax::Json(..))
            && let Some(column) = (0..survey.names.len()).find(holds_the_log)
        {
            let key = self.label(column);
            let message = format!(
                "the key {key} holds a list, and each event needs a record of its own: if that is a list of records, give it alone"
            );
            return Err(self.fault(ErrorKind::Invalid, message));
        }
        Ok(())
    }

    /// Whether `column` holds a wanted field, and so is not to be guessed as the time or the event.
    fn is_field(&self, column: usize) -> bool {
        let mut fields = self.context.fields.iter();
        fields.any(|field| {
            !self.context.groups().any(|group| group == field) && self.find(field) == Ok(column)
        })
    }

    /// The error for a field that is neither a group nor a column.
    pub fn no_field(&self, field: &str) -> Error {
        let mut groups: Vec<String> = self.context.groups().map(quote).collect();
        groups.sort();
        groups.dedup();
        let groups = match &groups[..] {
            [] => "no rule has a named group, such as `(?<user>\\w+)`".to_owned(),
            _ => format!("the rules have the groups {}", groups.join(", ")),
        };
        let columns = self.list(0..self.survey.columns());
        let known = match self.survey.syntax {
            Syntax::Raw(_) => groups,
            Syntax::Json(..) if !self.context.has_rules() => format!("the keys are {columns}"),
            _ if !self.context.has_rules() => format!("the columns are {columns}"),
            _ => format!("the columns are {columns}, and {groups}"),
        };
        Error::invalid(format!("the log has no field {}: {known}", quote(field)))
    }

    /// The column that an option names.
    pub fn find(&self, wanted: &str) -> Result<usize> {
        let (names, count, wanted) = (&self.survey.names, self.survey.columns(), wanted.trim());
        let folded = hints::fold(wanted);
        let exact = names.iter().position(|name| name == wanted);
        if let Some(column) =
            exact.or_else(|| names.iter().position(|name| hints::fold(name) == folded))
        {
            let last = names
                .iter()
                .rposition(|name| *name == names[column])
                .unwrap_or(column);
            if last != column && !self.is_spaced() {
                let (name, first, last) = (quote(wanted), column + 1, last + 1);
                let message = format!(
                    "columns {first} and {last} are both called {name}: choose one by its number"
                );
                return Err(self.fault(ErrorKind::Ambiguous, message));
            }
            return Ok(column);
        }
        if let Ok(number) = wanted.parse::<usize>()
            && (1..=count).contains(&number)
        {
            return Ok(number - 1);
        }
        let close = |name: &&String| {
            name.len() + wanted.len() < 200
                && strsim::levenshtein(&hints::fold(name), &folded) <= 2.min(wanted.len() / 2)
        };
        let advice = match names.iter().find(close) {
            Some(name) => format!("did you mean {}?", quote(name)),
            None if names.is_empty() => {
                format!("the log has no header, and its columns are 1 to {count}")
            }
            None => format!("the columns are {}", self.list(0..count)),
        };
        Err(self.fault(
            ErrorKind::Invalid,
            format!("there is no column {}: {advice}", quote(wanted)),
        ))
    }
}

/// Keeps what passes `test`, unless nothing does.
fn narrow<T>(items: &mut Vec<T>, test: impl Fn(&T) -> bool) {
    if items.len() > 1 && items.iter().any(&test) {
        items.retain(test);
    }
}
