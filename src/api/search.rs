//! Matching a whole word: its zones, a list of its matches, or the trials that find them.

use super::{Algorithm, List, MatchOptions, Pattern, Word, Zone};
use crate::error::{Error, Result};
use crate::matching::{self, Search};
use crate::model::{self, Delays};
use crate::pipeline::{self, End, Finding, Question, Request, Run, Summary};
use crate::report::Entry;
use serde::Serialize;

/// A match set, and the work that it took.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Matches {
    /// By key, then by earliest start, then by earliest end.
    pub zones: Vec<Zone>,
    /// The key of each zone, if the word has keys.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub keys: Vec<String>,
    /// How many starts were tried.
    pub trials: u64,
    /// How many events were read, over all trials.
    pub events_read: u64,
    /// What may have hidden matches, or why there are none, as sentences to show the user.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<String>,
}

/// A list of matches or episodes.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Entries {
    /// By first line, then by last line.
    pub entries: Vec<Entry>,
    /// As [`Matches::notes`].
    pub notes: Vec<String>,
}

/// Reading forward from one start until no run is left.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Trial {
    /// The index of its first event, counted from 0.
    pub first: usize,
    /// How many events it read, the one that stopped it included.
    pub events_read: usize,
    /// Why it stopped.
    pub ending: Ending,
    /// How many zones it found. Zones that hold no event are found apart from the trials.
    pub zones: usize,
    /// How many events earlier the next trial starts.
    pub skip: usize,
    /// The state whose entry in the skip table was the largest, if the table was used.
    pub state: Option<usize>,
    /// Whether Δ1 was larger than that entry, and so gave the skip.
    pub delta1: bool,
}

/// Why a trial stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Ending {
    /// No run could start, as when its first event ties with the one before.
    NoStart,
    /// No run survived the last event read.
    Stuck,
    /// The word ran out.
    EndOfWord,
}

/// The trials of a search, from the right end of the word. It ends after an error.
#[derive(Debug)]
pub struct Trace<'a> {
    search: Option<Search<'a>>,
    zones: Vec<model::Zone>,
}

impl Iterator for Trace<'_> {
    type Item = Result<Trial>;

    fn next(&mut self) -> Option<Result<Trial>> {
        self.zones.clear();
        let next = self.search.as_mut()?.advance(&mut self.zones).transpose();
        if !matches!(next, Some(Ok(_))) {
            self.search = None;
        }
        Some(next?.map(|trial| Trial {
            first: trial.first,
            events_read: trial.read,
            ending: match trial.ending {
                matching::Ending::NoStart => Ending::NoStart,
                matching::Ending::Stuck => Ending::Stuck,
                matching::Ending::EndOfWord => Ending::EndOfWord,
            },
            zones: trial.zones,
            skip: trial.skip.by,
            state: trial.skip.state.map(model::StateId::index),
            delta1: trial.skip.delta1,
        }))
    }
}

pub(super) fn trace<'a>(
    pattern: &'a Pattern,
    word: &'a Word,
    options: &MatchOptions,
) -> Result<Trace<'a>> {
    if options.algorithm == Algorithm::Online {
        return Err(Error::invalid(
            "the online algorithm has no trace, as it runs all its trials at once",
        ));
    }
    let (semantics, word) = (options.semantics(word)?, &word.events);
    let skips = (options.algorithm != Algorithm::Naive).then(|| {
        let delays = Delays::of_word(word, semantics);
        pattern
            .0
            .skips(options.abstraction.inner(), delays, options.delta1)
    });
    Ok(Trace {
        search: Some(Search::with_semantics(
            pattern.0.program(),
            word,
            skips,
            semantics,
        )),
        zones: Vec::new(),
    })
}

pub(super) fn find(pattern: &Pattern, word: &Word, options: &MatchOptions) -> Result<Matches> {
    let request = options.request(Question::Zones(pattern.0.clone(), options.search()), word);
    let (mut zones, mut keys) = (Vec::new(), Vec::new());
    let (summary, notes) = run(&request, options.end, word, |finding| {
        if let Finding::Zones { key, zones: found } = finding {
            check_count(zones.len() + found.len(), options.max_zones, "zones")?;
            zones.extend(found.iter().copied().map(Zone));
            keys.extend(
                key.into_iter()
                    .flat_map(|key| vec![key.to_owned(); found.len()]),
            );
        }
        Ok(())
    })?;
    if keys.is_empty() {
        zones.sort_unstable();
    } else {
        let mut pairs = Vec::from_iter(keys.into_iter().zip(zones));
        pairs.sort_unstable();
        (keys, zones) = pairs.into_iter().unzip();
    }
    Ok(Matches {
        zones,
        keys,
        trials: summary.stats.trials,
        events_read: summary.stats.events_read,
        notes,
    })
}

pub(super) fn list(
    pattern: &Pattern,
    word: &Word,
    list: List,
    options: &MatchOptions,
) -> Result<Entries> {
    let list = match list {
        List::Matches => pipeline::List::Matches,
        List::Shortest => pipeline::List::Shortest,
        List::Episodes => pipeline::List::Episodes,
    };
    let request = options.request(Question::List(pattern.0.clone(), list), word);
    let mut entries = Vec::new();
    let (_, notes) = run(&request, options.end, word, |finding| {
        if let Finding::Row(row) = finding {
            entries.push(row.entry());
        }
        check_count(entries.len(), options.max_zones, "entries")
    })?;
    entries.sort_by_key(|entry| (entry.first_line, entry.last_line));
    Ok(Entries { entries, notes })
}

/// Gives `take` all findings but the notes, which it returns, less those that the word has.
pub(super) fn run(
    request: &Request,
    end: End,
    word: &Word,
    mut take: impl FnMut(Finding<'_>) -> Result<()>,
) -> Result<(Summary, Vec<String>)> {
    let mut notes = Vec::new();
    let summary = Run::over(request, end, &word.batch(), &word.facts, &mut |finding| {
        let Finding::Note(note) = finding else {
            return take(finding);
        };
        let note = note.with_options();
        if !word.notes().contains(&note) && !notes.contains(&note) {
            notes.push(note);
        }
        Ok(())
    })?;
    Ok((summary, notes))
}

fn check_count(count: usize, most: usize, what: &str) -> Result<()> {
    if count > most {
        return Err(Error::limit(format!(
            "there are more than {most} {what}: raise `max_zones`, or use an online matcher, which keeps none"
        )));
    }
    Ok(())
}
