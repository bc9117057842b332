//! The values that the caller wants of each event, beside its name and its time.

use crate::error::{Error, Result, quote};
use crate::log::format::{Dialect, Format};
use crate::log::settings::Settings;
use crate::log::syntax::Keys;
use crate::log::syntax::cells::{self, Cells};
use std::borrow::Cow;

#[derive(Debug)]
pub(super) struct Fields {
    /// The column of each wanted field, unless it is a group of the rules.
    pub columns: Vec<Option<usize>>,
    /// The columns of wanted keys that no record has had yet, with the error for each.
    unmet: Vec<(usize, Error)>,
}

impl Fields {
    /// Finds the wanted fields. One that the first records lack is added to `keys`.
    pub fn new(format: &Format, keys: &mut Keys, settings: &Settings) -> Result<Fields> {
        let mut unmet = Vec::new();
        let column_of = |field: &String| match format.columns.find(field, &format.syntax) {
            _ if settings.rules.has_group(field) => Ok(None),
            Ok(column) => Ok(Some(column)),
            Err(_) if format.syntax.has_keys() => {
                let column = keys.add(field);
                unmet.push((column, missing(field, format, settings)));
                Ok(Some(column))
            }
            Err(error) if format.columns.names.contains(field) => Err(error),
            Err(_) => Err(missing(field, format, settings)),
        };
        let columns = settings
            .wanted
            .fields
            .iter()
            .map(column_of)
            .collect::<Result<_>>()?;
        Ok(Fields { columns, unmet })
    }

    pub fn are_all_met(&self) -> bool {
        self.unmet.is_empty()
    }

    pub fn needs_cells(&self) -> bool {
        self.columns.iter().any(Option::is_some)
    }

    /// The value of each field in a record with `text` and `cells`. A missing one is empty.
    pub fn values<'a>(
        &mut self,
        text: &'a str,
        cells: &Cells<'a>,
        format: &Format,
        settings: &Settings,
    ) -> Vec<Cow<'a, str>> {
        self.unmet
            .retain(|&(column, _)| cells::cell(cells, column).is_empty());
        let is_set = |value: &&Cow<str>| format.dialect != Some(Dialect::Fields) || *value != "-";
        let value =
            |(column, field): (&Option<usize>, &String)| match (*column, format.event.column()) {
                (Some(column), _) => cells.get(column).filter(is_set).cloned(),
                (None, None) => settings.rules.capture(text, field).map(Cow::from),
                (None, Some(subject)) => {
                    let found = settings.rules.capture(cells::cell(cells, subject), field);
                    found.map(|value| value.to_owned().into())
                }
            };
        let values = self.columns.iter().zip(&settings.wanted.fields).map(value);
        values.map(Option::unwrap_or_default).collect()
    }

    /// Refuses a key that no record of the whole log had.
    pub fn finish(&self) -> Result<()> {
        self.unmet
            .first()
            .map_or(Ok(()), |(_, error)| Err(error.clone()))
    }
}

/// The error for a field that is neither a group nor a column.
fn missing(field: &str, format: &Format, settings: &Settings) -> Error {
    let mut groups: Vec<String> = settings.rules.groups().map(quote).collect();
    groups.sort();
    groups.dedup();
    let groups = match &groups[..] {
        [] => r"no rule has a named group, such as `(?<user>\w+)`".to_owned(),
        _ => format!("the rules have the groups {}", groups.join(", ")),
    };
    let noun = if format.syntax.has_keys() {
        "keys"
    } else {
        "columns"
    };
    let columns = format!("the {noun} are {}", format.columns.list());
    let known = match (
        settings.has_rules(),
        format.is_free_text() && format.columns.names.is_empty(),
    ) {
        (true, true) => groups,
        (true, false) => format!("{columns}, and {groups}"),
        (false, _) => columns,
    };
    Error::invalid(format!("the log has no field {}: {known}", quote(field)))
}
