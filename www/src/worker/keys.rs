//! The word of one key. Explore shows one word at a time, so it searches one key of a log that has many.

use super::Fault;
use super::reading::Log;
use crate::document::Options;
use serde::{Deserialize, Serialize};
use std::collections::HashSet;
use tickmatch::internals::model::Word;
use tickmatch::internals::pipeline::{Detail, End, Finding, Question, Request, Run};

/// The most keys that the page is told of by name.
pub(super) const LISTED_KEYS: usize = 200;

/// The keys of a log that is split by key.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Keys {
    /// The one whose word is searched.
    pub shown: String,
    pub count: usize,
    /// The first that the log has.
    pub listed: Vec<String>,
}

/// Some of a log's events.
pub(super) struct Selected {
    pub word: Word,
    /// The line of the log that each event came from.
    pub lines: Vec<usize>,
    pub keys: Option<Keys>,
}

/// The events that the options keep of `key`, or else of the first key. `None` stands for the whole log.
pub(super) fn select(
    log: &Log,
    options: &Options,
    key: Option<&str>,
) -> Result<Option<Selected>, Fault> {
    if options.per.is_empty() && !options.changes {
        return Ok(None);
    }
    let request = Request {
        per: options.per.clone(),
        changes: options.changes,
        ..Request::new(Question::Events(Vec::new()), Detail::Rows)
    };
    let (mut word, mut lines) = (Word::starting_at(log.input.word().start()), Vec::new());
    let (mut shown, mut seen, mut listed) = (key.map(str::to_owned), HashSet::new(), Vec::new());
    let mut take = |finding: Finding<'_>| -> Result<(), Fault> {
        let Finding::Event(event) = finding else {
            return Ok(());
        };
        if let Some(key) = event.key.filter(|&key| !seen.contains(key)) {
            seen.insert(key.to_owned());
            shown.get_or_insert_with(|| key.to_owned());
            listed.extend((listed.len() < LISTED_KEYS).then(|| key.to_owned()));
        }
        if options.per.is_empty() || (event.key.is_some() && event.key == shown.as_deref()) {
            word.push(event.name, event.time)?;
            lines.push(event.line as usize);
        }
        Ok(())
    };
    Run::over(
        &request,
        End::Unsaid,
        &log.input.batch(),
        &log.input.facts(),
        &mut take,
    )?;
    let keys = (!options.per.is_empty()).then(|| Keys {
        shown: shown.unwrap_or_default(),
        count: seen.len(),
        listed,
    });
    Ok(Some(Selected { word, lines, keys }))
}
