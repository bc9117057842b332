//! Running both algorithms, a slice at a time.
//!
//! The page shows what each algorithm did, so it drives the two searches itself. They take turns on
//! blocks of starts, and each block's zones are compared, so that only one copy of the match set is kept.
//! If they are not done in their first slice, a [`Shortcut`] gives the zones ahead of them.

use super::keys::Keys;
use super::reading::{Log, WordFacts};
use super::run::{REACH_BLOCK, Run, Setup};
use super::shortcut::Shortcut;
use super::{Answer, Fault, Progress, Query, SLICE_MS, Session};
use crate::document::Options;
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use tickmatch::internals::analysis::{Budget, SkipTable};
use tickmatch::internals::explain::{Problem, Severity, check_names, check_with};
use tickmatch::internals::matching::{Footprint, Search, Stats};
use tickmatch::internals::model::{Automaton, StateId, Ties, Time, Zone};
use tickmatch::internals::pipeline::{Pattern, start_note};
use tickmatch::internals::remedy::Note;

/// The most zones that are kept. Past it, the search stops.
pub const KEPT_ZONES: usize = 2_000_000;
/// A block ends early once it has this many zones.
const BLOCK_ZONES: usize = 20_000;
/// So many starts are searched once before the timing begins.
const WARM_UP: usize = 32;
/// On a word with fewer events the two algorithms are soon done, whatever the pattern.
const SHORTCUT_EVENTS: usize = 1000;
const MOST_PROBLEMS: usize = 40;
/// The work for finding an automaton's problems.
const CHECK_BUDGET: u64 = 20_000_000;

/// Matches the word that was last read for the document.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Match {
    pub automaton: Rc<Automaton>,
    pub options: Options,
    /// Whose word to match, if the options split the log by key.
    pub key: Option<String>,
}

/// The zones of a [`Match`] as soon as any algorithm has them. If the summary is not yet traced, asking
/// for the `Match` itself goes on from there.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct FirstResult(pub Match);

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
    pub keys: Option<Keys>,
    pub zones: usize,
    /// If the search stopped at the limit: the earliest t that it had reached.
    pub partial_from: Option<Time>,
    /// Whether the naive and Boyer-Moore algorithms have run. Until then only the zones are known.
    pub is_traced: bool,
    pub agree: bool,
    pub naive: Work,
    pub boyer_moore: Work,
    pub table_ms: f64,
    pub table: SkipTable,
    /// The states in which a trial can stand, with their skip values.
    pub skip_values: Vec<(StateId, usize)>,
    pub alphabet: Vec<String>,
    pub problems: Vec<Problem>,
    /// What to know of the word, the likeliest mistakes first.
    pub notes: Vec<Note>,
    /// The latest t' and the longest duration that it takes to show some of every zone.
    pub latest_end: Time,
    pub longest: Time,
}

/// One of the two algorithms, between slices.
#[derive(Default)]
struct Side {
    has_begun: bool,
    /// Once it has begun: the first event of its next trial, if it has one left.
    next_start: Option<usize>,
    work: Work,
    /// What it found in the present block. The buffers are kept, so that growing them is not timed again.
    zones: Vec<Zone>,
    trials: Vec<Footprint>,
}

impl Side {
    fn resume<'a>(&mut self, mut search: Search<'a>) -> Search<'a> {
        if std::mem::replace(&mut self.has_begun, true) {
            search.resume_at(self.next_start);
        }
        search
    }

    /// Runs the trials down to the start `first`, or until there are `limit` zones. Says whether any are left.
    fn advance(
        &mut self,
        search: &mut Search<'_>,
        first: usize,
        limit: usize,
        now: fn() -> f64,
    ) -> Result<bool, Fault> {
        self.zones.clear();
        self.trials.clear();
        let began = now();
        let more = search.advance_until(first, limit, &mut self.zones, Some(&mut self.trials))?;
        self.work.ms += now() - began;
        Ok(more)
    }

    fn suspend(&mut self, search: &Search<'_>) {
        self.next_start = search.next_start();
        self.work.stats.trials += search.stats().trials;
        self.work.stats.events_read += search.stats().events_read;
    }
}

/// How far the result ahead of the two algorithms has got.
enum Ahead {
    NotBegun,
    Searching(Box<Shortcut>),
    Given(Rc<Run>, Box<Summary>),
    /// There are too many zones, so the partial result of the two algorithms is the first.
    GivenUp,
}

/// A run that is under way.
pub(super) struct Job {
    request: Match,
    /// Its zones are last first, until it is finished.
    run: Run,
    table_ms: f64,
    naive: Side,
    boyer_moore: Side,
    agree: bool,
    /// How many starts the next block has. It adapts to their cost.
    block: usize,
    ahead: Ahead,
}

impl Job {
    fn begin(request: Match, log: Rc<Log>, now: fn() -> f64) -> Result<Job, Fault> {
        let pattern = Pattern::new(Automaton::clone(&request.automaton))?;
        let began = now();
        let run = Run::new(Setup::new(
            pattern,
            log,
            &request.options,
            request.key.as_deref(),
        )?);
        let table_ms = now() - began;
        // A browser compiles code when it first runs, which would be charged to whichever went first.
        for skipping in [false, true] {
            let first = run.word().len().saturating_sub(WARM_UP);
            run.setup
                .search(skipping)
                .advance_until(first, WARM_UP, &mut Vec::new(), None)?;
        }
        Ok(Job {
            request,
            run,
            table_ms,
            naive: Side::default(),
            boyer_moore: Side::default(),
            agree: true,
            block: 16,
            ahead: Ahead::NotBegun,
        })
    }

    /// Says whether there is more to do.
    fn run_slice(&mut self, now: fn() -> f64) -> Result<bool, Fault> {
        let Job {
            run,
            naive,
            boyer_moore,
            ..
        } = self;
        let mut naive_search = naive.resume(run.setup.search(false));
        let mut skipping_search = boyer_moore.resume(run.setup.search(true));
        let began = now();
        let more = loop {
            let (first, ms_before) = (run.searched_from.saturating_sub(self.block), naive.work.ms);
            let more = naive.advance(&mut naive_search, first, BLOCK_ZONES, now)?;
            run.searched_from = naive_search.next_start().map_or(0, |next| next + 1);
            boyer_moore.advance(&mut skipping_search, run.searched_from, usize::MAX, now)?;

            for trial in &naive.trials {
                if trial.matched {
                    run.matched.insert(trial.first);
                }
                let furthest = &mut run.reach[trial.first / REACH_BLOCK];
                *furthest = (*furthest).max((trial.first + trial.read) as u32);
            }
            for trial in &boyer_moore.trials {
                run.tried.insert(trial.first);
            }
            self.agree &= naive.zones == boyer_moore.zones;
            run.zones.extend_from_slice(&naive.zones);
            self.block = if naive.work.ms - ms_before < SLICE_MS / 10.0 {
                (self.block * 2).min(1 << 17)
            } else {
                self.block.div_ceil(2)
            };
            let more = more && run.zones.len() < KEPT_ZONES;
            if !more || now() - began >= SLICE_MS {
                break more;
            }
        };
        naive.suspend(&naive_search);
        boyer_moore.suspend(&skipping_search);
        Ok(more)
    }

    fn finish(mut self, number: u32) -> (Run, Summary) {
        self.run.zones.reverse();
        if self.run.setup.semantics.ties == Ties::Ordered {
            // A block can end in the middle of a tie.
            Zone::sort_all(&mut self.run.zones);
        }
        self.run.zones.shrink_to_fit();
        if let Ahead::Given(ahead, _) = &self.ahead {
            self.agree &= self.run.searched_from > 0 || ahead.zones == self.run.zones;
        }
        let summary = self.summary(&self.run, number, true);
        (self.run, summary)
    }

    fn summary(&self, run: &Run, number: u32, is_traced: bool) -> Summary {
        let (word, machine) = (run.word(), run.setup.pattern.machine());
        let (latest_end, longest) = extent(run);
        let facts = WordFacts::of(word, run.setup.log.input.facts().report);
        Summary {
            number,
            is_traced,
            notes: notes(run, &facts, &self.request.options),
            word: facts,
            keys: run.setup.keys().cloned(),
            zones: run.zones.len(),
            partial_from: (is_traced && run.searched_from > 0)
                .then(|| word.time_before(run.searched_from)),
            agree: self.agree,
            naive: self.naive.work,
            boyer_moore: self.boyer_moore.work,
            table_ms: self.table_ms,
            table: run.setup.skips.table.clone(),
            skip_values: run.setup.skips.table.rows(machine),
            alphabet: machine.alphabet.clone(),
            problems: problems(run),
            latest_end,
            longest,
        }
    }
}

/// The automaton's problems, the worst first.
fn problems(run: &Run) -> Vec<Problem> {
    let (automaton, word, budget) = (run.automaton(), run.word(), &mut Budget::new(CHECK_BUDGET));
    let mut problems = check_with(
        automaton,
        run.setup.pattern.machine(),
        run.setup.semantics.ties,
        budget,
    );
    if !word.is_empty() {
        let after_fatal = problems.partition_point(|problem| problem.severity == Severity::Fatal);
        problems.splice(
            after_fatal..after_fatal,
            check_names(automaton, word.names()),
        );
    }
    problems.truncate(MOST_PROBLEMS);
    problems
}

fn notes(run: &Run, facts: &WordFacts, options: &Options) -> Vec<Note> {
    let mut notes = Vec::new();
    let left_out = run.setup.after_the_end;
    if let Some(end) = run.setup.semantics.end.filter(|_| left_out > 0) {
        let end = facts.report.show_local(end);
        notes.push(Note::new(format!(
            "The project ends the log at {end}. Events left out after that: {left_out}."
        )));
    }
    notes.extend(
        run.setup
            .pattern
            .hints(run.word().names())
            .into_iter()
            .map(Note::new),
    );
    notes.extend(facts.report.notes().iter().cloned());
    let at_start = start_note(&run.setup.log.input.facts(), facts.start);
    notes.extend(at_start.filter(|_| options.ties == Ties::Together));
    notes
}

/// The latest t' and the longest duration that it takes to show some of every zone.
fn extent(run: &Run) -> (Time, Time) {
    let word = run.word();
    let (mut latest_end, mut longest) = (word.time_before(word.len()), Time::ZERO);
    let first_event = word.time_before(word.len().min(1));
    for zone in &run.zones {
        latest_end = latest_end.max(zone.end().lower().time);
        // The gap before the first event can be as long as the epoch is old.
        let upper = (zone.duration().upper()).filter(|_| zone.start().lower().time >= first_event);
        longest = longest.max(upper.unwrap_or(zone.duration().lower()).time);
    }
    (latest_end, longest)
}

impl Session {
    /// The job that is under way for `request`, or a new one.
    fn job_for(&mut self, request: Match) -> Result<Job, Fault> {
        let log = self.words.document.clone().filter(|log| log.is_done());
        let log = log.ok_or_else(|| Fault::Stopped("it lost the word".to_owned()))?;
        let is_same = |job: &Job| job.request == request && Rc::ptr_eq(&job.run.setup.log, &log);
        match self.job.take().filter(is_same) {
            Some(job) => Ok(job),
            None => Job::begin(request, log, self.now),
        }
    }

    /// Gives the two algorithms a slice.
    fn trace(&mut self, mut job: Job) -> Result<Progress<Summary>, Fault> {
        if job.run_slice(self.now)? {
            let run = &self.job.insert(job).run;
            let searched = 1.0 - run.searched_from as f64 / run.word().len() as f64;
            let filled = run.zones.len() as f64 / KEPT_ZONES as f64;
            return Ok(Progress::Working(searched.max(filled)));
        }
        self.runs += 1;
        let (run, summary) = job.finish(self.runs);
        self.run = Some(Rc::new(run));
        Ok(Progress::Done(summary))
    }
}

impl Query for Match {
    type Answer = Progress<Summary>;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        let job = session.job_for(self)?;
        session.trace(job)
    }
}

impl Query for FirstResult {
    type Answer = Progress<Summary>;

    fn answer(self, session: &mut Session) -> Answer<Self> {
        let mut job = session.job_for(self.0)?;
        let is_slow = job.naive.has_begun && job.run.word().len() >= SHORTCUT_EVENTS;
        if is_slow && matches!(job.ahead, Ahead::NotBegun) {
            job.ahead = Ahead::Searching(Box::new(Shortcut::new(&job.run.setup)));
        }
        let mut part = 0.0;
        if let Ahead::Searching(shortcut) = &mut job.ahead {
            match shortcut.advance(&job.run.setup, KEPT_ZONES, session.now) {
                Ok(Progress::Working(done)) => part = done,
                Ok(Progress::Done(zones)) => {
                    let run = Rc::new(Run {
                        zones,
                        ..Run::new(job.run.setup.clone())
                    });
                    session.runs += 1;
                    let summary = job.summary(&run, session.runs, false);
                    session.run = Some(run.clone());
                    job.ahead = Ahead::Given(run, Box::new(summary));
                }
                // If it is the pattern that is past a limit, the two algorithms will say so.
                Err(_) => job.ahead = Ahead::GivenUp,
            }
        }
        let progress = match &job.ahead {
            Ahead::NotBegun | Ahead::GivenUp => return session.trace(job),
            Ahead::Searching(_) => Progress::Working(part),
            Ahead::Given(_, summary) => Progress::Done(Summary::clone(summary)),
        };
        session.job = Some(job);
        Ok(progress)
    }
}
