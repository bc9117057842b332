//! Running both algorithms, a slice at a time.
//!
//! They take turns on blocks of starts, and each block's zones are compared, so that only one copy
//! of the match set is kept. Of the trace, only which starts were tried is kept; a view plays the
//! trials that it shows again.

use super::bits::Bits;
use super::reading::{Log, WordFacts};
use super::{Answer, Fault, Progress, Query, SLICE_MS, Session};
use crate::browser::now;
use crate::document::Options;
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use tickmatch::internals::analysis::{Budget, SkipTable};
use tickmatch::internals::explain::{Problem, Severity, check, check_names};
use tickmatch::internals::log::hints;
use tickmatch::internals::matching::{Footprint, Program, Search, Skips, Stats, Trial};
use tickmatch::internals::model::{Automaton, Delays, Machine, Time, Word, Zone};

/// The most zones that are kept. Past it, the search stops.
pub const KEPT_ZONES: usize = 2_000_000;
const BLOCK_ZONES: usize = 20_000;
const WARM_UP: usize = 32;
const MOST_PROBLEMS: usize = 40;
/// Starts share one entry of `Run::reach`.
pub(super) const REACH_BLOCK: usize = 64;

/// Matches the word that was last read for the document.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Match {
    pub automaton: Rc<Automaton>,
    pub options: Options,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Work {
    pub stats: Stats,
    pub ms: f64,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Summary {
    /// Which of this worker's runs it is.
    pub number: u32,
    pub word: WordFacts,
    pub zones: usize,
    /// If the search stopped at the limit: the earliest t that it had reached.
    pub partial_from: Option<Time>,
    pub agree: bool,
    pub naive: Work,
    pub boyer_moore: Work,
    pub table_ms: f64,
    pub table: SkipTable,
    pub table_states: Vec<usize>,
    pub alphabet: Vec<String>,
    pub problems: Vec<Problem>,
    pub hints: Vec<String>,
    /// The latest t' and the longest duration that it takes to show some of every zone.
    pub latest_end: Time,
    pub longest: Time,
}

pub struct Run {
    request: Match,
    pub(super) log: Rc<Log>,
    pub(super) program: Program,
    pub(super) skips: Skips,
    /// In order.
    pub(super) zones: Vec<Zone>,
    /// The starts that Boyer-Moore tried, and those of a match with an event.
    pub(super) tried: Bits,
    pub(super) matched: Bits,
    /// For each block of starts, one past the last event that a naive trial read.
    pub(super) reach: Vec<u32>,
    /// The starts before this one were not searched.
    pub(super) searched_from: usize,
}

impl Run {
    pub(super) fn word(&self) -> &Word {
        &self.log.word
    }

    pub(super) fn automaton(&self) -> &Automaton {
        &self.request.automaton
    }

    pub(super) fn show(&self) -> impl Fn(Time) -> String {
        let report = self.log.reader.report();
        move |time| report.show(time)
    }

    /// The trial at `first`, played again.
    pub(super) fn trial(&self, first: usize, skipping: bool) -> Result<Trial, Fault> {
        Ok(
            Search::new(&self.program, self.word(), skipping.then_some(&self.skips))
                .trial_at(first, &mut Vec::new())?,
        )
    }

    /// The index of the first zone whose earliest t is `time` or later.
    pub(super) fn first_zone_from(&self, time: Time) -> usize {
        self.zones
            .partition_point(|zone| zone.start().lower().time < time)
    }

    /// The indexes of the zones that start in the same gaps as some t from `from` to `to`.
    pub(super) fn zones_about(&self, from: Time, to: Time) -> std::ops::Range<usize> {
        let (word, gap) = (
            self.word(),
            self.word().times().partition_point(|&time| time <= from),
        );
        self.first_zone_from(word.time_before(gap))
            ..self
                .zones
                .partition_point(|zone| zone.start().lower().time <= to)
    }
}

pub(super) struct Job {
    run: Run,
    table_ms: f64,
    /// For naive and for Boyer-Moore: the next start once it has begun, and the work so far.
    sides: [(Option<Option<usize>>, Work); 2],
    /// The zones and trials of each side in a block. They are kept, so that growing them is not timed again.
    buffers: [(Vec<Zone>, Vec<Footprint>); 2],
    agree: bool,
    block: usize,
}

impl Job {
    fn begin(request: Match, log: Rc<Log>) -> Result<Job, Fault> {
        let (machine, len) = (Machine::new(&request.automaton)?, log.word.len());
        let delays = Delays::of(&log.word);
        let began = now();
        let skips = Skips {
            table: request.options.abstraction.skip_table(&machine, delays),
            delta1: request.options.delta1,
        };
        let table_ms = now() - began;
        let (program, reach) = (Program::new(&machine), vec![0; len.div_ceil(REACH_BLOCK)]);
        let run = Run {
            request,
            log,
            program,
            skips,
            zones: Vec::new(),
            tried: Bits::new(len),
            matched: Bits::new(len),
            reach,
            searched_from: len,
        };
        Ok(Job {
            run,
            table_ms,
            sides: Default::default(),
            buffers: Default::default(),
            agree: true,
            block: 16,
        })
    }

    /// Returns whether there is more to do.
    fn run_slice(&mut self) -> Result<bool, Fault> {
        let Run {
            log,
            program,
            skips,
            zones,
            tried,
            matched,
            reach,
            searched_from,
            ..
        } = &mut self.run;
        let mut searches =
            [None, Some(&*skips)].map(|skips| Search::new(program, &log.word, skips));
        for (search, (next, _)) in searches.iter_mut().zip(&self.sides) {
            next.iter().for_each(|&next| search.resume_at(next));
        }
        if self.sides[0].0.is_none() {
            // A browser compiles code when it first runs, which would be charged to whichever went first.
            for skips in [None, Some(&*skips)] {
                Search::new(program, &log.word, skips).advance_until(
                    log.word.len().saturating_sub(WARM_UP),
                    WARM_UP,
                    &mut Vec::new(),
                    None,
                )?;
            }
        }
        let [naive, skipping] = &mut searches;
        let [(own, all), (other, few)] = &mut self.buffers;
        let (began, mut more) = (now(), true);
        while more && zones.len() < KEPT_ZONES && now() - began < SLICE_MS {
            let first = now();
            more = naive.advance_until(
                searched_from.saturating_sub(self.block),
                BLOCK_ZONES,
                own,
                Some(all),
            )?;
            *searched_from = naive.next_start().map_or(0, |next| next + 1);
            let second = now();
            skipping.advance_until(*searched_from, usize::MAX, other, Some(few))?;
            self.sides[1].1.ms += now() - second;
            self.sides[0].1.ms += second - first;

            for trial in all.iter() {
                if trial.matched {
                    matched.insert(trial.first);
                }
                let furthest = &mut reach[trial.first / REACH_BLOCK];
                *furthest = (*furthest).max((trial.first + trial.read) as u32);
            }
            few.iter().for_each(|trial| tried.insert(trial.first));
            all.clear();
            few.clear();
            self.agree &= own == other;
            zones.append(own);
            other.clear();
            self.block = if second - first < SLICE_MS / 10.0 {
                (self.block * 2).min(1 << 17)
            } else {
                self.block.div_ceil(2)
            };
        }
        for (search, (next, work)) in searches.iter().zip(&mut self.sides) {
            *next = Some(search.next_start());
            work.stats.trials += search.stats().trials;
            work.stats.events_read += search.stats().events_read;
        }
        Ok(more && zones.len() < KEPT_ZONES)
    }

    fn finish(mut self, number: u32) -> (Run, Summary) {
        self.run.zones.reverse();
        self.run.zones.shrink_to_fit();
        let run = self.run;
        let (word, machine) = (run.word(), run.program.machine());
        let mut problems = check(run.automaton(), machine, &mut Budget::new(20_000_000));
        let absent = check_names(run.automaton(), word.names())
            .into_iter()
            .filter(|_| !word.is_empty());
        let after_fatal = problems.partition_point(|problem| problem.severity == Severity::Fatal);
        problems.splice(after_fatal..after_fatal, absent);

        problems.truncate(MOST_PROBLEMS);

        let (mut latest_end, mut longest) = (word.time_before(word.len()), Time::ZERO);
        let first_event = word.time_before(word.len().min(1));
        for zone in &run.zones {
            latest_end = latest_end.max(zone.end().lower().time);
            // The gap before the first event can be as long as the epoch is old.
            let upper = zone
                .duration()
                .upper()
                .filter(|_| zone.start().lower().time >= first_event);
            longest = longest.max(upper.unwrap_or(zone.duration().lower()).time);
        }
        let summary = Summary {
            number,
            word: run.log.facts.clone().unwrap_or_default(),
            zones: run.zones.len(),
            partial_from: (run.searched_from > 0).then(|| word.time_before(run.searched_from)),
            agree: self.agree,
            naive: self.sides[0].1,
            boyer_moore: self.sides[1].1,
            table_ms: self.table_ms,
            table: run.skips.table.clone(),
            table_states: run.skips.table.shown_states(machine),
            alphabet: machine.alphabet.clone(),
            problems,
            hints: hints(word.names(), &machine.alphabet),
            latest_end,
            longest,
        };
        (run, summary)
    }
}

impl Query for Match {
    type Answer = Progress<Summary>;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        let log = session
            .words
            .document
            .clone()
            .filter(|log| log.facts.is_some());
        let log = log.ok_or_else(|| Fault::Stopped("it lost the word".to_owned()))?;
        let mut job = match session
            .job
            .take()
            .filter(|job| job.run.request == self && Rc::ptr_eq(&job.run.log, &log))
        {
            Some(job) => job,
            None => Job::begin(self, log)?,
        };
        if job.run_slice()? {
            let run = &session.job.insert(job).run;
            let searched = 1.0 - run.searched_from as f64 / run.word().len() as f64;
            return Ok(Progress::Working(
                searched.max(run.zones.len() as f64 / KEPT_ZONES as f64),
            ));
        }
        session.runs += 1;
        let (run, summary) = job.finish(session.runs);
        session.run = Some(Rc::new(run));
        Ok(Progress::Done(summary))
    }
}
