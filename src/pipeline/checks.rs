//! Requirements, all checked in one pass over the log.
//!
//! The log goes by in blocks. The keys of a block are found once for all the requirements that
//! share them, and each requirement then reads the events that it names.

use super::block::{BLOCK, Block};
use super::check::{Check, Output};
use super::input::{Batch, Facts};
use super::names;
use super::order::InOrder;
use super::request::{Detail, Finding, List, Request, Sink, Summary};
use super::selection::{Selected, Selection};
use crate::error::{Error, Result};
use crate::limits;
use crate::model::{NameId, Ties, Time};
use crate::remedy::{Note, Remedy, Setting};
use crate::report::Outcome;
use crate::requirement::{self, Durations, Sentence};
use std::ops::Range;

#[derive(Clone, Debug)]
pub(super) struct Checks {
    groups: Vec<Group>,
    names: Vec<String>,
    ties: Ties,
    diagnoses: bool,
    output: Output,
    /// Kept for its allocations.
    block: Block,
}

/// The requirements that have one key.
#[derive(Clone, Debug)]
struct Group {
    selection: Selection,
    checks: Vec<Check>,
    /// For each of the log's names, whether one of the requirements has it.
    is_named: Vec<bool>,
    /// How many of the events without a key are named by one of the requirements.
    named_keyless: u64,
}

impl Checks {
    pub fn new(
        request: &Request,
        (list, episodes): (Option<List>, usize),
        batch: &Batch<'_>,
        durations: Durations,
    ) -> Result<Checks> {
        let sentences = request.sentences();
        requirement::check_size(sentences.len(), sentences.iter().map(Sentence::size).sum())?;
        let has_details = request.detail > Detail::Count;
        let has_rows = has_details && (list.is_some() || request.lists_violations);
        let output = Output {
            list,
            rows: has_rows.then(InOrder::default),
            episodes: if has_details { episodes } else { 0 },
            durations,
        };
        let mut groups: Vec<Group> = Vec::new();
        for (index, sentence) in sentences.iter().enumerate() {
            let per = request.key_of(sentence);
            let check = Check::new(index, sentence, request, &output, batch.word.start())?;
            match groups.iter_mut().find(|group| group.selection.is_per(&per)) {
                Some(group) => group.checks.push(check),
                None => groups.push(Group {
                    selection: Selection::new(&per, request.changes, batch)?,
                    checks: vec![check],
                    is_named: Vec::new(),
                    named_keyless: 0,
                }),
            }
        }
        Ok(Checks {
            groups,
            names: request.names(),
            ties: request.ties(),
            diagnoses: request.diagnoses,
            output,
            block: Block::default(),
        })
    }

    /// Reads a batch whose first event is at `position` in the log.
    pub fn read<E: From<Error>>(
        &mut self,
        batch: &Batch<'_>,
        position: u64,
        sink: Sink<'_, E>,
    ) -> Result<(), E> {
        for group in &mut self.groups {
            group.learn_names(batch.word.names());
        }
        for from in batch.events.clone().step_by(BLOCK) {
            let events = from..batch.events.end.min(from + BLOCK);
            let (time, mut bytes) = (batch.word.times()[events.end - 1], 0);
            for group in &mut self.groups {
                group.select(batch, events.clone(), &mut self.block)?;
                for check in &mut group.checks {
                    check.choose(batch, &mut self.block);
                    check.read(batch, position, &self.block, &mut self.output, sink)?;
                    check.advance(time, &mut self.output, sink)?;
                    bytes += check.bytes();
                }
            }
            if bytes > limits::WAITING_BYTES {
                let most = limits::WAITING_BYTES >> 20;
                return Err(Error::limit(format!(
                    "at time {time} the triggers that wait need more than {most} MiB: check fewer requirements at once, or give them shorter bounds"
                )).into());
            }
        }
        Ok(())
    }

    pub fn advance<E>(&mut self, now: Time, sink: Sink<'_, E>) -> Result<(), E> {
        let mut checks = self.groups.iter_mut().flat_map(|group| &mut group.checks);
        checks.try_for_each(|check| check.advance(now, &mut self.output, sink))
    }

    pub fn flush<E>(&mut self, sink: Sink<'_, E>) -> Result<(), E> {
        self.output
            .rows
            .as_mut()
            .map_or(Ok(()), |rows| rows.flush(sink))
    }

    /// Ends the log at `end`. `batch` is its last part, which has been read.
    pub fn finish<E>(
        mut self,
        batch: &Batch<'_>,
        end: Time,
        facts: &Facts,
        sink: Sink<'_, E>,
    ) -> Result<Summary, E> {
        let (mut summary, mut notes, mut outcomes) = (Summary::default(), Vec::new(), Vec::new());
        for group in std::mem::take(&mut self.groups) {
            notes.extend(match group.named_keyless {
                0 if !self.diagnoses => None,
                0 => group.selection.note(", none of which a requirement names"),
                count => group
                    .selection
                    .note(&format!("; the requirements name {count} of them")),
            });
            for check in group.checks {
                summary.stats = summary.stats + check.stats();
                let has_keys = group.selection.has_keys();
                outcomes.push((
                    check.index,
                    check.finish(has_keys, end, &mut self.output, sink)?,
                ));
            }
        }
        self.flush(sink)?;
        outcomes.sort_by_key(|&(index, _)| index);
        summary.outcomes = outcomes.into_iter().map(|(_, outcome)| outcome).collect();
        let rows = |outcome: &Outcome| match self.output.list {
            Some(List::Episodes) => outcome.episodes,
            _ => outcome.violations,
        };
        summary.count = summary.outcomes.iter().map(rows).sum();

        let wanted = self.names.iter().map(String::as_str);
        notes.extend(names::missing(wanted, &facts.names(batch)));
        if self.ties == Ties::Together {
            let text = "Ties stay together, so a violation that begins or ends on a tie, at the start or at the end is missed.";
            let remedy = Remedy::new("find them all", [Setting::Ties.off()]);
            notes.push(Note::new(text).remedy(remedy));
        }
        notes
            .into_iter()
            .try_for_each(|note| sink(Finding::Note(note)))?;
        Ok(summary)
    }
}

impl Group {
    fn learn_names(&mut self, names: &[String]) {
        self.checks
            .iter_mut()
            .for_each(|check| check.learn_names(names));
        let new = self.is_named.len() as NameId..names.len() as NameId;
        self.is_named
            .extend(new.map(|name| self.checks.iter().any(|check| check.names(name))));
    }

    /// Fills `block` with those of `events` that are named, and belong to a word.
    fn select(&mut self, batch: &Batch<'_>, events: Range<usize>, block: &mut Block) -> Result<()> {
        let (labels, is_named) = (
            &batch.word.labels()[events.clone()],
            self.is_named.as_slice(),
        );
        let named = events
            .clone()
            .zip(labels.iter().map(move |&name| is_named[name as usize]));
        block.clear_keys();
        if self.selection.keeps_all(batch, events.clone()) {
            if is_named.len() <= 64 {
                // A few names fit in an integer, which saves a look-up and its bounds check.
                let bits = is_named
                    .iter()
                    .rfold(0, |bits, &own| bits << 1 | u64::from(own));
                let named = labels
                    .iter()
                    .map(move |&name| bits.wrapping_shr(name) & 1 == 1);
                block.events.fill(events.zip(named));
            } else {
                block.events.fill(named);
            }
            let keyed = if self.selection.has_keys() {
                block.events.len()
            } else {
                0
            };
            for place in 0..keyed {
                if let Selected::Kept(Some(key)) =
                    self.selection.select(batch, block.events[place])?
                {
                    block.push_key(key);
                }
            }
            return Ok(());
        }
        let mut kept = Vec::new();
        for (index, is_named) in named {
            match self.selection.select(batch, index)? {
                Selected::Kept(key) if is_named => {
                    kept.push((index, true));
                    key.into_iter().for_each(|key| block.push_key(key));
                }
                Selected::Keyless => self.named_keyless += u64::from(is_named),
                Selected::Kept(_) | Selected::Repeated => {}
            }
        }
        block.events.fill(kept.into_iter());
        Ok(())
    }
}
