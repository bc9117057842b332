//! Zones, by each of the four algorithms.

use super::Pattern;
use super::diagnosis::Diagnosis;
use super::input::Batch;
use super::request::{Algorithm, Detail, Finding, Search, Sink, Summary};
use super::selection::{Selected, Selection};
use crate::analysis::SkipTable;
use crate::error::{Error, Result};
use crate::matching::{self, Auto, Order, Skips, Stream, check_remembered};
use crate::model::{Delays, Interval, Semantics, Symbol, Ties, Time, Word, Zone};
use crate::remedy::Note;
use std::collections::HashMap;

/// The most zones that the naive and Boyer-Moore algorithms hold back to give them by start.
const HELD_ZONES: usize = 2_000_000;
/// How many zones are found at a time where their order does not matter.
const BLOCK_ZONES: usize = 4096;

/// Counts zones, and passes them on.
#[derive(Clone, Debug)]
pub(super) struct Tally {
    detail: Detail,
    pub count: u64,
    /// The time of the log's last event, once it has ended.
    pub last: Option<Time>,
    /// The zones that hold only because time runs on after that.
    pub past_the_log: u64,
}

impl Tally {
    pub fn new(detail: Detail) -> Tally {
        Tally {
            detail,
            count: 0,
            last: None,
            past_the_log: 0,
        }
    }

    pub fn add<E>(
        &mut self,
        key: Option<&str>,
        zones: &[Zone],
        sink: Sink<'_, E>,
    ) -> Result<(), E> {
        self.count += zones.len() as u64;
        if let Some(last) = self.last {
            let just_after = Interval::point(last).low + 1;
            let is_past = |zone: &&Zone| {
                let start = zone.start();
                zone.end().low > just_after
                    || (start.low + 1 >= just_after && start.high >= just_after)
            };
            self.past_the_log += zones.iter().filter(is_past).count() as u64;
        }
        if self.detail == Detail::Count || zones.is_empty() {
            return Ok(());
        }
        sink(Finding::Zones { key, zones })
    }
}

#[derive(Clone, Debug)]
enum Streaming {
    Online(Box<Stream>),
    Auto(Box<Auto>),
}

/// Finds the zones of one word as it streams, or of each key's word once the log is whole.
#[derive(Clone, Debug)]
pub(super) struct ZoneSearch {
    pattern: Pattern,
    search: Search,
    ties: Ties,
    stream: Option<Streaming>,
    /// The events that are kept of a batch, with the names of the log's word under the same ids.
    kept: Word,
    /// The time of the last event that was kept, or the start.
    previous: Time,
    summary: Summary,
}

impl ZoneSearch {
    pub fn new(
        pattern: &Pattern,
        mut search: Search,
        detail: Detail,
        ties: Ties,
        start: Time,
    ) -> Self {
        search.any_order |= detail == Detail::Count;
        ZoneSearch {
            pattern: pattern.clone(),
            search,
            ties,
            stream: None,
            kept: Word::default(),
            previous: start,
            summary: Summary::default(),
        }
    }

    fn skips<E>(&mut self, delays: Delays, sink: Sink<'_, E>) -> Result<Skips, E> {
        let now = || self.search.stopwatch.map(|now| now()).unwrap_or_default();
        let (
            began,
            Search {
                abstraction,
                delta1,
                ..
            },
        ) = (now(), self.search);
        let skips = self.pattern.skips(abstraction, delays, delta1).clone();
        self.summary.table_time += now().saturating_sub(began);
        if !skips.table.exact {
            sink(Finding::Note(Note::new(SkipTable::INEXACT)))?;
        }
        Ok(skips)
    }

    fn take_stream<E>(&mut self, sink: Sink<'_, E>) -> Result<Streaming, E> {
        if let Some(stream) = self.stream.take() {
            return Ok(stream);
        }
        let order = if self.search.any_order {
            Order::Any
        } else {
            Order::ByEnd
        };
        let (program, ties) = (self.pattern.program().clone(), self.ties);
        Ok(match self.search.algorithm {
            Algorithm::Online => {
                Streaming::Online(Box::new(Stream::new(program, None, ties, order)))
            }
            _ => {
                let skips = self.skips(Delays::of_any_word(ties), sink)?;
                Streaming::Auto(Box::new(Auto::new(&program, skips, ties, order)))
            }
        })
    }

    /// Makes `self.kept` the events of `word` at `indexes`, after the time `before`.
    fn keep(&mut self, word: &Word, indexes: &[usize], before: Time) -> Result<()> {
        self.kept.slide();
        self.kept.set_start(before);
        for name in &word.names()[self.kept.names().len()..] {
            self.kept.intern(name)?;
        }
        for &index in indexes {
            self.kept
                .append_one(word.labels()[index], word.times()[index]);
        }
        Ok(())
    }

    /// Streams a batch of a log without keys.
    pub fn read<E: From<Error>>(
        &mut self,
        batch: &Batch<'_>,
        stage: &mut Stage<'_>,
        sink: Sink<'_, E>,
    ) -> Result<(), E> {
        let mut stream = self.take_stream(sink)?;
        let word = match stage.split(batch)? {
            Split::Whole if batch.word.start() == self.previous => batch.word,
            Split::Whole => {
                self.keep(
                    batch.word,
                    &Vec::from_iter(batch.events.clone()),
                    self.previous,
                )?;
                &self.kept
            }
            Split::Words(words) => {
                let indexes = words.first().map_or(&[][..], |(_, indexes)| indexes);
                self.keep(batch.word, indexes, self.previous)?;
                &self.kept
            }
        };
        self.previous = word.time_before(word.len());
        let take = |zones: &[Zone]| stage.tally.add(None, zones, sink);
        match &mut stream {
            Streaming::Online(online) => online.feed(word, take)?,
            Streaming::Auto(auto) => auto.feed(word, take)?,
        }
        stage.review(batch);
        self.stream = Some(stream);
        Ok(())
    }

    pub fn finish_stream<E>(
        mut self,
        end: Option<Time>,
        tally: &mut Tally,
        sink: Sink<'_, E>,
    ) -> Result<Summary, E> {
        self.summary.stats = match self.take_stream(sink)? {
            Streaming::Online(mut online) => {
                tally.add(None, online.finish_at(self.previous, end), sink)?;
                online.stats()
            }
            Streaming::Auto(mut auto) => {
                tally.add(None, auto.finish(self.previous, end), sink)?;
                auto.stats()
            }
        };
        Ok(self.summary)
    }

    /// Searches a whole log from the right, one key after another.
    pub fn search_whole<E: From<Error>>(
        mut self,
        batch: &Batch<'_>,
        end: Option<Time>,
        stage: &mut Stage<'_>,
        sink: Sink<'_, E>,
    ) -> Result<Summary, E> {
        match stage.split(batch)? {
            Split::Whole => self.search_word(None, batch.word, end, stage.tally, sink)?,
            Split::Words(words) => {
                for (key, indexes) in words {
                    self.keep(batch.word, &indexes, batch.word.start())?;
                    let word = std::mem::take(&mut self.kept);
                    self.search_word(key.as_deref(), &word, end, stage.tally, sink)?;
                    self.kept = word;
                }
            }
        }
        stage.review(batch);
        Ok(self.summary)
    }

    fn search_word<E: From<Error>>(
        &mut self,
        key: Option<&str>,
        word: &Word,
        end: Option<Time>,
        tally: &mut Tally,
        sink: Sink<'_, E>,
    ) -> Result<(), E> {
        let semantics = Semantics {
            ties: self.ties,
            end,
        };
        let skips = match self.search.algorithm {
            Algorithm::Naive => None,
            _ => Some(self.skips(Delays::of_word(word, semantics), sink)?),
        };
        let program = self.pattern.program();
        let mut search = matching::Search::with_semantics(program, word, skips.as_ref(), semantics);
        if self.search.any_order {
            let (mut zones, mut more) = (Vec::new(), true);
            while more {
                more = search.advance_until(0, BLOCK_ZONES, &mut zones, None)?;
                tally.add(key, &zones, sink)?;
                zones.clear();
            }
        } else {
            search.in_order(HELD_ZONES, |zones| tally.add(key, zones, sink))?;
        }
        self.summary.stats = self.summary.stats + search.stats();
        Ok(())
    }
}

/// What every way of matching a pattern does with its events and its zones.
pub(super) struct Stage<'a> {
    pub selection: &'a mut Selection,
    /// The symbol of each of the log's names.
    pub symbols: &'a [Symbol],
    pub diagnosis: &'a mut Diagnosis,
    pub tally: &'a mut Tally,
}

/// The words that a batch falls into.
enum Split {
    /// The batch's own word, as it is.
    Whole,
    /// Each key, in order of its first event, with the indexes of its events.
    Words(Vec<(Option<Box<str>>, Vec<usize>)>),
}

impl Stage<'_> {
    fn is_whole(&self, batch: &Batch<'_>) -> bool {
        self.selection.is_trivial() && batch.events.len() == batch.word.len()
    }

    /// Shows the diagnosis a batch that was matched whole. It has seen any other while that was split.
    fn review(&mut self, batch: &Batch<'_>) {
        if self.tally.count > 0 {
            self.diagnosis.stop_sampling();
        }
        if self.is_whole(batch) {
            self.diagnosis.see_all(batch.word, self.symbols);
        }
    }

    fn split(&mut self, batch: &Batch<'_>) -> Result<Split> {
        let (word, symbols) = (batch.word, self.symbols);
        let symbol = |index: usize| symbols[word.labels()[index] as usize];
        if self.is_whole(batch) {
            return Ok(Split::Whole);
        }
        let (mut words, mut places) = (Vec::new(), HashMap::<Box<str>, usize>::new());
        if !self.selection.has_keys() {
            words.push((None, Vec::new()));
        }
        for index in batch.events.clone() {
            let Selected::Kept(key) = self.selection.select(batch, index)? else {
                continue;
            };
            self.diagnosis.see(key, symbol(index), word.times()[index]);
            let place = match key.map(|key| (key, places.get(key))) {
                None => 0,
                Some((_, Some(&place))) => place,
                Some((key, None)) => {
                    check_remembered(words.len() + 1, 0)?;
                    places.insert(key.into(), words.len());
                    words.push((Some(key.into()), Vec::new()));
                    words.len() - 1
                }
            };
            words[place].1.push(index);
        }
        Ok(Split::Words(words))
    }
}
