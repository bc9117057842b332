//! The columns of a log, as options and messages call them.

use super::hints::fold;
use super::syntax::{Syntax, cells};
use super::time::number;
use crate::error::{Error, ErrorKind, Result, quote};
use serde::{Deserialize, Serialize};

/// The most columns that a message lists.
const LISTED: usize = 24;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Columns {
    /// The header's names or the records' keys. There may be none.
    pub names: Vec<String>,
    /// How many columns the names or the first rows reach.
    pub count: usize,
}

impl Columns {
    pub fn name(&self, column: usize) -> &str {
        cells::cell(&self.names, column)
    }

    /// What a message calls `column`.
    pub fn label(&self, column: usize) -> String {
        match self.name(column) {
            "" => (column + 1).to_string(),
            name if number::is_digits(name) => name.to_owned(),
            name => quote(name),
        }
    }

    /// The text by which an option names `column`: its name if that is clear, or else its number.
    pub fn option(&self, column: usize) -> String {
        let name = self.name(column);
        let is_unique = self.names.iter().filter(|other| *other == name).count() == 1;
        match is_unique && !name.is_empty() && !name.contains(|c: char| c == ',' || c.is_control())
        {
            true => name.to_owned(),
            false => (column + 1).to_string(),
        }
    }

    /// The labels of all the columns, or of the first of very many.
    pub fn list(&self) -> String {
        let labels = (0..self.count.min(LISTED)).map(|column| self.label(column));
        let more = (self.count > LISTED).then(|| "…".to_owned());
        labels.chain(more).collect::<Vec<_>>().join(", ")
    }

    /// The column that an option names.
    pub fn find(&self, wanted: &str, syntax: &Syntax) -> Result<usize> {
        let (names, count, wanted) = (&self.names, self.count, wanted.trim());
        let folded = fold(wanted);
        let exact = names.iter().position(|name| name == wanted);
        if let Some(column) = exact.or_else(|| names.iter().position(|name| fold(name) == folded)) {
            let last = names
                .iter()
                .rposition(|name| *name == names[column])
                .unwrap_or(column);
            // Where spaces separate the columns, one name stands over each word of a date.
            if last != column && !syntax.is_spaced() {
                let (name, first, last) = (quote(wanted), column + 1, last + 1);
                let message = format!(
                    "columns {first} and {last} are both called {name}: choose one by its number"
                );
                return Err(Error::new(ErrorKind::Ambiguous, message));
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
                && strsim::levenshtein(&fold(name), &folded) <= 2.min(wanted.len() / 2)
        };
        let advice = match names.iter().find(close) {
            Some(name) => format!("did you mean {}?", quote(name)),
            None if names.is_empty() => {
                format!("the log has no header, and its columns are 1 to {count}")
            }
            None => format!("the columns are {}", self.list()),
        };
        Err(Error::invalid(format!(
            "there is no column {}: {advice}",
            quote(wanted)
        )))
    }
}
