//! What the beginning of a log says about its fields, and about how the command would read it.

use crate::document::{Content, WordSource};
use crate::worker::log_bytes::{self, LogFile};
use crate::worker::peek::Head;
use crate::worker::{Answer, Fault, Query, Session};
use serde::{Deserialize, Serialize};
use std::collections::HashMap;
use std::rc::Rc;
use tickmatch::internals::log::{Options, Preview, Wanted, limits::SAMPLE_BYTES, rule_groups};
use tickmatch::internals::pipeline::Reading;

pub(super) struct Fields {
    source: WordSource,
    file: Rc<dyn LogFile>,
    /// The groups of the rules, and the columns that hold neither the time nor the event.
    pub keys: Vec<String>,
    /// For each other name that was asked for: why it is no field, unless it is one.
    tried: HashMap<String, Option<Fault>>,
}

impl Fields {
    /// Those of `source`. They are kept in `known` for as long as it stays the same.
    pub fn of<'a>(
        known: &'a mut Option<Fields>,
        source: &WordSource,
        file: Option<Rc<dyn LogFile>>,
    ) -> Result<&'a mut Fields, Fault> {
        if let Some(fields) = known.take().filter(|fields| fields.source == *source) {
            return Ok(known.insert(fields));
        }
        let file = log_bytes::open(&source.content, file)?;
        let preview = columns_of(source, &*file)?;
        let is_free = |index: &usize| {
            !preview.raw
                && !preview.time_columns.contains(index)
                && preview.event_column != Some(*index)
        };
        let mut keys = rule_groups(&source.reading.rules);
        keys.extend(
            (0..preview.columns.len())
                .filter(is_free)
                .map(|index| preview.columns[index].clone()),
        );
        Ok(known.insert(Fields {
            source: source.clone(),
            file,
            keys,
            tried: HashMap::new(),
        }))
    }

    /// Why the log has no such field. Trying its beginning spares a reading of the whole for each
    /// letter of a key that is being typed.
    pub fn refusal(&mut self, field: &str) -> Option<Fault> {
        let try_field = || -> Result<(), Fault> {
            let details = Wanted {
                fields: vec![field.to_owned()],
                ..Wanted::default()
            };
            let (_, outcome) =
                Head::of(&*self.file)?.read(self.source.how_to_read(), details, 1000)?;
            Ok(outcome?)
        };
        match self.keys.iter().any(|key| key == field) {
            true => None,
            false => self
                .tried
                .entry(field.to_owned())
                .or_insert_with(|| try_field().err())
                .clone(),
        }
    }
}

/// A preview that shows the log's columns. With a stored format, they follow from the first sample.
fn columns_of(source: &WordSource, file: &dyn LogFile) -> Result<Preview, Fault> {
    if source.format.is_some() && source.reading.skip_lines == 0 {
        // Enough for that sample in any encoding.
        let preview = Head::up_to(3 * SAMPLE_BYTES, file)?.preview(source.how_to_read(), &[]);
        if !preview.events.is_empty() {
            return Ok(preview);
        }
    }
    Ok(Head::of(file)?.preview(source.how_to_read(), &[]))
}

/// The options under which the command, which has no stored format, reads the log as the page does.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CommandReading {
    pub source: WordSource,
    /// The names in the requirements, which are the command's hint.
    pub names: Vec<String>,
}

impl Query for CommandReading {
    type Answer = Options;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        let head = Head::of(&*log_bytes::open(
            &self.source.content,
            session.file.take(),
        )?)?;
        let (stored, mut options) = (
            head.preview(self.source.how_to_read(), &self.names),
            self.source.reading.clone(),
        );
        let reading = Reading {
            options: &options,
            format: None,
        };
        let fresh = head.preview(reading, &self.names);
        if fresh.event_column != stored.event_column || fresh.error.is_some() {
            let column = stored.event_column.filter(|_| options.signal.is_none());
            options.event_column = column.and_then(|column| stored.columns.get(column).cloned());
        }
        Ok(options)
    }

    fn content(&self) -> Option<&Content> {
        Some(&self.source.content)
    }
}
