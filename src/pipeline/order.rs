//! Rows in the order of the log.
//!
//! A matcher finds rows in the order in which they are proved. They wait here, so that one that
//! began earlier can overtake them, until too many wait or a live log pauses.

use super::request::{Finding, Sink};
use crate::report::Row;
use std::collections::BTreeMap;

/// The most rows, with their lines, that wait.
const HELD: usize = 1 << 15;

#[derive(Clone, Debug, Default)]
pub(super) struct InOrder {
    /// By first event, last event and requirement.
    rows: BTreeMap<(u64, u64, usize), Row>,
    held: usize,
}

impl InOrder {
    pub fn push<E>(&mut self, row: Row, sink: Sink<'_, E>) -> Result<(), E> {
        let requirement = row.breach.as_ref().map_or(0, |breach| breach.requirement);
        self.held += 1 + row.span.lines.len();
        let place = (row.span.first.position, row.span.last.position, requirement);
        self.rows.insert(place, row);
        self.release(HELD, sink)
    }

    pub fn flush<E>(&mut self, sink: Sink<'_, E>) -> Result<(), E> {
        self.release(0, sink)
    }

    fn release<E>(&mut self, most: usize, sink: Sink<'_, E>) -> Result<(), E> {
        while self.held > most
            && let Some((_, row)) = self.rows.pop_first()
        {
            self.held -= 1 + row.span.lines.len();
            sink(Finding::Row(row))?;
        }
        Ok(())
    }
}
