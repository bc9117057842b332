//! The result of matching a word, which the worker keeps and all other queries look at.
//!
//! Of the trace, only which starts were tried is kept. A view plays the trials that it shows again.

use super::Fault;
use super::bits::Bits;
use super::episodes::Count;
use super::keys::{self, Keys, Selected};
use super::reading::Log;
use crate::document::Options;
use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;
use tickmatch::internals::explain::{Inquiry, Replay, explain};
use tickmatch::internals::matching::{Program, Search, Skips, Trial};
use tickmatch::internals::model::{
    Automaton, Bound, Delays, Interval, Semantics, Ties, Time, Word, Zone,
};
use tickmatch::internals::pipeline::Pattern;

/// So many starts share one entry of [`Run::reach`].
pub(super) const REACH_BLOCK: usize = 64;

/// What is searched, and how.
pub(super) struct Setup {
    pub pattern: Pattern,
    pub log: Rc<Log>,
    pub options: Options,
    /// The events of one key, or the changes alone, if the options ask for that.
    selected: Option<Selected>,
    /// That word without the events after the end, if there are any.
    cut_word: Option<Word>,
    /// How many those are.
    pub after_the_end: usize,
    pub semantics: Semantics,
    pub skips: Skips,
}

impl Setup {
    /// It builds the skip table. Without a `key`, a log that has keys gives the word of its first.
    pub fn new(
        pattern: Pattern,
        log: Rc<Log>,
        options: &Options,
        key: Option<&str>,
    ) -> Result<Setup, Fault> {
        let (semantics, selected) = (log.semantics(options)?, keys::select(&log, options, key)?);
        let whole = selected
            .as_ref()
            .map_or(log.input.word(), |selected| &selected.word);
        let is_in_time = |time: &Time| semantics.end.is_none_or(|end| *time <= end);
        let len = whole.times().partition_point(is_in_time);
        let cut_word = (len < whole.len())
            .then(|| beginning(whole, len))
            .transpose()?;
        let delays = Delays::of_word(cut_word.as_ref().unwrap_or(whole), semantics);
        Ok(Setup {
            skips: pattern
                .skips(options.abstraction, delays, options.delta1)
                .clone(),
            pattern,
            after_the_end: whole.len() - len,
            log,
            options: options.clone(),
            selected,
            cut_word,
            semantics,
        })
    }

    pub fn word(&self) -> &Word {
        let selected = self.selected.as_ref().map(|selected| &selected.word);
        (self.cut_word.as_ref().or(selected)).unwrap_or(self.log.input.word())
    }

    pub fn keys(&self) -> Option<&Keys> {
        self.selected.as_ref()?.keys.as_ref()
    }

    /// The line of the log that an event of the word came from.
    pub fn line(&self, event: usize) -> usize {
        match &self.selected {
            Some(selected) => selected.lines[event],
            None => self.log.input.batch().details.line(event),
        }
    }

    /// Boyer-Moore if `skipping`, and otherwise the naive algorithm.
    pub fn search(&self, skipping: bool) -> Search<'_> {
        let skips = skipping.then_some(&self.skips);
        Search::with_semantics(self.pattern.program(), self.word(), skips, self.semantics)
    }
}

pub(super) struct Run {
    pub setup: Rc<Setup>,
    /// In order.
    pub zones: Vec<Zone>,
    /// The starts that Boyer-Moore tried.
    pub tried: Bits,
    /// The starts of the matches that hold an event.
    pub matched: Bits,
    /// For each block of starts, one past the last event that a naive trial read.
    pub reach: Vec<u32>,
    /// The starts before this one were not searched.
    pub searched_from: usize,
    /// The count of its episodes, between two slices of that.
    pub count: Cell<Option<Count>>,
}

impl Run {
    /// A run that has searched nothing yet.
    pub fn new(setup: impl Into<Rc<Setup>>) -> Run {
        let setup = setup.into();
        let len = setup.word().len();
        Run {
            setup,
            zones: Vec::new(),
            tried: Bits::new(len),
            matched: Bits::new(len),
            reach: vec![0; len.div_ceil(REACH_BLOCK)],
            searched_from: len,
            count: Cell::default(),
        }
    }

    pub fn word(&self) -> &Word {
        self.setup.word()
    }

    pub fn automaton(&self) -> &Automaton {
        self.setup.pattern.automaton()
    }

    pub fn program(&self) -> &Program {
        self.setup.pattern.program()
    }

    /// The trial at `first`, played again.
    pub fn trial(&self, first: usize, skipping: bool) -> Result<Trial, Fault> {
        Ok(self
            .setup
            .search(skipping)
            .trial_at(first, &mut Vec::new())?)
    }

    pub fn replay(&self) -> Replay<'_> {
        Replay::new(self.program(), self.word(), self.setup.semantics)
    }

    /// Asks for an explanation, in which times are written as the log writes them.
    pub fn inquire<T>(
        &self,
        ask: impl FnOnce(&Inquiry<'_>) -> tickmatch::Result<T>,
    ) -> Result<T, Fault> {
        let report = self.setup.log.input.facts().report;
        let show = |time: Time| report.show_local(time);
        let inquiry = Inquiry::new(self.automaton(), self.word(), &show)?;
        Ok(ask(&inquiry.with_semantics(self.setup.semantics))?)
    }

    /// The indexes of the zones that start in the same gaps as some t from `from` to `to`.
    pub fn zones_about(&self, from: Time, to: Time) -> Range<usize> {
        let gap = self.word().times().partition_point(|&time| time <= from);
        let from = self.word().time_before(gap);
        let earliest = |zone: &Zone| zone.start().lower().time;
        self.zones.partition_point(|zone| earliest(zone) < from)
            ..self.zones.partition_point(|zone| earliest(zone) <= to)
    }

    /// A match well inside the zone, with round numbers, and not far before the first event.
    pub fn point_in(&self, zone: &Zone) -> Option<(Time, Time)> {
        let word = self.word();
        let [first, last] =
            [word.len().min(1), word.len()].map(|index| word.time_before(index).ticks());
        let lead = ((last - first) / 10).max(Time::TICKS_PER_UNIT);
        let near =
            (zone.start()).intersect(Interval::start_gap(Time::from_ticks(first - lead), None));
        let start = round_middle(if near.is_empty() { zone.start() } else { near })?;
        let at_start = Zone::new(Interval::point(start), zone.end(), zone.duration())?;
        Some((start, round_middle(at_start.end())?))
    }

    /// The events that the zone's matches hold.
    pub fn events_of(&self, zone: &Zone) -> Range<usize> {
        // With ordered ties, the times of a zone that begins or ends on a tie do not say where in the
        // tie it does so. Any choice that matches will do, since equal zones cannot be told apart.
        let is_instant = |values: Interval| values.upper() == Some(values.lower());
        if self.setup.semantics.ties == Ties::Ordered
            && (is_instant(zone.start()) || is_instant(zone.end()))
            && let Some((start, end)) = self.point_in(zone)
            && let Ok(explanation) = self.inquire(|inquiry| explain(inquiry, start, end))
        {
            return explanation.events;
        }
        let (times, end) = (self.word().times(), zone.end().lower());
        let first = times.partition_point(|&time| time <= zone.start().lower().time);
        let past =
            times.partition_point(|&time| time < end.time || (time == end.time && !end.closed));
        first..past.max(first)
    }
}

/// The roundest time in the middle third of `values`.
fn round_middle(values: Interval) -> Option<Time> {
    let from = values.lower().time.ticks();
    let to = values.upper().map_or(from, |upper| upper.time.ticks());
    let bound = |ticks: i64| Bound {
        time: Time::from_ticks(ticks),
        closed: true,
    };
    match (to - from) / 3 {
        0 => values.roundest(),
        third => Interval::new(bound(from + third), Some(bound(to - third))).roundest(),
    }
}

/// The first `len` events of a word.
pub(super) fn beginning(whole: &Word, len: usize) -> Result<Word, Fault> {
    let mut word = Word::starting_at(whole.start());
    word.reserve(len);
    for index in 0..len {
        word.push(whole.name(index), whole.times()[index])?;
    }
    Ok(word)
}
