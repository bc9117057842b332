//! The columns of a log whose records name their own values.

use super::cells::Cells;
use super::{Record, json};
use crate::error::Result;
use crate::log::limits;
use std::borrow::Cow;
use std::collections::HashMap;
use std::ops::Range;

/// The keys that are known, in the order of their columns.
#[derive(Clone, Debug, Default)]
pub(crate) struct Keys {
    pub names: Vec<String>,
    columns: HashMap<String, usize>,
}

impl Keys {
    pub fn new(names: &[String]) -> Keys {
        Keys {
            names: names.to_vec(),
            columns: names.iter().cloned().zip(0..).collect(),
        }
    }

    /// The column of `key`, which is added if it is new.
    pub fn add(&mut self, key: &str) -> usize {
        if let Some(&column) = self.columns.get(key) {
            return column;
        }
        self.columns.insert(key.to_owned(), self.names.len());
        self.names.push(key.to_owned());
        self.names.len() - 1
    }

    /// Adds the keys of `record`.
    pub fn learn(&mut self, record: &Record<'_>) -> Result<()> {
        visit(record, &mut |key, _| {
            if self.names.len() < limits::COLUMNS {
                self.add(key);
            }
        })
    }

    /// Each of `columns`, with the bytes of its value in a valid JSON `record` if it has one.
    pub fn locate(&self, record: &str, columns: &[usize]) -> Vec<(usize, Option<Range<usize>>)> {
        let mut found: Vec<_> = columns.iter().map(|&column| (column, None)).collect();
        _ = json::visit(record, &mut |key, value| {
            let (column, from) = (
                self.columns.get(key),
                value.as_ptr().addr() - record.as_ptr().addr(),
            );
            if let Some((_, bytes)) = found.iter_mut().find(|(own, _)| Some(own) == column) {
                *bytes = Some(from..from + value.len());
            }
        });
        found
    }

    /// The values of `record`, each in its key's column. Numbers keep their spelling.
    pub fn cells<'a>(&self, record: &'a Record<'_>) -> Result<Cells<'a>> {
        let mut row = Vec::new();
        visit(record, &mut |key, value| {
            if let Some(&column) = self.columns.get(key) {
                row.resize(row.len().max(column + 1), Cow::Borrowed(""));
                row[column] = value;
            }
        })?;
        Ok(row)
    }
}

fn visit<'a>(record: &'a Record<'_>, take: &mut dyn FnMut(&str, Cow<'a, str>)) -> Result<()> {
    let Some(attributes) = &record.attributes else {
        return json::visit(
            &record.text[record.json.clone().unwrap_or(0..record.text.len())],
            &mut |key, value| take(key, json::scalar(value)),
        );
    };
    for (key, value) in attributes {
        take(key, value.into());
    }
    Ok(())
}
