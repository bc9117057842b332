//! Matching a whole word: its zones, or the trials that find them.

use super::{Algorithm, MatchOptions, Pattern, Zone};
use crate::error::{Error, Result};
use crate::matching::{self, Order, Search, Stats, Stream};
use crate::model::{self, Word};
use serde::Serialize;

/// A match set, and the work that it took.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Matches {
    /// By earliest start, then by earliest end.
    pub zones: Vec<Zone>,
    /// How many starts were tried.
    pub trials: u64,
    /// How many events were read, over all trials.
    pub events_read: u64,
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
    Ok(Trace {
        search: Some(offline(pattern, word, options)),
        zones: Vec::new(),
    })
}

pub(super) fn find(pattern: &Pattern, word: &Word, options: &MatchOptions) -> Result<Matches> {
    let (program, most) = (pattern.program().clone(), options.max_zones);
    let (
        zones,
        Stats {
            trials,
            events_read,
        },
    ) = match options.algorithm {
        Algorithm::Naive | Algorithm::BoyerMoore => searched(offline(pattern, word, options), most),
        Algorithm::Online => streamed(Stream::online(program, Order::Any), word, most),
        Algorithm::Auto => {
            let skips = pattern.skips(options.abstraction, true, options.delta1);
            streamed(
                Stream::skipping(program, skips.clone(), Order::Any),
                word,
                most,
            )
        }
    }?;
    Ok(Matches {
        zones: zones.into_iter().map(Zone).collect(),
        trials,
        events_read,
    })
}

/// The naive search if the options ask for it, and otherwise Boyer-Moore.
fn offline<'a>(pattern: &'a Pattern, word: &'a Word, options: &MatchOptions) -> Search<'a> {
    let skips = (options.algorithm != Algorithm::Naive)
        .then(|| pattern.skips(options.abstraction, word.has_ties(), options.delta1));
    Search::new(pattern.program(), word, skips)
}

fn searched(mut search: Search<'_>, most: usize) -> Result<(Vec<model::Zone>, Stats)> {
    let mut zones = Vec::new();
    search.advance_until(0, most.saturating_add(1), &mut zones, None)?;
    check_count(zones.len(), most)?;
    zones.reverse();
    Ok((zones, search.stats()))
}

fn streamed(mut stream: Stream, word: &Word, most: usize) -> Result<(Vec<model::Zone>, Stats)> {
    let mut zones = Vec::new();
    let mut keep = |found: &[model::Zone]| {
        check_count(zones.len() + found.len(), most).map(|()| zones.extend_from_slice(found))
    };
    stream.feed(word, &mut keep)?;
    keep(stream.finish(word.time_before(word.len())))?;
    zones.sort_unstable();
    Ok((zones, stream.stats()))
}

fn check_count(zones: usize, most: usize) -> Result<()> {
    if zones > most {
        return Err(Error::limit(format!(
            "there are more than {most} zones: raise `max_zones`, or use an online matcher, which keeps none"
        )));
    }
    Ok(())
}
