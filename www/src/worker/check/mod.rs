//! Checking requirements on the document's log, for the Check view.
//!
//! Each sentence gets a pass of the engine's pipeline to itself, and its findings are kept. So typing on
//! one line checks only that line again, and the log is read again only when a new key is asked for.
//! The other queries name a sentence by its text, and look at what the last finished check found.

pub mod delays;
pub mod episodes;
mod findings;
mod keys;
pub mod lanes;
mod pass;
#[cfg(test)]
mod tests;
pub mod warm_up;

pub use keys::CommandReading;

use super::reading::{Log, Read, Slot, WordFacts};
use super::waveform::Samples;
use super::{Answer, Fault, Progress, Query, Session};
use crate::document::{Content, Options, WordSource, requirements};
use findings::{Findings, Pending};
use serde::{Deserialize, Serialize};
use std::cmp::Reverse;
use std::rc::Rc;
use tickmatch::internals::remedy::Note;
use tickmatch::internals::report::{Verdict, verdicts};
use tickmatch::internals::requirement::Sentence;

/// So many names are offered for completion.
const LISTED_NAMES: usize = 500;
/// The findings of so many sentences that are no longer asked for are kept, for undo and for advice.
const SPARE_FINDINGS: usize = 3;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Check {
    pub source: WordSource,
    /// Each parses.
    pub sentences: Vec<String>,
    pub options: Options,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Verdicts {
    /// Which of this worker's checks it is.
    pub number: u32,
    pub word: WordFacts,
    /// The log's event names, the commonest first.
    pub names: Vec<String>,
    /// The fields that could be a key.
    pub keys: Vec<String>,
    /// Each sentence, with its verdict.
    pub sentences: Vec<(String, Result<Judged, Fault>)>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Judged {
    pub verdict: Verdict,
    pub violations: u64,
    pub episodes: u64,
    /// How many of the episodes can be listed.
    pub listed: usize,
    /// The counts and the closest call, in words.
    pub counts: String,
    pub notes: Vec<Note>,
    /// The fields of its key.
    pub per: Vec<String>,
}

/// What the worker remembers for the Check view.
#[derive(Default)]
pub(super) struct State {
    fields: Option<keys::Fields>,
    /// Oldest first.
    findings: Vec<Rc<Findings>>,
    pending: Option<Pending>,
    finished: Option<Rc<Finished>>,
    delays: delays::State,
    is_warm: bool,
}

/// The last check that finished.
struct Finished {
    number: u32,
    overview: Rc<Overview>,
    options: Options,
    findings: Vec<Rc<Findings>>,
}

/// What is worked out once for a log.
struct Overview {
    log: Rc<Log>,
    /// The ids of its names, the commonest first.
    by_count: Vec<usize>,
    samples: Option<Samples>,
}

impl Overview {
    fn of(log: Rc<Log>, source: &WordSource) -> Overview {
        let word = log.input.word();
        let mut counts = vec![0_usize; word.names().len()];
        for &name in word.labels() {
            counts[name as usize] += 1;
        }
        let mut by_count: Vec<usize> = (0..counts.len()).collect();
        by_count.sort_by_key(|&name| Reverse(counts[name]));
        let signal = source.reading.signal.as_ref();
        let samples = signal.and_then(|signal| Samples::of(&log.input.batch(), &signal.column));
        Overview {
            log,
            by_count,
            samples,
        }
    }
}

impl Finished {
    fn of(&self, sentence: &str) -> Result<&Findings, Fault> {
        let findings = self
            .findings
            .iter()
            .find(|findings| findings.sentence.text == sentence);
        findings
            .map(Rc::as_ref)
            .ok_or_else(|| Fault::Other("it has not been checked yet".to_owned()))
    }
}

impl State {
    fn finished(&self) -> Result<Rc<Finished>, Fault> {
        (self.finished.clone()).ok_or_else(|| Fault::Other("there is no result yet".to_owned()))
    }

    /// The findings of a sentence, after at most one more slice of work on it.
    fn check(
        &mut self,
        sentence: &Sentence,
        options: &Options,
        log: &Rc<Log>,
        is_last: bool,
        now: fn() -> f64,
    ) -> Progress<Rc<Findings>> {
        if let Some(known) = self
            .findings
            .iter()
            .find(|known| known.is_of(sentence, options, log))
        {
            return Progress::Done(known.clone());
        }
        let pending = self
            .pending
            .take()
            .filter(|pending| pending.findings.is_of(sentence, options, log));
        let mut pending = pending.unwrap_or_else(|| Pending::new(sentence, options, log));
        match pending.advance(now) {
            Progress::Working(part) => {
                self.pending = Some(pending);
                Progress::Working(part)
            }
            Progress::Done(()) => {
                let findings = Rc::new(pending.findings);
                self.findings.push(findings.clone());
                match is_last {
                    true => Progress::Done(findings),
                    // The next sentence gets a slice of its own.
                    false => Progress::Working(1.0),
                }
            }
        }
    }

    fn finish(&mut self, check: &Check, log: Rc<Log>, findings: Vec<Rc<Findings>>) -> Rc<Finished> {
        let is_used = |known: &Rc<Findings>| findings.iter().any(|used| Rc::ptr_eq(used, known));
        let (used, mut spare): (Vec<_>, Vec<_>) = self.findings.drain(..).partition(is_used);
        spare.retain(|known| Rc::ptr_eq(&known.log, &log));
        self.findings = spare.split_off(spare.len().saturating_sub(SPARE_FINDINGS));
        self.findings.extend(used);

        let last = self.finished.take();
        let overview = last
            .as_ref()
            .map(|last| last.overview.clone())
            .filter(|last| Rc::ptr_eq(&last.log, &log));
        let finished = Finished {
            number: last.map_or(1, |last| last.number + 1),
            overview: overview.unwrap_or_else(|| Rc::new(Overview::of(log, &check.source))),
            options: check.options.clone(),
            findings,
        };
        self.finished.insert(Rc::new(finished)).clone()
    }
}

impl Check {
    /// How to read the log, with those `fields`.
    fn reading(&self, sentences: &[Sentence], fields: Vec<String>) -> Read {
        let mut source = self.source.clone();
        // A requirement passes over the events that it does not name, so dropping them only matters
        // where they count as changes. Otherwise they stay, and a new name needs no new reading.
        source.reading.ignore_others &= self.options.changes;
        Read {
            source,
            names: requirements::names(sentences),
            fields,
            slot: Slot::Check,
        }
    }
}

impl Query for Check {
    type Answer = Progress<Rc<Verdicts>>;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        let parsed = self
            .sentences
            .iter()
            .filter_map(|text| requirements::sentence(text));
        let sentences = parsed.collect::<Result<Vec<Sentence>, _>>()?;
        let fields = keys::Fields::of(
            &mut session.checks.fields,
            &self.source,
            session.file.clone(),
        )?;
        // A key that the log lacks is a fault of the sentences that have it, and of no others.
        let (mut wanted, mut refusals) = (Vec::new(), Vec::new());
        for sentence in &sentences {
            let per = findings::key_fields(sentence, &self.options);
            refusals.push(per.iter().find_map(|field| fields.refusal(field)));
            wanted.extend(
                per.into_iter()
                    .filter(|field| fields.refusal(field).is_none()),
            );
        }
        wanted.extend(
            self.source
                .reading
                .signal
                .iter()
                .map(|signal| signal.column.clone()),
        );
        wanted.sort();
        wanted.dedup();
        let keys = fields.keys.clone();

        // Reading takes the first half of the bar.
        let log = match session.read(self.reading(&sentences, wanted))? {
            Progress::Working(part) => return Ok(Progress::Working(part / 2.0)),
            Progress::Done(log) => log,
        };
        let (mut found, mut judged) = (Vec::new(), Vec::new());
        for (index, (sentence, refusal)) in sentences.iter().zip(refusals).enumerate() {
            let verdict = match refusal {
                Some(fault) => Err(fault),
                None => match session.checks.check(
                    sentence,
                    &self.options,
                    &log,
                    index + 1 == sentences.len(),
                    session.now,
                ) {
                    Progress::Working(part) => {
                        return Ok(Progress::Working(
                            0.5 + (index as f64 + part) / (2 * sentences.len()) as f64,
                        ));
                    }
                    Progress::Done(findings) => {
                        found.push(findings.clone());
                        judge(&findings)
                    }
                },
            };
            judged.push((sentence.text.clone(), verdict));
        }
        let finished = session.checks.finish(&self, log.clone(), found);
        let (word, by_count) = (log.input.word(), finished.overview.by_count.iter());
        Ok(Progress::Done(Rc::new(Verdicts {
            number: finished.number,
            word: log.facts().cloned().unwrap_or_default(),
            names: by_count
                .take(LISTED_NAMES)
                .map(|&name| word.names()[name].clone())
                .collect(),
            keys,
            sentences: judged,
        })))
    }

    fn content(&self) -> Option<&Content> {
        Some(&self.source.content)
    }
}

fn judge(findings: &Findings) -> Result<Judged, Fault> {
    let outcome = findings.outcome.as_ref().map_err(Fault::clone)?;
    Ok(Judged {
        verdict: outcome.verdict(),
        violations: outcome.violations,
        episodes: outcome.episodes,
        listed: findings.rows.len(),
        counts: verdicts::counts(outcome),
        notes: findings.notes.clone(),
        per: findings.per.clone(),
    })
}
